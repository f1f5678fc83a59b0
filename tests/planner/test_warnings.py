"""A guess is a warning, and so is anything else that may have been read wrongly."""

import pytest
from openpyxl import load_workbook
from planner_files import LOTS, lots, read, rows, suggested, text_file

from gtoqirr import paper
from gtoqirr.cli import main

BARE_SETUP = ("Setup", "Setup time", [180, 90, 150])


@pytest.fixture
def csv(tmp_path):
    return lambda rows, **options: read(text_file(tmp_path, rows, "\t"), **options)


@pytest.mark.parametrize("kind", ["csv", "xlsx"])
def test_the_example_files_get_no_warning(kind, capsys):
    assert main(["size", str(paper.DATA / f"example_parts.{kind}")]) == 0
    told = capsys.readouterr().err
    assert "warning" not in told and "assumed" not in told


@pytest.mark.parametrize(
    ("change", "column", "warning"),
    [
        (BARE_SETUP, (), "'Setup time' was read in minutes"),
        (("Setup", "t_s", None), (), "'t_s' was read in minutes"),
        (("Setup", "Setup time", ["3 h", 90, "2 h"]), (), "'Setup time' was read in minutes"),
        (("Setup", "Setup time (Std.)", None), (), "'Setup time (Std.)' was read in minutes"),
        (("Setup", "Rüstzeit", None), "Rüstzeit=setup_time", "'Rüstzeit' was read in minutes"),
        ((None, "Rework time", [1, 2, 3]), (), "'Rework time' was read in minutes"),
        (("Demand", "Demand", None), (), "'Demand' was read per year"),
        (("Demand", "Demand (pcs)", None), (), "'Demand (pcs)' was read per year"),
        (("Demand", "Qty Acme", None), "Qty Acme=demand", "'Qty Acme' was read per year"),
        (("Cell", "Cell rate", [9000] * 3), (), "'Cell rate' was read per year"),
        (("Material", "Preis (Kiste)", None), "Preis (Kiste)=material_cost", "understand 'kiste'"),
        (("Setup", "setup_time", None), (), None),
        (("Demand", "demand", None), (), None),
        (("Demand", "Annual usage", None), (), None),
        (("Demand", "Demanda", None), "Demanda=demand (per year)", None),
        (("Setup", "Rüstzeit (h)", None), "Rüstzeit (h)=setup_time", None),
        (("Setup", "Rüstzeit", ["3 h"] * 3), "Rüstzeit=setup_time", None),
        (("Material", "Preis", None), "Preis=material_cost", None),
    ],
)
def test_every_assumed_unit_is_told(csv, change, column, warning):
    told = csv(rows(change), column=column)[1]
    assert warning in told.partition("warning: ")[2] if warning else "warning" not in told


def test_one_warning_names_them_all_and_comes_last(tmp_path, capsys):
    overloading = ("Demand", "Demand", [60_000, 2400, 1200])
    path = text_file(tmp_path, rows(BARE_SETUP, overloading))
    assert main(["size", str(path), "--out", str(tmp_path / "lots.xlsx")]) == 0
    told = capsys.readouterr().err
    first, demand, _, _, setup, *_ = told[told.rindex("warning: ") :].splitlines()
    assert first.startswith("warning: a unit was assumed") and told.count("warning: ") > 1
    assert "'Demand' was read per year" in demand and told.endswith("setup_time (h)'\n")
    about = {row[0].value: row[0] for row in load_workbook(tmp_path / "lots.xlsx")["about"]}
    assert {about[line].fill.fgColor.rgb for line in (first, demand, setup)} == {"00F8CBAD"}


@pytest.mark.parametrize(
    ("current", "warning"),
    [
        ([4 * lot for lot in LOTS], "is 0.25 times its current lot"),
        ([lot / 4 for lot in LOTS], "is 4.0 times its current lot"),
        ([2.9 * lot for lot in LOTS], None),
        ([lot / 2.9 for lot in LOTS], None),
        ([LOTS[0] * 50, LOTS[1], LOTS[2] / 50], None),
        ([LOTS[0] * 50, *LOTS[1:]], None),
        ([LOTS[0] * 4, "", ""], "is 0.25 times its current lot"),
        (["", "", ""], None),
    ],
)
def test_lots_that_are_far_from_todays_over_the_whole_list(csv, current, warning):
    parts, told = csv(rows((None, "Current lot size", current)))
    assert lots(parts) == LOTS
    assert warning in told and "check the units" in told if warning else "warning" not in told


