"""Faults of worn pages. Each rule of the scan reader has a page here that is read worse without it."""

from pathlib import Path

import pytest
from PIL import ImageDraw
from scanning import constants, drawn, worn

import tablegen
from tablegen.reading.doubts import FROM_A_SCAN

RATIOS = [step / 1000 for step in range(2, 18)]
EM = 9.5 * 200 / 72  # as `drawn` sets its type


def table():
    return [["p", "k", "j"], *(row[:3] for row in constants(15, RATIOS))]


def baseline(row):
    return (6 + (row + 1.5) * 1.35) * EM


def checked(page, against="rectangular", **inputs):
    page.save("page.png")
    return tablegen.check(against, "page.png", **inputs or {"n": 15})


def counts(result):
    return {verdict: count for verdict, count in result.summary.items() if count}


def test_a_misprint_in_a_worn_tail_does_not_pass():
    rows = table()
    rows[5][1] = ".349"  # for .344
    assert counts(checked(drawn(rows, worn_tails={(5, 1)}))) in (
        {"agrees": 31, "unreadable": 1},
        {"agrees": 31, "differs": 1},
    )


def test_a_figure_that_is_right_but_for_a_lost_point_is_not_accused():
    rows = table()
    rows[4][1] = rows[4][1].removeprefix(".")
    assert counts(checked(drawn(rows))) == {"agrees": 32}


def test_a_point_that_may_be_a_comma_is_settled_by_the_figure(spec):
    cubes = spec('inputs.x = [1]\nformulas.y = "x**3"\nvalues.y.places = 0')
    rows = [["x", "y"], *([str(x), f"{x**3:,}"] for x in (3, 4, 5, 6, 7, 8, 9, 14))]
    rows[-1][1] = "2.744"
    assert counts(checked(drawn(rows), cubes, x=1)) == {"agrees": 8}


def test_a_blotted_stub_is_settled_by_the_steps_round_it():
    page = drawn(table())
    ImageDraw.Draw(page).ellipse([6.1 * EM, baseline(8) - 0.8 * EM, 7.2 * EM, baseline(8) + 0.1 * EM], fill=20)
    result = checked(page)
    assert counts(result) == {"agrees": 32}
    assert "even steps" in str(result)


def test_leader_dots_are_no_part_of_a_figure():
    page = drawn([[f"{p}            ", k, j] for p, k, j in table()], ruled=False)
    for row in range(1, 17):
        for dot in range(9):
            x = (7.5 + 0.5 * dot) * EM
            ImageDraw.Draw(page).ellipse([x, baseline(row) - 3, x + 3, baseline(row)], fill=20)
    assert counts(checked(page)) == {"agrees": 32}


def with_a_broken_rule(x):
    page = drawn(table(), ruled=False)
    for row in range(1, 17):
        top = baseline(row) - (1.05 if row % 4 == 1 else 0.68) * EM
        ImageDraw.Draw(page).rectangle([x * EM, top, x * EM + 1, baseline(row)], fill=20)
    return page


def test_pieces_of_a_broken_rule_are_not_read_as_ones():
    assert counts(checked(with_a_broken_rule(10.85))) == {"agrees": 32}


def test_nor_are_figures_accused_where_such_pieces_stand_as_close_as_digits():
    assert checked(with_a_broken_rule(10.7)).summary["differs"] == 0


def test_among_equally_likely_readings_the_one_that_agrees_is_taken(check):
    page = f'"{FROM_A_SCAN}"\np,k\n.005,.319\n.006,.844 or .344?\n.008,.884 (or .384)\n.010,.418'
    assert list(check("rectangular", page, n=15).frame.verdict) == ["agrees", "agrees", "unreadable", "agrees"]


def test_a_broken_digit_is_known_by_its_likeness_to_the_others_on_the_page():
    page = drawn(table())
    for row in (5, 8, 11):
        ImageDraw.Draw(page).rectangle([9.3 * EM, baseline(row) - 0.7 * EM, 9.45 * EM, baseline(row)], fill=245)
    summary = checked(page).summary
    assert summary["agrees"] >= 31 and summary["differs"] == 0


def test_small_fractions_in_a_stub(spec):
    squares = spec('inputs.x = [1]\nformulas.y = "x**2"\nvalues.y.places = 3')
    sizes = {"1½": 1.5, "2¼": 2.25, "2¾": 2.75, "4½": 4.5, "5¼": 5.25, "7¾": 7.75, "8": 8, "9": 9}
    rows = [["x", "y"], *([text, f"{x * x + 1e-6:.3f}"] for text, x in sizes.items())]
    assert counts(checked(drawn(rows, dots=300), squares, x=1)) == {"agrees": 8}


def test_a_digit_learnt_from_blurred_examples_does_not_overrule_the_recogniser():
    rows = table()
    planted = {2: ".858", 5: ".844", 9: ".448", 12: ".469"}
    for row, text in planted.items():
        rows[row][1] = text
    assert counts(checked(worn(drawn(rows, dots=130), seed=6, dots=260))) == {"agrees": 28, "differs": 4}


def test_the_cells_as_read_give_the_verdicts_of_the_scan(run):
    rows = table()
    rows[4][1], rows[7][1] = rows[4][1].removeprefix("."), ".884"
    direct = checked(drawn(rows, worn_tails={(10, 2)}))
    run("read", "page.png", "-o", "grid.csv")
    assert list(tablegen.check("rectangular", "grid.csv", n=15).frame.verdict) == list(direct.frame.verdict)


@pytest.mark.parametrize(
    ("title", "is_kept"),
    [("TABLE 3. Depth of Axis", True), ("The values that are given here may be used for all beams", False)],
)
def test_a_reprint_takes_a_title_but_no_prose(run, title, is_kept):
    drawn([[f"      {cell}      " for cell in row] for row in table()], title).save("page.png")
    assert run("new", "rectangular", "mine.toml", "--like", "page.png").code == 0
    assert (title in Path("mine.toml").read_text()) == is_kept


def test_a_reprint_leaves_out_a_label_that_no_figure_bears_out_and_says_so(run):
    rows = table()
    rows[6][0] = ".0970"
    drawn(rows).save("page.png")
    assert "'.0970'" in run("new", "rectangular", "mine.toml", "--like", "page.png").err
    assert len(tablegen.load("mine.toml").frame) == 15


def test_two_misprints_in_a_row_do_not_condemn_a_label_that_is_in_step():
    rows = table()
    rows[5][1:] = ".844", ".385"
    assert counts(checked(drawn(rows))) == {"agrees": 30, "differs": 2}


def test_a_reprint_keeps_a_label_that_has_lost_its_point_and_says_so(run):
    rows = table()
    rows[6][0] = "0070"
    drawn(rows).save("page.png")
    assert "not plainly show p = .0070" in run("new", "rectangular", "mine.toml", "--like", "page.png").err
    assert list(tablegen.load("mine.toml").frame.p) == RATIOS
