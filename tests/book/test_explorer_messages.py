"""The explorer says what is wrong with an input, and where. Each test does as it is told."""

from dataclasses import replace

import pytest
from explorer_page import EXAMPLE, assert_shows
from playwright.sync_api import expect
from site_pages import url


@pytest.fixture
def explorer(page, site):
    page.goto(url(site, "chapters/explorer"))
    return page


def test_a_comma_is_read_where_it_can_mean_only_one_thing(explorer):
    demands = {
        "77,5": 77.5,
        "1234,567": 1234.567,
        "1,200,000": 1_200_000,
        "1,200.5": 1200.5,
        "1.200,5": 1200.5,
        "1\N{NARROW NO-BREAK SPACE}200,500": 1200.5,
        "2.400": 2.4,
    }
    for text, demand in demands.items():
        explorer.fill("#demand", text)
        assert_shows(explorer, replace(EXAMPLE, demand=demand))
    explorer.fill("#demand", "77")
    explorer.fill("#reject_fraction", "0,200")
    assert explorer.input_value("#explorer-preset") == "The book's example"
    explorer.fill("#carrying_rate", "1,000")  # a thousand is no fraction
    explorer.fill("#lot", "40,5")
    explorer.reload()
    assert_shows(explorer, replace(EXAMPLE, carrying_rate=1), 40.5)


def test_a_comma_that_could_mean_two_things_is_asked_about(explorer):
    problem = explorer.locator("#demand-problem")
    for answer in ("2400", "2.4"):
        explorer.fill("#demand", "2,400")
        expect(problem).to_have_text("Do you mean 2400 or 2.4?")
        expect(explorer.locator("#row-gtoqirr td").first).to_have_text("–")
        problem.get_by_role("button", name=answer).click()
        expect(explorer.locator("#demand")).to_be_focused()
        assert_shows(explorer, replace(EXAMPLE, demand=float(answer)))
    for text in ("2,40,000", "1,2.5", ","):
        explorer.fill("#demand", text)
        expect(problem).to_contain_text("nothing between the thousands")
