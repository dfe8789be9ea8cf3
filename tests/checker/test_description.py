"""Every check works from one description of a table, which the user may confirm, and leaves nothing out in silence."""

import io
import json
import zipfile
from math import atan, degrees, pi, sqrt
from pathlib import Path

import openpyxl
import pytest
from pypdf import PdfReader

import tablegen
from tablegen.basics import limits
from tablegen.reading.files import first_reading, read_sheets

CIRCLES = [(f"{pi * d:.3f}", f"{pi * d * d / 4:.3f}", str(d)) for d in range(1, 13)]
FORMULAS = ["C = pi * d", "A = pi * d**2 / 4"]
WAYS = {"formula": {"formula": FORMULAS}, "differences": {"differences": True}, "infer": {"infer": True}}


def k_of(p, n=15):
    return f"{sqrt(2 * p * n + (p * n) ** 2) - p * n:.3f}".lstrip("0")


RATIOS = [step / 500 for step in range(2, 10)]
ROWS = [[f"{p:.3f}", "15", ".481" if p == 0.01 else k_of(p)] for p in RATIOS]


def text_of(heads, rows):
    return "\n".join("   ".join(f"{cell:>13}" for cell in row) for row in [heads, *rows])


def html_of(rows, heads="pnk"):
    body = "\n".join(f"<tr>{''.join(f'<td>{cell}</td>' for cell in row)}</tr>" for row in [heads, *rows])
    return f"<table>\n{body}\n</table>"


def found(result):
    return list(result.frame[result.frame.finding.notna()].printed)


@pytest.fixture
def circles(write):
    rows = [("13.850", *row[1:]) if row[2] == "6" else row for row in CIRCLES]
    return write(text_of(["Circumference", "Area", "Diameter"], rows), ".txt")


@pytest.mark.parametrize("way", WAYS)
def test_labels_at_the_right_are_labels_to_every_check(circles, way):
    result = tablegen.check(circles, **WAYS[way])
    assert found(result) == ["13.850"]
    assert [column["column"] for column in result.columns if column["role"] == "input"] == [3]


@pytest.mark.parametrize("way", WAYS)
def test_a_line_or_a_column_can_be_left_out_of_every_check(circles, way):
    for flags, count in [({"line": {7: ""}}, 22), ({"column": {1: ""}}, 12)]:
        result = tablegen.check(circles, **WAYS[way], **flags)
        assert result.passed and len(result.frame) == count
        assert {omission["why"] for omission in result.not_compared} == {"A flag leaves them out."}


def test_the_user_may_say_which_column_holds_the_labels(circles):
    result = tablegen.check(circles, differences=True, column={2: "labels"})
    assert [(column["column"], column["by"]) for column in result.columns if column["role"] == "input"] == [(2, "flag")]


def test_a_spec_may_still_call_an_input_heads(write):
    path = write("a,b\n1,3\n2,6\n3,9\n4,12")
    assert tablegen.check(path, formula="y = 3 * heads", column={1: "heads"}).summary["agrees"] == 4


@pytest.mark.parametrize("flag", ["--differences", "--infer"])
def test_explain_and_the_errata_sheet_serve_every_check(run, circles, flag):
    result = run("check", circles, flag, "--explain", "--report", "errata.pdf")
    assert "Labels in column 3" in result.out and "Description (describing/)" in result.out
    assert "13.850" in PdfReader("errata.pdf").pages[0].extract_text()
    assert run("check", circles, flag, "--column", "9=labels").refused("only 3 columns")


def test_a_caption_below_its_block_belongs_to_that_block(write):
    blocks = [[*([f"{p:.3f}", k_of(p, n)] for p in RATIOS), [f"The above are for n = {n}"]] for n in (10, 15)]
    result = tablegen.check("rectangular", write(text_of("pk", blocks[0] + blocks[1]), ".txt"))
    assert result.passed and result.summary["agrees"] == 16


