"""The table of lot sizes for a parts list."""

from typing import Any

import numpy as np
import pandas as pd

from gtoqirr import equations
from gtoqirr.extensions import cost_counted_once
from gtoqirr.extensions.counted_once import running_cost
from gtoqirr.extensions.shared_cell import resolve_cap
from gtoqirr.model import (
    costs,
    evaluate,
    smallest_whole_lot,
    utilisation,
)
from gtoqirr_planner.lots import MaxLoad, choose_lots, total_cost
from gtoqirr_planner.notices import Report, to_stderr
from gtoqirr_planner.reading import PartsList
from gtoqirr_planner.results.glossary import NO_DEMAND
from gtoqirr_planner.results.writing import write_csv, write_table  # noqa: F401 (released here)
from gtoqirr_planner.shop import cells_of, pooled, warnings_by_cell


def _lots_by_cell(
    parts: PartsList, max_load: float | str, counted_once: bool, report: Report
) -> tuple[Any, Any, dict[str, float]]:
    """Cap each work centre. One that cannot meet its cap keeps its unconstrained lot sizes."""
    if max_load != "auto":
        resolve_cap(parts, max_load)  # a bad cap is no fault of any one work centre
    unrounded, whole, _ = choose_lots(parts, None, counted_once)
    prices, unfitted = {}, {}
    for name, rows, cell in cells_of(parts):
        try:
            unrounded[rows], whole[rows], prices[name] = choose_lots(cell, max_load, counted_once)
        except ValueError as error:
            unfitted[name] = f"{error}; so its lot sizes ignore the cap, and get no advice"
    for each in warnings_by_cell("the load cap cannot be met", unfitted):
        report(str(each))
    return unrounded, whole, prices


def _lots(
    parts: PartsList, max_load: MaxLoad, counted_once: bool, report: Report
) -> tuple[Any, Any, Any]:
    if parts.cells and max_load is not None:
        return _lots_by_cell(parts, max_load, counted_once, report)
    try:
        return choose_lots(parts, max_load, counted_once)
    except ValueError as error:
        if not parts.likely_cell_column:
            raise
        raise ValueError(f"{error}\n  {pooled(parts)}") from None


def _yearly_costs(parts: PartsList, lot: Any, counted_once: bool) -> dict[str, Any]:
    yearly = dict(vars(costs(parts, lot)))
    if counted_once:
        # What defective units use up is already in the material, the setups and the running cost.
        yearly.update(rework=0.0, rejection=0.0, quality=yearly["inspection"])
        yearly["total"] = cost_counted_once(parts, lot)
    return yearly


def _overload_notes(parts: PartsList, shares: Any) -> list[str]:
    running = evaluate(equations.running_load, parts)
    smallest = np.asarray(smallest_whole_lot(parts))
    notes = [""] * len(shares)
    for n in np.flatnonzero(shares > 1):
        if running[n] >= 1:
            stations = int(running[n]) + 1
            notes[n] = f"overloads the station at any lot size: needs {stations} stations or more"
        else:
            notes[n] = f"overloads the station: lots of {smallest[n]:.0f} or more fit"
    return notes


def _is_repeated(parts: PartsList) -> Any:
    """Rows with one name, cell and demand are steps of one part, with no saving of their own."""
    rows = pd.DataFrame({"name": parts.names, "cell": parts.cells, "demand": parts.demand})
    return rows.duplicated(keep=False)


def _saving(parts: PartsList, lot: Any, counted_once: bool) -> Any:
    """Return the cost at the current lot size less that at the new one, or NaN if unknown."""
    known = ~np.isnan(parts.current_lot_size)
    current = np.where(known, parts.current_lot_size, lot)
    saving = total_cost(parts, current, counted_once) - total_cost(parts, lot, counted_once)
    return np.where(known, saving, np.nan)


def size_parts(
    parts: PartsList,
    *,
    max_load: MaxLoad = None,
    counted_once: bool = False,
    report: Report = to_stderr,
) -> pd.DataFrame:
    """Return a table with one row for each part. Costs are for the whole-number lot size.

    Parameters
    ----------
    parts
        What ``read_parts`` returns.
    max_load
        L, the load cap: the share of a work centre's capacity that its parts may use, as 0.9 for
        90%, or "auto". The table's ``attrs["price_per_hour"]`` is then the shadow price of an
        hour, in dollars; if the parts have ``cells``, it is a dict by work centre. By default
        there is no cap, and each part is sized on its own.
    counted_once
        Use the cost counted once (without double counting) in place of the paper's total cost.
    report
        Called with a warning for a work centre that cannot meet the cap. Its lot sizes are
        then unconstrained.
    """
    unrounded, lot, price_per_hour = _lots(parts, max_load, counted_once, report)
    yearly = _yearly_costs(parts, lot, counted_once)
    columns = {
        "part": parts.names,
        "lot_size": lot,
        "optimal_lot_size": unrounded,
        # Unchecked, because a part can have an optimum where a simpler model has none.
        "eoq": evaluate(equations.eoq, parts),
        "gtoq": evaluate(equations.gtoq, parts),
        "total_cost": yearly.pop("total"),
        "utilisation": utilisation(parts, lot),
    }
    table = pd.DataFrame(columns | yearly).replace(np.inf, np.nan)
    if parts.cells:
        table.insert(1, "cell", parts.cells)
    # Programs take any note for an overload, so whatever else there is to say is a remark.
    table["note"] = _overload_notes(parts, columns["utilisation"])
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
    table.attrs.update(max_load=max_load, counted_once=counted_once)
    if max_load is not None:
        table.attrs["price_per_hour"] = price_per_hour
    return table


def with_idle_parts(table: pd.DataFrame, parts: PartsList) -> pd.DataFrame:
    """Put back, each in its place, the parts that have no demand and so no lot size.

    Parameters
    ----------
    table
        What ``size_parts`` returned, whose rows are in step with the arrays of ``parts``.
    parts
        What ``read_parts`` returned.
    """
    if not parts.without_demand:
        return table
    idle = list(parts.without_demand)
    rows = np.arange(len(table) + len(idle))
    table = table.astype({"lot_size": "Int64"}).set_axis(np.delete(rows, idle)).reindex(rows)
    table.loc[idle, "part"] = list(parts.without_demand.values())
    table.loc[idle, ["note", "remark"]] = ["", NO_DEMAND]
    if parts.cells and "cell" in table:
        table.loc[idle, "cell"] = parts.cells_without_demand
    return table
