"""The short list, aligned for a terminal."""

import shutil

import pandas as pd

from gtoqirr_planner.data_types import LotTable, NumberColumn
from gtoqirr_planner.messages.alignment import padded, shortened, width
from gtoqirr_planner.output.short_list import HEADINGS, short_list

_NARROWEST_NAME = 16
_WIDEST_WORK_CENTRE = 12
_FORMATS = {"months_of_demand": ",.1f", "utilisation": ".1%"}  # the rest are whole numbers


def _number_column(name: str, values: NumberColumn) -> list[str]:
    """Return the heading, on two lines to save room, and the numbers under it."""
    heading = HEADINGS[name].split(" ", 1)
    form = _FORMATS.get(name, "z,.0f")
    texts = ["", *heading][-2:] + ["" if pd.isna(x) else format(x, form) for x in values]
    return [text.rjust(max(map(len, texts))) for text in texts]


def short_table(table: LotTable) -> str:
    """Return the short list of a table of lot sizes as text."""
    listed, more = short_list(table)
    columns = [
        _number_column(name, listed[name]) for name in listed.select_dtypes("number").columns
    ]
    if "cell" in listed:
        work_centres = [
            *HEADINGS["cell"].split(),
            *(shortened(name, _WIDEST_WORK_CENTRE) for name in listed["cell"]),
        ]
        columns.insert(0, [padded(name, max(map(width, work_centres))) for name in work_centres])
    if "advice" in listed:
        columns.append(["", HEADINGS["advice"], *listed["advice"]])
    numbers = ["  ".join(row).rstrip() for row in zip(*columns, strict=True)]
    name_width = max(
        shutil.get_terminal_size().columns - max(map(width, numbers)) - 3, _NARROWEST_NAME
    )
    names = ["", HEADINGS["part"], *(shortened(name, name_width) for name in listed["part"])]
    widest = max(map(width, names)) + 2
    lines = [padded(name, widest) + rest for name, rest in zip(names, numbers, strict=True)]
    if more:
        lines.append(more)
    return "\n".join(["", *lines, "(--out lots.xlsx writes every row and column)", ""])
