"""Find the header row of a class list, and know its headings."""

import csv
from collections.abc import Collection
from dataclasses import dataclass, replace

from booktools.course.student import tidy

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
# These count only in a file where the words above find no names.
OTHER_WORDS = (
    {f"{word}s": word for word in GIVEN | FAMILY | FULL}
    | dict.fromkeys(("namen", "studentsname", "studentsnames", "nameofstudent"), "name")
    | {
        person + ending: "name" if "name" in ending else "student"
        for person in ("pupil", "learner", "candidate", "participant")
        for ending in ("", "s", "name", "names")
    }
)
# "Mark" is not among them, since it may be a student's name.
REMARKS = {"remark", "remarks", "comment", "comments", "note", "notes", "marks", "group"}


@dataclass(frozen=True)
class Header:
    line: int
    delimiter: str
    headings: list[str]
    numbered: frozenset[int]  # the columns whose heading has a number sign, as in "Student #"

    def columns(self, words: Collection[str]) -> list[int]:
        return [column for column, heading in enumerate(self.headings) if heading in words]

    def in_order(self, words: list[str]) -> list[int]:
        return [column for word in words for column in self.columns({word})]

    def with_other_words(self) -> "Header":
        return replace(self, headings=[OTHER_WORDS.get(word, word) for word in self.headings])

    @property
    def has_names(self) -> bool:
        in_two_parts = self.columns(GIVEN) and self.columns(FAMILY)
        return bool(in_two_parts or set(self.columns(FULL)) - self.numbered)

    @property
    def known(self) -> int:
        return len(self.columns(KNOWN | OTHER_NUMBERS | REMARKS))


def heading(cell: str) -> str:
    return "".join(filter(str.isalnum, tidy(cell).lower()))


def as_header(number: int, line: str, delimiter: str) -> Header:
    cells = next(csv.reader([line], delimiter=delimiter, skipinitialspace=True))
    numbered = frozenset(n for n, cell in enumerate(cells) if {"#", "№"} & set(cell))
    return Header(number, delimiter, [heading(cell) for cell in cells], numbered)


def is_a_header(cells: list[str]) -> bool:
    """Tell a header from a student's row, in which "Student" may be a role."""
    words = {heading(cell).removesuffix("s") for cell in cells} - {"student"}
    known = words & (KNOWN | OTHER_NUMBERS | REMARKS)
    return len(known) > 1 and bool(known & (GIVEN | FAMILY | FULL))


def find_header(lines: dict[int, str]) -> Header | None:
    """Look among the first lines, which come by their numbers, for the header of a table."""
    first = dict(list(lines.items())[:HEADER_WITHIN])
    export = _header_of_an_export(first)
    if export and export.has_names and len(export.headings) > 1:
        return export
    return _typed_header(first) or export


def _header_of_an_export(lines: dict[int, str]) -> Header | None:
    for number, line in lines.items():
        readings = [as_header(number, line, sign) for sign in DELIMITERS]
        header = max(readings, key=lambda h: (len(h.columns(KNOWN)), len(h.headings)))
        # One known heading will do in a first line, unless that could be "Student, Test".
        is_clear = number == min(lines) and (", " not in line or "name" in header.headings)
        if len(header.columns(KNOWN)) >= (1 if is_clear else 2):
            return header
    return None


def _typed_header(lines: dict[int, str]) -> Header | None:
    """The likeliest line. A title such as "Names, autumn term" comes above the true header."""
    readings = [
        as_header(number, line, sign).with_other_words()
        for number, line in lines.items()
        for sign in DELIMITERS
    ]
    headers = [
        header
        for header in readings
        if header.known > 1
        or (header.has_names and len(header.headings) > 1 and "student" not in header.headings)
    ]
    return max(headers, key=lambda h: (h.has_names, h.known, h.line), default=None)
