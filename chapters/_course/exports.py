"""Students from a table with a header, such as a course platform exports."""

import csv
import io
import re
import unicodedata
from collections import Counter
from collections.abc import Collection, Iterator
from dataclasses import dataclass

from _course.student import EMAIL, Student, name_alone, namesake

HEADER_WITHIN = 10  # lines
DELIMITERS = ",;\t|"
ADD_HEADINGS = "put 'Name' over the names, or 'First name' and 'Last name' over their two parts"

# Headings, in lower case and with only their letters and digits. A new word for a name can change
# which columns are read, and with them the numbers on sheets that are already handed out.
GIVEN = {"firstname", "givenname", "forename", "vorname", "prénom", "nombre"}
FAMILY = {"lastname", "familyname", "surname", "nachname", "nom", "nomdefamille", "apellidos"}
FULL = {"name", "fullname", "student", "studentname"}
BEFORE_NAME = GIVEN | {"firstnames", "givennames", "forenames", "vornamen", "prénoms"}
AFTER_NAME = FAMILY | {"familienname"}
NUMBERS = [  # the best first
    *("id", "idnumber", "orgdefinedid", "studentid", "studentnumber", "sisuserid", "userid"),
    *("matrikelnummer", "idnummer", "numérodidentification", "númerodeid"),
]
LOGINS = [
    *("username", "email", "emailaddress", "emailadresse", "adressedecourriel"),
    "direccióndecorreo",
]
IDS = NUMBERS + LOGINS
# These came later, so they find no header, and separate only the namesakes whom IDS cannot.
OTHER_NUMBERS = {
    whose + number
    for whose in (
        *("student", "stud", "studentid", "id", "candidate", "roll", "reg", "registration"),
        *("enrolment", "enrollment", "matric", "matriculation", "matr", "matrikel"),
    )
    for number in ("no", "nr", "num", "number")
} - set(IDS)
ADD_IDS = "put 'Student No.' over a column of IDs"
ROLES = {"role", "roles", "rolle", "rollen", "rôle", "rôles", "rol"}
KNOWN = {*GIVEN, *FAMILY, *FULL, *IDS, "section", "groups", "grade"}

# Staff are named, and not students, so that an unknown role loses nobody their sheet.
STAFF = re.compile(
    r"instructor|teach|lecturer|professor|tutor|grader|designer|builder|manager|admin|observer"
    r"|\bta\b|trainer|dozent|enseignant|profesor",
    re.IGNORECASE,
)
NOT_PEOPLE = re.compile(r"Points Possible|Student, Test|Test Student|.*_PreviewUser")
GRADEBOOK_ROW = re.compile(
    r"((due|max|maximum|total|class) )?(date|points|marks|score|weight|total|average|mean):?",
    re.IGNORECASE,
)


@dataclass(frozen=True)
class Header:
    line: int
    delimiter: str
    headings: list[str]

    def columns(self, words: Collection[str]) -> list[int]:
        return [column for column, heading in enumerate(self.headings) if heading in words]

    def in_order(self, words: list[str]) -> list[int]:
        return [column for word in words for column in self.columns({word})]


def counted(count: int, singular: str, plural: str) -> str:
    return f"{count} {singular if count == 1 else plural}"


def tidy(text: str) -> str:
    return unicodedata.normalize("NFC", " ".join(text.split()))


def headings_in(line: str, delimiter: str) -> list[str]:
    cells = next(csv.reader([line], delimiter=delimiter, skipinitialspace=True))
    return ["".join(filter(str.isalnum, tidy(cell).lower())) for cell in cells]


def find_header(lines: dict[int, str]) -> Header | None:
    """Look among the first lines, which come by their numbers."""
    for number, line in list(lines.items())[:HEADER_WITHIN]:
        readings = [Header(number, sign, headings_in(line, sign)) for sign in DELIMITERS]
        header = max(readings, key=lambda h: (len(h.columns(KNOWN)), len(h.headings)))
        # One known heading will do in a first line, unless that could be "Student, Test".
        is_clear = number == min(lines) and (", " not in line or "name" in header.headings)
        if len(header.columns(KNOWN)) >= (1 if is_clear else 2):
            return header
    return None


