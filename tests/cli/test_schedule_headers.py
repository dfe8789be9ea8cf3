"""Schedules as engineers keep them: their own headers, callouts of bars, and a column of supports."""

import csv
import io
from math import pi
from pathlib import Path

import openpyxl
import pandas as pd
import pytest

import tablegen

STRESSES = {"f_c": 650, "f_s": 16000, "n": 15}


@pytest.fixture
def rate(run, write):
    def rate(content, *more, output="out.csv"):
        shared = (f"{name}={value}" for name, value in STRESSES.items())
        return run("calc", "beam-rating", "--from", write(content), *shared, *more, "-o", output)

    return rate


def saved_rows():
    return list(csv.DictReader(Path("out.csv").read_text("utf-8-sig").splitlines()))


def test_a_flange_is_known_by_its_usual_headers_and_the_file_records_its_basis(rate):
    assert rate("Mark,b,d,As,span (ft),tf,bw,Support,Floor\nB1,48,21.5,4,18,3,10,simple,2").code == 0
    (row,) = saved_rows()
    assert float(row["w_v (lb/ft)"]) == pytest.approx(883, abs=0.5)
    assert all(words in row["basis"] for words in ("tf", "bw", "Floor", "40 psi"))
    assert "not used: 'Mark' and 'Floor'." in row["basis"]


def test_a_workbook_has_its_basis_on_a_sheet_of_its_own(rate):
    rate("Mark,b,d,As,span (ft)\nB1,12,21.5,2.4,18", output="out.xlsx")
    assert "continuous" in str(list(openpyxl.load_workbook("out.xlsx")["Basis"].values))


@pytest.mark.parametrize("header", ["D", "Depth (in)"])
def test_a_depth_is_never_taken_for_the_depth_to_steel_without_asking(rate, header):
    schedule = f"Mark,Width (in),{header},Bar size,No. of bars,Span (ft)\nB1,12,24,#7,4,18"
    assert rate(schedule).refused("overall depth", "--map")
    assert rate(schedule, "--map", f"{header}=d").code == 0
    assert float(saved_rows()[0]["A_s (in²)"]) == pytest.approx(4 * pi / 4 * 0.875**2, rel=1e-5)


def test_a_column_headed_capital_n_is_not_the_modular_ratio(rate):
    rate("Mark,b,d,As,span (ft)\nB1,12,21.5,2.4,18")
    without = saved_rows()[0]["w (lb/ft)"]
    rate("Mark,b,d,As,N,span (ft)\nB1,12,21.5,2.4,4,18")
    assert saved_rows()[0]["w (lb/ft)"] == without


def test_strengths_are_named_and_not_used(rate):
    assert "strength" in rate("Mark,b,d,As,span (ft),f'c,fy\nB1,12,21.5,2.4,18,2000,33000").err


@pytest.mark.parametrize(
    ("callout", "area"),
    [
        ("3-#6", 3 * pi / 4 * 0.75**2),
        ("4T16", 4 * pi / 4 * (16 / 25.4) ** 2),
        ("2-#7 + 1-#6", pi / 4 * (2 * 0.875**2 + 0.75**2)),
        ("2-3/4 sq", 2 * 0.75**2),
    ],
)
def test_callouts_and_sizes(rate, callout, area):
    assert rate(f"Mark,Size,d,Bars,span (ft)\nB1,12x24,21.5,{callout},18").code == 0
    (row,) = saved_rows()
    assert (float(row["A_s (in²)"]), float(row["dead (lb/ft)"])) == pytest.approx((area, 300), rel=1e-5)


def test_a_frame_gets_the_results_and_remarks_of_the_command(rate):
    schedule = "mark,b,d,bar,count,span (ft),t,b_prime\nB1,12,21,#6,3,15,,\nB2,42,20,#8,3,19,4,11"
    rate(schedule)
    frame = pd.read_csv(io.StringIO(schedule)).set_index(pd.Index([7, 3]))
    found = tablegen.calc("beam-rating", frame, **STRESSES)
    pd.testing.assert_frame_equal(found[frame.columns], frame)
    assert found["w (lb/ft)"].tolist() == pytest.approx([float(row["w (lb/ft)"]) for row in saved_rows()])
    assert found["remarks"].tolist() == [row["remarks"] for row in saved_rows()]
