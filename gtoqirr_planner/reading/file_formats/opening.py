"""Open a file of any kind as rows of text, within limits on its size."""

import codecs
import io
import warnings
from collections.abc import Collection, Iterator
from contextlib import contextmanager
from os import PathLike
from pathlib import Path
from typing import NamedTuple

from gtoqirr_planner.messages.notices import SAVE_AS, Report, to_stderr
from gtoqirr_planner.reading.fields.field_names import HEADER_WITHIN, fields_named  # noqa: F401 (released here)
from gtoqirr_planner.reading.file_formats.text_files import (
    choose_encoding,
    detect_delimiter,
    detect_encoding,  # noqa: F401 (released here)
    text_rows,
)

MAX_ROWS = 1_000_000
MAX_BYTES = 256 * 2**20  # of a text file, or of a workbook once unpacked
TOO_MANY_ROWS = f"more than {MAX_ROWS:,} rows, which is the limit; split the file"
_OTHER_FORMATS = {  # by how they start, in lower case
    b"\xd0\xcf\x11\xe0": "an old .xls or a password-protected workbook",
    b"<?xml": "XML, such as an Excel 2003 XML or a flat OpenDocument spreadsheet",
    b"<html": "a web page",
    b"<!doctype": "a web page",
    b"<table": "a web page",
    b"%pdf": "a PDF",
}
Rows = Iterator[list[str]]


class Source(NamedTuple):
    """An open file. A workbook's delimiter and encoding are empty."""

    rows: Rows
    delimiter: str
    encoding: str


def _contents(path: Path) -> bytes:
    data = io.BytesIO()
    with path.open("rb") as file:
        while block := file.read(2**20):  # one large read would ask for all its memory at once
            data.write(block)
            if data.tell() > MAX_BYTES:
                raise ValueError(f"larger than {MAX_BYTES >> 20} MB, which is the limit; split it")
    return data.getvalue()


def _open_text(
    data: bytes, encoding: str | None, chosen: Collection[str], report: Report
) -> Source:
    encoding = choose_encoding(data, encoding, report)
    delimiter = detect_delimiter(data, encoding, chosen)
    return Source(text_rows(data, encoding, delimiter), delimiter, encoding)


@contextmanager
def open_rows(
    path: str | PathLike[str],
    sheet: str | None,
    *,
    encoding: str | None = None,
    chosen: Collection[str] = (),
    report: Report = to_stderr,
) -> Iterator[Source]:
    """Open a text file or a workbook, whatever its name ends in, as rows of text.

    The ``chosen`` headers of --column help to find the delimiter or the sheet.
    """
    data = _contents(Path(path))
    for start, kind in _OTHER_FORMATS.items():
        if data[:100].removeprefix(codecs.BOM_UTF8).lstrip().lower().startswith(start):
            raise ValueError(f"this is {kind}; {SAVE_AS}")
    if data.startswith(b"PK\3\4"):
        from gtoqirr_planner.reading.file_formats.workbooks import (
            workbook_rows,  # openpyxl is slow to import
        )

        with warnings.catch_warnings():
            warnings.filterwarnings("ignore", module="openpyxl")  # about styles it cannot keep
            yield Source(
                workbook_rows(data, sheet, chosen, MAX_BYTES, report), delimiter="", encoding=""
            )
    elif sheet is not None:
        raise ValueError("a text file has no sheets; leave out --sheet")
    else:
        yield _open_text(data, encoding, chosen, report)
