"""Read titles and tables from the chapters as they are stored."""

from collections.abc import Iterator
from dataclasses import dataclass, field
from functools import cache
from pathlib import Path

import nbformat
from bs4 import BeautifulSoup, Tag

from booktools import CHAPTERS
from booktools.course.pages import MARKDOWN

HEADINGS = ["h1", "h2"]


@dataclass
class Passage:
    """The headings and tables of a chapter, or of one of its sections."""

    place: str
    blocks: list[Tag] = field(repr=False)

    @property
    def title(self) -> str:
        return self.blocks[0].text

    def under(self, heading: str) -> "Passage":
        """The section whose heading starts with these words."""
        starts = [n for n, block in enumerate(self.blocks) if block.name in HEADINGS]
        for start, end in zip(starts, [*starts[1:], None], strict=True):
            if self.blocks[start].text.startswith(heading):
                return Passage(f"{self.place}, under {heading!r},", self.blocks[start:end])
        raise self._missing(f"heading {heading!r}")

    def table(self) -> list[list[str]]:
        """The first table's cells as text, without its header."""
        for block in self.blocks:
            if block.name == "table":
                return [[cell.text for cell in row("td")] for row in block.select("tbody tr")]
        raise self._missing("table")

    def _missing(self, what: str) -> ValueError:
        return ValueError(
            f"{self.place} has no {what}; restore it, or correct booktools/course/lecture.py"
        )


@cache
def chapter(name: str) -> Passage:
    path = CHAPTERS / f"{name}.ipynb"
    page = BeautifulSoup("".join(_as_html(path)), "html.parser")
    return Passage(path.name, page.select(", ".join([*HEADINGS, "table"])))


def _as_html(path: Path) -> Iterator[str]:
    for cell in nbformat.read(path, as_version=4).cells:
        if cell.cell_type == "markdown":
            yield MARKDOWN.render(cell.source)
        for output in cell.get("outputs", []):
            yield output.get("data", {}).get("text/html", "")
