"""The README's numbers are the program's, and the links of the docs lead somewhere."""

import re

import pytest
from cost_measures import BOOK
from site_pages import ROOT

from gtoqirr import best_whole_lot, optimal_lot_size, paper
from gtoqirr.extensions import lot_counted_once, split_saving

README = (ROOT / "README.md").read_text("utf-8")
DOCS = ["README.md", "data/README.md", *(f"docs/{path.name}" for path in ROOT.glob("docs/*.md"))]


def test_table_1_is_the_papers_beside_ours_with_differences_in_bold():
    printed, ours, rows = paper.printed(1), paper.table1(), []
    for case in printed.index:
        cells = [str(case)]
        for model in ("eoq", "gtoq", "gtoqirr"):
            pair = [printed.loc[case, model], f"{ours.loc[case, model]:.0f}"]
            cells += pair if pair[0] == pair[1] else [f"**{number}**" for number in pair]
        rows.append(f"| {' | '.join(cells)} |")
    assert re.findall(r"(?m)^\| \d.*", README) == rows


def test_the_count_of_matches():
    verdicts = paper.comparison()["verdict"]
    exact = (verdicts == "exact").sum()
    assert f"Of the {len(verdicts)} results in the paper's two tables, {exact} match" in README


@pytest.mark.parametrize("name", sorted(DOCS))
def test_links_lead_to_a_file_and_a_heading(name):
    page = ROOT / name
    for path, anchor in re.findall(r"\]\(([\w./-]*)#?([\w-]*)\)", page.read_text("utf-8")):
        target = page.parent / path if path else page
        assert target.is_file(), path
        if anchor:
            headings = re.findall(r"(?m)^#+ (.*)", target.read_text("utf-8"))
            slugs = [re.sub(r"[^\w -]", "", text.lower()).replace(" ", "-") for text in headings]
            assert anchor in slugs, f"{path}#{anchor}"


def test_the_findings_figures():
    part, text = paper.example(), " ".join(README.split())
    assert f"{optimal_lot_size(part):.1f} with the paper's cost" in text
    assert f"{lot_counted_once(part):.1f} without double counting" in text
    assert f"{float(BOOK.discounted_optimum(part)):.1f} by discounted cash flow" in text
    lot = best_whole_lot(part)
    saving = split_saving(part, lot, paper.example(reject_fraction=part.reject_fraction / 2), lot)
    assert f"Of the {saving.bills + saving.hours + saving.stock:.0f} dollars" in text
    assert f"only {saving.bills:.0f} are cash" in text
