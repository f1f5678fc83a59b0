"""Working as a marker reads it: the formula, the numbers put in, the result.

Every result comes from the helper. The formulas here are only its labels, in HTML that a course
platform shows without a maths filter, and the tests redo each line from its printed numbers.
"""

import re
from dataclasses import dataclass

import numpy as np
from markupsafe import Markup

from booktools.course.mistakes import Mistakes
from gtoqirr import Part
from gtoqirr import equations as eq
from gtoqirr.checks import Quantity
from gtoqirr.extensions import counted_once
from gtoqirr.model import Formula

TOLERANCE = 0.01  # of an answer; three significant digits are always within half of this
TIGHTER = (0.005, 0.002, 0.001, 0.0005, 0.0002)  # the last allows for steps rounded to six digits
CLEARANCE = 1.5  # a wrong method is at least this many tolerances away, so that rounding is no help
YEARLY = "dollars a year"
SYMBOL = re.compile(r"[A-Za-zα-ω][A-Za-z0-9_*]*")
INPUTS = {
    "d": "demand",
    "M_c": "material_cost",
    "setup": "setup_time",
    "t_m1": "machining_time",
    "t_mr": "rework_time",
    "t_i": "inspection_time",
    "k": "cell_rate",
    "i": "carrying_rate",
    "p_0": "reject_fraction",
    "p_1r": "rework_fraction",
    "I_c": "inspection_cost",
    "n": "rework_passes",
    "year": "minutes_per_year",
}
Rule = tuple[str, Formula, str]  # the formula, the helper's function for it, the unit
OF_THE_PART: dict[str, Rule] = {
    "y": ("1 − p_0", eq.good_fraction, ""),
    "t_s": ("setup / year", eq.setup_years, "years"),
    "τ": ("(t_m1 + t_i + p_1r × (t_mr + t_i)) / year", eq.unit_time, "years a unit"),
    "A": ("k × t_s", eq.cost_per_setup, "dollars"),
    "EOQ": ("√(2 × A × d / (i × (M_c + k × t_m1 / year)))", eq.eoq, "units"),
    "α": ("d / y × (A + i × k × t_s² / 2 + k × t_s × (n × p_1r + p_0))", eq.alpha, ""),
    "β": ("i / 2 × (y × (M_c + k × τ) + d × τ / y × (2 × M_c + k × τ))", eq.beta, ""),
    "Q*": ("√(α / β)", eq.gtoqirr, "units"),
    "α_1": ("d / y × (A + i × k × t_s² / 2)", counted_once.alpha_counted_once, ""),
    "Q_1": ("√(α_1 / β)", counted_once.optimum_counted_once, "units"),
    "Q_min": ("(d × t_s / y) / (1 − d × τ / y)", eq.smallest_fitting_lot, "units"),
}
OF_THE_LOT: dict[str, Rule] = {
    "t_c": ("Q × y / d", eq.cycle_time, "years"),
    "t_p": ("t_s + Q × τ", eq.processing_time, "years"),
    "c": ("M_c + k × t_p / Q", eq.unit_value, "dollars"),
    "Q_c": ("d / y × (I_c × (1 + p_1r) + c × (n × p_1r + p_0))", eq.quality, YEARLY),
    "IH_c": ("i × c × Q × y / 2", eq.holding, YEARLY),
    "WIP_c": ("i × Q / 2 × t_p / t_c × (M_c + c)", eq.wip, YEARLY),
    "T_1": (
        "d / y × (M_c + k × τ + I_c × (1 + p_1r) + A / Q) + IH_c + WIP_c",
        counted_once.total_counted_once,
        YEARLY,
    ),
}


def number(value: float) -> str:
    """Write six significant digits at most, with no exponent."""
    text = np.format_float_positional(value, precision=6, fractional=False, trim="-")
    whole, point, rest = text.partition(".")
    return f"{float(whole):,.0f}{point}{rest}"


def as_percent(tolerance: float) -> str:
    return f"{100 * tolerance:g}%"


def with_subscripts(text: str) -> Markup:
    return Markup(re.sub(r"_([A-Za-z0-9]+)", r"<sub>\1</sub>", str(Markup.escape(text))))


@dataclass(frozen=True)
class Step:
    symbol: str
    formula: str
    numbers: str
    value: float
    unit: str

    def __html__(self) -> Markup:
        line = f"{self.symbol} = {self.formula} = {self.numbers} = {number(self.value)} {self.unit}"
        return with_subscripts(line.strip())


class Working:
    """Steps towards an answer. A symbol that is needed and not yet known gets a step first."""

    def __init__(self, part: Part | None = None, **given: float) -> None:
        self.part = part
        self.steps: list[Step] = []
        inputs = {symbol: getattr(part, name) for symbol, name in INPUTS.items()} if part else {}
        self.known: dict[str, float] = inputs | given
        self.mistakes: dict[str, float] = {}

    @property
    def answer(self) -> float:
        return self.steps[-1].value

    def refuse(self, mistakes: Mistakes) -> "Working":
        """Note where wrong methods lead. One that this formula does not allow changes nothing."""
        self.mistakes |= {
            name: float(value)
            for name, value in mistakes.items()
            if not np.isclose(value, self.answer, rtol=1e-12, atol=0)
        }
        return self

    def _mistakes_near(self, tolerance: float) -> list[str]:
        reach = CLEARANCE * tolerance * abs(self.answer)
        return [name for name, value in self.mistakes.items() if abs(value - self.answer) < reach]

    @property
    def too_close(self) -> list[str]:
        """The wrong methods that no fair tolerance can tell from the right one."""
        return self._mistakes_near(TIGHTER[-1])

    @property
    def tolerance(self) -> float:
        """The widest that refuses all the other wrong methods."""
        return next(t for t in (TOLERANCE, *TIGHTER) if self._mistakes_near(t) == self.too_close)

    def step(self, symbol: str, formula: str, value: Quantity, unit: str = "") -> "Working":
        for needed in SYMBOL.findall(formula):
            if needed not in self.known:
                self.find(needed)
        numbers = SYMBOL.sub(lambda match: number(self.known[match[0]]), formula)
        self.steps.append(Step(symbol, formula, numbers, float(value), unit))
        self.known[symbol] = float(value)
        return self

    def find(self, symbol: str) -> "Working":
        """Work out one of the model's own quantities."""
        if symbol in OF_THE_LOT:
            formula, function, unit = OF_THE_LOT[symbol]
            return self.step(symbol, formula, function(self.part, self.known["Q"]), unit)
        formula, function, unit = OF_THE_PART[symbol]
        return self.step(symbol, formula, function(self.part), unit)
