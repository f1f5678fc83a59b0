"""The columns that matter most, aligned for a terminal."""

import shutil
import unicodedata

import pandas as pd

_ROWS = 30
_NARROWEST_NAME = 16
_NUMBERS = {  # heading and format
    "lot_size": ("lot", ",.0f"),
    "current_lot_size": ("current", ",.0f"),
    "months_of_demand": ("months", ",.1f"),
    "utilisation": ("load", ".1%"),
    "total_cost": ("cost/year", ",.0f"),
    "saving_counted_once": ("saving", "z,.0f"),
}


def _width(text: str) -> int:
    """Count a terminal's columns: two for a Chinese character, say, and none for an accent."""
    letters = [letter for letter in text if unicodedata.category(letter) != "Mn"]
    return sum(2 if unicodedata.east_asian_width(letter) in ("W", "F") else 1 for letter in letters)


def _short(name: str, room: int) -> str:
    """Fit a name on one line, without any code that a terminal would obey."""
    name = "".join(letter if letter.isprintable() else " " for letter in name)
    if _width(name) <= room:
        return name
    # Part numbers often differ only in their last letters, so the middle is what goes.
    start, end = name[:-7][:room], name[-7:]
    while _width(f"{start}…{end}") > room:
        start = start[:-1]
    return f"{start}…{end}"


def _flag(share: float, months: float) -> str:
    if pd.isna(share):
        return "no demand"
    if share > 1:
        return "overloads"
    return "over a year" if months > 12 else ""


def short_table(table: pd.DataFrame) -> str:
    """Return the first rows of a table of lot sizes as text."""
    top = table.head(_ROWS)
    columns = []
    for name, (heading, form) in _NUMBERS.items():
        if name in top:
            texts = [heading, *("" if pd.isna(x) else format(x, form) for x in top[name])]
            columns.append([text.rjust(max(map(len, texts))) for text in texts])
    columns.append(["", *map(_flag, top["utilisation"], top["months_of_demand"])])
    numbers = ["  ".join(row).rstrip() for row in zip(*columns, strict=True)]
    room = max(shutil.get_terminal_size().columns - max(map(len, numbers)) - 3, _NARROWEST_NAME)
    names = ["part", *(_short(name, room) for name in top["part"])]
    width = max(map(_width, names)) + 2
    lines = [
        name + " " * (width - _width(name)) + rest
        for name, rest in zip(names, numbers, strict=True)
    ]
    if len(table) > len(top):
        lines.append(f"and {len(table) - len(top):,} more")
    return "\n".join(["", *lines, "(--out lots.xlsx writes every row and column)", ""])
