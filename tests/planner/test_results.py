"""What a planner sees: the table on a terminal, and the workbook."""

import sys

import pytest
from openpyxl import load_workbook
from planner_files import read, rows, text_file

from gtoqirr.cli import main
from gtoqirr_planner.results.glossary import GLOSSARY
from gtoqirr_planner.sizing import size_parts, write_table

CURRENT = (None, "Current lot size", [300, "", 50])
FLAGGED = [
    ["obsolete", 0, 5, 1, 2, 0, 60, 25, ""],
    ["slow", 2, 1, 9, 1, 0, 60, 25, ""],
    ["busy", 9000, 5, 1, 30, 0, 60, 25, ""],
]


@pytest.fixture
def on_terminal(tmp_path, capsys, monkeypatch):
    def on_terminal(rows):
        monkeypatch.setenv("COLUMNS", "80")
        monkeypatch.setattr(sys.stdout, "isatty", lambda: True)
        assert main(["size", str(text_file(tmp_path, rows))]) == 0
        return capsys.readouterr().out.strip().splitlines()[:-1]

    return on_terminal


def test_a_terminal_gets_a_short_aligned_table(on_terminal):
    header, *lines = on_terminal(rows(CURRENT) + FLAGGED)
    assert header.split() == ["part", "lot", "current", "months", "load", "cost/year", "saving"]
    assert lines[0].split()[:5] == ["spindle", "118", "300", "2.3", "10.2%"]
    end = header.index("lot") + 3
    assert [line[end - 3 : end] for line in lines[:4]] == ["118", "392", "249", "   "]
    assert [line[len(header) :].strip() for line in lines[3:]] == [
        "no demand",
        "over a year",
        "overloads",
    ]
    assert max(map(len, lines)) < 80


def test_awkward_names_keep_the_table_in_line(on_terminal):
    names = ["主軸", '"red\x1b[31m\nalert"', "a very long name " * 9 + "rev B"]
    _, wide, coded, long = on_terminal(rows(("Part", None, names)))
    assert "\x1b" not in coded and "rev B" in long
    assert len(wide) + 2 == len(coded) == len(long) < 80


def test_a_long_table_says_what_it_leaves_out(on_terminal):
    assert on_terminal(rows() + rows()[1:] * 11)[-1] == "and 6 more"


def test_out_says_what_was_written(tmp_path, capsys):
    assert main(["size", str(text_file(tmp_path, rows())), "--out", str(tmp_path / "a.csv")]) == 0
    out, err = capsys.readouterr()
    assert out == "" and f"wrote 3 row(s) to {tmp_path / 'a.csv'}" in err


@pytest.fixture(scope="module")
def result(tmp_path_factory):
    folder = tmp_path_factory.mktemp("result")
    source = text_file(folder, [[*row, "=1+1"] for row in rows(CURRENT) + FLAGGED])
    assert main(["size", str(source), "--counted-once", "--out", str(folder / "a.xlsx")]) == 0
    return load_workbook(folder / "a.xlsx")


def test_the_first_sheet_is_formatted_to_read_and_print(result):
    sheet = result.active
    first = {heading.value: cell for heading, cell in zip(sheet[1], sheet[2], strict=True)}
    assert (first["material"].number_format, first["utilisation"].number_format) == (
        "#,##0",
        "0.0%",
    )
    assert first["optimal_lot_size"].value != round(first["optimal_lot_size"].value, 6)
    assert all(cell.font.bold for cell in sheet[1])
    assert sheet.auto_filter.ref == sheet.dimensions and sheet.print_title_rows == "$1:$1"
    assert sheet.sheet_properties.pageSetUpPr.fitToPage and sheet.page_setup.fitToHeight == 0


def test_flagged_rows_stand_out(result):
    plain, _, _, idle, slow, busy = (
        {cell.fill.fgColor.rgb for cell in row} for row in result.active.iter_rows(min_row=2)
    )
    assert idle == slow and len(plain | slow | busy) == 3
    assert result.active.row_dimensions[7].height >= 30  # for its note, which wraps


def test_the_second_sheet_explains_the_first(result):
    about = list(result["about"].values)
    lines = "\n".join(row[1] or "" for row in about)
    assert "total load: " in lines and "ignored columns: '=1+1'" in lines
    meanings = {name: meaning for name, meaning, _ in about}
    assert all(meanings[cell.value] for cell in result.active[1])
    assert "subtotal" in meanings["quality"]
    assert [cell.value for cell in result.active[1]] == list(GLOSSARY)


def test_a_table_that_the_caller_has_changed_is_still_written(tmp_path):
    table = size_parts(read(text_file(tmp_path, rows()))[0])[["part", "lot_size"]]
    write_table(table.assign(buyer=["=A1", None, "Jo"])[::-1], tmp_path / "a.xlsx")
    assert list(load_workbook(tmp_path / "a.xlsx").active.values)[2:] == [
        ("flange", 392, None),
        ("spindle", 118, "=A1"),
    ]
