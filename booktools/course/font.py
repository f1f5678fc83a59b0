"""The pack's own font, so that a line breaks at the same word on every machine."""

import base64

from markupsafe import Markup

from booktools.course.installed import installed

FOLDER = "_static/revealjs/dist/theme/fonts/source-sans-pro"
FACES = {
    "regular": "font-weight: normal",
    "italic": "font-style: italic",
    "semibold": "font-weight: bold",
}
ENLARGED = "107%"  # its small letters are then as tall as Arial's, and MathJax's follow them


def faces() -> Markup:
    """CSS with the font inside it, so that a page keeps its font when it is copied alone."""
    rules = []
    for face, style in FACES.items():
        woff = installed("sphinx_revealjs", f"{FOLDER}/source-sans-pro-{face}.woff")
        address = f"data:font/woff;base64,{base64.b64encode(woff).decode()}"
        rules.append(
            f'@font-face {{ font-family: "Pack"; {style}; size-adjust: {ENLARGED}; '
            f"src: url({address}); }}"
        )
    return Markup("\n".join(rules))


def licence() -> bytes:
    return installed("sphinx_revealjs", f"{FOLDER}/LICENSE")
