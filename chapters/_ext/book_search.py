"""Lead a reader from a search to the words that it found."""

from typing import Any

from sphinx.application import Sphinx


def add_scripts(app: Sphinx, name: str, *_: Any) -> None:
    if name == "search":
        app.add_js_file("search.js")
    else:
        # Before MathJax replaces the formulas' text, and before the explorer reads the address.
        app.add_js_file("search-hit.js", priority=400, loading_method="defer")


def setup(app: Sphinx) -> dict[str, bool]:
    app.connect("html-page-context", add_scripts)
    return {"parallel_read_safe": True, "parallel_write_safe": True}
