"""Whatever is given for a member is used, or named as unused. Loads are those of formulas for a cracked section."""

import csv
from pathlib import Path

import numpy as np
import openpyxl
import pandas as pd
import pytest
from helpers import point

import tablegen
from tablegen.compute.working import worked
from tablegen.inputs.method import open_member
from tablegen.layout.drawings import drawing_of
from tablegen.layout.sketch import SOLID

STRESSES = {"f_c": 650, "f_s": 16000, "n": 15}
TYPED = [f"{name}={value}" for name, value in STRESSES.items()]
BEAM = {"Mark": "B1", "b": 12, "d": 23, "Bars": "4-#7", "Span (ft)": 8}
AS_A_CANTILEVER, WITH_TWO_FIVES = pytest.approx(1851, abs=0.5), pytest.approx(544, abs=0.5)
TEE = {"b": 60, "t": 4, "b_prime": 12, "d": 20, "bars": "4-#9", "span": 120, **STRESSES}


@pytest.fixture
def rate(run):
    def rate(rows, *more, solver="beam-rating", output="out.csv"):
        if not isinstance(rows, str):
            pd.DataFrame(rows).to_csv("in.csv", index=False)
        result = run("calc", solver, "--from", rows if isinstance(rows, str) else "in.csv", *TYPED, *more, "-o", output)
        is_written = result.code < 2 and output.endswith("csv")
        return result, list(csv.DictReader(Path(output).read_text("utf-8-sig").splitlines())) if is_written else []

    return rate


def workbook(*rows):
    book = openpyxl.Workbook()
    for row in rows:
        book.active.append(row)
    return book


@pytest.mark.parametrize("given", [{"support": "cantilever"}, {"divisor": 2}])
def test_only_the_stem_of_a_cantilever_resists_though_its_flange_has_weight(given):
    found = point("beam-rating", **TEE, h=23, **given)
    assert (12 * found.w, 12 * found.dead) == pytest.approx((1083, 150 * (60 * 4 + 12 * 19) / 144), abs=0.5)
    assert np.isnan(point("beam-rating", **TEE | {"b_prime": 0}, **given).w)


@pytest.mark.parametrize("flange", [{}, {"b": 60, "t": 4, "b_prime": 12}])
def test_a_cantilever_is_drawn_with_its_steel_at_the_top(flange):
    def level_of_steel(support):
        beam = {"b": 12, "d": 20, "bars": "2-#9", "span": 120, "support": support} | flange | STRESSES
        sketch = drawing_of(worked(open_member("beam-rating", None, beam)).spec).sketch
        return max(sketch.lines[SOLID], key=len)[0][1] / sketch.height  # A bar has more points than an arrowhead.

    assert level_of_steel("cantilever") < 0.3 < 0.6 < level_of_steel("simple")


@pytest.mark.parametrize("header", ["Support", "Type"])
def test_supports_are_used_under_any_header(rate, header):
    frame = pd.DataFrame([BEAM | {header: "Cantilever"}])
    assert 12 * tablegen.solve("beam-rating", frame, **STRESSES).w[0] == AS_A_CANTILEVER
    (row,) = rate(frame)[1]
    assert float(row["w (lb/ft)"]) == AS_A_CANTILEVER and f"support from '{header}'" in row["basis"]


def test_a_note_that_names_a_support_is_asked_about(rate, caplog):
    rows = [BEAM | {"Notes": "cantilevered over door"}, BEAM | {"Notes": "sound"}]
    result, (first, second) = rate(rows)
    assert (result.code, first["w (lb/ft)"]) == (1, "") and "'Notes'" in first["remarks"] and second["w (lb/ft)"]
    assert rate(rows, "--map", "Notes=")[0].code == 0
    assert "Warning: It has 'cantilevered" in rate(rows, "support=simple")[1][0]["remarks"]
    assert tablegen.solve("beam-rating", pd.DataFrame(rows), **STRESSES).w.isna().tolist() == [True, False]
    assert "row 0: no answer" in caplog.text


