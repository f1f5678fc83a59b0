"""A problem sheet for each student, and the key."""

import csv
import hashlib
import io
import re
from collections.abc import Callable
from dataclasses import dataclass, field

from booktools.course import mistakes
from booktools.course.drawing import Draw, Seed
from booktools.course.pages import Files, render
from booktools.course.student import NAMESAKES_ID, name_alone
from booktools.course.working import OF_THE_LOT, TOLERANCE, Step, Working, as_percent, number
from gtoqirr import Part, optimal_lot_size
from gtoqirr import equations as eq

TRIAL = 100  # the lot size of the first questions
WORKING_DAYS = 250
Questions = dict[str, Callable[[Part], Working | float]]


def cycle_in_days(part: Part, lot: float) -> Working:
    days = WORKING_DAYS * eq.cycle_time(part, lot)
    working = Working(part, Q=lot).step("cycle", f"{WORKING_DAYS} × t_c", days, "working days")
    return working.refuse(mistakes.of_inputs(lambda p: WORKING_DAYS * eq.cycle_time(p, lot), part))


def percent_busy(part: Part, lot: float) -> Working:
    percent = 100 * eq.utilisation(part, lot)
    working = Working(part, Q=lot).step("utilisation", "100 × t_p / t_c", percent, "percent")
    return working.refuse(mistakes.of_utilisation(lambda p: 100 * eq.utilisation(p, lot), part))


def percent_busy_at_the_optimum(part: Part) -> Working:
    others = {"the EOQ": eq.eoq(part), f"a lot of {TRIAL}": TRIAL}
    working = percent_busy(part, float(optimal_lot_size(part)))
    return working.refuse({name: 100 * eq.utilisation(part, lot) for name, lot in others.items()})


def cost_of(symbol: str, part: Part, lot: float) -> Working:
    _, cost, _ = OF_THE_LOT[symbol]
    wrong = mistakes.of_wip(part, lot) if symbol == "WIP_c" else mistakes.of_a_cost(cost, part, lot)
    return Working(part, Q=lot).find(symbol).refuse(wrong)


def eoq_of(part: Part) -> Working:
    return Working(part).find("EOQ").refuse(mistakes.of_eoq(part))


def gtoqirr_of(part: Part) -> Working:
    return Working(part).find("Q*").refuse(mistakes.of_an_optimum(eq.gtoqirr, part))


def at_the_trial_lot(symbol: str) -> Callable[[Part], Working]:
    return lambda part: cost_of(symbol, part, TRIAL)


QUESTIONS: Questions = {
    f"For a lot of {TRIAL}, find the cycle time in working days.": (
        lambda part: cycle_in_days(part, TRIAL)
    ),
    "For that lot, find the unit value in dollars.": at_the_trial_lot("c"),
    "For that lot, find the quality cost in dollars a year.": at_the_trial_lot("Q_c"),
    "For that lot, find the WIP cost in dollars a year.": at_the_trial_lot("WIP_c"),
    "Find the EOQ, valuing a unit at its material and machining.": eoq_of,
    "Find the GTOQIRR lot size, unrounded.": gtoqirr_of,
    "Find the utilisation at that lot size, in percent.": percent_busy_at_the_optimum,
}
# Teachers' spreadsheets find the key's columns by these headings.
CSV_HEADINGS = {
    "Find the GTOQIRR lot size, unrounded.": "Find the GTOQIRR lot, unrounded.",
    "Find the utilisation at that lot size, in percent.": (
        "Find the utilisation at that lot, in percent."
    ),
}


def job_card(p: Part) -> dict[str, str]:
    """The inputs of a drawn part, as a student is given them."""
    return {
        "Demand": f"{p.demand:,.0f} good units a year",
        "Material": f"{p.material_cost:.0f} dollars a unit",
        "Setup": f"{p.setup_time:.0f} minutes, charged at the cell rate",
        "Machining": f"{p.machining_time:.0f} minutes a unit",
        "Inspection": f"{p.inspection_time:.0f} minutes, {p.inspection_cost:.2f} dollars",
        "Rework": f"{p.rework_fraction:.0%} of units, once, for {p.rework_time:.0f} minutes",
        "Rejects": f"{p.reject_fraction:.0%} of units",
        "Cell rate": f"{p.cell_rate:,.0f} dollars a year",
        "Carrying rate": f"{p.carrying_rate:.0%} a year",
        "Working year": f"{WORKING_DAYS} days of {p.minutes_per_year / WORKING_DAYS / 60:g} hours",
    }


