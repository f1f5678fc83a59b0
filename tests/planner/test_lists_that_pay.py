"""The list of changes, and more hours, followed from a good plan and priced by simulation."""

import re
from dataclasses import replace

import numpy as np
import pytest
from busy_cells import busy_cell
from pytest import approx

from benchmarks.simulated_queue import simulated_costs
from gtoqirr import equations as eq
from gtoqirr import utilisation
from gtoqirr.extensions import cost_counted_once, with_shared_cell
from gtoqirr.extensions.queueing import best_idle_share, queue_scale
from gtoqirr_planner import PartsList, advise, size_parts, summarise

SHOP = {"cell_rate": 120_000, "carrying_rate": 0.25}
SETTLED = PartsList(
    names=list("abcd"),
    current_lot_size=np.full(4, np.nan),
    demand=np.array([4200, 16_800, 1260, 42_000]),
    material_cost=np.array([12.5, 3.2, 86, 0.85]),
    setup_time=np.array([90, 45, 180, 30]),
    machining_time=np.array([6, 1.5, 24, 0.75]),
    reject_fraction=np.array([0.02, 0.03, 0.05, 0.01]),
    **SHOP,
)
SLOW = PartsList(
    names=list("abcdef"),
    current_lot_size=np.full(6, 5.0),
    demand=np.full(6, 64),
    material_cost=2000,
    setup_time=30,
    machining_time=300,
    **SHOP,
)


def planned(parts, max_load="auto"):
    """Return the lots after doing just what the list says, the table, and the summary."""
    table = size_parts(parts, max_load=max_load, counted_once=True)
    table["advice"] = advise(parts, table, max_load=max_load)
    lots = np.where(
        table["advice"].str.startswith("change"), table["lot_size"], parts.current_lot_size
    )
    return lots, table, "\n".join(summarise(parts, table, max_load, counted_once=True))


def lots_at(parts, idle_share):
    cap = 1 - idle_share * (1 - eq.running_load(parts).sum())
    return with_shared_cell(parts, max_load=cap, counted_once=True).whole_lot_size


def part_by_part(parts):
    """The rival: keep a sixth idle, and judge each lot alone, with no thought for the queue."""
    current, new = parts.current_lot_size, lots_at(parts, 1 / 6)
    pays = (
        cost_counted_once(parts, current) - cost_counted_once(parts, new) > parts.cell_rate / 2000
    )
    lots = np.where(pays, new, current)
    idle = (1 - utilisation(parts, lots).sum()) / (1 - eq.running_load(parts).sum())
    return np.maximum(lots, new) if idle < 1 / 6 else lots


def well_run_cell(rng):
    """The current lots lie round the best for a cell that never stops, or for one that may."""
    parts = busy_cell(rng)
    best = lots_at(parts, max(best_idle_share(parts), rng.choice([0, 1 / 6])))
    spare = 1 - eq.running_load(parts).sum()
    while True:
        error = rng.normal(0, 0.1) + rng.normal(0, rng.choice([0.05, 0.15, 0.3]), len(best))
        current = np.maximum(np.round(best * np.exp(error)), 1)
        if utilisation(parts, current).sum() < 1 - 0.03 * spare:
            return replace(parts, current_lot_size=current)


def gains(seed, cells):
    """The shares of total cost that our list and the rival's gain, a row a cell."""
    rng, found = np.random.default_rng(seed), []
    for _ in range(cells):
        parts = well_run_cell(rng)
        plans = [parts.current_lot_size, planned(parts)[0], part_by_part(parts)]
        before, *after = simulated_costs(parts, plans, lots=300_000)
        found.append(1 - after / before)
    return np.array(found)


def test_following_the_list_from_a_good_plan_loses_nothing_and_gains_more_than_the_rival():
    ours, rival = gains(seed=2014, cells=200).T
    assert ours.min() > -0.001 > rival.min()
    assert ours.mean() >= rival.mean() > 0 and (ours > 0).mean() > 0.25


