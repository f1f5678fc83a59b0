"""Released modules import in every way, from the checkout and from the wheel.

In ``modules.txt``, "attribute" marks a module that ``import gtoqirr`` alone gave access to.
Each line of ``star.txt`` is a package and what ``import *`` took from it.
"""

import os
import subprocess
import sys
from pathlib import Path
from zipfile import ZipFile

import pytest
from hatchling.builders.wheel import WheelBuilder

ROOT = Path(__file__).parents[1]
MODULES, STARS = (
    [
        line.split()
        for record in sorted(ROOT.glob(f"tests/released/*/{name}.txt"))
        for line in record.read_text().splitlines()
    ]
    for name in ("modules", "star")
)
WAYS = {
    "import": [f"import {path}; {path}.__name__" for path, *_ in MODULES],
    "from the package": ["from {} import {}".format(*path.rsplit(".", 1)) for path, *_ in MODULES],
    "from the module": [f"from {path} import __doc__" for path, *_ in MODULES],
    "attribute": [f"import gtoqirr; {path}.__name__" for path, *marked in MODULES if marked],
    "star": [f"from {package} import *; {', '.join(names)}" for package, *names in STARS],
}


@pytest.fixture(scope="module", params=["checkout", "wheel"])
def home(request, tmp_path_factory):
    """The folder that holds the two packages."""
    if request.param == "checkout":
        return ROOT
    folder = tmp_path_factory.mktemp("wheel")
    (wheel,) = WheelBuilder(str(ROOT)).build(directory=str(folder), versions=["standard"])
    with ZipFile(wheel) as archive:
        archive.extractall(folder)
    return folder


@pytest.mark.parametrize("way", WAYS)
def test_released_paths_import(home, way, tmp_path):
    """Each way has a new interpreter, and each statement no names, so none leans on another."""
    program = [f"exec({statement!r}, {{}})" for statement in WAYS[way]]
    program.append("import gtoqirr, gtoqirr_planner")
    program.append("print(*gtoqirr.__path__, *gtoqirr_planner.__path__, sep='\\n')")
    found = subprocess.check_output(
        [sys.executable, "-c", "\n".join(program)],
        text=True,
        cwd=tmp_path,
        env=os.environ | {"PYTHONPATH": str(home)},
    )
    assert [Path(package).parent for package in found.splitlines()] == [home, home]
