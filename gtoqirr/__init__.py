"""Lot sizes with work in process and quality costs, after Ullah and Kang (2014)."""

from typing import TYPE_CHECKING

from gtoqirr import moved
from gtoqirr.model import best_whole_lot, costs, cycle, eoq, gtoq, optimal_lot_size, utilisation
from gtoqirr.part import Part

if TYPE_CHECKING:
    from gtoqirr_planner import read_parts

    __version__: str
else:  # a type checker that saw this would accept any misspelt name

    def __getattr__(name: str) -> object:
        if name == "__version__":
            from importlib.metadata import version  # slow to import, so only on request

            return version(__name__)
        return moved.attributes_of(__name__)(name)


__all__ = [
    "Part",
    "best_whole_lot",
    "costs",
    "cycle",
    "eoq",
    "gtoq",
    "optimal_lot_size",
    "read_parts",
    "utilisation",
]
