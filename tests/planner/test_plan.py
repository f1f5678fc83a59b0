"""``plan``, and the released steps that must agree with it."""

import io
from dataclasses import replace
from unittest import mock

import pandas as pd
import pytest
import yaml
from planner_files import read, rows, text_file

from gtoqirr import paper
from gtoqirr.cli import main
from gtoqirr_planner import advise, plan, size_parts, summarise
from gtoqirr_planner.planning import advice

EXAMPLE = paper.DATA / "example_parts.csv"
PARTS = read(EXAMPLE)[0]
OPTIONS = [{}, {"max_load": 0.81}, {"max_load": "auto", "counted_once": True}]
REARRANGED = {
    "sorted": lambda table: table.sort_values("saving"),
    "with a new index": lambda table: table.sort_values("saving", ignore_index=True),
    "indexed by name": lambda table: table.sort_values("saving").set_index("part"),
    "with its index alone": lambda table: table.sort_values("saving").drop(
        columns=["part", "eoq", "gtoq"]
    ),
}


def test_the_command_prints_the_plan(capsys):
    made = plan(PARTS, max_load=0.81, counted_once=True)
    assert main(["size", str(EXAMPLE), "--max-load", "81%", "--counted-once"]) == 0
    out, err = capsys.readouterr()
    assert out == made.table.to_csv(index=False, lineterminator="\r\n")
    assert made.warnings and err.endswith("\n".join([*made.summary, *made.warnings, ""]))


def test_a_plan_holds_plain_text():
    made = plan(PARTS, max_load=0.81)
    lines = [*made.summary, *made.warnings, *summarise(PARTS, made.table)]
    assert yaml.safe_load(yaml.safe_dump(lines)) == lines


def test_each_list_is_judged_once():
    with mock.patch.object(advice, "_decide", wraps=advice._decide) as judge:
        plan(replace(PARTS, cells=list("aabbbccc")), max_load="auto")
    assert judge.call_count == 3


@pytest.mark.parametrize("options", OPTIONS, ids=str)
@pytest.mark.parametrize("how", REARRANGED)
@pytest.mark.parametrize("names", [PARTS.names, ["same"] * 8], ids=["names", "one name"])
def test_the_steps_need_no_options_and_take_the_rows_in_any_order(options, how, names):
    parts = replace(PARTS, names=names)
    made, table = plan(parts, **options), REARRANGED[how](size_parts(parts, **options))
    expected = made.table.sort_values("saving")["advice"]
    assert list(advise(parts, table)) == list(expected)
    table["advice"] = advise(parts, table)
    assert summarise(parts, table) == [*made.summary, *made.warnings]


def test_the_cap_that_made_the_table_changes_the_advice():
    assert set(advise(PARTS, size_parts(PARTS, max_load=0.81))) == {"change to fit"}


def test_the_steps_take_a_table_with_idle_parts(tmp_path):
    table = rows(("Demand", None, [600, 0, 1200]), (None, "Q", [118, 9, 9]))
    parts = read(text_file(tmp_path, table))[0]
    made = plan(parts)
    assert list(advise(parts, made.table[::-1])) == ["change", "", "keep"]
    assert summarise(parts, made.table[::-1]) == [*made.summary, *made.warnings]


def test_a_table_with_rows_missing_is_refused():
    with pytest.raises(ValueError, match="each of the 8 parts, but has 3"):
        advise(PARTS, size_parts(PARTS).head(3))


def test_options_that_disagree_with_the_table_get_a_warning():
    with pytest.warns(UserWarning, match="max_load is 0.9, but the table was made with 0.81"):
        advise(PARTS, size_parts(PARTS, max_load=0.81), max_load=0.9)
    with pytest.warns(UserWarning, match="counted_once"):
        summarise(PARTS, size_parts(PARTS), counted_once=True)


@pytest.mark.filterwarnings("error")
def test_a_table_from_a_file_gets_a_warning_only_if_its_cap_is_lost():
    def saved(**options):
        return pd.read_csv(io.StringIO(size_parts(PARTS, **options).to_csv(index=False)))

    advise(PARTS, saved(counted_once=True))
    assert set(advise(PARTS, saved(max_load=0.81), max_load=0.81)) == {"change to fit"}
    with pytest.warns(UserWarning, match="give it as max_load"):
        advise(PARTS, saved(max_load=0.81))
