"""The reference lists what there is, and its example works."""

import doctest
import inspect
import re

import pytest
from site_pages import ROOT

from gtoqirr import equations, figures

PAGE = ROOT / "chapters" / "reference.md"


@pytest.mark.parametrize("module", [equations, figures], ids=lambda module: module.__name__)
def test_every_function_is_listed(module):
    section = PAGE.read_text("utf-8").partition(f"## From `{module.__name__}`")[2].split("\n## ")[0]
    functions = {
        name
        for name, function in inspect.getmembers(module, inspect.isfunction)
        if function.__module__ == module.__name__ and not name.startswith("_")
    }
    assert functions and functions <= set(re.findall(r"(?:`|figures\.)(\w+)", section))


def test_the_example_adds_a_cost_term_and_saves_a_figure(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    result = doctest.testfile(str(PAGE), module_relative=False, encoding="utf-8")
    assert result.attempted and not result.failed
    assert "Lot size (units)" in (tmp_path / "with_rent.svg").read_text("utf-8")
