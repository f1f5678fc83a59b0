"""Hand the notebooks' exercises to sphinx-exercise.

In a notebook an exercise is a plain Markdown cell and its solution is plain code cells, so that
they read well in any viewer. The directives are added here, as each notebook is read.
"""

from itertools import groupby

import nbformat
from docutils import nodes
from nbformat.v4 import new_markdown_cell
from sphinx.application import Sphinx

EXERCISE, SOLUTION = "### Exercise. ", "# Solution\n"


def add_directives(app: Sphinx, name: str, source: list[str]) -> None:
    if not str(app.env.doc2path(name)).endswith(".ipynb"):
        return
    notebook, cells, label = nbformat.reads(source[0], as_version=4), [], ""
    for solves, run in groupby(notebook.cells, lambda cell: cell.source.startswith(SOLUTION)):
        group = list(run)
        for cell in group:
            cell.source = cell.source.removeprefix(SOLUTION)
            if cell.source.startswith(EXERCISE):
                title, _, text = cell.source.removeprefix(EXERCISE).partition("\n")
                label = nodes.make_id(title)
                cell.source = f":::{{exercise}} {title}\n:label: {label}\n{text}\n:::"
        if solves:
            start = f":::{{solution-start}} {label}\n:class: dropdown\n:::"
            group = [new_markdown_cell(start), *group, new_markdown_cell(":::{solution-end}\n:::")]
        cells += group
    notebook.cells = cells
    source[0] = nbformat.writes(notebook)


def unwrap_solutions(app: Sphinx, doctree: nodes.document) -> None:
    """sphinx-exercise puts every solution in a section with the same id."""
    for section in list(doctree.findall(nodes.section)):
        if section["ids"] == ["solution-content"]:
            section.parent.replace(section, section.children)


def setup(app: Sphinx) -> dict[str, bool]:
    app.connect("source-read", add_directives)
    app.connect("doctree-read", unwrap_solutions, priority=400)
    return {"parallel_read_safe": True, "parallel_write_safe": True}
