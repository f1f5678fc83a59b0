"""What each column of the table of lot sizes means."""

from typing import NamedTuple

NO_DEMAND = "no demand, so no lot"  # a remark


class Entry(NamedTuple):
    unit: str
    number_format: str
    meaning: str


def _money(meaning: str) -> Entry:
    return Entry("money a year", "#,##0", meaning)


GLOSSARY = {
    "part": Entry("", "@", "The name, as in the file"),
    "cell": Entry("", "@", "The cell, as in the file; each is planned on its own"),
    "lot_size": Entry(
        "units started", "#,##0", "The new lot, a whole number; the costs are for this"
    ),
    "optimal_lot_size": Entry("units started", "#,##0.0", "The best lot before rounding"),
    "eoq": Entry("units", "#,##0.0", "The classic economic order quantity, for comparison"),
    "gtoq": Entry("units", "#,##0.0", "Boucher's lot, which leaves out quality, for comparison"),
    "total_cost": _money("setup + wip + holding + material + quality, and running if it is there"),
    "utilisation": Entry(
        "share of the year", "0.0%", "The part's use of one station; the sum is the total load"
    ),
    "setup": _money("Setting up, Eq. (16)"),
    "wip": _money("Carrying the work in process, Eq. (14)"),
    "holding": _money("Carrying the finished stock, Eq. (11)"),
    "material": _money("Material for every unit started, Eq. (15)"),
    "inspection": _money("Inspections, Eq. (5)"),
    "rework": _money("The paper's charge for rework, Eq. (6); 0 with --counted-once"),
    "rejection": _money("The paper's charge for rejects, Eq. (7); 0 with --counted-once"),
    "quality": _money("A subtotal: inspection + rework + rejection. Do not add it to them."),
    "note": Entry("", "General", "Filled only if the part overloads a station on its own"),
    "current_lot_size": Entry("units started", "#,##0", "The current lot, from the file"),
    "saving": _money("The total cost at the current lot, less that at the new lot"),
    "saving_counted_once": _money(
        "The same with each dollar counted once; the advice goes by this"
    ),
    "running": _money("Cell time on every unit started; only with --counted-once"),
    "months_of_demand": Entry("months", "#,##0.0", "How long the good units of one lot last"),
    "remark": Entry("", "General", "A lot that covers more than a year, or a part with no demand"),
    "advice": Entry("", "General", "Whether to change the current lot, or keep it"),
}
