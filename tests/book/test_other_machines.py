"""The results do not depend on the user's matplotlib settings or font cache."""

import subprocess
import sys
from pathlib import Path

ROOT = Path(__file__).parents[2]


def python(*args, **options):
    done = subprocess.run([sys.executable, *args], capture_output=True, text=True, **options)
    assert done.returncode == 0, done.stdout + done.stderr
    return done.stdout


def test_reproduce(tmp_path, personal):
    results = []
    for name, env in {"plain": None, "personal": personal}.items():
        printed = python("-m", "gtoqirr", "reproduce", "--out", tmp_path / name, env=env)
        results.append((printed, {f.name: f.read_bytes() for f in (tmp_path / name).iterdir()}))
    assert "fig3.png" in results[0][1] and results[0] == results[1]


def test_a_notebook_that_the_user_runs(personal):
    draw = (
        "from gtoqirr import figures, notebook; import matplotlib.pyplot as plt; "
        "figure, axes = plt.subplots(); axes.plot([1, 2]); print(figures.svg(figure))"
    )
    assert python("-c", draw, env=personal) == python("-c", draw)


def test_nbval(personal):
    chapter = ROOT / "chapters" / "results.ipynb"
    assert " passed" in python("-m", "pytest", "-p", "no:cacheprovider", chapter, env=personal)
