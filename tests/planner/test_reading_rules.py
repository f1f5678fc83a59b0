"""The reader's two rules, on generated files: every word and every row is accounted for."""

import os
import re
from collections import Counter, defaultdict
from random import Random

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from planner_files import LOTS, lots, read, rows, suggested, text_file
from pytest import approx
from random_files import random_file

from gtoqirr import optimal_lot_size
from gtoqirr_planner.reading.fields.field_names import split_header
from gtoqirr_planner.reading.fields.units import parse_unit, same_scale

EXAMPLES = int(os.environ.get("GTOQIRR_EXAMPLES", 200))


def assert_is_the_clean_list(generated, parts, told):
    sized = dict(zip(parts.names, optimal_lot_size(parts), strict=True))
    assert [sized.get(name) for name in generated.names] == approx(
        optimal_lot_size(generated.clean)
    )
    for extra in Counter(parts.names) - Counter(generated.names):
        assert re.search(f"warning: sized .*{extra!r}", told)
    assert parts.rows_read == generated.body == len(parts.names) + len(parts.left_out)


def true_options(generated, message):
    """Pick as a user would: for each header, its one option, or else the one with the true unit."""
    offered = defaultdict(list)
    for option, value in suggested(message):
        if option == "--column":
            offered[value.partition("=")[0]].append(value)
    for header, values in offered.items():
        name = split_header(values[0].partition("=")[2])[0]
        truth = parse_unit(name, generated.ambiguous[header])
        for value in values:
            typed = parse_unit(name, split_header(value.partition("=")[2])[1])
            if len(values) == 1 or (same_scale(typed, truth) and typed.percent == truth.percent):
                yield value
                break


def outcome(generated, path):
    """Read a file as a user would, who pastes the options that one refusal suggests."""
    column = []
    for _ in range(2):
        try:
            parts, told = read(path, column=column)
        except ValueError as error:
            message = str(error)
        else:
            assert not generated.unconvertible
            assert_is_the_clean_list(generated, parts, told)
            return "read with --column" if column else "read"
        if any(repr(header) in message for header in generated.unconvertible):
            return "refused"
        if row := re.search(r"row (\d+), .* (is out of range|could be a percentage)", message):
            assert generated.rows[int(row[1]) - 1][0] in ("Total", "Grand total")  # a sum of rates
            return "refused"
        assert not column and all(repr(header) in message for header in generated.ambiguous), (
            message
        )
        column = list(true_options(generated, message))
        if len(column) < len(generated.ambiguous):
            assert "or else convert it in the sheet" in message
            return "refused"


@pytest.mark.parametrize(("kinds", "share"), [(",;\t", 1), (["xlsx"], 0.25)], ids=["text", "xlsx"])
def test_a_random_file_gives_its_lots_or_a_refusal_that_names_the_cause(tmp_path, kinds, share):
    outcomes = Counter()

    @settings(max_examples=int(EXAMPLES * share))
    @given(st.integers(0, 2**64), st.sampled_from(kinds))
    def check(seed, kind):
        generated = random_file(Random(seed))
        outcomes[outcome(generated, generated.save(tmp_path, kind))] += 1

    check()
    assert outcomes["read"] > 0.25 * outcomes.total() and outcomes["read with --column"]
    assert outcomes["refused"] < 0.3 * outcomes.total()


HEADERS = [  # the column that each replaces, its field, and whether it needs --column
    ("Demand", "Demand (units/year)", "demand", False),
    ("Demand", "Annual usage (pcs)", "demand", False),
    ("Demand", "Qty", "demand", True),
    ("Material", "Material cost ($)", "material_cost", False),
    ("Material", "Material price (USD)", "material_cost", False),
    ("Material", "Std cost", "material_cost", True),
    ("Setup", "Changeover (h)", "setup_time", False),
    ("Machining", "Machining time (min)", "machining_time", False),
    ("Machining", "Run time (min)", "machining_time", True),
    ("Reject", "Scrap rate (%)", "reject_fraction", False),
    ("Cell", "Machine rate ($/h)", "cell_rate", False),
]
MADE_UP = st.text("bcdfgjklqvwxz", min_size=4, max_size=7)
SCALE_WORDS = st.one_of(
    st.sampled_from(["weekly", "daily", "kg", "lbs", "thousands", "000s", "cents", "‰", "x1000"]),
    st.sampled_from(["fortnight", "lakh", "tons", "kEUR", "per pallet", "/shift", "/M", "per m²"]),
    st.builds("per 100 {}".format, MADE_UP),
)
AMBIGUOUS_WORDS = st.one_of(  # each may change the scale, or be part of a name
    MADE_UP,
    st.sampled_from(["k", "M", "pallet", "shift", "coils", "ms", "CT", "Q1", "March"]),
    st.builds("{}{}".format, st.sampled_from(["per ", "/", "/ "]), MADE_UP),
    st.builds("{}{}".format, st.sampled_from(["", "x", "x ", "*", "÷"]), st.integers(13, 1900)),
)
PLACES = ["{header} {word}", "{word} {header}", "{header} ({word})", "{header}, {word}"]


@pytest.fixture(scope="module")
def folder(tmp_path_factory):
    return tmp_path_factory.mktemp("headers")


@pytest.mark.parametrize(("start", "header", "name", "is_chosen"), HEADERS)
def test_each_header_is_read_as_it_stands(folder, start, header, name, is_chosen):
    column = {header: name} if is_chosen else {}
    assert lots(read(text_file(folder, rows((start, header, None))), column=column)[0]) == LOTS


@settings(max_examples=2 * EXAMPLES)
@given(st.sampled_from(HEADERS), SCALE_WORDS, st.sampled_from(PLACES), st.booleans())
def test_a_scale_word_is_never_read_as_if_it_were_absent(folder, case, word, place, choose):
    start, header, name, is_chosen = case
    header = place.format(header=header, word=word)
    path = text_file(folder, rows((start, header, None)), ";")
    with pytest.raises(ValueError) as refusal:
        read(path, column={header: name} if is_chosen or choose else {})
    assert repr(header) in str(refusal.value)
    assert "--column" not in dict(suggested(str(refusal.value)))
    assert "in the sheet" in str(refusal.value)


@settings(max_examples=2 * EXAMPLES)
@given(st.sampled_from(HEADERS), AMBIGUOUS_WORDS, st.sampled_from(PLACES), st.booleans())
@pytest.mark.slow
def test_any_other_word_is_refused_or_named_in_a_warning(folder, case, word, place, choose):
    start, header, name, is_chosen = case
    header = place.format(header=header, word=word)
    path = text_file(folder, rows((start, header, None)), ";")
    try:
        told = read(path, column={header: name} if is_chosen or choose else {})[1]
    except ValueError as error:
        assert repr(header) in str(error)
        for option, value in suggested(str(error)):
            if option == "--column":  # it works, and leaves no word in silence but by a unit
                assert value.endswith(")") or "warning" in read(path, column=value)[1]
                assert read(path, column=value)[0].names
    else:
        last = re.findall(r"\w+", word.lower())[-1]
        assert re.search(f"warning: did not understand '[^']*{last}", told)
