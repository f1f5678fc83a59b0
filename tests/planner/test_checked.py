"""--checked acknowledges one warning, in this month's file and the next, and nothing else."""

import copy
import os
import re
import shlex
from collections import Counter
from random import Random

import pytest
import yaml
from planner_files import LOTS, read, rows, saved, text_file, workbook

from gtoqirr_planner import read_parts
from gtoqirr_planner.messages.notices import Level, is_warning

EXAMPLES = int(os.environ.get("GTOQIRR_EXAMPLES", 200))
HEADER = [
    *["Part", "Annual demand", "Material cost", "Setup time (min)", "Machining time (min)"],
    *["Reject fraction (%)", "Cell rate ($/h)", "Carrying rate (%)", "Current lot size"],
]
NAME, DEMAND, PRICE, SETUP, _, REJECTS, RATE, CARRYING, LOT = range(9)


def offered(messages):
    found = re.findall(r"--checked[ =].*", "\n".join(filter(is_warning, messages)))
    return [shlex.split(each)[1] for each in found]


class Month:
    """A list of parts. Each oddity is put in a part that has none yet."""

    def __init__(self, random, folder):
        self.random, self.folder, self.titles, self.footers = random, folder, [], []
        self.serial, self.lot_factor, self.date = 0, 1, "2026-01-31"
        self.plain, self.odd = [self.new_part() for _ in range(random.randint(12, 30))], []

    def new_name(self):
        self.serial += 1
        form = self.random.choice(
            ["10{}", "shaft {}", "Rôle, d'axe: {}", "a long name " * 4 + "{}"]
        )
        return form.format(self.serial)

    def new_part(self):
        scale = self.random.uniform(0.9, 1.1)
        return [self.new_name(), round(1200 * scale, 3), 12.5, 90, 6 * scale, "2%", 60, 25, 200]

    def spoil(self, column, value):
        self.odd.append(self.plain.pop(self.random.randrange(len(self.plain))))
        self.odd[-1][column] = value

    def add(self, oddity):
        match oddity:
            case "no numbers":
                self.odd.append([self.new_name(), *[""] * 8])
            case "footer":
                self.footers.append(f"Printed by {self.new_name()} on {{}}")
            case "repeat":
                self.spoil(PRICE, 13)
                self.spoil(NAME, self.odd[-1][NAME])
            case "own unit":
                self.spoil(SETUP, "1.5 h")
            case "bare share":
                self.spoil(REJECTS, 0.02)
            case "low carrying rate":
                self.spoil(CARRYING, "0.25%")
            case "low cell rate":
                self.spoil(RATE, "60/year")
            case "like a total":
                self.spoil(NAME, f"Total knee {self.new_name()}")
            case "placeholder":
                self.spoil(LOT, 99_999_999)
            case "far":
                self.lot_factor *= 5
            case "title":
                subjects = ["Prices", "Times", "Rejects"][len(self.titles)]
                self.titles.append(f"{subjects} are not quoted per 100")

    def pass_a_month(self):
        self.date = "28/02/2026 14:05"
        self.plain.append(self.new_part()) if self.random.random() < 0.5 else self.plain.pop()
        if self.odd and self.random.random() < 0.3:
            self.odd.pop(0)
        for part in self.plain + self.odd:
            for column in (DEMAND, PRICE) if part[DEMAND] else ():
                part[column] = round(part[column] * self.random.uniform(0.8, 1.25), 4)

    def messages(self, checked):
        parts = copy.deepcopy(self.plain + self.odd)
        self.random.shuffle(parts)
        for part in parts:
            part[LOT] *= self.lot_factor if part[LOT] == 200 else 1
        footers = [[each.format(self.date)] for each in self.footers]
        table, told = [*([each] for each in self.titles), HEADER, *parts, *footers], []
        read_parts(text_file(self.folder, table, ";"), checked=checked, report=told.append)
        return told


ODDITIES = [
    *["no numbers", "footer", "repeat", "own unit", "bare share", "low carrying rate"],
    *["low cell rate", "like a total", "placeholder", "far", "title"],
]


