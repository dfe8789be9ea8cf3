"""A safe load is safe in shear too, and its result says what it rests on."""

import json
import re
from math import isnan, pi

import pytest
from helpers import point

import tablegen

STRESSES = {"f_c": 650, "f_s": 16000, "n": 15}
TYPED = [f"{name}={value}" for name, value in STRESSES.items()]
SHORT_SLAB = ["slab", "h=8", "d=7", "bar=3/4", "spacing=5", "span=4 ft", *TYPED]
SHORT_BEAM = ["beam-rating", "b=10", "d=20", "bar=1.25", "count=3", "span=5 ft", "f_c=800", "f_s=18000", "n=15"]
BEAM = ["beam-rating", "b=12", "d=22", "A_s=2", "span=18 ft"]


@pytest.fixture
def result(run):
    """The summary at the end of `calc`, on one line."""
    return lambda *arguments: " ".join(run("calc", *arguments).out.split("\nResult\n")[1].split())


@pytest.fixture
def figures(run):
    return lambda *arguments: json.loads(run("calc", *arguments, "--json").out)


def test_shear_limits_a_short_slab(figures, result):
    found = figures(*SHORT_SLAB)
    assert [144 * found[name] for name in ("w_m", "w", "live")] == pytest.approx([3838.3, 1425.5, 1325.5], abs=0.05)
    assert (found["v_actual"], found["u_actual"]) == pytest.approx((40, 84.9), abs=0.05)
    summary = result(*SHORT_SLAB)
    assert all(words in summary for words in ("1325 lb/ft²", "Bond governs.", "bond stress, 84.9 psi", "v = 40 psi"))
    assert "concrete governs" not in summary


def test_shear_limits_a_short_beam_even_with_web_steel(figures, result):
    found = figures(*SHORT_BEAM)
    assert [12 * found[name] for name in ("w_m", "w", "w_v")] == pytest.approx([22809, 7946.7, 2648.9], rel=2e-5)
    assert (found["v_actual"], found["u_actual"]) == pytest.approx((120, 101.9), abs=0.05)
    assert "Shear governs." in result(*SHORT_BEAM) and "concrete governs" not in result(*SHORT_BEAM)
    assert figures(*SHORT_BEAM, "v_max=150")["v_actual"] == pytest.approx(150)


@pytest.mark.parametrize(
    ("given", "divisor", "share"),
    [
        ({}, 10, 0.5),
        ({"support": "simple"}, 8, 0.5),
        ({"support": "cantilever"}, 2, 1),
        ({"support": "simple", "divisor": 12}, 12, 0.5),
        ({"divisor": 2}, 2, 1),
    ],
)
def test_the_support_sets_the_moment_and_the_end_shear(given, divisor, share):
    found = point("beam-rating", b=12, d=22, A_s=2, span=216, **STRESSES, **given)
    assert found.w_m * 216**2 / divisor == pytest.approx(found.M_r)
    assert found.v_actual == pytest.approx(share * found.w * 216 / (12 * found.j * 22))


def test_the_result_names_the_support_that_it_assumed_and_what_it_left_unchecked(result):
    assumed, stated = result(*BEAM, *TYPED), result(*BEAM, *TYPED, "support=simple")
    assert "Assumed by default: support = continuous" in assumed and "Deflection" in assumed
    assert "v_max = 3 v" in assumed
    assert "support =" not in stated and "divisor" not in stated and "simply supported" in stated


@pytest.mark.parametrize(
    ("arguments", "warning"),
    [
        ([*BEAM, "f_c=3000", "f_s=40000", "n=9"], "strength"),
        (["beam-rating", "b=12", "d=10", "A_s=0.6", "span=40 ft", *TYPED], "at least 125 lb/ft"),
        (["web-steel", "w=400", "span=216", "b_prime=14", "jd=24.6", "v=40", "A_v=0.392", "f_s=16000"], "over the 120"),
        (["web-steel", "w=150", "span=216", "b_prime=14", "jd=24.6", "v=40", "A_v=2", "f_s=16000"], "lever arm"),
        (["column", "f_c=450", "n=15", "b=12", "h=12", "A_s=2", "length=20 ft"], "may buckle"),
    ],
)
def test_an_unsafe_answer_draws_a_warning(run, arguments, warning):
    assert warning in " ".join(run("calc", *arguments).err.split())


def test_area_and_bars_that_disagree_are_refused(run):
    assert run("calc", *BEAM, "bar=1", "count=3", *TYPED).refused("either A_s or the bars")


@pytest.mark.parametrize("name", ["slab-loads", "beam-loads"])
def test_the_tables_of_loads_mark_high_shear(name):
    assert "shear" in " ".join(str(tablegen.load(name)).split("═")[-1].split("\n\n")[1].lower().split())


def test_top_steel_is_designed_and_the_beam_then_carries_its_moment():
    section = {"b": 12, "d": 20, "d_prime": 2}
    designed = point("beam-design", M=900000, **section, **STRESSES)
    assert (designed.A_s, designed.A_s_prime) == pytest.approx((3.178763, 2.972297), abs=1e-6)
    steel = {"A_s": designed.A_s, "A_s_prime": designed.A_s_prime}
    assert point("beam-capacity", **section, **steel, **STRESSES).M_r == pytest.approx(900000)
    reviewed = point("beam-review", M=900000, n=15, **section, **steel)
    assert (reviewed.f_c, reviewed.f_s) == pytest.approx((650, 16000))


