"""Each kind of file is read as a person would see it."""

import io
import json
import zipfile
from pathlib import Path

import openpyxl
import pandas as pd
import pytest
import xlsxwriter
import xlwt
from printing import wrong

import tablegen
from tablegen import InputError

ROWS = [(0.005, 0.319), (0.01, 0.481), (0.015, 0.483)]

PAGES = {
    "HTML": """<h4>Axis, for <i>n</i> = 15</h4><script>var a = "<td>1<td>2";</script><table><tr><th>p<th><b>k</b>
        <tr><td>.005<td>&#183;319<tr><td>.010<td><span>.4</span>81<sup>a</sup><tr><td>.015</td><td>.483</td></table>""",
    "HTML with spans": """<table><tr><th rowspan=2>p<th colspan=1>n<tr><th>15<tr><td>.005<td>.319
        <tr><td colspan=2>Heavy steel<tr><td>.010<td>.481<tr><td>.015<td>.483</table>""",
    "preformatted HTML": "<html><pre>n = 15\n  p      k\n.005   .319\n.010   .481\n.015   .483\n</pre></html>",
    "LaTeX": r"""\begin{table}\caption{Axis for $n = 15$} % .999 & .999 \\
        \begin{tabular}{@{}r|r@{}} \toprule $p$ & \multicolumn{1}{c}{$k$} \\ \midrule
        .005 & $0{\cdot}319$ \\[2pt] .010 & \textbf{.481}$^\dagger$ \\ \hline .015 & \phantom{0}.483
        \end{tabular}\end{table}""",
    "Markdown with markup": "n = 15\n|$p$|k|\n|--|--|\n|`.005`|[.319](#a)|\n|.010<br>.015|$.481$<br>**.483**|",
    "two rows in one": 'n = 15\np,k\n.005,.319\n".010\n.015",".481\n.483"',
    "raised points": "n = 15\np,k\n0˙005,0˙319\n0‧010,0·481\n0⋅015,0∙483",
    "dot leaders": "n = 15\n  p             k\n.005.......  .319\n.010 . . . . .481\n.015.......  .483",
    "a box": "n = 15\n┌────┬────┐\n│  p │  k │\n├────┼────┤\n│.005│.319│\n│.010│.481│\n│.015│.483│\n└────┴────┘",
}


def assert_as_printed(result):
    assert list(result.frame.verdict) == ["agrees", "differs", "agrees"], result
    assert result.not_compared == []


@pytest.mark.parametrize("content", PAGES.values(), ids=PAGES)
def test_text(check, content):
    assert_as_printed(check("12", content))


def test_fractions_as_old_books_set_them(check, spec):
    sizes = [
        "3-16",
        "1/4",
        "⅜",
        "<sup>7</sup>/<sub>16</sub>",
        "1-1/8",
        "1 3-16",
        "1¼",
        "1<sup>5</sup>&frasl;<sub>16</sub>",
    ]
    sixteenths = [3, 4, 6, 7, 18, 19, 20, 21]
    rows = "".join(f"<tr><td>{size}<td>{count}" for size, count in zip(sizes, sixteenths, strict=True))
    assert (
        check(spec('inputs.d = [1, 2]\nformulas.y = "16 * d"'), f"<table><tr><td>d<td>y{rows}</table>").summary[
            "agrees"
        ]
        == 8
    )


def test_values_printed_as_fractions_are_judged_to_the_finest(check, spec):
    result = check(spec('inputs.x = [1, 2]\nformulas.y = "sqrt(x)"'), "x,y\n2,1 3/8\n3,1¾\n5,2¼\n7,2⅛\n9,3")
    assert wrong(result) == {"2⅛": "differs"} and "nearest 1/8" in repr(result)


def test_dashes_in_cp1252_are_not_taken_for_japanese(check):
    assert check("12", "p,n,k\n0.005,15,·319\n0.01,15,————\n0.012,15,·446".encode("cp1252")).summary["agrees"] == 2


def xlsx(rows, formats=()):
    book, stream = openpyxl.Workbook(), io.BytesIO()
    for row in rows:
        book.active.append(row)
    for place, number_format in dict(formats).items():
        book.active[place].number_format = number_format
    book.save(stream)
    return stream.getvalue()


