"""Warnings of a unit that may be wrong: one that was assumed, or that gives an unlikely result."""

from collections.abc import Mapping

import numpy as np
from numpy.typing import NDArray

from gtoqirr.model import optimal_lot_size
from gtoqirr.part import Part
from gtoqirr_planner.notices import Report, either, if_right
from gtoqirr_planner.reading import units
from gtoqirr_planner.reading.cells import own_unit
from gtoqirr_planner.reading.header_row import Column

FAR = 3  # times the current lot, up or down
_HIGH_SHARE = 0.1  # of rejects or rework; 0.1% is as likely as 10%
_TOO_SMALL = "setups in hours read as minutes, a month's demand, or prices for 100 or for a pack"
_TOO_LARGE = "setups in seconds, a month's carrying rate, or current lots counted in packs"


def warn_of_share(
    column: Column, shares: NDArray[np.float64], row_numbers: list[int], report: Report
) -> None:
    """Warn of a bare number below 1 that may be meant the other way: fraction or percentage."""
    if column.unit.percent:
        has_signs = "%" in "".join(column.cells)
        is_all_small = np.nanmax(shares, initial=0) < 0.01
        doubtful = (shares > 0) & (shares < 0.01) & (has_signs or is_all_small)
        why = "has a bare number among percentages" if has_signs else "is all below 1%"
    else:
        is_said = column.unit.pieces > 1 or "fraction" in column.header.casefold()
        doubtful = (shares >= _HIGH_SHARE) & (not is_said)
        why = "has no unit, so it holds fractions"
    bare = (n for n in np.flatnonzero(doubtful).tolist() if not own_unit(column.cells[n]))
    if (first := next(bare, None)) is not None:
        percent = 100 * shares[first]
        other = percent * 100 if column.unit.percent else percent / 100
        report(
            f"warning: column {column.header!r} {why}; {column.cells[first].strip()!r} in row "
            f"{row_numbers[first]} was read as {percent:.4g}%, not {other:.4g}%; "
            "type each such number as the percentage that is meant, with its % sign"
        )


def warn_of_assumed_units(headers: Mapping[str, str], report: Report) -> None:
    """Name each time, demand and cell rate that has no unit. ``headers`` gives them by field."""
    guesses = []
    for name, header in headers.items():
        # The fields' own names, such as setup_time, have documented units.
        if name in units.NEED_A_SCALE and header != name:
            assumed = "in minutes" if name in units.TIMES else "per year"
            choices = either([f"({unit})" for unit in units.usual(name)])
            guesses.append(f"  {header!r} was read {assumed}; end its header with {choices}")
    if guesses:
        report(
            "\n".join(
                ["warning: a unit was assumed, and if it is wrong so are the lots:", *guesses]
            )
        )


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
        f"warning: the typical part's best lot is {change} its current lot; that may be right, "
        f"but check the units before so large a change, and look first for {causes}"
        + if_right(f"much {way} lots")
    )
