"""What the command says of a cap is true, on work centres other than the example."""

import io
import re
from dataclasses import replace

import numpy as np
import pandas as pd
import pytest
from pytest import approx

from gtoqirr import Part, paper, utilisation
from gtoqirr import equations as eq
from gtoqirr.cli import main
from gtoqirr.extensions import lot_counted_once
from gtoqirr_planner import advise, read_parts, size_parts

AUTO = ("--max-load", "auto")
by_both_totals = pytest.mark.parametrize("once", [(), ("--counted-once",)])


def work_centre(running, count=12, given_setup_cost=False):
    rng = np.random.default_rng(count)
    demand = rng.integers(200, 5000, count)
    return Part(
        demand=demand,
        material_cost=rng.uniform(2, 40, count),
        setup_time=rng.uniform(60, 300, count) * min(1, 12 / count),
        machining_time=running * rng.dirichlet([3] * count) * 0.95 * 120_000 / demand,
        reject_fraction=0.05,
        setup_cost=rng.uniform(20, 200, count) if given_setup_cost else None,
        cell_rate=120_000,
        carrying_rate=0.25,
    )


@pytest.fixture
def size(tmp_path, capsys):
    """Return the table, or None if there is a refusal, and what was told."""

    def size(parts, *options):
        columns = {name: value for name, value in parts.inputs().items() if value is not None}
        pd.DataFrame(columns).rename(index="P{}".format).to_csv(
            tmp_path / "cell.csv", index_label="part"
        )
        status = main(["size", str(tmp_path / "cell.csv"), *options])
        out, err = capsys.readouterr()
        return None if status else pd.read_csv(io.StringIO(out)), err

    return size


def figure(pattern, told):
    return float(re.search(pattern, told)[1].replace(",", ""))


@by_both_totals
@pytest.mark.parametrize("given", [False, True])
@pytest.mark.parametrize(("running", "count"), [(0.96, 3), (0.96, 12), (0.9999, 12), (0.98, 900)])
def test_an_overfull_work_centre_is_offered_auto_at_its_true_cost(
    size, running, count, given, once
):
    parts = work_centre(running + 0.03 * (count == 3), count, given)
    free, told = size(parts, *once)
    offered = figure(
        r"overload the work centre, at .*; --max-load auto .* would cost (\S+) a year more", told
    )

    fitted, told = size(parts, *once, *AUTO)
    extra = fitted["total_cost"].sum() - free["total_cost"].sum()
    assert offered == figure(r"the cap adds (\S+) a year", told) == approx(extra, abs=0.5)
    assert utilisation(parts, fitted["lot_size"]).sum() < 1 and "--max-load" not in told

    typed, told = size(parts, *once, "--max-load", re.search(r"cap: (\S+) \(auto\)", told)[1])
    assert list(typed["lot_size"]) == list(fitted["lot_size"]) and "--max-load" not in told


@by_both_totals
def test_auto_changes_nothing_in_a_work_centre_with_time_to_spare(size, once):
    fitted, told = size(work_centre(0.7), *once, *AUTO)
    pd.testing.assert_frame_equal(fitted, size(work_centre(0.7), *once)[0])
    assert "cap: 95% (auto); it changes no lot size" in told and "warning" not in told


@pytest.mark.parametrize("cap", ["auto", "99%"])
def test_a_work_centre_that_running_fills_is_refused_with_the_work_centres_that_it_needs(size, cap):
    parts = work_centre(2.4)
    table, told = size(parts, "--max-load", cap)
    assert table is None and "need 3 machines" in told
    assert size(replace(parts, demand=parts.demand / 3), *AUTO)[0] is not None


def test_a_cap_below_the_running_load_points_to_auto(size):
    table, told = size(work_centre(0.995), "--max-load", "99%")
    assert table is None and "make it auto" in told
    assert size(work_centre(0.995), *AUTO)[0] is not None


