"""Turn a chapter into a student's notebook: no solutions, checks for answers, working links."""

import json
import re
from collections.abc import Callable
from dataclasses import dataclass
from pathlib import Path

import nbformat
from bs4 import BeautifulSoup
from bs4.filter import SoupStrainer
from nbformat import NotebookNode
from nbformat.v4 import new_code_cell

from booktools.student_notebooks.cells import Checks, fold, title_for
from booktools.website.exercises import EXERCISE, SOLUTION

LOCAL_LINK = re.compile(r"\[([^\[\]]+)\]\(([\w./-]+\.[a-z]+)(?:#([\w-]+))?\)")
HOW_TO_CHECK = (
    "Where a `check` cell follows an exercise, put your answer in place of the `...` and run it."
    " The solutions are on the book's site."
)
HOW_TO_RUN = (
    "*To run this lesson, choose **Run All** in the Run menu (Cell in the classic notebook, Runtime"
    " in Colab).*"
)


@dataclass(frozen=True)
class Lesson:
    source: Path  # the chapter's notebook
    page: Path  # its built page
    number: int | None  # the chapter's number on the site
    title: str

    @property
    def file_name(self) -> str:
        return f"{self.number:02}-{self.source.name}" if self.number else self.source.name


def exercises_on(page: Path) -> Checks:
    """Return each exercise's check, or None, by number, exactly as the built page has them."""
    only = SoupStrainer("div", class_=re.compile(r"\b(exercise|solution)\b"))
    boxes = BeautifulSoup(page.read_text(encoding="utf-8"), "html.parser", parse_only=only)
    checks: Checks = {}
    for found in boxes.select(".exercise > .admonition-title > .caption-number, [data-check]"):
        if found.has_attr("data-check"):
            checks[list(checks)[-1]] = json.loads(str(found["data-check"]))
        else:
            checks[found.get_text().removeprefix("Exercise").strip()] = None
    return checks


def jupyter_anchor(notebook: Path, slug: str) -> str:
    """Jupyter's anchor is the heading itself, hyphenated; the site's is in lower case."""
    if notebook.suffix == ".md":
        sources = [notebook.read_text(encoding="utf-8")]
    else:
        sources = [cell.source for cell in nbformat.read(notebook, 4).cells]
    for source in sources:
        if f'<span id="{slug}">' in source:  # the anchor of a heading that has gone
            return slug
        for heading in re.findall(r"(?m)^#+ (.*)", source):
            if re.sub(r"[^\w -]", "", heading.lower()).replace(" ", "-") == slug:
                return str(heading).replace(" ", "-")
    raise ValueError(f"{notebook.name} has no heading for the link #{slug}")


def relinker(beside: dict[str, str], chapters: Path, address: str) -> Callable[[str], str]:
    """Point links at the files ``beside`` the notebook, else at the site, else at nothing."""

    def new_link(link: re.Match[str]) -> str:
        words, path, slug = link[1], Path(link[2]), link[3]
        if path.name in beside:
            anchor = f"#{jupyter_anchor(chapters / path, slug)}" if slug else ""
            return f"[{words}]({beside[path.name]}{anchor})"
        if not address:
            return f"{words} (on the site)"
        if path.suffix in (".ipynb", ".md"):
            return f"[{words}]({address}chapters/{path.stem}.html{f'#{slug}' if slug else ''})"
        return f"[{words}]({address}notebooks/{path.name})"

    return lambda text: LOCAL_LINK.sub(new_link, text)


def opening(source: str, number: int | None) -> str:
    """Return a lesson's first cell, with the chapter's number and a line on how to run it."""
    title, _, rest = source.partition("\n")
    if number:
        title = title.replace("# ", f"# {number}. ", 1)
    return f"{title}\n\n{HOW_TO_RUN}\n{rest}"


def as_text(notebook: NotebookNode) -> str:
    for position, cell in enumerate(notebook.cells):
        cell.id = f"cell-{position}"  # not random, so that the same book gives the same zip
    return str(nbformat.writes(notebook))


def for_students(
    lesson: Lesson, checks: Checks, relink: Callable[[str], str], set_up: NotebookNode
) -> str:
    """Return the lesson as a notebook's text. It keeps its outputs, which hold half its prose."""
    notebook = nbformat.read(lesson.source, 4)
    cells, numbers, number = [], iter(checks), ""
    for cell in notebook.cells:
        if cell.source.startswith(SOLUTION):
            continue
        tags = cell.metadata.pop("tags", [])
        if cell.source.startswith(EXERCISE):
            number = next(numbers)
            cell.source = cell.source.replace(EXERCISE, f"### Exercise {number}. ", 1)
        if cell.cell_type == "markdown":
            cell.source = re.sub("(?m)^## Exercises$", rf"\g<0>\n\n{HOW_TO_CHECK}", cell.source)
        elif cell.metadata.get("jupyter", {}).get("source_hidden"):
            fold(cell, title_for(cell, tags))
        cell.source = relink(cell.source)
        for bundle in (output.get("data", {}) for output in cell.get("outputs", [])):
            if "text/markdown" in bundle:
                bundle["text/markdown"] = relink(bundle["text/markdown"])
                # The classic notebook shows no Markdown output until a notebook is trusted.
                bundle.setdefault("text/plain", bundle["text/markdown"])
        cells.append(cell)
        if "remove-cell" in tags and (check := checks.get(number)):
            cells.append(new_code_cell(f'check("{number}", ...)  # {check["label"]}'))
    first, *rest = cells
    first.source = opening(first.source, lesson.number)
    notebook.cells = [first, set_up, *rest]
    return as_text(notebook)
