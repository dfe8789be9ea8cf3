"""A file is read as it is shown: what is hidden or cropped off is left out, and what is formatted is rounded."""

import openpyxl
import pytest
from pypdf import PdfWriter
from scanning import constants, drawn

import tablegen

ROWS = "<tr><td>.005<td>.391<tr><td>.010<td>.418<tr><td>.015<td>.483"


def verdicts(result):
    return list(zip(result.frame.printed, result.frame.verdict, strict=True))


EXPECTED = [(".391", "differs"), (".418", "agrees"), (".483", "agrees")]


def test_a_row_span_ends_with_its_row_group(check):
    page = f"<table><thead><tr><th rowspan=2>p<th rowspan=2>k</thead><tbody>{ROWS}</tbody></table>"
    assert verdicts(check("rectangular", page, n=15)) == EXPECTED


@pytest.mark.parametrize("hidden", ["hidden", 'style="display: none"'])
def test_hidden_text_is_left_out(check, hidden):
    page = f"<table><tr><th>p<th>k{ROWS.replace('.418', f'<span {hidden}>7</span>.418')}</table>"
    assert verdicts(check("rectangular", page, n=15)) == EXPECTED


def test_latex_rules_are_no_figures(check):
    page = r"""\begin{tabular}{rr} p & k \\ \cmidrule(lr){1-2} .005 & .391 \\[2pt]
        \specialrule{1pt}{0pt}{0pt} .010 & .418 \\ .015 & .483 \end{tabular}"""
    assert verdicts(check("rectangular", page, n=15)) == EXPECTED


def test_a_conditional_number_format():
    book = openpyxl.Workbook()
    for row in [("p", "k"), (0.005, 0.3911), (0.01, 0.41811), (0.015, 0.48301)]:
        book.active.append(row)
    for (cell,) in book.active["B2:B4"]:
        cell.number_format = "[>=1]0.0;0.000"
    book.save("k.xlsx")
    assert list(tablegen.check("rectangular", "k.xlsx", n=15).frame.printed) == ["0.391", "0.418", "0.483"]


def test_what_is_cropped_off_a_pdf_is_not_read(pango):
    from weasyprint import HTML

    far_below = "<tr><td style='padding-top: 7in'>.020<td>.999"
    page = f"<table style='border-spacing: 30px 4px'><tr><th>p<th>k{ROWS}{far_below}</table>"
    HTML(string=f"<style>td {{ vertical-align: bottom }}</style>{page}").write_pdf("k.pdf")
    writer = PdfWriter(clone_from="k.pdf")
    writer.pages[0].cropbox.bottom = 400
    writer.write("cropped.pdf")
    assert verdicts(tablegen.check("rectangular", "cropped.pdf", n=15)) == EXPECTED


def test_pixels_that_are_not_square():
    page = drawn(
        [["p", "k", "j"], *(row[:3] for row in constants(15, [step / 1000 for step in range(2, 14)]))], dots=300
    )
    page.resize((page.width, page.height // 2)).save("fax.tif", dpi=(300, 150))
    assert tablegen.check("rectangular", "fax.tif", n=15).summary["agrees"] == 24


def test_a_picture_that_cannot_be_read_is_named_for_what_it_is(run, write):
    refusal = run("check", "12", write(b"\0\0\0\x18ftypheic" + bytes(100), ".heic"))
    assert refusal.refused("HEIC")
    assert "UTF-8" not in refusal.err


@pytest.mark.parametrize(
    ("style", "span"),
    [
        ('@charset "utf-8"; td > span.key { display: none }', "class=key"),
        ("@media screen { [data-sort] { display: none !important } } span { display: inline }", "data-sort=1"),
        ("td :first-child { visibility: hidden }", ""),
        ("", "class=pagenum"),
    ],
)
def test_text_that_a_style_sheet_hides_is_left_out(check, style, span):
    page = f"<style>{style}</style><table><tr><th>p<th>k{ROWS.replace('.418', f'<span {span}>7</span>.418')}</table>"
    assert verdicts(check("rectangular", page, n=15)) == EXPECTED


@pytest.mark.parametrize(
    "style", ["@media print { b { display: none } }", "b { display: none } td b { display: inline }"]
)
def test_text_that_is_shown_on_a_screen_is_read(check, style):
    page = f"<style>{style}</style><table><tr><th>p<th>k{ROWS.replace('.391', '<b>.391</b>')}</table>"
    assert verdicts(check("rectangular", page, n=15)) == EXPECTED


def test_hidden_rows_and_columns_and_a_zero_shown_as_a_dash():
    book = openpyxl.Workbook()
    sheet = book.active
    for row in [("p", "k", "j"), (0.005, 0.391, 9), (0.007, 0, 9), (0.01, 0.418, 9), (0.012, 9, 9), (0.015, 0.483, 9)]:
        sheet.append(row)
    for cell in sheet["B"]:
        cell.number_format = '#.000;-#.000;"-"??'
    sheet.row_dimensions[5].hidden = sheet.column_dimensions["C"].hidden = True
    book.save("shown.xlsx")
    result = tablegen.check("rectangular", "shown.xlsx", n=15)
    assert list(result.frame.verdict) == ["differs", "agrees", "agrees"] and "hidden rows" in repr(result)


def test_white_text_in_a_pdf_is_read_only_on_a_dark_ground(pango):
    import weasyprint

    style = "th { color: white; background: #234 } i { color: white } td, th { padding: 0 1em }"
    rows = ROWS.replace(".418", "<i>7</i>.418")
    weasyprint.HTML(string=f"<style>{style}</style><table><tr><th>𝑝<th>𝑘{rows}</table>").write_pdf("page.pdf")
    result = tablegen.check("rectangular", "page.pdf", n=15)
    assert verdicts(result) == EXPECTED and {column["by"] for column in result.columns} == {"head"}
