"""Reference values worked apart from the code, and the balance of forces over thin slices of the section."""

from math import isnan, pi

import numpy as np
import pytest
from helpers import point
from hypothesis import given
from hypothesis import strategies as st
from pytest import approx
from scipy.optimize import brentq

STRESSES = {"f_c": 650, "f_s": 16000, "n": 15}
DOUBLY = {"b": 12, "d": 20, "A_s": 3.6, "A_s_prime": 1.8, "d_prime": 2}


@pytest.mark.parametrize(
    ("section", "expected"),
    [
        ({"b": 12, "d": 22, "A_s": 2.41}, (0.404006, 0.865331, 659903.5, 734077.8)),
        ({"b": 48, "d": 22, "A_s": 3, "t": 4, "b_prime": 10}, (0.260638, 0.922581, 1684119.9, 974245.9)),
        (DOUBLY, (0.428272, 0.869518, 814865.6, 1001684.5, 1744565.5)),
        (DOUBLY | {"n_prime": 22.5, "displaced": 1}, (0.408381, 0.877369, 892267.5, 1010728.6, 1292697.6)),
    ],
)
def test_reference_values(section, expected):
    found = point("beam-capacity", **section, **STRESSES)
    assert tuple(found[["k", "j", "M_c", "M_s", "M_s_prime"]].dropna()) == approx(expected, rel=2e-6)
    assert found.M_r == approx(min(expected[2:]))


@given(
    A_s=st.floats(0.2, 8), top=st.floats(0.1, 4), d_prime=st.floats(1, 9), t=st.floats(1, 9), b_prime=st.floats(6, 30)
)
def test_at_its_moment_of_resistance_a_section_just_reaches_one_limit(A_s, top, d_prime, t, b_prime):
    section = {"b": 30, "d": 20, "A_s": A_s, "A_s_prime": top, "d_prime": d_prime, "t": t, "b_prime": b_prime}
    found = point("beam-capacity", **section, n_prime=60, displaced=1, **STRESSES)

    def forces(x):
        """For a stress of 1 at unit distance from the axis, with their depths."""
        edges = np.unique([*np.linspace(0, x, 400), min(t, x)])
        y = (edges[1:] + edges[:-1]) / 2
        concrete = (x - y) * np.diff(edges) * np.where(y < t, 30, b_prime)
        steel = [(59 if x > d_prime else 15) * top * (x - d_prime), 15 * A_s * (x - 20)]
        return np.array([*concrete, *steel]), np.array([*y, d_prime, 20])

    x = brentq(lambda x: forces(x)[0].sum(), 0.01, 19.99)
    slope = found.M_r / -np.dot(*forces(x))
    shares = [slope * x / 650, slope * 15 * (20 - x) / 16000, slope * 60 * (x - d_prime) / 16000]
    assert max(shares) == approx(1, rel=1e-4)


def test_example_13():
    beam = {"b": 12, "d": 23, "A_s": 0.0077 * 12 * 23, "span": "12 ft", **STRESSES}
    found, simple = point("beam-rating", **beam), point("beam-rating", **beam, divisor=8)
    assert (12 * found.w, 12 * simple.w, 12 * found.w_v) == approx((3952, 3161, 1608), abs=0.5)


def test_bars_by_number_in_any_units():
    found = point(
        "beam-capacity", b=12, d=20, bar="#5", count=4, bar_prime="No. 9", count_prime=2, d_prime=2, **STRESSES
    )
    assert (found.A_s, found.A_s_prime) == approx((pi * 0.625**2, pi * 1.128**2 / 2))
    assert point("beam-review", units="si", b=300, d=500, bar="#8", count=3, M=1e8, n=15).bar == 25.4


@pytest.mark.parametrize("part", [{"A_s_prime": 2}, {"b_prime": 8}, {"A_s_prime": 2, "d_prime": 22}, {"A_s": 300}])
def test_a_part_that_is_half_given_or_cannot_be_built_gives_no_answer(part):
    assert isnan(point("beam-capacity", **{"b": 12, "d": 22, "A_s": 2.41} | part, **STRESSES).M_r)
