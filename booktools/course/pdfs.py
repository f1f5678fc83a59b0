"""Print the pack's pages with Chromium."""

from pathlib import Path
from tempfile import TemporaryDirectory

from playwright.sync_api import sync_playwright

from booktools import chromium
from booktools.course.folder import write
from booktools.course.glyphs import missing_glyphs
from booktools.course.pages import Files

PAGES = ["students/all-sheets", "students/capstone"]
SLIDES_LAID_OUT = "document.querySelector('.pdf-page') && Reveal.isReady()"
# In a PDF, a link to a file beside the slides would point into the scratch folder.
UNLINK_FILES = """for (const link of [...document.links])
    if (link.protocol == "file:") link.removeAttribute("href")"""


def print_pdfs(files: Files, warnings: list[str]) -> Files:
    """Return the PDFs, and add to the warnings."""
    with TemporaryDirectory() as scratch, sync_playwright() as playwright:
        write(Path(scratch), files)
        page = chromium.launch(playwright).new_page()
        page.set_default_timeout(120_000)

        pdfs: Files = {}

        def print_as(pdf: str) -> None:
            page.evaluate("document.fonts.ready.then(() => 0)")
            warnings.extend(missing_glyphs(page, pdf))
            pdfs[pdf] = page.pdf(
                format="A4", prefer_css_page_size=True, print_background=True, tagged=True
            )

        for name in PAGES:
            page.goto(Path(scratch, f"{name}.html").as_uri())
            print_as(f"{name}.pdf")
        page.goto(Path(scratch, "slides/index.html").as_uri() + "?print-pdf")
        page.wait_for_function(SLIDES_LAID_OUT)
        page.evaluate(UNLINK_FILES)
        print_as("students/slides.pdf")
        return pdfs
