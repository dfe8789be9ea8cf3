"""A shell built to the printed table is weighed, and reviewed at each height."""

from math import pi

import pandas as pd
import pytest
from helpers import point, saved
from pytest import approx

import tablegen


@pytest.mark.parametrize(
    "changes", [{}, {"p": 0.005}, {"p": 0.03, "H": "40:280:20", "D": [16, 24]}, {"F": 50, "t_min": 6, "H": "5:130:5"}]
)
def test_a_shell_stepped_as_the_table_says_is_safe_at_every_height(changes):
    table = pd.read_csv(saved(tablegen.load("chimney-heights", **changes), "csv")).dropna()
    assert table.t.min() == changes.get("t_min", 4) and len(table) > 20
    worst = 0
    for feet, shell in table.groupby("D"):
        D, foot = 12 * feet, 12 * shell.H.to_numpy()
        length, t = pd.Series([0, *foot]).diff().dropna().to_numpy(), shell.t.to_numpy()
        W = (150 / 1728 * pi * D * t * length).cumsum()
        wind = shell.F.iloc[0] / 144 * (D + t) * length
        M = foot * wind.cumsum() - (wind * (foot - length / 2)).cumsum()
        review = tablegen.solve("chimney-review", W=W, M=M, D=D, A_s=shell.A_s.to_numpy(), t=t, n=15)
        assert review.f_c.notna().all()
        worst = max(worst, review.f_c.max() / 500, review.f_s.fillna(0).max() / 14000)
    assert 0.85 < worst <= 1


@pytest.mark.parametrize(
    ("W", "M", "p"), [(150e3, 30e6, 0.01), (400e3, 30e6, 0.04), (450e3, 20e6, 0.01), (8e5, 6e6, 0.01)]
)
def test_under_the_lightest_or_the_heaviest_shell_one_limit_is_just_reached(W, M, p):
    found = point("chimney-stepped", W=W, M=M, D=120, t_m=4, p=p, f_c=500, f_s=14000, n=15)
    section = {"M": M * (1 + found.t / 120), "D": 120, "A_s": found.A_s, "t": found.t, "n": 15}
    review = tablegen.solve("chimney-review", W=[W, W * found.t / 4], **section)
    assert max(review.f_c.max() / 500, review.f_s.fillna(0).max() / 14000) == approx(1)