def test_defaulted_supports_draw_one_warning(rate):
    assert rate([BEAM, BEAM])[0].err.count("no support is given for 2 members") == 1
    assert rate([BEAM], "support=simple")[0].err == rate([BEAM], "divisor=8")[0].err == ""


def test_a_row_outranks_what_is_given_for_all_in_another_way(rate):
    result, (row,) = rate([BEAM | {"Support": "Cantilever"}], "divisor=12")
    assert float(row["w (lb/ft)"]) == AS_A_CANTILEVER and "divisor is given for all" in result.err
    for shared in ("A_s=5", "bars=2-#9 + 2-#8"):
        assert float(rate([BEAM | {"Support": "cant."}], shared)[1][0]["w (lb/ft)"]) == AS_A_CANTILEVER
    frame = pd.DataFrame([BEAM | {"Support": "Cantilever"}])
    assert 12 * tablegen.solve("beam-rating", frame, divisor=12, **STRESSES).w[0] == AS_A_CANTILEVER


def test_bars_and_an_area_that_disagree_give_no_answer(rate):
    rows = [BEAM | {"As": 2.4}, BEAM | {"As": 3}, BEAM | {"As": None}, BEAM | {"As": 2.4, "Bars": None}]
    found = rate(rows)[1]
    assert [bool(row["w (lb/ft)"]) for row in found] == [True, False, True, True]
    assert "3 in² as given, but 2.405 in²" in found[1]["remarks"]
    solved = tablegen.solve("beam-rating", pd.DataFrame(rows), **STRESSES)
    assert (12 * solved.w).tolist() == pytest.approx(
        [float(row["w (lb/ft)"] or "nan") for row in found], 1e-5, nan_ok=True
    )


@pytest.mark.parametrize("output", ["first.csv", "first.xlsx"])
def test_our_own_output_run_again_has_its_results_replaced(rate, output):
    headers = list(rate([BEAM | {"Support": "Cantilever"}])[1][0])
    rate("in.csv", output=output)
    if output.endswith("csv"):
        Path(output).write_text(Path(output).read_text("utf-8").replace("4-#7", "2-#5"), "utf-8")
    else:
        book = openpyxl.load_workbook(output)
        book.active["D2"] = "2-#5"
        book.save(output)
    (row,) = rate(output)[1]
    assert (list(row), float(row["w (lb/ft)"])) == (headers, WITH_TWO_FIVES)


def test_a_frame_of_ours_run_again_has_its_results_replaced():
    frame = pd.DataFrame([BEAM | {"Support": "Cantilever"}])
    first = tablegen.calc("beam-rating", frame, **STRESSES)
    again = tablegen.calc("beam-rating", first.assign(Bars="2-#5"), **STRESSES)
    assert (list(again), again["w (lb/ft)"][0]) == (list(first), WITH_TWO_FIVES)
    solved = tablegen.solve("beam-rating", frame, **STRESSES)
    assert 12 * tablegen.solve("beam-rating", solved.assign(bar=0.625, count=2)).w[0] == WITH_TWO_FIVES


def test_an_engineers_own_load_and_remarks_are_kept(rate):
    (row,) = rate([BEAM | {"w (lb/ft)": 900, "remarks": "as found"}])[1]
    assert (row["w (lb/ft)"], row["remarks"]) == ("900", "as found") and row["w (lb/ft), worked"]


def test_units_in_a_cells_format_or_a_frames_attrs(rate):
    moment = pytest.approx(point("beam-capacity", b="30 cm", d="50 cm", A_s="12 cm2", **STRESSES).M_r, rel=1e-5)
    book = workbook(["b", "d", "As"], [30, 50, 12])
    for cell, number_format in zip(book.active[2], ['0" cm"', r"0.0\ \c\m", 'General" cm²"'], strict=True):
        cell.number_format = number_format
    book.save("in.xlsx")
    (row,) = rate("in.xlsx", solver="beam-capacity")[1]
    assert (float(row["M_r (lb·in)"]), row["b"]) == (moment, "30 cm")
    frame = pd.DataFrame({"b": [30], "d": [50], "As": [12]})
    frame.attrs["units"] = {"b": "cm", "d": "cm", "As": "cm2"}
    assert tablegen.calc("beam-capacity", frame, **STRESSES)["M_r (lb·in)"][0] == moment


