"""The number of machines in each part's work centre. Only --machines and --column give it."""

import math

import numpy as np

from gtoqirr_planner.data_types import Counts
from gtoqirr_planner.reading.fields.units import Unit
from gtoqirr_planner.reading.header.header_row import Column
from gtoqirr_planner.reading.values.inputs import Inputs
from gtoqirr_planner.reading.values.options import warn_of_lost_option
from gtoqirr_planner.reading.values.parsing import own_unit, parse_cell

MOST_MACHINES = 1_000_000
_UNKNOWN = 0  # the count in a cell that is empty or bad


def parse_machines(text: str, mark: str | None) -> int:
    """Read a number of machines, or raise ValueError."""
    number = math.nan if own_unit(text) else parse_cell(text, "machines", Unit(), mark)[0]
    if not (1 <= number <= MOST_MACHINES and number.is_integer()):
        limit = f" up to {MOST_MACHINES:,}" if number > MOST_MACHINES else ""
        raise ValueError(
            f"{text.strip()[:40]!r} is not a positive whole number{limit}; "
            "give the number of machines, such as 2"
        )
    return int(number)


def _counts_in(column: Column, option: int | None, inputs: Inputs) -> Counts:
    """Read the column, and note its faults. A part with no demand needs no count."""
    counts, parsed = [], {}
    for index, (cell, demand) in enumerate(zip(column.cells, inputs.values["demand"], strict=True)):
        count = option or _UNKNOWN
        if cell.strip():
            try:
                if (key := (type(cell), cell)) not in parsed:
                    parsed[key] = parse_machines(cell, inputs.marks.cells)
                count = parsed[key]
            except ValueError as error:
                count = _UNKNOWN
                inputs.fault(index, column.header, str(error))
        elif not option and demand != 0:
            fix = "type the number of machines, or add --machines to fill every empty cell"
            inputs.fault(index, column.header, f"empty; {fix}")
        counts.append(count)
    return np.array(counts, dtype=np.int64)


def _refuse_differences(
    counts: Counts, header: str, work_centres: list[str] | None, inputs: Inputs
) -> None:
    """Note each row whose count is not that of the first row of its work centre."""
    first_rows: dict[str, int] = {}
    for index in np.flatnonzero((counts != _UNKNOWN) & (inputs.values["demand"] != 0)).tolist():
        name = work_centres[index] if work_centres else ""
        first = first_rows.setdefault(name, index)
        if counts[index] != counts[first]:
            fix = (
                f"give all the rows of work centre {name[:60]!r} the same number"
                if work_centres
                else "give all the rows the same number, or name the column of work centres "
                "with --column HEADER=cell"
            )
            clash = f"{counts[index]} differs from the {counts[first]} in row {inputs.rows[first]}"
            inputs.fault(index, header, f"{clash}; {fix}")


def read_machines(
    column: Column | None, option: int | None, work_centres: list[str] | None, inputs: Inputs
) -> Counts:
    """Return each row's count: from the column, or else the option, or else 1."""
    if column is None:
        if option is None:
            inputs.defaults.append("machines 1")
        else:
            inputs.sources["machines"] = "--machines", Unit()
        return np.full(len(inputs.rows), option or 1, dtype=np.int64)
    inputs.sources["machines"] = column.header, Unit()
    counts = _counts_in(column, option, inputs)
    _refuse_differences(counts, column.header, work_centres, inputs)
    if option and all(map(str.strip, column.cells)) and (counts != option).any():
        warn_of_lost_option("machines", column, inputs.report)
    elif option:
        inputs.report(f"column {column.header!r} overrides --machines wherever it has a value")
    return counts
