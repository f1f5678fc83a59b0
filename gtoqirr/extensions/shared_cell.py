"""Lot sizes for parts that share a cell, under one capacity constraint. The model is ours."""

from collections.abc import Callable
from dataclasses import dataclass

import numpy as np

from gtoqirr import equations as eq
from gtoqirr.checks import POSITIVE, Numbers, Result, WholeResult, checked, finite
from gtoqirr.equality import equal_fields
from gtoqirr.extensions.counted_once import lot_counted_once, total_counted_once
from gtoqirr.extensions.queueing import best_idle_share, checked_machines
from gtoqirr.model import evaluate, optimal_lot_size, whole_lot
from gtoqirr.part import Part

IDLE_SHARE = 1 / 6  # the smallest capacity cushion, as a share of spare capacity
_HALVINGS = 40  # of the bracket round a price, which leaves about 1e-12 of it
_MARGIN = 1e-12  # of the cap, so that the load meets it in whatever order it is added up


@dataclass(frozen=True)
class SharedCellPlan:
    lot_size: Result  # unrounded
    whole_lot_size: WholeResult  # these meet the cap too
    load: float  # a share of all the machines' time, at the unrounded lot sizes
    total_cost: float  # of all the parts, per year, at the unrounded lot sizes
    price_per_hour: float  # the shadow price: what one more machine hour would save

    __eq__ = equal_fields


def capacity_in_words(parts: Part, machines: int = 1) -> str:
    """Say what capacity a load is a share of, such as "2 machines working 2,000 hours a year"."""
    hours = np.max(parts.minutes_per_year) / 60
    return f"{machines:,} machine{'' if machines == 1 else 's'} working {hours:,.0f} hours a year"


def machines_needed(parts: Part, running: float, machines: int = 1) -> str:
    """Say how many machines the parts need, if ``running`` is the sum of their running loads."""
    assumed = capacity_in_words(parts, machines)
    return f"need {int(running) + 1:,} machines or more (the capacity assumed is {assumed})"


cells_needed = machines_needed  # a released name


def auto_cap(parts: Part, machines: int = 1) -> float:
    """Return the load cap at which the lot sizes and the queue together cost about the least.

    Spare capacity is the time left after running. The cap keeps at least a sixth of it idle, as a
    capacity cushion, and more if the heavy-traffic formula asks for more. It assumes that the load
    includes all work and average downtime, that customers order one unit each, and that waiting
    costs only the holding of raw material.

    Parameters
    ----------
    parts
        The parts that the cell makes.
    machines
        m, the number of identical machines. The cap is a share of all their time.

    Examples
    --------
    >>> from gtoqirr.paper import case
    >>> round(auto_cap(case(3)), 4)
    0.9423
    """
    machines = checked_machines(machines)
    running = float(evaluate(eq.running_load, parts).sum())
    if running >= machines:
        raise ValueError(
            f"no lot sizes are feasible: the running load alone is {running / machines:.2%}, "
            f"so the parts {machines_needed(parts, running, machines)}"
        )
    return 1 - max(best_idle_share(parts, machines), IDLE_SHARE) * (1 - running / machines)


def resolve_cap(parts: Part, max_load: float | str, machines: int = 1) -> float:
    """Return the load cap as a number: ``auto_cap`` for "auto", or the given one once checked."""
    machines = checked_machines(machines)
    if isinstance(max_load, str) and max_load == "auto":
        return auto_cap(parts, machines)
    cap = checked("max_load", max_load, POSITIVE)
    if not isinstance(cap, float):
        raise ValueError("max_load must be one number, since it caps all the parts together")
    return cap


