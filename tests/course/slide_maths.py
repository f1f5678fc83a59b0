"""Read our TeX as a student would: which symbols it uses, and what its formulas give."""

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
            found.setdefault(name.strip(), []).extend(map(expression, sides))
    return found


def inline_formulas(text):
    """The first formula in running text for each name. A bare value, as in $d = 77$, is none."""
    found = {}
    for tex in re.findall(r"\$(.+?)\$", text.replace("$ ${}", "")):
        name, *sides = LAYOUT.sub(" ", tex.replace(r"\frac12", r"\frac{1}{2}")).split("=")
        if sides and symbols(sides[0]) and len(symbols(name)) == 1:
            found.setdefault(name.strip(), [expression(sides[0])])
    return found


def expression(tex):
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


def inputs(part):
    times = {
        "t_s": part.setup_time,
        "t_{m1}": part.machining_time,
        "t_i": part.inspection_time,
        "t_{mr}": part.rework_time,
    }
    return {symbol: minutes / part.minutes_per_year for symbol, minutes in times.items()} | {
        "d": part.demand,
        "M_c": part.material_cost,
        "k": part.cell_rate,
        "i": part.carrying_rate,
        "p_0": part.reject_fraction,
        "p_{1r}": part.rework_fraction,
        "I_c": part.inspection_cost,
        "n": 1,
    }


def work_out(term, formulas, given):
    """Put in what is given, and for anything else the first formula that the slides have for it."""
    if isinstance(term, str):
        return given[term] if term in given else work_out(formulas[term][0], formulas, given)
    values = {symbol: work_out(symbol.name, formulas, given) for symbol in term.free_symbols}
    return float(term.xreplace(values))
