"""One member gives one answer, with the same warnings, by the command, a schedule, Python, a table and the browser."""

import csv
import html
import json
import re
from pathlib import Path

import pandas as pd
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

import tablegen
from tablegen.web.server import create_app

# A few words of each warning, which are the same on every kind of page.
WARNINGS = [
    *("outside the usual range", "more bars than one", "twice the depth", "four times the depth"),
    *("concrete’s strength", "steel’s strength", "own weight, which", "bear its own weight", "divisor is larger"),
    *("tenth of the section", "may buckle"),
]
HEADERS = {"b": "Width", "span": "Span", "support": "Support", "bars": "Bars", "t": "tf", "b_prime": "bw"}
ANSWERS = {"beam-rating": "w", "slab": "w", "column": "P"}
PER_FOOT = {"beam-rating": 12, "slab": 144, "column": 1}

one_of = st.sampled_from
stresses = {"f_c": one_of([650, 800, 2000]), "f_s": one_of([16000, 16000, 45000]), "n": one_of([10, 15])}
supports = {"support": one_of(["simple", "cantilever", "continuous"]), "divisor": one_of([8, 12])}
members = st.one_of(
    st.tuples(
        st.just("beam-rating"),
        st.fixed_dictionaries(
            {"b": one_of([12, 48]), "d": one_of([14, 22]), "span": one_of([18, "5 ft", "16 ft", "40 ft"]), **stresses}
            | {"bars": one_of(["3-#6", "2-#7 + 1-#6", "7-#9", "2-3/4 sq"]), "t": st.just(4), "b_prime": st.just(12)},
            optional=supports,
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


def warnings_in(text):
    text = " ".join(text.split())
    return {words for words in WARNINGS if words in text}


@settings(max_examples=25)
@given(members)
def test_one_member_by_every_way(run, caplog, member):
    solver, inputs = member
    name, typed = ANSWERS[solver], [f"{key}={value}" for key, value in inputs.items()]
    caplog.clear()
    by_command = run("calc", solver, *typed, "--json")
    answer, expected = json.loads(by_command.out)[name], warnings_in(caplog.text)
    quoted = pytest.approx(answer * PER_FOOT[solver], rel=1e-5)

    def result_in(row):
        return float(next(value for header, value in row.items() if header.startswith(f"{name} (")))

    frame = pd.DataFrame([{HEADERS.get(key, key): value for key, value in inputs.items()}])
    frame.to_csv("in.csv", index=False)
    run("calc", solver, "--from", "in.csv", "-o", "out.csv")
    (row,) = csv.DictReader(Path("out.csv").read_text("utf-8-sig").splitlines())
    assert (result_in(row), warnings_in(row["remarks"])) == (quoted, expected)
    row = tablegen.calc(solver, frame).iloc[0]
    assert (result_in(row), warnings_in(row["remarks"])) == (quoted, expected)

    for solve in (lambda: tablegen.solve(solver, frame), lambda: tablegen.solve(solver, **inputs)):
        caplog.clear()
        assert (solve()[name][0], warnings_in(caplog.text)) == (pytest.approx(answer), expected)

    caplog.clear()
    table = tablegen.load(solver, **inputs)
    assert (table.frame[name][0], warnings_in(caplog.text)) == (quoted, expected)
    assert warnings_in(str(table)) == expected

    page = create_app().test_client().get(f"/solvers/{solver}", query_string=inputs).text
    text = html.unescape(re.sub("<[^>]+>", "", page))
    assert warnings_in(text) == expected
    assert f"{answer:.6g}" in re.sub(r"(?<=[0-9])\s(?=[0-9]{3})", "", text)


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


@settings(max_examples=30)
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
