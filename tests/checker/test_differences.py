"""Checking with a formula and no spec, or with no formula at all."""

import json
import random
from math import log10, pi, sin, sqrt
from pathlib import Path

import pytest
from helpers import TREATISE, saved
from pypdf import PdfReader

import tablegen


def column(function, xs, places=3, **slips):
    """A CSV table. A slip such as at_7="2.464" takes the place of the figure at x = 7."""
    return "\n".join(["x,y", *(f"{x},{slips.get(f'at_{x}') or f'{function(x):.{places}f}'}" for x in xs)])


def grid(change=lambda b, d, text: text, depths=range(10, 26, 2)):
    rows = [[d, *(change(b, d, f"{b * d**2 / 6:.1f}") for b in range(6, 13))] for d in depths]
    return "\n".join(",".join(map(str, row)) for row in [["d", *(f"b = {b}" for b in range(6, 13))], *rows])


@pytest.fixture
def suspects(write):
    def suspects(text):
        frame = tablegen.check(write(text), differences=True).frame
        return frame[frame.verdict == "suspect"]

    return suspects


def test_a_formula_needs_no_spec(run, write):
    path = write(column(lambda h: 0.4 * h**1.5, range(1, 9), at_5="4.742").replace("x,y", "h,Q"))
    result = run("check", path, "--formula", "Q = 0.4 * h**1.5")
    assert result.code == 1 and "7 agree and 1 differs" in result.out and "transposed" in result.out
    assert tablegen.check(path, formula="Q = c * h**1.5", c=0.4).summary["agrees"] == 7


def test_a_spec_for_checking_needs_no_values(write, spec):
    path = spec('[inputs]\nx = { label = "Number" }\n[formulas]\ny = "sqrt(x)"')
    assert tablegen.check(path, write(column(sqrt, range(2, 9)))).summary["agrees"] == 7


@pytest.mark.parametrize(
    ("flags", "words"),
    [
        (["--formula", "y = x", "--differences"], "Give only one"),
        (["--differences", "--tolerance", "3"], "uses no formula"),
        (["--differences", "--set", "n=15"], "uses no formula"),
        (["--rows", "9-3"], "first and last lines"),
        (["--rows", "90-99"], "hold nothing"),
    ],
)
def test_flags_that_could_not_be_used_are_refused(run, write, flags, words):
    assert run("check", write(column(sqrt, range(2, 9))), *flags).refused(words)


def test_a_transposition_breaks_the_run(run, write):
    path = write(column(sqrt, range(5, 11), at_7="2.466"))
    result = run("check", path, "--differences", "--report", "errata.pdf")
    assert result.code == 1 and "no formula" in result.out.splitlines()[0]
    assert "y at x = 7: printed 2.466, its neighbours suggest 2.646" in result.out
    assert "transposed, 46 for 64" in result.out and "not proved" in result.out
    assert "2.646" in PdfReader("errata.pdf").pages[0].extract_text()
    record = json.loads(run("check", path, "--differences", "--json").out)
    assert record["against"] is None and list(record["summary"]) == ["smooth", "suspect", "untested", "unreadable"]
    assert record["cells"][2]["computed"] == pytest.approx(sqrt(7), abs=0.001)


@pytest.mark.parametrize("function", [sqrt, log10, lambda x: 1 / x, lambda x: sin(x / 20), lambda x: pi * x**3 / 6])
@pytest.mark.parametrize("xs", [range(1, 30), [1, 2, 3, 4, 5, 6, 8, 10, 12, 15, 20, 25, 30]])
def test_a_right_table_has_no_suspect(run, write, function, xs):
    assert run("check", write(column(function, xs)), "--differences").code == 0


def test_two_misprints_close_together_are_both_found(suspects):
    assert list(suspects(column(sqrt, range(10, 40), at_20="4.742", at_22="4.960")).printed) == ["4.742", "4.960"]


def test_a_corner_where_one_formula_takes_over_is_not_a_misprint(suspects):
    assert suspects(column(lambda x: min(x**2 / 7, 40 + x / 3), range(5, 35))).empty


def test_figures_rounded_to_hundreds_are_judged_so(suspects):
    assert suspects(column(lambda x: float(f"{1234 * sqrt(x):.3g}"), range(40, 100, 3), 0)).empty


