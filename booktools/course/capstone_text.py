"""The capstone in words. Each sentence is chosen by the numbers that it reports."""

from types import SimpleNamespace

from booktools.course.capstone import (
    CAP,
    Case,
    cheapest_lot,
    highest_cap,
    lot_to_use,
    lowest_cost,
    smallest_lot,
)
from booktools.course.working import number
from gtoqirr import Part, best_whole_lot, costs, eoq, utilisation
from gtoqirr import equations as eq
from gtoqirr.extensions import cost_counted_once

NARROW = 0.08  # a saving within this share of the price is too close to call
NEGLIGIBLE = 0.01  # of the total cost
MARKS = {
    "1. Inputs": 10,
    "1. Lot size": 20,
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
hour for {number(hours)} hours a year, and holding inventory costs
{100 * p.carrying_rate:g}% of its value a year.{unusual}

Write a two-page memo to the plant manager that answers these questions. Say which cost measure you
use.

1. What lot size do you recommend, and what does it save? Is the EOQ good enough? ({_marks("1.")})
2. A new contract would take demand to {number(case.new_demand)} a year. Can the cell make that,
   and with what lot size? ({_marks("2.")})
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
        "1. Inputs": "Consistent units, and a statement of the cost measure used.",
        "1. Lot size": _lot_today(case),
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
    capacity = "the formula's lot size for the contract is not feasible"
    tooling = "the tooling seems to pay by Eq. (18), but not by the cost counted once"
    if case.capacity_trap and case.tooling_trap:
        return f"The case has two traps. First, {capacity}. Second, at today's demand {tooling}."
    no_capacity = "The formula's lot size for the contract is feasible."
    if not case.can_compare(case.valve):
        no_tooling = "Today's capacity, and not the saving, decides the question of tooling."
    elif case.should_buy(case.valve):
        no_tooling = "The tooling pays today even by the cost counted once."
    else:
        no_tooling = "The tooling does not pay today by either cost measure."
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
        f"the lot size for the cost counted once, {once:,}, gives a utilisation of "
        f"{utilisation(part, once):.1%}. That of Eq. (19), {lot:,}, "
        f"gives {utilisation(part, lot):.1%}."
    )
    if smallest is None:
        running = eq.running_load(part)
        return f"{text} The running load alone is {running:.1%}, so no lot size is feasible."
    text += f" Lots of {smallest:,} or more are feasible."
    text += " A capacity cushion of one sixth of spare capacity"
    text += f" needs {smallest_lot(part, highest_cap(part)):,}"
    if under_cap := smallest_lot(part, CAP):
        text += f", and a load cap of {CAP:.0%} needs {under_cap:,}"
    return f"{text}. Accept any feasible lot size."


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
            return f"{name}, {other:,.0f}, is not feasible."
        more = "more" if extra(other) >= 0 else "less"
        dollars = abs(extra(other))
        share = dollars / lowest_cost(valve)
        return f"{name}, {other:,.0f}, costs {dollars:,.0f} {more}, or {share:.2%} of the total."

    best = "optimal" if lot == cheapest_lot(valve) else "cheapest feasible"
    text = f"By the cost counted once, the {best} lot size is {lot:,}. "
    if case.current_lot < smallest:
        text += f"Today's lot size, {case.current_lot:,}, is not feasible, so it gives no saving."
    else:
        text += f"It {_saves(extra(case.current_lot))} dollars a year."
    classic = float(eoq(valve))
    will_do = fits(classic) and extra(classic) < NEGLIGIBLE * lowest_cost(valve)
    text += f" {compared('The EOQ', classic)} So it is {'' if will_do else 'not '}good enough."
    text += f" {compared('The lot size of Eq. (19)', float(formula_lot))}"
    if min(case.current_lot, formula_lot) >= smallest:
        by_paper = costs(valve, case.current_lot).total - costs(valve, formula_lot).total
        text += f" By the paper's total cost, that lot size {_saves(float(by_paper))}."
    return f"{text} Each cost measure has its own optimum, so accept any that is feasible."


def _when_capacity_decides(case: Case, part: Part) -> str:
    if smallest_lot(case.tooled(part)):
        return "Only with the tooling can one station make this demand, so it is needed."
    if smallest_lot(part):
        return "With the tooling one station can no longer make this demand, so do not buy it."
    return "One station cannot make this demand with or without the tooling; add capacity first."


def _verdict(case: Case, part: Part) -> str:
    """The tooling against its price, for a memo that keeps to the slides' load cap."""
    saving, price = case.split(part, CAP), case.tooling_price
    total = case.saving(part, CAP)
    verdict = "it pays" if total > price else "it does not pay"
    if abs(total - price) <= NARROW * price:
        verdict += ", narrowly. Accept either advice from a memo that calls it close"
    text = (
        f"Counted once, the tooling {_saves(total)} dollars a year: {saving.bills:z,.0f} in cash "
        f"savings, {saving.hours:z,.0f} in freed capacity and {saving.stock:z,.0f} in holding and "
        "WIP costs. "
        f"Against a price of {price:,.0f}, {verdict}."
    )
    if total > price >= total - saving.hours:
        text += " Without the freed capacity it does not pay; accept that if the memo says why."
    return text


def _tooling_today(case: Case) -> str:
    valve = case.valve
    if not case.can_compare(valve):
        return _when_capacity_decides(case, valve)
    by_paper = _saves(case.saving_by_paper(valve))
    return f"{_verdict(case, valve)} By the paper's total cost it {by_paper}."


def _other_caps(case: Case) -> str:
    cap = case.turning_cap(case.contract)
    if cap is None:
        return ""
    if cap == 1:
        return " It pays with any other load cap too, or none."
    return (
        f" The verdict depends on the load cap: the tooling pays with a cap of {cap:.1%} or less, "
        "and not with a higher one. Mark the memo by the cap that it uses."
    )


def _tooling_with_contract(case: Case) -> str:
    before, after = case.contract, case.tooled(case.contract)
    changes = case.should_buy(before, CAP) != case.should_buy(case.valve, CAP)
    answer = f"The contract {'changes' if changes else 'does not change'} the advice."
    if not case.can_compare(before):
        return f"{answer} {_when_capacity_decides(case, before)}"
    lots = lot_to_use(before, CAP), lot_to_use(after, CAP)
    return (
        f"{answer} The lot sizes to use are {lots[0]:,} without the tooling and {lots[1]:,} "
        f"with it, at utilisations of {utilisation(before, lots[0]):.1%} and "
        f"{utilisation(after, lots[1]):.1%}. {_verdict(case, before)}{_other_caps(case)}"
    )
