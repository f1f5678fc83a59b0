"""The answer boxes on the built site, as a student uses them."""

import pytest
from playwright.sync_api import expect
from site_pages import url, visit


def answer(page, number, text):
    form = page.locator("form.answer").nth(number)
    form.locator("input").fill(text)
    form.get_by_role("button", name="Check").click()
    return form.locator("output")


@pytest.mark.parametrize(
    ("chapter", "typed", "reply"),
    [
        ("optimum", "9636.4", "Not yet. Check Q*"),
        ("optimum", "T_c = $9,600 a year.", "Right."),
        ("counted-once", "26725", "Not yet."),
        ("replication", "240 years", "Is “years” the unit"),
    ],
)
def test_a_typed_answer(site, page, chapter, typed, reply):
    visit(page, url(site, f"chapters/{chapter}"))
    expect(answer(page, 0, typed)).to_contain_text(reply)


@pytest.mark.parametrize("served", [False, True], ids=["from a folder", "from a server"])
def test_back_returns_to_the_answers_and_the_open_solution(site, page, host, served):
    address = host(site) + "chapters/results.html" if served else url(site, "chapters/results")
    visit(page, address)
    boxes, solutions = page.locator("form.answer"), page.locator(".solution")
    answer(page, 0, "386.4")
    boxes.nth(1).locator("input").fill("<b>29")
    solutions.last.locator(".admonition-title").click()
    code = page.locator("article details").first
    code.locator("summary").click()
    link = solutions.last.get_by_role("link", name="counted once")
    link.click()
    page.wait_for_url("**/counted-once.html")
    page.go_back()

    expect(boxes.first.locator("input")).to_have_value("386.4")
    expect(boxes.first.locator("output")).to_have_text("Right.")
    expect(boxes.nth(1).locator("input")).to_have_value("<b>29")
    expect(boxes.nth(1).locator("output")).to_be_empty()
    expect(code).to_have_attribute("open", "")
    expect(page.locator(".solution.toggle-hidden")).to_have_count(solutions.count() - 1)
    expect(link).to_be_in_viewport()


def test_a_new_visit_shows_no_answer_and_no_solution(site, page):
    visit(page, url(site, "chapters/proof"))
    answer(page, 0, "5/3")
    page.locator(".solution .admonition-title").first.click()
    visit(page, url(site, "chapters/problem"))
    visit(page, url(site, "chapters/proof"))
    expect(page.locator("form.answer input")).to_have_value("")
    expect(page.locator(".solution:not(.toggle-hidden)")).to_have_count(0)


def test_the_boxes_work_where_storage_is_blocked(site, page):
    # Only for our key, since the theme's own script throws when all storage is blocked.
    page.add_init_script("""Storage.prototype.getItem = Storage.prototype.setItem = (key) => {
        if (key.startsWith("resume:")) throw new DOMException("blocked", "SecurityError");
        return null;
    }""")
    visit(page, url(site, "chapters/proof"))
    page.reload()
    expect(answer(page, 0, "5/3")).to_have_text("Right.")
