"""The cell that sets a student's notebook up, and how cells are folded in each viewer."""

from nbformat import NotebookNode
from nbformat.v4 import new_code_cell

from gtoqirr.answers import Check, seal

Checks = dict[str, Check | None]  # by exercise number; None if it has no answer box

FIND_HELPER = """\
import importlib.metadata
import importlib.util

from packaging.version import Version

found = importlib.util.find_spec("gtoqirr")
missing = found is None or found.origin is None  # a mere folder of that name has no origin
if missing or Version(importlib.metadata.version("gtoqirr")) < Version("{version}"):
"""
INSTALL = """\
    import site
    import subprocess
    import sys

    helper = {url!r}  # the book's own site
    pip = [sys.executable, "-m", "pip", "install", "--quiet", "-r", helper]
    done = subprocess.run(pip, capture_output=True, text=True, errors="replace")
    if done.returncode:
        raise ImportError(
            f"The helper could not be installed from {{helper}}\\n{{done.stderr}}\\n"
            {use_the_zip}
        )
    if site.ENABLE_USER_SITE:  # pip may have made this folder just now
        site.addsitedir(site.getusersitepackages())
    importlib.invalidate_caches()
"""
ADVISE = """\
    raise ImportError(
        "The helper is missing, or older than {version}. "
        {use_the_zip}
    )
"""
USE_THE_ZIP = '"Unzip gtoqirr-notebooks.zip from the book\'s site, and follow its README."'
# What a cell makes, by the first of these types among its outputs.
TITLES = {
    "image/svg+xml": "Code for the figure",
    "text/html": "Code for the table",
    "text/markdown": "Code for the text",
}


def fold(cell: NotebookNode, title: str) -> None:
    """JupyterLab shows the first line of a hidden source, and Colab the title of a form."""
    cell.source = f"# @title {title}\n{cell.source}"
    cell.metadata |= {"jupyter": {"source_hidden": True}, "cellView": "form"}


def title_for(cell: NotebookNode, tags: list[str]) -> str:
    shown = {kind for output in cell.outputs for kind in output.get("data", {})}
    for kind, title in TITLES.items():
        if kind in shown:
            return title
    return "Code for a note, if one is needed" if "remove-input" in tags else "Code used below"


def set_up_cell(checks: Checks, version: str, address: str) -> NotebookNode:
    """Return a cell that makes sure of the helper, and defines ``check`` if there are answers."""
    code = (FIND_HELPER + (INSTALL if address else ADVISE)).format(
        version=version, url=f"{address}notebooks/helper.txt", use_the_zip=USE_THE_ZIP
    )
    if answered := {number: check for number, check in checks.items() if check}:
        code += f'\nfrom gtoqirr.answers import checker\n\ncheck = checker("{seal(answered)}")'
    cell: NotebookNode = new_code_cell(code)
    fold(cell, "Set-up: run this first")
    return cell
