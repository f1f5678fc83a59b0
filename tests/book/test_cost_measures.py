"""Discounted cash flow, and what the book says holds under all three cost measures."""

from dataclasses import replace

import numpy as np
import pytest
from cost_measures import BOOK, MODELS, by_each_measure, losses
from pytest import approx
from rerun import PARTS
from scipy.optimize import minimize_scalar

from gtoqirr import Part, gtoq, optimal_lot_size, paper, utilisation
from gtoqirr import equations as eq
from gtoqirr.extensions import cost_counted_once, lot_counted_once
from gtoqirr.random_parts import draw_parts

FEASIBLE_CASES = Part(**paper.inputs(1).loc[1:3])
RANDOM = draw_parts()


def dated_payments(part, lot):
    """Each payment for a lot that is finished at time 0, as (years, dollars)."""
    year, slices = part.minutes_per_year, (np.arange(200) + 0.5) / 200
    inspections = lot * (1 + part.rework_fraction)
    minutes = lot * (part.machining_time + part.rework_fraction * part.rework_time)
    run = (minutes + inspections * part.inspection_time) / year
    setup = part.setup_time / year
    running = part.cell_rate * run + inspections * part.inspection_cost
    yield -setup - run, lot * part.material_cost
    for share in slices:
        yield -run - share * setup, part.setup_cost / len(slices)
        yield -share * run, running / len(slices)


@pytest.mark.parametrize(
    "changes",
    [{}, {"setup_time": 30_000, "setup_cost": 90, "inspection_cost": 7, "reject_fraction": 0.6}],
)
def test_discounted_cash_flow_is_the_sum_of_dated_payments(changes):
    part, lot = paper.example(**changes), 40
    dates, dollars = np.array(list(dated_payments(part, lot))).T
    finishes = np.arange(500)[:, None] * lot * (1 - part.reject_fraction) / part.demand
    today = (dollars * np.exp(-part.carrying_rate * (finishes + dates))).sum()
    assert BOOK.discounted_cost(part, lot) == approx(part.carrying_rate * today, rel=1e-7)


def test_the_optimal_lot_sizes_by_discounted_cash_flow():
    lots = BOOK.discounted_optimum(FEASIBLE_CASES)
    assert lots == approx([27.4, 76.5, 81.7], abs=0.05)
    assert BOOK.discounted_cost(FEASIBLE_CASES, lots) == approx([937.4, 943.4, 3225.7], abs=0.05)


@pytest.mark.parametrize("part", PARTS.values(), ids=PARTS)
def test_another_search_finds_the_same_discounted_optimum(part):
    bounds = (1e-3, 20 * optimal_lot_size(part))
    search = minimize_scalar(lambda lot: BOOK.discounted_cost(part, lot), bounds=bounds)
    assert BOOK.discounted_optimum(part) == approx(search.x, rel=1e-4)


def test_scrap_is_why_discounting_differs_from_counting_once():
    # A low rate takes compounding out of the comparison, and case 1 has no price for inspection.
    part = replace(paper.case(1), carrying_rate=1e-4)
    assert BOOK.discounted_optimum(part) < 0.95 * lot_counted_once(part)
    no_scrap = replace(part, reject_fraction=0)
    assert BOOK.discounted_optimum(no_scrap) == approx(lot_counted_once(no_scrap), rel=2e-3)


def test_counting_once_does_not_use_n():
    assert cost_counted_once(paper.example(rework_passes=5), 30) == cost_counted_once(
        paper.example(), 30
    )


def test_the_feasible_cases_are_within_half_a_percent():
    assert losses(FEASIBLE_CASES).max() < 0.005


def test_no_model_is_the_best_by_all_three():
    for winners in losses(FEASIBLE_CASES).argmin(axis=1).T:
        assert len(set(winners)) > 1
    for parts in (FEASIBLE_CASES, RANDOM):
        assert len(set(losses(parts, (*MODELS, lot_counted_once)).max(axis=2).argmin(axis=1))) == 3


def test_on_ordinary_parts_only_q1_and_gtoq_stay_within_one_percent():
    ordinary = (np.maximum(RANDOM.reject_fraction, RANDOM.rework_fraction) <= 0.2) & (
        eq.cycle_time(RANDOM, lot_counted_once(RANDOM)) <= 0.5
    )
    priced = RANDOM, replace(RANDOM, inspection_cost=RANDOM.material_cost / 2)
    found = np.array([losses(parts, (*MODELS, lot_counted_once)) for parts in priced])
    assert list(found[..., ordinary].max(axis=(0, 1, 3)) < 0.01) == [False, True, False, True]


def test_with_expensive_inspection_every_formula_loses_by_discounted_cash_flow():
    part = paper.example(inspection_cost=100)
    *_, by_cash = losses(part, (*MODELS, lot_counted_once))
    assert by_cash.min() > 0.02


@by_each_measure
def test_a_lot_size_within_a_tenth_of_the_optimum_costs_almost_the_same(cost, optimum):
    best = optimum(RANDOM)
    assert (cost(RANDOM, np.outer([0.9, 1.1], best)) < 1.006 * cost(RANDOM, best)).all()


def test_discounted_cash_flow_agrees_on_what_halving_the_rejects_saves():
    today, improved = paper.example(), paper.example(reject_fraction=0.1)
    promised, once, cash = (
        cost(today, 34) - cost(improved, 34) for cost, _ in BOOK.cost_measures.values()
    )
    assert once < cash < 1.1 * once and promised > 1.5 * cash


def test_on_the_map_the_winner_depends_on_the_cost_measure_where_it_matters():
    minutes, imperfection = np.meshgrid(np.geomspace(1, 2000, 30), [0, 0.1, 0.2, 0.28, 0.6])
    grid = replace(
        paper.case(1),
        machining_time=minutes,
        rework_time=0.05 * minutes,
        reject_fraction=imperfection,
        rework_fraction=imperfection,
    )
    by_gtoq, by_gtoqirr = losses(grid, (gtoq, optimal_lot_size)).swapaxes(0, 1)
    by_paper, _, by_cash = gains = by_gtoq - by_gtoqirr
    assert abs(gains[:, :-1]).max() < 0.01
    assert by_paper[-1].max() > 0.01 and by_cash[-1].min() < -0.01


def test_our_measures_prefer_one_pallet_to_two():
    case2 = paper.case(2)
    prefer_one = [cost(case2, 65) < cost(case2, 130) for cost, _ in BOOK.cost_measures.values()]
    assert prefer_one == [False, True, True]


@by_each_measure
def test_a_lower_cell_rate_gives_smaller_lots(cost, optimum):
    assert (optimum(replace(RANDOM, cell_rate=RANDOM.cell_rate / 2)) < optimum(RANDOM)).all()


def test_only_our_measures_count_freed_capacity_at_the_cell_rate():
    today, quicker = paper.example(), replace(paper.example(), machining_time=90)
    hours = today.cell_rate * (utilisation(today, 34) - utilisation(quicker, 34))
    by_paper, *ours = (
        cost(today, 34) - cost(quicker, 34) for cost, _ in BOOK.cost_measures.values()
    )
    assert by_paper < hours < min(ours)  # ours also save the interest on those hours
