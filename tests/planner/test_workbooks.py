"""What a workbook holds beside its values: sheets, merges, formats and formulas."""

import zipfile
from datetime import date, time, timedelta

import pytest
from openpyxl.styles import Alignment
from openpyxl.styles.numbers import BUILTIN_FORMATS
from planner_files import LOTS, inputs_as_read, lots, read, rows, saved, workbook

from gtoqirr_planner.reading.file_formats.opening import open_rows


@pytest.fixture
def xlsx(tmp_path):
    def xlsx(book, *edits, **options):
        return read(saved(tmp_path, book, *edits), **options)

    return xlsx


def test_other_formats_are_refused_by_name(tmp_path, xlsx):
    strict = ("schemas.openxmlformats.org/spreadsheetml/2006", "purl.oclc.org/ooxml/spreadsheetml")
    with pytest.raises(ValueError, match=r"Strict Open XML.*save it as .*\.xlsx"):
        xlsx(workbook(rows()), strict)
    with zipfile.ZipFile(tmp_path / "a.ods", "w") as archive:
        archive.writestr("content.xml", "")
    with pytest.raises(ValueError, match="OpenDocument"):
        read(tmp_path / "a.ods")
    (tmp_path / "a.xls").write_text("\n<HTML><table>")
    with pytest.raises(ValueError, match="a web page"):
        read(tmp_path / "a.xls")


def test_formatted_empty_cells_are_not_kept(tmp_path):
    book = workbook(rows())
    for row in range(1, 50):
        book.active.cell(row, 16_384).number_format = "0.00"
    with open_rows(saved(tmp_path, book), None) as source:
        assert [len(row) for row in source.rows] == [8] * 4


def test_rows_and_cells_need_no_addresses(xlsx):
    assert lots(xlsx(workbook(rows()), (r' r="[A-Z]*\d+"', ""))[0]) == LOTS


@pytest.mark.parametrize("state", ["hidden", "veryHidden"])
def test_a_hidden_sheet_is_read_only_when_asked_for(xlsx, state):
    book = workbook(rows())
    old = book.create_sheet("old")
    for row in rows(("Demand", None, [60, 240, 120])):
        old.append(row)
    old.sheet_state = state
    parts, told = xlsx(book)
    assert lots(parts) == LOTS and "read sheet 'Parts'; --sheet can choose 'old' (hidden)" in told
    assert xlsx(book, sheet="old")[0].demand[0] == 60
    book["Parts"].delete_rows(1)
    with pytest.raises(ValueError, match="no header"):
        xlsx(book)


def test_a_merged_cell_holds_for_every_row_that_it_covers(xlsx):
    book = workbook(rows(("Reject", None, [12, None, None]), ("Cell", None, [60, 30, None])))
    for merge in ("F2:F9", "G3:G4"):
        book.active.merge_cells(merge)
    parts, _ = xlsx(book)
    assert list(parts.reject_fraction) == [0.12] * 3
    assert list(parts.cell_rate) == [120_000, 60_000, 60_000]


def test_rows_merged_for_their_height_stay_one_row(xlsx):
    book = workbook(line for row in rows() for line in (row, []))
    for top in (1, 3, 5, 7):
        for letter in "ABCDEFGH":
            book.active.merge_cells(f"{letter}{top}:{letter}{top + 1}")
    assert lots(xlsx(book)[0]) == LOTS


def test_hidden_rows_are_read_and_told(xlsx):
    book = workbook(rows())
    book.active.row_dimensions[3].hidden = book.active.row_dimensions[9].hidden = True
    parts, told = xlsx(book)
    assert lots(parts) == LOTS and "1 hidden or filtered row, starting at row 3" in told


NO_VALUE = "</f><v ?(/>|></v>)"
CALCULATED = (' fullCalcOnLoad="1"', "")


def test_formulas_saved_with_a_dummy_zero(xlsx):
    book = workbook(rows(("Material", None, ["=21*2", "=13/2", "=5*3"])))
    with pytest.raises(ValueError, match="3 bad row.*\n.*never calculated; .*recalculate"):
        xlsx(book, (NO_VALUE, "</f><v>0</v>"))
    assert "3 formulas were saved as 0" in xlsx(book, (NO_VALUE, "</f><v>0</v>"), CALCULATED)[1]


def test_a_formula_may_really_be_zero(xlsx):
    book = workbook(rows(("Reject", None, ["=1-1", "=1+1", 6])))
    values = [("1-1" + NO_VALUE, "1-1</f><v>0</v>"), (NO_VALUE, "</f><v>2</v>")]
    parts, told = xlsx(book, *values, CALCULATED)
    assert list(parts.reject_fraction) == [0, 0.02, 0.06] and "formula" not in told


@pytest.mark.parametrize("value", ["", "<v>0</v>"])
def test_a_name_that_was_never_calculated_is_a_bad_row(xlsx, value):
    book = workbook(rows(("Part", None, ["spindle", '="P-"&ROW()', "gear"])))
    with pytest.raises(ValueError, match="row 3, column 'Part': a formula that was never"):
        xlsx(book, (NO_VALUE, "</f>" + value))


