"""The few lines that sum up a table of lot sizes."""

import numpy as np
import pandas as pd

from gtoqirr import equations
from gtoqirr.extensions import lot_counted_once
from gtoqirr.model import evaluate, optimal_lot_size, utilisation, whole_lot
from gtoqirr_planner.reading.parts_list import PartsList
from gtoqirr_planner.results.advice import CHANGE_TO_FIT, KEEP, is_change

NEARLY_FULL = 0.9  # of the cell's year
HOURS_ARE_NOT_CASH = (
    "savings count freed hours at the cell rate; they are cash only if sold or not paid for"
)


def is_warning(line: str) -> bool:
    return line.startswith("warning: ")


def _rows_line(parts: PartsList) -> str:
    idle = f" + {len(parts.without_demand):,} with no demand" if parts.without_demand else ""
    return (
        f"rows: {parts.rows_read:,} read = {len(parts.names):,} sized{idle}"
        f" + {len(parts.left_out):,} left out"
    )


def _saving_line(saving: pd.Series) -> str:
    line = f"saving counted once: {saving.sum():z,.0f} a year with every new lot"
    if saving.isna().any():
        line += f", on the {saving.count():,} part(s) with a current lot and one row"
    return line


def _advice_lines(table: pd.DataFrame) -> list[str]:
    advice, lines = table["advice"], []
    if (changes := is_change(advice)).any():
        saving = table["saving_counted_once"][changes].sum()
        effect = f"{'saves' if saving >= 0 else 'costs'} {abs(saving):,.0f} a year"
        lines.append(f"change: {changes.sum():,} lot(s), which {effect}")
        if to_fit := (advice == CHANGE_TO_FIT).sum():
            lines[0] += f"; {to_fit:,} only so that the work fits"
    kept, overloads = advice == KEEP, table["utilisation"] > 1
    if count := (kept & ~overloads).sum():
        lines.append(
            f"keep: {count:,} lot(s), each saving less in a year than an hour of the cell costs"
        )
    if count := (kept & overloads).sum():
        lines.append(f"keep: {count:,} lot(s), where the new lot would overload the station")
    return lines


def _load_line(parts: PartsList, table: pd.DataFrame) -> str:
    line = f"total load: {table['utilisation'].sum():.1%} of one cell"
    if not np.isnan(parts.current_lot_size).any():
        line += f" ({np.sum(utilisation(parts, parts.current_lot_size)):.1%} with the current lots)"
    return line


def _cap_lines(parts: PartsList, table: pd.DataFrame, max_load: float, once: bool) -> list[str]:
    price = table.attrs["price_per_hour"]
    effect = f"one more hour of the cell is worth {price:,.2f}" if price else "time to spare"
    lines = [f"cap: {100 * max_load:g}%; {effect}"]
    free_lots = whole_lot(lot_counted_once(parts) if once else optimal_lot_size(parts))
    free_load = np.sum(utilisation(parts, free_lots))
    if price and 1 - free_load > free_load - evaluate(equations.running_load, parts).sum():
        lines.append(
            f"without the cap the load is only {free_load:.1%}; larger lots cost more and tend to "
            "wait longer, so drop the cap unless other work needs the hours"
        )
    return lines


def _overload_warning(parts: PartsList) -> str:
    running = evaluate(equations.running_load, parts).sum()
    if running >= 1:
        return (
            f"warning: these parts could not share one cell at any lot size: running alone takes "
            f"{running:.1%}, so they need {int(running) + 1} cells or more"
        )
    return (
        "warning: in the new lots the parts could not share one cell; --max-load finds lots that "
        f"fit, for a cap above {running:.1%}; but larger lots wait longer, so lower may be worse"
    )


def _warnings(parts: PartsList, table: pd.DataFrame) -> list[str]:
    lines, load = [], table["utilisation"].sum()
    if load > 1:
        lines.append(_overload_warning(parts))
    elif load >= NEARLY_FULL:
        figure = "saving" if "saving" in table else "total cost"
        lines.append(
            f"warning: lots queue for a cell this full, and the {figure} leaves that out; larger "
            "lots wait longer, so a cap seldom helps unless setups take more time than is left idle"
        )
    if overloading := table["part"][table["note"] != ""].tolist():
        lines.append(
            f"warning: {len(overloading):,} part(s) overload a station on their own, "
            f"first {overloading[0]!r}"
        )
    return lines


def summarise(
    parts: PartsList, table: pd.DataFrame, max_load: float | None, counted_once: bool
) -> list[str]:
    """Return lines on the rows, the saving, any ``advice`` column and the load; then warnings."""
    basis = "with each dollar counted once" if counted_once else "by the paper's model"
    lines = [_rows_line(parts), f"new lots: chosen {basis}"]
    if "saving_counted_once" not in table:
        lines.append("no savings or advice: add today's lots, in pieces, as 'Current lot size'")
    elif table["saving_counted_once"].notna().any():
        lines += [_saving_line(table["saving_counted_once"]), HOURS_ARE_NOT_CASH]
    if "advice" in table:
        lines += _advice_lines(table)
    lines.append(_load_line(parts, table))
    if max_load is not None:
        lines += _cap_lines(parts, table, max_load, counted_once)
    if long_lots := (table["months_of_demand"] > 12).sum():
        lines.append(f"remark: {long_lots:,} new lot(s) cover more than a year of demand")
    return lines + _warnings(parts, table)
