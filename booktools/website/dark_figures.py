"""Give each figure a twin for dark mode, with light lines on the page's own ground.

A CSS filter would do this without a second file, but it turns orange to brown, and the text names
colours.
"""

import hashlib
import re
from pathlib import Path

import numpy as np
from docutils import nodes
from matplotlib.colors import to_hex, to_rgb
from sphinx.application import Sphinx

from gtoqirr.figures import PALETTE

GROUND, INK = "#121212", "#ced6dd"  # the theme's dark background and text
# The blue is too dim on that ground. The sky blue is lightened too, to stay apart from it.
DARK_PALETTE = {colour.lower(): colour.lower() for colour in PALETTE} | {
    PALETTE[0].lower(): "#2b8fd9",
    PALETTE[5].lower(): "#a5daf7",
}


def dark_colour(colour: str) -> str:
    """Keep a colour's hue, but put the ground for its white and the ink for its black."""
    if colour in DARK_PALETTE:
        return DARK_PALETTE[colour]
    rgb = np.array(to_rgb(colour))
    white, black = rgb.min(), 1 - rgb.max()
    return to_hex(rgb - white + white * np.array(to_rgb(GROUND)) + black * np.array(to_rgb(INK)))


def dark_svg(svg: str) -> str:
    svg = re.sub(r"(?<=: )#[0-9a-f]{6}\b", lambda match: dark_colour(match[0]), svg)
    return svg.replace("<svg", f'<svg fill="{INK}"', 1)  # matplotlib leaves a black fill unsaid


def add_twins(app: Sphinx, doctree: nodes.document) -> None:
    for image in list(doctree.findall(nodes.image)):
        if image.parent.get("mime_type") != "image/svg+xml":
            continue
        light = Path(app.env.relfn2path(image["uri"])[1])
        drawing = dark_svg(light.read_text(encoding="utf-8")).encode()
        dark = light.with_stem(hashlib.sha256(drawing).hexdigest())
        if not dark.exists():  # a newer file would make Sphinx read its pages again
            dark.write_bytes(drawing)
        twin = image.deepcopy()
        twin["uri"] = image["uri"].replace(light.name, dark.name)
        twin["classes"] += ["for-dark", "dark-light"]  # the theme dims images without the second
        image["classes"] += ["for-light", "dark-light"]
        image.parent.append(twin)


def setup(app: Sphinx) -> dict[str, bool]:
    # After the figures have their alt text, and before Sphinx collects the images.
    app.connect("doctree-read", add_twins, priority=450)
    return {"parallel_read_safe": True, "parallel_write_safe": True}
