"""The lot sizes of one work centre, and what they cost."""

from typing import NamedTuple

import numpy as np
from numpy.typing import ArrayLike

from gtoqirr import equations
from gtoqirr.checks import Quantity
from gtoqirr.extensions import lot_counted_once, with_shared_cell
from gtoqirr.extensions.counted_once import total_counted_once
from gtoqirr.model import at_lot_size, optimal_lot_size, whole_lot
from gtoqirr.part import Part
from gtoqirr_planner.data_types import Counts, Numbers

MaxLoad = float | str | None  # a load cap: a share of capacity, "auto", or none


class LotSizes(NamedTuple):
    unrounded: Numbers
    whole: Counts
    price_per_hour: float  # the shadow price of capacity; 0 unless a load cap binds


def choose_lot_sizes(
    parts: Part, max_load: MaxLoad, counted_once: bool, machines: int = 1
) -> LotSizes:
    """Size each part on its own, or all together if there is a load cap."""
    if max_load is None:
        unrounded = lot_counted_once(parts) if counted_once else optimal_lot_size(parts)
        return LotSizes(np.asarray(unrounded), np.asarray(whole_lot(unrounded)), 0)
    plan = with_shared_cell(parts, max_load=max_load, counted_once=counted_once, machines=machines)
    return LotSizes(np.asarray(plan.lot_size), np.asarray(plan.whole_lot_size), plan.price_per_hour)


def total_cost(parts: Part, lot: ArrayLike, counted_once: bool) -> Quantity:
    """Return each part's yearly cost: the cost counted once, or the paper's total cost."""
    return at_lot_size(parts, lot, total_counted_once if counted_once else equations.total)[0]
