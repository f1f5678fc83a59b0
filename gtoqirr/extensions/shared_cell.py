"""Lots for parts that share one cell, by one price on setup time. The model is ours."""

from collections.abc import Callable
from dataclasses import dataclass

import numpy as np
from numpy.typing import NDArray

from gtoqirr import equations as eq
from gtoqirr.checks import POSITIVE, Quantity, checked, finite
from gtoqirr.equations import Term
from gtoqirr.extensions.counted_once import lot_counted_once, total_counted_once
from gtoqirr.extensions.queueing import best_idle_share
from gtoqirr.model import evaluate, optimal_lot_size, whole_lot
from gtoqirr.part import Part

IDLE_SHARE = 1 / 6  # at least, as insurance against stoppages that the inputs do not tell of
_HALVINGS = 40  # of the bracket round a price, which leaves about 1e-12 of it
_MARGIN = 1e-12  # of the cap, so that the load fits in whatever order it is added up
_FILLED = "running alone fills the cell, so the parts "


@dataclass(frozen=True)
class SharedCellPlan:
    lot_size: Quantity  # unrounded
    whole_lot_size: int | NDArray[np.int64]  # these fit too
    load: float  # of all the parts, at the unrounded lots
    total_cost: float  # of all the parts, per year, at the unrounded lots
    price_per_hour: float  # what one more hour of the cell would save; 0 if there is time to spare


def cells_needed(parts: Part, running: float) -> str:
    """Say what mends a running load of 1 or more."""
    hours = np.max(parts.minutes_per_year) / 60
    return (
        f"need {int(running) + 1} cells or more, or a working year (minutes_per_year) of over "
        f"{np.ceil(running * hours):,.0f} hours in place of {hours:,.0f}"
    )


def auto_cap(parts: Part) -> float:
    """Return the cap on the load at which lots and queue together cost about the least.

    Of the time that running leaves, it keeps idle the share that the queue's formula gives, and at
    least a sixth. It presumes that the load includes all the cell's work, and that waiting costs
    only interest.

    Parameters
    ----------
    parts
        The parts that the cell makes.

    Examples
    --------
    >>> from gtoqirr.paper import case
    >>> round(auto_cap(case(3)), 4)
    0.9423
    """
    running = float(evaluate(eq.running_load, parts).sum())
    if running >= 1:
        mend = _FILLED + cells_needed(parts, running)
        raise ValueError(f"no lot sizes fit: at {running:.2%} of the year, {mend}")
    return 1 - max(best_idle_share(parts), IDLE_SHARE) * (1 - running)


def resolve_cap(parts: Part, max_load: float | str) -> float:
    """Turn "auto" into its cap, and check any other."""
    if isinstance(max_load, str) and max_load == "auto":
        return auto_cap(parts)
    cap = checked("max_load", max_load, POSITIVE)
    if not isinstance(cap, float):
        raise ValueError("max_load must be one number, since it caps all the parts together")
    return cap


def with_shared_cell(
    parts: Part, *, max_load: float | str = 1.0, counted_once: bool = False
) -> SharedCellPlan:
    """Find the cheapest lots whose loads add up to no more than a cap.

    The whole lots have a price of their own, the lowest at which they fit. No other whole lots
    are both cheaper and lighter, though some may use the last sliver of the cap to cost less.

    Parameters
    ----------
    parts
        The parts that the cell makes, all with one working year.
    max_load
        L, the share of the working year that the cell may be busy: 0.9 for 90%. "auto" takes
        ``auto_cap``. Lots that already meet the cap do not change.
    counted_once
        Choose and price the lots with each dollar counted once, in place of Eq. (18).

    Returns
    -------
    SharedCellPlan
        ``lot_size`` (unrounded) and ``whole_lot_size``, in units started; ``load`` as a fraction
        and ``total_cost`` in dollars a year, both summed at the unrounded lots; and
        ``price_per_hour`` of setup time, in dollars.

    Examples
    --------
    >>> from gtoqirr.paper import case
    >>> with_shared_cell(case(1), max_load=0.105).whole_lot_size
    60
    """
    cap = resolve_cap(parts, max_load)
    if np.size(parts.minutes_per_year) == 0 or np.ptp(parts.minutes_per_year):
        raise ValueError("parts that share a cell must have one working year (minutes_per_year)")
    free_lot = np.asarray(lot_counted_once(parts) if counted_once else optimal_lot_size(parts))
    running = evaluate(eq.running_load, parts).sum()
    s, beta = evaluate(eq.setup_load, parts), evaluate(eq.beta, parts)
    spare = cap * (1 - _MARGIN) - running
    if running > cap or (spare <= 0 and s.any()):
        mend = "raise the cap, or make it auto"
        if running >= 1:
            mend = _FILLED + cells_needed(parts, running)
        raise ValueError(
            f"no lot sizes fit: the running load alone is {running:.2%} of the working year, "
            f"{100 * (running - cap):.3g} percentage points over the cap of {100 * cap:g}%; {mend}"
        )

    # At a price, the lot is sqrt((alpha + price s) / beta), and alpha / beta is the free lot^2.
    free_squared, growth = free_lot**2, s / beta

    def unrounded(price: float) -> Term:
        return np.sqrt(free_squared + price * growth)

    def whole(price: float) -> Term:
        """The smallest n with n (n + 1) >= Q^2, which is the cheaper neighbour of Q."""
        return np.maximum(np.ceil(np.sqrt(free_squared + price * growth + 0.25) - 0.5), 1)

    def lowest_price(lots_at: Callable[[float], Term]) -> float:
        """Halve a bracket, whose upper end always fits. A root finder may stop on either side."""
        if running + (s / lots_at(0)).sum() <= cap:
            return 0.0
        # A quarter of this would fit even if alpha were 0; the rest allows for rounding down.
        low, high = 0.0, 4 * (np.sqrt(s * beta).sum() / spare) ** 2
        for _ in range(_HALVINGS):
            middle = (low + high) / 2
            if (s / lots_at(middle)).sum() <= spare:
                high = middle
            else:
                low = middle
        return float(high)

    price = lowest_price(unrounded)
    lot = finite("lot_size", unrounded(price), free_lot.shape)
    cost = evaluate(total_counted_once if counted_once else eq.total, parts, lot).sum()
    return SharedCellPlan(
        lot_size=lot,
        whole_lot_size=whole_lot(whole(lowest_price(whole))),
        load=float(running + (s / lot).sum()),
        total_cost=float(finite("total_cost", cost, ())),
        price_per_hour=price * 60 / float(np.max(parts.minutes_per_year)),
    )
