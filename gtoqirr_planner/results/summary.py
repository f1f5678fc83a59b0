"""The few lines that sum up a table of lot sizes."""

import math
import warnings
from collections import defaultdict
from typing import Any

import numpy as np
import pandas as pd

from gtoqirr.extensions import split_saving
from gtoqirr_planner.lots import MaxLoad
from gtoqirr_planner.notices import MOST_SHOWN, Notice, counted, warning
from gtoqirr_planner.reading.parts_list import PartsList
from gtoqirr_planner.results.advice import CHANGE_TO_FIT, KEEP, Verdict, is_change, verdicts
from gtoqirr_planner.results.load import FEW_HOURS, NEEDS_HOURS, Load
from gtoqirr_planner.shop import MOST_IN_FULL, Cell, cells_of, pooled, quoted, warnings_by_cell
from gtoqirr_planner.table_rows import is_counted_once, max_load_of, rows_of_parts

HOURS_ARE_NOT_CASH = (
    "freed capacity is valued at the cell rate; it is cash only if you sell the hours or stop "
    "paying for them"
)


def _rows_line(parts: PartsList) -> str:
    idle = f" + {len(parts.without_demand):,} with no demand" if parts.without_demand else ""
    return (
        f"rows: {parts.rows_read:,} read = {len(parts.names):,} sized{idle}"
        f" + {len(parts.left_out):,} left out"
    )


def _savings(parts: PartsList, table: pd.DataFrame) -> pd.DataFrame:
    """Return what the saving is made of, for each part that has one."""
    new = table["lot_size"]
    split = split_saving(parts, table["current_lot_size"].fillna(new), parts, new)
    return pd.DataFrame(split._asdict(), table.index)[table["saving_counted_once"].notna()]


def _made_of(savings: pd.DataFrame) -> str:
    bills, hours, stock = savings.sum()
    return (
        f"  saved: {bills:z,.0f} in cash, {hours:z,.0f} in freed capacity, "
        f"{stock:z,.0f} in holding cost"
    )


def _saving_line(saving: pd.Series) -> str:
    line = f"saving counted once: {saving.sum():z,.0f} a year if every new lot size is used"
    if saving.isna().any():
        line += f", for the {counted(saving.count(), 'part')} with one row and a current lot size"
    return line


def _changes(savings: pd.Series) -> str:
    saving = savings.sum()
    effect = f"{'for a saving' if saving >= 0 else 'at a cost'} of {abs(saving):,.0f} a year"
    return f"{counted(len(savings), 'lot size')}, {effect}"


def _change_lines(table: pd.DataFrame, savings: pd.DataFrame, queue: float) -> list[str]:
    changes = is_change(table["advice"])
    if not changes.any():
        return []
    lines = [f"change: {_changes(table['saving_counted_once'][changes])}"]
    if to_fit := (table["advice"] == CHANGE_TO_FIT).sum():
        lines[0] += f"; {to_fit:,} only to reduce the load"
    lines.append(_made_of(savings[changes[savings.index]]))
    if round(queue):
        lines.append(f"  not included: longer waiting times, which cost about {queue:,.0f} a year")
    return lines


def _more_or_less(money: float) -> str:
    return f"{abs(money):,.0f} {'more' if money > 0 else 'less'}"


def _declined_lines(found: list[Verdict]) -> list[str]:
    """Say why the lists that do not pay as a whole were not advised."""
    lines = []
    declined = [each for each in found if np.any(each.declined)]
    if overloading := [each for each in declined if each.declined_worth.queue == math.inf]:
        count = sum(each.declined.sum() for each in overloading)
        lines.append(
            f"keep: {counted(count, 'lot size')}, because the changes would overload the "
            "work centre"
        )
    if others := [each for each in declined if each.declined_worth.queue < math.inf]:
        count = sum(each.declined.sum() for each in others)
        saving, queue, trouble = np.sum([each.declined_worth for each in others], axis=0)
        lines.append(
            f"keep: {counted(count, 'lot size')}, because the changes do not pay as a whole: in "
            f"a year, setups and inventory would cost {_more_or_less(-saving)} and waiting about "
            f"{_more_or_less(queue)}; making the changes would cost {trouble:,.0f}, at one "
            "machine hour each"
        )
    return lines


def _advice_lines(
    table: pd.DataFrame, savings: pd.DataFrame, judged: list[tuple[Any, Verdict]]
) -> list[str]:
    kept, overloads = (table["advice"] == KEEP).to_numpy(copy=True), table["utilisation"] > 1
    found = []
    for rows, verdict in judged:
        kept[rows] &= np.logical_not(verdict.declined)
        found.append(verdict)
    # A shorter queue is never counted as a saving.
    lines = _change_lines(table, savings, sum(max(each.queue, 0) for each in found))
    lines += _declined_lines(found)
    if count := (kept & ~overloads).sum():
        lines.append(
            f"keep: {counted(count, 'lot size')}, where a change would save less in a year than "
            "one machine hour costs"
        )
    if count := (kept & overloads).sum():
        lines.append(
            f"keep: {counted(count, 'lot size')}, where the new one would overload the work centre"
        )
    return lines


