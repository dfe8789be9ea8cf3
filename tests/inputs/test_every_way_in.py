"""One member gives the same figures and the same conditions, or is refused, by every way in and out."""

import csv
import html
import json
import math
import re
from pathlib import Path

import openpyxl
import pandas as pd
import pytest
from helpers import csv_rows, saved, usually
from hypothesis import example, given, settings
from hypothesis import strategies as st

import tablegen
from tablegen.web.server import create_app

HEADERS = {"b": "Width", "span": "Span", "support": "Support", "bars": "Bars", "t": "tf", "b_prime": "bw"}
HEADERS |= {"stirrups": "Stirrups", "f_c": "Allowable concrete stress", "A_s": "As"}
# Each solver's results, with the size of the base unit in the unit that they are quoted in. The headline is first.
ANSWERS = {"beam-rating": {"w_safe": 12, "w": 12}, "slab": {"live_safe": 144, "live": 144}, "column": {"P": 1}}

one_of = st.sampled_from
stresses = {"f_c": one_of([650, 800, 2000]), "f_s": one_of([16000, 16000, 45000]), "n": one_of([10, 15])}
supports = {"support": one_of(["simple", "cantilever", "cont.", 1]), "divisor": one_of([8, 12])}
members = st.one_of(
    st.tuples(
        st.just("beam-rating"),
        st.fixed_dictionaries(
            {"b": one_of([12, 48]), "d": one_of([14, 22]), "span": one_of([18, "5 ft", "14’-6”", "40 ft"]), **stresses}
            | {"bars": one_of(["3-#6", "2-#7 + 1-#6", "7-#9", "#6 @ 4"]), "t": st.just(4), "b_prime": st.just(12)},
            optional=supports | {"stirrups": one_of(["none", "yes", "#3 @ 8"])},
        ),
    ),
    st.tuples(
        st.just("slab"),
        st.fixed_dictionaries(
            {"h": st.just(8), "d": one_of([4, 7]), "span": one_of([24, "9 ft", "30 ft"]), **stresses}
            | {"bars": one_of(["#4 @ 8", "1/2 sq @ 6", "#6 @ 1.25"])},
            optional=supports,
        ),
    ),
    st.tuples(
        st.just("column"),
        st.fixed_dictionaries(
            {"b": one_of([8, 12]), "h": st.just(12), "bars": one_of(["4-#8", "14-#11"]), "f_c": one_of([450, 1300])}
            | {"n": stresses["n"]},
            optional={"length": one_of(["8 ft", "20 ft"])},
        ),
    ),
)
BEAM = {"b": 12, "d": 22, "bars": "4-#8", "span": "14’-6”", "support": 1, "f_c": 650, "f_s": 16000, "n": 15}


def frame_of(inputs):
    return pd.DataFrame([{HEADERS.get(key, key): value for key, value in inputs.items()}])


def by_schedule(run, solver, inputs):
    frame_of(inputs).to_csv("in.csv", index=False)
    run("calc", solver, "--from", "in.csv", "-o", "out.csv")
    (row,) = csv.DictReader(Path("out.csv").read_text("utf-8-sig").splitlines())
    return [row, tablegen.calc(solver, frame_of(inputs)).iloc[0].to_dict()]


def words_of(page):
    return re.sub(r"(?<=[0-9])\s(?=[0-9]{3})|[\s_]", "", html.unescape(re.sub("<[^>]+>", "", page)))


@settings(max_examples=usually(6, 60))
@given(members)
@example(("beam-rating", BEAM | {"A_s": 3.1}))
@example(("column", {"b": 12, "h": 12, "bars": "4-#8", "A_s": 3.16, "f_c": 450, "n": 15}))
def test_one_member_by_every_way(run, caplog, member):
    solver, inputs = member
    by_command = json.loads(run("calc", solver, *(f"{key}={value}" for key, value in inputs.items()), "--json").out)
    codes = " ".join(condition["code"] for condition in by_command["conditions"])
    in_base_units = {name: by_command[name] for name in ANSWERS[solver]}
    quoted = {name: by_command[name] * size for name, size in ANSWERS[solver].items()}

    def agrees(row, figures, within=1e-5):
        found = {header.split(" (")[0]: cell for header, cell in row.items()}
        own = {name: float(found[name]) for name in figures}
        return (own, found.get("conditions", "")) == (pytest.approx(figures, within), codes)

    def logged():
        return " ".join(sorted(set(re.findall(r"\(([a-z-]+): 1 row\)", caplog.text))))

    assert all(agrees(row, quoted) for row in by_schedule(run, solver, inputs))
    for arguments, keywords in [([frame_of(inputs)], {}), ([], inputs)]:
        caplog.clear()
        assert agrees(tablegen.solve(solver, *arguments, **keywords, conditions=True).iloc[0], in_base_units)
        assert logged() == codes

    table = tablegen.load(solver, **inputs)
    record = json.loads(saved(table, "json").read_text())
    assert agrees(record["rows"][0], quoted) and agrees(csv_rows(table)[0], quoted, within=0.01)
    assert " ".join(condition["code"] for condition in record.get("conditions", [])) == codes
    cells = {cell.value for row in openpyxl.load_workbook(saved(table, "xlsx")).active.rows for cell in row}
    assert codes in cells if codes else "conditions" not in cells

    page = words_of(create_app().test_client().get(f"/solvers/{solver}", query_string=inputs).text)
    assert all(words_of(condition["text"].split(". ")[0]) in page for condition in by_command["conditions"])
    assert all(f"{figure:.6g}".replace("-", "−") in page for figure in quoted.values())