@pytest.mark.parametrize(
    "formats",
    [
        {"C": BUILTIN_FORMATS[44]},
        {"C": "[$$-409]#,##0.00;[Red]\\-[$$-409]#,##0.00"},
        {"B": '0.0,"k"', "C": '"$"0.000,,\\M'},
        {"B": '[>=1000]#,##0.0," k pcs";0" pcs"', "E": 'General" min"'},
        {"B": "0.00E+00", "D": "# ?/?", "E": "[Blue]0.0;;"},
    ],
)
def test_a_format_does_not_change_the_value(xlsx, formats):
    assert lots(xlsx(workbook(rows(), **formats))[0]) == LOTS


@pytest.mark.parametrize("formats", [{"B": '0"k"'}, {"D": '[>=2]0" h";0" min"'}, {"D": "d-mmm"}])
def test_a_format_that_is_ambiguous_is_refused(xlsx, formats):
    with pytest.raises(ValueError, match="3 bad row"):
        xlsx(workbook(rows(), **formats))


def test_a_formats_unit_overrules_the_header_and_is_told(xlsx):
    parts, told = xlsx(workbook(rows(), D='0.0" min"'))
    assert list(parts.setup_time) == [3, 1.5, 2.5] and "its own unit" in told


@pytest.mark.parametrize("header", ["Setup time", "Setup time (h)", "Setup time (min)"])
@pytest.mark.parametrize("form", ["h:mm", "[h]:mm:ss", "[mm]:ss", "mm:ss.0", 'h" h "mm" min"'])
def test_times_and_durations(xlsx, header, form):
    cells = [time(3), time(1, 30), timedelta(hours=26.5)]
    parts, _ = xlsx(workbook(rows(("Setup", header, cells)), D=form))
    assert list(parts.setup_time) == [180, 90, 1590]


@pytest.mark.parametrize(
    ("value", "form", "name"),
    [
        (123, '"P-"00000', "P-00123"),
        (123456, "\\P000", "P123456"),
        (12345, "000\\-000", "012-345"),
        (12345, '000-00"/B"', "123-45/B"),
        (7, '###0" rev A"', "7 rev A"),
        (1.1, "0.00", "1.10"),
        (1.25, "0.0", "1.3"),
        (1234567, "#,##0", "1,234,567"),
        (123, '"No. "General', "No. 123"),
        (123, "0", "123"),
        (date(2024, 3, 1), "d-mmm", "1-Mar"),
        (date(2024, 3, 1), "yyyy\\-mm\\-dd", "2024-03-01"),
        ("spindle_x000D_\nrev B", "General", "spindle\nrev B"),
        ("plate_x1200_", "General", "plate_x1200_"),
    ],
)
def test_names_are_as_the_sheet_shows_them(xlsx, value, form, name):
    parts, told = xlsx(workbook(rows(("Part", None, [value, "b", "c"])), A=form))
    assert parts.names == [name, "b", "c"] and "warning" not in told


def test_a_name_in_a_rare_format_is_told(xlsx):
    parts, told = xlsx(workbook(rows(("Part", None, ["a", 100_000, "c"])), A="0E+0"))
    assert parts.names[1] == "100000" and "may differ from what the sheet shows" in told


def test_a_sheet_with_synonyms_counts_like_any_other(xlsx):
    book = workbook(rows())
    other = book.create_sheet("other", 0)
    other.append(["Item", "Annual usage", "Material price", "Changeover", "Cycle time"])
    other.append(["hub", 600, 42, 180, 18])
    parts, told = xlsx(book)
    assert lots(parts) == LOTS and "warning: did not read 'other', which may hold parts" in told
    assert "warning" not in xlsx(book, sheet="Parts")[1]
    other["E1"] = "Machining time"
    with pytest.raises(ValueError, match="choose one of its sheets with --sheet: 'other', 'Parts'"):
        xlsx(book)
    book["Parts"].delete_rows(1)
    book.move_sheet("other", 1)
    assert xlsx(book, cell_rate=120_000, carrying_rate=0.25)[0].names == ["hub"]


def test_a_header_merged_over_its_row_of_units(xlsx):
    header, *parts = rows(("Setup", "Setup time", None))
    book = workbook([header, [None, None, None, "h"], *parts])
    for letter in "ABCEFGH":
        book.active.merge_cells(f"{letter}1:{letter}2")
    assert lots(xlsx(book)[0]) == LOTS


def test_hidden_columns_are_read_and_told(xlsx):
    book = workbook(rows())
    book.active.column_dimensions.group("B", "C", hidden=True)
    book.active.column_dimensions.group("J", "XFD", hidden=True)
    parts, told = xlsx(book)
    assert lots(parts) == LOTS and told.count("warning: ") == 2
    assert "warning: demand was read from the hidden column 'Demand (units/year)'" in told
    assert "warning: material_cost was read from the hidden column" in told


