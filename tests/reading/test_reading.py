"""Files as people bring them give what the clean file gives, or a message that names the ambiguity."""

import io
import json
import sys

import openpyxl
import pytest

from tablegen import InputError
from tablegen.reading.files import read_sheets

# Four figures of Table 12, from k² = 2 n p (1 − k).
FIGURES = {(0.005, 12): 0.292, (0.005, 15): 0.319, (0.01, 12): 0.384, (0.01, 15): 0.418}
TIDY = "p,n,k\n0.005,12,0.292\n0.005,15,0.319\n0.01,12,0.384\n0.01,15,0.418\n"

SHAPES = {
    "tidy": TIDY,
    "tabs": TIDY.replace(",", "\t"),
    "semicolons and decimal commas": TIDY.replace(",", ";").replace(".", ","),
    "tabs and decimal commas": TIDY.replace(",", "\t").replace(".", ","),
    "spaces and decimal commas": TIDY.replace(",", " ").replace(".", ","),
    "quoted decimal commas": 'p,n,k\n"0,005",12,"0,292"\n"0,005",15,"0,319"\n"0,01",12,"0,384"\n"0,01",15,"0,418"',
    "single spaces": TIDY.replace(",", " "),
    "bars": TIDY.replace(",", "|"),
    "CRLF": TIDY.replace("\n", "\r\n"),
    "CR": TIDY.replace("\n", "\r"),
    "byte-order mark": TIDY.encode("utf-8-sig"),
    "UTF-16": TIDY.encode("utf-16"),
    "UTF-16 unmarked": TIDY.encode("utf-16-be"),
    "code page": f"Béton armé\n{TIDY.replace('0.', '·')}".encode("cp1252"),
    "Excel's separator line": f"sep=;\n{TIDY.replace(',', ';')}",
    "titles and notes": f"TABLE 12, p. 521\nThe edition of 1909,,\n\n{TIDY}\n,,\n* By slide rule, 1909.",
    "empty rows": TIDY.replace("\n", "\n\n,,\n"),
    "an empty first column": "".join(f",{line}\n" for line in TIDY.splitlines()),
    "heads repeated": TIDY.replace("0.01,12", "p,n,k\n0.01,12"),
    "numbered columns": TIDY.replace("k\n", "k\n(1),(2),(3)\n"),
    "blanks for as above": "p,n,k\n.005,12,.292\n,15,.319\n.01,12,.384\n,15,.418",
    "ditto marks": 'p,n,k\n.005,12,.292\n",15,.319\n.01,12,.384\ndo.,15,.418',
    "dittos in plain text": 'p      n    k\n.005   12   .292\n  "    15   .319\n.01    12   .384\n  〃   15   .418',
    "blanks in plain text": "   p    n      k\n.005   12   .292\n       15   .319\n.010   12   .384\n       15   .418",
    "per cent in cells": TIDY.replace("0.005", "0.5%").replace("0.01,", "1 %,"),
    "per cent in the head": "p (%),n,k\n½,12,.292\n1/2,15,.319\n1,12,.384\n1,15,.418",
    "footnote marks": "p,n,k\n.005,12,.292*\n.005,15,.319 †\n.01*,12,.384¹\n.01,15,.418(a)",
    "capital heads": TIDY.upper(),
    "heads in words": TIDY.replace("p,n,k", "Ratio of steel,n,Depth of neutral axis"),
    "remarks": "p,n,k,remark\n.005,12,.292,n is 12 here\n.005,15,.319,\n.01,12,.384,p\n.01,15,.418,faint",
    "two halves": "p,n,k,p,n,k\n.005,12,.292,.01,12,.384\n.005,15,.319,.01,15,.418",
    "captions": "n = 12\np,k\n.005,.292\n.01,.384\n\nn = 15\np,k\n.005,.319\n.01,.418",
    "wide": "p,n = 12,n=15\n.005,.292,.319\n.01,.384,.418",
    "wide with bare numbers": "p,12,15\n.005,.292,.319\n.01,.384,.418",
    "wide with an empty corner": ",12,15\n.005,.292,.319\n.01,.384,.418",
    "wide with a split corner": "p \\ n,12,15\n.005,.292,.319\n.01,.384,.418",
    "wide under a spanner": "Values of k,,\n,n,\np,12,15\n.005,.292,.319\n.01,.384,.418",
    "wide with the value in each head": "p,k (n=12),k (n=15)\n.005,.292,.319\n.01,.384,.418",
    "wide the other way": "n,p=.005,p=.01\n12,.292,.384\n15,.319,.418",
    "wide the other way, bare": "n,.005,.01\n12,.292,.384\n15,.319,.418",
    "wide with dashes": "p,n=12,n=15,n=20\n.005,.292,.319,—\n.01,.384,.418,....",
    "wide plain text": "TABLE 12\n\n  p   n = 12  n = 15\n--------\n.005   .292    .319\n.010   .384    .418",
    "wide with single spaces": "p n = 12 n = 15\n.005 .292 .319\n.010 .384 .418",
    "wide bare plain text": "Table 12\n  p      12     15\n.005   .292   .319\n.010   .384   .418\nPage 521",
    "Markdown": "# Table\n\n| *p* | n = 12 | n = 15 |\n|--:|:-:|---|\n|.005|.292|**.319**|\n|.01|.384|.418|\n\nNote.",
    "Markdown without edges": "p | n | k\n--|--|--\n" + TIDY.partition("\n")[2].replace(",", " | "),
}