def test_neither_an_ordinal_nor_the_number_of_a_section_is_an_input(write):
    rows = [[x, 2 * x + 1, *(10 * x * (x + n) for n in range(4))] for x in range(2, 12)]
    path = write("98. TILES IN A COURT\n" + text_of(["X", "2d.", "0.", "1.", "2.", "3."], rows), ".txt")
    assert tablegen.check(path, formula=["S = 10*X*(X+N)", "a = 2*X+1"]).summary["agrees"] == 50


def test_each_table_of_a_text_is_cut_on_its_own(run, write):
    prose = "\n\n".join(["Water is kept in tanks of many shapes, and each needs some care."] * 2100)
    commas = "\n".join(["p,n,k", *(f"{p:.3f},10,{k_of(p, 10)}" for p in RATIOS * 2)])
    bars = "\n".join(" | ".join(row) for row in ["pnk", *ROWS])
    path = write("\n\n".join([commas, prose, bars]), ".txt")
    assert found(tablegen.check("rectangular", path)) == [".481"]
    tables = json.loads(run("survey", path, "12", "--json").out)["tables"]
    assert [len(table["cells"]) for table in tables] == [16, 8]


def test_an_html_table_in_markdown_is_read(run, write):
    pipes = "\n".join(["| p | n | k |", "|---|---|---|", *(f"| {p:.3f} | 10 | {k_of(p, 10)} |" for p in RATIOS)])
    path = write(f"# Beams\n\n{pipes}\n\nFor the usual mixture:\n\n{html_of(ROWS)}\n", ".md")
    assert found(tablegen.check("rectangular", path)) == [".481"]
    assert len(json.loads(run("survey", path, "rectangular", "--json").out)["tables"]) == 2


def test_a_table_that_runs_on_to_a_second_sheet_does_not_pass(run):
    book = openpyxl.Workbook()
    for sheet, rows in [(book.active, ["pnk", *ROWS[4:]]), (book.create_sheet("More"), ROWS[2:4])]:
        for row in rows:
            sheet.append(list(row))
    book.save("k.xlsx")
    result = run("check", "rectangular", "k.xlsx")
    assert result.code == 1 and "'More'" in result.out
    assert run("check", "rectangular", "k.xlsx", "--sheet", "Sheet").code == 0


def test_an_index_and_a_list_of_contents_are_not_tables(run, write):
    index = [f"Anvil, use {word} of, {page}" for word, page in zip("abcdefghij", range(17, 400, 31), strict=False)]
    contents = [
        f"The care of tools, part {word}      {page}" for word, page in zip("abcdefgh", range(3, 90, 9), strict=False)
    ]
    assert run("survey", write("\n".join(["CONTENTS.", *contents, "", "INDEX.", *index]), ".txt")).refused("no table")


def angle(height, distance):
    whole, minutes = divmod(round(60 * degrees(atan(height / distance))), 60)
    return f"{whole or ''}.{minutes:02}"


