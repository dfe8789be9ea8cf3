"""Spec files: what they mean, and what bad ones are told."""

import re
from pathlib import Path

import pytest
from helpers import OURS, ROOT, TREATISE, csv_rows, usually

import tablegen
from tablegen.solvers import SOLVERS

SPEC = """\
format = 1
title = "Béton armé"
solver = "balanced"
units = "us"
notes = ["Steel at 16 000 pounds per square inch."]

[inputs]
f_c = { from = 500, to = 900, step = 50 }
f_s = 16000
n = [8, 10, 15]

[formulas]
percent = "100 * p"

[layout]
rows = ["f_c"]
columns = ["n"]

[values]
C = { places = 3 }
R = { figures = 3 }
percent = { places = 2, label = "Steel, per cent" }
"""


def test_csv_is_tidy(write):
    rows = csv_rows(tablegen.load(write(SPEC, ".toml")))
    assert len(rows) == 27
    assert rows[11] == {"f_c": "650", "f_s": "16000", "n": "15", "C": "0.096", "R": "108", "percent": "0.77"}


@pytest.mark.parametrize("encoding", ["utf-8-sig", "utf-16", "utf-16-le", "utf-32", "cp1252"])
@pytest.mark.parametrize("line_end", ["\r\n", "\r"])
def test_a_spec_as_windows_saves_it(write, encoding, line_end):
    saved = write(SPEC.replace("\n", line_end).encode(encoding), ".toml")
    assert str(tablegen.load(saved)) == str(tablegen.load(write(SPEC, ".toml")))


@pytest.mark.parametrize(
    ("right", "wrong", "phrases"),
    [
        ("format = 1", "format = 2", ["format = 2", "upgrade"]),
        ("format = 1", "", ["Add format = 1"]),
        ("title =", "titel =", ["'titel'", "Did you mean 'title'?"]),
        ("places = 3", "place = 3", ["values.C", "Did you mean 'places'?"]),
        ("places = 3", "places = -1", ["values.C", "-1"]),
        ("places = 3", "places = 3, figures = 3", ["Keep one"]),
        ('"balanced"', '"balance"', ["Did you mean 'balanced'?"]),
        ('"balanced"', "“balanced”", ["line 3", "straight"]),
        ('"us"', '"metric"', ["'metric'", "si"]),
        ("f_s = 16000", "fs = 16000", ["Did you mean 'f_s'?"]),
        ("f_s = 16000", "", ["no value for f_s"]),
        ("f_s = 16000", "f_s=16,000", ["line 9", "16000"]),
        ("f_s = 16000", 'f_s = "16,000"', ["inputs.f_s", "16000"]),
        ("f_s = 16000", "f_s = 110 MPa", ["in quotes"]),
        ("f_s = 16000", 'f_s = "12 ft"', ["inputs.f_s", "a length", "psi"]),
        ("f_s = 16000", "f_s = nan", ["inputs.f_s", "finite"]),
        ("f_s = 16000", "f_s = true", ["inputs.f_s", "True"]),
        ("[8, 10, 15]", "[8, 0]", ["n = 0", "greater than 0"]),
        ("[8, 10, 15]", "[]", ["inputs.n", "empty"]),
        ("[8, 10, 15]", "[8, 8]", ["twice"]),
        ("[8, 10, 15]", "[8, 10", ["line", "brackets"]),
        ("step = 50", "step = 0", ["inputs.f_c", "step of 0"]),
        ("to = 900", "to = 400", ["backward"]),
        ("to = 900", "to = inf", ["finite"]),
        (", step = 50", "", ["no 'step'"]),
        ("100 * p", "100 * q", ["formulas.percent", "unknown symbol 'q'"]),
        ("100 * p", "p^2", ["**"]),
        ("100 * p", "log(p)", ["log10"]),
        ("100 * p", "percent + 1", ["circle"]),
        ("100 * p", "__import__('os')", ["cannot stand"]),
        ("100 * p", "p.real", ["cannot stand"]),
        ('percent = "', 'k = "', ["calculated by the solver"]),
        ('rows = ["f_c"]', 'rows = ["n"]', ["named twice"]),
        ('rows = ["f_c"]', 'rows = ["k"]', ["computed, not an input"]),
        ("R = {", "Q = {", ["values.Q", "unknown symbol"]),
    ],
)
def test_a_bad_spec_gets_one_message(run, write, right, wrong, phrases):
    path = write(SPEC.replace(right, wrong), ".toml")
    assert run("show", path).refused(path.stem, *phrases)


