"""Break a generated CITS SIARD package in one way at a time, and see that the right rule reports it.
Change it in the ways that the specification allows, and see that no rule objects.

    cits_siard.py BINARY [--verbose]

The package comes from make_package.py, which must be on the module path. No profile is named, so
every case also tests detection.
"""

import hashlib
import importlib
import json
import re
import shutil
import subprocess
import sys
import tempfile
import zipfile
from collections.abc import Callable
from dataclasses import dataclass
from pathlib import Path
from typing import Any

GENERATOR = importlib.import_module("make_package")
PROFILE = "cits-siard-1.0"
REP = "representations/rep1"
DATA = f"{REP}/data"
SIARD = f"{DATA}/harbour.siard"
LOBS = f"{DATA}/harbour_lobs"
COLUMN = f"{LOBS}/s0_t0_c3"
SEGMENT = f"{COLUMN}/seg_0"
LOB = f"{SEGMENT}/t0_c3_r1.bin"
DIAGRAMS = "documentation/database_diagrams"
REPORT = f"{REP}/documentation/validation_report.txt"
TYPE = 'csip:CONTENTINFORMATIONTYPE="citssiard_v1_0"'
VERSION = 'csip:OTHERCONTENTINFORMATIONTYPE="SIARD_2.2"'
MAPPING = b"harbour_lobs/s0_t0_c3/seg_0/ file://store.example.org/lobs/\n"


@dataclass(frozen=True)
class Edit:
    """A replacement in one of the generated texts, made before sizes and checksums are taken."""

    text: str
    pattern: str
    replacement: str = ""
    count: int = 1


@dataclass(frozen=True)
class Change:
    """Something done to the finished package."""

    name: str
    apply: Callable[[Path], object]

    def __repr__(self) -> str:
        return self.name


def move(source: str, target: str) -> Change:
    def apply(root: Path) -> None:
        (root / target).parent.mkdir(parents=True, exist_ok=True)
        (root / source).rename(root / target)

    return Change(f"move {source} to {target}", apply)


def delete(path: str) -> Change:
    def apply(root: Path) -> None:
        if (root / path).is_dir():
            shutil.rmtree(root / path)
        else:
            (root / path).unlink()

    return Change(f"delete {path}", apply)


def write(path: str, body: bytes) -> Change:
    return Change(f"write {path}", lambda root: (root / path).write_bytes(body))


def split(*suffixes: str) -> Change:
    def apply(root: Path) -> None:
        whole = (root / SIARD).read_bytes()
        (root / SIARD).unlink()
        size = len(whole) // len(suffixes) + 1
        for n, suffix in enumerate(suffixes):
            (root / (SIARD + suffix)).write_bytes(whole[n * size : (n + 1) * size])

    return Change(f"split into {suffixes}", apply)


def declare(value: str) -> list[Edit | Change]:
    return [Edit(text, r"SIARD_2\.2", value, count=0) for text in ("package", "representation")]


def relist(root: Path) -> None:
    """Makes the METS files describe the data folder as it now is. The database is its first file by name."""
    mets, data = root / REP / "METS.xml", root / DATA
    files = sorted((path for path in data.rglob("*") if path.is_file()), key=lambda path: path.as_posix())
    old = re.search(r'<fileGrp ID="rep1-data" ([^>]* (\S+))>.*?</fileGrp>', mets.read_text(), flags=re.DOTALL)
    if old is None:
        sys.exit(f"{mets} has no data group")
    group = GENERATOR.file_group(root / REP, "rep1-data", old[1], files, f" {old[2]}")
    stale = GENERATOR.fixity(mets)
    mets.write_text(old.string.replace(old[0], group))
    (root / "METS.xml").write_text((root / "METS.xml").read_text().replace(stale, GENERATOR.fixity(mets)))


def add_manifest(root: Path) -> None:
    data = root / DATA
    lobs = sorted((root / SEGMENT).iterdir())
    lines = [f"{hashlib.md5(lob.read_bytes()).hexdigest()} *{lob.relative_to(data).as_posix()}\n" for lob in lobs]
    (data / "manifest.txt").write_text("".join(lines))


def zip_segment(root: Path) -> None:
    with zipfile.ZipFile(root / f"{SEGMENT}.zip", "w") as archive:
        for lob in sorted((root / SEGMENT).iterdir()):
            archive.write(lob, f"seg_0/{lob.name}")
    shutil.rmtree(root / SEGMENT)


