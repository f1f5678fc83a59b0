import subprocess
import sys
import tomllib
from pathlib import Path

import gtoqirr

ROOT = Path(__file__).parents[2]


def test_the_version_is_the_projects():
    project = tomllib.loads((ROOT / "pyproject.toml").read_text("utf-8"))["project"]
    assert gtoqirr.__version__ == project["version"]


def test_importing_the_package_does_not_look_it_up():
    program = "import sys; sys.modules['importlib.metadata'] = None; import gtoqirr"
    subprocess.run([sys.executable, "-c", program], cwd=ROOT, check=True)
