"""A guess is a warning, and so is anything else that may have been read wrongly."""

import pytest
from openpyxl import load_workbook
from planner_files import read, rows, text_file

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
        (("Material", "Preis (Kiste)", None), "Preis (Kiste)=material_cost", "account of 'kiste'"),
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
    *_, first, demand, setup = told.splitlines()
    assert first.startswith("warning: a unit was assumed") and told.count("warning: ") > 1
    assert "'Demand' was read per year" in demand and "(h)" in setup
    about = {row[0].value: row[0] for row in load_workbook(tmp_path / "lots.xlsx")["about"]}
    assert {about[line].fill.fgColor.rgb for line in (first, demand, setup)} == {"00F8CBAD"}
