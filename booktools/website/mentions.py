"""Link each mention of one of the paper's equations, tables or figures to the thing itself."""

import re
from collections.abc import Callable, Iterator
from itertools import groupby

from docutils import nodes
from sphinx import addnodes
from sphinx.application import Sphinx

JOINER = r"(?:,?\s(?:and|or|to)\s|,\s|[-–])"
BRACKETED = r"\(\d+\)"
BARE = r"\d\b(?![.,]?\d)"  # "Table 9.1" is ours, and not the paper's
# By the start of their labels. The number after "Table 1," is seldom a table's, but after
# "Eq. (1)," it is always an equation's.
MENTIONS = {
    "eq": rf"(?:Eqs?\.|[Ee]quations?)\s{BRACKETED}(?:{JOINER}{BRACKETED})*",
    "table": rf"Table\s{BARE}|Tables\s{BARE}(?:{JOINER}{BARE})*",
    "fig": rf"Fig\.\s{BARE}|Figs\.\s{BARE}(?:{JOINER}{BARE})*",
}
MENTION = re.compile("|".join(rf"\b(?P<{kind}>{words})" for kind, words in MENTIONS.items()))
# The first link of a mention takes in its name, as in "Eqs. (2)".
LINK = re.compile(r"(?:^\S+\s)?\(?(\d+)\)?")
OWN_CAPTION = re.compile(r"The paper(?:'|’|&#x27;)s (Table \d+|Fig\. \d+),")
TABLE_CAPTION = re.compile("<caption>(.*?)</caption>")


def raw(markup: str) -> nodes.raw:
    return nodes.raw("", markup, format="html")


def label_captions(app: Sphinx, doctree: nodes.document) -> None:
    """Label the table or figure whose caption starts, say, "The paper's Table 1"."""
    labels = app.env.get_domain("std").data["anonlabels"]
    for markup in list(doctree.findall(nodes.raw)):
        _, _, table_caption = markup.astext().partition("<caption>")
        if own := OWN_CAPTION.match(table_caption or markup.get("caption", "")):
            title = own[1].lower()
            name = nodes.make_id(f"paper {title}")
            labels[name] = app.env.docname, name
            outputs = markup.parent  # and not the caption, which a figure has below it
            while "cell_output" not in outputs["classes"]:
                outputs = outputs.parent
            outputs["ids"].append(name)
            entry = ("single", title, name, "main", None)  # for the search
            outputs.append(addnodes.index(entries=[entry]))


def link(kind: str, found: re.Match[str]) -> nodes.Node:
    words = nodes.inline("", "\N{NO-BREAK SPACE}".join(found[0].split()))
    label = f"eq-{found[1]}" if kind == "eq" else f"paper-{kind}-{found[1]}"
    target = {"refdomain": "std", "reftype": "ref", "reftarget": label, "refexplicit": True}
    # A table that is rerun with other inputs is no longer the paper's, and so has no label.
    return nodes.inline("", "", addnodes.pending_xref("", words, refwarn=kind == "eq", **target))


def linked(text: str, plain: Callable[[str], nodes.Node]) -> Iterator[nodes.Node]:
    """Yield the text as links, with ``plain`` nodes between them."""
    done, own = 0, OWN_CAPTION.match(text)  # a caption does not link to itself
    for mention in MENTION.finditer(text, own.end() if own else 0):
        for found in LINK.finditer(mention[0]):
            yield plain(text[done : mention.start() + found.start()])
            yield link(str(mention.lastgroup), found)
            done = mention.start() + found.end()
    yield plain(text[done:])


def link_prose(element: nodes.Element) -> None:
    """Link the mentions in a paragraph, even those in bold or broken across lines."""
    children: list[nodes.Node] = []
    for is_text, run in groupby(element.children, lambda child: isinstance(child, nodes.Text)):
        if is_text:
            children += linked("".join(map(str, run)), nodes.Text)
        else:
            children += run
    element[:] = children
    for child in children:
        if isinstance(child, nodes.strong | nodes.emphasis | nodes.inline):
            link_prose(child)


def link_caption(markup: nodes.raw, caption: re.Match[str]) -> None:
    """Cut a table's HTML round the links in its caption, inside the div that Sphinx would add."""
    first, *rest = linked(caption[1], raw)
    before, after = caption.string[: caption.start(1)], caption.string[caption.end(1) :]
    # The caption's first words stay with its tag, where caption_numbers looks for them.
    opening = f'<div class="{" ".join(markup["classes"])}">{before}{first.astext()}'
    markup.parent.replace(markup, [raw(opening), *rest, raw(f"{after}</div>")])


def link_mentions(app: Sphinx, doctree: nodes.document) -> None:
    for paragraph in list(doctree.findall(nodes.paragraph)):
        link_prose(paragraph)
    for markup in list(doctree.findall(nodes.raw)):
        if caption := TABLE_CAPTION.search(markup.astext()):
            link_caption(markup, caption)


def setup(app: Sphinx) -> dict[str, bool]:
    app.connect("doctree-read", label_captions, priority=410)  # once figures have their captions
    app.connect("doctree-read", link_mentions, priority=410)
    return {"parallel_read_safe": True, "parallel_write_safe": True}
