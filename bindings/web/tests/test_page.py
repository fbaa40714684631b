"""Uses the built page in headless Chromium, and holds it to the command in $ARKRULE."""

import json
import os
import random
import shutil
import subprocess
import tarfile
import zipfile
from importlib.metadata import files
from pathlib import Path
from xml.etree import ElementTree

import pytest
from page_driver import DIST, Page, served, wait_for
from selenium.webdriver import ActionChains, Keys
from selenium.webdriver.support.select import Select

PROJECT = DIST.parents[2]
EXAMPLES = PROJECT / "examples"
SIARD = "representations/rep1/data/harbour.siard"
AXE = next(file for file in files("axe-playwright-python") or [] if file.name == "axe.min.js").read_text()
MARKUP = "<img src=x onerror=alert(1)>"


@pytest.fixture(scope="session")
def chromium(tmp_path_factory):
    scratch = tmp_path_factory.mktemp("chromium")
    log = scratch / "network.json"
    requests = []
    with served(DIST, requests) as origin:
        page = Page(origin, scratch, f"--log-net-log={log}")
        try:
            yield page
        finally:
            page.browser.quit()
    # The browser's own log has the requests of workers and frames too.
    lines = [line.rstrip("],") for line in log.read_text().splitlines() if '"initiator"' in line]
    events = [json.loads(line)["params"] for line in lines]
    asked = {event["url"] for event in events if event["initiator"] in (origin, "null")}
    assert f"{origin}/engine.wasm" in asked
    assert asked <= {f"{origin}/{file.name}" for file in DIST.iterdir()}
    assert all(request.startswith("GET /") for request in requests)


@pytest.fixture
def page(chromium):
    chromium.open()
    yield chromium
    chromium.evaluate("localStorage.clear()")
    # A script that fails, and all that the policy refuses, end up in the log.
    assert chromium.browser.get_log("browser") == []


def command(*arguments):
    run = subprocess.run([os.environ["ARKRULE"], *map(str, arguments)], capture_output=True, check=False)
    assert run.stdout, run.stderr.decode()
    return json.loads(run.stdout)


def assert_as_the_command(page, package, *options):
    ours = page.report()
    theirs = command("check", "--format=json", *options, package)
    assert ours == {**theirs, "path": package.name}
    return ours


def zipped(folder, to):
    return Path(shutil.make_archive(str(to / folder.name), "zip", folder.parent, folder.name))


def in_report(page, expression):
    report = "document.querySelector('iframe').contentDocument"
    wait_for(lambda: page.evaluate(f"{report}.querySelector('footer') !== null"))
    return page.evaluate(f"((report) => {expression})({report})")


def set_draft(page, text):
    page.find(".cm-content").send_keys(Keys.CONTROL, "a")
    page.command("Input.insertText", text=text)


def wait_for_findings(page, condition):
    """On a busy machine, the page takes even the example for a slow package, and waits to be asked."""
    wait_for(
        lambda: (
            page.evaluate("document.querySelector('#findings button')?.click()") or condition(page.text("#findings"))
        )
    )


@pytest.fixture(scope="session")
def large(tmp_path_factory):
    """A SIARD file that is too large to be unpacked in memory, and whose keys do not fit in 1 MiB."""
    chance = random.Random(1)
    rows = "".join(f"<row><c1>{chance.randbytes(1000).hex()}</c1></row>" for _ in range(600))
    table = (
        "<table><name>T</name><folder>table0</folder>"
        "<columns><column><name>ID</name><type>VARCHAR(2000)</type></column></columns>"
        "<primaryKey><name>K</name><column>ID</column></primaryKey><rows>600</rows></table>"
    )
    schemas = f"<schemas><schema><name>S</name><folder>schema0</folder><tables>{table}</tables></schema></schemas>"
    base = "http://www.bar.admin.ch/xmlns/siard/2"
    path = tmp_path_factory.mktemp("large") / "large.siard"
    with zipfile.ZipFile(path, "w") as siard:
        siard.writestr("content/schema0/table0/table0.xml", f'<table xmlns="{base}/table.xsd">{rows}</table>')
        siard.writestr(
            "header/metadata.xml", f'<siardArchive xmlns="{base}/metadata.xsd" version="2.2">{schemas}</siardArchive>'
        )
    return path


@pytest.mark.parametrize(("name", "is_valid"), [("harbour", True), ("harbour-faulty", False)])
def test_folder(page, name, is_valid):
    page.drop(EXAMPLES / name)
    assert assert_as_the_command(page, EXAMPLES / name)["valid"] == is_valid


