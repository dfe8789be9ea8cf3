"""The section integrated numerically, with none of the closed forms."""

from dataclasses import dataclass

import pytest
from helpers import point
from pytest import approx
from scipy.integrate import quad
from scipy.optimize import brentq


@dataclass
class Section:
    """Depths run from the top. The strain is (x − y) / x, so 1 at the top, and stress is in units of E_c."""

    bars: list[tuple[float, float]]  # area and depth
    n: float
    height: float = 1.0
    flange: tuple[float, float, float] = (1, 1, 0)  # breadth, breadth of stem, thickness
    law: object = staticmethod(lambda strain: max(strain, 0))

    def resultant(self, x, power):
        b, stem, t = self.flange

        def fibre(y):
            return (b if y < t else stem) * self.law((x - y) / x) * y**power

        concrete = quad(fibre, 0, self.height, points=[min(x, self.height), t], epsabs=1e-13)[0]
        return concrete + sum(self.n * area * (x - y) / x * y**power for area, y in self.bars)

    @property
    def axis(self):
        return brentq(self.resultant, 1e-6, self.height, args=(0,), xtol=1e-14)

    @property
    def moment(self):
        return -self.resultant(self.axis, 1)

    def steel_stress(self, depth):
        return self.n * abs(self.axis - depth) / self.axis


STEEL = [(0.001, 6), (0.0075, 15), (0.03, 40)]
STRESSES = [(500, 12000, 10), (650, 16000, 15), (4.5, 110, 7.5)]


@pytest.mark.parametrize(("p", "n"), STEEL)
def test_rectangular_and_given_steel(p, n):
    section = Section([(p, 1)], n)
    found, given = point("rectangular", p=p, n=n), point("given-steel", p=p, n=n, f_c=650)
    stress = section.steel_stress(1)
    assert (found.k, found.stress_ratio, found.j) == approx((section.axis, stress, section.moment / (p * stress)))
    assert (given.f_s, given.R, given.C) == approx((650 * stress, 650 * section.moment, (650 * section.moment) ** -0.5))


@pytest.mark.parametrize(("f_c", "f_s", "n"), STRESSES)
@pytest.mark.parametrize(
    ("solver", "law"),
    [("balanced", lambda e: max(e, 0)), ("parabolic-balanced", lambda e: 2 * e - e * e if e > 0 else 0)],
)
def test_balanced_steel_brings_both_materials_to_their_stresses(solver, law, f_c, f_s, n):
    found = point(solver, f_c=f_c, f_s=f_s, n=n)
    section = Section([(found.p, 1)], n, law=law)
    assert (section.axis, f_c * section.steel_stress(1), f_c * section.moment) == approx((found.k, f_s, found.R))
    assert (found.C**-2, found.p * f_s * found.j) == approx((found.R, found.R))


@pytest.mark.parametrize(("p", "top", "a"), [(0.015, 0.01, 0.1), (0.005, 0.0075, 0.25), (0.03, 0, 0.05)])
def test_doubly(p, top, a):
    section, found = Section([(p, 1), (top, a)], 15), point("doubly", p=p, p_prime=top, d_ratio=a, n=15)
    stresses = (1, section.steel_stress(1), section.steel_stress(a))
    assert found.k == approx(section.axis)
    assert [found.C_c, found.C_s, found.C_s_prime] == approx([section.moment / stress for stress in stresses])


def test_doubly_with_the_top_steel_in_tension():
    section, found = Section([(0.001, 1), (0.001, 0.3)], 15), point("doubly", p=0.001, p_prime=0.001, d_ratio=0.3, n=15)
    assert (found.k, found.C_c) == approx((section.axis, section.moment))
    assert found.isna().to_dict() == {name: name == "C_s_prime" for name in found.index}


@pytest.mark.parametrize("m", [0.2, 0.5, 1, 1.5])
def test_uncracked(m):
    section = Section([(0.01, 1)], 15, height=1.125, law=lambda e: e if e > 0 else m * e)
    found, x = point("uncracked", p=0.01, n=15, h_ratio=1.125, e_ratio=m), section.axis
    stresses = (1, section.steel_stress(1), m * (1.125 - x) / x)
    assert [found.k, found.C_c, found.C_s, found.C_t] == approx([x, *(section.moment / s for s in stresses)])


@pytest.mark.parametrize(("p", "n"), STEEL)
def test_parabolic(p, n):
    section, found = Section([(p, 1)], n, law=lambda e: 2 * e - e * e if e > 0 else 0), point("parabolic", p=p, n=n)
    arm = section.moment / (p * section.steel_stress(1))
    assert (found.k, found.j, found.C_c) == approx((section.axis, arm, section.moment))


@pytest.mark.parametrize("q", [0, 0.25, 0.5, 1])
def test_talbot_parabola(q):
    section = Section([(0.01, 1)], 15, law=lambda e: e - q * e * e / 2 if e > 0 else 0)
    found, arm = point("talbot-parabola", p=0.01, n=15, q=q), section.moment / (0.01 * section.steel_stress(1))
    assert (found.k, found.j, found.C_c) == approx((section.axis, arm, section.moment / section.law(1)))


@pytest.mark.parametrize(("stem", "t", "steel"), [(8, 3, 2.37), (0, 3, 2.37), (24, 3, 2.37), (8, 5, 1), (0, 5, 1)])
def test_t_beam_with_its_axis_in_the_stem_or_the_flange(stem, t, steel):
    section = Section([(steel, 9.5)], 15, height=9.5, flange=(24, stem, t))
    found = point("t-beam", b=24, b_prime=stem, t=t, d=9.5, A_s=steel, n=15, M=672000)
    f_c = 672000 / section.moment
    assert (found.k, found.f_c, found.f_s) == approx((section.axis / 9.5, f_c, f_c * section.steel_stress(9.5)))
    assert found.j * 9.5 * steel * found.f_s == approx(672000)


@pytest.mark.parametrize(("p", "steel_governs"), [(0.004, True), (0.012, False)])
def test_the_safe_load_brings_one_material_to_its_limit(p, steel_governs):
    found, section = point("safe-load", p=p, d=4, span=120, f_c=650, f_s=16000, n=15), Section([(p, 1)], 15)
    f_c = found.w * 120**2 / 10 / 4**2 / section.moment
    shares = [f_c / 650, f_c * section.steel_stress(1) / 16000]
    assert (max(shares), shares[steel_governs], found.steel_governs) == approx((1, 1, int(steel_governs)))
