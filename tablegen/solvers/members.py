"""Slabs and beams as an engineer meets them. These follow from Appendix II, but are not the treatise's own."""

from dataclasses import replace
from fractions import Fraction

from tablegen.basics.units import DENSITY, LENGTH, STRESS
from tablegen.solvers import bars
from tablegen.solvers import common as q
from tablegen.solvers.beams import SAFE_LOAD
from tablegen.solvers.model import NOT_NEGATIVE, POSITIVE, Quantity, Root, Solver, minor, step, when

_SOURCE = "Derived from Appendix II, equations 4 to 8"

SLAB = Solver(
    "slab",
    "Safe load on a slab of known bars",
    f"{_SOURCE}, as in Chapter XXI, Example 10",
    (
        Quantity("h", "Thickness of slab", LENGTH),
        q.d,
        bars.bar,
        bars.spacing,
        *SAFE_LOAD.inputs[2:],
        bars.shape,
        Quantity("density", "Weight of concrete", DENSITY, NOT_NEGATIVE, default="150 lb/ft3"),
    ),
    (
        bars.ONE_BAR,
        step(
            q.p,
            "A_b / (spacing * d)",
            undefined=(bars.OVERLAP, when("d + bar / 2 > h", "The bars would lie outside the slab.")),
        ),
        *SAFE_LOAD.steps,
        step(Quantity("dead", "Weight of slab", STRESS, is_on_a_floor=True), "density * h", unsafe="low"),
        step(Quantity("live", "Safe live load", STRESS, is_on_a_floor=True), "w - dead", unsafe="high"),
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
    governs=q.GOVERNS,
    member="beam",
)

BEAM_REVIEW = Solver(
    "beam-review",
    "Stresses in a rectangular beam of known steel",
    _SOURCE,
    (q.b, q.d, q.A_s, q.M, q.n),
    (
        step(q.p, "A_s / (b * d)"),
        q.CRACKED_AXIS,
        q.ARM,
        step(q.f_s, "M / (A_s * j * d)", "II.7", unsafe="low"),
        step(q.f_c, "2 * M / (k * j * b * d**2)", "II.8", unsafe="low"),
    ),
    (*q.STRAIGHT_LINE, q.ONLY_BENDING),
    example={"b": "12", "d": "22", "A_s": "2 2.5 3", "M": "720000", "n": "15"},
    alternatives=(bars.COUNTED, bars.SPACED),
    member="beam",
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
        step(q.p, "k**2 / (2 * n * (1 - k))", unsafe="low"),
        step(q.A_s, "p * b * d", unsafe="low"),
        step(q.steel_governs, "k_s >= k_c"),
    ),
    (*q.STRAIGHT_LINE, q.ONLY_BENDING),
    marks={"p": q.CONCRETE_GOVERNS, "A_s": q.CONCRETE_GOVERNS},
    example={"b": "12", "d": "22 24 26", "M": "720000", "f_c": "650", "f_s": "16000", "n": "15"},
    governs=q.GOVERNS,
    member="beam",
)
