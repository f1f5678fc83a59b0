"""Rows of text from CSV and TSV files, in any encoding."""

import codecs
import csv
import io
import re
from collections.abc import Collection, Iterator
from itertools import chain

from gtoqirr_planner.messages.notices import Report
from gtoqirr_planner.reading.fields.field_names import HEADER_WITHIN
from gtoqirr_planner.reading.fields.synonyms import count_fields

_NAME_IT = "give its encoding with --encoding, such as cp1251, cp932 or gbk"


def as_windows_reads(data: bytes) -> str:
    """Show the first stretch of text that is not plain ASCII, as Windows-1252 reads it."""
    first = re.search(rb"[\x80-\xff]", data)
    at = first.start() if first else 0
    before = re.split(rb'[,;|"\t\r\n]', data[max(at - 20, 0) : at])[-1]
    after = re.split(rb'[,;|"\t\r\n]', data[at : at + 20])[0]
    return repr((before + after).decode("cp1252", "replace"))


def detect_encoding(data: bytes) -> str:
    """Tell UTF-8, UTF-16 and Windows-1252 apart."""
    if data.startswith((codecs.BOM_UTF16_LE, codecs.BOM_UTF16_BE)):
        return "utf-16"
    # With no mark, UTF-16 shows by the zero half of each plain character; a stray NUL does not.
    start = data[:4000]
    even, odd = start[::2].count(0), start[1::2].count(0)
    if abs(odd - even) > max(len(start) // 20, 1):
        return "utf-16-le" if odd > even else "utf-16-be"
    try:
        data.decode()
    except UnicodeDecodeError as error:
        if data.decode(errors="ignore").isascii():
            return "cp1252"
        line = data.count(b"\n", 0, error.start) + 1
        text = as_windows_reads(data[data.rfind(b"\n", 0, error.start) + 1 :])
        raise ValueError(
            f"line {line} is not UTF-8, and Windows-1252 gives {text}; save the file as UTF-8"
        ) from None
    return "utf-8-sig"


def choose_encoding(data: bytes, given: str | None, report: Report) -> str:
    """Return the encoding given or else detected, once it is known to fit the whole file."""
    try:
        encoding = given or detect_encoding(data)
        data.decode(encoding)
    except LookupError:
        raise ValueError(f"there is no encoding called {given!r}; {_NAME_IT}") from None
    except UnicodeError:
        tried = given or f"UTF-8, UTF-16 or Windows-1252, which gives {as_windows_reads(data)}"
        raise ValueError(f"the text is not in {tried}; save it as UTF-8, or {_NAME_IT}") from None
    except ValueError as error:
        raise ValueError(f"{error}, or {_NAME_IT}") from None
    if encoding == "cp1252" and not given:
        report(
            "the file is not UTF-8; read it as Windows-1252, which gives "
            f"{as_windows_reads(data)}; if that is wrong, {_NAME_IT}"
        )
    return encoding


def _holds_a_row(row: list[str], delimiter: str) -> bool:
    """Tell whether a cell of several lines looks like a part's row, rather than a remark."""
    for cell in row:
        pieces = re.split(f"[{delimiter}\r\n]", cell)
        numbers = sum(bool(re.search(r"^\W*\d", piece)) for piece in pieces)
        if re.search("[\r\n]", cell) and cell.count(delimiter) >= len(row) - 1 and numbers >= 4:
            return True
    return False


def _unwrapped(cell: str) -> str:
    """Exporters write ="00123", so that a spreadsheet shows 00123 with its zeros."""
    match = cell.startswith('="') and re.fullmatch(r'="((?:[^"]|"")*)"', cell)
    return match[1].replace('""', '"') if match else cell


def text_rows(data: bytes, encoding: str, delimiter: str) -> Iterator[list[str]]:
    """Split the text into rows and cells."""
    text = io.TextIOWrapper(io.BytesIO(data), encoding, newline="")
    first = text.readline().removeprefix("\ufeff")
    # A final Ctrl-Z ends the files of some older systems.
    lines = (line for line in chain([first], text) if line != "\x1a")
    rows = csv.reader(lines, delimiter=delimiter, skipinitialspace=True, strict=True)
    has_formulas = b"=" in data
    last = 0
    try:
        for row in rows:
            if rows.line_num > last + 1 and _holds_a_row(row, delimiter):
                raise ValueError(
                    f"line {last + 1}: a quotation mark joins this line to line {rows.line_num}, "
                    "which would lose a part; remove any ditto or inch marks, or save as xlsx"
                )
            last = rows.line_num
            yield [_unwrapped(cell) for cell in row] if has_formulas else row
    except csv.Error as error:
        raise ValueError(f"line {last + 1}: {error}; check its quotation marks") from None


def detect_delimiter(data: bytes, encoding: str, chosen: Collection[str]) -> str:
    """Return the delimiter with which some row looks most like a header."""
    lines = data[: 2**18].decode(encoding, "replace").splitlines()[:HEADER_WITHIN]
    # Quotation marks are dropped so that a stray one in a title cannot hide the header.
    lines = [line.replace('"', "") for line in lines]

    def most_fields(delimiter: str) -> int:
        rows = (line.split(delimiter) for line in lines)
        return max((count_fields(row, chosen, loosely=True) for row in rows), default=0)

    return max(",;\t|", key=most_fields)
