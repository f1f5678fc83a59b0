"""The class, from plain lines or from a course platform's export."""

import csv
import re
from dataclasses import dataclass
from itertools import zip_longest
from pathlib import Path

from _course import exports
from _course.student import EMAIL, Student, name_alone
from gtoqirr_planner.reading.text_files import detect_encoding

SAMPLE = ["Student A", "Étudiante B", "Student <i>C</i>"]
SHOWN = 3  # names in the summary
EMPTY = re.compile(r'[\s,;|"]*|sep=.')  # as a spreadsheet writes an empty row, or its delimiter
BETWEEN_CELLS = re.compile(r" *[,;|\t] *| {2,}")
QUOTED = re.compile(r'"([^"]|"")*"')
FIGURE = re.compile(r"\d|[+-]$")
TYPED_NAME = re.compile(r'[^\W\d]{2}[^\d,;|\t"]*( \(?\d\)?)?')
WORD = re.compile(r"[^\W\d]{2}")
MARK = re.compile(
    r"\d|(?:^|[\s,;|(])[A-Fa-f][-+−*]?(?:\)|\s*[,;|]|$)"
)  # a figure, or a lone letter
REMARK = re.compile(r"[][(){}<>（）【】*†!?:;#=+/|]| [-–—]+ |--")
WHOLE_LINES = "Each whole line is read as a name, and goes on its sheet. Delete any title or marks."


@dataclass(frozen=True)
class ClassList:
    students: list[Student]
    notices: list[str]
    is_sample: bool = False

    def summary(self) -> str:
        """Enough for a teacher to see that the file was read as they meant it."""
        count = len(self.students)
        first = "; ".join(student.name for student in self.students[:SHOWN])
        more = f"; and {count - SHOWN} more" if count > SHOWN else ""
        found = f"Found {count} student{'s' if count > 1 else ''}: {first}{more}"
        return "\n".join([found, *self.notices])


def read_class(path: str | Path | None) -> ClassList:
    """Return the students in the file's order, or sample students if there is no file."""
    if path is None:
        return ClassList([Student(name) for name in SAMPLE], [], is_sample=True)
    notices: list[str] = []
    try:
        students = _students(_text(Path(path).read_bytes()), notices)
        return ClassList(_distinct(students), notices + _warn_of_marks(students))
    except (ValueError, csv.Error) as error:
        raise ValueError(f"{path}: {error}") from None


def read_names(path: str | Path | None) -> list[str]:
    return [student.name for student in read_class(path).students]


def _text(data: bytes) -> str:
    if data.startswith((b"PK\3\4", b"\xd0\xcf\x11\xe0", b"%PDF")):
        raise ValueError("this is a workbook or a document; save the list as CSV or plain text")
    try:
        return data.decode(detect_encoding(data)).removesuffix("\x1a")
    except UnicodeError:
        raise ValueError("not UTF-8, UTF-16 or Windows-1252 text; save it as UTF-8") from None


def _distinct(students: dict[int, Student]) -> list[Student]:
    lines: dict[str, int] = {}
    for line, student in students.items():
        first = lines.setdefault(student.name, line)
        if first != line:
            raise ValueError(
                f"lines {first} and {line} both say {student.name!r}; "
                "delete one. If they are two students, add an initial with its full stop, "
                f"such as 'B.', or in a table {exports.ADD_IDS}"
            )
    if not students:
        raise ValueError("it has no names in it")
    return list(students.values())


def _has_remark(name: str) -> bool:
    """Tell "Ann Lee (extra time)" or "Ann Lee, resit" from a name."""
    return bool(REMARK.search(name)) or (name[:1].isupper() and name.split()[-1].islower())


def _warn_of_marks(students: dict[int, Student]) -> list[str]:
    """Warn, and leave the name as it is, since it decides the numbers on the sheet."""
    shown = {line: name_alone(student.name) for line, student in students.items()}
    suspects: dict[str, list[str]] = {"mark": [], "remark": []}
    for line, name in shown.items():
        if MARK.search(name) or _has_remark(name):
            suspects["mark" if MARK.search(name) else "remark"].append(f"{name!r} (line {line})")
    return [
        f"Warning: a {kind} may show on {exports.counted(len(found), 'sheet', 'sheets')}, "
        f"as in {', '.join(found)}. "
        "If it is one, delete it from the list before you hand out the sheets."
        + (" An initial takes a full stop." if kind == "mark" else "")
        for kind, found in suspects.items()
        if found
    ]


def _students(text: str, notices: list[str]) -> dict[int, Student]:
    """Read an export if there is a header row. Otherwise each line is a name, commas and all."""
    lines = {n: line for n, line in enumerate(text.splitlines(), 1) if not EMPTY.fullmatch(line)}
    if lines and _is_a_title(lines[min(lines)]):
        del lines[min(lines)]
        _refuse_columns({n: x for n, x in lines.items() if not QUOTED.fullmatch(x.strip())})
        lines = {number: _unquoted(line) for number, line in lines.items()}
    elif header := exports.find_header(lines):
        return exports.read_export(text, header, notices)
    else:
        _refuse_columns(lines)
    notices.append(WHOLE_LINES)
    return {number: Student(exports.tidy(line)) for number, line in lines.items()}


def _is_a_title(line: str) -> bool:
    """Tell "Name" or "Surname, First name", typed above a plain list."""
    headings = exports.headings_in(line, ",")
    if len(headings) == 1:
        return headings[0] in exports.KNOWN
    return ", " in line and set(headings) <= exports.GIVEN | exports.FAMILY


def _unquoted(line: str) -> str:
    quoted = re.fullmatch(r'"(.*)"', line.strip())
    return quoted[1].replace('""', '"') if quoted else line


def _refuse_columns(lines: dict[int, str]) -> None:
    """A plain list has two columns at most, the two parts of a name, and perhaps addresses."""
    if all(_is_typed_names(line) for line in lines.values()):
        return
    rows = [BETWEEN_CELLS.split(line.strip(" ")) for line in lines.values()]
    columns = [
        [cell.strip('"') for cell in column if cell is not None and cell.strip('"')]
        for column in zip_longest(*rows)
        if 2 * column.count(None) < len(rows)  # a "Jr" here and there makes no column
    ]
    columns = [cells for cells in columns if not all(map(_is_an_address, cells))]
    if len(columns) > 2 or (len(columns) == 2 and not all(map(_could_be_names, columns))):
        line = next(n for n, row in zip(lines, rows, strict=True) if len(row) >= len(columns))
        raise ValueError(
            f"line {line} has columns, but no known header says which hold the names. "
            f"Give each column a heading in the first row: {exports.ADD_HEADINGS}"
        )


def _is_typed_names(line: str) -> bool:
    """People type "King, Al, Jr." and "Lee, Ann (2)". An export has no space after its commas."""
    parts = [part.strip() for part in line.split(", ")]
    return len(parts) > 1 and all(TYPED_NAME.fullmatch(p) and not p.islower() for p in parts)


def _is_an_address(cell: str) -> bool:
    return bool(EMAIL.fullmatch(cell.strip("<>()")))


def _could_be_names(cells: list[str]) -> bool:
    """Not if any is a bare figure, such as 3.5 or B+, nor if most are like "Group 1"."""
    figures = [cell for cell in cells if _is_an_address(cell) or FIGURE.search(EMAIL.sub("", cell))]
    return 2 * len(figures) <= len(cells) and all(WORD.search(cell) for cell in figures)
