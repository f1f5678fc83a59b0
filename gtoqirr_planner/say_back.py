"""What the reader made of each input, for the planner to check."""

import textwrap
from collections.abc import Mapping
from dataclasses import dataclass
from typing import Any

import numpy as np

from gtoqirr_planner.aligning import padded, shortened, width
from gtoqirr_planner.notices import cut_short
from gtoqirr_planner.reading.units import (
    FRACTIONS,
    NEED_A_SCALE,
    PER_PIECE,
    RATES,
    SHARES,
    TIMES,
    Unit,
)

HEADINGS = ["input", "from", "read as", "first part", "all parts"]
WIDEST = 100  # columns of a terminal
_MOST_UNUSED = 200  # any of them may be an input under another name, so few are cut
_LENGTHS = {1 / 60: "seconds", 1: "minutes", 60: "hours"}  # by their minutes
_PERIODS: dict[float, str] = {1: "a year", 4: "a quarter", 12: "a month"}  # by how many make a year


@dataclass(frozen=True)
class InputsRead:
    """A row for each input that the file or an option gave, and notes on the rest."""

    rows: list[list[str]]
    notes: dict[str, str]

    def __str__(self) -> str:
        columns = [list(column) for column in zip(HEADINGS, *self.rows, strict=True)]
        columns[3] = [shortened(text, 14) for text in columns[3]]
        others = sum(max(map(width, column)) + 2 for column in columns[:1] + columns[2:])
        columns[1] = [shortened(header, max(WIDEST - others, 9)) for header in columns[1]]
        widths = [max(map(width, column)) + 2 for column in columns]
        lines = ["".join(map(padded, row, widths)).rstrip() for row in zip(*columns, strict=True)]
        for label, note in self.notes.items():
            # Room for the widest letters, if there are any.
            room = (WIDEST - widths[0]) // (1 if width(note) <= len(note) else 2)
            for number, line in enumerate(textwrap.wrap(note, room)):
                lines.append(padded("" if number else label, widths[0]) + line)
        return "\n".join(lines)


def _period(unit: Unit) -> str:
    if unit.yearly:
        return "an hour" if unit.factor == 1 / 60 else f"per {1 / unit.factor:g} min"
    return _PERIODS.get(unit.factor, f"per {12 / unit.factor:g} months")


def _in_words(name: str, unit: Unit) -> str:
    words = [unit.currency]
    if name in TIMES or name == "minutes_per_year":
        words.append("years" if unit.yearly else _LENGTHS[unit.factor])
    if unit.pieces < 1:
        words.append(f"{1 / unit.pieces:,.0f}s")
    if name in RATES:
        words.append(_period(unit))
    elif name in FRACTIONS:
        words.append("percent" if unit.percent else "share of units")
    elif name in PER_PIECE:
        words.append("a piece" if unit.pieces == 1 else f"per {unit.pieces:,.0f}")
    elif name.startswith("setup"):
        words.append("a lot")
    if not unit.stated and name in (*NEED_A_SCALE, *SHARES):
        words.append("(assumed)")
    return " ".join(filter(None, words)) or "a count"


def _number(name: str, value: float) -> str:
    if np.isnan(value):
        return "none"
    if name in FRACTIONS:
        return f"{100 * value:.4g}%"
    return f"{value:,.0f}" if 1000 <= value < 1e9 else f"{value:.4g}"


def _row(name: str, source: str, unit: Unit, fields: Mapping[str, Any]) -> list[str]:
    """Turn the model's numbers back into the unit that they were read in."""
    source = " ".join(source.split())
    if name == "part":
        return [name, source, "a name", fields["names"][0], f"{len(fields['names']):,} sized"]
    values = fields[name] / unit.factor * (1 if name in FRACTIONS else unit.pieces)
    if unit.yearly:
        values = values / fields["minutes_per_year"]
    first, low, high = (
        _number(name, value)
        for value in (values[0], np.fmin.reduce(values), np.fmax.reduce(values))
    )
    span = "the same" if low == high else f"{low} to {high}"
    return [name.replace("_", " "), source, _in_words(name, unit), first, span]


def inputs_read(
    fields: Mapping[str, Any],
    sources: Mapping[str, tuple[str, Unit]],
    defaults: list[str],
    unused: list[tuple[str, str]],
) -> InputsRead:
    """Make the table from the fields of a parts list, and from where each came.

    ``unused`` holds each other column's header, and a glimpse of its values.
    """
    rows = [_row(name, source, unit, fields) for name, (source, unit) in sources.items()]
    others = [shortened(f"{shortened(header, 40)} ({values})", 100) for header, values in unused]
    notes = {
        "by default": "; ".join(defaults),
        "not used": "; ".join(cut_short(others, _MOST_UNUSED)),
    }
    return InputsRead(rows, {label: note for label, note in notes.items() if note})
