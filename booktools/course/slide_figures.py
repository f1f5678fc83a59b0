"""The lecture's figures: wide, with few labels, so that they can be read across a room."""

from functools import cache

import numpy as np
from matplotlib.figure import Figure
from matplotlib.ticker import PercentFormatter

from gtoqirr import best_whole_lot, costs, cycle, optimal_lot_size, paper
from gtoqirr import equations as eq
from gtoqirr.checks import Quantity, Result
from gtoqirr.figures import book_style, svg

WIDTH = 6.8  # inches; stretched across a slide, the book's 11-point labels become 25 pixels


def penalty(ratio: Quantity) -> Result:
    """The share by which EOQ's cost rises at this multiple of the optimal lot size."""
    return (ratio + 1 / ratio) / 2 - 1


def flat_bottom() -> Figure:
    figure = Figure(figsize=(WIDTH, 2.75))
    ax = figure.subplots()
    ratios = np.linspace(0.4, 2.5, 200)
    ax.plot(ratios, penalty(ratios))
    for ratio, side in ((0.5, "left"), (2, "right")):
        ax.plot(ratio, penalty(ratio), "o", color="C0")
        ax.text(ratio, penalty(ratio) + 0.03, f"{penalty(ratio):.0%}", ha=side)
    ax.yaxis.set_major_formatter(PercentFormatter(1, decimals=0))
    ax.set(xlabel="Lot size, as a multiple of the EOQ", ylabel="Extra cost", xlim=(0.25, 2.5))
    return figure


def the_shop() -> Figure:
    figure = Figure(figsize=(WIDTH, 2.6))
    ax = figure.subplots()
    ax.axis("off")

    def box(x: float, y: float, text: str, colour: str) -> None:
        style = {"boxstyle": "round,pad=0.5", "fc": "white", "ec": colour, "lw": 2}
        ax.text(x, y, text, ha="center", va="center", bbox=style)

    def arrow(start: tuple[float, float], end: tuple[float, float]) -> None:
        ax.annotate("", end, start, arrowprops={"arrowstyle": "->", "lw": 1.5})

    box(0.06, 0.5, "Raw\nmaterial\n$Q$", "C0")
    box(0.3, 0.5, "Set up, machine\nand inspect", "black")
    box(0.64, 0.5, "Rework $Q\\,p_{1r}$\nand inspect again", "C1")
    box(0.9, 0.87, "Good\n$Q\\,y$", "C2")
    box(0.9, 0.13, "Rejected\n$Q\\,p_0$", "C3")
    arrow((0.115, 0.5), (0.19, 0.5))
    arrow((0.41, 0.5), (0.52, 0.5))
    for side in (1, -1):
        arrow((0.36, 0.5 + 0.11 * side), (0.82, 0.5 + 0.39 * side))
        arrow((0.76, 0.5 + 0.04 * side), (0.88, 0.5 + 0.24 * side))
    return figure


def finished_goods() -> Figure:
    figure = Figure(figsize=(WIDTH, 2.1))
    ax = figure.subplots()
    ax.fill_between([0, 1], [1, 0], alpha=0.3)
    ax.plot([0, 0, 1, 1, 2, 2, 3], [0, 1, 0, 1, 0, 1, 0])
    ax.axhline(0.5, color="black", ls="--", lw=1)
    ax.text(2.65, 0.55, "Average")
    ax.set_xticks([0, 1, 2, 3], ["0", "$t_c$", "$2\\,t_c$", "$3\\,t_c$"])
    ax.set_yticks([0, 0.5, 1], ["0", "$Q\\,y/2$", "$Q\\,y$"])
    ax.set(xlabel="Time", ylabel="Finished goods (units)", ylim=0)
    return figure


def work_in_process() -> Figure:
    part = paper.example()
    one, y = cycle(part, best_whole_lot(part)), eq.good_fraction(part)
    busy = one.processing_time / one.cycle_time
    buffers = [
        ("Raw material: falls from $Q$, each worth $M_c$", [1, 0], "C0"),
        ("Good: rises to $Q\\,y$, each worth $c$", [0, y], "C2"),
        ("Rejected: rises to $Q\\,p_0$, each worth $c$", [0, 1 - y], "C3"),
    ]
    figure = Figure(figsize=(WIDTH, 3.2))
    axes = figure.subplots(3, sharex=True, sharey=True)
    for ax, (label, ends, colour) in zip(axes, buffers, strict=True):
        for start in (0, 1):
            times = [start, start, start + busy, start + busy]
            ax.fill(times, [0, *ends, 0], fc=(colour, 0.3), ec=colour, lw=2)
        ax.text(0.55, 0.4, label, ha="center")
        ax.set(ylabel="Units", yticks=[], ylim=(0, 1.05))
    axes[-1].set_xticks([0, busy, 1, 1 + busy], ["0", "$t_p$", "$t_c$", "$t_c + t_p$"])
    axes[-1].set(xlabel="Time")
    return figure


def the_costs() -> Figure:
    part = paper.example()
    best = optimal_lot_size(part)
    lots = np.linspace(0.3 * best, 2.3 * best, 200)
    yearly = costs(part, lots)
    floor = costs(part, 1e12).quality
    curves = {
        "Setups": yearly.setup,
        "Quality, in part": yearly.quality - floor,
        "Holding": yearly.holding,
        "WIP": yearly.wip,
    }
    figure = Figure(figsize=(WIDTH, 3.2))
    left, right = figure.subplots(1, 2)
    for (name, curve), line in zip(curves.items(), ["-", "--", "-.", ":"], strict=True):
        left.plot(lots, curve, line, label=name)
    left.legend(fontsize="medium", loc="upper center", labelspacing=0.2)
    left.set(title="The relevant costs", ylabel="Dollars a year", ylim=(0, 170))
    right.plot(lots, yearly.total, color="black")
    lowest = costs(part, best).total
    right.plot(best, lowest, "o", color="black")
    right.annotate(f"{best:.1f}", (best, lowest), (0, 9), textcoords="offset points", ha="center")
    right.set(title="The total (axis not from zero)")
    for ax in (left, right):
        ax.set(xlabel="Lot size (units)")
    return figure


def figure_3() -> Figure:
    table = paper.table2()
    percent = 100 * table["reject_fraction"]
    figure = Figure(figsize=(WIDTH, 3.2))
    left, right = figure.subplots(1, 2)
    left.plot(percent, table["gtoqirr"], "o-")
    left.set(title="GTOQIRR lot size (units)", ylim=(0, 1.1 * table["gtoqirr"].max()))
    right.plot(percent, table["quality_cost"], "s-", color="C3")
    right.set(title="Quality cost (dollars a year)")
    for ax in (left, right):
        ax.set(xlabel="Rejects and rework, each (%)", xticks=percent)
    return figure


FIGURES = {
    draw.__name__: draw
    for draw in (flat_bottom, the_shop, finished_goods, work_in_process, the_costs, figure_3)
}


@cache
def drawing(name: str) -> str:
    with book_style():
        return svg(FIGURES[name]())
