"""A search, followed to the page that it finds."""

import re
from urllib.parse import quote

import pytest
from playwright.sync_api import expect
from site_pages import url, visit

IN_SIGHT = """marks => marks.filter(mark => {
    const { x, y, width, height } = mark.getClientRects()[0] ?? new DOMRect(-1, -1);
    return mark.contains(document.elementFromPoint(x + width / 2, y + height / 2));
}).map(mark => mark.textContent.toLowerCase())"""


def follow(page, site, query, name):
    page.goto(f"{url(site, 'search')}?q={quote(query)}")
    page.locator(f"#search-results a[href*='/{name}.html']:not([href*='#'])").click()
    page.wait_for_url(url(site, f"chapters/{name}"))  # with no trace of the search


def expect_in_sight(page, *words):
    marks = "[...document.querySelectorAll('.highlighted')]"
    shown = f"words => words.every(word => ({IN_SIGHT})({marks}).includes(word))"
    page.wait_for_function(shown, arg=list(words))


@pytest.mark.parametrize(
    ("query", "name", "words"),
    [
        ("Poisson", "breakdowns", ["poisson"]),
        ("Poiss", "breakdowns", ["poisson"]),
        ("colleagues", "results", ["colleague"]),
        ("the lot on pallets", "capacity-and-penalties", ["lot", "pallets"]),
        ("reveals", "replication", ["reveals"]),  # in a folded solution
        ("zip quantities", "replication", ["zip", "quantities"]),  # in folded code
    ],
)
def test_a_hit_marks_its_words_and_shows_them(page, site, query, name, words):
    page.set_viewport_size({"width": 360, "height": 740})
    follow(page, site, query, name)
    expect_in_sight(page, *words)
    expect(page.locator("span.highlighted", has_text=re.compile("^the$"))).to_have_count(0)


def test_a_formula_that_holds_the_word_is_marked_whole(page, site):
    follow(page, site, "alpha", "optimum")
    page.locator(".math.highlighted mjx-container").first.wait_for()
    expect(page.locator(".math:not(:has(mjx-container)), mjx-merror")).to_have_count(0)


@pytest.mark.parametrize(
    ("query", "name", "anchor"),
    [("eq 19", "optimum", "#eq-19"), ("Table 2", "results", "#paper-table-2")],
)
def test_the_first_hit_for_one_of_the_papers_things_is_the_thing(page, site, query, name, anchor):
    page.goto(f"{url(site, 'search')}?q={quote(query)}")
    page.locator("#search-results li a").first.click()
    page.wait_for_url(url(site, f"chapters/{name}") + anchor)
    page.locator("mjx-container").first.wait_for()
    expect(page.locator(anchor)).to_be_in_viewport()


def test_a_page_that_is_opened_after_a_search_has_no_marks(page, site):
    page.goto(f"{url(site, 'search')}?q=lot")
    page.get_by_text("Search finished").wait_for()
    visit(page, url(site, "chapters/optimum"))
    expect(page.locator(".highlighted")).to_have_count(0)


@pytest.mark.parametrize(
    ("query", "place"),
    [
        ("inventory", "glossary.html#inventory"),
        ("utilization", "glossary.html#utilisation"),
        ("shadow price", "glossary.html#shadow-price"),
        ("batch size", "glossary.html#lot-size"),
        ("work center", "glossary.html#cell"),
        ("Work-centers", "glossary.html#cell"),
        ("Little's law", "glossary.html#little-s-law"),
        ("MTBF", "glossary.html#mean-time-between-failures-mtbf"),
        ("Exercise 4.1", "time-and-value.html#by-hand-when-is-the-next-lot-due"),
        ("Figure 6.1", "stock-costs.html#figure-6-1"),
        ("fig.6.2", "stock-costs.html#figure-6-2"),
        ("table 13.1", "counted-once.html#table-13-1"),
    ],
)
def test_the_first_hit_for_a_term_or_a_number_is_its_place(page, site, query, place):
    page.goto(f"{url(site, 'search')}?q={quote(query)}")
    page.get_by_text("Search finished").wait_for()
    hits = page.locator("#search-results li a")
    assert hits.all_inner_texts().count(hits.first.inner_text()) == 1
    hits.first.click()
    page.wait_for_url(f"**/chapters/{place}")


def test_escape_clears_the_marks_on_formulas_too(page, site):
    follow(page, site, "alpha", "optimum")
    page.locator("div.math.highlighted").first.wait_for()
    page.keyboard.press("Escape")
    expect(page.locator(".highlighted")).to_have_count(0)
