"""What the chapters on the simulated shop, shortages and breakdowns find."""

import functools
from dataclasses import replace

import nbformat
import numpy as np
import pytest
from pytest import approx
from rerun import CHAPTERS, as_text, rerun

from gtoqirr import paper
from gtoqirr.simulation import simulate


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
        ("simulation", "Of these 16 predictions, 16 lie within"),
        ("shortages", "saves 18.49 dollars a year by the paper's accounting, and 16.77 with"),
        ("breakdowns", "rises by **78.82 dollars a year**. Eq. (18) puts the rise at 24.73"),
        ("breakdowns", "start 52.8 hours earlier"),
    ],
)
def test_a_published_finding(name, words):
    assert words in published(name)


@pytest.mark.parametrize(
    ("name", "part", "words"),
    [
        ("simulation", "washer", "use the book's running example in its place"),
        ("simulation", "perfect", "Your part | wip | -0.23 | -0.23 | 0.00"),
        ("shortages", "overloaded", "no cost per year to simulate"),
        ("breakdowns", "busy", "With these failures the station is overloaded"),
    ],
)
def test_a_sentence_follows_the_part(name, part, words):
    assert words in one_line(rerun(name, part=f"PARTS[{part!r}]", UNITS="2000").text)
    assert words not in published(name)


def test_the_exact_safety_time_agrees_with_the_simulator():
    part = replace(paper.example(), rework_fraction=0)
    run = simulate(part, 32, lots=2000, seed=1, time_between_failures=4800, repair_time=1200)
    downtime = run.deliveries["processing_time"] * 2000 - part.setup_time / 60 - 64
    assert np.mean(downtime <= 16 + 52.8) == approx(0.95, abs=0.015)  # three standard errors
