"""Run the chapters (all, or those named) and store their outputs, with no trace of the run."""

import sys
import time
from pathlib import Path

import nbformat
from nbclient import NotebookClient

from booktools import CHAPTERS, kernels


def refresh(path: Path) -> None:
    start = time.perf_counter()
    notebook = nbformat.read(path, as_version=4)
    resources = {"metadata": {"path": path.parent}}
    NotebookClient(notebook, record_timing=False, resources=resources).execute()
    notebook.metadata.language_info = {"name": "python", "pygments_lexer": "ipython3"}
    nbformat.write(notebook, path)
    print(f"{path.name:<32}{time.perf_counter() - start:5.1f} s")


if __name__ == "__main__":
    kernels.prepare()
    chapters = sorted(CHAPTERS.glob("*.ipynb"))
    for chapter in [Path(name) for name in sys.argv[1:]] or chapters:
        refresh(chapter)
