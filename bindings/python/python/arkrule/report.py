"""What a check found. The names are those of the JSON report."""

from __future__ import annotations

import json
from collections.abc import Iterable, Iterator
from dataclasses import dataclass
from enum import Enum
from functools import cached_property
from typing import Any, Literal, TypeAlias

from . import _native
from .errors import Error

FailOn: TypeAlias = Literal["error", "warning", "info", "incomplete"]


class _Word(str, Enum):
    """It equals its word in the JSON report, and prints as that."""

    def __str__(self) -> str:
        return str(self.value)


class Severity(_Word):
    ERROR = "error"
    WARNING = "warning"
    INFO = "info"


class Level(_Word):
    MUST = "MUST"
    MUST_NOT = "MUST NOT"
    SHOULD = "SHOULD"
    SHOULD_NOT = "SHOULD NOT"
    MAY = "MAY"


class Outcome(_Word):
    PASSED = "passed"
    FAILED = "failed"
    WAIVED = "waived"
    NOT_CHECKED = "not-checked"
    MANUAL = "manual"
    NOT_APPLICABLE = "not-applicable"
    DISABLED = "disabled"


class WaiverState(_Word):
    USED = "used"
    UNUSED = "unused"
    EXPIRED = "expired"


@dataclass(frozen=True, kw_only=True, slots=True)
class Counts:
    """How many findings there are, listed or not. A waived one counts under `waived` alone."""

    errors: int
    warnings: int
    infos: int
    waived: int


@dataclass(frozen=True, kw_only=True, slots=True)
class Finding:
    """One place where a package breaks a rule."""

    rule: str
    severity: Severity
    message: str
    file: str
    """From the package root, which is `.`. Inside a SIARD file: `a.siard!/header/metadata.xml`."""
    line: int | None
    column: int | None
    xpath: str | None
    layer: str
    source: str
    """The profile file and line of the rule."""
    waived: str | None = None
    """If a waiver accepts it, the waiver's reason."""
    caused_by: str | None = None
    """The rule of another finding that this one follows from."""


@dataclass(frozen=True, kw_only=True, slots=True)
class RuleResult:
    """How one rule fared."""

    id: str
    level: Level
    outcome: Outcome
    findings: int
    waived: int = 0
    title: str
    layer: str
    reason: str | None = None
    """Why it is disabled or was not checked in full, or what a person should look at."""
    help: str | None = None
    link: str | None = None


@dataclass(frozen=True, kw_only=True, slots=True)
class WaiverResult:
    """What became of one waiver."""

    rule: str
    place: str | None = None
    reason: str
    expires: str | None = None
    source: str
    state: WaiverState
    findings: int


@dataclass(frozen=True, kw_only=True, slots=True)
class Layer:
    """One layer of the profile."""

    name: str
    version: str | None = None
    digest: str
    stand_in: str | None = None
    """If it has the name of a built-in profile and is not that profile, its main file."""


