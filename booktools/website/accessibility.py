"""Fix what the theme and its extensions leave hard to use with a keyboard or a screen reader."""

from myst_nb.sphinx_ import HideCodeCellNode, depart_HideCellInput, visit_HideCellInput
from sphinx.application import Sphinx
from sphinx.writers.html5 import HTML5Translator


def visit_fold(translator: HTML5Translator, node: HideCodeCellNode) -> None:
    """Let a fold be named by the words that it shows, so that voice control can reach it."""
    start = len(translator.body)
    visit_HideCellInput(translator, node)
    markup = "".join(translator.body[start:])
    translator.body[start:] = [markup.replace(' aria-label="Toggle hidden content"', "")]


def setup(app: Sphinx) -> dict[str, bool]:
    app.setup_extension("myst_nb")
    app.add_node(HideCodeCellNode, override=True, html=(visit_fold, depart_HideCellInput))
    app.add_js_file("access.js")
    return {"parallel_read_safe": True, "parallel_write_safe": True}
