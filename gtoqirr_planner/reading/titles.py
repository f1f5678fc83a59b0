"""The rows above the header. They change no number, but may speak of a unit."""

import re

from gtoqirr_planner.notices import Report, cut_short
from gtoqirr_planner.reading.cells import displayed
from gtoqirr_planner.reading.header_row import Column
from gtoqirr_planner.reading.header_words import tidy
from gtoqirr_planner.reading.units import TIMES, has_scale, is_unit, parse_unit, same_scale

_UNIT = re.compile(
    r"(?:per |x ?|/ ?)1[,.]?000?\b|\b000s|\bin (?:thousands|hours|seconds|cents)"
    r"|\bper (?:hundred|thousand|dozen|pack|day|week|month|quarter)\b"
)
# Many a report is "monthly", so these count only if the column in question has no unit.
_HINTS = dict.fromkeys(TIMES, r"\b(?:hours|hrs|seconds|secs)\b") | {
    "demand": r"\b(?:daily|weekly|monthly|quarterly)\b"
}


def _is_in_the_header(phrase: str, columns: dict[str, Column]) -> bool:
    """Tell whether one column has this unit, and each other that could has a unit of its own."""
    text = phrase.removeprefix("in ")
    suited = {name: each.unit for name, each in columns.items() if is_unit(name, text)}
    said = {name: parse_unit(name, text) for name in suited}
    return all(unit.stated for unit in suited.values()) and any(
        same_scale(unit, said[name]) if has_scale(name, text) else unit.pieces == said[name].pieces
        for name, unit in suited.items()
    )


def _unit_in(row: list[str], columns: dict[str, Column]) -> str | None:
    """Return the words of a title that may have been meant as a unit, if there are any."""
    title = " ".join(tidy(word) for cell in row for word in cell.split())
    found = [each for each in _UNIT.finditer(title) if not _is_in_the_header(each[0], columns)]
    for name, column in columns.items():
        if column.unit.stated:
            continue
        above = row[column.position].strip() if column.position < len(row) else ""
        if has_scale(name, above) and above.casefold() != "year":  # as in "Plan, Year, 2025"
            return above
        if name in _HINTS:
            found += re.finditer(_HINTS[name], title)
    if not found:
        return None
    start, end = found[0].span()
    before, after = title[:start].split(" ")[-3:], title[end:].split(" ")[:2]
    return " ".join(before)[-30:] + found[0][0] + " ".join(after)[:20]


def report_titles(rows: list[list[str]], columns: dict[str, Column], report: Report) -> None:
    """Quote the rows above the header, and warn of each that may give a unit."""
    titles = {n: list(map(displayed, row)) for n, row in enumerate(rows, 1) if any(row)}
    if titles:
        shown = cut_short([repr(" ".join(filter(None, row))[:60]) for row in titles.values()])
        report(
            f"skipped {len(titles)} row(s) above the header in row {len(rows) + 1}: "
            + ", ".join(shown)
        )
    inputs = {name: column for name, column in columns.items() if name != "part"}
    for number, row in titles.items():
        if words := _unit_in(row, inputs):
            report(
                f"warning: row {number} says {words!r}, but a title changes no number; "
                "if that is a column's unit, put it in the header"
            )
