"""The book's figure style, the paper's Fig. 3, and SVG that is the same on every machine."""

import io
import re
from contextlib import AbstractContextManager

import pandas as pd
from matplotlib import style
from matplotlib.figure import Figure
from matplotlib.rcsetup import cycler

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
    """Draw in the book's style alone, whatever the user's matplotlibrc says."""
    return style.context(["default", STYLE])


def figure3(table2: pd.DataFrame) -> Figure:
    """Draw the lot size and the quality cost of Table 2 against imperfection."""
    with book_style():
        figure = Figure(figsize=(5.6, 4.8))
        top, bottom = figure.subplots(2, sharex=True)
        percent = 100 * table2["reject_fraction"]
        top.plot(percent, table2["gtoqirr"], "o-", color=PALETTE[0])
        top.set(ylabel="GTOQIRR lot size\n(units)", ylim=(0, 1.1 * table2["gtoqirr"].max()))
        bottom.plot(percent, table2["quality_cost"], "s-", color=PALETTE[3])
        bottom.set(ylabel="Quality cost\n(dollars a year)")
        bottom.set(xlabel="Imperfection: rejects and rework, each (% of a lot)")
        figure.align_ylabels()
    return figure


def png(figure: Figure, dpi: int) -> bytes:
    """Render a figure as a picture, with no trace of the program that drew it."""
    buffer = io.BytesIO()
    with book_style():
        figure.savefig(buffer, format="png", dpi=dpi, metadata={"Software": None})
    return buffer.getvalue()


def svg(figure: Figure) -> str:
    """Render a figure with no date, and with no trace of the last bits of its arithmetic."""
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
