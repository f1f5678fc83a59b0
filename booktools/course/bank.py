"""The question bank: seeded variants of each kind, as GIFT for Moodle and QTI for Canvas."""

import hashlib
from dataclasses import dataclass
from xml.sax.saxutils import quoteattr

from text2qti.config import Config
from text2qti.qti import QTI
from text2qti.quiz import Quiz

from booktools.course.drawing import Draw, Seed
from booktools.course.pages import render
from booktools.course.questions import KINDS, Kind, Question
from booktools.course.sheets import job_card
from booktools.course.working import TOLERANCE, as_percent

VARIANTS = 20
# GIFT's own signs. A backslash would do for all, but not every reader honours it in feedback.
GIFT_ESCAPES = str.maketrans({"#": r"\#"} | {sign: rf"&\#{ord(sign)};" for sign in "~={}:"})


@dataclass(frozen=True)
class Item:
    """A question as a platform stores it."""

    name: str
    text: str  # HTML, on one line
    feedback: str
    answer: float
    margin: float
    too_close: tuple[str, ...] = ()  # the wrong methods that no fair margin refuses


Bank = dict[Kind, list[Item]]


def variants(kind: Kind, seed: Seed) -> list[Question]:
    """Draw until each answer is well apart from the others. Released banks depend on this rule."""
    draw = Draw(seed, f"the bank/{kind.seed_key or kind.title}")
    chosen: list[Question] = []
    while len(chosen) < VARIANTS:
        question = kind.draw(draw)
        wrong = [*map(float, question.apart_from), *(other.working.answer for other in chosen)]
        gap = 2 * _margin(question, TOLERANCE)
        if all(abs(value - question.working.answer) > gap for value in wrong):
            chosen.append(question)
    return chosen


def _margin(question: Question, tolerance: float) -> float:
    return 0 if question.is_count else tolerance * question.working.answer


def _item(name: str, question: Question) -> Item:
    card = job_card(question.part) if question.part else {}
    working = question.working
    text = render(
        "question.html", question=question, card=card, tolerance=as_percent(working.tolerance)
    )
    feedback = render("working.html", steps=working.steps)
    return Item(
        name,
        " ".join(text.split()),
        " ".join(feedback.split()),
        answer=round(working.answer, 4),
        margin=round(_margin(question, working.tolerance), 4),
        too_close=(*working.too_close, *question.same_count),
    )


def make_bank(seed: Seed) -> Bank:
    return {
        kind: [_item(f"{kind.title} {n:02}", q) for n, q in enumerate(variants(kind, seed), 1)]
        for kind in KINDS
    }


def label(bank: Bank) -> str:
    """Tell one seed's bank from another's.

    Students may see this, so it is a digest of the answers and not of the seed. To test a guessed
    seed against it takes a whole bank, where their own sheet takes one part.
    """
    answers = " ".join(f"{item.answer:.2f}" for items in bank.values() for item in items)
    return hashlib.sha256(answers.encode()).hexdigest()[:6]


def as_gift(bank: Bank, title: str) -> str:
    """A category for each kind, from which a Moodle quiz can draw at random."""
    blocks = []
    for kind, items in bank.items():
        blocks.append(f"$CATEGORY: {title}/{kind.title}")
        for item in items:
            text, feedback = (x.translate(GIFT_ESCAPES) for x in (item.text, item.feedback))
            answer = f"#{item.answer:.4f}:{item.margin:.4f}####{feedback}"
            blocks.append(f"::{item.name}::[html]{text}{{{answer}}}")
    return "\n\n".join(blocks) + "\n"


def as_qti(bank: Bank, title: str) -> bytes:
    """One quiz with a group for each kind, from which Canvas gives each student one variant."""
    # With the second line, text2qti also sets hide_results, without which the working would show.
    lines = [f"Quiz title: {title}", "Show correct answers: false"]
    for items in bank.values():
        lines += ["GROUP", "pick: 1"]
        for item in items:
            lines += [f"Title: {item.name}", f"1. {item.text}", f"... {item.feedback}"]
            lines.append(f"= {item.answer} +- {item.margin}")
        lines.append("END_GROUP")
    quiz = Quiz("\n".join(lines), config=Config())
    quiz.points_possible = len(bank)  # text2qti adds every variant's point to its group's
    package = QTI(quiz)
    for kind in bank:  # text2qti calls every group "Group"
        package.assessment = package.assessment.replace('"Group"', quoteattr(kind.title), 1)
    # These identifiers are digests of a question's text, which two banks may share by chance.
    for prefix in ("text2qti_question_", "text2qti_numerical_"):
        package.assessment = package.assessment.replace(prefix, f"{prefix}{label(bank)}_")
    return bytes(package.zip_bytes())
