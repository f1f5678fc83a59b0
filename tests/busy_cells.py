"""Busy cells of many kinds, and a simulation of their queue that shares no code with the book's."""

from dataclasses import replace

import numpy as np

from gtoqirr import equations as eq
from gtoqirr import utilisation
from gtoqirr.extensions import cost_counted_once
from gtoqirr_planner import PartsList


def busy_cell(rng):
    """Running takes 80% to 98.5% of the year. Units are quick or slow, and cheap or dear."""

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


def waits(cells, plans, lots=200_000, seed=1):
    """A lot's average wait in years under each plan. All the plans meet the same customers."""
    rng, plans = np.random.default_rng(seed), np.array(plans, dtype=float)
    parts = cells[0]
    good = plans * eq.good_fraction(parts)
    years = lots / (parts.demand / good).sum(axis=1).max()
    releases = [[] for _ in plans]
    for demand, sizes in zip(parts.demand, good.T, strict=True):
        # The counts of customers at which each plan releases a lot, and when each is reached.
        start = rng.uniform()
        counts = [np.arange(start * size, demand * years, size) for size in sizes]
        steps, places = np.unique(np.concatenate(counts), return_inverse=True)
        times = np.cumsum(rng.gamma(np.diff(steps, prepend=0), 1 / demand))[places]
        by_plan = np.split(times, np.cumsum(list(map(len, counts)))[:-1])
        for released, each in zip(releases, by_plan, strict=True):
            released.append(each)
    found = []
    for parts, lot, released in zip(cells, plans, releases, strict=True):
        work = np.repeat(eq.processing_time(parts, lot), list(map(len, released)))
        times = np.concatenate(released)
        order = times.argsort(kind="stable")
        # Lindley's recursion: the wait is how far the backlog stands above its lowest so far.
        backlog = np.cumsum(work[order]) - work[order] - times[order]
        wait = backlog - np.minimum.accumulate(backlog)
        found.append(wait[len(wait) // 10 : -len(wait) // 20].mean())
    return np.array(found)


def simulated_costs(parts, plans, **run):
    """Dollars a year for lots and queue under each plan, in one cell or in a version for each."""
    cells = parts if isinstance(parts, list) else [parts] * len(plans)
    pairs = list(zip(cells, plans, strict=True))
    assert all(utilisation(*pair).sum() < 1 for pair in pairs)
    blanks = np.sum(cells[0].carrying_rate * cells[0].material_cost * eq.start_rate(cells[0]))
    return [cost_counted_once(*pair).sum() for pair in pairs] + blanks * waits(cells, plans, **run)