@pytest.mark.parametrize(
    ("change", "cause"),
    [
        (("Setup", "setup_time", None), "setup times in hours"),
        (("Demand", "demand", [50, 200, 100]), "demand per month"),
        (("Material", None, [4200, 650, 1500]), "prices per 100"),
        (("Setup", "setup_time", [10_800, 5400, 9000]), "setup times in seconds"),
    ],
)
def test_the_result_catches_a_unit_that_no_header_shows(tmp_path, change, cause):
    path = text_file(tmp_path, rows(change, (None, "Current lot size", LOTS)))
    assert main(["size", str(path), "--out", str(tmp_path / "lots.xlsx")]) == 0
    about = [row[0] or "" for row in load_workbook(tmp_path / "lots.xlsx")["about"].values]
    assert any(line.startswith("warning: the typical") and cause in line for line in about)


def test_lots_that_a_cap_makes_large_bring_no_warning_about_the_units(capsys):
    assert main(["size", str(paper.DATA / "example_parts.csv"), "--max-load", "81%"]) == 0
    assert "check the units" not in capsys.readouterr().err


@pytest.mark.parametrize(
    ("header", "cells", "warning"),
    [
        ("Scrap rate", [0.8, 0.3, 0.5], "'0.8' in row 2 was read as 80%, not 0.8%"),
        ("Scrap rate/pc", [0.8, 0.3, 0.5], "was read as 80%"),
        ("Rework rate", [0.02, 0.3, 0.05], "'0.3' in row 3 was read as 30%, not 0.3%"),
        ("Scrap %", [0.15, 0.08, 0.2], "'0.15' in row 2 was read as 0.15%, not 15%"),
        ("Reject fraction (%)", ["4%", "2%", 0.06], "'0.06' in row 4 was read as 0.06%, not 6%"),
        ("Reject fraction (%)", [4, 2, 0.06], None),
        ("Scrap %", ["0.15%", "0.08%", "0.2%"], None),
        ("Reject fraction", [0.2, 0.2, 0.2], None),
        ("Reject fraction", [0.2, 0.6, 0.9], "'0.6' in row 3 was read as 60%, not 0.6%"),
        ("reject_fraction", [0.34, 0.1, 0.1], "was read as 34%"),
        ("Reject fraction (fraction)", [0.2, 0.6, 0.9], None),
        ("Scrap rate (fraction)", [0.2, 0.2, 0.2], None),
        ("Scrap rate", ["20%", 0.02, 0.06], None),
        ("Scrap (ppm)", [200_000, 500, 9], None),
    ],
)
def test_a_share_that_may_be_meant_the_other_way(csv, header, cells, warning):
    told = csv(rows(("Reject", header, cells)))[1]
    assert warning in told.partition("warning: ")[2] if warning else "warning" not in told


BARE_DEMAND = ("Demand", "demand", None)
PER_100 = ("Material", "Material cost per 100", [4200, 650, 1500])
RUN_PER_100 = ("Machining", "Machining time (min/100)", [1800, 400, 900])


@pytest.mark.parametrize(
    ("title", "changes", "words"),
    [
        (["Standards, as reviewed. " * 9 + "Prices are per 100"], [], "prices are per 100"),
        (["Prices per 100 pieces"], [RUN_PER_100], "prices per 100 pieces"),
        (["All times in seconds"], [], "all times in seconds"),
        (["Demand is per month"], [BARE_DEMAND], "demand is per month"),
        (["Report", "Monthly"], [BARE_DEMAND], "Monthly"),
        (["Weekly orders"], [BARE_DEMAND], "weekly orders"),
        (["Output", "", "", "h"], [BARE_SETUP], "'h'"),
        (["Standard hours"], [BARE_SETUP], "standard hours"),
        (["Prices per 100 pieces"], [PER_100], None),
        (["Setups in hours"], [], None),
        (["Monthly review of standard hours"], [], None),
        (["Plan", "", "", "Year"], [BARE_SETUP], None),
    ],
)
def test_a_title_that_may_give_a_unit(csv, title, changes, words):
    parts, told = csv([title, *rows(*changes)])
    warning = told.partition("warning: row 1 says ")[2].partition("\n")[0]
    assert lots(parts) == LOTS and (words in warning if words else not warning)


