"""Verdicts, precision and causes. At p .01 and n 15, k is 0.417891."""

import pytest
from helpers import csv_rows

import tablegen


def at_one_point(check, printed, **options):
    return check("rectangular", f"p,n,k\n.01,15,{printed}", **options).frame.iloc[0]


@pytest.mark.parametrize(
    ("printed", "tolerance", "verdict"),
    [
        (".418", None, "agrees"),
        (".42", None, "agrees"),
        (".417", None, "close"),
        (".419", None, "close"),
        (".416", None, "differs"),
        (".4180", None, "close"),
        (".416", 2, "close"),
        (".414", "1%", "close"),
        (".413", "1%", "differs"),
        (".417", "0.01%", "close"),
    ],
)
def test_distance_is_counted_in_units_of_the_last_place(check, printed, tolerance, verdict):
    assert at_one_point(check, printed, tolerance=tolerance).verdict == verdict


def test_the_bounds_are_exact(check):
    """k is exactly 0.3125, so these are a half and one and a half units out."""
    rows = "".join(f"500,11000,10,{k}\n" for k in (".310", ".311", ".312", ".313", ".314", ".315"))
    verdicts = check("balanced", f"f_c,f_s,n,k\n{rows}").frame.verdict
    assert list(verdicts) == ["differs", "close", "agrees", "agrees", "close", "differs"]


def test_dropped_zeros_are_restored(check):
    result = check("rectangular", "p,n,k\n.01,12,.384\n.01,15,.418\n.005,15,.319\n.03,15,.6\n.02,15,.53\n.02,15,.52")
    assert list(result.frame.verdict) == ["agrees", "agrees", "agrees", "agrees", "close", "close"]
    assert "k, 3 places (inferred)" in repr(result)


def test_no_figure_is_accused_through_a_zero_that_we_supply(check):
    frame = check("rectangular", "p,k\n.005,.319\n.010,.418\n.015,.483\n.020,.53\n.028,.6", n=15).frame
    assert set(frame.verdict) == {"agrees"}


def test_places_or_figures_whichever_lets_more_agree(check):
    """Five of these have a nought too many, which makes the column look like one of four significant figures."""
    figures = [
        "0.0515",
        "0.00721",
        "0.0875",
        "0.1004",
        "0.01115",
        "0.1215",
        "0.1305",
        "0.01389",
        "0.01466",
        "0.1539",
        "0.01608",
    ]
    frame = check(
        "rectangular", "p,k\n" + "\n".join(f"{at}e-4,{k}" for at, k in enumerate(figures, start=1)), n=14
    ).frame
    assert list(frame.verdict) == ["differs" if len(k) > 6 else "agrees" for k in figures]
    assert {causes[0]["kind"] for causes in frame.causes if causes} == {"decimal-point"}


def test_precision_can_be_stated(check):
    content = "p,f_c,n,f_s\n.012,650,15,12 100"
    assert "f_s, 3 significant figures (inferred)" in repr(check("given-steel", content))
    assert not check("given-steel", content, places={"f_s": 0}).passed
    assert at_one_point(check, ".42", places=3).verdict == "differs"
    assert at_one_point(check, ".4200", figures=2).verdict == "agrees"


def test_a_figure_where_the_formula_has_none_fails(check):
    result = check("doubly", "p,p',d'/d,n,C_s_prime\n.001,.001,.3,15,.0123")
    assert (result.summary["undefined"], result.passed) == (1, False)
    assert "not in compression" in result.frame.remark[0]


def test_the_unsafe_side(check):
    frame = check("balanced", "f_c,f_s,n,C,R\n650,16000,15,.090,110.5\n650,16000,15,.099,100.5").frame
    assert list(frame.unsafe) == [True, True, False, False]


def table_11_with(row, **cells):
    """Row 0 is f_s 12000, f_c 500, n 10, where k is 5/17, j .902, C .123 and p .0061."""
    rows = csv_rows(tablegen.load("table-11"))
    rows[row] |= cells
    return "\n".join(",".join(line) for line in [rows[0], *(one.values() for one in rows)])


@pytest.mark.parametrize(
    ("cells", "kind", "words"),
    [
        ({"k": "0.249"}, "transposed", "49 for 94"),
        ({"k": "0.204"}, "digit", "0 for 9, which look alike"),
        ({"p": "0.061"}, "decimal-point", "1 place too far right"),
        ({"k": "0.385"}, "neighbour", "line 3"),
        ({"f_c": "300"}, "input-misread", "f_c may be 500"),
    ],
)
def test_the_likeliest_cause_comes_first(check, cells, kind, words):
    frame = check("table-11", table_11_with(0, **cells)).frame
    wrong = frame[frame.verdict != "agrees"]
    first = wrong.causes.iloc[0][0]
    assert (set(wrong.row), first["kind"]) == ({2}, kind)
    assert words in first["text"]


def test_no_cause_is_offered_where_none_fits(check):
    frame = check("table-11", table_11_with(0, k="0.777")).frame
    assert (frame.verdict[0], frame.causes[0]) == ("differs", [])


def test_a_table_worked_for_another_input_is_recognised(check):
    rows = csv_rows(tablegen.load("table-11b", n=12))
    result = check("table-11b", "p,f_c,C\n" + "\n".join(f"{r['p']},{r['f_c']},{r['C']}" for r in rows))
    assert result.better_fit[0] == {"name": "n", "value": 12, "agrees": 70}
    assert check("table-11", table_11_with(0, k="0.777")).better_fit == []
