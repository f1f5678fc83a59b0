"""The few lines that sum up a table of lot sizes."""

import pandas as pd

from gtoqirr_planner.notices import is_warning, warning
from gtoqirr_planner.reading.parts_list import PartsList
from gtoqirr_planner.results.advice import CHANGE_TO_FIT, KEEP, is_change
from gtoqirr_planner.results.load import Load

HOURS_ARE_NOT_CASH = (
    "savings count freed hours at the cell rate; they are cash only if sold or not paid for"
)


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


def _overloading_parts(table: pd.DataFrame) -> list[str]:
    names = table["part"][table["note"] != ""].tolist()
    if not names:
        return []
    return [warning(f"{len(names):,} part(s) overload a station on their own, first {names[0]!r}")]


def summarise(
    parts: PartsList, table: pd.DataFrame, max_load: float | str | None, counted_once: bool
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
    lines += Load(parts, table, counted_once).lines(max_load)
    if long_lots := (table["months_of_demand"] > 12).sum():
        lines.append(f"remark: {long_lots:,} new lot(s) cover more than a year of demand")
    return sorted(lines + _overloading_parts(table), key=is_warning)
