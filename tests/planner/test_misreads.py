"""Ways in which a parts list could be misread without a word, or refused for no good reason."""

import re

import numpy as np
import pytest
from planner_files import LOTS, inputs_as_read, lots, read, rows, suggested, text_file

from gtoqirr.cli import main


@pytest.fixture
def csv(tmp_path):
    def csv(rows, delimiter=",", **options):
        return read(text_file(tmp_path, rows, delimiter), **options)

    return csv


@pytest.mark.parametrize(
    "change",
    [
        ("Demand", "Demand (units/month)", ["50 pcs", "200 EA", "100 units"]),
        ("Demand", "Demand (per quarter)", ["150 pcs", "200/month", "1200 pcs per year"]),
        ("Setup", None, ["3/lot", "1.5 per setup", "150 min"]),
        ("Cell", None, ["$60", "60/h", "$1/min"]),
        ("Carrying", "Carrying rate (%/quarter)", ["6.25%", "25/year", "0.0625 fraction"]),
    ],
)
def test_the_header_supplies_what_a_cell_leaves_unsaid(csv, change):
    assert lots(csv(rows(change))[0]) == LOTS


def test_assumed_units_are_told(csv):
    bare = ("Setup", "Setup time", None), ("Cell", "Cell rate", ["$60"] * 3)
    parts, told = csv(rows(*bare, ("Machining", "Machining time", ["18 min", "4 min", "9 min"])))
    assert list(parts.setup_time) == [3, 1.5, 2.5]
    assumed = [name for name, row in inputs_as_read(parts).items() if "(assumed)" in row[1]]
    assert assumed == ["setup time", "cell rate"]
    assert "warning: in row 2, the cell rate was read per year, but" in told
    assert "looks hourly" in csv(rows(("Cell", None, None)), cell_rate=60)[1]


def test_a_file_with_all_its_units_hears_only_what_was_read(csv):
    parts, told = csv(rows())
    assert told == str(parts.inputs_read)


def test_a_cell_that_contradicts_its_header_is_told(csv):
    parts, told = csv(rows(("Setup", None, ["3 h", "90 min", "150 min"])))
    assert lots(parts) == LOTS
    assert told.count("its own unit") == 1 and "cells: '90 min' in row 3" in told


def in_money(material, rate, cell="{}"):
    cells = [cell.format(cost) for cost in (42, 6.5, 15)]
    return rows(
        ("Material", f"Material cost ({material})", cells), ("Cell", f"Cell rate ({rate}/h)", None)
    )


@pytest.mark.parametrize(
    "money",
    [
        ("SEK", "SEK", "{} kr"),
        ("CAD", "$", "${}"),
        ("zł", "PLN", "PLN {}"),
        ("INR", "₹", "Rs. {}"),
        ("BRL", "R$", "R$ {}"),
        ("₡", "₡", "₡{}"),
    ],
)
def test_any_one_currency(csv, money):
    assert lots(csv(in_money(*money))[0]) == LOTS


@pytest.mark.parametrize("money", [("SEK", "NOK", "{} kr"), ("CAD", "USD", "${}"), ("$", "SEK")])
def test_two_currencies_are_refused_though_they_share_a_sign(csv, money):
    with pytest.raises(ValueError, match="; convert the file to one currency"):
        csv(in_money(*money))


@pytest.mark.parametrize("word", ["kgs", "tsd", "kSEK", "¢"])
def test_not_every_word_is_a_currency(csv, word):
    with pytest.raises(ValueError, match="cannot be converted"):
        csv(in_money(word, "$"))


def test_a_word_after_a_header_is_not_taken_for_a_currency(csv):
    assert lots(csv(rows((None, "Material cost all", [1, 1, 1])))[0]) == LOTS


def test_an_accounting_dash_is_zero(csv):
    parts, _ = csv(rows((None, "Inspection cost", [" $0.40 ", " $-   ", " - "])))
    assert list(parts.inspection_cost) == [0.4, 0, 0]
    assert csv(rows(("Material", None, [42, "- $", 15])))[0].material_cost[1] == 0
    with pytest.raises(ValueError, match="row 3, column 'Material.*'-' is not a number"):
        csv(rows(("Material", None, [42, "-", 15])))


@pytest.mark.parametrize("cell", ["0", "0.00", "0 pcs", "-", "n/a", "N/A", "#N/A", ""])
def test_ways_to_say_no_current_lot(csv, cell):
    parts, _ = csv(rows((None, "Current lot size", [300, cell, 0.5])))
    np.testing.assert_equal(parts.current_lot_size, [300, np.nan, 0.5])


