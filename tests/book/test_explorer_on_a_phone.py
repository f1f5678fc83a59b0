"""The explorer under a finger. Playwright cannot swipe, so Chromium's own events do."""

import numpy as np
import pytest
from explorer_page import EXAMPLE, assert_shows, is_uncovered, knob, typed_part, write_pack
from playwright.sync_api import expect
from site_pages import url

TWO_FRAMES = "new Promise(done => requestAnimationFrame(() => requestAnimationFrame(done)))"


@pytest.fixture(scope="module")
def pack(tmp_path_factory):
    return write_pack(tmp_path_factory.mktemp("pack"))


@pytest.fixture(params=["site"])
def phone(request, browser, site, pack):
    page = browser.new_page(viewport={"width": 390, "height": 720}, has_touch=True, is_mobile=True)
    errors = []
    page.on("pageerror", lambda error: errors.append(error))
    places = {"site": url(site, "chapters/explorer"), "pack": url(pack, "slides/explorer")}
    page.goto(places[request.param])
    yield page
    page.close()
    assert not errors


on_the_site_and_in_the_pack = pytest.mark.parametrize("phone", ["site", "pack"], indirect=True)


def swipe(page, start, *moves):
    """Put a finger down, move it through these offsets from there, let it rest, and lift it."""
    session = page.context.new_cdp_session(page)

    def touch(kind, *points):
        fingers = [{"x": x, "y": y} for x, y in points]
        session.send("Input.dispatchTouchEvent", {"type": kind, "touchPoints": fingers})

    touch("touchStart", start)
    for offset in moves:
        touch("touchMove", np.add(start, offset).tolist())
    page.wait_for_timeout(100)  # so that the page does not glide on
    touch("touchEnd")
    page.evaluate(TWO_FRAMES)


def line(across, down):
    return np.linspace((0, 0), (across, down), 6)[1:]


@on_the_site_and_in_the_pack
def test_a_vertical_swipe_scrolls_and_changes_nothing_wherever_it_starts(phone):
    address = phone.url
    phone.evaluate("addEventListener('input', () => (window.edited = true), true)")
    starts = [(0, 0), (15, 0), (-90, 0), (50, 0), (50, -14), (50, 14), (140, 0)]  # from the knob
    for n, start in enumerate(starts):
        point, before = np.add(knob(phone, "setup_time"), start), phone.evaluate("scrollY")
        swipe(phone, point.tolist(), *line(20, 100 if n % 2 else -100))
        assert typed_part(phone) == EXAMPLE
        assert abs(phone.evaluate("scrollY") - before) > 50
    assert (phone.url, phone.evaluate("window.edited")) == (address, None)


def test_a_swipe_on_the_pinned_results_scrolls(phone):
    for name in ("chart-total", "explorer-summary"):
        knob(phone, "cell_rate")
        box, before = phone.locator(f"#{name}").bounding_box(), phone.evaluate("scrollY")
        swipe(phone, (200, box["y"] + box["height"] / 2), *line(0, 100))
        assert phone.evaluate("scrollY") < before - 50


def test_a_tap_or_a_swipe_that_starts_sideways_changes_nothing(phone):
    for name in ("setup_time", "setup_cost"):  # the second box is empty, and must stay so
        x, y = knob(phone, name)
        swipe(phone, (x - 60, y))
        swipe(phone, (x - 60, y), *line(50, 0))
        swipe(phone, (x, y), (18, -2), (28, -10), (34, -40), (36, -120))
        assert typed_part(phone) == EXAMPLE


@on_the_site_and_in_the_pack
def test_the_knob_follows_a_sideways_drag(phone):
    for across in (50, -90):
        x, y = knob(phone, "setup_time")
        swipe(phone, (x + 10, y + 5), *line(across, 12))
        assert knob(phone, "setup_time")[0] == pytest.approx(x + across, abs=2)
        part = typed_part(phone)
        assert (part.setup_time > EXAMPLE.setup_time) == (across > 0)
        assert_shows(phone, part)
    phone.reload()
    assert typed_part(phone) == part


def test_the_lot_size_stays_in_view_while_any_input_is_edited(phone):
    also_in_view = {
        (390, 720): ["explorer-summary", "chart-total"],
        (375, 550): ["explorer-summary"],
        (360, 340): [],
        (844, 340): ["explorer-summary"],
    }
    for (width, height), others in also_in_view.items():
        phone.set_viewport_size({"width": width, "height": height})
        phone.evaluate(TWO_FRAMES)
        for name in ("lot", "demand", "cell_rate", "minutes_per_year"):  # first to last
            phone.fill(f"#{name}", phone.input_value(f"#{name}") + " ")
            for shown in (name, "explorer-advice", *others):
                assert is_uncovered(phone.locator(f"#{shown}")), (width, name, shown)


def test_the_lot_size_stays_above_a_keyboard_that_shifts_the_view(phone):
    knob(phone, "cell_rate")
    # Chromium shows no keyboard here, so the page is told of one as a phone would tell it.
    phone.evaluate(
        """() => {
            const shifted = {offsetTop: {value: 380}, height: {value: 340}};
            Object.defineProperties(visualViewport, shifted);
            visualViewport.dispatchEvent(new Event("resize"));
        }"""
    )
    advice = phone.locator("#explorer-advice")
    box = advice.bounding_box()
    assert 380 <= box["y"] < 380 + 340 / 2 - box["height"]
    expect(advice).to_contain_text("31")
