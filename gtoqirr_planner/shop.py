"""A shop is a set of cells, each of which is planned as a file of its own would be."""

from collections.abc import Mapping
from typing import Any, NamedTuple

import numpy as np
import pandas as pd

from gtoqirr.part import Part
from gtoqirr_planner.notices import Notice, pasted, warning
from gtoqirr_planner.reading import PartsList

MOST_IN_FULL = 5  # warnings of one kind; the other cells are only named


class Cell(NamedTuple):
    name: str
    rows: Any  # where its parts stand in the list's arrays, and in the table
    parts: Part


def cells_of(parts: PartsList) -> list[Cell]:
    """Split a list by cell. A list with no cells is one, with no name."""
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
    """Turn each cell's words into a warning. Past the first few, name the cells in one more."""
    first, others = list(words)[:MOST_IN_FULL], list(words)[MOST_IN_FULL:]
    found = [f"cell {quoted(name)}: {words[name]}" if name else words[name] for name in first]
    if others:
        found.append(f"{kind} in {len(others):,} more cell(s): {', '.join(map(quoted, others))}")
    return list(map(warning, found))


def pooled(parts: PartsList) -> str:
    """Say that a list which seems to have cells was taken for one."""
    header = parts.likely_cell_column
    return (
        f"all the parts were pooled in one cell, though column {header!r} may name several\n"
        f"  to plan each on its own, add {pasted('--column', f'{header}=cell')}\n"
        f"  if they do share one, add {pasted('--ignore', header)}"
    )
