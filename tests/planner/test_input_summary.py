"""The input summary, and the warnings about unused columns."""

import re

import pytest
from planner_files import LOTS, inputs_as_read, lots, read, rows, suggested, text_file

from gtoqirr.cli import main
from gtoqirr_planner.messages.alignment import width

BARE_SETUP = ("Setup", "Setup time", [180, 90, 150])


@pytest.fixture
def csv(tmp_path):
    return lambda rows, **options: read(text_file(tmp_path, rows, "\t"), **options)


@pytest.mark.parametrize(
    ("change", "name", "displayed"),
    [
        (
            ("Demand", "Demand", None),
            "demand",
            ["pieces per year (assumed)", "600", "600 to 2,400"],
        ),
        (
            ("Demand", "Demand/mth", [50, 200, 100]),
            "demand",
            ["pieces per month", "50", "50 to 200"],
        ),
        (
            ("Demand", "Demand (1000 pcs p.a.)", [1, 2, 3]),
            "demand",
            ["1,000s per year", "1", "1 to 3"],
        ),
        (
            ("Material", None, [42, 0, 15]),
            "material cost",
            ["$ per piece", "42", "0 to 42"],
        ),
        (
            ("Material", "Material cost per 100", [7, 8, 9]),
            "material cost",
            ["per 100", "7", "7 to 9"],
        ),
        (BARE_SETUP, "setup time", ["minutes per lot (assumed)", "180", "90 to 180"]),
        (
            ("Setup", "Setup time", ["3 h"] * 3),
            "setup time",
            ["minutes per lot", "180", "the same"],
        ),
        (
            ("Machining", "Machining time (s)", None),
            "machining time",
            ["seconds per piece", "18", "4 to 18"],
        ),
        (("Cell", None, None), "cell rate", ["per hour", "60", "the same"]),
        ((None, "Q", ["", 5, 9]), "current lot size", ["pieces", "none", "5 to 9"]),
    ],
)
def test_an_input_is_shown_in_the_unit_that_it_was_read_in(csv, change, name, displayed):
    parts, _ = csv(rows(change), cell_rate="60/h", minutes_per_year=96_000)
    assert inputs_as_read(parts)[name][1:] == displayed


def test_the_table_comes_first_and_fits_a_terminal(tmp_path, capsys):
    long = "Material price (USD)/1000 " + "as per quote " * 9
    names = ("Part", None, ["主軸\x1b[31m" * 9, "b", "c"])
    others = [(None, f"備考\x1b[0m {n}", ["長い説明" * 9, "b", "c"]) for n in range(9)]
    path = text_file(tmp_path, rows(names, ("Material", long, [1.5e8, 1e-3, 9e8]), *others))
    assert main(["size", str(path)]) == 0
    out, err = capsys.readouterr()
    table = err.partition("\n\nrows: ")[0].splitlines()
    assert table[0].split()[:2] == ["input", "from"] and out.startswith("part,lot_size,")
    assert max(map(width, table)) <= 80 and "\x1b" not in "".join(table)


@pytest.mark.parametrize(
    ("header", "cells", "problem"),
    [
        ("Preiseinheit", [1, 100, 1000], "a divisor"),
        ("価格単位", ["1,00", "100,00", "1,00"], "a divisor"),
        ("Price unit", [100] * 3, "a divisor"),
        ("", [1, 1, 10], "a divisor"),
        ("Jednostka", ["H", "MIN", "H"], "units"),
        ("ZE", ["STD", "MIN", "MIN"], "units"),
        ("Unité", ["h"] * 3, "units"),
        ("Valuta", ["EUR", "USD", "EUR"], "units"),
        ("Bucket", ["week", "month", "year"], "units"),
        ("Cost UOM", ["EA", "C", "M"], "units"),
        ("Cost UOM", ["C"] * 3, "units"),
        ("Bucket", ["week"] * 3, "units"),
        ("Price unit", [1] * 3, None),
        ("Price unit", ["EA"] * 3, None),
        ("Time unit", ["MIN"] * 3, None),
        ("Currency", ["USD"] * 3, None),
        ("Plant", [1000] * 3, None),
        ("MOQ", [100, 1000, 100], None),
        ("Op", [10, 20, 10], None),
        ("Active", [1, 0, 1], None),
        ("Rev", [1, 2, 10], None),
        ("ABC", ["A", "B", "A"], None),
        ("Size", ["S", "M", "S"], None),
        ("Priority", ["H", "M", "L"], None),
        ("Stocked", ["Y", "N", "Y"], None),
        ("Form", ["Bar", "Sheet", "Coil"], None),
    ],
)
def test_an_unused_column_is_judged_by_its_values(csv, header, cells, problem):
    parts, told = csv(rows(BARE_SETUP, (None, header, cells)))
    assert lots(parts) == LOTS and str(cells[0]) in inputs_as_read(parts)["not used"]
    assert re.search(f" {problem}.*; if so", told) if problem else "warning: column" not in told
    for ignored in (value for option, value in suggested(told) if option == "--ignore"):
        parts, told = csv(rows(BARE_SETUP, (None, header, cells)), ignore=ignored)
        assert str(cells[0]) in inputs_as_read(parts)["not used"]
    assert "warning: column" not in told


