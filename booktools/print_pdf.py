"""Join the built pages into one and print it: python -m booktools.print_pdf SITE OUT.pdf."""

import io
import sys
from pathlib import Path
from urllib.parse import urlsplit

import yaml
from bs4 import BeautifulSoup, Tag
from playwright.sync_api import Page, sync_playwright
from pypdf import PdfReader

from booktools import ROOT, chromium

HERE = Path(__file__).parent
SCREEN_ONLY = ".headerlink, .screen-only, .kit-links, img.for-dark, details.hide, noscript, script"
FOOTER = '<div style="width:100%;text-align:center;font-size:9px" class="pageNumber"></div>'
# Whatever is wider than the paper is scaled down to fit, since paper cannot scroll.
FIT = """() => {
  for (const box of document.querySelectorAll("div.math, div:has(> table)"))
    if (box.scrollWidth > box.clientWidth + 1)
      box.firstElementChild.style.zoom = 0.98 * box.clientWidth / box.scrollWidth;
}"""
NUMBER_CONTENTS = """pages => {
  for (const link of document.querySelectorAll("#contents a"))
    link.querySelector(".page").textContent = pages[link.hash.slice(1)];
}"""


def read_page(site: Path, name: str) -> BeautifulSoup:
    return BeautifulSoup((site / f"{name}.html").read_text(encoding="utf-8"), "html.parser")


def first(within: Tag, selector: str) -> Tag:
    if (found := within.select_one(selector)) is None:
        raise ValueError(f"a built page has no {selector}")
    return found


def article(site: Path, name: str) -> Tag:
    """Return a page's text, with its ids and links made to work inside one document."""
    text, stem = first(read_page(site, name), "article.bd-article"), Path(name).name
    for element in text.select(SCREEN_ONLY):
        element.decompose()
    for element in text.select(".print-only"):
        del element["hidden"]
    for element in text.select(".dropdown"):
        element.get_attribute_list("class").remove("dropdown")
    for element in text.select("details"):
        element["open"] = ""
    for element in text.select("[id]"):
        element["id"] = f"{stem}--{element['id']}"
    for link in text.select("a[href]"):
        url = urlsplit(str(link["href"]))
        if url.path.endswith(".html") or not url.path:
            target = Path(url.path).stem or stem
            link["href"] = link["href"] if url.scheme else f"#{target}--{url.fragment}"
        elif not url.scheme:
            link.unwrap()  # a download would point into the folder where the PDF was made
    text["id"] = f"{stem}--"
    return text


def contents_line(text: Tag) -> str:
    """Return a chapter's line in the contents, with room for its page number."""
    title = f"<span>{first(text, 'h1').decode_contents()}</span>"
    return f'<a href="#{text["id"]}">{title}<span class="page"></span></a>'


def one_page(site: Path) -> str:
    toc = yaml.safe_load((ROOT / "_toc.yml").read_text(encoding="utf-8"))
    front, contents, chapters = article(site, toc["root"]), "", []
    for part in toc["parts"]:
        texts = [article(site, chapter["file"]) for chapter in part["chapters"]]
        contents += f"<p><b>{part['caption']}</b>{''.join(map(contents_line, texts))}</p>"
        chapters += texts
    head = first(read_page(site, toc["parts"][0]["chapters"][0]["file"]), "head")
    styles = "".join(map(str, head.select("link[rel=stylesheet]")))
    maths = "".join(str(tag) for tag in head.select("script") if "mathjax" in str(tag).lower())
    return f"""<!doctype html><html lang="en" data-theme="light"><meta charset="utf-8">
        <title>{first(front, "h1").get_text()}</title>{styles}{maths}
        <style>{(HERE / "print.css").read_text(encoding="utf-8")}</style>
        <body><div class="bd-content">{front}
        <article class="bd-article" id="contents"><h1>Contents</h1>{contents}</article>
        {"".join(map(str, chapters))}</div></body></html>"""


def target_pages(page: Page) -> dict[str, int]:
    """Return the number of the printed page on which each link's target falls."""
    draft = PdfReader(io.BytesIO(page.pdf(prefer_css_page_size=True)))
    numbers = {sheet.indirect_reference: n for n, sheet in enumerate(draft.pages, 1)}
    targets = draft.named_destinations.items()
    return {name.lstrip("/"): numbers[target.raw_get("/Page")] for name, target in targets}


def print_pdf(site: Path, out: Path) -> None:
    joined = site.resolve() / "chapters" / "whole-book.html"
    joined.write_text(one_page(site), encoding="utf-8")
    try:
        with sync_playwright() as playwright:
            page = chromium.launch(playwright).new_page(viewport={"width": 672, "height": 900})
            page.emulate_media(media="print")
            page.goto(joined.as_uri(), timeout=120_000)
            page.evaluate("MathJax.startup.promise.then(() => document.fonts.ready).then(() => 0)")
            page.evaluate(FIT)
            # Chromium's CSS cannot ask which page a link leads to, so a draft is printed to see.
            page.evaluate(NUMBER_CONTENTS, target_pages(page))
            page.pdf(
                path=out,
                prefer_css_page_size=True,
                print_background=True,
                outline=True,
                tagged=True,
                display_header_footer=True,
                header_template="<span></span>",
                footer_template=FOOTER,
            )
    finally:
        joined.unlink()


if __name__ == "__main__":
    if not chromium.find():
        sys.exit(chromium.MISSING)
    print_pdf(*map(Path, sys.argv[1:3]))
    print(f"Wrote {sys.argv[2]}")
