"""Make the paper's equations easy to reach by their numbers."""

import re

from docutils import nodes
from sphinx import addnodes
from sphinx.application import Sphinx

# The paper's equations are written with \tag, which every notebook viewer can show.
TAG = re.compile(r"\\tag\{(\d+)\}")


def label_equations(app: Sphinx, doctree: nodes.document) -> None:
    """Give the formula tagged n the label "eq-n", and an entry in the index."""
    labels = app.env.get_domain("std").data["anonlabels"]
    for block in list(doctree.findall(nodes.math_block)):
        if tag := TAG.search(block.astext()):
            block["ids"].append(name := f"eq-{tag[1]}")
            labels[name] = app.env.docname, name
            # Search looks for the query, in lower case, among the index's entries.
            entry = ("single", f"eq. ({tag[1]})", name, "main", None)
            block.parent.insert(block.parent.index(block), addnodes.index(entries=[entry]))
            # Sphinx would wrap several lines in a `split`, where MathJax allows no tag.
            block["nowrap"] = True
            block[:] = [nodes.Text(rf"\[{block.astext()}\]")]


def setup(app: Sphinx) -> dict[str, bool]:
    app.connect("doctree-read", label_equations, priority=400)
    return {"parallel_read_safe": True, "parallel_write_safe": True}
