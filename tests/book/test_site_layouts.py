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
