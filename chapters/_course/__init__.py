"""Released notebooks import these modules, which are now in booktools.course."""

import sys
from importlib import import_module

for name in ("capstone", "capstone_text", "class_list", "drawing", "folder", "sheets"):
    globals()[name] = sys.modules[f"_course.{name}"] = import_module(f"booktools.course.{name}")
