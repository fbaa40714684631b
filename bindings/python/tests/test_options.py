import json
import pickle
import re
from pathlib import Path

import pytest

import arkrule

FAULTY = "examples/harbour-faulty"
SIARD = "examples/harbour/representations/rep1/data/harbour.siard"
# These are arguments of `check_many`, `render` and `fails`, or are about the terminal.
NOT_OF_A_CHECKER = {"files_from", "fail_on", "format", "output", "verbose", "timings", "help"}
PARAMS = """profile params
param most = 9
param is-on = false()
rule A MUST "t" { in package when $is-on for //file { assert @size <= $most } }"""
SCHEMATRON = """<schema xmlns="http://purl.oclc.org/dsdl/schematron">
<phase id="one"><active pattern="a"/></phase>
<pattern id="a"><rule context="/*"><assert test="@x">a</assert></rule></pattern>
<pattern id="b"><rule context="/*"><assert test="@y">b</assert></rule></pattern></schema>"""


def test_every_option_of_the_command_is_there(command):
    flags = re.findall(r"^ +(?:-\w, )?--([\w-]+)", command("check", "--help").stdout, re.MULTILINE)
    expected = {flag.replace("-", "_") for flag in flags} - NOT_OF_A_CHECKER
    assert {name.rstrip("_") for name in arkrule.Options.__annotations__} == expected


@pytest.mark.parametrize(
    ("path", "options", "flags"),
    [
        (FAULTY, {"profile": ["mets", "csip-2.1.0"]}, "-p mets -p csip-2.1.0"),
        (FAULTY, {"with_": "strict"}, "--with strict"),
        (
            FAULTY,
            {"profile": "city-archive", "profile_dir": "examples/layers"},
            "-p examples/layers/city-archive.rules",
        ),
        (FAULTY, {"only": "CSIP5*,CSIP71", "skip": ["CSIP58"]}, "--only CSIP5*,CSIP71 --skip CSIP58"),
        (FAULTY, {"quick": True, "jobs": 1, "profile": None}, "--quick"),
        (SIARD, {"lob_root": Path("examples"), "schemas": "examples/harbour/schemas"}, "--lob-root examples"),
        *(
            (FAULTY, {name: 3}, f"--{name.replace('_', '-')} 3")
            for name in ("max_xml_size", "max_xml_nodes", "max_xml_depth", "max_entries", "max_cell_size")
        ),
        (FAULTY, {"profile": "mets", "max_work": 3}, "-p mets --max-work 3"),
        (SIARD, {"max_inflated_size": 3}, "--max-inflated-size 3"),
    ],
)
def test_an_option_does_what_its_flag_does(command, path, options, flags):
    expected = json.loads(command("check", path, "--format=json", *flags.split()).stdout)
    assert arkrule.check(path, **options).to_dict() == expected


def test_every_limit_is_taken():
    limits = {name: 1 << 30 for name in arkrule.Options.__annotations__ if name.startswith(("max_", "memory"))}
    assert arkrule.check("examples/harbour", **limits).valid
    for name in ("max_expression_depth", "max_inheritance_depth"):
        with pytest.raises(arkrule.ProfileError, match="limit"):
            arkrule.Checker(profile=arkrule.ProfileText("profile p extends mets let $a = (((1)))"), **{name: 1})
    with pytest.raises(arkrule.MachineError, match="schemas took longer"):
        arkrule.check("examples/harbour", max_schema_time=0)


def test_params_take_numbers_and_truth_values():
    profile = arkrule.ProfileText(PARAMS)
    assert arkrule.check(FAULTY, profile=profile).valid
    assert arkrule.check(FAULTY, profile=profile, set={"is-on": True, "most": 1e9}).valid
    report = arkrule.check(FAULTY, profile=profile, set={"is-on": True, "most": 10})
    assert report.settings == {"is-on": "true", "most": "10"}
    assert report.findings[0].source == "profile.rules:4"