@pytest.mark.slow
def test_resolve_every_warning_then_spoil_something_else(tmp_path):
    again = Counter()
    for seed in range(EXAMPLES):
        month = Month(random := Random(seed), tmp_path)
        oddities = random.sample(ODDITIES, random.randint(1, 4))
        for oddity in oddities:
            month.add(oddity)
        warnings = list(filter(is_warning, month.messages([])))
        answers = offered(warnings)
        assert len(set(answers)) == len(warnings) > 0
        for answer in answers:
            assert sum(map(is_warning, month.messages([answer]))) == len(warnings) - 1

        month.pass_a_month()
        assert not any(map(is_warning, month.messages(answers))), (seed, answers)

        # Half of the time the new fault is of a kind that has been answered, and takes its place.
        fault = random.choice(random.choice([oddities, ODDITIES]))
        if random.random() < 0.5:
            month.odd, month.titles = [], [""] * len(month.titles)
        month.add(fault)
        again[fault] += fault in oddities
        told = month.messages(answers)
        assert any(map(is_warning, told)), (seed, fault, answers)
        assert not any(map(is_warning, month.messages(answers + offered(told))))
    assert all(again[each] for each in ODDITIES)


@pytest.fixture
def told(tmp_path):
    def told(table, *checked, **options):
        messages = []
        path = (
            saved(tmp_path, *table) if isinstance(table, tuple) else text_file(tmp_path, table, ";")
        )
        read_parts(path, checked=checked, report=messages.append, **options)
        return messages

    return told


def warnings_in(messages):
    return [each for each in messages if is_warning(each)]


def with_lots(factor):
    return rows((None, "Q", [lot * factor for lot in LOTS]))


@pytest.mark.parametrize(("factor", "warns"), [(3.5, False), (9, False), (11, True), (0.2, True)])
def test_a_gap_is_covered_up_to_twice_its_size_and_in_its_own_direction(told, factor, warns):
    assert bool(warnings_in(told(with_lots(factor), *offered(told(with_lots(5)))))) == warns


def test_an_acknowledgement_that_matches_nothing_gets_a_notice(told):
    messages = told(rows(), "hidden demand")
    assert "--checked 'hidden demand' matches no warning, so you can remove it" in messages
    assert not warnings_in(messages)
    assert "matches no" not in "".join(told(with_lots(5), *offered(told(with_lots(5)))))


@pytest.mark.parametrize(
    ("table", "subject"),
    [
        ([*rows(), ["Turned parts"]], "1 rows with no numbers"),
        (with_lots(5), "much smaller lots"),
        (rows(("Setup", None, [3, "90 min", 2.5])), "units in Setup time (h)"),
        (rows(("Part", None, ["a", "a", "b"])), "1 repeated names"),
        (rows(("Part", None, ["a", "Total knee", "b"])), "1 parts like totals"),
        (rows(("Reject", None, ["4%", 0.02, "6%"])), "bare numbers in Reject fraction (%)"),
        (rows(("Carrying", None, [25, "0.25%", 25])), "low carrying_rate"),
    ],
)
def test_a_released_subject_that_is_too_loose_leads_to_the_new_one(told, table, subject):
    (answer,) = offered(told(table, subject))
    assert not warnings_in(told(table, subject, answer))


def test_a_released_subject_that_says_enough_still_ends_its_warning(told):
    assert not warnings_in(told([["Prices in pence"], *rows()], "prices in pence"))
    book = workbook(rows())
    book.active.column_dimensions["B"].hidden = True
    assert warnings_in(told((book,))) and not warnings_in(told((book,), "hidden demand"))


def test_a_low_option_and_a_low_cell_are_two_warnings(told):
    table, low = rows(("Carrying", None, ["", "0.25%", 25])), {"carrying_rate": "0.5%"}
    (left,) = warnings_in(told(table, "low carrying_rate", **low))
    assert "'0.25%' in row 3" in left


def test_a_checked_low_cell_hides_no_bare_one(told):
    answers = offered(told(rows(("Carrying", None, ["0.25%", 25, 25]))))
    (left,) = warnings_in(told(rows(("Carrying", None, ["0.25%", 0.25, 25])), *answers))
    assert "in row 3" in left


