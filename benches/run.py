#!/usr/bin/env python3
"""Time arkrule beside its baselines, and print each figure with its target.

Needs GNU time, openssl, unzip, xmllint, Java and lxml. Exits 1 if a target is missed.
The binary is $ARKRULE, or else a new build with the profile `dist`.
"""

import argparse
import os
import shlex
import statistics
import subprocess
import sys
import tarfile
import tempfile
import time
import zipfile
from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass, replace
from pathlib import Path

import language_server
import python_package
from grow_example import REPRESENTATION
from inputs import Inputs, files_of, join_lines, point_to_each_file, spoil_checksums

PROJECT = Path(__file__).resolve().parent.parent
SHARED = Path(os.environ.get("SHARED", PROJECT.parent / "shared"))
LARGE_TABLE = "content/schema0/table1/table1"
# A run that takes longer is not repeated as often.
LONG_RUN_SECONDS = 10
# A short command is repeated for about a second in each round, but no more often than this.
MOST_REPEATS = 10
# How many times the other binary's time a row may take.
MOST_SLOWDOWN = 1.1
# Each is compared with ten times as many.
SMALL_SHAPES = {"tables": 300, "columns": 100, "inner-lobs": 5000, "representations": 100, "databases": 30}


@dataclass
class Command:
    arguments: Sequence[str | Path]
    exit_code: int = 0


@dataclass
class Cost:
    seconds: float
    mebibytes: float

    def __str__(self) -> str:
        time_taken = f"{self.seconds * 1000:.0f} ms" if self.seconds < 1 else f"{self.seconds:.2f} s"
        return f"{time_taken}, {self.mebibytes:,.0f} MiB"


@dataclass
class Row:
    name: str
    cost: Cost
    baseline: str
    # Each is a figure with its target, and whether that is met.
    results: list[tuple[str, bool]]

    def __str__(self) -> str:
        results = "; ".join(text if is_met else f"**{text}, missed**" for text, is_met in self.results)
        return f"| {self.name} | {self.cost} | {self.baseline} | {results} |"


def at_most(value: float, limit: float, unit: str) -> tuple[str, bool]:
    return f"{value:,.{2 if value < 20 else 0}f} {unit} (at most {limit:g})", value <= limit


def faster(ours: Cost, theirs: Cost, least: float) -> tuple[str, bool]:
    ratio = theirs.seconds / ours.seconds
    return f"{ratio:.1f} times as fast (at least {least:g})", ratio >= least


@dataclass
class Bench:
    arkrule: Path
    inputs: Inputs
    runs: int
    scratch: Path

    def seconds(self, command: Command) -> float:
        start = time.perf_counter()
        run = subprocess.run(
            command.arguments, check=False, cwd=self.scratch, stdout=subprocess.DEVNULL, stderr=subprocess.PIPE
        )
        seconds = time.perf_counter() - start
        if run.returncode != command.exit_code:
            shown = command.arguments[:6]
            sys.exit(f"{shown} exited with {run.returncode}, expected {command.exit_code}\n{run.stderr.decode()}")
        return seconds

    def warm_up(self, command: Command) -> Cost:
        timed = Command(["time", "--format=%M", "--output=memory.txt", *command.arguments], command.exit_code)
        return Cost(self.seconds(timed), int((self.scratch / "memory.txt").read_text().split()[-1]) / 1024)

    def compare(self, *commands: Command) -> list[Cost]:
        """Median times. The commands take turns, so that a machine whose speed drifts treats them alike."""
        firsts = [self.warm_up(command) for command in commands]
        times: list[list[float]] = [[] for _ in commands]
        for _ in range(self.runs if all(first.seconds < LONG_RUN_SECONDS for first in firsts) else min(self.runs, 3)):
            for command, first, own in zip(commands, firsts, times, strict=True):
                own.extend(self.seconds(command) for _ in range(max(1, min(MOST_REPEATS, int(1 / first.seconds)))))
        return [Cost(statistics.median(own), first.mebibytes) for own, first in zip(times, firsts, strict=True)]

    def check(self, *arguments: str | Path, exit_code: int = 0) -> Command:
        return Command([self.arkrule, "check", *arguments], exit_code)

    def commons_ip(self, package: Path) -> Command:
        return Command(["java", "-jar", self.inputs.commons_ip(), "validate", "-i", package, "-o", "reports"])

    def hashing(self, package: Path) -> Command:
        """Two processes, each with every other file."""
        files = sorted(files_of(package), key=lambda file: not file.endswith(".bin"))
        for half in (0, 1):
            (self.scratch / f"half{half}").write_text("\0".join(files[half::2]))
        each = "xargs --null --arg-file=half{} openssl dgst -sha256"
        return Command(["sh", "-c", f"{each.format(0)} & {each.format(1)} && wait $!"])

    def xmllint(self, package: Path) -> Command:
        siard = package / REPRESENTATION / "data/harbour.siard"
        with zipfile.ZipFile(siard) as archive:
            (self.scratch / "table.xsd").write_bytes(archive.read(f"{LARGE_TABLE}.xsd"))
        unzip = f"unzip -p {shlex.quote(str(siard))} {LARGE_TABLE}.xml"
        return Command(["sh", "-c", f"{unzip} | xmllint --noout --stream --schema table.xsd -"])


