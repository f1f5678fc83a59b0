"""A user's type checker catches a misspelt name, though the packages also answer to old ones."""

import re
import subprocess
import sys
from pathlib import Path

ROOT = Path(__file__).parents[1]
# Each line of a user's program, and the code of the error that it should get.
PROGRAM = {
    "import gtoqirr, gtoqirr_planner, gtoqirr_planner.reading": None,
    "gtoqirr.optimal_lot_sise(3)": "attr-defined",
    "gtoqirr_planner.plann(3)": "attr-defined",
    "gtoqirr_planner.reading.read_prats('a.csv')": "attr-defined",
    "from gtoqirr import Prat": "attr-defined",
    "from gtoqirr import read_parts": None,
    "parts = gtoqirr.read_parts('a.csv', cell_rate='60/h')": None,
    "gtoqirr.read_parts('a.csv', cel_rate='60/h')": "call-arg",
    "gtoqirr.optimal_lot_size(parts)": None,
    "gtoqirr_planner.plan(parts, max_load='auto').summary": None,
    "gtoqirr_planner.plan(parts).sumary": "attr-defined",
    "gtoqirr_planner.plan('a.csv')": "arg-type",
}


def test_mypy_finds_each_mistake_and_nothing_else(tmp_path):
    (tmp_path / "mypy.ini").write_text("[mypy]\nstrict = True\nfollow_imports = silent\n")
    command = [sys.executable, "-m", "mypy", "--config-file", tmp_path / "mypy.ini"]
    command += ["--cache-dir", tmp_path, "--no-site-packages"]  # the libraries are slow to check
    done = subprocess.run(
        [*command, "-c", "\n".join(PROGRAM)], cwd=ROOT, capture_output=True, text=True
    )
    errors = dict(re.findall(r"(?m)^<string>:(\d+): error: .*\[([a-z-]+)\]$", done.stdout))
    found = {line: errors.get(str(number)) for number, line in enumerate(PROGRAM, 1)}
    assert found == PROGRAM, done.stdout + done.stderr