@pytest.mark.parametrize("text", ["Prices in pence, {}", "{} prices in pence"])
@pytest.mark.parametrize("dates", [("January 2026", "February 2026"), ("31.01.2026", "28.02.2026")])
def test_a_title_and_a_footer_may_change_their_date(told, text, dates):
    first, next_month = ([[text.format(date)], *rows(), [f"Printed {date}"]] for date in dates)
    assert not warnings_in(told(next_month, *offered(told(first))))


def test_a_title_is_checked_with_the_input_that_it_speaks_of(told):
    prices, times = ([[f"{each} are not quoted per 100"], *rows()] for each in ("Prices", "Times"))
    assert warnings_in(told(times, *offered(told(prices))))


def test_a_checked_cell_warns_again_in_another_unit(told):
    minutes, seconds = (rows(("Setup", None, [3, f"90 {unit}", 2.5])) for unit in ("min", "s"))
    assert warnings_in(told(seconds, *offered(told(minutes))))


def test_a_checked_name_does_not_cover_one_more_row_of_that_name(told):
    twice, thrice = (rows(("Part", None, list(names))) for names in ("aab", "aaa"))
    assert warnings_in(told(thrice, *offered(told(twice))))


def test_names_in_a_rare_format_are_checked_one_by_one(told):
    def book(*names):
        return (workbook(rows(("Part", None, list(names))), A="0.00E+00"),)

    answers = offered(told(book(100_000, "b", "c")))
    assert answers and not warnings_in(told(book("b", 100_000, "d"), *answers))
    assert warnings_in(told(book(100_000, 200_000, "c"), *answers))


def test_two_titles_that_say_the_same_are_one_warning(told):
    assert len(warnings_in(told([["Prices in pence"], ["Prices in pence"], *rows()]))) == 1


def test_a_column_that_is_odd_throughout_stays_checked_with_a_part_more(told):
    table = rows(("Setup", None, ["180 min", "90 min", "150 min"]))
    answers = offered(told(table))
    assert not warnings_in(told([*table, ["pin", *table[1][1:]]], *answers))
    assert warnings_in(told([*table, ["pin", 9, 9, "9 s", *table[1][4:]]], *answers))


def test_a_long_list_gets_a_short_subject_that_still_notices_another_row(told):
    headings = [[f"group {n}"] for n in range(40)]
    (answer,) = offered(told([*rows(), *headings]))
    assert len(answer) < 50 and not warnings_in(told([*rows(), *headings[::-1]], answer))
    assert warnings_in(told([*rows(), *headings[1:], ["new shaft"]], answer))


def test_formulas_of_zero_are_checked_by_their_place(told):
    def book(rejects):
        names = [f"p{n}" for n in range(len(rejects))]
        table = [
            [name, *rows()[1][1:5], each, 60, 25] for name, each in zip(names, rejects, strict=True)
        ]
        edits = ("</f><v ?/>|</f><v></v>", "</f><v>0</v>"), (' fullCalcOnLoad="1"', "")
        return workbook([rows()[0], *table]), *edits

    one, every = (offered(told(book(each))) for each in (["=0", 2, 2], ["=0"] * 3))
    assert not warnings_in(told(book(["=0", 2, 2, 2]), *one))
    assert warnings_in(told(book([2, "=0", 2]), *one))
    assert every and not warnings_in(told(book(["=0"] * 4), *every))


def test_a_report_gets_plain_text_and_the_list_keeps_the_data(tmp_path):
    path, messages = text_file(tmp_path, [*rows(), ["Turned parts"]]), []
    (warning,) = read_parts(path, report=messages.append).notices
    assert yaml.safe_load(yaml.safe_dump(messages)) == messages
    assert warnings_in(messages) == [warning] and warning.startswith("warning: left")
    (checked,) = read(path, checked=str(warning.subject))[0].notices
    assert (warning.level, checked.level) == (Level.WARNING, Level.CHECKED)
    assert checked.startswith("checked: left") and not is_warning(checked)
    assert copy.deepcopy(warning) == warning and copy.deepcopy(warning).subject == warning.subject
