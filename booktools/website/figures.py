"""Turn the outputs of ``notebook.show`` into proper figures."""

from docutils import nodes
from sphinx.application import Sphinx


def _raw(markup: str, **attributes: str) -> nodes.raw:
    return nodes.raw("", markup, format="html", **attributes)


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
            _raw("<figcaption>", caption=caption.astext()),
            caption,
            _raw("</figcaption></figure>"),
        ]


def setup(app: Sphinx) -> dict[str, bool]:
    app.connect("doctree-read", make_figures, priority=400)
    return {"parallel_read_safe": True, "parallel_write_safe": True}