@pytest.mark.parametrize(
    "change",
    [
        ("Setup", None, ["3:00", "1:30", "02:30"]),
        ("Setup", "Setup time (hh:mm)", ["3:00", "1:30", "2:30"]),
        ("Setup", "Setup time", ["3:00:00", "1:30:00", "2:30:00"]),
        ("Machining", None, ["18:00", "4:00", "9:00"]),
        ("Machining", "Machining time (mm:ss)", ["18:00", "0:04:00", "9:00.0"]),
    ],
)
def test_times_typed_as_on_a_clock(csv, change):
    assert lots(csv(rows(change))[0]) == LOTS


def test_a_clock_time_with_no_unit_is_asked_about(csv):
    with pytest.raises(ValueError, match=r"row 2.*'3:00' could be hours.*\(h:mm\) or \(mm:ss\)"):
        csv(rows(("Setup", "Setup time", ["3:00", "1:30", "2:30"])))


NO_RATES = ("Cell", None, None), ("Carrying", None, None)
GERMAN = [[str(cell).replace(".", ",") for cell in row] for row in rows(*NO_RATES)]


@pytest.mark.parametrize("rate", ["120.000", "120000", "60/h", "60,00 $/h", "60.0/h", 120_000])
@pytest.mark.parametrize("carrying", ["25%", "0.25", "0,250", "25.000%"])
def test_an_option_is_read_by_the_files_decimal_mark(csv, rate, carrying):
    assert lots(csv(GERMAN, ";", cell_rate=rate, carrying_rate=carrying)[0]) == LOTS


@pytest.mark.parametrize("rate", ["120.000", "120,000"])
@pytest.mark.parametrize("delimiter", ";,")
def test_an_option_is_asked_about_if_the_file_shows_no_mark(csv, rate, delimiter):
    whole = rows(*NO_RATES)[:2]
    with pytest.raises(ValueError, match="--cell-rate: .* 120 or 120000.*--decimal"):
        csv(whole, delimiter, cell_rate=rate, carrying_rate=0.25)
    other = "," if "." in rate else "."
    parts, told = csv(whole, delimiter, cell_rate=rate, carrying_rate=0.25, decimal=other)
    assert lots(parts) == LOTS[:1] and inputs_as_read(parts)["cell rate"][2] == "120,000"


def test_an_hourly_option_follows_the_working_year_in_force(csv):
    years = rows(NO_RATES[0], (None, "Minutes per year", [60_000, "", 240_000]))
    assert list(csv(years, cell_rate="60/h")[0].cell_rate) == [60_000, 120_000, 240_000]
    assert csv(years, cell_rate="60/h", minutes_per_year=96_000)[0].cell_rate[1] == 96_000
    with pytest.raises(ValueError, match="--cell-rate: € is mixed with"):
        csv(years, cell_rate="€60/h")


@pytest.mark.parametrize(
    ("encoding", "names"),
    [
        ("cp1251", ["Шпиндель", "Фланец", "Шестерня"]),
        ("cp932", ["主軸", "フランジ", "歯車"]),
        ("gbk", ["主轴", "法兰", "齿轮"]),
    ],
)
def test_other_encodings(tmp_path, encoding, names):
    path = text_file(tmp_path, rows(("Part", None, names)), encoding=encoding)
    parts, told = read(path, encoding=encoding)
    assert (parts.names, lots(parts)) == (names, LOTS) and "encoding" not in told
    try:
        told = read(path)[1]
    except ValueError as error:
        told = str(error)
    assert names[0].encode(encoding).decode("cp1252") in told and "--encoding" in told


def test_an_encoding_that_is_named(tmp_path):
    path = text_file(tmp_path, rows(("Part", '"Part"', ["é", "b", "c"])), encoding="utf-8-sig")
    assert read(path, encoding="utf-8")[0].names[0] == "é"
    for encoding, message in [("ascii", "not in ascii"), ("klingon", "no enc"), ("hex", "no enc")]:
        with pytest.raises(ValueError, match=message):
            read(path, encoding=encoding)


@pytest.mark.parametrize("delimiter", ",;\t")
@pytest.mark.parametrize(
    "change", [(None, "Remark", ['"', '"', "new"]), ("Part", None, ['"A', 'pipe 2"', "gear"])]
)
def test_quotation_marks_cannot_swallow_a_part(csv, change, delimiter):
    with pytest.raises(ValueError, match="line 2: a quotation mark joins this line to line 3"):
        csv(rows(change), delimiter)


def test_a_remark_of_several_lines_is_no_lost_part(csv):
    remark = '"turn, mill, drill, ream, tap,\nwash, dry, oil, wrap, pack in 10s"'
    assert lots(csv(rows((None, "Remark", [remark, "", ""])))[0]) == LOTS


