"""Students from a list with one name on each line."""

import re
from itertools import zip_longest

from booktools.course import headers
from booktools.course.notices import has_remark
from booktools.course.student import EMAIL, Student, UnclearName, name_alone, tidy

BETWEEN_CELLS = re.compile(r" *[,;|\t] *| {2,}")
QUOTED = re.compile(r'"([^"]|"")*"')
FIGURE = re.compile(r"\d|[+-]$")
TYPED_NAME = re.compile(r'[^\W\d]{2}[^\d,;|\t"]*( \(?\d\)?)?')
WORD = re.compile(r"[^\W\d]{2}")
DOUBLE_SPACE = re.compile(r"[^\s,;|]+  [^\s,;|]+")  # a slip in typing a name of two words
SUFFIX = re.compile(r",? (Jn?r|Sn?r|II|III|IV)\b\.?")
# "Lee, Ann" or "van der Berg, Jan". In "Ann Lee, Merit", one part could be the whole name.
SURNAME_FIRST = re.compile(
    r"((?i:d[aeiou]|de[lnr]|dos|l[aeo]s?|te[nr]?|v[ao]n|al|bin) )*\S+, \S+( \w\.)*"
)


def find_heading(lines: dict[int, str], table: headers.Header | None) -> int:
    """The line of "Name" or "Surname, First name" above a plain list, or 0 if there is none."""
    for number, line in list(lines.items())[: headers.HEADER_WITHIN]:
        header = headers.as_header(number, line, ",").with_other_words()
        is_first = number == min(lines)
        is_table = table is not None and len(table.headings) > 1
        if len(header.headings) == 1 and not is_table:
            words = headers.KNOWN if is_first else headers.FULL
            below = [headers.heading(text) for n, text in lines.items() if n == number + 1]
            if header.headings[0] in words and below not in (["name"], ["names"]):
                return number
        elif is_first and ", " in line and set(header.headings) <= headers.GIVEN | headers.FAMILY:
            return number
    return 0


def read_lines(lines: dict[int, str], heading: int) -> dict[int, Student]:
    """Read the lines below the heading. One that may hold another column is an unclear name."""
    has_two_parts = "," in lines.get(heading, "")
    lines = {number: line for number, line in lines.items() if number > heading}
    _refuse_columns({n: x for n, x in lines.items() if not (heading and _is_quoted(x))})
    has_two_parts = has_two_parts or _is_surname_first(list(lines.values()))
    students = {}
    for number, line in lines.items():
        name = tidy(_unquoted(line) if heading else line)
        in_two_parts = has_two_parts and len(_parts(line)) == 2
        students[number] = Student(name if in_two_parts or is_one_name(line) else UnclearName(name))
    return students


def _is_surname_first(lines: list[str]) -> bool:
    """In a list with many like "Lee, Ann", the line "García López, Ana María" is one name too."""
    with_comma = [line for line in lines if ", " in line]
    clear = [line for line in with_comma if len(_parts(line)) == 2 and is_one_name(line)]
    return 2 * len(with_comma) > len(lines) and 4 * len(clear) > len(lines)


def is_one_name(line: str) -> bool:
    parts = _parts(line)
    is_typed = len(parts) == 2 and ", " in line and SURNAME_FIRST.fullmatch(", ".join(parts))
    return (
        len(parts) < 2 or _is_quoted(line) or bool(is_typed or DOUBLE_SPACE.fullmatch(line.strip()))
    )


def _parts(line: str) -> list[str]:
    """The cells that would show on a sheet, leaving aside a suffix such as "Jr."."""
    cells = BETWEEN_CELLS.split(SUFFIX.sub("", re.sub(", +", ", ", line.strip())))
    return [name for cell in cells if (name := name_alone(cell).strip('"'))]


def _is_quoted(line: str) -> bool:
    return bool(QUOTED.fullmatch(line.strip()))


def _unquoted(line: str) -> str:
    quoted = re.fullmatch(r'"(.*)"', line.strip())
    return quoted[1].replace('""', '"') if quoted else line


def _refuse_columns(lines: dict[int, str]) -> None:
    """A plain list has two columns at most, the two parts of a name, and perhaps addresses."""
    for number, line in lines.items():
        if headers.is_a_header(BETWEEN_CELLS.split(line)):
            raise ValueError(
                f"line {number} looks like a header. Move it to the first line, and put commas "
                "between the columns in every line"
            )
    if all(_is_typed_names(line) for line in lines.values()):
        return
    rows = [BETWEEN_CELLS.split(line.strip(" ")) for line in lines.values()]
    columns = [
        [cell.strip('"') for cell in column if cell is not None and cell.strip('"')]
        for column in zip_longest(*rows)
        if 2 * column.count(None) < len(rows)  # a "Jr" here and there makes no column
    ]
    columns = [cells for cells in columns if not all(map(_is_an_address, cells))]
    if len(columns) > 2 or (len(columns) == 2 and not _could_be_one_name(columns, len(rows))):
        number = next(n for n, row in zip(lines, rows, strict=True) if len(row) >= len(columns))
        raise ValueError(
            f"line {number} has columns, but no known header says which hold the names. "
            f"Give each column a heading in the first row: {headers.ADD_HEADINGS}"
        )


def _is_typed_names(line: str) -> bool:
    """People type "King, Al, Jr." and "Lee, Ann (2)". An export has no space after its commas."""
    parts = [part.strip() for part in line.split(", ")]
    return len(parts) > 1 and all(TYPED_NAME.fullmatch(p) and not p.islower() for p in parts)


def _is_an_address(cell: str) -> bool:
    return bool(EMAIL.fullmatch(cell.strip("<>()")))


def _could_be_one_name(columns: list[list[str]], rows: int) -> bool:
    """Not if one column has whole names, and the other is mostly empty or remarks."""
    whole_names = any(2 * sum(" " in cell for cell in cells) > rows for cells in columns)
    remarks = any(2 * sum(not has_remark(cell) for cell in cells) < rows for cells in columns)
    return all(map(_could_be_names, columns)) and not (whole_names and remarks)


def _could_be_names(cells: list[str]) -> bool:
    """Not if any is a bare figure, such as 3.5 or B+, nor if most are like "Group 1"."""
    figures = [cell for cell in cells if _is_an_address(cell) or FIGURE.search(EMAIL.sub("", cell))]
    return 2 * len(figures) <= len(cells) and all(WORD.search(cell) for cell in figures)
