"""Serves the built page on this machine, and uses it in headless Chromium. The benchmark does so too."""

import json
import os
import shutil
import threading
import time
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from functools import partial
from http.server import SimpleHTTPRequestHandler, ThreadingHTTPServer
from pathlib import Path
from typing import Any

from selenium import webdriver
from selenium.webdriver.common.by import By

DIST = Path(__file__).resolve().parent.parent / "dist"
FLAGS = "--headless --disable-gpu --disable-quic --no-first-run --disable-background-networking"
FLAGS += " --disable-component-update --disable-sync --window-size=1280,900"
PATIENCE_SECONDS = 300


@contextmanager
def served(folder: Path, requests: list[str]) -> Iterator[str]:
    """Gives the origin, and notes the first line of each request."""

    class Handler(SimpleHTTPRequestHandler):
        def log_request(self, *_: object, **__: object) -> None:
            requests.append(self.requestline)

    with ThreadingHTTPServer(("127.0.0.1", 0), partial(Handler, directory=str(folder))) as server:
        threading.Thread(target=server.serve_forever, daemon=True).start()
        try:
            yield f"http://127.0.0.1:{server.server_port}"
        finally:
            server.shutdown()


def wait_for(condition: Callable[[], Any]) -> Any:
    deadline = time.monotonic() + PATIENCE_SECONDS
    while not (result := condition()):
        if time.monotonic() > deadline:
            raise TimeoutError("the page did not get there")
        time.sleep(0.1)
    return result


def is_whole(download: Path) -> bool:
    return download.suffix != ".crdownload" and not download.name.startswith(".") and download.stat().st_size > 0


class Page:
    def __init__(self, origin: str, scratch: Path, *flags: str) -> None:
        options = webdriver.ChromeOptions()
        options.binary_location = shutil.which("chromium") or ""
        for flag in [*FLAGS.split(), *flags, *(["--no-sandbox"] if os.geteuid() == 0 else [])]:
            options.add_argument(flag)
        options.set_capability("goog:loggingPrefs", {"browser": "ALL"})
        self.origin = origin
        self.downloads = scratch / "downloads"
        self.downloads.mkdir(exist_ok=True)
        self.browser: Any = webdriver.Chrome(options, webdriver.ChromeService(shutil.which("chromedriver")))
        self.browser.set_script_timeout(PATIENCE_SECONDS)
        self.command("Browser.setDownloadBehavior", behavior="allow", downloadPath=str(self.downloads))

    def command(self, name: str, **parameters: object) -> Any:
        return self.browser.execute_cdp_cmd(name, parameters)

    def evaluate(self, expression: str) -> Any:
        return self.browser.execute_script(f"return {expression}")

    def open(self, view: str = "check") -> None:
        self.browser.get("about:blank")
        self.browser.get(f"{self.origin}/#{view}")
        wait_for(lambda: len(self.texts("#profile option", hidden=True)) > 1 or self.text("#page-notice"))

    def find(self, selector: str) -> Any:
        return self.browser.find_element(By.CSS_SELECTOR, selector)

    def texts(self, selector: str, hidden: bool = False) -> list[str]:
        found = f"[...document.querySelectorAll({json.dumps(selector)})]"
        shown = found if hidden else f"{found}.filter((it) => it.checkVisibility())"
        return list(self.evaluate(f"{shown}.map((it) => it.textContent)"))

    def text(self, selector: str) -> str:
        return "\n".join(self.texts(selector))

    def wait_for_text(self, selector: str, part: str) -> None:
        wait_for(lambda: part in self.text(selector))

    def press(self, label: str) -> None:
        """The button or link in view that has this label."""
        found = self.browser.find_elements(By.XPATH, f"//*[self::button or self::a][. = '{label}']")
        next(element for element in found if element.is_displayed()).click()

    def drop(self, *paths: Path) -> None:
        data = {"items": [], "files": [str(path.resolve()) for path in paths], "dragOperationsMask": 1}
        for step in ("dragEnter", "dragOver", "drop"):
            self.command("Input.dispatchDragEvent", type=step, x=200, y=200, data=data)

    def verdict(self) -> str:
        """Or the notice that says why there is none."""
        return str(wait_for(lambda: self.text("#check-status, .notice.error").strip()))

    def saved(self, label: str) -> str:
        """The text of the file that this button saves."""
        self.press(label)
        file: Path = wait_for(lambda: next(filter(is_whole, self.downloads.iterdir()), None))
        text = file.read_text(encoding="utf-8")
        file.unlink()
        return text

    def report(self) -> Any:
        verdict = self.verdict()
        if not self.text("#check-status"):
            raise RuntimeError(verdict)
        return json.loads(self.saved("JSON"))
