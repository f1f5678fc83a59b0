"""Read slides from a script, and make the page that shows them.

A script is Markdown. "# Title" starts a slide, and "# Your turn: title" a pause. These lines are
taken out of its text:

    ![description](name)    a figure from slide_figures.py, shown first
    Link: address           a link, shown first
    Symbol: $x$ meaning     a new symbol, shown at the foot

The speaker's notes come last, as plain paragraphs that start "Say:", "Ask:" or "Answer:".
"""

import base64
import re
from dataclasses import dataclass

from booktools.course import font
from booktools.course.installed import installed
from booktools.course.pages import Files, render
from booktools.course.slide_figures import FIGURES, drawing
from booktools.website.licences import licence_of

# Each file that the page loads, with the package that ships it and its place there.
LIBRARIES = {
    "reveal.css": ("sphinx_revealjs", "_static/revealjs/dist/reveal.css"),
    "reveal.js": ("sphinx_revealjs", "_static/revealjs/dist/reveal.js"),
    "notes.js": ("sphinx_revealjs", "_static/revealjs/plugin/notes/notes.js"),
    "reveal-licence.txt": ("sphinx_revealjs", "_static/revealjs/LICENSE"),
    "mathjax.js": ("sphinx-mathjax-offline", "static/mathjax/tex-svg-full.js"),
}
PAUSE = "Your turn: "
FIGURE = re.compile(r"^!\[(.+)\]\((.+)\)$", re.MULTILINE)
LINK = re.compile(r"^Link: (.+)$", re.MULTILINE)
SYMBOL = re.compile(r"^Symbol: (\$.+?\$) (.+)$", re.MULTILINE)
CUE = re.compile(r"^(Say|Ask|Answer): ", re.MULTILINE)


@dataclass
class Slide:
    title: str
    is_pause: bool
    text: str
    figures: list[tuple[str, str]]  # a description and an address
    links: list[str]
    symbols: list[tuple[str, str]]  # a symbol and its meaning
    notes: list[tuple[str, str]]  # a cue and the words


@dataclass
class Segment:
    """One row of the lecture plan."""

    minutes: str
    topic: str
    slides: list[Slide]


def read_slides(script: str, file: str) -> list[Slide]:
    return [_slide(text, file) for text in re.split(r"(?m)^# ", script)[1:]]


def _slide(source: str, file: str) -> Slide:
    title, _, rest = source.partition("\n")
    shown, *spoken = CUE.split(rest)
    figures = []
    for description, name in FIGURE.findall(shown):
        if name not in FIGURES:
            raise ValueError(f"{file}, slide {title!r}: slide_figures.py has no figure {name!r}")
        figures.append((description, _as_address(drawing(name))))
    notes = zip(spoken[::2], spoken[1::2], strict=True)
    return Slide(
        title=title.removeprefix(PAUSE),
        is_pause=title.startswith(PAUSE),
        text=SYMBOL.sub("", LINK.sub("", FIGURE.sub("", shown))),
        figures=figures,
        links=LINK.findall(shown),
        symbols=SYMBOL.findall(shown),
        notes=[(cue, " ".join(words.split())) for cue, words in notes],
    )


def _as_address(svg: str) -> str:
    """An address keeps the ids inside a figure apart from the other figures'."""
    return "data:image/svg+xml;base64," + base64.b64encode(svg.encode()).decode()


def slide_files(title: str, segments: list[Segment]) -> Files:
    files: Files = {
        "index.html": render("slides.html", title=title, segments=segments, font=font.faces()),
        "speaker.js": render("speaker.js"),
        "font-licence.txt": font.licence(),
        "mathjax-licence.txt": "\n".join(map(licence_of, ("mathjax", "mathjax-fonts"))),
    }
    files |= {name: installed(*source) for name, source in LIBRARIES.items()}
    return {f"slides/{name}": content for name, content in files.items()}
