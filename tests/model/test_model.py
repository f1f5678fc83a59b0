import subprocess
import sys
from dataclasses import FrozenInstanceError, replace

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from pytest import approx
from scipy.optimize import minimize_scalar

from gtoqirr import (
    Part,
    best_whole_lot,
    costs,
    cycle,
    eoq,
    gtoq,
    optimal_lot_size,
    paper,
    utilisation,
)
from gtoqirr.model import smallest_whole_lot

TIMES = ("setup_time", "machining_time", "inspection_time", "rework_time")
parts = st.builds(
    Part,
    demand=st.floats(1, 1e5),
    material_cost=st.floats(0.1, 500),
    setup_time=st.floats(1, 2000),
    machining_time=st.floats(0, 200),
    cell_rate=st.floats(100, 2e5),
    carrying_rate=st.floats(0.01, 1),
    inspection_time=st.floats(0, 50),
    rework_time=st.floats(0, 200),
    reject_fraction=st.floats(0, 0.9),
    rework_fraction=st.floats(0, 1),
    inspection_cost=st.floats(0, 5),
    rework_passes=st.integers(0, 3),
    setup_cost=st.none() | st.floats(0.1, 1000),
)
lots = st.floats(0.5, 1e4)


def test_textbook_eoq():
    # Snyder and Shen, Example 3.1, as stockpyl reports it.
    instant = dict(setup_time=0, machining_time=0, cell_rate=0)
    part = Part(demand=1300, setup_cost=8, material_cost=1, carrying_rate=0.225, **instant)
    assert [f(part) for f in (eoq, gtoq, optimal_lot_size)] == approx([304.046780] * 3, abs=5e-7)
    yearly = costs(part, eoq(part))
    assert yearly.total - yearly.material == approx(68.410526, abs=5e-7)


def test_a_cycle_worked_by_hand():
    part = Part(
        demand=40,
        material_cost=3,
        setup_time=10,
        machining_time=1,
        inspection_time=0.5,
        rework_time=1.5,
        reject_fraction=0.2,
        rework_fraction=0.25,
        cell_rate=200,
        carrying_rate=0.5,
        inspection_cost=2,
        rework_passes=2,
        minutes_per_year=200,
    )
    assert vars(cycle(part, 10)) == approx(
        dict(
            cycle_time=0.2,
            processing_time=0.15,
            average_time=0.015,
            value_added=3,
            unit_value=6,
            finished_stock=4,
            wip_value=33.75,
        )
    )
    assert vars(costs(part, 10)) == approx(
        dict(
            setup=50,
            wip=16.875,
            holding=12,
            material=150,
            inspection=125,
            rework=150,
            rejection=60,
            quality=335,
            total=563.875,
        )
    )
    assert utilisation(part, 10) == approx(0.75)


@given(parts)
def test_closed_form_is_the_numerical_minimum(part):
    search = minimize_scalar(
        lambda log_q: costs(part, np.exp(log_q)).total, bounds=(-8, 16), options={"xatol": 1e-9}
    )
    assert optimal_lot_size(part) == approx(np.exp(search.x), rel=1e-4)


@given(parts, lots)
def test_components_sum_to_the_total(part, lot):
    c = costs(part, lot)
    assert c.quality == approx(c.inspection + c.rework + c.rejection)
    assert c.total == approx(c.setup + c.wip + c.holding + c.material + c.quality)


@given(parts)
def test_reduces_to_gtoq_and_eoq(part):
    perfect = replace(part, reject_fraction=0, rework_fraction=0, inspection_time=0)
    assert optimal_lot_size(perfect) == approx(gtoq(part))
    instant = replace(perfect, setup_time=0, machining_time=0, setup_cost=8)
    classic = np.sqrt(2 * 8 * part.demand / (part.carrying_rate * part.material_cost))
    assert [optimal_lot_size(instant), eoq(instant)] == approx([classic] * 2)


@given(parts, lots, st.floats(1, 400))
def test_the_unit_of_time_does_not_matter(part, lot, n):
    clock = replace(part, **{f: getattr(part, f) * n for f in (*TIMES, "minutes_per_year")})
    assert vars(costs(clock, lot)) == approx(vars(costs(part, lot)))
    rates = ("demand", "cell_rate", "carrying_rate", "minutes_per_year")
    period = replace(part, **{f: getattr(part, f) / n for f in rates})
    assert optimal_lot_size(period) == approx(optimal_lot_size(part))
    assert costs(period, lot).total * n == approx(costs(part, lot).total)


@given(parts)
def test_no_neighbour_beats_the_best_whole_lot(part):
    lot = best_whole_lot(part)
    assert type(lot) is int and lot >= 1
    neighbours = costs(part, [max(lot - 1, 1), lot + 1]).total
    assert costs(part, lot).total <= neighbours.min() * (1 + 1e-14)


