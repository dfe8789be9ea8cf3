"""Both journeys, in Chromium."""

import tomllib
from pathlib import Path

import pytest
from playwright.sync_api import expect
from scanning import constants, drawn

import tablegen


@pytest.fixture(params=[1200, 360], ids=["desk", "phone"])
def page(browser, address, request):
    page, strays = browser.new_page(viewport={"width": request.param, "height": 800}), []
    page.on("request", lambda one: one.url.startswith((address, "data:", "blob:")) or strays.append(one.url))
    page.on("pageerror", strays.append)
    expect.set_options(timeout=60_000)
    page.goto(address)
    yield page
    assert (strays, page.evaluate("document.documentElement.scrollWidth")) == ([], request.param)
    page.close()


def downloaded(page, name):
    with page.expect_download() as download:
        page.get_by_role("link", name=name, exact=True).click()
    download.value.save_as(download.value.suggested_filename)
    return Path(download.value.suggested_filename)


def test_a_table_follows_its_inputs(page):
    page.get_by_role("link", name="Table 12.").click()
    field = page.get_by_label("Ratio of moduli of steel and concrete, n", exact=True)
    field.fill("-3")
    field.press("Enter")
    expect(page.locator("#error-n")).to_contain_text("n = -3 is out of range")
    expect(field).to_have_value("-3")
    field.fill("9, 25")
    field.press("Enter")
    expect(page.locator("figure.chart")).to_contain_text("= 25")
    expect(page.locator("#error-n")).to_be_empty()
    assert page.url.endswith("?n=9%2C+25")

    assert downloaded(page, "CSV").read_text().count("\n") == 61
    assert tomllib.loads(downloaded(page, "the spec").read_text("utf-8"))["inputs"]["n"] == [9, 25]
    page.reload()
    page.get_by_role("link", name="0.500").first.press("Enter")  # np = 1/4, at p = 0.01 and n = 25
    expect(page.locator("article")).to_contain_text("√(2 × 25 × 0.01 + (25 × 0.01)²) − 25 × 0.01")
    expect(page.locator("figure.drawing svg")).to_be_visible()


def test_a_scan_is_checked_corrected_and_reprinted(page):
    rows = [row[:3] for row in constants(15, [step / 1000 for step in range(2, 14)])]
    rows[4][1] = ".844"
    drawn([["p", "k", "j"], *rows]).save("page.png")
    page.get_by_role("link", name="Check a printed table").click()
    page.locator("#file").set_input_files("page.png")
    page.get_by_role("button", name="Check").click()
    expect(page.locator("#verdict")).to_contain_text("against rectangular: Of 24 figures, 23 agree and 1 differs")
    expect(page.get_by_role("img", name="k in the scan")).to_be_visible()
    assert ".844" in downloaded(page, "HTML").read_text("utf-8")

    page.get_by_label("Reading of k").fill(".344")
    page.get_by_label("Reading of k").press("Enter")
    expect(page.locator("#verdict")).to_contain_text("Of 24 figures, 24 agree")
    expect(page.locator(".notes")).to_contain_text(".344 for .844")
    assert tablegen.check("rectangular", downloaded(page, "the mended CSV"), n=15).summary["agrees"] == 24
    assert len(tablegen.load(downloaded(page, "its spec")).frame) == 12


def test_the_method_and_the_columns_of_pasted_text_can_be_changed(page):
    text = "\n".join(" ".join(row[:3]) for row in constants(12, [0.004, 0.006, 0.008, 0.01, 0.012]))
    page.get_by_role("link", name="Check a printed table").click()
    page.get_by_label("Or paste").fill(text)
    page.get_by_label("Method").select_option("rectangular")
    page.get_by_label("Inputs that").fill("n=twelve")
    page.get_by_label("Inputs that").press("Enter")
    expect(page.locator("#error-set")).to_contain_text("'twelve' is not a finite number")
    expect(page.get_by_label("Or paste")).to_have_value(text)
    page.get_by_label("Inputs that").fill("n=12")
    page.get_by_label("Inputs that").press("Enter")
    expect(page.locator("#verdict")).to_contain_text("Of 10 figures, 10 agree")
    page.get_by_label("Column 3 holds").select_option(label="Leave it out")
    page.get_by_role("button", name="Check").click()
    expect(page.locator("#verdict")).to_contain_text("Of 5 figures, 5 agree. 5 other figures not compared")
