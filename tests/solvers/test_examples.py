"""Figures printed in the treatise, or reference values worked separately."""

from decimal import Decimal
from math import isnan

import pytest
from helpers import point
from pytest import approx

T_BEAM = "b=24 t=3 d=9.5 A_s=2.37 n=15 M=672000"


@pytest.mark.parametrize(
    ("solver", "inputs", "results"),
    [
        ("balanced", "f_c=650 f_s=16000 n=15", "k=.378641 j=.873786 p=.007691 R=107.5266 C=.096437"),
        ("given-steel", "p=.012 f_c=650 n=15", "f_s=12090.50 C=.089986"),
        ("doubly", "p=.015 p_prime=.01 d_ratio=.1 n=15", "k=.412798 C_c=.280295 C_s=.013136 C_s_prime=.024660"),
        ("chimney", "k=.3", "C_P=1.509344 C_T=2.442058 z=.437648 j=.781169"),
        ("flat-slab", "r_ratio=2 g=.1", "C_1=.717427 C_2=-.191895 C_3=2.532844 C_4=.708105 m_w=.719282"),
        ("flat-slab", "r_ratio=2 g=.1", "C_a=1.197144 C_b=.463176 C_c=2.532844 C_d=1.363176 m_q=1.660320"),
        ("t-beam", f"{T_BEAM} b_prime=8", "k=.431516 j=.866764 f_c=1742.541 f_s=34434.70"),
        ("t-beam", f"{T_BEAM} b_prime=0", "k=.436248 f_c=1765.850"),
        ("uncracked", "p=.01 n=15 h_ratio=1.125 e_ratio=.5", "k=.548892 C_c=.214099"),
        ("uncracked", "p=.01 n=15 h_ratio=1.125 e_ratio=1", "k=.613971 C_c=.234515"),
        ("parabolic", "p=.01 n=15", "k=.375000 j=.859375 C_c=.214844"),
        ("talbot-parabola", "p=.01 n=15 q=.5", "k=.446418 j=.843754 C_c=.209260"),
        ("chimney-design", "W=400000 M=40e6 D=120 f_c=500 f_s=14000 n=15", "A_s=39.886771 t=10.888143"),
    ],
)
def test_reference_values(solver, inputs, results):
    found = point(solver, **dict(pair.split("=") for pair in inputs.split()))
    for name, text in (pair.split("=") for pair in results.split()):
        assert Decimal(found[name]).quantize(Decimal(text)) == Decimal(text), name


def test_example_7_web_steel():
    found = point("web-steel", w="4600 lb/ft", span="18 ft", b_prime=14, jd=24.6, v=40, A_v=0.392, f_s=16000)
    assert (round(found.shear, -1), round(found.x_1 / 12)) == (1680, 6)
    assert approx(4600 * 9) == found.V
    assert found.shear * found.spacing * 2 / 3 == approx(0.392 * 16000)


def test_a_light_beam_has_no_length_that_needs_web_steel():
    assert isnan(point("web-steel", w=10, span=216, b_prime=14, jd=24.6, v=40, A_v=0.392, f_s=16000).x_1)


def test_example_11_slab_load():
    found = point("safe-load", p=0.006, d=4, span="10 ft", f_c=650, f_s=16000, n=15)
    assert round(found.w * 144) == 136


def test_talbots_line_gives_his_printed_column():
    assert [round(point("talbot-line", p=p, k_0=0.26).k, 2) for p in (0.0041, 0.0083, 0.0156)] == [0.33, 0.41, 0.54]
    assert point("talbot-line", p=0.01).k == approx(0.42)
