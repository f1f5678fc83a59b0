"""The warning about the times, demand and cell rate that have no unit."""

from collections.abc import Mapping

from gtoqirr_planner.messages.notices import Report, warning
from gtoqirr_planner.reading.fields import units
from gtoqirr_planner.reading.header import fixes
from gtoqirr_planner.reading.header.header_row import Column


def warn_of_assumed_units(columns: Mapping[str, Column], report: Report) -> None:
    """Name each time, demand and cell rate that has no unit. ``columns`` gives them by field."""
    guesses = []
    for name, column in columns.items():
        # The fields' own names, such as setup_time, have documented units.
        if name in units.NEED_A_SCALE and column.header != name:
            assumed = "in minutes" if name in units.TIMES else "per year"
            fix = fixes.offer_units(
                column.header, name, units.common_units(name), column.given_unit
            )
            guesses.append(f"  {column.header!r} was read {assumed}; {fix}")
    if guesses:
        report(warning("\n".join([f"{fixes.ASSUMED}:", *guesses])))
