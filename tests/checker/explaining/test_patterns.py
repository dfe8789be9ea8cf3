"""A fault that runs through many figures is one finding, and slide-rule work is no misprint."""

import json
import random
from decimal import ROUND_DOWN

import pytest
from printing import STEEL, as_csv, axis, balanced, tidy_rows, to

import tablegen

STRESSES = [(f_c, f_s) for f_s in (12000, 14000, 16000, 18000) for f_c in range(500, 801, 50)]


def column_of(name, figure):
    rows = ([f_c, f_s, 15, figure(f_c=f_c, f_s=f_s, **balanced(f_c, f_s, 15))] for f_c, f_s in STRESSES)
    return as_csv([["f_c", "f_s", "n", name], *rows])


def doubly_as_transcribed():
    rows = [["p", "p_prime", "d_ratio", "n", "C_s_prime"]]
    for p in STEEL[2:]:
        k = (30 * (p + 0.001) + 225 * (p + 0.01) ** 2) ** 0.5 - 15 * (p + 0.01)
        rows.append([p, 0.01, 0.1, 15, to(p * (1 - k) / k * (1 - k / 3) + 0.01 * (k / 3 - 0.1), 4)])
    return as_csv(rows)


def slipped():
    rows = tidy_rows()
    for at in range(8, 3, -1):
        rows[at][1] = rows[at - 1][1]
    return "n = 15\n" + as_csv(rows)


FAULTS = {
    "slipped": ("rectangular", slipped(), "slipped a row down"),
    "factor": ("balanced", column_of("R", lambda R, **_: to(R * 144, 0)), "psf"),
    "factor ": ("balanced", column_of("R", lambda R, **_: to(R * 1.25, 1)), "1.25 times"),
    "rounded-constant": ("balanced", column_of("j", lambda k, **_: to(1 - 0.33 * k, 4)), "0.33"),
    "rounded-constant ": ("balanced", column_of("R", lambda f_c, k, **_: to(f_c * k * 7 / 16, 1)), "j taken as 0.875"),
    "as-transcribed": ("doubly", doubly_as_transcribed(), "II.42"),
    "truncated": ("balanced", column_of("k", lambda k, **_: to(k, 3, ROUND_DOWN)), "truncated"),
    "rounded-step": ("balanced", column_of("j", lambda k, **_: to(1 - round(k, 2) / 3, 3)), "k rounded to 2"),
    "wrong-table": (
        "balanced",
        column_of("k", lambda f_c, f_s, **_: to((f_c * 7 + f_s) % 900 / 1000, 3)),
        "probably not",
    ),
}


@pytest.mark.parametrize("kind", FAULTS)
def test_one_finding(run, write, kind):
    against, content, words = FAULTS[kind]
    record = json.loads(run("check", against, path := write(content), "--json").out)
    (pattern,) = record["patterns"]
    assert pattern["kind"] == kind.strip() and words in pattern["text"]
    assert {cause["kind"] for cell in record["cells"] for cause in cell["causes"]} <= {kind.strip()}
    assert run("check", against, path).out.count("printed") <= 2


def test_a_constant_of_a_specs_own_formula_rounded(check, spec):
    rows = [["d", "A"], *([d, to(3.14 * d * d / 4, 2)] for d in range(5, 20))]
    assert "calculated with 3.14 for pi" in repr(
        check(spec('inputs.d = [1, 2]\nformulas.A = "pi * d**2 / 4"'), as_csv(rows))
    )


@pytest.mark.parametrize("scatter", [0.001, 0.003])
def test_slide_rule_scatter_is_no_misprint_but_a_misprint_among_it_is(check, scatter):
    chance = random.Random(1909)
    lines = column_of("R", lambda R, **_: to(R * chance.gauss(1, scatter), 2)).splitlines()
    frame = check("balanced", "\n".join([*lines, "650,16000,15,170.53"])).frame
    assert (frame.verdict == "differs").sum() > 10
    assert [causes[0]["kind"] for causes in frame.causes if causes] == ["transposed"]


def test_a_lone_close_figure_gets_no_cause(run):
    cells = json.loads(run("check", "--json").out)["cells"]
    assert [cell["causes"] for cell in cells if cell["verdict"] == "close"] == [[]] * 14


def test_the_terminal_shows_the_worst_and_says_how_to_see_the_rest(run, write):
    chance = random.Random(1)
    rows = [
        [p, 15, to(axis(p, 15) + (p * 1e4 % 4 < 1) * chance.uniform(0.02, 0.3), 3)]
        for p in (n / 1e4 for n in range(1, 401))
    ]
    path = write(as_csv([["p", "n", "k"], *rows]))
    differing = tablegen.check("12", path).summary["differs"]
    text = run("check", "12", path).out
    assert (text.count("printed"), run("check", "12", path, "--all").out.count("printed")) == (30, differing)
    assert differing > 60 and f"Not listed singly: {differing - 30}" in text and "--all" in text
