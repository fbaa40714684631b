"""Opens HTML reports in headless Chromium, and uses them as a reader would.

Usage: browser.py ARKRULE
"""

import base64
import json
import os
import random
import shutil
import subprocess
import sys
import tempfile
import zipfile
from importlib.metadata import files
from pathlib import Path
from typing import Any

from selenium import webdriver
from selenium.webdriver.common.by import By
from selenium.webdriver.support.select import Select

ARKRULE = sys.argv[1]
FLAGS = "--headless --disable-gpu --disable-quic --no-first-run --disable-background-networking"
FLAGS += " --disable-component-update --disable-sync --window-size=1200,900"
AXE = next(file for file in files("axe-playwright-python") or [] if file.name == "axe.min.js").read_text()
TABLES, FILES = 400, 50_000


class Reader:
    def __init__(self, folder: Path) -> None:
        options = webdriver.ChromeOptions()
        options.binary_location = shutil.which("chromium") or ""
        for flag in FLAGS.split() + (["--no-sandbox"] if os.geteuid() == 0 else []):
            options.add_argument(flag)
        options.set_capability("goog:loggingPrefs", {"browser": "ALL"})
        self.browser: Any = webdriver.Chrome(options, webdriver.ChromeService(shutil.which("chromedriver")))
        self.browser.set_script_timeout(180)
        self.page = folder / "report.html"

    def open(self, *arguments: str) -> None:
        run = subprocess.run([ARKRULE, "check", "--format", "html", *arguments], capture_output=True, check=False)
        assert run.stdout, run.stderr.decode()
        self.page.write_bytes(run.stdout)
        self.browser.get(self.page.as_uri())
        # A script that fails and anything that the page tries to load both end up in the log.
        assert self.browser.get_log("browser") == []
        assert self.evaluate("performance.getEntriesByType('resource').length") == 0
        links = """[...document.querySelectorAll('[href^="#"]')]"""
        assert self.evaluate(f"{links}.every((link) => document.querySelector(link.getAttribute('href')))")

    def evaluate(self, expression: str) -> Any:
        return self.browser.execute_script(f"return {expression}")

    def visible(self, selector: str) -> list[str]:
        """The text of each element that is in view."""
        elements = f"[...document.querySelectorAll({json.dumps(selector)})]"
        return list(self.evaluate(f"{elements}.filter((it) => it.checkVisibility()).map((it) => it.textContent)"))

    def count(self, selector: str) -> int:
        return int(self.evaluate(f"document.querySelectorAll({json.dumps(selector)}).length"))

    def choose(self, name: str, value: str) -> None:
        Select(self.browser.find_element(By.NAME, name)).select_by_value(value)

    def printed(self) -> str:
        pdf = base64.b64decode(self.browser.print_page())
        text = subprocess.run(["pdftotext", "-", "-"], input=pdf, capture_output=True, check=True).stdout
        return " ".join(text.decode().split())

    def assert_accessible(self) -> None:
        self.browser.execute_script(AXE)
        for scheme in ("dark", "light"):
            features = [{"name": "prefers-color-scheme", "value": scheme}]
            self.browser.execute_cdp_cmd("Emulation.setEmulatedMedia", {"features": features})
            faults = self.evaluate("axe.run({ resultTypes: ['violations'] }).then((it) => it.violations)")
            assert not faults, [(scheme, fault["id"], fault["nodes"][0]["html"]) for fault in faults]

    def assert_boxes_are_apart_and_hold_their_text(self) -> None:
        bounds = "[box.querySelector('rect'), box].map((it) => it.getBoundingClientRect())"
        boxes = f"[...figure.querySelectorAll('.box')].map((box) => {bounds})"
        for figure in self.evaluate(f"[...document.querySelectorAll('figure')].map((figure) => {boxes})"):
            for index, (frame, whole) in enumerate(figure):
                assert whole["width"] <= frame["width"] + 3
                for other, _ in figure[:index]:
                    sides = [(frame, other), (other, frame)]
                    assert any(one["right"] < two["left"] or one["bottom"] < two["top"] for one, two in sides)


