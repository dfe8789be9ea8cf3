"""One point worked in full, in the terminal and on a sheet."""

import html
import json
import re
from math import pi, sqrt
from pathlib import Path

import pytest
from pypdf import PdfReader

SLAB = ["slab", "h=5", "d=4", "bar=1/2", "spacing=8", "span=10 ft", "f_c=650", "f_s=16000", "n=15"]
PARTICULARS = ["--title", "Mill <floor>", "--job", "No. 7 & 8", "--author", "Checker", "--date", "19 December"]
ON_THE_SHEET = [
    "Mill <floor>",
    "No. 7 & 8",
    "19 December",
    "Neutral axis|Strains",
    "138.9",
    "steel governs",
    "stay plane",
]


def test_a_table_answers_in_its_own_units(run):
    point = "slab-loads", "p=0.006", "d=4", "span=10"
    load = json.loads(run("calc", *point, "--json").out)["w"]
    assert load == pytest.approx(136, abs=0.5)  # as the treatise's slab table has it
    text = run("calc", *point).out
    assert f"= {load:.3f} lb/ft²\n" in text and "span = 10 ft" in text and text.endswith("The steel governs.\n")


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