@pytest.mark.parametrize(
    ("value", "number_format", "shown"),
    [
        (0.41789, "0.000", "0.418"),
        (0.4, "0.000", "0.400"),
        (0.41789, "0.0%", "41.8%"),
        (0.4, "0.0##", "0.4"),
        (0.4185, '[Red]#,##0.000" k";-0', "0.419"),
        (0.41789, "0.00E+00", "4.18e-1"),
        (0.375, "# ?/?", "3/8"),
        (418, "0.000,", "0.418"),
        (0.1 + 0.2, "General", "0.3"),
    ],
)
def test_a_workbook_is_read_as_it_is_shown(check, value, number_format, shown):
    data = xlsx([["p (%)", "n", "k"], [0.01, 15, value]], {"A2": "0.0%", "C2": number_format})
    cell = check("12", data).frame.iloc[0]
    assert (cell.printed, cell.inputs["p"]) == (shown, 0.01)


def test_error_cells_are_unreadable_and_are_not_as_above(check):
    data = xlsx([["p", "n", "k"], [0.005, 15, 0.319], ["#REF!", 15, 0.319], [0.01, 15, "#DIV/0!"]])
    assert list(check("12", data).frame.verdict) == ["agrees", "unreadable", "unreadable"]


def test_formulas_with_no_saved_value(check):
    rows = [["p", "n", "k"], [0.005, 15, 0.319], [0.01, 15, "=1+1"], [0.015, 15, "=1+1"]]
    with xlsxwriter.Workbook("zeros.xlsx") as book:
        sheet = book.add_worksheet()
        for at, row in enumerate(rows):
            sheet.write_row(at, 0, row)
    for result in (check("12", xlsx(rows)), tablegen.check("12", "zeros.xlsx")):
        assert result.summary["unreadable"] == 2 and "2 formulas have no saved value" in repr(result)


def test_xls():
    book = xlwt.Workbook()
    sheet = book.add_sheet("Axis")
    sheet.write_merge(0, 0, 0, 1, "For n = 15")
    for at, (p, k) in enumerate([("p", "k"), *((p, k + 0.0002) for p, k in ROWS)], start=1):
        sheet.write(at, 0, p)
        sheet.write(at, 1, k, xlwt.easyxf(num_format_str="0.000"))
    book.save("old.xls")
    assert_as_printed(tablegen.check("12", "old.xls"))


def ods(body):
    spaces = " ".join(
        f'xmlns:{name}="urn:oasis:names:tc:opendocument:xmlns:{name}:1.0"' for name in ("office", "table", "text")
    )
    stream = io.BytesIO()
    with zipfile.ZipFile(stream, "w") as archive:
        archive.writestr(
            "content.xml",
            f'<office:document {spaces}><table:table table:name="A">{body}</table:table></office:document>',
        )
    return stream.getvalue()


def test_ods(check):
    def row(*texts):
        cells = "".join(f"<table:table-cell><text:p>{text}</text:p></table:table-cell>" for text in texts)
        return f'<table:table-row>{cells}<table:table-cell table:number-columns-repeated="16000"/></table:table-row>'

    padding = '<table:table-row table:number-rows-repeated="1000000"><table:table-cell/></table:table-row>'
    body = row("p", "n", "k") + "".join(row(str(p).replace(".", ","), 15, str(k).replace(".", ",")) for p, k in ROWS)
    assert_as_printed(check("12", ods(body + padding)))
    with pytest.raises(InputError, match="cells in a sheet"):
        check(
            "12",
            ods(row(1).replace("<table:table-cell>", '<table:table-cell table:number-columns-repeated="999999999">')),
        )


def test_frames_and_open_files():
    frame = pd.DataFrame(ROWS, columns=["p", "k"], index=[7, 3, 5])
    wide = frame.assign(n=15).pivot(index="p", columns="n", values="k")
    text = frame.to_csv(index=False)
    for given in (frame, frame.set_index("p"), frame.astype("float32"), io.StringIO(text), io.BytesIO(text.encode())):
        assert_as_printed(tablegen.check("12", given, n=15))
    assert_as_printed(tablegen.check("12", wide))
    with pytest.raises(InputError, match="a list cannot be checked"):
        tablegen.check("12", ROWS)


def test_read_shows_the_cells_and_writes_a_file_to_mend(run, write):
    path = write(PAGES["HTML"].replace("Axis,", "=Axis,"), ".html")
    assert ["2", ".005", "·319"] in [line.split() for line in run("read", path).out.splitlines()]
    assert run("read", path, "-o", "grid.csv").code == 0
    assert Path("grid.csv").read_text("utf-8-sig").startswith("\"'=Axis")
    assert json.loads(run("check", "12", "grid.csv", "--json").out)["summary"]["differs"] == 1
    assert run("read", path, "-o", path).refused("being read")
