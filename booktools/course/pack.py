"""Put the whole pack together, in memory."""

from booktools.course import bank, capstone_text, folder, font, sheets
from booktools.course.book import chapter
from booktools.course.capstone import draw_case
from booktools.course.class_list import ClassList, read_class
from booktools.course.drawing import SAMPLE_SEED, Seed
from booktools.course.lecture import lecture
from booktools.course.pages import Files, render
from booktools.course.questions import KINDS
from booktools.course.student import Student
from booktools.course.working import number

SAMPLE_NUMBERS = "A sample: its seed is public, so anyone can work out the answers."
SAMPLE_NAMES = "A sample: no class list was given."


def make_pack(class_list: ClassList | str | None, seed: Seed, *, with_pdfs: bool) -> Files:
    """Return every file but the PDFs, which are printed from these."""
    if not isinstance(class_list, ClassList):
        class_list = read_class(class_list)
    notice = SAMPLE_NUMBERS if str(seed) == str(SAMPLE_SEED) else ""
    sheets_notice = notice or (SAMPLE_NAMES if class_list.is_sample else "")
    made = bank.make_bank(seed)
    title = f"Lot sizing {'(sample)' if notice else bank.label(made)}"
    index = render(
        "index.html",
        notice=notice,
        seed_warnings=[] if notice else folder.public_seed(seed),
        class_list=class_list,
        has_class=not class_list.is_sample,
        bank_title=title,
        kinds=len(KINDS),
        untaught=[kind.title for kind in KINDS if not kind.in_lecture],
        variants=bank.VARIANTS,
        with_pdfs=with_pdfs,
    )
    files: Files = {"index.html": index, "students/font-licence.txt": font.licence()}
    return (
        files
        | lecture()
        | _bank(made, title, notice)
        | _sheets(class_list.students, seed, sheets_notice)
        | _capstone(seed, notice)
    )


def _inside(parent: str, files: Files) -> Files:
    return {f"{parent}/{name}": content for name, content in files.items()}


def _bank(made: bank.Bank, title: str, notice: str) -> Files:
    taught_in = {kind: chapter(kind.chapter).title for kind in made}
    page = render(
        "bank.html", title=title, bank=made, taught_in=taught_in, number=number, notice=notice
    )
    return {
        "teacher/bank.html": page,
        "teacher/bank.gift": bank.as_gift(made, title),
        "teacher/bank-qti.zip": bank.as_qti(made, title),
    }


def _sheets(students: list[Student], seed: Seed, notice: str) -> Files:
    made = [sheets.sheet_for(student.name, seed, student_id=student.id) for student in students]
    return (
        _inside("students", sheets.handouts(made, sheets.QUESTIONS, notice))
        | {
            "students/all-sheets.html": sheets.to_print(
                made, sheets.QUESTIONS, notice, font.faces()
            )
        }
        | _inside("teacher", sheets.key(made, sheets.QUESTIONS, notice))
    )


def _capstone(seed: Seed, notice: str) -> Files:
    case = draw_case(seed)
    handout = {"brief": capstone_text.brief(case), "notice": notice}
    marking = {"guide": capstone_text.guide(case), "traps": capstone_text.traps(case)}
    return {
        "students/capstone.html": render("capstone.html", **handout, font=font.faces()),
        "teacher/marking-guide.html": render("marking-guide.html", **handout, **marking),
    }
