"""A table from any solver in one line, and inputs given as formulas."""

import pydoc
from pathlib import Path

import pytest
from helpers import csv_rows, numbers_in

import tablegen
from tablegen.solvers import SOLVERS


@pytest.mark.parametrize("name", SOLVERS)
def test_every_solver_makes_a_table(name):
    assert len(tablegen.load(name).frame) > 1


def test_load_show_and_build_make_the_same_table(run):
    table = tablegen.load("balanced", f_c=[500, 600], f_s=16000, n=[9, 12])
    settings = ["--set", "f_c=500,600", "--set", "f_s=16000", "--set", "n=9,12"]
    assert table.frame.k.tolist() == pytest.approx([9 / 41, 12 / 44, 27 / 107, 9 / 29])
    assert numbers_in(run("show", "balanced", *settings).out) == numbers_in(str(table))
    assert run("build", "balanced", *settings, "--format", "csv").code == 0
    assert len(Path("output/balanced.csv").read_text().splitlines()) == 1 + len(csv_rows(table))


def test_each_column_has_one_number_of_places():
    text = str(tablegen.load("rectangular", p=[0.0003, 0.0004], n=15))
    assert "0.0905" in text and "0.1037" in text  # These are k, the root of k² = 2 n p (1 − k).


def test_units(run):
    assert "MPa" in run("show", "balanced", "--units", "si", "--set", "f_c=4,5", "--set", "f_s=110").out
    assert run("show", "12", "--units", "furlongs").refused("us, si or kgf")


def test_an_input_may_be_a_formula_of_others():
    frame = tablegen.load("balanced", units="si", f_c=[5, 7], f_s=140, n="280/(3*f_c)").frame
    assert frame.k.tolist() == pytest.approx([0.4, 0.4])


def test_a_formula_that_depends_on_its_own_result_is_refused():
    with pytest.raises(tablegen.InputError, match="n="):
        tablegen.load("balanced", f_c=500, f_s=16000, n="10*k")


def test_help_and_the_list_lead_to_the_solvers_in_groups(run):
    helped, listed = pydoc.render_doc(tablegen.solve), run("list").out
    assert all(name in helped and name in listed for name in SOLVERS)
    assert "balanced(f_c, f_s, n)" in helped
    assert listed.index(": beams") < listed.index("beam-rating") < listed.index(": columns") < listed.index(": chim")
