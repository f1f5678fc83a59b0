"""Turn what reads well in a notebook into proper figures and equation links on the site."""

import re
from typing import Any

from docutils import nodes
from sphinx import addnodes
from sphinx.application import Sphinx

# The paper's equations are written with \tag, which every notebook viewer can show.
TAG = re.compile(r"\\tag\{(\d+)\}")
MENTION = re.compile(r"(Eq\.\s\((\d+)\))")


def _raw(markup: str) -> nodes.raw:
    return nodes.raw("", markup, format="html")


def make_figures(app: Sphinx, doctree: nodes.document) -> None:
    """Give each output of ``notebook.show`` its alt text, and join it to its caption."""
    for bundle in list(doctree.findall(nodes.container)):
        images = list(bundle.findall(nodes.image))
        if bundle.get("nb_element") != "mime_bundle" or not images:
            continue
        text = next(part for part in bundle.findall(nodes.literal_block))
        for image in images:
            image["alt"] = text.astext()
        outputs, at = bundle.parent, bundle.parent.index(bundle)
        caption = outputs[at + 1]
        outputs[at : at + 2] = [
            _raw("<figure>"),
            bundle,
            _raw("<figcaption>"),
            caption,
            _raw("</figcaption></figure>"),
        ]


def link_equations(app: Sphinx, doctree: nodes.document) -> None:
    """Make each "Eq. (n)" in running text a link to the formula tagged n."""
    labels = app.env.get_domain("std").data["anonlabels"]
    for block in doctree.findall(nodes.math_block):
        if tag := TAG.search(block.astext()):
            block["ids"].append(name := f"eq-{tag[1]}")
            labels[name] = app.env.docname, name
            # Sphinx would wrap several lines in a `split`, where MathJax allows no tag.
            block["nowrap"] = True
            block[:] = [nodes.Text(rf"\[{block.astext()}\]")]
    for text in list(doctree.findall(nodes.Text)):
        if not isinstance(text.parent, nodes.paragraph) or not MENTION.search(text):
            continue
        first, *rest = MENTION.split(str(text))
        pieces: list[nodes.Node] = [nodes.Text(first)]
        for words, number, after in zip(rest[::3], rest[1::3], rest[2::3], strict=True):
            target = {"refdomain": "std", "reftype": "ref", "reftarget": f"eq-{number}"}
            label = nodes.inline("", "\N{NO-BREAK SPACE}".join(words.split()))
            link = addnodes.pending_xref("", label, refexplicit=True, refwarn=True, **target)
            pieces += [link, nodes.Text(after)]
        text.parent.replace(text, pieces)


def drop_thebe(app: Sphinx, name: str, template: str, context: dict[str, Any], _: Any) -> None:
    """Jupyter Book adds Thebe's loader to each page, though nothing here can start a kernel."""
    for key in ("script_files", "css_files"):
        context[key] = [file for file in context[key] if "thebe" not in str(vars(file)).lower()]


def setup(app: Sphinx) -> dict[str, bool]:
    for step in (make_figures, link_equations):
        app.connect("doctree-read", step, priority=400)
    app.connect("html-page-context", drop_thebe, priority=900)
    return {"parallel_read_safe": True, "parallel_write_safe": True}
