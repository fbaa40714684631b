"""Compares arkrule's XSD verdicts on tables with xmllint's: the corpus's tables, and seeded mutants of them.

Each table is also checked under a copy of its XSD that only the XSD library takes.

Usage: tables.py ARKRULE SHARED
"""

import json
import random
import re
import subprocess
import sys
import tarfile
import tempfile
import xml.etree.ElementTree as ET
import zipfile
from collections import Counter
from collections.abc import Iterator
from io import BytesIO
from pathlib import Path
from typing import NamedTuple

from xmllint import mutate

MUTANTS = 24
VALUES = """
| |0|-0|+1| 1 |01|1.|.5|.|1.0|1e3|1E|1,5|--1|1 2|12345678901234567890|INF|-INF|+INF|inf|NaN|true|TRUE|0A|0a0
|0A 0B|2020-02-29|2021-02-29Z|0000-01-01Z|-0001-01-01Z|10000-01-01Z|2020-01-01+01:00|2020-1-1|12:00:00|24:00:00Z
|12:00:60Z|12:00|12:00:00.Z|12:00:00.1234567891Z|2020-01-01T12:00:00Z|2020-01-01T12:00:00.5|2020-01-01 12:00:00
|2020-01-01T25:00:00.0Z|P1Y|-P1DT1.5S|P|PT|P1S|P1.5Y|P-1D|&#49;|<![CDATA[1]]>|1<!-- -->2|<a1/>|&amp;|&|&#11;|]]>
""".replace("\n", "").split("|")
ATTRIBUTES = [
    'xsi:nil="true"',
    'xsi:nil="false"',
    'xmlns=""',
    'length="1.0"',
    'digestType=" MD5 "',
    'file="a%zz"',
    'a=""',
]
PROFILE = """profile tables "XSD validity of tables alone"
rule TABLE MUST "Valid" {
  in siard-data
  for /database/table {
    let $fault = problem/@message | validation/@error | validation/@skipped | validation/violation/@message
    assert false() else "{@name}|{validation/@by}|{$fault[1]}"
  }
}
"""


class Case(NamedTuple):
    kind: str
    xml: bytes
    xsd: bytes


def corpus_tables(shared: Path) -> Iterator[tuple[bytes, bytes]]:
    with tarfile.open(shared / "corpus/siard.tar.xz") as archive:
        for member in archive:
            file = archive.extractfile(member) if member.name.endswith(".siard") else None
            if file and zipfile.is_zipfile(content := BytesIO(file.read())):
                with zipfile.ZipFile(content) as siard:
                    for name in siard.namelist():
                        if re.search(r"table\d+\.xsd$", name) and name[:-3] + "xml" in siard.namelist():
                            yield siard.read(name[:-3] + "xml"), siard.read(name)


def mutant(xml: bytes, chance: random.Random) -> bytes:
    """Changes the structure, or gives one cell another value or one more attribute."""
    cells = list(re.finditer(rb"<[cau]\d+( [^>]*[^/])?>([^<]*)</", xml))
    change = chance.randrange(5)
    if change == 0 or not cells:
        return mutate(xml, chance)
    start, end = chance.choice(cells).span(2)
    if change == 1:
        return xml[: start - 1] + f" {chance.choice(ATTRIBUTES)}".encode() + xml[start - 1 :]
    return xml[:start] + chance.choice(VALUES).encode() + xml[end:]


def variants(xml: bytes, xsd: bytes, chance: random.Random) -> Iterator[Case]:
    yield Case("corpus table", xml, xsd)
    yield Case("corpus table, by the library", xml, re.sub(rb"<(\w+:)?schema ", rb'\g<0>finalDefault="list" ', xsd))
    if b"</row>" in xml:
        short = xml[: xml.index(b"</row>")] + b"</row></table>"
        yield from (Case("mutated table", mutant(short, chance), xsd) for _ in range(MUTANTS))
        yield from (Case("mutated XSD", short, mutate(xsd, chance)) for _ in range(2))


