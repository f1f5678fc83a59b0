"""Read the slides' TeX as a student would: which symbols it uses, and what its formulas give."""

import base64
import re

from sympy import Symbol
from sympy.parsing.sympy_parser import implicit_multiplication, parse_expr, standard_transformations

LAYOUT = re.compile(r"\\[()\[\],]|\\tag\{\d+\}|\\[Bb]ig")
# A word, a command, or a symbol: a run of capitals or one letter, with any subscript or star.
TOKEN = re.compile(r"\\text\{\w+\}|(?:\\[a-z]+|[A-Z]+|[a-z])(?:_\{.+?\}|_\w)?(?:\^\*)?")
OPERATORS = {r"\frac": "FRAC", r"\sqrt": "sqrt", r"\times": "*", r"\qquad": ""}


def symbols(tex):
    tokens = TOKEN.findall(LAYOUT.sub(" ", tex))
    return {token for token in tokens if token not in OPERATORS and not token.startswith(r"\text")}


def drawing(image):
    return base64.b64decode(image["src"].partition(",")[2]).decode()


def used_too_soon(slides):
    """Each symbol that no slide has defined by the time it appears, with that slide's number."""
    defined, found = set(), []
    for number, slide in enumerate(slides, 1):
        definitions = slide.select("dt .math")
        for table in slide("table"):
            if table.th.text == "Symbol":
                definitions += table.select("td:first-child .math")
        defined |= symbols(" ".join(math.text for math in definitions))
        used = [math.text for math in slide.select(".math")]
        for image in slide("img"):  # matplotlib keeps each label's source in a comment
            used += re.findall(r"\$(.+?)\$", drawing(image))
        found += [(number, symbol) for symbol in sorted(symbols(" ".join(used)) - defined)]
    return found


def formulas(slides):
    """Every displayed formula, in order, by the name on its left."""
    found = {}
    for block in (block for slide in slides for block in slide.select(".math.block")):
        for equation in LAYOUT.sub(" ", block.text).split(r"\qquad"):
            name, *sides = equation.split("=")
            found.setdefault(name.strip(), []).extend(map(_expression, sides))
    return found


def _expression(tex):
    names = {}

    def rename(token):
        if token[0] in OPERATORS:
            return f" {OPERATORS[token[0]]}"
        names[f"x{len(names)}"] = Symbol(token[0])
        return f" x{len(names) - 1} "

    text = TOKEN.sub(rename, tex).replace("}{", ",").replace("^", "**")
    text = text.translate(str.maketrans("{}[]", "()()")).strip()
    names["FRAC"] = lambda top, bottom: top / bottom
    return parse_expr(text, names, (*standard_transformations, implicit_multiplication))


def work_out(expression, formulas, given):
    """Put in what is given, and for anything else the first formula that the slides have for it."""
    if isinstance(expression, str):
        return (
            given[expression]
            if expression in given
            else work_out(formulas[expression][0], formulas, given)
        )
    values = {symbol: work_out(symbol.name, formulas, given) for symbol in expression.free_symbols}
    return float(expression.xreplace(values))
