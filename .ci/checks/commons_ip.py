"""Reads both reports of `arkrule validate` as their clients do, and holds them to the JSON report.

Usage: commons_ip.py ARKRULE SHARED
"""

import json
import re
import subprocess
import sys
import tarfile
import tempfile
from collections import Counter
from pathlib import Path
from typing import Any

import jsonschema
from eark_validator.model import ValidationReport

ARKRULE, SHARED = sys.argv[1], Path(sys.argv[2])
SAMPLES = SHARED / "specs/commons-ip"
SCHEMA = jsonschema.Draft7Validator(json.loads((SAMPLES / "validation-report.schema.json").read_bytes()))
LEVELS = {"error": "MUST", "warning": "SHOULD", "info": "MAY"}


def run(*arguments: str) -> str:
    done = subprocess.run([ARKRULE, *arguments], capture_output=True, text=True, check=False)
    assert done.returncode in (0, 2) or arguments[0] == "check", done.stderr
    return done.stdout


def validate(shape: str, options: list[str], paths: list[str]) -> list[str]:
    """The text of each report, found by the line that announces it."""
    with tempfile.TemporaryDirectory() as folder:
        printed = run("validate", "-i", ",".join(paths), "-o", folder, "-r", shape, *options)
        files = re.findall(r"^E-ARK SIP validation report at '(.*)'$", printed, re.MULTILINE)
        assert len(set(files)) == len(paths), printed
        return [Path(file).read_text() for file in files]


def fields(value: Any, path: str = "") -> set[str]:
    """Each field's path and type."""
    if isinstance(value, dict):
        return set().union(*(fields(inner, f"{path}/{name}") for name, inner in value.items()))
    if isinstance(value, list):
        return {path}.union(*(fields(inner, path) for inner in value))
    return {f"{path}: {type(value).__name__}"}


def counted(report: Any) -> dict[str, int]:
    """The summary, as commons-ip works it out from the entries."""
    counts = dict.fromkeys(["success", "warnings", "errors", "skipped", "notes"], 0)
    for entry in report["validation"]:
        outcome, level = entry["testing"]["outcome"], entry["level"]
        if outcome == "FAILED":
            counts[{"MUST": "errors", "SHOULD": "warnings"}[level]] += 1
        elif outcome == "SKIPPED":
            counts["skipped"] += 1
        else:
            counts["notes" if level == "MAY" and entry["testing"]["notes"] else "success"] += 1
    return counts


def check_own_shape(report: Any, ours: Any) -> None:
    SCHEMA.validate(report)
    assert report["summary"] == {**counted(report), "result": "VALID" if ours["valid"] else "INVALID"}
    assert (report["summary"]["errors"] == 0) == ours["valid"]
    entries = {entry["id"]: entry for entry in report["validation"]}
    assert {entry["level"] for entry in entries.values()} <= set(LEVELS.values())
    assert ours.get("complete") or entries["arkrule"]["testing"]["outcome"] == "FAILED"
    for rule in ours.get("rules", []):
        entry = entries[rule["id"]]
        standing = {it["severity"] for it in ours["findings"] if it["rule"] == rule["id"] and "waived" not in it}
        gravest = next((level for severity, level in LEVELS.items() if severity in standing), None)
        if gravest:
            assert (entry["level"], entry["testing"]["outcome"]) == (
                gravest,
                "PASSED" if gravest == "MAY" else "FAILED",
            )
        else:
            assert entry["testing"]["outcome"] == ("PASSED" if rule["outcome"] == "passed" else "SKIPPED"), entry


def check_for_eark_validator(text: str, ours: Any) -> None:
    report = ValidationReport.model_validate_json(text)
    assert report.is_valid == ours["valid"]
    parts = [report.structure, report.metadata.schema_results, report.metadata.schematron_results]
    errors = Counter(it.rule_id for part in parts for it in part.messages if it.severity.value == "Error")
    standing = [it for it in ours.get("findings", []) if it["severity"] == "error" and "waived" not in it]
    assert errors == Counter(["arkrule"] if "error" in ours else [it["rule"] for it in standing])


def check(options: list[str], paths: list[str]) -> Counter[bool]:
    """Gives the number of packages with each verdict."""
    lines = [json.loads(line) for line in run("check", "--format", "json", *options, *paths).splitlines()]
    for text, ours in zip(validate("commons-ip", options, paths), lines, strict=True):
        check_own_shape(json.loads(text), ours)
    for text, ours in zip(validate("eark-validator", options, paths), lines, strict=True):
        check_for_eark_validator(text, ours)
    return Counter(line["valid"] for line in lines)


def check_against_samples() -> None:
    """The fields are those of the samples, and scripts that search the text find what they look for."""
    for shape, verdict in [
        ("commons-ip", '    "result" : "INVALID"'),
        ("eark-validator", '      "status" : "NOTVALID",'),
    ]:
        sample = (SAMPLES / f"invalid.{shape}.json").read_text()
        (text,) = validate(shape, [], ["examples/harbour-faulty"])
        assert verdict in sample.splitlines() and verdict in text.splitlines()
        for ours in (text, run("check", "--format", shape, "examples/harbour-faulty")):
            differing = fields(json.loads(ours)) ^ fields(json.loads(sample))
            assert all("/schemaResults/messages/" in field for field in differing), differing
    sample = json.loads((SAMPLES / "invalid.commons-ip.json").read_bytes())
    assert counted(sample).items() <= sample["summary"].items()
    ours = json.loads(validate("commons-ip", [], ["examples/harbour"])[0])
    assert ours["header"]["specifications"][:2] == sample["header"]["specifications"]


def main() -> None:
    check_against_samples()
    every_outcome = Path("tests/reports/options.txt").read_text().split()
    verdicts = check(every_outcome, ["tests/reports/package", "missing"])
    verdicts += check(["--quick"], ["examples/harbour", "examples/harbour-faulty"])
    with tempfile.TemporaryDirectory() as folder:
        for corpus in ("eark", "producers"):
            with tarfile.open(SHARED / f"corpus/{corpus}.tar.xz") as archive:
                archive.extractall(folder, filter="data")
        packages = sorted(str(mets.parent) for mets in Path(folder).glob("eark/*/*/*/*/METS.xml"))[::16]
        rows = Path(folder, "producers/expected.tsv").read_text().splitlines()[1:]
        packages += sorted({f"{folder}/producers/{row.split()[0]}" for row in rows})
        assert all(map(Path.exists, map(Path, packages))), packages
        verdicts += check([], packages)
    assert verdicts[True] > 5 and verdicts[False] > 5, verdicts
    print(f"Both clients read the reports on {verdicts[True]} valid and {verdicts[False]} other packages")


if __name__ == "__main__":
    main()