def test_text_written_as_a_formula(csv):
    names = ("Part", '="Part"', ['="00123"', '"=""00217"""', '="a"&"b"'])
    parts, _ = csv(rows(names, ("Demand", None, ['="600"', 2400, 1200])))
    assert (parts.names, lots(parts)) == (["00123", "00217", '="a"&"b"'], LOTS)


@pytest.mark.parametrize(
    "change",
    [
        *[
            ("Part", name, None)
            for name in ("Item", "SKU", "Part name", "Item No.", "product_code")
        ],
        ("Demand", "Annual demand", None),
        ("Demand", "Monthly usage (pcs)", [50, 200, 100]),
        ("Material", "Material cost in MXN", None),
        ("Setup", "Change-over hrs", None),
        *[("Reject", name, None) for name in ("Scrap %", "Scrap rate (%)", "Rejects%")],
        ("Cell", "Machine rate ($/h)", None),
        ("Carrying", "Holding cost (%)", None),
    ],
)
def test_plain_synonyms_are_read_and_told(csv, change):
    parts, told = csv(rows(change, (None, "Department", ["turning"] * 3)), ";")
    assert lots(parts) == LOTS and change[1] in [row[1] for row in parts.inputs_read.rows]


def test_a_synonym_gives_way_to_a_name_an_option_and_ignore(csv):
    others = [
        (None, name, [1, 2, 3]) for name in ("Item", "Annual usage", "Machine rate", "Rework %")
    ]
    parts, told = csv(rows(NO_RATES[0], *others), cell_rate=120_000, ignore="Rework %")
    assert lots(parts) == LOTS and inputs_as_read(parts)["not used"].count("(1, 2, 3)") == 4


AMBIGUOUS = ("Material", "Unit cost", None), ("Machining", "Cycle time (s)", [1080, 240, 540])


def test_an_ambiguous_header_gets_the_option_to_type(tmp_path, capsys):
    command = ["size", str(text_file(tmp_path, rows(*AMBIGUOUS)))]
    assert main(command) == 1
    first, second = suggested(capsys.readouterr().err)
    assert first == ["--column", "Unit cost=material_cost"]
    assert main(command + first + second) == 0
    assert "spindle,118," in capsys.readouterr().out


def test_columns_in_another_language(csv):
    names = ["Teil", "Bedarf", "Preis", "Rüsten (h)", "Takt", "Ausschuss %", "Satz $/h", "Zins [%]"]
    fields = ["part", "demand", "M_c", "t_s", "t_m1 (min)", "p0", "cell_rate", "i"]
    parts, _ = csv(
        [["Liste"], names, *rows()[1:]], "\t", column=dict(zip(names, fields, strict=True))
    )
    assert lots(parts) == LOTS


def test_a_chosen_column_wins_over_a_named_one(csv):
    parts, told = csv(rows((None, "Next year", [1, 2, 3])), column="next year=demand")
    assert (
        list(parts.demand) == [1, 2, 3]
        and "Demand (units/year)" in inputs_as_read(parts)["not used"]
    )


@pytest.mark.parametrize(
    ("change", "column", "message"),
    [
        (
            ("Demand", "Weekly demand", None),
            "Weekly demand=demand",
            "'per week' cannot be converted",
        ),
        (("Setup", "Setup days", None), "Setup days=setup_time", "'days' cannot be converted"),
        (("Reject", "Yield", None), (), "100% minus the yield$"),
        (("Part", "Item", None), "Iten=part", "no column has that header"),
        (("Part", "Item", None), "Item=name", "write HEADER=FIELD"),
        (("Part", "Item", None), "part", "write HEADER=FIELD"),
    ],
)
def test_choices_that_would_misread(csv, change, column, message):
    with pytest.raises(ValueError, match=message):
        csv(rows(change), column=column)


def test_two_synonyms_for_one_field_are_asked_about(csv):
    with pytest.raises(ValueError, match="(?s)both give.*Annual demand=.*Monthly usage=demand"):
        csv(rows(("Demand", "Annual demand", None), (None, "Monthly usage", [1, 2, 3])))


def test_the_first_of_two_names_for_a_part_is_used_and_told(csv):
    parts, told = csv(rows(("Part", "SKU", [7, 8, 9]), (None, "Product name", list("abc"))))
    assert parts.names == ["7", "8", "9"] and inputs_as_read(parts)["part"][0] == "SKU"


BARE = [header.split(" (")[0] for header in rows()[0]]
UNITS = ["", "units/year", "$", "h", "min", "%", "$/h", "%"]