def test_a_hidden_column_that_is_not_used_gets_no_warning(xlsx):
    book = workbook(rows((None, "Old price", [1, 2, 3])))
    book.active.column_dimensions["I"].hidden = True
    parts, told = xlsx(book)
    assert lots(parts) == LOTS and "warning" not in told


@pytest.mark.parametrize(
    ("header", "cells", "span"),
    [
        ("Machining time", [18 / 60, 4 / 60, 9 / 60], "D1:E1"),
        ("Machining time", [18 / 60, 4 / 60, 9 / 60], "D1:F1"),
        ("Machining time (min)", None, "D1:E1"),
    ],
)
def test_a_unit_merged_across_columns_holds_for_each_that_it_suits(tmp_path, header, cells, span):
    book = workbook([[], *rows(("Setup", "Setup time", None), ("Machining", header, cells))])
    book.active[span[:2]] = "Hours"
    book.active.merge_cells(span)
    assert lots(read(saved(tmp_path, book))[0]) == LOTS


def test_a_title_merged_over_the_whole_list_is_no_unit(tmp_path):
    book = workbook([["Monthly"], *rows(("Demand", "Demand", None))])
    book.active.merge_cells("A1:H1")
    assert lots(read(saved(tmp_path, book))[0]) == LOTS


@pytest.mark.parametrize(
    ("form", "displayed"), [("dd.mm.yyyy", "01.03.2024"), ("d mmm h:mm", "a date")]
)
def test_a_date_that_is_not_used_is_shown_as_in_the_sheet(xlsx, form, displayed):
    parts, _ = xlsx(workbook(rows((None, "Revised", [date(2024, 3, 1)] * 3)), I=form))
    assert inputs_as_read(parts)["not used"] == f"Revised ({displayed})"


def test_a_sheet_of_notes_is_no_rival(xlsx):
    book = workbook(rows())
    book.create_sheet("Notes").append(["Part", "Description", "Qty", "Price"])
    parts, told = xlsx(book)
    assert lots(parts) == LOTS and "--sheet can choose 'Notes'" in told and "warning" not in told


def with_built_in_format(folder, number, setups):
    book = workbook(rows(("Setup", None, setups)), D="h:mm")
    return saved(folder, book, ('<xf numFmtId="20"', f'<xf numFmtId="{number}"'))


@pytest.mark.parametrize("number", [32, 33, 34, 35, 52, 53, 55, 56])
def test_an_east_asian_time_is_a_time(tmp_path, number):
    parts, told = read(with_built_in_format(tmp_path, number, [3 / 24, 1.5 / 24, 2.5 / 24]))
    assert lots(parts) == LOTS and "warning" not in told


@pytest.mark.parametrize("number", sorted({*range(27, 37), *range(50, 59)} - {32, 33}))
def test_an_east_asian_date_is_refused(tmp_path, number):
    with pytest.raises(ValueError, match="row 2, column 'Setup time .h.': '#date' is not a number"):
        read(with_built_in_format(tmp_path, number, [45_000] * 3))


def test_a_column_of_no_width_is_hidden(tmp_path):
    book = workbook(rows())
    book.active.column_dimensions["B"].width = 77
    told = read(saved(tmp_path, book, ('width="77"', 'width="0"')))[1]
    assert "warning: demand was read from the hidden column" in told


@pytest.mark.parametrize(
    "edit",
    [
        ('width="12"', 'width="12,5"'),
        ('width="12"', 'width=""'),
        ('width="12"(.*?) min="2"', r'width="12" hidden="1"\1'),
        ('ht="20"', 'ht="20,5"'),
        ('<sz val="11"', '<sz val="10,5"'),
        ('<family val="2"', '<family val="34"'),
        ('<color theme="1"', '<color rgb="red"'),
        ('patternType="gray125"', 'patternType="Solid"'),
        ('horizontal="center"', 'horizontal="middle"'),
        ('tabRatio="600"', 'tabRatio="wide"'),
        ("<t>Part</t>", '<r><rPr><family val="34"/></rPr><t>Pa</t></r><r><t>rt</t></r>'),
        ("<t>gear</t>", '<t>gear</t><phoneticPr fontId="1" type="none"/>'),
        (r"T[\d:]+Z</dcterms:created>", "</dcterms:created>"),
        (r">[^<]+</dcterms:modified>", ">2026</dcterms:modified>"),
    ],
)
def test_how_a_workbook_looks_is_no_reason_to_refuse_it(tmp_path, edit):
    book = workbook(rows(("Reject", None, [0.04, 0.02, 0.06])), F="0%")
    book.active.column_dimensions["B"].width, book.active.row_dimensions[1].height = 12, 20
    book.active["A1"].alignment = Alignment(horizontal="center")
    usual = saved(tmp_path, book).read_bytes()
    odd = saved(tmp_path, book, edit)
    assert len(odd.read_bytes()) != len(usual) and lots(read(odd)[0]) == LOTS
