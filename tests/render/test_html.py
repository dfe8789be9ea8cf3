"""HTML, opened in Chromium. These skip where it is absent, except in CI."""

import pytest
from helpers import csv_rows, numbers_in, saved

import tablegen


@pytest.fixture
def opened(browser):
    def opened(table, width=1200):
        page, requests = browser.new_page(viewport={"width": width, "height": 600}, offline=True), []
        page.on("request", lambda request: requests.append(request.url))
        page.goto(address := saved(table, "html").resolve().as_uri())
        assert requests == [address]
        return page

    return opened


def test_it_is_a_real_table_with_every_figure(opened):
    table = tablegen.load("table-11b")
    page = opened(table)
    cells = [numbers_in(text)[0] for text in page.locator("tbody td").all_inner_texts()]
    assert cells == [row[name] for row in csv_rows(table) for name in ("C", "f_s")]
    assert page.get_by_role("rowheader").count() == 10 + 1
    assert page.locator("th:not([scope])").count() == 0
    assert page.get_by_role("table", name="Given Ratios of Steel").count() == 1
    assert page.evaluate("[...document.images].every(image => image.naturalWidth > 0 && image.alt)")


def test_on_a_phone_heads_and_stub_stay_in_view(opened):
    page = opened(tablegen.load("table-8"), width=360)
    assert page.evaluate("document.documentElement.scrollWidth") == 360
    page.evaluate("document.querySelector('.scroller').scrollTo(500, 200)")
    frame, head = page.locator(".scroller").bounding_box(), page.locator("thead").bounding_box()
    outer, inner = (cell.bounding_box() for cell in page.locator("tbody tr").nth(18).locator("th").all())
    assert head["y"] == pytest.approx(frame["y"], abs=5)
    assert (outer["x"], inner["x"]) == pytest.approx((frame["x"], outer["x"] + outer["width"]), abs=1)


def test_figures_are_aligned_on_the_point(opened, spec):
    body = '[inputs]\nx = [-123.4, 0.005, 7]\n[formulas]\ny = "x"\n[values]\ny = { figures = 4 }'
    page = opened(tablegen.load(spec(body)))
    points = page.evaluate("""[...document.querySelectorAll('tbody td .figure')].map(({firstChild: text}) => {
        const range = new Range(), at = text.data.indexOf('.');
        range.setStart(text, at); range.setEnd(text, at + 1);
        return range.getBoundingClientRect().x })""")
    assert points == pytest.approx([points[0]] * 3, abs=0.5)


def test_a_table_that_overflows_says_so_and_one_that_fits_does_not(opened):
    assert opened(tablegen.load("table-9"), width=360).get_by_text("Scroll sideways for all 10 columns").is_visible()
    page = opened(tablegen.load("table-8"), width=4000)
    table, room = (page.locator(part).first.bounding_box()["width"] for part in (".figures", "section"))
    for spare in (2, -2):  # The table's width depends on the machine's fonts, so the page is cut to fit it.
        page.set_viewport_size({"width": round(4000 - room + table) + spare, "height": 600})
        overflows = page.locator(".scroller").evaluate("one => one.scrollWidth > one.clientWidth")
        assert overflows == page.get_by_text("Scroll sideways").is_visible() == (spare < 0)
