"""The journeys, in Chromium."""

import tomllib
from itertools import pairwise
from pathlib import Path

import pytest
from browsing import ON_A_PHONE, ON_BOTH, downloaded
from editions import BOOK
from playwright.sync_api import expect
from scanning import constants, drawn

import tablegen


@ON_A_PHONE
def test_a_table_follows_its_inputs(page):
    page.get_by_role("link", name="Table 12.").click()
    field = page.get_by_label("Ratio of moduli of steel and concrete, n", exact=True)
    field.fill("-3")
    field.press("Enter")
    expect(page.locator("#error-n")).to_contain_text("-3 is out of range")
    expect(field).to_have_value("-3")
    expect(page.locator(".stale .figures")).to_be_visible()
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
    page.get_by_role("button", name="Check", exact=True).click()
    expect(page.locator("#verdict")).to_contain_text("against rectangular: Of 24 figures, 23 agree and 1 differs")
    expect(page.get_by_role("img", name="The cell in the scan")).to_be_visible()
    assert ".844" in downloaded(page, "Errata sheet, HTML").read_text("utf-8")
    assert ".0060,.344," in downloaded(page, "The corrected table, CSV").read_text("utf-8-sig")

    expect(page.get_by_label("It should read")).to_have_value(".344")
    page.keyboard.press("r")
    expect(page.locator("#verdict")).to_contain_text("Of 24 figures, 24 agree")
    expect(page.locator(".notes")).to_contain_text("we read .844, and the book has .344")
    assert tablegen.check("rectangular", downloaded(page, "The cells as read, CSV"), n=15).summary["agrees"] == 24
    assert len(tablegen.load(downloaded(page, "The reprint’s spec")).frame) == 12
    page.get_by_role("button", name="Open the reprint").click()
    expect(page.locator(".figures")).to_contain_text("0.344")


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
    expect(page.locator("#verdict")).to_contain_text("Of 5 figures, 5 agree. 5 other figures not compared")


def test_a_member_is_worked_and_its_sheet_downloaded(page):
    page.locator("a[href='/solvers/rectangular']").click()
    page.locator("#in-p").fill("1%")
    page.locator("#in-n").fill("25")
    page.locator("#in-n").press("Enter")
    expect(page.locator(".answer")).to_contain_text("0.5")  # np = 1/4
    expect(page.locator("article")).to_contain_text("25 × 0.01")
    assert "25 × 0.01" in downloaded(page, "HTML").read_text("utf-8")
    page.locator("#in-n").fill("")
    page.locator("#in-n").press("Enter")
    expect(page.locator("#error-n")).to_contain_text("This needs a value")


def test_a_table_is_made_from_a_solver_and_its_spec_builds_the_same(page):
    page.get_by_role("link", name="Make a table by balanced", exact=True).click()
    page.locator("#in-f_c").fill("400 to 900")
    page.locator("#in-n").fill("12, 15")
    page.get_by_text("Title, layout and values").click()
    page.locator("[name='place.f_c']").select_option("columns")
    page.locator("[name='place.n']").select_option("rows")
    page.locator("[name='show.k']").select_option("5 places")
    page.locator("[name='show.j']").select_option("none")
    page.get_by_label("Title", exact=True).fill("My Constants")
    page.get_by_label("Title", exact=True).press("Enter")
    expect(page.locator("#heading")).to_have_text("My Constants")
    page.reload()
    mine = tablegen.load(downloaded(page, "the spec"))
    assert list(mine.wide.columns.levels[0]) == list(range(400, 901, 50))
    assert "j" not in mine.frame
    mine.save("mine.md")
    assert Path("mine.md").read_bytes() == downloaded(page, "MD").read_bytes()


def test_when_no_method_fits_the_cells_can_be_corrected_and_labelled(page):
    page.get_by_role("link", name="Check a printed table").click()
    page.get_by_label("Or paste").fill("x,10,15\n.005,.111,.999\n.010,.888,.222")
    page.get_by_role("button", name="Check", exact=True).click()
    expect(page.locator("#error-printed")).to_contain_text("Choose a method")
    expect(page.locator("#error-printed")).not_to_contain_text("tablegen check")
    page.get_by_label("Method").select_option("table-12")
    page.get_by_role("button", name="Check", exact=True).click()
    page.get_by_label("Line 2, cell 3").click()
    page.get_by_label("It should read").fill(".319")
    page.get_by_role("button", name="We misread it").click()
    expect(page.get_by_label("Line 2, cell 3")).to_have_text(".319")
    for label, name in {"Column 1": "p", "Column 2": "k", "Column 3": "k", "Line 1": "n"}.items():
        with page.expect_navigation():
            page.get_by_label(f"{label} holds").select_option(name)
    expect(page.locator("#verdict")).to_contain_text("could not be read as this table, because 3 of its 4 figures")