@pytest.mark.parametrize("max_load", ["auto", 0.995])
def test_slow_machining_keeps_its_lots(max_load):
    lots, table, told = planned(SLOW, max_load)
    assert list(lots) == [5] * 6 and "\nchange: " not in told
    if max_load != "auto":
        before, after = simulated_costs(SLOW, [lots, table["lot_size"]], lots=2_000_000)
        saving, queue = re.search(
            r"would cost (\S+) less and the queue about (\S+) more", told
        ).groups()
        assert saving == "2,946" and number(queue) - number(saving) == approx(
            after - before, rel=0.1
        )


def number(text):
    return float(text.replace(",", ""))


def settled(growth, rounded_to=1):
    current = size_parts(SETTLED, max_load="auto", counted_once=True)["lot_size"].to_numpy(float)
    current = rounded_to * np.round(current / rounded_to)
    return replace(SETTLED, demand=growth * SETTLED.demand, current_lot_size=current)


@pytest.mark.parametrize("rounded_to", [1, 10])
@pytest.mark.parametrize("growth", [0.999, 1.0003, 1.001])
def test_a_settled_cell_is_left_alone_when_demand_moves_a_little(growth, rounded_to):
    _, table, told = planned(settled(growth, rounded_to))
    assert set(table["advice"]) == {"keep"}
    assert ("do not pay as a whole" in told) == (growth > 1)


@pytest.mark.parametrize("growth", [1.005, 1.01])
def test_its_lots_grow_once_the_queue_calls_for_it_and_that_is_no_saving(growth):
    parts = settled(growth)
    lots, table, told = planned(parts)
    cost = cost_counted_once(parts, lots) - cost_counted_once(parts, parts.current_lot_size)
    assert f"change: 4 lot(s), which costs {cost.sum():,.0f} a year" in told
    assert set(table["advice"]) == {"change to fit"} and "takes back" not in told


def test_one_bad_lot_in_a_settled_cell_is_changed_alone():
    parts = settled(1.0005)
    parts = replace(parts, current_lot_size=parts.current_lot_size * [1, 1, 1, 4])
    _, table, _ = planned(parts)
    assert list(table["advice"]) == ["keep", "keep", "keep", "change"]


def test_a_typed_cap_is_met_even_by_changes_that_do_not_pay():
    parts = settled(1.0003)
    cap = utilisation(parts, parts.current_lot_size).sum() - 1e-6
    assert utilisation(parts, planned(parts, cap)[0]).sum() <= cap


def test_a_longer_queue_must_also_pay_for_stoppages():
    """A small saving would pay for the queue of a cell that never stops, but not for insurance."""
    declined = []
    for factor in np.linspace(1.02, 1.4, 39):
        parts = settled(1)
        parts = replace(parts, current_lot_size=parts.current_lot_size * [1, 1, factor, 1])
        _, table, _ = planned(parts)
        loads = utilisation(parts, parts.current_lot_size).sum(), table["utilisation"].sum()
        queue = queue_scale(parts) * (1 / (1 - loads[1]) - 1 / (1 - loads[0]))
        if table["advice"][2] == "keep":
            declined.append(table["saving"].sum() - queue)
    assert max(declined) > 2 * 60 and table["advice"][2] == "change"


def test_a_cap_for_two_stations_is_met_part_by_part():
    parts = replace(SLOW, demand=1.5 * SLOW.demand, current_lot_size=np.full(6, 12.0))
    assert set(planned(parts, 1.9)[1]["advice"]) == {"change"}


def test_with_no_cap_and_no_cells_the_queue_is_not_counted():
    parts = replace(SLOW, demand=0.99 * SLOW.demand)
    assert set(planned(parts, None)[1]["advice"]) == {"change"}
    assert set(planned(replace(parts, cells=["mill"] * 6), None)[1]["advice"]) == {"keep"}