def test_hidden_rows_columns_and_sheets_are_named(rate):
    book = workbook([*BEAM, "Support"], [*BEAM.values(), "simple"], ["B2", *list(BEAM.values())[1:], "simple"])
    book.active.row_dimensions[3].hidden = book.active.column_dimensions["F"].hidden = True
    book.save("in.xlsx")
    result, (row,) = rate("in.xlsx")
    assert all("row 3 ('B2') and column 6 ('Support')" in text for text in (result.err, row["basis"]))
    book.create_sheet("Cover")["A1"] = "Floors"
    book.active.sheet_state, book.active = "hidden", 1
    book.save("in.xlsx")
    assert rate("in.xlsx")[0].refused("only a hidden sheet", "--sheet")
    assert rate("in.xlsx", "--sheet", "Sheet")[0].code == 0


def test_marks_that_look_like_numbers_stay_as_typed(rate):
    rate([BEAM | {"Mark": "1.10"}, BEAM | {"Mark": "1.1"}], output="out.xlsx")
    assert [cell.value for cell in openpyxl.load_workbook("out.xlsx").active["A"]] == ["Mark", "1.10", "1.1"]


def test_calc_takes_an_empty_frame_an_index_and_a_series():
    frame = pd.DataFrame([BEAM, BEAM | {"Mark": "B2"}]).set_index(["Mark", "d"])
    supports = pd.Series(["cantilever", "simple"], frame.index)[::-1]
    found = tablegen.calc("beam-rating", frame, support=supports, **STRESSES)
    assert found["w (lb/ft)"].iloc[0] == AS_A_CANTILEVER and "support" not in found
    assert 12 * tablegen.solve("beam-rating", frame, support=supports, **STRESSES).w.iloc[0] == AS_A_CANTILEVER
    empty = tablegen.calc("beam-rating", frame[:0], **STRESSES)
    assert empty.empty and {"w (lb/ft)", "remarks"} <= set(empty)
    assert tablegen.solve("beam-rating", frame[:0], **STRESSES).empty


def test_errors_in_python_name_keywords():
    frame = pd.DataFrame([{"b": 12, "Depth (in)": 20, "As": 2}])
    with pytest.raises(tablegen.InputError, match=r'with map={"Depth \(in\)": "d"}') as error:
        tablegen.calc("beam-capacity", frame, **STRESSES)
    assert "--" not in str(error.value)
    frame = pd.DataFrame([{"b": 12, "d": 20, "As": "2,400"}])
    assert 'decimal="comma"' in tablegen.calc("beam-capacity", frame, **STRESSES).remarks[0]


@pytest.mark.parametrize(
    ("typed", "words"),
    [
        ("column b=12 h=12 bars=4-#8 f_c=2000 n=10", "concrete’s strength"),
        ("column b=12 h=12 bars=4-#8 f_c=1250 n=10", "concrete’s strength"),
        ("beam-capacity b=12 d=20 A_s=2 f_c=1600 f_s=16000 n=8", "concrete’s strength"),
        ("slab h=8 d=7 bar=1/2 spacing=6 span=24 f_c=650 f_s=16000 n=15", "four times the depth"),
        ("column b=12 h=12 bars=32-#5 f_c=450 n=15", ""),
        ("column b=12 h=12 bars=33-#5 f_c=450 n=15", "one ring"),  # The ring is 40.5 in long, and each takes 1.25.
        ("beam-review b=12 d=22 A_s=1 M=900000 n=15", "yield point"),
        ("beam-capacity b=12 d=20 A_s=2 d_prime=2 f_c=650 f_s=16000 n=15", "not used in any result: d′"),
    ],
)
def test_what_is_said_of_a_doubtful_member(run, typed, words):
    result = run("calc", *typed.split())
    assert words in " ".join(result.out.split()) if words else not result.err


def test_a_table_marks_only_the_figures_that_a_warning_concerns():
    text = str(tablegen.load("column", b=[7, 16], h=8, bars="25-#4", f_c=450, n=15))
    small, large = (
        next(line for line in text.splitlines() if line.replace("*", "").split()[:1] == [side]) for side in ("7", "16")
    )
    assert "*" in small and "*" not in large and "* There are more bars than one ring" in text


