"""Students' names, from plain lines or from a course platform's CSV export."""

import csv
import io
import re
import unicodedata
from collections.abc import Iterator
from pathlib import Path

from gtoqirr_planner.reading.files import detect_encoding

SAMPLE = ["Student A", "Étudiante B", "Student <i>C</i>"]
EMAIL = re.compile(r"[^\s@,;<>()]+@[^\s@,;<>()]+")
HEADER_WITHIN = 10  # lines
DELIMITERS = ",;\t"

# Headings, in lower case and with only their letters and digits.
GIVEN = {"firstname", "givenname", "forename", "vorname", "prénom", "nombre"}
FAMILY = {"lastname", "familyname", "surname", "nachname", "nom", "nomdefamille", "apellidos"}
FULL = {"name", "fullname", "student", "studentname"}
OTHER = {"id", "idnumber", "studentid", "username", "email", "emailaddress", "section", "groups"}
NOT_STUDENTS = {"Points Possible", "Student, Test", "Test Student"}  # rows that Canvas adds

Numbered = Iterator[tuple[int, str]]  # names, each with its line in the file


def read_names(path: str | Path | None) -> list[str]:
    """Return the names in the file's order, or sample names if there is no file."""
    if path is None:
        return list(SAMPLE)
    try:
        return _distinct(_names(_text(Path(path).read_bytes())))
    except (ValueError, csv.Error) as error:
        raise ValueError(f"{path}: {error}") from None


def _text(data: bytes) -> str:
    if data.startswith((b"PK\3\4", b"\xd0\xcf\x11\xe0", b"%PDF")):
        raise ValueError("this is a workbook or a document; save the list as CSV or plain text")
    try:
        return data.decode(detect_encoding(data)).removesuffix("\x1a")
    except UnicodeError:
        raise ValueError("not UTF-8, UTF-16 or Windows-1252 text; save it as UTF-8") from None


def _tidy(name: str) -> str:
    return unicodedata.normalize("NFC", " ".join(name.split()))


def _distinct(numbered: Numbered) -> list[str]:
    lines: dict[str, int] = {}
    for line, text in numbered:
        name = _tidy(text)
        if name in lines:
            raise ValueError(f"lines {lines[name]} and {line} both say {name!r}; make them differ")
        if name:
            lines[name] = line
    if not lines:
        raise ValueError("it has no names in it")
    return list(lines)


def _headings(line: str, delimiter: str) -> list[str]:
    cells = next(csv.reader([line], delimiter=delimiter, skipinitialspace=True))
    return ["".join(filter(str.isalnum, _tidy(cell).lower())) for cell in cells]


def _known(headings: list[str]) -> int:
    return sum(heading in GIVEN | FAMILY | FULL | OTHER for heading in headings)


def _names(text: str) -> Numbered:
    """Read an export if there is a header row. Otherwise each line is a name, commas and all."""
    lines = [(number, line) for number, line in enumerate(text.splitlines(), 1) if line.strip()]
    if lines and _is_a_title(lines[0][1]):
        return _below_a_title(lines[1:])
    for number, line in lines[:HEADER_WITHIN]:
        readings = {delimiter: _headings(line, delimiter) for delimiter in DELIMITERS}
        delimiter, headings = max(readings.items(), key=lambda x: (_known(x[1]), len(x[1])))
        # One known heading will do in a first line, unless that could be "Student, Test".
        enough = 1 if number == lines[0][0] and ", " not in line else 2
        if _known(headings) >= enough:
            return _exported(text, number, delimiter, headings)
    _refuse_an_unknown_export([line for _, line in lines])
    return iter(lines)


def _is_a_title(line: str) -> bool:
    """Tell "Name" or "Surname, First name", typed above a plain list."""
    headings = _headings(line, ",")
    if len(headings) == 1:
        return _known(headings) == 1
    return ", " in line and all(heading in GIVEN | FAMILY for heading in headings)


def _below_a_title(lines: list[tuple[int, str]]) -> Numbered:
    for number, line in lines:
        quoted = re.fullmatch(r'"(.*)"', line.strip())
        yield number, quoted[1].replace('""', '"') if quoted else line


def _refuse_an_unknown_export(lines: list[str]) -> None:
    """Addresses in every row but the first mean a header in words that we do not know."""
    has_address = [bool(EMAIL.search(line)) for line in lines]
    if len(lines) < 2 or has_address[0] or not all(has_address[1:]):
        return
    if any(lines[0].count(delimiter) > 1 for delimiter in DELIMITERS):
        raise _no_name_column(1)


def _no_name_column(line: int) -> ValueError:
    return ValueError(
        f"line {line} looks like a header, but has no column of names; "
        "call one 'Name', or call two 'First name' and 'Last name'"
    )


def _name_columns(headings: list[str], line: int) -> list[int]:
    def first(words: set[str]) -> list[int]:
        return [column for column, heading in enumerate(headings) if heading in words][:1]

    if first(GIVEN) and first(FAMILY):
        return first(GIVEN) + first(FAMILY)
    if first(FULL):
        return first(FULL)
    raise _no_name_column(line)


def _exported(text: str, header_line: int, delimiter: str, headings: list[str]) -> Numbered:
    columns = _name_columns(headings, header_line)
    body = io.StringIO("\n".join(text.splitlines()[header_line:]))
    rows = csv.reader(body, delimiter=delimiter, skipinitialspace=True, strict=True)
    line = header_line + 1
    try:
        for row in rows:
            row += [""] * (len(headings) - len(row))
            name = _tidy(" ".join(row[column] for column in columns))
            if any(cell.strip() for cell in row[len(headings) :]):
                raise ValueError(f"line {line} has more cells than the header; quote its commas")
            if not name and any(EMAIL.search(cell) for cell in row):
                raise ValueError(f"line {line} has an e-mail address but no name")
            if name not in NOT_STUDENTS:
                yield line, name
            line = header_line + rows.line_num + 1
    except csv.Error as error:
        raise ValueError(f"line {line}: {error}; check its quotation marks") from None