@by_both_totals
@pytest.mark.parametrize(
    ("running", "cap", "warned"),
    [(0.985, 0.99, True), (0.7, 0.71, True), (0.9, 0.98, False), (0.985, 1, False)],
)
def test_a_dear_cap_is_obeyed_with_both_costs(size, running, cap, warned, once):
    parts = work_centre(running)
    table, told = size(parts, *once, "--max-load", str(cap))
    assert table["utilisation"].sum() <= cap and ("keep your cap if" in told) == warned
    if warned:
        auto = size(parts, *once, *AUTO)[0]["total_cost"].sum()
        assert figure(r"total cost is (\S+) a year", told) == approx(
            table["total_cost"].sum(), abs=0.5
        )
        assert figure(r"and (\S+) with --max-load auto", told) == approx(auto, abs=0.5)


def test_a_work_centre_that_only_just_fits_is_offered_auto(size):
    parts = work_centre(0.9)
    setups = utilisation(parts, lot_counted_once(parts)).sum() - eq.running_load(parts).sum()
    told = size(work_centre(0.997 - setups), "--counted-once")[1]
    assert re.search("warning: lots will queue .*; --max-load auto", told)
    told = size(work_centre(0.92 - setups), "--counted-once")[1]
    assert "warning: lots will queue" in told and "--max-load" not in told


def test_auto_is_not_offered_where_it_would_be_refused(size):
    parts = replace(work_centre(0.98), minutes_per_year=[120_000] * 11 + [120_001])
    told = size(parts)[1]
    assert "'P11' has 120,001 minutes and 'P0' has 120,000" in told and "--max-load" not in told


def test_the_functions_take_auto():
    """Lots that fill the work centre to 99.99% would stay under a cap of 100%."""
    parts = read_parts(paper.DATA / "example_parts.csv", report=lambda notice: None)
    parts = replace(parts, demand=1.2 * parts.demand)
    table = size_parts(parts, max_load="auto", counted_once=True)
    current = size_parts(parts, max_load=0.9999, counted_once=True)["lot_size"].to_numpy(float)
    current[0] = table["lot_size"][0]
    parts = replace(parts, current_lot_size=current)
    table = size_parts(parts, max_load="auto", counted_once=True)
    assert list(advise(parts, table, max_load="auto")) == ["keep"] + ["change to fit"] * 7
    assert list(advise(parts, table)) == ["keep"] + ["change to fit"] * 7


@pytest.mark.parametrize(("running", "cap", "needless"), [(0.7, 0.72, True), (0.96, 0.99, False)])
def test_only_a_cap_that_the_work_centre_can_do_without_is_to_be_dropped(
    size, running, cap, needless
):
    told = size(work_centre(running), "--max-load", str(cap))[1]
    assert "the cap adds" in told and ("so remove the cap" in told) == needless


def test_a_typed_cap_is_warned_of_once_it_costs_a_hundredth_more_than_auto(size):
    auto, dearer = size(work_centre(0.9), *AUTO)[0]["total_cost"].sum(), {True: [], False: []}
    for cap in np.linspace(0.915, 0.96, 16):
        table, told = size(work_centre(0.9), "--max-load", str(cap))
        dearer["keep your cap if" in told].append(table["total_cost"].sum() / auto - 1)
    assert 0.005 < max(dearer[False]) <= 0.01 < min(dearer[True]) < 0.015


@pytest.mark.parametrize("options", [(), AUTO, ("--machines", "2"), (*AUTO, "--machines", "2")])
def test_the_machines_that_a_full_work_centre_is_told_of_are_enough(size, options):
    parts = work_centre(3.7)
    told = size(parts, *options)[1]
    assumed = "2 machines" if "2" in options else "1 machine"
    assert f"assumed is {assumed} working 2,000 hours" in told and "give --machines" in told
    machines = int(figure(r"need (\d+) machines or more", told))
    assert size(parts, *AUTO, "--machines", str(machines))[0] is not None
    assert size(parts, *AUTO, "--machines", str(machines - 1))[0] is None


def test_a_work_centre_is_not_said_to_have_time_to_spare_while_its_lots_queue(size):
    told = size(work_centre(0.82), *AUTO)[1]
    assert "lots will queue" in told and "it changes no lot size" in told and "spare" not in told
