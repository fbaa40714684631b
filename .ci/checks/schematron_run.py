"""Runs Schematron schemas with arkrule and with lxml, and reads exported profiles back.

Both engines must find the same assertions failing on the same nodes. An assertion is known by its file and line, so
this also holds each finding's `source` to account. The profile that `arkrule import` prints must find the same too.

Usage: schematron_run.py ARKRULE SHARED
"""

import copy
import json
import random
import re
import shutil
import subprocess
import sys
import tarfile
import tempfile
from collections import Counter
from collections.abc import Iterator, Sequence
from pathlib import Path
from typing import Any
from xml.parsers import expat

from lxml import etree, isoschematron

ARKRULE, SHARED = sys.argv[1], Path(sys.argv[2])
SCHEMATRON = "http://purl.oclc.org/dsdl/schematron"
SVRL = "http://purl.oclc.org/dsdl/svrl"
MUTANTS = 150
# It inherits the rules of CSIP and METS.
EXPORTED = "sip-2.2.0"

# How often each assertion fails on each node.
Failures = Counter[tuple[str, str]]


def arkrule(*arguments: str | Path) -> bytes:
    run = subprocess.run([ARKRULE, *arguments], capture_output=True, check=False)
    assert run.returncode < 2, run.stderr.decode()
    return run.stdout


def reports(paths: Sequence[Path], *options: str | Path) -> list[Any]:
    lines = arkrule("check", "--format", "json", "--max-findings", "1000000", *options, *paths).splitlines()
    assert len(lines) == len(paths)
    return [json.loads(line) for line in lines]


def lines_of_assertions(file: Path) -> list[int]:
    """lxml tells only where a start tag ends."""
    lines = []
    parser = expat.ParserCreate(namespace_separator=" ")

    def note(name: str, _: object) -> None:
        if name in (f"{SCHEMATRON} assert", f"{SCHEMATRON} report"):
            lines.append(parser.CurrentLineNumber)

    parser.StartElementHandler = note
    parser.Parse(file.read_bytes(), True)
    return lines


def engine(schema: Path, scratch: Path) -> Any:
    """lxml's, on a copy in which each assertion has its place as its ID."""
    folder = Path(shutil.copytree(schema.parent, scratch / "labelled", dirs_exist_ok=True))
    for file in schema.parent.rglob("*.sch"):
        tree = etree.parse(file)
        assertions = tree.iter(f"{{{SCHEMATRON}}}assert", f"{{{SCHEMATRON}}}report")
        for assertion, line in zip(assertions, lines_of_assertions(file), strict=True):
            assertion.set("id", f"{file.name}:{line}")
        # ERMS asks for `xslt2`, which lxml lacks, but uses only XPath 1.0.
        tree.getroot().attrib.pop("queryBinding", None)
        tree.write(folder / file.relative_to(schema.parent))
    main = folder / schema.name
    text = main.read_text().replace("document('", f"document('{folder.as_uri()}/")
    tree = etree.fromstring(text, base_url=str(main))
    return isoschematron.Schematron(tree, store_report=True, validate_schema=False)


def node_at(xpath: str, tree: Any) -> str:
    """One spelling for each node. Of an attribute, lxml tells only the name."""
    if "/@" in xpath or xpath == "/":
        return xpath[xpath.rindex("/") :]
    return str(tree.getpath(tree.xpath(xpath)[0]))


def found_by_lxml(validator: Any, tree: Any) -> Failures:
    validator.validate(tree)
    found: Failures = Counter()
    for failure in validator.validation_report.iter(f"{{{SVRL}}}failed-assert", f"{{{SVRL}}}successful-report"):
        found[failure.get("id"), node_at(failure.get("location"), tree)] += 1
    return found


def found_by_arkrule(report: Any, tree: Any) -> Failures:
    found: Failures = Counter()
    for finding in report["findings"]:
        by_local_names = re.sub(r"/(?:[\w.*-]+:)?([\w.-]+)", r"/*[local-name() = '\1']", finding["xpath"])
        found[Path(finding["source"]).name, node_at(by_local_names, tree)] += 1
    return found


def mutant(tree: Any, schema: Path, chance: random.Random) -> Any:
    """A few changes, with the names and values that the schema speaks of."""
    text = schema.read_text()
    pairs = re.findall(r"@(\w+) *!?= *'([^']*)'", text) or [("ID", "x")]
    tree = copy.deepcopy(tree)
    for _ in range(chance.randint(1, 6)):
        by_name: dict[str, list[Any]] = {}
        for each in tree.getroot().iterdescendants("*"):
            by_name.setdefault(each.tag, []).append(each)
        element = chance.choice(chance.choice([*by_name.values(), [tree.getroot()]]))
        parent, names, change = element.getparent(), element.keys(), chance.randrange(6)
        if change == 0 and parent is not None:
            parent.remove(element)
        elif change == 1 and parent is not None:
            element.addnext(copy.deepcopy(element))
        elif change == 2 and names:
            del element.attrib[chance.choice(names)]
        elif change == 3 and names:
            element.set(chance.choice(names), chance.choice(["", "a", "7", " 30 ", chance.choice(pairs)[1]]))
        elif change == 4:
            element.text = chance.choice(["", "x", "0123456789"])
        else:
            element.set(*chance.choice(pairs))
    return tree


