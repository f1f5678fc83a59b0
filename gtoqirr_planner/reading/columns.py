"""Gather the cells under each field, from the rows below the header."""

from collections import Counter
from collections.abc import Collection, Mapping
from dataclasses import MISSING
from itertools import chain, islice
from operator import itemgetter
from typing import NamedTuple

from tqdm import tqdm

from gtoqirr.part import DEFAULTS
from gtoqirr_planner.notices import PROGRESS, Report
from gtoqirr_planner.reading.cells import Continued
from gtoqirr_planner.reading.files import HEADER_WITHIN, MAX_ROWS, TOO_MANY_ROWS, Rows
from gtoqirr_planner.reading.header_row import Column, Wishes, find_header
from gtoqirr_planner.reading.headers import FEWEST_FIELDS, OWN_INPUTS, TOTAL, split_header
from gtoqirr_planner.reading.units_row import apply_units, is_title, possible_unit, units_of

_RAGGED = (
    "{} cells under {} headers; look for a missing or extra cell, or put quotation marks round "
    "text or a number that holds the delimiter"
)


class Gathered(NamedTuple):
    """The cells of a file, by field."""

    columns: dict[str, Column]
    row_numbers: list[int]  # of each part, as the spreadsheet counts
    ragged: dict[int, str]  # what is wrong with each row whose cells do not line up


def _is_empty(cells: list[str]) -> bool:
    return not "".join(cells).strip()


def _longest_row(header: list[str], below: list[list[str]], delimiter: str) -> int:
    """Count the cells that a row may have, since some programs end each with a delimiter."""
    first = next((row for row in below if not _is_empty(row)), [])
    if len(first) != len(header) + 1 or first[-1].strip():
        return len(header)
    # An unquoted 1,250 looks the same if the last column may be empty, so that stays refused.
    last_is_required = DEFAULTS.get(split_header(header[-1])[0] or "") is MISSING
    return len(header) + 1 if delimiter != "," or last_is_required else len(header)


class _Body:
    """The rows below a header, sorted as they come into parts, ragged rows and unused ones."""

    def __init__(
        self, columns: dict[str, Column], header: list[str], longest: int, delimiter: str
    ) -> None:
        positions = [column.position for column in columns.values()]
        self.table = Gathered(columns, row_numbers=[], ragged={})
        self.width = len(header)
        self.lengths = range(max(positions) + 1, longest + 1)
        self.can_slip = bool(delimiter)  # a workbook's cells stay in their columns
        self.name_at = columns["part"].position
        self.own_inputs = [columns[name].position for name in OWN_INPUTS if name in columns]
        self.unheaded = [position for position, cell in enumerate(header) if not cell.strip()]
        self.pick = itemgetter(*positions)
        self.picked: list[tuple[str, ...]] = []
        self.has_strays = False
        self.header = header
        self.left_out: dict[int, str] = {}

    def _is_ragged(self, row: list[str]) -> bool:
        if not self.can_slip:
            return False
        if not _is_empty(row[self.width :]):
            return True
        # A footer or a total may stop short. If the row is neither, its empty cells will tell.
        filled = [cell.strip(" :") for cell in row if cell.strip()]
        too_few = len(filled) < FEWEST_FIELDS
        return len(row) not in self.lengths and not too_few and not TOTAL.fullmatch(filled[0])

    def _why_unused(self, row: list[str]) -> str | None:
        """Say why a row cannot be a part, if its layout alone shows that."""
        if isinstance(row, Continued):
            own = (self.name_at, *self.own_inputs)
            if all(n in row.merged or not row[n].strip() for n in own):
                return "merged with the row above"
        if not row[self.name_at].strip() and _is_empty([row[n] for n in self.own_inputs]):
            return "with no name and no inputs of a part's own"
        return "repeating the header" if row == self.header else None

    def add(self, number: int, row: list[str]) -> None:
        """Take one row that is not empty."""
        if len(self.picked) + len(self.table.ragged) == MAX_ROWS:
            raise ValueError(TOO_MANY_ROWS)
        if len(row) != self.width:
            if self._is_ragged(row):
                self.table.ragged[number] = _RAGGED.format(len(row), self.width)
                return
            self.has_strays = self.has_strays or not _is_empty(row[self.width :])
            row += [""] * (self.width - len(row))
        if reason := self._why_unused(row):
            self.left_out[number] = reason
            return
        if self.unheaded and not self.has_strays:
            self.has_strays = not _is_empty([row[n] for n in self.unheaded])
        self.table.row_numbers.append(number)
        self.picked.append(self.pick(row))

    def finish(self, report: Report) -> Gathered:
        """Turn the rows into columns, and tell of what was left out."""
        if self.has_strays:
            report("ignored cells that have no header")
        for reason, count in Counter(self.left_out.values()).items():
            first = next(number for number, why in self.left_out.items() if why == reason)
            report(f"left out {count:,} row(s) {reason}, the first in row {first}")
        for index, column in enumerate(self.table.columns.values()):
            column.cells = [cells[index] for cells in self.picked]
        return self.table


def _use_units_rows(
    top: list[list[str]], start: int, columns: dict[str, Column], report: Report
) -> None:
    """Take units from the filled row on each side of the header, and blank it if it had any."""
    above = [n for n in range(start) if not _is_empty(top[n])]
    below = [n for n in range(start + 1, len(top)) if not _is_empty(top[n])]
    for index in above[-1:] + below[:1]:
        texts = units_of(top[index], columns)
        if texts and not (index < start and is_title(top[index], columns)):
            apply_units(texts, columns, index + 1)
            report(f"read row {index + 1} as the columns' units")
            top[index] = []
    for index in above:
        if text := possible_unit(top[index], columns):
            report(
                f"warning: took {text[:60]!r} in row {index + 1} for a title; "
                "if it gives a unit, put that in the header"
            )


def gather(
    rows: Rows,
    delimiter: str,
    ignore: Collection[str],
    report: Report,
    *,
    chosen: Mapping[str, str] | None = None,
    given: Collection[str] = (),
    left_out: dict[int, str] | None = None,
) -> Gathered:
    """Find the header, and collect the cells under it. A workbook's ``delimiter`` is empty.

    ``chosen`` holds the choices of --column, and ``given`` the fields that have an option.
    Rows that cannot be parts are not collected, but are noted in ``left_out``.
    """
    top = list(islice(rows, HEADER_WITHIN))
    start, columns = find_header(top, Wishes(ignore, chosen or {}, given), report)
    _use_units_rows(top, start, columns, report)
    if titles := sum(any(row) for row in top[:start]):
        report(f"skipped {titles} row(s) above the header in row {start + 1}")
    below = top[start + 1 :]
    body = _Body(columns, top[start], _longest_row(top[start], below, delimiter), delimiter)
    for number, row in enumerate(tqdm(chain(below, rows), "reading", **PROGRESS), start + 2):
        if not _is_empty(row):
            body.add(number, row)
    if not body.table.row_numbers and not body.table.ragged:
        raise ValueError(f"no parts under the header in row {start + 1}")
    if left_out is not None:
        left_out.update(body.left_out)
    return body.finish(report)
