"""Rows of text from an xlsx workbook."""

import io
import re
import zipfile
from collections.abc import Collection, Iterator, Sequence
from contextlib import contextmanager, suppress
from xml.etree import ElementTree

from openpyxl import load_workbook
from openpyxl.worksheet._read_only import ReadOnlyWorksheet

from gtoqirr_planner.messages.notices import SAVE_AS, Report, shell_option, warning
from gtoqirr_planner.reading.fields.field_names import FEWEST_FIELDS, HEADER_WITHIN
from gtoqirr_planner.reading.fields.synonyms import count_fields, split_synonym
from gtoqirr_planner.reading.file_formats.worksheets import Sheet, remove_formatting

_OTHER_ARCHIVES = {  # by a file that they hold
    "content.xml": "an OpenDocument spreadsheet (.ods)",
    "xl/workbook.bin": "an Excel binary workbook (.xlsb)",
    "Index/Document.iwa": "an Apple Numbers file",
}
_FORMATTED = ("xl/styles.xml", "xl/workbook.xml", "xl/sharedStrings.xml")
Worksheets = Sequence[ReadOnlyWorksheet]


def _with_parts(worksheets: Worksheets, chosen: Collection[str], report: Report) -> Worksheets:
    """Return the sheets whose header we could read, or else those whose header we can ask about."""
    readable, possible = [], []
    for worksheet in worksheets:
        top = list(Sheet(worksheet, HEADER_WITHIN).rows())
        named, loose = (
            max((count_fields(row, chosen, loosely=loosely) for row in top), default=0)
            for loosely in (False, True)
        )
        renamed = ([split_synonym(cell)[0] or cell for cell in row if cell] for row in top)
        plain = max((count_fields(row, chosen) for row in renamed), default=0)
        if named >= 3 or plain >= FEWEST_FIELDS:
            readable.append((worksheet, plain))
        if loose >= 3:
            possible.append((worksheet, loose))
    if all(count < FEWEST_FIELDS for _, count in readable):
        return [each for each, _ in possible]
    found = [each for each, _ in readable]
    if others := [each for each, count in possible if count >= FEWEST_FIELDS and each not in found]:
        report(
            warning(
                f"did not read {_listed(others)}, which may hold parts; choose a sheet with "
                f"--sheet, as in {shell_option('--sheet', found[0].title)}"
            )
        )
    return found


def _other_format(archive: zipfile.ZipFile) -> str | None:
    """Name the format of an archive that is known not to be plain xlsx."""
    names = archive.namelist()
    if "xl/workbook.xml" in names and b"ooxml/spreadsheetml/main" in archive.read(
        "xl/workbook.xml"
    ):
        return "a Strict Open XML spreadsheet"
    return next((kind for name, kind in _OTHER_ARCHIVES.items() if name in names), None)


def _wants_recalculating(archive: zipfile.ZipFile) -> bool:
    """Read the flag from the XML, since openpyxl reports it as set where it is absent."""
    settings = archive.read("xl/workbook.xml") if "xl/workbook.xml" in archive.namelist() else b""
    return bool(re.search(rb'fullCalcOnLoad="(1|true)"', settings))


@contextmanager
def _as_file_error() -> Iterator[None]:
    try:
        yield
    except MemoryError:
        raise
    except Exception as error:  # a damaged workbook can raise nearly anything inside openpyxl
        raise ValueError(
            f"cannot read this as an xlsx workbook ({error}); save it again as xlsx or CSV"
        ) from None


def _without_formatting(xml: bytes) -> bytes:
    remove_formatting(root := ElementTree.fromstring(xml))
    return ElementTree.tostring(root)


def _worksheets(archive: zipfile.ZipFile, data: bytes) -> Worksheets:
    """openpyxl refuses a workbook for one odd font or date, so try again with only its data."""
    with suppress(TypeError, ValueError, IndexError):
        return load_workbook(io.BytesIO(data), read_only=True, keep_links=False).worksheets
    with zipfile.ZipFile(bare := io.BytesIO(), "w") as copy:
        for name in archive.namelist():
            if name in _FORMATTED:
                copy.writestr(name, _without_formatting(archive.read(name)))
            elif not name.startswith("docProps/"):  # its author, dates and other properties
                copy.writestr(name, archive.read(name))
    return load_workbook(bare, read_only=True, keep_links=False).worksheets


def _listed(worksheets: Worksheets) -> str:
    return ", ".join(
        repr(each.title) if each.sheet_state == "visible" else f"{each.title!r} (hidden)"
        for each in worksheets
    )


def _choose(
    worksheets: Worksheets, title: str | None, chosen: Collection[str], report: Report
) -> ReadOnlyWorksheet:
    """Return the sheet named, or else the one visible sheet that holds parts."""
    found: Worksheets = [each for each in worksheets if each.title == title]
    if title is None:
        found = [each for each in worksheets if each.sheet_state == "visible"]
        if len(found) > 1:
            with _as_file_error():
                found = _with_parts(found, chosen, report) or found[:1]
    if len(found) != 1:
        raise ValueError(f"choose one of its sheets with --sheet: {_listed(found or worksheets)}")
    return found[0]


def workbook_rows(
    data: bytes, title: str | None, chosen: Collection[str], max_bytes: int, report: Report
) -> Iterator[list[str]]:
    """Return the rows of the sheet that holds the parts."""
    with _as_file_error():
        archive = zipfile.ZipFile(io.BytesIO(data))
    if sum(item.file_size for item in archive.filelist) > max_bytes:
        raise ValueError(f"it unpacks to more than {max_bytes >> 20} MB; save it as CSV")
    with _as_file_error():
        kind = _other_format(archive)
        worksheets = [] if kind else _worksheets(archive, data)
    if kind:
        raise ValueError(f"this is {kind}; {SAVE_AS}")
    worksheet = _choose(worksheets, title, chosen, report)
    others = _listed([each for each in worksheets if each is not worksheet])
    report(
        f"read sheet {_listed([worksheet])}" + (f"; --sheet can choose {others}" if others else "")
    )
    with _as_file_error():
        sheet = Sheet(worksheet)
        sheet.check_zero_formulas(_wants_recalculating(archive), report)
        sheet.report_hidden(report)
    return sheet.rows()
