import re
import zipfile
from datetime import date

import numpy as np
import pytest
from openpyxl import Workbook
from planner_files import inputs_as_read
from pytest import approx

from gtoqirr import optimal_lot_size, paper, read_parts
from gtoqirr_planner.reading.file_formats import opening
from gtoqirr_planner.reading.values import columns

ROW = {
    "part": "Rôle",
    "demand": "1250",
    "material_cost": "5.63",
    "setup_time": "90",
    "machining_time": "12",
    "cell_rate": "3000",
    "carrying_rate": "0.35",
}
TEXT = ",".join(ROW) + "\n" + ",".join(ROW.values()) + "\n"


@pytest.fixture
def read(tmp_path):
    def read(content, encoding="utf-8", **options):
        path = tmp_path / "parts.csv"
        path.write_bytes(content if isinstance(content, bytes) else content.encode(encoding))
        return read_parts(path, **options)

    return read


def with_column(header, cell, replaces=None, delimiter=","):
    row = {name: value for name, value in ROW.items() if name != replaces} | {header: cell}
    lines = (delimiter.join(f'"{text}"' for text in line) for line in (row, row.values()))
    return "\n".join(lines)


def workbook(path, cells, sheets=("parts",)):
    """Save ROW with numeric cells, and with ``cells`` as header: (value, number format)."""
    book = Workbook()
    book.active.append(["Read me"])
    row = {name: (text if name == "part" else float(text), "General") for name, text in ROW.items()}
    for title in sheets:
        sheet = book.create_sheet(title)
        sheet.append(["Parts list"])
        for column, (header, (value, form)) in enumerate((row | cells).items(), 2):
            sheet.cell(3, column, header)
            sheet.cell(4, column, value).number_format = form
    book.save(path)
    return path


def test_the_two_templates_agree():
    text, book = (read_parts(paper.DATA / f"example_parts.{kind}") for kind in ("csv", "xlsx"))
    np.testing.assert_equal(vars(text), vars(book) | {"notices": []})  # it names its sheet
    assert (text.setup_time[0], text.cell_rate[0], text.reject_fraction[0]) == (180, 120_000, 0.04)


def test_the_papers_own_inputs_are_a_parts_list():
    lots = optimal_lot_size(read_parts(paper.DATA / "table1_inputs.csv"))
    assert lots == approx(paper.table1()["gtoqirr"].to_numpy())


@pytest.mark.parametrize(
    "encoding", ["utf-8", "utf-8-sig", "utf-16", "utf-16-le", "utf-16-be", "cp1252"]
)
@pytest.mark.parametrize(
    "text",
    [
        TEXT,
        TEXT.replace("\n", "\r\n"),
        TEXT.replace("\n", "\r"),
        TEXT.replace(",", "\t"),
        TEXT.replace(",", ";").replace(".", ",").replace("1250", "1.250"),
        "sep=;\n" + TEXT.replace(",", ";"),
        "Parts, by cell; March\n\n" + TEXT.replace("\n", "\n,,,\n\n"),
        TEXT.replace(",", ", "),
        TEXT.replace("0.35", "0.35,"),
        TEXT.replace("_", " ").replace("part", "PART No."),
        "part,d,M_c,t_s,t_m1,k,i\n" + TEXT.splitlines()[1],
    ],
)
def test_ways_of_saving(read, text, encoding):
    parts = read(text, encoding)
    assert parts.names == ["Rôle"]
    assert [getattr(parts, name)[0] for name in list(ROW)[1:]] == [1250, 5.63, 90, 12, 3000, 0.35]


@pytest.mark.parametrize(
    ("header", "cell", "field", "value"),
    [
        ("Setup time (h)", "1.5", "setup_time", 90),
        ("setup_time_hours", "1.5", "setup_time", 90),
        ("t_s [years]", "0.0017", "setup_time", 204),
        ("Setup time", "2 h", "setup_time", 120),
        ("Machining time in s", "30", "machining_time", 0.5),
        ("tₘ₁ (min/unit)", "30", "machining_time", 30),
        ("Cell rate ($/h)", "$25", "cell_rate", 50_000),
        ("Cell rate (EUR per min)", "1", "cell_rate", 120_000),
        ("Demand (pcs/month)", "10", "demand", 120),
        ("Demand", "1,250", "demand", 1250),
        ("Demand", "1\u202f250", "demand", 1250),
        ("Demand", "1'250", "demand", 1250),
        ("Demand", "1,25,000", "demand", 125_000),
        ("Setup cost", "$1,250.50", "setup_cost", 1250.5),
        ("Setup cost", "Rs.40", "setup_cost", 40),
        ("Setup cost", "USD.40", "setup_cost", 0.4),
        ("Setup cost", "12.5 €", "setup_cost", 12.5),
        ("Reject fraction", "20%", "reject_fraction", 0.2),
        ("Reject fraction (%)", "20", "reject_fraction", 0.2),
        ("Reject fraction %", "20 %", "reject_fraction", 0.2),
        ("Carrying rate (%/month)", "2%", "carrying_rate", 0.24),
        ("I_c", "1e-06", "inspection_cost", 1e-6),
        ("Q", "40", "current_lot_size", 40),
    ],
)
def test_units_and_numerals(read, header, cell, field, value):
    assert getattr(read(with_column(header, cell, field)), field)[0] == approx(value)


