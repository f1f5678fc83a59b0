"""The summary's lines on one work centre's load, and on its cap."""

import math
from collections.abc import Sequence
from dataclasses import replace
from typing import Any

import numpy as np

from gtoqirr import equations
from gtoqirr.extensions import auto_cap
from gtoqirr.extensions.shared_cell import cells_needed, resolve_cap
from gtoqirr.model import evaluate, utilisation
from gtoqirr.part import Part
from gtoqirr_planner.lots import choose_lots, total_cost
from gtoqirr_planner.results.worth import hourly_rate, longer_queue

NEARLY_FULL = 0.9  # of the capacity
MUCH_DEARER = 0.01  # of the total cost
FEW_HOURS = (10, 20, 50, 100, 200)  # a year
NEEDS_HOURS = "a few more working hours would pay"
FAR_MORE = 3  # times the cell rate, which leaves room for the price of overtime


def _to_type_again(cap: float, load: float) -> str:
    """Round a cap down, but not below the whole lots' load: it then gives those same lots."""
    lowest = max(load + 1e-11, cap - (1 - cap) / 100)  # clear of rounding, and close to the cap
    for places in range(1, 11):
        percent = math.floor(round(100 * cap * 10**places, 3)) / 10**places
        if percent / 100 > lowest:
            return f"{percent:.13g}%"
    return f"{100 * cap}%"


class Load:
    """One cell's lots, beside those that another cap or a longer year would give.

    ``price`` is that of an hour under the cap, or None if the lots have no cap.
    """

    def __init__(
        self,
        parts: Part,
        lots: Any,
        current_lots: Any,
        counted_once: bool,
        max_load: float | str | None,
        price: float | None,
    ) -> None:
        self.parts, self.counted_once = parts, counted_once
        self.max_load, self.price = max_load, price
        self.cost, self.share = self._cost_and_load(parts, lots)
        self.current_lots = current_lots
        self.running = float(evaluate(equations.running_load, parts).sum())
        self.auto = auto_cap(parts) if self.running < 1 else None

    def _cost_and_load(self, parts: Part, lots: Any) -> tuple[float, float]:
        return np.sum(total_cost(parts, lots, self.counted_once)), np.sum(utilisation(parts, lots))

    def _under(self, max_load: float | str | None, parts: Part) -> tuple[float, float]:
        return self._cost_and_load(parts, choose_lots(parts, max_load, self.counted_once).whole)

    def _today(self) -> str:
        if np.isnan(self.current_lots).any():
            return ""
        return f" ({np.sum(utilisation(self.parts, self.current_lots)):.1%} with the current ones)"

    def _cap(self) -> tuple[float, str]:
        """Return the cap, and the same as a planner would type it."""
        cap = resolve_cap(self.parts, self.max_load or 1)
        is_auto = self.max_load == "auto"
        return cap, _to_type_again(cap, self.share) if is_auto else f"{100 * cap:.13g}%"

    def brief(self) -> str:
        """Return the load and any cap, for a shop's line on this cell."""
        line = f"load {self.share:.1%} with the new lot sizes{self._today()}"
        if self.max_load is None:
            return line
        return f"{line}, " + ("cap not met" if self.price is None else f"cap {self._cap()[1]}")

    def lines(self) -> list[str]:
        """Return the load, and any cap and its cost."""
        lines = [
            f"total load: {self.share:.1%} of one machine with the new lot sizes{self._today()}"
        ]
        if self.price is None:
            return lines
        cap, typed = self._cap()
        lines.append(f"cap: {typed}{' (auto)' if self.max_load == 'auto' else ''}")
        if self.price:
            lines[-1] += f"; one more machine hour would save {self.price:,.2f}"
        free_cost, free_load = self._under(None, self.parts)
        if free_load <= cap:
            lines[-1] += "; it changes no lot size"
            return lines
        lines.append(
            f"the cap adds {self.cost - free_cost:z,.0f} a year to the total cost; "
            f"without it the load is {free_load:.1%}"
        )
        if self.auto is not None and free_load <= self.auto:
            lines[-1] += ", so remove the cap unless other work needs the hours"
        return lines

    def doubts(self, hours_to_try: Sequence[int]) -> dict[str, str]:
        """Return the words of each warning, by its kind."""
        if self.max_load is not None and self.price is None:
            return {}  # size_parts has said why
        found = {
            "your cap costs over 1% more than auto": self._dear_cap(),
            "the load is above 100%": self._overfull(),
            "lots will queue": self._queue(),
            NEEDS_HOURS: self._more_hours(hours_to_try),
        }
        return {kind: words for kind, words in found.items() if words}

    def _dear_cap(self) -> str:
        if self.max_load in (None, "auto") or self.auto is None or self._cap()[0] >= self.auto:
            return ""
        auto_cost, _ = self._under("auto", self.parts)
        if self.cost <= (1 + MUCH_DEARER) * auto_cost:
            return ""
        return (
            f"the total cost is {self.cost:,.0f} a year with your cap of {self._cap()[1]}, and "
            f"{auto_cost:,.0f} with --max-load auto; keep your cap if you need the hours that it "
            "frees, such as for work that is not in the file"
        )

    def _offer(self) -> str:
        try:
            cost, _ = self._under("auto", self.parts)
        except ValueError as error:  # parts with different working years, say
            return str(error)
        return (
            "--max-load auto finds lot sizes that leave enough idle time, "
            f"for {cost - self.cost:z,.0f} a year more"
        )

    def _overfull(self) -> str:
        if self.share <= 1:
            return ""
        if self.running < 1:
            return f"the new lot sizes overload the work centre; {self._offer()}"
        return (
            "the parts overload the work centre at any lot size: without setups the load is "
            f"{self.running:.1%}, so they {cells_needed(self.parts, self.running)}"
        )

    def _queue(self) -> str:
        if not NEARLY_FULL <= self.share <= 1:
            return ""
        figure = "total cost" if np.isnan(self.current_lots).all() else "saving"
        words = (
            f"lots will queue at a load of {self.share:.1%}, and the {figure} leaves out that wait"
        )
        is_over = self.auto is not None and self.share > self.auto
        return f"{words}; {self._offer()}" if is_over else words

    def _more_hours(self, hours_to_try: Sequence[int]) -> str:
        """Add hours for as long as that pays. Each is worth less than the one before."""
        rate, year = np.max(hourly_rate(self.parts)), np.max(self.parts.minutes_per_year) / 60
        if not self.price or self.price < FAR_MORE * rate:
            return ""
        words, best_gain = "", 0.0
        for hours in hours_to_try:
            longer = 1 + hours / year
            parts = replace(
                self.parts,
                minutes_per_year=longer * self.parts.minutes_per_year,
                cell_rate=longer * self.parts.cell_rate,  # an hour costs what it did
            )
            lots_cost, load = self._under(self.max_load, parts)
            saving, cost = self.cost - lots_cost, hours * rate
            queue = max(longer_queue(parts, self.share, load), 0) if load < 1 else 0
            if saving - queue < FAR_MORE * cost or saving - queue - cost <= best_gain:
                break
            best_gain = saving - queue - cost
            words = (
                f"{hours} more working hours a year would allow smaller lots, saving {saving:,.0f} "
                f"a year for {cost:,.0f} at the cell rate; to plan for that, give a working year "
                f"of {60 * (year + hours):,.0f} minutes, at the same cost per hour"
            )
        return words
