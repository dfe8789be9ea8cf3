"""Chimneys and hollow circular beams (Appendix III)."""

from dataclasses import replace
from fractions import Fraction

from tablegen.basics.units import AREA, FORCE, LENGTH, LINE_LOAD, STRESS
from tablegen.solvers import bars
from tablegen.solvers import common as q
from tablegen.solvers.conditions import when
from tablegen.solvers.model import (
    NOT_NEGATIVE,
    Quantity,
    Root,
    Solver,
    Usual,
    minor,
    step,
    unless,
    unless_it_gives,
)

WEIGHT = Quantity("W", "Weight above the section", FORCE, NOT_NEGATIVE, usual=Usual(2000, 5e7))
MOMENT = replace(q.M, meaning="Moment of the wind", usual=Usual(20_000, 3e10))
DIAMETER = Quantity("D", "Mean diameter", LENGTH, usual=Usual(1.75 * q.FOOT, 80 * q.FOOT))
THICKNESS = Quantity("t", "Thickness of shell", LENGTH, usual=Usual(1, 60))
STEEL = replace(q.A_s, usual=Usual(0.1, 2000))

WALL_TOO_THICK = when("t > D / 2", "The wall would be thicker than its radius. The chimney must be wider.")

_RING = (
    minor("c", "Cosine of α", "1 - 2 * k"),
    minor("alpha", "Half the angle in compression", "acos(c)"),
    minor("s", "Sine of α", "sin(alpha)"),
    minor("beta", "Half the angle in tension", "pi - alpha"),
    step(
        Quantity("C_P", "Constant for compression", aliases=("Cc",)),
        "2 * (s - alpha * c) / (1 - c)",
        "III.2",
        unsafe="high",
    ),
    step(
        Quantity("C_T", "Constant for tension", aliases=("Ct",)),
        "2 * (s + beta * c) / (1 + c)",
        "III.4",
        unsafe="high",
    ),
    minor(
        "l_1",
        "Neutral axis to centre of compression, in radii",
        "(alpha * c**2 - 3 * s * c / 2 + alpha / 2) / (s - alpha * c)",
        "III.3",
    ),
    minor(
        "l_2",
        "Neutral axis to centre of tension, in radii",
        "(beta * c**2 + 3 * s * c / 2 + beta / 2) / (s + beta * c)",
        "III.5",
    ),
    step(Quantity("z", "Arm of weight"), "(l_1 + c) / 2", unsafe="high"),
    step(q.j, "(l_1 + l_2) / 2", unsafe="high"),
)
_MINOR_RING = tuple(replace(ring_step, minor=True) for ring_step in _RING)
ASSUMPTIONS = (*q.STRAIGHT_LINE, "The shell is thin, so all its material lies on the mean circle.")
UNCHECKED = ("Only the stresses are considered, not buckling, heat or the least thickness that can be built.",)

CHIMNEY = Solver(
    "chimney",
    "Constants of a thin reinforced ring",
    "Appendix III, equations 2 to 5, from p. 766",
    (q.k,),
    _RING,
    ASSUMPTIONS,
    uses={
        "z": "With $D$ the mean diameter, the neutral axis is $k$$D$ from the compressed side, the centre of "
        "compression is $z$$D$ from the centre, and the centre of tension is $j$$D$ from that of compression."
    },
    example={"k": "0.2 0.3 0.4 0.5"},
    member="chimney",
    group="Chimneys",
)

_AREA = "2 * pi * (M - W * z * D) / (C_T * f_s * j * D)"
_NOT_BALANCED = when(
    "M <= W * z * D",
    "These two stresses cannot be reached together. The steel may still be in tension, and the concrete overstressed: "
    "design the section by chimney-thickness.",
)
_NO_CONCRETE = when(
    f"2 * W + (C_T * f_s - C_P * f_c * n) * ({_AREA}) / pi <= 0",
    "At these stresses the steel would take all the compression, so the method gives no thickness.",
)

_SHELL = "(2 * W + (C_T * f_s - C_P * f_c * n) * A_s / pi) / (C_P * f_c * D) + A_s / (pi * D)"
_NO_ROOM = when(f"{_SHELL.replace('A_s', f'({_AREA})')} > D / 2", WALL_TOO_THICK.note)

CHIMNEY_DESIGN = Solver(
    "chimney-design",
    "Steel and thickness of a chimney, or with W = 0 of a hollow circular beam",
    "Appendix III, equations 6 to 8, pp. 771–772",
    (WEIGHT, MOMENT, DIAMETER, q.f_c, q.f_s, q.n),
    (
        replace(q.BALANCED_AXIS, equation="III.1"),
        *_RING,
        *unless(
            [_NOT_BALANCED, _NO_CONCRETE, _NO_ROOM],
            step(STEEL, _AREA, "III.6", unsafe="low"),
            step(
                Quantity("A_s_approx", "Approximate area of steel", AREA),
                "8 * (M - W * z * D) / (C_T * f_s * D)",
                "III.7",
                unsafe="low",
            ),
        ),
        step(THICKNESS, _SHELL, "III.8", unsafe="low"),
    ),
    ASSUMPTIONS,
    example={"W": "400000", "M": "30e6 40e6 50e6", "D": "120", "f_c": "500", "f_s": "14000", "n": "15"},
    answers=("t", "A_s"),
    member="chimney",
    group="Chimneys",
    conditions=q.STRENGTHS_TYPED,
    unchecked=UNCHECKED,
)

