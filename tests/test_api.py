"""The Python interface."""

import decimal
import logging
import os
import subprocess
import sys
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path

import numpy as np
import pandas as pd
import pint
import pytest

import tablegen


def test_the_public_names():
    assert sorted(dir(tablegen)) == [
        "Book",
        "Check",
        "InputError",
        "Survey",
        "Table",
        "book",
        "calc",
        "check",
        "load",
        "solve",
        "survey",
    ]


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
        ({"p": 0.01, "n": [15, float("inf")]}, "finite"),
        ({"p": 0.01, "n": {"a": 1}}, "list or table"),
        ({"p": 0.01, "n": [1j]}, "complex"),
        ({"p": 0.01, "n": True}, "bool"),
        ({"p": 0.01, "n": 15, "units": 3}, "system of units"),
        ({"p": pd.Series([0.01, 0.02]), "n": pd.Series([10, 15], index=[1, 2])}, "different indexes"),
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


def axis(p, n):
    return np.sqrt(2 * p * n + (p * n) ** 2) - p * n


def test_results_land_on_the_rows_of_a_sorted_and_filtered_frame():
    df = pd.DataFrame({"p": [0.02, 0.005, 0.01, 0.03], "n": [10, 12, 15, 8]}).sort_values("p").query("n > 8")
    for solved in (tablegen.solve("rectangular", **df), tablegen.solve("Rectangular", df.assign(note="x"))):
        np.testing.assert_allclose(df.assign(k=solved.k).k, axis(df.p, df.n))
    np.testing.assert_allclose(tablegen.solve("rectangular", p=df.p, n=df.n[::-1]).k, axis(df.p, df.n))


@pytest.mark.parametrize(
    "n", [[15, None], [15, np.nan], ["15", np.nan], np.ma.array([15, -1], mask=[0, 1]), pd.array([15, pd.NA])]
)
def test_a_missing_input_gives_nan_in_its_row(n):
    np.testing.assert_allclose(tablegen.solve("rectangular", p=0.01, n=n).k, [axis(0.01, 15), np.nan])


def test_pint_quantities_are_converted():
    MPa = pint.UnitRegistry().MPa
    for f_c in (np.array([4.5, 9]) * MPa, [4.5 * MPa, 9 * MPa]):
        assert tablegen.solve("balanced", f_c=f_c, f_s=110 * MPa, n=15).f_c.tolist() == pytest.approx([652.67, 1305.34])
        assert tablegen.load("11", f_c=f_c).frame.f_c.max() == pytest.approx(1305.34)
    with pytest.raises(tablegen.InputError, match="stress"):
        tablegen.solve("rectangular", p=0.01, n=np.array([15]) * MPa)


def test_frames_carry_their_units_and_solve_heeds_them():
    frame = tablegen.load("slab-loads").frame
    assert (frame.attrs["units"]["span"], frame.attrs["units"]["w"]) == ("ft", "lb/ft²")
    solved = tablegen.solve("safe-load", frame)
    assert solved.attrs["units"]["w"] == "psi"
    np.testing.assert_allclose(144 * solved.w, frame.w)


def test_the_noise_of_arange_reaches_no_page():
    assert "0.009000000000000001" in map(repr, np.arange(0.001, 0.011, 0.001).tolist())
    assert str(tablegen.load(12, p=np.arange(0.001, 0.0105, 0.001))) == str(tablegen.load(12, p="0.001:0.01:0.001"))
    assert str(tablegen.load(12, p=np.float32([0.01, 0.02]))) == str(tablegen.load(12, p=[0.01, 0.02]))


@pytest.mark.parametrize(
    "call",
    [
        lambda: tablegen.solve(3),
        lambda: tablegen.solve("rectangular", [1]),
        lambda: tablegen.load(None),
        lambda: tablegen.load(12).save(None),
        lambda: tablegen.load(12, n=object()),
        lambda: tablegen.check(12, 3.5),
        lambda: tablegen.check(12, pd.DataFrame({"p": [0.01], "k": [0.418]}), n=15, places="3"),
        lambda: tablegen.check(12, pd.DataFrame({"p": [0.01], "k": [0.418]}), n=15, map=["k"]),
    ],
)
def test_a_wrong_type_is_bad_input(call):
    with pytest.raises(tablegen.InputError):
        call()


def test_saving_from_threads_leaves_the_callers_state_alone(engine):
    def state():
        loggers = [logging.getLogger(name) for name in ("", "fontTools")]
        return sys.stdout, sys.stderr, [(one.level, list(one.handlers)) for one in loggers], dict(os.environ)

    def save(name):
        with decimal.localcontext(prec=2, traps=[decimal.Inexact]) as own:
            tablegen.load("11").save(name, engine=engine)
            assert (decimal.getcontext(), any(own.flags.values())) == (own, False)
        return Path(name).read_bytes()

    before = state()
    with ThreadPoolExecutor(4) as pool:
        files = list(pool.map(save, ["a.pdf", "b.pdf", "c.png", "d.png"]))
    assert (state(), files[0], files[2]) == (before, files[1], files[3])


def test_a_chart_is_saved_whatever_backend_a_notebook_names():
    code = "import tablegen; tablegen.load(12).save('k.png', font='DejaVu Serif')"
    subprocess.run([sys.executable, "-c", code], env=os.environ | {"MPLBACKEND": "module://absent"}, check=True)
    assert Path("k.png").stat().st_size > 10_000


def test_a_page_with_formulas_leaves_logging_unconfigured():
    code = "import logging, tablegen; tablegen.load(12).save('k.html'); assert not logging.root.handlers"
    assert subprocess.run([sys.executable, "-c", code]).returncode == 0
