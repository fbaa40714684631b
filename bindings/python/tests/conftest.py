"""The tests run in the project's root, and hold the module to the command that was installed with it."""

import os
import shutil
import subprocess
import sysconfig
from pathlib import Path

import pytest

PROJECT = Path(__file__).resolve().parents[3]


@pytest.fixture(autouse=True)
def in_project(monkeypatch):
    monkeypatch.chdir(PROJECT)


@pytest.fixture(scope="session")
def executable():
    return shutil.which("arkrule", path=sysconfig.get_path("scripts"))


@pytest.fixture
def command(executable):
    def run(*arguments):
        environment = {name: value for name, value in os.environ.items() if name != "CLICOLOR_FORCE"}
        return subprocess.run(
            [executable, *arguments], check=False, capture_output=True, encoding="utf-8", env=environment
        )

    return run


@pytest.fixture
def endless(tmp_path):
    """A profile that takes days on a package with a file `endless`, that package, and one without such a file."""
    profile = tmp_path / "endless.rules"
    profile.write_text("""profile endless
        rule A MUST "t" { in package for //file[@path = "endless"] {
          assert every $a in 1 to 20000, $b in 1 to 20000, $c in 1 to 20000 satisfies $a + $b + $c > 0 } }""")
    for name in ("endless", "quick"):
        (tmp_path / name).mkdir()
        (tmp_path / name / name).touch()
    return profile, tmp_path / "endless", tmp_path / "quick"