def read_export(text: str, header: Header, notices: list[str]) -> dict[int, Student]:
    """Return the students by their lines, and add to the notices."""
    rows = dict(_rows(text, header))
    columns = _name_columns(header, list(rows.values()))
    names = {}
    for line, row in rows.items():
        name = tidy(" ".join(row[column] for column in columns))
        role = " ".join(row[column] for column in header.columns(ROLES))
        if not name and any(EMAIL.search(cell) for cell in row):
            raise ValueError(f"line {line} has an e-mail address but no name")
        if STAFF.search(role) and "student" not in role.lower():
            notices.append(f"Left out {name} on line {line}, whose role is {role}.")
        elif GRADEBOOK_ROW.fullmatch(name):
            notices.append(f"Left out {name} on line {line}, which is not a student.")
        elif name and not NOT_PEOPLE.fullmatch(name):
            names[line] = name
    if words := [name for name in names.values() if " " not in name and "," not in name]:
        notices.append(
            f"{counted(len(words), 'student has', 'students have')} a one-word name, such as "
            f"{words[0]!r}. If that is not a student, "
            f"delete its row. If it is only part of a name, {ADD_HEADINGS}."
        )

    rows = {line: rows[line] for line in names}
    # "Student #" has the heading of a column of names.
    others = [c for c in header.columns(OTHER_NUMBERS | {"student"}) if c not in columns]
    numbers, logins = header.in_order(NUMBERS), header.in_order(LOGINS)
    ids = _fullest(rows, numbers + others + logins)
    if not any(ids.values()):
        notices.append(f"The key will have no IDs. For those, {ADD_IDS}.")
    notices += [
        f"{times} students are called {name}. The key tells their sheets apart, by ID."
        for name, times in Counter(names.values()).items()
        if times > 1
    ]
    names = _told_apart(_told_apart(names, rows, numbers + logins), rows, others)
    return {line: Student(name, ids[line]) for line, name in names.items()}


def _rows(text: str, header: Header) -> Iterator[tuple[int, list[str]]]:
    body = io.StringIO("\n".join(text.splitlines()[header.line :]))
    reader = csv.reader(body, delimiter=header.delimiter, skipinitialspace=True, strict=True)
    line, width = header.line + 1, len(header.headings)
    try:
        for row in reader:
            cells = [tidy(cell) for cell in row] + [""] * (width - len(row))
            if any(cells[width:]):
                raise ValueError(f"line {line} has more cells than the header; quote its commas")
            yield line, cells
            line = header.line + reader.line_num + 1
    except csv.Error as error:
        raise ValueError(f"line {line}: {error}; check its quotation marks") from None


def _name_columns(header: Header, rows: list[list[str]]) -> list[int]:
    given, family, full = (header.columns(words) for words in (GIVEN, FAMILY, FULL))
    if given and family:
        return [given[0], family[0]]
    if not full:
        raise ValueError(
            f"line {header.line} looks like a header, but has no names; {ADD_HEADINGS}"
        )
    # "Student" may head the students' numbers.
    name = next((c for c in full if any(name_alone(row[c]) for row in rows)), full[0])

    def missing_half(words: set[str]) -> list[int]:
        """Beside "Vorname", "Name" is the family name, unless it holds the other half already."""
        for half in header.columns(words):
            holds = [row[half].casefold() in row[name].casefold() for row in rows if row[half]]
            if 2 * sum(holds) < len(holds):
                return [half]
        return []

    return [*missing_half(BEFORE_NAME), name, *missing_half(AFTER_NAME)]


def _fullest(rows: dict[int, list[str]], columns: list[int]) -> dict[int, str]:
    """The key gets one kind of ID, the first of those that most students have."""
    if not columns:
        return dict.fromkeys(rows, "")
    fullest = max(columns, key=lambda column: sum(bool(row[column]) for row in rows.values()))
    return {line: row[fullest] for line, row in rows.items()}


def _told_apart(
    names: dict[int, str], rows: dict[int, list[str]], columns: list[int]
) -> dict[int, str]:
    """Give each namesake the first ID in their own row, so that no other row decides it."""
    count = Counter(names.values())
    ids = {line: next((row[c] for c in columns if row[c]), "") for line, row in rows.items()}
    return {
        line: namesake(name, ids[line] if count[name] > 1 else "") for line, name in names.items()
    }
