"""Keep released paths, such as ``gtoqirr.sizing``, working. Each is imported on its first use.

A single name that moved is imported in its old module, with the comment "released here".
"""

import sys
from collections.abc import Callable
from importlib.machinery import ModuleSpec
from pkgutil import resolve_name
from types import ModuleType
from typing import Any

OLD_PACKAGE = "gtoqirr.spreadsheet"
READING_STEPS = (
    *("cells", "columns", "currencies", "files", "formats", "header_row", "headers", "inputs"),
    *("options", "sheets", "shown", "synonyms", "text_files", "totals", "units", "units_row"),
    "workbooks",
)
# A colon marks a name inside a module.
MOVED = {
    "gtoqirr.read_parts": "gtoqirr_planner:read_parts",
    "gtoqirr.sizing": "gtoqirr_planner.sizing",
    "gtoqirr.parts_columns": "gtoqirr_planner.reading.columns",
    "gtoqirr.parts_files": "gtoqirr_planner.reading.files",
    "gtoqirr.parts_headers": "gtoqirr_planner.reading.headers",
    "gtoqirr.parts_list": "gtoqirr_planner.reading.parts_list",
    "gtoqirr.parts_numbers": "gtoqirr_planner.reading.cells",
    "gtoqirr.spreadsheet": "gtoqirr.spreadsheet",  # a stand-in that holds the paths below
    "gtoqirr.spreadsheet.PartsList": "gtoqirr_planner:PartsList",
    "gtoqirr.spreadsheet.read_parts": "gtoqirr_planner:read_parts",
    "gtoqirr.spreadsheet.glossary": "gtoqirr_planner.results.glossary",
    "gtoqirr.spreadsheet.notices": "gtoqirr_planner.notices",
    "gtoqirr.spreadsheet.reading": "gtoqirr_planner.reading.parts_list",
    "gtoqirr.spreadsheet.result_workbook": "gtoqirr_planner.results.workbook",
    "gtoqirr.spreadsheet.summary": "gtoqirr_planner.results.summary",
    "gtoqirr.spreadsheet.terminal": "gtoqirr_planner.results.terminal",
    "gtoqirr.spreadsheet.writing": "gtoqirr_planner.results.writing",
} | {f"gtoqirr.spreadsheet.{step}": f"gtoqirr_planner.reading.{step}" for step in READING_STEPS}


def attributes_of(package: str) -> Callable[[str], Any]:
    """Return a package's ``__getattr__``, which Python calls for a name that it cannot find."""

    def attribute(name: str) -> Any:
        if f"{package}.{name}" not in MOVED:
            raise AttributeError(f"module {package!r} has no attribute {name!r}")
        return resolve_name(MOVED[f"{package}.{name}"])

    return attribute


class OldModules:
    """Answers an ``import`` of a module that moved, with the module in its new place."""

    def find_spec(self, name: str, path: Any, target: Any = None) -> ModuleSpec | None:
        if name not in MOVED or ":" in MOVED[name]:
            return None
        return ModuleSpec(name, self, is_package=name == OLD_PACKAGE)  # type: ignore[arg-type]

    def create_module(self, spec: ModuleSpec) -> None:
        """Let Python make an empty module."""

    def exec_module(self, module: ModuleType) -> None:
        if module.__name__ == OLD_PACKAGE:
            exported = ["PartsList", "read_parts"]
            vars(module).update(__getattr__=attributes_of(OLD_PACKAGE), __all__=exported)
        else:
            sys.modules[module.__name__] = resolve_name(MOVED[module.__name__])


# First, or the folder of bytecode that an upgrade leaves in a checkout would pass for the package.
sys.meta_path.insert(0, OldModules())