@pytest.mark.parametrize(
    "title",
    [
        *["Volumes in '000", "Demand (000)", "All figures in thousands", "Costs in £000"],
        *["Values in kEUR", "Sales in 1,000s", "Demand in millions", "Qty x1000", "USD/100"],
        *["Prices in pence", "Costs in euro cents", "Prices (¢)", "Rates in paise"],
        *["2 shifts per day; demand per week", "Prices per 100/1000", "Shift 2, all in seconds"],
    ],
)
def test_a_title_that_gives_a_scale_gets_a_warning(csv, title):
    assert "warning: row 1 says" in csv([[title], *rows()])[1]


@pytest.mark.parametrize(
    "title",
    [
        *["Turning cell, 2 shifts per day, 37.5 hours per week", "Shifts per day: 2"],
        *["5 days per week, 8h per day", "Scrap in per cent", "Thousand Oaks plant"],
        *["Budget 1'000", "Order A-000"],
    ],
)
def test_a_title_about_the_shop_is_no_unit(csv, title):
    assert "warning" not in csv([[title], *rows(("Setup", "setup_time", [180, 90, 150]))])[1]


@pytest.mark.parametrize(
    "title",
    [
        *["Standard prices 2026 / 100 pcs", "Prices ex plant EUR/100", "Plant 1000 / 100"],
        *["Routing times: working hours", "All in operating hours", "Setups: 2 hours"],
        *["Shift length and setups in hours", "Demand 5 days per week", "Work centre TURN/100"],
        *["Prices 1x100", "Sales in 10,000s", "Capacity in hours", "Setup hours per day"],
    ],
)
def test_words_about_the_shop_hide_no_unit(csv, title):
    assert "warning: row 1 says" in csv([[title], *rows(("Setup", "setup_time", None))])[1]


@pytest.mark.parametrize(
    ("title", "offers"),
    [
        ("All prices in thousands", []),
        ("Sales in kEUR", []),
        ("Sales in thousands of dollars", []),
        ("In thousands", []),
        ("Demand and prices in thousands", []),
        ("Demand in pieces, prices in thousands", []),
        ("Volumes in '000, prices in EUR", ["demand (1000 pcs)"]),
        ("All prices per 100", ["material_cost (per 100)"]),
        ("Standard prices per 100", ["material_cost (per 100)"]),
        ("Cost centre 12: run per 100", ["machining_time (per 100)"]),
        ("Prices and run times per 100", ["material_cost (per 100)", "machining_time (per 100)"]),
        ("Setup times in seconds", ["setup_time (seconds)"]),
        ("Monthly demand", ["demand (per month)"]),
        ("Monthly prices", []),
        ("Prices; per 100", []),
    ],
)
def test_an_offer_states_only_what_the_title_says_and_ends_the_warning(csv, title, offers):
    table = [[title], *rows(BARE_DEMAND)]
    told = csv(table)[1]
    choices = [choice for _, choice in suggested(told)]
    assert "warning: row 1" in told and [each.split("=")[1] for each in choices] == offers
    assert ("warning" in csv(table, column=choices)[1]) == (not offers)


IN_THOUSANDS = ("Demand", "Demand (1000 pcs/year)", [0.6, 2.4, 1.2])


@pytest.mark.parametrize(
    ("title", "warns"),
    [
        ("Demand plan 2027 - all amounts in thousands", True),
        ("Sales forecast: figures in '000", True),
        ("Demand review, everything in thousands", True),
        ("Amounts and volumes in thousands", True),
        ("Demand in thousands, prices too", True),
        ("Demand in thousands; so is the rest", True),
        ("In thousands: demand and money", True),
        ("Demand in thousands", False),
        ("Annual demand plan 2027, in thousands of pieces", False),
        ("Acme Ltd: all volumes are in '000, prices in EUR", False),
    ],
)
def test_a_header_settles_a_title_only_if_it_can_mean_no_other_column(csv, title, warns):
    table = [[title], *rows(IN_THOUSANDS)]
    parts, told = csv(table)
    assert lots(parts) == LOTS and ("warning: row 1 says" in told) == warns
    if warns:
        subject = str(parts.notices[-1].subject)
        assert "warning" not in csv(table, checked=subject)[1]


