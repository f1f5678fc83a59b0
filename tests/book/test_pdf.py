import re
import subprocess
import sys

import pytest
from pypdf import PdfReader
from site_pages import PAGES, soup

from booktools import chromium


@pytest.fixture(scope="module")
def pdf(site, tmp_path_factory):
    if not chromium.find():
        pytest.skip(chromium.MISSING)
    path = tmp_path_factory.mktemp("pdf") / "book.pdf"
    subprocess.run([sys.executable, "-m", "booktools.print_pdf", site, path], check=True)
    return path


@pytest.fixture(scope="module")
def sheets(pdf):
    return [" ".join(page.extract_text().split()) for page in PdfReader(pdf).pages]


def squeezed(text):
    return "".join(text.replace("ﬁ", "fi").replace("ﬂ", "fl").split())


def title(site, name):
    return squeezed(soup(site / f"{name}.html").select_one("article h1").text.rstrip("#"))


def first_page(site, sheets, name):
    heading = title(site, name)
    return next(n for n, sheet in enumerate(sheets, 1) if squeezed(sheet).startswith(heading))


def test_the_whole_book_is_printed_with_its_solutions(site, pdf, sheets):
    text = " ".join(sheets)
    exercises = sum(len(soup(site / f"{name}.html").select(".exercise")) for name in PAGES)
    assert len(re.findall(r"\bSolution\b", text)) == exercises >= 36
    assert "Larger lots save setup time" in text  # from a folded answer in the explorer
    assert "independently of the others" in " ".join(text.split())  # from a folded derivation
    assert "\\tag" not in text and "\\frac" not in text and "Show imports" not in text
    assert b"file://" not in pdf.read_bytes()


def test_the_contents_give_the_page_on_which_each_chapter_starts(site, sheets):
    (contents,) = (squeezed(sheet) for sheet in sheets if sheet.startswith("Contents"))
    expected = ""
    for name in PAGES[1:]:
        start = first_page(site, sheets, name)
        assert sheets[start - 1].endswith(str(start))  # the footer counts as we do
        expected += rf"\D*{re.escape(title(site, name))}{start}"
    assert re.match(expected, contents)


def test_the_formula_sheet_takes_one_page(site, sheets):
    following = PAGES[PAGES.index("chapters/formulas") + 1]
    assert first_page(site, sheets, following) == first_page(site, sheets, "chapters/formulas") + 1