RELIST = Change("relist", relist)
AS_DUMP = [*declare("Database_dump"), write(f"{DATA}/harbour.dmp", b"CREATE TABLE vessel ();")]
NO_LOBS_LISTED = Edit("representation", r'<file ID="rep1-data-[1-9].*?</file>', count=0)

CONFORMING: list[list[Edit | Change]] = [
    [],
    [split("_part001", "_part002", "_part003"), RELIST],
    [write(f"{DATA}/mapping.txt", MAPPING), RELIST],
    [Change("add a manifest", add_manifest), RELIST],
    [Change("zip the segment", zip_segment), RELIST],
    [*AS_DUMP, delete(SIARD), delete(LOBS), RELIST],
    [Edit("metadata", "<dbname>harbour", "<dbname>Port of Example")],
    [Edit("package", 'USE="Representations/rep1"', 'USE="Representations"')],
]

# For each requirement, the ways of breaking it. A list is one way that takes several steps.
BREAKS: dict[str, list[Edit | Change | list[Edit | Change]]] = {
    "SIARD_1": [
        delete("METS.xml"),
        delete(f"{REP}/METS.xml"),
        delete(REP),
        delete("representations"),
        move(f"{REP}/METS.xml", f"{REP}/mets.xml"),
        move(f"{REP}/METS.xml", f"{DATA}/METS.xml"),
        move("representations", "content"),
    ],
    "SIARD_2": [Edit("package", '"Databases"', '"Datasets"'), Edit("package", 'TYPE="Databases"')],
    "SIARD_3": [Edit("package", "citssiard_v1_0", value) for value in ("SIARD2", "CITS_SIARD", "MIXED", "")],
    "SIARD_4": [Edit("package", "OBJID", f"{VERSION} OBJID")],
    "SIARD_5": [
        Edit("package", 'PROFILE="[^"]*"'),
        Edit("package", "SIARD-ROOT", "SIARD-REPRESENTATION"),
        Edit("package", 'PROFILE="[^"]*"', 'PROFILE="https://earksip.dilcis.eu/profile/E-ARK-SIP.xml"'),
        Edit("package", 'PROFILE="[^"]*"', 'PROFILE="https://earksip.dilcis.eu/profile/E-ARK-SIP-v2-2-0.xml"'),
        Edit("package", 'PROFILE="[^"]*"', 'PROFILE="https://earkcsip.dilcis.eu/profile/E-ARK-CSIP-v2-2-0.xml"'),
    ],
    "SIARD_6": [
        Edit("package", f"{TYPE} {VERSION}"),
        Edit("package", f"{TYPE} {VERSION}", f'csip:CONTENTINFORMATIONTYPE="SIARD2" {VERSION}'),
        Edit("package", 'USE="Representations/rep1"', 'USE="Database"'),
        Edit("package", '<fileGrp ID="ip-rep1".*?</fileGrp>'),
        Edit("package", "rep1/METS.xml", "rep1/data/harbour.siard"),
    ],
    "SIARD_7": [Edit("package", VERSION), Edit("package", r"SIARD_2\.2", "SIARD_3.0")],
    "SIARD_8": [
        Edit("package", '<div ID="ip-div-rep1".*?</div>'),
        Edit("package", "<mptr[^>]*>"),
        Edit("package", r'rep1/METS.xml" xlink:title', 'rep2/METS.xml" xlink:title'),
        Edit("package", 'title="ip-rep1"', 'title="ip-schemas"'),
        Edit("package", "<structMap.*</structMap>"),
    ],
    "SIARD_9": [Edit("representation", '"Databases"', '"Datasets"'), Edit("representation", 'TYPE="Databases"')],
    "SIARD_10": [Edit("representation", "citssiard_v1_0", "ERMS"), Edit("representation", TYPE)],
    "SIARD_11": [Edit("representation", VERSION), Edit("representation", r"SIARD_2\.2", "SIARD2.2")],
    "SIARD_12": [Edit("representation", "-REPRESENTATION", "-ROOT"), Edit("representation", 'PROFILE="[^"]*"')],
    "SIARD_13": [
        Edit("representation", f'"SHA-256" {VERSION}', '"SHA-256"'),
        Edit("representation", 'ID="rep1-data-1"', f'ID="rep1-data-1" {VERSION}'),
        Edit("representation", 'USE="data"', 'USE="Representations"'),
        Edit("representation", r'(ID="rep1-data-0"[^>]*)SIARD_2\.2', r"\1SIARD_2.1"),
        Edit("representation", '<file ID="rep1-data-0".*?</file>'),
        Edit("representation", "data/harbour.siard", "documentation/validation_report.txt"),
    ],
    "SIARD_14": [Edit("package", r"SIARD_2\.2", "SIARD_2.1"), Edit("representation", r"SIARD_2\.2", "SIARD_2.1", 0)],
    "SIARD_15": [
        delete(SIARD),
        delete(DATA),
        move(SIARD, f"{DATA}/harbour.zip"),
        move(SIARD, f"{REP}/harbour.siard"),
        move(SIARD, f"{DATA}/db/harbour.siard"),
        move(DATA, f"{REP}/content"),
    ],
    "SIARD_16": [
        declare("SIARD_2.1"),
        declare("SIARD_1.0"),
        Edit("metadata", 'version="2.2"', 'version="2.1"'),
        Edit("representation", r'(ID="rep1-data-0"[^>]*)SIARD_2\.2', r"\1SIARD_2.1"),
        write(SIARD, b"7z\xbc\xaf\x27\x1c" + bytes(26)),
    ],
    "SIARD_17": [
        Edit("metadata", "<dataOwner>.*?</dataOwner>"),
        Edit("metadata", "</siardArchive>"),
        Edit("metadata", "<folder>table1", "<folder>table7"),
        write(SIARD, b"not a ZIP"),
    ],
    "SIARD_18": [
        delete(REPORT),
        delete(f"{REP}/documentation"),
        move(REPORT, f"{REP}/documentation/notes.txt"),
        move(REPORT, f"{DATA}/validation_report.txt"),
    ],
    "SIARD_19a": [
        split("_part001", "_part003"),
        split("_part002", "_part003"),
        split("_part000", "_part001"),
        split("_part1", "_part2"),
        split(".001", ".002"),
        [*declare("SIARD_2.1"), split("_part001", "_part002")],
        [split("_part001", "_part002"), move(f"{SIARD}_part002", f"{REP}/harbour.siard_part002")],
        [split("_part001", "_part002"), move(f"{SIARD}_part002", f"{DATA}/other.siard_part002")],
    ],
    "SIARD_19b": [
        write(f"{DATA}/mapping.txt", b"no mapping at all\n"),
        *(write(f"{folder}/mapping.txt", MAPPING) for folder in (".", REP, LOBS, f"{REP}/documentation", "metadata")),
        *(write(f"{DATA}/{name}", MAPPING) for name in ("Mapping.txt", "segments.txt", "mapping.csv")),
    ],
    "SIARD_20": [declare("Database_dump"), [*declare("Database_dump"), delete(DATA)], AS_DUMP],
    "SIARD_21": [
        [*AS_DUMP, Edit("representation", "<amdSec>.*</amdSec>")],
        [*AS_DUMP, delete(f"{REP}/metadata/preservation")],
    ],
    "SIARD_22": [
        delete(LOB),
        delete(LOBS),
        move(LOBS, f"{REP}/harbour_lobs"),
        move(LOBS, "harbour_lobs"),
        move(LOBS, "representations/rep2/data/harbour_lobs"),
        [NO_LOBS_LISTED, move(LOBS, f"{REP}/documentation/photos")],
        Edit("metadata", r"\./harbour_lobs", "file:///mnt/harbour_lobs"),
        Edit("metadata", r"\./harbour_lobs", "../../../harbour_lobs"),
        Edit("metadata", r"\./harbour_lobs", "../elsewhere"),
        Edit("metadata", "s0_t0_c3/", "../../../photos/"),
    ],
    "SIARD_22a": [
        write(f"{DATA}/manifest.txt", b"no manifest at all\n"),
        write(f"{DATA}/manifest.txt", b"0" * 32 + b" *harbour_lobs/s0_t0_c3/seg_0/t0_c3_r1.bin\n"),
        write(f"{REP}/manifest.txt", b"0" * 32 + b" *harbour_lobs/s0_t0_c3/seg_0/t0_c3_r1.bin\n"),
    ],
    "SIARD_22b": [
        move(LOBS, f"{DATA}/lobs"),
        move(LOBS, f"{DATA}/other_lobs"),
        move(COLUMN, f"{LOBS}/photo"),
        move(COLUMN, f"{LOBS}/s0_t1_c3"),
        move(COLUMN, f"{DATA}/s0_t0_c3"),
        move(SEGMENT, f"{COLUMN}/seg0"),
        move(SEGMENT, f"{COLUMN}/seg_1"),
        move(LOB, f"{COLUMN}/t0_c3_r1.bin"),
        *(move(LOB, f"{SEGMENT}/{name}") for name in ("record0.bin", "t0_c3_r1", "t1_c3_r1.bin", "t0_c3_r1.xyz")),
        Edit("metadata", r"\./harbour_lobs", "./lobs"),
        Edit("metadata", "s0_t0_c3/", "photo/"),
    ],
    "SIARD_22c": [write(f"{COLUMN}/seg_1.zip", b"not a ZIP"), write(f"{COLUMN}/seg_1.7z", b"7z")],
    "SIARD_23": [
        delete("documentation/submission_agreement.txt"),
        move("documentation/submission_agreement.txt", "documentation/notes.txt"),
    ],
    "SIARD_29": [
        Edit("metadata", f"<description>{text}.*?</description>")
        for text in ("One row", "The name", "Running", "The vessel that")
    ],
    "SIARD_30": [delete(DIAGRAMS), delete("documentation"), move(DIAGRAMS, "metadata/database_diagrams")],
    "SIARD_30a": [
        move(DIAGRAMS, "documentation/diagrams"),
        move(DIAGRAMS, "documentation/pictures"),
        move(f"{DIAGRAMS}/Original_harbour.png", "documentation/Original_harbour.png"),
    ],
    "SIARD_30b": [
        move(f"{DIAGRAMS}/Original_harbour.png", f"{DIAGRAMS}/Original_harbour.jpg"),
        write(f"{DIAGRAMS}/Original_harbour.png", b"GIF89a"),
    ],
    "SIARD_30c": [
        delete(f"{DIAGRAMS}/Original_harbour.png"),
        move(f"{DIAGRAMS}/Original_harbour.png", f"{DIAGRAMS}/original_harbour.png"),
    ],
    "SIARD_30d": [
        delete(f"{DIAGRAMS}/Archived_harbour.png"),
        move(f"{DIAGRAMS}/Archived_harbour.png", f"{DIAGRAMS}/harbour.png"),
    ],
}