def test_a_divisor_is_seen_far_down_and_beside_a_total(csv):
    header, first, *_ = rows((None, "PE", [1] * 3))
    body = [[f"p{n}", *first[1:-1], 100 if n == 150 else 1] for n in range(200)]
    total = ["Total", *(200 * number for number in first[1:5]), "", "", "", 299]
    assert "may be a divisor" in csv([header, *body, total])[1]


def refusal(csv, *changes):
    with pytest.raises(ValueError) as error:
        csv(rows(*changes))
    return str(error.value)


def test_one_run_tells_of_all_that_is_missing(csv):
    gone = [(start, None, None) for start in ("Cell", "Carrying", "Setup")]
    message = refusal(csv, *gone, ("Part", "Teil", None), ("Machining", "Cycle time", None))
    for name in ("part", "setup_time", "cell_rate", "carrying_rate"):
        assert f"no column for {name};" in message
    assert "'Cycle time' looks like machining_time" in message


@pytest.mark.parametrize(
    ("changes", "fix"),
    [
        ([("Demand", "Weekly demand", None)], "by the working weeks or days"),
        ([("Machining", "Pcs/hr", None)], "60 divided by pieces per hour"),
        ([("Reject", "Yield", None)], "'Reject fraction (%)', which is 100% minus the yield"),
        ([(None, "Demand (units/year)", [1, 2, 3])], "remove or rename"),
    ],
)
def test_what_no_option_can_fix_is_fixed_in_the_sheet(csv, changes, fix):
    message = refusal(csv, *changes)
    assert fix in message and "--" not in message


@pytest.mark.parametrize("header", ['"Scrap\nvalue"', "-scrap", "Scrap's  value", "Scrap=value"])
def test_an_awkward_header_can_be_skipped_as_suggested(tmp_path, capsys, header):
    command = ["size", str(text_file(tmp_path, rows(("Reject", header, None))))]
    assert main(command) == 1
    *columns, ignore = suggested(capsys.readouterr().err)
    assert main(command + ignore) == main(command + columns[0]) == 0


@pytest.mark.parametrize(
    ("changes", "fix"),
    [
        ([("Material", "Standard price", None), (None, "Price unit", [1, 100, 1])], "divide by it"),
        ([("Machining", "Run time", None), (None, "Unit", ["H", "MIN", "H"])], "to one unit"),
    ],
)
def test_an_option_does_not_resolve_the_warning_about_another_column(csv, changes, fix):
    message = refusal(csv, *changes)
    assert fix in message
    assert f"first follow the advice below on column {changes[1][1]!r}, then add" in message
    assert fix in csv(rows(*changes), column=suggested(message)[0][1])[1]


def test_a_long_header_wraps_and_keeps_its_unit(csv):
    header = "Material price (USD) as per quote incl. freight /1000"
    lines = str(csv(rows(("Material", header, None)))[0].inputs_read).splitlines()
    start, end = lines[0].index("from"), lines[0].index("read as")
    assert header in " ".join(" ".join(line[start:end] for line in lines).split())
