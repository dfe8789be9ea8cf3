"""A table in its maker's own symbols, names, language and decimal mark."""

import json
import re
import tomllib
from pathlib import Path

import pytest
from helpers import csv_rows, saved
from pypdf import PdfReader

import tablegen

TEACHER = """solver = "balanced"
units = "si"
[inputs]
f_c = { values = [5, 7], names = ["M15", "M20"], symbol = "σ_cbc" }
f_s = { values = [140, 230], names = ["Fe250", "Fe415"], symbol = "σ_st" }
[formulas]
n = "280 / (3 * σ_cbc)"
[layout]
columns = ["σ_st"]
[values]
n = { places = 2, symbol = "m" }
k = { places = 3 }
"""
GERMAN = """solver = "balanced"
units = "kgf"
language = "de"
decimal = "comma"
inputs.f_c = { from = 20, to = 60, step = 2.5, symbol = "sigma_b" }
inputs.f_s = { value = 1200, symbol = "sigma_e" }
inputs.n = 15
values = { k = { places = 3, symbol = "s" }, j = { places = 3 }, C = { places = 3, symbol = "r" } }
example = {}
"""


def test_a_teachers_table(spec, run):
    path = spec(TEACHER)
    text = " ".join(run("show", path).out.split())
    assert "M20 7 13.33 0.400 0.289" in text  # k = 280 / (280 + 3 σ_st), whatever the concrete
    assert "k = 1 / (1 + σ_st / (m * σ_cbc))" in text
    assert not re.search("f_[cs]|±|interpolation", text)
    working = run("calc", path, "σ_cbc=M20", "sigma_st=140").out
    assert "m = 280 / (3 * σ_cbc)" in working and "f_c" not in working


@pytest.mark.parametrize("extension", ["csv", "md", "tex", "html", "xlsx", "pdf"])
@pytest.mark.parametrize(("body", "count"), [(TEACHER, 6), (GERMAN, 51)], ids=["named", "comma"])
def test_it_reads_back_whole(spec, body, count, extension):
    path = spec(body)
    result = tablegen.check(path, saved(tablegen.load(path), extension))
    count += 2 * (body == TEACHER and extension == "csv")  # A page has the modular ratio only once in a row.
    assert (result.summary["agrees"], len(result.frame)) == (count, count)


def test_a_masonry_table_needs_no_dummy_input(spec):
    table = tablegen.load(spec('solver = "rectangular-np"\ninputs.np = { from = 0.05, to = 0.5, step = 0.05 }'))
    assert "2/kj" in str(table)
    assert csv_rows(table)[4] == {"np": "0.25", "k": "0.5000", "j": "0.8333", "K_c": "4.800"}


def test_a_name_may_be_greek(spec):
    table = tablegen.load(spec('inputs."σ_c" = [1, 2]\nformulas."τ" = "σ_c**2 + 0.5"'))
    assert saved(table, "csv").read_text("utf-8-sig").splitlines() == ["σ_c,τ", "1,1.500", "2,4.500"]


@pytest.mark.parametrize("symbol", ["\\\\input{x}", "<b>", "a$b", "_x", "2"])
def test_a_symbol_cannot_be_markup(spec, run, symbol):
    assert run("show", spec(f'inputs.x = 1\nformulas.y = "x"\nvalues.y.symbol = "{symbol}"')).refused("symbol")


def test_no_english_is_left_once_every_listed_phrase_is_reworded(spec, run):
    assert run("new", spec(GERMAN), "listed.toml", "--wording").code == 0
    head, _, _ = Path("listed.toml").read_text("utf-8").partition("[wording]")
    phrases = tomllib.loads(Path("listed.toml").read_text("utf-8"))["wording"]
    lines = [f"{json.dumps(one)} = {json.dumps(' '.join(['Жж', *re.findall('{.*?}', one)]))}" for one in phrases]
    Path("mine.toml").write_text("\n".join([head.replace("Trial", "Жж"), "[wording]", *lines]), "utf-8")
    assert run("build", "mine.toml", "--book", "Жж", "--format", "html,pdf,md,svg").code == 0
    html = Path("output/book.html").read_text("utf-8")
    texts = [re.sub(r"(?s)<style>.*?</style>|<[^>]*>", " ", html), run("show", "mine.toml").out]
    texts += [page.extract_text() for page in PdfReader("output/book.pdf").pages]
    assert set(re.findall("[A-Za-z]{3,}", " ".join(texts).replace("kgf", " "))) <= {"sqrt", "mine"}
    assert '<html lang="de">' in html


def test_a_comma_on_the_page_and_a_point_for_programs(spec):
    """At 40 and 1200 with n = 15, k is exactly a third."""
    table = tablegen.load(spec(GERMAN))
    assert re.search(r"40,0 +0,333 +0,889", str(table)) and not re.search(r"\b\d+\.\d", str(table).replace("II.", ""))
    assert csv_rows(table)[8]["k"] == "0.333"
    assert "s = 1 / (1 + σ_e / (n * σ_b))" in str(table) and "d = r √" in " ".join(str(table).split())


def test_a_phrase_can_be_left_out_and_a_misspelt_one_is_refused(spec, run):
    assert "stay plane" not in run("show", spec(GERMAN + '[wording]\n"Plane sections stay plane." = ""')).out
    assert run("show", spec(GERMAN + '[wording]\nAsumptions = "Annahmen"')).refused("Did you mean 'Assumptions'")
    assert run("show", spec(GERMAN + '[wording]\n"along {input}" = "längs {x}"')).refused("{x}", "{input}")


@pytest.mark.parametrize("mark", ["comma", "point"])
@pytest.mark.parametrize(("setting", "reading"), [("f_c=22,5", "two values, 22 and 5"), ("f_s=1.200", "1.2, with")])
def test_a_setting_that_may_be_continental_says_how_it_was_read(spec, run, mark, setting, reading):
    result = run("show", spec(GERMAN.replace("comma", mark)), "--set", setting)
    assert (result.code, reading in result.err) == (0, True)


@pytest.mark.parametrize("setting", ["n=10,15", "n=15,10", "n=7.500", "f_c=500,650"])
def test_a_plausible_setting_draws_no_remark(run, setting):
    assert run("show", "11", "--set", setting).err == ""


@pytest.mark.parametrize(("text", "inches"), [("4 1/4 in", 4.25), ("4¼", 4.25), ("9 ft 6 in", 114), ("9'-6\"", 114)])
def test_lengths_as_a_drawing_has_them(text, inches):
    assert tablegen.solve("grading", d=1, D=text).D[0] == inches
