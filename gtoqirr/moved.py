"""Keep released paths, such as ``gtoqirr.sizing``, working. Each is imported on its first use.

A single name that moved is imported in its old module, with the comment "released here".
"""

import sys
from collections.abc import Callable
from importlib import import_module
from importlib.machinery import ModuleSpec
from pkgutil import resolve_name
from types import ModuleType
from typing import Any

# The contents of these moved with them, unless the table has a row for one.
OLD_PACKAGES = ("gtoqirr.spreadsheet",)
# Each old path, and its place in gtoqirr_planner.
MOVED = {
    "gtoqirr.read_parts": "read_parts",
    "gtoqirr.sizing": "sizing",
    "gtoqirr.parts_columns": "reading.columns",
    "gtoqirr.parts_files": "reading.files",
    "gtoqirr.parts_headers": "reading.headers",
    "gtoqirr.parts_list": "reading.parts_list",
    "gtoqirr.parts_numbers": "reading.cells",
    "gtoqirr.spreadsheet": "reading",
    "gtoqirr.spreadsheet.glossary": "results.glossary",
    "gtoqirr.spreadsheet.notices": "notices",
    "gtoqirr.spreadsheet.reading": "reading.parts_list",
    "gtoqirr.spreadsheet.result_workbook": "results.workbook",
    "gtoqirr.spreadsheet.summary": "results.summary",
    "gtoqirr.spreadsheet.terminal": "results.terminal",
    "gtoqirr.spreadsheet.writing": "results.writing",
}


def new_path(old: str) -> str:
    """Return the path to use in place of an old one, or "" for any other."""
    package, _, name = old.rpartition(".")
    if old in MOVED:
        return f"gtoqirr_planner.{MOVED[old]}"
    return f"{new_path(package)}.{name}" if package in OLD_PACKAGES else ""


def attributes_of(package: str) -> Callable[[str], Any]:
    """Return a package's ``__getattr__``, which Python calls for a name that it cannot find."""

    def attribute(name: str) -> Any:
        if not new_path(old := f"{package}.{name}"):
            raise AttributeError(f"module {package!r} has no attribute {name!r}")
        return resolve_name(old if old in OLD_PACKAGES else new_path(old))

    return attribute


class OldModules:
    """Answers an ``import`` of a module that moved, with the module in its new place."""

    def find_spec(self, name: str, path: Any, target: Any = None) -> ModuleSpec | None:
        if not new_path(name):
            return None
        return ModuleSpec(name, self, is_package=name in OLD_PACKAGES)  # type: ignore[arg-type]

    def create_module(self, spec: ModuleSpec) -> None:
        """Let Python make an empty module."""

    def exec_module(self, module: ModuleType) -> None:
        if module.__name__ in OLD_PACKAGES:
            vars(module)["__getattr__"] = attributes_of(module.__name__)
        else:
            sys.modules[module.__name__] = import_module(new_path(module.__name__))


# First, or the folder of bytecode that an upgrade leaves in a checkout would pass for the package.
sys.meta_path.insert(0, OldModules())