def xmllint_errors(cases: list[Case], work: Path) -> list[str]:
    """The first error of each case, or nothing."""
    errors = [""] * len(cases)
    for xsd in dict.fromkeys(case.xsd for case in cases):
        numbers = [number for number, case in enumerate(cases) if case.xsd == xsd]
        (work / "table.xsd").write_bytes(xsd)
        for number in numbers:
            (work / f"{number}.xml").write_bytes(cases[number].xml)
        command = ["xmllint", "--nonet", "--noout", "--huge", "--schema", "table.xsd", *(f"{n}.xml" for n in numbers)]
        output = subprocess.run(command, cwd=work, capture_output=True, check=False).stderr.decode(errors="replace")
        for number in numbers:
            own = re.search(rf"^{number}\.xml:\d+: (.*error.*)", output, re.MULTILINE)
            is_valid = f"\n{number}.xml validates" in f"\n{output}"
            errors[number] = own[1] if own else "" if is_valid else output[:300]
    return errors


def arkrule_verdicts(arkrule: Path, cases: list[Case], work: Path) -> dict[int, tuple[str, str]]:
    """For each case, what validated it and its first error."""
    with zipfile.ZipFile(work / "a.siard", "w") as siard:
        tables = "".join(f"<table><name>{n}</name><folder>t{n}</folder></table>" for n in range(len(cases)))
        schema = f"<schema><folder>s</folder><tables>{tables}</tables></schema>"
        siard.writestr("header/metadata.xml", f"<siardArchive><schemas>{schema}</schemas></siardArchive>")
        for number, case in enumerate(cases):
            siard.writestr(f"content/s/t{number}/t{number}.xml", case.xml)
            siard.writestr(f"content/s/t{number}/t{number}.xsd", case.xsd)
    (work / "check.rules").write_text(PROFILE)
    command = [str(arkrule), "check", "--format", "json", "--profile", "check.rules", "a.siard"]
    report = json.loads(subprocess.run(command, cwd=work, stdout=subprocess.PIPE, check=False).stdout)
    fields = (finding["message"].split("|", 2) for finding in report["findings"])
    return {int(number): (by, error) for number, by, error in fields}


def is_known_departure(ours: str, theirs: str, xsd: bytes) -> bool:
    if stray := re.fullmatch("attribute `(.*)` is not allowed here", ours):
        # On some of a schema's own elements, xmllint overlooks an attribute that XML Schema does not have there.
        return any(stray[1] in element.attrib for element in ET.fromstring(xsd).iterfind(".//*"))
    if ours:
        # xmllint takes a float's `E` without digits, and a facet that is given twice.
        return bool(re.search("`1E`|must not appear more than once", ours))
    # xmllint takes at most 24 digits. It also refuses some flawed XSDs that arkrule still applies.
    return bool(re.search(r"'-?[\d.]{25,}' is not a valid|element annotation:|has no value|attribute 'base'", theirs))


def main() -> int:
    arkrule, shared = Path(sys.argv[1]).resolve(), Path(sys.argv[2]).resolve()
    chance = random.Random(1)
    totals: Counter[str] = Counter()
    differences = 0
    with tempfile.TemporaryDirectory() as folder:
        for xml, xsd in dict.fromkeys(corpus_tables(shared)):
            cases = list(variants(xml, xsd, chance))
            verdicts = arkrule_verdicts(arkrule, cases, Path(folder))
            for number, (case, theirs) in enumerate(zip(cases, xmllint_errors(cases, Path(folder)), strict=True)):
                by, ours = verdicts[number]
                totals[f"{case.kind}: {'invalid' if theirs else 'valid'}"] += 1
                if number < 2 and by != ("pass", "library")[number]:
                    differences += 1
                    print(f"{case.kind}: validated by `{by}`: {ours}")
                elif bool(ours) != bool(theirs) and not is_known_departure(ours, theirs, case.xsd):
                    differences += 1
                    print(f"{case.kind}: only {'arkrule' if ours else 'xmllint'} says {ours or theirs}")
    for kind, count in sorted(totals.items()):
        print(f"{count:6} {kind}")
    print(f"{differences} differences from xmllint")
    return int(differences > 0)


if __name__ == "__main__":
    sys.exit(main())
