"""Flat slabs, as a ring clamped at the column and free at its outer edge (Chapter XXI, after Eddy)."""

from dataclasses import replace

from tablegen.basics.units import LENGTH, LINE_LOAD, MOMENT_PER_LENGTH, STRESS
from tablegen.solvers.common import FOOT, PER_SQUARE_FOOT
from tablegen.solvers.conditions import when
from tablegen.solvers.model import NOT_NEGATIVE, Quantity, Range, Solver, Step, Usual, minor, step, unless

_G = Quantity("g", "Poisson’s ratio", range=Range("0", "0.5", True, True))
_LOG_BASE = Quantity("log_base", "Base of logarithms", range=Range("1"), default="10", shown_as="B")


def _constant(name: str, formula: str) -> Step:
    load = "uniform" if name[-1].isdigit() else "edge"
    return step(Quantity(name, f"Constant for {load} load"), formula, "derived")


def _moment(name: str, meaning: str, formula: str, equation: str) -> Step:
    return step(Quantity(name, meaning, MOMENT_PER_LENGTH), formula, equation)


_CONSTANTS = (
    minor("L", "Natural logarithm of R", "ln(R)"),
    minor("N", "Common divisor", "(1 + g) * R**2 + 1 - g"),
    _constant("C_1", "(1 - g) * R**2 * (4 * (1 + g) * R**2 * L + (1 - g) * R**2 + 1 + g) / (16 * N)"),
    _constant("C_2", "(1 + g) * R**2 * L / 4 - (3 + g) * R**2 / 16 - C_1 / R**2"),
    _constant("C_3", "(1 + g) * R**2 * ln(log_base) / 4"),
    _constant("C_4", "C_2 + (1 - g) * R**2 / 4"),
    _constant("C_a", "(1 - g) * R**3 * ((1 + g) * L + 1) / (2 * N)"),
    _constant("C_b", "(1 + g) * R * L / 2 - C_a / R**2"),
    _constant("C_c", "(1 + g) * R * ln(log_base) / 2"),
    _constant("C_d", "C_b + (1 - g) * R / 2"),
)
_ASSUMPTIONS = (
    "The slab is a thin elastic ring, clamped at radius $r_0$ and free at $r_1$, under a uniform load $w$ "
    "and a load $q$ along its outer edge.",
    "The constants are derived from the plate equation, since our excerpt of the treatise does not show them.",
    "The treatise writes “log” with no base. We assume common logarithms, $log_base$ = 10, unless another is stated.",
    "Its 0.1 and 0.2 in XXI.54 and XXI.55 are taken exactly, as (1 + 3$g$)/16 and (3 + $g$)/16, "
    "so that the moment vanishes at the free edge.",
)

FLAT_SLAB = Solver(
    "flat-slab",
    "Constants for the moments in a flat slab",
    "Chapter XXI, equations 52 to 57, from p. 483",
    (Quantity("r_ratio", "Ratio of radii", range=Range("1"), shown_as="r_1/r_0", usual=Usual(1, 30)), _G, _LOG_BASE),
    (
        minor("R", "Ratio of radii", "r_ratio"),
        *_CONSTANTS,
        step(
            Quantity("m_w", "Moment factor for uniform load"),
            "(3 + g) / 16 + C_1 + C_2",
            "XXI.55",
            unsafe="low",
        ),
        step(Quantity("m_q", "Moment factor for edge load"), "C_a + C_b", "XXI.57", unsafe="low"),
    ),
    _ASSUMPTIONS,
    uses={
        "C_1": "The greatest moment per unit length is at the column, and is $w$ $r_0$² $m_w$ + $q$ $r_0$ $m_q$, "
        "where $m_w$ = (3 + $g$)/16 + $C_1$ + $C_2$ and $m_q$ = $C_a$ + $C_b$."
    },
    example={"r_ratio": "1.5 2 3 4", "g": "0.1"},
    member="flat-slab",
    group="Slabs",
)

FLAT_SLAB_MOMENTS = Solver(
    "flat-slab-moments",
    "Moments at any radius of a flat slab",
    "Chapter XXI, equations 54 to 57, from p. 483",
    (
        Quantity("r_0", "Radius of column head", LENGTH, usual=Usual(4, 10 * FOOT)),
        Quantity("r_1", "Outer radius", LENGTH, usual=Usual(FOOT, 40 * FOOT)),
        Quantity("r", "Radius", LENGTH, usual=Usual(4, 40 * FOOT)),
        Quantity("w", "Uniform load", STRESS, NOT_NEGATIVE, usual=Usual(10 * PER_SQUARE_FOOT, 3000 * PER_SQUARE_FOOT)),
        Quantity("q", "Load along the edge", LINE_LOAD, NOT_NEGATIVE, usual=Usual(10 / FOOT, 25_000 / FOOT)),
        _G,
    ),
    (
        minor("log_base", "Base of logarithms", "10"),
        *unless(
            [when("r_1 <= r_0", "The outer radius must exceed that of the column head.")],
            minor("R", "Ratio of radii", "r_1 / r_0"),
        ),
        *unless(
            [when("r < r_0 or r > r_1", "The radius is outside the ring from $r_0$ to $r_1$.")],
            minor("x", "Radius over that of the column head", "r / r_0"),
        ),
        *(replace(constant, minor=True) for constant in _CONSTANTS),
        _moment(
            "M_1",
            "Circumferential moment from uniform load",
            "w * r_0**2 * ((1 + 3 * g) * x**2 / 16 - C_1 / x**2 - C_3 * log10(x) + C_4)",
            "XXI.54",
        ),
        _moment(
            "M_2",
            "Radial moment from uniform load",
            "w * r_0**2 * ((3 + g) * x**2 / 16 + C_1 / x**2 - C_3 * log10(x) + C_2)",
            "XXI.55",
        ),
        _moment(
            "M_a",
            "Circumferential moment from edge load",
            "q * r_0 * (-(C_a / x**2) - C_c * log10(x) + C_d)",
            "XXI.56",
        ),
        _moment("M_b", "Radial moment from edge load", "q * r_0 * (C_a / x**2 - C_c * log10(x) + C_b)", "XXI.57"),
    ),
    (*_ASSUMPTIONS, "Hogging moments are positive."),
    example={"r_0": "24", "r_1": "48", "r": "24 32 40 48", "w": "2", "q": "200", "g": "0.1"},
    member="flat-slab",
    group="Slabs",
)
