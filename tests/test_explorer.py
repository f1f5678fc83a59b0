from dataclasses import replace

import numpy as np
import pytest
from playwright.sync_api import expect
from pytest import approx

from gtoqirr import Part, costs, eoq, gtoq, optimal_lot_size, paper, utilisation
from gtoqirr.part import RANGES


@pytest.fixture
def explorer(page, site):
    page.goto((site / "chapters" / "explorer.html").as_uri())
    return page


def typed_part(page):
    texts = {name: page.input_value(f"#{name}") for name in RANGES}
    return Part(**{name: float(text) if text else None for name, text in texts.items()})


def assert_shows(page, part):
    best = optimal_lot_size(part)
    for name, lot in {"eoq": eoq(part), "gtoq": gtoq(part), "gtoqirr": best}.items():
        cells = page.locator(f"#row-{name} td").all_inner_texts()
        total = costs(part, lot).total
        penalty = 100 * (total / costs(part, best).total - 1)
        expected = lot, total, penalty, 100 * utilisation(part, lot)
        for text, value, places in zip(cells, expected, (1, 2, 3, 1), strict=True):
            assert float(text.replace(",", "").rstrip("%")) == approx(value, abs=0.51 / 10**places)
    assert ("overloaded" in page.inner_text("#explorer-warning")) == (utilisation(part, best) > 1)


def test_the_eleven_presets(explorer):
    assert explorer.locator("#explorer-preset option:enabled").count() == 11
    for table in (1, 2):
        for number in paper.inputs(table).index:
            explorer.select_option("#explorer-preset", f"Table {table}, case {number}")
            assert_shows(explorer, paper.case(number, table))


def test_random_inputs_typed_and_slid(explorer):
    rng = np.random.default_rng(1)
    for _ in range(12):
        for name in RANGES:
            explorer.locator(f"#{name}-slider").fill(str(rng.integers(1, 200)))
        assert_shows(explorer, typed_part(explorer))
        change = {"demand": rng.uniform(10, 5000), "reject_fraction": rng.uniform(0, 0.9)}
        part = replace(typed_part(explorer), **change, setup_cost=None, rework_time=None)
        for name, value in (change | {"setup_cost": "", "rework_time": ""}).items():
            explorer.fill(f"#{name}", str(value))
        assert_shows(explorer, part)


def test_the_charts_draw_the_costs(explorer):
    explorer.select_option("#explorer-preset", "Table 1, case 3")
    expect(explorer.locator(".chart canvas").first).to_be_visible()
    drawn = explorer.evaluate(
        "Bokeh.documents.flatMap(doc => doc.roots()[0].renderers.map(r => r.data_source.data))"
    )
    part = paper.case(3)
    total, *marks, setup, holding, wip, _ = drawn
    for name, curve in {"total": total, "setup": setup, "holding": holding, "wip": wip}.items():
        assert curve["y"] == approx(getattr(costs(part, curve["x"]), name))
    assert [mark["x"][0] for mark in marks] == approx(
        [f(part) for f in (eoq, gtoq, optimal_lot_size)]
    )


def test_keyboard_and_a_shared_address(explorer):
    explorer.focus("#demand-slider")
    for _ in range(3):
        explorer.keyboard.press("ArrowRight")
    explorer.keyboard.press("Tab")
    expect(explorer.locator("#demand")).to_be_focused()
    explorer.fill("#setup_cost", "")
    part, address = typed_part(explorer), explorer.url
    assert part.demand > 85
    explorer.goto("about:blank")
    explorer.goto(address)
    assert typed_part(explorer) == part
    assert_shows(explorer, part)


@pytest.mark.parametrize("text", ["20", "1", "-0.1", "", "abc", "0,2", "0x0", "<b>"])
def test_a_bad_entry_is_marked_and_can_be_mended(explorer, text):
    explorer.fill("#reject_fraction", text)
    explorer.reload()
    expect(explorer.locator("#reject_fraction-problem")).not_to_be_empty()
    expect(explorer.locator("#row-gtoqirr td").first).to_have_text("–")
    explorer.fill("#reject_fraction", "0.2")
    expect(explorer.locator("#reject_fraction-problem")).to_be_empty()
    assert_shows(explorer, paper.case(1))


def test_no_optimum(explorer):
    explorer.fill("#carrying_rate", "0")
    expect(explorer.locator("#explorer-warning")).to_contain_text("no best lot")
