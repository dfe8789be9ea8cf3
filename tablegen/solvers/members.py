"""Slabs and beams as an engineer meets them. These follow from Appendix II, but are not the treatise's own."""

from dataclasses import replace
from fractions import Fraction

from tablegen.basics.units import DENSITY, LENGTH, MOMENT, STRESS
from tablegen.solvers import bars
from tablegen.solvers import common as q
from tablegen.solvers.beams import SAFE_LOAD
from tablegen.solvers.model import (
    NOT_NEGATIVE,
    POSITIVE,
    Quantity,
    Root,
    Solver,
    Usual,
    minor,
    step,
    unless_it_gives,
    when,
)

_SOURCE = "Derived from Appendix II, equations 4 to 8"

SLAB = Solver(
    "slab",
    "Safe load on a slab of known bars",
    f"{_SOURCE}, as in Chapter XXI, Example 10",
    (
        Quantity("h", "Thickness of slab", LENGTH, usual=Usual(1.5, 48)),
        q.d,
        bars.bar,
        bars.spacing,
        replace(q.span, usual=Usual(2 * q.FOOT, 50 * q.FOOT)),
        q.allowed_f_c,
        q.allowed_f_s,
        q.n,
        q.divisor,
        bars.shape,
        Quantity(
            "density",
            "Weight of concrete",
            DENSITY,
            NOT_NEGATIVE,
            default="150 lb/ft3",
            usual=Usual(40 * q.PER_CUBIC_FOOT, 300 * q.PER_CUBIC_FOOT),
        ),
    ),
    (
        bars.ONE_BAR,
        step(
            q.p,
            "A_b / (spacing * d)",
            undefined=(
                bars.OVERLAP,
                when("d + bar / 2 > h", "The bars would lie outside the slab."),
                when("A_b >= spacing * d", q.ALL_STEEL),
            ),
        ),
        *SAFE_LOAD.steps,
        step(Quantity("dead", "Weight of slab", STRESS, in_trade_units=True), "density * h", unsafe="low"),
        step(Quantity("live", "Safe live load", STRESS, in_trade_units=True), "w - dead", unsafe="high"),
    ),
    (*SAFE_LOAD.assumptions, "The slab spans one way, and bears no finish but what is counted in the live load."),
    marks={**SAFE_LOAD.marks, "live": when("w < dead", "The slab cannot safely bear its own weight.")},
    uses=SAFE_LOAD.uses,
    example={
        "h": "5",
        "d": "4",
        "bar": "0.5",
        "spacing": "5 6 8 10",
        "span": "120",
        "f_c": "650",
        "f_s": "16000",
        "n": "15",
        "shape": "0",
        "density": "0.0868",
    },
    answers=("live", "w"),
    cautions=(bars.CROWDED, q.TOO_DEEP),
    governs=q.GOVERNS,
    member="beam",
)

BEAM_REVIEW = Solver(
    "beam-review",
    "Stresses in a rectangular beam of known steel",
    _SOURCE,
    (q.b, q.d, q.A_s, q.M, q.n),
    (
        q.STEEL_RATIO,
        q.CRACKED_AXIS,
        q.ARM,
        step(q.found_f_s, "M / (A_s * j * d)", "II.7", unsafe="low"),
        step(q.found_f_c, "2 * M / (k * j * b * d**2)", "II.8", unsafe="low"),
    ),
    (*q.STRAIGHT_LINE, q.ONLY_BENDING),
    example={"b": "12", "d": "22", "A_s": "2 2.5 3", "M": "720000", "n": "15"},
    answers=("f_s", "f_c"),
    alternatives=(bars.counted("b"), bars.SPACED),
    member="beam",
)

_BALANCED_MOMENT = "b * d**2 * f_c / 2 * (1 - 1 / (3 + 3 * f_s / (n * f_c))) / (1 + f_s / (n * f_c))"
_PAST_BALANCE = when(
    f"M > {_BALANCED_MOMENT}",
    "The moment is past the balanced moment, {M}, at which both materials reach their allowed stresses. "
    "More steel adds little: the remedy is a deeper beam, or top steel.",
    minor("M", "Balanced moment", _BALANCED_MOMENT, dimension=MOMENT),
)

BEAM_DESIGN = Solver(
    "beam-design",
    "Least steel for a rectangular beam of known size",
    _SOURCE,
    (q.b, q.d, replace(q.M, range=POSITIVE), q.allowed_f_c, q.allowed_f_s, q.n),
    (
        step(q.R, "M / (b * d**2)"),
        # This is p j = R / f_s, with p written in terms of k.
        step(
            Quantity("k_s", "Depth of neutral axis that the steel needs"),
            "k_s**2 * (1 - k_s / 3) * f_s - 2 * n * (1 - k_s) * R",
            "II.7",
            root=Root(Fraction(0), Fraction(1), ()),
            minor=True,
        ),
        replace(
            minor("k_c", "Depth of neutral axis that the concrete needs", "(3 - sqrt(9 - 24 * R / f_c)) / 2", "II.8"),
            undefined=(when("R >= f_c / 3", "No ratio of steel will do. The beam must be deeper or broader."),),
        ),
        step(q.k, "max(k_s, k_c)"),
        q.ARM,
        unless_it_gives(q.MORE_STEEL_THAN_SECTION, step(q.p, "k**2 / (2 * n * (1 - k))", unsafe="low")),
        step(q.A_s, "p * b * d", unsafe="low"),
        step(q.steel_governs, "k_s >= k_c"),
    ),
    (*q.STRAIGHT_LINE, q.ONLY_BENDING),
    marks={"p": q.CONCRETE_GOVERNS, "A_s": q.CONCRETE_GOVERNS},
    example={"b": "12", "d": "22 24 26", "M": "720000", "f_c": "650", "f_s": "16000", "n": "15"},
    answers=("A_s",),
    governs=(*q.GOVERNS, _PAST_BALANCE),
    member="beam",
)
