"""A slip of units draws one warning wherever the answer goes, and ordinary work draws none."""

from pathlib import Path

import pandas as pd
import pytest
from helpers import OURS, TREATISE, crossed, point

import tablegen
from tablegen.basics.units import RATIO
from tablegen.solvers import SOLVERS
from tablegen.web.server import create_app

STRESSES = "f_c=650 f_s=16000 n=15"
SLAB = {"h": 5, "d": 4, "bar": 0.625, "spacing": 4, "span": 114, "shape": "square"}
ALLOWED = {"f_c": 650, "f_s": 16000, "n": 15}


@pytest.mark.parametrize(
    ("typed", "phrases"),
    [
        (f"calc slab h=5 d=4 bar=1/2 spacing=8 span=10 {STRESSES}", ["span = 10 in", "10 ft"]),
        ("calc beam-review --units si b=300 d=550 A_s=1500 M=150 n=15", ["M = 150 N·mm", "150 kN m"]),
        ("calc beam-review --units kgf b=30 d=55 A_s=15 M=5000 n=15", ["The result f_s", "unit"]),
        ("calc beam-review b=12 d=22 bar=5 count=4 M=720000 n=15", ["bar = 5 in", "#5"]),
        ("calc beam-review b=12 d=22 bar=#9 count=6 M=720000 n=15 --json", ["one layer"]),
        (f"calc slab h=5 d=4 bar=1/2 spacing=8 span=120 density=150 {STRESSES}", ["lb/in³", "150 lb/ft3"]),
        (f"calc slab h=16 d=15 bar=1 spacing=8 span=28 {STRESSES}", ["twice the depth"]),
        ("calc balanced --units si f_c=650 f_s=140 n=15", ["650 MPa", "650 psi"]),
        ("calc rectangular p=0.15 n=15", ["0.15%"]),
        ("show 11 --set f_s=16", ["16 psi", "16 ksi"]),
        ("show 11 --set f_c=500_600", ["the list 500, 600"]),
        ("show 11 --set f_s=1.200", ["with a decimal point"]),
    ],
)
def test_a_slip_is_worked_and_draws_one_warning(run, typed, phrases):
    result = run(*typed.split())
    assert (result.code, result.err.count("\n")) == (0, 1) and result.out
    assert [phrase for phrase in phrases if phrase not in result.err] == []


def test_a_list_without_commas(run, spec):
    own = spec('[inputs]\nx = 1\n[formulas]\ny = "2 * x"')
    for table, name in [("11", "f_c"), (own, "x")]:
        assert run("show", table, "--set", f"{name}=500 600 700").err.count("500, 600, 700") == 1


def test_the_warning_reaches_the_sheet_the_log_and_the_page(run, caplog):
    run("calc", "balanced", "f_c=650", "f_s=16", "n=15", "--report", "sheet.html")
    assert "16 ksi" in Path("sheet.html").read_text("utf-8")
    caplog.clear()
    tablegen.load("11", f_s=16)
    tablegen.solve("balanced", f_c=650, f_s=pd.Series([16000, 16, 18], ["a", "b", "c"]), n=15)
    assert ["16 ksi" in message for message in caplog.messages] == [True, True] and "row 'b'" in caplog.messages[1]
    for address in ("/tables/table-11?f_s=16", "/tables/table-11/figures/0?f_s=16"):
        assert "16 ksi" in create_app().test_client().get(address).text


@pytest.mark.parametrize(("solver", "units"), crossed(SOLVERS, ["us", "si", "kgf"]))
def test_each_solvers_example_draws_no_warning(run, caplog, solver, units):
    assert run("new", solver, "mine.toml", "--units", units).err == ""
    frame = tablegen.load("mine.toml").frame
    tablegen.solve(solver, frame, units=units)
    provisos = (
        "(bond:",
        "(web-steel:",
        "(no-bars:",
        "(overstress:",
        "any result: density",
    )  # These are true, and no slips.
    assert [message for message in caplog.messages if not any(code in message for code in provisos)] == []


def test_no_ready_table_draws_a_warning(caplog):
    assert all(map(tablegen.load, TREATISE + OURS)) and caplog.messages == []


def test_every_input_with_a_unit_has_a_usual_range():
    inputs = [one for solver in SOLVERS.values() for one in solver.possible_inputs.values()]
    assert {one.name for one in inputs if one.dimension != RATIO and not one.usual} == {"spare"}


def test_what_cannot_be_built_is_undefined(run):
    text = " ".join(run("calc", "beam-design", "b=12", "d=22", "M=104 kip ft", *STRESSES.split()).out.split())
    assert "more steel than section" in text and "524" not in text
    assert "balanced moment, 52.0 kip ft" in text and "deeper beam, or top steel" in text  # 107.5266 b d²
    assert "balanced" not in run("calc", "beam-design", "b=12", "d=22", "M=50 kip ft", *STRESSES.split()).out
    wind = {"W": 0, "M": 4e8, "D": 60, "n": 15}
    assert pd.isna(point("chimney-thickness", **wind, p=0.01, f_c=500, f_s=14000).t)
    assert point("chimney-design", **wind, f_c=500, f_s=14000)[["t", "A_s"]].isna().all()
    assert pd.isna(point("chimney-review", **wind, A_s=40, t=31).f_c)
    assert pd.isna(point("beam-review", b=12, d=22, A_s=264, M=720000, n=15).f_s)


@pytest.mark.parametrize("head", ["Divisor", " divisor ", "DIVISOR", "Divisor of the bending moment"])
def test_a_column_is_used_whatever_its_case_or_spacing(head):
    found = tablegen.solve("slab", pd.DataFrame([SLAB | {head: 8}]), **ALLOWED)
    assert 144 * found.live[0] == pytest.approx(148.8, abs=0.05)


def test_columns_that_are_doubtful_are_never_passed_over_in_silence(caplog):
    with pytest.raises(tablegen.InputError, match="'divisor' and 'Divisor' both give"):
        tablegen.solve("slab", pd.DataFrame([SLAB | {"divisor": 10, "Divisor": 8}]), **ALLOWED)
    assert tablegen.solve("slab", pd.DataFrame([SLAB | {"D": 5, "devisor": 8}]), **ALLOWED).d[0] == 4
    assert "'D' was not taken as d" in caplog.text and "'devisor' is not used" in caplog.text


@pytest.mark.parametrize("bad", [-4, "four", float("inf")])
def test_an_error_names_its_row(bad):
    with pytest.raises(tablegen.InputError, match="row 'S2'"):
        tablegen.solve("slab", pd.DataFrame([SLAB, SLAB | {"d": bad}], ["S1", "S2"]), **ALLOWED)
