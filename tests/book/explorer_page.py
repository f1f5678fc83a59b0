"""What the explorer's tests read from its page."""

from pytest import approx

from booktools.course.explorer import explorer_files
from gtoqirr import Part, costs, eoq, gtoq, optimal_lot_size, paper, utilisation
from gtoqirr.extensions import cost_counted_once, lot_counted_once
from gtoqirr.part import RANGES

EXAMPLE = paper.example(setup_cost=None)
PHONE, LAPTOP = {"width": 360, "height": 740}, {"width": 1366, "height": 650}


def typed_part(page):
    texts = {name: page.input_value(f"#{name}") for name in RANGES}
    return Part(**{name: float(text) if text else None for name, text in texts.items()})


def assert_shows(page, part, own=None, once=False):
    def cost(lot):
        return cost_counted_once(part, lot) if once else costs(part, lot).total

    best = lot_counted_once(part) if once else optimal_lot_size(part)
    lots = {"eoq": eoq(part), "gtoq": gtoq(part), "gtoqirr": optimal_lot_size(part)}
    lots |= ({"recount": best} if once else {}) | ({"own": own} if own else {})
    assert page.locator("#explorer-summary tbody tr:visible").count() == len(lots)
    for name, lot in lots.items():
        cells = page.locator(f"#row-{name} td").all_inner_texts()
        total = cost(lot)
        penalty = 100 * (total / cost(best) - 1)
        expected = lot, total, penalty, 100 * utilisation(part, lot)
        for text, value, places in zip(cells, expected, (1, 2, 3, 1), strict=True):
            places *= value * 10**places < 1e6  # large numbers are whole
            assert float(text.replace(",", "").rstrip("%")) == approx(value, abs=0.51 / 10**places)
    overloaded = utilisation(part, min(best, own or best)) > 1
    assert ("overloaded" in page.inner_text("#explorer-warning")) == overloaded


def is_uncovered(locator):
    """Whether the element is on the screen from top to bottom, with nothing drawn over it."""
    return locator.evaluate(
        """element => {
            const {left, width, top, bottom} = element.getBoundingClientRect();
            const seenAt = y => document.elementFromPoint(left + width / 2, y);
            const target = element.closest(".track") ?? element;  // which stands in for a slider
            return [top + 2, bottom - 2].every(y => target.contains(seenAt(y)));
        }"""
    )


def knob(page, name):
    """Scroll a field's slider to the lower part of the screen, and return its knob's centre."""
    return page.locator(f"#{name}-slider").evaluate(
        """slider => {
            const down = slider.getBoundingClientRect().top - 0.75 * innerHeight;
            scrollBy({top: down, behavior: "instant"});
            const {left, width, top, height} = slider.getBoundingClientRect();
            const knobWidth = 16, share = slider.value / slider.max;
            return [left + knobWidth / 2 + share * (width - knobWidth), top + height / 2];
        }"""
    )


def write_pack(folder):
    """Write the copy of the explorer that goes with the slides."""
    for name, content in explorer_files().items():
        (folder / name).parent.mkdir(parents=True, exist_ok=True)
        (folder / name).write_bytes(content.encode() if isinstance(content, str) else content)
    return folder


def follow_link(page, inputs):
    """Show what a link to these inputs shows, without the seconds that a fresh page takes."""
    page.evaluate(
        """inputs => {
            history.replaceState(null, "", "?" + new URLSearchParams(inputs));
            dispatchEvent(new Event("popstate"));
        }""",
        {name: "" if value is None else value for name, value in inputs.items()},
    )
