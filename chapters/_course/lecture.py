"""The 90-minute lecture: which piece of the book goes on each slide, and under what title.

The timings and the pauses come from the plan in teaching.ipynb, a function here to a row there.
"""

from dataclasses import replace

from _course.book import Passage, chapter
from _course.pages import Files
from _course.slides import (
    Segment,
    Slide,
    advice,
    equation,
    excerpt,
    exercise,
    figure,
    joined,
    pause,
    slide_files,
)


def eoq_recalled(task: str) -> list[Slide]:
    background = chapter("background")
    classic = background.under("The economic order quantity")
    setups, holding = 1 / 2, 2  # each cost, as a multiple of what it was at the EOQ
    doubled = (
        "At the EOQ the two costs are equal. Doubling the lot halves one and doubles the other:\n\n"
        rf"$$\frac{{C(2 \times \text{{EOQ}})}}{{C(\text{{EOQ}})}} = "
        rf"\frac{{{setups} + {holding}}}{{1 + 1}} = {(setups + holding) / 2}$$"
    )
    return [
        equation("A lot size balances setups against stock", classic, "C(Q)"),
        equation("The best lot is a square root", classic, r"\text{EOQ}"),
        pause(task, classic.containing("equation", "C(Q)").text, doubled),
        Slide("A wrong lot costs less than you think", doubled, "Compare this with the guesses."),
        figure("The bottom of the curve is flat", classic),
        figure("EOQ forgets the stock on the floor", background.under("What EOQ leaves out")),
        excerpt(
            "Each model counts one thing more", background.under("Where the paper sits"), "table"
        ),
    ]


def the_shop(task: str) -> list[Slide]:
    problem = chapter("problem")
    shop, assumed = problem.under("The shop"), problem.under("The assumptions")
    return [
        figure("Every unit is machined and inspected", shop),
        figure("Some units go round again", shop, 2),
        equation("Rejects come from both phases", shop, "p_{10}"),
        excerpt("More is started than is sold", problem.under("One lot, in numbers"), "results"),
        *exercise(task, problem),
        Slide("What the paper assumes", assumed.nth("list").text, joined(assumed.blocks[1:])),
    ]


def time_and_value(task: str) -> list[Slide]:
    time = chapter("time-and-value")
    return [
        equation("A lot lasts as long as its good units", time, 1),
        *exercise(task, time),
        equation("A lot takes a setup, a first pass and rework", time, 2),
        figure("Where the hours go, in our example", time.under("How long a lot takes")),
        equation("A unit is worth its material and its time", time, 3),
        figure("A larger lot spreads the setup thinner", time.under("What a unit is worth")),
    ]


def stock_and_quality(task: str) -> list[Slide]:
    stock, quality = chapter("stock-costs"), chapter("quality-costs")
    floor = stock.under("Work in process")
    axes = "Draw the raw, good and rejected stock against time."
    return [
        figure("The store holds half its peak", stock.under("Finished goods")),
        equation("So holding cost rises with the lot", stock, 11),
        pause(task, axes, floor.nth("figure").text),
        figure("The buffers are full only while a lot is made", floor),
        equation("WIP is three triangles in each cycle", floor, r"\frac{Q}{2}"),
        equation("The paper adds inspection, rework and rejection", quality, 4),
        equation("It charges each spoiled unit at its full value", quality, 8),
        figure("The lot size can do little about quality", quality.under("The three together")),
    ]


def the_best_lot(task: str) -> list[Slide]:
    optimum = chapter("optimum")
    best = optimum.under("The best lot")
    curves = figure("Two costs fall, two rise, and material is level", best)
    return [
        replace(equation(task, optimum, 17), notes=f"{curves.title}.", is_pause=True),
        curves,
        excerpt("The largest cost need not decide the lot", optimum.under("The total"), "results"),
        replace(equation("Written out, the total looks hard", optimum, 18), symbols={}),
        equation("But it has the same shape as EOQ's", best, r"\gamma"),
        equation("So the best lot is again a square root", optimum, 19),
    ]


def the_explorer(task: str) -> list[Slide]:
    trials = chapter("explorer").under("Three things to try").all("paragraph")
    fit = chapter("capacity-and-penalties").under("Does it fit?")
    cue = "Take predictions, then try it in the explorer. Its page has the answer, folded."
    return [
        pause(task, "Open the book's explorer.", "Put it on the screen. End on case 5's warning."),
        *(advice(block, cue, is_pause=True) for block in trials if block.text.startswith("**")),
        equation("A lot must take less time than it lasts", fit, r"\le 1"),
        excerpt("Not all of the paper's cases fit on one station", fit, "results"),
    ]


def the_verdict(task: str) -> list[Slide]:
    once, when = chapter("counted-once"), chapter("when-to-use")
    corrected = once.under("The best lot, counted once")
    assumed = chapter("problem").under("The assumptions")

    def point(lead: str, background: Passage) -> Slide:
        notes = joined(background.blocks[1:])
        return advice(when.containing("paragraph", f"**{lead}"), notes)

    return [
        excerpt("Eq. (18) charges some dollars twice", once.under("The ledger"), "results"),
        equation("Counted once, the paper's new term goes", corrected, r"Q_1 = \sqrt"),
        figure("The lot changes more than the cost", once.under("By cash alone")),
        point("Count each dollar once", once.under("When the paper's charge is real")),
        point("Expect a small gain", once.under("Summary")),
        point("Check the hours first", chapter("capacity-and-penalties").under("Summary")),
        pause(task, "Which of the assumptions does your shop break?", joined(assumed.all("list"))),
        point("Look elsewhere", assumed),
        point("Use it", once.under("Summary")),
    ]


SEGMENTS = [
    eoq_recalled,
    the_shop,
    time_and_value,
    stock_and_quality,
    the_best_lot,
    the_explorer,
    the_verdict,
]


def lecture() -> Files:
    plan = chapter("teaching").under("One 90-minute lecture").nth("table").rows()
    if len(plan) != len(SEGMENTS):
        raise ValueError(
            f"the plan in teaching.ipynb has {len(plan)} rows, "
            f"but _course/lecture.py has slides for {len(SEGMENTS)}"
        )
    segments = [
        Segment(minutes, topic, slides(task))
        for (minutes, topic, task), slides in zip(plan, SEGMENTS, strict=True)
    ]
    front = chapter("index")
    return slide_files(front.title, front.nth("paragraph").text, segments)
