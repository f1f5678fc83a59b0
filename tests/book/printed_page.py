"""What a page would lose if a browser printed it."""

MARGIN = 0.4  # inches, Chromium's default
PAPERS = {"A4": 8.27, "Letter": 8.5}  # inches across
# Each thing that is hidden in a fold, or that passes the edge of the paper or of a box that clips.
LOST = """() => {
    const clips = box => getComputedStyle(box).overflowX !== "visible";
    const things = "article :is(pre, code, td, th, caption, img, mjx-math)";
    return [...document.querySelectorAll(things)].filter(thing => {
        if (!thing.checkVisibility()) {
            const fold = thing.closest("details:not(.hide)");
            return fold?.checkVisibility() && !fold.querySelector("p")?.checkVisibility();
        }
        const {left, right} = thing.getBoundingClientRect();
        const end = Math.max(right, left + thing.scrollWidth);
        let edge = innerWidth;
        for (let box = thing; box; box = box.parentElement)
            if (clips(box)) edge = Math.min(edge, box.getBoundingClientRect().right);
        return end > edge + 2;
    }).map(thing => thing.closest(".math, pre, table, p, figure").textContent.slice(0, 80));
}"""


def assert_prints_whole(page):
    """Lay the page out as it is printed, which costs far less than printing it."""
    page.emulate_media(media="print")
    for paper, inches in PAPERS.items():
        page.set_viewport_size({"width": int(96 * (inches - 2 * MARGIN)), "height": 1000})
        assert page.evaluate(LOST) == [], paper