def test_empty_folders_are_seen(page, tmp_path):
    package = Path(shutil.copytree(EXAMPLES / "harbour", tmp_path / "harbour"))
    (package / "representations/empty").mkdir()
    page.drop(package)
    assert "representations/empty" in json.dumps(assert_as_the_command(page, package)["findings"])


def test_zip_and_gzipped_tar(page, tmp_path):
    with tarfile.open(tmp_path / "faulty.tgz", "w:gz") as archive:
        archive.add(EXAMPLES / "harbour-faulty", "harbour-faulty")
    for package in (zipped(EXAMPLES / "harbour-faulty", tmp_path), tmp_path / "faulty.tgz"):
        page.find("#file-input").send_keys(str(package))
        page.wait_for_text("#check-status", package.name)
        assert assert_as_the_command(page, package)["findings"]


def test_bare_siard_file_with_and_without_its_lobs(page, tmp_path):
    siard = EXAMPLES / "harbour" / SIARD
    page.drop(*siard.parent.iterdir())
    assert assert_as_the_command(page, siard)["valid"]
    alone = Path(shutil.copy(siard, tmp_path))
    page.open()
    page.drop(alone)
    assert not assert_as_the_command(page, alone)["valid"]
    assert "drop them together" in page.text("#check-notice")


def test_file_that_is_no_package(page, tmp_path):
    (tmp_path / "letter.txt").write_text("Dear archive")
    page.drop(tmp_path / "letter.txt")
    assert "found a text file" in assert_as_the_command(page, tmp_path / "letter.txt")["findings"][0]["message"]
    page.drop(EXAMPLES / "harbour/METS.xml")
    page.wait_for_text("#page-notice", "Choose the folder that holds it")


def test_offsets_past_4_gib(page, tmp_path):
    """The package lies in a TAR behind a hole that no rule reads."""
    package = tmp_path / "far.tar"
    hole = tarfile.TarInfo("harbour-faulty/documentation/hole.bin")
    hole.size = 5 << 30
    with package.open("wb") as file:
        file.write(hole.tobuf())
        file.seek(hole.size, os.SEEK_CUR)
        with tarfile.open(fileobj=file, mode="w") as archive:
            archive.add(EXAMPLES / "harbour-faulty", "harbour-faulty")
    page.drop(package)
    assert assert_as_the_command(page, package)["complete"]


def test_example_and_each_format(page):
    page.press("Try the faulty example")
    report = assert_as_the_command(page, EXAMPLES / "harbour-faulty")
    assert in_report(page, "report.querySelector('h1').textContent") == "harbour-faulty: not valid"
    # Its script has run.
    wait_for(lambda: in_report(page, "!report.querySelector('.filters').hidden"))
    rule = report["findings"][0]["rule"]
    assert rule in page.saved("Text") and rule in page.saved("HTML")
    for label in ("PREMIS", "SVRL", "JUnit"):
        assert rule in ElementTree.tostring(ElementTree.fromstring(page.saved(label)), "unicode")
    [run] = json.loads(page.saved("SARIF"))["runs"]
    assert run["originalUriBaseIds"]["PACKAGE"]["uri"] == "file:///harbour-faulty/"
    assert run["results"][0]["locations"][0]["physicalLocation"]["artifactLocation"]["uri"] == "METS.xml"


def test_profile_strict_and_layer(page, monkeypatch):
    monkeypatch.chdir(EXAMPLES / "layers")
    Select(page.find("#profile")).select_by_visible_text("cits-siard-1.0")
    page.find("#strict").click()
    page.find("#layer-input").send_keys("\n".join(str(file) for file in (EXAMPLES / "layers").glob("*.rules")))
    wait_for(lambda: page.find("#layer").get_property("value") == "city-archive.rules")
    page.drop(EXAMPLES / "harbour")
    options = ["--profile=cits-siard-1.0", "--with=strict", "--with=city-archive.rules"]
    report = assert_as_the_command(page, EXAMPLES / "harbour", *options)
    assert {"strict", "database-transfer", "city-archive"} <= {layer["name"] for layer in report["layers"]}


