"""Shop-wide values, given once as options, and the warnings about them."""

import re

import numpy as np

from gtoqirr.checks import Quantity, checked
from gtoqirr.part import RANGES
from gtoqirr_planner.data_types import Numbers
from gtoqirr_planner.messages.notices import Report, shell_option, warning
from gtoqirr_planner.messages.subjects import Subject
from gtoqirr_planner.reading.fields.synonyms import words_of
from gtoqirr_planner.reading.fields.units import Unit, parse_unit
from gtoqirr_planner.reading.header import fixes
from gtoqirr_planner.reading.header.header_row import Column
from gtoqirr_planner.reading.header.unused_columns import UnusedColumn
from gtoqirr_planner.reading.values.column_warnings import TOO_LOW
from gtoqirr_planner.reading.values.parsing import convert, parse_cell

_UNITS = {"cell_rate": ["/year", "/h"], "minutes_per_year": ["min", "h"]}


def flag(name: str) -> str:
    """Return the command's option for a field."""
    return "--" + name.replace("_", "-")


def parse_option(
    name: str, value: float | str, mark: str | None, report: Report
) -> tuple[Quantity, Unit]:
    """Return an option's number, converted but for the working year, and its unit.

    Text that makes sense with only one decimal mark is read with it. Otherwise ``mark`` decides.
    """
    if not isinstance(value, str):
        return checked(name, value, RANGES[name]), Unit()
    readings, faults = set(), []
    for each in (",", ".") if "," in value else (".", ","):
        try:
            number, unit = parse_cell(value, name, Unit(), each)
            readings.add((checked(name, convert(number, unit), RANGES[name]), unit))
        except ValueError as error:
            faults.append(error)
    if not readings:
        raise ValueError(str(faults[0]))
    if len(readings) == 1:
        return readings.pop()
    # 62.125 an hour is likely, and 62,125 is not. A year's 120.000 could be either.
    is_hourly = "." in value and all(unit.yearly for _, unit in readings)
    number, unit = parse_cell(value, name, Unit(), mark or ("." if is_hourly else None))
    notice = f"read the number in {flag(name)} {value} as {number:g}"
    if is_hourly and number >= 1000:
        plain = [value.replace(".", ""), re.sub(r"(\.\d+)", r"\g<1>0", value)]
        report(
            warning(
                f"{notice}; {fixes.offer_options([shell_option(flag(name), n) for n in plain])}"
            )
        )
    else:
        report(f"{notice}; if that is wrong, give the decimal mark with --decimal")
    return convert(number, unit), unit


def warn_of_option(
    name: str, value: float | str, number: Quantity, unit: Unit, report: Report
) -> None:
    """Warn if an option may be in the wrong unit. A number from Python has a documented one."""
    lowest, message = TOO_LOW[name]
    is_low = np.any((number > 0) & (number < lowest))
    if name == "carrying_rate" and is_low:
        fix = "for 25 percent, write 25% or 0.25, but not 0.25%"
        report(warning(f"in {flag(name)}, {message}; {fix}", Subject(f"low {name}")))
    elif name in _UNITS and not unit.stated:
        fix = fixes.offer_options(
            [shell_option(flag(name), f"{value}{each}") for each in _UNITS[name]]
        )
        if is_low:
            report(warning(f"in {flag(name)}, {message}; {fix}"))
        elif name == "cell_rate" and isinstance(value, str):
            report(warning(f"{fixes.ASSUMED}:\n  {flag(name)} was read per year; {fix}"))


def warn_of_lost_option(name: str, column: Column, report: Report) -> None:
    report(
        warning(
            f"{flag(name)} was not used, since column {column.header!r} overrides it in every "
            f"row; to use the column, remove {flag(name)}\n"
            f"  to use the option, {fixes.how_to_ignore(column.header, column.is_chosen)}"
        )
    )


def _agrees(name: str, column: UnusedColumn, values: dict[str, Numbers], mark: str | None) -> bool:
    """Tell whether an unused column holds nothing but what the option gave."""
    try:
        header_unit = parse_unit(name, words_of(name, column.header).unit)
        cells = [parse_cell(text, name, header_unit, mark) for text in column.values()]
    except ValueError:
        return False
    year = values["minutes_per_year"]
    numbers = [convert(number, unit) * (year if unit.yearly else 1) for number, unit in cells]
    return all(np.allclose(number, values[name]) for number in numbers)


def warn_of_lost_column(
    name: str, column: UnusedColumn, values: dict[str, Numbers], mark: str | None, report: Report
) -> None:
    """An option overrides a column whose header is only a synonym of the field's name."""
    if not column.is_ignored and not _agrees(name, column, values, mark):
        report(
            warning(
                f"column {column.header!r} was not used, since {flag(name)} overrides it\n"
                f"  to use the column, remove {flag(name)} and "
                f"{fixes.how_to_choose(column.header, name)}\n"
                f"    (if the column has empty cells, keep {flag(name)} to fill them)\n"
                f"  to use the option, {fixes.how_to_ignore(column.header, is_chosen=False)}"
            )
        )