def test_a_summary_rounds_to_the_safe_side(run):
    slab = run("calc", "slab", "h=8", "d=7", "bar=3/4", "spacing=5", "span=48", *TYPED).out
    assert "1325 lb/ft² with better bond" in " ".join(slab.split()) and "= 1325.48" in slab
    assert "= 2.37 in²" in run("calc", "beam-design", "b=12", "d=22", "M=720000", "f_c=800", "f_s=16000", "n=15").out


def test_an_unused_column_is_named_on_the_terminal(rate):
    result = rate([BEAM | {"Floor": 2, "Condition": "sound"}], "support=simple")[0]
    assert result.err == "tablegen: these columns are not used: 'Floor' and 'Condition'.\n"


@pytest.mark.parametrize(
    "header", ["Allowable concrete stress (psi)", "Allowable fc", "fc (allow.)", "Permissible stress in concrete, psi"]
)
def test_an_allowed_stress_outranks_the_command_line(rate, header):
    (row,) = rate([BEAM | {header: 450}], solver="beam-capacity")[1]
    assert float(row["M_c (lb·in)"]) == pytest.approx(450 * 0.397039 * 0.867654 * 12 * 23**2 / 2, rel=1e-5)


@pytest.mark.parametrize(
    ("header", "name"), [("Concrete stress, 1912", "f_c"), ("Stress", "f_c or f_s"), ("Ratio", "n")]
)
def test_a_header_that_speaks_of_a_shared_input_is_a_question(rate, header, name):
    assert rate([BEAM | {header: 12}])[0].refused(f"'{header}' may give {name}", "--map")
    assert rate([BEAM | {header: 12}], "--map", f"{header}=")[0].code == 0


@pytest.mark.parametrize("header", ["Live load (psf)", "Steel ratio", "Shear stress"])
def test_a_header_about_something_else_is_no_question(rate, header):
    assert rate([BEAM | {header: 12}])[0].code == 0


def test_stirrups_as_people_fill_them_in(rate):
    cells = ["none", "No", "-", "#3 @ 8", "3/8 U at 6 in", "Yes", "", "?"]
    rows = rate([BEAM | {"Stirrups": cell} for cell in cells])[1]
    told = [{"web-steel", "stirrup-size"}.intersection(row["conditions"].split()) for row in rows]
    assert told == [set()] * 3 + [{"stirrup-size"}] * 3 + [{"web-steel"}] * 2


def test_top_and_bottom_go_by_the_support(rate):
    beam = {"b": 12, "d": 23, "d'": 2, "Span (ft)": 8}
    rows = [
        beam | {"Top bars": "4-#7", "Bottom bars": "", "Support": "cantilever"},
        beam | {"Top bars": "2-#5", "Bottom bars": "", "Support": "cantilever"},
        beam | {"Top bars": "", "Bottom bars": "2-#5", "Support": "simple"},
    ]
    loads = [AS_A_CANTILEVER, WITH_TWO_FIVES, pytest.approx(4 * 544, abs=2)]
    assert [float(row["w (lb/ft)"]) for row in rate(rows)[1]] == loads
    assert (12 * tablegen.solve("beam-rating", pd.DataFrame(rows), **STRESSES).w).tolist() == loads


def test_a_columns_length_is_used(rate, run):
    Path("in.csv").write_text("b,h,Bars,Length (ft)\n12,12,4-#8,10")
    assert "not used" not in run("calc", "column", "--from", "in.csv", "f_c=450", "n=15").out


def test_a_printed_schedule_leads_with_the_safe_load(run):
    Path("in.csv").write_text("Mark,b,d,h,Bars,Span (ft),Support\nB1,12,22,24,4-#8,12,simple")
    first, second = run("calc", "beam-rating", "--from", "in.csv", *TYPED).out.splitlines()[:2]
    assert first.startswith("Mark  Safe live load (lb/ft)")
    assert " ".join(second.split()) == "B1 1198 Shear governs. 3,012 with stirrups and better bond"
