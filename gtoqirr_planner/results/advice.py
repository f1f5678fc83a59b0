"""Which lots to change."""

import numpy as np
import pandas as pd

from gtoqirr.extensions.shared_cell import resolve_cap
from gtoqirr.model import utilisation
from gtoqirr_planner.reading import PartsList

CHANGE, CHANGE_TO_FIT, KEEP = "change", "change to fit", "keep"


def advise(
    parts: PartsList, table: pd.DataFrame, *, max_load: float | str | None = None
) -> pd.Series:
    """Say of each part whether to "change" its lot or "keep" it.

    Keep a lot if a year's saving, counted once, would not pay for one hour of the cell. Fitting
    comes before saving. A lot that fits is kept if the new one overloads the station. And a lot
    must "change to fit" if keeping it would overload the station, or a cell that the new lots fit.
    A part with no saving, or with two lots that overload, gets an empty text.

    Parameters
    ----------
    parts
        What ``read_parts`` returned.
    table
        What ``size_parts`` returned.
    max_load
        The cap that ``size_parts`` was given, if any.
    """
    advice = pd.Series("", table.index, dtype=object)
    if "current_lot_size" not in table:
        return advice
    known = table["saving_counted_once"].notna()
    current_lot = table["current_lot_size"].fillna(table["lot_size"])
    current_load, new_load = utilisation(parts, current_lot.to_numpy()), table["utilisation"]

    one_hour = parts.cell_rate * 60 / parts.minutes_per_year
    change = (table["saving_counted_once"] > one_hour) & (new_load <= 1)
    cap = 1 if max_load is None else resolve_cap(parts, max_load)
    keeping_overloads = np.where(change, new_load, current_load).sum() > cap >= new_load.sum()
    must_grow = (
        (current_load > new_load) & (new_load <= 1) & (keeping_overloads | (current_load > 1))
    )

    advice[known & (current_load <= 1)] = KEEP
    advice[known & must_grow] = CHANGE_TO_FIT
    advice[change] = CHANGE
    return advice


def is_change(advice: pd.Series) -> pd.Series:
    return advice.isin([CHANGE, CHANGE_TO_FIT])
