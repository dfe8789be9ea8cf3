"""The Python interface."""

import numpy as np
import pandas as pd
import pytest

import tablegen


def test_the_public_names():
    assert sorted(dir(tablegen)) == ["Check", "InputError", "Table", "check", "load", "solve"]


def test_solve_broadcasts():
    frame = tablegen.solve("balanced", f_c=np.array([[500], [650]]), f_s=16000, n=pd.Series([10, 15]))
    assert list(frame) == ["f_c", "f_s", "n", "k", "j", "p", "R", "C"]
    assert frame.k.tolist() == pytest.approx([5 / 21, 15 / 47, 13 / 45, 39 / 103], rel=1e-14)
    assert tablegen.solve("chimney", k=[]).empty


def test_solve_and_a_sweep_agree_across_many_blocks():
    frame = tablegen.load("table-8", p="1e-5:0.03:1e-5").frame
    solved = tablegen.solve("doubly", **frame[["p", "p_prime", "d_ratio", "n"]])
    np.testing.assert_allclose(frame[list(solved)], solved, rtol=2e-9)
    assert 0 < frame.C_s_prime.isna().sum() == (frame.k <= frame.d_ratio).sum()


@pytest.mark.parametrize(
    ("inputs", "message"),
    [
        ({"p": 0.01}, "no value for n"),
        ({"p": 0.01, "n": 15, "N": 1}, "Did you mean 'n'"),
        ({"p": [0.01, 0.8], "n": 15}, "did you mean 0.8%"),
        ({"p": 0.01, "n": [15, -1]}, "n = -1"),
        ({"p": 0.01, "n": [15, float("nan")]}, "finite"),
        ({"p": 0.01, "n": [15, None]}, "finite"),
        ({"p": [0.01, 0.02], "n": [1, 2, 3]}, "broadcast"),
    ],
)
def test_bad_inputs(inputs, message):
    with pytest.raises(tablegen.InputError, match=message):
        tablegen.solve("rectangular", **inputs)


def test_a_table_shows_itself_in_a_notebook_unless_it_is_huge():
    html = tablegen.load("table-12", n=[9, 18])._repr_html_()
    assert "<td>0.344</td>" in html and "<html" not in html  # k = √(0.18 + 0.0081) − 0.09
    assert tablegen.load("table-12", p="1e-6:0.1:1e-6")._repr_html_() is None
