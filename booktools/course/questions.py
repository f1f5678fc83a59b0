"""The kinds of question in the bank. Each draws its numbers and lets the helper answer."""

import math
from collections.abc import Callable
from dataclasses import dataclass, replace

from booktools.course import mistakes
from booktools.course.drawing import Draw
from booktools.course.sheets import (
    WORKING_DAYS,
    cost_of,
    cycle_in_days,
    eoq_of,
    gtoqirr_of,
    percent_busy,
)
from booktools.course.working import YEARLY, Working, number
from gtoqirr import Part
from gtoqirr import equations as eq
from gtoqirr.checks import Quantity
from gtoqirr.extensions import (
    best_backorder_fraction,
    cost_counted_once,
    slowed,
    with_breakdowns,
)
from gtoqirr.extensions.counted_once import optimum_counted_once, total_counted_once


@dataclass(frozen=True)
class Question:
    text: str
    working: Working
    # A variant near one of these wrong answers is drawn again, so a change here changes a seed's
    # bank. Give any further wrong method to the working's refuse(), which narrows the margin.
    apart_from: list[Quantity]
    part: Part | None = None  # if given, its job card goes before the text
    is_count: bool = False
    same_count: tuple[str, ...] = ()  # the wrong methods that round to the right count
    digits: str = "six"  # to keep in each step


def _part_and_lot(draw: Draw) -> tuple[Part, int]:
    return draw.part(), draw.pick(60, 300, 10)


def _no_rejects(part: Part) -> Part:
    return replace(part, reject_fraction=0)


def classic_lot(draw: Draw) -> Question:
    part = draw.part()
    text = "Find the EOQ in units, valuing a unit at its material and machining."
    return Question(text, eoq_of(part), [eq.eoq(part) / math.sqrt(2)], part)


