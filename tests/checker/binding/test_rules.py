"""The four rules of binding, ordinary stubs and heads, and the flags that let a user finish any check."""

import json
import math
import re
import shlex

import pytest
from scanning import constants

DIAMETERS = [3, 4, 5, 6, 7, 8, 9, 11]


@pytest.fixture
def circle(spec):
    return spec(
        'inputs.d = [1, 2]\nformulas = { C = "pi * d", A = "pi * d**2 / 4" }\nvalues = { C.places = 3, A.places = 3 }'
    )


def circles(label=str, diameters=DIAMETERS):
    return [f"{label(d)},{math.pi * d:.3f},{math.pi * d * d / 4:.3f}" for d in diameters]


def lines(*rows):
    return "\n".join(rows)


def counts(result):
    return {verdict: count for verdict, count in result.summary.items() if count}


def k(n, p):
    return constants(n, [p])[0][1]


def test_a_field_has_one_scale_so_a_column_a_hundred_times_too_large_does_not_pass(check):
    rows = [f"{p},{k(10, p)},{k(12, p)},{100 * float(k(15, p)):.1f}" for p in (0.004, 0.006, 0.008, 0.01, 0.012)]
    result = check("12", lines("p,n = 10,n = 12,n = 15", *rows))
    assert result.summary["agrees"] == 10
    assert not result.passed


def test_a_column_that_agrees_outranks_one_that_is_only_near(check, circle):
    rows = [f"{d},{3.1 * d:.3f},{math.pi * d:.3f}" for d in DIAMETERS]
    result = check(circle, lines("Size,Rough,Girth", *rows))
    assert counts(result) == {"agrees": 8}
    assert len(result.not_compared) == 8


def test_another_table_is_listed_and_not_accused(check, circle):
    result = check(
        circle, lines("Size,Girth,Area", *circles(), "", "Prices", "No.,Each,Dozen", "1,.25,2.75", "2,.35,3.90")
    )
    assert counts(result) == {"agrees": 16}
    assert {"2.75", "3.90"} <= {one["text"] for one in result.not_compared}


@pytest.mark.parametrize("label", ["{}*", "{} in.", "Pipe of {} inches", "({})"])
def test_a_number_among_marks_or_words(check, circle, label):
    assert counts(check(circle, lines("Size,Girth,Area", *circles(label.format)))) == {"agrees": 16}


def test_a_number_spelt_out(check, circle):
    names = {3: "Three", 4: "Four", 5: "Five", 6: "Six"}
    assert counts(check(circle, lines("Size,Girth,Area", *circles(names.get, names)))) == {"agrees": 8}


def test_a_bare_fraction_goes_with_the_whole_number_above(check, circle):
    labels = {3: "3", 3.25: "1/4", 3.5: "1/2", 3.75: "3/4", 4: "4", 4.25: "1/4"}
    assert counts(check(circle, lines("Size,Girth,Area", *circles(labels.get, labels)))) == {"agrees": 12}


def test_feet_and_inches_in_two_cells(check, circle):
    rows = circles(lambda d: f"{int(d)},{round(d % 1 * 12)}", [3, 3.25, 3.5, 4, 4.75, 5.5])
    assert counts(check(circle, lines("Ft.,In.,Girth,Area", *rows))) == {"agrees": 12}


def test_an_open_last_row_is_not_compared(check, circle):
    result = check(circle, lines("Size,Girth,Area", *circles(), "> 11,40.000,120.000"))
    assert counts(result) == {"agrees": 16}
    assert result.not_compared


def test_one_label_may_give_two_inputs(check, spec):
    board = spec('inputs = { b = [1], t = [1] }\nformulas.S = "t * b**2 / 6"\nvalues.S.places = 2')
    rows = [f"{t} × {b},{t * b * b / 6:.2f}" for t in (2, 3) for b in (4, 7, 8, 10)]
    assert counts(check(board, lines("Size,Modulus", *rows))) == {"agrees": 8}


def test_a_rounded_input_is_offered_as_the_cause_and_no_wrong_digit(check, circle):
    rows = circles("{:.2f}".format, [3.14, 4.27, 5.38, 6.41, 7.52, 8.69, 9.375])
    result = check(circle, lines("d,C,A", *rows))
    causes = [cause["kind"] for causes in result.frame.causes for cause in causes]
    assert set(causes) == {"rounded-input"}


