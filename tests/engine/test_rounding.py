"""Printed digits against exact fractions."""

import math
from fractions import Fraction
from math import isqrt

import pytest
from helpers import csv_rows, half_away
from hypothesis import given
from hypothesis import strategies as st

import tablegen


@pytest.fixture
def printed(spec):
    def printed(formula, x, precision):
        path = spec(f'[inputs]\nx = {x}\n[formulas]\ny = "{formula}"\n[values]\ny = {{ {precision} }}')
        return [row["y"] for row in csv_rows(tablegen.load(path))]

    return printed


@pytest.mark.parametrize(
    ("formula", "x", "precision", "expected"),
    [
        ("x", 0.3125, "places = 3", "0.313"),
        ("x", 0.875, "places = 2", "0.88"),
        ("x", 0.125, "places = 2", "0.13"),
        ("-x", 0.125, "places = 2", "-0.13"),
        ("x", 1.005, "places = 2", "1.01"),
        ("x", 2.5, "places = 0", "3"),
        ("-x", 0.004, "places = 2", "0.00"),
        ("x - 1e-30", 0.125, "places = 2", "0.12"),
        ("sqrt(x)", 0.015625, "places = 2", "0.13"),
        ("x / 3 * 3", 0.35, "places = 1", "0.4"),
        ("sin(pi / 6) * x", 0.25, "places = 2", "0.13"),
        ("(x + 1e20) - 1e20", 0.123, "places = 3", "0.123"),
        ("x", 12050, "figures = 3", "12100"),
        ("x", 9.996, "figures = 3", "10.0"),
        ("x", 0.00099951, "figures = 3", "0.00100"),
        ("x * 10", 0.1, "figures = 3", "1.00"),
        ("1 / x", 3, "places = 15", "0.333333333333333"),
        ("1 / (x * 3 - 0.3)", 0.1, "places = 2", ""),
        ("sqrt(x * 3 - 0.3)", 0.1, "places = 9", "0.000000000"),
        ("sqrt(-x)", 1, "places = 2", ""),
        ("where(x * 3 > 0.3, 1, 2)", 0.1, "places = 0", "2"),
    ],
)
def test_ties_signs_and_cancellation(printed, formula, x, precision, expected):
    assert printed(formula, x, precision) == [expected]


@given(st.integers(-500, 500), st.sampled_from([2, 3, 8, 16, 40, 125, 320]), st.integers(0, 5))
def test_rational_formulas_round_as_fractions_do(printed, start, divisor, places):
    found = printed(
        f"(x * x - x) / {divisor}", f"{{ from = {start}e-1, to = {start + 40}e-1, step = 0.1 }}", f"places = {places}"
    )
    exact = [(x * x - x) / divisor for x in (Fraction(start + step, 10) for step in range(41))]
    assert found == [half_away(value, places) for value in exact]


def test_tables_2_and_11_in_fractions():
    for row in csv_rows(tablegen.load("table-2")) + csv_rows(tablegen.load("table-11")):
        f_c, f_s, n = (Fraction(row[name]) for name in ("f_c", "f_s", "n"))
        k = n * f_c / (n * f_c + f_s)
        expected = {"k": half_away(k, 3), "j": half_away(1 - k / 3, 3), "p": half_away(f_c * k / (2 * f_s), 4)}
        expected["C"] = half_away(Fraction(isqrt(int(10**60 / (f_c * k * (1 - k / 3) / 2))), 10**30), 3)
        assert all(row[name] == text for name, text in expected.items() if name in row), row


def test_table_12_brackets_the_root_of_the_equation_of_forces():
    rows = csv_rows(tablegen.load("table-12"))
    assert len(rows) == 30 * 8
    for row in rows:
        pn, k, half = Fraction(row["p"]) * Fraction(row["n"]), Fraction(row["k"]), Fraction(1, 2000)
        below, above = (x * x / 2 - pn * (1 - x) for x in (k - half, k + half))
        assert below <= 0 < above, row


def test_a_range_is_exact_and_keeps_its_end(spec):
    table = tablegen.load(spec('[inputs]\nx = { from = 0.1, to = 0.7, step = 0.1 }\n[formulas]\ny = "x"'))
    assert [row["x"] for row in csv_rows(table)] == ["0.1", "0.2", "0.3", "0.4", "0.5", "0.6", "0.7"]
    assert table.frame.x[2] == 0.3


def test_an_undefined_cell_is_a_dash_with_a_reason():
    table = tablegen.load("table-8", p=0.001, d_ratio=[0.05, 0.25], p_ratio=1)
    assert table.frame.C_s_prime.isna().tolist() == [False, True]
    assert csv_rows(table)[1]["C_s_prime"] == ""
    assert "—*" in str(table) and "* The top steel is not in compression" in str(table)


@pytest.mark.parametrize(("side", "whole"), [("down", math.floor), ("up", math.ceil)])
def test_rounding_to_one_side_is_exact_where_floats_are_not(spec, side, whole):
    body = '[inputs]\nx = { from = -3, to = 3, step = 0.01 }\n[formulas]\ny = "x * 10 / 3 * 3"\n'
    body += f'[values]\ny = {{ places = 0, round = "{side}" }}'
    rows = csv_rows(tablegen.load(spec(body)))
    assert [int(row["y"]) for row in rows] == [whole(Fraction(row["x"]) * 10) for row in rows]
