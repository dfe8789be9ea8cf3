"""The plate's equilibrium, compatibility and edge conditions, which together fix its moments."""

from math import e, isnan

import numpy as np
import pytest
from helpers import point
from pytest import approx

import tablegen

R_0, W, Q = 24.0, 2.0, 200.0
pytestmark = pytest.mark.parametrize(("r_1", "g"), [(33.6, 0.1), (48, 0), (120, 0.2)])


def moments(r, r_1, g):
    """Rows for the uniform load and the edge load: the radial moments, then the circumferential."""
    frame = tablegen.solve("flat-slab-moments", r_0=R_0, r_1=r_1, r=r, w=W, q=Q, g=g)
    return frame[["M_2", "M_b"]].to_numpy().T, frame[["M_1", "M_a"]].to_numpy().T


def test_every_ring_is_in_equilibrium(r_1, g):
    r = np.linspace(R_0, r_1, 2001)
    radial, around = moments(r, r_1, g)
    shear_times_r = np.array([W * (r_1**2 - r**2) / 2, Q * r_1 + 0 * r])
    assert (around - np.gradient(r * radial, r, axis=1, edge_order=2)).ravel() == approx(shear_times_r.ravel(), abs=0.5)


def test_the_curvatures_are_those_of_one_surface(r_1, g):
    r = np.linspace(R_0, r_1, 2001)
    radial, around = moments(r, r_1, g)
    slope = r * (around - g * radial)
    assert np.gradient(slope, r, axis=1, edge_order=2).ravel() == approx((radial - g * around).ravel(), abs=0.5)


def test_it_is_clamped_at_the_column_and_free_at_the_edge(r_1, g):
    radial, around = moments([R_0, r_1], r_1, g)
    assert around[:, 0] == approx(g * radial[:, 0], abs=1e-9)
    assert radial[:, 1].tolist() == [0, 0]


def test_the_tabulated_constants_give_those_moments(r_1, g):
    for base in (10, e):
        c, x = point("flat-slab", r_ratio=r_1 / R_0, g=g, log_base=base), 1.2
        radial, around = moments([R_0, x * R_0], r_1, g)
        log, uniform, edge = np.log(x) / np.log(base), W * R_0**2, Q * R_0
        assert radial[:, 0] == approx([uniform * c.m_w, edge * c.m_q])
        assert radial[0, 1] == approx(uniform * ((3 + g) * x**2 / 16 + c.C_1 / x**2 - c.C_3 * log + c.C_2))
        assert around[0, 1] == approx(uniform * ((1 + 3 * g) * x**2 / 16 - c.C_1 / x**2 - c.C_3 * log + c.C_4))
        assert radial[1, 1] == approx(edge * (c.C_a / x**2 - c.C_c * log + c.C_b))
        assert around[1, 1] == approx(edge * (-c.C_a / x**2 - c.C_c * log + c.C_d))


def test_outside_the_ring_there_is_no_moment(r_1, g):
    assert all(map(isnan, np.ravel(moments([R_0 - 1, r_1 + 1], r_1, g))))
