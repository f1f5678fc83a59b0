import itertools
from dataclasses import replace

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from pytest import approx
from scipy.optimize import minimize

from gtoqirr import Part, best_whole_lot, costs, optimal_lot_size, paper, read_parts, utilisation
from gtoqirr import equations as eq
from gtoqirr.extensions import auto_cap, cost_counted_once, lot_counted_once, with_shared_cell
from gtoqirr.extensions.shared_cell import cells_needed, resolve_cap

EXAMPLE = read_parts(paper.DATA / "example_parts.csv", report=lambda notice: None)
BUSY = replace(EXAMPLE, demand=1.2 * EXAMPLE.demand)


def drawn(seed, count):
    rng = np.random.default_rng(seed)

    def between(low, high):
        return np.exp(rng.uniform(np.log(low), np.log(high), count))

    return Part(
        demand=between(5, 3000),
        material_cost=between(1, 5000),
        setup_time=between(5, 600),
        machining_time=between(0.5, 30),
        reject_fraction=between(0.01, 0.3),
        cell_rate=between(3000, 90_000),
        carrying_rate=0.25,
    )


def cap_for(parts, share_of_setups):
    running = eq.running_load(parts).sum()
    return running + share_of_setups * (utilisation(parts, optimal_lot_size(parts)).sum() - running)


def test_the_example_parts_with_a_fifth_more_demand():
    plan = with_shared_cell(BUSY)
    assert plan.lot_size[:3] == approx([215.2, 701.6, 438.7], abs=0.05)
    assert plan.price_per_hour == approx(128.17, abs=0.005)
    assert plan.total_cost - costs(BUSY, optimal_lot_size(BUSY)).total.sum() == approx(
        2018, abs=0.5
    )
    assert plan.load == approx(1, abs=1e-9)


@pytest.mark.parametrize("counted_once", [False, True])
@pytest.mark.parametrize("seed", range(4))
def test_against_scipys_constrained_minimiser(seed, counted_once):
    parts = drawn(seed, 6)
    cap, free = cap_for(parts, 0.5), optimal_lot_size(parts)

    def cost(lots):
        return (cost_counted_once(parts, lots) if counted_once else costs(parts, lots).total).sum()

    def room(x):
        return (cap - utilisation(parts, free * np.exp(x)).sum()) / (cap - cap_for(parts, 0))

    found = minimize(
        lambda x: (cost(free * np.exp(x)) - cost(free)) / (eq.beta(parts) * free).sum(),
        np.ones(6),
        method="SLSQP",
        constraints={"type": "ineq", "fun": room},
        options={"ftol": 1e-12},
    )
    plan = with_shared_cell(parts, max_load=cap, counted_once=counted_once)
    assert plan.lot_size == approx(free * np.exp(found.x), rel=1e-3)
    assert plan.total_cost == approx(cost(free * np.exp(found.x)), rel=1e-9)


def test_the_price_is_what_one_more_hour_saves():
    hour = 60 / 120_000
    less, more = (with_shared_cell(BUSY, max_load=1 + step * hour) for step in (-0.01, 0.01))
    saving = (less.total_cost - more.total_cost) / 0.02
    assert with_shared_cell(BUSY).price_per_hour == approx(saving, rel=1e-4)


@given(st.integers(0, 10**6), st.integers(1, 40), st.floats(1e-4, 1.2), st.booleans())
def test_whole_and_unrounded_lots_fit(seed, count, share, counted_once):
    parts = drawn(seed, count)
    cap = cap_for(parts, share)
    plan = with_shared_cell(parts, max_load=cap, counted_once=counted_once)
    assert plan.load <= cap and plan.whole_lot_size.dtype == np.int64
    assert utilisation(parts, plan.whole_lot_size).sum() <= cap


@pytest.mark.parametrize("seed", range(5))
def test_no_whole_lots_nearby_are_cheaper_and_lighter(seed):
    parts = drawn(seed, 3)
    lots = with_shared_cell(parts, max_load=cap_for(parts, 0.6)).whole_lot_size
    others = np.maximum(lots + np.array(list(itertools.product(range(-4, 5), repeat=3))), 1)
    cheaper = costs(parts, others).total.sum(axis=1) < costs(parts, lots).total.sum()
    lighter = utilisation(parts, others).sum(axis=1) <= utilisation(parts, lots).sum()
    assert cheaper.any() and not (cheaper & lighter).any()


def test_a_cell_with_time_to_spare_changes_nothing():
    plan = with_shared_cell(EXAMPLE)
    assert plan.price_per_hour == 0 and plan.lot_size == approx(optimal_lot_size(EXAMPLE))
    assert (plan.whole_lot_size == best_whole_lot(EXAMPLE)).all()
    assert with_shared_cell(EXAMPLE, counted_once=True).lot_size == approx(
        lot_counted_once(EXAMPLE)
    )


