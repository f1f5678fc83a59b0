"""A problem sheet for each student, and the key."""

import csv
import hashlib
import io
import re
from collections.abc import Callable
from dataclasses import dataclass

from _course.drawing import Draw, Seed
from _course.pages import Files, render
from _course.student import NAMESAKES_ID, name_alone
from _course.working import TOLERANCE, Step, Working
from gtoqirr import Part, cycle, optimal_lot_size, utilisation

TRIAL = 100  # the lot size of the first questions
WORKING_DAYS = 250
Questions = dict[str, Callable[[Part], Working | float]]


def cycle_in_days(part: Part, lot: float) -> Working:
    days = WORKING_DAYS * cycle(part, lot).cycle_time
    return Working(part, Q=lot).step("cycle", f"{WORKING_DAYS} × t_c", days, "working days")


def percent_busy(part: Part, lot: float) -> Working:
    percent = 100 * utilisation(part, lot)
    return Working(part, Q=lot).step("utilisation", "100 × t_p / t_c", percent, "percent")


def at_the_trial_lot(symbol: str) -> Callable[[Part], Working]:
    return lambda part: Working(part, Q=TRIAL).find(symbol)


QUESTIONS: Questions = {
    f"For a lot of {TRIAL}, find the cycle time in working days.": (
        lambda part: cycle_in_days(part, TRIAL)
    ),
    "For that lot, find the unit value in dollars.": at_the_trial_lot("c"),
    "For that lot, find the quality cost in dollars a year.": at_the_trial_lot("Q_c"),
    "For that lot, find the WIP cost in dollars a year.": at_the_trial_lot("WIP_c"),
    "Find the EOQ, valuing a unit at its material and machining.": (
        lambda part: Working(part).find("EOQ")
    ),
    "Find the GTOQIRR lot size, unrounded.": lambda part: Working(part).find("Q*"),
    "Find the utilisation at that lot size, in percent.": (
        lambda part: percent_busy(part, float(optimal_lot_size(part)))
    ),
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
    answers, working = [], []
    shown: set[Step] = set()
    for solve in questions.values():
        result = solve(part)
        steps = result.steps if isinstance(result, Working) else []
        answers.append(result.answer if isinstance(result, Working) else float(result))
        working.append([step for step in steps if step not in shown])
        shown.update(steps)
    return Sheet(name, job_card(part), answers, working, student_id)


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
        template, sheets=sheets, questions=questions, notice=notice, font=font, tolerance=TOLERANCE
    )


def _key_as_csv(sheets: list[Sheet], questions: Questions) -> bytes:
    text = io.StringIO()
    # A quoted name cannot be split at its semicolon by a spreadsheet that expects those.
    writer = csv.writer(text, quoting=csv.QUOTE_NONNUMERIC)
    numbered = [f"{n}. {CSV_HEADINGS.get(asked, asked)}" for n, asked in enumerate(questions, 1)]
    writer.writerow(["Student", *numbered, "File", "ID", "Tolerance (%)"])
    for sheet in sheets:
        answers = [round(answer, 2) for answer in sheet.answers]
        name, file = _as_text(sheet.name), _as_text(sheet.file_name)
        student_id = sheet.student_id and f"'{sheet.student_id}"  # even jan01 would be a date
        writer.writerow([name, *answers, file, student_id, 100 * TOLERANCE])
    return text.getvalue().encode("utf-8-sig")  # Excel needs the mark to show accents


def _as_text(name: str) -> str:
    """An apostrophe stops a spreadsheet from running =A1, or shortening 007 to 7."""
    return name if name[0].isalpha() else f"'{name}"
