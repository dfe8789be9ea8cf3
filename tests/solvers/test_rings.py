"""Numerical integration round the ring, and the treatise's own form of equation 9."""

from math import acos, cos, isnan, pi

import numpy as np
import pytest
from helpers import point
from pytest import approx
from scipy.integrate import quad

import tablegen


def ring(k, low, high, power):
    """Over both sides of a ring of unit radius: the distance from the neutral axis, times cos θ to a power."""
    return 2 * quad(lambda angle: (cos(angle) - (1 - 2 * k)) * cos(angle) ** power, low, high)[0]


def weight_and_moment(k, f_c, D, A_s, t, n):
    alpha, r, steel = acos(1 - 2 * k), D / 2, A_s / (pi * D)
    return [
        f_c / (2 * k) * r ** (1 + power) * ((t - steel) * ring(k, 0, alpha, power) + n * steel * ring(k, 0, pi, power))
        for power in (0, 1)
    ]


@pytest.mark.parametrize("k", [0.01, 0.05, 0.3, 0.5, 0.6, 0.99])
def test_constants(k):
    found, alpha = point("chimney", k=k), acos(1 - 2 * k)
    push, pull = ring(k, 0, alpha, 0), ring(k, alpha, pi, 0)
    push_arm, pull_arm = ring(k, 0, alpha, 1) / push, ring(k, alpha, pi, 1) / pull
    expected = (push / (2 * k), -pull / (2 - 2 * k), push_arm / 2, (push_arm - pull_arm) / 2)
    assert (found.C_P, found.C_T, found.z, found.j) == approx(expected)


@pytest.mark.parametrize("W", [0, 100_000, 400_000])
def test_a_design_is_in_equilibrium(W):
    found = point("chimney-design", W=W, M=40e6, D=120, f_c=500, f_s=14000, n=15)
    assert weight_and_moment(found.k, 500, 120, found.A_s, found.t, 15) == approx([W, 40e6], abs=1e-3)
    assert found.A_s_approx == approx(found.A_s, rel=0.01)


def test_review_returns_the_stresses_that_design_began_with():
    uniform = np.random.default_rng(1).uniform
    loads = {"W": uniform(0, 3e5, 200), "M": uniform(3e7, 9e7, 200), "D": uniform(130, 200, 200), "n": 15}
    design = tablegen.solve("chimney-design", f_c=uniform(300, 700, 200), f_s=uniform(1e4, 2e4, 200), **loads)
    review = tablegen.solve("chimney-review", A_s=design.A_s, t=design.t, **loads)
    assert review[["k", "f_c", "f_s"]].to_numpy() == approx(design[["k", "f_c", "f_s"]].to_numpy(), rel=1e-8)


@pytest.mark.parametrize(("W", "M"), [(0, 1e6), (4e5, 12.001e6), (4e5, 2e7), (10, 1e9)])
def test_a_review_is_in_equilibrium(W, M):
    found = point("chimney-review", W=W, M=M, D=120, A_s=40, t=11, n=15)
    assert weight_and_moment(found.k, found.f_c, 120, 40, 11, 15) == approx([W, M], abs=1e-3)


@pytest.mark.parametrize("M", [0, 6e6, 12e6])
def test_a_ring_wholly_in_compression_has_no_axis(M):
    found, area = point("chimney-review", W=4e5, M=M, D=120, A_s=40, t=11, n=15), pi * 120 * 11 + 14 * 40
    assert found.f_c == approx(4e5 / area + M * 60 / (area * 60**2 / 2))
    assert isnan(found.k) and isnan(found.f_s)


def test_no_steel_is_designed_where_the_weight_balances_the_wind():
    found = point("chimney-design", W=4e5, M=1e6, D=120, f_c=500, f_s=14000, n=15)
    assert isnan(found.A_s) and isnan(found.t)


def test_hoops_follow_equation_9_in_the_treatises_own_units():
    found = point("chimney-hoops", h_1="100 ft", F="30 psf", f_s=14000, t=6)
    assert found.p_0 - 0.0025 == approx(100 * 30 / (18.8 * 14000 * 6), rel=1e-3)
