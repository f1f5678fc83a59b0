"""Every lesson on the running example, with very different parts in its place."""

import functools
import re

import nbformat
import pytest
from matplotlib.figure import Figure
from rerun import CHAPTERS, PARTS, as_text, hidden_curves, one_line, rerun

from gtoqirr import Part, notebook, optimal_lot_size, paper

LINE = "\npart = paper.example()  # the line to change"
CODE = {
    path.stem: [cell.source for cell in nbformat.read(path, 4).cells if cell.cell_type == "code"]
    for path in sorted(CHAPTERS.glob("*.ipynb"))
}
LESSONS = [name for name, cells in CODE.items() if LINE in cells[0]]


def run(name, part):
    simulates = any(re.search("(?m)^UNITS = ", cell) for cell in CODE[name])
    return rerun(name, part=part, **{"UNITS": "2000"} if simulates else {})


@functools.cache
def as_published(name):
    return run(name, "paper.example()")


@pytest.mark.parametrize("name", CODE)
def test_the_running_example_is_named_in_the_first_cell(name):
    outside_solutions = [cell for cell in CODE[name] if not cell.startswith("# Solution\n")]
    uses_it = any(re.search(r"(?m)^part\b.* = paper\.example\(\)", c) for c in outside_solutions)
    assert uses_it == (name in LESSONS)
    assert ("# the line to change" in "".join(CODE[name])) == uses_it  # students put a Part there


@pytest.mark.parametrize("part", PARTS)
@pytest.mark.parametrize("name", LESSONS)
def test_another_part(name, part):
    shown, published = run(name, f"PARTS[{part!r}]"), as_published(name)
    assert shown.text != published.text
    assert not re.findall(r"(?i)\b(?:nan|inf)\b.{0,40}", shown.text)
    assert not [curve for figure in shown.figures for curve in hidden_curves(figure)]
    assert shown.solutions == published.solutions


def test_a_hidden_curve_is_noticed():
    axes = Figure().subplots()
    axes.plot([1, 2, 3], [500, 600, 700], label="Rework")
    assert not list(hidden_curves(axes.figure))
    axes.set(ylim=(0, 420))
    assert "Rework" in next(hidden_curves(axes.figure))


def taught_parts():
    """Return the code that the notation chapter offers for the marked line."""
    cells = nbformat.read(CHAPTERS / "notation.ipynb", 4).cells
    return re.findall("(?s)```python\n(.*?)```", "\n".join(cell.source for cell in cells))


def top_of(name, line):
    """Run a lesson's first two cells with this in place of the marked line."""
    names = {}
    exec(CODE[name][0].replace(LINE, f"\n{line}#"), names)
    exec(CODE[name][1], names)
    return names["part"]


@pytest.fixture
def said(monkeypatch):
    texts = []
    monkeypatch.setattr(notebook, "display", lambda bundle, **_: texts.append(as_text(bundle)))
    return texts


@pytest.mark.parametrize("name", LESSONS)
def test_the_line_can_be_changed_as_the_notation_chapter_says(name, said):
    changed, whole = (top_of(name, line) for line in taught_parts())
    assert (changed.demand, whole.demand) == (500, 2400)
    assert "minutes_per_year=" in taught_parts()[1]
    assert not [text for text in said if "setup_cost" in text]


@pytest.mark.parametrize("name", LESSONS)
@pytest.mark.parametrize(("minutes", "is_noted"), [(60, True), (581, True), (579, False)])
def test_a_setup_cost_out_of_step_is_noted_at_the_top(name, minutes, is_noted, said):
    top_of(name, f"part = paper.example(setup_time={minutes}, setup_cost=14.349)\n")
    assert any("`setup_cost=None`" in text for text in said) == is_noted


@pytest.mark.parametrize("name", LESSONS)
def test_a_part_typed_in_hours_is_shown_as_read_with_a_warning(name, said):
    top_of(name, "part = paper.example()\n")
    assert not said
    top_of(name, "part = paper.example(setup_time=2, machining_time=0.1, cell_rate=150)\n")
    text = one_line(" ".join(said))
    assert "A setup takes 2 minutes and costs 0.0025 dollars, and a unit takes 21.1 min" in text
    assert "The cell costs 0.075 dollars an hour, for 2,000 hours a year." in text
    assert "less than one unit, and the cell costs less than a dollar an hour, and a setup" in text
    assert "Demand is 77 units a year, or 6.417 a month" in text
    assert "20% are scrapped and 5% reworked" in text


@pytest.mark.parametrize(
    ("changes", "warning"),
    [
        ({"cell_rate": 150}, "less than a dollar an hour"),
        ({"minutes_per_year": 2000}, "shorter than 100 hours"),
        ({"machining_time": 60 * 300}, "more than ten stations"),
        ({"carrying_rate": 0.0001}, "more than ten years"),
        ({"setup_time": 574 / 60}, "less than ten minutes"),
        ({"setup_time": 0.75}, "less than ten minutes"),
        ({"reject_fraction": 0.5}, "a third or more"),
        ({"reject_fraction": 1 / 3}, "a third or more"),
    ],
)
def test_an_unlikely_part_gets_a_warning(changes, warning, said):
    notebook.note_part(paper.example(**changes))
    assert said[1].startswith("**Check the units:**") and warning in said[1]
    assert "If that is true in your shop, continue." in said[1]


def test_a_sound_part_gets_no_warning(said):
    just_inside = paper.example(setup_time=10, reject_fraction=0.33)
    for part in [*map(paper.case, range(1, 6)), PARTS["washer"], PARTS["bracket"], just_inside]:
        notebook.note_part(part)
    assert len(said) == 8 and "Check" not in "".join(said)


@pytest.mark.parametrize("line", ["parts1", "parts2"])
def test_the_results_chapter_takes_a_single_part_too(line):
    code = taught_parts()[1].removeprefix("part = ")
    assert (
        f"{optimal_lot_size(eval(code, {'Part': Part})):.0f} |"
        in rerun("results", **{line: code}).text
    )
