"""The few lines that sum up a table of lot sizes."""

import numpy as np
import pandas as pd

from gtoqirr import equations
from gtoqirr.model import evaluate, utilisation
from gtoqirr_planner.reading.parts_list import PartsList


def _saving_line(table: pd.DataFrame, counted_once: bool) -> str:
    line = f"saving: {table['saving_counted_once'].sum():z,.0f} a year, each dollar counted once"
    if not counted_once:
        line += f" ({table['saving'].sum():z,.0f} by the paper)"
    if table["saving"].isna().any():
        line += f", on the {table['saving'].count():,} part(s) with a current lot"
    return line


def _load_line(parts: PartsList, table: pd.DataFrame) -> str:
    line = f"total load: {table['utilisation'].sum():.1%} of one cell"
    if not np.isnan(parts.current_lot_size).any():
        line += f" ({np.sum(utilisation(parts, parts.current_lot_size)):.1%} with the current lots)"
    return line


def _overload_warning(parts: PartsList) -> str:
    running = evaluate(equations.running_load, parts).sum()
    if running >= 1:
        return (
            f"warning: these parts could not share one cell at any lot size: running alone takes "
            f"{running:.1%}, so they need {int(running) + 1} cells or more"
        )
    return (
        "warning: in these lots the parts could not share one cell; --max-load finds lots that "
        f"fit, for a cap above {running:.1%}"
    )


def summarise(
    parts: PartsList, table: pd.DataFrame, max_load: float | None, counted_once: bool
) -> list[str]:
    """Return lines on the parts, the saving and the load, for what ``size_parts`` was given."""
    basis = "each dollar counted once" if counted_once else "the paper's model"
    lines = [f"parts: {len(table):,} sized, by {basis}"]
    if parts.without_demand:
        lines[0] += f"; {len(parts.without_demand):,} with no demand"
    if "saving" in table:
        lines.append(_saving_line(table, counted_once))
    lines.append(_load_line(parts, table))
    if max_load is not None:
        price = table.attrs["price_per_hour"]
        effect = f"one more hour of the cell would save {price:,.2f}" if price else "time to spare"
        lines.append(f"cap: {100 * max_load:g}%; {effect}")
    if table["utilisation"].sum() > 1:
        lines.append(_overload_warning(parts))
    if overloads := (table["note"] != "").sum():
        lines.append(f"warning: {overloads:,} part(s) overload a station on their own")
    if long_lots := (table["months_of_demand"] > 12).sum():
        lines.append(f"remark: {long_lots:,} lot(s) cover more than a year of demand")
    return lines
