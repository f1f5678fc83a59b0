"""The paper's cases, its two tables recomputed, and the comparison with what it prints."""

from dataclasses import replace
from itertools import product
from pathlib import Path

import pandas as pd

from gtoqirr.checks import Quantity
from gtoqirr.model import costs, cycle, eoq, gtoq, optimal_lot_size
from gtoqirr.part import RANGES, Part

_PACKAGE = Path(__file__).parent
# A wheel carries the data inside the package; a checkout keeps it alongside.
DATA = _PACKAGE / "data" if (_PACKAGE / "data").is_dir() else _PACKAGE.parent / "data"
VERDICTS = ("exact", "explained", "MISMATCH")
_SETUP_COST_DEPENDS_ON = {"setup_time", "cell_rate", "minutes_per_year"}
_REWORK_SHARE = 0.05  # t_mr over t_m1, in both of the paper's tables


def _read(table: int, kind: str, dtype: type | None = None) -> pd.DataFrame:
    if table not in (1, 2):
        raise ValueError(f"the paper has tables 1 and 2; got {table!r}")
    return pd.read_csv(DATA / f"table{table}_{kind}.csv", dtype=dtype).astype({"case": int})


def inputs(table: int = 1) -> pd.DataFrame:
    """Return the inputs of Table 1 or 2, a row a case, named and in units as in a Part."""
    return _read(table, "inputs").set_index("case")


def printed(table: int = 1) -> pd.DataFrame:
    """Return a table's printed results as text, which keeps their trailing zeros."""
    return _read(table, "printed", str).set_index("case")


def cases(table: int = 1) -> Part:
    """Return all of a table's cases as one Part of arrays."""
    return Part(**inputs(table))


def case(number: int, table: int = 1) -> Part:
    """Return one case, numbered as in the paper."""
    rows = inputs(table)
    if number not in rows.index:
        raise ValueError(f"Table {table} has cases 1 to {len(rows)}; got {number!r}")
    return Part(**rows.loc[number])


def example(**changes: Quantity | None) -> Part:
    """Return the book's running example: Table 1's case 1, with our price for an inspection.

    Each keyword changes one input of the Part. Two inputs are derived from the others, unless they
    are given too: the setup cost is k t_s, and rework takes 5% of the machining time.

    >>> example(setup_time=60).setup_cost is None, example(machining_time=40).rework_time
    (True, 2.0)
    """
    if unknown := sorted(changes.keys() - RANGES.keys()):
        raise TypeError(f"a part has no input {unknown[0]!r}; its inputs are {', '.join(RANGES)}")
    # The type checker cannot tell which inputs may be None; Part refuses the others.
    part = replace(case(1), **{"inspection_cost": 0.50} | changes)  # type: ignore[arg-type]
    if "setup_cost" not in changes and changes.keys() & _SETUP_COST_DEPENDS_ON:
        part = replace(part, setup_cost=None)
    if "rework_time" not in changes:
        part = replace(part, rework_time=_REWORK_SHARE * part.machining_time)
    return part


def table1(parts: Part | None = None) -> pd.DataFrame:
    """Compute Table 1's lot sizes, unrounded, in units started.

    ``parts`` holds variants of the paper's five cases; None means the cases themselves.
    """
    parts = parts or cases(1)
    lots = {"eoq": eoq(parts), "gtoq": gtoq(parts), "gtoqirr": optimal_lot_size(parts)}
    return pd.DataFrame(lots, index=inputs(1).index)


def table2(parts: Part | None = None) -> pd.DataFrame:
    """Compute Table 2, unrounded, and the holding cost that the paper leaves out of it.

    ``parts`` holds variants of the paper's six cases; None means the cases themselves. Lot size and
    inventory are in units, and the costs in dollars a year.
    """
    parts = parts or cases(2)
    lot = optimal_lot_size(parts)
    yearly = costs(parts, lot)
    columns = {
        "reject_fraction": parts.reject_fraction,
        "rework_fraction": parts.rework_fraction,
        "gtoqirr": lot,
        "setup_cost": yearly.setup,
        "wip_cost": yearly.wip,
        "finished_stock": cycle(parts, lot).finished_stock,
        "quality_cost": yearly.quality,
        "holding_cost": yearly.holding,
    }
    return pd.DataFrame(columns, index=inputs(2).index)


def matches(computed: float, text: str) -> bool:
    """Tell whether a number rounds to a printed one.

    >>> matches(512.4024, "512.40"), matches(215.468, "216")
    (True, False)
    """
    return f"{computed:.{len(text.partition('.')[2])}f}" == text


def with_rounded_times(parts: Part) -> Part:
    """Round the times to six decimals of a year, as the authors appear to have done."""
    year = parts.minutes_per_year
    times = {name: getattr(parts, name) for name in ("setup_time", "machining_time")}
    return replace(parts, **{name: (t / year).round(6) * year for name, t in times.items()})


def comparison() -> pd.DataFrame:
    """Compare each printed result with the computed one: exact, explained or MISMATCH."""
    rows = []
    for table, results in ((1, table1()), (2, table2())):
        texts = printed(table)
        for number, quantity in product(texts.index, texts.columns):
            text, computed = texts[quantity][number], results[quantity][number]
            verdict = "exact" if matches(computed, text) else "MISMATCH"
            cause = ""
            if verdict != "exact" and (table, number, quantity) == (1, 4, "eoq"):
                rounded = table1(with_rounded_times(cases(1)))[quantity][number]
                if matches(rounded, text):
                    verdict = "explained"
                    cause = f"times rounded to six decimals of a year give {rounded:.4f}"
            rows.append((table, number, quantity, text, computed, verdict, cause))
    columns = ["table", "case", "quantity", "printed", "computed", "verdict", "cause"]
    return pd.DataFrame(rows, columns=columns)
