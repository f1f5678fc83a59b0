"""The book's verdict: its figures, and the evidence for the sentences that are typed."""

import functools
import re
from dataclasses import replace

import nbformat
import numpy as np
import pytest
from pytest import approx
from rerun import CHAPTERS, as_text, rerun

from gtoqirr import costs, eoq, gtoq, optimal_lot_size, paper, utilisation
from gtoqirr.extensions import cost_counted_once, lot_counted_once
from gtoqirr.random_parts import draw_parts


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
        ("when-to-use", "within 0.16% of the lowest cost counted once"),
        ("counted-once", "Total | 977.73 | 685.97 | 218.57"),
        ("counted-once", "the shop pays 977.73 dollars a year where Eq. (18) says 904.54"),
        ("counted-once", "1 | 0.45 | 1.03 | 0.56 | 0.00 | 926.77"),
        ("counted-once", "5 | 448.71 | 23.38 | 6.93 | 0.00 | 19,061.69"),
        ("counted-once", "GTOQIRR beats GTOQ for 44% of the parts"),
        ("counted-once", "so they are too noisy to see it"),
        ("counted-once", "Lots of 34 cost 0.42 ± 0.06 dollars a year more than lots of 31"),
        ("counted-once", "the shop pays less with the lot counted once"),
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
        ("counted-once", "bought-in", "the new term is zero, so the two lots are the same"),
        ("counted-once", "turbine", "nothing to tell apart"),
        ("counted-once", "overloaded", "no cost per year to simulate"),
    ],
)
def test_a_sentence_follows_the_part(name, part, words):
    assert words in one_line(rerun(name, part=f"PARTS[{part!r}]", UNITS="2000").text)
    assert words not in published(name)


def test_a_short_experiment_admits_that_it_cannot_tell():
    shown = rerun("counted-once", part="replace(paper.example(), rework_passes=0)", UNITS="700")
    assert "cannot tell the two lots apart" in shown.text


def test_elasticities_allow_defaults_and_an_input_at_its_limit():
    part = "replace(paper.example(), setup_cost=None, rework_time=None, rework_fraction=1)"
    assert "Paired bars for 12 inputs" in rerun("sensitivity", part=part).text


def test_gtoqirr_is_never_the_best_of_the_three_for_a_case_that_fits():
    parts = paper.cases(1)
    totals = [cost_counted_once(parts, model(parts)) for model in (eoq, gtoq, optimal_lot_size)]
    fits = utilisation(parts, optimal_lot_size(parts)) <= 1
    assert list(np.argmin(totals, axis=0)[fits]) == [0, 0, 1]


def test_the_paper_overstates_fewer_rejects_and_understates_a_faster_station():
    parts = draw_parts()
    lot = optimal_lot_size(parts)

    def overstated(halved):
        better = replace(parts, **{halved: getattr(parts, halved) / 2})
        promised = costs(parts, lot).total - costs(better, lot).total
        return promised > cost_counted_once(parts, lot) - cost_counted_once(better, lot)

    assert overstated("reject_fraction").all() and not overstated("machining_time").any()


def test_billing_spoiled_units_at_their_value_brings_back_the_paper_lot():
    part = paper.example()
    lots = np.arange(20, 50, 0.01)
    yearly = costs(part, lots)
    billed = cost_counted_once(part, lots) + yearly.rework + yearly.rejection
    assert lots[billed.argmin()] == approx(optimal_lot_size(part), abs=0.01)
    assert lot_counted_once(part) < 0.9 * optimal_lot_size(part)
