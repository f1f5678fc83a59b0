from dataclasses import replace

import numpy as np
import pytest
from pytest import approx

from gtoqirr import costs, equations, paper
from gtoqirr.extensions import cost_counted_once
from gtoqirr.simulation import obstacle_to_run, simulate

PART = paper.example()
PERFECT = replace(PART, reject_fraction=0, rework_fraction=0)


def test_the_seed_decides_the_run():
    first, again, other = (simulate(PART, 34, lots=30, seed=seed).costs for seed in (1, 1, 2))
    assert first == again != other


def test_a_seed_gives_the_results_that_it_gave_in_the_first_release():
    shortages = {"backorder_fraction": 0.2, "backorder_cost": 5}
    failures = {"time_between_failures": 4800, "repair_time": 1200}
    run = simulate(PART, 34, lots=50, seed=1, **shortages, **failures)
    assert run.interval("total") == approx((889.4213500298, 940.2651996449), rel=1e-12)


def test_it_uses_no_equation(monkeypatch):
    expected = simulate(PART, 34, lots=5, seed=1).costs
    for value in vars(equations).values():
        if getattr(value, "__module__", None) == equations.__name__:
            monkeypatch.setattr(value, "__code__", (lambda *_: 1 / 0).__code__)
    assert simulate(PART, 34, lots=5, seed=1).costs == expected


def test_without_chance_only_wip_differs_and_by_the_derived_amount():
    measured, formula = simulate(PERFECT, 34, lots=20, seed=0).costs, costs(PERFECT, 34)
    for name in ("setup", "material", "inspection", "holding", "rework", "rejection"):
        assert getattr(measured, name) == approx(getattr(formula, name))
    t_s, w = 574 / 120_000, 120 / 120_000
    lost_area = 3000 / 2 * (t_s**2 + t_s * 35 * w + 34 * w**2)
    assert measured.wip == approx(formula.wip - 0.35 * lost_area * 77 / 34)


def test_paid_counts_raw_material_cell_time_and_inspection_once():
    # Every unit is reworked: 100 + 20 minutes, then 5 + 20, at 3000 / 120,000 dollars a minute.
    run = simulate(replace(PERFECT, rework_fraction=1, rework_passes=3), 34, lots=20, seed=0)
    assert run.mean("running") == approx(77 * 145 * 0.025)
    bills = 77 * (5.63 + 145 * 0.025 + 2 * 0.50 + 14.349 / 34)
    assert run.mean("paid") == approx(bills + run.costs.holding + run.costs.wip)
    assert run.mean("lot_dependent") == approx(run.costs.setup + run.costs.holding + run.costs.wip)


def test_the_ledger_agrees_with_the_cost_counted_once_and_not_with_the_paper():
    low, high = simulate(PART, 34, lots=600, seed=1).interval("paid")
    assert costs(PART, 34).total < low < cost_counted_once(PART, 34) < high


def test_the_ledger_pays_for_repairs_and_for_waiting_customers():
    failures = {"time_between_failures": 600, "repair_time": 300}
    low, high = simulate(PERFECT, 34, lots=300, seed=1, **failures).interval("running")
    assert 77 * 120 * 0.025 < low < 1.5 * 77 * 120 * 0.025 < high
    free, charged = (
        simulate(PERFECT, 40, lots=5, seed=1, backorder_fraction=0.25, backorder_cost=cost)
        for cost in (0, 5)
    )
    assert charged.mean("paid") - free.mean("paid") == approx(5 * 40 * 0.25**2 / 2)


def test_random_yield_adds_half_the_reject_fraction_to_the_inventory():
    # With no processing time, even the lot after a wholly rejected one is punctual.
    instant = dict.fromkeys(("setup_time", "machining_time", "inspection_time", "rework_time"), 0)
    run = simulate(replace(PART, reject_fraction=0.5, **instant), 6, lots=8000, seed=1)
    low, high = run.interval("finished")
    assert 1.5 < low < 1.5 + 0.25 < high


def test_intervals_cover_the_truth_about_95_times_in_100():
    truth = costs(PART, 10).material
    bounds = [simulate(PART, 10, lots=100, seed=s).interval("material") for s in range(200)]
    assert 180 <= sum(low <= truth <= high for low, high in bounds) <= 198


def test_no_unit_leaves_the_floor_before_its_lot_ends():
    run = simulate(PART, 34, lots=3, seed=1)
    time, floor = run.trace["time"], sum(run.trace[name] for name in ("raw", "good", "rejected"))
    settled = np.append(np.diff(time) > 0, False) & (time < run.deliveries["time"][0])
    assert settled.sum() > 30 and (floor[settled] == 34).all()


@pytest.mark.parametrize("number", [4, 5])
def test_an_overloaded_station_has_a_backlog_and_no_cost(number):
    run = simulate(paper.case(number), 200, lots=10, seed=1)
    assert run.overloaded and (np.diff(run.deliveries["backlog"])[1:] > 0).all()
    with pytest.raises(ValueError, match="overloaded"):
        _ = run.costs


def test_an_obstacle_is_named_before_any_run():
    assert obstacle_to_run(PART, 34, units=680) == ""
    assert "at least 680 units" in obstacle_to_run(PART, 34, units=679)
    assert "needs 180% of the station's hours" in obstacle_to_run(paper.case(4), 139, units=10**6)


def test_backorders_match_their_formula():
    run = simulate(PERFECT, 40, lots=20, seed=1, backorder_fraction=0.25, backorder_cost=5)
    assert run.mean("backorder") == approx(5 * 40 * 0.25**2 / 2)
    assert run.costs.holding == approx(costs(PERFECT, 40).holding * 0.75**2)


def test_breakdowns_give_the_derived_mean_and_variance():
    run = simulate(PERFECT, 10, lots=8000, seed=1, time_between_failures=600, repair_time=100)
    minutes = run.deliveries["processing_time"] * 120_000
    assert minutes.min() == approx(574 + 1200)
    # Three standard errors each.
    assert minutes.mean() == approx(574 + 1200 + 2 * 100, abs=6.7)
    assert minutes.var() == approx(2 * 2 * 100**2, rel=0.075)


@pytest.mark.parametrize(
    ("change", "message"),
    [
        ({"lot_size": 34.4}, "lot_size must be a whole number"),
        ({"lot_size": 0}, "lot_size"),
        ({"lot_size": np.nan}, "lot_size"),
        ({"lots": 1}, "lots must be"),
        ({"seed": None}, "seed"),
        ({"part": paper.cases(1)}, "one part at a time"),
        ({"repair_time": 5}, "both"),
        ({"backorder_fraction": 20}, "backorder_fraction"),
    ],
)
def test_bad_arguments(change, message):
    with pytest.raises(ValueError, match=message):
        simulate(**{"part": PART, "lot_size": 34, "lots": 5, "seed": 1} | change)