def well_formed(files: Sequence[Path]) -> Iterator[Any]:
    for content in dict.fromkeys(file.read_bytes() for file in files):
        try:
            yield etree.fromstring(content).getroottree()
        except etree.XMLSyntaxError:
            continue


def compare_with_lxml(schema: Path, samples: Sequence[Any], scratch: Path) -> int:
    """The number of differences."""
    chance = random.Random(schema.name)
    trees = [*samples, *(mutant(chance.choice(samples), schema, chance) for _ in range(MUTANTS))]
    paths = [scratch / f"{number}.xml" for number in range(len(trees))]
    for tree, path in zip(trees, paths, strict=True):
        tree.write(path, encoding="utf-8")
    validator = engine(schema, scratch)
    imported = scratch / "imported.rules"
    imported.write_bytes(arkrule("import", schema))
    wrong, total = 0, Counter[str]()
    for tree, ours, again in zip(trees, reports(paths, "-p", schema), reports(paths, "-p", imported), strict=True):
        mine, theirs = found_by_arkrule(ours, tree), found_by_lxml(validator, tree)
        total.update(assertion for assertion, _ in theirs.elements())
        if mine != theirs:
            wrong += 1
            print(f"{schema.name}: only arkrule finds {list(mine - theirs)}, only lxml {list(theirs - mine)}")
        if said(ours) != said(again):
            wrong += 1
            print(f"{schema.name}: the imported profile finds something else")
    print(f"{schema.name}: {len(trees)} documents, {total.total()} failures of {len(total)} assertions")
    is_seen_to_fail = bool(total) or not lines_of_assertions(schema)
    return wrong + (not is_seen_to_fail)


def said(report: Any) -> list[tuple[str, ...]]:
    return [(it["rule"], it["severity"], it["xpath"], it["message"]) for it in report["findings"]]


def read_back(profile: str, packages: Sequence[Path], scratch: Path) -> int:
    """A rule that is exported whole fails on the same files, and one that is exported in part on no others."""
    exported = scratch / "exported.sch"
    exported.write_bytes(arkrule("export", "--format", "schematron", "--profile", profile))
    tree = etree.parse(exported)
    direct = reports(packages, "--profile", profile)
    wrong, compared, failing = 0, 0, set()
    for phase in ["package-mets", "representation-mets"]:
        [pattern] = tree.xpath("/*/*[@id = $id]", id=f"{phase}.checks")
        rules = {it.get("id"): it.get("flag") for it in pattern.iter(f"{{{SCHEMATRON}}}assert")}
        partial = {note.split(":")[0] for note in pattern.xpath("(. | ..)/*[@class = 'left-out']/text()")}
        for package, ours, back in zip(
            packages, direct, reports(packages, "-p", exported, "--phase", phase), strict=True
        ):
            is_of_phase = re.compile(
                "(?i)mets.xml" if phase == "package-mets" else "(?i)representations/[^/]+/mets.xml"
            )
            expected = {
                (it["rule"], it["severity"], it["file"])
                for it in ours["findings"]
                if it["rule"] in rules.values() and is_of_phase.fullmatch(it["file"] or "") and it["xpath"]
            }
            # A file that cannot be read has no node, and its finding goes to whichever rule meets it first.
            found = {(rules[it["rule"]], it["severity"], it["file"]) for it in back["findings"] if it["xpath"]}
            compared += len(set(rules.values()))
            failing |= {rule for rule, *_ in found}
            for difference in (found - expected) | {it for it in expected - found if it[0] not in partial}:
                wrong += 1
                print(
                    f"{package}: {difference} is found only {'when read back' if difference in found else 'directly'}"
                )
    print(f"{profile} read back: {compared} verdicts, {len(failing)} rules with findings")
    return wrong + (len(failing) < 30)


def main() -> int:
    with tempfile.TemporaryDirectory() as folder:
        scratch = Path(folder)
        for name in ["suites/schematron.tar.xz", "corpus/eark.tar.xz"]:
            with tarfile.open(SHARED / name) as archive:
                archive.extractall(scratch, filter="data")
        real = scratch / "schematron/real"
        mets = list(well_formed(sorted((scratch / "eark").rglob("METS.xml"))))
        wrong = 0
        for schema in [*sorted(real.glob("*/*.sch")), Path("tests/schematron/inventory.sch")]:
            examples = list(well_formed(sorted(schema.parent.glob("*.xml"))))
            wrong += compare_with_lxml(schema, examples or mets, scratch)
        rows = (scratch / "eark/expected.tsv").read_text().splitlines()
        column = rows[0].split("\t").index("package")
        packages = sorted({scratch / "eark" / row.split("\t")[column] for row in rows[1:]})
        packages = [package for package in packages if (package / "METS.xml").is_file()]
        wrong += read_back(EXPORTED, packages, scratch)
    print(f"{wrong} differences")
    return 1 if wrong else 0


if __name__ == "__main__":
    sys.exit(main())