@pytest.mark.parametrize(("optimum", "whole"), [(0.2, 1), (1.41, 1), (1.42, 2), (3, 3)])
def test_best_whole_lot_is_not_mere_rounding(optimum, whole):
    instant = dict(setup_time=0, machining_time=0, cell_rate=0)
    part = Part(demand=optimum**2, setup_cost=1, material_cost=2, carrying_rate=1, **instant)
    assert best_whole_lot(part) == whole


@pytest.mark.parametrize("function", [eoq, gtoq, optimal_lot_size, best_whole_lot])
def test_arrays_broadcast_and_agree_with_numbers(function):
    part, rejects, demands = paper.case(1), [0, 0.1, 0.3], [50, 500]
    grid = function(replace(part, reject_fraction=rejects, demand=np.c_[demands]))
    each = [
        [function(replace(part, reject_fraction=r, demand=d)) for r in rejects] for d in demands
    ]
    np.testing.assert_allclose(grid, each, strict=True)


def test_long_and_empty_arrays():
    demand = np.linspace(1, 5000, 150_001)
    lot = optimal_lot_size(replace(paper.case(1), demand=demand))
    assert lot[-1] == approx(optimal_lot_size(replace(paper.case(1), demand=5000)))
    assert (np.diff(lot) > 0).all()
    demand[123_456] = np.nan
    with pytest.raises(ValueError, match="demand .* nan at index 123456"):
        replace(paper.case(1), demand=demand)
    assert costs(paper.case(1), []).material.shape == (0,)


def test_derived_defaults_follow_their_source():
    part = replace(paper.case(1), setup_cost=None, rework_time=None)
    copy = replace(part, setup_time=1200, machining_time=40)
    assert costs(copy, 30) == costs(replace(copy, setup_cost=30, rework_time=40), 30)


def test_a_part_is_frozen_even_against_its_callers_array():
    demand = np.array([77.0, 100.0])
    part = replace(paper.case(1), demand=demand)
    demand[0] = -1
    assert part.demand[0] == 77
    with pytest.raises(FrozenInstanceError):
        part.demand = 1
    with pytest.raises(ValueError, match="read-only"):
        part.demand[0] = 1


@pytest.mark.parametrize("field", paper.case(1).inputs())
@pytest.mark.parametrize("value", [np.nan, np.inf, -1, "5", [1, "x"], 1j, True, [[1], [1, 2]]])
def test_bad_values_name_their_field(field, value):
    with pytest.raises(ValueError, match=f"^{field} must be .*; got "):
        replace(paper.case(1), **{field: value})


@pytest.mark.parametrize(
    ("change", "message"),
    [
        ({"reject_fraction": 20}, r"0\.2 for 20%.*got 20"),
        ({"rework_fraction": [0.1, 5]}, "got 5 at index 1"),
        ({"carrying_rate": 35}, "carrying_rate must be a fraction"),
        ({"reject_fraction": 1}, "below 1"),
        ({"demand": 0}, "above 0"),
        ({"demand": None}, "got None"),
        ({"demand": [1, 2], "setup_time": [1, 2, 3]}, r"demand has shape \(2,\), setup_time"),
        ({"carrying_rate": [0.3, 0]}, "no finite optimum at index 1"),
        ({"material_cost": 0, "cell_rate": 0}, "no finite optimum"),
        ({"setup_cost": 0, "setup_time": 0}, "a setup costs nothing"),
    ],
)
def test_errors_name_the_cause(change, message):
    with pytest.raises(ValueError, match=message):
        optimal_lot_size(replace(paper.case(1), **change))


@pytest.mark.parametrize("function", [costs, cycle, utilisation])
@pytest.mark.parametrize("lot", [0, -3, np.nan, "34", [1, 2]])
def test_bad_lot_sizes(function, lot):
    with pytest.raises(ValueError, match="lot_size"):
        function(paper.cases(1), lot)


def test_overflow_is_an_error():
    with pytest.raises(ValueError, match="overflows"):
        costs(paper.case(1), 1e-320)


def test_import_is_light():
    code = "import sys, gtoqirr; print(*sys.modules)"
    loaded = subprocess.check_output([sys.executable, "-c", code], text=True).split()
    assert "gtoqirr" in loaded
    assert not {"gtoqirr_planner", "pandas", "matplotlib", "scipy", "sympy"} & set(loaded)


def test_a_lot_that_fills_the_year_exactly_is_the_smallest():
    # Of every 100 minutes, the units take `running`, and setups for lots of 12,500 take the rest.
    running = np.arange(1, 100)
    times = {"machining_time": running / 100, "setup_time": 125 * (100 - running)}
    part = Part(demand=120_000, material_cost=1, cell_rate=1, carrying_rate=0.2, **times)
    assert (smallest_whole_lot(part) == 12_500).all()
    assert smallest_whole_lot(part, 0.9)[[79, 94]].tolist() == [25_000, np.inf]
