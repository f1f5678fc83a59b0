"""A row of units next to the header."""

import re

from gtoqirr_planner.reading.header_row import Column
from gtoqirr_planner.reading.units import completed, has_scale, is_unit, same_scale

_VARYING = re.compile(r"(.*(/|per ))?(days?|weeks?|wks?|shifts?)", re.IGNORECASE)


def units_of(row: list[str], columns: dict[str, Column]) -> dict[str, str]:
    """Return a row's text by field if it is a row of units, and otherwise nothing."""
    texts = {}
    for name, column in columns.items():
        cell = row[column.position].strip() if column.position < len(row) else ""
        # A header merged over both rows is repeated in the second.
        if name != "part" and cell.strip("-–—") and cell != column.header:
            texts[name] = cell.strip("()[]").removeprefix("in ")
    if any(re.fullmatch(r"[\d.,]+", text) for text in texts.values()):
        return {}
    units = sum(
        is_unit(name, text) or bool(_VARYING.fullmatch(text)) for name, text in texts.items()
    )
    return texts if units > len(texts) / 2 else {}


def apply_units(texts: dict[str, str], columns: dict[str, Column], number: int) -> None:
    """Complete each column's unit from row ``number``, or refuse one that does not fit."""
    for name, text in texts.items():
        column = columns[name]
        where = f"row {number}, column {column.header!r}"
        if column.has_scale and not is_unit(name, text) and not _VARYING.fullmatch(text):
            continue  # a remark, over a header that says enough
        try:
            unit = completed(name, text, column.unit)
        except ValueError as error:
            raise ValueError(f"{where}: {error}") from None
        if column.has_scale and not same_scale(unit, column.unit):
            raise ValueError(f"{where}: the unit {text!r} is not the header's; remove one of them")
        column.unit = unit
        column.has_scale = column.has_scale or has_scale(name, text)
