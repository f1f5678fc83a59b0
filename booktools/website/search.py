"""Lead a reader from a search to the thing or the words that it found."""

import json
from collections.abc import Iterator
from pathlib import Path
from typing import NamedTuple

from bs4 import BeautifulSoup
from bs4.filter import SoupStrainer
from sphinx.application import Sphinx

from booktools.website.glossary import GLOSSARY, entries


class ExactHit(NamedTuple):
    """The result that search.js puts first when the query is this name."""

    name: str
    page: str
    title: str
    anchor: str


def glossary_hits(app: Sphinx) -> Iterator[ExactHit]:
    for entry in entries(app):
        for name in entry.names + entry.other_names:
            yield ExactHit(name, GLOSSARY, f"Glossary > {entry.heading}", entry.anchor)


def numbered_hits(app: Sphinx) -> Iterator[ExactHit]:
    """Exercises, figures and tables get their numbers as pages are written, so read those."""
    for page in sorted(app.env.found_docs):
        markup = Path(app.outdir, f"{page}.html").read_text(encoding="utf-8")
        article = BeautifulSoup(markup, "html.parser", parse_only=SoupStrainer("article"))
        for number in article.select(".caption-number[id], .exercise .caption-number"):
            name, place = number.get_text().strip(), number.css.closest("[id]") or number
            title = f"{app.env.titles[page].astext()} > {name}"
            yield ExactHit(name, page, title, str(place["id"]))


def add_scripts(app: Sphinx, name: str, *_: object) -> None:
    if name == "search":  # which Sphinx writes after the chapters
        hits = [hit._asdict() for hit in (*glossary_hits(app), *numbered_hits(app))]
        app.add_js_file(None, body=f"var EXACT_HITS = {json.dumps(hits)};")
        app.add_js_file("search.js")
    else:
        # Before MathJax replaces the formulas' text, and before the explorer reads the address.
        app.add_js_file("search-hit.js", priority=400, loading_method="defer")


def setup(app: Sphinx) -> dict[str, bool]:
    app.connect("html-page-context", add_scripts)
    return {"parallel_read_safe": True, "parallel_write_safe": True}