def with_shared_cell(
    parts: Part, *, max_load: float | str = 1.0, counted_once: bool = False, machines: int = 1
) -> SharedCellPlan:
    """Find the cheapest lot sizes whose load meets a cap, by a Lagrange multiplier on setup time.

    The whole-number lot sizes use the lowest multiplier at which they meet the cap. No others have
    both a lower cost and a lower load, though some may cost less by coming closer to the cap.

    Parameters
    ----------
    parts
        The parts that the cell makes, all with one working year.
    max_load
        L, the load cap, as a share of all the machines' time: 0.9 for 90%. "auto" takes
        ``auto_cap``. If the unconstrained lot sizes meet the cap, they are returned.
    counted_once
        Minimise and report the cost counted once, in place of the paper's total cost, Eq. (18).
    machines
        m, the number of identical machines, each with that working year. A lot runs on one.

    Returns
    -------
    SharedCellPlan
        ``lot_size`` (unrounded) and ``whole_lot_size``, in units started; ``load`` as a fraction
        and ``total_cost`` in dollars a year, both at the unrounded lot sizes; and
        ``price_per_hour``, the shadow price of a machine hour, in dollars.

    Examples
    --------
    >>> from gtoqirr.paper import case
    >>> with_shared_cell(case(1), max_load=0.105).whole_lot_size
    60
    """
    machines = checked_machines(machines)
    cap = resolve_cap(parts, max_load, machines)
    if np.size(parts.minutes_per_year) == 0 or np.ptp(parts.minutes_per_year):
        raise ValueError("parts that share a cell must have one working year (minutes_per_year)")
    unconstrained = np.asarray(lot_counted_once(parts) if counted_once else optimal_lot_size(parts))
    busy_machines = evaluate(eq.running_load, parts).sum()
    running = busy_machines / machines
    s, beta = evaluate(eq.setup_load, parts) / machines, evaluate(eq.beta, parts)
    spare = cap * (1 - _MARGIN) - running
    if running > cap or (spare <= 0 and s.any()):
        assumed = capacity_in_words(parts, machines)
        remedy = f"raise the cap, make it auto or add machines (the capacity assumed is {assumed})"
        if running >= 1:
            remedy = f"the parts {machines_needed(parts, busy_machines, machines)}"
        raise ValueError(
            f"no lot sizes are feasible: the running load alone is {running:.2%}, "
            f"{100 * (running - cap):.3g} percentage points over the cap of {100 * cap:g}%; "
            + remedy
        )

    # At a price, Q^2 = (alpha + price s) / beta, and alpha / beta is the unconstrained Q^2.
    squared: Numbers = unconstrained**2
    growth = s / beta

    def unrounded(price: float) -> Numbers:
        return np.sqrt(squared + price * growth)

    def whole(price: float) -> Numbers:
        """The smallest n with n (n + 1) >= Q^2, which is the cheaper neighbour of Q."""
        return np.maximum(np.ceil(np.sqrt(squared + price * growth + 0.25) - 0.5), 1)

    def lowest_price(lots_at: Callable[[float], Numbers]) -> float:
        """Bisect, and return the feasible end. A root finder may stop on either side."""
        if running + (s / lots_at(0)).sum() <= cap:
            return 0.0
        # A quarter of this is feasible even if alpha is 0; the rest allows for rounding down.
        low, high = 0.0, 4 * (np.sqrt(s * beta).sum() / spare) ** 2
        for _ in range(_HALVINGS):
            middle = (low + high) / 2
            if (s / lots_at(middle)).sum() <= spare:
                high = middle
            else:
                low = middle
        return float(high)

    price = lowest_price(unrounded)
    lot = finite("lot_size", unrounded(price), unconstrained.shape)
    cost = evaluate(total_counted_once if counted_once else eq.total, parts, lot).sum()
    return SharedCellPlan(
        lot_size=lot,
        whole_lot_size=whole_lot(whole(lowest_price(whole))),
        load=float(running + (s / lot).sum()),
        total_cost=float(finite("total_cost", cost, ())),
        price_per_hour=price * 60 / (machines * float(np.max(parts.minutes_per_year))),
    )
