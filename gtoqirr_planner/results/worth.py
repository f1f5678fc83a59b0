"""What a list of changes is worth to one work centre, with its effect on waiting."""

import math
from typing import Any, NamedTuple

import numpy as np

from gtoqirr.extensions import cost_counted_once
from gtoqirr.extensions.queueing import lot_scale, queue_scale
from gtoqirr.extensions.shared_cell import IDLE_SHARE
from gtoqirr.model import utilisation
from gtoqirr.part import Part


class Worth(NamedTuple):
    """Money a year."""

    saving: float = 0  # in the lots, counted once
    queue: float = 0  # what the queue costs more
    trouble: float = 0

    @property
    def gain(self) -> float:
        return self.saving - self.queue - self.trouble


def hourly_rate(parts: Part) -> Any:
    """The cell rate per hour, which we also take as the cost of changing one lot size."""
    return parts.cell_rate * 60 / parts.minutes_per_year


def longer_queue(parts: Part, before: float, after: float) -> float:
    """Return what the queue costs more in a year, as the load goes from one share to another."""
    if before == after:
        return 0
    if max(before, after) >= 1:
        return math.inf if after > before else -math.inf
    scale = queue_scale(parts)
    if after > before:
        # A longer queue must pay for the stoppages that the cap insures against: this is the K
        # whose best share is a sixth. A shorter one gets no credit for what may not happen.
        scale = max(scale, (lot_scale(parts) * IDLE_SHARE / (1 - IDLE_SHARE)) ** 2)
    return scale / (1 - after) - scale / (1 - before)


class Changes:
    """One work centre's current and new lot sizes. A list of changes is a mask over its parts."""

    def __init__(self, parts: Part, current_lot: Any, new_lot: Any) -> None:
        self.parts = parts
        self.current_load: Any = utilisation(parts, current_lot)
        self.new_load: Any = utilisation(parts, new_lot)
        self.saving: Any = cost_counted_once(parts, current_lot) - cost_counted_once(parts, new_lot)

    def load(self, changed: Any) -> float:
        return float(np.where(changed, self.new_load, self.current_load).sum())

    def worth(self, changed: Any, already: Any = False) -> Worth:
        """Price a list, from today's lots or from those that a shorter list has ``already`` set."""
        further = changed & ~np.asarray(already)
        return Worth(
            saving=self.saving[further].sum(),
            queue=longer_queue(self.parts, self.load(already), self.load(changed)),
            trouble=np.sum(further * hourly_rate(self.parts)),
        )
