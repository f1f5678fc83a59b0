"""How the steps tell the user what they decided, and how far they have got."""

import sys
from collections.abc import Callable

Report = Callable[[str], object]
SAVE_AS = "open it in a spreadsheet, and save it as an Excel workbook (.xlsx) or as CSV"
MOST_SHOWN = 20  # rows or columns in one message
PROGRESS = {"delay": 2, "disable": None, "leave": False}  # on a terminal, after two seconds


def to_stderr(notice: str) -> None:
    """Print a notice on standard error."""
    print(notice, file=sys.stderr)


def either(choices: list[str]) -> str:
    """Join choices as "s, min or h"."""
    return " or ".join(", ".join(choices).rsplit(", ", 1))


def cut_short(items: list[str], most: int = MOST_SHOWN) -> list[str]:
    """Keep the start of a long list, and count the rest."""
    rest = len(items) - most
    return [*items[:most], f"and {rest:,} more"] if rest > 0 else items
