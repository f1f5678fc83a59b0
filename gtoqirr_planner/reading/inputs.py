"""Turn columns of text into the model's inputs, and collect what is wrong with which row."""

import re
from dataclasses import MISSING, replace
from types import SimpleNamespace
from typing import Any, NamedTuple

import numpy as np
from tqdm import tqdm

from gtoqirr import equations
from gtoqirr.checks import NOT_NEGATIVE, POSITIVE
from gtoqirr.model import NO_OPTIMUM, ZERO_OPTIMUM
from gtoqirr.part import DEFAULTS, RANGES
from gtoqirr_planner.notices import MOST_SHOWN, PROGRESS, Report
from gtoqirr_planner.reading import currencies
from gtoqirr_planner.reading.cells import (
    NO_VALUE,
    Formatted,
    Uncalculated,
    convert,
    own_unit,
    parse_cell,
    plain_column,
    without_clock,
)
from gtoqirr_planner.reading.columns import Gathered
from gtoqirr_planner.reading.header_row import Column
from gtoqirr_planner.reading.options import flag, parse_option
from gtoqirr_planner.reading.units import FRACTIONS, has_scale, same_scale

_NO_LOT = re.compile(r"0+([.,]0*)?\s*[a-z]*|[-–—]+|#?n[/.]?a\.?|none", re.IGNORECASE)
_LOWEST_YEARLY_RATE = 1000  # the paper's lowest is 3,000, and few cells cost this much an hour
_HIGH_SHARE = 0.1  # of rejects or rework; 0.1% is as likely as 10%
_ASSUMED = {
    "demand": "per year",
    "setup_time": "in minutes",
    "machining_time": "in minutes",
    "inspection_time": "in minutes",
    "rework_time": "in minutes",
    "cell_rate": "per year",
}
_DERIVED = {"rework_time": "machining_time", "setup_cost": "cell_rate times setup_time"}


class Marks(NamedTuple):
    """The decimal mark for the cells and for the options, or None if it must be asked for."""

    cells: str | None
    options: str | None