@pytest.mark.parametrize(
    ("header", "cell", "field", "message"),
    [
        ("Setup time (days)", "1", "setup_time", "row 1, column 'Setup time .days.*cannot be"),
        ("Setup time days", "1", "setup_time", "looks like setup_time"),
        ("Setup time (min/unit)", "1", "setup_time", "cannot be converted"),
        ("Demand (per week)", "1", "demand", "cannot be converted"),
        ("Demand (1000s)", "1", "demand", "cannot be converted"),
        ("Material cost ($/kg)", "1", "material_cost", "cannot be converted"),
        ("Material cost (k$)", "1", "material_cost", "cannot be converted"),
        ("carrying_rate", "35", None, "row 2, column 'carrying_rate'.*write 35% or 0.35"),
        ("rework_fraction", "1", None, "write 1% or 0.01"),
        ("rejct fraction", "0.2", None, "(?s)looks like reject_fraction.*--ignore"),
        ("Rejct %", "5", None, "looks like reject_fraction"),
        ("Scrap", "0.2", None, "looks like reject_fraction"),
        ("Rework", "5", None, "looks like rework_fraction"),
        ("d", "77", None, "'demand' and 'd' both give demand"),
        ("demand", "12,5", None, "does not fit the file's decimal mark"),
        ("demand", "20%", None, "not a plain number"),
        ("demand", "5k", None, "not a plain number"),
        ("demand", "1 2", None, "not a number"),
        ("demand", "1_000", None, "not a number"),
        ("demand", "nan", None, "not a number"),
        ("demand", "#DIV/0!", None, "not a number"),
        ("demand", "1e999", None, "out of range"),
        ("demand", "", None, "empty, and demand has no default"),
        ("material_cost", "(5.63)", None, "not a plain number"),
        ("material_cost", "-$5.63", None, "not a plain number"),
        ("reject_fraction", "100%", None, "out of range"),
        ("setup_time", "0", None, "row 2: no optimum above 0"),
        ("carrying_rate", "0", None, "row 2: no finite optimum"),
        ("part", " ", None, "give the part a name"),
        ("notes", "x", "cell_rate", "no column for cell_rate.*--cell-rate"),
    ],
)
def test_what_is_ambiguous_is_refused(read, header, cell, field, message):
    with pytest.raises(ValueError, match=message):
        read(with_column(header, cell, field))


@pytest.mark.parametrize(("delimiter", "cell"), [(",", '"1,250"'), (";", "1,250"), ("\t", "1.250")])
def test_a_lone_separator_needs_the_decimal_option(read, delimiter, cell):
    text = TEXT.replace("5.63", "5").replace("0.35", "35%").replace(",", delimiter)
    text = text.replace("1250", cell)
    with pytest.raises(ValueError, match="row 2, column 'demand'.*1.25 or 1250.*--decimal"):
        read(text)
    assert {read(text, decimal=mark).demand[0] for mark in ".,"} == {1.25, 1250}


@pytest.mark.parametrize(
    ("content", "message"),
    [
        (TEXT.replace("1250", "1,250"), "row 2: 8 cells under 7 headers"),
        (TEXT.replace(",90", ""), "row 2: 6 cells under 7 headers"),
        (TEXT.replace("Rôle", '"Rôle') + TEXT, "line 2: .*quotation"),
        (TEXT.replace("5.63", "$5.63").replace("3000", "€3000"), "one currency"),
        (TEXT.encode() + b"\xe9,1,1,1,1,1,0.1\n", "line 3 is not UTF-8"),
        (TEXT + TEXT.replace("part,", "part,p0,"), "row 3: 8 cells"),
        (TEXT.splitlines()[0], "no parts under the header"),
        ("", "no header"),
        (bytes(range(256)) * 9, "parts.csv: "),
        (b"PK\3\4 cut short", "xlsx"),
        (b"\xd0\xcf\x11\xe0", "old .xls"),
    ],
)
def test_broken_files(read, content, message):
    with pytest.raises(ValueError, match=message):
        read(content)


def test_a_stray_comma_cannot_shift_a_row_into_an_empty_last_column(read):
    header = "part,setup_time,machining_time,material_cost,demand,inspection_time\n"
    for rows in ("a,9,1,5,1,250,\n", "b,9,1,5,7,\na,9,1,5,1,250,\n"):
        with pytest.raises(ValueError, match="7 cells under 6 headers"):
            read(header + rows, cell_rate=3000, carrying_rate=0.3)


