"""Printed from a browser, no page loses the end of a line, a table or an equation."""

import io

import pytest
from pypdf import PdfReader
from site_pages import PAGES, url, visit

MARGIN = 0.4  # inches, Chromium's default
PAPERS = {"A4": 8.27, "Letter": 8.5}  # inches across
# Each thing that is hidden in a fold, or that passes the edge of the paper or of a box that clips.
LOST = """() => {
    const clips = box => getComputedStyle(box).overflowX !== "visible";
    const things = "article :is(pre, code, td, th, caption, img, mjx-math)";
    return [...document.querySelectorAll(things)].filter(thing => {
        if (!thing.checkVisibility()) {
            const fold = thing.closest("details:not(.hide)");
            return fold?.checkVisibility() && !fold.querySelector("p")?.checkVisibility();
        }
        const {left, right} = thing.getBoundingClientRect();
        const end = Math.max(right, left + thing.scrollWidth);
        let edge = innerWidth;
        for (let box = thing; box; box = box.parentElement)
            if (clips(box)) edge = Math.min(edge, box.getBoundingClientRect().right);
        return end > edge + 2;
    }).map(thing => thing.closest(".math, pre, table, p, figure").textContent.slice(0, 80));
}"""


def lost_on(page, paper):
    """Lay the page out as it is printed, which costs far less than printing it."""
    page.set_viewport_size({"width": int(96 * (PAPERS[paper] - 2 * MARGIN)), "height": 1000})
    return page.evaluate(LOST)


def open_for_printing(page, address):
    visit(page, address)
    page.evaluate("dispatchEvent(new Event('beforeprint'))")  # which unfolds the solutions
    page.emulate_media(media="print")


@pytest.mark.parametrize("name", PAGES)
def test_nothing_is_cut_off(page, site, name):
    open_for_printing(page, url(site, name))
    # Folded code is printed too, if the reader has opened it.
    page.evaluate("document.querySelectorAll('details.hide').forEach(fold => (fold.open = true))")
    assert {paper: lost_on(page, paper) for paper in PAPERS} == {paper: [] for paper in PAPERS}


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