@dataclass(frozen=True)
class Sheet:
    name: str  # as the class list has it, which only the key may show
    card: dict[str, str]
    answers: list[float]
    working: list[list[Step]]  # for each question, the steps that no earlier one has shown
    student_id: str = ""
    tolerances: list[float] = field(default_factory=list)
    too_close: list[list[str]] = field(default_factory=list)  # wrong methods that would pass

    @property
    def code(self) -> str:
        """Keeps apart namesakes, and names that differ only in case, punctuation or address."""
        # An ID is short enough to be found from its digest, so a namesake's numbers stand in.
        unique = " ".join(self.card.values()) if NAMESAKES_ID.search(self.name) else self.name
        return hashlib.sha256(unique.encode()).hexdigest()[:6]

    @property
    def heading(self) -> str:
        name = name_alone(self.name)
        return name if name == self.name else f"{name or 'Student'} (sheet {self.code})"

    @property
    def file_name(self) -> str:
        words = re.sub(r"\W+", "-", name_alone(self.name) or "student")
        return f"{words[:50].strip('-')}_{self.code}.html"


def sheet_for(
    name: str, seed: Seed, questions: Questions = QUESTIONS, *, student_id: str = ""
) -> Sheet:
    part = Draw(seed, name).part()
    answers, working, tolerances, too_close = [], [], [], []
    shown: set[Step] = set()
    for solve in questions.values():
        result = solve(part)
        steps = result.steps if isinstance(result, Working) else []
        answers.append(result.answer if isinstance(result, Working) else float(result))
        working.append([step for step in steps if step not in shown])
        shown.update(steps)
        tolerances.append(result.tolerance if isinstance(result, Working) else TOLERANCE)
        too_close.append(result.too_close if isinstance(result, Working) else [])
    return Sheet(name, job_card(part), answers, working, student_id, tolerances, too_close)


def handouts(sheets: list[Sheet], questions: Questions, notice: str = "") -> Files:
    """One page for each student."""
    return {f"sheets/{sheet.file_name}": to_print([sheet], questions, notice) for sheet in sheets}


def to_print(sheets: list[Sheet], questions: Questions, notice: str = "", font: str = "") -> str:
    """Any number of sheets in one page, each starting a new side of paper."""
    return _page("sheets.html", sheets, questions, notice, font)


def key(sheets: list[Sheet], questions: Questions, notice: str = "") -> Files:
    page = _page("key.html", sheets, questions, notice)
    return {"key.html": page, "key.csv": _key_as_csv(sheets, questions)}


def _page(
    template: str, sheets: list[Sheet], questions: Questions, notice: str, font: str = ""
) -> str:
    return render(
        template,
        sheets=sheets,
        questions=questions,
        notice=notice,
        font=font,
        percent=as_percent,
        number=number,
    )


def _key_as_csv(sheets: list[Sheet], questions: Questions) -> bytes:
    text = io.StringIO()
    # A quoted name cannot be split at its semicolon by a spreadsheet that expects those.
    writer = csv.writer(text, quoting=csv.QUOTE_NONNUMERIC)
    numbered = [f"{n}. {CSV_HEADINGS.get(asked, asked)}" for n, asked in enumerate(questions, 1)]
    each = [f"Tolerance {n} (%)" for n in range(1, len(questions) + 1)]
    writer.writerow(
        ["Student", *numbered, "File", "ID", "Tolerance (%)", *each, "Check the working of"]
    )
    for sheet in sheets:
        answers = [round(answer, 4) for answer in sheet.answers]
        name, file = _as_text(sheet.name), _as_text(sheet.file_name)
        student_id = sheet.student_id and f"'{sheet.student_id}"  # even jan01 would be a date
        percents = [100 * tolerance for tolerance in (TOLERANCE, *sheet.tolerances)]
        to_check = " ".join(f"Q{n}" for n, close in enumerate(sheet.too_close, 1) if close)
        writer.writerow([name, *answers, file, student_id, *percents, to_check])
    return text.getvalue().encode("utf-8-sig")  # Excel needs the mark to show accents


def _as_text(name: str) -> str:
    """An apostrophe stops a spreadsheet from running =A1, or shortening 007 to 7."""
    return name if name[0].isalpha() else f"'{name}"
