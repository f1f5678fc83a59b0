"""Leave out the rows that sum up a list or sign it off."""

import re
from contextlib import suppress
from itertools import compress
from typing import Any

import numpy as np

from gtoqirr.part import Part
from gtoqirr_planner.notices import MOST_SHOWN, Report, cut_short
from gtoqirr_planner.reading.cells import parse_cell, plain_column
from gtoqirr_planner.reading.columns import Gathered
from gtoqirr_planner.reading.headers import OWN_INPUTS, TOTAL
from gtoqirr_planner.reading.units import Unit

_GROUP = re.compile(r"^$|totals?$|totals? ?([:(-]|for |of )", re.IGNORECASE)


def _numbers(cells: list[str], field: str, mark: str | None) -> Any:
    """Read a column as a spreadsheet would add it up, with NaN for all but numbers."""
    numbers = plain_column(cells, field, Unit(), mark)
    if numbers is None:
        numbers = np.full(len(cells), np.nan)
        for index, cell in enumerate(cells):
            with suppress(ValueError):
                numbers[index] = parse_cell(cell, field, Unit(), mark)[0]
    return numbers


def _footers(table: Gathered) -> list[int]:
    """Find the last rows that hold no number, and too little text to be a part with errors."""
    inputs = [column.cells for name, column in table.columns.items() if name != "part"]
    found = []
    for index in reversed(range(len(table.row_numbers))):
        texts = [cells[index].strip() for cells in inputs if cells[index].strip()]
        has_value = any(re.fullmatch(r"#.*|\W*[\d.,]+ ?\D{0,5}", text) for text in texts)
        # A row typed with another delimiter is all in its first cell.
        is_row = len(re.findall(r"[,;|\t]\W*\d", table.columns["part"].cells[index])) >= 4
        if has_value or is_row or len(texts) > 2:
            break
        found.append(index)
    return found


class _Sums:
    """The sums of the parts' own inputs, without the rows that are suspected of being totals."""

    def __init__(self, table: Gathered, suspects: list[int], mark: str | None) -> None:
        columns = [_numbers(table.columns[name].cells, name, mark) for name in OWN_INPUTS]
        self.values = np.column_stack(columns)
        ordinary = np.nan_to_num(self.values)
        ordinary[suspects] = 0
        self.before = np.vstack([np.zeros(len(columns)), ordinary.cumsum(axis=0)])
        self.parts_before = np.cumsum([0, *ordinary.any(axis=1)])
        self.mean = self.before[-1] / max(self.parts_before[-1], 1)
        self.largest_demand = ordinary[:, 0].max()

    def match(self, index: int, sums: Any) -> bool:
        """Tell whether a row has a demand, and each number that it has is one of those given."""
        row = self.values[index]
        return not np.isnan(row[0]) and (np.isclose(row, sums, rtol=1e-3) | np.isnan(row)).all()

    def is_total(self, index: int, name: str, start: int) -> bool:
        """Judge a suspect row. A subtotal would cover the rows from ``start``."""
        has_gaps = np.isnan(self.values[index]).any()
        if TOTAL.fullmatch(name) and (
            has_gaps
            or self.match(index, self.mean)
            or 0 < self.largest_demand < self.values[index, 0]
        ):
            return True
        # "Turning total" may be one. "Total knee tray" is not, even if it repeats its neighbour.
        for first, end in ((start, index), (0, len(self.values))):
            several = self.parts_before[end] - self.parts_before[first] > 1
            if self.match(index, self.before[end] - self.before[first]):
                return bool(has_gaps or TOTAL.fullmatch(name) or (several and _GROUP.search(name)))
        return False


def _totals(table: Gathered, mark: str | None) -> list[int]:
    """Find the rows whose names and numbers both say that they are totals."""
    names = [name.strip(" :*=-") or name.strip() for name in table.columns["part"].cells]
    suspects = [n for n, name in enumerate(names) if not name or TOTAL.search(name)]
    if not suspects:
        return []
    sums = _Sums(table, suspects, mark)
    found: list[int] = []
    for n in suspects:
        if sums.is_total(n, names[n], start=found[-1] if found else 0):
            found.append(n)
    return found


def leave_out_totals(table: Gathered, mark: str | None, report: Report) -> dict[int, str]:
    """Remove the totals and footers from a table, and return the reason for each by its row."""
    kinds = dict.fromkeys(_footers(table), "footer") | dict.fromkeys(_totals(table, mark), "total")
    if not kinds:
        return {}
    reasons = {table.row_numbers[index]: f"a {kind}" for index, kind in kinds.items()}
    for index in sorted(kinds)[:MOST_SHOWN]:
        name = table.columns["part"].cells[index][:60]
        report(
            f"left out row {table.row_numbers[index]}, which looks like a {kinds[index]}: {name!r}"
        )
    if len(kinds) > MOST_SHOWN:
        report(f"left out {len(kinds) - MOST_SHOWN:,} more such row(s)")
    kept = [index not in kinds for index in range(len(table.row_numbers))]
    table.row_numbers[:] = compress(table.row_numbers, kept)
    for column in table.columns.values():
        column.cells = list(compress(column.cells, kept))
    if not table.row_numbers and not table.ragged:
        raise ValueError("no parts under the header")
    return reasons


def warn_of_totals(parts: Part, names: list[str], report: Report) -> None:
    """Warn of a row that was kept, though its name or its numbers suggest a total."""
    inputs = np.array([getattr(parts, name) for name in OWN_INPUTS])
    if len(names) > 2 and np.allclose(inputs[:, -1], inputs[:, :-1].sum(axis=1), rtol=1e-3):
        doubtful = names[-1:]
    else:
        doubtful = [name for name in names if "total" in name.casefold()]
    if doubtful:
        listed = ", ".join(cut_short([repr(name[:60]) for name in doubtful]))
        report(f"warning: sized {listed}; delete any such row that is a total, and not a part")
