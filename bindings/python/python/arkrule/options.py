"""The options of a checker, and the plain form in which the native module takes them."""

import difflib
import os
import sys
from collections.abc import Iterable, Mapping
from dataclasses import dataclass
from typing import Any, TypeAlias, TypedDict

from .errors import OptionError

StrPath: TypeAlias = str | os.PathLike[str]
MOST_JOBS = 1024


@dataclass(frozen=True)
class ProfileText:
    """A profile that is in no file. Messages call it `name`, and the paths in it start from that name's folder."""

    text: str
    name: str = "profile.rules"


class Options(TypedDict, total=False):
    """Each does what the option of that name does for `arkrule check`. Sizes are in bytes. None is the default."""

    profile: StrPath | ProfileText | Iterable[StrPath | ProfileText] | None
    with_: StrPath | ProfileText | Iterable[StrPath | ProfileText] | None
    profile_dir: StrPath | Iterable[StrPath] | None
    phase: str | None
    set: Mapping[str, str | bool | int | float] | None
    schemas: StrPath | None
    lob_root: StrPath | None
    only: str | Iterable[str] | None
    skip: str | Iterable[str] | None
    quick: bool | None
    waivers: StrPath | Iterable[StrPath] | None
    max_findings: int | None
    jobs: int | None
    memory: int | None
    max_xml_size: int | None
    max_xml_nodes: int | None
    max_xml_depth: int | None
    max_entity_size: int | None
    max_entries: int | None
    max_inflated_size: int | None
    max_cell_size: int | None
    max_schema_time: int | None
    max_expression_depth: int | None
    max_inheritance_depth: int | None
    max_recursion: int | None
    max_work: int | None


def plain_options(options: Mapping[str, object]) -> dict[str, Any]:
    """Those that are given, in types that can be pickled and that the caller cannot change afterwards."""
    plain = {}
    for name, value in options.items():
        if name not in Options.__annotations__:
            near = difflib.get_close_matches(name, Options.__annotations__, n=1)
            advice = f"; did you mean `{near[0]}`?" if near else ""
            raise TypeError(f"there is no option `{name}`{advice}")
        if value is None:
            continue
        try:
            plain[name] = _plain(name, value)
        except TypeError as error:
            raise TypeError(f"cannot use the option `{name}`: {error}") from None
    return plain


def _plain(name: str, value: Any) -> object:
    match name:
        case "profile" | "with_":
            return [_profile(one) for one in _several(value)]
        case "profile_dir" | "waivers":
            return [os.fsdecode(one) for one in _several(value)]
        case "schemas" | "lob_root":
            return os.fsdecode(value)
        case "only" | "skip":
            return [rule for one in _several(value) for rule in _expect(str, one).split(",")]
        case "set":
            return [(_expect(str, param), _setting(one)) for param, one in _expect(Mapping, value).items()]
        case "phase":
            return _expect(str, value)
        case "quick":
            return _expect(bool, value)
        case "jobs":
            return _number(name, value, 1, MOST_JOBS)
        case _:
            return _number(name, value, 0, 2 * sys.maxsize + 1)


def _expect(expected: type, value: object) -> Any:
    if not isinstance(value, expected):
        raise TypeError(f"expected {expected.__name__}, not {type(value).__name__}")
    return value


def _several(value: object) -> Iterable[Any]:
    if isinstance(value, Iterable) and not isinstance(value, str | bytes | os.PathLike):
        return value
    return [value]


def _number(name: str, value: object, least: int, most: int) -> int:
    number: int = _expect(int, value)
    if not least <= number <= most:
        raise OptionError(f"`{name}` must be from {least} to {most}, but is {number}")
    return number


def _profile(profile: StrPath | ProfileText) -> tuple[str, str | None]:
    """Its name or path, and its text if that is given."""
    if isinstance(profile, ProfileText):
        return _expect(str, profile.name), _expect(str, profile.text)
    if isinstance(profile, str):
        return profile, None
    path = os.fsdecode(profile)
    # `Path("./mets")` loses its dot, and would be taken for the built-in profile.
    return path if os.path.dirname(path) else os.path.join(os.curdir, path), None


def _setting(value: object) -> str:
    if isinstance(value, bool):
        return "true" if value else "false"
    if not isinstance(value, str | int | float):
        raise TypeError(f"expected str, bool or a number, not {type(value).__name__}")
    return str(value)
