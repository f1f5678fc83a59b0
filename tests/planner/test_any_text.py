"""Text from all of Unicode, in any place of a file, neither hangs nor crashes the command."""

import contextlib
import csv
import io
import os
import re

import pytest
from hypothesis import Phase, given, settings
from hypothesis import strategies as st
from openpyxl import load_workbook
from planner_files import LOTS, rows, workbook

from gtoqirr.cli import main
from gtoqirr_planner.messages.alignment import shortened, width

EXAMPLES = int(os.environ.get("GTOQIRR_EXAMPLES", 200))

ANY_LETTER = st.characters(codec="utf-8")
ALPHABETS = [  # on its own, a draw from all of Unicode seldom gives a long run of one script
    ANY_LETTER,
    st.characters(min_codepoint=0x4E00, max_codepoint=0x9FFF),  # Chinese and Japanese
    st.characters(min_codepoint=0xAC00, max_codepoint=0xD7A3),  # Korean
    st.characters(min_codepoint=0x0590, max_codepoint=0x0E7F),  # right to left, Indian and Thai
    st.characters(min_codepoint=0x1F300, max_codepoint=0x1FAFF),  # emoji
    st.characters(categories=["Mn", "Mc", "Me", "Cf", "Cc", "Zs", "Zl", "Zp"]),
    st.characters(categories=["Nd", "No", "Sc", "Pd"]),
    st.sampled_from("a1 \u0301\u200d\u2028\ufeff\ufffe\uffff軸=,;\"'(/%"),
]
TEXTS = st.one_of(
    st.text(letters, min_size=least, max_size=60) for letters in ALPHABETS for least in (1, 9)
)


class Terminal(io.StringIO):
    def isatty(self):
        return True


def size(*arguments, screen=io.StringIO):
    with (
        contextlib.redirect_stdout(screen()) as out,
        contextlib.redirect_stderr(io.StringIO()) as err,
    ):
        status = main(["size", *map(str, arguments)])
    return status, out.getvalue(), err.getvalue()


def fits_xml(text):
    return not re.search("[\0-\b\v\f\x0e-\x1f\ufffe\uffff]", text)


def save(table, folder, kind):
    if kind == "xlsx" and all(fits_xml(str(cell)) for row in table for cell in row):
        book = workbook(table)
        for row in book.active:
            for cell in row:
                cell.data_type = "s" if isinstance(cell.value, str) else "n"
        book.save(folder / "parts.xlsx")
        return folder / "parts.xlsx"
    with (folder / "parts.csv").open(
        "w", encoding=kind.replace("xlsx", "utf-8"), newline=""
    ) as file:
        csv.writer(file, quoting=csv.QUOTE_ALL).writerows(table)
    return folder / "parts.csv"


@pytest.fixture(scope="module")
def folder(tmp_path_factory):
    return tmp_path_factory.mktemp("any_text")


@settings(max_examples=EXAMPLES // 3, phases=[Phase.generate])
@given(
    st.lists(TEXTS.filter(str.strip), min_size=3, max_size=3),
    st.lists(TEXTS, min_size=6, max_size=6),
    st.sampled_from(["utf-8", "utf-8-sig", "utf-16", "xlsx"]),
)
@pytest.mark.slow
def test_names_headers_titles_and_unused_cells(folder, names, texts, kind):
    title, header_of_names, header, *cells = texts
    header_of_names = f"Part ({header_of_names})"
    table = [[title], *rows(("Part", header_of_names, names), (None, f"Note {header}", cells))]
    path = save(table, folder, kind)

    status, piped, told = size(path)
    assert status == 0, told
    sized = list(csv.DictReader(io.StringIO(piped, newline="")))
    assert [int(row["lot_size"]) for row in sized] == LOTS
    for row, name in zip(sized, names, strict=True):  # XML makes every line break a line feed
        assert row["part"].removeprefix("'").split() == name.removeprefix("'").split()
    assert all(line.isprintable() for line in told.split("\n"))
    input_summary = re.search(r"(?ms)^input +from .*?\n\n", told)[0]
    assert max(map(width, input_summary.split("\n"))) <= 80

    status, displayed, _ = size(path, screen=Terminal)
    assert status == 0 and all(line.isprintable() for line in displayed.split("\n"))
    assert all(f" {lot} " in displayed for lot in LOTS)

    status, _, told = size(path, "--out", folder / "lots.xlsx")
    if all(map(fits_xml, names)):
        assert status == 0, told
        assert [cell.value for cell in load_workbook(folder / "lots.xlsx").active["B"][1:]] == LOTS
    else:
        assert status == 1 and "xlsx cannot hold the part name" in told


@settings(max_examples=EXAMPLES, phases=[Phase.generate])
@given(TEXTS, st.integers(0, 7), st.sampled_from(["{1}", "{0} {1}", "{0} ({1})"]), st.booleans())
def test_any_header_of_an_input_is_read_or_refused_in_words(folder, text, position, form, choose):
    table = rows()
    field = table[0][position].partition(" (")[0]
    table[0][position] = form.format(field, text)
    options = [f"--column={table[0][position]}={field}"] * choose
    status, piped, told = size(save(table, folder, "utf-8"), *options)
    if status:
        assert status == 1 and re.search(
            r"gtoqirr: (.*parts.csv: (row|\d+ bad|column)|--col)", told
        )
    else:
        assert len(piped.splitlines()) == 1 + len(LOTS)


@given(TEXTS, st.integers(1, 30))
def test_a_shortened_name_fits_its_room(name, room):
    assert width(shortened(name, room)) <= room


def test_a_long_name_in_wide_letters_keeps_both_its_ends():
    assert shortened("不锈钢六角法兰螺栓", 14) == "不锈钢…兰螺栓"
