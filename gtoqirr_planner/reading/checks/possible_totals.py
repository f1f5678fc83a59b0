"""The warning about rows that were sized as parts, but may be totals."""

import numpy as np

from gtoqirr.part import Part
from gtoqirr_planner.data_types import Indices, Numbers
from gtoqirr_planner.messages.notices import Report, cut_short, warning
from gtoqirr_planner.messages.subjects import Subject
from gtoqirr_planner.reading.fields.field_names import OWN_INPUTS
from gtoqirr_planner.reading.values.totals import is_total_label


def _sums_of_rows_above(inputs: list[Numbers]) -> Indices:
    """Return the indices of the rows whose inputs are all the sums of some rows just above."""
    demand = inputs[0]
    rows, before = np.arange(len(demand)), np.append(0, demand.cumsum()[:-1])
    # Every demand is above 0, so only one run of rows can have the right sum.
    firsts = np.interp(before - demand, before, rows).round().astype(int)
    for values in inputs:
        before = np.append(0, values.cumsum())
        is_sum = np.isclose(before[rows] - before[firsts], values[rows], rtol=1e-3)
        rows, firsts = rows[is_sum], firsts[is_sum]
    # Two equal parts are common, so a group of one counts only in a list that has larger groups.
    return rows if (rows - firsts > 1).any() else rows[:0]


def warn_of_totals(parts: Part, names: list[str], report: Report) -> None:
    """Warn of a row that was kept, though its name or its numbers suggest a total."""
    inputs = [getattr(parts, name) for name in OWN_INPUTS]
    with np.errstate(all="ignore"):
        upside_down = _sums_of_rows_above([values[::-1] for values in inputs])
        suspect = {*_sums_of_rows_above(inputs), *(len(names) - 1 - upside_down)}
    suspect |= {
        n for n, name in enumerate(names) if "total" in name.lower() or is_total_label(name)
    }
    if suspect:
        seen = [names[n] for n in sorted(suspect)]
        listed = ", ".join(cut_short([repr(name[:60]) for name in seen]))
        message = f"sized {listed}; if such a row is a total and not a part, delete it"
        report(warning(message, Subject("parts like totals", seen)))
