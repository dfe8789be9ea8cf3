"""Bending with direct stress, against the section summed in strips."""

from math import isnan

import numpy as np
import pytest
from helpers import point
from hypothesis import given, settings
from hypothesis import strategies as st

import tablegen

SECTION = {"b": 12, "h": 20, "d": 18, "A_s": 1.8, "d_prime": 2, "A_s_prime": 1.8, "n": 15}
SINGLY = {"b": 12, "h": 24, "d": 22, "A_s": 2.41, "n": 15}


@pytest.mark.parametrize(
    ("section", "N", "M", "x", "f_c", "f_s", "f_s_prime"),
    [
        (SECTION, 60000, 600000, 11.199, 822.245, 7490.85, 10130.96),
        (SECTION, 120000, 240000, np.nan, 617.660, -3608.48, 8636.42),
        (SINGLY, 20000, 720000, 10.673, 778.987, 12400.55, np.nan),
        (SINGLY, 0, 720000, 8.888, 709.195, 15693.16, np.nan),
    ],
)
def test_reference_values(section, N, M, x, f_c, f_s, f_s_prime):
    found = point("eccentric", N=N, M=M, **section)
    expected = pytest.approx([x, f_c, f_s, f_s_prime], abs=0.006, nan_ok=True)
    assert [found.x, found.f_c, found.f_s, found.f_s_prime] == expected


@settings(max_examples=40)
@given(st.floats(0.3, 6), st.floats(0.3, 3), st.floats(1e3, 3e5), st.floats(0.05, 3))
def test_the_stresses_balance_the_thrust_and_the_moment(A_s, A_s_prime, N, e_ratio):
    b, h, d, d_prime, n, M = 12, 20, 18, 2, 15, N * e_ratio * 20
    found = point("eccentric", **SECTION | {"A_s": A_s, "A_s_prime": A_s_prime}, N=N, M=M)
    depths = (np.arange(20000) + 0.5) * h / 20000
    slope = (found.f_s_prime + found.f_s) / n / (d - d_prime)
    stresses = np.maximum(found.f_s_prime / n - slope * (depths - d_prime), 0)
    strips = stresses * b * h / len(depths)
    top, bottom = found.f_s_prime * A_s_prime, found.f_s * A_s
    assert strips.sum() + top - bottom == pytest.approx(N, rel=1e-5)
    moment = strips @ (h / 2 - depths) + top * (h / 2 - d_prime) + bottom * (d - h / 2)
    assert (moment, stresses.max()) == pytest.approx((M, found.f_c), rel=2e-4)


def test_nothing_jumps_where_the_section_cracks():
    area, inertia = 240 + 15 * 3.6, 8000 + 15 * 3.6 * 64
    cracking = 60000 * inertia / (area * 10)
    whole, cracked = (point("eccentric", **SECTION, N=60000, M=cracking * share) for share in (1 - 1e-7, 1 + 1e-7))
    assert isnan(whole.x) and cracked.x == pytest.approx(20, rel=1e-5)
    assert (whole.f_c, cracked.f_c) == pytest.approx([2 * 60000 / area] * 2, rel=1e-5)
    assert cracked.f_s == pytest.approx(whole.f_s, rel=1e-4)


def test_the_table_gives_the_first_reference_section():
    frame = tablegen.load("eccentric-constants", e_ratio=0.5, p=0.015).frame
    assert (20 * frame.x_ratio[0], frame.C[0] * 60000 / 240) == pytest.approx((11.199, 822.245), abs=0.001)
