"""Which lot sizes to change."""

from typing import Any, NamedTuple

import numpy as np
import pandas as pd

from gtoqirr.equations import running_load
from gtoqirr.extensions.shared_cell import resolve_cap
from gtoqirr.model import evaluate
from gtoqirr.part import Part
from gtoqirr_planner.lots import MaxLoad
from gtoqirr_planner.reading import PartsList
from gtoqirr_planner.results.worth import Changes, Worth, hourly_rate
from gtoqirr_planner.shop import cells_of
from gtoqirr_planner.table_rows import max_load_of, rows_of_parts

CHANGE, CHANGE_TO_FIT, KEEP = "change", "change to fit", "keep"


class Verdict(NamedTuple):
    """One work centre's advice, and the reasons that the summary gives."""

    advice: Any  # a text for each part
    queue: float = 0  # what following it adds to the cost of waiting
    declined: Any = False  # the lot sizes kept only because their list does not pay as a whole
    declined_worth: Worth = Worth()


def _cap(cell: Part, max_load: MaxLoad) -> float:
    """Return a cap of 0, which no lot sizes meet, for a work centre that cannot be capped."""
    if max_load is None:
        return 1
    is_full = max_load == "auto" and evaluate(running_load, cell).sum() >= 1
    return 0 if is_full or np.ptp(cell.minutes_per_year) else resolve_cap(cell, max_load)


def _best_list(changes: Changes, lists: list[Any], cap: float, is_auto: bool) -> Any:
    """Return the feasible list that gains most, if any. Each list holds the one before it."""
    # The automatic cap is a target, so the cost of waiting decides. A typed cap is a limit.
    limit = 1 if is_auto and changes.load(False) < 1 else cap
    fitting = [each for each in lists if changes.load(each) <= limit]
    return max(fitting, key=lambda each: changes.worth(each, already=fitting[0]).gain, default=None)


def _verdict(changes: Changes, known: Any, max_load: MaxLoad, in_shop: bool) -> Verdict:
    cap, current, new = _cap(changes.parts, max_load), changes.current_load, changes.new_load
    pays = known & (changes.saving > hourly_rate(changes.parts)) & (new <= 1)
    keeping_overloads = changes.load(pays) > cap >= new.sum()
    must_grow = (current > new) & (new <= 1) & (keeping_overloads | (current > 1))
    listed = chosen = pays | must_grow

    advice = np.full(len(known), "", dtype=object)
    if in_shop and max_load is not None and new.sum() > cap:  # it cannot meet the cap
        return Verdict(advice)
    # A cap above 1 is for several stations, whose queue the formula does not know.
    is_judged = (in_shop or max_load is not None) and cap <= 1
    if is_judged:
        chosen = _best_list(changes, [np.zeros_like(pays), pays, listed], cap, max_load == "auto")
    if chosen is None:
        return Verdict(advice)
    advice[known & (current <= 1)] = KEEP
    advice[known & chosen] = CHANGE_TO_FIT
    advice[pays & chosen] = CHANGE
    if not is_judged:
        return Verdict(advice)
    queue, declined = changes.worth(chosen).queue, known & listed & ~chosen
    return Verdict(advice, queue, declined, changes.worth(listed, already=chosen))


def verdicts(parts: PartsList, table: pd.DataFrame, max_load: MaxLoad) -> list[tuple[Any, Verdict]]:
    """Return each work centre's rows and verdict, or nothing without current lot sizes."""
    if "current_lot_size" not in table:
        return []
    known = table["saving_counted_once"].notna().to_numpy()
    new = table["lot_size"].to_numpy(float)
    current = table["current_lot_size"].fillna(table["lot_size"]).to_numpy(float)
    found = []
    for _, rows, cell in cells_of(parts):
        changes = Changes(cell, current[rows], new[rows])
        found.append((rows, _verdict(changes, known[rows], max_load, bool(parts.cells))))
    return found


def advice_column(judged: list[tuple[Any, Verdict]], index: pd.Index) -> pd.Series:
    """Gather the work centres' advice, in the order of the parts."""
    advice = np.full(len(index), "", dtype=object)
    for rows, verdict in judged:
        advice[rows] = verdict.advice
    return pd.Series(advice, index, dtype=object)


def advise(parts: PartsList, table: pd.DataFrame, *, max_load: MaxLoad = None) -> pd.Series:
    """Say of each part whether to "change" its lot size or "keep" it.

    A change must save, in a year, more than one hour costs at the cell rate. Savings are measured
    by the cost counted once. Capacity comes first: a feasible lot size is kept if the new one is
    infeasible, and a lot size that is too small for the capacity must "change to fit".

    With a load cap, or with work centres, a work centre's changes must also pay as a whole, after
    their estimated effect on waiting times.

    The advice is empty for a part whose saving is unknown, or for which no advice is feasible.

    Parameters
    ----------
    parts
        What ``read_parts`` returned.
    table
        What ``size_parts`` returned, in any order.
    max_load
        The load cap. By default it is the one that made the table.
    """
    rows = rows_of_parts(parts, table)
    in_order = table.iloc[rows]
    judged = verdicts(parts, in_order, max_load_of(parts, in_order, max_load))
    advice = np.full(len(table), "", dtype=object)
    advice[rows] = advice_column(judged, in_order.index)
    return pd.Series(advice, table.index, dtype=object)


def is_change(advice: pd.Series) -> pd.Series:
    return advice.isin([CHANGE, CHANGE_TO_FIT])
