"""What each column holds is found by what fits."""

import io
import json
import math
import random

import pytest
from helpers import csv_rows, usually
from printing import STEEL, as_columns, as_csv, axis, balanced, tidy_rows, to, wide_rows, wrong

import tablegen
from tablegen import InputError

FOUND = {
    "a head below its numbers": ("12", "p,10,12,15\n,k,,\n.005,.270,.292,.319\n.010,.358,.384,.481", 6),
    "heads like a title": ("12", "DEPTH OF AXIS\nSteel ratio 10 12 15\n.005 .270 .292 .319\n.010 .358 .384 .481", 6),
    "a frame's index": ("12", ",0,1,2\n0,p,12,15\n1,.005,.292,.319\n2,.010,.384,.481", 4),
    "a remark in one row": ("12", "p Remark 10 12 15\n.005 .270 .292 .319\n.010 usual .358 .384 .481", 6),
    "a column of strangers": ("12", "(ratio) (remark) 10 12 15\n.005 7 .270 .292 .319\n.010 8 .358 .384 .481", 6),
    "on its side": ("12", "n = 15\np,.005,.010\nk,.319,.481", 2),
    "on its side, unnamed": ("12", "n = 15\nEisen,.005,.010,.015,.020\nAchse,.319,.481,.483,.531", 4),
    "inputs listed above": ("12", "n,15\n\np,k\n.005,.319\n.010,.481", 2),
    "a number in a foreign title": (
        "12",
        "Tafel 3. Verhältniszahl 15\nμ;x\n0,005;0,319\n0,010;.481\n0,015;0,483\n0,020;0,531",
        4,
    ),
    "a figure midway down its group": (
        "12",
        "n,p,k\n,.005,.292\n12,.01,.384\n,.015,.446\n,.005,.319\n15,.01,.481\n,.015,.483",
        6,
    ),
    "a line for each value": (
        "rectangular",
        "p,,12,15\n.005,Axis,.292,.319\n,Arm,.903,.894\n.010,Axis,.384,.481\n,Arm,.872,.861\n"
        ".015,Axis,.446,.483\n,Arm,.851,.839",
        12,
    ),
    "ruled halves": (
        "rectangular",
        """n = 15
      |   Values    |      |   Values
  p   +------+------+  p   +------+------
      |  k   |  j   |      |  k   |  j
------+------+------+------+------+------
 .005 | .319 | .894 | .015 | .483 | .839
 .010 | .481 | .861 | .020 | .531 | .823""",
        8,
    ),
}


@pytest.mark.parametrize(("against", "content", "count"), FOUND.values(), ids=FOUND)
def test_odd_shapes(check, against, content, count):
    result = check(against, content)
    assert (len(result.frame), wrong(result)) == (count, {".481": "differs"})


def taken_for(result):
    return [(one["column"], one["name"], one["by"]) for one in result.columns]


def test_columns_with_no_heads_in_any_order(check):
    rows = [
        [to(one["R"], 1), f_s, to(one["k"], 3), f_c]
        for f_s in (14000, 16000)
        for f_c in (500, 650, 800)
        for one in [balanced(f_c, f_s, 15)]
    ]
    result = check("balanced", as_csv(rows), n=15)
    assert result.summary["agrees"] == 12
    assert taken_for(result) == [(1, "R", "fit"), (2, "f_s", "fit"), (3, "k", "fit"), (4, "f_c", "fit")]


def test_another_books_symbols_and_per_cent(check):
    content = """| Grade | σcbc (N/mm²) | σst (N/mm²) | m | k | j | R (N/mm²) | pt (%) |
|---|---|---|---|---|---|---|---|
| M15 | 5 | 140 | 18.67 | 0.400 | 0.867 | 0.867 | 0.71 |
| M20 | 7 | 230 | 13.33 | 0.289 | 0.904 | 0.913 | 0.44 |"""
    result = check("balanced", content, units="si")
    assert result.summary["agrees"] == 8
    assert [name for _, name, _ in taken_for(result)] == ["f_c", "f_s", "n", "k", "j", "R", "p"]


def test_heads_wrapped_over_two_lines(check):
    content = "Stress in,Stress in,Depth of\nconcrete,steel,neutral axis\n500,16000,.319\n650,16000,.397"
    assert wrong(check("balanced", content, n=15)) == {".397": "differs"}


def test_the_decimal_mark_and_the_scale_are_those_that_fit(check):
    assert check("balanced", "fc   fs      R\n500  16,000  71\n650  16,000  108", n=15).summary["agrees"] == 2
    result = check("12", "p,n,k\n0.8,15,.384\n1.2,15,.446")
    assert result.summary["agrees"] == 2 and "p from per cent" in repr(result)


def test_a_flag_is_obeyed_and_a_far_better_reading_is_named(check):
    content = as_csv([["a", "b", "c"], *tidy_rows()[1:]])
    result = check("rectangular", content, n=15, column={2: "j", 3: "k"})
    assert (result.passed, taken_for(result)[1:]) == (False, [(2, "j", "flag"), (3, "k", "flag")])
    assert "--column 2=k --column 3=j" in repr(result)
    assert len(check("rectangular", content, n=15, column={3: ""}).not_compared) == 8


