"""The cells of one worksheet that hold something, from a single pass over its XML.

openpyxl's own rows will not do. Read-only, they hide merged cells and hidden rows, and give a
formula or its value but not both; otherwise every formatted empty cell costs memory.
"""

import re
from bisect import bisect
from collections import Counter
from collections.abc import Callable, Iterator
from contextlib import suppress
from datetime import datetime
from functools import lru_cache, partial
from xml.etree.ElementTree import Element, iterparse

from openpyxl.cell.read_only import ReadOnlyCell
from openpyxl.utils import range_boundaries
from openpyxl.utils.datetime import to_excel
from openpyxl.worksheet._read_only import ReadOnlyWorksheet
from openpyxl.worksheet._reader import (
    COL_TAG,
    DATA_TAG,
    FORMULA_TAG,
    INLINE_STRING,
    ROW_TAG,
    WorkSheetParser,
)
from openpyxl.xml.constants import SHEET_MAIN_NS
from tqdm import tqdm

from gtoqirr_planner.messages.notices import PROGRESS, Report, counted, warning
from gtoqirr_planner.messages.subjects import Subject
from gtoqirr_planner.reading.file_formats import cell_types
from gtoqirr_planner.reading.file_formats.displayed_numbers import as_displayed
from gtoqirr_planner.reading.file_formats.number_formats import (
    east_asian_format,
    hides_seconds,
    number_text,
)

_MERGE_TAG = f"{{{SHEET_MAIN_NS}}}mergeCell"
_TEXT_TAG = f"{{{SHEET_MAIN_NS}}}t"
_FORMATTING = {
    *("fonts", "fills", "borders", "colors", "alignment", "protection", "dxfs", "cellStyles"),
    *("cellStyleXfs", "tableStyles", "bookViews", "definedNames", "rPr", "rPh", "phoneticPr"),
}
_ESCAPE = re.compile("(?P<underscore>_x005F_)|_x000D_(\n|_x000A_)?|_x000A_", re.IGNORECASE)
_POSITIONS = range(2**14)  # of a sheet's columns
_UNCALCULATED = cell_types.Uncalculated("#formula")


def remove_formatting(root: Element) -> None:
    """Remove what cannot change a value, since openpyxl refuses some fonts that are valid."""
    for parent in list(root.iter()):
        parent[:] = [child for child in parent if child.tag.rpartition("}")[2] not in _FORMATTING]


def _elements(worksheet: ReadOnlyWorksheet) -> Iterator[Element]:
    """Yield the columns, the rows and the merges, and forget each row once it has been seen."""
    with worksheet._get_source() as source:  # type: ignore[attr-defined]  # private
        for event, element in iterparse(source, ("start", "end")):
            if event == "start" and element.tag == DATA_TAG:
                sheet_data = element
            elif event == "end" and element.tag == ROW_TAG:
                yield element
                sheet_data.clear()
            elif event == "end" and element.tag in (COL_TAG, _MERGE_TAG):
                yield element


def _is_hidden(element: Element) -> bool:
    has_no_width = re.fullmatch(r"0+([.,]0*)?", element.get("width", ""))
    return element.get("hidden") in ("1", "true") or bool(has_no_width)


@lru_cache(maxsize=256)
def _formatter(number_format: str, epoch: datetime) -> Callable[[float], str | None]:
    """Bind a format once, since any cell may turn out to be a name and few do."""
    return partial(as_displayed, number_format=number_format, epoch=epoch)


def _cell_text(cell: ReadOnlyCell, epoch: datetime) -> str:
    value = cell.value
    if value is None:
        return ""
    if isinstance(value, str):
        return _ESCAPE.sub(lambda escape: "_" if escape["underscore"] else "\n", value)
    if isinstance(value, bool):
        return str(value).upper()
    if not isinstance(value, (int, float)):  # a date or a time
        value = to_excel(value, epoch)  # type: ignore[no-untyped-call]
        assert isinstance(value, (int, float))
    number_format = east_asian_format(cell.style_array.numFmtId, value) or cell.number_format
    if number_format in ("General", "@"):
        return cell_types.Exact(repr(value))
    kind = cell_types.HoursAndMinutes if hides_seconds(number_format) else cell_types.Formatted
    text = kind(number_text(value, number_format))
    text.number, text.display = value, _formatter(number_format, epoch)
    return text


