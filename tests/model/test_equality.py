from dataclasses import replace

import numpy as np
import pytest
from pytest import approx

from gtoqirr import costs, cycle, paper, read_parts
from gtoqirr.extensions import split_saving, with_backorders, with_breakdowns, with_shared_cell
from gtoqirr.simulation import simulate

RESULTS = {
    "Part": lambda part: part,
    "Costs": lambda part: costs(part, 34),
    "Cycle": lambda part: cycle(part, 34),
    "BackorderPlan": lambda part: with_backorders(part, 10),
    "BreakdownPlan": lambda part: with_breakdowns(part, time_between_failures=900, repair_time=9),
    "SharedCellPlan": with_shared_cell,
    "Saving": lambda part: split_saving(part, 30, part, 34),
}


@pytest.mark.parametrize("name", RESULTS)
def test_arrays_compare_by_shape_and_elements(name):
    one, same, *others = (
        RESULTS[name](paper.example(demand=demand))
        for demand in ([77, 77], [77, 77], [77, 78], [77, 77, 77], 77)
    )
    assert (one == same, one != same) == (True, False)
    for other in [*others, None]:
        assert (one == other, one != other) == (False, True)


@pytest.mark.parametrize("name", RESULTS)
def test_those_of_one_part_can_be_in_a_set(name):
    assert len({RESULTS[name](paper.example(demand=demand)) for demand in (77, 77.0, 78)}) == 2


def test_the_papers_cases():
    assert paper.cases(1) == paper.cases(1) != paper.cases(2)
    assert paper.cases(1) != replace(paper.cases(1), rework_time=None)


def test_a_saving_is_still_a_tuple():
    saving = RESULTS["Saving"](paper.example())
    assert saving == tuple(saving) and saving == approx(tuple(saving)) and saving != saving[:2]


def test_runs_with_one_seed_are_equal():
    first, again, other = (simulate(paper.case(1), 5, lots=3, seed=seed) for seed in (1, 1, 2))
    assert first == again != other


def test_a_parts_list_compares_its_own_fields_too(tmp_path):
    path = tmp_path / "parts.csv"
    path.write_text("part,demand,material_cost,setup_time,machining_time\na,7,5,60,9\nb,8,5,60,9\n")
    parts, again = (read_parts(path, cell_rate=3000, carrying_rate=0.2) for _ in range(2))
    assert np.isnan(parts.current_lot_size).all() and parts == again
    assert parts != replace(parts, names=["a", "c"])
    assert parts != replace(parts, current_lot_size=np.array([np.nan, 4]))
