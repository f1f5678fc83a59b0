"""Make a folder's .venv and install into it, for the book and for the student notebooks.

Its syntax stays within Python 3.6, so that a Python too old for the book can say so.
"""

import platform
import subprocess
import sys
from pathlib import Path

OLDEST_PYTHON = (3, 11)
# Windows allows a path 259 characters, and JupyterLab's deepest file takes 162 of them.
LONGEST_WINDOWS_FOLDER = 90


def on_windows() -> bool:
    return platform.system() == "Windows"


def python_in(folder: Path) -> Path:
    return folder / ".venv" / ("Scripts/python.exe" if on_windows() else "bin/python")


def is_usable(python: Path) -> bool:
    trial = f"import pip, sys; sys.exit(sys.version_info < {OLDEST_PYTHON})"
    try:
        return subprocess.call([str(python), "-c", trial], stderr=subprocess.DEVNULL) == 0
    except OSError:
        return False


def run(folder: Path, *command: str) -> None:
    """Stop if the command fails. It has said why, and a traceback would bury that."""
    status = subprocess.call(command, cwd=folder)
    if status:
        sys.exit(status)


def prepare(folder: Path, retry: str) -> Path:
    """Return the Python in the folder's .venv, which is made afresh if it is old or broken.

    ``retry`` is the user's command, with ``{python}`` where a Python is named.
    """
    if on_windows() and len(str(folder)) > LONGEST_WINDOWS_FOLDER:
        sys.exit(f"This path is too long for Windows. Move the folder into C:\\lots: {folder}")
    python = python_in(folder)
    if is_usable(python):
        return python
    if sys.version_info < OLDEST_PYTHON:
        needed = ".".join(map(str, OLDEST_PYTHON))
        example = retry.format(python="py -3.13" if on_windows() else "python3.13")
        sys.exit(
            f"Python {needed} or newer is needed, and this is {platform.python_version()}. "
            f"Install one from python.org, and name it, as in: {example}"
        )
    run(folder, sys.executable, "-m", "venv", "--clear", ".venv")
    return python


def install(folder: Path, *arguments: str) -> None:
    pip = [str(python_in(folder)), "-m", "pip", "install", "--quiet", "--disable-pip-version-check"]
    # Compiling every file doubles pip's time. Python compiles the few it uses, unless told not to.
    if not sys.dont_write_bytecode:
        pip.append("--no-compile")
    run(folder, *pip, *arguments)
