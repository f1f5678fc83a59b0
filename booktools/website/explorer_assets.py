"""Write the explorer's formulas from the helper's equations, and load its scripts on its page."""

import json
from dataclasses import MISSING
from importlib.resources import files
from pathlib import Path
from types import SimpleNamespace

import sympy
from sphinx.application import Sphinx

from booktools.website.dark_figures import DARK_PALETTE
from gtoqirr import equations, paper
from gtoqirr.checks import POSITIVE
from gtoqirr.extensions import counted_once, queueing
from gtoqirr.extensions.shared_cell import IDLE_SHARE
from gtoqirr.figures import PALETTE
from gtoqirr.part import DEFAULTS, RANGES, SETUP_COST_MARGIN

PAGE = "chapters/explorer"
NEW_PART = "A new part"
BOKEH = ("bokeh.min.js", "bokeh-api.min.js")
SCRIPTS = (
    *BOKEH,
    "explorer-model.js",
    "explorer/charts.js",
    "explorer/input-summary.js",
    "explorer/numbers.js",
    "explorer/fields.js",
    "explorer/sliders.js",
    "explorer/messages.js",
    "explorer/advice.js",
    "explorer/in-view.js",
    "explorer/results.js",
    "explorer/address.js",
    "explorer/copy-link.js",
    "explorer/controls.js",
)
OF_THE_PART = "eoq gtoq gtoqirr unit_time running_load smallest_fitting_lot"
OF_THE_LOT = "setup holding wip inspection quality total utilisation cycle_time"


def smallest_lot_under_cap(p: SimpleNamespace) -> sympy.Expr:
    """The lot size at which a part that has a station to itself reaches ``auto_cap``."""
    queue = sympy.sqrt(queueing.waiting_cost_rate(p) * queueing.work_variance(p) / 2)
    lots = sympy.sqrt(equations.setup_load(p) * equations.beta(p))
    cushion = sympy.Max(queue / (queue + lots), IDLE_SHARE, evaluate=False)
    return equations.smallest_fitting_lot(p) / (1 - cushion)


def model_script() -> str:
    p = SimpleNamespace(**{name: sympy.Symbol(f"p.{name}") for name in RANGES})
    q = sympy.Symbol("q")
    formulas = {name: getattr(equations, name)(p) for name in OF_THE_PART.split()}
    formulas |= {name: getattr(equations, name)(p, q) for name in OF_THE_LOT.split()}
    formulas["setup_cost"] = equations.cost_per_setup(equations.variant(p, setup_cost=None))
    formulas["total_counted_once"] = counted_once.total_counted_once(p, q)
    formulas["optimum_counted_once"] = counted_once.optimum_counted_once(p)
    formulas["smallest_lot_under_cap"] = smallest_lot_under_cap(p)
    # The setup cost is left empty, so that it follows any setup time that is typed.
    presets = {"The book's example": paper.example().inputs() | {"setup_cost": ""}} | {
        f"Table {table}, case {number}": row.to_dict()
        for table in (1, 2)
        for number, row in paper.inputs(table).iterrows()
    }
    optional = {name: value for name, value in DEFAULTS.items() if value is not MISSING}
    optional = {name: "" if value is None else value for name, value in optional.items()}
    presets[NEW_PART] = dict.fromkeys(RANGES, "") | optional
    colours = {"light": PALETTE, "dark": list(DARK_PALETTE.values())}
    functions = (f"  {name}: (p, q) => {sympy.jscode(term)},\n" for name, term in formulas.items())
    return (
        "// Generated from the helper's equations when the book is built.\n"
        f"const MODEL = {{\n{''.join(functions)}}};\n"
        f"const RANGES = {json.dumps({name: r._asdict() for name, r in RANGES.items()})};\n"
        f"const LOT_RANGE = {json.dumps(POSITIVE._asdict())};\n"
        f"const SETUP_COST_MARGIN = {SETUP_COST_MARGIN};\n"
        f"const OPTIONAL = {json.dumps(optional)};\n"
        f"const PRESETS = {json.dumps(presets)};\n"
        f"const NEW_PART = {json.dumps(NEW_PART)};\n"
        f"const COLOURS = {json.dumps(colours)};\n"
    )


def made_scripts() -> dict[str, bytes]:
    """Those of the scripts that are not in assets."""
    bokeh = files("bokeh") / "server" / "static" / "js"
    copied = {name: (bokeh / name).read_bytes() for name in BOKEH}
    return copied | {"explorer-model.js": model_script().encode()}


def write_scripts(app: Sphinx) -> None:
    static = Path(app.outdir, "_static")
    static.mkdir(parents=True, exist_ok=True)
    for name, script in made_scripts().items():
        (static / name).write_bytes(script)


def add_scripts(app: Sphinx, name: str, *_: object) -> None:
    if name == PAGE:
        app.add_css_file("explorer/explorer.css")
        for script in SCRIPTS:
            app.add_js_file(script, loading_method="defer")


def setup(app: Sphinx) -> dict[str, bool]:
    app.setup_extension("booktools.website.explorer_numbers")
    app.connect("builder-inited", write_scripts)
    app.connect("html-page-context", add_scripts)
    return {"parallel_read_safe": True, "parallel_write_safe": True}