# Equations 2 and 4 give the two forces; these are those forces over f_c r.
_FORCES = (
    minor("P", "Compression over f_c r", "C_P * (t_c + n * t_s)", "III.2", LENGTH),
    minor("T", "Tension over f_c r", "C_T * t_s * n * (1 - k) / k", "III.4", LENGTH),
)

_AXIS_BY_TRIAL = step(
    q.k,
    "M * (P - T) - W * D * (P * z + T * (j - z))",  # the forces must stand to their moment as W does to M
    "III.6",
    undefined=(when("M <= W * D / 4", "The whole ring is in compression."),),
)

CHIMNEY_REVIEW = Solver(
    "chimney-review",
    "Stresses in a chimney of known steel and thickness",
    "Appendix III, equations 2 to 6 worked backwards",
    (WEIGHT, MOMENT, DIAMETER, STEEL, THICKNESS, q.n),
    (
        minor("t_s", "Thickness of an equal shell of steel", "A_s / (pi * D)", dimension=LENGTH),
        *unless(
            [when("t <= t_s", "The steel would fill the whole shell."), WALL_TOO_THICK],
            minor("t_c", "Thickness of concrete", "t - t_s", dimension=LENGTH),
        ),
        replace(_AXIS_BY_TRIAL, root=Root(Fraction(0), Fraction(1), _MINOR_RING + _FORCES)),
        *_MINOR_RING,
        *_FORCES,
        step(
            q.found_f_c,
            "where(M <= W * D / 4, (W + 4 * M / D) / (pi * D * (t_c + n * t_s)),"
            " 2 * M / (D**2 * (P * z + T * (j - z))))",
            unsafe="low",
        ),
        step(replace(q.f_s, usual=Usual(0, 120_000)), "n * f_c * (1 - k) / k", "III.1", unsafe="low"),
    ),
    ASSUMPTIONS,
    example={"W": "400000", "M": "30e6 40e6 50e6", "D": "120", "A_s": "40", "t": "11", "n": "15"},
    conditions=q.overstresses("f_s"),
    answers=("f_c", "f_s"),
    alternatives=bars.counted("pi * D"),
    member="chimney",
    group="Chimneys",
    unchecked=UNCHECKED,
    added=bars.ADDED,
    is_everyday=True,
)

# At a given ratio of steel the stresses vary as 1/t, so a shell of unit thickness is reviewed.
_UNIT_FORCES = (
    minor("P", "Compression over f_c r t", "C_P * (1 - p + n * p)", "III.2"),
    minor("T", "Tension over f_c r t", "C_T * p * n * (1 - k) / k", "III.4"),
)

CHIMNEY_THICKNESS = Solver(
    "chimney-thickness",
    "Least thickness of a chimney with a given ratio of steel",
    "Derived from Appendix III, equations 2 to 6",
    (WEIGHT, MOMENT, DIAMETER, q.p, q.allowed_f_c, q.allowed_f_s, q.n),
    (
        replace(_AXIS_BY_TRIAL, root=Root(Fraction(0), Fraction(1), _MINOR_RING + _UNIT_FORCES)),
        *_MINOR_RING,
        *_UNIT_FORCES,
        minor(
            "N_c",
            "Stress in concrete times thickness",
            "where(M <= W * D / 4, (W + 4 * M / D) / (pi * D * (1 - p + n * p)),"
            " 2 * M / (D**2 * (P * z + T * (j - z))))",
            dimension=LINE_LOAD,
        ),
        minor(
            "N_s",
            "Tension in steel times thickness",
            "where(M <= W * D / 4, 0, n * N_c * (1 - k) / k)",
            "III.1",
            LINE_LOAD,
        ),
        unless_it_gives(WALL_TOO_THICK, step(THICKNESS, "max(N_c / f_c, N_s / f_s)", unsafe="low")),
        step(STEEL, "p * pi * D * t", unsafe="low"),
        step(q.steel_governs, "N_s / f_s >= N_c / f_c"),
    ),
    ASSUMPTIONS,
    conditions=(q.STEEL_GOVERNS, q.CONCRETE_GOVERNS.of("t", "A_s"), *q.STRENGTHS_TYPED),
    example={"W": "600000", "M": "24e6 30e6 36e6", "D": "96", "p": "0.005", "f_c": "500", "f_s": "14000", "n": "15"},
    answers=("t", "A_s"),
    member="chimney",
    group="Chimneys",
    unchecked=UNCHECKED,
    is_everyday=True,
)

CHIMNEY_HOOPS = Solver(
    "chimney-hoops",
    "Hoop steel of a chimney, for shear and temperature",
    "Appendix III, equation 9",
    (
        Quantity("h_1", "Height above the section", LENGTH, NOT_NEGATIVE, usual=Usual(10 * q.FOOT, 1000 * q.FOOT)),
        Quantity(
            "F",
            "Effective wind pressure",
            STRESS,
            NOT_NEGATIVE,
            usual=Usual(3 * q.PER_SQUARE_FOOT, 150 * q.PER_SQUARE_FOOT),
        ),
        q.f_s,
        THICKNESS,
    ),
    (
        step(
            Quantity("p_0", "Ratio of hoop steel"),
            "h_1 * F / (2 * 0.783 * f_s * t) + 0.0025",
            "III.9",
            unsafe="low",
        ),
    ),
    (
        "The hoops take all the vertical shear, with $j$ at its average of 0.783; 0.0025 is added for temperature.",
        "The treatise's 18.8 is 24 × 0.783, for height in feet and pressure in pounds per square foot.",
    ),
    example={"h_1": "600 1200 1800", "F": "0.2", "f_s": "14000", "t": "6"},
    group="Chimneys",
)
