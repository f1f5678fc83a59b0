"""The site on a phone and on paper."""

import io

import pytest
from playwright.sync_api import expect
from pypdf import PdfReader
from site_pages import url, visit

PHONE, WIDE = {"width": 360, "height": 740}, {"width": 1280, "height": 850}
ROWS = """tables => tables.map(table => [...table.rows].map(row =>
    [...row.cells].filter(cell => cell.checkVisibility()).map(cell => cell.textContent)))"""


@pytest.mark.parametrize("number", [1, 2])
def test_a_wide_table_comes_in_pieces_that_lose_nothing(page, site, number):
    visit(page, url(site, "chapters/results"))
    tables = page.locator(f"#paper-table-{number} table")
    (whole,) = tables.evaluate_all(ROWS)
    page.set_viewport_size(PHONE)
    expect(tables.nth(1)).to_be_visible()
    for row, *in_pieces in zip(whole, *tables.evaluate_all(ROWS), strict=True):
        assert {piece[0] for piece in in_pieces} == {row[0]}
        assert [text for piece in in_pieces for text in piece[1:]] == row[1:]
    expect(tables.locator("caption")).to_have_count(1)
    page.set_viewport_size(WIDE)
    expect(tables).to_have_count(1)
    assert tables.evaluate_all(ROWS) == [whole]


def test_a_phone_prints_a_table_whole(page, site):
    page.set_viewport_size(PHONE)
    visit(page, url(site, "chapters/results"))
    page.locator("table.continued").first.wait_for()
    text = "".join(sheet.extract_text() for sheet in PdfReader(io.BytesIO(page.pdf())).pages)
    first_row = page.locator("#paper-table-1 tbody tr").first.text_content()
    assert first_row in "".join(text.split())


def test_a_link_lands_on_its_table_though_one_above_it_is_split(page, site):
    page.set_viewport_size(PHONE)
    visit(page, url(site, "chapters/claims"))
    page.get_by_role("link", name="Table 2").first.click()
    page.locator("#paper-table-1 table.continued").first.wait_for()
    expect(page.locator("#paper-table-2 table").first).to_be_in_viewport(ratio=1)


def test_the_contents_drawer_closes_on_a_choice(page, site):
    page.set_viewport_size(PHONE)
    visit(page, url(site, "chapters/replication"))
    for heading in ("Errata", "Every printed result"):
        page.locator(".secondary-toggle").click()
        page.locator("dialog[open]").get_by_role("link", name=heading).click()
        expect(page.locator("dialog[open]")).to_have_count(0)
        expect(page.locator("article h2", has_text=heading)).to_be_in_viewport()


def printed_colours(page):
    """Return the colours in which the page's text and lines are printed."""
    sheets = PdfReader(io.BytesIO(page.pdf())).pages
    steps = (step for sheet in sheets for step in sheet.get_contents().operations)
    return {tuple(colour) for colour, operator in steps if operator in (b"rg", b"RG")}


@pytest.mark.parametrize("name", ["chapters/optimum", "chapters/formulas", "genindex"])
def test_a_dark_page_prints_as_a_light_one(page, site, name):
    visit(page, url(site, name))
    light = printed_colours(page)
    page.evaluate("localStorage.setItem('mode', 'dark'), localStorage.setItem('theme', 'dark')")
    visit(page, url(site, name))
    expect(page.locator("html")).to_have_attribute("data-theme", "dark")
    assert printed_colours(page) == light
    expect(page.locator("html")).to_have_attribute("data-theme", "dark")
