"""Students from a table with a header, such as a course platform exports."""

import csv
import io
import re
from collections import Counter
from collections.abc import Iterator
from dataclasses import replace

from booktools.course.headers import (
    ADD_HEADINGS,
    ADD_IDS,
    AFTER_NAME,
    BEFORE_NAME,
    FAMILY,
    FULL,
    GIVEN,
    LOGINS,
    NUMBERS,
    OTHER_NUMBERS,
    ROLES,
    Header,
    heading,
    is_a_header,
)
from booktools.course.notices import counted
from booktools.course.plain_list import is_one_name
from booktools.course.student import EMAIL, Student, UnclearName, name_alone, namesake, tidy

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


def read_export(text: str, header: Header, notices: list[str]) -> dict[int, Student]:
    """Return the students by their lines, and add to the notices."""
    rows = {line: row for line, row in _rows(text, header) if any(row)}
    columns = _name_columns(header, list(rows.values()))
    names = {}
    for line, row in rows.items():
        name = tidy(" ".join(row[column] for column in columns))
        if not name and any(EMAIL.search(cell) for cell in row):
            raise ValueError(f"line {line} has an e-mail address but no name")
        if reason := _why_left_out(line, row, name, header):
            notices.append(f"Left out {name + ' on ' if name else ''}line {line}, {reason}.")
        else:
            names[line] = name
    if _are_ids(list(names.values())):
        notices.append(f"The students' numbers are read as their names. For names, {ADD_HEADINGS}.")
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
    unclear = _out_of_step(text, header, rows, columns)
    return {
        line: Student(UnclearName(name) if line in unclear else name, ids[line])
        for line, name in names.items()
    }


def _why_left_out(line: int, row: list[str], name: str, header: Header) -> str:
    role = " ".join(row[column] for column in header.columns(ROLES))
    if is_a_header(row):
        again = replace(header, headings=[heading(cell) for cell in row[: len(header.headings)]])
        if again.with_other_words() != header.with_other_words():
            raise ValueError(
                f"lines {header.line} and {line} both look like headers, so it is unclear which "
                "column holds the names. Keep one header, and delete any title above it"
            )
        return "which repeats the header"
    if not name:
        return "which has no name"
    if STAFF.search(role) and "student" not in role.lower():
        return f"whose role is {role}"
    if GRADEBOOK_ROW.fullmatch(name) or NOT_PEOPLE.fullmatch(name):
        return "which is not a student"
    return ""


def _out_of_step(
    text: str, header: Header, rows: dict[int, list[str]], columns: list[int]
) -> set[int]:
    """The lines whose cells may not lie under their headings."""
    lines, width = text.splitlines(), len(header.headings)
    # An unquoted comma to the left of the name pushes other text into its place.
    pushed = {line for line, row in rows.items() if len(row) > width and max(columns) > 0}
    if len(pushed) == len(rows) and len({len(row) for row in rows.values()}) == 1:
        pushed = set()  # every line ends in a delimiter
    unsplit = {
        line
        for line in rows
        if header.delimiter not in lines[line - 1] and not is_one_name(lines[line - 1])
    }
    return pushed | unsplit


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
    filled = [c for c in full if any(name_alone(row[c]) for row in rows)] or full
    numbers = {c for c in filled if c in header.numbered or _are_ids([row[c] for row in rows])}
    name = min(filled, key=lambda column: column in numbers)
    if name in numbers and header.with_other_words() != header:
        return _name_columns(header.with_other_words(), rows)

    def missing_half(words: set[str]) -> list[int]:
        """Beside "Vorname", "Name" is the family name, unless it holds the other half already."""
        for half in header.columns(words):
            holds = [row[half].casefold() in row[name].casefold() for row in rows if row[half]]
            if 2 * sum(holds) < len(holds):
                return [half]
        return []

    return [*missing_half(BEFORE_NAME), name, *missing_half(AFTER_NAME)]


def _are_ids(cells: list[str]) -> bool:
    return 2 * sum(bool(re.fullmatch(r"\S*\d\S*", cell)) for cell in cells) > len(cells)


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