def test_compressed_database_and_rules_on_rows(page, large, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    package = Path(shutil.copytree(EXAMPLES / "harbour", tmp_path / "ip"))
    shutil.copy(large, package / SIARD)
    check = 'assert cell = rows("S", "T")[position() < 599]/cell else "row {@number}"'
    rule = f'rule ROW MUST "Rows" {{ in siard-row for /row {{ {check} }} }}'
    (tmp_path / "rows.rules").write_text(f"profile rows\nextends siard\n{rule}")
    page.find("#layer-input").send_keys(str(tmp_path / "rows.rules"))
    wait_for(lambda: page.find("#layer").get_property("value"))
    page.drop(zipped(package, tmp_path))
    findings = assert_as_the_command(page, tmp_path / "ip.zip", "--with=rows.rules")["findings"]
    assert [finding["message"] for finding in findings if finding["rule"] == "ROW"] == ["row 599", "row 600"]


def test_cancelling_and_keys_that_outgrow_memory(page, large):
    page.find("#memory").send_keys(Keys.CONTROL, "a", Keys.NULL, "1", Keys.TAB)
    # A click from outside might come too late.
    cancel = "document.querySelector('#check-progress button').click()"
    bar = "document.querySelector('#check-progress')"
    once = f"(_, observer) => {{ if (!{bar}.hidden) {{ observer.disconnect(); {cancel} }} }}"
    page.evaluate(f"new MutationObserver({once}).observe({bar}, {{ attributes: true }})")
    page.drop(large)
    page.wait_for_text("#check-notice", "cancelled")
    assert page.text("#check-status, #result").strip() == ""
    page.press("Check again")
    report = page.report()
    assert not report["complete"]
    pairs = zip(report["rules"], command("check", "--format=json", large)["rules"], strict=True)
    differing = [ours for ours, theirs in pairs if ours["outcome"] != theirs["outcome"]]
    assert differing
    assert all(rule["outcome"] == "not-checked" and "use the command" in rule["reason"] for rule in differing)


def test_file_that_changes_gives_no_verdict(page, tmp_path):
    package = zipped(EXAMPLES / "harbour", tmp_path)
    page.drop(package)
    assert page.verdict() == "harbour.zip: valid"
    package.write_bytes(b"")
    os.utime(package, (1, 1))
    page.find("#strict").click()
    assert "no verdict" in page.verdict() and "choose the package again" in page.verdict()
    assert page.text("#result") == ""


def test_deep_input_meets_a_limit(page, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    package = Path(shutil.copytree(EXAMPLES / "harbour", tmp_path / "harbour"))
    for mets, depth in [(package / "METS.xml", 250), (package / "representations/rep1/METS.xml", 100_000)]:
        mets.write_text(mets.read_text().replace("</div>", "<div>" * depth + "</div>" * (depth + 1), 1))
    body = "1 + endless($n + 1)"
    rule = 'rule DEEP MUST "Deep" { in package assert endless(count(//file)) > 0 }'
    (tmp_path / "deep.rules").write_text(f"profile deep\nextends mets\ndefine endless($n) = {body}\n{rule}")
    page.find("#layer-input").send_keys(str(tmp_path / "deep.rules"))
    wait_for(lambda: page.find("#layer").get_property("value"))
    page.drop(package)
    report = json.dumps(page.report())
    assert "--max-xml-depth" in report and "--max-recursion" in report


def test_trap_gives_no_verdict(page, tmp_path):
    """Brackets are counted only after parsing, and a browser's stack cannot grow."""
    deep = f"profile deep\nlet $deep = {'(' * 20_000}1{')' * 20_000}"
    (tmp_path / "deep.rules").write_text(deep)
    page.find("#layer-input").send_keys(str(tmp_path / "deep.rules"))
    wait_for(lambda: page.find("#layer").get_property("value"))
    page.press("Try the faulty example")
    assert "no verdict" in page.verdict() and "stopped halfway" in page.verdict()
    assert page.text("#result") == ""
    Select(page.find("#layer")).select_by_visible_text("None")
    assert page.verdict() == "harbour-faulty: not valid"
    page.press("Write")
    set_draft(page, deep)
    page.wait_for_text("#editor-notice", "stopped halfway")
    set_draft(page, "profile shallow\nextends metz")
    page.wait_for_text("#problems", "metz")
    # The editor logs the requests that it could not send meanwhile.
    page.browser.get_log("browser")


def test_text_stays_text(page, tmp_path):
    package = tmp_path / f"{MARKUP}.zip"
    with zipfile.ZipFile(package, "w") as archive:
        archive.writestr("ip/METS.xml", (EXAMPLES / "harbour/METS.xml").read_text())
        archive.writestr(f"ip/{MARKUP}", "")
    page.drop(package)
    assert page.verdict() == f"{MARKUP}.zip: not valid"
    assert in_report(page, f"report.body.textContent.includes('{MARKUP}') && report.images.length === 0")
    page.press("Write")
    set_draft(page, f'profile a\nrule A MUST "{MARKUP}" {{ in package report //file "{{@name}}" }}')
    wait_for_findings(page, lambda text: text.count(MARKUP) == 3)
    assert page.evaluate("document.querySelectorAll('main img[src]').length") == 0


def test_policy_bars_other_servers(page, tmp_path):
    page.press("Try the faulty example")
    page.verdict()
    requests = []
    with served(tmp_path, requests) as other:
        fetch = f"fetch('{other}', {{ mode: 'no-cors' }}).then(() => 'sent', () => 'refused')"
        worker = f"new Worker(URL.createObjectURL(new Blob([`{fetch}.then(postMessage)`])))"
        assert page.evaluate(fetch) == "refused"
        assert in_report(page, f"report.defaultView.{fetch}") == "refused"
        assert page.evaluate(f"new Promise((done) => {worker}.onmessage = (it) => done(it.data))") == "refused"
    assert requests == []
    assert "Content Security Policy" in str(page.browser.get_log("browser"))


def test_writing_a_rule(page):
    page.press("Write")
    page.press("Use the example")
    page.wait_for_text("#findings", "is text/plain")
    assert page.texts("#examples .badge") == ["right", "right"]

    editor = page.find(".cm-content")
    editor.send_keys(Keys.CONTROL, Keys.END)
    editor.send_keys('rule TYPED MUST "No notes" { in package for //file { assert not(starts-wit')
    page.wait_for_text(".cm-tooltip-autocomplete", "starts-with")
    editor.send_keys(Keys.ESCAPE, '(@name, "notes")) else "found {@name}"')
    page.wait_for_text("#problems", "did you mean starts-with")
    page.wait_for_text("#findings", "does not compile")
    editor.send_keys(Keys.LEFT * len('(@name, "notes")) else "found {@name}"'), "h", Keys.ESCAPE)
    wait_for_findings(page, lambda text: "found notes.txt" in text)
    wait_for(lambda: page.text("#problems") == "")

    [inherited] = [line for line in page.browser.find_elements("css selector", ".cm-line") if "CSIP58" in line.text]
    inherited.location_once_scrolled_into_view  # noqa: B018
    keyword = inherited.find_element("css selector", "span")
    ActionChains(page.browser).move_to_element_with_offset(keyword, keyword.size["width"], 0).perform()
    page.wait_for_text(".cm-tooltip-hover", command("explain", "--format=json", "CSIP58")["title"].replace("`", ""))

    page.find("#expression").send_keys(Keys.CONTROL, "a", Keys.NULL, "count($open-formats) * 14", Keys.ENTER)
    page.wait_for_text("#answers", "METS.xml42")

    page.open("write")
    assert "rule TYPED" in page.saved("Save as a file")
    set_draft(page, 'profile a\nrule A MUST "A" { in mets assert /* example fails `<mets/>` }')
    page.wait_for_text("#examples", "miss: expected")


def test_browsing(page):
    page.open("browse/csip-2.2.0")
    page.wait_for_text("#rule-count", " rules")
    rules = command("rules", "--format=json", "--profile=csip-2.2.0")
    assert page.texts("#rules summary strong") == [rule["id"] for rule in rules]
    page.find("#words").send_keys("csip71 checksum")
    assert "CSIP71" in page.texts("#rules summary strong") and len(page.texts("#rules summary")) < 10
    page.open("browse/csip-2.2.0/CSIP71")
    page.wait_for_text(".explanation", command("explain", "--format=json", "--profile=csip-2.2.0", "CSIP71")["text"])


def test_accessible_in_light_and_dark_and_narrow(page):
    def assert_accessible():
        for scheme in ("dark", "light"):
            page.command("Emulation.setEmulatedMedia", features=[{"name": "prefers-color-scheme", "value": scheme}])
            faults = page.evaluate(
                "axe.run({ iframes: false, resultTypes: ['violations'] }).then((it) => it.violations)"
            )
            assert not faults, [(scheme, fault["id"], fault["nodes"][0]["html"]) for fault in faults]
        page.command("Emulation.setDeviceMetricsOverride", width=340, height=700, deviceScaleFactor=1, mobile=False)
        assert page.evaluate("document.documentElement.scrollWidth <= innerWidth")
        page.command("Emulation.clearDeviceMetricsOverride")

    page.browser.execute_script(AXE)
    assert_accessible()
    # The focus starts at the view, whose third button loads the example.
    ActionChains(page.browser).send_keys(Keys.TAB * 3, Keys.ENTER).perform()
    assert page.verdict() == "harbour-faulty: not valid"
    assert_accessible()
    page.press("Write")
    page.press("Evaluate")
    wait_for_findings(page, lambda text: "MY_1" in text and page.text("#answers li"))
    assert_accessible()
    page.find(".cm-content").send_keys(Keys.TAB)
    assert not page.evaluate("document.activeElement.closest('#editor')")
    page.evaluate("location.hash = 'browse/mets/METS_IDREF'")
    page.wait_for_text(".explanation", "Layers")
    assert_accessible()