def with_lobs(bench: Bench, count: int = 100_000) -> Path:
    return bench.inputs.package(lobs=count)


def with_large_files(bench: Bench) -> Path:
    return bench.inputs.package(lobs=16, lob_bytes=64 << 20)


def large_mets(bench: Bench) -> Path:
    return with_lobs(bench, 10_000) / REPRESENTATION / "METS.xml"


def validator_schemas(bench: Bench) -> list[Path]:
    """Those of eark-validator, from the reference material."""
    with tarfile.open(SHARED / "suites/schematron.tar.xz") as archive:
        archive.extractall(bench.scratch, filter="data")
    return sorted(bench.scratch.glob("schematron/real/eark-validator/*.sch"))


def with_schemas(bench: Bench) -> Command:
    """Some of their tests are placeholders that no METS meets."""
    profiles = [f"--profile={schema}" for schema in validator_schemas(bench)]
    return bench.check(*profiles, large_mets(bench), exit_code=1)


# What arkrule runs for each row, by group. An input is made only when its row is asked for.
CHECKS: dict[str, dict[str, Callable[[Bench], Command]]] = {
    "small": {
        "default": lambda bench: bench.check(bench.inputs.package()),
        "batch": lambda bench: bench.check("--format", "json", *bench.inputs.copies(bench.inputs.package(), 1000)),
    },
    "files": {
        "files-10k": lambda bench: bench.check(with_lobs(bench, 10_000)),
        "files-100k": lambda bench: bench.check(with_lobs(bench)),
        "zip-100k": lambda bench: bench.check(bench.inputs.zipped(with_lobs(bench))),
    },
    "shapes": {
        "checksums": lambda bench: bench.check(bench.inputs.edited(with_lobs(bench), spoil_checksums), exit_code=1),
        # CSIP wants pointers to file groups, so each of these is a finding too.
        "pointers": lambda bench: bench.check(bench.inputs.edited(with_lobs(bench), point_to_each_file), exit_code=1),
        "join": lambda bench: bench.check("--profile", bench.inputs.joining_layer(), with_lobs(bench)),
        "one-line": lambda bench: bench.check(bench.inputs.edited(with_lobs(bench), join_lines)),
    },
    "million": {"zip-1m": lambda bench: bench.check(bench.inputs.zipped(with_lobs(bench, 1_000_000)))},
    "large": {"large-files": lambda bench: bench.check(with_large_files(bench))},
    "rows": {
        "rows-2m": lambda bench: bench.check(bench.inputs.package(rows=2_000_000)),
        "rows-20m": lambda bench: bench.check(bench.inputs.package(rows=20_000_000)),
    },
    "schematron": {"schematron": with_schemas},
}
ROWS = {name: check for group in CHECKS.values() for name, check in group.items()}