def _loads(
    parts: PartsList, table: pd.DataFrame, max_load: MaxLoad, counted_once: bool
) -> list[tuple[Cell, Load]]:
    """Return each work centre with its load, fullest first."""
    price = None if max_load is None else table.attrs["price_per_hour"]
    prices = price if isinstance(price, dict) else {"": price}
    lots, loads = table["lot_size"].to_numpy(), []
    for cell in cells_of(parts):
        new, current = lots[cell.rows], parts.current_lot_size[cell.rows]
        load = Load(cell.parts, new, current, counted_once, max_load, prices.get(cell.name))
        loads.append((cell, load))
    return sorted(loads, key=lambda pair: -pair[1].share)


def _cell_lines(loads: list[tuple[Cell, Load]], table: pd.DataFrame) -> list[str]:
    lines = []
    for cell, load in loads[:MOST_SHOWN]:
        lines.append(f"work centre {quoted(cell.name)}: {load.brief()}")
        own = table.filter(["advice", "saving_counted_once"]).iloc[cell.rows]
        if "advice" in own and (changes := is_change(own["advice"])).any():
            lines[-1] += f"; change {_changes(own['saving_counted_once'][changes])}"
    if others := loads[MOST_SHOWN:]:
        many = counted(len(others), "more work centre")
        lines.append(f"and {many}, loaded to {others[0][1].share:.1%} or less")
    return lines


def _load_warnings(parts: PartsList, loads: list[tuple[Cell, Load]]) -> list[Notice]:
    by_kind: dict[str, dict[str, str]] = defaultdict(dict)
    for cell, load in loads:
        # The search for hours is slow, and its first step tells whether to name a work centre.
        is_only_named = len(by_kind.get(NEEDS_HOURS, ())) >= MOST_IN_FULL
        for kind, words in load.doubts(FEW_HOURS[:1] if is_only_named else FEW_HOURS).items():
            by_kind[kind][cell.name] = f"if pooled, {words}" if parts.likely_cell_column else words
    return [each for kind in by_kind for each in warnings_by_cell(kind, by_kind[kind])]


def _overloading_parts(table: pd.DataFrame) -> list[Notice]:
    rows = table[table["note"] != ""]
    if rows.empty:
        return []
    first = repr(rows["part"].iloc[0])
    if "cell" in rows:
        first += f" in work centre {quoted(rows['cell'].iloc[0])}"
    many = counted(len(rows), "part alone overloads", "parts each overload")
    return [warning(f"{many} the work centre, first {first}; see the column 'note'")]


def summary_lines(
    parts: PartsList,
    table: pd.DataFrame,
    judged: list[tuple[Any, Verdict]],
    max_load: MaxLoad,
    counted_once: bool,
) -> list[str]:
    """Sum up a table whose rows are in the order of the parts. The warnings come last."""
    basis = (
        "the cost counted once (no double counting)"
        if counted_once
        else "the total cost of Ullah and Kang (2014)"
    )
    lines = [_rows_line(parts), f"new lots: sized to minimise {basis}"]
    if "saving_counted_once" not in table:
        lines.append(
            "no savings or advice: for those, add the column 'Current lot size', in pieces"
        )
    elif table["saving_counted_once"].notna().any():
        savings = _savings(parts, table)
        lines += [_saving_line(table["saving_counted_once"]), _made_of(savings), HOURS_ARE_NOT_CASH]
        if "advice" in table:
            lines += _advice_lines(table, savings, judged)
    loads = _loads(parts, table, max_load, counted_once)
    lines += _cell_lines(loads, table) if parts.cells else loads[0][1].lines()
    doubts = _load_warnings(parts, loads)
    if parts.likely_cell_column:
        # It is a warning only if the load has changed a lot size or brought a warning.
        if doubts or loads[0][1].price:
            doubts.insert(0, warning(pooled(parts)))
        else:
            lines.append(pooled(parts))
    if long_lots := (table["months_of_demand"] > 12).sum():
        many = counted(long_lots, "new lot size covers", "new lot sizes cover")
        lines.append(f"remark: {many} more than a year of demand")
    return [*lines, *doubts, *_overloading_parts(table)]


def summarise(
    parts: PartsList, table: pd.DataFrame, max_load: MaxLoad = None, counted_once: bool = False
) -> list[str]:
    """Return the command's lines on the rows, the saving, the advice and the load; then warnings.

    Parameters
    ----------
    parts
        What ``read_parts`` returned.
    table
        What ``size_parts`` returned, in any order, with the result of ``advise`` as ``advice``.
    max_load, counted_once
        What ``size_parts`` was given. By default they are those that made the table.
    """
    table = table.iloc[rows_of_parts(parts, table)].reset_index(drop=True)
    max_load = max_load_of(parts, table, max_load)
    if max_load is not None and "price_per_hour" not in table.attrs:
        raise ValueError("max_load needs the table that size_parts made with it, with its attrs")
    if counted_once and not table.attrs.get("counted_once", True):
        warnings.warn("counted_once is True, but the table was made without it", stacklevel=2)
    judged = verdicts(parts, table, max_load) if "advice" in table else []
    lines = summary_lines(parts, table, judged, max_load, counted_once or is_counted_once(table))
    return list(map(str, lines))
