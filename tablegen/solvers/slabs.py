"""A slab as an engineer meets it. This follows from Appendix II, but is not the treatise's own."""

from dataclasses import replace
from functools import partial

from tablegen.basics.units import LENGTH, LINE_LOAD, STRESS
from tablegen.solvers import bars, spans
from tablegen.solvers import common as q
from tablegen.solvers.beams import BENDING_STRENGTH, STEEL_GOVERNS, USE_OF_W
from tablegen.solvers.conditions import limit, refusal, when
from tablegen.solvers.model import Quantity, Solver, Usual, minor, step

_THICKNESS = Quantity(
    "h",
    "Thickness of slab",
    LENGTH,
    usual=Usual(1.5, 48),
    headers=(*q.h.headers, "t", "thickness", "slab thickness", "overall depth"),
)
_BARS_OUTSIDE = refusal(
    "bars-outside",
    "d + bar / 2 > h",
    "The bars would lie outside the slab, since $d$ = {d} and half a bar exceed $h$ = {h}. Correct one of them.",
    footnote="The bars would lie outside the slab.",
)
_IMPOSSIBLE = (bars.OVERLAP, _BARS_OUTSIDE, when("A_b >= spacing * d", q.ALL_STEEL))
_CEILINGS = spans.Ceiling("w_v", spans.SHEAR_GOVERNS.note), spans.Ceiling("w_u", spans.BOND_GOVERNS)
_TOO_HEAVY = "The slab cannot safely bear its own weight."
_load = partial(spans.load, dimension=STRESS)


SLAB = Solver(
    "slab",
    "Safe load on a slab of known bars",
    "Derived from Appendix II, equations 4 to 8, as in Chapter XXI, Example 10",
    (
        _THICKNESS,
        q.d,
        bars.bar,
        bars.spacing,
        replace(q.span, usual=Usual(2 * q.FOOT, 50 * q.FOOT)),
        q.allowed_f_c,
        q.allowed_f_s,
        q.n,
        spans.support,
        bars.shape,
        q.density,
        spans.allowed_shear,
    ),
    (
        spans.DIVISOR,
        bars.ONE_BAR,
        step(q.p, "A_b / (spacing * d)", undefined=_IMPOSSIBLE),
        *BENDING_STRENGTH,
        step(_load("w_m", "Load that bending allows"), "divisor * R * d**2 / span**2", unsafe="high"),
        spans.SHARE_BY_SUPPORT,
        step(_load("w_v", "Load that shear allows"), "v * j * d / (share * span)", unsafe="high"),
        step(_load("w", spans.TOTAL_LOAD), "min(w_m, w_v)", unsafe="high"),
        STEEL_GOVERNS,
        step(spans.shear_governs, "w_v < w_m"),
        minor("V", "Shear at the support, per unit width", "share * w * span", dimension=LINE_LOAD),
        step(spans.v_actual, "V / (j * d)", unsafe="low"),
        spans.ALLOWED_BOND,
        step(spans.u_actual, f"V * spacing / ({bars.GIRTH} * bar * j * d)", unsafe="low"),
        step(_load("dead", "Weight of slab"), "density * h", unsafe="low"),
        spans.live_load(STRESS),
        step(
            _load("w_u", "Load that bond allows"),
            f"u * {bars.GIRTH} * bar * j * d / (share * span * spacing)",
            unsafe="high",
        ),
        *spans.safe_loads(STRESS, *_CEILINGS),
    ),
    (
        *q.STRAIGHT_LINE,
        spans.MOMENT_BY_DIVISOR,
        "The slab spans one way, and bears no finish but what is counted in the live load.",
    ),
    conditions=(
        *spans.what_governs((q.STEEL_GOVERNS, q.CONCRETE_GOVERNS), *_CEILINGS),
        limit("shear_governs == 0 and steel_governs == 0", q.CONCRETE_GOVERNS.note, "R", *spans.LOADS),
        spans.SHEAR_GOVERNS,
        *spans.SUPPORTS,
        spans.HIGH_BOND,
        _BARS_OUTSIDE,
        bars.CROWDED,
        *q.short_span("h"),
        *q.STRENGTHS_TYPED,
        spans.DIVISOR_TOO_LARGE,
        *spans.too_heavy("dead", _TOO_HEAVY, _TOO_HEAVY),
    ),
    uses={"w": USE_OF_W, **dict.fromkeys(spans.SAFE_LOADS, spans.USE_OF_SAFE_LOADS)},
    example={
        "h": "5",
        "d": "4",
        "bar": "0.5",
        "spacing": "5 6 8 10",
        "span": "120",
        "f_c": "650",
        "f_s": "16000",
        "n": "15",
    },
    answers=("live_safe", "w_safe"),
    raised_to=spans.RAISED_TO,
    optional=("divisor", "u"),
    unchecked=(spans.UNCHECKED,),
    added=(
        *("support", "v", "w_m", "share", "w_v", "shear_governs", "V", "v_actual", "u", "u_actual"),
        *("w_u", *spans.SAFE_LOADS),
    ),
    member="beam",
    group="Slabs",
    is_everyday=True,
)
