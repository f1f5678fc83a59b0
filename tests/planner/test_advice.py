"""When a planner is told to change a lot, and when to keep it."""

from dataclasses import replace

import numpy as np
import pytest
from planner_files import LOTS, read, rows, text_file

from gtoqirr import utilisation
from gtoqirr_planner import advise, size_parts
from gtoqirr_planner.output.summary import summarise

# A lot of 100 just fits; the cheapest is smaller at the first price, and larger at the second.
TIGHT = "part,demand,material_cost,setup_time,machining_time,Q\na,1090,{},1000,100,{}\n"


@pytest.fixture
def parts(tmp_path):
    return read(text_file(tmp_path, rows()))[0]


def advised(parts, current, max_load=None):
    parts = replace(parts, current_lot_size=np.array(current, dtype=float))
    table = size_parts(parts, max_load=max_load)
    return table.assign(advice=advise(parts, table, max_load=max_load))


def test_a_lot_is_kept_until_its_saving_pays_for_an_hour_of_the_work_centre(parts):
    tables = [advised(parts, [lot, *LOTS[1:]]) for lot in range(60, 200, 4)]
    savings = {
        advice: [
            table["saving_counted_once"][0] for table in tables if table["advice"][0] == advice
        ]
        for advice in ("keep", "change")
    }
    assert min(savings["keep"]) < 0 and 45 < max(savings["keep"]) < 60 < min(savings["change"]) < 75
    assert sum(map(len, savings.values())) == len(tables)


def test_the_advice_is_the_same_in_any_currency(parts):
    in_yen = replace(
        parts, material_cost=150 * parts.material_cost, cell_rate=150 * parts.cell_rate
    )
    for each in (parts, in_yen):
        assert list(advised(each, [130, 100, 249])["advice"]) == ["keep", "change", "keep"]


def test_no_current_lot_means_no_advice(parts):
    assert list(advised(parts, [np.nan] * 3)["advice"]) == [""] * 3
    assert list(advised(parts, [np.nan, 392, 9])["advice"]) == ["", "keep", "change"]


def test_under_a_cap_a_lot_may_have_to_change_at_a_loss(parts):
    assert set(advised(parts, LOTS, max_load=0.9)["advice"]) == {"keep"}
    table = advised(parts, LOTS, max_load=0.28)
    assert set(table["advice"]) == {"change to fit"} and (table["saving_counted_once"] < 0).all()
    loss = -table["saving_counted_once"].sum()
    line = f"change: 3 lot sizes, at a cost of {loss:,.0f} a year"
    assert f"{line}; the only purpose is to reduce the load" in summarise(parts, table, 0.28, False)


def test_following_the_advice_meets_the_cap(parts):
    rng, seen = np.random.default_rng(0), set()
    for _ in range(40):
        cap = rng.uniform(0.28, 0.295)
        table = advised(parts, np.round(LOTS * rng.uniform(0.8, 1.6, 3)), cap)
        lots = table["current_lot_size"].where(table["advice"] == "keep", table["lot_size"])
        assert utilisation(parts, lots.to_numpy()).sum() <= cap
        seen.update(table["advice"])
    assert seen == {"keep", "change", "change to fit"}


@pytest.mark.parametrize(
    ("price", "current", "advice"), [(500, 120, "keep"), (500, 90, ""), (3.5, 99, "change to fit")]
)
def test_fitting_comes_before_saving(tmp_path, price, current, advice):
    (tmp_path / "a.csv").write_text(TIGHT.format(price, current))
    parts, _ = read(tmp_path / "a.csv", cell_rate=3000, carrying_rate=0.35)
    table = size_parts(parts)
    assert (table["lot_size"][0] >= 100) == (advice == "change to fit")
    assert list(advise(parts, table)) == [advice]
