"""Where the usual wrong methods lead, so that no answer's tolerance takes them in."""

from collections.abc import Callable
from dataclasses import replace

from gtoqirr import Part
from gtoqirr import equations as eq
from gtoqirr.checks import Quantity
from gtoqirr.extensions.counted_once import optimum_counted_once

Mistakes = dict[str, Quantity]  # the answer that each wrong method gives
ADDED_ON = "the reject fraction added to demand"


def with_rejects_added_on(part: Part) -> eq.Inputs:
    """The part for which d / y is what a student gets from d (1 + p0)."""
    return eq.variant(part, demand=part.demand * (1 - part.reject_fraction**2))


def of_inputs(solve: Callable[[Part], Quantity], part: Part) -> Mistakes:
    """The right formula, with an input left out or misread."""
    rework_time = part.machining_time if part.rework_time is None else part.rework_time
    changes: dict[str, dict[str, Quantity]] = {
        "no rejects": {"reject_fraction": 0},
        ADDED_ON: {"demand": with_rejects_added_on(part).demand},
        "no rework": {"rework_fraction": 0},
        "no inspection time": {"inspection_time": 0},
        "no inspection cost": {"inspection_cost": 0},
        "no inspection time after rework": {"rework_time": rework_time - part.inspection_time},
        "the machining time for rework": {"rework_time": part.machining_time},
        "times in minutes": {"minutes_per_year": 1},
        "a calendar year": {"minutes_per_year": 365 * 24 * 60},
        "the carrying rate in percent": {"carrying_rate": 100 * part.carrying_rate},
    }
    return {name: solve(eq.variant(part, **change)) for name, change in changes.items()}


def of_a_cost(cost: Callable[[Part, float], Quantity], part: Part, lot: float) -> Mistakes:
    """For any amount of money that depends on the unit value."""
    right, y = cost(part, lot), eq.good_fraction(part)
    return of_inputs(lambda p: cost(p, lot), part) | {
        "no setup time": cost(replace(part, setup_time=0), lot),
        "no cost of cell time": cost(eq.variant(part, cell_rate=0), lot),
        "one factor of the yield too many": right * y,
        "one factor of the yield too few": right / y,
    }


def of_wip(part: Part, lot: float) -> Mistakes:
    at_full_value = eq.unit_value(part, lot) * part.carrying_rate * lot * eq.utilisation(part, lot)
    return of_a_cost(eq.wip, part, lot) | {
        "WIP at its finished value": at_full_value,
        "the holding cost of finished goods": eq.holding(part, lot),
    }


def of_a_lot_size(solve: Callable[[Part], Quantity], part: Part) -> Mistakes:
    return of_inputs(solve, part) | {
        "the EOQ": eq.eoq(part),
        "GTOQ": eq.gtoq(part),
        "Eq. (19)": eq.gtoqirr(part),
        "the lot size counted once": optimum_counted_once(part),
        "a 2 too many under the root": solve(part) * 2**0.5,
        "a 2 too few under the root": solve(part) / 2**0.5,
    }


def of_eoq(part: Part) -> Mistakes:
    full_time = eq.unit_time(part) * part.minutes_per_year
    return of_a_lot_size(eq.eoq, part) | {
        ADDED_ON: eq.eoq(part) * (1 + part.reject_fraction) ** 0.5,
        "demand divided by the yield": eq.eoq(part) / eq.good_fraction(part) ** 0.5,
        "a unit valued at its material": eq.eoq(eq.variant(part, machining_time=0)),
        "a unit valued with inspection and rework": eq.eoq(replace(part, machining_time=full_time)),
    }


def of_an_optimum(solve: Callable[[Part], Quantity], part: Part) -> Mistakes:
    """For a lot size of the form √(α / β), where α has the factor d / y."""
    right, (holding, _) = solve(part), eq.slopes(part)
    return of_a_lot_size(solve, part) | {
        "no WIP": right * (eq.beta(part) / holding) ** 0.5,
        "no yield in α": right * eq.good_fraction(part) ** 0.5,
    }


def of_utilisation(solve: Callable[[Part], Quantity], part: Part) -> Mistakes:
    return of_inputs(solve, part) | {"no setup time": solve(replace(part, setup_time=0))}
