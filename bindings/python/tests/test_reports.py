import dataclasses
import json
import pickle
import re
import shutil
from pathlib import Path

import pytest

import arkrule

FAULTY = "examples/harbour-faulty"
WAIVERS = "examples/harbour-waivers.yaml"
IN_DATABASE = 'profile inner rule A SHOULD "t" { in siard-metadata for //table { assert false() else "ä<&" } }'


def timeless(document):
    """Without the times and the random identifiers."""
    return re.sub(r"\d{4}-\d\d-\d\dT[\d:.]+Z?|[0-9a-f-]{36}", "", document)


@pytest.fixture
def layer(tmp_path):
    (tmp_path / "inner.rules").write_text(IN_DATABASE, encoding="utf-8")
    return tmp_path / "inner.rules"


@pytest.mark.parametrize("format", arkrule.FORMATS)
def test_each_format_is_the_commands_also_after_pickling(command, layer, format):
    expected = command("check", FAULTY, "--with", layer, "--waivers", WAIVERS, "--format", format).stdout
    report = arkrule.check(FAULTY, with_=layer, waivers=WAIVERS)
    assert timeless(report.render(format)) == timeless(expected)
    assert timeless(pickle.loads(pickle.dumps(report)).render(format)) == timeless(expected)


def test_the_formats_are_all_that_the_command_has(command):
    listed = re.search(r"possible values: (.*?)\]", command("check", "--format=none").stderr, re.DOTALL)
    assert tuple(re.split(r",\s+", listed[1])) == arkrule.FORMATS


@pytest.mark.parametrize("format", ["json", "junit", "html"])
def test_a_batch_is_one_document_with_its_failures(command, format):
    paths = ["examples/harbour", "no/such/package", FAULTY]
    document = arkrule.render(arkrule.Checker().check_many(paths), format)
    assert timeless(document) == timeless(command("check", *paths, "--format", format).stdout)


def test_the_options_of_formats(command):
    report = arkrule.check(FAULTY, quick=True)
    assert report.render(verbose=True) == command("check", FAULTY, "--quick", "--verbose").stdout
    junit = command("check", FAULTY, "--quick", "--format=junit", "--fail-on=warning,incomplete").stdout
    assert report.render("junit", fail_on=["warning", "incomplete"]) == junit != report.render("junit")
    assert "\x1b[" in report.render(colour=True)
    with pytest.raises(arkrule.OptionError, match="no format `pdf`; there are text, json"):
        report.render("pdf")


@pytest.mark.parametrize("fail_on", ["error", "warning", "info", "incomplete"])
@pytest.mark.parametrize("quick", [False, True])
def test_fails_is_the_exit_code(command, layer, fail_on, quick):
    options = ["--profile", layer, "--fail-on", fail_on, *["--skip=A"] * quick]
    report = arkrule.check("examples/harbour", profile=layer, skip=["A"] * quick)
    assert report.fails(fail_on) == command("check", "examples/harbour", *options).returncode


def test_the_typed_fields_are_those_of_the_json():
    report = arkrule.check(Path(FAULTY), waivers=WAIVERS, skip="CSIP1")
    fields = report.to_dict()
    assert fields == json.loads(report.render("json"))
    for name in ("findings", "rules", "waivers", "layers"):
        pairs = list(zip(getattr(report, name), fields.pop(name), strict=True))
        assert pairs and all(given.items() <= dataclasses.asdict(typed).items() for typed, given in pairs)
    assert dataclasses.asdict(report.counts) == fields.pop("counts")
    assert list(report.skipped) == fields.pop("skipped")
    assert fields.pop("format") == 1
    assert {name: getattr(report, name) for name in fields} == fields
    assert report.version == arkrule.__version__
    assert isinstance(report.findings[0].severity, arkrule.Severity)
    assert f"{report.waivers[0].state}" == "used"
    assert repr(report) == f"<Report of {FAULTY!r}: not valid>"


def test_the_types_have_all_that_the_published_schema_has():
    definitions = json.loads(Path("schemas/report-1.schema.json").read_text(encoding="utf-8"))["$defs"]
    schema = {name: definition["properties"] for name, definition in definitions.items()}
    classes = {
        "counts": arkrule.Counts,
        "finding": arkrule.Finding,
        "rule": arkrule.RuleResult,
        "waiver": arkrule.WaiverResult,
        "layer": arkrule.Layer,
    }
    for name, typed in classes.items():
        assert [field.name for field in dataclasses.fields(typed)] == list(schema[name])
    assert [name for name in schema["report"] if not hasattr(arkrule.Report, name)] == ["format"]
    assert list(arkrule.Severity) == schema["finding"]["severity"]["enum"]
    assert list(arkrule.Level) == schema["rule"]["level"]["enum"]
    assert list(arkrule.Outcome) == schema["rule"]["outcome"]["enum"]
    assert list(arkrule.WaiverState) == schema["waiver"]["state"]["enum"]


def test_only_a_valid_package_is_true():
    results = list(arkrule.Checker().check_many(["examples/harbour", FAULTY, "no/such/package"]))
    assert [result.valid for result in results] == [True, False, False]
    assert [bool(result) for result in results] == [True, False, False]
    assert isinstance(pickle.loads(pickle.dumps(results[2])).error, arkrule.PathError)


def test_a_damaged_package_is_a_report(command, tmp_path):
    archive = Path(shutil.make_archive(str(tmp_path / "hafen ä"), "zip", "examples", "harbour"))
    assert arkrule.check(archive).valid
    archive.write_bytes(archive.read_bytes()[:-100])
    report = arkrule.check(archive)
    assert not report.valid
    assert report.to_dict() == json.loads(command("check", archive, "--format=json").stdout)
