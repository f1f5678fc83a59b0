"""Warnings of a unit that may be wrong: one that was assumed, or that gives an unlikely result."""

from collections.abc import Mapping

from gtoqirr_planner.notices import Report, either
from gtoqirr_planner.reading import units


def warn_of_assumed_units(headers: Mapping[str, str], report: Report) -> None:
    """Name each time, demand and cell rate that has no unit. ``headers`` gives them by field."""
    guesses = []
    for name, header in headers.items():
        # The fields' own names, such as setup_time, have documented units.
        if name in units.NEED_A_SCALE and header != name:
            assumed = "in minutes" if name in units.TIMES else "per year"
            choices = either([f"({unit})" for unit in units.usual(name)])
            guesses.append(f"  {header!r} was read {assumed}; end its header with {choices}")
    if guesses:
        report(
            "\n".join(
                ["warning: a unit was assumed, and if it is wrong so are the lots:", *guesses]
            )
        )
