"""A handbook's table in one line: its flags, its layout, and a page that says only what applies."""

import math
import re
import shlex
from pathlib import Path

import pytest
from helpers import csv_rows
from pypdf import PdfReader

import tablegen

STRESSES = "--set f_c=650 --set f_s=16000 --set n=15"
SLABS = f"slab --set h=4:10:1 --set d=h-1 --set bar=1/2 --set spacing=6 --set span=6:16:2ft {STRESSES}"
COLUMNS = "column --set b=10:30:2 --set h=b --set bars=4-#7,4-#9,8-#9 --set f_c=450 --set n=15"
AREAS = "--formula 'A (in²) = count * pi * d**2 / 4' --set d=1/4:1.5:1/8in --set count=1:10:1"
FIVE = {
    "slab": f"{SLABS} --values dead,live",
    "column": COLUMNS,
    "safe-load": "safe-load --units si --set p=0.002:0.02:0.002 --set f_c=4,5,7,10 --set f_s=140 --set n=15 --values R",
    "balanced": "balanced --set n=12 --set f_s=14000,16000 --set f_c=500:900:50",
    "formula": AREAS,
}


@pytest.fixture
def show(run):
    def show(line):
        result = run("show", *shlex.split(line))
        assert result.code == 0, result.err
        return result.out

    return show


def row_of(page, stub):
    return next(line.split() for line in page.splitlines() if line.split()[:1] == [stub] and "(" not in line)


def live_load(h, span):
    """By equilibrium of a cracked strip 1 in wide, continuous, with 1/2 in bars at 6 in."""
    d, area = h - 1, math.pi / 16 / 6
    x = -15 * area + math.sqrt((15 * area) ** 2 + 2 * 15 * area * d)
    moment = min(16000 * area, 650 * x / 2) * (d - x / 3)
    return 144 * 10 * moment / (12 * span) ** 2 - 150 * h / 12


@pytest.mark.parametrize("name", FIVE)
def test_each_of_five_tables_takes_one_line_and_one_page(run, name):
    assert run("build", *shlex.split(FIVE[name]), "--format", "pdf").code == 0
    assert len(PdfReader(f"output/{name}.pdf").pages) == 1


def test_a_slabs_weight_is_printed_once_in_each_row(show):
    expected = [str(int(live_load(7, span))) for span in range(6, 17, 2)]
    assert [cell.rstrip("*†‡") for cell in row_of(show(FIVE["slab"]), "7")] == ["7", "87.5", *expected]


def test_a_slab_that_cannot_bear_its_weight_has_a_dash_and_a_footnote(show):
    assert live_load(4, 16) < 0
    page = show(FIVE["slab"])
    mark = re.search(r"^(\S) The slab cannot safely bear its own weight", page, re.MULTILINE)[1]
    assert f"—{mark}" in page and not re.search("−[0-9]", page)


def test_the_page_has_the_answers_and_the_frame_has_every_result():
    table = tablegen.load("slab", h=[5, 6], d="h-1", bar=0.5, spacing=6, span=["8 ft", "10 ft"])
    assert {"p", "k", "j", "live"} <= set(table.frame) & set(csv_rows(table)[0])
    assert "(5)" in str(table) and "(6)" not in str(table)  # The stub, and the live and total loads for two spans.


def test_the_design_is_chosen_by_keywords_too():
    inputs = {"f_c": [600, 700], "f_s": [14000, 16000], "n": 15}
    table = tablegen.load("balanced", values=["j", "k"], rows="f_s", columns=["f_c"], title="Mine", **inputs)
    assert list(table.frame)[-2:] == ["j", "k"] and str(table).startswith("Mine")
    assert list(table.wide.index) == [14000, 16000]


def test_a_spec_keeps_an_input_that_has_the_name_of_a_new_keyword(spec):
    path = spec('[inputs]\nrows = 2\n[formulas]\ny = "3 * rows"')
    assert list(tablegen.load(path, rows=[4, 5]).frame.y) == [12, 15]


@pytest.mark.parametrize(
    ("flags", "words"),
    [
        ("--values lvie", "live"),
        ("--values h", "is an input"),
        ("--values live,live", "named twice"),
        ("--rows f_c", "f_c is not swept"),
        ("--formula 'y = x'", "in place of a table"),
    ],
)
def test_a_bad_design_is_refused(run, flags, words):
    assert run("show", *shlex.split(f"{SLABS} {flags}")).refused(words)


