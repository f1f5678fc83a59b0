"""The capstone in words. Each sentence is chosen by the numbers that it reports."""

from types import SimpleNamespace

from _course.capstone import (
    CAP,
    Case,
    cheapest_lot,
    highest_cap,
    lot_to_use,
    lowest_cost,
    smallest_lot,
)
from _course.working import number
from gtoqirr import Part, best_whole_lot, costs, eoq, utilisation
from gtoqirr import equations as eq
from gtoqirr.extensions import cost_counted_once

NARROW = 0.08  # a saving within this share of the price may fall on its other side by cash
NEGLIGIBLE = 0.01  # of the total cost
MARKS = {
    "1. Inputs": 10,
    "1. Lot": 20,
    "2. Capacity": 20,
    "3. Tooling today": 15,
    "3. With the contract": 10,
    "4. Assumptions": 15,
    "Memo": 10,
}


def brief(case: Case) -> str:
    """The case as students get it, in Markdown."""
    p = SimpleNamespace(**case.valve.inputs())
    rework_time = p.machining_time if p.rework_time is None else p.rework_time
    in_hours = p.setup_time > 60 and p.setup_time % 30 == 0
    setup = f"{p.setup_time / 60:g} hours" if in_hours else f"{number(p.setup_time)} minutes"
    hours = p.minutes_per_year / 60
    unusual = "" if p.setup_cost is None else f" A setup costs {_money(p.setup_cost)} dollars."
    if p.rework_passes != 1:
        unusual += f" In Eq. (6), take n as {p.rework_passes:g}."
    return f"""\
A cell makes one valve body, in lots of {case.current_lot:,}. Customers take {number(p.demand)} a
year. A casting costs {_money(p.material_cost)} dollars. A setup takes {setup}, machining
{number(p.machining_time)} minutes and an inspection {number(p.inspection_time)} minutes, with
{_money(p.inspection_cost)} dollars of consumables.

Of the units started, {100 * p.rework_fraction:g}% need {number(rework_time)} minutes of rework and
{100 * p.reject_fraction:g}% end as scrap. The cell costs {_money(p.cell_rate / hours)} dollars an
hour for {number(hours)} hours a year, and stock costs {100 * p.carrying_rate:g}% of its value a
year.{unusual}

Write a two-page memo to the plant manager that answers these questions. Say how you count the
costs.

1. What lot size do you recommend, and what does it save? Would EOQ have done? ({_marks("1.")})
2. A new contract would take demand to {number(case.new_demand)} a year. Can the cell make that,
   and in what lots? ({_marks("2.")})
3. New tooling would bring scrap to {100 * case.better_rejects:g}%, for {_money(case.tooling_price)}
   dollars a year. Does it pay at today's demand? Does the contract change your advice?
   ({_marks("3.")})
4. Which two assumptions would you check on the shop floor first? ({_marks("4.")})

Another {_marks("Memo")} are for the memo itself: put the advice first, and round sensibly.
"""


def _marks(question: str) -> str:
    """Students get a question's total, since the names of its parts would hint at the traps."""
    return f"{sum(marks for part, marks in MARKS.items() if part.startswith(question))} marks"


def _money(dollars: float) -> str:
    in_cents = dollars != round(dollars) and dollars == round(dollars, 2)
    return f"{dollars:,.2f}" if in_cents else number(dollars)


def guide(case: Case) -> list[tuple[str, int, str]]:
    """Each part of the memo, its marks and what to look for."""
    look_for = {
        "1. Inputs": "Consistent units, and a word on how the costs are counted.",
        "1. Lot": _lot_today(case),
        "2. Capacity": (
            f"With the contract, {_capacity(case.contract)} "
            "Half marks at most if utilisation is not checked."
        ),
        "3. Tooling today": _tooling_today(case),
        "3. With the contract": _tooling_with_contract(case),
        "4. Assumptions": "Two that matter here, such as tool wear and breakdowns.",
        "Memo": "The advice comes first, with sensible rounding.",
    }
    return [(part, marks, look_for[part]) for part, marks in MARKS.items()]


def traps(case: Case) -> str:
    """Say which of the two traps these numbers set."""
    capacity = "the formula's lot for the contract does not fit on the station"
    tooling = "the tooling seems to pay by Eq. (18), but does not when each dollar is counted once"
    if case.capacity_trap and case.tooling_trap:
        return f"The case has two traps. First, {capacity}. Second, at today's demand {tooling}."
    no_capacity = "The formula's lot for the contract fits on the station."
    if not case.can_compare(case.valve):
        no_tooling = "Today's hours, and not the savings, settle the question of tooling."
    elif case.should_buy(case.valve):
        no_tooling = "The tooling pays today even when each dollar is counted once."
    else:
        no_tooling = "The tooling does not pay today by either count."
    if case.capacity_trap:
        return f"With these numbers the case has one trap: {capacity}. {no_tooling}"
    if case.tooling_trap:
        return f"With these numbers the case has one trap: today {tooling}. {no_capacity}"
    return f"With these numbers the case has no trap. {no_capacity} {no_tooling}"


def _saves(dollars: float) -> str:
    return f"saves {dollars:z,.0f}" if dollars >= 0 else f"loses {-dollars:,.0f}"