def test_bad_rows_are_reported_together(read):
    with pytest.raises(ValueError) as caught:
        read(TEXT + "\n" + "x,-1,1,1,1,1,0.1\n" * 25)
    first, *rest = str(caught.value).splitlines()
    assert "25 bad row" in first
    assert [line.split(",")[0] for line in rest] == [f"row {n}" for n in range(4, 24)]


def test_names_stay_as_typed_and_no_row_is_dropped(read):
    names = ["00123", "1E5", "NA", "nan", "1.10", "#7", "a\nb", "NA"]
    rows = "".join(f'"{name}",1,1,1,1,1,0.1\n' for name in names)
    assert read(TEXT + rows).names[1:] == names


def test_defaults_options_and_ignored_columns_are_told(read, capsys):
    text = "part,d,M_c,t_s,t_m1,t_mr,A,Cell rate ($/h),Colour,rejct fraction\n"
    text += "a,9,1,60,7,,,30,red,0.1\nb,9,1,60,7,2,5,,red,0.1\n"
    options = dict(cell_rate=1000, carrying_rate=0.2, minutes_per_year=60_000)
    parts = read(text, ignore=["rejct fraction"], **options)
    assert [*parts.rework_time, *parts.setup_cost, *parts.cell_rate] == [7, 2, 30, 5, 30_000, 1000]
    assert capsys.readouterr().err.endswith(f"\n{parts.inputs_read}\n")
    assert inputs_as_read(parts)["not used"] == "Colour (red); rejct fraction (0.1)"
    assert inputs_as_read(parts)["cell rate"][:3] == ["Cell rate ($/h)", "$ per hour", "30"]
    defaults = inputs_as_read(parts)["by default"].split("; ")
    assert "reject fraction 0" in defaults
    assert "rework time = machining time in 1 empty cell, starting at row 2" in defaults
    assert "--cell-rate in 1 empty cell, starting at row 3" in defaults


def test_a_fraction_under_a_percent_header_is_pointed_out(read, capsys):
    assert read(with_column("Reject fraction (%)", "0.2")).reject_fraction[0] == 0.002
    assert re.search(r"percent +0.2%", capsys.readouterr().err)
    read(with_column("Carrying rate (%)", "0.25", "carrying_rate"))
    assert "warning: in row 2, the carrying rate is below 1%" in capsys.readouterr().err


def test_workbook_formats(tmp_path):
    cells = {
        "part": (123, "00000"),
        "material_cost": (1.125, '_("$"* #,##0.00_);_("$"* \\(#,##0.00\\)'),
        "setup_time": (1.5, '0.0 "h"'),
        "machining_time": ("2,5", "@"),
        "Reject fraction (%)": (0.2, "0%"),
        "rework_fraction": (5, '0"%"'),
        "carrying_rate": (0.35, "0.00%"),
    }
    p = read_parts(workbook(tmp_path / "a.xlsx", cells))
    assert p.names == ["00123"]
    assert [*p.material_cost, *p.setup_time, *p.machining_time] == [1.125, 90, 2.5]
    assert [*p.reject_fraction, *p.rework_fraction, *p.carrying_rate] == [0.2, 0.05, 0.35]


@pytest.mark.parametrize(
    "cell", [("=1/5", "General"), (date(2024, 3, 1), "d-mmm"), (True, "General")]
)
def test_workbook_cells_that_are_not_numbers(tmp_path, cell):
    with pytest.raises(ValueError, match="row 4, column 'inspection_time'"):
        read_parts(workbook(tmp_path / "a.xlsx", {"inspection_time": cell}))


def test_a_formula_gives_its_saved_value(tmp_path):
    source = workbook(tmp_path / "a.xlsx", {"inspection_time": ("=2*3", "General")})
    with zipfile.ZipFile(source) as old, zipfile.ZipFile(tmp_path / "b.xlsx", "w") as new:
        for name in old.namelist():
            new.writestr(name, re.sub(rb"</f><v ?/>|</f><v></v>", b"</f><v>6</v>", old.read(name)))
    assert read_parts(tmp_path / "b.xlsx").inspection_time[0] == 6


def test_two_sheets_of_parts_need_a_choice(tmp_path):
    path = workbook(tmp_path / "a.xlsx", {}, sheets=("east", "west"))
    with pytest.raises(ValueError, match="a.xlsx: choose .*--sheet: 'east', 'west'"):
        read_parts(path)
    assert read_parts(path, sheet="west").names == ["Rôle"]


def test_limits(tmp_path, read, monkeypatch):
    monkeypatch.setattr(columns, "MAX_ROWS", 3)
    assert read(TEXT + ",,,,,,\n" * 1_048_576).names == ["Rôle"]
    with pytest.raises(ValueError, match="rows, which is the limit"):
        read(TEXT + "x\n" * 3)
    path = workbook(tmp_path / "a.xlsx", {})
    monkeypatch.setattr(opening, "MAX_BYTES", path.stat().st_size + 1)
    with pytest.raises(ValueError, match="a.xlsx: it unpacks to more than"):
        read_parts(path)
    with pytest.raises(ValueError, match="larger than"):
        read(TEXT * 1000)
