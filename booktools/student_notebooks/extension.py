"""Put the notebooks for students in the site, and link to them from its pages."""

import re
from pathlib import Path
from typing import Any

from sphinx.application import Sphinx

from booktools.student_notebooks.files import ZIP_NAME, write_notebooks
from booktools.student_notebooks.lessons import Lesson

NOT_LESSONS = {"index", "teaching", "problem-sheets"}
ZIP_LINK = re.compile(rf"\[([^\[\]]+)\]\((\.\./{ZIP_NAME}\.zip)\)")
# A browser saves a zip from anywhere. It saves a notebook only when a host serves it and the link
# says "download"; from file:// it would show the JSON.
UNZIP_WHEN_HOSTED = """
if (location.protocol !== "file:") addEventListener("DOMContentLoaded", () => {
  for (const link of document.querySelectorAll(".btn-download-lesson")) {
    link.href = link.href.replace(/zip$/, "ipynb");
    link.download = "";
    link.removeAttribute("target");
  }
});"""


def is_lesson(app: Sphinx, name: str) -> bool:
    path = Path(app.env.doc2path(name))
    return name in app.env.found_docs and path.suffix == ".ipynb" and path.stem not in NOT_LESSONS


def link_to_zip(app: Sphinx, name: str, source: list[str]) -> None:
    """Sphinx would look for the zip among the sources, so give it the link as HTML."""
    source[0] = ZIP_LINK.sub(r"<a href='\2'>\1</a>", source[0])


def offer_downloads(
    app: Sphinx, name: str, template: str, context: dict[str, Any], _: object
) -> None:
    zip_url = context["pathto"](f"{ZIP_NAME}.zip", 1)
    links = [{"url": zip_url, "text": "All the notebooks", "icon": "fas fa-file-zipper"}]
    if is_lesson(app, name):
        offer = f'To run this page, download <a href="{zip_url}">all the notebooks</a>'
        if app.config.html_baseurl:  # from which a lesson alone installs the helper
            alone = context["pathto"](f"notebooks/{Path(name).name}.zip", 1)
            button = {"text": "This notebook", "icon": "fas fa-file", "label": "download-lesson"}
            links.insert(0, button | {"url": alone})
            offer += (
                f', or <a class="btn-download-lesson" href="{alone}">this one alone</a> '
                "for a hosted notebook"
            )
        line = f'<p class="kit-links"><small>{offer}.</small></p>'
        context["body"] = context["body"].replace("</h1>", f"</h1>\n{line}", 1)
    for group in context.get("header_buttons", []):
        if group.get("label") == "download-buttons":
            printing = [button for button in group["buttons"] if button["type"] != "link"]
            group["buttons"] = [link | {"type": "link"} for link in links] + printing


def add_notebooks(app: Sphinx, error: Exception | None) -> None:
    if error or app.builder.name != "html":
        return
    site, lessons = Path(app.outdir), []
    for name in app.env.collect_relations():  # in reading order
        if is_lesson(app, name):
            (number,) = app.env.toc_secnumbers.get(name, {}).get("") or (None,)
            source, title = Path(app.env.doc2path(name)), app.env.titles[name].astext()
            lessons.append(Lesson(source, site / f"{name}.html", number, title))
    write_notebooks(site, lessons, app.config.html_baseurl)


def setup(app: Sphinx) -> dict[str, bool]:
    app.setup_extension("booktools.website.hosting")
    app.add_js_file(None, body=UNZIP_WHEN_HOSTED)
    app.connect("source-read", link_to_zip)
    app.connect("html-page-context", offer_downloads, priority=600)
    app.connect("build-finished", add_notebooks)
    return {"parallel_read_safe": True, "parallel_write_safe": True}
