"""The table of lot sizes for a parts list."""

import numpy as np
import pandas as pd

from gtoqirr import equations
from gtoqirr.checks import Quantity
from gtoqirr.extensions import cost_counted_once
from gtoqirr.extensions.counted_once import running_cost
from gtoqirr.extensions.shared_cell import resolve_cap
from gtoqirr.model import costs, evaluate, smallest_whole_lot, utilisation
from gtoqirr_planner.data_types import Counts, LotTable, MaskColumn, Numbers
from gtoqirr_planner.planning.lot_sizes import MaxLoad, choose_lot_sizes, total_cost
from gtoqirr_planner.planning.work_centres import WorkCentre, work_centres_of
from gtoqirr_planner.reading import PartsList

# Remarks on the parts that have no lot size
NO_DEMAND = "no demand, so no lot"
BOUGHT_IN = "no work centre and no times, so taken as bought in"


def _yearly_costs(parts: PartsList, lot: Counts, counted_once: bool) -> dict[str, Quantity]:
    yearly = dict(vars(costs(parts, lot)))
    if counted_once:
        # What defective units use up is already in the material, the setups and the running cost.
        yearly.update(rework=0.0, rejection=0.0, quality=yearly["inspection"])
        yearly["total"] = cost_counted_once(parts, lot)
    return yearly


def _overload_notes(parts: PartsList, shares: Quantity) -> list[str]:
    """Note each part that alone overloads its work centre. Its lots may run side by side."""
    running = evaluate(equations.running_load, parts)
    notes = [""] * len(parts.names)
    overloads = shares > parts.machines
    for machines in np.unique(parts.machines[overloads]).tolist():
        smallest = np.asarray(smallest_whole_lot(parts, machines))
        start = "overloads the station" if machines == 1 else f"overloads the {machines} stations"
        for n in np.flatnonzero(overloads & (parts.machines == machines)):
            if running[n] >= machines:
                notes[n] = f"{start} at any lot size: needs {int(running[n]) + 1} stations or more"
            else:
                notes[n] = f"{start}: lots of {smallest[n]:.0f} or more fit"
    return notes


def _is_repeated(parts: PartsList) -> MaskColumn:
    """Rows with one name and demand are the operations of one part, which has one lot size."""
    return pd.DataFrame({"name": parts.names, "demand": parts.demand}).duplicated(keep=False)


def _saving(parts: PartsList, lot: Counts, counted_once: bool) -> Numbers:
    """Return the cost at the current lot size less that at the new one, or NaN if unknown."""
    known = ~np.isnan(parts.current_lot_size)
    current = np.where(known, parts.current_lot_size, lot)
    saving = total_cost(parts, current, counted_once) - total_cost(parts, lot, counted_once)
    return np.where(known, saving, np.nan)


def _table(parts: PartsList, unrounded: Numbers, lot: Counts, counted_once: bool) -> LotTable:
    yearly, shares = _yearly_costs(parts, lot, counted_once), utilisation(parts, lot)
    columns = {
        "part": parts.names,
        "lot_size": lot,
        "optimal_lot_size": unrounded,
        # Unchecked, because a part can have an optimum where a simpler model has none.
        "eoq": evaluate(equations.eoq, parts),
        "gtoq": evaluate(equations.gtoq, parts),
        "total_cost": yearly.pop("total"),
        "utilisation": shares,
    }
    table = pd.DataFrame(columns | yearly).replace(np.inf, np.nan)
    if parts.cells:
        table.insert(1, "cell", parts.cells)
    # Programs take any note for an overload, so whatever else there is to say is a remark.
    table["note"] = _overload_notes(parts, shares)
    if not np.isnan(parts.current_lot_size).all():
        table["current_lot_size"] = parts.current_lot_size
        table["saving"] = _saving(parts, lot, counted_once)
        table["saving_counted_once"] = _saving(parts, lot, counted_once=True)
        table.loc[_is_repeated(parts), ["saving", "saving_counted_once"]] = np.nan
    if counted_once:
        table["running"] = evaluate(running_cost, parts)
    years = evaluate(equations.cycle_time, parts, lot)
    table["months_of_demand"] = 12 * years
    table["remark"] = ""
    table.loc[years > 1, "remark"] = "covers more than a year of demand"
    return table


def lot_table(
    parts: PartsList, max_load: MaxLoad, counted_once: bool
) -> tuple[LotTable, list[tuple[WorkCentre, ValueError]]]:
    """Return the table, and each work centre that cannot meet the cap, with the reason.

    Such a work centre keeps its unconstrained lot sizes, and has no shadow price.
    """
    unrounded, whole, _ = choose_lot_sizes(parts, None, counted_once)
    prices, infeasible = {}, []
    if max_load not in (None, "auto"):
        resolve_cap(parts, max_load)  # a bad cap is no fault of any one work centre
    for work_centre in () if max_load is None else work_centres_of(parts):
        try:
            lots = choose_lot_sizes(work_centre.parts, max_load, counted_once, work_centre.machines)
            unrounded[work_centre.rows], whole[work_centre.rows], prices[work_centre.name] = lots
        except ValueError as error:
            infeasible.append((work_centre, error))
    table = _table(parts, unrounded, whole, counted_once)
    table.attrs.update(max_load=max_load, counted_once=counted_once)
    if max_load is not None:
        table.attrs["price_per_hour"] = prices if parts.cells else prices.get("")
    return table, infeasible


def with_idle_parts(table: LotTable, parts: PartsList) -> LotTable:
    """Put back, each in its place, the parts with no lot size: those with no demand, or bought in.

    Parameters
    ----------
    table
        What ``size_parts`` returned, whose rows are in step with the arrays of ``parts``.
    parts
        What ``read_parts`` returned.
    """
    names = parts.without_demand | parts.bought_in
    if not names:
        return table
    rows = np.arange(len(table) + len(names))
    table = table.astype({"lot_size": "Int64"}).set_axis(np.delete(rows, list(names))).reindex(rows)
    table.loc[list(names), "part"] = list(names.values())
    table.loc[list(parts.without_demand), ["note", "remark"]] = ["", NO_DEMAND]
    table.loc[list(parts.bought_in), ["note", "remark"]] = ["", BOUGHT_IN]
    if parts.cells and "cell" in table:
        table.loc[list(names), "cell"] = parts.cells_without_demand + [""] * len(parts.bought_in)
    return table
