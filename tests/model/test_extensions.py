from dataclasses import replace

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from pytest import approx
from test_model import parts

from gtoqirr import Part, costs, optimal_lot_size, paper, utilisation
from gtoqirr.extensions import backorder_total, with_backorders, with_breakdowns


def breakdowns(part, up, down):
    return with_breakdowns(part, time_between_failures=up, repair_time=down)


def test_textbook_backorders():
    # Snyder and Shen, Example 3.8, as stockpyl reports it.
    instant = dict(setup_time=0, machining_time=0, cell_rate=0)
    part = Part(demand=1300, setup_cost=8, material_cost=1, carrying_rate=0.225, **instant)
    plan = with_backorders(part, 5)
    found = plan.lot_size, plan.total_cost - 1300, plan.backorder_fraction
    assert found == approx((310.812555, 66.921364, 0.043062), abs=5e-7)


@given(parts, st.floats(1e-3, 1e3))
def test_no_point_on_a_wide_grid_beats_the_backorder_plan(part, b):
    plan = with_backorders(part, b)
    lots = plan.lot_size * np.r_[np.geomspace(1e-3, 1e3, 200), 0.999, 1.001]
    shares = np.r_[np.linspace(0, 1, 51), plan.backorder_fraction][:, None]
    assert plan.total_cost <= backorder_total(part, lots, shares, b).min() * (1 + 1e-12)


@given(parts)
def test_both_return_to_eq_19(part):
    lot = optimal_lot_size(part)
    for plan in with_backorders(part, 1e15), breakdowns(part, 1e15, 60), breakdowns(part, 60, 0):
        assert (plan.lot_size, plan.total_cost) == approx((lot, costs(part, lot).total))


def test_breakdown_cost_is_the_mean_of_eq_18_over_random_downtime():
    part, up, down, draws = paper.case(2), 9000, 6000, 400_000
    plan, rng = breakdowns(part, up, down), np.random.default_rng(0)
    work = plan.lot_size * (32 + 20 + 0.05 * (1.6 + 20))
    downtime = rng.gamma(rng.poisson(work / up, draws), down)
    as_run = replace(part, machining_time=32 + downtime / plan.lot_size)
    totals = costs(as_run, plan.lot_size).total
    margin = 3 * totals.std() / draws**0.5
    assert plan.total_cost == approx(totals.mean(), abs=margin)
    assert plan.variance_cost > 2 * margin
    assert plan.utilisation == approx(utilisation(as_run, plan.lot_size).mean(), rel=0.01)


def test_at_the_minimum_availability_only_an_infinite_lot_is_feasible():
    part = paper.case(3)
    needed = breakdowns(part, 100, 1).minimum_availability
    endless = replace(part, setup_cost=1e18)
    assert breakdowns(endless, needed, 1 - needed).utilisation == approx(1)


def test_arrays_agree_with_numbers():
    both, values = paper.cases(1), np.array([[2.0], [50.0]])
    for function in with_backorders, lambda part, value: breakdowns(part, 600, value):
        grid = vars(function(both, values))
        for row, column in np.ndindex(2, 5):
            alone = vars(function(paper.case(column + 1), values[row, 0]))
            assert {name: array[row, column] for name, array in grid.items()} == approx(alone)


@pytest.mark.parametrize("bad", [-1, np.nan, np.inf, "5", None, [1, 2]])
def test_bad_arguments_are_named(bad):
    with pytest.raises(ValueError, match="backorder_cost"):
        with_backorders(paper.cases(1), bad)
    with pytest.raises(ValueError, match="time_between_failures"):
        breakdowns(paper.cases(1), bad, 5)
    with pytest.raises(ValueError, match="repair_time"):
        breakdowns(paper.cases(1), 5, bad)


def test_no_finite_optimum():
    free = replace(paper.case(1), carrying_rate=0)
    for call in lambda: with_backorders(free, 5), lambda: breakdowns(free, 5, 5):
        with pytest.raises(ValueError, match="no finite optimum"):
            call()
