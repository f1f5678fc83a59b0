"""The notebooks' shape, and the two that users rerun with files of their own."""

import html
import re
from pathlib import Path

import nbformat
import pytest
from nbclient import NotebookClient
from nbclient.exceptions import CellExecutionError

from gtoqirr import paper
from gtoqirr.notebook import ask

CHAPTERS = Path(__file__).parents[1] / "chapters"
NOTEBOOKS = {path.stem: nbformat.read(path, 4) for path in CHAPTERS.glob("*.ipynb")}
NOT_LESSONS = {"index", "when-to-use", "teaching", "problem-sheets"}


@pytest.mark.parametrize("name", NOTEBOOKS)
def test_nothing_is_hidden_from_nbval(name):
    for cell in NOTEBOOKS[name].cells:
        assert "nbval" not in (cell.source + str(cell.metadata)).lower()
        # nbval does not compare a cell that has no execution count.
        assert cell.cell_type != "code" or cell.execution_count


@pytest.mark.parametrize("name", sorted(set(NOTEBOOKS) - NOT_LESSONS))
def test_a_lesson_has_aims_exercises_and_a_summary(name):
    cells = NOTEBOOKS[name].cells
    assert "After this chapter you can" in cells[0].source and "## Summary" in cells[-1].source
    exercises = [n for n, cell in enumerate(cells) if cell.source.startswith("### Exercise. ")]
    kinds = {re.search(r"\. (.*?):", cells[n].source)[1] for n in exercises}
    assert kinds == {"By hand", "In code", "Judgement"}
    for n in exercises:
        assert "here" in cells[n + 1].source and cells[n + 2].source.startswith("# Solution\n")


def test_a_slip_must_differ_from_the_answer():
    with pytest.raises(ValueError, match="cannot be told"):
        ask("Lot", 100.0, no_yield=100.2)


def rerun(name, folder, **settings):
    notebook = nbformat.read(CHAPTERS / f"{name}.ipynb", 4)
    for setting, value in settings.items():
        (cell,) = (c for c in notebook.cells if re.search(f"^{setting} = ", c.source, re.M))
        cell.source = re.sub(f"(?m)^{setting} = .*", f"{setting} = {value!r}", cell.source)
    NotebookClient(notebook, resources={"metadata": {"path": folder}}).execute()
    outputs = (output for cell in notebook.cells for output in cell.get("outputs", []))
    kinds = ("text/html", "text/markdown")
    return "".join(output.get("data", {}).get(kind, "") for output in outputs for kind in kinds)


def test_changing_one_path_sizes_another_file(tmp_path):
    text = (paper.DATA / "table1_inputs.csv").read_text().replace("\n5,", "\n<b>$\\x$</b>,")
    (tmp_path / "mine.csv").write_text(text)
    shown = rerun("your-parts", tmp_path, FILE="mine.csv")
    assert "&lt;b&gt;$\\x$" in shown and "<b>" not in shown
    assert "They overload one station" in shown


def sheets(folder, names, encoding="utf-8", seed=7):
    folder.mkdir()
    (folder / "class.txt").write_text("\n".join(names), encoding=encoding)
    rerun("problem-sheets", folder, CLASS_LIST="class.txt", SEED=seed)
    (out,) = (folder / "handouts").iterdir()
    pages = {path.name: path.read_text("utf-8") for path in (out / "sheets").iterdir()}
    return pages, (out / "key.html").read_text("utf-8")


def test_problem_sheets(tmp_path):
    names = ["Élève Ü", "<script>x</script>", "../up", "a b", "A-B", *map(str, range(30))]
    pages, key = sheets(tmp_path / "all", names)
    assert len(pages) == len({page.partition("</h1>")[2] for page in pages.values()}) == len(names)
    assert "<script>" not in key + "".join(pages.values())
    for name in names:
        (page,) = (page for page in pages.values() if f": {html.escape(name)}</h1>" in page)
        row = key.split(f"<td>{html.escape(name)}</td>")[1].split("</tr>")[0]
        answers = re.findall("<td>(.*?)</td>", row)
        assert len(answers) == 7 and not any(answer in page for answer in answers)
        assert float(answers[-1]) < 100

    fewer, _ = sheets(tmp_path / "fewer", ["A-B", "", "E\u0301lève  Ü "], "utf-16")
    assert len(fewer) == 2 and fewer.items() <= pages.items()
    reseeded, _ = sheets(tmp_path / "reseeded", ["A-B"], seed=8)
    assert not reseeded.items() & pages.items()


def test_two_students_with_one_name(tmp_path):
    with pytest.raises(CellExecutionError, match="lines 1 and 3 both say"):
        sheets(tmp_path / "twins", ["a", "b", "a"])
