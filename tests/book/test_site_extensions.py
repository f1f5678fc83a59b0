"""The Sphinx extensions, on a book of two tiny chapters."""

import copy
import subprocess
import sys
from pathlib import Path

import nbformat
import pytest
import yaml
from bs4 import BeautifulSoup
from matplotlib.figure import Figure
from nbformat.v4 import new_code_cell, new_markdown_cell, new_notebook, new_output

from gtoqirr.figures import PALETTE, svg

IMPORTS = "import math\n\nfrom gtoqirr import (\n    eoq,\n)"

# What is written, and the same with each link in braces after its target.
MENTIONS = {
    "Eq. (1) and Eq.\n(2)": "eq-1{Eq. (1)} and eq-2{Eq. (2)}",
    "Eqs. (1), (2)\nand (3), (a)": "eq-1{Eqs. (1)}, eq-2{(2)} and eq-3{(3)}, (a)",
    "Equations (1) to (3)": "eq-1{Equations (1)} to eq-3{(3)}",
    "**Eqs. (2)-(3) *or Eq. (1)***": "eq-2{Eqs. (2)}-eq-3{(3)} or eq-1{Eq. (1)}",
    "Table 1, 2 cases; Fig. 3.": "paper-table-1{Table 1}, 2 cases; paper-fig-3{Fig. 3}.",
    "Tables 1 and 2": "paper-table-1{Tables 1} and 2",  # this book has no Table 2
    "Table 1.1, Table 12, (2), `Eq. (1)`": "Table 1.1, Table 12, (2), Eq. (1)",
    "[see **Eq. (1)**](other.md)": "other.html{see Eq. (1)}",
}


def cell(source, *bundles, tags=()):
    outputs = [new_output("display_data", data=bundle) for bundle in bundles]
    return new_code_cell(source, outputs=outputs, metadata={"tags": list(tags)})


def figure(caption):
    drawing = Figure()
    drawing.subplots().plot([0, 1], color=PALETTE[1])
    picture = {"image/svg+xml": svg(drawing), "text/plain": "A line"}
    return cell("show(fig)", picture, {"text/markdown": f"*{caption}*"}, tags=["hide-input"])


def table(caption):
    markup = f'<table class="results"><caption>{caption}</caption></table>'
    return cell("table(frame)", {"text/html": markup}, tags=["remove-input"])


def build(book, *order):
    """Build with these chapters in this order, and return the page of the one called "lesson"."""
    chapters = [{"file": name} for name in order]
    toc = {"format": "jb-book", "root": "front", "parts": [{"numbered": 1, "chapters": chapters}]}
    (book / "_toc.yml").write_text(yaml.safe_dump(toc))
    command = [Path(sys.executable).with_name("jupyter-book"), "build", book, "-W", "-q"]
    subprocess.run(command, check=True)
    return BeautifulSoup((book / "_build/html/lesson.html").read_text("utf-8"), "html.parser")


@pytest.fixture(scope="module")
def book(tmp_path_factory):
    book = tmp_path_factory.mktemp("tiny")
    sphinx = {"extra_extensions": ["booktools.website.pages"]}
    config = {"execute": {"execute_notebooks": "off"}, "sphinx": sphinx}
    (book / "_config.yml").write_text(yaml.safe_dump(config))
    for name in ("front", "other"):
        (book / f"{name}.md").write_text(f"# {name}\n")
    listed = {"text/markdown": "```python\ndef f(): ...\n```"}
    cells = [
        new_markdown_cell("# Lesson"),
        cell(f"{IMPORTS}\n\nx = 1  # mine\nimport late"),
        cell("listing(\n    f,\n)\ny = f()\ny", listed, {"text/plain": "42"}),
        cell("listing(f)", listed),
        cell("%time z = 'listing(f)'"),
        *map(figure, ["First", "The paper's Fig. 3, of Table 1", "Second, unlike the paper's"]),
        *map(table, ["The paper&#x27;s Table 1, again", "Eq. (2) &lt;b&gt;"]),
        *(new_markdown_cell(f"$$\nx \\tag{{{number}}}\n$$") for number in (1, 2, 3)),
        new_markdown_cell("\n".join(f"- {text}" for text in MENTIONS)),
    ]
    metadata = {"language_info": {"name": "python", "pygments_lexer": "ipython3"}}
    nbformat.write(new_notebook(cells=cells, metadata=metadata), book / "lesson.ipynb")
    return book


@pytest.fixture(scope="module")
def lesson(book):
    return build(book, "lesson", "other")


def texts(page, selector):
    return [element.get_text().strip() for element in page.select(selector)]


def test_leading_imports_are_folded(lesson):
    assert texts(lesson, "details.imports pre") == [IMPORTS]
    assert texts(lesson, "details.imports + .cell_input pre") == ["x = 1  # mine\nimport late"]
    assert lesson.select("details.imports pre .kn")  # still highlighted


def test_a_listing_shows_without_its_call_and_above_its_use(lesson):
    _, used, alone, magic, *_ = lesson.select("div.cell")
    assert texts(used, "pre") == ["def f(): ...", "y = f()\ny", "42"]
    assert texts(alone, "pre") == ["def f(): ..."]
    assert texts(magic, "pre") == ["%time z = 'listing(f)'"]


def test_numbers_skip_the_papers_own_and_follow_a_moved_chapter(book, lesson):
    assert texts(lesson, ".caption-number") == ["Figure 1.1", "Figure 1.2", "Table 1.1"]
    assert texts(lesson, "caption") == ["The paper's Table 1, again", "Table 1.1 Eq.\xa0(2) <b>"]
    moved = build(book, "other", "lesson")
    assert texts(moved, ".caption-number") == ["Figure 2.1", "Figure 2.2", "Table 2.1"]


def with_links_shown(element):
    element = copy.copy(element)
    for link in element.select("a"):
        link.replace_with(f"{link['href'].lstrip('#')}{{{link.get_text()}}}")
    return " ".join(element.get_text().split())


def test_each_mention_leads_to_its_thing(lesson):
    assert list(map(with_links_shown, lesson.select("article li"))) == list(MENTIONS.values())
    assert texts(lesson, "#paper-table-1 caption") == ["The paper's Table 1, again"]
    figure_caption = with_links_shown(lesson.select_one("#paper-fig-3 figcaption"))
    assert figure_caption == "The paper’s Fig. 3, of paper-table-1{Table 1}"
    assert texts(lesson, "div.text_html > table > caption a") == ["Eq.\xa0(2)"]


def test_a_dark_twin_swaps_black_and_white_and_keeps_orange(book, lesson):
    light, dark = (
        (book / "_build/html" / image["src"]).read_text("utf-8")
        for image in lesson.figure.select("img")
    )
    for colour in ("#ffffff", "#000000"):
        assert colour in light and colour not in dark
    assert PALETTE[1].lower() in dark and dark.startswith('<svg fill="#ced6dd"')