def test_changes_that_would_overload_a_cell_are_not_advised():
    _, table, told = planned(replace(SLOW, cells=["mill"] * 6), None)
    assert set(table["advice"]) == {"keep"} and "6 lot(s), whose changes would overload" in told


def test_a_list_that_lengthens_the_queue_says_by_how_much():
    parts = replace(SLOW, current_lot_size=np.full(6, 12.0))
    lots, _, told = planned(parts)
    saving = number(re.search(r"which saves (\S+)", told)[1])
    queue = number(re.search(r"takes back about (\S+)", told)[1])
    before, after = simulated_costs(parts, [parts.current_lot_size, lots], lots=1_000_000)
    assert 0 < queue < saving and saving - queue <= before - after < saving


@pytest.mark.parametrize("max_load", ["auto", 0.998])
def test_the_hours_that_a_warning_names_bring_its_saving(max_load):
    rng, warned = np.random.default_rng(5), 0
    for _ in range(30):
        parts = busy_cell(rng)
        running = 1 - rng.choice([0.004, 0.01, 0.1])
        parts = replace(parts, demand=parts.demand * running / eq.running_load(parts).sum())
        _, table, told = planned(parts, max_load)
        pattern = r"(\d+) more hours of work .* save (\S+) .* cost (\S+) .* year of (\S+) minutes"
        if not (found := re.search(pattern, told)):
            hours, saving, minutes = 10, None, 120_600
        else:
            hours, saving, cost, minutes = map(number, found.groups())
            assert cost == approx(hours * parts.cell_rate / 2000, abs=0.5) and saving > 3 * cost - 2
        assert minutes == 60 * (2000 + hours)
        longer = replace(
            parts, minutes_per_year=minutes, cell_rate=parts.cell_rate * minutes / 120_000
        )
        new = planned(longer, max_load)[1]
        fall = table["total_cost"].sum() - new["total_cost"].sum()
        before, after = simulated_costs([parts, longer], [table["lot_size"], new["lot_size"]])
        if saving is None:  # and no warning is missed
            assert min(fall, before - after) < 3.5 * hours * parts.cell_rate / 2000
            continue
        warned += 1
        assert fall == approx(saving, abs=0.5)
        assert before - after > 0.9 * saving
    assert 8 < warned < 25


def test_hours_whose_smaller_lots_would_only_lengthen_the_queue_are_not_advised():
    parts = replace(SLOW, demand=np.full(6, 64.4), material_cost=6000)
    longer = replace(parts, minutes_per_year=120_600, cell_rate=120_600)
    (_, table, told), (_, new, _) = planned(parts, 0.995), planned(longer, 0.995)
    before, after = simulated_costs([parts, longer], [table["lot_size"], new["lot_size"]])
    assert table["total_cost"].sum() - new["total_cost"].sum() > 3 * 600 and after > before
    assert "more hours" not in told


def test_fifty_hours_save_nearly_all_that_a_cap_costs():
    told = planned(replace(SETTLED, demand=np.array([4355, 17_424, 1307, 43_558])))[2]
    assert (
        "the cap adds 62,838" in told
        and "warning: 50 more hours of work a year would save 61,574" in told
    )


def test_the_summary_says_what_a_saving_is_made_of():
    parts = replace(settled(0.5), setup_cost=eq.cost_per_setup(SETTLED) + 25)
    parts = replace(parts, current_lot_size=np.array([100, 200, 30, np.nan]))
    _, table, told = planned(parts, None)
    fewer = (eq.start_rate(parts) * (1 / parts.current_lot_size - 1 / table["lot_size"]))[:3]
    pattern = r"saved: (\S+) in smaller bills, (\S+) in freed hours, (\S+) in holding stock"
    for bills, hours, stock in (map(number, each) for each in re.findall(pattern, told)):
        assert (bills, hours) == approx((25 * fewer.sum(), fewer @ parts.setup_time[:3]), abs=0.5)
        assert bills + hours + stock == approx(table["saving_counted_once"].sum(), abs=1.5)
    assert len(re.findall(pattern, told)) == 2