def test_a_review_with_a_flange_agrees_with_the_t_beam_solver():
    section = {"b": 42, "b_prime": 11, "t": 4, "d": 20, "A_s": 4, "n": 15, "M": 1e6}
    reviewed, tee = point("beam-review", **section), point("t-beam", **section)
    assert (reviewed.f_c, reviewed.f_s) == pytest.approx((tee.f_c, tee.f_s))


def test_a_column_of_known_size_and_bars(figures):
    steel = 4 * pi / 4
    found = figures("column", "f_c=450", "n=15", "b=12", "h=16", "bars=4-#8")
    assert found["P"] == pytest.approx(450 * (12 * 16 - steel) + 15 * 450 * steel)


RECTANGLE = {"b": 12, "d": 22, "h": 24, "bars": "4-#8", "span": 144, "support": "simple"}
TEE = {"b": 48, "t": 4, "b_prime": 10, "d": 22, "h": 24, "bars": "3-#9", "span": 288}


@pytest.mark.parametrize(
    ("beam", "loads", "with_stirrups", "codes"),
    [
        (RECTANGLE, (3312.5, 1498.9, 3139.3, 1498.9), 3139.3, "bond web-steel"),
        (TEE, (1408.6, 676.6, 1438.5, 676.6), 897.1, "support-moment web-steel"),
    ],
)
def test_the_safe_load_is_the_least_of_its_limits(beam, loads, with_stirrups, codes):
    unknown, yes, no = (
        point("beam-rating", **beam, **STRESSES, stirrups=one, conditions=True) for one in ("?", True, "none")
    )
    assert [12 * unknown[name] for name in ("w", "w_v", "w_u", "w_safe")] == pytest.approx(loads, abs=0.05)
    assert unknown.live_safe == pytest.approx(unknown.w_safe - unknown.dead) and unknown.conditions == codes
    assert (12 * yes.w_safe, yes.w) == (pytest.approx(with_stirrups, abs=0.05), unknown.w)
    assert "stirrup-size" in yes.conditions and "web-steel" not in yes.conditions
    assert (no.w, no.w_safe, no.conditions) == (no.w_v, no.w_v, "")


def test_bond_limits_a_slabs_safe_load():
    found = point("slab", h=6, d=5, bars="1/2 @ 6", span=72, **STRESSES)
    assert [144 * found[name] for name in ("w", "w_v", "w_u", "w_safe")] == pytest.approx(
        [641, 705.2, 369.2, 369.2], abs=0.05
    )


def typed(inputs):
    return [f"{name}={value}" for name, value in inputs.items()]


def test_the_answer_leads_with_the_safe_load_and_then_says_what_would_raise_it(result):
    summary = result("beam-rating", *typed(RECTANGLE), *TYPED)
    assert summary.startswith(
        "Safe live load, live_safe = 1198 lb/ft Shear governs. It would be 3012 lb/ft with stirrups and better bond"
    )
    assert "The stem at the support governs" in result("beam-rating", *typed(TEE), *TYPED, "stirrups=yes")


def test_a_cantilever_says_which_steel_is_where_and_calls_none_of_it_top_steel(run, result):
    beam = "beam-rating", *typed(RECTANGLE | {"support": "cantilever", "bars_prime": "2-#5", "d_prime": 2}), *TYPED
    assert "4-#8, is taken to be at the top" in result(*beam)
    for page in (run("calc", *beam).out, str(tablegen.load(beam[0], **dict(one.split("=") for one in beam[1:])))):
        assert not re.search("(?i)top (steel|bar)", page)


def test_spaced_bars_lie_in_the_stem():
    beam = TEE | {"bars": "#6 @ 4", "span": 360, "support": "simple"}
    found = point("beam-rating", **beam, **STRESSES, conditions=True)
    assert (12 * found.w, found.conditions) == (pytest.approx(272.4, abs=0.05), "own-weight")
    assert isnan(point("beam-rating", **beam | {"b_prime": 0}, **STRESSES).w)


def test_the_ready_table_of_beams_stops_at_the_cap_on_shear(figures):
    assert figures("beam-loads", "d=24", "span=8")["w_b"] == pytest.approx(7560)
    uncapped = point("safe-load", p=0.0075, d=24, span=96, **STRESSES, conditions=True)
    assert (144 * uncapped.w, uncapped.conditions) == (pytest.approx(9450), "shear-limit web-steel")


@pytest.mark.parametrize(("moment", "codes"), [("55 kip ft", ["overstress"]), ("25 kip ft", [])])
def test_a_stress_beyond_the_period_has_a_condition(figures, moment, codes):
    found = figures("beam-review", "b=12", "d=22", "bars=2-#6", f"M={moment}", "n=15")
    assert [condition["code"] for condition in found["conditions"]] == codes


@pytest.mark.parametrize(
    ("arguments", "words"),
    [
        (["beam-rating", *typed(RECTANGLE | {"d": 23.9}), *TYPED], "d = 23.9 in and half a bar exceed h = 24 in"),
        (["beam-rating", *typed(RECTANGLE), "bars_prime=2-#8", "d_prime=0.45", *TYPED], "less than half a bar"),
        (["eccentric", "b=12", "h=20", "d=19.8", "bars=2-#8", "N=6e4", "M=4e5", "n=15"], "stand out"),
        (["beam-rating", *typed(RECTANGLE), *TYPED, "v_max=0"], "greater than 0"),
    ],
)
def test_what_is_refused(run, arguments, words):
    assert run("calc", *arguments).refused(words)
