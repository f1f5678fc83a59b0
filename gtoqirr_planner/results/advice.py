"""Which lots to change, and the short list that the terminal and the workbook show."""

import numpy as np
import pandas as pd
from numpy.typing import NDArray

from gtoqirr.extensions.shared_cell import resolve_cap
from gtoqirr.model import utilisation
from gtoqirr_planner.reading import PartsList
from gtoqirr_planner.results.glossary import NO_DEMAND

CHANGE, CHANGE_TO_FIT, KEEP = "change", "change to fit", "keep"
SHORT = 20  # rows
HEADINGS = {
    "part": "part",
    "cell": "cell",
    "current_lot_size": "current lot",
    "lot_size": "new lot",
    "saving_counted_once": "saving counted once",
    "months_of_demand": "months of demand",
    "utilisation": "utilisation",
    "total_cost": "total cost",
    "advice": "advice",
}
_WITH_CURRENT_LOTS = ["part", "cell", "current_lot_size", "lot_size", "saving_counted_once"]
_WITHOUT = ["part", "cell", "lot_size", "months_of_demand", "utilisation", "total_cost"]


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


def _figures(table: pd.DataFrame, name: str) -> NDArray[np.float64]:
    """Return a column, with NaN where a caller has left it out or turned it into text."""
    return pd.to_numeric(table.reindex(columns=[name])[name], errors="coerce").to_numpy(float)


def _in_words(advice: object, remark: object, share: float, months: float) -> str:
    if remark == NO_DEMAND:
        return "no demand"
    flag = "new lot overloads" if share > 1 else "over a year" if months > 12 else ""
    return "; ".join(text for text in (advice, flag) if isinstance(text, str) and text)


def short_list(table: pd.DataFrame, rows: int = SHORT) -> tuple[pd.DataFrame, str]:
    """Return the columns to act on, largest savings first, and a line on any rows left over.

    Without current lots there are no savings, and the rows keep their order.
    """
    has_savings = "saving_counted_once" in table
    order = np.arange(len(table))
    if has_savings:
        order = np.argsort(-_figures(table, "saving_counted_once"), kind="stable")
    top = table.iloc[order[:rows]]
    shown = top.filter(_WITH_CURRENT_LOTS if has_savings else _WITHOUT)
    advice, remarks = (top.get(name, [""] * len(top)) for name in ("advice", "remark"))
    shares, months = _figures(top, "utilisation"), _figures(top, "months_of_demand")
    words = list(map(_in_words, advice, remarks, shares, months))
    if any(words):
        shown = shown.assign(advice=words)

    more = f"and {len(table) - rows:,} more" if len(table) > rows else ""
    if more and has_savings and "advice" in table:
        more += f", with {is_change(table['advice'].iloc[order[rows:]]).sum():,} to change"
    return shown, more