# The heads, each row as a function of x, the formula, and the notation that the second field must be read in.
NOTATIONS = {
    "degrees-minutes": (["x", "Deg. Min."], lambda x: [angle(1, 4 * x)], "y = atan(1 / (4 * x)) * 180 / pi"),
    "dollars-cents": (["x", "Dolls.", "Cts."], lambda x: [137 * x // 100, f"{137 * x % 100:02}"], "y = 1.37 * x"),
    "pounds-ounces": (["x", "Lbs. oz."], lambda x: [f"{7 * x // 16} {7 * x % 16}"], "y = 7 * x / 16"),
    "halves": (["x", "y"], lambda x: [f"{round(2 * 61 / sqrt(x)) / 2:g}"], "y = 61 / sqrt(x)"),
    "sign-carried": (["x", "y"], lambda x: [f"{x - 12:+}" if x % 6 == 1 else abs(x - 12)], "y = x - 12"),
    "whole-part-left-out": (["x", "y"], lambda x: [f"{9 - x / 5:.1f}"[x % 5 != 1 :]], "y = 9 - x / 5"),
    "power-of-ten": (["x", "y × 10⁻³"], lambda x: [f"{sqrt(x):.2f}"], "y = sqrt(x) / 1000"),
}


@pytest.mark.parametrize("name", NOTATIONS)
def test_a_notation_is_decided_once_for_its_column(write, name):
    heads, figures, formula = NOTATIONS[name]
    path = write(text_of(heads, [[x, *figures(x)] for x in range(1, 19)]), ".txt")
    result = tablegen.check(path, formula=formula)
    assert result.summary["agrees"] == 18 and result.passed and f"as {name}" in repr(result)
    assert tablegen.check(path, differences=True).passed


def test_a_notation_can_be_stated_or_denied(write):
    rows = [[x, angle(1, 4 * x)] for x in range(1, 19)]
    bare, headed = (write(text_of(["x", head], rows), ".txt") for head in ("y", "Deg. Min."))
    formula = NOTATIONS["degrees-minutes"][2]
    assert tablegen.check(bare, formula=formula, column={2: "y, degrees-minutes"}).summary["agrees"] == 18
    assert not tablegen.check(headed, formula=formula, column={1: "x", 2: "y, plain"}).passed


def test_feet_in_a_day_are_not_feet_and_inches(write):
    path = write(text_of(["x", "Feet in 24 hours"], [[x, 7 * x] for x in range(1, 9)]), ".txt")
    assert tablegen.check(path, formula="y = 7 * x").summary["agrees"] == 8


def test_a_dash_among_minutes_is_zero(write):
    rows = [[3 + step // 3, step % 3 * 20 or "--", f"{7 * (3 + step / 3):.2f}"] for step in range(9)]
    assert (
        tablegen.check(write(text_of(["Deg.", "Min.", "y"], rows), ".txt"), formula="y = 7 * (d + m / 60)").summary[
            "agrees"
        ]
        == 9
    )


def test_a_stray_minus_sign_is_a_misprint_and_does_not_hold_down_the_column(write):
    path = write(text_of("xy", [[x, -3 * x if x == 4 else 3 * x] for x in range(1, 15)]), ".txt")
    assert found(tablegen.check(path, formula="y = 3 * x")) == ["-12"]


@pytest.mark.parametrize("way", WAYS)
def test_a_figure_that_its_column_cannot_read_is_a_finding(write, way):
    rows = [(row[0].replace(".", " "), *row[1:]) if row[2] == "2" else row for row in CIRCLES]
    result = tablegen.check(write(text_of("CAd", rows).replace("6 283", "6 28"), ".txt"), **WAYS[way])
    assert found(result) == ["6 28"] and not result.passed


def epub_of(chapter):
    stream = io.BytesIO()
    with zipfile.ZipFile(stream, "w") as book:
        book.writestr("mimetype", "application/epub+zip")
        book.writestr("META-INF/container.xml", '<container><rootfile full-path="t/b.opf"/></container>')
        items = '<item id="a" href="a%20b.xhtml"/><item id="z" href="z.xhtml"/>'
        book.writestr("t/b.opf", f'<package>{items}<spine><itemref idref="z"/><itemref idref="a"/></spine></package>')
        book.writestr("t/z.xhtml", "<html><head><title/></head><body><p>A preface.</p></body></html>")
        book.writestr("t/a b.xhtml", chapter)
    return stream.getvalue()


XHTML = f'<?xml version="1.0"?><html><head><title/></head><body>{html_of(ROWS)}</body></html>'
FILES = {
    "xhtml": XHTML.encode(),
    "epub": epub_of(XHTML),
    "html": html_of([[f"{1000 * float(p):.0f} × 10<sup>−3</sup>", n, k] for p, n, k in ROWS]).encode(),
    "htm": html_of([[p, k] for p, _, k in ROWS], "pk")
    .replace("<table>", '<table><tr><th colspan="2;">n = 15')
    .encode(),
    "txt": text_of("pnk", ROWS).replace(" .481", " .481[**sic?]").replace(" .292", " <b>.292</b>").encode(),
    "tex": "\\\\\n".join(
        [r"\begin{tabular}{r@{.}l r r@{.}l} \multicolumn{2}{c}{p} & n & \multicolumn{2}{c}{k}"]
        + ["&".join(row).replace(".", "&") for row in ROWS]
    ).encode(),
}


@pytest.mark.parametrize("extension", FILES)
def test_formats_and_markup(extension):
    (path := Path(f"table.{extension}")).write_bytes(FILES[extension])
    result = tablegen.check("rectangular", path)
    assert [text[:4] for text in found(result)] == [".481"] and result.summary["agrees"] == 7


@pytest.mark.parametrize(
    ("name", "content"),
    [
        ("DOCX", b"PK\x03\x04....word/document.xml"),
        ("hOCR", b"<html><body><div class='ocr_page'>1 2</div>"),
        ("ALTO", b'<?xml version="1.0"?><alto xmlns="x"></alto>'),
        ("Tesseract's TSV", b"level\tpage_num\tblock_num\n1\t1\t0"),
        ("DjVu text", b'(page 0 0 2550 3300\n (word 1 2 3 4 "5"))'),
        ("wikitext", b'{| class="wikitable"\n! p !! k\n|-\n| .004 || .292\n|}'),
        ("EPUB", epub_of(XHTML)[:-40]),
    ],
)
def test_other_formats_are_refused_by_name(run, name, content):
    Path("file").write_bytes(content)
    assert run("check", "12", "file").refused(name) and run("survey", "file").refused(name)


def test_a_figure_in_a_stack_is_placed_on_its_own_line(write):
    cells = "\n".join(f"<td>{'<br>'.join(column)}</td>" for column in zip(*ROWS, strict=True))
    frame = tablegen.check("12", write(f"<table><tr><th>p<th>n<th>k\n<tr>{cells}</table>", ".html")).frame
    assert list(frame[frame.finding.notna()].row) == [4]


def test_a_text_that_is_too_long_for_differences_is_refused_before_it_is_cut(run, write, monkeypatch):
    monkeypatch.setattr(limits, "DIFFERENCED_CELLS", limits.Limit(20, "cells", "Remedy."))
    monkeypatch.setattr("tablegen.reading.files.text_sheets", None)
    assert run("check", write(text_of("CAd", CIRCLES)), "--differences").refused("Remedy")


@pytest.mark.parametrize("misread", ["-008", "008"])
def test_a_label_whose_point_a_scan_misread_is_not_blamed_on_the_page(run, write, misread):
    rows = [[misread if p == 0.008 else f"{p:.3f}"[1:], *(k_of(p, n) for n in (10, 12, 15, 20))] for p in RATIOS]
    lines = ["Read from a scan by tablegen.", "p,n = 10,n = 12,n = 15,n = 20", *map(",".join, rows)]
    assert json.loads(run("check", "12", write("\n".join(lines)), "--json").out)["labels"] == []


def test_a_reprint_keeps_the_pages_heads_and_its_blanks(run, write):
    rows = [[f"{p:.3f}", k_of(p, 10), k_of(p) if p < 0.016 else ""] for p in RATIOS]
    page = write("\n".join(map(",".join, [["", "n = 10", "n = 15"], ["p", "k", "k"], *rows])))
    assert run("new", "12", "mine.toml", "--like", page).code == 0
    shown = run("show", "mine.toml").out
    assert "k = 10" not in shown and k_of(0.014) in shown and k_of(0.016) not in shown and k_of(0.018) not in shown


@pytest.mark.parametrize("gap", ["     ", "  |  "])
def test_rows_that_are_mostly_words_are_cut_at_their_own_gaps_and_not_at_the_commas_of_the_prose(gap):
    rows = [["First Loader", "3", "4", "First Sponger"], ["Next Loader ", "5", "6", "Next Sponger"]] * 2
    text = "\n".join(
        ["The stations of the men, on lower decks, are these:", "-" * 13 + "+" + "-" * 9, *map(gap.join, rows)]
    )
    assert [row.cells for row in first_reading(read_sheets(text, "")).rows][-1] == [
        "Next Loader",
        "5",
        "6",
        "Next Sponger",
    ]
