"""Open the lessons in JupyterLab: `python3 start.py`, or on Windows `py start.py`.

The first run installs what they need into .venv, in this folder. Any options go to JupyterLab.
"""

import os
import signal
import sys
from pathlib import Path

from booktools import venv_setup

HERE = Path(__file__).resolve().parent
FIRST_NOTEBOOK = "00-start-here.ipynb"


def install_once() -> None:
    wanted = (HERE / "requirements.txt").read_bytes()
    installed = HERE / ".venv" / "installed"
    if not installed.exists() or installed.read_bytes() != wanted:
        print("Installing packages into .venv, which takes a minute or so.", flush=True)
        venv_setup.install(HERE, "--requirement", "requirements.txt")
        installed.write_bytes(wanted)


if __name__ == "__main__":
    python = venv_setup.prepare(HERE, retry="{python} start.py")
    install_once()
    # So that a cell can run `!gtoqirr`.
    os.environ["PATH"] = os.pathsep.join([str(python.parent), *os.get_exec_path()])
    signal.signal(signal.SIGINT, lambda *_: None)  # leave Ctrl-C to JupyterLab, which asks first
    venv_setup.run(HERE, str(python), "-m", "jupyterlab", FIRST_NOTEBOOK, *sys.argv[1:])
