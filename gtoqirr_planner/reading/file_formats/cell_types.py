"""Kinds of text that keep what a workbook knows of a cell, such as its format."""

from collections.abc import Callable, Collection

RECALCULATE = (
    "open the file, recalculate it (Excel: Ctrl+Alt+F9; LibreOffice: Ctrl+Shift+F9) and save it"
)
NO_VALUE = f"a formula that was never calculated; {RECALCULATE}"
DATE = "#date"  # stands for one, so that it cannot pass for a number


class Exact(str):
    """A workbook's number written out: its decimal mark is a point whatever the file's is."""

    __slots__ = ()


class Formatted(Exact):
    """A workbook's number that has a format, and so may look different as a part's name."""

    __slots__ = ("number", "display")
    number: float
    display: Callable[[float], str | None]  # None if the format is not supported


class HoursAndMinutes(Formatted):
    """A workbook's time that shows no seconds, which is what a sheet makes of a typed 0:45."""

    __slots__ = ()


class SheetRow(list[str]):
    """A workbook's row, with the positions of its merged and its hidden cells."""

    merged: Collection[int]  # each is the lower part of a merged cell
    hidden: Collection[int]


class Spanning(str):
    """A workbook's text in a cell that is merged across several columns."""

    __slots__ = ("end",)
    end: int  # the position after the last of them


class Uncalculated(str):
    """Stands for a formula whose value the workbook does not hold."""

    __slots__ = ()


def displayed(cell: str) -> str:
    """Return a cell's text, with a workbook's date as the sheet shows it."""
    if isinstance(cell, Formatted) and cell == DATE:
        return cell.display(cell.number) or "a date"
    return cell


def displayed_name(cell: str) -> str | None:
    """Return a name as the sheet shows it, or None for a number in a format that is too rare."""
    return cell.display(cell.number) if isinstance(cell, Formatted) else cell
