"""A student at a calculator, who reads only the question's words and may make one mistake."""

import math
import re

MISTAKES = [
    *("no yield", "no rework", "no inspection", "one inspection", "no consumables", "no setup"),
    *("rework as long as machining", "minutes for years", "hours for years", "calendar year"),
    *("percent for fraction", "fraction for percent", "365 days", "years for days"),
    *("2 too many", "2 too few", "EOQ", "GTOQ", "other cost measure", "no WIP", "material only"),
    *("yield added on", "no half", "finished value", "round down", "other share", "no price"),
    *("price per year", "first pass only", "all rework lost", "no repairs", "setups fail too"),
    *("availability by subtraction", "lot of good units"),
]


def after(words, text):
    found = re.search(rf"{words} ?([\d,]*\.?\d+)", text)
    return float(found[1].replace(",", "")) if found else None


class Student:
    def __init__(self, text, mistake=None, digits=17):
        self.text, self.mistake, self.digits = text, mistake, digits
        self.lot = after("[Ll]ots? of", text)
        if "Demand" not in text:
            return
        self.d, self.M, self.k = (after(f"{x}:", text) for x in ("Demand", "Material", "Cell rate"))
        self.i = after("Carrying rate:", text) / self.unless("percent for fraction", 1, 100)
        self.p0 = self.unless("no yield", 0, after("Rejects:", text) / 100)
        self.p1 = self.unless("no rework", 0, after("Rework:", text) / 100)
        self.I = self.unless("no consumables", 0, after(r"Inspection: \d+ minutes,", text))
        years = {"minutes for years": 1, "hours for years": 60, "calendar year": 525_600}
        self.year = years.get(mistake, 120_000)
        self.setup, self.machining = after("Setup:", text), after("Machining:", text)
        self.inspection = self.unless("no inspection", 0, after("Inspection:", text))
        self.rework = self.unless(
            "rework as long as machining", self.machining, after("once, for", text)
        )
        self.days = {"365 days": 365, "years for days": 1}.get(mistake, 250)

    def unless(self, mistake, wrong, right):
        return wrong if self.mistake == mistake else right

    def r(self, value):
        return float(f"{value:.{self.digits}g}")

    def y(self):
        return 1 - self.p0

    def starts(self):
        return self.r(self.d * self.unless("yield added on", 1 + self.p0, 1 / self.y()))

    def t_s(self):
        return self.r(self.setup / self.year)

    def tau(self):
        again = self.rework + self.unless("one inspection", 0, self.inspection)
        return self.r((self.machining + self.inspection + self.p1 * again) / self.year)

    def t_c(self, Q):
        return self.r(Q / self.starts())

    def t_p(self, Q):
        return self.r(self.unless("no setup", 0, self.t_s()) + Q * self.tau())

    def c(self, Q):
        return self.r(self.M + self.unless("material only", 0, self.k * self.t_p(Q) / Q))

    def root(self, square):
        return math.sqrt(square * {"2 too many": 2, "2 too few": 0.5}.get(self.mistake, 1))

    def percent(self, share):
        return share * self.unless("fraction for percent", 1, 100)

    def eoq(self):
        time = self.unless("material only", 0, self.r(self.k * self.machining / self.year))
        return self.root(
            2 * self.r(self.k * self.t_s()) * self.d / self.r(self.i * (self.M + time))
        )

    def optimum(self, paper, price=0):
        if self.mistake == "EOQ":
            return self.eoq()
        if self.mistake == "GTOQ":
            self.p0 = self.p1 = self.inspection = price = 0
        starts, A = self.starts(), self.r(self.k * self.t_s())
        again = (self.p0 + self.p1) * self.unless("other cost measure", not paper, paper)
        price *= {"no price": 0, "price per year": 1}.get(self.mistake, 2000)
        alpha = self.r(
            starts * (A * (1 + again + self.i * self.t_s() / 2) + price * self.setup / 120_000)
        )
        time = self.r(self.k * self.tau())
        wip = self.unless("no WIP", 0, self.r(starts * self.tau() * (2 * self.M + time)))
        return self.root(alpha / self.r(self.i / 2 * (self.r(self.y() * (self.M + time)) + wip)))

    def quality(self, Q):
        each = self.r(self.I * (1 + self.p1) + self.c(Q) * (self.p1 + self.p0))
        return self.starts() * each

    def holding(self, Q):
        good = Q * self.unless("lot of good units", 1, self.y())
        return self.r(self.i * self.c(Q) * good / self.unless("no half", 1, 2))

    def wip(self, Q):
        value = self.unless("finished value", 2 * self.c(Q), self.M + self.c(Q))
        share = self.r(self.t_p(Q) / self.t_c(Q))
        return self.r(self.i * Q * share * value / self.unless("no half", 1, 2))

    def total(self, Q):
        per_unit = self.M + self.unless("no setup", 0, self.r(self.k * self.t_s() / Q))
        own = self.r(self.k * self.tau()) + self.I * (1 + self.p1)
        starts = self.starts()
        bills = starts * per_unit + self.unless("other cost measure", self.quality(Q), starts * own)
        return self.r(bills + self.holding(Q) + self.wip(Q))

    def saving(self):
        before = self.total(self.lot)
        self.p0 = after("rejects to", self.text) / 100
        return before - self.total(self.lot)

    def rejects(self):
        started, scrapped, reworked, saved = map(int, re.findall(r"\d+", self.text)[:4])
        lost = {"first pass only": 0, "all rework lost": reworked}.get(
            self.mistake, reworked - saved
        )
        base = started - self.unless("lot of good units", scrapped + lost, 0)
        return self.percent((scrapped + lost) / base)

    def smallest(self):
        starts = self.starts()
        lot = self.r(starts * self.t_s()) / (1 - self.r(starts * self.tau()))
        return self.unless("round down", math.floor, math.ceil)(lot)

    def penalty(self):
        alpha, beta = (self.r(after(f"{x} =", self.text)) for x in "αβ")
        best = self.r(self.root(alpha / beta))
        return self.r(alpha / self.lot + beta * self.lot) - self.r(alpha / best + beta * best)

    def wait(self):
        h, b = self.r(self.i * self.c(self.lot)), after("backorder costs", self.text)
        return self.days * self.r(self.unless("other share", b, h) / (h + b)) * self.t_c(self.lot)

    def with_breakdowns(self):
        up, down = after(r"\(MTBF\) is", self.text), after(r"\(MTTR\) is", self.text)
        wrong = {"no repairs": 1, "availability by subtraction": 1 - down / up}
        a = self.r(wrong.get(self.mistake, up / (up + down)))
        setup = self.unless("no setup", 0, self.t_s() / self.unless("setups fail too", a, 1))
        return self.percent(self.r(setup + self.lot * self.tau() / a) / self.t_c(self.lot))

    def utilisation(self, Q):
        return self.percent(self.t_p(Q) / self.t_c(Q))


METHODS = {
    "EOQ": Student.eoq,
    "Reject fraction": Student.rejects,
    "Cycle time": lambda s: s.days * s.t_c(s.lot),
    "Unit value": lambda s: s.c(s.lot),
    "Quality cost": lambda s: s.quality(s.lot),
    "Holding cost": lambda s: s.holding(s.lot),
    "WIP cost": lambda s: s.wip(s.lot),
    "Optimal lot size": lambda s: s.optimum(paper=True),
    "Utilisation": lambda s: s.utilisation(s.lot),
    "Smallest feasible lot size": Student.smallest,
    "Cost of a wrong lot size": Student.penalty,
    "Lot size counted once": lambda s: s.optimum(paper=False),
    "Saving counted once": Student.saving,
    "Longest waiting time": Student.wait,
    "Utilisation with breakdowns": Student.with_breakdowns,
    "Lot size in a shared cell": lambda s: s.optimum(False, after("setup time is", s.text)),
}
