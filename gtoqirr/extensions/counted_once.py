"""The total cost with each dollar counted once. The recount is ours, not the paper's.

Eqs. (15) and (16) pay for the material and setup of every unit started, and Eqs. (6) and (7)
charge the spoiled ones again. Here those two go, and all the running time is paid for instead.

This total takes I_c as a cost beyond the cell's time, and does not use n. Like the paper's, it
writes scrap off at once, and so charges no interest on the money lost in it. And it pays for the
cell's hours only when they are used.
"""

from typing import NamedTuple

from numpy.typing import ArrayLike

from gtoqirr import equations as eq
from gtoqirr.checks import Quantity
from gtoqirr.equations import Inputs, Term
from gtoqirr.model import at_lot_size, checked_optimum, costs, utilisation
from gtoqirr.part import Part


def running_cost(p: Inputs) -> Term:
    """k tau d / y, the cell's time on every unit started, good or bad."""
    return p.cell_rate * eq.running_load(p)


def total_counted_once(p: Inputs, q: Term) -> Term:
    """T_1: Eq. (18) without Eqs. (6) and (7), and with the running cost."""
    bills = eq.material(p, q) + eq.setup(p, q) + running_cost(p) + eq.inspection(p, q)
    return bills + eq.holding(p, q) + eq.wip(p, q)


def alpha_counted_once(p: Inputs) -> Term:
    """The coefficient of 1 / q in T_1: the setup, and the WIP during it."""
    during_setup = p.carrying_rate * p.cell_rate * eq.setup_years(p) ** 2 / 2
    return eq.start_rate(p) * (eq.cost_per_setup(p) + during_setup)


def optimum_counted_once(p: Inputs) -> Term:
    """Q_1: Eq. (19) without its new term."""
    return (alpha_counted_once(p) / eq.beta(p)) ** 0.5


def cost_counted_once(part: Part, lot_size: ArrayLike) -> Quantity:
    """Return the total cost in dollars a year, with each dollar counted once.

    Parameters
    ----------
    part
        The inputs, for one part or many.
    lot_size
        Q, in units started.

    Examples
    --------
    >>> from gtoqirr.paper import case
    >>> round(cost_counted_once(case(1), 31), 2)
    926.77
    """
    return at_lot_size(part, lot_size, total_counted_once)[0]


def lot_counted_once(part: Part) -> Quantity:
    """Return the lot that minimises ``cost_counted_once``, in units started, unrounded.

    Parameters
    ----------
    part
        The inputs, for one part or many.

    Examples
    --------
    >>> from gtoqirr.paper import case
    >>> round(lot_counted_once(case(1)), 3)
    30.814
    """
    return checked_optimum(optimum_counted_once, part)


class Saving(NamedTuple):
    """A saving counted once, in dollars a year, by where it comes from."""

    bills: Quantity  # blanks, inspections, and what a setup costs beyond its time
    hours: Quantity  # the cell's freed time, at the cell rate
    stock: Quantity  # holding and WIP


def split_saving(before: Part, lot: ArrayLike, after: Part, new_lot: ArrayLike) -> Saving:
    """Split the fall in ``cost_counted_once`` from one part and its lot to another and its lot.

    Examples
    --------
    >>> from gtoqirr.paper import example
    >>> saving = split_saving(example(), 34, example(reject_fraction=0.1), 34)
    >>> [round(dollars, 1) for dollars in saving]
    [65.8, 36.9, -4.3]
    """

    def paid(part: Part, q: ArrayLike) -> tuple[Quantity, ...]:
        yearly, hours = costs(part, q), part.cell_rate * utilisation(part, q)
        stock = yearly.holding + yearly.wip
        return cost_counted_once(part, q) - hours - stock, hours, stock

    pairs = zip(paid(before, lot), paid(after, new_lot), strict=True)
    return Saving(*(old - new for old, new in pairs))