class Inputs:
    """The numbers of a file so far, and its faults. A cell that is empty or bad holds NaN."""

    def __init__(self, table: Gathered, marks: Marks, report: Report) -> None:
        self.rows = table.row_numbers
        self.marks = marks
        self.report = report
        self.faults = {row: [f"row {row}: {fault}"] for row, fault in table.ragged.items()}
        self.values: dict[str, Any] = {}
        self.defaults: list[str] = []  # each default used, and where
        self.currencies: set[str] = set()  # the codes and signs seen so far
        self.unscaled: set[str] = set()  # fields with a number whose unit nothing gives
        self.overruled: dict[str, str] = {}  # by field, a notice of a cell with another unit

    def fault(self, index: int, header: str | None, message: str) -> None:
        """Note what is wrong with one part, and in which column."""
        row = self.rows[index]
        where = f"row {row}, column {header!r}" if header else f"row {row}"
        self.faults.setdefault(row, []).append(f"{where}: {message}")

    def check_currency(self, currency: str) -> None:
        """Raise ValueError if a currency differs from those seen so far."""
        if not currency:
            return
        if not all(currencies.codes(currency) & currencies.codes(seen) for seen in self.currencies):
            others = " and ".join(sorted(self.currencies))
            raise ValueError(f"{currency} beside {others}; convert the file to one currency")
        self.currencies.add(currency)

    def names(self, column: Column) -> list[str]:
        """Return the parts' names, as the sheet shows them."""
        names, unshown = [], []
        for index, cell in enumerate(column.cells):
            name = cell.show(cell.number) if isinstance(cell, Formatted) else cell
            if name is None:
                unshown.append(self.rows[index])
            elif isinstance(name, Uncalculated):
                self.fault(index, column.header, NO_VALUE)
            elif not name.strip():
                self.fault(index, column.header, "empty; give the part a name")
            names.append(str(name or cell))
        if unshown:
            self.report(
                f"warning: {len(unshown)} name(s) may not be as the sheet shows them, the first in "
                f"row {unshown[0]}; type them as text, or save the sheet as CSV"
            )
        return names

    def _parse(self, name: str, column: Column, index: int) -> tuple[Any, bool]:
        """Return a cell's number and whether it is in working years, and note doubtful units."""
        cell = column.cells[index]
        if name.endswith("_time"):
            cell = without_clock(cell, column.unit if column.has_scale else None)
        number, unit = parse_cell(cell, name, column.unit, self.marks.cells)
        self.check_currency(unit.currency)
        if not column.has_scale and not has_scale(name, own_unit(cell)):
            self.unscaled.add(name)
        if column.has_scale and not same_scale(unit, column.unit) and name not in self.overruled:
            self.overruled[name] = (
                f"warning: column {column.header!r} has cells in another unit, and each is read by "
                f"its own; the first is {cell.strip()!r} in row {self.rows[index]}"
            )
        return convert(number, unit), unit.yearly

    def _cell_by_cell(self, name: str, column: Column) -> tuple[Any, Any]:
        """Return a column's numbers, and which are still to be multiplied by the working year."""
        numbers = np.full(len(self.rows), np.nan)
        yearly = np.zeros(len(self.rows), bool)
        seen = {}
        for index, cell in enumerate(tqdm(column.cells, name, **PROGRESS)):
            if not cell.strip():
                continue
            key = (type(cell), cell)
            try:
                if key not in seen:
                    seen[key] = self._parse(name, column, index)
                numbers[index], yearly[index] = seen[key]
            except ValueError as error:
                self.fault(index, column.header, str(error))
        return numbers, yearly

    def numbers(self, name: str, column: Column) -> Any:
        """Return a column's numbers in the model's units."""
        try:
            self.check_currency(column.unit.currency)
        except ValueError as error:
            raise ValueError(f"column {column.header!r}: {error}") from None
        numbers: Any = plain_column(column.cells, name, column.unit, self.marks.cells)
        yearly: Any = column.unit.yearly
        if numbers is None:
            numbers, yearly = self._cell_by_cell(name, column)
        elif not column.has_scale:
            self.unscaled.add(name)
        if np.any(yearly):
            numbers = np.where(yearly, numbers * self.values["minutes_per_year"], numbers)
        allowed = NOT_NEGATIVE if name == "demand" else RANGES.get(name, POSITIVE)
        for bad in np.flatnonzero(~allowed.holds(numbers) & ~np.isnan(numbers)).tolist():
            cell = column.cells[bad].strip()
            self.fault(bad, column.header, f"{cell!r} is out of range; it must be {allowed.words}")
        if name in FRACTIONS:
            self._doubt_share(name, column, numbers)
        return numbers

    def _doubt_share(self, name: str, column: Column, numbers: Any) -> None:
        """Warn of a bare number below 1 that may be meant the other way: fraction or percentage."""
        if column.unit.percent:
            has_signs = "%" in "".join(column.cells)
            doubtful = (numbers > 0) & (numbers < 0.01 * column.unit.factor)
            doubtful &= has_signs or np.nanmax(numbers, initial=0) < 0.01 * column.unit.factor
            why = "has a bare number among percentages" if has_signs else "is all below 1%"
        else:
            says_fraction = "fraction" in column.header.casefold() or column.unit.pieces > 1
            doubtful = (numbers >= _HIGH_SHARE) & (name != "carrying_rate" and not says_fraction)
            why = "has no unit, so holds fractions"
        bare = (n for n in np.flatnonzero(doubtful).tolist() if not own_unit(column.cells[n]))
        if (first := next(bare, None)) is not None:
            self.report(
                f"warning: column {column.header!r} {why}; {column.cells[first].strip()} in row "
                f"{self.rows[first]} is read as {100 * numbers[first]:.3g}%; if that is wrong, "
                "type it with a % sign"
            )

    def current_lots(self, column: Column | None) -> Any:
        """Return the current lot sizes, with NaN for a part that has none."""
        if column is None:
            return np.full(len(self.rows), np.nan)
        cells = ["" if _NO_LOT.fullmatch(cell.strip()) else cell for cell in column.cells]
        return self.numbers("current_lot_size", replace(column, cells=cells))

    def option(self, name: str, value: Any) -> Any:
        """Return a shop-wide value in the model's unit, by each part's own working year."""
        try:
            number, unit = parse_option(name, value, self.marks.options, self.report)
            self.check_currency(unit.currency)
        except ValueError as error:
            raise ValueError(f"{flag(name)}: {error}") from None
        return number * self.values["minutes_per_year"] if unit.yearly else number

    def _default(self, name: str) -> Any:
        """Return a field's default, worked out if it follows from other fields."""
        if name == "rework_time":
            return self.values["machining_time"]
        if name == "setup_cost":
            return equations.cost_per_setup(equations.variant(self._so_far(), setup_cost=None))
        return DEFAULTS[name]

    def _so_far(self) -> SimpleNamespace:
        return SimpleNamespace(**self.values)

    def add(self, name: str, column: Column | None, option: Any) -> None:
        """Read one field, with the option or else the default where the file has no value."""
        if column is None:
            value = DEFAULTS[name] if option is None else option
            self.values[name] = None if value is None else np.full(len(self.rows), value)
            if option is None:
                self.defaults.append(f"{name} ({_DERIVED.get(name, value)})")
            return
        numbers = self.values[name] = self.numbers(name, column)
        unread = np.flatnonzero(np.isnan(numbers)).tolist()
        empty = [index for index in unread if not column.cells[index].strip()]
        if option is not None and len(empty) < len(numbers):
            self.report(f"column {column.header!r} overrides the option for {name}")
        if option is None and DEFAULTS[name] is MISSING:
            for index in empty:
                if self.values["demand"][index] != 0:
                    fault = f"empty, and {name} has no default; type a value"
                    self.fault(index, column.header, fault)
        elif empty:
            value = self._default(name) if option is None else option
            numbers[empty] = np.broadcast_to(value, numbers.shape)[empty]
            used = _DERIVED.get(name) or f"{numbers[empty[0]]:.12g}"
            where = f"in {len(empty)} empty cell(s), the first in row {self.rows[empty[0]]}"
            if option is None:
                self.defaults.append(f"{name} ({used}) {where}")
            else:
                self.report(f"used the option for {name} ({used}) {where}")

    def report_defaults(self) -> None:
        """Tell of all the defaults in one line."""
        if self.defaults:
            self.report(f"used the default for {'; '.join(self.defaults)}")

    def report_units(self) -> None:
        """Tell of units that clash or were left to us, and of a rate too low for a year."""
        for notice in self.overruled.values():
            self.report(notice)
        assumed = [f"{name} {unit}" for name, unit in _ASSUMED.items() if name in self.unscaled]
        if assumed:
            self.report(f"found no unit, so read {', '.join(assumed)}; put any other in the header")
        rates = self.values["cell_rate"]
        low = np.flatnonzero((rates > 0) & (rates < _LOWEST_YEARLY_RATE))
        if low.size:
            self.report(
                f"warning: a cell rate of {rates[low[0]]:g} a year (row {self.rows[low[0]]}) looks "
                "hourly; if so, end its header with ($/h), or the option with /h"
            )

    def finish(self) -> None:
        """Add the rows that have no optimum, then raise ValueError if any row is bad."""
        parts = self._so_far()
        lots = equations.gtoqirr(parts)
        usable = (lots > 0) & (lots <= 2**53) & np.isfinite(equations.total(parts, lots + 1))
        for index in np.flatnonzero(~usable & (parts.demand != 0)).tolist():
            if self.rows[index] not in self.faults:
                cause = ZERO_OPTIMUM if lots[index] == 0 else NO_OPTIMUM
                self.fault(index, None, cause.format(""))
        if self.faults:
            cut = f"; the first {MOST_SHOWN} are" if len(self.faults) > MOST_SHOWN else ""
            lines = [f"{len(self.faults)} bad row(s){cut}:"]
            for row in sorted(self.faults)[:MOST_SHOWN]:
                lines += self.faults[row]
            raise ValueError("\n".join(lines))
