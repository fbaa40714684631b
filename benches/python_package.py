"""The Python package for the benchmark: its installation, and programs that check packages through one `Checker`."""

import os
import subprocess
import sys
from pathlib import Path

# Each writes the JSON reports of its arguments, as `arkrule check --format json` does.
START = "import arkrule, sys\nchecker = arkrule.Checker()\npaths = sys.argv[1:]\n"
WRITE = ":\n    sys.stdout.write(report.render('json'))\n    assert report.valid\n"
PROGRAMS = {
    "`check_many`": START + "for report in checker.check_many(paths)" + WRITE,
    "a loop over `check`": START + "for report in map(checker.check, paths)" + WRITE,
}


def installed(project: Path, folder: Path) -> Path:
    """The programs of a new virtual environment with the wheel that $ARKRULE_WHEEL names, or else with a new build."""
    subprocess.run([sys.executable, "-m", "venv", "--clear", folder], check=True)
    source = Path(os.environ.get("ARKRULE_WHEEL", project)).resolve()
    install: list[str | Path] = [folder / "bin/pip", "install", "--quiet", "--disable-pip-version-check", source]
    subprocess.run(install, check=True)
    return folder / "bin"
