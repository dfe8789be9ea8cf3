"""The result derived afresh from first principles."""

from math import isnan, sqrt

import pytest
from helpers import point
from pytest import approx
from scipy.integrate import quad


@pytest.mark.parametrize(("i", "count"), [(1, 1), (1, 4), (3, 4), (7, 7)])
def test_a_bent_bar_is_at_the_centroid_of_its_share(i, count):
    ends = sqrt((i - 1) / count), sqrt(i / count)
    centroid = quad(lambda x: x * x, *ends)[0] / quad(lambda x: x, *ends)[0]
    assert point("bent-bars", i=i, count=count).position == approx(centroid)


def test_steel_and_concrete_in_a_column_shorten_together():
    concrete, steel, strain, e_c, e_s = 144, 2.88, 450 / 2e6, 2e6, 30e6
    load = strain * (concrete * e_c + steel * e_s)
    assert point("column", f_c=450, p=steel / concrete, n=15).f * concrete == approx(load)


def test_grading_is_a_parabola_through_the_largest_stone():
    assert [point("grading", d=d, D=2).P for d in (0, 0.02, 0.5, 2)] == approx([0, 10, 50, 100])
    assert isnan(point("grading", d=3, D=2).P)
