"""Which lot sizes to change."""

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np
import pandas as pd

from gtoqirr.extensions.shared_cell import resolve_cap
from gtoqirr_planner.data_types import LotTable, Mask, MaskColumn, TextColumn, Texts
from gtoqirr_planner.planning.lot_sizes import MaxLoad
from gtoqirr_planner.planning.net_saving import Changes, NetSaving, hourly_rate
from gtoqirr_planner.planning.returned_tables import max_load_of, rows_of_parts
from gtoqirr_planner.planning.work_centres import WorkCentre, work_centres_of
from gtoqirr_planner.reading import PartsList

CHANGE, CHANGE_TO_FIT, KEEP = "change", "change to fit", "keep"


class Decision(NamedTuple):
    """One work centre's advice, and the reasons that the summary gives."""

    work_centre: WorkCentre
    advice: Texts  # a text for each part
    load: float  # if the advice is followed, and the parts without advice stay as they are
    declined: Mask  # the lot sizes that are kept only because of their list as a whole
    declined_saving: NetSaving = NetSaving()
    is_declined_for_load: bool = False  # rather than because the list saves too little
    waiting: float = 0  # what following the advice adds to the cost of waiting, with its margin
    is_withheld: bool = False  # there is no advice, because no list is feasible


def _cap(work_centre: WorkCentre, max_load: MaxLoad) -> float:
    """Return a cap of 0, which no lot sizes meet, for a work centre that cannot be capped."""
    if max_load is None:
        return 1
    if np.ptp(work_centre.parts.minutes_per_year):
        return 0
    try:
        return resolve_cap(work_centre.parts, max_load, work_centre.machines)
    except ValueError:
        if max_load != "auto":
            raise
        return 0


def _best_list(changes: Changes, lists: list[Mask], limit: float) -> Mask | None:
    """Return the feasible list that gains most, if any. Each list holds the one before it."""
    feasible = [each for each in lists if changes.load(each) <= limit]
    return max(feasible, key=lambda each: changes.net_saving(each, feasible[0]).total, default=None)


def _labels(changes: Changes, known: Mask, pays: Mask, chosen: Mask) -> Texts:
    advice = np.full(len(known), "", dtype=object)
    advice[known & (changes.current_load <= 1)] = KEEP
    advice[chosen] = CHANGE_TO_FIT
    advice[pays & chosen] = CHANGE
    return advice


def _decide(changes: Changes, known: Mask, max_load: MaxLoad, in_shop: bool) -> Decision:
    """Advise on the parts whose saving is ``known``. The others keep their current lot sizes."""
    work_centre, current, new = changes.work_centre, changes.current_load, changes.new_load
    cap, nothing = _cap(work_centre, max_load), np.zeros_like(known)
    empty = np.full(len(known), "", dtype=object)
    no_advice = Decision(work_centre, empty, changes.load(nothing), nothing, is_withheld=True)
    if in_shop and max_load is not None and new.sum() > cap:  # it cannot meet the cap
        return no_advice

    pays = known & (changes.saving > hourly_rate(work_centre.parts)) & (new <= 1)
    keeping_overloads = changes.load(pays) > cap >= new.sum()
    must_grow = known & (current > new) & (new <= 1) & (keeping_overloads | (current > 1))
    listed = pays | must_grow
    # A cap above 1 stands for machines that we were not told of, so their queue is unknown.
    if cap > 1 or (max_load is None and not in_shop):
        return Decision(
            work_centre, _labels(changes, known, pays, listed), changes.load(listed), nothing
        )

    # The automatic cap is a target, so the cost of waiting decides. A typed cap is a limit.
    limit = 1 if max_load == "auto" and no_advice.load < 1 else cap
    chosen = _best_list(changes, [nothing, pays, listed], limit)
    if chosen is None:
        if not keeping_overloads:
            return no_advice
        chosen = must_grow  # parts without advice are in the way, and this list comes closest
    followed = changes.net_saving(chosen, already=nothing)
    return Decision(
        work_centre,
        _labels(changes, known, pays, chosen),
        load=changes.load(chosen),
        declined=listed & ~chosen,
        declined_saving=changes.net_saving(listed, already=chosen),
        is_declined_for_load=changes.load(listed) > limit or changes.load(listed) == 1,
        waiting=followed.waiting + followed.margin,
    )


def decide_changes(parts: PartsList, table: LotTable, max_load: MaxLoad) -> list[Decision]:
    """Judge each work centre of a table in the parts' order, if it has current lot sizes."""
    if "current_lot_size" not in table:
        return []
    known = table["saving_counted_once"].notna().to_numpy()
    new = table["lot_size"].to_numpy(float)
    current = table["current_lot_size"].fillna(table["lot_size"]).to_numpy(float)
    found = []
    for work_centre in work_centres_of(parts):
        changes = Changes(work_centre, current[work_centre.rows], new[work_centre.rows])
        found.append(_decide(changes, known[work_centre.rows], max_load, bool(parts.cells)))
    return found


def advice_column(decisions: Sequence[Decision], index: pd.Index) -> TextColumn:
    """Gather the work centres' advice, in the order of the parts."""
    advice = np.full(len(index), "", dtype=object)
    for decision in decisions:
        advice[decision.work_centre.rows] = decision.advice
    return pd.Series(advice, index, dtype=object)


def is_change(advice: TextColumn) -> MaskColumn:
    return advice.isin([CHANGE, CHANGE_TO_FIT])


def recommended_lot_sizes(table: LotTable) -> "pd.Series[int] | pd.Series[float]":
    """Return the new lot size if it is advised or there is no current one, and else the current."""
    current = table.get("current_lot_size", table["lot_size"]).astype(float)
    sizes = current.mask(is_change(table["advice"]) | current.isna(), table["lot_size"])
    # An ERP system expects 300, not 300.0.
    return sizes.astype("Int64") if ((sizes % 1 == 0) & (sizes <= 2**53)).all() else sizes


def advise(parts: PartsList, table: LotTable, *, max_load: MaxLoad = None) -> pd.Series:
    """Say of each part whether to "change" its lot size or "keep" it.

    A change must save, in a year, more than one hour costs at the cell rate. Savings are measured
    by the cost counted once. Capacity comes first: a feasible lot size is kept if the new one is
    infeasible, and a lot size that is too small for the capacity must "change to fit".

    With a load cap, or with work centres, a work centre's changes must also save enough in total,
    after their estimated effect on waiting times.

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
    decisions = decide_changes(parts, in_order, max_load_of(parts, in_order, max_load))
    advice = np.full(len(table), "", dtype=object)
    advice[rows] = advice_column(decisions, in_order.index)
    return pd.Series(advice, table.index, dtype=object)
