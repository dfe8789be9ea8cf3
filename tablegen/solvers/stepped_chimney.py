"""A chimney whose shell thickens downward, so that its weight and its width depend on the answer.

The shell above a section is nowhere thinner than the least thickness, nor thicker than at the section. So the section
is designed twice: under the lightest such shell, which is worst for the steel, and under the heaviest, which may be
worst for the concrete. The ring's forces are those of III.2 to III.6, gathered into a thrust and a moment.
"""

from dataclasses import replace
from fractions import Fraction
from math import pi

from tablegen.basics.units import LENGTH
from tablegen.solvers import common as q
from tablegen.solvers.chimneys import ASSUMPTIONS, DIAMETER, MOMENT, STEEL, THICKNESS, WALL_TOO_THICK, WEIGHT
from tablegen.solvers.conditions import limit, when
from tablegen.solvers.model import NOT_NEGATIVE, Quantity, Root, Solver, Step, minor, step


def _thrust(angle: str) -> str:
    return f"((1 - p) * (sin({angle}) - {angle} * cos({angle})) - pi * n * p * cos({angle}))"


def _moment(angle: str) -> str:
    return f"((1 - p) * ({angle} - sin({angle}) * cos({angle})) + pi * n * p)"


def _angle(name: str, shell: str, residual: str, all_compressed: str) -> Step:
    return step(
        Quantity(name, f"Half the angle in compression, under the {shell} shell"),
        residual,
        root=Root(Fraction(0), Fraction(pi), ()),
        undefined=(when(all_compressed, "The whole ring is in compression."),),
        minor=True,
    )


_FOR_CONCRETE, _FOR_STEEL = "(1 - cos(alpha)) / f_c", "n * (1 + cos(alpha)) / f_s"
_NEARER_ITS_LIMIT = f"max({_FOR_CONCRETE}, {_FOR_STEEL})"
_LIGHT_IS_COMPRESSED = "m * (W * D - 4 * M) >= 8 * M * W / (f_c * D**2)"
_HEAVY_IS_COMPRESSED = "2 * W >= m * f_c * D * t_m"

CHIMNEY_STEPPED = Solver(
    "chimney-stepped",
    "Thickness of a chimney that is safe however the shell above is stepped",
    "Derived from Appendix III, equations 2 to 6",
    (
        replace(WEIGHT, meaning="Weight above the section, at the least thickness"),
        replace(MOMENT, meaning="Moment of the wind on the mean diameter"),
        DIAMETER,
        replace(THICKNESS, name="t_m", meaning="Least thickness", shown_as="t_min"),
        q.p,
        q.allowed_f_c,
        q.allowed_f_s,
        q.n,
        Quantity("spare", "Thickness to spare", LENGTH, NOT_NEGATIVE, default="0", shown_as="t_0"),
    ),
    (
        minor("m", "Transformed area, over the diameter and the thickness", "pi * (1 - p + n * p)"),
        _angle(
            "alpha",
            "lightest",
            f"4 * M * ({_thrust('alpha')} + W / D**2 * {_NEARER_ITS_LIMIT}) - W * D * {_moment('alpha')}",
            _LIGHT_IS_COMPRESSED,
        ),
        minor(
            "u_1",
            "Thickness over outer diameter, under the lightest shell",
            f"where({_LIGHT_IS_COMPRESSED}, 0, 4 * M * {_NEARER_ITS_LIMIT} / (D**3 * {_moment('alpha')}))",
        ),
        _angle("beta", "heaviest", f"f_c * D * t_m * {_thrust('beta')} - W * (1 - cos(beta))", _HEAVY_IS_COMPRESSED),
        step(
            Quantity("u_2", "Thickness over outer diameter, under the heaviest shell"),
            f"where({_HEAVY_IS_COMPRESSED}, 4 * M / (D**2 * (m * f_c * D - W / t_m)),"
            f" 4 * M * (1 - cos(beta)) / (f_c * D**3 * {_moment('beta')}))",
            undefined=(when("W >= m * f_c * D * t_m", "The shell’s own weight may overstress the concrete."),),
            minor=True,
        ),
        minor("u", "Thickness over outer diameter", "max(u_1, u_2)"),
        step(q.k, "(1 - cos(alpha)) / 2"),
        step(
            THICKNESS,
            "max(t_m, D * u / (1 - u) + spare)",
            undefined=(when("3 * u > 1 or 2 * t_m > D", WALL_TOO_THICK.note),),
            unsafe="low",
        ),
        step(STEEL, "p * pi * D * t", unsafe="low"),
        step(q.steel_governs, f"u_1 > u_2 and {_FOR_STEEL} >= {_FOR_CONCRETE}"),
    ),
    (
        *ASSUMPTIONS,
        "The shell above the section may be of any thickness from $t_m$ to $t$, and the wind presses on the width "
        "$D$ + $t$. So a shell whose steps are known may prove to need less.",
    ),
    example={
        "W": "150000",
        "M": "18e6 24e6 30e6",
        "D": "120",
        "t_m": "4",
        "p": "0.01",
        "f_c": "500",
        "f_s": "14000",
        "n": "15",
    },
    answers=("t", "A_s"),
    conditions=(
        limit("t <= t_m", "The least thickness governs."),
        limit("t > t_m and steel_governs == 1", q.STEEL_GOVERNS.note),
        limit("t > t_m and steel_governs == 0", q.CONCRETE_GOVERNS.note),
        *q.STRENGTHS_TYPED,
    ),
    unchecked=("Only the stresses are considered, not buckling or heat.",),
    member="chimney",
    group="Chimneys",
)
