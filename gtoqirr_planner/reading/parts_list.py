"""Read a planner's file into one Part of arrays, or say what is wrong with which row."""

from collections import Counter
from collections.abc import Collection, Mapping
from dataclasses import dataclass, field
from itertools import compress
from os import PathLike
from typing import Any

import numpy as np
from numpy.typing import NDArray

from gtoqirr.part import RANGES, Part
from gtoqirr_planner.notices import Report, counted, minding, pasted, to_stderr, warning
from gtoqirr_planner.reading import doubts
from gtoqirr_planner.reading.cells import decimal_mark
from gtoqirr_planner.reading.columns import Gathered, gather
from gtoqirr_planner.reading.files import open_rows
from gtoqirr_planner.reading.header_row import Column
from gtoqirr_planner.reading.headers import NAMES
from gtoqirr_planner.reading.inputs import Inputs, Marks
from gtoqirr_planner.reading.options import warn_of_lost_column
from gtoqirr_planner.reading.synonyms import parse_choices, split_synonym
from gtoqirr_planner.reading.totals import leave_out_totals, warn_of_totals
from gtoqirr_planner.reading.units import TIMES
from gtoqirr_planner.say_back import InputsRead, inputs_read
from gtoqirr_planner.subjects import Subject

SHOP_WIDE = ("minutes_per_year", "cell_rate", "carrying_rate")


@dataclass(frozen=True, kw_only=True)
class PartsList(Part):
    """A Part of arrays, with each row's name and current lot size (NaN where there is none).

    A part with no demand has no lot size, so it is not in the arrays. ``without_demand`` gives
    its name, by its position among all the parts.

    ``rows_read`` counts the filled rows below the header and any row of units. Each is a part, with
    or without demand, or is in ``left_out``, which gives the reason by the row's number.
    ``inputs_read`` is the input summary: print it to check each input's source and unit.

    ``cells`` names each part's work centre, if a column was chosen for that, and
    ``cells_without_demand`` does so for the parts with no demand. Otherwise all the parts share one
    work centre, and ``likely_cell_column`` is the header of an unused column that may name several.
    """

    names: list[str]
    current_lot_size: NDArray[np.float64]
    without_demand: dict[int, str] = field(default_factory=dict)
    rows_read: int = 0
    left_out: dict[int, str] = field(default_factory=dict)
    inputs_read: InputsRead | None = None
    cells: list[str] | None = None
    cells_without_demand: list[str] = field(default_factory=list)
    likely_cell_column: str = ""


def _decimal_marks(table: Gathered, delimiter: str, decimal: str | None) -> Marks:
    """Decide how to read a number, such as 1.250, that makes sense with either mark."""
    numeric = [column.cells for name, column in table.columns.items() if name not in NAMES]
    mark = decimal or decimal_mark(numeric)
    # Between commas a point is decimal; a comma inside quotation marks could still be either.
    if not mark and delimiter == "," and not any("," in "".join(cells) for cells in numeric):
        return Marks(cells=".", options=None)
    return Marks(cells=mark, options=mark)


def _set_aside_idle(
    arrays: dict[str, Any], names: list[str], cells: list[str] | None, report: Report
) -> dict[str, Any]:
    """Return the fields of a list of those parts that have some demand."""
    wanted = arrays["demand"] > 0
    idle = {index: names[index] for index in np.flatnonzero(~wanted).tolist()}
    if len(idle) == len(names):
        raise ValueError("no part has any demand")
    if idle:
        count = counted(len(idle), "part has", "parts have")
        report(f"{count} no demand and so no lot size, starting with {names[min(idle)]!r}")
        arrays = {name: array[wanted] for name, array in arrays.items() if array is not None}
        names = list(compress(names, wanted))
    fields = arrays | {"names": names, "without_demand": idle}
    if cells:
        fields["cells"] = list(compress(cells, wanted))
        fields["cells_without_demand"] = list(compress(cells, ~wanted))
    return fields


def _cell_names(column: Column, inputs: Inputs, report: Report) -> list[str]:
    """A work centre that is spelt in two ways would be planned as two, with twice the time."""
    cells = [name.strip() for name in inputs.names("cell", column)]
    first_spellings: dict[str, str] = {}
    for name in dict.fromkeys(cells):
        first = first_spellings.setdefault("".join(name.casefold().split()), name)
        if first != name:
            doubt = f"{first[:60]!r} and {name[:60]!r} were read as two work centres"
            report(
                warning(
                    f"{doubt}; if they are one, spell them the same way",
                    Subject("two cells", [first, name]),
                )
            )
    return cells


