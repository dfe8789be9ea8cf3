"""The cracked section of a beam: a rectangle or a T, with or without top steel. Several solvers begin with it."""

from dataclasses import replace

from tablegen.basics.units import AREA, LENGTH, SECOND_MOMENT, VOLUME
from tablegen.solvers import bars
from tablegen.solvers import common as q
from tablegen.solvers.conditions import when
from tablegen.solvers.model import YES_OR_NO, Quantity, Step, Usual, minor, step, unless, with_special_case
from tablegen.solvers.t_beams import AXIS_DEPTH, STEM, STEM_TOO_BROAD

d_prime = q.absent_unless_given(Quantity("d_prime", "Depth to top steel", LENGTH, usual=Usual(0.4, 15)))
displaced = Quantity(
    "displaced", "1 to deduct the concrete that top steel displaces", range=YES_OR_NO, default="0", is_whole=True
)
PARTS = (q.absent_unless_given(q.flange), q.absent_unless_given(q.b_prime), bars.top_steel, d_prime, displaced)

IS_RECTANGLE = "t == 0 and A_s_prime == 0"
TOP_RATIO = step(replace(q.n, name="n_prime", meaning="Ratio of moduli for top steel", headers=()), "n", minor=True)
NO_TOP_STEEL = when("A_s_prime == 0", "There is no top steel.")
TOP_STEEL_OUT_OF_PLACE = (
    when("A_s_prime > 0 and d_prime == 0", "Top steel needs a depth. Give $d_prime$."),
    when("d_prime >= d", "The top steel must lie above the bottom steel."),
)

_IMPOSSIBLE = (
    STEM_TOO_BROAD,
    when(f"A_s + A_s_prime >= b * min(t, d) + {STEM} * max(d - t, 0)", q.ALL_STEEL),
    when("t == 0 and b_prime > 0 and b_prime < b", "A stem needs a flange. Give its thickness, $t$."),
    *TOP_STEEL_OUT_OF_PLACE,
)

# The axis lies below a level if the steel under it has a greater first moment about it than the concrete over it.
_CONCRETE_OVER_TOP_STEEL = "b * d_prime**2 - where(t > 0 and d_prime > t, (b - b_prime) * (d_prime - t)**2, 0)"
_AXIS_IS_BELOW_FLANGE = "t > 0 and n * A_s * (d - t) > b * t**2 / 2 + m * A_s_prime * (t - d_prime)"


def steps(flange_is_in_tension: str = "") -> tuple[Step, ...]:
    """A plain rectangle is shown by way of p, so a solver must have that step before these.

    Where the condition `flange_is_in_tension` holds, as it does in a cantilever, only the stem resists.
    """

    def usually(formula: str, for_the_stem_alone: str) -> str:
        return f"where({flange_is_in_tension}, {for_the_stem_alone}, {formula})" if flange_is_in_tension else formula

    impossible = list(_IMPOSSIBLE)
    if flange_is_in_tension:
        note = "A cantilever’s flange is in tension, so only its stem resists. Give the stem’s breadth, $b_prime$."
        impossible.append(when(f"{flange_is_in_tension} and b_prime == 0", note))
    over_top_steel = usually(_CONCRETE_OVER_TOP_STEEL, "b_prime * d_prime**2")
    times = f"where(2 * n * A_s * (d - d_prime) > {over_top_steel}, n_prime - displaced, n)"
    overhang = usually(f"where({_AXIS_IS_BELOW_FLANGE}, b - b_prime, 0)", "0")
    return (
        TOP_RATIO,
        *unless(impossible, minor("m", "Times that top steel counts", times)),
        minor("o", "Overhang of the flange", overhang, dimension=LENGTH),
        minor("s", "Breadth at the neutral axis", usually("b - o", "b_prime"), dimension=LENGTH),
        *_FROM_THE_BREADTHS,
    )


_FROM_THE_BREADTHS = (
    minor("S", "Half the linear coefficient of the quadratic in x", "n * A_s + m * A_s_prime + o * t", dimension=AREA),
    minor(
        "Q",
        "Constant term of the quadratic in x",
        "2 * n * A_s * d + 2 * m * A_s_prime * d_prime + o * t**2",
        dimension=VOLUME,
    ),
    minor("x", AXIS_DEPTH, "Q / (S + sqrt(S**2 + s * Q))", dimension=LENGTH),
    minor(
        "I",
        "Moment of inertia of the cracked section",
        "s * x**3 / 3 + o * (x**3 - (x - t)**3) / 3 + n * A_s * (d - x)**2 + m * A_s_prime * (x - d_prime)**2",
        dimension=SECOND_MOMENT,
    ),
    with_special_case(step(q.k, "x / d"), IS_RECTANGLE, q.CRACKED_AXIS),
    with_special_case(step(q.j, "I / (n * A_s * (d - x) * d)", unsafe="high"), IS_RECTANGLE, q.ARM),
)

TOP_STEEL_COUNTS_N_TIMES = (
    "Top steel counts $n$ times, as in the treatise, unless $n_prime$ or $displaced$ says otherwise."
)
_OF_A_FLANGE = (
    "With a flange, $b$ is its breadth. The stem’s share of the compression is neglected unless $b_prime$ is given."
)
ASSUMPTIONS = (*q.STRAIGHT_LINE, _OF_A_FLANGE, TOP_STEEL_COUNTS_N_TIMES)
PARTS_ASSUMED = {_OF_A_FLANGE: "t", TOP_STEEL_COUNTS_N_TIMES: "A_s_prime"}
_SPACED_IN_THE_STEM = bars.spaced(
    "where(t > 0, b_prime, b)",
    when("t > 0 and b_prime == 0", "Spaced bars lie in the stem of a T-beam. Give the stem’s breadth, $b_prime$."),
)
ALTERNATIVES = (*bars.counted(STEM), _SPACED_IN_THE_STEM, *bars.COUNTED_ON_TOP)
