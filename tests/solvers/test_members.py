"""Reference values worked apart from the code, and each design reviewed to show that it just reaches a limit."""

from math import isnan, pi

import pytest
from helpers import point
from pytest import approx

import tablegen

SLAB = {"h": 5, "d": 4, "bar": "1/2 in", "spacing": 8, "span": "10 ft", "f_c": 650, "f_s": 16000, "n": 15}
BEAM = {"b": 12, "d": 22, "M": 720000, "n": 15}


def test_the_slab_of_example_10():
    found = point("slab", **SLAB)
    assert (144 * found.w, 144 * found.dead, 144 * found.live) == approx((138.9, 62.5, 76.4), abs=0.05)


def test_square_bars_and_bars_that_cannot_be():
    assert point("slab", **SLAB, shape="Square").p == approx(0.25 / (8 * 4))
    assert isnan(point("slab", **SLAB | {"d": 4.9}).w) and isnan(point("slab", **SLAB | {"spacing": 0.5}).w)


def test_a_beam_is_reviewed_from_its_area_of_steel_or_its_bars():
    found = point("beam-review", **BEAM, A_s=2.41)
    assert (found.f_s, found.f_c) == approx((15693.2, 709.195), rel=5e-6)
    assert point("beam-review", **BEAM, bar="7/8", count=4).A_s == approx(pi * 0.875**2)
    assert point("beam-review", **BEAM, bar=1, spacing=4, shape="square").A_s == 3


@pytest.mark.parametrize(("f_c", "area", "steel_governs"), [(650, 3.2093, 0), (800, 2.3610, 1)])
def test_a_designed_beam_just_reaches_one_limit(f_c, area, steel_governs):
    found = point("beam-design", **BEAM, f_c=f_c, f_s=16000)
    review = point("beam-review", **BEAM, A_s=found.A_s)
    assert (found.A_s, found.steel_governs) == (approx(area, abs=5e-5), steel_governs)
    assert max(review.f_c / f_c, review.f_s / 16000) == approx(1)


def test_no_steel_will_do_for_too_small_a_beam():
    assert isnan(point("beam-design", **BEAM | {"d": 10}, f_c=1800, f_s=16000).A_s)


@pytest.mark.parametrize(("W", "M"), [(600000, 24e6), (100000, 20e6), (0, 1e6), (600000, 5e6), (600000, 0)])
def test_the_least_thickness_of_a_chimney_just_reaches_one_limit(W, M):
    found = point("chimney-thickness", W=W, M=M, D=96, p=0.005, f_c=500, f_s=14000, n=15)
    review = point("chimney-review", W=W, M=M, D=96, A_s=0.005 * pi * 96 * found.t, t=found.t, n=15)
    assert (review.f_s / 14000 if found.steel_governs else review.f_c / 500) == approx(1)
    assert review.f_c <= 500.000001 and not review.f_s > 14000.0001


def test_the_axis_against_np():
    """With np = 1/4 the axis is at half the depth, so j is 5/6."""
    found = point("rectangular-np", np=0.25)
    assert (found.k, found.j, found.K_c) == approx((0.5, 5 / 6, 4.8))


def test_the_table_of_bars_has_the_trades_weights():
    inch = tablegen.load("bars").frame.query("bar == 1").iloc[0]
    assert (inch.A_r, inch.w_r, inch.A_s, inch.w_s) == approx((pi / 4, 3.4 * pi / 4, 1, 3.4))
