"""The stresses in a beam, and the steel that it needs. These are ours, and follow from Appendix II."""

from dataclasses import replace
from fractions import Fraction

from tablegen.basics.units import AREA, LENGTH, MOMENT, STRESS
from tablegen.solvers import bars, section
from tablegen.solvers import common as q
from tablegen.solvers.conditions import limit, warning, when
from tablegen.solvers.model import (
    POSITIVE,
    Quantity,
    Root,
    Solver,
    minor,
    step,
    unless_it_gives,
    with_special_case,
)
from tablegen.solvers.t_beams import AXIS_DEPTH

_SOURCE = "Derived from Appendix II, equations 4 to 8"
TOP_STRESS = Quantity("f_s_prime", "Compression in top steel", STRESS)

BEAM_REVIEW = Solver(
    "beam-review",
    "Stresses in a beam of known steel",
    _SOURCE,
    (q.b, q.d, q.A_s, q.M, q.n, *section.PARTS),
    (
        q.STEEL_RATIO,
        *section.steps(),
        step(q.found_f_s, "M / (A_s * j * d)", "II.7", unsafe="low"),
        with_special_case(
            step(q.found_f_c, "M * x / I", unsafe="low"),
            section.IS_RECTANGLE,
            step(q.found_f_c, "2 * M / (k * j * b * d**2)", "II.8"),
        ),
        step(
            TOP_STRESS,
            "where(x > d_prime, n_prime, n) * M * (x - d_prime) / I",
            unsafe="low",
            undefined=(section.NO_TOP_STEEL,),
        ),
    ),
    section.ASSUMPTIONS,
    conditions=q.overstresses("f_s", "f_s_prime"),
    parts_assumed=section.PARTS_ASSUMED,
    example={"b": "12", "d": "22", "A_s": "2 2.5 3", "M": "720000", "n": "15"},
    answers=("f_s", "f_c", "f_s_prime"),
    alternatives=section.ALTERNATIVES,
    optional=("n_prime",),
    unchecked=(q.ONLY_BENDING,),
    added=(
        *(quantity.name for quantity in section.PARTS),
        *(step.name for step in section.steps() if step.minor),
        *("f_s_prime", "bar_prime", "count_prime", "A_b_prime", *bars.ADDED),
    ),
    member="beam",
    is_everyday=True,
)

_NEEDS_TOP_STEEL = "d_prime > 0 and M > M_b"
_BALANCED_MOMENT = {"M": "M_b"}

_WITHOUT_TOP_STEEL = (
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
        undefined=(
            when("d_prime == 0 and R >= f_c / 3", "No ratio of steel will do. The beam must be deeper or broader."),
        ),
    ),
)

# The axis stays at its balanced depth, unless the top steel would then be overstressed. It is then raised until both
# layers of steel are at their allowed stress, and the concrete is below its own.
_WITH_TOP_STEEL = (
    section.TOP_RATIO,
    unless_it_gives(
        when(
            f"{_NEEDS_TOP_STEEL} and x <= d_prime",
            "The top steel would not be above the neutral axis. Put it nearer the top, or make the beam deeper.",
        ),
        minor("x", AXIS_DEPTH, "min(k_b * d, (n * d + n_prime * d_prime) / (n + n_prime))", dimension=LENGTH),
    ),
    minor("f", "Stress that the concrete reaches", "f_s * x / (n * (d - x))", dimension=STRESS),
    minor("M_1", "Moment that the concrete takes", "f * b * x * (d - x / 3) / 2", dimension=MOMENT),
    minor("A_1", "Steel to balance the concrete", "M_1 / (f_s * (d - x / 3))", dimension=AREA),
    minor("A_2", "Steel to balance the top steel", "(M - M_1) / (f_s * (d - d_prime))", dimension=AREA),
)

BEAM_DESIGN = Solver(
    "beam-design",
    "Least steel for a rectangular beam of known size",
    _SOURCE,
    (q.b, q.d, replace(q.M, range=POSITIVE), q.allowed_f_c, q.allowed_f_s, q.n, section.d_prime, section.displaced),
    (
        step(q.R, "M / (b * d**2)"),
        minor("k_b", "Depth of the balanced neutral axis", "1 / (1 + f_s / (n * f_c))", "II.2"),
        minor("M_b", "Balanced moment", "f_c * k_b * (1 - k_b / 3) * b * d**2 / 2", "II.8", MOMENT),
        *_WITHOUT_TOP_STEEL,
        *_WITH_TOP_STEEL,
        step(q.k, f"where({_NEEDS_TOP_STEEL}, x / d, max(k_s, k_c))"),
        step(q.j, f"where({_NEEDS_TOP_STEEL}, M / (f_s * (A_1 + A_2) * d), 1 - k / 3)", unsafe="high"),
        unless_it_gives(
            q.MORE_STEEL_THAN_SECTION,
            step(q.p, f"where({_NEEDS_TOP_STEEL}, (A_1 + A_2) / (b * d), k**2 / (2 * n * (1 - k)))", unsafe="low"),
        ),
        step(q.A_s, "p * b * d", unsafe="low"),
        step(q.steel_governs, f"where({_NEEDS_TOP_STEEL}, x > d_prime, k_s >= k_c)"),
        step(
            bars.top_steel,
            f"where({_NEEDS_TOP_STEEL}, "
            "(M - M_1) * x / ((n_prime - displaced) * f * (x - d_prime) * (d - d_prime)), 0)",
            unsafe="low",
            undefined=(when("d_prime == 0", section.NO_TOP_STEEL.note), when("p >= 1", q.ALL_STEEL)),
        ),
    ),
    (*q.STRAIGHT_LINE, section.TOP_STEEL_COUNTS_N_TIMES),
    example={"b": "12", "d": "22 24 26", "M": "720000", "f_c": "650", "f_s": "16000", "n": "15"},
    answers=("A_s", "A_s_prime"),
    parts_assumed={section.TOP_STEEL_COUNTS_N_TIMES: "d_prime"},
    conditions=(
        limit(f"steel_governs == 1 and ({_NEEDS_TOP_STEEL}) == 0", q.STEEL_GOVERNS.note),
        q.CONCRETE_GOVERNS.of("p", "A_s"),
        when(
            "d_prime == 0 and M > M_b",
            "The moment is past the balanced moment, {M}, at which both materials reach their allowed stresses. "
            "More steel adds little: the remedy is a deeper beam, or top steel.",
            _BALANCED_MOMENT,
        ),
        when("d_prime == 0 and M > M_b", "To have top steel designed, give its depth, $d_prime$."),
        when(_NEEDS_TOP_STEEL, "Top steel takes the moment past the balanced moment, {M}.", _BALANCED_MOMENT),
        when("d_prime > 0 and M <= M_b", "No top steel is needed."),
        *q.STRENGTHS_TYPED,
        warning(
            "much-steel",
            "A_s_prime > 0 and A_s + A_s_prime > b * d / 10",
            "The steel is over a tenth of the section. Make the beam larger.",
        ),
    ),
    optional=("n_prime",),
    unchecked=(q.ONLY_BENDING,),
    added=("d_prime", "displaced", "k_b", "M_b", "A_s_prime", *(step.name for step in _WITH_TOP_STEEL)),
    member="beam",
    is_everyday=True,
)