class Report:
    """The result of checking one package. It is true if the package is valid."""

    def __init__(self, native: _native.Report) -> None:
        self._native = native

    @property
    def valid(self) -> bool:
        """Whether no finding is an error, those aside that are waived."""
        return self._native.valid

    @property
    def complete(self) -> bool:
        """Whether every rule that a machine can decide was checked in full."""
        return self._native.complete

    @property
    def verdict(self) -> str:
        """The verdict in words, which never say more than was checked."""
        return self._native.verdict

    @property
    def package(self) -> str:
        """The name of the package's root folder, or of the bare SIARD file."""
        return str(self._fields["package"])

    @property
    def path(self) -> str:
        """The path that was checked, as it was given."""
        return str(self._fields["path"])

    @property
    def profile(self) -> str:
        return str(self._fields["profile"])

    @property
    def profile_reason(self) -> str:
        """Why that profile was used."""
        return str(self._fields["profile_reason"])

    @property
    def version(self) -> str:
        """The version of arkrule that made the report."""
        return str(self._fields["version"])

    @property
    def skipped(self) -> tuple[str, ...]:
        """What the check was asked to leave out."""
        return tuple(self._fields.get("skipped", ()))

    @property
    def settings(self) -> dict[str, str]:
        """The values that were given to the profile's params."""
        return dict(self._fields.get("settings", {}))

    @property
    def counts(self) -> Counts:
        return Counts(**self._fields["counts"])

    @cached_property
    def findings(self) -> tuple[Finding, ...]:
        """In the order of the rules, up to `max_findings` for each rule and file."""
        return tuple(Finding(**fields) for fields in self._each("findings", severity=Severity))

    @cached_property
    def rules(self) -> tuple[RuleResult, ...]:
        """Every rule of the merged profile."""
        return tuple(RuleResult(**fields) for fields in self._each("rules", level=Level, outcome=Outcome))

    @cached_property
    def waivers(self) -> tuple[WaiverResult, ...]:
        """Those that are meant for this package."""
        return tuple(WaiverResult(**fields) for fields in self._each("waivers", state=WaiverState))

    @cached_property
    def layers(self) -> tuple[Layer, ...]:
        """The layers of the profile, parents first."""
        return tuple(Layer(**fields) for fields in self._each("layers"))

    def fails(self, fail_on: FailOn | Iterable[FailOn] = "error") -> bool:
        """Whether `arkrule check` would exit with 1 under this `--fail-on`."""
        return self._native.fails(_words(fail_on))

    def to_dict(self) -> dict[str, Any]:
        """The JSON report, as a new dictionary."""
        fields: dict[str, Any] = json.loads(self._native.to_json())
        return fields

    def render(
        self,
        format: str = "text",
        *,
        verbose: bool = False,
        colour: bool = False,
        fail_on: FailOn | Iterable[FailOn] = "error",
    ) -> str:
        """The report in one of `FORMATS`, as the command writes it. `fail_on` is its `--fail-on`."""
        return render([self], format, verbose=verbose, colour=colour, fail_on=fail_on)

    @cached_property
    def _fields(self) -> dict[str, Any]:
        return self.to_dict()

    def _each(self, name: str, **words: type[_Word]) -> Iterator[dict[str, Any]]:
        for fields in self._fields.get(name, ()):
            yield fields | {field: word(fields[field]) for field, word in words.items()}

    def __bool__(self) -> bool:
        # Else `if check(path):` would accept every package.
        return self.valid

    def __eq__(self, other: object) -> bool:
        if not isinstance(other, Report):
            return NotImplemented
        return self._native.to_json() == other._native.to_json()

    def __hash__(self) -> int:
        return hash(self._native.to_json())

    def __repr__(self) -> str:
        return f"<Report of {self.path!r}: {self.verdict}>"

    def __getstate__(self) -> bytes:
        return self._native.to_bytes()

    def __setstate__(self, state: bytes) -> None:
        self._native = _native.Report.from_bytes(state)


@dataclass(frozen=True, slots=True)
class Unchecked:
    """Stands among the results of `check_many` for a path that gave no report. It is false, and never valid."""

    path: str
    error: Error

    @property
    def valid(self) -> bool:
        return False

    def __bool__(self) -> bool:
        return False


def render(
    results: Iterable[Report | Unchecked],
    format: str = "text",
    *,
    verbose: bool = False,
    colour: bool = False,
    fail_on: FailOn | Iterable[FailOn] = "error",
) -> str:
    """One document of the results of `check_many`, as the command writes it for several paths."""
    return _native.render(map(_entry, results), format, verbose, colour, _words(fail_on))


def _entry(result: Report | Unchecked) -> _native.Report | tuple[str, str]:
    if isinstance(result, Report):
        return result._native
    if isinstance(result, Unchecked):
        return result.path, str(result.error)
    raise TypeError(f"expected Report or Unchecked, not {type(result).__name__}")


def _words(fail_on: FailOn | Iterable[FailOn]) -> list[str]:
    return fail_on.split(",") if isinstance(fail_on, str) else list(fail_on)
