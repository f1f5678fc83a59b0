"""The summary's lines on the cell's load, and on a cap."""

import math

import numpy as np
import pandas as pd

from gtoqirr import equations
from gtoqirr.extensions import auto_cap
from gtoqirr.extensions.shared_cell import cells_needed, resolve_cap
from gtoqirr.model import evaluate, utilisation
from gtoqirr_planner.lots import choose_lots, total_cost
from gtoqirr_planner.notices import warning
from gtoqirr_planner.reading.parts_list import PartsList

NEARLY_FULL = 0.9  # of the cell's year
MUCH_DEARER = 0.01  # of the total cost


def _to_type_again(cap: float, load: float) -> str:
    """Round a cap down, but not below the whole lots' load: it then gives those same lots."""
    lowest = max(load + 1e-11, cap - (1 - cap) / 100)  # clear of rounding, and close to the cap
    for places in range(1, 11):
        percent = math.floor(round(100 * cap * 10**places, 3)) / 10**places
        if percent / 100 > lowest:
            return f"{percent:.13g}%"
    return f"{100 * cap}%"


class Load:
    """A table's lots, beside those that another cap would give."""

    def __init__(self, parts: PartsList, table: pd.DataFrame, counted_once: bool) -> None:
        self.parts, self.table, self.counted_once = parts, table, counted_once
        self.share = float(table["utilisation"].sum())
        self.cost = float(table["total_cost"].sum())
        self.running = float(evaluate(equations.running_load, parts).sum())
        self.auto = auto_cap(parts) if self.running < 1 else None

    def _with_cap(self, max_load: str | None) -> tuple[float, float]:
        """Return the cost and the load."""
        lots = choose_lots(self.parts, max_load, self.counted_once).whole
        cost = total_cost(self.parts, lots, self.counted_once)
        return np.sum(cost), np.sum(utilisation(self.parts, lots))

    def lines(self, max_load: float | str | None) -> list[str]:
        """Return the load, any cap and its cost, and then warnings."""
        lines = [f"total load: {self.share:.1%} of one cell"]
        if not np.isnan(self.parts.current_lot_size).any():
            current = np.sum(utilisation(self.parts, self.parts.current_lot_size))
            lines[0] += f" ({current:.1%} with the current lots)"
        if max_load is not None:
            lines += self._cap_lines(max_load)
        return lines + self._warnings()

    def _cap_lines(self, max_load: float | str) -> list[str]:
        cap, price = resolve_cap(self.parts, max_load), self.table.attrs["price_per_hour"]
        is_auto = max_load == "auto"
        typed = _to_type_again(cap, self.share) if is_auto else f"{100 * cap:.13g}%"
        effect = f"one more hour of the cell is worth {price:,.2f}" if price else "time to spare"
        lines = [f"cap: {typed}{' (auto)' if is_auto else ''}; {effect}"]
        free_cost, free_load = self._with_cap(None)
        if free_load <= cap:
            return lines
        lines.append(
            f"the cap adds {self.cost - free_cost:z,.0f} a year to the lots' cost; "
            f"without it the load is {free_load:.1%}"
        )
        if is_auto or self.auto is None or cap >= self.auto:
            return lines
        if free_load <= self.auto:
            lines[-1] += ", so drop the cap unless other work needs the hours"
        auto_cost, _ = self._with_cap("auto")
        if self.cost > (1 + MUCH_DEARER) * auto_cost:
            lines.append(
                warning(
                    f"the lots cost {self.cost:,.0f} a year with your cap of {typed}, and "
                    f"{auto_cost:,.0f} with --max-load auto; keep your cap if you need the hours "
                    "that it frees, such as for work that is not in the file"
                )
            )
        return lines

    def _offer(self) -> str:
        try:
            cost, _ = self._with_cap("auto")
        except ValueError as error:  # parts with different working years, say
            return str(error)
        return (
            "--max-load auto finds lots that fit with time to catch up, "
            f"for {cost - self.cost:z,.0f} a year more"
        )

    def _warnings(self) -> list[str]:
        if self.share > 1 and self.running >= 1:
            return [
                warning(
                    "these parts could not share one cell at any lot size: running alone "
                    f"takes {self.running:.1%}, so they {cells_needed(self.parts, self.running)}"
                )
            ]
        if self.share > 1:
            return [warning(f"in the new lots the parts could not share one cell; {self._offer()}")]
        if self.share < NEARLY_FULL:
            return []
        figure = "saving" if "saving" in self.table else "total cost"
        words = f"lots queue for a cell this full, and the {figure} leaves that out"
        if self.auto is not None and self.share > self.auto:
            words += f"; {self._offer()}"
        return [warning(words)]
