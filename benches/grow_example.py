#!/usr/bin/env python3
"""Write examples/harbour anew with any number of LOB files and rows."""

import argparse
import hashlib
import random
import re
import shutil
import zipfile
from collections.abc import Iterable, Iterator
from pathlib import Path

EXAMPLES = Path(__file__).resolve().parent.parent / "examples"
REPRESENTATION = "representations/rep1"
LOB_FOLDER = "data/harbour_lobs/s0_t0_c3"
LOBS_IN_A_SEGMENT = 10_000


def reseal(mets: Path, href: str) -> None:
    """Give the METS entry of a changed file its new size and checksum."""
    file = mets.parent / href
    with file.open("rb") as stream:
        digest = hashlib.file_digest(stream, "sha256").hexdigest()
    text = mets.read_text(encoding="utf-8")
    end = text.index(f'href="{href}"')
    start = text.rindex("<file ", 0, end)
    entry = re.sub(r'SIZE="\d+"', f'SIZE="{file.stat().st_size}"', text[start:end])
    entry = re.sub(r'CHECKSUM="\w+"', f'CHECKSUM="{digest}"', entry)
    mets.unlink()  # It may be a hard link into another package.
    mets.write_text(text[:start] + entry + text[end:], encoding="utf-8")


def write_lobs(folder: Path, count: int, size: int) -> Iterator[tuple[str, str]]:
    """Yield the name and digest of each file."""
    numbers = random.Random(1)
    for row in range(1, count + 1):
        name, content = f"seg_{(row - 1) // LOBS_IN_A_SEGMENT}/t0_c3_r{row}.bin", numbers.randbytes(size)
        (folder / name).parent.mkdir(parents=True, exist_ok=True)
        (folder / name).write_bytes(content)
        yield name, hashlib.sha256(content).hexdigest()


def calls(count: int, ships: int) -> Iterator[str]:
    numbers = random.Random(2)
    for row in range(1, count + 1):
        ship, cents = numbers.randint(1, ships), numbers.randrange(1_000_000)
        day = f"{numbers.randint(2001, 2020)}-{numbers.randint(1, 12):02}-{numbers.randint(1, 28):02}Z"
        cells = (row, ship, day, f"{cents / 100:.2f}", f"Salt &amp; grain, lot {numbers.getrandbits(32)}")
        yield "<row>" + "".join(f"<c{number}>{cell}</c{number}>" for number, cell in enumerate(cells, 1)) + "</row>\n"


def write_database(path: Path, tables: list[tuple[int, Iterable[str]]]) -> None:
    source = EXAMPLES / "harbour-database"
    with zipfile.ZipFile(path, "w", zipfile.ZIP_DEFLATED, compresslevel=1) as siard:
        for number, (count, rows) in enumerate(tables):
            stem = f"content/schema0/table{number}/table{number}"
            siard.write(source / f"{stem}.xsd", f"{stem}.xsd")
            with siard.open(f"{stem}.xml", "w", force_zip64=count > 5_000_000) as table:
                table.write((source / f"{stem}.xml").read_bytes().partition(b"<row>")[0])
                table.writelines(row.encode() for row in rows)
                table.write(b"</table>\n")
        counts = iter(count for count, _ in tables)
        metadata = (source / "header/metadata.xml").read_text(encoding="utf-8")
        siard.writestr("header/metadata.xml", re.sub(r"(?<=<rows>)\d+", lambda _: str(next(counts)), metadata))
        siard.write(source / "header/metadata.xsd", "header/metadata.xsd")
        siard.writestr("header/siardversion/2.2/", "")


def grow(root: Path, lob_count: int, lob_size: int, row_count: int) -> None:
    shutil.copytree(EXAMPLES / "harbour", root, ignore=shutil.ignore_patterns("seg_0"))
    representation = root / REPRESENTATION
    lobs = list(enumerate(write_lobs(representation / LOB_FOLDER, lob_count, lob_size), 1))
    ships = (
        f'<row><c1>{row}</c1><c2>Ship {row}</c2><c3 file="{name}" length="{lob_size}"'
        f' digestType="SHA-256" digest="{digest}"/></row>\n'
        for row, (name, digest) in lobs
    )
    write_database(
        representation / "data/harbour.siard", [(lob_count, ships), (row_count, calls(row_count, lob_count))]
    )
    entries = "".join(
        f'<file ID="rep1-data-{row}" MIMETYPE="application/octet-stream" SIZE="{lob_size}"'
        f' CREATED="2024-05-17T10:00:00Z" CHECKSUMTYPE="SHA-256" CHECKSUM="{digest}">\n'
        f'  <FLocat LOCTYPE="URL" xlink:type="simple" xlink:href="{LOB_FOLDER}/{name}"/>\n</file>\n'
        for row, (name, digest) in lobs
    )
    mets = representation / "METS.xml"
    text = mets.read_text(encoding="utf-8")
    start = text.index('<file ID="rep1-data-1"')
    mets.write_text(text[:start] + entries + text[text.index("</fileGrp>", start) :], encoding="utf-8")
    reseal(mets, "data/harbour.siard")
    reseal(root / "METS.xml", f"{REPRESENTATION}/METS.xml")


if __name__ == "__main__":
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("out", type=Path)
    parser.add_argument("--lobs", type=int, default=3)
    parser.add_argument("--lob-bytes", type=int, default=1024)
    parser.add_argument("--rows", type=int, default=20)
    arguments = parser.parse_args()
    grow(arguments.out, arguments.lobs, arguments.lob_bytes, arguments.rows)