def test_flags_take_ranges_of_columns_and_lines(run, write):
    page = write(lines("x,10,12,15", *(f"{p},{k(10, p)},{k(12, p)},.999" for p in (0.005, 0.01))))
    said = run("check", "12", page, "--column", "1=p", "--column", "2-4=k", "--line", "1=n", "--json")
    assert json.loads(said.out)["summary"]["differs"] == 2
    assert {one["by"] for one in json.loads(said.out)["fields"]} == {"flag"}


def test_a_refusal_offers_flags_only_if_most_figures_then_agree(run, write):
    path = write(".01,15,.418")
    flags = shlex.split(re.search(r"give: (.*)", run("check", "12", path).err)[1])
    assert json.loads(run("check", "12", path, *flags, "--json").out)["summary"]["agrees"] == 1
    no_flags_would_help = run("check", "12", write(".01,15,.777"))
    assert no_flags_would_help.refused("nothing could be compared") and "--column" not in no_flags_would_help.err


@pytest.mark.parametrize(
    ("page", "cell"),
    [
        ("a,b\n.005,.111\n.010,.999\n.015,.222", "Numbers were found in column 1 and column 2. It may follow"),
        ("x,10,15\nlow,.270,.319\nmid,.358,.418\nhigh,.418,.483", "only words in column 1"),
        ("x,10,15\n.005,.111,.999\nblot,.888,.222\n.015,.777,.123", "line 3, column 1, 'blot' seems to be a label"),
    ],
    ids=["another formula", "worded stub", "a bad label"],
)
def test_otherwise_a_refusal_says_what_was_found_and_names_only_a_cell_that_is_wrong(run, write, page, cell):
    refusal = run("check", "12", write(page))
    assert refusal.refused(cell) and "--column" not in refusal.err and ".111" not in refusal.err


def test_flags_that_name_every_panel_give_each_its_own_stub(check, circle):
    rows = [
        f"{d},{math.pi * d:.3f},{d + 20},{math.pi * (d + 20):.3f},*,{d + 40},{math.pi * (d + 40):.3f}"
        for d in DIAMETERS
    ]
    flags = {1: "d", 2: "C", 3: "d", 4: "C", 6: "d", 7: "C"}
    assert counts(check(circle, lines(*rows), column=flags)) == {"agrees": 24}


def test_where_two_inputs_could_change_places_the_headers_words_decide(check, spec):
    flats = spec(
        'inputs.t = { values = [20, 30], label = "Thickness" }\ninputs.b = { values = [1, 2], label = "Width" }\n'
        'formulas.w = "3.4 * b * t"'
    )
    rows = [f"{t},{b},{3.4 * b * t:.1f}" for t in (1, 2, 3) for b in (20, 25, 35)]
    result = check(flats, lines("Thickness of bar,Width of bar,Weight", *rows))
    assert [column["name"] for column in result.columns] == ["t", "b", "w"]


def test_a_fitted_input_is_in_the_first_lines_and_what_differs_comes_before_what_is_close(run, write):
    rows = [row[:3] for row in constants(12, [step / 1000 for step in range(2, 14)])]
    rows[1][1], rows[9][1] = f"{float(rows[1][1]) + 0.001:.3f}", ".777"
    report = run("check", write(lines("p,k,j", *map(",".join, rows))), "--all").out
    assert "n = 12" in "".join(report.splitlines()[:3])
    assert report.index(": differs") < report.index(": close")


def test_figures_marked_as_heavy_type(check):
    rows = [f"{p}   =0{k(10, p)}=   {k(12, p)}" for p in (0.004, 0.006, 0.008, 0.012)]
    assert counts(check("12", lines("p       n = 10   n = 12", *rows))) == {"agrees": 8}


@pytest.mark.parametrize(
    "rows",
    [
        [f"{t},{32 * t},{16 * t * t + (40 if t == 7 else 0)}" for t in range(1, 13)],
        [f"{a},{b},{a * b:.2f}" for a, b in zip(range(3, 15), (1.7, 2.9, 3.1, 1.3, 4.7, 2.3) * 2, strict=True)],
    ],
    ids=["falling bodies, with a misprint", "a product"],
)
def test_a_law_that_anything_might_follow_names_no_method(run, write, rows):
    assert run("check", write(lines("First,Second,Third", *rows))).refused("better than chance", "--differences")
