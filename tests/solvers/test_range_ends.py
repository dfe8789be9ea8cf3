"""Series and limits at the ends of the range, where floats cancel."""

from fractions import Fraction
from math import isnan, pi, sqrt

import mpmath
import numpy as np
import pytest
from helpers import point

import tablegen
from tablegen.solvers import SOLVERS


def closely(expected, rel=1e-8):
    return pytest.approx(expected, rel=rel, abs=0)


@pytest.mark.parametrize("small", [1e-9, 1e-12, 1e-15])
def test_the_ring_near_either_end_follows_its_series(small):
    near_0, near_1 = point("chimney", k=small), point("chimney", k=1 - Fraction(str(small)))
    sliver = 8 / 3 * sqrt(small)
    assert (near_0.C_P, near_0.C_T, near_0.z, near_0.j) == closely((sliver, pi, 0.5, 0.75))
    assert (near_1.C_P, near_1.C_T, near_1.z, near_1.j) == closely((pi, sliver, 0.25, 0.75))


@pytest.mark.parametrize("overhang", [1e-9, 1e-12, 1e-15])
def test_a_very_narrow_ring_is_a_cantilever(overhang):
    found = point("flat-slab", r_ratio=1 + Fraction(str(overhang)), g=0.1)
    assert (found.m_w, found.m_q) == closely((overhang**2 / 2, overhang))


@pytest.mark.parametrize("p", [1e-20, 1e-100, 1e-290])
def test_a_trace_of_steel(p):
    found = point("rectangular", p=p, n=15)
    assert (found.k, found.stress_ratio) == closely((sqrt(30 * p), 15 / sqrt(30 * p)))
    assert point("parabolic", p=p, n=15).k == closely(sqrt(22.5 * p))
    assert point("t-beam", b=1, b_prime=0.3, t=0.2, d=1, A_s=p, n=15, M=1).k == closely(sqrt(30 * p))


@pytest.mark.parametrize("n", [1e12, 1e30])
def test_very_stiff_steel(n):
    assert point("rectangular", p=0.01, n=n).stress_ratio == closely(1 / (2 * 0.01))


def test_top_steel_at_the_axis():
    """With n p = 1/24 the axis is at exactly a quarter of the depth, whatever steel lies on it."""
    at_axis = {"p": Fraction(1, 360), "p_prime": 0.01, "n": 15}
    assert isnan(point("doubly", d_ratio=0.25, **at_axis).C_s_prime)
    with mpmath.workdps(60):
        p, top, a = mpmath.mpf(1) / 360, mpmath.mpf("0.01"), mpmath.mpf("0.249999999999999")
        k = mpmath.findroot(lambda k: k * k / 2 + 15 * top * (k - a) - 15 * p * (1 - k), 0.25)
        moment = k / 2 * (1 - k / 3) + 15 * top * (k - a) / k * (1 - a)
        expected = float(moment / (15 * (k - a) / k))
    assert point("doubly", d_ratio="0.249999999999999", **at_axis).C_s_prime == closely(expected)


def test_a_chimney_that_is_barely_in_tension():
    ring = {"W": 4e5, "D": 120, "A_s": 40, "t": 11, "n": 15}
    found = point("chimney-review", M="12000000.00001", **ring)
    assert found.f_c == closely(point("chimney-review", M=12e6, **ring).f_c)
    # While uncracked, the stress at the far side is (M / 12e6 − 1) times the mean, which is half of f_c.
    assert found.f_s == closely(15 * found.f_c / 2 * 0.00001 / 12e6, rel=1e-4)


def test_the_last_of_very_many_bent_bars():
    assert point("bent-bars", i=10**15, count=10**15).position == closely(1)


@pytest.mark.parametrize("solver", SOLVERS.values(), ids=SOLVERS)
def test_no_extreme_input_gives_an_infinity_or_an_axis_outside_the_section(solver):
    usual = {name: float(values.split()[0]) for name, values in solver.example.items()}
    for quantity in solver.inputs:
        trials = [0, 1e-30, 1e-12, 0.2 - 1e-12, 0.5, 1 - 1e-12, 1, 1 + 1e-12, 1e12, 1e30]
        frame = tablegen.solve(solver.name, **usual | {quantity.name: list(filter(quantity.admits, trials))})
        assert not np.isinf(frame.to_numpy()).any()
        if "k" in frame and solver.name != "uncracked":
            assert frame.k.dropna().between(0, 1 + 1e-12).all()