@pytest.mark.parametrize(
    "fault",
    [
        {"A_s": 2},
        {"h": 22.3},
        {"support": 7},
        {"support": "fixed"},
        {"stirrups": "maybe"},
        {"v_max": 0},
        {"d": -1},
        {"span": "14’-16”"},
    ],
    ids=str,
)
def test_what_one_way_refuses_has_no_answer_by_any(run, fault):
    inputs = BEAM | fault
    assert run("calc", "beam-rating", *(f"{key}={value}" for key, value in inputs.items())).refused()
    assert create_app().test_client().get("/solvers/beam-rating", query_string=inputs).status_code == 400
    for row in by_schedule(run, "beam-rating", inputs):
        assert row["remarks"] and not any(header.startswith("w") for header in row)
    for way in (
        lambda: tablegen.solve("beam-rating", frame_of(inputs)),
        lambda: tablegen.solve("beam-rating", **inputs),
        lambda: tablegen.load("beam-rating", **inputs).frame,
    ):
        try:
            load = way().w[0]
        except tablegen.InputError:
            load = math.nan
        assert math.isnan(load)


def test_a_cell_its_working_and_calc_give_one_figure(run):
    """The load is 812.6 lb/ft², and is rounded down."""
    inputs = {"h": "8", "d": "7", "bar": "1/2", "spacing": "6", "span": "6 ft", "f_c": "650", "f_s": "16000", "n": "15"}
    swept, client = inputs | {"span": "6, 16 ft"}, create_app().test_client()
    assert "812" in str(tablegen.load("slab", **swept)) and csv_rows(tablegen.load("slab", **swept))[0][
        "live"
    ].startswith("812")
    assert (
        "live=812"
        in words_of(client.get("/solvers/slab/table/figures/0", query_string=swept).text).split("Result")[1][:200]
    )
    assert "be 812 lb" in run("calc", "slab", *(f"{key}={value}" for key, value in inputs.items())).out


# Each column's cell, and another that might stand in its place.
CELLS = {
    "Width": ("12", "14"),
    "d": ("20", "21"),
    "Span (ft)": ("14", "15"),
    "Bars": ("3-#7", "4-#7"),
    "Mark": ("B1", "B2"),
    "Notes": ("spalled", "cantilever over the door"),
    "Type": ("Simple", "Cantilever"),
    "Floor": ("2", "3"),
    "As": ("1.8", "2.6"),
    "D": ("23", "25"),
    "N": ("4", "5"),
    "d'": ("2", "3"),
    "Top bars": ("2-#5", "2-#6"),
    "density": ("150 pcf", "140 pcf"),
    "Divisor": ("8", "6"),
    "v": ("40", "50"),
    "n_prime": ("15", "30"),
    "fy": ("33000", "40000"),
    "Flange thk": ("4", "5"),
    "": ("x", "y"),
}
NEEDED = list(CELLS)[:4]


@settings(max_examples=usually(6, 30))
@given(one_of(["beam-rating", "beam-capacity"]), st.lists(one_of(list(CELLS)[4:]), unique=True, max_size=5))
def test_any_cell_changes_the_result_or_its_column_is_named_as_unused(solver, others):
    def calculated(cells):
        result = tablegen.calc(solver, pd.DataFrame([cells]), f_c=650, f_s=16000, n=15)
        unused = " ".join(line for line in result.attrs["basis"] if line.startswith("Columns that were not used"))
        return result.iloc[0, len(cells) :].dropna().to_dict(), unused

    depths = ["d'"] if "Top bars" in others else []
    cells = {header: CELLS[header][0] for header in (*NEEDED, *others, *depths)}
    before, unused = calculated(cells)
    assert any(header.startswith("M_r") for header in before), before["remarks"]
    for position, header in enumerate(cells, start=1):
        title = f"'{header}'" if header else f"column {position}"
        assert title in unused or calculated(cells | {header: CELLS[header][1]})[0] != before, header