def small(bench: Bench) -> Iterator[Row]:
    ours, theirs = bench.compare(ROWS["default"](bench), bench.commons_ip(bench.inputs.package()))
    yield Row("Default package", ours, f"commons-ip: {theirs}", [faster(ours, theirs, 50)])
    [batch] = bench.compare(ROWS["batch"](bench))
    yield Row("1,000 of these in one run", batch, "", [at_most(batch.seconds, 10, "ms for each")])


def files(bench: Bench) -> Iterator[Row]:
    fewer, theirs, ours, floor, zipped = bench.compare(
        ROWS["files-10k"](bench),
        bench.commons_ip(with_lobs(bench, 10_000)),
        ROWS["files-100k"](bench),
        bench.hashing(with_lobs(bench)),
        ROWS["zip-100k"](bench),
    )
    yield Row("10,000 files", fewer, f"commons-ip: {theirs}", [faster(fewer, theirs, 18)])
    results = [
        at_most(ours.seconds / floor.seconds, 1.4, "times the hashing"),
        at_most(ours.seconds / fewer.seconds, 12, "times 10,000 files"),
        at_most(ours.mebibytes, 160, "MiB"),
    ]
    yield Row("100,000 files", ours, f"hashing: {floor}", results)
    yield Row("100,000 files as a ZIP", zipped, "", [at_most(zipped.seconds / ours.seconds, 2, "times the folder")])


def shapes(bench: Bench) -> Iterator[Row]:
    commands = {
        "each with a wrong checksum": ROWS["checksums"](bench),
        "each with an `fptr`": ROWS["pointers"](bench),
        "and a local rule with a join": ROWS["join"](bench),
        "and the METS on one line": ROWS["one-line"](bench),
    }
    clean, *costs = bench.compare(ROWS["files-100k"](bench), *commands.values())
    for name, cost in zip(commands, costs, strict=True):
        result = at_most(cost.seconds / clean.seconds, 2, "times the clean run")
        yield Row(f"100,000 files, {name}", cost, f"clean: {clean}", [result])


def million(bench: Bench) -> Iterator[Row]:
    fewer, ours = bench.compare(ROWS["zip-100k"](bench), ROWS["zip-1m"](bench))
    results = [
        at_most(ours.seconds / fewer.seconds, 12, "times the time"),
        at_most(ours.mebibytes, 1300, "MiB"),
    ]
    yield Row("1,000,000 files as a ZIP", ours, f"100,000 as a ZIP: {fewer}", results)


def large(bench: Bench) -> Iterator[Row]:
    ours, floor = bench.compare(ROWS["large-files"](bench), bench.hashing(with_large_files(bench)))
    results = [at_most(ours.seconds / floor.seconds, 1, "times the hashing"), at_most(ours.mebibytes, 64, "MiB")]
    yield Row("16 files of 64 MiB", ours, f"hashing: {floor}", results)


def rows(bench: Bench) -> Iterator[Row]:
    xmllint = bench.xmllint(bench.inputs.package(rows=2_000_000))
    fewer, theirs, ours = bench.compare(ROWS["rows-2m"](bench), xmllint, ROWS["rows-20m"](bench))
    results = [faster(fewer, theirs, 8), at_most(fewer.mebibytes, 256, "MiB")]
    yield Row("2,000,000 rows", fewer, f"xmllint: {theirs}", results)
    results = [at_most(ours.seconds / fewer.seconds, 12, "times 2,000,000 rows"), at_most(ours.mebibytes, 512, "MiB")]
    yield Row("20,000,000 rows", ours, "", results)