def test_bars_are_given_in_place_of_their_area(page, address):
    page.goto(f"{address.rstrip('/')}/solvers/beam-rating")
    page.get_by_label("Give the bars").first.check()
    expect(page.locator("#in-A_s")).to_be_hidden()
    for name, text in {"b": "10", "d": "20", "span": "5", "f_c": "800", "f_s": "18000", "bar": "1.25"}.items():
        page.locator(f"#in-{name}").fill(text)
    page.locator("#in-count").fill("3")
    page.locator("#in-count").press("Enter")
    answer = page.locator(".answer")
    expect(answer).to_contain_text("7946 lb/ft")
    expect(answer).to_be_in_viewport()
    assert "A_s" not in page.url

    page.get_by_label("Give it directly").first.check()
    expect(answer).to_contain_text("Bond is not checked")
    page.locator("#in-f_s").fill("40000")
    page.get_by_text("Compression steel", exact=True).click()
    page.get_by_role("checkbox", name="Deduct the concrete").check()
    expect(answer).to_contain_text("strength")
    page.wait_for_url("**displaced=1**")


def test_a_table_is_one_tab_stop_with_arrow_keys_inside_it(page):
    page.get_by_role("link", name="Table 11, Part 1.").click()
    stops = page.locator('#result .figures a:not([tabindex="-1"]), #result .scroller:not([tabindex="-1"])')
    expect(stops).to_have_count(1)
    stops.focus()
    for key in ("ArrowUp", "ArrowDown", "ArrowRight"):
        page.keyboard.press(key)
    expect(page.locator(".figures tbody tr").nth(1).locator("a").nth(1)).to_be_focused()
    expect(stops).to_have_count(1)


@ON_BOTH
def test_a_beams_form_is_short_and_its_answer_follows_the_typing(page, address):
    page.goto(f"{address}solvers/beam-rating")
    assert page.locator("#inputs :is(input:not([type=radio]), select):visible").count() <= 13
    is_a_phone = page.viewport_size["width"] < 600
    answer = page.locator("#glance" if is_a_phone else ".answer")
    expect(answer).to_be_in_viewport()
    page.get_by_label("Span (ft)").fill("")
    page.get_by_label("Span (ft)").press_sequentially("20")
    expect(answer).to_contain_text("= 911 lb/ft")  # 2 v b j d / l, with j = 0.8634
    page.get_by_label("Support", exact=True).select_option("cantilever")
    expect(answer).to_contain_text("= 278 lb/ft")  # 2 M / l², with M = 667,500 lb·in
    expect(answer).to_be_in_viewport()
    if is_a_phone:
        answer.get_by_role("link").click()
    else:
        expect(page.locator("figure.drawing svg")).to_be_in_viewport()
    expect(page.locator(".answer")).to_be_in_viewport()
    page.reload()
    expect(page.get_by_label("Span (ft)")).to_have_value("20")
    expect(page.get_by_label("Support", exact=True)).to_have_value("cantilever")


@ON_A_PHONE
def test_a_schedule_is_pasted_corrected_and_downloaded(page):
    page.get_by_role("link", name="A schedule", exact=True).click()
    page.get_by_label("Or paste").fill("Mark,Width,Depth,A_s,Span,Support\n,Second floor\nB1,12,22,2.5,20,cantilever")
    page.get_by_label("Inputs for all").fill("f_c=650; n=15")
    page.get_by_role("button", name="Calculate").click()
    expect(page.locator("#messages")).to_contain_text("'Depth' may be the overall depth")
    expect(page.locator("#messages")).not_to_contain_text("--map")
    expect(page.get_by_label("Width holds").locator(":checked")).to_have_text("Breadth")
    page.get_by_label("Depth holds").select_option("d")
    page.get_by_label("Allowed stress in steel").fill("16,000")
    expect(page.locator("#verdict")).to_contain_text("2 rows, of which 1 has no answer")
    page.get_by_label("Line 2:").check()
    page.get_by_label("Unit of Span").select_option("ft")
    expect(page.locator("#verdict")).to_contain_text("1 row.")
    expect(page.locator("#results tbody tr").first).to_have_text("B1278The concrete governs.")
    assert "d from 'Depth'" in downloaded(page, "CSV").read_text("utf-8-sig")

    page.get_by_text("Another schedule").click()
    page.locator("#file").set_input_files({"name": "empty.csv", "mimeType": "text/csv", "buffer": b""})
    page.get_by_role("button", name="Read it", exact=True).click()
    expect(page.locator("#error-file")).to_be_visible()
    expect(page.locator("#results")).to_contain_text("278")


