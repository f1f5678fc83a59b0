"""Ordinary use of the model passes a strict type check, and mistakes do not."""

import doctest
import re
import subprocess
import sys
from pathlib import Path

ROOT = Path(__file__).parents[2]
SETTINGS = """
[mypy]
strict = True
follow_imports = silent
# These are slow to check, and the program needs none of their types.
[mypy-gtoqirr_planner.*,pandas.*,scipy.*]
follow_imports = skip
follow_imports_for_stubs = True
"""
RIGHT = """
import gtoqirr, numpy as np
gtoqirr.__version__.split('.')
from gtoqirr import cycle, optimal_lot_size
from gtoqirr.extensions import split_saving, with_backorders, with_shared_cell
doubled: float = optimal_lot_size(part) * 2
sizes = range(1, best_whole_lot(part))
np.argmin(costs(part, [30, 34, 38]).total)
max(cycle(part, 34).cycle_time, 1.0)
round(with_backorders(part, 10).lot_size, 1)
round(split_saving(part, 30, part, 34).bills)
count: int = with_shared_cell(part).whole_lot_size
"""
# Each mistake, and the code of its error.
WRONG = {
    "costs(part, 34).totl": "attr-defined",
    "costs(34, 34)": "arg-type",
    "optimal_lot_size(part).upper()": "union-attr",
    "text: str = optimal_lot_size(part)": "assignment",
    "from gtoqirr.paper import example; example(demand='77')": "arg-type",
    "from gtoqirr.answers import judge; judge({'label': 'EOQ'}, 1)": "typeddict-item",
}


def test_the_readme_and_its_like_pass_and_mistakes_fail(tmp_path):
    examples = doctest.DocTestParser().get_examples((ROOT / "README.md").read_text("utf-8"))
    lines = [*"".join(example.source for example in examples).splitlines(), *RIGHT.splitlines()]
    lines += WRONG
    (tmp_path / "mypy.ini").write_text(SETTINGS)
    command = [sys.executable, "-m", "mypy", "--config-file", tmp_path / "mypy.ini"]
    command += ["--cache-dir", tmp_path, "-c", "\n".join(lines)]
    done = subprocess.run(command, cwd=ROOT, capture_output=True, text=True)
    errors = re.findall(r"(?m)^<string>:(\d+): error: .*\[([a-z-]+)\]$", done.stdout)
    assert {lines[int(number) - 1]: code for number, code in errors} == WRONG, done.stdout