def test_a_wrong_label_is_suspected_and_not_its_figures(suspects):
    found = suspects(grid(depths=range(10, 36, 2)).replace("\n22,", "\n23,"))
    assert set(found.printed) <= {"23"}
    two_columns = "\n".join(
        ["x,root,log", *(f"{x + (x == 20)},{sqrt(x):.4f},{log10(x):.4f}" for x in range(10, 40, 2))]
    )
    assert list(suspects(two_columns).printed) == ["21"]


def test_a_corner_of_a_grid_is_tested_too(suspects):
    found = suspects(grid(lambda b, d, text: "1125.0" if (b, d) == (12, 24) else text))
    assert list(found.computed) == [pytest.approx(12 * 24**2 / 6, abs=0.2)]


@pytest.mark.parametrize("seed", range(20))
def test_prices_and_measurements_give_no_suspects(write, seed):
    chance, price, rows = random.Random(seed), 50, ["Size,Area,Price,Measured"]
    for size in range(1, chance.choice([7, 12, 25])):
        price += chance.choice([5, 10, 10, 15, 25])
        rows.append(f"{size},{pi * size**2 / 4:.3f},{price / 100:.2f},{chance.gauss(1, 0.05) * 90 * size:.1f}")
    frame = tablegen.check(write("\n".join(rows)), differences=True).frame
    assert "suspect" not in set(frame.verdict)
    assert set(frame[frame.name == "Measured"].verdict) == {"untested"}


def test_nothing_to_test_is_not_a_pass(run, write):
    assert run("check", write("Wood,Weight\nOak,54\nElm,35\nAsh,47\nFir,32\nYew,50"), "--differences").refused(
        "--formula"
    )


@pytest.mark.parametrize("cell", ["3.0?0", "about 3.000"])
def test_a_damaged_figure_in_a_smooth_column_is_unreadable(write, cell):
    assert tablegen.check(write(column(sqrt, range(5, 20), at_9=cell)), differences=True).summary["unreadable"] == 1


def test_a_doubtful_reading_of_a_scan_is_not_suspect(write):
    def verdict(cell):
        text = "Read from a scan by tablegen.\n" + column(sqrt, range(5, 20), at_7=cell)
        return tablegen.check(write(text), differences=True).frame.verdict[2]

    assert [verdict(cell) for cell in ("2.846", "2.846?", "2.846 (or 2.646)")] == [
        "suspect",
        "unreadable",
        "unreadable",
    ]


@pytest.mark.parametrize("name", TREATISE)
def test_the_treatises_tables_are_smooth_and_show_a_gross_slip(name, suspects):
    path = saved(tablegen.load(name), "md")
    frame = tablegen.check(path, differences=True).frame
    assert "suspect" not in set(frame.verdict)
    lines, smooth = Path(path).read_text("utf-8").split("\n"), frame[frame.verdict == "smooth"]
    middle = smooth[smooth.printed.str.startswith("0.")].iloc[len(smooth) // 4]
    lines[middle.row - 1] = lines[middle.row - 1].replace(middle.printed, f"7{middle.printed[1:]}", 1)
    assert list(suspects("\n".join(lines)).row) == [middle.row]


def test_a_figure_far_from_what_its_neighbours_suggest_is_never_smooth(write):
    """At the end of this run, a curve on logarithmic axes would excuse .410 for .490."""
    z = [0.410, 0.480, 0.469, 0.459, 0.448, 0.438, 0.427, 0.416, 0.404, 0.393, 0.381, 0.369]
    path = write("\n".join(["k,z", *(f"{place / 20:.2f},{figure:.3f}" for place, figure in enumerate(z, 1))]))
    first, *others = tablegen.check(path, differences=True).frame.verdict
    assert first != "smooth" and set(others) == {"smooth"}


def test_a_row_of_numbers_with_no_label_is_a_header(write):
    shares, loads = range(10, 80, 5), range(50, 100, 10)
    rows = [[load, *(round(load * sqrt(share) / 10) for share in shares)] for load in loads]
    rows[3][7] = 31  # It should be 51.
    lines = [",".join(map(str, row)) for row in [["Load", "Share admitted"], ["", *shares], *rows]]
    frame = tablegen.check(write("\n".join(lines)), differences=True).frame
    assert len(frame) == len(shares) * len(loads)
    assert list(frame[frame.verdict == "suspect"].printed) == ["31"]
