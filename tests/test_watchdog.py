"""The project's pytest settings end a run that hangs."""

import subprocess
import sys
from pathlib import Path

import pytest

SETTINGS = Path(__file__).parents[1] / "pyproject.toml"
HANGS = 'import re\n\ndef test_hangs():\n    re.fullmatch("(a+)+b", "a" * 99)\n'


@pytest.mark.parametrize("jobs", ["0", "1"])
def test_a_hang_inside_a_regular_expression_fails_the_run(tmp_path, pytestconfig, jobs):
    assert float(pytestconfig.getini("faulthandler_timeout")) > 0
    (tmp_path / "test_hangs.py").write_text(HANGS)
    options = ["-c", SETTINGS, "-n", jobs, "-o", "faulthandler_timeout=1", "-p", "no:cacheprovider"]
    done = subprocess.run(
        [sys.executable, "-m", "pytest", *options, tmp_path],
        capture_output=True,
        text=True,
        timeout=300,  # so that a broken watchdog leaves no process behind
    )
    assert done.returncode == 1 and done.stderr.count("in test_hangs") == 1
    assert "in fullmatch" in done.stderr
