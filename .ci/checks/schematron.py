"""Runs exported profiles with other engines, and compares their findings with those of `arkrule check`.

For each document, rule and severity, the two must find the same number of faults. Where a part of the rule is left out,
the engine may find fewer, but never more.

pyschematron runs every schema and sees every rule fail that fails anywhere. It takes half a second for a document, so
the bulk of the corpus goes to ISO's XSLT skeleton under Saxon, which takes that long for fifty.

Usage: schematron.py ARKRULE SHARED
"""

import copy
import csv
import json
import random
import subprocess
import sys
import tarfile
import tempfile
import zipfile
from collections import Counter, defaultdict
from collections.abc import Iterator
from dataclasses import dataclass
from functools import cache
from io import BytesIO
from pathlib import Path
from typing import Any

import pyschematron
from lxml import etree, isoschematron
from saxonche import PySaxonProcessor
from xmllint import mutate

ARKRULE, SHARED = sys.argv[1], Path(sys.argv[2])
NAMESPACES = {"sch": "http://purl.oclc.org/dsdl/schematron", "svrl": "http://purl.oclc.org/dsdl/svrl"}
CONSTRUCTS = Path("tests/export")
DATABASES = 8
# With fewer documents in a phase, compiling it for Saxon takes longer than it saves.
FEWEST_FOR_SAXON = 10
SAXON = PySaxonProcessor(license=False)

# Findings by rule and severity.
Tally = Counter[tuple[str, str]]


@dataclass(frozen=True)
class Document:
    profile: str
    phase: str
    content: bytes


def arkrule(*arguments: str) -> bytes:
    run = subprocess.run([ARKRULE, *arguments], capture_output=True, check=False)
    assert run.returncode < 2, run.stderr.decode()
    return run.stdout


@cache
def schema(profile: str) -> Any:
    return etree.parse(BytesIO(arkrule("export", "--format", "schematron", "--profile", profile)))


@cache
def validator(profile: str, phase: str) -> Any:
    return pyschematron.create_validator(schema(profile), phase=phase)


@cache
def stylesheet(profile: str, phase: str) -> Any:
    # The skeleton copies expressions as they are, but refuses to do so for a later XPath than 1.0.
    unbound = copy.deepcopy(schema(profile))
    del unbound.getroot().attrib["queryBinding"]
    xslt = isoschematron.iso_svrl_for_xslt1(unbound, phase=etree.XSLT.strparam(phase))
    xslt.getroot().set("version", "3.0")
    return SAXON.new_xslt30_processor().compile_stylesheet(stylesheet_text=etree.tostring(xslt, encoding="unicode"))


@cache
def rules(profile: str, phase: str) -> tuple[set[str], set[str]]:
    """The rules that have an assertion in the phase, and those of which something is left out there."""
    pattern = f"/*/sch:pattern[@id = '{phase}.checks']"
    exported = schema(profile).xpath(f"{pattern}//sch:assert/@flag", namespaces=NAMESPACES)
    notes = schema(profile).xpath(f"(/* | {pattern})/sch:p[@class = 'left-out']/text()", namespaces=NAMESPACES)
    return set(exported), {note.split(":")[0] for note in notes}


def check_schemas() -> None:
    """Every built-in profile gives valid Schematron that names each of its rules, and no `rule` can hide another."""
    grammar = etree.RelaxNG(file=str(SHARED / "specs/report-schemas/iso-schematron-2025.rng"))
    for main_file in sorted(Path("profiles").glob("*/profile.rules")):
        profile = main_file.parent.name
        grammar.assertValid(schema(profile))
        assert not schema(profile).xpath("//sch:pattern[sch:rule[2]]", namespaces=NAMESPACES), profile
        named = schema(profile).xpath("//sch:assert/@flag | //sch:p[@class = 'left-out']/text()", namespaces=NAMESPACES)
        report = json.loads(arkrule("check", "--format", "json", "--profile", profile, "examples/harbour"))
        assert {text.split(":")[0] for text in named} == {rule["id"] for rule in report["rules"]}, profile


def run_engine(document: Document, engine: str) -> Tally:
    tree = etree.parse(BytesIO(document.content))
    if engine == "Saxon":
        node = SAXON.parse_xml(xml_text=etree.tostring(tree, encoding="unicode"), encoding="UTF-8")
        svrl = etree.fromstring(
            stylesheet(document.profile, document.phase).transform_to_string(xdm_node=node).encode()
        )
    else:
        svrl = validator(document.profile, document.phase).validate(tree).get_svrl()
    found: Tally = Counter()
    for failure in svrl.iterfind("svrl:failed-assert", NAMESPACES):
        [source] = schema(document.profile).xpath(
            "//sch:assert[@id = $id]", id=failure.get("id"), namespaces=NAMESPACES
        )
        found[source.get("flag"), source.get("role")] += failure.findtext("svrl:text", "", NAMESPACES).count("\n/")
    return found


