"""A rectangular section under a thrust and a moment together. This is outside our excerpts of the treatise."""

from dataclasses import replace
from fractions import Fraction

from tablegen.basics.units import AREA, FORCE, LENGTH, MOMENT, SECOND_MOMENT, STRESS, VOLUME
from tablegen.solvers import bars, section
from tablegen.solvers import common as q
from tablegen.solvers.conditions import when
from tablegen.solvers.members import TOP_STRESS
from tablegen.solvers.model import NOT_NEGATIVE, Quantity, Root, Solver, Usual, minor, step, unless
from tablegen.solvers.t_beams import AXIS_DEPTH

_THRUST = Quantity(
    "N", "Thrust at mid-depth", FORCE, NOT_NEGATIVE, usual=Usual(200, 5e7), headers=("P", "thrust", "axial load")
)
_IMPOSSIBLE = (
    when("d > h", "The steel would lie outside the section."),
    when("A_s + A_s_prime >= b * h", q.ALL_STEEL),
    *section.TOP_STEEL_OUT_OF_PLACE,
)
_IS_CRACKED = "f_b < 0"

_UNCRACKED = (
    *unless(
        _IMPOSSIBLE, minor("A", "Area of the transformed section", "b * h + n * (A_s + A_s_prime)", dimension=AREA)
    ),
    minor("y", "Depth of its centroid", "(b * h**2 / 2 + n * A_s * d + n * A_s_prime * d_prime) / A", dimension=LENGTH),
    minor(
        "I",
        "Its moment of inertia",
        "b * h**3 / 12 + b * h * (h / 2 - y)**2 + n * A_s * (d - y)**2 + n * A_s_prime * (y - d_prime)**2",
        dimension=SECOND_MOMENT,
    ),
    minor("M_0", "Moment about its centroid", "M + N * (y - h / 2)", dimension=MOMENT),
    *unless(
        [when("N / A + M_0 * y / I < 0", "The top would be in tension. Turn the section over.")],
        minor("f_b", "Compression at the bottom, if uncracked", "N / A - M_0 * (h - y) / I", dimension=STRESS),
    ),
)

# The force and the moment in the cracked section are F and G times f_c / x.
_CRACKED = (
    step(
        Quantity("x", AXIS_DEPTH, LENGTH),
        "where(N > 0, x_0 + u * (h - x_0), x_0)",
        undefined=(when("f_b >= 0", "The whole section is in compression."),),
    ),
    minor(
        "F",
        "Factor for the thrust",
        "b * x**2 / 2 + n * A_s_prime * (x - d_prime) - n * A_s * (d - x)",
        dimension=VOLUME,
    ),
    minor(
        "G",
        "Factor for the moment",
        "b * x**2 / 2 * (h / 2 - x / 3) + n * A_s_prime * (x - d_prime) * (h / 2 - d_prime)"
        " + n * A_s * (d - x) * (d - h / 2)",
        dimension=SECOND_MOMENT,
    ),
)

# The cubic in x may have false roots, at which the section would be pulled. The true one lies between the axis in pure
# bending and the bottom, so the search is for a share of that distance.
_AXIS_BY_TRIAL = (
    minor("S", "Transformed area of all the steel", "n * (A_s + A_s_prime)", dimension=AREA),
    minor(
        "x_0",
        "Neutral axis with no thrust",
        "(sqrt(S**2 + 2 * b * n * (A_s * d + A_s_prime * d_prime)) - S) / b",
        dimension=LENGTH,
    ),
    step(
        Quantity("u", "Share of the way from there to the bottom"),
        "N * G - M * F",
        root=Root(Fraction(0), Fraction(1), _CRACKED),
        minor=True,
    ),
)

ECCENTRIC = Solver(
    "eccentric",
    "Stresses under bending with direct stress",
    "Equilibrium of the section, by the straight-line theory",
    (
        q.b,
        q.h,
        q.d,
        q.A_s,
        _THRUST,
        replace(q.M, meaning="Moment about mid-depth"),
        q.n,
        bars.top_steel,
        section.d_prime,
    ),
    (
        *_UNCRACKED,
        *_AXIS_BY_TRIAL,
        *_CRACKED,
        step(
            q.found_f_c,
            f"where({_IS_CRACKED}, where(M > 0, M * x / G, N * x / F), max(N / A + M_0 * y / I, f_b))",
            unsafe="low",
        ),
        step(
            Quantity("f_s", "Tension in bottom steel", STRESS),
            f"n * where({_IS_CRACKED}, f_c * (d - x) / x, M_0 * (d - y) / I - N / A)",
        ),
        step(
            TOP_STRESS,
            f"n * where({_IS_CRACKED}, f_c * (x - d_prime) / x, N / A + M_0 * (y - d_prime) / I)",
            unsafe="low",
            undefined=(section.NO_TOP_STEEL,),
        ),
    ),
    (*q.STRAIGHT_LINE, "All steel counts $n$ times its area. The top is the face that the moment compresses."),
    example={"b": "12", "h": "20", "d": "18", "A_s": "1.8", "N": "60000", "M": "400000 600000 800000", "n": "15"},
    answers=("f_c", "f_s", "f_s_prime"),
    conditions=(
        *q.overstresses("f_s", "f_s_prime"),
        when(_IS_CRACKED, "The section is cracked."),
        when("f_b >= 0", "The whole section is in compression."),
        when("f_s < 0", "The bottom steel is in compression, so its tension is negative."),
    ),
    alternatives=(*map(bars.inside_the_depth, (*bars.counted("b"), bars.spaced("b"))), *bars.COUNTED_ON_TOP),
    unchecked=("Slenderness and shear are not considered.",),
    member="eccentric",
    group="Columns",
    is_everyday=True,
)