def test_faulty_package(reader: Reader, _: Path) -> None:
    package = "examples/harbour-faulty"
    run = subprocess.run([ARKRULE, "check", "--format", "json", package], capture_output=True, check=False)
    findings = json.loads(run.stdout)["findings"]

    def assert_shown(field: str, value: str) -> None:
        expected = [finding["message"].replace("`", "") for finding in findings if finding[field] == value]
        assert expected and sorted(reader.visible(".finding p:first-child")) == sorted(expected), (field, value)

    reader.open(package)
    assert reader.visible("h1") == ["harbour-faulty: not valid"]
    causes = [finding for finding in findings if "caused_by" not in finding]
    assert len(reader.visible(".finding")) == len(causes) < len(findings)
    reader.browser.find_element(By.CSS_SELECTOR, ".follows summary").click()
    assert len(reader.visible(".finding")) == len(findings)
    for field, value in [("severity", "warning"), ("layer", "csip-2.0.4"), ("file", "METS.xml")]:
        reader.choose(field, value)
        assert_shown(field, value)
        reader.choose(field, "")
    reader.browser.find_element(By.LINK_TEXT, "notes.txt").click()
    assert_shown("file", "documentation/notes.txt")
    assert f"Filtered: 1 of {len(findings)} findings" in reader.printed()

    reader.open(package)
    webdriver.ActionChains(reader.browser).move_to_element(
        reader.browser.find_element(By.CSS_SELECTOR, ".box")
    ).perform()
    assert reader.count(".arrow.lit") == 1
    printed = reader.printed()
    assert printed.index("not valid") < printed.index("Findings") < printed.index("VESSEL_ID")
    assert all(finding["rule"] in printed for finding in findings) and "Severity" not in printed
    reader.assert_accessible()
    reader.browser.set_window_size(400, 900)
    assert reader.evaluate("document.documentElement.scrollWidth <= innerWidth")
    reader.browser.set_window_size(1200, 900)


def test_batch_with_hostile_text(reader: Reader, _: Path) -> None:
    options = Path("tests/reports/options.txt").read_text().split()
    reader.open(*options, "tests/reports/package", "<b>missing", "examples/harbour")
    assert reader.visible("h1")[0].startswith("3 packages: 1 could not be checked; ")
    assert reader.visible("h1")[1:3] == ["package: not valid", "<b>missing: could not be checked"]
    assert reader.count("img, main script") == 0
    assert reader.visible(".finding code")[0].startswith('</script><img src=x onerror=alert(1)> ]]> &amp; "\\u{0}')
    reader.choose("severity", "waived")
    assert len(reader.visible("#p1 .finding")) == 1 and reader.visible("#p3 .finding")
    reader.assert_accessible()


def metadata_of_many_tables() -> tuple[str, int]:
    """With the number of foreign keys, which form hubs, chains and cycles."""
    chance, tables, count = random.Random(1), "", 0
    for number in range(TABLES):
        targets = {chance.randrange(5), max(0, min(TABLES - 1, number + chance.randrange(-6, 3)))}
        count += len(targets)
        keys = "".join(
            f"<foreignKey><name>K{target}</name><referencedSchema>S</referencedSchema>"
            f"<referencedTable>TABLE_{target}</referencedTable>"
            "<reference><column>ID</column><referenced>ID</referenced></reference></foreignKey>"
            for target in targets
        )
        tables += (
            f"<table><name>TABLE_{number}</name><folder>table{number}</folder>"
            "<columns><column><name>ID</name><type>INT</type></column></columns>"
            f"<foreignKeys>{keys}</foreignKeys><rows>{number * 1000}</rows></table>"
        )
    schema = f"<schema><name>S</name><folder>schema0</folder><tables>{tables}</tables></schema>"
    return f'<siardArchive version="2.2"><schemas>{schema}</schemas></siardArchive>', count


def test_many_tables(reader: Reader, folder: Path) -> None:
    metadata, foreign_keys = metadata_of_many_tables()
    with zipfile.ZipFile(folder / "wide.siard", "w") as siard:
        siard.writestr("header/metadata.xml", metadata)
    reader.open(str(folder / "wide.siard"))
    assert reader.count("#p1-databases tbody tr") == TABLES
    assert reader.count(".arrow") == foreign_keys
    reader.evaluate("document.querySelectorAll('.sheet').forEach((sheet) => (sheet.open = true))")
    reader.assert_boxes_are_apart_and_hold_their_text()


def test_many_files(reader: Reader, folder: Path) -> None:
    rule = 'in package for //file { assert not(ends-with(@name, "777")) else "`{@name}` is too lucky" }'
    (folder / "lucky.rules").write_text(f'profile lucky "Lucky" rule LUCK MUST "No luck" {{ {rule} }}')
    with zipfile.ZipFile(folder / "many.zip", "w") as package:
        for number in range(FILES):
            package.writestr(f"many/{number // 500}/{number}", "")
    reader.open("--profile", str(folder / "lucky.rules"), str(folder / "many.zip"))
    assert reader.count(".tree li") < 4000 and f"{FILES:,} files" in reader.visible(".tree summary")[0]
    assert len(reader.visible(".tree a")) == FILES // 1000
    assert len(reader.visible(".finding")) < 10 and "49777 is too lucky" in reader.printed()
    reader.browser.find_element(By.LINK_TEXT, "49777").click()
    assert reader.visible(".finding p:first-child") == ["49777 is too lucky"]


def main() -> None:
    tests = [test_faulty_package, test_batch_with_hostile_text, test_many_tables, test_many_files]
    with tempfile.TemporaryDirectory() as folder:
        reader = Reader(Path(folder))
        try:
            for test in tests:
                test(reader, Path(folder))
        finally:
            reader.browser.quit()
    print(f"{len(tests)} passed, 0 failed")


if __name__ == "__main__":
    main()
