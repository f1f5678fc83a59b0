"""The problem sheets and their key, from the notebook and from the code behind it."""

import csv
import html
import io
import re

import pytest
from _course.sheets import QUESTIONS, key, sheet_for
from in_kernel import run_with
from nbclient.exceptions import CellExecutionError

from gtoqirr import gtoq


def sheets(folder, names, encoding="utf-8", seed=7):
    folder.mkdir()
    (folder / "class.txt").write_text("\n".join(names), encoding=encoding)
    run_with("problem-sheets", folder, CLASS_LIST="class.txt", SEED=seed)
    (out,) = (folder / "handouts").iterdir()
    pages = {path.name: path.read_text("utf-8") for path in (out / "sheets").iterdir()}
    return pages, (out / "key.html").read_text("utf-8")


def test_problem_sheets(tmp_path):
    names = ["Élève Ü", "<script>x</script>", "../up", "a b", "A-B", *map(str, range(30))]
    pages, key_page = sheets(tmp_path / "all", names)
    assert len(pages) == len({page.partition("</h1>")[2] for page in pages.values()}) == len(names)
    assert "<script>" not in key_page + "".join(pages.values())
    for name in names:
        (page,) = (page for page in pages.values() if f": {html.escape(name)}</h1>" in page)
        row = key_page.split(f"<td>{html.escape(name)}</td>")[1].split("</tr>")[0]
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


# From version 1.0.0, with a seed of 7.
RELEASED = {
    "Lee, Ann": [13.39, 79.94, 37624.66, 1038.24, 158.22, 154.43, 40.45],
    "Élève Ü": [21.59, 46.16, 7510.28, 209.02, 248.75, 223.32, 31.66],
    "ann@example.org": [19.58, 113.84, 16790.65, 1039.71, 75.07, 55.79, 68.03],
}


@pytest.mark.parametrize("seed", [7, "7"])
def test_a_released_seed_and_name_keep_their_numbers(seed):
    for name, answers in RELEASED.items():
        assert [round(answer, 2) for answer in sheet_for(name, seed).answers] == answers
    sheet = sheet_for("Lee, Ann", seed)
    assert sheet.file_name == "Lee-Ann_6ea79a.html"
    assert sheet.card["Rework"] == "7% of units, once, for 11 minutes"


def test_no_address_in_a_file_name():
    names = ["ann@example.org", "bo@example.org", "Cy Fox <c.fox@example.org>", "Di,d@example.org"]
    files = [sheet_for(name, 7).file_name for name in names]
    assert [file.partition("_")[0] for file in files] == ["student", "student", "Cy-Fox", "Di"]
    assert len(set(files)) == len(names)


def test_names_stay_text_in_the_csv_key():
    names = ["Lee, Ann", 'Jo "J" Ü', "=1+1", "+1", "-1", "@SUM(A1)", "007"]
    data = key([sheet_for(name, 7) for name in names], QUESTIONS)["key.csv"]
    header, *rows = csv.reader(io.StringIO(data.decode("utf-8-sig")))
    assert [row[0] for row in rows] == [*names[:2], *(f"'{name}" for name in names[2:])]
    assert list(map(float, rows[0][1:-1])) == RELEASED["Lee, Ann"] and len(header) == len(rows[0])


def test_the_key_shows_working_and_takes_a_question_without_any():
    questions = QUESTIONS | {"Find the GTOQ lot.": gtoq}
    sheet = sheet_for("Lee, Ann", 7, questions)
    page = key([sheet], questions)["key.html"]
    assert "t<sub>c</sub> = Q × y / d = 100 × 0.83 / 1,550 = 0.0535484 years" in page
    assert page.count("y = 1 − p<sub>0</sub>") == 1
    assert page.count(f"{sheet.answers[7]:.2f}") == 2
