"""What a page says: its examples, drawings, charts and notes."""

import re

import pytest
from helpers import OURS, TREATISE, saved
from pytest import approx

import tablegen
from tablegen.compute.sweep import Sweep
from tablegen.layout.chart import chart_of
from tablegen.layout.drawings import drawing_of
from tablegen.layout.sketch import CENTRE_LINE
from tablegen.spec.catalogue import open_solver, open_table

LIVE_LOAD = """solver = "safe-load"
inputs = { p = [0.004, 0.0104], d = 4, span = "9 ft", f_c = 650, f_s = 16000, n = 15, dead = "62.5 psf" }
formulas.live = "w - dead"
values.live = { places = 0, unit = "psf", label = "Safe live load" }"""


def said(table, **inputs):
    return " ".join(str(tablegen.load(table, **inputs)).split())


@pytest.mark.parametrize("name", TREATISE)
def test_each_table_of_the_treatise_has_an_example_and_a_drawing(name):
    html = saved(tablegen.load(name), "html").read_text("utf-8")
    assert "Enter the table at" in html and "Drawn to scale for" in html


def test_an_example_goes_on_from_the_figures_as_printed():
    """0.096 √60 000 is 23.52, whereas the unrounded C would give 23.6."""
    assert (
        "read C = 0.096 in/√lb; p = 0.0077. Depth to steel: d = C √(M / b) = 0.096 × √(720 000 / 12) = 23.5 in."
        in said(11)
    )
    assert "at n = 12; f_s = 16 000 psi; f_c = 650 psi, and read C = 0.103" in said(11, n="10, 12")


def test_a_spec_can_ask_for_an_example(spec):
    body = 'inputs.x = [1, 2, 3]\nformulas.y = "x / 3"\nvalues.y.places = 2\n[example]\nat.x = 2\n'
    assert "Example. Enter the table at x = 2, and read y = 0.67." in said(spec(body))
    assert "z = a y = 10 × 0.67 = 6.700." in said(spec(body + 'inputs.a = 10\nformulas.z = "a * y"'))


def test_a_drawing_puts_the_axis_where_the_solver_does():
    """With np = 1/4 the axis is at half the depth to the steel."""
    sketch = drawing_of(open_solver("rectangular").with_settings({"p": 0.025, "n": 10})).sketch
    top, steel = (line[0][1] for pen, lines in sketch.lines.items() if pen.dashes == (1, 2) for line in lines[-2:])
    assert sketch.lines[CENTRE_LINE][0][0][1] == approx((top + steel) / 2)


def test_a_chart_has_every_value_and_likes_share_a_plot(spec):
    path = spec('solver = "balanced"\ninputs = { f_c = [500, 900], f_s = 16000, n = 15 }')
    assert sum(len(plot.y) for plot in chart_of(Sweep(open_table(path))).plots) == 5
    assert [len(plot.y) for plot in chart_of(Sweep(open_table("line-and-parabola"))).plots] == [2, 2, 2]
    assert "f_c" not in saved(tablegen.load(11), "svg").read_text("utf-8")


def test_a_mark_follows_its_value_into_one_worked_from_it(spec):
    text = said(spec(LIVE_LOAD))
    assert re.search(r"0.0040 \d+ 0.0104 \d+\* ", text) and "* The concrete governs." in text
    assert "own weight" not in text and "steel governs" not in text


def test_no_note_says_that_a_chimneys_steel_is_idle():
    assert "The steel may still be in tension" in said("chimney-steel")


@pytest.mark.parametrize("name", TREATISE + OURS)
def test_no_head_or_condition_repeats_itself(name):
    assert not re.search(r"(?i)\b([a-z]{3,})[,:] \1\b", saved(tablegen.load(name), "md").read_text("utf-8"))


def test_the_terminal_breaks_no_word_of_a_head(spec):
    assert "Bewehrungsverhältnis" in said(
        spec('inputs.x = [1, 2]\nformulas.y = "x"\nvalues.y.label = "Bewehrungsverhältnis"')
    )
