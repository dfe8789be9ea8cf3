"""Whatever we write reads back whole, for any spec, with its own symbols. The examples are seeded."""

import json
from fractions import Fraction

import pytest
from helpers import OURS, TREATISE, crossed, saved, usually
from hypothesis import given, settings
from hypothesis import strategies as st

import tablegen
from tablegen.compute.sweep import Sweep
from tablegen.spec.catalogue import open_table

FORMATS = ["csv", "xlsx", "md", "tex", "html"]
METHODS = {
    'solver = "balanced"': (
        {"f_c": [500, 650, 812.5], "f_s": [14000, 16000], "n": [10, 12, 15]},
        ["k", "j", "p", "R", "C"],
    ),
    'solver = "flat-slab"': ({"r_ratio": [1.4, 2, 5], "g": [0, 0.1]}, ["C_1", "C_2", "C_a", "m_w"]),
    'solver = "doubly"': (
        {"p": [0.001, 0.02], "p_prime": [0, 0.01], "d_ratio": [0.1, 0.25], "n": [15, 18]},
        ["k", "C_s_prime"],
    ),
    'formulas = { y = "a * b - 20", z = "1000 * a / b" }': ({"a": [1, 2, 3], "b": [-4, 0.5, 12]}, ["y", "z"]),
}
SYMBOLS = ["m", "n", "k", "j", "p", "t", "Q", "N", "sigma_b", "d_prime/d", "x_1", "ft", "a", "y"]
LABELS = [
    "Load",
    "Per cent",
    "Stress, in 1000s",
    "Grade 40",
    "k",
    "n = 3",
    "Höhe (netto)",
    "Total",
    "a | b & c_d",
]


@st.composite
def specs(draw):
    method = draw(st.sampled_from(sorted(METHODS)))
    axes, values = METHODS[method]
    symbols = draw(st.permutations(SYMBOLS))
    values = draw(st.lists(st.sampled_from(values), min_size=1, max_size=4, unique=True))
    renamed = draw(st.sampled_from([(), [*axes, *values], values[:1]]))
    taken = {*axes, *values, *["d_prime/d"] * ("d_ratio" in axes)}  # The last is the solver's own symbol for d_ratio.
    symbols = [one for one in symbols if one in renamed or one not in taken]

    def shown(name):
        label = draw(st.sampled_from([*LABELS, *[""] * 20]))
        return f', label = "{label}"' * bool(label) + (f', symbol = "{symbols.pop()}"' if name in renamed else "")

    chosen = {name: draw(st.sampled_from([axis, axis[-1:]])) for name, axis in axes.items()}
    places = {name: draw(st.sampled_from(["rows", "rows", "columns", "panels"])) for name in axes}
    precisions = st.sampled_from(["places = 0", "places = 2", "places = 5", "figures = 2", "figures = 4"])
    return "\n".join(
        [
            method,
            *(f"inputs.{name} = {{ values = {axis}{shown(name)} }}" for name, axis in chosen.items()),
            *(f"values.{name} = {{ {draw(precisions)}{shown(name)} }}" for name in values),
            *(f"layout.{side} = {json.dumps([n for n in axes if places[n] == side])}" for side in ("rows", "columns")),
            f"layout.numbered = {json.dumps(draw(st.booleans()))}",
        ]
    )


def assert_reads_back(name, path):
    table = tablegen.load(name)
    values = json.loads(saved(table, "json").read_text())["values"]
    count = table.frame[list(values)].count().sum()
    if path.suffix != ".csv":  # A page has each of these only once in a row.
        sweep = Sweep(open_table(name))
        count -= table.frame[sweep.once_in_a_row].count().sum() * (1 - Fraction(1, sweep.count(sweep.columns)))
    if count:
        result = tablegen.check(name, path)
        assert (result.summary["agrees"], len(result.frame), result.not_compared) == (count, count, []), result


@settings(max_examples=usually(25, 200))
@given(specs(), st.sampled_from(FORMATS))
def test_any_spec(spec, body, extension):
    path = spec(body)
    assert_reads_back(path, saved(tablegen.load(path), extension))


@pytest.mark.parametrize(
    ("name", "extension"),
    crossed(TREATISE + OURS, [*FORMATS, "txt"]),
)
def test_the_ready_tables(name, extension, write):
    table = tablegen.load(name)
    assert_reads_back(name, write(str(table)) if extension == "txt" else saved(table, extension))


@pytest.mark.parametrize("extension", FORMATS)
def test_a_derived_input_shown_under_a_symbol_that_is_also_a_unit(spec, extension):
    path = spec("""solver = "balanced"\nunits = "si"\ninputs = { f_c = [5, 7], f_s = [140, 230] }
        formulas.n = "280 / (3 * f_c)"\nlayout.columns = ["f_s"]
        values = { n = { places = 2, symbol = "m", label = "Modular ratio" }, k = { places = 3 } }""")
    assert_reads_back(path, saved(tablegen.load(path), extension))


def test_every_footnote_mark_is_read_in_latex_and_formulas_are_no_table(write):
    assert_reads_back("beam-loads", saved(tablegen.load("beam-loads"), "tex"))
    assert_reads_back("chimney-steel", write(str(tablegen.load("chimney-steel"))))
