"""The queue's closed form, against a simulation."""

from dataclasses import replace

import numpy as np
import pytest
from busy_cells import busy_cell, simulated_costs
from pytest import approx

from gtoqirr import Part, utilisation
from gtoqirr import equations as eq
from gtoqirr.extensions import auto_cap, cost_counted_once, with_shared_cell
from gtoqirr.extensions.queueing import best_idle_share, interest_on_blanks, lot_scale, queue_scale

HOUSINGS = Part(
    demand=np.full(6, 64),
    material_cost=2000,
    setup_time=30,
    machining_time=300,
    cell_rate=120_000,
    carrying_rate=0.25,
)
SPOILED = replace(HOUSINGS, demand=np.full(6, 32), reject_fraction=0.5)


def lots_at(parts, idle_share):
    cap = 1 - idle_share * (1 - eq.running_load(parts).sum())
    return with_shared_cell(parts, max_load=cap, counted_once=True)


@pytest.mark.parametrize("parts", [HOUSINGS, SPOILED], ids=["sound", "half rejected"])
def test_the_formula_prices_the_queue_of_a_cell_that_is_nearly_full(parts):
    plans = [np.full(6, 3), np.full(6, 5)]
    lots = [cost_counted_once(parts, lot).sum() for lot in plans]
    formula = [queue_scale(parts) / (1 - utilisation(parts, lot).sum()) for lot in plans]
    simulated = simulated_costs(parts, plans, lots=3_000_000) - lots
    assert np.diff(simulated) == approx(np.diff(formula), rel=0.1)
    # What it leaves out is less than the time of one lot.
    one_lot = interest_on_blanks(parts).sum() * eq.processing_time(parts, 5)
    assert 0 < simulated[1] - formula[1] < one_lot


def test_large_lots_cost_s_squared_over_their_share_of_setups():
    parts = busy_cell(np.random.default_rng(0))
    plan = lots_at(parts, 0.999)
    setups = plan.load - eq.running_load(parts).sum()
    assert (eq.beta(parts) * plan.lot_size).sum() == approx(lot_scale(parts) ** 2 / setups, 1e-3)


@pytest.mark.parametrize("parts", [HOUSINGS, SPOILED], ids=["sound", "half rejected"])
def test_a_slow_cell_keeps_more_than_a_sixth_idle_and_gains_by_it(parts):
    share = (1 - auto_cap(parts)) / (1 - 0.96)
    assert share == approx(best_idle_share(parts)) and share > 0.5
    plans = [lots_at(parts, each).lot_size for each in (share, 1 / 6, 0.85)]
    by_rule, *others = simulated_costs(parts, plans, lots=1_000_000)
    assert 1.005 * by_rule < min(others)


def test_a_quick_cell_keeps_a_sixth():
    quick = replace(HOUSINGS, demand=100 * HOUSINGS.demand, machining_time=3, material_cost=20)
    assert best_idle_share(quick) < 0.1 and auto_cap(quick) == approx(1 - 0.04 / 6)


def test_a_cell_with_no_setup_time_is_not_capped_at_its_running_load():
    instant = replace(HOUSINGS, setup_time=0, setup_cost=30)
    assert with_shared_cell(instant, max_load="auto").price_per_hour == 0
