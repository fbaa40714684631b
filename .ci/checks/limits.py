"""Run arkrule on harmful inputs under a cap on memory and time: limits.py ARKRULE [CASE...]

Each case gets a copy of examples/harbour to spoil. What lies outside it is a named pipe, so that any attempt to read
it hangs, and a port of this process, which must get no connection.
"""

import io
import os
import resource
import select
import shutil
import socket
import struct
import subprocess
import sys
import tarfile
import tempfile
import time
import warnings
import zipfile
import zlib
from collections.abc import Callable, Iterable
from dataclasses import dataclass, field
from functools import cache
from pathlib import Path

MEMORY_CAP = 2 << 30
SECONDS_CAP = 10
EXAMPLE = Path(__file__).resolve().parents[2] / "examples/harbour"
SIARD = "representations/rep1/data/harbour.siard"
TABLE = "content/schema0/table1/table1.xml"
METS_NAMESPACE = "http://www.loc.gov/METS/"


@cache
def deflated(piece: bytes) -> bytes:
    """Blocks that refer to nothing before them, and so can stand anywhere in a stream."""
    compressor = zlib.compressobj(1, wbits=-15)
    return compressor.compress(piece) + compressor.flush(zlib.Z_FULL_FLUSH)


def add_entry(archive: zipfile.ZipFile, name: str, pieces: list[bytes], zip64: bool = False) -> None:
    """Compresses a repeated piece only once, which makes gigabytes cheap."""
    entry = zipfile.ZipInfo(name)
    with archive.open(entry, "w", force_zip64=zip64) as stored:
        stored.writelines([*map(deflated, pieces), zlib.compress(b"", wbits=-15)])
    entry.compress_type, entry.file_size, entry.CRC = zipfile.ZIP_DEFLATED, sum(map(len, pieces)), 0
    for piece in pieces:
        entry.CRC = zlib.crc32(piece, entry.CRC)
    assert archive.fp
    archive.fp.seek(entry.header_offset)
    archive.fp.write(entry.FileHeader(zip64))
    archive.fp.seek(0, os.SEEK_END)