def _capacity(part: Part) -> str:
    once, lot, smallest = cheapest_lot(part), best_whole_lot(part), smallest_lot(part)
    text = (
        f"the lot counted once, {once:,}, has a utilisation of {utilisation(part, once):.1%}, and "
        f"that of Eq. (19), {lot:,}, has {utilisation(part, lot):.1%}."
    )
    if smallest is None:
        return f"{text} The running load alone is {eq.running_load(part):.1%}, so no lot fits."
    text += f" Lots of {smallest:,} or more fit"
    text += f". The slides' sixth idle takes {smallest_lot(part, highest_cap(part)):,}"
    if with_margin := smallest_lot(part, CAP):
        text += f", and their cap of {CAP:.0%} takes {with_margin:,}"
    return f"{text}. Accept any lot that fits."


def _lot_today(case: Case) -> str:
    valve, smallest = case.valve, smallest_lot(case.valve)
    if smallest is None:
        return f"The cell cannot make even today's demand: {_capacity(valve)}"
    lot, formula_lot = lot_to_use(valve), best_whole_lot(valve)

    def extra(other: float) -> float:
        return float(cost_counted_once(valve, other)) - lowest_cost(valve)

    def fits(other: float) -> bool:
        return bool(other >= min(smallest, eq.smallest_fitting_lot(valve)))

    def compared(name: str, other: float) -> str:
        if not fits(other):
            return f"{name}, {other:,.0f}, does not fit on the station."
        more = "more" if extra(other) >= 0 else "less"
        dollars = abs(extra(other))
        share = dollars / lowest_cost(valve)
        return f"{name}, {other:,.0f}, costs {dollars:,.0f} {more}, or {share:.2%} of the total."

    best = "best lot" if lot == cheapest_lot(valve) else "best lot that fits"
    text = f"Counted once, the {best} is {lot:,}. "
    if case.current_lot < smallest:
        text += f"Today's lot of {case.current_lot:,} does not fit, so there is no saving to quote."
    else:
        text += f"It {_saves(extra(case.current_lot))} dollars a year."
    classic = float(eoq(valve))
    will_do = fits(classic) and extra(classic) < NEGLIGIBLE * lowest_cost(valve)
    text += f" {compared('The EOQ', classic)} So EOQ would {'' if will_do else 'not '}have done."
    text += f" {compared('The lot of Eq. (19)', float(formula_lot))}"
    if min(case.current_lot, formula_lot) >= smallest:
        by_paper = costs(valve, case.current_lot).total - costs(valve, formula_lot).total
        text += f" By Eq. (18), that lot {_saves(float(by_paper))}."
    return f"{text} Each yardstick has its own best lot, so accept any of them that fits."


def _when_hours_decide(case: Case, part: Part) -> str:
    if smallest_lot(case.tooled(part)):
        return "Only with the tooling can one station make this demand, so it is needed."
    if smallest_lot(part):
        return "With the tooling one station can no longer make this demand, so do not buy it."
    return "One station cannot make this demand with or without the tooling; find hours first."


def _verdict(case: Case, part: Part) -> str:
    """The tooling against its price, for a memo that keeps the slides' round cap."""
    saving, price = case.split(part, CAP), case.tooling_price
    total = case.saving(part, CAP)
    verdict = "it pays" if total > price else "it does not pay"
    if abs(total - price) <= NARROW * price:
        verdict += ", narrowly. Accept either advice from a memo that calls it close"
    text = (
        f"Counted once, the tooling {_saves(total)} dollars a year: {saving.bills:z,.0f} in bills, "
        f"{saving.hours:z,.0f} in freed hours and {saving.stock:z,.0f} in stock. "
        f"Against a price of {price:,.0f}, {verdict}."
    )
    if total > price >= total - saving.hours:
        text += " Without the hours it does not pay; accept that from a memo that says why."
    return text


def _tooling_today(case: Case) -> str:
    valve = case.valve
    if not case.can_compare(valve):
        return _when_hours_decide(case, valve)
    return f"{_verdict(case, valve)} By Eq. (18) it {_saves(case.saving_by_paper(valve))}."


def _other_margins(case: Case) -> str:
    cap = case.turning_cap(case.contract)
    if cap is None:
        return ""
    if cap == 1:
        return " It pays with any other margin too, or none."
    return (
        f" The verdict turns on the margin: it pays with a cap of {cap:.1%} or less, and not with "
        "a higher one. Mark the memo by its own margin."
    )


def _tooling_with_contract(case: Case) -> str:
    before, after = case.contract, case.tooled(case.contract)
    changes = case.should_buy(before, CAP) != case.should_buy(case.valve, CAP)
    answer = f"The contract {'changes' if changes else 'does not change'} the advice."
    if not case.can_compare(before):
        return f"{answer} {_when_hours_decide(case, before)}"
    lots = lot_to_use(before, CAP), lot_to_use(after, CAP)
    return (
        f"{answer} The lots to use are {lots[0]:,} without the tooling and {lots[1]:,} "
        f"with it, at utilisations of {utilisation(before, lots[0]):.1%} and "
        f"{utilisation(after, lots[1]):.1%}. {_verdict(case, before)}{_other_margins(case)}"
    )
