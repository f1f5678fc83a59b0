"""Busy cells of one machine, whose parts are alike."""

from dataclasses import replace

import numpy as np

from gtoqirr import equations as eq
from gtoqirr_planner import PartsList


def busy_cell(rng):
    """Running takes 80% to 98.5% of the year. Cells differ widely in unit times and prices."""

    def between(low, high, count=None):
        return np.exp(rng.uniform(np.log(low), np.log(high), count))

    def scattered(low, high):
        return between(low, high) * between(0.5, 2, count)

    count, running = rng.integers(3, 25), 1 - between(0.015, 0.2)
    minutes, rejects = scattered(1, 400), rng.uniform(0, 0.1, count)
    parts = PartsList(
        names=[f"p{n}" for n in range(count)],
        current_lot_size=np.full(count, np.nan),
        demand=120_000 * running * rng.dirichlet([3] * count) * (1 - rejects) / minutes,
        material_cost=scattered(1, 3000),
        setup_time=scattered(10, 360),
        machining_time=minutes,
        reject_fraction=rejects,
        cell_rate=2000 * between(30, 200),
        carrying_rate=rng.uniform(0.1, 0.4),
    )
    if rng.random() < 0.3:
        return replace(parts, setup_cost=eq.cost_per_setup(parts) * between(0.5, 2, count))
    return parts
