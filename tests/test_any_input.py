"""Any input gives a result or our own error. The examples are seeded, in conftest.py."""

import json
import math
from contextlib import suppress

from helpers import ROOT
from hypothesis import given
from hypothesis import strategies as st
from pytest import approx

import tablegen
from tablegen import InputError
from tablegen.formula.parse import FUNCTIONS, parse
from tablegen.formula.typeset import as_text


def runs_of(*pieces, separator="", most=12):
    return st.lists(st.sampled_from(pieces) | st.text(max_size=2), max_size=most).map(separator.join)


def formulas(leaves, functions, operators):
    return st.recursive(
        st.sampled_from(leaves),
        lambda inner: (
            st.builds("({} {} {})".format, inner, st.sampled_from(operators), inner)
            | st.builds("{}({})".format, st.sampled_from(functions), inner)
        ),
        max_leaves=8,
    )


WILD = formulas(
    ["x", "0", "1", "-1", "0.1", "1e300", "1e-300", "pi", "where(x, 1, x)", "min(x, 2)"],
    ["-", *(name for name, count in FUNCTIONS.items() if count == 1)],
    ["+", "-", "*", "/", "**", "<", "==", "and", "or"],
)


@given(WILD | runs_of("x", "1", ".", "e", "(", ")", "**", "-", ",", "sqrt", "min", " if ", "<", "lambda", "0x", "j"))
def test_a_formula_that_parses_reads_back_from_its_own_text(text):
    try:
        tree = parse(text)
    except InputError:
        return
    assert parse(as_text(tree)) == tree


@given(WILD)
def test_any_formula_gives_figures_or_dashes(spec, text):
    with suppress(InputError):
        table = tablegen.load(spec(f'[inputs]\nx = [-2, 0, 0.5, 1e100]\n[formulas]\ny = "{text}"'))
        assert not table.frame.y.abs().eq(math.inf).any()
        assert str(table).count("—*") == table.frame.y.isna().sum()


@given(formulas(["x", "2", "0.3"], ["-", "sin", "cos", "atan", "abs"], ["+", "-", "*"]))
def test_tame_formulas_mean_what_they_do_in_python(spec, text):
    frame = tablegen.load(spec(f'[inputs]\nx = 0.7\n[formulas]\ny = "{text}"')).frame
    assert frame.y[0] == approx(eval(text, vars(math) | {"x": 0.7}), abs=1e-9)


SPECS = [path.read_text(encoding="utf-8").splitlines() for path in sorted((ROOT / "table_specs").glob("*.toml"))]
ODD_VALUES = st.sampled_from(
    ["0", "-1", "1e30", "inf", "true", '""', '"x"', '"1 ft"', '"5%"', "[]", "[[1]]", '["p"]', "{}", "1909-05-27"]
) | st.builds(
    "{{ {} = {} }}".format,
    st.sampled_from(["value", "unit", "symbol", "places", "mark", "n"]),
    st.sampled_from(["1", '"a/b"', "[]"]),
)


@given(st.sampled_from(SPECS), st.integers(0, 40), ODD_VALUES | st.text(max_size=5), st.booleans())
def test_any_edit_to_a_spec(run, write, lines, place, value, is_deleted):
    lines, place = list(lines), place % len(lines)
    lines[place] = "" if is_deleted else f"{lines[place].partition('=')[0]}= {value}"
    result = run("show", write("\n".join(lines), ".toml"))
    assert "═" in result.out or result.refused(".toml") or result.refused("no value")


@given(
    st.sampled_from(["f_c", "p", "n"]),
    runs_of("1", "0", ".", ",", ":", "-", "e", "%", " ", "MPa", "/", "in2", '"', most=7),
)
def test_any_setting(run, name, value):
    result = run("show", "11b", f"--set={name}={value}")
    assert "═" in result.out or result.refused()


CELLS = (
    st.sampled_from(["", "p", "n", "k", "j", "n=15", "p (%)", "(1)", "psi", "Values of k", '"', "—", "?", "o.4l"])
    | st.sampled_from(["12", "15", ".01", "0,01", ".418", "1,000", "0", "-1", "1e99", "1e-99", "7½", "3 ft"])
    | st.text(max_size=3)
)


@given(
    st.sampled_from(["", "p,n,k", "p,n=12,n=15", "p,12,15"]),
    st.lists(st.lists(CELLS, min_size=2, max_size=3), max_size=5),
    st.sampled_from([",", ";", "\t", " ", "   ", "|"]),
)
def test_any_file_of_figures(run, write, heads, rows, separator):
    result = run("check", "12", write("\n".join(separator.join(row) for row in [heads.split(","), *rows])), "--json")
    assert result.refused(".csv") if result.code == 2 else json.loads(result.out)["cells"]


@given(st.sampled_from([b"", b"\xff\xfe", b"PK\x03\x04", b"p,n,k\n.01,15,"]), st.binary(max_size=40))
def test_any_bytes(run, write, start, rest):
    path = write(start + rest)
    assert run("show", path).code == 2
    result = run("check", "12", path)
    assert "figure" in result.out or path.name in result.err
