"""Shop-wide values, given once for the parts that have none in the file."""

from typing import Any

from gtoqirr.checks import checked
from gtoqirr.part import RANGES
from gtoqirr_planner.notices import Report
from gtoqirr_planner.reading.cells import convert, parse_cell
from gtoqirr_planner.reading.units import Unit


def flag(name: str) -> str:
    """Return the command's option for a field."""
    return "--" + name.replace("_", "-")


def parse_option(name: str, value: Any, mark: str | None, report: Report) -> tuple[Any, Unit]:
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
    notice = f"read the number in {flag(name)} {value} as {number:g}; --decimal can change that"
    report(f"warning: {notice}" if is_hourly and number >= 1000 else notice)
    return convert(number, unit), unit