def files_of(package: Path) -> Iterator[tuple[str, str, bytes]]:
    """Each document's path in reports, its kind and its content."""
    if package.suffix == ".siard":
        with zipfile.ZipFile(package) as siard:
            yield f"{package.name}!/header/metadata.xml", "siard-metadata", siard.read("header/metadata.xml")
    kinds = [
        ("package-mets", "[Mm][Ee][Tt][Ss].xml"),
        ("representation-mets", "[Rr]epresentations/*/[Mm][Ee][Tt][Ss].xml"),
        ("sample", "*.sample"),
    ]
    for kind, pattern in kinds:
        for file in sorted(package.glob(pattern)):
            yield file.relative_to(package).as_posix(), kind, file.read_bytes()


def is_well_formed(content: bytes) -> bool:
    try:
        etree.fromstring(content)
    except etree.XMLSyntaxError:
        return False
    return True


def spoilt_databases(folder: Path) -> Iterator[Path]:
    """SIARD files whose metadata have a few random faults each."""
    chance = random.Random(1)
    for number in range(DATABASES):
        metadata = Path("examples/harbour-database/header/metadata.xml").read_bytes()
        for _ in range(6):
            metadata = mutate(metadata, chance)
        with zipfile.ZipFile(folder / f"{number}.siard", "w") as siard:
            siard.writestr("header/metadata.xml", metadata)
        yield folder / f"{number}.siard"


def packages(folder: Path) -> dict[str, list[Path]]:
    """By profile: the E-ARK corpus, SIARD files, the examples, and a package for every form of expression."""
    with tarfile.open(SHARED / "corpus/eark.tar.xz") as archive:
        archive.extractall(folder, filter="data")
    found: dict[str, list[Path]] = defaultdict(list)
    with (folder / "eark/expected.tsv").open(encoding="utf-8") as key:
        cases = {(row["profile"], row["package"]) for row in csv.DictReader(key, delimiter="\t")}
    for profile, package in sorted(cases):
        found[profile].append(folder / "eark" / package)
    found["siard"] += spoilt_databases(folder)
    found["cits-siard-1.0"] += [Path("examples/harbour"), Path("examples/harbour-faulty")]
    found[str(CONSTRUCTS / "constructs.rules")].append(CONSTRUCTS / "package")
    return found


def run_arkrule(folder: Path) -> Iterator[tuple[str, Document, Tally]]:
    for profile, paths in packages(folder).items():
        options = ["--format", "json", "--max-findings", "1000000", "--profile", profile]
        for path, line in zip(paths, arkrule("check", *options, *map(str, paths)).splitlines(), strict=True):
            findings = json.loads(line)["findings"]
            for file, kind, content in files_of(path):
                if is_well_formed(content):
                    tally = Counter((it["rule"], it["severity"]) for it in findings if it["file"] == file)
                    yield f"{path}/{file}", Document(profile, kind, content), tally


def engines(cases: list[tuple[str, Document, Tally]]) -> dict[Document, str]:
    failing = {it: {rule for rule, _ in ours} & rules(it.profile, it.phase)[0] for _, it, ours in cases}
    phases = defaultdict(list)
    for document in failing:
        phases[document.profile, document.phase].append(document)
    chosen = {it for all_of in phases.values() for it in (all_of if len(all_of) < FEWEST_FOR_SAXON else all_of[:1])}
    unseen = set().union(*failing.values()).difference(*(failing[it] for it in chosen))
    while unseen:
        richest = max(failing, key=lambda it: len(failing[it] & unseen))
        chosen.add(richest)
        unseen -= failing[richest]
    return {document: "pyschematron" if document in chosen else "Saxon" for document in failing}


def main() -> int:
    check_schemas()
    with tempfile.TemporaryDirectory() as folder:
        cases = list(run_arkrule(Path(folder)))
    engine_of = engines(cases)
    found = {document: run_engine(document, engine) for document, engine in engine_of.items()}
    compared, wrong, fired = 0, 0, set()
    for name, document, ours in cases:
        (exported, partial), theirs = rules(document.profile, document.phase), found[document]
        compared += len(exported)
        fired |= {rule for rule, _ in theirs}
        for key in sorted(key for key in ours | theirs if key[0] in exported):
            if theirs[key] > ours[key] or theirs[key] < ours[key] and key[0] not in partial:
                wrong += 1
                print(f"{name}: {key}: arkrule finds {ours[key]}, {engine_of[document]} {theirs[key]}")
    print(", ".join(f"{count} different documents by {name}" for name, count in Counter(engine_of.values()).items()))
    print(f"{len(cases)} documents, {compared} verdicts, {len(fired)} rules with findings, {wrong} differences")
    return 1 if wrong or len(fired) < 100 else 0


if __name__ == "__main__":
    sys.exit(main())
