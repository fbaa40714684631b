"""Holds the outlines in grammar/names to the published XSDs: names.py SCHEMA_FOLDER"""

import sys
import xml.etree.ElementTree as ET
from collections import defaultdict
from collections.abc import Iterator
from pathlib import Path

XS = "{http://www.w3.org/2001/XMLSchema}"
Outline = dict[str, set[str]]


def content(node: ET.Element, named: dict[tuple[str, str], ET.Element]) -> Iterator[str]:
    """The children and attributes that a declaration allows."""
    for kind, reference in (
        ("complexType", node.get("type") or node.get("base")),
        (node.tag[len(XS) :], node.get("ref")),
    ):
        if reference and (kind, reference.split(":")[-1]) in named:
            yield from content(named[kind, reference.split(":")[-1]], named)
    for child in node:
        name = child.get("name") or child.get("ref") or ""
        if child.tag == XS + "element":
            yield name
        elif child.tag == XS + "attribute":
            is_of_xlink = name.startswith("xlink:") or child.get("form") == "qualified"
            yield "@" + ("xlink:" if is_of_xlink else "") + name.split(":")[-1]
        elif child.tag == XS + "any":
            yield "*"
        else:
            yield from content(child, named)


def published(schemas: list[Path], imported: list[Path]) -> Outline:
    outline: Outline = defaultdict(set)
    for path in schemas:
        root = ET.parse(path).getroot()
        tops = [top for file in imported for top in ET.parse(file).getroot()] + list(root)
        named = {(top.tag[len(XS) :], top.get("name", "")): top for top in tops}
        outline["/"] |= {top.get("name", "") for top in root.findall(XS + "element")}
        for element in root.iter(XS + "element"):
            outline[element.get("name", "")] |= set(content(element, named))
    return {name: held for name, held in outline.items() if held}


def ours(path: Path) -> Outline:
    """The extensions' attributes are left out, since their XSDs do not say where they stand."""
    outline: Outline = defaultdict(set)
    for line in path.read_text().replace("\n ", " ").splitlines():
        holders, colon, held = line.partition(": ")
        for holder in holders.split() if colon and not line.startswith("#") else []:
            outline[holder] |= {name for name in held.split() if not name.startswith(("@csip:", "@sip:"))}
    return outline


def main() -> int:
    folder = Path(sys.argv[1])
    differences = 0
    for kind, expected in (
        ("mets", published([folder / "mets.xsd"], [folder / "xlink.xsd"])),
        ("siard-metadata", published(sorted(folder.glob("siard-*-metadata.xsd")), [])),
    ):
        found = ours(Path("grammar/names") / f"{kind}.txt")
        for name in sorted(expected.keys() | found.keys()):
            if odd := expected.get(name, set()) ^ found.get(name, set()):
                differences += 1
                print(f"{kind}: `{name}` differs in {sorted(odd)}")
        print(f"{kind}: {len(expected)} elements compared")
    return int(differences > 0)


if __name__ == "__main__":
    sys.exit(main())
