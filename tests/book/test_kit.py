"""The notebooks that the site offers, tried as someone who has only the site."""

import ast
import io
import json
import os
import re
import shutil
import subprocess
import sys
import sysconfig
import venv
import zipfile
from pathlib import Path

import nbformat
import pytest
from bs4 import BeautifulSoup
from kit_files import write_kit
from kit_lessons import Lesson

CHAPTERS = Path(__file__).parents[2] / "chapters"
LESSONS = sorted(
    {p.stem for p in CHAPTERS.glob("*.ipynb")} - {"index", "teaching", "problem-sheets"}
)
RUN_ALL = """
import json, re, sys
for path in sys.argv[1:]:
    names = {}
    for cell in json.load(open(path, encoding="utf-8"))["cells"]:
        if cell["cell_type"] == "code":
            exec(re.sub("(?m)^UNITS = .*", "UNITS = 2000", "".join(cell["source"])), names)
    print("ran", path, "with", sys.modules["gtoqirr"].__file__)
"""


@pytest.fixture(scope="module")
def kit(site, tmp_path_factory):
    folder = tmp_path_factory.mktemp("kit")
    shutil.unpack_archive(site / "gtoqirr-notebooks.zip", folder)
    return folder / "gtoqirr-notebooks"


@pytest.fixture
def bare_python(tmp_path):
    """Run a Python that has the libraries, but neither the helper nor any index."""
    venv.create(tmp_path / "env")
    paths = {"base": tmp_path / "env"}
    libraries = Path(sysconfig.get_path("purelib", "venv", paths))
    (libraries / "libraries.pth").write_text(sysconfig.get_path("purelib"))
    python = Path(sysconfig.get_path("scripts", "venv", paths), "python")
    env = os.environ | {"PIP_NO_INDEX": "1", "PYTHONPATH": "", "MPLBACKEND": "agg"}
    env |= {"PYTHONUTF8": "1", "NO_PROXY": "127.0.0.1", "no_proxy": "127.0.0.1"}
    return lambda *args, cwd=tmp_path: subprocess.run(
        [python, *args], cwd=cwd, env=env, capture_output=True, encoding="utf-8"
    )


def in_kit(kit, name):
    (path,) = (p for p in kit.glob("*.ipynb") if re.fullmatch(rf"(\d\d-)?{name}", p.stem))
    return path


def prose(path):
    cells = nbformat.read(path, 4).cells
    said = (o.get("data", {}).get("text/markdown", "") for c in cells for o in c.get("outputs", []))
    return "\n".join([*(cell.source for cell in cells), *said])


def test_the_kit_holds_the_lessons_and_little_else(kit):
    lessons = {in_kit(kit, name).name for name in LESSONS}
    (wheel,) = (path.name for path in kit.glob("*.whl"))
    rest = {"README.md", "LICENSE", "requirements.txt", "example_parts.csv", "example_parts.xlsx"}
    assert {path.name for path in kit.iterdir()} == lessons | rest | {wheel}
    needs = (kit / "requirements.txt").read_text().split()
    assert needs == [f"./{wheel}[notebook]", "jupyterlab", "sympy"]
    listed = re.findall(r"\]\((\S+\.ipynb)\)", (kit / "README.md").read_text("utf-8"))
    assert listed == sorted(lessons)


@pytest.mark.parametrize("name", LESSONS)
def test_a_lesson(site, kit, name, capsys):
    path = in_kit(kit, name)
    notebook, text = nbformat.read(path, 4), path.read_text("utf-8")
    nbformat.validate(notebook)
    assert "# Solution" not in text and "data-check" not in text
    for target, anchor in re.findall(r"\]\(([^\s)#]+)#?([^\s)]*)\)", prose(path)):
        if not target.startswith("http") and "." in target:
            assert (kit / target).is_file(), target
            assert not anchor or f"# {anchor.replace('-', ' ')}\n" in prose(kit / target)

    code = [cell.source for cell in notebook.cells if cell.cell_type == "code"]
    nodes = [node for source in code for node in ast.walk(ast.parse(source))]
    imported = {n.module for n in nodes if isinstance(n, ast.ImportFrom)}
    imported |= {alias.name for n in nodes if isinstance(n, ast.Import) for alias in n.names}
    libraries = {module.partition(".")[0] for module in imported} - sys.stdlib_module_names
    assert libraries <= {"gtoqirr", "matplotlib", "numpy", "pandas", "scipy", "simpy", "sympy"}

    page = BeautifulSoup((site / "chapters" / f"{name}.html").read_text("utf-8"), "html.parser")
    titles = [" ".join(t.get_text().split()) for t in page.select(".exercise > .admonition-title")]
    headings = re.findall(r"(?m)^### (Exercise [\d.]+)\. (.*)", prose(path))
    assert [f"{number} ({title})".replace("'", "’") for number, title in headings] == titles

    names, cells = {}, [source for source in code if source.startswith("check(")]
    exec(code[0], names)
    for cell, box in zip(cells, page.select("[data-check]"), strict=True):
        check = json.loads(box["data-check"])
        number = box.find_previous(class_="exercise").select_one(".caption-number").get_text()
        assert cell.startswith(f'check("{number.split()[1]}", ...)')
        for reply, value in {"Right.": check["answer"], **check["slips"]}.items():
            exec(cell.replace("...", str(value), 1), names)
            assert reply in capsys.readouterr().out