def reject_fraction(draw: Draw) -> Question:
    started, scrapped, reworked = draw.pick(200, 600, 10), draw.pick(8, 40), draw.pick(20, 60)
    lost = draw.pick(3, reworked // 2)
    text = (
        f"Of {started} units, {scrapped} are scrapped at the first inspection and {reworked} are "
        f"reworked. Of those, {reworked - lost} pass. Find the reject fraction, in percent."
    )
    working = Working(Q=started, scrapped=scrapped, reworked=reworked, saved=reworked - lost)
    percent = 100 * (scrapped + lost) / started
    working.step("rejects", "100 × (scrapped + reworked − saved) / Q", percent, "percent")
    working.refuse(
        {
            "every reworked unit as a reject": 100 * (scrapped + reworked) / started,
            "the saved units as rejects": 100 * (scrapped + reworked - lost) / started,
            "the rework fraction": 100 * reworked / started,
            "a share of the good units": 100 * (scrapped + lost) / (started - scrapped - lost),
            "a share of all inspections": 100 * (scrapped + lost) / (started + reworked),
        }
    )
    return Question(text, working, [100 * scrapped / started])


def cycle_time(draw: Draw) -> Question:
    part, lot = _part_and_lot(draw)
    text = f"Lots of {lot} are started. How many working days does each lot last?"
    return Question(text, cycle_in_days(part, lot), [WORKING_DAYS * lot / part.demand], part)


def unit_value(draw: Draw) -> Question:
    part, lot = draw.part(), draw.pick(20, 80, 5)
    text = f"Lots of {lot} are started. Find the unit value, in dollars."
    slip = eq.unit_value(replace(part, setup_time=0), lot)
    return Question(text, cost_of("c", part, lot), [slip], part)


def quality_cost(draw: Draw) -> Question:
    part, lot = _part_and_lot(draw)
    text = f"Lots of {lot} are started. Find the quality cost of Eq. (8), in {YEARLY}."
    slip = eq.quality(part, lot) * eq.good_fraction(part)
    return Question(text, cost_of("Q_c", part, lot), [slip], part)


def holding_cost(draw: Draw) -> Question:
    part, lot = _part_and_lot(draw)
    text = f"Lots of {lot} are started. Find the holding cost of finished goods, in {YEARLY}."
    slip = eq.holding(part, lot) / eq.good_fraction(part)
    return Question(text, cost_of("IH_c", part, lot), [slip], part)


def wip_cost(draw: Draw) -> Question:
    part, lot = _part_and_lot(draw)
    text = f"Lots of {lot} are started. Find the cost of work in process, in {YEARLY}."
    slip = eq.wip(part, lot) * eq.good_fraction(part)
    return Question(text, cost_of("WIP_c", part, lot), [slip], part)


def best_lot(draw: Draw) -> Question:
    part = draw.part()
    text = "Find the optimal lot size of Eq. (19), GTOQIRR, in units, unrounded."
    return Question(text, gtoqirr_of(part), [eq.eoq(part), eq.gtoq(part)], part)


def busy_share(draw: Draw) -> Question:
    part, lot = _part_and_lot(draw)
    text = f"Lots of {lot} are started. Find the station's utilisation, in percent."
    slips = [100 * eq.running_load(part), 100 * eq.utilisation(_no_rejects(part), lot)]
    return Question(text, percent_busy(part, lot), slips, part)


def smallest_lot(draw: Draw) -> Question:
    while True:
        part = draw.part()
        full = part.demand / eq.running_load(part)
        part = replace(part, demand=10 * round(full * draw.pick(85, 92) / 1000))
        unrounded = eq.smallest_fitting_lot(part)
        if 0.3 < unrounded % 1 < 0.7:  # so that rounding along the way cannot change the count
            break
    text = "What is the smallest whole-number lot size with which the station can meet demand?"
    working = Working(part).step("lot size", "⌈Q_min⌉", math.ceil(unrounded), "units")
    wrong = mistakes.of_inputs(eq.smallest_fitting_lot, part)
    same = tuple(
        name for name, lot in wrong.items() if lot != unrounded and math.ceil(lot) == working.answer
    )
    return Question(text, working, [math.floor(unrounded)], part, is_count=True, same_count=same)


def wrong_lot(draw: Draw) -> Question:
    part = draw.part()
    best = eq.gtoqirr(part)
    lot = 10 * round(best * draw.pick(20, 40) / 100)
    working = Working(α=eq.alpha(part), β=eq.beta(part), Q=lot)
    text = (
        f"A part's total cost is α / Q + β Q + γ, with α = {number(eq.alpha(part))} and "
        f"β = {number(eq.beta(part))}. How much more does a lot of {lot} cost than one of "
        f"the optimal size, unrounded, in {YEARLY}?"
    )
    extra = eq.total(part, lot) - eq.total(part, best)
    working.step("penalty", "α / Q + β × Q − 2 × √(α × β)", extra, YEARLY)
    working.refuse({"no β × Q": extra - eq.beta(part) * lot, "no 2": extra + eq.beta(part) * best})
    return Question(text, working, [eq.beta(part) * (lot - best)])


def lot_counted_once(draw: Draw) -> Question:
    part = draw.part()
    text = "Use the cost counted once. Find the optimal lot size, in units, unrounded."
    working = Working(part).find("Q_1").refuse(mistakes.of_an_optimum(optimum_counted_once, part))
    return Question(text, working, [eq.gtoqirr(part), eq.eoq(part)], part)


def saving_counted_once(draw: Draw) -> Question:
    part, lot = _part_and_lot(draw)
    better = replace(part, reject_fraction=draw.pick(1, 3) / 100)
    text = (
        f"Lots of {lot} are started, and will stay that size. New tooling cuts the rejects to "
        f"{better.reject_fraction:.0%}. By the cost counted once, what does it save, "
        f"in {YEARLY}?"
    )
    working = Working(part, Q=lot).find("T_1")
    after = Working(better, Q=lot).find("T_1")
    working.steps += [step for step in after.steps if step not in working.steps]
    before, now = cost_counted_once(part, lot), cost_counted_once(better, lot)
    working.known |= {"before": float(before), "after": float(now)}
    working.step("saving", "before − after", before - now, YEARLY)

    def saving(p: Part, q: float) -> eq.Term:
        tooled = eq.variant(p, reject_fraction=min(p.reject_fraction, better.reject_fraction))
        return total_counted_once(p, q) - total_counted_once(tooled, q)

    inventory = (
        eq.holding(part, lot) + eq.wip(part, lot) - eq.holding(better, lot) - eq.wip(better, lot)
    )
    working.refuse(mistakes.of_a_cost(saving, part, lot))
    added_on = [total_counted_once(mistakes.with_rejects_added_on(p), lot) for p in (part, better)]
    working.refuse(
        {
            "no holding or WIP cost": before - now - inventory,
            mistakes.ADDED_ON: added_on[0] - added_on[1],
        }
    )
    by_paper = eq.total(part, lot) - eq.total(better, lot)
    return Question(text, working, [by_paper], part, digits="eight")


def shared_cell(draw: Draw) -> Question:
    part, price = draw.part(), draw.pick(20, 150, 5)
    text = (
        "This part shares a cell that is at its load cap. The shadow price of setup time is "
        f"{price} dollars an hour. Use the cost counted once. Find the part's lot size, in units, "
        "unrounded."
    )

    def charged(p: Part) -> eq.Inputs:
        """A shadow price on setup time acts as a higher setup cost."""
        return eq.variant(p, setup_cost=eq.cost_per_setup(p) + price * p.setup_time / 60)

    working = Working(part, price=price)
    working.step("λ", "price × year / 60", price * part.minutes_per_year / 60, YEARLY)
    working.step("s", "d × t_s / y", eq.setup_load(part))
    working.step("Q", "√((α_1 + λ × s) / β)", optimum_counted_once(charged(part)), "units")
    working.refuse(mistakes.of_an_optimum(lambda p: optimum_counted_once(charged(p)), part))
    working.refuse({"Eq. (19) with the shadow price": eq.gtoqirr(charged(part))})
    return Question(text, working, [optimum_counted_once(part)], part)


def longest_wait(draw: Draw) -> Question:
    part, lot = _part_and_lot(draw)
    waiting = draw.pick(10, 80, 5)
    text = (
        f"Lots of {lot} are started. A backorder costs {waiting} dollars a unit for each year "
        "that it waits. With the optimal fraction of demand backordered, what "
        "is the longest waiting time, in working days?"
    )
    share = best_backorder_fraction(part, lot, waiting)
    cycle = WORKING_DAYS * eq.cycle_time(part, lot)
    working = Working(part, Q=lot, b=waiting).step("x", "i × c / (i × c + b)", share)
    working.step("wait", f"{WORKING_DAYS} × x × t_c", share * cycle, "working days")

    def wait(p: Part, q: float) -> eq.Term:
        per_unit = p.carrying_rate * eq.unit_value(p, q)
        return WORKING_DAYS * eq.cycle_time(p, q) * per_unit / (per_unit + waiting)

    working.refuse(mistakes.of_a_cost(wait, part, lot))
    slips = [(1 - share) * cycle, share * cycle / eq.good_fraction(part)]
    return Question(text, working, slips, part)


def busy_with_breakdowns(draw: Draw) -> Question:
    part, lot = _part_and_lot(draw)
    up, down = draw.pick(15, 40), draw.pick(3, 8)
    text = (
        f"Lots of {lot} are started. The station's mean time between failures (MTBF) is {up} "
        "hours of running time, and it never fails during a setup. Its mean time to repair (MTTR) "
        f"is {down} hours. Find the utilisation, repairs included, in percent."
    )
    plan = with_breakdowns(part, time_between_failures=60 * up, repair_time=60 * down)
    percent = 100 * eq.utilisation(slowed(part, plan.availability), lot)
    working = Working(part, Q=lot, t_f=up, t_r=down)
    working.step("a", "t_f / (t_f + t_r)", plan.availability)
    working.step("utilisation", "100 × (t_s + Q × τ / a) / t_c", percent, "percent")

    def with_repairs(p: Part, availability: float = up / (up + down)) -> eq.Term:
        setups = eq.setup_load(p) / lot
        return 100 * (setups + eq.running_load(p) / availability)

    working.refuse(
        mistakes.of_utilisation(with_repairs, part)
        | {
            "failures during setups too": 100 * eq.utilisation(part, lot) / plan.availability,
            "an availability of 1 − MTTR / MTBF": with_repairs(part, 1 - down / up),
        }
    )
    return Question(text, working, [100 * eq.utilisation(part, lot)], part)


@dataclass(frozen=True)
class Kind:
    title: str
    chapter: str  # the notebook that teaches it
    draw: Callable[[Draw], Question]
    in_lecture: bool = True
    seed_key: str = ""  # seeds the draws in place of the title. Released banks depend on it.


KINDS = [
    Kind("EOQ", "background", classic_lot),
    Kind("Reject fraction", "problem", reject_fraction),
    Kind("Cycle time", "time-and-value", cycle_time),
    Kind("Unit value", "time-and-value", unit_value),
    Kind("Quality cost", "quality-costs", quality_cost),
    Kind("Holding cost", "stock-costs", holding_cost),
    Kind("WIP cost", "stock-costs", wip_cost),
    Kind("Optimal lot size", "optimum", best_lot, seed_key="Best lot"),
    Kind("Utilisation", "capacity-and-penalties", busy_share),
    Kind(
        "Smallest feasible lot size",
        "capacity-and-penalties",
        smallest_lot,
        seed_key="Smallest lot that fits",
    ),
    Kind(
        "Cost of a wrong lot size",
        "capacity-and-penalties",
        wrong_lot,
        seed_key="Price of a wrong lot",
    ),
    Kind("Lot size counted once", "counted-once", lot_counted_once, seed_key="Lot counted once"),
    Kind("Saving counted once", "counted-once", saving_counted_once),
    Kind(
        "Longest waiting time", "shortages", longest_wait, in_lecture=False, seed_key="Longest wait"
    ),
    Kind("Utilisation with breakdowns", "breakdowns", busy_with_breakdowns, in_lecture=False),
    Kind(
        "Lot size in a shared cell",
        "shared-cell",
        shared_cell,
        in_lecture=False,
        seed_key="Lot in a shared cell",
    ),
]
