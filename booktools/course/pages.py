"""Templates and Markdown, which both escape whatever text they are given."""

from pathlib import Path

from jinja2 import Environment, FileSystemLoader, StrictUndefined
from markdown_it import MarkdownIt
from markupsafe import Markup
from mdit_py_plugins.dollarmath import dollarmath_plugin

Files = dict[str, str | bytes]  # contents by relative path


def _for_mathjax(tex: str, options: dict[str, bool]) -> str:
    delimited = rf"\[{tex}\]" if options["display_mode"] else rf"\({tex}\)"
    return str(Markup.escape(delimited))


MARKDOWN = MarkdownIt("commonmark", {"html": False}).enable("table")
MARKDOWN.use(dollarmath_plugin, renderer=_for_mathjax)
# The book's links lead to pages that are not in the pack, so only their words are kept.
MARKDOWN.add_render_rule("link_open", lambda *_: "")
MARKDOWN.add_render_rule("link_close", lambda *_: "")

_TEMPLATES = Environment(
    loader=FileSystemLoader(Path(__file__).with_name("templates")),
    autoescape=True,
    undefined=StrictUndefined,
    trim_blocks=True,
    lstrip_blocks=True,
)
_TEMPLATES.filters["markdown"] = lambda text: Markup(MARKDOWN.render(text))
_TEMPLATES.filters["inline"] = lambda text: Markup(MARKDOWN.renderInline(text))


def render(template: str, **values: object) -> str:
    return _TEMPLATES.get_template(template).render(values)