def test_one_part_gets_the_smallest_feasible_lot_size():
    part = replace(paper.case(3), demand=860)
    plan, smallest = with_shared_cell(part), eq.smallest_fitting_lot(part)
    assert plan.lot_size == approx(smallest) and plan.whole_lot_size == np.ceil(smallest)


@pytest.mark.parametrize(
    "parts, cap, message",
    [
        (BUSY, 0.9, r"running load alone is 96\.93%.* 6\.93 percentage points over the cap of 90%"),
        (BUSY, 0.9, "raise the cap, make it auto or add machines"),
        (replace(BUSY, demand=2.5 * BUSY.demand), 0.9, "the parts need 3 machines or more"),
        (
            replace(BUSY, demand=1.1 * BUSY.demand),
            "auto",
            r"106\.62%.* 2 machines.* 1 machine",
        ),
        (BUSY, 0, "max_load must be a finite number above 0"),
        (BUSY, [1, 2], "max_load must be one number"),
        (replace(paper.case(1), minutes_per_year=[1e5, 2e5]), 1, "one working year"),
    ],
)
def test_refusals(parts, cap, message):
    with pytest.raises(ValueError, match=message):
        with_shared_cell(parts, max_load=cap)


@pytest.mark.parametrize("counted_once", [False, True])
@pytest.mark.parametrize("running", [0.5, 0.95, 0.995, 0.999999])
def test_auto_fits_any_cell_with_a_sixth_of_the_rest_idle(running, counted_once):
    parts = drawn(3, 40)
    slower = running / eq.running_load(parts).sum()
    parts = replace(parts, machining_time=slower * parts.machining_time)
    plan = with_shared_cell(parts, max_load="auto", counted_once=counted_once)
    assert (1 - plan.load) / (1 - running) == approx(1 / 6, rel=1e-4)
    assert utilisation(parts, plan.whole_lot_size).sum() <= auto_cap(parts) < 1


def test_auto_leaves_a_cell_with_time_to_spare_alone():
    plan = with_shared_cell(EXAMPLE, max_load="auto")
    assert list(plan.whole_lot_size) == list(best_whole_lot(EXAMPLE)) and plan.price_per_hour == 0


TRIPLED = replace(BUSY, demand=3 * BUSY.demand)


@pytest.mark.parametrize("max_load", [0.98, "auto"])
def test_the_load_and_its_cap_are_shares_of_all_the_machines_time(max_load):
    plan = with_shared_cell(TRIPLED, max_load=max_load, machines=3)
    cap = resolve_cap(TRIPLED, max_load, machines=3)
    assert plan.load == approx(cap)
    assert plan.load == approx(utilisation(TRIPLED, plan.lot_size).sum() / 3)
    assert 0.9693 < utilisation(TRIPLED, plan.whole_lot_size).sum() / 3 <= cap < 1
    # Each part's own costs do not depend on the number of machines.
    assert plan.lot_size == approx(with_shared_cell(TRIPLED, max_load=3 * cap).lot_size)


def test_a_second_machine_can_leave_the_lot_sizes_unconstrained():
    plan = with_shared_cell(BUSY, max_load="auto", machines=2)
    assert plan.lot_size == approx(optimal_lot_size(BUSY)) and plan.price_per_hour == 0
    assert plan.load == approx(1.0212 / 2, abs=1e-4)


def test_with_several_machines_the_price_is_of_one_machine_hour():
    hour = 1 / (3 * 2000)
    less, plan, more = (
        with_shared_cell(TRIPLED, max_load=0.98 + step * hour, machines=3)
        for step in (-0.01, 0, 0.01)
    )
    assert plan.price_per_hour == approx((less.total_cost - more.total_cost) / 0.02, rel=1e-4)


@pytest.mark.parametrize("max_load", [0.9, "auto"])
def test_an_overload_names_the_capacity_assumed_and_the_fewest_machines_that_suffice(max_load):
    with pytest.raises(ValueError, match=r"is 145\.\d\d%.* need 3 machines or more") as error:
        with_shared_cell(TRIPLED, max_load=max_load, machines=2)
    assert "2 machines working 2,000 hours a year" in str(error.value)
    assert "minutes_per_year" not in str(error.value)
    assert with_shared_cell(TRIPLED, max_load="auto", machines=3).load < 1


def test_a_cap_below_the_running_load_names_the_capacity_too():
    with pytest.raises(ValueError, match="add machines .* 3 machines working 2,000 hours"):
        with_shared_cell(TRIPLED, max_load=0.9, machines=3)


def test_the_released_name_still_says_what_is_needed():
    assert cells_needed(BUSY, 2.0).startswith("need 3 machines or more")