def row_rules(bench: Bench) -> Iterator[Row]:
    package = bench.inputs.package(rows=2_000_000)
    layers = {"matches": "and a `matches` rule on every cell", "look-up": "and a `rows()` look-up"}
    commands = [bench.check("--profile", bench.inputs.row_layer(name), package) for name in layers]
    plain, *costs = bench.compare(bench.check(package), *commands)
    for name, cost in zip(layers.values(), costs, strict=True):
        result = at_most(cost.seconds / plain.seconds, 1.8, "times the plain run")
        yield Row(f"2,000,000 rows, {name}", cost, f"plain: {plain}", [result])


def growth(bench: Bench) -> Iterator[Row]:
    script = SHARED / "cases/shapes.py"
    if not script.exists():
        print("The rows on growth need the reference material.", file=sys.stderr)
        return

    def shaped(direction: str, count: int) -> Command:
        return bench.check("--fail-on=error,incomplete", bench.inputs.shape(script, direction, count))

    for direction, count in SMALL_SHAPES.items():
        fewer, more = bench.compare(shaped(direction, count), shaped(direction, 10 * count))
        results = [
            at_most(more.seconds / fewer.seconds, 12, "times the time"),
            at_most(more.mebibytes / fewer.mebibytes, 12, "times the memory"),
        ]
        yield Row(f"{10 * count:,} {direction}", more, f"{count:,}: {fewer}", results)
    fewer, more = bench.compare(shaped("tables", 3000), shaped("tables", 30_000))
    results = [at_most(more.seconds / fewer.seconds, 12, "times the time"), at_most(more.mebibytes, 1024, "MiB")]
    yield Row("30,000 tables", more, f"3,000: {fewer}", results)


def schematron(bench: Bench) -> Iterator[Row]:
    if not SHARED.exists():
        print("The row on Schematron needs the reference material.", file=sys.stderr)
        return
    script = PROJECT / "benches/lxml_schematron.py"
    lxml = Command([sys.executable, script, large_mets(bench), *validator_schemas(bench)], exit_code=1)
    ours, theirs = bench.compare(ROWS["schematron"](bench), lxml)
    yield Row("eark-validator's Schematron, METS of 10,000 files", ours, f"lxml: {theirs}", [faster(ours, theirs, 5)])


def python(bench: Bench) -> Iterator[Row]:
    """The baseline is the command of the same wheel, so that the build is the same."""
    programs = python_package.installed(PROJECT, bench.scratch / "venv")
    paths = bench.inputs.copies(bench.inputs.package(), 1000)
    command = Command([programs / "arkrule", "check", "--format", "json", *paths])
    modules = [Command([programs / "python", "-c", text, *paths]) for text in python_package.PROGRAMS.values()]
    theirs, *costs = bench.compare(command, *modules)
    for name, cost in zip(python_package.PROGRAMS, costs, strict=True):
        result = at_most(cost.seconds / theirs.seconds, 1.3, "times the command")
        yield Row(f"1,000 default packages in Python, with {name}", cost, f"the command: {theirs}", [result])


def lsp(bench: Bench) -> Iterator[Row]:
    """The slowest keystroke is held to the target. Each keystroke's time is its median over the runs."""
    runs = [language_server.type_a_rule(bench.arkrule, bench.scratch) for _ in range(bench.runs)]
    mebibytes = max(run.mebibytes for run in runs)
    diagnostics = [statistics.median(times) for times in zip(*(run.diagnostics for run in runs), strict=True)]
    completion = [statistics.median(times) for times in zip(*(run.completion for run in runs), strict=True)]
    result = at_most(max(diagnostics) * 1000, 50, "ms at the slowest keystroke")
    yield Row("Diagnostics on a layer over CITS SIARD", Cost(statistics.median(diagnostics), mebibytes), "", [result])
    yield Row("Completion in it, at the slowest keystroke", Cost(max(completion), mebibytes), "", [])


