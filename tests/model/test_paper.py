import shutil
import subprocess
import sys
from dataclasses import replace
from pathlib import Path

import numpy as np
import pandas as pd
import pytest

from gtoqirr import best_whole_lot, paper
from gtoqirr.cli import main
from gtoqirr.equations import cost_per_setup
from gtoqirr.figures import figure3, svg

COMMAND = Path(sys.executable).with_name("gtoqirr")


def test_all_45_printed_results():
    differing = []
    for number, computed in ((1, paper.table1()), (2, paper.table2())):
        for (case, column), text in paper.printed(number).stack().items():
            half_digit = 0.005 if "." in text else 0.5
            if abs(computed.loc[case, column] - float(text)) >= half_digit:
                differing.append((number, case, column))
    assert differing == [(1, 4, "eoq")]
    assert paper.comparison()["verdict"].value_counts().to_dict() == {"exact": 44, "explained": 1}


def test_reproduce_twice_gives_identical_bytes(tmp_path):
    runs = []
    for out in (tmp_path / "a", tmp_path / "b" / "nested"):
        printed = subprocess.check_output([COMMAND, "reproduce", "--out", out])
        runs.append({path.name: path.read_bytes() for path in out.iterdir()} | {"": printed})
    assert runs[0] == runs[1]
    assert set(runs[0]) == {"", "table1.csv", "table2.csv", "fig3.svg", "fig3.png"}
    assert runs[0]["table1.csv"].startswith(b"case,eoq,gtoq,gtoqirr\n1,27.867106")
    assert runs[0]["table2.csv"].startswith(
        b"case,reject_fraction,rework_fraction,gtoqirr,setup_cost,wip_cost,finished_stock,"
        b"quality_cost,holding_cost\n"
    )


@pytest.mark.parametrize(
    ("file", "old", "new"),
    [
        ("table1_inputs.csv", "1,77,", "1,90,"),
        ("table1_printed.csv", "4,216", "4,217"),
        ("table2_printed.csv", "7169.20", "7169.21"),
    ],
)
def test_an_unexplained_mismatch_fails(tmp_path, monkeypatch, capsys, file, old, new):
    data = shutil.copytree(paper.DATA, tmp_path / "data")
    (data / file).write_text((data / file).read_text().replace(old, new))
    monkeypatch.setattr(paper, "DATA", data)
    assert main(["reproduce", "--out", str(tmp_path)]) == 1
    assert "MISMATCH" in capsys.readouterr().out
    # Printed values never feed the output.
    assert pd.read_csv(tmp_path / "table1.csv")["eoq"][3] == pytest.approx(215.468, abs=5e-4)


def test_svg_sees_a_changed_result_and_not_a_changed_last_bit():
    table = paper.table2()
    assert svg(figure3(np.nextafter(table, np.inf))) == svg(figure3(table))
    changed = table.copy()
    changed.loc[3, "gtoqirr"] += 1
    assert svg(figure3(changed)) != svg(figure3(table))


STEPS = np.arange(6) * 0.05
CASES = [1, 2, 3, 4, 5, 6]


@pytest.mark.parametrize(
    ("rejects", "rework", "label", "x"),
    [
        (STEPS, STEPS, "Imperfection: rejects and rework, each (% of a lot)", 100 * STEPS),
        (STEPS, 0.1, "Rejects (% of a lot)", 100 * STEPS),
        (0.1, STEPS, "Rework (% of a lot)", 100 * STEPS),
        (STEPS, STEPS[::-1], "Case", CASES),
        (0.1, 0.1, "Case", CASES),
    ],
)
def test_figure3_is_drawn_against_what_varies(rejects, rework, label, x):
    parts = replace(paper.cases(2), reject_fraction=rejects, rework_fraction=rework)
    top, bottom = figure3(paper.table2(parts)).axes
    assert bottom.get_xlabel() == label
    for panel in (top, bottom):
        assert list(panel.lines[0].get_xdata()) == pytest.approx(x)


def test_unknown_cases():
    with pytest.raises(ValueError, match="cases 1 to 5"):
        paper.case(0)
    with pytest.raises(ValueError, match="tables 1 and 2"):
        paper.cases(3)


def test_the_example_is_case_1_with_a_price_for_inspection():
    assert paper.example() == replace(paper.case(1), inspection_cost=0.50)


@pytest.mark.parametrize(
    ("changes", "setup_cost", "rework_time"),
    [
        ({"demand": 500}, 14.349, 5),
        ({"setup_time": 60}, 1.5, 5),
        ({"cell_rate": 6000}, 28.7, 5),
        ({"minutes_per_year": 60_000}, 28.7, 5),
        ({"setup_time": 60, "setup_cost": 40}, 40, 5),
        ({"machining_time": 40}, 14.349, 2),
        ({"machining_time": [40, 60]}, 14.349, [2, 3]),
        ({"machining_time": 40, "rework_time": 9}, 14.349, 9),
    ],
)
def test_what_the_paper_derives_follows_a_change(changes, setup_cost, rework_time):
    part = paper.example(**changes)
    assert cost_per_setup(part) == pytest.approx(setup_cost)
    assert part.rework_time == pytest.approx(rework_time)


def test_a_quicker_setup_gives_a_smaller_lot():
    assert best_whole_lot(paper.example(setup_time=60)) == 11


def test_a_misspelt_change_lists_the_inputs():
    with pytest.raises(TypeError, match="no input 'setup'; its inputs are demand, "):
        paper.example(setup=60)
