"""The book's figure style, the paper's Fig. 3, and SVG that is the same on every machine."""

import io
import re
from contextlib import AbstractContextManager

import numpy as np
import pandas as pd
from matplotlib import style
from matplotlib.figure import Figure
from matplotlib.rcsetup import cycler
from numpy.typing import ArrayLike

# Okabe and Ito's colours, which stay apart under the common kinds of colour blindness.
PALETTE = ["#0072B2", "#E69F00", "#009E73", "#D55E00", "#CC79A7", "#56B4E9"]
STYLE: dict[str, object] = {
    "axes.prop_cycle": cycler(color=PALETTE),
    "axes.spines.right": False,
    "axes.spines.top": False,
    "axes.titlelocation": "left",
    "axes.titlesize": "medium",
    "figure.constrained_layout.use": True,
    "figure.figsize": (5.6, 3.5),  # narrow, so that the labels can be read on a phone
    "font.size": 11,
    "legend.fontsize": 10,
    "legend.frameon": False,
    "lines.linewidth": 2,
    "svg.hashsalt": "gtoqirr",
}


def book_style() -> AbstractContextManager[None]:
    """Draw in the book's style inside a ``with`` block, whatever the user's matplotlibrc says."""
    return style.context(["default", STYLE])


def _what_varies(table2: pd.DataFrame) -> tuple[str, ArrayLike]:
    """Return the label and the values of an axis that tells the cases apart."""
    rejects = table2["reject_fraction"]
    rework = table2.get("rework_fraction", rejects)
    if rejects.is_unique and np.allclose(rejects, rework):
        return "Imperfection: rejects and rework, each (% of a lot)", 100 * rejects
    if rejects.is_unique and rework.nunique() == 1:
        return "Rejects (% of a lot)", 100 * rejects
    if rework.is_unique and rejects.nunique() == 1:
        return "Rework (% of a lot)", 100 * rework
    return "Case", table2.index


def figure3(table2: pd.DataFrame) -> Figure:
    """Draw Table 2's lot size and quality cost against the defects that vary, or else by case."""
    label, x = _what_varies(table2)
    with book_style():
        figure = Figure(figsize=(5.6, 4.8))
        top, bottom = figure.subplots(2, sharex=True)
        top.plot(x, table2["gtoqirr"], "o-", color=PALETTE[0])
        top.set(ylabel="GTOQIRR lot size\n(units)", ylim=(0, 1.1 * table2["gtoqirr"].max()))
        bottom.plot(x, table2["quality_cost"], "s-", color=PALETTE[3])
        bottom.set(xlabel=label, ylabel="Quality cost\n(dollars a year)")
        figure.align_ylabels()
    return figure


def png(figure: Figure, dpi: int) -> bytes:
    """Return a figure as the bytes of a PNG file, with no metadata."""
    buffer = io.BytesIO()
    with book_style():
        figure.savefig(buffer, format="png", dpi=dpi, metadata={"Software": None})
    return buffer.getvalue()


def svg(figure: Figure) -> str:
    """Return a figure as SVG text, rounded and undated so that every machine gives the same."""
    buffer = io.StringIO()
    with book_style():
        figure.savefig(buffer, format="svg", metadata={"Date": None, "Creator": None})
    text = "<svg" + buffer.getvalue().partition("<svg")[2]

    def to_hundredths(match: re.Match[str]) -> str:
        return f"{round(float(match[1]), 2) + 0.0:g}" if match[1] else match[0]

    # Scale factors and comments are left alone; a coordinate moves by 0.005 pt at most.
    text = re.sub(r"scale\(.*?\)|<!--.*?-->|(-?\d+\.\d{3,}|-0(?![.\d]))", to_hundredths, text)
    # Matplotlib names clip paths and markers by hashing unrounded coordinates.
    names: dict[str, str] = {}
    hashed = r'(?<=["#])(?:[pmh]|C[0-9a-f]+_[0-9a-f]+_)[0-9a-f]{10}\b'
    return re.sub(hashed, lambda match: names.setdefault(match[0], f"id{len(names)}"), text)
