"""Compares arkrule's verdicts with xmllint's on the corpora's METS and SIARD metadata files, and on seeded mutants.

Usage: xmllint.py ARKRULE SHARED
"""

import json
import random
import re
import shutil
import subprocess
import sys
import tarfile
import tempfile
import zipfile
from collections.abc import Iterator
from io import BytesIO
from pathlib import Path
from xml.dom import minidom
from xml.parsers.expat import ExpatError

MUTANTS = 8
ODD_VALUES = ["", "x y", "-1", "2020-02-30T00:00:00", "1.5", "TRUE"]
METS_SCHEMAS = {
    "http://www.loc.gov/METS/": "mets.xsd",
    "https://DILCIS.eu/XML/METS/CSIPExtensionMETS": "DILCISExtensionMETS.xsd",
    "https://DILCIS.eu/XML/METS/SIPExtensionMETS": "DILCISExtensionSIPMETS.xsd",
}
PROFILE = """profile against-xmllint "XSD validity alone, beside the rules of mets"
extends mets
rule SIARD_XSD MUST "Valid" { in siard-metadata for xsd-errors() { assert false() else "{@message}" } }
"""


def corpus_documents(shared: Path) -> Iterator[bytes]:
    for corpus in sorted((shared / "corpus").glob("*.tar.xz")):
        with tarfile.open(corpus) as archive:
            for member in archive:
                name = member.name.lower()
                if not name.endswith(("/mets.xml", ".siard")) or not (file := archive.extractfile(member)):
                    continue
                content = file.read()
                if name.endswith(".xml"):
                    yield content
                elif zipfile.is_zipfile(BytesIO(content)):
                    with zipfile.ZipFile(BytesIO(content)) as siard:
                        if "header/metadata.xml" in siard.namelist():
                            yield siard.read("header/metadata.xml")


def mutate(content: bytes, chance: random.Random) -> bytes:
    """Removes, repeats or moves one element, or removes or spoils one value."""
    document = minidom.parseString(content)
    element = chance.choice(document.getElementsByTagName("*")[1:])
    parent = element.parentNode
    assert isinstance(parent, minidom.Element)
    names = [name for name, _ in element.attributes.items() if not name.startswith("xmlns")]
    change = chance.randrange(6)
    if change == 0:
        parent.removeChild(element)
    elif change == 1 and (copy := element.cloneNode(True)):
        parent.insertBefore(copy, element)
    elif change == 2:
        parent.appendChild(element)
    elif change == 3 and names:
        element.removeAttribute(chance.choice(names))
    elif names:
        element.setAttribute(chance.choice(names), chance.choice(ODD_VALUES))
    else:
        element.appendChild(document.createTextNode(chance.choice(ODD_VALUES)))
    return document.toxml("utf-8")


def prepare_schemas(shared: Path, folder: Path) -> None:
    """xmllint takes one schema, and finds imports by their location."""
    shutil.copytree(shared / "specs/schemas", folder, copy_function=shutil.copyfile)
    folder.chmod(0o755)
    mets = folder / "mets.xsd"
    mets.write_bytes(mets.read_bytes().replace(b"http://www.loc.gov/standards/xlink/", b""))
    imports = "".join(f'<import namespace="{uri}" schemaLocation="{name}"/>' for uri, name in METS_SCHEMAS.items())
    (folder / "all.xsd").write_text(f'<schema xmlns="http://www.w3.org/2001/XMLSchema">{imports}</schema>')


def write_cases(shared: Path, work: Path) -> dict[str, str]:
    """Writes each case as NAME.xml and as a package NAME, and gives the schema for each name."""
    cases = {}
    chance = random.Random(1)
    for number, content in enumerate(dict.fromkeys(corpus_documents(shared))):
        try:
            root = minidom.parseString(content).getElementsByTagName("*")[0]
        except ExpatError:
            continue
        is_siard = root.localName == "siardArchive"
        for variant, text in enumerate([content] + [mutate(content, chance) for _ in range(MUTANTS)]):
            name = f"{'mutant' if variant else 'original'}-{number}-{variant}"
            cases[name] = f"siard-{root.getAttribute('version')}-metadata.xsd" if is_siard else "all.xsd"
            (work / f"{name}.xml").write_bytes(text)
            (work / name).mkdir()
            if is_siard:
                with zipfile.ZipFile(work / name / "a.siard", "w") as siard:
                    siard.writestr("header/metadata.xml", text)
            else:
                (work / name / "METS.xml").write_bytes(text)
    return cases


def xmllint_errors(cases: dict[str, str], work: Path) -> dict[str, list[str]]:
    errors: dict[str, list[str]] = {name: [] for name in cases}
    for schema in set(cases.values()):
        files = [f"{name}.xml" for name in cases if cases[name] == schema]
        command = ["xmllint", "--nonet", "--noout", "--schema", f"schemas/{schema}", *files]
        output = subprocess.run(command, cwd=work, capture_output=True, text=True, check=False).stderr
        if len(re.findall(r"\.xml (?:validates|fails to validate)$", output, re.MULTILINE)) != len(files):
            sys.exit(f"xmllint gave no verdict with {schema}: {output[:500]}")
        for name, message in re.findall(r"^(\S+)\.xml:\d+: (.*)", output, re.MULTILINE):
            errors[name].append(message)
    return errors


def main() -> int:
    arkrule, shared = Path(sys.argv[1]).resolve(), Path(sys.argv[2]).resolve()
    with tempfile.TemporaryDirectory() as folder:
        work = Path(folder)
        prepare_schemas(shared, work / "schemas")
        cases = write_cases(shared, work)
        expected = xmllint_errors(cases, work)
        (work / "check.rules").write_text(PROFILE)
        options = ["--format", "json", "--profile", "check.rules", "--schemas", str(shared / "specs/schemas")]
        run = subprocess.run([arkrule, "check", *options, *cases], cwd=work, stdout=subprocess.PIPE, check=False)
    differences = 0
    for name, line in zip(cases, run.stdout.splitlines(), strict=True):
        # xmllint does not follow references to IDs, and takes an empty list of them.
        findings = [each for each in json.loads(line)["findings"] if each["rule"] != "METS_IDREF"]
        by_schema = [each["message"] for each in findings if each["rule"].endswith("_XSD")]
        by_schema = [message for message in by_schema if not re.search("match any ID|ID`, value length 0", message)]
        comparisons = [("XSD", by_schema, expected[name])]
        if cases[name] == "all.xsd":
            # The rules state METS. They leave its extensions' values to other profiles, and URIs to the schema.
            left_out = "DILCIS.*enumeration|'xs:IDREF|'xs:anyURI'"
            of_mets = [message for message in expected[name] if not re.search(left_out, message)]
            by_rules = [each["message"] for each in findings if re.match("METS_(?!XSD)", each["rule"])]
            comparisons.append(("rules", by_rules, of_mets))
        for kind, ours, theirs in comparisons:
            if bool(ours) != bool(theirs):
                differences += 1
                print(f"{name}, {kind}: only {'arkrule' if ours else 'xmllint'} says {(ours or theirs)[0]}")
    for kind in ("original", "mutant"):
        verdicts = [bool(errors) for name, errors in expected.items() if name.startswith(kind)]
        print(f"{len(verdicts)} {kind}s, of which {sum(verdicts)} are invalid")
    print(f"{differences} differences from xmllint")
    return int(differences > 0)


if __name__ == "__main__":
    sys.exit(main())
