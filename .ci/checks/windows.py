"""Compares the command on Windows, under wine, with that on Linux: windows.py ARKRULE ARKRULE.EXE"""

import json
import os
import shutil
import subprocess
import sys
import tempfile
import zipfile
from pathlib import Path

LINUX = [sys.argv[1]]
WINDOWS = ["wine", sys.argv[2]]
PROJECT = Path.cwd()
DATA = Path("examples/harbour/representations/rep1/data")
ODD = "dépôt légal/Ærø 港 [1]"


def run(command: list[str], *arguments: str, code: int) -> bytes:
    done = subprocess.run([*command, *arguments], stdin=subprocess.DEVNULL, capture_output=True, check=False)
    assert done.returncode == code, (command, arguments, done.returncode, done.stdout[:2000], done.stderr)
    return done.stdout


def same(linux: list[str], windows: list[str] | None = None, *, code: int) -> bytes:
    """Gives the output. `code` keeps two runs that fail alike from passing."""
    expected = run(LINUX, *linux, code=code)
    found = run(WINDOWS, *(windows or linux), code=code)
    start = max(len(os.path.commonprefix([expected, found])) - 100, 0)
    assert found == expected, (windows or linux, expected[start : start + 300], found[start : start + 300])
    print("same:", *(windows or linux))
    return found


def check(*arguments: str) -> list[str]:
    return ["check", "--format", "json", *arguments]


def same_but_for_the_path(linux: list[str], windows: list[str], *, code: int) -> None:
    """A report has the path as it was given, which is the last argument."""
    expected = json.loads(run(LINUX, *linux, code=code))
    assert json.loads(run(WINDOWS, *windows, code=code)) == {**expected, "path": windows[-1]}, windows
    print("same but for the path:", *windows)


def on_drive(path: str) -> str:
    return "Z:" + str(Path(path).absolute()).replace("/", "\\")


def packages() -> None:
    same(check("examples/harbour"), code=0)
    same(check("examples/harbour-faulty"), code=1)
    same(check("--profile", "examples/meemoo", "examples/meemoo/tests/lighthouse"), code=0)
    for form in ("zip", "gztar"):
        archive = shutil.make_archive(f"in/{form}", form, "examples", "harbour-faulty")
        same(check(os.path.relpath(archive)), code=1)
    shutil.copytree("examples/harbour", ODD)
    Path(ODD, "documentation/Übersicht 1.txt").touch()
    assert "Übersicht 1.txt".encode() in same(check(ODD), code=0)
    same_but_for_the_path(check(ODD), check(on_drive(ODD)), code=0)
    same_but_for_the_path(check(ODD), check("\\\\?\\" + on_drive(ODD).upper()), code=0)
    for form in ("text", "svrl", "junit"):
        same(["check", "--format", form, "examples/harbour-faulty"], code=1)


def with_lob_folder(path: str, uri: str) -> None:
    with zipfile.ZipFile(DATA / "harbour.siard") as old, zipfile.ZipFile(path, "w") as new:
        for entry in old.infolist():
            new.writestr(entry, old.read(entry).replace(b"./harbour_lobs/", uri.encode()))


def databases() -> None:
    shutil.copytree(DATA, "bäre file")
    bare = "bäre file/harbour.siard"
    same(check(bare), code=0)
    same_but_for_the_path(check(bare), check(bare.upper()), code=0)
    Path("bäre file/harbour_lobs/s0_t0_c3/seg_0/t0_c3_r2.bin").write_text("another picture")
    assert b"t0_c3_r2.bin" in same(check(bare), code=1)

    # A stray is seen only if the URI is taken for a place in the root, whatever its case.
    shutil.copytree(DATA / "harbour_lobs", "store/lobs")
    Path("store/lobs/s0_t0_c3/seg_0/stray.bin").touch()
    with_lob_folder("store/a.siard", Path("store/lobs").absolute().as_uri() + "/")
    expected = json.loads(run(LINUX, *check("store/a.siard"), code=0))
    with_lob_folder("store/a.siard", f"file:///z:{Path('store').absolute().as_posix().upper()}/lobs/")
    found = json.loads(run(WINDOWS, *check("store/a.siard"), code=0))
    assert found["rules"] == expected["rules"] and "stray.bin" in str(found["findings"]), found["findings"]


def wildcards() -> None:
    both = ["examples/harbour-faulty/METS.xml", "examples/harbour/METS.xml"]
    same(check("--only", "CSIP7*", *both[::-1]), check("--only", "CSIP7*", "examples/HARB*/METS.xml"), code=1)
    assert b"no such file" in same(check("in/zip.zip", "missing/a.zip"), check("in/*.zip", "missing/a.zip"), code=2)
    assert b"*.7z" in run(WINDOWS, *check("in/*.7z", "missing"), code=2)
    layers = sorted(map(str, Path().glob("examples/layers/*.rules")))
    for command in (["test"], ["lint"], ["fmt", "--check"]):
        same([*command, *layers], [*command, "examples/layers/*.rules"], code=0)


def waivers() -> None:
    place = r"representations\rep1\*.xml"
    Path("in/waivers.yaml").write_text(f"- rule: SIARD_16\r\n  place: {place}\r\n  reason: Known\r\n", newline="")
    linux, windows = (check("--waivers", f"in{slash}waivers.yaml", "examples/harbour-faulty") for slash in "/\\")
    assert json.loads(same(linux, windows, code=1))["waivers"][0]["state"] == "used"


def outputs() -> None:
    before = sorted(os.listdir())
    for device in ("NUL", "nul", r"\\.\NUL"):
        assert run(WINDOWS, *check("--output", device, "in/zip.zip"), code=1) == b""
    assert sorted(os.listdir()) == before

    Path("report.json").write_text("an earlier report")
    run(WINDOWS, *check("--output", "report.json", ODD), code=0)
    assert Path("report.json").read_bytes() == run(LINUX, *check(ODD), code=0)
    same(["summary", "report.json"], ["summary", "*.json"], code=0)
    run(WINDOWS, *check("--output", ODD.upper() + "/report.json", ODD), code=2)
    assert not Path(ODD, "report.json").exists()

    printed = run(WINDOWS, "validate", "-i", r"in\*.zip", "-o", "new földer", code=0).decode()
    (report,) = Path("new földer").glob("zip.zip_validation-report_*.json")
    assert printed == f"E-ARK SIP validation report at '{on_drive(str(report))}'\n", printed
    assert json.loads(report.read_bytes())["summary"]["result"] == "INVALID"


def deep_recursion() -> None:
    """The main thread has an eighth of the stack that it has on Linux."""
    same(["eval", "string(" * 28 + "1" + ")" * 28, "--profile", "mets", "examples/harbour"], code=0)


def main() -> None:
    with tempfile.TemporaryDirectory() as folder:
        os.chdir(folder)
        shutil.copytree(PROJECT / "examples", "examples")
        for part in (packages, databases, wildcards, waivers, outputs, deep_recursion):
            part()
        os.chdir(PROJECT)


if __name__ == "__main__":
    main()
