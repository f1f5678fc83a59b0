"""The planner's imports run one way."""

import re
from pathlib import Path

import gtoqirr_planner

LAYERS = [
    "reading",
    "shop",
    "lots",
    "table_rows",
    "results",
    "sizing",
    "pipeline",
    "command",
]


def test_no_step_imports_a_later_one():
    root = Path(gtoqirr_planner.__file__).parent
    for number, layer in enumerate(LAYERS):
        files = [*root.glob(f"{layer}.py"), *root.glob(f"{layer}/*.py")]
        source = "".join(file.read_text("utf-8") for file in files)
        imported = set(re.findall(r"gtoqirr_planner(?:\.| import )(\w+)", source))
        assert files and imported.isdisjoint(LAYERS[number + 1 :]), layer
