"""Validates the reports of several runs, and counts each one's findings against the JSON report's.

Usage: reports.py ARKRULE SHARED
"""

import json
import subprocess
import sys
import tarfile
import tempfile
from collections import Counter
from pathlib import Path
from typing import Any
from urllib.parse import unquote, urljoin, urlsplit

import jsonschema
import junitparser
from lxml import etree

ARKRULE, SHARED = sys.argv[1], Path(sys.argv[2])
SCHEMAS = SHARED / "specs/report-schemas"
SVRL = etree.RelaxNG(file=str(SCHEMAS / "svrl-2025-original.rng"))
PREMIS = etree.XMLSchema(file=str(SCHEMAS / "premis-3.0.xsd"))
SARIF = jsonschema.Draft4Validator(json.loads((SCHEMAS / "sarif-2.1.0.json").read_bytes()))
OURS = json.loads(Path("schemas/report-1.schema.json").read_bytes())
# The published schema lets later releases add fields. This release must not have one that it does not describe.
CLOSED = {name: {**part, "additionalProperties": False} for name, part in OURS["$defs"].items()}
JSON = jsonschema.Draft202012Validator({**OURS, "$defs": CLOSED})


def report(form: str, arguments: list[str]) -> bytes:
    command = [ARKRULE, "check", "--format", form, *arguments]
    run = subprocess.run(command, capture_output=True, check=False)
    assert run.returncode in (0, 1, 2), run.stderr.decode()
    return run.stdout


def check_sarif_places(runs: list[Any]) -> None:
    """Code hosts need what the schema leaves optional: a category for each run, and a place for each result."""
    assert len({run["automationDetails"]["id"] for run in runs}) == len(runs)
    for run in runs:
        for result in run.get("results", []):
            place = result["locations"][0]["physicalLocation"]
            uri = urljoin(run["originalUriBaseIds"]["PACKAGE"]["uri"], place["artifactLocation"]["uri"])
            assert place["region"]["startLine"] > 0, result
            assert Path(unquote(urlsplit(uri).path)).exists(), (result["ruleId"], uri)


def check(arguments: list[str], paths: list[str]) -> int:
    """Gives the number of findings."""
    arguments = [*arguments, *paths]
    lines = [json.loads(line) for line in report("json", arguments).splitlines()]
    assert [line["path"] for line in lines] == paths
    for line in lines:
        JSON.validate(line)
    findings = [finding for line in lines for finding in line.get("findings", [])]
    standing = Counter(finding["rule"] for finding in findings if "waived" not in finding)

    svrl = etree.fromstring(report("svrl", arguments))
    SVRL.assertValid(svrl)
    assert Counter(failure.get("flag") for failure in svrl.iterfind("{*}failed-assert")) == standing

    sarif = json.loads(report("sarif", arguments))
    SARIF.validate(sarif)
    check_sarif_places(sarif["runs"])
    results = [result for run in sarif["runs"] for result in run.get("results", [])]
    assert Counter(it["ruleId"] for it in results if it["kind"] == "fail" and not it["suppressions"]) == standing

    suites: Any = junitparser.JUnitXml.fromstring(report("junit", arguments))
    assert [suite.failures + suite.errors == 0 for suite in suites] == [line["valid"] for line in lines]
    stated = (suites.tests, suites.failures, suites.errors, suites.skipped)
    suites.update_statistics()
    assert stated == (suites.tests, suites.failures, suites.errors, suites.skipped)

    premis = etree.fromstring(report("premis", arguments))
    PREMIS.assertValid(premis)
    outcomes = [outcome.text for outcome in premis.iter("{*}eventOutcome")]
    assert [outcome in ("success", "warning") for outcome in outcomes] == [line["valid"] for line in lines]
    return len(findings)


def check_stored_report() -> None:
    jsonschema.Draft202012Validator.check_schema(OURS)
    published = jsonschema.Draft202012Validator(OURS)
    for line in Path("tests/reports/format-1.jsonl").read_bytes().splitlines():
        published.validate(json.loads(line))
        assert not published.is_valid({**json.loads(line), "valid": "yes"})


def main() -> None:
    check_stored_report()
    every_outcome = Path("tests/reports/options.txt").read_text().split()
    findings = check(every_outcome, ["tests/reports/package"])
    findings += check(every_outcome, ["missing", "tests/reports/package", "also missing"])
    findings += check([], ["missing", "also missing"])
    findings += check(["--quick"], ["examples/harbour", "examples/harbour-faulty"])
    with tempfile.TemporaryDirectory() as folder:
        for corpus in ("eark", "siard"):
            with tarfile.open(SHARED / f"corpus/{corpus}.tar.xz") as archive:
                archive.extractall(folder, filter="data")
        packages = sorted(str(mets.parent) for mets in Path(folder).glob("eark/*/*/*/*/METS.xml"))
        databases = sorted(map(str, Path(folder).glob("siard/*/*.siard")))
        assert len(packages) > 100 and len(databases) > 30
        findings += check(["--profile", "sip-2.1.0"], packages[::8]) + check([], databases[::4])
    print(f"5 formats are valid and agree on {findings} findings")


if __name__ == "__main__":
    main()
