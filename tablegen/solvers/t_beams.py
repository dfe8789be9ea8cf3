"""T-beams (Appendix II, equations 14 to 29)."""

from dataclasses import replace

from tablegen.basics.units import AREA, LENGTH, STRESS, VOLUME
from tablegen.solvers import bars
from tablegen.solvers import common as q
from tablegen.solvers.conditions import when
from tablegen.solvers.model import NOT_NEGATIVE, Quantity, Solver, minor, step, unless

AXIS_DEPTH = "Distance from the top to the neutral axis"
STEM_TOO_BROAD = when("b_prime > b", "The stem is broader than the flange.")
# Where the stem's breadth is not known, the flange's is the most that it could be.
STEM = "where(b_prime > 0, b_prime, b)"
STEEL_FILLS_SECTION = when(f"A_s >= b * min(t, d) + {STEM} * max(d - t, 0)", q.ALL_STEEL)

T_BEAM = Solver(
    "t-beam",
    "Stresses in a T-beam",
    "Appendix II, equations 14 to 29, from p. 754",
    (
        replace(q.b, meaning="Breadth of flange"),
        replace(q.b_prime, range=NOT_NEGATIVE),
        q.flange,
        q.d,
        q.A_s,
        q.n,
        q.M,
    ),
    (
        *unless(
            [STEM_TOO_BROAD, STEEL_FILLS_SECTION],
            minor(
                "x_r",
                "Depth of neutral axis in a rectangle as broad as the flange",
                "2 * d / (1 + sqrt(1 + 2 * b * d / (n * A_s)))",
                "II.6",
                LENGTH,
            ),
        ),
        minor(
            "S",
            "Half the linear coefficient of the quadratic in x",
            "n * A_s + (b - b_prime) * t",
            "II.23",
            AREA,
        ),
        minor(
            "Q",
            "Constant term of the quadratic in x",
            "2 * n * d * A_s + (b - b_prime) * t**2",
            "II.23",
            VOLUME,
        ),
        minor(
            "x",
            AXIS_DEPTH,
            "where(x_r <= t, x_r, Q / (S + sqrt(S**2 + b_prime * Q)))",
            "II.23",
            LENGTH,
        ),
        # With the axis inside the flange, u = x turns the next two formulas into the rectangle's.
        minor("u", "Depth of flange in compression", "min(t, x)", dimension=LENGTH),
        minor(
            "F",
            "Twice the first moment of the compressed area",
            "u * (2 * x - u) * b + (x - u)**2 * b_prime",
            "II.27",
            VOLUME,
        ),
        minor(
            "z",
            "Depth of resultant compression",
            "((x * u**2 - 2 * u**3 / 3) * b + (x - u)**2 * (u + (x - u) / 3) * b_prime) / F",
            "II.24",
            LENGTH,
        ),
        step(q.k, "x / d"),
        step(q.j, "1 - z / d", "II.25", unsafe="high"),
        step(q.found_f_c, "2 * M * x / (F * j * d)", "II.29", unsafe="low"),
        step(q.found_f_s, "M / (A_s * j * d)", "II.28", unsafe="low"),
        step(
            Quantity("f_s_approx", "Approximate stress in steel", STRESS),
            "M / (A_s * (d - t / 2))",
            "II.22",
            unsafe="low",
            undefined=(when("t > d", "The flange is thicker than the depth to steel."),),
        ),
    ),
    (
        *q.STRAIGHT_LINE,
        "Compression is uniform across the flange. With $b_prime$ = 0 the stem's share of it is neglected.",
    ),
    conditions=(
        when("x_r <= t", "The neutral axis lies in the flange, so the beam acts as a rectangle.", on=("k",)),
        *q.overstresses("f_s"),
    ),
    example={"b": "24", "b_prime": "8", "t": "3", "d": "9.5", "A_s": "1.5 2 2.5", "n": "15", "M": "240000"},
    answers=("f_s", "f_c"),
    alternatives=bars.counted(STEM),
    unchecked=(q.ONLY_BENDING,),
    added=bars.ADDED,
    member="beam",
)
