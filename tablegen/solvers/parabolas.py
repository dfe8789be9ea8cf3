"""Beams in which the compression is not a straight line, and Talbot's rule for the neutral axis."""

from dataclasses import replace

from tablegen.solvers import common as q
from tablegen.solvers.conditions import proviso, when
from tablegen.solvers.model import Quantity, Range, Solver, minor, step

_ARM = step(q.j, "1 - 3 * k / 8", "II.68", unsafe="high")
_ASSUMPTIONS = (
    q.PLANE_SECTIONS,
    "Compression varies as a parabola with its vertex at the top fibre, where $n$ is the secant ratio.",
    q.NO_TENSION,
)

PARABOLIC = Solver(
    "parabolic",
    "Rectangular beam with parabolic compression and a given ratio of steel",
    "Appendix II, equations 63 to 71, from p. 762",
    (q.p, q.n),
    (
        step(q.k, "sqrt(3 * n * p / 2 + (3 * n * p / 4)**2) - 3 * n * p / 4", "II.67"),
        _ARM,
        step(q.C_c, "2 * k * j / 3", "II.69", unsafe="high"),
    ),
    _ASSUMPTIONS,
    example={"p": "0.006 0.008 0.01 0.012", "n": "15"},
    member="parabola",
    group="Other theories",
)

PARABOLIC_BALANCED = Solver(
    "parabolic-balanced",
    "Rectangular beam with parabolic compression, both materials at their working stresses",
    "Appendix II, equations 63 to 71, from p. 762",
    (q.f_c, q.f_s, q.n),
    (
        replace(q.BALANCED_AXIS, equation="II.63"),
        _ARM,
        step(q.p, "2 * f_c * k / (3 * f_s)", "II.65", unsafe="low"),
        step(q.R, "2 * f_c * k * j / 3", "II.69", unsafe="high"),
        q.DEPTH_CONSTANT_STEP,
    ),
    _ASSUMPTIONS,
    uses={"C": q.USE_OF_C},
    example={"f_c": "500 600 650 700 800", "f_s": "16000", "n": "15"},
    member="parabola",
    group="Other theories",
)

TALBOT_PARABOLA = Solver(
    "talbot-parabola",
    "Rectangular beam by Talbot's parabola, at any stage of loading",
    q.A_PAPER_OF_THE_PERIOD,
    (q.p, q.n, Quantity("q", "Top strain over crushing strain", range=Range("0", "1", True, True))),
    (
        minor("e", "Effective product of n and p", "n * p / (1 - q / 3)"),
        step(q.k, "sqrt(2 * e + e**2) - e"),
        step(q.j, "1 - k * (4 - q) / (12 - 4 * q)", unsafe="high"),
        step(q.C_c, "k * j / 2 * ((1 - q / 3) / (1 - q / 2))", unsafe="high"),
    ),
    (
        q.PLANE_SECTIONS,
        "Stress follows a parabola with its vertex at the crushing strain, and $n$ is the initial ratio.",
        q.NO_TENSION,
    ),
    example={"p": "0.006 0.008 0.01 0.012", "n": "15", "q": "0.5"},
    group="Other theories",
)

TALBOT_LINE = Solver(
    "talbot-line",
    "Talbot's empirical straight line for the neutral axis",
    "Chapter XXI, equation 58, p. 479",
    (q.p, Quantity("k_0", "Intercept of the line", range=Range("0", "1"), default="0.24")),
    (
        step(
            q.k,
            "k_0 + 18 * p",
            "XXI.58",
            undefined=(when("k_0 + 18 * p >= 1", "The line puts the neutral axis at or below the steel."),),
        ),
    ),
    ("The line is fitted to tests, and is meant for $p$ from 0.006 to 0.012.",),
    conditions=(
        proviso("line-range", "p < 0.006 or p > 0.012", "Outside the range of steel for which the line is meant."),
    ),
    example={"p": "0.006 0.008 0.01 0.012"},
    group="Other theories",
)
