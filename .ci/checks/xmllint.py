"""Compares arkrule's verdicts with xmllint's on the corpora's METS and SIARD metadata files, and on seeded mutants.

It does so twice: for validation with the published schemas, and for the profiles' own rules with no schema at hand.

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
from itertools import islice
from pathlib import Path
from typing import Any
from xml.dom import minidom
from xml.parsers.expat import ExpatError

METS_MUTANTS = 8
# The corpora have far fewer SIARD files than METS files.
SIARD_MUTANTS = 24
ODD_VALUES = ["", " ", "x y", "-1", "2020-02-30T00:00:00", "1.5", "TRUE", "50%", "a[1]", "md5", "DEC(5,0)", " INT"]
CSIP = "https://DILCIS.eu/XML/METS/CSIPExtensionMETS"
ODD_ATTRIBUTES = [
    ("", "LABEL"),
    ("", "CONTENTIDS"),
    ("", "version"),
    ("urn:own", "own"),
    ("http://www.w3.org/1999/xlink", "href"),
    ("http://www.w3.org/1999/xlink", "show"),
    ("http://www.w3.org/2001/XMLSchema-instance", "nil"),
    ("http://www.w3.org/2001/XMLSchema-instance", "own"),
    (CSIP, "NOTETYPE"),
]
METS_SCHEMAS = {
    "http://www.loc.gov/METS/": "mets.xsd",
    CSIP: "DILCISExtensionMETS.xsd",
    "https://DILCIS.eu/XML/METS/SIPExtensionMETS": "DILCISExtensionSIPMETS.xsd",
}
PROFILE = """profile against-xmllint "METS and SIARD, and the validity of SIARD metadata by its XSD alone"
extends mets, siard
rule SIARD_XSD MUST "Valid" { in siard-metadata report xsd-errors() "{@message}" }
"""
Finding = dict[str, Any]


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


def mutants(content: bytes, chance: random.Random) -> Iterator[bytes]:
    """Each has one changed element, attribute or text. Each place in the model is as likely as any other."""
    document = minidom.parseString(content)
    places: dict[tuple[str, str], list[minidom.Element]] = {}
    for each in document.getElementsByTagName("*")[1:]:
        assert isinstance(each.parentNode, minidom.Element)
        places.setdefault((each.parentNode.tagName, each.tagName), []).append(each)
    while True:
        element = chance.choice(chance.choice(list(places.values())))
        parent = element.parentNode
        assert isinstance(parent, minidom.Element)
        # The change is made on a stand-in, so that the document need not be parsed again.
        siblings = list(parent.childNodes)
        stand_in = element.cloneNode(False)
        assert stand_in
        stand_in.childNodes.extend(element.childNodes)
        stand_in.parentNode = parent
        parent.childNodes[siblings.index(element)] = stand_in
        spoil(document, stand_in, [name for _, name in places], chance)
        yield document.toxml("utf-8")
        parent.childNodes[:] = siblings


def mutate(content: bytes, chance: random.Random) -> bytes:
    return next(mutants(content, chance))


def spoil(document: minidom.Document, element: minidom.Element, tags: list[str], chance: random.Random) -> None:
    parent = element.parentNode
    assert isinstance(parent, minidom.Element)
    names = [name for name, _ in element.attributes.items() if not name.startswith("xmlns")]
    value = chance.choice(ODD_VALUES)
    change = chance.randrange(10)
    if change == 0:
        parent.removeChild(element)
    elif change == 1 and (copy := element.cloneNode(True)):
        parent.insertBefore(copy, element)
    elif change == 2:
        parent.appendChild(element)
    elif change == 3:
        element.tagName = chance.choice(tags)
    elif change == 4:
        namespace, name = chance.choice(ODD_ATTRIBUTES)
        if namespace and not element.hasAttributeNS(namespace, name):
            element.setAttribute("xmlns:added", namespace)
            name = f"added:{name}"
        element.setAttribute(name, value)
    elif change == 5:
        element.appendChild(document.createTextNode(value))
    elif change == 6 and names:
        element.removeAttribute(chance.choice(names))
    elif names:
        element.setAttribute(chance.choice(names), value)
    else:
        del element.childNodes[:]
        element.appendChild(document.createTextNode(value))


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
        changed = islice(mutants(content, chance), SIARD_MUTANTS if is_siard else METS_MUTANTS)
        for variant, text in enumerate([content, *changed]):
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


def arkrule_errors(arkrule: Path, cases: dict[str, str], work: Path, *options: str) -> dict[str, list[Finding]]:
    command = [str(arkrule), "check", "--format", "json", "--profile", "check.rules", *options, *cases]
    lines = subprocess.run(command, cwd=work, stdout=subprocess.PIPE, check=False).stdout.splitlines()
    return {
        name: [each for each in json.loads(line)["findings"] if each["severity"] == "error"]
        for name, line in zip(cases, lines, strict=True)
    }


def messages(findings: list[Finding], rules: str) -> list[str]:
    return [each["message"] for each in findings if re.fullmatch(rules, each["rule"])]


def difference(ours: list[str], theirs: list[str]) -> str | None:
    if bool(ours) == bool(theirs):
        return None
    return f"only {'arkrule' if ours else 'xmllint'} says {(ours or theirs)[0]}"


def difference_by_schema(findings: list[Finding], theirs: list[str]) -> str | None:
    # xmllint does not follow references to IDs, and takes an empty list of them.
    ours = [each for each in messages(findings, ".*_XSD") if not re.search("match any ID|ID`, value length 0", each)]
    # The XSD library overlooks unknown `xsi:` attributes on an element of a simple type. The rules do not.
    overlooked = all("XMLSchema-instance}own" in each for each in theirs)
    return None if theirs and overlooked else difference(ours, theirs)


def difference_by_mets_rules(findings: list[Finding], theirs: list[str]) -> str | None:
    # No schema knows that a reference leads nowhere, or that the namespace of an extension is mistyped.
    beyond = "METS_IDREF|METS_NAMESPACE"
    return difference(messages(findings, "METS_.*" if theirs else f"(?!{beyond})METS_.*"), theirs)


def difference_by_siard_rules(findings: list[Finding], original: list[Finding], theirs: list[str]) -> str | None:
    """The rules of sections 5.1 to 5.19 ask more than the schema, so what they say of the original is no answer."""
    known = messages(original, "(?!M_5.0-1)M_5.*")
    ours = [each for each in messages(findings, "M_5.*" if theirs else "M_5.0-1") if each not in known]
    return difference(ours, theirs)


def main() -> int:
    arkrule, shared = Path(sys.argv[1]).resolve(), Path(sys.argv[2]).resolve()
    with tempfile.TemporaryDirectory() as folder:
        work = Path(folder)
        prepare_schemas(shared, work / "schemas")
        cases = write_cases(shared, work)
        expected = xmllint_errors(cases, work)
        (work / "check.rules").write_text(PROFILE)
        schemas = str(shared / "specs/schemas")
        by_schema = arkrule_errors(arkrule, cases, work, "--only", "*_XSD", "--schemas", schemas)
        by_rules = arkrule_errors(arkrule, cases, work, "--only", "METS_*,M_5.*")
    differences = 0
    for name, theirs in expected.items():
        found = {"XSD": difference_by_schema(by_schema[name], theirs)}
        original = f"original-{name.split('-')[1]}-0"
        if cases[name] == "all.xsd":
            found["rules"] = difference_by_mets_rules(by_rules[name], theirs)
        else:
            known = [] if expected[original] else by_rules[original]
            found["rules"] = difference_by_siard_rules(by_rules[name], known, theirs)
        for kind, text in found.items():
            if text:
                differences += 1
                print(f"{name}, {kind}: {text}")
    for kind in ("original", "mutant"):
        verdicts = [bool(errors) for name, errors in expected.items() if name.startswith(kind)]
        print(f"{len(verdicts)} {kind}s, of which {sum(verdicts)} are invalid")
    print(f"{differences} differences from xmllint")
    return int(differences > 0)


if __name__ == "__main__":
    sys.exit(main())