@pytest.mark.parametrize(
    ("setting", "values"),
    [
        ("f_c=650", [650]),
        ("f_c=500,600,700", [500, 600, 700]),
        ("f_c=500,600", [500, 600]),
        ("f_c=400:500:50", [400, 450, 500]),
        ("f_c=400:520:50", [400, 450, 500]),
        ('f_c="0.5 ksi"', [500]),
        ("f_c = 0.5, 0.6 ksi", [500, 600]),
    ],
)
def test_set(run, setting, values):
    run("build", "11b", "--format", "csv", "--set", setting, "--set", "p=1%")
    lines = Path("output/table-11b.csv").read_text().splitlines()[1:]
    assert [line.split(",")[:3] for line in lines] == [["15", "0.01", str(value)] for value in values]


@pytest.mark.parametrize(
    ("table", "setting", "phrase"),
    [
        ("11", "f_s=16,000", "16000"),
        ("11", "n=7,5e", "'e'"),
        ("11", "n=-1", "greater than 0"),
        ("11", "n", "NAME=VALUE"),
        ("11", "n=", "not a finite number"),
        ("11", "n=1:5", "from:to:step"),
        ("11", "f_c=“4.5 MPa”", "curly"),
        ("11", "fc=500", "Did you mean 'f_c'?"),
        ("12", "p=0.8", "did you mean 0.8%?"),
        ("12", "p=0,008", "0.008"),
        ("1", "k=1", "less than 1"),
        ("8", "p_prime=0.01", "p_ratio"),
    ],
)
def test_a_bad_setting_gets_one_message(run, table, setting, phrase):
    assert run("show", table, "--set", setting).refused(phrase)


def test_a_changed_table_says_so():
    text = " ".join(str(tablegen.load(11, n=12)).split())
    assert text.startswith("Table 11, Part 1 (adapted).") and "n = 12" in text and "no longer the treatise’s" in text
    assert "adapted" not in str(tablegen.load(11, n=[10, 15]))


def test_a_copy_of_a_treatise_spec_is_the_treatises_until_it_is_edited(write):
    text = (ROOT / "table_specs" / "table-12.toml").read_text(encoding="utf-8")
    assert str(tablegen.load(write(text, ".toml"))) == str(tablegen.load(12))
    assert "adapted" in str(tablegen.load(write(text.replace("7.5", "8"), ".toml")))


@pytest.mark.parametrize("name", OURS)
def test_our_tables_say_that_they_are_ours(name):
    table = tablegen.load(name)
    text = " ".join(str(table).split())
    has_solver = "solver = " in (ROOT / "table_specs" / f"{name}.toml").read_text("utf-8")
    assert "Computed by tablegen" in text
    assert ("This is not a table of Taylor and Thompson" in text, "Taylor" in text) == (has_solver, has_solver)


def test_the_formula_only_specs_give_the_papers_figures():
    assert round(tablegen.load("paper-rectangle", p=0.0088, u=0.9).frame.x[0], 2) == 0.37
    assert round(tablegen.load("paper-rectangle", p=0.018, u=0.85).frame.x[0], 3) == 0.459
    assert tablegen.load("paper-t-beam", d=33, A_s=7.5).frame.M[0] == pytest.approx(3_295_594, rel=2e-3)


def test_inputs_in_neither_list_make_panels(write):
    text = str(tablegen.load(write(SPEC.replace('columns = ["n"]', ""), ".toml")))
    assert re.findall(r"concrete, n = (\d+)\n═", text) == ["8", "10", "15"]


def test_a_formula_may_feed_the_solver(spec):
    body = 'solver = "chimney"\n[inputs]\nx = [0.25, 0.75]\n[formulas]\nk = "2 * x"\n[values]\nC_P = { places = 3 }'
    assert [list(row.values()) for row in csv_rows(tablegen.load(spec(body)))] == [
        ["0.25", "0.5", "2.000"],
        ["0.75", "", ""],
    ]


def test_the_error_of_reading_between_rows(spec):
    """Halfway between x = 1 and 3, the chord of x² is 1 too high."""
    text = " ".join(str(tablegen.load(spec('[inputs]\nx = [1, 3, 4]\n[formulas]\ny = "x**2"\nz = "2 * x"'))).split())
    assert "along x ±1.000 ±0" in text


@pytest.mark.parametrize("units", usually(["si"], ["us", "si", "kgf"]))
@pytest.mark.parametrize("solver", SOLVERS)
def test_a_new_spec_builds_as_it_stands(run, solver, units):
    assert run("new", solver, "mine.toml", "--units", units).code == 0
    assert tablegen.load("mine.toml").frame.notna().any().all()
    assert run("build", "mine.toml", "--format", "csv,md").code == 0


@pytest.mark.parametrize("name", TREATISE + OURS)
def test_a_new_spec_from_a_table_has_its_figures(run, name):
    run("new", name, "mine.toml")
    assert csv_rows(tablegen.load("mine.toml")) == csv_rows(tablegen.load(name))


def test_new_never_overwrites(run, write):
    path = write("mine", ".toml")
    assert run("new", "12", path).refused("exists")
    assert path.read_text() == "mine"
