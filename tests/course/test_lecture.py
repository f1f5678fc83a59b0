"""The lecture's slides and notes, as text and in a browser."""

import pytest
from _course import folder
from _course.book import chapter
from _course.lecture import lecture
from bs4 import BeautifulSoup

OVERFLOWS = """() => Reveal.getSlides().filter((slide, n) => {
  Reveal.slide(n);
  return [...slide.querySelectorAll(".frame, .body")].some(
    box => box.scrollHeight > box.clientHeight + 2 || box.scrollWidth > box.clientWidth + 2);
}).map(slide => slide.querySelector("h1, h2").textContent)"""


@pytest.fixture(scope="module")
def deck(tmp_path_factory):
    home = tmp_path_factory.mktemp("lecture")
    folder.write(home, lecture())
    return home / "slides/index.html"


def test_the_slides_hold_the_plans_pauses_and_have_notes(deck):
    slides = BeautifulSoup(deck.read_text(encoding="utf-8"), "html.parser")
    pauses = [title.text for title in slides.select(".pause h2")]
    plan = chapter("teaching").under("One 90-minute lecture").nth("table").rows()
    assert len(plan) == 7 and all(task.replace("*", "") in pauses for *_, task in plan)
    assert "More demand" in pauses
    assert all(len(notes.find_all(recursive=False)) > 1 for notes in slides.select(".notes")[1:])


def test_the_slides_work_from_a_file(deck, page):
    page.goto(deck.as_uri())
    page.wait_for_function("Reveal.isReady()")
    assert page.locator(".math").count() == page.locator(".math > mjx-container").count() > 50
    assert not page.locator("[data-mjx-error]").count()
    assert page.evaluate("[...document.images].every(image => image.naturalWidth)")
    assert page.evaluate(OVERFLOWS) == []

    page.evaluate("Reveal.slide(1)")
    with page.expect_popup() as opened:
        page.keyboard.press("s")
    notes = opened.value.locator(".speaker-controls-notes")
    notes.get_by_text("Minutes 0-10").wait_for()
    assert notes.locator("svg").count() and not notes.locator("math").count()


def test_a_missing_piece_of_a_chapter_is_named():
    with pytest.raises(ValueError, match="optimum.ipynb has no heading 'Gone'"):
        chapter("optimum").under("Gone")
    with pytest.raises(ValueError, match="under 'Material', has no figure 1"):
        chapter("optimum").under("Material").nth("figure")
