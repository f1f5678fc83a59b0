import numpy as np

from gtoqirr import optimal_lot_size, utilisation
from gtoqirr.random_parts import draw_parts


def test_the_seed_decides_the_parts():
    first, again, other = (draw_parts(50, seed).demand for seed in (1, 1, 2))
    assert np.array_equal(first, again) and not np.isin(first, other).any()


def test_only_feasible_parts_are_kept():
    parts = draw_parts()
    assert len(parts.demand) == 4204
    assert 0.99 < utilisation(parts, optimal_lot_size(parts)).max() <= 1