@dataclass
class Scene:
    package: Path
    outside: Path
    address: str
    arguments: list[str | Path] = field(default_factory=list)

    def edit(self, old: str, new: str) -> None:
        mets = self.package / "METS.xml"
        text = mets.read_text(encoding="utf-8")
        assert old in text, old
        mets.write_text(text.replace(old, new, 1), encoding="utf-8")

    def declare(self, entities: str, used: str) -> None:
        self.edit("<mets ", f"<!DOCTYPE mets [{entities}]>\n<mets ")
        self.edit("<name>", f"<name>&{used};")

    def zip(self, without: str = "") -> zipfile.ZipFile:
        """Turn the package into a ZIP file, which is left open for more entries."""
        folder, self.package = self.package, self.package.with_suffix(".zip")
        archive = zipfile.ZipFile(self.package, "w", zipfile.ZIP_DEFLATED, compresslevel=1)
        for file in sorted(folder.rglob("*")):
            if file != folder / without:
                archive.write(file, file.relative_to(folder.parent))
        return archive

    def tar(self, extra: Iterable[tarfile.TarInfo] = ()) -> None:
        folder, self.package = self.package, self.package.with_suffix(".tar.gz")
        with tarfile.open(self.package, "w:gz") as archive:
            archive.add(folder, folder.name)
            for entry in extra:
                archive.addfile(entry)

    def cut(self) -> None:
        os.truncate(self.package, self.package.stat().st_size // 2)

    def schema(self, content: str) -> None:
        start = f'<xs:schema xmlns:xs="http://www.w3.org/2001/XMLSchema" xmlns="{METS_NAMESPACE}"'
        text = f'{start} targetNamespace="{METS_NAMESPACE}" elementFormDefault="qualified">{content}</xs:schema>'
        (self.package / "schemas/mets.xsd").write_text(text)
        # The METS does not list the new file.
        self.arguments += ["--skip", "CSIP113"]

    def table(self, edit: Callable[[bytes, bytes], list[bytes]]) -> None:
        """`edit` gets the table's XML before and from the first text cell, and gives the new XML in pieces."""
        old = zipfile.ZipFile(io.BytesIO((self.package / SIARD).read_bytes()))
        with zipfile.ZipFile(self.package / SIARD, "w") as new:
            for name in old.namelist():
                content = old.read(name)
                cell = content.find(b"<c5>") + len(b"<c5>")
                add_entry(new, name, edit(content[:cell], content[cell:]) if name == TABLE else [content], zip64=True)

    def profile(self, text: str) -> None:
        path = self.package.with_name("local.rules")
        path.write_text(f'profile local "Local"\n{text}')
        self.arguments = ["--profile", path]

    def rule(self, condition: str, declarations: str = "") -> None:
        self.profile(f'{declarations}\nrule LOCAL_1 MUST "Local" {{ in package-mets assert {condition} }}')


@dataclass
class Case:
    spoil: Callable[[Scene], None]
    says: str
    exit_code: int


CASES: dict[str, Case] = {}


def case(says: str, exit_code: int = 1) -> Callable[[Callable[[Scene], None]], None]:
    return lambda spoil: CASES.update({spoil.__name__: Case(spoil, says, exit_code)})


@case("entities expand to more than")
def nested_entities(scene: Scene) -> None:
    levels = "".join(f'<!ENTITY e{level} "{f"&e{level - 1};" * 10}">' for level in range(1, 10))
    scene.declare(f'<!ENTITY e0 "ha">{levels}', "e9")


@case("entities expand to more than")
def one_large_entity_used_often(scene: Scene) -> None:
    scene.declare(f'<!ENTITY e "{"a" * 100_000}">', "e;&" * 100_000 + "e")


@case("external entities are never read")
def external_entities(scene: Scene) -> None:
    scene.declare(f'<!ENTITY near SYSTEM "{scene.outside}"><!ENTITY far SYSTEM "{scene.address}">', "near;&far")


@case("valid", exit_code=0)
def external_dtd(scene: Scene) -> None:
    scene.edit("<mets ", f'<!DOCTYPE mets SYSTEM "{scene.address}">\n<mets ')


@case("--max-xml-depth")
def nested_elements(scene: Scene) -> None:
    scene.edit("<name>", "<name>" + "<a>" * 200_000 + "</a>" * 200_000)


@case("--max-xml-size")
def mets_of_3_gib(scene: Scene) -> None:
    with scene.zip(without="METS.xml") as archive:
        add_entry(archive, "harbour/METS.xml", [b"<mets>", *[b" " * (1 << 20)] * 3072, b"</mets>"], zip64=True)


@case("METS.xml")
def mets_that_hides_its_size(scene: Scene) -> None:
    with scene.zip(without="METS.xml") as archive:
        add_entry(archive, "harbour/METS.xml", [b"<mets>", *[b" " * (1 << 20)] * 2000, b"</mets>"])
        archive.filelist[-1].file_size = 4000


@case("--max-xml-nodes")
def mets_of_empty_elements(scene: Scene) -> None:
    with scene.zip(without="METS.xml") as archive:
        add_entry(archive, "harbour/METS.xml", [b"<mets>", *[b"<a/>" * (1 << 18)] * 800, b"</mets>"])


@case("shares its bytes")
def overlapping_entries(scene: Scene) -> None:
    with scene.zip() as archive:
        archive.writestr("harbour/documentation/0", bytes(100 << 20))
        for number in range(1, 20_000):
            twin = zipfile.ZipInfo(f"harbour/documentation/{number}")
            for name in ("header_offset", "compress_type", "compress_size", "file_size", "CRC"):
                setattr(twin, name, getattr(archive.getinfo("harbour/documentation/0"), name))
            archive.filelist.append(twin)


@case("METS.xml")
def duplicate_entries(scene: Scene) -> None:
    mets = (scene.package / "METS.xml").read_bytes()
    with scene.zip() as archive, warnings.catch_warnings(action="ignore"):
        archive.writestr("harbour/METS.xml", mets)


@case("its end record counts 4294967296")
def billions_of_entries_declared(scene: Scene) -> None:
    scene.zip().close()
    content = scene.package.read_bytes()
    end = content.rindex(b"PK\x05\x06")
    size, offset = struct.unpack_from("<II", content, end + 12)
    record = struct.pack("<4sQHHIIQQQQ", b"PK\x06\x06", 44, 45, 45, 0, 0, 1 << 32, 1 << 32, size, offset)
    locator = struct.pack("<4sIQI", b"PK\x06\x07", 0, end, 1)
    scene.package.write_bytes(content[:end] + record + locator + b"PK\x05\x06" + bytes(4) + b"\xff" * 12 + bytes(2))


@case("--max-entries")
def entries(scene: Scene) -> None:
    scene.zip().close()
    scene.arguments = ["--max-entries", "10"]


@case("--max-inflated-size")
def inflated_size(scene: Scene) -> None:
    scene.zip().close()
    scene.arguments = ["--max-inflated-size", "10kB"]


@case("../escaped")
def zip_names_with_dots(scene: Scene) -> None:
    with scene.zip() as archive:
        archive.writestr("harbour/../../escaped", "text")


@case("leads out of the package")
def hrefs_that_leave(scene: Scene) -> None:
    scene.edit("metadata/descriptive/dc.xml", "../outside")
    scene.edit("metadata/preservation/premis.xml", scene.address)
    scene.edit("documentation/submission_agreement.txt", f"file://{scene.outside}")


@case("link")
def links_that_leave(scene: Scene) -> None:
    for name, target in [("METS.xml", Path("../outside")), ("metadata/descriptive/dc.xml", scene.outside)]:
        (scene.package / name).unlink()
        (scene.package / name).symlink_to(target)


@case("link")
def links_that_loop(scene: Scene) -> None:
    for name, target in [("a", "b"), ("b", "a"), ("documentation/up", ".."), ("here", ".")]:
        (scene.package / name).symlink_to(target)


@case("link")
def tar_links_that_leave(scene: Scene) -> None:
    link = tarfile.TarInfo("harbour/documentation/link")
    link.type, link.linkname = tarfile.SYMTYPE, str(scene.outside)
    scene.tar([link, tarfile.TarInfo("../escaped")])


@case("named pipe")
def named_pipe(scene: Scene) -> None:
    (scene.package / "METS.xml").unlink()
    os.mkfifo(scene.package / "METS.xml")


@case("cut off")
def cut_off_zip(scene: Scene) -> None:
    scene.zip().close()
    scene.cut()


@case("cut off")
def cut_off_tar(scene: Scene) -> None:
    scene.tar()
    scene.cut()


@case("cut off")
def cut_off_siard(scene: Scene) -> None:
    scene.package /= SIARD
    scene.cut()


@case("METS_SCHEMA_USABLE", exit_code=0)
def schema_that_imports_from_elsewhere(scene: Scene) -> None:
    scene.schema(
        f'<xs:import namespace="urn:far" schemaLocation="{scene.address}"/>'
        f'<xs:import namespace="urn:near" schemaLocation="{scene.outside}"/>'
        '<xs:include schemaLocation="../../outside"/><xs:element name="mets" xmlns:far="urn:far" type="far:mets"/>'
    )


@case("METS_SCHEMA_USABLE", exit_code=0)
def schema_with_groups_that_double(scene: Scene) -> None:
    def group(level: int) -> str:
        content = f'<xs:group ref="g{level - 1}"/>' * 2 if level else '<xs:element name="a" minOccurs="0"/>'
        return f'<xs:group name="g{level}"><xs:sequence>{content}</xs:sequence></xs:group>'

    root = '<xs:element name="mets"><xs:complexType><xs:group ref="g40"/></xs:complexType></xs:element>'
    scene.schema("".join(map(group, range(41))) + root)


@case("METS_XSD", exit_code=0)
def schema_with_a_pattern_that_backtracks(scene: Scene) -> None:
    scene.edit('LABEL="', f'LABEL="{"a" * 5000}!')
    scene.schema(
        '<xs:element name="mets"><xs:complexType><xs:sequence><xs:any processContents="skip" maxOccurs="unbounded"/>'
        '</xs:sequence><xs:attribute name="LABEL"><xs:simpleType><xs:restriction base="xs:string">'
        '<xs:pattern value="((a+)+)+b"/></xs:restriction></xs:simpleType></xs:attribute>'
        '<xs:anyAttribute processContents="skip"/></xs:complexType></xs:element>'
    )


@case("--max-cell-size")
def cell_of_3_gib(scene: Scene) -> None:
    scene.table(lambda start, rest: [start, *[b"a" * (1 << 20)] * 3072, rest])


@case("table1.xml")
def nested_elements_in_a_cell(scene: Scene) -> None:
    scene.table(lambda start, rest: [start, b"<u1>" * 200_000, b"</u1>" * 200_000, rest])


@case("--max-expression-depth", exit_code=2)
def nested_brackets(scene: Scene) -> None:
    scene.rule("(" * 200_000 + "1" + ")" * 200_000)


@case("--max-expression-depth", exit_code=2)
def long_chain_of_operators(scene: Scene) -> None:
    scene.rule("1" + " + 1" * 200_000)


@case("--max-inheritance-depth", exit_code=2)
def long_line_of_ancestors(scene: Scene) -> None:
    for number in range(1000):
        scene.package.with_name(f"{number}.rules").write_text(f'profile p{number} extends "{number + 1}.rules"')
    scene.profile('extends "0.rules"')


@case("--max-recursion")
def endless_recursion(scene: Scene) -> None:
    scene.rule("again(1)", "define again($n) = again($n + 1)")


@case("--max-work")
def recursion_that_doubles(scene: Scene) -> None:
    scene.rule("twice(60)", "define twice($n) = if $n = 0 then 1 else twice($n - 1) + twice($n - 1)")


@case("--max-work")
def text_that_doubles(scene: Scene) -> None:
    scene.rule(
        'twice("a", 60)', "define twice($text, $n) = if $n = 0 then $text else twice(concat($text, $text), $n - 1)"
    )


@case("--max-work")
def list_that_doubles(scene: Scene) -> None:
    scene.rule('twice("a", 60)', "define twice($list, $n) = if $n = 0 then $list else twice(($list, $list), $n - 1)")


def snapshot(folder: Path) -> dict[Path, tuple[int, int]]:
    return {path: (path.lstat().st_size, path.lstat().st_mtime_ns) for path in folder.rglob("*")}


def failure(arkrule: str, tried: Case, folder: Path, port: socket.socket) -> str | None:
    scene = Scene(folder / "harbour", folder / "outside", f"http://127.0.0.1:{port.getsockname()[1]}/a.xsd")
    shutil.copytree(EXAMPLE, scene.package)
    os.mkfifo(scene.outside)
    tried.spoil(scene)
    before, start = snapshot(folder), time.perf_counter()
    try:
        run = subprocess.run(
            [arkrule, "check", scene.package, "--verbose", *scene.arguments],
            check=False,
            capture_output=True,
            timeout=SECONDS_CAP,
            cwd=folder,
            # Each thread's arena would count against the cap on addresses without being used.
            env={"TMPDIR": str(folder), "MALLOC_ARENA_MAX": "2"},
            preexec_fn=lambda: resource.setrlimit(resource.RLIMIT_AS, (MEMORY_CAP, MEMORY_CAP)),
        )
    except subprocess.TimeoutExpired:
        return f"it takes more than {SECONDS_CAP} s"
    print(f"{time.perf_counter() - start:5.2f} s  {tried.spoil.__name__}")
    output = (run.stdout + run.stderr).decode()
    if run.returncode != tried.exit_code or tried.says not in output:
        return f"expected exit {tried.exit_code} and `{tried.says}`, found exit {run.returncode}:\n{output[:1500]}"
    if select.select([port], [], [], 0)[0]:
        return "it opened a connection"
    return None if snapshot(folder) == before else "it changed or left a file"


def main(arkrule: str, *names: str) -> int:
    failed = 0
    for name in names or CASES:
        with tempfile.TemporaryDirectory() as folder, socket.create_server(("127.0.0.1", 0)) as port:
            if cause := failure(os.path.abspath(arkrule), CASES[name], Path(folder), port):
                print(f"FAILED {name}: {cause}")
                failed += 1
    print(f"limits: {len(names or CASES) - failed} passed, {failed} failed")
    return 1 if failed else 0


if __name__ == "__main__":
    sys.exit(main(*sys.argv[1:]))
