"""Randomly generated parts, for testing a statement beyond the paper's cases."""

import numpy as np

from gtoqirr.checks import Numbers
from gtoqirr.model import optimal_lot_size, utilisation
from gtoqirr.part import Part


def draw_parts(count: int = 5000, seed: int = 2014) -> Part:
    """Draw parts from wide ranges that we chose, and keep those feasible on one station."""
    rng = np.random.default_rng(seed)

    def between(low: float, high: float) -> Numbers:
        """Draw uniformly on a logarithmic scale."""
        return np.exp(rng.uniform(np.log(low), np.log(high), count))

    machining = between(0.1, 200)
    drawn = {
        "demand": between(50, 20_000),
        "material_cost": between(0.5, 200),
        "setup_time": between(20, 800),
        "machining_time": machining,
        "inspection_time": machining * between(0.02, 0.5),
        "rework_time": machining * between(0.05, 1.5),
        "cell_rate": between(3000, 200_000),
        "carrying_rate": between(0.1, 0.4),
        "reject_fraction": between(0.005, 0.3),
        "rework_fraction": between(0.005, 0.3),
    }
    parts = Part(**drawn)
    feasible = utilisation(parts, optimal_lot_size(parts)) <= 1
    return Part(**{name: np.extract(feasible, values) for name, values in drawn.items()})