def test_findings_are_listed_up_to_a_number():
    profile = arkrule.ProfileText('profile p rule A MUST "t" { in package-mets for //* { assert false() } }')
    report = arkrule.check(FAULTY, profile=profile, max_findings=2)
    assert len(report.findings) == 2 < report.counts.errors


def test_a_schematron_schema_has_phases():
    schema = arkrule.ProfileText(SCHEMATRON, "schema.sch")
    assert arkrule.check(f"{FAULTY}/METS.xml", profile=schema).counts.errors == 2
    assert arkrule.check(f"{FAULTY}/METS.xml", profile=schema, phase="one").counts.errors == 1


def test_a_path_is_never_taken_for_a_built_in_profile(tmp_path, monkeypatch):
    (tmp_path / "mets").write_text("profile own")
    monkeypatch.chdir(tmp_path)
    assert arkrule.check(".", profile=Path("mets")).profile == "own"


def test_a_broken_profile_has_its_file_and_line(tmp_path):
    broken = tmp_path / "broken.rules"
    broken.write_text('profile p\n\nrule A MUST "t" { in package assert $unknown }')
    with pytest.raises(arkrule.ProfileError, match="unknown") as caught:
        arkrule.Checker(profile=broken)
    for error in (caught.value, pickle.loads(pickle.dumps(caught.value))):
        assert (Path(error.file), error.line, str(error)) == (broken, 3, str(caught.value))


def test_warnings_are_handed_over():
    profile = arkrule.ProfileText('profile p extends mets rule A MUST "t" { in mets assert /mets/fileSecc }')
    [warning] = arkrule.Checker(profile=profile).warnings
    assert "fileSecc" in warning


@pytest.mark.parametrize(
    ("options", "kind", "words"),
    [
        ({"profile": "no-such"}, arkrule.ProfileError, "no-such"),
        ({"only": "NO_SUCH"}, arkrule.OptionError, "NO_SUCH"),
        ({"schemas": "no/such"}, arkrule.OptionError, "no/such"),
        ({"lob_root": "no/such"}, arkrule.OptionError, "no/such"),
        ({"waivers": "no/such.yaml"}, arkrule.WaiverError, "no/such.yaml"),
        ({"jobs": 0}, ValueError, "`jobs` must be from 1"),
        ({"memory": -1}, arkrule.OptionError, "`memory` must be from 0"),
        ({"memory": "1GB"}, TypeError, "`memory`: expected int, not str"),
        ({"quick": "no"}, TypeError, "`quick`"),
        ({"profile": 3}, TypeError, "`profile`"),
        ({"set": {"a": None}}, TypeError, "`set`"),
        ({"profiles": "mets"}, TypeError, "did you mean `profile`"),
    ],
)
def test_a_bad_option_is_named(options, kind, words):
    with pytest.raises(kind, match=words):
        arkrule.Checker(**options)


def test_a_package_that_no_profile_detects_is_an_error():
    with pytest.raises(arkrule.UndetectedError, match="harbour"):
        arkrule.check("examples/harbour", max_work=3)


def test_an_unpickled_checker_tells_of_a_lost_profile_when_it_is_used(tmp_path):
    (tmp_path / "own.rules").write_text("profile own")
    pickled = pickle.dumps(arkrule.Checker(profile=tmp_path / "own.rules"))
    (tmp_path / "own.rules").unlink()
    checker = pickle.loads(pickled)
    with pytest.raises(arkrule.ProfileError, match="own.rules"):
        checker.check(FAULTY)


def test_a_path_that_cannot_be_opened_is_an_error():
    with pytest.raises(arkrule.PathError, match="cannot open `no/such`") as caught:
        arkrule.check(Path("no/such"))
    copy = pickle.loads(pickle.dumps(caught.value))
    assert isinstance(copy, OSError)
    assert (copy.path, str(copy)) == ("no/such", str(caught.value))
    with pytest.raises(TypeError, match="several paths"):
        arkrule.Checker().check_many(FAULTY)
