"""Eqs. (1)-(19), each written once, as arithmetic on floats, arrays or SymPy symbols.

``p`` is anything with the fields of a Part and ``q`` is the lot size. Times come out in years and
costs per year. Nothing is checked here: ``gtoqirr.model`` has the functions that check.
"""

from types import SimpleNamespace
from typing import Any

Inputs = Any
Term = Any


def variant(p: Inputs, **changes: Term) -> Inputs:
    """Copy the inputs with some changed, symbols allowed."""
    return SimpleNamespace(**vars(p) | changes)


def good_fraction(p: Inputs) -> Term:
    """y = 1 - p0."""
    return 1 - p.reject_fraction


def start_rate(p: Inputs) -> Term:
    """d / y, the units started in a year."""
    return p.demand / good_fraction(p)


def setup_years(p: Inputs) -> Term:
    """t_s in years."""
    return p.setup_time / p.minutes_per_year


def cost_per_setup(p: Inputs) -> Term:
    """A, which is k t_s unless given."""
    return p.cell_rate * setup_years(p) if p.setup_cost is None else p.setup_cost


def unit_time(p: Inputs) -> Term:
    """tau, the station's time per unit started, without the setup."""
    rework_time = p.machining_time if p.rework_time is None else p.rework_time
    second_phase = p.rework_fraction * (rework_time + p.inspection_time)
    return (p.machining_time + p.inspection_time + second_phase) / p.minutes_per_year


def cycle_time(p: Inputs, q: Term) -> Term:
    """t_c, Eq. (1)."""
    return q * good_fraction(p) / p.demand


def processing_time(p: Inputs, q: Term) -> Term:
    """t_p, Eq. (2), with rework timed by t_mr as in Eq. (19)."""
    return setup_years(p) + q * unit_time(p)


def average_time(p: Inputs, q: Term) -> Term:
    """t bar, the processing time per unit."""
    return processing_time(p, q) / q


def value_added(p: Inputs, q: Term) -> Term:
    """v, the cost of the cell time in one unit."""
    return p.cell_rate * average_time(p, q)


def unit_value(p: Inputs, q: Term) -> Term:
    """c, Eq. (3)."""
    return p.material_cost + value_added(p, q)


def inspection(p: Inputs, q: Term) -> Term:
    """C_i, Eq. (5). The lot size cancels."""
    return p.inspection_cost * start_rate(p) * (1 + p.rework_fraction)


def rework(p: Inputs, q: Term) -> Term:
    """RW_c, Eq. (6)."""
    return p.rework_passes * p.rework_fraction * q / cycle_time(p, q) * unit_value(p, q)


def rejection(p: Inputs, q: Term) -> Term:
    """RJ_c, Eq. (7)."""
    return p.reject_fraction * q / cycle_time(p, q) * unit_value(p, q)


def quality(p: Inputs, q: Term) -> Term:
    """Q_c, Eqs. (4) and (8)."""
    return inspection(p, q) + rework(p, q) + rejection(p, q)


def finished_stock(p: Inputs, q: Term) -> Term:
    """G, Eq. (10): the average finished goods inventory, in units."""
    return q * good_fraction(p) / 2


def holding(p: Inputs, q: Term) -> Term:
    """IH_c, Eqs. (9) and (11)."""
    return p.carrying_rate * unit_value(p, q) * finished_stock(p, q)


def utilisation(p: Inputs, q: Term) -> Term:
    """t_p / t_c, the share of the year for which the station works on this part."""
    return processing_time(p, q) / cycle_time(p, q)


def wip_value(p: Inputs, q: Term) -> Term:
    """W bar, Eq. (13)."""
    return q / 2 * utilisation(p, q) * (p.material_cost + unit_value(p, q))


def wip(p: Inputs, q: Term) -> Term:
    """WIP_c, Eqs. (12) and (14)."""
    return p.carrying_rate * wip_value(p, q)


def material(p: Inputs, q: Term) -> Term:
    """P_c, Eq. (15). The lot size cancels."""
    return p.material_cost * start_rate(p)


def setup(p: Inputs, q: Term) -> Term:
    """S_c, Eq. (16)."""
    return cost_per_setup(p) / cycle_time(p, q)


def total(p: Inputs, q: Term) -> Term:
    """T_c, Eqs. (17) and (18). It equals alpha / q + beta q + a constant."""
    return quality(p, q) + holding(p, q) + wip(p, q) + material(p, q) + setup(p, q)


def alpha(p: Inputs) -> Term:
    """The coefficient of 1 / q in the total cost."""
    t_s = setup_years(p)
    charged_again = p.rework_passes * p.rework_fraction + p.reject_fraction
    extra = p.cell_rate * t_s * (p.carrying_rate * t_s / 2 + charged_again)
    return start_rate(p) * (cost_per_setup(p) + extra)


def slopes(p: Inputs) -> tuple[Term, Term]:
    """The coefficients of q in the holding cost and in the WIP cost."""
    tau, y, half_rate = unit_time(p), good_fraction(p), p.carrying_rate / 2
    value = p.material_cost + p.cell_rate * tau
    holding_slope = half_rate * y * value
    wip_slope = half_rate * p.demand / y * tau * (p.material_cost + value)
    return holding_slope, wip_slope


def beta(p: Inputs) -> Term:
    """The coefficient of q in the total cost."""
    holding_slope, wip_slope = slopes(p)
    return holding_slope + wip_slope


def gtoqirr(p: Inputs) -> Term:
    """Q*, Eq. (19)."""
    return (alpha(p) / beta(p)) ** 0.5


def gtoq(p: Inputs) -> Term:
    """Boucher's lot size: Eq. (19) with no rejects, rework or inspection."""
    return gtoqirr(variant(p, reject_fraction=0, rework_fraction=0, inspection_time=0))


def eoq(p: Inputs) -> Term:
    """The economic order quantity, with a unit valued at M_c + k t_m1 as Table 1 implies."""
    value = p.material_cost + p.cell_rate * p.machining_time / p.minutes_per_year
    return (2 * cost_per_setup(p) * p.demand / (p.carrying_rate * value)) ** 0.5


def running_load(p: Inputs) -> Term:
    """d tau / y, the utilisation that no lot size can remove. Not in the paper."""
    return start_rate(p) * unit_time(p)


def setup_load(p: Inputs) -> Term:
    """s = d t_s / y. Lots of q spend a share s / q of the year on setups. Not in the paper."""
    return start_rate(p) * setup_years(p)


def smallest_fitting_lot(p: Inputs) -> Term:
    """The smallest feasible lot size, if the running load is below 1. Not in the paper."""
    return setup_load(p) / (1 - running_load(p))
