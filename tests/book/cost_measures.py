"""The counted-once chapter's three cost measures, and parts to try them on."""

from dataclasses import replace
from types import SimpleNamespace

import numpy as np
import pytest
from rerun import changed_sources

from gtoqirr import eoq, gtoq, optimal_lot_size
from gtoqirr.random_parts import draw_parts


def chapter_functions():
    """Run the chapter's first cell, and those that define the cost measures."""
    first, *rest = changed_sources("counted-once", {})
    names = {}
    for source in [first, *(cell for cell in rest if cell.startswith("def "))]:
        exec(source, names)
    return SimpleNamespace(**names)


BOOK = chapter_functions()
MODELS = (eoq, gtoq, optimal_lot_size)
by_each_measure = pytest.mark.parametrize(
    ("cost", "optimum"), BOOK.cost_measures.values(), ids=BOOK.cost_measures
)


def losses(parts, models=MODELS):
    """Each model's cost above the minimum, as a share: indexed by cost measure, model and part."""
    return np.array(
        [
            [cost(parts, model(parts)) / cost(parts, optimum(parts)) - 1 for model in models]
            for cost, optimum in BOOK.cost_measures.values()
        ]
    )


def harsher_parts(seed):
    """Other random parts, with inspection and rework up to far slower than machining."""
    parts, rng = draw_parts(50_000, seed), np.random.default_rng(seed)
    shares = rng.uniform(0, 1, (5, len(parts.demand))) ** 3  # so that many stay ordinary
    return replace(
        parts,
        inspection_time=6 * shares[0] * parts.machining_time,
        rework_time=20 * shares[1] * parts.machining_time,
        inspection_cost=shares[2] * 5 * parts.material_cost,
        reject_fraction=0.8 * shares[3],
        rework_fraction=0.8 * shares[4],
    )
