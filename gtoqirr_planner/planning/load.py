"""One work centre's load, beside what another load cap or a longer working year would give."""

from collections.abc import Sequence
from dataclasses import replace
from typing import NamedTuple

import numpy as np
from numpy.typing import ArrayLike

from gtoqirr.extensions import auto_cap
from gtoqirr.extensions.shared_cell import resolve_cap
from gtoqirr_planner.data_types import Numbers
from gtoqirr_planner.planning.lot_sizes import MaxLoad, choose_lot_sizes, total_cost
from gtoqirr_planner.planning.net_saving import (
    cushion_scale,
    hourly_rate,
    queue_at,
    rise_in_waiting_cost,
)
from gtoqirr_planner.planning.work_centres import WorkCentre

FEW_HOURS = (10, 20, 50, 100, 200)  # a year, on each machine
FAR_MORE = 3  # times the cell rate, which leaves room for the price of overtime


class Outcome(NamedTuple):
    """A work centre's lot sizes, with their total cost a year and their load."""

    lot_sizes: ArrayLike
    cost: float
    load: float


class MoreHours(NamedTuple):
    """More working hours a year on each machine, and their yearly saving and cost."""

    hours: int
    saving: float
    cost: float


class Load:
    """One work centre's load with its new and its current lot sizes.

    ``price`` is the shadow price of a machine hour, or None if the new lot sizes meet no cap.
    """

    def __init__(
        self,
        work_centre: WorkCentre,
        new_lots: ArrayLike,
        current_lots: Numbers,
        counted_once: bool,
        max_load: MaxLoad,
        price: float | None,
    ) -> None:
        self.work_centre, self.counted_once = work_centre, counted_once
        self.max_load, self.price = max_load, price
        self.new = self._outcome(work_centre, new_lots)
        running = work_centre.running_loads()
        self.running = float(running.sum())
        self.auto = auto_cap(work_centre.parts, work_centre.machines) if self.running < 1 else None
        self.has_current = ~np.isnan(current_lots)
        loads = work_centre.loads(np.where(self.has_current, current_lots, new_lots))
        # A part with no current lot size takes at least its running time.
        self.current = float(np.where(self.has_current, loads, running).sum())

    def _outcome(self, work_centre: WorkCentre, lot_sizes: ArrayLike) -> Outcome:
        cost = np.sum(total_cost(work_centre.parts, lot_sizes, self.counted_once))
        return Outcome(lot_sizes, float(cost), float(work_centre.loads(lot_sizes).sum()))

    def cap(self) -> float:
        """Return the load cap as a number, which is 1 if none was given."""
        return resolve_cap(self.work_centre.parts, self.max_load or 1, self.work_centre.machines)

    def under(self, max_load: MaxLoad, work_centre: WorkCentre | None = None) -> Outcome:
        """Size the parts again, under another cap or in a changed work centre."""
        work_centre = work_centre or self.work_centre
        lots = choose_lot_sizes(
            work_centre.parts, max_load, self.counted_once, work_centre.machines
        )
        return self._outcome(work_centre, lots.whole)

    def more_hours(self, hours_to_try: Sequence[int]) -> MoreHours | None:
        """Add hours for as long as that pays. Each is worth less than the one before."""
        parts = self.work_centre.parts
        rate, year = np.max(hourly_rate(parts)), np.max(parts.minutes_per_year) / 60
        if not self.price or self.price < FAR_MORE * rate:
            return None
        best, best_gain = None, 0.0
        before, cushion = (
            queue_at(self.work_centre, self.new.lot_sizes),
            cushion_scale(self.work_centre),
        )
        for hours in hours_to_try:
            longer = 1 + hours / year
            work_centre = self.work_centre._replace(
                parts=replace(
                    parts,
                    minutes_per_year=longer * parts.minutes_per_year,
                    cell_rate=longer * parts.cell_rate,  # an hour costs what it did
                )
            )
            after = self.under(self.max_load, work_centre)
            saving, cost = self.new.cost - after.cost, hours * rate * work_centre.machines
            waiting = 0.0
            if after.load < 1:
                waiting = max(
                    rise_in_waiting_cost(before, queue_at(work_centre, after.lot_sizes), cushion), 0
                )
            if saving - waiting < FAR_MORE * cost or saving - waiting - cost <= best_gain:
                break
            best, best_gain = MoreHours(hours, saving, cost), saving - waiting - cost
        return best