def test_a_unit_in_column_settles_a_title_no_further(csv):
    table = [["Price list - all figures per 100"], *rows(("Machining", "machining_time", None))]
    told = csv(table, column="Material cost ($)=material_cost (per 100)")[1]
    assert "if the title means other columns too" in told


def test_a_header_answers_only_for_its_own_column(csv):
    told = csv([["Prices and run times per 100"], *rows(PER_100)])[1]
    assert suggested(told) == [["--column", "Machining time (min)=machining_time (per 100)"]]


def test_a_titles_warning_is_resolved_by_a_unit_in_column(csv):
    table = [["Volumes in '000"], *rows(("Demand", "Annual demand", [0.6, 2.4, 1.2]))]
    ((_, choice),) = suggested(csv(table)[1])
    parts, told = csv(table, column=choice)
    assert lots(parts) == LOTS and "warning" not in told
    assert "warning" in csv(table, column="Annual demand=demand (per year)")[1]


@pytest.mark.parametrize(
    ("header", "cells", "choice"),
    [
        ("Scrap %", [0.4, 0.6, 0.25], "reject_fraction (%)"),
        ("Reject fraction", [0.4, 0.6, 0.25], "reject_fraction (fraction)"),
        ("Cell rate ($/year)", [900] * 3, "cell_rate (per year)"),
        ("Carrying rate (%)", [0.8] * 3, "carrying_rate (%)"),
    ],
)
def test_a_unit_in_column_is_believed(csv, header, cells, choice):
    table = rows(("Reject" if "reject" in choice else header[:4], header, cells))
    assert ["--column", f"{header}={choice}"] in suggested(csv(table)[1])
    assert "warning" not in csv(table, column={header: choice})[1]


def test_an_option_that_went_unused_and_how_to_use_it(csv):
    table = rows(("Carrying", None, [12] * 3))
    parts, told = csv(table, carrying_rate="25%")
    assert list(parts.carrying_rate) == [0.12] * 3
    assert "warning: --carrying-rate was not used" in told
    ((_, header),) = suggested(told)
    parts, told = csv(table, carrying_rate="25%", ignore=header)
    assert lots(parts) == LOTS and "warning" not in told


@pytest.mark.parametrize("cells", [[25, 25, 25], [12, "", 12]])
def test_an_option_that_agrees_or_fills_a_gap_gets_a_notice(csv, cells):
    told = csv(rows(("Carrying", None, cells)), carrying_rate="25%")[1]
    assert "overrides --carrying-rate" in told and "warning" not in told


def test_a_cell_with_no_header_is_told_however_far_down(csv):
    header, first, *_ = rows((None, "", [""] * 3))
    body = [[f"p{n}", *first[1:-1], "rush" if n == 150 else ""] for n in range(200)]
    assert "cells that have no header, starting at row 152" in csv([header, *body])[1]
    assert "no header" not in csv([header, *body[:150]])[1]


@pytest.mark.parametrize(
    ("setup", "header", "unit", "is_warned"),
    [
        ("Setup time (min)", "Time unit", "H", True),
        ("Setup time (h)", "Time unit", "SEC", True),
        ("Setup time (h)", "Price unit", "yard", True),
        ("Setup time (h)", "Time unit", "H", False),
        ("Setup time (min)", "Priority", "H", False),
    ],
)
def test_a_column_of_one_unit_that_no_header_has(csv, setup, header, unit, is_warned):
    told = csv(rows(("Setup", setup, None), (None, header, [unit] * 3)))[1]
    assert ("may hold units" in told) == is_warned


@pytest.mark.parametrize(
    ("lot", "is_warned"),
    [
        (99_999_999, True),
        (9999, True),
        (1e4, True),
        (77_777, True),
        (50_000, False),
        (1, True),
        (999, False),
        (5000, False),
        (2, False),
    ],
)
def test_a_current_lot_that_stands_for_none_is_named(csv, lot, is_warned):
    told = csv(rows((None, "Current lot size", [lot, *LOTS[1:]])))[1]
    assert (f"its saving is not real: {lot:.0f} for 'spindle';" in told) == is_warned
    assert told.count("warning") == is_warned


def test_a_slow_or_dear_part_may_really_have_such_a_lot(csv):
    table = rows(
        ("Demand", None, [1, 5, 1200]), ("Material", None, [42, 900, 15]), (None, "Q", [12, 1, 249])
    )
    assert "warning" not in csv(table)[1]
