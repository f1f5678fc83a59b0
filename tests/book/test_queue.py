"""The chapter on a shared cell: its queue against theory, its advice, and other cells."""

import re
from dataclasses import replace
from types import SimpleNamespace
from unittest import mock

import numpy as np
import pytest
from matplotlib import pyplot as plt
from pytest import approx
from rerun import changed_sources, hidden_curves, rerun

from gtoqirr import Part, notebook
from gtoqirr import equations as eq
from gtoqirr.extensions import lot_counted_once

HEADER = (
    "Part,Demand (units/year),Material cost ($),Setup time (h),Machining time (min),"
    "Cell rate ($/h),Carrying rate (%),Setup cost ($)\n"
)


@pytest.fixture(scope="module")
def chapter():
    """The names that the chapter defines, as published."""
    names = {}
    plt.switch_backend("agg")
    with mock.patch.multiple(notebook, display=mock.DEFAULT, svg=mock.DEFAULT, png=mock.DEFAULT):
        for source in changed_sources("shared-cell", {}):
            exec(source, names)
    return SimpleNamespace(**names)


def test_todays_queue_and_its_cure(chapter):
    assert chapter.waits["Wait (days)"]["Today"] == approx(4.2, abs=0.1)
    assert chapter.price_of_a_day(chapter.today) == approx(142, abs=0.5)
    assert (round(chapter.cycle_days), round(chapter.dearer)) == (45, 87)


def test_kingmans_formula_gives_van_foreests_wait(chapter):
    assert chapter.ours == approx(5.8833, abs=5e-5)


def test_the_simulated_queue_is_kingmans_for_poisson_lots(chapter):
    def poisson(parts, lot, count, rng):
        cycles = eq.cycle_time(parts, lot)
        return [np.sort(rng.uniform(0, n * t_c, n)) for t_c, n in zip(cycles, count, strict=True)]

    lot = lot_counted_once(chapter.today)
    days, margin = chapter.simulated_wait(chapter.today, lot, poisson)
    assert abs(days - chapter.worst_wait(chapter.today, lot)) < margin < days / 10


def test_only_repairs_delay_a_common_cycle(chapter):
    lot = chapter.common_lots(chapter.grown, 0.99)
    assert chapter.load(chapter.grown, lot) == approx(0.99)
    assert chapter.simulated_wait(chapter.grown, lot, chapter.in_turn)[0] == approx(0, abs=1e-6)
    # In heavy traffic the wait nears (share of the year in repair) r / (1 - load), from below.
    limit = 0.1 * chapter.running * 1 / (1 - 0.99)
    days, _ = chapter.simulated_wait(chapter.grown, lot, chapter.in_turn, 0.1, 8)
    assert 0.8 * limit < days < limit


def test_no_other_common_cycle_is_cheaper(chapter):
    lot = chapter.common_lots(chapter.today, 1)
    assert np.ptp(eq.cycle_time(chapter.today, lot)) < 1e-12
    below, best, above = (chapter.extra_cost(chapter.today, f * lot) for f in (0.99, 1, 1.01))
    assert below > best < above


def test_the_cap_halfway_to_full_is_dear(chapter):
    lot = chapter.tolled_lots(chapter.grown, (1 + chapter.running) / 2)
    assert chapter.extra_cost(chapter.grown, lot) > chapter.cheapest["Extra cost"].max()


@pytest.mark.parametrize("seed", [1, 2])
def test_longer_stops_call_for_more_idle_time(chapter, seed):
    rng = np.random.default_rng(seed)
    demand = rng.uniform(200, 5000, 6)
    cell = Part(
        demand=demand,
        material_cost=rng.uniform(5, 50, 6),
        setup_time=rng.uniform(60, 300, 6),
        machining_time=0.95 * rng.dirichlet([3] * 6) * 120_000 / demand,
        cell_rate=120_000,
        carrying_rate=0.25,
    )
    plans = chapter.priced_plans(cell, 0.2, 16)
    best = plans.loc[plans.groupby(["Breakdowns", "Release"])["Extra cost"].idxmin()]
    caps = best.pivot(index="Release", columns="Breakdowns", values="Cap")
    assert (caps["Yes"] < caps["No"]).all()


def test_a_common_cycle_loses_for_unlike_parts_in_a_quiet_cell(chapter):
    apart = replace(
        chapter.today, demand=chapter.today.demand / 2, material_cost=np.array([400, 0.1] * 4)
    )
    lot = lot_counted_once(apart)
    queue = chapter.simulated_wait(apart, lot, chapter.on_demand)[0] * chapter.price_of_a_day(apart)
    assert chapter.extra_cost(apart, chapter.common_lots(apart, 1)) > queue


def read(**lines):
    shown = rerun("shared-cell", LOTS="2000", **lines)
    text = " ".join(shown.text.split())
    assert not re.search(r"(?i)\b(nan|inf)\b|\s-\d", text)
    assert not [curve for figure in shown.figures for curve in hidden_curves(figure)]
    by_search, by_toll = re.search(r"cap costs ([\d,]+) .*? toll gives ([\d,]+)\.", text).groups()
    assert by_search == by_toll
    assert "They save 2,378 dollars" in shown.solutions
    return text


@pytest.mark.parametrize(
    ("growth", "words"),
    [
        ("0.5", "They fit."),
        ("1.0", "They fit."),
        ("1.1", "need 94.1%: 88.9% for running, and 5.3% for setups. They fit."),
        ("1.2", "Some lots must grow."),
        ("1.3", "105.0% of the year, so no lots fit. Set `growth` below 1.23."),
    ],
)
def test_another_growth(growth, words):
    assert words in read(growth=growth)


@pytest.mark.parametrize(
    ("rows", "growth", "words"),
    [
        ("alone,1000,10,2,60,60,25,120", "1.2", "alone | 98.8"),
        ("clip,120000,0.4,1.5,0.3,80,25,120\nhousing,12,9000,6,2000,80,25,480", "1.2", "They fit"),
        ("a,1000,10,2,90,60,25,120\nb,500,30,3,90,60,25,180", "0.8", "After growth, each working"),
        ("a,1000,10,0,30,60,25,50\nb,100,10,0,30,60,25,50", "1.2", "No setup in this `file`"),
    ],
    ids=["one part", "unlike parts", "overloaded today", "instant setups"],
)
def test_another_file(tmp_path, rows, growth, words):
    file = tmp_path / "parts.csv"
    file.write_text(HEADER + rows, encoding="utf-8")
    assert words in read(file=repr(str(file)), growth=growth)


@pytest.mark.parametrize("line", [{"growth": "0"}, {"repair_share": "10"}, {"repair_hours": "0"}])
def test_a_bad_line_is_named(line):
    with pytest.raises(ValueError, match=f"{next(iter(line))} must be"):
        rerun("shared-cell", **line)