def figures(result):
    assert set(result.frame.verdict) == {"agrees"}, result
    return {(c.inputs["p"], c.inputs["n"]): round(c.computed, 3) for c in result.frame.itertuples()}


def workbook(**sheets):
    book, stream = openpyxl.Workbook(), io.BytesIO()
    for name, rows in sheets.items():
        sheet = book.create_sheet(name)
        for row in rows:
            sheet.append(row)
    book.save(stream)
    return stream.getvalue()


@pytest.mark.parametrize("content", SHAPES.values(), ids=SHAPES)
def test_every_shape_gives_the_same_figures(check, content):
    assert figures(check("table-12", content)) == FIGURES


def test_a_workbook_with_titles_and_a_sheet_of_notes(check):
    rows = [["Table 12"], [], [None, "p", 12, 15], [None, 0.005, 0.292, ".319"], [None, 0.01, 0.384, 0.418]]
    result = check("table-12", workbook(notes=[["Typed in May"]], table=rows))
    assert figures(result) == FIGURES
    assert list(result.frame.row) == [4, 4, 5, 5]
    assert "Sheets not read: 'notes'" in repr(result)


def test_two_sheets_of_figures_need_a_choice(check):
    data = workbook(a=[["p", "n", "k"], [0.01, 15, 0.418]], b=[["p", "n", "k"], [0.01, 15, 0.481]])
    with pytest.raises(InputError, match="--sheet"):
        check("table-12", data)
    assert [check("table-12", data, sheet=name).passed for name in "ab"] == [True, False]


def test_standard_input(run, monkeypatch):
    monkeypatch.setattr(sys, "stdin", io.TextIOWrapper(io.BytesIO(TIDY.encode())))
    assert json.loads(run("check", "12", "-", "--json").out)["summary"]["agrees"] == 4


@pytest.mark.parametrize(
    "f_s", ["12100", "12 100", "12\u202f100", '"12,100"', "12'100", "1.21e4", "12100.0", "12100 psi"]
)
def test_thousands(check, f_s):
    assert check("given-steel", f"p,f_c,n,f_s\n0.012,650,15,{f_s}").summary["agrees"] == 1


def test_thousands_among_single_spaces(check):
    assert check("given-steel", "p f_c n f_s C\n0.012 650 15 12 100 .090").summary["agrees"] == 2


def test_a_unicode_minus_and_a_vulgar_fraction(check):
    assert check("flat-slab", "r_ratio,g,C_2\n2,0.1,−0.192").summary["agrees"] == 1
    assert check("rectangular", "p,n,k\n.01,7½,.319\n.01,7 1/2,.319").summary["agrees"] == 2


@pytest.mark.parametrize(
    ("against", "content", "names"),
    [
        ("balanced", "fc,F_S,n,K\n650,16000,15,.379", ["k"]),
        ("doubly", "p,p',d'/d,n,Cc,C's\n.015,.01,.1,15,.280,.0247", ["C_c", "C_s_prime"]),
        ("table-8", "p,p′,d′/d,Cs\n.015,.01,.1,.0131", ["C_s"]),
        ("chimney", "k,Cc,Ct\n.3,1.509,2.442", ["C_P", "C_T"]),
        ("balanced", "f_c,f_s,n,K,k\n650,16000,15,107.5,.379", ["k"]),
        ("balanced", "f_c (MPa),f_s [kg/cm2],n,k\n4.4816,1124.9,15,.379", ["k"]),
        ("balanced", "f_c,f_s,n,R\npsi,psi,,psi\n650,16000,15,107.5", ["R"]),
    ],
)
def test_heads_in_other_spellings(check, against, content, names):
    frame = check(against, content).frame
    assert (list(frame.name), set(frame.verdict)) == (names, {"agrees"})


