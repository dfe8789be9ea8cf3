"""One point calculated in full, in the terminal and on a sheet."""

import html
import json
import re
from math import pi, sqrt
from pathlib import Path

import pytest
from pypdf import PdfReader

from tablegen.layout.drawings import drawing_of
from tablegen.layout.sketch import SOLID
from tablegen.spec.catalogue import open_solver

SLAB = ["slab", "h=5", "d=4", "bar=1/2", "spacing=8", "span=10 ft", "f_c=650", "f_s=16000", "n=15"]
PARTICULARS = ["--title", "Mill <floor>", "--job", "No. 7 & 8", "--author", "Checker", "--date", "19 December"]
ON_THE_SHEET = [
    "Mill <floor>",
    "No. 7 & 8",
    "19 December",
    "Neutral axis|Strains",
    "138.9",
    "Bond governs",
    "stay plane",
]


def test_a_table_answers_in_its_own_units(run):
    point = "slab-loads", "p=0.006", "d=4", "span=10"
    load = json.loads(run("calc", *point, "--json").out)["w"]
    assert load == pytest.approx(136, abs=0.5)  # as the treatise's slab table has it
    text = run("calc", *point).out
    assert (
        f"= {load:.3f} lb/ft²\n" in text and "span = 10 ft" in text and "The steel governs." in text.split("Result")[-1]
    )


def test_a_sheet_in_html(run):
    assert run("calc", *SLAB, "--report", "sheet.html", *PARTICULARS).code == 0
    text = html.unescape(re.sub("<[^>]*>", "", Path("sheet.html").read_text("utf-8")))
    assert [words for words in ON_THE_SHEET if not re.search(words, text)] == []
    pn = 15 * pi / 16 / 32
    assert f"= 1 − {sqrt(2 * pn + pn**2) - pn:.6f} / 3" in text


def test_a_sheet_in_pdf(run, engine):
    assert run("calc", *SLAB, "--report", "sheet.pdf", *PARTICULARS, "--engine", engine).code == 0
    text = " ".join(" ".join(page.extract_text() for page in PdfReader("sheet.pdf").pages).split())
    assert [words for words in ON_THE_SHEET if not re.search(words, text)] == []


def test_bad_input_leaves_no_sheet(run):
    assert run("calc", *SLAB, "shape=oval", "--report", "sheet.html").refused("oval", "round or square")
    assert run("calc", *SLAB, "--report", "sheet.doc").refused("pdf or html")
    assert run("calc", *SLAB, "--job", "7").refused("--report")
    assert list(Path().iterdir()) == []


def sheet_of(run, *arguments):
    assert run("calc", *arguments, "--report", "sheet.html").code == 0
    return Path("sheet.html").read_text("utf-8").partition("<main")[2]


def words_of(page):
    return " ".join(html.unescape(re.sub("<[^>]*>", "", page)).split())


def test_a_sheet_opens_with_the_answer_and_shows_only_the_case_that_applies(run):
    page = sheet_of(run, *SLAB)
    words = words_of(page)
    assert (
        words.index("Safe live load, livesafe")
        < words.index("Bond governs")
        < words.index("76.4 lb/ft² with better bond")
        < words.index("Thickness")
    )
    assert "otherwise" not in words and "steel governs =" not in words and "π × 0.5² / 4" in words
    assert page.count("<img") > 15  # the steps are typeset


def test_a_plain_beam_is_worked_without_the_parts_that_it_lacks(run):
    text = run("calc", "beam-capacity", "b=12", "d=22", "A_s=2.41", *SLAB[-3:]).out
    assert "j = 1 - k / 3\n" in text and "M_s = f_s * A_s * j * d\n" in text and "k = sqrt(2 * n * p + " in text
    assert not any(word in text for word in ("prime", "where", "quadratic"))
    assert text.count("Depth of neutral axis") <= 1


def test_a_starter_table_has_no_flag(run):
    assert run("new", "slab", "mine.toml").code == 0
    assert "steel_governs" not in Path("mine.toml").read_text("utf-8")


@pytest.mark.parametrize(("bars", "count"), [(["count=6"], 6), (["count=1"], 1), (["count=9"], 9), (["spacing=4"], 3)])
def test_the_drawing_shows_the_bars_as_given(bars, count):
    given = dict(one.split("=") for one in ["b=12", "d=22", "bar=#7", "M=720000", "n=15", *bars])
    sketch = drawing_of(open_solver("beam-review", given=given).with_settings(given)).sketch
    assert sum(len(shape) > 5 for shape in sketch.lines[SOLID]) == count  # arrowheads have five points
