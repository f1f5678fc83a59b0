"""A shop is a set of work centres, each of which is planned separately."""

from typing import NamedTuple

import numpy as np
import pandas as pd
from numpy.typing import ArrayLike

from gtoqirr.equations import running_load
from gtoqirr.model import evaluate, utilisation
from gtoqirr.part import Part
from gtoqirr_planner.data_types import Indices, Numbers
from gtoqirr_planner.reading import PartsList


class WorkCentre(NamedTuple):
    """A work centre. Its loads are shares of all its machines' time."""

    name: str
    rows: Indices  # where its parts stand in the list's arrays, and in the table
    parts: Part
    machines: int

    def loads(self, lot_sizes: ArrayLike) -> Numbers:
        """Return each part's load."""
        shares: Numbers = np.asarray(utilisation(self.parts, lot_sizes))
        return shares / self.machines

    def running_loads(self) -> Numbers:
        """Return each part's load without its setups."""
        return evaluate(running_load, self.parts) / self.machines


def work_centres_of(parts: PartsList) -> list[WorkCentre]:
    """Split a list by work centre. A list that names none has one, with no name."""
    if not parts.cells:
        return [WorkCentre("", np.arange(len(parts.names)), parts, int(parts.machines[0]))]
    names = pd.Series(parts.cells, dtype=object)
    inputs = {
        field: np.broadcast_to(values, len(parts.cells))
        for field, values in parts.inputs().items()
        if values is not None
    }
    return [
        WorkCentre(
            str(name),
            np.asarray(rows),
            Part(**{field: inputs[field][rows] for field in inputs}),
            int(parts.machines[rows[0]]),
        )
        for name, rows in names.groupby(names, sort=False).indices.items()
    ]