def test_heads_that_are_symbols_are_obeyed(check):
    result = check("rectangular", as_csv([["p", "j", "k"], *tidy_rows()[1:]]), n=15)
    assert result.summary["differs"] == 16 and "fits far better" in repr(result)


def test_two_readings_that_fit_alike_are_refused(check, spec):
    twins = spec('inputs.x = [1, 9]\nformulas.y = "sqrt(x)"\nformulas.z = "sqrt(x) + 1e-7"')
    content = as_csv([x, to(x**0.5, 3)] for x in (2, 3, 5, 6, 7))
    with pytest.raises(InputError, match="--column 2="):
        check(twins, content)
    assert check(twins, content, column={2: "z"}).passed


def test_a_missing_input_is_asked_for_with_the_value_that_fits(check):
    with pytest.raises(InputError, match=r"no column gives n.*fit --set n=12"):
        check("12", as_csv(tidy_rows(12)))


MORE_UNHEADED = [
    ("2", {}, "balanced", {}),
    ("8", {"n": 12}, "doubly", {"n": 12}),
    ("9", {}, "flat-slab", {}),
    ("11", {"n": 12}, "balanced", {"n": 12}),
    ("11b", {"n": 12}, "given-steel", {"n": 12}),
    ("12", {}, "rectangular", {}),
]


def unheaded(name, **settings):
    rows = csv_rows(tablegen.load(name, **settings))
    varied = [head for head in rows[0] if len({row[head] for row in rows}) > 1]
    return as_csv([row[head] for head in varied] for row in rows)


@pytest.mark.parametrize(
    ("name", "settings", "against", "fixed"),
    [
        ("1", {}, "chimney", {}),
        ("11", {"n": 10, "f_s": 18000}, "balanced", {"n": 10, "f_s": 18000}),
        ("12", {"n": 13.3}, "rectangular", {"n": 13.3}),
        ("table-11-si", {"n": 15}, "balanced", {"n": 15}),
        *usually([], MORE_UNHEADED),
    ],
)
def test_the_method_is_found_with_no_heads(write, name, settings, against, fixed):
    result = tablegen.check(write(unheaded(name, **settings)))
    assert result.against in (against, f"table-{name}") and set(result.frame.verdict) == {"agrees"}
    assert {key: result.frame.inputs.iloc[-1][key] for key in fixed} == fixed


def test_the_method_of_a_wide_table_in_another_language(run, write):
    rows = wide_rows(head="m = {}")
    rows[0][0], rows[3][2] = "Доля стали", "0.341"
    result = run("check", write(as_columns(rows)), "--json")
    record = json.loads(result.out)
    assert (result.code, record["against"], record["summary"]["agrees"]) == (1, "rectangular", 31)
    assert record["columns"][1] | {"head": ""} == {
        "column": 2, "head": "", "name": "k", "role": "value", "unit": "", "at": {"n": "10"}, "by": "fit",
    }  # fmt: skip


def test_the_simplest_method_is_chosen(write):
    """The parabola at n = 20 has the same axis as the straight line at n = 15."""
    result = tablegen.check(write(as_csv([to(p, 3), to(axis(p, 15), 3)] for p in STEEL)))
    assert (result.against, result.frame.inputs[0]["n"]) == ("rectangular", 15)


CHANCE = random.Random(1909)
UNRELATED = {
    "random": [[to(CHANCE.random(), 3) for _ in range(4)] for _ in range(30)],
    "random whole numbers": [[CHANCE.randint(1, 99) for _ in range(6)] for _ in range(12)],
    "a proportion": [[x / 20, to(x * 6.75, 1)] for x in range(4, 21)],
    "squares": [[x, x * x, to(x**0.5, 4)] for x in range(1, 30)],
    "logarithms": [[x, to(math.log10(x), 4)] for x in range(2, 40)],
    "interest": [["Years", 3, 4, 5], *([y, *(to((1 + r / 100) ** y, 4) for r in (3, 4, 5))] for y in range(1, 21))],
}


@pytest.mark.parametrize("name", usually(["a proportion", "squares", "logarithms"], list(UNRELATED)))
def test_unrelated_figures_are_refused(run, write, name):
    path = write(as_csv(UNRELATED[name]))
    assert run("check", path).refused("better than chance", "candidate")
    assert run("check", "balanced", path).refused("nothing could be compared")


def bare_constants(stresses, f_s, n):
    rows = [[f_c, *(f"{balanced(f_c, f_s, n)[name]:.3g}" for name in ("k", "j", "p", "R", "C"))] for f_c in stresses]
    return "\n".join(",".join(map(str, row)) for row in rows)


@pytest.mark.parametrize(("step", "f_s", "n"), [(5, 14000, 12), (25, 16000, 15)])
def test_no_column_of_values_is_pressed_into_service_for_a_missing_input(check, step, f_s, n):
    with pytest.raises(InputError, match=f"fit --set f_s={f_s} --set n={n}"):
        check("balanced", bare_constants(range(400, 900, step), f_s, n))


def test_five_values_over_a_short_range_are_known_though_each_is_nearly_straight():
    result = tablegen.check(io.StringIO(bare_constants(range(400, 500, 5), 14000, 12)))
    assert result.summary["agrees"] == 100
