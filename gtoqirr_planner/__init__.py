"""From a planner's file to lot sizes: ``read_parts``, then ``plan``, then ``write_table``."""

from gtoqirr_planner.lot_table import with_idle_parts
from gtoqirr_planner.pipeline import Plan, plan
from gtoqirr_planner.reading import PartsList, read_parts
from gtoqirr_planner.results.advice import advise
from gtoqirr_planner.results.summary import summarise
from gtoqirr_planner.results.writing import write_table
from gtoqirr_planner.sizing import size_parts

__all__ = [
    "PartsList",
    "Plan",
    "advise",
    "plan",
    "read_parts",
    "size_parts",
    "summarise",
    "with_idle_parts",
    "write_table",
]