def _read_fields(
    table: Gathered, inputs: Inputs, options: dict[str, Any], report: Report
) -> dict[str, Any]:
    """Read each field in turn, and raise ValueError with all the bad rows if there are any."""
    names = inputs.names("part", table.columns["part"])
    cells = _cell_names(table.columns["cell"], inputs, report) if "cell" in table.columns else None
    # The working year comes first, since other columns' units can depend on it.
    order = ["minutes_per_year", *(name for name in RANGES if name != "minutes_per_year")]
    with np.errstate(all="ignore"):
        for name in order:
            # Popped, so that a column's text is freed once its numbers are known.
            column = table.columns.pop(name, None)
            option = inputs.option(name, options[name], column) if name in options else None
            inputs.add(name, column, option)
            if column is None and name in options:
                for rival in table.unused:
                    if split_synonym(rival.header)[0] == name:
                        warn_of_lost_column(name, rival, inputs.values, inputs.marks.cells, report)
        current = inputs.current_lots(table.columns.get("current_lot_size"))
        inputs.finish()
    if len(set(names)) < len(names):
        repeats = [name for name, rows in Counter(names).items() for _ in range(rows - 1)]
        doubt = (
            f"{counted(len(repeats), 'row repeats', 'rows repeat')} an earlier part's name, "
            f"starting with {repeats[0][:60]!r}; each row is sized as a separate part, so if they "
            "are the operations of one part, sum their times into one row"
        )
        report(warning(doubt, Subject("repeated names", repeats)))
    return _set_aside_idle(inputs.values | {"current_lot_size": current}, names, cells, report)


def read_parts(
    path: str | PathLike[str],
    *,
    cell_rate: float | str | None = None,
    carrying_rate: float | str | None = None,
    minutes_per_year: float | str | None = None,
    decimal: str | None = None,
    sheet: str | None = None,
    ignore: Collection[str] = (),
    column: Mapping[str, str] | Collection[str] = (),
    checked: Collection[str] = (),
    encoding: str | None = None,
    report: Report = to_stderr,
    say_back: bool = True,
) -> PartsList:
    """Read a CSV, TSV or xlsx file with one row for each part into a Part of arrays.

    Parameters
    ----------
    path
        The file.
    cell_rate
        k, the cost of one machine's time, in dollars a year. Text should give its unit: "60/h".
    carrying_rate
        i, the yearly cost of holding inventory, as a share of its value: 0.25 or "25%".
    minutes_per_year
        The working year of one machine, in minutes. A column overrides any of these three, unless
        its header is only a synonym, such as "Machine rate".
    decimal
        The file's decimal mark, "." or ",". By default it is detected from the numbers.
    sheet
        The name of a workbook's sheet, if several hold parts.
    ignore
        The headers of columns to skip.
    column
        The fields that other headers stand for, with any unit that the header lacks:
        ``{"Item": "part", "Cycle": "machining_time (s)"}``, or ``["Item=part"]``.
        The field "cell" names each part's work centre, and each of those is planned separately.
    checked
        The warnings to acknowledge. Each warning prints the text to give here, after --checked.
    encoding
        A text file's encoding, such as "gbk". UTF-8, UTF-16 and Windows-1252 are detected.
    report
        Called with each notice: a warning, a row left out, and the like.
    say_back
        Whether to report the input summary last. It is also kept as ``inputs_read``.
    """
    given = zip(SHOP_WIDE, (minutes_per_year, cell_rate, carrying_rate), strict=True)
    options = {name: value for name, value in given if value is not None}
    if decimal not in (None, ".", ","):
        raise ValueError(f"decimal must be '.' or ','; got {decimal!r}")
    answers = [checked] if isinstance(checked, str) else list(checked)
    report = minding(answers, report)
    chosen = parse_choices(column)
    skip = {ignore} if isinstance(ignore, str) else set(ignore)
    try:
        opened = open_rows(path, sheet, encoding=encoding, chosen=chosen, report=report)
        with opened as (rows, delimiter, _):
            table = gather(rows, delimiter, skip, report, chosen=chosen, given=options)
        rows_read = len(table.row_numbers) + len(table.left_out)
        marks = _decimal_marks(table, delimiter, decimal)
        left_out = table.left_out | leave_out_totals(table, marks.cells, report)
        inputs = Inputs(table, marks, report)
        fields = _read_fields(table, inputs, options, report)
        glimpses = [(each.header, each.glimpse(left_out)) for each in table.unused]
        fields["inputs_read"] = inputs_read(fields, inputs.sources, inputs.defaults, glimpses)
        likely = (each.header for each in table.unused if each.may_name_cells(left_out))
        fields["likely_cell_column"] = "" if "cells" in fields else next(likely, "")
        parts = PartsList(**fields, rows_read=rows_read, left_out=dict(sorted(left_out.items())))
    except ValueError as error:
        raise ValueError(f"{path}: {error}") from None
    warn_of_totals(parts, parts.names, report)
    times = [unit for name, (_, unit) in inputs.sources.items() if name in TIMES]
    for each in table.unused:
        if doubt := each.doubt(left_out, times):
            report(warning(doubt))
    doubts.warn_of_current_lots(parts, parts.current_lot_size, parts.names, report)
    doubts.warn_of_assumed_units(inputs.assumed, report)
    for answer in answers:
        report(f"{pasted('--checked', answer)} matches no warning, so you can remove it")
    if say_back:
        report(str(parts.inputs_read))
    return parts
