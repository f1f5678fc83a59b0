"""The book's verdict: its figures, and the evidence for the sentences that are typed."""

import functools
import re

import nbformat
import numpy as np
import pytest
from pytest import approx
from rerun import CHAPTERS, as_text, rerun

from gtoqirr import costs, optimal_lot_size, paper
from gtoqirr.extensions import cost_counted_once, lot_counted_once


def one_line(text):
    return " ".join(text.split())


@functools.cache
def published(name):
    """A chapter's stored outputs, which nbval holds to its code."""
    cells = nbformat.read(CHAPTERS / f"{name}.ipynb", 4).cells
    outputs = [output for cell in cells for output in cell.get("outputs", [])]
    return one_line(" ".join(output.get("text") or as_text(output["data"]) for output in outputs))


@pytest.mark.parametrize(
    ("name", "words"),
    [
        ("index", "saves 0.4% of the paper's total, and 0.05% of what the shop really pays"),
        ("index", "A simpler model then beats GTOQIRR in 4 of the paper's 5"),
        ("counted-once", "Total | 977.73 | 685.97 | 218.57"),
        ("counted-once", "the total is 977.73 dollars a year where Eq. (18) says 904.54"),
        ("counted-once", "34.4 by Eq. (18), 30.8 counted once, and 26.7 by cash"),
        ("counted-once", "Cash | 0.31% | 0.01% | 0.29%"),
        ("counted-once", "Counted once | 1.3% | 1.3% | 0.6% | Cash | 2.6% | 2.6% | 7.2%"),
        ("counted-once", "For 98% of these parts, every model is within 1%"),
        ("counted-once", "other two best lots for 100% of these parts"),
        ("when-to-use", "promises 168 dollars a year. Counted once the saving is 98"),
        ("sensitivity", "rejects is 0.42 by Eq. (18), and 0.23 counted once"),
        ("claims", "from EOQ (results; Table 1) | holds | 5 of 5"),
        ("claims", "2b. The same, from GTOQ | in part | 4 of 5"),
        ("claims", "for the parts of Table 1 (our reading) | not borne out | 0 of 5"),
        ("claims", "12. The model contains EOQ (conclusion) | holds"),
    ],
)
def test_a_published_finding(name, words):
    assert words in published(name)


def test_sympy_proves_all_four_statements():
    assert re.findall(r": (True|False|None)\b", published("counted-once")) == ["True"] * 4


@pytest.mark.parametrize(
    ("name", "part", "words"),
    [
        ("counted-once", "perfect", "none of them is charged again"),
        ("counted-once", "bought-in", "the new term is zero, so the first two lots are the same"),
        ("counted-once", "overloaded", "One station cannot make it"),
    ],
)
def test_a_sentence_follows_the_part(name, part, words):
    assert words in one_line(rerun(name, part=f"PARTS[{part!r}]").text)
    assert words not in published(name)


def test_elasticities_allow_defaults_and_an_input_at_its_limit():
    part = "replace(paper.example(), setup_cost=None, rework_time=None, rework_fraction=1)"
    assert "Paired bars for 12 inputs" in rerun("sensitivity", part=part).text


def test_billing_spoiled_units_at_their_value_brings_back_the_paper_lot():
    part = paper.example()
    lots = np.arange(20, 50, 0.01)
    yearly = costs(part, lots)
    billed = cost_counted_once(part, lots) + yearly.rework + yearly.rejection
    assert lots[billed.argmin()] == approx(optimal_lot_size(part), abs=0.01)
    assert lot_counted_once(part) < 0.9 * optimal_lot_size(part)
