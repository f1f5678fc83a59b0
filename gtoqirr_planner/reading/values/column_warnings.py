"""Warnings of a unit that may be wrong: one that was assumed, or that gives an unlikely result.

An option that states the unit resolves each, so that a planner need not edit an export.
"""

from collections.abc import Iterator, Mapping
from typing import NamedTuple

import numpy as np

from gtoqirr_planner.data_types import Numbers
from gtoqirr_planner.messages.notices import Report, cut_short, warning
from gtoqirr_planner.messages.subjects import Subject
from gtoqirr_planner.reading.fields import units
from gtoqirr_planner.reading.header import fixes
from gtoqirr_planner.reading.header.header_row import Column
from gtoqirr_planner.reading.values.parsing import own_unit

TOO_LOW = {
    # The paper's lowest cell rate is 3,000, and few work centres cost 1,000 an hour.
    "cell_rate": (1000, "the cell rate was read per year, but is so low that it looks hourly"),
    "carrying_rate": (0.01, "the carrying rate is below 1% a year"),
    "minutes_per_year": (366 * 24, "the working year is so short that it looks like hours or days"),
}
_HIGH_SHARE = 0.1  # of rejects or rework; 0.1% is as likely as 10%
_HIGH_FRACTION = 1 / 3  # under a header that calls it one, as in the lessons


class RowLabels(NamedTuple):
    """Each part's row in the file, and its name."""

    rows: list[int]
    names: list[str]

    def list_cells(self, column: Column, odd: list[int]) -> str:
        cells = [f"{column.cells[n].strip()!r} in row {self.rows[n]}" for n in odd]
        return ", ".join(cut_short(cells))

    def subject(self, topic: str, odd: Mapping[int, str]) -> Subject:
        """Name each suspect cell by its part and its content, unless every row has the same."""
        if len(odd) == len(self.rows) and len(kinds := set(odd.values())) == 1:
            return Subject(topic, [f"every row {kinds.pop()}"])
        return Subject(topic, [f"{self.names[n]} {kind}" for n, kind in odd.items()])


def _share_warning(name: str, column: Column, shares: Numbers, row_labels: RowLabels) -> str:
    """Warn of a number below 1, with no % sign, that could be a fraction or a percentage."""
    is_mixed = column.unit.percent and "%" in "".join(column.cells)
    if is_mixed:
        suspect = (shares > 0) & (shares < 0.01)
        why = "mixes numbers with and without a % sign"
    elif units.has_share(name, column.given_unit) or column.unit.pieces > 1:
        return ""
    elif column.unit.percent:
        suspect = (shares > 0) & (np.nanmax(shares, initial=0) < 0.01)
        why = "has no value of 1% or more"
    elif "fraction" in column.header.casefold():
        suspect = (shares >= _HIGH_FRACTION) & (not column.unit.stated)
        why = "has a value of one third or more"
    else:
        suspect = shares >= _HIGH_SHARE
        why = "has no unit, so it was read as fractions"
    bare = (n for n in np.flatnonzero(suspect).tolist() if not own_unit(column.cells[n]))
    if (first := next(bare, None)) is None:
        return ""
    percent = 100 * shares[first]
    other = percent * 100 if column.unit.percent else percent / 100
    message = (
        f"column {column.header!r} {why}; {row_labels.list_cells(column, [first])} "
        f"was read as {percent:.4g}%, not {other:.4g}%; "
    )
    if not is_mixed:
        return warning(
            message
            + fixes.offer_units(column.header, name, units.common_units(name), column.given_unit)
        )
    if others := list(bare):
        message += f"see also {row_labels.list_cells(column, others)}; "
    message += "type each such number as the percentage that is meant, with its % sign"
    odd = dict.fromkeys([first, *others], "")
    return warning(message, row_labels.subject(f"bare numbers in {column.header}", odd))


def may_hold_amounts(name: str, column: Column) -> bool:
    """Tell whether a column that is read as a rate has nothing to say that it is one."""
    is_stated = units.has_share(name, column.given_unit) or column.unit.percent
    return not is_stated and fixes.may_be_an_amount(name, column.header)


def _amounts_warning(name: str, column: Column) -> str:
    if all(own_unit(cell) for cell in column.cells if cell.strip()):
        return ""
    fix = fixes.offer_rate_or_amount(column.header, name, column.is_chosen, column.given_unit)
    return warning(
        f"column {column.header!r} was read as a rate, so 0.6 would be 60%; if it is one, {fix}"
    )


def _low_rate_warnings(
    name: str, column: Column, numbers: Numbers, row_labels: RowLabels
) -> Iterator[str]:
    lowest, message = TOO_LOW[name]
    low = np.flatnonzero((numbers > 0) & (numbers < lowest)).tolist()
    own = {n: own_unit(column.cells[n]) for n in low}
    # No option changes a cell that has a unit of its own.
    if odd := [n for n in low if units.has_share(name, own[n]) or units.has_scale(name, own[n])]:
        subject = row_labels.subject(f"low {name} in a column", {n: column.cells[n] for n in odd})
        yield warning(
            f"in {row_labels.list_cells(column, odd)}, {message}; retype any such cell", subject
        )
    is_share = name == "carrying_rate"
    is_trusted = (units.has_share if is_share else units.has_scale)(name, column.given_unit)
    if not is_trusted and (bare := set(low) - set(odd)):
        choices = ["%", "fraction", "% per month"] if is_share else units.common_units(name)
        fix = fixes.offer_units(column.header, name, choices, column.given_unit)
        yield warning(f"in row {row_labels.rows[min(bare)]}, {message}; {fix}")


def _mixed_units_warning(column: Column, clashes: set[str], row_labels: RowLabels) -> str:
    odd = {n: own_unit(cell) for n, cell in enumerate(column.cells) if cell in clashes}
    return warning(
        f"column {column.header!r} has a different unit in some cells: "
        f"{row_labels.list_cells(column, list(odd))}; each was read in its own unit; "
        "if that is wrong, retype the cell in the header's unit",
        row_labels.subject(f"units in {column.header}", odd),
    )


def warn_of_column(
    name: str,
    column: Column,
    numbers: Numbers,
    clashes: set[str],
    row_labels: RowLabels,
    report: Report,
) -> None:
    """Warn of whatever may be wrong in one column, whose numbers are in the model's unit.

    ``clashes`` holds the text of each cell that has another unit than the header.
    """
    found = [_mixed_units_warning(column, clashes, row_labels)] if clashes else []
    if may_hold_amounts(name, column):
        found.append(_amounts_warning(name, column))
    elif name in units.SHARES:
        found.append(_share_warning(name, column, numbers, row_labels))
    if name in TOO_LOW:
        found += _low_rate_warnings(name, column, numbers, row_labels)
    if column.unknown:
        message = (
            f"did not understand {column.unknown!r} in the header {column.header!r}; if that "
            f"changes the unit, {fixes.how_to_convert(name, column.is_chosen)}\n"
            f"  if it does not, {fixes.how_to_confirm(column.header, name, column.given_unit)}"
        )
        found.append(warning(message))
    for message in filter(None, found):
        report(message)
