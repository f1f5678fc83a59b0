"""Round, plausible numbers from a seed.

Sheets already handed out depend on every line here, down to the order of the draws.
"""

import random

from gtoqirr import Part, best_whole_lot, utilisation

SAMPLE_SEED = 2014
PUBLIC_SEEDS = [SAMPLE_SEED, "a-long-phrase", "a-long-phrase-of-your-own"]  # in any release's pages
Seed = int | str


class Draw:
    """A stream of numbers that depends on the seed and a name alone."""

    def __init__(self, seed: Seed, name: str) -> None:
        self._stream = random.Random(f"{seed}/{name}")

    def pick(self, low: int, high: int, step: int = 1) -> int:
        # random() alone is promised to give the same numbers in every version of Python.
        return low + step * int(self._stream.random() * ((high - low) // step + 1))

    def part(self) -> Part:
        """Draw until the part keeps one station moderately busy."""
        while True:
            machining = self.pick(10, 60)
            part = Part(
                demand=self.pick(400, 3000, 50),
                material_cost=self.pick(8, 80),
                setup_time=self.pick(60, 480, 15),
                machining_time=machining,
                inspection_time=self.pick(2, 8),
                rework_time=self.pick(3, machining),
                reject_fraction=self.pick(4, 20) / 100,
                rework_fraction=self.pick(3, 15) / 100,
                inspection_cost=self.pick(20, 150, 5) / 100,
                cell_rate=self.pick(60_000, 150_000, 6000),
                carrying_rate=self.pick(15, 35) / 100,
            )
            if 0.2 < utilisation(part, best_whole_lot(part)) < 0.8:
                return part