class Sheet:
    """A worksheet's text, by row number and column position, down to a given row."""

    def __init__(self, worksheet: ReadOnlyWorksheet, last_row: float = float("inf")) -> None:
        self.worksheet = worksheet
        strings = worksheet._shared_strings  # type: ignore[attr-defined]  # private
        self.parser = WorkSheetParser(
            b"", strings, data_only=True
        )  # it is given one cell at a time
        self.cells: dict[int, dict[int, str]] = {}
        self.hidden_rows: list[int] = []
        self.hidden_columns: set[int] = set()  # positions
        self.zero_formulas: list[tuple[int, int]] = []  # row number and column position
        self.has_results = False  # whether any formula was saved with a value other than 0
        self.merges: list[str] = []
        number = 0
        for element in tqdm(_elements(worksheet), "opening", unit=" rows", **PROGRESS):
            if element.tag == _MERGE_TAG:
                self.merges.append(element.attrib["ref"])
            elif element.tag == COL_TAG:
                with suppress(KeyError, ValueError):  # bad formatting must not stop the reading
                    first, last = int(element.attrib["min"]), int(element.attrib["max"])
                    if _is_hidden(element):
                        self.hidden_columns.update(_POSITIONS[first - 1 : last])
            else:
                number = int(float(element.get("r", number + 1)))
                if number > 2**24:  # the largest sheet that LibreOffice can make
                    raise ValueError(f"it has a row numbered {number}")
                if number > last_row:
                    break
                if any(len(cell) for cell in element):
                    self._add_row(number, element)

    def _add_row(self, number: int, row: Element) -> None:
        self.parser.col_counter = 0
        for string in row.iter(INLINE_STRING):
            if len(string) > 1 or string.find(_TEXT_TAG) is None:  # rich text, with fonts
                remove_formatting(string)
        texts = {}
        for element in row:
            cell = ReadOnlyCell(self.worksheet, **self.parser.parse_cell(element))
            text = _cell_text(cell, self.worksheet.parent.epoch)
            if element.find(FORMULA_TAG) is not None:
                if cell.value is None and cell.data_type == "n":
                    text = _UNCALCULATED  # which must not pass for an empty cell
                elif cell.value == 0 and cell.data_type == "n":
                    self.zero_formulas.append((number, cell.column - 1))
                else:
                    self.has_results = True
            if text:
                texts[cell.column - 1] = text
        if texts:
            self.cells[number] = texts
            if _is_hidden(row):
                self.hidden_rows.append(number)

    def _fill_down(self) -> dict[int, list[int]]:
        """Give a merged cell's text to each filled row that it covers, and return where, by row."""
        merged: dict[int, list[int]] = {}
        filled = sorted(self.cells)
        for merge in self.merges:
            column, top, end, bottom = range_boundaries(merge)
            if column is None or top is None or end is None or bottom is None:
                continue  # whole rows or columns, which only decorate
            text = self.cells.get(top, {}).get(column - 1, "")
            if text and end > column and type(text) is str:
                text = self.cells[top][column - 1] = cell_types.Spanning(text)
                text.end = end
            for number in filled[bisect(filled, top) : bisect(filled, bottom)]:
                self.cells[number][column - 1] = text
                merged.setdefault(number, []).append(column - 1)
        return merged

    def report_hidden(self, report: Report) -> None:
        """Report the rows that are read though the sheet does not show them."""
        if rows := self.hidden_rows:
            count = counted(len(rows), "hidden or filtered row")
            report(f"also read {count}, starting at row {rows[0]}")

    def check_zero_formulas(self, wants_recalculating: bool, report: Report) -> None:
        """Programs that cannot calculate save 0 for each formula; most ask for recalculation."""
        if wants_recalculating and not self.has_results:
            for number, position in self.zero_formulas:
                self.cells[number][position] = _UNCALCULATED
        elif self.zero_formulas and (wants_recalculating or not self.has_results):
            count = counted(len(self.zero_formulas), "formula was", "formulas were")
            message = (
                f"{count} saved as 0, starting at row {self.zero_formulas[0][0]}; "
                f"if that value is wrong, {cell_types.RECALCULATE}"
            )
            report(warning(message, Subject("formulas of 0", self._zeros_seen())))

    def _zeros_seen(self) -> list[str]:
        """Name each by its row's first cell, or by its column if that has no other number."""
        zeros = Counter(position for _, position in self.zero_formulas)
        texts = (each for row in self.cells.values() for each in row.items())
        numbers = Counter(
            position for position, text in texts if isinstance(text, cell_types.Exact)
        )
        whole = {position for position in zeros if zeros[position] >= max(numbers[position], 2)}
        return [f"column {position + 1}" for position in whole] + [
            f"{next(iter(self.cells[number].values()))} column {position + 1}"
            for number, position in self.zero_formulas
            if position not in whole
        ]

    def rows(self) -> Iterator[list[str]]:
        """Yield every row down to the last that holds something."""
        merged = self._fill_down()
        for number in range(1, max(self.cells, default=0) + 1):
            texts = self.cells.pop(number, {})
            row = [""] * (max(texts, default=-1) + 1)
            for position, text in texts.items():
                row[position] = text
            if number in merged or self.hidden_columns:
                row = cell_types.SheetRow(row)
                row.merged, row.hidden = merged.get(number, ()), self.hidden_columns
            yield row