def test_unused_columns_are_listed_and_can_be_mapped(check):
    content = "f_c,f_s,n,K,k,beam\n650,16000,15,107.5,.379,A"
    assert "Unused columns: K and beam." in repr(check("balanced", content))
    assert list(check("balanced", content, map={"K": "R"}).frame.name) == ["R", "k"]
    assert check("balanced", "f_c,f_s,n,K\n650,16000,15,107.5", map={"K": "R"}).passed


def test_inputs_that_the_file_lacks_come_from_the_spec_or_the_user(check):
    assert check("table-11b", "p,f_c,C\n.012,650,.090").frame.inputs[0]["n"] == 15
    assert check("table-12", "p,k\n.0123,.415", n=12).passed


def test_a_wide_table_of_one_value_among_several(check):
    content = "f_c,n=10,n=15\n650,.289,.379"
    assert list(check("table-11", content, f_s=16000).frame.name) == ["k", "k"]
    assert check("table-11", content, f_s=16000, value="j").summary["unconfirmed"] == 2
    assert check("table-11", content, f_s=16000, value="k").summary["agrees"] == 2


def test_a_damaged_cell_is_unreadable_and_the_rest_is_checked(check):
    frame = check("table-12", TIDY.replace("0.418", "o.4l").replace("0.005,12", "O.OO5,12")).frame
    assert list(frame.verdict) == ["unreadable", "agrees", "agrees", "unreadable"]
    assert "likely reads 0.005" in frame.remark[0] and "likely reads 0.41" in frame.remark[3]


@pytest.mark.parametrize("row", ["o.o1,l5,o.4l8", "?,?,?", "illegible,,0.418", "0.01,15,#REF!", "0.01,15,smudged"])
@pytest.mark.parametrize("place", [1, 3, 5])
def test_a_damaged_row_is_never_passed_in_silence(check, row, place):
    lines = TIDY.splitlines()
    result = check("table-12", "\n".join([*lines[:place], row, *lines[place:]]))
    assert (result.summary["agrees"], result.summary["unreadable"]) == (4, 1)


@pytest.mark.parametrize(
    ("against", "content", "message"),
    [
        ("table-12", "", "the file is empty"),
        ("table-12", "p,n,k\n", "nothing could be compared"),
        ("table-12", "p,n,k\n.01,15,—", "nothing could be compared"),
        ("table-12", "a,b\n1,2", "Numbers were found in column 1 and column 2"),
        ("table-12", ".01,15,.418", "agree if you give: --column 1=p"),
        ("table-12", "p,k\n.01,.418", "no column gives n.*--set n=15"),
        ("table-12", "p,n,k\n0,01,15,0,418", "line 2.*more cells than there are headers"),
        ("table-12", "p,n,k\n0.8,15,.9\n1.2,15,.1", "did you mean 0.8%"),
        ("balanced", "f_c;f_s;n;R\n650;16,000;15;555", "16,000 are ambiguous.*--decimal"),
        ("balanced", "f_c,12,15\n650,.328,.379", "no column gives|nothing could"),
        ("balanced", "f_c (ft),f_s,n,k\n650,16000,15,.379", "'ft' measures a length"),
        ("table-12", b"PK\x03\x04broken", "not a workbook"),
        ("table-12", bytes(range(256)), "not a text file"),
    ],
)
def test_what_cannot_be_read_names_its_cause(check, against, content, message):
    with pytest.raises(InputError, match=message):
        check(against, content)


def test_the_user_can_settle_the_decimal_mark(check):
    assert check("balanced", "f_c;f_s;n;R\n650;16,000;15;108", decimal="point").passed


def test_rows_of_bare_fractions_are_not_the_letters_of_an_upright_head():
    rows = [["Bolt", "Nut"], ["¼", "⅜"], ["⅜", "½"], ["½", "⅝"], ["⅝", "¾"]]
    assert [row.cells for row in next(read_sheets("\n".join(map(",".join, rows)), "")).rows] == rows