def page(bench: Bench) -> Iterator[Row]:
    # No other group needs Selenium.
    import in_browser

    in_browser.build()
    megabytes = in_browser.compressed_bytes() / 1e6
    seconds, mebibytes = in_browser.first_check(bench.inputs.package())
    yield Row("The page, default package", Cost(seconds, mebibytes), "", [at_most(megabytes, 4, "MB to download")])
    [theirs] = bench.compare(ROWS["large-files"](bench))
    ours = Cost(*in_browser.first_check(with_large_files(bench)))
    yield Row("The page, 16 files of 64 MiB", ours, f"command: {theirs}", [at_most(ours.mebibytes, 512, "MiB")])
    package = bench.inputs.package(rows=2_000_000)
    [theirs] = bench.compare(ROWS["rows-2m"](bench))
    _, mebibytes = in_browser.first_check(package)
    ours = Cost(statistics.median(in_browser.seconds(package) for _ in range(min(bench.runs, 3))), mebibytes)
    result = at_most(ours.seconds / theirs.seconds, 5, "times the command")
    yield Row("The page, 2,000,000 rows", ours, f"command: {theirs}", [result])


GROUPS: dict[str, Callable[[Bench], Iterator[Row]]] = {
    group.__name__: group
    for group in (small, files, shapes, million, large, rows, row_rules, growth, schematron, python, lsp, page)
}


def against(bench: Bench, other: Path, names: Sequence[str]) -> Iterator[Row]:
    other_bench = replace(bench, arkrule=other)
    for name in names:
        ours, theirs = bench.compare(ROWS[name](bench), ROWS[name](other_bench))
        result = at_most(ours.seconds / theirs.seconds, MOST_SLOWDOWN, "times the other's time")
        yield Row(name, ours, f"other: {theirs}", [result])


def built_arkrule() -> Path:
    subprocess.run(["cargo", "build", "--profile", "dist", "--quiet"], cwd=PROJECT, check=True)
    return PROJECT / os.environ.get("CARGO_TARGET_DIR", "target") / "dist/arkrule"


def main() -> int:
    reference = SHARED / "tools/make_package.py"
    generator = reference if reference.exists() else PROJECT / "benches/grow_example.py"
    parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawDescriptionHelpFormatter)
    parser.add_argument("--group", action="append", choices=GROUPS, help="run only this group; may repeat")
    parser.add_argument("--arkrule", type=Path, default=os.environ.get("ARKRULE"), help="the binary to time")
    parser.add_argument("--against", type=Path, metavar="BINARY", help="compare with it, in place of the baselines")
    parser.add_argument("--row", action="append", choices=ROWS, help="with --against, run this row; may repeat")
    parser.add_argument("--generator", type=Path, default=generator, help="the script that writes the packages")
    parser.add_argument("--inputs", type=Path, default=PROJECT / "target/bench", help="where to keep them (10 GB)")
    parser.add_argument("--runs", type=int, default=5)
    arguments = parser.parse_args()
    if arguments.row and not arguments.against:
        parser.error("--row needs --against, since the targets relate the rows of a group")
    arkrule = (arguments.arkrule or built_arkrule()).resolve()
    inputs = Inputs(arguments.inputs.resolve() / arguments.generator.stem, arguments.generator)
    print("| Input | arkrule | Baseline | Against the target |\n|---|---|---|---|")
    all_met = True
    with tempfile.TemporaryDirectory() as scratch:
        bench = Bench(arkrule, inputs, arguments.runs, Path(scratch))
        if arguments.against:
            names = [name for group in arguments.group or [] for name in CHECKS.get(group, {})] + (arguments.row or [])
            results = against(bench, arguments.against.resolve(), names or list(ROWS))
        else:
            results = (row for name in arguments.group or GROUPS for row in GROUPS[name](bench))
        for row in results:
            print(row, flush=True)
            all_met &= all(is_met for _, is_met in row.results)
    return 0 if all_met else 1


if __name__ == "__main__":
    sys.exit(main())
