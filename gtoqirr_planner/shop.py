"""A shop is a set of work centres, each of which is planned separately."""

from collections.abc import Mapping
from typing import Any, NamedTuple

import numpy as np
import pandas as pd

from gtoqirr.part import Part
from gtoqirr_planner.notices import Notice, counted, pasted, warning
from gtoqirr_planner.reading import PartsList

MOST_IN_FULL = 5  # warnings of one kind; the other work centres are only named


class Cell(NamedTuple):
    name: str
    rows: Any  # where its parts stand in the list's arrays, and in the table
    parts: Part


def cells_of(parts: PartsList) -> list[Cell]:
    """Split a list by work centre. A list that names none has one, with no name."""
    if not parts.cells:
        return [Cell("", slice(None), parts)]
    names = pd.Series(parts.cells, dtype=object)
    inputs = {
        field: np.broadcast_to(values, len(parts.cells))
        for field, values in parts.inputs().items()
        if values is not None
    }
    return [
        Cell(name, rows, Part(**{field: inputs[field][rows] for field in inputs}))
        for name, rows in names.groupby(names, sort=False).indices.items()
    ]


def quoted(name: str) -> str:
    return repr(name[:60])


def warnings_by_cell(kind: str, words: Mapping[str, str]) -> list[Notice]:
    """Give the first few work centres a warning each, and name the others in one more."""
    first, others = list(words)[:MOST_IN_FULL], list(words)[MOST_IN_FULL:]
    found = [
        f"work centre {quoted(name)}: {words[name]}" if name else words[name] for name in first
    ]
    if others:
        many = counted(len(others), "more work centre")
        found.append(f"{kind} in {many}: {', '.join(map(quoted, others))}")
    return list(map(warning, found))


def pooled(parts: PartsList) -> str:
    """Say that a list which seems to have several work centres was planned as one."""
    header = parts.likely_cell_column
    return (
        f"all the parts were pooled in one work centre, though column {header!r} may name several\n"
        f"  to plan each separately, add {pasted('--column', f'{header}=cell')}\n"
        f"  if they do share one, add {pasted('--ignore', header)}"
    )