def test_every_lesson_runs_after_the_set_up(kit, bare_python, tmp_path):
    done = bare_python("-m", "pip", "install", "-r", "requirements.txt", cwd=kit)
    assert done.returncode == 0, done.stderr
    done = bare_python("-c", RUN_ALL, *kit.glob("*.ipynb"), cwd=kit)
    assert done.returncode == 0, done.stderr
    assert done.stdout.count(f"with {tmp_path / 'env'}") == len(LESSONS)
    assert "put your answer in this cell" in done.stdout


def test_a_lesson_alone_installs_the_helper_from_the_site(site, host, bare_python, tmp_path):
    (published := tmp_path / "lot-sizes").mkdir()
    address = host(published)
    lesson = Lesson(CHAPTERS / "optimum.ipynb", site / "chapters" / "optimum.html", 7, "Best lot")
    write_kit(published, [lesson], address)
    alone = published / "notebooks" / "optimum.ipynb"
    assert f"]({address}chapters/proof.html)" in prose(alone)

    helper = published / "notebooks" / "helper.txt"
    away = helper.rename(tmp_path / "away")
    assert f"could not be installed from {address}" in bare_python("-c", RUN_ALL, alone).stderr
    away.rename(helper)
    done = bare_python("-c", RUN_ALL, alone)
    assert f"with {tmp_path / 'env'}" in done.stdout, done.stderr
    helper.unlink()  # once installed, it asks nothing of the site
    assert bare_python("-c", RUN_ALL, alone).returncode == 0


def test_without_an_address_it_says_what_to_do(site, bare_python, tmp_path):
    lesson = Lesson(CHAPTERS / "optimum.ipynb", site / "chapters" / "optimum.html", 7, "Best lot")
    write_kit(tmp_path, [lesson], "")
    done = bare_python("-c", RUN_ALL, tmp_path / "notebooks" / "optimum.ipynb")
    assert "The helper is missing: unzip gtoqirr-notebooks.zip" in done.stderr.splitlines()[-1]


@pytest.mark.parametrize("name", ["index", *LESSONS])
def test_the_page_links_to_the_kit(site, name):
    page = (site / "chapters" / f"{name}.html").read_text("utf-8")
    assert re.search("href=.../gtoqirr-notebooks.zip", page.partition("<article")[2])
    assert "_sources/" not in page


@pytest.mark.parametrize("hosted", [False, True])
def test_every_download_control_saves_a_file(browser, site, host, hosted):
    page = browser.new_page()  # the usual page would take a download for a failed request
    page.goto(f"{host(site) if hosted else site.as_uri() + '/'}chapters/optimum.html")
    saved = []
    for link in page.locator(".kit-links a, .dropdown-download-buttons a").all():
        if not link.is_visible():
            page.get_by_label("Download this page").click()
        with page.expect_download() as download:
            link.click()
        saved.append((download.value.suggested_filename, download.value.path().read_bytes()))
    one, everything = "optimum.ipynb" if hosted else "optimum.zip", "gtoqirr-notebooks.zip"
    assert [name for name, _ in saved] == [one, everything, everything, one]
    text = saved[0][1] if hosted else zipfile.ZipFile(io.BytesIO(saved[0][1])).read("optimum.ipynb")
    assert "helper" in nbformat.reads(text.decode(), 4).cells[0].source
