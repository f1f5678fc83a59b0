"""The book's explorer as a page of its own, so that the lecture needs no built site."""

import re

from markupsafe import Markup

from booktools import CHAPTERS, ROOT
from booktools.course.pages import Files, render
from booktools.website.explorer_assets import SCRIPTS, made_scripts
from booktools.website.licences import licence_of


def explorer_files() -> Files:
    source = (CHAPTERS / "explorer.md").read_text(encoding="utf-8")
    controls = re.search(r"(?s)```\{raw\} html\n(.*?)```", source)
    if not controls:
        raise ValueError(
            "explorer.md has no block of HTML; restore it, or correct booktools/course/explorer.py"
        )
    page = render("explorer.html", controls=Markup(controls[1]), scripts=SCRIPTS)
    ours = {
        f"explorer/{path.name}": path.read_bytes()
        for path in (ROOT / "booktools" / "website" / "assets" / "explorer").iterdir()
    }
    files: Files = {"explorer.html": page, **ours, **made_scripts()}
    files["bokeh-licence.txt"] = licence_of("bokeh")
    return {f"slides/{name}": content for name, content in files.items()}