@pytest.mark.parametrize("page", [320, 700], indirect=True)
def test_row_labels_stay_in_view_and_no_column_is_cut_off(page, address):
    page.goto(f"{address}tables/table-11")
    scroller, row = page.locator(".scroller"), page.locator(".figures tbody tr").first
    scroller.evaluate("element => element.scrollLeft = element.scrollWidth")
    cells = [cell.bounding_box() for cell in (*row.locator("th").all()[1:], row.locator("td").last, scroller)]
    *labels, last, frame = [(box["x"], box["x"] + box["width"]) for box in cells]
    edges = [frame[0], *(edge for box in (*labels, last) for edge in box), frame[1]]
    assert all(left <= right + 1 for left, right in pairwise(edges))


def test_a_table_is_checked_by_a_formula_and_by_differences(page):
    rows = [f"{x},{'3.783' if x == 15 else f'{x**0.5:.3f}'}" for x in range(10, 24)]
    page.get_by_role("link", name="Check a printed table").click()
    page.get_by_label("Or paste").fill("\n".join(["x,y", *rows]))
    page.get_by_label("Or a formula").fill("y = sqrt(x)")
    page.get_by_label("Or a formula").press("Enter")
    expect(page.locator("#verdict")).to_contain_text("13 agree and 1 differs")
    assert len(tablegen.load(downloaded(page, "The reprint’s spec")).frame) == 14
    page.get_by_label("Method").select_option("by differences")
    page.get_by_role("button", name="Check", exact=True).click()
    expect(page.locator("#finding")).to_contain_text("Its neighbours suggest 3.873")
    page.get_by_label("It should read").press("Enter")
    expect(page.locator("#verdict")).to_contain_text("Of 14 figures, 14 are smooth")


def test_a_book_is_worked_through_by_keyboard_and_opened_again(page):
    page.get_by_role("link", name="Check a printed table").click()
    page.get_by_label("Or paste").fill(BOOK)
    page.get_by_role("button", name="Check", exact=True).click()
    expect(page.locator("#verdict")).to_contain_text("Of 3 tables")
    expect(page.get_by_role("row", name="TABLE 3. Cubes").get_by_role("cell", name="1", exact=True)).to_be_visible()
    assert "TABLE 3" in downloaded(page, "Errata sheet, HTML").read_text("utf-8")

    def press(key):
        with page.expect_navigation():
            page.keyboard.press(key)

    for key, printed in [("n", "298"), ("ArrowRight", "5413"), ("b", "298"), ("m", "5413"), ("u", "298")]:
        press(key)
        expect(page.locator("#finding")).to_contain_text(f"It reads {printed}.")
        expect(page.locator(".source .own")).to_contain_text(printed)
        expect(page.locator(".as-read [aria-current]")).to_have_text(printed)
    press("m")
    page.get_by_label("Note").fill("Sums, not keys")  # Letters that are typed in a field settle nothing.
    page.keyboard.press("m")
    page.keyboard.press("Escape")
    press("s")
    expect(page.locator("#open")).to_have_text("Nothing open")
    assert "for 298 read 289" in downloaded(page, "The corrected edition, HTML").read_text("utf-8")

    page.locator("#file").set_input_files(downloaded(page, "Your work, to open again"))
    page.get_by_role("button", name="Read it", exact=True).click()
    expect(page.locator("#verdict")).to_contain_text("Still open: 0 errors and 0 suspects")
    page.get_by_role("link", name="TABLE 3. Cubes").click()
    expect(page.locator(".notes")).to_contain_text("5413 stands as printed. Sums, not keysm")
