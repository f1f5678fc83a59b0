"""Three parts, and ways to save them as a planner might."""

import re
import shlex
import zipfile

from openpyxl import Workbook

from gtoqirr import best_whole_lot, read_parts

COLUMNS = {
    "Part": ["spindle", "flange", "gear"],
    "Demand (units/year)": [600, 2400, 1200],
    "Material cost ($)": [42, 6.5, 15],
    "Setup time (h)": [3, 1.5, 2.5],
    "Machining time (min)": [18, 4, 9],
    "Reject fraction (%)": [4, 2, 6],
    "Cell rate ($/h)": [60, 60, 60],
    "Carrying rate (%)": [25, 25, 25],
}
LOTS = [118, 392, 249]


def rows(*changes):
    """Each change is (start of a header, new header, new cells); None keeps, or drops, a part."""
    columns = list(COLUMNS.items())
    for start, header, cells in changes:
        at = next(
            (n for n, (old, _) in enumerate(columns) if start and old.startswith(start)), None
        )
        if at is None:
            columns.append((header, cells))
        elif header is None and cells is None:
            del columns[at]
        else:
            columns[at] = (header or columns[at][0], cells or columns[at][1])
    return [list(row) for row in zip(*([header, *cells] for header, cells in columns), strict=True)]


def text_file(folder, rows, delimiter=",", encoding="utf-8"):
    lines = (delimiter.join(map(str, row)) + "\r\n" for row in rows)
    (folder / "parts.csv").write_bytes("".join(lines).encode(encoding))
    return folder / "parts.csv"


def workbook(rows, **formats):
    """Keywords such as D="h:mm" give a column's number format."""
    book = Workbook()
    book.active.title = "Parts"
    for row in rows:
        book.active.append(row)
    for letter, number_format in formats.items():
        for cell in book.active[letter][1:]:
            cell.number_format = number_format
    return book


def saved(folder, book, *edits):
    """Save a workbook, with each (pattern, replacement) applied to its XML."""
    book.save(folder / "draft.zip")
    with (
        zipfile.ZipFile(folder / "draft.zip") as old,
        zipfile.ZipFile(folder / "a.xlsx", "w") as new,
    ):
        for name in old.namelist():
            xml = old.read(name).decode()
            for pattern, replacement in edits:
                xml = re.sub(pattern, replacement, xml)
            new.writestr(name, xml)
    return folder / "a.xlsx"


def read(path, **options):
    """Return the parts, and the notices as one text."""
    notices = []
    return read_parts(path, report=notices.append, **options), "\n".join(notices)


def inputs_as_read(parts):
    """The input summary: each input's source, unit, first value and range; and the two notes."""
    return {name: rest for name, *rest in parts.inputs_read.rows} | parts.inputs_read.notes


def suggested(message):
    """Return each option that a message offers, as a shell would split it."""
    found = re.findall(r"(?m)(?:add|^   ) (--(?:column|ignore)[ =].*)", message)
    return [shlex.split(text) for text in found]


def lots(parts):
    return best_whole_lot(parts).tolist()
