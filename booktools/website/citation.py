"""Show the book's version and a BibTeX entry for it, both made from CITATION.cff."""

from collections.abc import Callable
from pathlib import Path
from typing import cast

import yaml
from sphinx.application import Sphinx
from sphinx.config import Config

ENTRY = "{{ bibtex }}"  # where a page shows it


def bibtex(citation: str, address: str) -> str:
    """The entry has a URL only if the site has an address, and a DOI only if the file has one."""
    record = yaml.safe_load(citation)
    authors = (
        f"{{{author['name']}}}"
        if "name" in author
        else f"{author['family-names']}, {author['given-names']}"
        for author in record["authors"]
    )
    fields = {
        "author": " and ".join(authors),
        "title": f"{{{record['title']}}}",  # the braces keep its case
        "year": record["date-released"].year,
        "note": f"Version {record['version']}",
        "url": address,
        "doi": record.get("doi"),
    }
    lines = "".join(f"  {name} = {{{value}}},\n" for name, value in fields.items() if value)
    return f"@misc{{gtoqirr,\n{lines}}}"


def read_citation(app: Sphinx, config: Config) -> None:
    citation = Path(app.srcdir, "CITATION.cff").read_text(encoding="utf-8")
    config.book_version = str(yaml.safe_load(citation)["version"])
    config.book_bibtex = bibtex(citation, config.html_baseurl)


def insert_entry(app: Sphinx, name: str, source: list[str]) -> None:
    source[0] = source[0].replace(ENTRY, f"```bibtex\n{app.config.book_bibtex}\n```")


def add_to_footer(app: Sphinx, name: str, _: str, context: dict[str, object], __: object) -> None:
    path_to = cast(Callable[..., str], context["pathto"])
    bibliography = path_to("chapters/bibliography").removesuffix("#")  # "#" on that page itself
    context["theme_extra_footer"] = (
        f"{context['theme_extra_footer']} Version {app.config.book_version}. "
        f'<a href="{bibliography}#citing-this-book">How to cite</a> · '
        f'<a href="{path_to("licences.txt", resource=True)}">Licences</a>'
    )


def setup(app: Sphinx) -> dict[str, bool]:
    app.add_config_value("book_version", "", "html")
    app.add_config_value("book_bibtex", "", "env")  # "env": a new entry rereads the pages
    app.connect("config-inited", read_citation)
    app.connect("source-read", insert_entry)
    app.connect("html-page-context", add_to_footer)
    return {"parallel_read_safe": True, "parallel_write_safe": True}
