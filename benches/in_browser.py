"""Measures the page in headless Chromium, for run.py. Needs Selenium, ChromeDriver and what builds the page."""

import gzip
import subprocess
import sys
import tempfile
import threading
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from pathlib import Path

WEB = Path(__file__).resolve().parent.parent / "bindings/web"
sys.path.append(str(WEB / "tests"))

from page_driver import DIST, Page, served, wait_for

# From the drop to the verdict, by the page's own clock. Asking for it again and again would take a core.
TIMER = """window.elapsed = new Promise((resolve) => addEventListener("drop", () => {
  const start = performance.now();
  const hasEnded = () => document.querySelector("#check-status:not(:empty), .notice.error");
  const observer = new MutationObserver(() => hasEnded() && resolve(performance.now() - start));
  observer.observe(document.body, { childList: true, subtree: true });
}, true))"""


def build() -> None:
    subprocess.run(["node", WEB / "build.mjs"], check=True, stdout=subprocess.DEVNULL)


def compressed_bytes() -> int:
    """Of all its files, each with gzip's default level."""
    return sum(len(gzip.compress(file.read_bytes(), 6)) for file in DIST.iterdir())


@contextmanager
def browser() -> Iterator[Page]:
    with tempfile.TemporaryDirectory() as scratch, served(DIST, []) as origin:
        page = Page(origin, Path(scratch))
        try:
            yield page
        finally:
            page.browser.quit()


def check(page: Page, package: Path) -> float:
    """Gives the seconds."""
    page.open()
    page.browser.execute_script(TIMER)
    page.drop(package)
    # Selenium gives up on a script that takes minutes.
    milliseconds = wait_for(
        lambda: page.evaluate("Promise.race([elapsed, new Promise((it) => setTimeout(it, 10000))])")
    )
    if page.verdict() != f"{package.name}: valid":
        sys.exit(f"{page.verdict()}, expected a valid package")
    return float(milliseconds) / 1000


def seconds(package: Path) -> float:
    """In a new browser, which has not yet compiled the engine."""
    with browser() as page:
        return check(page, package)


def mebibytes_below(process: int) -> float:
    """Of the process and all that it has started, with each shared page counted once."""
    total = 0.0
    with suppress(OSError, StopIteration):
        lines = Path(f"/proc/{process}/smaps_rollup").read_text().splitlines()
        total += next(int(line.split()[1]) for line in lines if line.startswith("Pss:")) / 1024
        for children in Path(f"/proc/{process}/task").glob("*/children"):
            total += sum(mebibytes_below(int(child)) for child in children.read_text().split())
    return total


def first_check(package: Path) -> tuple[float, float]:
    """The seconds in a new browser, and the most MiB that all its processes take beyond an empty tab."""
    with browser() as page:
        driver = page.browser.service.process.pid
        page.browser.get("about:blank")
        samples = [mebibytes_below(driver)]
        has_ended = threading.Event()

        def watch() -> None:
            while not has_ended.wait(0.2):
                samples.append(mebibytes_below(driver))

        threading.Thread(target=watch, daemon=True).start()
        time_taken = check(page, package)
        has_ended.set()
        return time_taken, max(samples) - samples[0]