def build(root: Path, steps: list[Edit | Change], lobs: int = 3) -> Path:
    def edit(name: str, text: str) -> str:
        for step in steps:
            if isinstance(step, Edit) and step.text == name:
                text, made = re.subn(step.pattern, step.replacement, text, count=step.count, flags=re.DOTALL)
                if not made:
                    sys.exit(f"{step} changes nothing")
        return text

    GENERATOR.build(root, lobs=lobs, edit=edit)
    for step in steps:
        if isinstance(step, Change):
            step.apply(root)
    return root


def check(binary: str, packages: list[Path]) -> list[dict[str, Any]]:
    run = subprocess.run([binary, "check", "--format", "json", *packages], capture_output=True, text=True, check=False)
    if run.returncode > 1:
        sys.exit(run.stderr)
    return [json.loads(line) for line in run.stdout.splitlines()]


def fault(rule: str | None, report: dict[str, Any]) -> str | None:
    """What is wrong with a report that should show `rule`, or no error and no warning if that is None."""
    # A PROFILE of version 2.2.0 rightly selects CITS SIARD on that version.
    if not (report["profile"].startswith(PROFILE) if rule == "SIARD_5" else report["profile"] == PROFILE):
        return f"detected as {report['profile']}"
    if rule is None:
        alarms = [finding["rule"] for finding in report["findings"] if finding["severity"] != "info"]
        return f"false alarms: {alarms}" if alarms else None
    return None if any(finding["rule"] == rule for finding in report["findings"]) else "not reported"


def main() -> int:
    ways = [(rule, way if isinstance(way, list) else [way]) for rule, listed in BREAKS.items() for way in listed]
    cases: list[tuple[str | None, list[Edit | Change]]] = [(None, steps) for steps in [[], *CONFORMING]]
    cases += ways
    with tempfile.TemporaryDirectory() as scratch:
        # The first package has no LOBs at all.
        packages = [build(Path(scratch, f"ip-{n}"), steps, lobs=3 if n else 0) for n, (_, steps) in enumerate(cases)]
        reports = check(sys.argv[1], packages)
    wrong = 0
    for (rule, steps), report in zip(cases, reports, strict=True):
        if why := fault(rule, report):
            wrong += 1
            print(f"{rule or 'conforming'}: {steps}: {why}")
        elif "--verbose" in sys.argv:
            print(f"{rule or 'conforming'}: {steps}: {[finding['rule'] for finding in report['findings']]}")
    print(f"{len(cases) - wrong} of {len(cases)} cases right")
    return int(wrong > 0)


if __name__ == "__main__":
    sys.exit(main())
