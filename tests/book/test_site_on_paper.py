"""Printing from a browser. test_site_in_a_browser.py checks that each page fits the paper."""

import io

import pytest
from printed_page import MARGIN, PAPERS, assert_prints_whole
from pypdf import PdfReader
from site_pages import PAGES, soup, url, visit


def test_a_folded_derivation_is_printed(page, site):
    name = next(name for name in PAGES if soup(site / f"{name}.html").select("details.mb-3 .math"))
    visit(page, url(site, name))
    assert_prints_whole(page)


@pytest.mark.parametrize("paper", PAPERS)
def test_a_real_print_has_the_end_of_a_long_line_and_of_a_wide_table(page, site, paper):
    visit(page, url(site, "chapters/results"))
    page.evaluate(
        """() => {
            const code = document.querySelector("article div.cell > .cell_input pre");
            code.append("1234567890".repeat(20) + "LINE_ENDS");
            const row = document.querySelector("table.results tbody tr");
            row.lastElementChild.append("0".repeat(30) + "ROW_ENDS");
        }"""
    )
    margin = dict.fromkeys(("top", "right", "bottom", "left"), f"{MARGIN}in")
    sheets = PdfReader(io.BytesIO(page.pdf(format=paper, margin=margin))).pages
    text = "".join("".join(sheet.extract_text().split()) for sheet in sheets)
    assert "LINE_ENDS" in text and "ROW_ENDS" in text
