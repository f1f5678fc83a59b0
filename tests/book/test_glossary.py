"""The glossary, the links that lead to it, and the words that it replaces."""

import re
from collections import Counter

import pytest
from site_pages import PAGES, ROOT, soup, url, visit

ENTRIES = dict(
    re.findall(
        r"(?ms)^## (.*?)\n\n(.*?)(?=^## |\Z)", (ROOT / "chapters/glossary.md").read_text("utf-8")
    )
)
# Each of these once stood for a standard term. An old anchor or a released name may still hold one.
COINED = re.compile(
    r"(?<![\w-])(yardsticks?|tolls?|blanks|dear(er|est)?|mend(s|ed)?|spoiled|smaller bills"
    r"|freed hours|(best|free) lots?|by cash|says? back|the kit|timetable)(?![\w-])|\w\(s\)(?!\w)",
    re.IGNORECASE,
)


def article(site, name):
    return soup(site / f"{name}.html").select_one("article")


def links_on(site, name):
    links = article(site, f"chapters/{name}").select("a.term")
    return [(link["href"].partition("#")[2], " ".join(link.text.split())) for link in links]


def test_entries_are_in_alphabetical_order():
    assert len(ENTRIES) > 40 and list(ENTRIES) == sorted(ENTRIES, key=str.lower)


@pytest.mark.parametrize("term", ENTRIES)
def test_an_entry_has_one_sentence_other_names_and_its_lesson(term):
    definition, details = ENTRIES[term].strip().split("\n\n")
    assert definition.endswith(".") and not re.search(r"\.\s", definition)
    assert re.search(r"\*\*Other names:\*\* .+\n\*\*Taught in:\*\* \[.+\]\(\S+\)\.$", details)


@pytest.mark.parametrize("term", ENTRIES)
def test_the_lesson_of_an_entry_uses_its_term(site, term):
    lesson = re.search(r"\]\(([\w-]+)\.ipynb", ENTRIES[term])[1]
    text = " ".join(article(site, f"chapters/{lesson}").text.replace("’", "'").lower().split())
    assert any(name in text for name in term.lower().removesuffix(")").split(" ("))


def test_a_chapter_links_the_first_use_of_a_term_and_no_other(site):
    for name in PAGES:
        anchors = Counter(anchor for anchor, _ in links_on(site, name.removeprefix("chapters/")))
        assert set(anchors.values()) <= {1}, name
        assert not article(site, name).select(":is(a, h1, h2, h3, code, .math) a.term"), name
    paragraphs = article(site, "chapters/stock-costs").select("p:not(.kit-links)")
    first = next(p for p in paragraphs if re.search(r"\butilisation\b", p.text))
    assert first.select_one("a.term[href='glossary.html#utilisation']")["title"].startswith("The")


def test_a_link_takes_the_whole_term_and_not_its_other_meanings(site):
    links = dict(links_on(site, "shared-cell"))
    assert links["load-cap"].lower().startswith("load cap") and "shadow-price" in links
    assert "cell" not in dict(links_on(site, "replication")) or "rate" not in links["cell"]
    assert "yield" not in dict(links_on(site, "time-and-value"))  # there it is a verb


def test_a_link_leads_to_the_entry(page, site):
    visit(page, url(site, "chapters/shared-cell"))
    page.locator("a.term[href$='#shadow-price']").click()
    page.wait_for_url(url(site, "chapters/glossary") + "#shadow-price")
    assert "Lagrange multiplier" in page.locator("#shadow-price").inner_text()


@pytest.mark.parametrize("name", PAGES)
def test_a_page_uses_the_standard_terms(site, name):
    page = article(site, name)
    text = " ".join([page.text, *(image["alt"] for image in page.select("img"))])
    assert not [found[0] for found in COINED.finditer(" ".join(text.split()))]


@pytest.mark.parametrize("path", ["README.md", *(f"docs/{p.name}" for p in ROOT.glob("docs/*.md"))])
def test_the_docs_use_the_standard_terms(path):
    text = " ".join((ROOT / path).read_text("utf-8").split())
    assert not [found[0] for found in COINED.finditer(text)]