@pytest.mark.parametrize(
    "top",
    [
        [UNITS, BARE],
        [BARE, UNITS],
        [["Parts"], [], BARE, [], ["-", *(f"[{unit}]" for unit in UNITS[1:])]],
        [["Unit", "", "", "hours"], [*rows()[0][:3], "Setup time", *rows()[0][4:]]],
        [rows()[0], UNITS],
        [[*BARE[:6], "Cell rate ($)", BARE[7]], [*UNITS[:6], "per hour", "%"]],
    ],
)
def test_a_row_of_units(csv, top):
    parts, told = csv(top + rows()[1:])
    assert lots(parts) == LOTS and "as the columns' units" in told and "no unit" not in told


@pytest.mark.parametrize(
    "title", [["Plan", "", "", "Year", 2024], ["", "Sales", "Costs", "Times"], list("ABCDEFGH")]
)
def test_a_title_is_no_row_of_units(csv, title):
    parts, told = csv([title, *rows()])
    assert lots(parts) == LOTS and "skipped 1 row" in told


@pytest.mark.parametrize(
    ("top", "message"),
    [
        ([["", "", "", "days"], BARE], "row 1, column 'Setup time': the unit 'days' cannot"),
        ([rows()[0], ["", "", "", "min"]], "row 2, .*'min' differs from the header's"),
    ],
)
def test_a_row_of_units_that_does_not_fit(csv, top, message):
    with pytest.raises(ValueError, match=message):
        csv(top + rows()[1:])


def test_the_unused_rows_of_a_template(csv):
    parts, told = csv(rows() + [["", "", "", "", "", "", 60, 25]] * 3)
    assert lots(parts) == LOTS and "left out 3 rows with no part name" in told and "row 5" in told
    for row in (["hub", "", "", "", "", "", 60, 25], ["", 70, "", "", "", "", 60, 25]):
        with pytest.raises(ValueError, match="1 bad row"):
            csv([*rows(), row])


SUMS = [4200, 63.5, 7, 31, 12, 180, 75]


@pytest.mark.parametrize(
    "extra",
    [
        ["Total", *SUMS],
        ["GRAND TOTAL:", 4200, "", "", "", "", "", ""],
        ["Totals", *SUMS[:4]],
        ["Total", 4200, 21.17, 2.33, 10.33, 4, 60, 25],
        ["Total for turning", *SUMS],
        ["Summe", *SUMS],
        ["", *SUMS],
        ["Average", 1400, 21.17, 2.333, 10.33, 4, 60, 25],
        ["Count", 3],
        ["Page 1 of 1"],
        ["Printed by", "planning", "2024-03-01", "", "", "", "", ""],
    ],
)
def test_totals_and_footers_are_left_out_and_named(csv, extra):
    parts, told = csv([*rows(), [], extra])
    assert lots(parts) == LOTS and re.search(f"left out row 6, .*{extra[0]!r}", told)


def test_subtotals_and_a_total_on_top(csv):
    header, spindle, flange, gear = rows()
    turning, gears = ["Turning total", 3000, 48.5, 4.5, 22, 6, 120, 50], ["Subtotal", *gear[1:]]
    parts, told = csv([header, ["Total", *SUMS], spindle, flange, turning, gear, gears, ["End"]])
    assert lots(parts) == LOTS and told.count("left out") == 4
    assert parts.rows_read == 7 and list(parts.left_out) == [2, 5, 7, 8]


def test_a_part_is_not_left_out_for_its_name_or_its_numbers_alone(csv):
    header, spindle, *others = rows()
    knees = [[name, *spindle[1:]] for name in ("Total knee L", "Total knee R", "Total")]
    parts, told = csv([header, spindle, *knees[:2], *others, knees[2]])
    assert (
        len(parts.names) == 6 and "warning: sized 'Total knee L', 'Total knee R', 'Total';" in told
    )
    for name in ("All parts", "Sum plate"):
        parts, told = csv([*rows(), [name, *SUMS]])
        assert len(parts.names) == 4 and f"warning: sized {name!r}" in told


@pytest.mark.parametrize(
    "last", [["hub", 70], ["hub", "#N/A"], ["hub", "tbd", "tbd", "tbd"], ["hub;70;4;3;18;4;60;25"]]
)
def test_a_bad_last_part_is_no_footer(csv, last):
    with pytest.raises(ValueError, match="1 bad row.*\nrow 5"):
        csv([*rows(), last])


def test_a_long_list_of_ignored_columns_is_cut_short(csv):
    parts, told = csv(rows(*[(None, f"x{n}", [1, 2, 3]) for n in range(300)]))
    assert lots(parts) == LOTS and inputs_as_read(parts)["not used"].endswith("3); and 100 more")


@pytest.mark.parametrize("padding", [1, 30])
def test_nuls_after_a_name_do_not_make_utf_16(csv, padding):
    assert lots(csv(rows(("Part", None, ["spindle" + "\0" * padding, "b", "c"])))[0]) == LOTS
