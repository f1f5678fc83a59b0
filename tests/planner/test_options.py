"""Our own options and offers never lead to a wrong lot in silence."""

import pytest
from planner_files import LOTS, lots, read, rows, suggested, text_file

from gtoqirr.cli import main

NO_CELL_RATE = ("Cell", None, None)
MONEY = "Holding cost per unit per year"


@pytest.fixture
def csv(tmp_path):
    return lambda rows, **options: read(text_file(tmp_path, rows, "\t"), **options)


def is_right_and_quiet(result):
    parts, told = result
    return lots(parts) == LOTS and "warning" not in told


@pytest.mark.parametrize("header", [MONEY, "Holding cost", "Carrying cost ($/unit/yr)"])
def test_the_offer_for_a_holding_cost_says_what_to_do_with_money(csv, header):
    money = ("Carrying", header, [0.6, 0.8, 0.4])
    with pytest.raises(
        ValueError, match="if it is money per piece, .* give that to --carrying-rate"
    ):
        csv(rows(money))
    assert is_right_and_quiet(csv(rows(money), carrying_rate="25%"))
    assert is_right_and_quiet(csv(rows(money, (None, "Carrying rate (%)", [25] * 3))))


@pytest.mark.parametrize("choice", ["carrying_rate", "carrying_rate (per year)"])
@pytest.mark.parametrize("header", [MONEY, "Lagerkosten"])
def test_a_holding_cost_that_is_read_as_a_rate_gets_a_warning(csv, header, choice):
    table = rows(("Carrying", header, [0.25] * 3))
    parts, told = csv(table, column={header: choice})
    assert lots(parts) == LOTS and f"warning: column {header!r} was read as a rate" in told
    _, (_, as_fraction) = suggested(told)
    assert is_right_and_quiet(csv(table, column=as_fraction))


def test_money_above_one_is_not_taken_for_a_percentage(csv):
    with pytest.raises(ValueError, match="too large for a fraction") as refusal:
        csv(rows(("Carrying", MONEY, [10.5, 1.6, 3.75])), column={MONEY: "carrying_rate"})
    assert "(%)" not in str(refusal.value)


def test_a_cost_of_scrap_gets_a_warning_as_a_share(csv):
    table = rows(("Reject", "Scrap cost", [0.04, 0.02, 0.06]))
    assert "if it is money or a count" in csv(table, column="Scrap cost=reject_fraction")[1]


@pytest.mark.parametrize(
    ("option", "typed", "problem", "answer"),
    [
        ("cell_rate", "120000", "--cell-rate was read per year", "120000/year"),
        ("cell_rate", "60", "it looks hourly", "60/h"),
        ("minutes_per_year", "2000", "looks like hours", "2000h"),
    ],
)
def test_an_option_with_no_unit_gets_a_warning(csv, option, typed, problem, answer):
    table, others = rows(NO_CELL_RATE), {"cell_rate": "60/h"}
    told = csv(table, **others | {option: typed})[1]
    assert problem in told.partition("warning: ")[2] and f" {answer}\n" in told
    assert is_right_and_quiet(csv(table, **others | {option: answer}))


def test_a_rate_that_the_decimal_mark_makes_large_can_be_written_either_way(csv):
    table = rows(NO_CELL_RATE, ("Material", None, [42, "6,5", 15]), ("Setup", None, [3, 2, 2]))
    assert "--cell-rate 62125/h\n    --cell-rate 62.1250/h" in csv(table, cell_rate="62.125/h")[1]
    for typed, rate in (("62125/h", 62_125), ("62.1250/h", 62.125)):
        parts, told = csv(table, cell_rate=typed)
        assert parts.cell_rate[0] == pytest.approx(2000 * rate) and "warning" not in told


def test_an_option_that_overrides_a_column_says_how_to_use_either(csv):
    table = rows(("Cell", "Machine rate ($/h)", None))
    parts, told = csv(table, cell_rate="90/h")
    assert list(parts.cell_rate) == [180_000] * 3
    assert "warning: column 'Machine rate ($/h)' was not used, since --cell-rate" in told
    (_, choice), (_, header) = suggested(told)
    assert is_right_and_quiet(csv(table, column=choice))
    assert "warning" not in csv(table, cell_rate="90/h", ignore=header)[1]
    assert is_right_and_quiet(csv(table, cell_rate="60/h"))


def test_the_help_tells_which_wins(capsys):
    with pytest.raises(SystemExit):
        main(["size", "--help"])
    assert "header is another name for the input" in " ".join(capsys.readouterr().out.split())


@pytest.mark.parametrize(
    ("options", "fix"),
    [
        ({"ignore": "Reject fraction"}, "the whole header"),
        ({"ignore": "reject fraction (%)"}, "the whole header"),
        ({"ignore": "Setup time (h)", "column": "Setup time (h)=setup_time"}, "remove one"),
        ({"ignore": "Colour"}, None),
    ],
)
def test_an_ignore_that_skips_nothing(csv, options, fix):
    parts, told = csv(rows(), **options)
    assert lots(parts) == LOTS
    assert fix in told.partition("did not skip")[2] if fix else "warning" not in told


def test_a_checked_warning_returns_when_its_subject_changes(csv):
    table = [*rows(), ["Page 1 of 1"], ["new shaft"]]
    subject = "rows with no numbers: Page 1 of 1"
    assert f"--checked '{subject}'" in csv(table[:-1])[1]
    told = csv(table[:-1], checked=subject)[1]
    assert "checked: left out row 5" in told and "warning" not in told
    assert "left out row 6" in csv(table, checked=subject)[1].partition("warning: ")[2]


@pytest.mark.parametrize("subject", ["", "all", "*", "warning"])
def test_nothing_silences_every_warning(csv, subject):
    assert "warning: left" in csv([*rows(), ["new shaft"]], checked=subject)[1]


def test_a_leading_apostrophe_is_named(csv):
    with pytest.raises(ValueError, match="starts with an apostrophe"):
        csv(rows(("Demand", None, ["'600", 2400, 1200])))


@pytest.mark.parametrize("header", ["Order Qty", "Batch quantity"])
def test_an_order_quantity_is_offered_as_the_current_lot_too(csv, header):
    table = rows(("Demand", "Usage", None), (None, header, LOTS))
    with pytest.raises(ValueError) as refusal:
        csv(table)
    offers = [choice for _, choice in suggested(str(refusal.value))]
    (as_lot,) = [each for each in offers if "current_lot_size" in each]
    assert f"{header}=demand (per year)" in offers and as_lot.startswith(header)
    result = csv(table, column=["Usage=demand (per year)", as_lot])
    assert is_right_and_quiet(result) and list(result[0].current_lot_size) == LOTS
