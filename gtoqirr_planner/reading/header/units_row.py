"""A row of units next to the header."""

import re

from gtoqirr_planner.reading.fields.field_names import UNITLESS
from gtoqirr_planner.reading.fields.header_words import could_scale, sort_words, tidy
from gtoqirr_planner.reading.fields.units import complete_unit, is_unit, same_scale
from gtoqirr_planner.reading.fields.vocabulary import CURRENCY
from gtoqirr_planner.reading.file_formats.cell_types import Spanning
from gtoqirr_planner.reading.header.header_row import Column

# Plainly units, though we may be unable to convert them.
_OTHER_UNITS = re.compile(rf"days?|weeks?|wks?|shifts?|({CURRENCY}|pcs|units|h|min|s)? ?(/|per ).+")
_LABEL = re.compile(r"^\W*$|unit|uom|measure|einheit|\bin\W*$")


def _is_plain(name: str, text: str) -> bool:
    if tidy(text) in ("year", "all"):  # in a title, or a pivot table's filter
        return False
    return is_unit(name, text) or bool(_OTHER_UNITS.fullmatch(tidy(text)))


def _bare(cell: str) -> str:
    return cell.strip(" ()[]").removeprefix("in ")


def _cell(row: list[str], name: str, column: Column, names_at: int) -> str:
    """A unit that is merged across columns holds for each one that it suits, and that has none."""
    for cell in row[names_at + 1 : column.position]:  # over the names too, it is a title
        covers = isinstance(cell, Spanning) and cell.end > column.position
        if covers and not column.unit.stated and is_unit(name, _bare(cell)):
            return cell.strip()
    return row[column.position].strip() if column.position < len(row) else ""


def units_of(row: list[str], columns: dict[str, Column]) -> dict[str, str]:
    """Return a row's text by field if most of it is units, and otherwise nothing."""
    texts = {}
    for name, column in columns.items():
        cell = _cell(row, name, column, columns["part"].position)
        # A header merged over both rows is repeated in the second.
        if name not in UNITLESS and cell.strip("-–—") and cell != column.header:
            texts[name] = _bare(cell)
    if any(re.fullmatch(r"[\d.,]+", text) for text in texts.values()):
        return {}
    units = sum(_is_plain(name, text) for name, text in texts.items())
    return texts if units > len(texts) / 2 else {}


def is_title(row: list[str], columns: dict[str, Column]) -> bool:
    """Above the header, one unit is not enough if it follows other words: "Report, Monthly"."""
    names = list(units_of(row, columns))
    return len(names) == 1 and not _LABEL.search(tidy(" ".join(row[: columns[names[0]].position])))


def apply_units(texts: dict[str, str], columns: dict[str, Column], number: int) -> None:
    """Complete each column's unit from row ``number``, or refuse one that does not fit."""
    for name, text in texts.items():
        column = columns[name]
        where = f"row {number}, column {column.header!r}"
        is_remark = not any(map(could_scale, sort_words(name, text).unit.split()))
        if column.unit.stated and not _is_plain(name, text) and (is_remark or is_unit(name, text)):
            continue  # the header says enough
        try:
            unit = complete_unit(name, text, column.unit)
        except ValueError as error:
            raise ValueError(f"{where}: {error}") from None
        if column.unit.stated and not same_scale(unit, column.unit):
            raise ValueError(f"{where}: the unit {text!r} differs from the header's; remove one")
        column.unit = unit