def test_a_table_of_ones_own_formula():
    frame = tablegen.load(formula=["A = pi * d**2 / 4", "W = 3.4 * A"], d=[1, 2]).frame
    assert list(frame.W) == pytest.approx([0.85 * math.pi, 3.4 * math.pi])


@pytest.mark.parametrize(
    ("line", "words"),
    [("'pi * d**2' --set d=1", "does not name its result"), ("'A = d * e' --set d=1,2", "--set e=")],
)
def test_a_bad_formula_is_refused(run, line, words):
    assert run("show", "--formula", *shlex.split(line)).refused(words)


@pytest.mark.parametrize("name", FIVE)
def test_a_line_that_works_can_be_kept_as_a_spec(run, show, name):
    assert run("new", *shlex.split(FIVE[name]), "mine.toml").code == 0
    assert show("mine.toml") == show(FIVE[name])


def test_a_new_column_has_a_size_bars_and_a_load(run, show):
    assert run("new", "column", "mine.toml").code == 0
    steel = 4 * math.pi * 0.75**2 / 4
    assert f"{450 * (144 - steel + 15 * steel):,.0f}".replace(",", " ") in " ".join(show("mine.toml").split())


def test_callouts_and_choices_are_printed_by_name(show):
    assert "4-#9" in show(COLUMNS) and "16/125" not in show(COLUMNS)
    page = show(f"{SLABS} --set support=simple,continuous --values live")
    assert "simple" in page and "continuous" in page and "support = 0" not in page


def test_the_page_says_only_what_applies(show):
    beams = f"beam-rating --set b=10,12 --set d=20 --set h=22 --set bars=3-#7 --set span=16,20ft {STRESSES}"
    page = show(beams) + show(FIVE["slab"]) + show(COLUMNS)
    unwanted = ["lb/in³", "share =", "flange", "top steel", "Interpolation", "excerpt"]
    assert [words for words in unwanted if words in page] == []


def test_a_wide_table_draws_a_hint(run):
    wide = run("show", "balanced", "--set", "f_c=500,600", "--set", "f_s=12000:24000:1000", "--set", "n=15")
    assert "--values" in wide.err
    assert "--values" not in run("show", *shlex.split(FIVE["balanced"])).err


def test_a_spec_may_repeat_a_value_that_does_not_change(spec):
    body = '[inputs]\nx = [2, 3]\nz = [5, 7]\n[formulas]\na = "11 * x"\nb = "x * z"\n'
    body += '[values]\na = { places = 0 }\nb = { places = 0 }\n[layout]\ncolumns = ["z"]\n'
    assert row_of(str(tablegen.load(spec(body))), "3") == ["3", "33", "15", "21"]
    assert row_of(str(tablegen.load(spec(f"{body}repeat = true"))), "3") == ["3", "33", "15", "33", "21"]


def test_a_book_of_ones_own_tables_numbers_them(run):
    assert run("build", "slab-loads", "bars", "--book", "Mine", "--format", "html").code == 0
    book = Path("output/book.html").read_text("utf-8")
    assert "Table 1. Total Safe Loads on Slabs" in book and "Table 2. Areas" in book
    assert ">slab-loads" not in book


def test_a_figure_has_one_mark_and_what_holds_for_a_row_or_throughout_is_said_once(show):
    page = show("beam-rating --set b=12 --set d=14,22 --set A_s=1,3 --set span=4:12:4ft")
    figures = re.findall(r"[0-9]([*†‡§‖¶]+)", page)
    assert figures and all(len(set(mark)) == 1 for mark in figures)
    assert page.count("Bond is not checked") == 1 and "Throughout: Bond is not checked" in page
    assert re.search(r"0\.008\* +2\.5 +425 ", show("slab-loads"))


def test_the_head_has_the_rule_for_the_depth_and_the_shape_of_the_bars(show):
    head = " ".join(show(FIVE["slab"]).split("═")[0].split())
    assert "d = h − 1 in" in head and "Shape of bar: round" in head and "Spacing of bars = 6 in" in head


def test_fractions_are_real_on_a_page_and_stand_beside_their_whole_numbers(show):
    rows = [
        line
        for line in show("--formula y=2*x --set 'x=3 1/2, 4, 4 3/16'").splitlines()
        if re.search(r"\.[0-9]{2}", line)
    ]
    assert len({re.search("[34]", row).start() for row in rows[:3]}) == 1
    tablegen.load(formula="y = 2 * x", x="3 1/2, 4, 4 3/16").save("page.html")
    assert "½" in Path("page.html").read_text("utf-8") and "1/2" not in Path("page.html").read_text("utf-8")
