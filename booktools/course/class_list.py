"""The class, from plain lines or from a course platform's export."""

import csv
import re
from dataclasses import dataclass
from pathlib import Path

from booktools.course import exports, headers, plain_list
from booktools.course.notices import warnings_about
from booktools.course.student import Student, tidy
from gtoqirr_planner.reading.file_formats.text_files import detect_encoding

SAMPLE = ["Student A", "Étudiante B", "Student <i>C</i>"]
SHOWN = 3  # names in the summary
EMPTY = re.compile(r'[\s,;|"]*|sep=.')  # as a spreadsheet writes an empty row, or its delimiter
WHOLE_LINES = (
    "Each whole line is read as a name, and goes on its sheet. Delete any title or grades."
)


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
        if not students:
            raise ValueError(" ".join(["it has no names in it.", *notices]))
        return ClassList(_distinct(students), notices + warnings_about(students))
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
                f"such as 'B.', or in a table {headers.ADD_IDS}"
            )
    return list(students.values())


def _students(text: str, notices: list[str]) -> dict[int, Student]:
    """Read a table if there is a header row. Otherwise each line is a name, commas and all."""
    lines = {n: line for n, line in enumerate(text.splitlines(), 1) if not EMPTY.fullmatch(line)}
    header = headers.find_header(lines)
    heading = plain_list.find_heading(lines, header)
    start = heading or (header.line if header else 0)
    notices += [
        f"Left out line {number}, which is above the header: {tidy(line)!r}."
        for number, line in lines.items()
        if number < start
    ]
    if header and not heading:
        return exports.read_export(text, header, notices)
    notices.append(WHOLE_LINES)
    return plain_list.read_lines(lines, heading)
