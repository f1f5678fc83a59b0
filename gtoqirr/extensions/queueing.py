"""The queue for a busy cell, in closed form. The chapter on a shared cell derives it.

It is the part of the wait that grows without limit as the load nears 1. The wait behind one large
lot is left out, so it prices a change of load, and is no estimate of a quiet cell's wait.
"""

import math

from gtoqirr import equations as eq
from gtoqirr.equations import Inputs, Term
from gtoqirr.model import evaluate
from gtoqirr.part import Part


def work_variance(p: Inputs) -> Term:
    """d (tau / y)^2, the variance of a year's work if customers come at random."""
    return p.demand * (eq.unit_time(p) / eq.good_fraction(p)) ** 2


def interest_on_blanks(p: Inputs) -> Term:
    """i M_c d / y, dollars a year for each year that every lot waits."""
    return p.carrying_rate * p.material_cost * eq.start_rate(p)


def queue_scale(parts: Part) -> float:
    """K, such that at a load rho the queue costs K / (1 - rho) dollars a year."""
    variance = evaluate(work_variance, parts).sum()
    return float(evaluate(interest_on_blanks, parts).sum() * variance / 2)


def lot_scale(parts: Part) -> float:
    """S, such that large lots whose setups take a share u of the year cost S^2 / u."""
    return float(evaluate(lambda p: (eq.setup_load(p) * eq.beta(p)) ** 0.5, parts).sum())


def best_idle_share(parts: Part) -> float:
    """sqrt(K) / (sqrt(K) + S), of the time that running leaves, for a cell that never stops."""
    root, lots = math.sqrt(queue_scale(parts)), lot_scale(parts)
    return root / (root + lots) if lots else 0.0  # with no setups, there is nothing to choose
