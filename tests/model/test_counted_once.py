from dataclasses import replace
from types import SimpleNamespace

import numpy as np
import pytest
import sympy as sp
from pytest import approx
from scipy.optimize import minimize_scalar

from gtoqirr import equations as eq
from gtoqirr import optimal_lot_size, paper
from gtoqirr.extensions import cost_counted_once, lot_counted_once, split_saving
from gtoqirr.extensions.counted_once import optimum_counted_once, total_counted_once
from gtoqirr.part import RANGES

P = SimpleNamespace(**{name: sp.Symbol(name, positive=True) for name in RANGES})
Q = sp.Symbol("Q", positive=True)


def test_it_is_eq_18_with_the_running_cost_in_place_of_eqs_6_and_7():
    running = P.cell_rate * eq.unit_time(P) * P.demand / (1 - P.reject_fraction)
    recount = eq.total(P, Q) - eq.rework(P, Q) - eq.rejection(P, Q) + running
    assert sp.expand(total_counted_once(P, Q) - recount) == 0


def test_the_closed_form_is_the_only_minimum():
    p = eq.variant(P, reject_fraction=1 - sp.Symbol("y", positive=True))
    cost = sp.expand(total_counted_once(p, Q))
    alpha, beta, gamma = (cost.coeff(Q, power) for power in (-1, 1, 0))
    assert sp.expand(cost - alpha / Q - beta * Q - gamma) == 0
    assert alpha.is_positive and beta.is_positive
    squared = sp.nsimplify(optimum_counted_once(p) ** 2)
    assert sp.simplify(sp.expand(sp.numer(sp.together(squared - alpha / beta)))) == 0


def test_table_1():
    lots = lot_counted_once(paper.cases(1))
    assert lots == approx([30.814, 85.674, 88.049, 123.964, 208.094], abs=5e-4)
    lowest = [926.77, 933.54, 3210.71, 9580.15, 19061.69]
    assert cost_counted_once(paper.cases(1), lots) == approx(lowest, abs=5e-3)


@pytest.mark.parametrize("change", [{}, {"setup_cost": None, "rework_time": None}])
def test_a_search_finds_the_same_lot(change):
    part = replace(paper.case(3), **change)
    search = minimize_scalar(lambda lot: cost_counted_once(part, lot), bounds=(1, 1000))
    assert search.x == approx(lot_counted_once(part), rel=1e-5)


def test_a_perfect_process_has_one_optimum():
    part = replace(paper.case(2), reject_fraction=0, rework_fraction=0)
    assert lot_counted_once(part) == approx(optimal_lot_size(part), rel=1e-12)


def test_bad_input_is_named():
    with pytest.raises(ValueError, match="lot_size must be .* at index 1"):
        cost_counted_once(paper.case(1), [3, 0])
    with pytest.raises(ValueError, match="shapes do not match"):
        cost_counted_once(paper.cases(1), np.ones(3))
    with pytest.raises(ValueError, match="no finite optimum"):
        lot_counted_once(replace(paper.case(1), carrying_rate=0))


def test_a_saving_is_cash_and_freed_capacity_and_holding_cost():
    before, after = (
        paper.example(setup_cost=None),
        paper.example(setup_time=300, reject_fraction=0.1),
    )
    saving = split_saving(before, 34, after, 20)
    old, new = 77 / 0.8, 77 / 0.9  # units started
    minutes = old * (121.25 + 574 / 34) - new * (121.25 + 300 / 20)
    assert saving.bills == approx((old - new) * (5.63 + 1.05 * 0.5))
    assert saving.hours == approx(minutes / 60 * 1.5)
    assert sum(saving) == approx(cost_counted_once(before, 34) - cost_counted_once(after, 20))
