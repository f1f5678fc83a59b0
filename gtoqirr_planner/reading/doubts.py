"""Warnings of a unit that may be wrong: one that was assumed, or that gives an unlikely result.

Each ends once an option states the unit, so that a planner need not edit an export to answer it.
"""

from collections.abc import Mapping

import numpy as np
from numpy.typing import NDArray

from gtoqirr.model import optimal_lot_size
from gtoqirr.part import Part
from gtoqirr_planner.notices import Report, warning
from gtoqirr_planner.reading import mends, units
from gtoqirr_planner.reading.cells import own_unit
from gtoqirr_planner.reading.header_row import Column

FAR = 3  # times the current lot, up or down
TOO_LOW = {
    # The paper's lowest cell rate is 3,000, and few cells cost 1,000 an hour.
    "cell_rate": (1000, "the cell rate looks hourly"),
    "carrying_rate": (0.01, "the carrying rate is below 1% a year"),
    "minutes_per_year": (366 * 24, "the working year is so short that it looks like hours or days"),
}
_HIGH_SHARE = 0.1  # of rejects or rework; 0.1% is as likely as 10%
_HIGH_FRACTION = 1 / 3  # under a header that calls it one, as in the lessons
_TOO_SMALL = "setups in hours read as minutes, a month's demand, or prices for 100 or for a pack"
_TOO_LARGE = "setups in seconds, a month's carrying rate, or current lots counted in packs"


def _of_share(name: str, column: Column, shares: NDArray[np.float64], rows: list[int]) -> str:
    """Doubt a bare number below 1 that may be meant the other way: fraction or percentage."""
    mend = mends.state(column.header, name, units.usual(name), column.typed)
    subject = ""
    if column.unit.percent and "%" in "".join(column.cells):
        doubtful = (shares > 0) & (shares < 0.01)
        why = "has a bare number among percentages"
        mend = "type each such number as the percentage that is meant, with its % sign"
        subject = f"bare numbers in {column.header}"
    elif units.has_share(name, column.typed) or column.unit.pieces > 1:
        return ""
    elif column.unit.percent:
        doubtful = (shares > 0) & (np.nanmax(shares, initial=0) < 0.01)
        why = "is all below 1%"
    elif "fraction" in column.header.casefold():
        doubtful = (shares >= _HIGH_FRACTION) & (not column.unit.stated)
        why = "reaches a third or more"
    else:
        doubtful = shares >= _HIGH_SHARE
        why = "has no unit, so it holds fractions"
    bare = (n for n in np.flatnonzero(doubtful).tolist() if not own_unit(column.cells[n]))
    if (first := next(bare, None)) is None:
        return ""
    percent = 100 * shares[first]
    other = percent * 100 if column.unit.percent else percent / 100
    return warning(
        f"column {column.header!r} {why}; {column.cells[first].strip()!r} in row {rows[first]} "
        f"was read as {percent:.4g}%, not {other:.4g}%; {mend}",
        subject,
    )


def may_hold_amounts(name: str, column: Column) -> bool:
    """Tell whether a column that is read as a rate has nothing to say that it is one."""
    is_said = units.has_share(name, column.typed) or column.unit.percent
    return not is_said and mends.may_be_an_amount(name, column.header)


def _of_amounts(name: str, column: Column) -> str:
    if all(own_unit(cell) for cell in column.cells if cell.strip()):
        return ""
    mend = mends.rate_or_amount(column.header, name, column.is_chosen, column.typed)
    return warning(
        f"column {column.header!r} was read as a rate, so 0.6 would be 60%; if it is one, {mend}"
    )


def _of_low_rate(name: str, column: Column, numbers: NDArray[np.float64], rows: list[int]) -> str:
    lowest, doubt = TOO_LOW[name]
    is_share = name == "carrying_rate"
    is_believed = (units.has_share if is_share else units.has_scale)(name, column.typed)
    for n in np.flatnonzero((numbers > 0) & (numbers < lowest)).tolist():
        own = own_unit(column.cells[n])
        if units.has_share(name, own) or units.has_scale(name, own):  # which no option changes
            return warning(f"in row {rows[n]}, {doubt}; retype any such cell", f"low {name}")
        if not is_believed:
            choices = ["%", "fraction", "% per month"] if is_share else units.usual(name)
            mend = mends.state(column.header, name, choices, column.typed)
            return warning(f"in row {rows[n]}, {doubt}; {mend}")
    return ""


def warn_of_column(
    name: str, column: Column, numbers: NDArray[np.float64], rows: list[int], report: Report
) -> None:
    """Warn of whatever is doubtful in one column, whose numbers are in the model's unit."""
    found = []
    if may_hold_amounts(name, column):
        found.append(_of_amounts(name, column))
    elif name in units.SHARES:
        found.append(_of_share(name, column, numbers, rows))
    if name in TOO_LOW:
        found.append(_of_low_rate(name, column, numbers, rows))
    if column.unknown:
        found.append(
            warning(
                f"took no account of {column.unknown!r} in column {column.header!r}; if that "
                f"changes the unit, {mends.convert(name, column.is_chosen)}\n"
                f"  if it does not, {mends.confirm(column.header, name, column.typed)}"
            )
        )
    for doubt in filter(None, found):
        report(doubt)


def warn_of_assumed_units(columns: Mapping[str, Column], report: Report) -> None:
    """Name each time, demand and cell rate that has no unit. ``columns`` gives them by field."""
    guesses = []
    for name, column in columns.items():
        # The fields' own names, such as setup_time, have documented units.
        if name in units.NEED_A_SCALE and column.header != name:
            assumed = "in minutes" if name in units.TIMES else "per year"
            mend = mends.state(column.header, name, units.usual(name), column.typed)
            guesses.append(f"  {column.header!r} was read {assumed}; {mend}")
    if guesses:
        report(warning("\n".join([f"{mends.ASSUMED}:", *guesses])))


def warn_of_far_lots(parts: Part, current_lots: NDArray[np.float64], report: Report) -> None:
    """A wrong unit moves every lot the same way, so it shows in the median change."""
    known = ~np.isnan(current_lots)
    if not known.any():
        return
    best = np.maximum(optimal_lot_size(parts), 1)
    with np.errstate(over="ignore"):
        ratio = np.median((best / current_lots)[known])
    if ratio < 1 / FAR:
        change, causes, way = f"{ratio:.2g} of", _TOO_SMALL, "smaller"
    elif ratio > FAR:
        change, causes, way = f"{ratio:,.1f} times", _TOO_LARGE, "larger"
    else:
        return
    report(
        warning(
            f"the typical part's best lot is {change} its current lot; that may be right, "
            f"but check the units before so large a change, and look first for {causes}",
            f"much {way} lots",
        )
    )
