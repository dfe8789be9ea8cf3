import csv
import io
import sys
from pathlib import Path

import pytest
from helpers import TREATISE, saved, usually
from PIL import Image, ImageDraw
from pypdf import PdfWriter
from scanning import constants, drawn, worn

import tablegen
from tablegen.checker.check import run_check
from tablegen.checker.options import Options
from tablegen.reading.files import read_sheets
from tablegen.spec.catalogue import open_table

HEADS = ["p", "k", "j"]
RATIOS = [step / 1000 for step in range(2, 14)]


def table(**misprints):
    """Each keyword is a row and a column, as in k3."""
    rows = [row[:3] for row in constants(15, RATIOS)]
    for place, text in misprints.items():
        rows[int(place[1:])][HEADS.index(place[0])] = text
    return [HEADS, *rows]


def checked(page, name="page.png", **options):
    page.save(name, **options)
    return tablegen.check("rectangular", name, n=15)


def failing(result):
    return [(cell.printed, cell.verdict) for cell in result.frame.itertuples() if cell.verdict != "agrees"]


@pytest.mark.parametrize("turn", [0, 90, 180, 270])
def test_a_worn_page_is_read_whichever_way_it_lies(turn):
    result = checked(worn(drawn(table(), "TABLE 12"), askew=1.5).rotate(turn, expand=True))
    assert list(result.frame.printed) == [text for row in table()[1:] for text in row[1:]]
    assert result.passed


@pytest.mark.parametrize(
    ("name", "mode"), [("page.png", "P"), ("page.png", "RGBA"), ("page.jpg", "RGB"), ("page.tif", "1"), ("a.pdf", "L")]
)
def test_each_kind_of_picture(name, mode):
    page = drawn(table(), ruled=False).convert(mode, dither=Image.Dither.NONE)
    assert checked(page, name, resolution=200).summary["agrees"] == 24


def test_look_alike_misprints_are_never_read_as_right():
    assert (table()[5][1], table()[9][2]) == (".344", ".861")  # row 4 and row 8, below the heads
    result = checked(worn(drawn(table(k4=".844", j8=".801"))))
    assert failing(result) == [(".844", "differs"), (".801", "differs")]


def test_a_blotted_figure_is_unreadable_and_not_accused():
    page = drawn(table())
    ImageDraw.Draw(page).ellipse([285, 372, 322, 402], fill=20)
    result = checked(page)
    assert not result.passed
    assert {verdict for _, verdict in failing(result)} == {"unreadable"}


def test_a_table_runs_on_to_the_next_page_and_pages_can_be_chosen():
    first, second = drawn(table()[:7]), drawn([HEADS, *table()[7:]])
    assert checked(first, "pages.tif", save_all=True, append_images=[second]).summary["agrees"] == 24
    assert set(tablegen.check("rectangular", "pages.tif", n=15, pages=2).frame.page) == {2}


def test_a_page_number_is_no_figure():
    result = checked(drawn([*table(), ["", "", ""], ["", "250", ""]], ruled=False))
    assert (len(result.frame), result.passed) == (24, True)


def test_the_grid_can_be_mended_and_checked_again(run):
    drawn(table(k4=".844")).save("page.png")
    assert run("read", "page.png", "-o", "grid.csv").code == 0
    text = Path("grid.csv").read_text("utf-8-sig")
    assert list(csv.reader(io.StringIO(text)))[2:] == table(k4=".844")[1:]
    Path("grid.csv").write_text(text.replace(".844", ".344"))
    assert tablegen.check("rectangular", "grid.csv", n=15).summary["agrees"] == 24


def test_the_errata_sheet_shows_the_page_and_a_cutting():
    checked(drawn(table(k4=".844"))).save("errata.html")
    sheet = Path("errata.html").read_text("utf-8")
    assert "data:image/jpeg" in sheet
    assert sheet.count("data:image/png") == 1


@pytest.mark.parametrize("name", usually(["table-1", "table-8", "table-11"], TREATISE))
def test_our_own_pdf_reads_back_whole(name, pango):
    table = tablegen.load(name)
    result, tidy = (tablegen.check(name, saved(table, kind)) for kind in ("pdf", "csv"))
    assert result.summary == tidy.summary


def test_each_table_is_found_in_a_whole_book():
    book = list(read_sheets((Path(__file__).parents[2] / "output" / "treatise.pdf").read_bytes(), "book"))
    for name in usually(["11b"], ["8", "9", "11", "11b", "12"]):
        found = run_check(book, "book", open_table(name), {}, Options())
        assert found.summary == tablegen.check(name, saved(tablegen.load(name), "csv")).summary, name


def test_a_text_layer_over_a_scan_is_not_trusted(pango):
    drawn(table(k4=".844")).save("scan.pdf", resolution=200)
    writer = PdfWriter(clone_from="scan.pdf")
    writer.pages[0].merge_page(PdfWriter(clone_from=saved(tablegen.load("12"), "pdf")).pages[0], over=False)
    writer.write("layered.pdf")
    assert failing(tablegen.check("rectangular", "layered.pdf", n=15)) == [(".844", "differs")]


def test_files_that_cannot_be_read_say_why(run, write):
    drawn(table()).save("page.png")
    drawn(table()).save("page.pdf")
    Image.new("L", (800, 800), 255).save("blank.png")
    Image.new("1", (9500, 9500)).save("vast.png")
    drawn([["There is no table here,"], ["but only a little prose"], ["that runs for three lines."]]).save("prose.png")
    locked = PdfWriter(clone_from="page.pdf")
    locked.encrypt("secret")
    locked.write("locked.pdf")
    for file, phrase in [
        (write(Path("page.png").read_bytes()[:900], ".png"), "cut short"),
        (write(Path("page.pdf").read_bytes()[:900], ".pdf"), "cut short"),
        ("locked.pdf", "encrypted"),
        ("blank.png", "blank"),
        ("prose.png", "no table"),
        ("vast.png", "over the limit"),
    ]:
        assert run("check", "12", file).refused(phrase), file
    assert run("check", "12", "page.pdf", "--pages", "3").refused("3")


def test_without_the_extra_the_message_gives_the_install_command(run, monkeypatch):
    drawn(table()).save("page.png")
    monkeypatch.setitem(sys.modules, "tablegen.reading.scan.documents", None)
    assert run("check", "12", "page.png").refused("pip install", "[scan]")
