"""Keep a cell's plumbing out of the way: fold its imports, and drop calls to ``listing``."""

import ast
from collections.abc import Iterable
from itertools import takewhile
from typing import NamedTuple

from docutils import nodes
from myst_nb.sphinx_ import HideCodeCellNode
from sphinx.application import Sphinx


class Pieces(NamedTuple):
    """A cell's source, taken apart."""

    imports: str
    code: str
    leading_listings: int  # the calls to `listing` that come before any other code


def is_import(statement: ast.stmt) -> bool:
    return isinstance(statement, ast.Import | ast.ImportFrom)


def is_listing(statement: ast.stmt) -> bool:
    match statement:
        case ast.Expr(ast.Call(ast.Name("listing"))):
            return True
    return False


def line_numbers(statements: Iterable[ast.stmt]) -> set[int]:
    return {n for s in statements for n in range(s.lineno, (s.end_lineno or s.lineno) + 1)}


def take_apart(source: str) -> Pieces:
    try:
        statements = ast.parse(source).body
    except SyntaxError:  # IPython's magics are not Python
        return Pieces("", source, 0)
    imports = list(takewhile(is_import, statements))
    rest = statements[len(imports) :]
    kept = line_numbers(s for s in rest if not is_listing(s))
    dropped = line_numbers(filter(is_listing, rest)) - kept
    last_import = max(line_numbers(imports) - kept, default=0)
    lines = source.split("\n")
    code = [line for n, line in enumerate(lines, 1) if n > last_import and n not in dropped]
    listings = len(list(takewhile(is_listing, rest)))
    return Pieces("\n".join(lines[:last_import]), "\n".join(code).strip("\n"), listings)


def with_source(cell_input: nodes.Element, source: str) -> nodes.Element:
    copy = cell_input.deepcopy()
    block = next(copy.findall(nodes.literal_block))
    block.rawsource = source  # Sphinx highlights only a block whose two texts agree
    block[:] = [nodes.Text(source)]
    return copy


def tidy(cell: nodes.Element, cell_input: nodes.Element) -> None:
    pieces = take_apart(cell_input.astext())
    shown: list[nodes.Element] = []
    if pieces.imports:
        fold = HideCodeCellNode(prompt_show="Show imports", prompt_hide="Hide imports")
        fold["classes"] += ["above-input", "imports"]
        fold += with_source(cell_input, pieces.imports)
        shown.append(fold)
    if pieces.code:
        # A definition reads best above the code that calls it.
        outputs = cell.children[-1]
        if pieces.leading_listings and isinstance(outputs, nodes.Element) and len(cell) > 1:
            listings = [outputs.pop(0) for _ in range(pieces.leading_listings)]
            shown.append(nodes.container("", *listings, classes=["cell_output"]))
            if not outputs.children:
                cell.remove(outputs)
        shown.append(with_source(cell_input, pieces.code))
    cell.replace(cell_input, shown)


def tidy_cells(app: Sphinx, doctree: nodes.document) -> None:
    for node in list(doctree.findall(nodes.container)):
        if node.get("nb_element") != "cell_code_source":
            continue
        if node.parent.get("hide_mode"):
            node.parent.attributes.update(prompt_show="Show code", prompt_hide="Hide code")
        else:
            tidy(node.parent, node)


def setup(app: Sphinx) -> dict[str, bool]:
    app.connect("doctree-read", tidy_cells, priority=400)
    return {"parallel_read_safe": True, "parallel_write_safe": True}
