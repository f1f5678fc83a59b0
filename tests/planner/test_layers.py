"""The planner's imports run one way: from reading, to deciding, to wording and writing."""

import re
from pathlib import Path

import gtoqirr_planner

DECIDING = ["shop", "lots", "lot_table", "table_rows"]
DECIDING += [f"results.{name}" for name in ("worth", "advice", "load")]
WORDING = [f"results.{name}" for name in ("load_messages", "advice_messages", "summary")]
WRITING = [f"results.{name}" for name in ("glossary", "short_list", "terminal", "workbook")]
LAYERS = ["reading", *DECIDING, *WORDING, *WRITING, "results.writing"]
LAYERS += ["sizing", "pipeline", "command"]


def test_no_step_imports_a_later_one():
    root = Path(gtoqirr_planner.__file__).parent
    for number, layer in enumerate(LAYERS):
        path = layer.replace(".", "/")
        files = [*root.glob(f"{path}.py"), *root.glob(f"{path}/*.py")]
        source = "".join(file.read_text("utf-8") for file in files).replace(" import ", ".")
        imported = set(re.findall(r"gtoqirr_planner\.((?:results\.)?\w+)", source))
        assert files and imported.isdisjoint(LAYERS[number + 1 :]), layer
