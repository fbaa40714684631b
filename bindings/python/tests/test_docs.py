"""The examples of docs/python.md do what the page says."""

import re
import subprocess
import sys
from pathlib import Path
from types import SimpleNamespace

import pytest

PAGE = Path(__file__).resolve().parents[3] / "docs/python.md"
*PROGRAMS, VALIDATOR = re.findall(r"```python\n(.*?)```", PAGE.read_text(encoding="utf-8"), re.DOTALL)


@pytest.mark.parametrize("program", PROGRAMS, ids=range(len(PROGRAMS)))
def test_a_program_runs(program, tmp_path):
    script = tmp_path / "example.py"
    script.write_text(program, encoding="utf-8")
    run = subprocess.run([sys.executable, script], check=False, capture_output=True, text=True, timeout=300)
    assert run.returncode == 0, run.stderr
    assert bool(run.stdout) == ("print(" in program)


def test_the_validator_raises_on_failure(monkeypatch):
    class ValidationError(Exception):
        pass

    stand_in = SimpleNamespace(ValidationError=ValidationError, BaseValidator=object)
    for module in re.findall(r"from (ESSArch\S+) import", VALIDATOR):
        monkeypatch.setitem(sys.modules, module, stand_in)
    names = {}
    exec(VALIDATOR, names)  # noqa: S102
    validator = names["ArkruleValidator"]()
    validator.validate("examples/harbour")
    with pytest.raises(ValidationError, match="SIARD_16"):
        validator.validate("examples/harbour-faulty", expected=None)
