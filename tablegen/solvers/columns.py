"""Columns under a central load."""

from dataclasses import replace

from tablegen.basics.units import AREA, FORCE, LENGTH, STRESS
from tablegen.solvers import bars
from tablegen.solvers import common as q
from tablegen.solvers.conditions import warning, when
from tablegen.solvers.model import Alternative, Quantity, Range, Solver, Usual, step

_RATIO = replace(q.p, range=Range("0", q.MOST_STEEL, includes_low=True))
_CONCRETE = q.absent_unless_given(Quantity("A_c", "Area of concrete", AREA, usual=Usual(10, 20_000)))
_SIDE = replace(q.h, meaning="Other side", headers=("H",))
_DIAMETER = Quantity(
    "D", "Diameter of a round column", LENGTH, usual=Usual(4, 150), headers=("diameter", "column diameter")
)
_LENGTH = q.absent_unless_given(
    Quantity("length", "Unsupported length", LENGTH, usual=Usual(2 * q.FOOT, 100 * q.FOOT), headers=("L", "height"))
)
# Rules of the period treat a column as short up to about this many times its least width. The limit is our default.
_SHORT = 15
_CROWDED = "There are more bars than one ring can hold, with a bar’s width of concrete beside each."


def _by_size(sides: tuple[Quantity, ...], area: str, least_width: str, perimeter: str) -> list[Alternative]:
    """The ways to give a column of this shape: with its area of steel, or with its bars.

    `perimeter` is that of the line through the bars, which lie a bar's width inside the faces.
    """
    steps = (
        step(_CONCRETE, f"{area} - A_s", undefined=(when(f"A_s >= {area}", q.ALL_STEEL),)),
        step(_RATIO, "A_s / A_c"),
    )
    cautions = (
        warning(
            "slender",
            f"length > {_SHORT} * {least_width}",
            f"The column is over {_SHORT} widths long, so it may buckle under less than this load.",
        ),
        q.much_steel(f"A_s > {area} / 10"),
    )
    # A closed ring has one gap fewer than a straight layer.
    steels = [Alternative((q.A_s,), ()), *bars.counted(f"{perimeter} + bar", _CROWDED)]
    return [
        Alternative((*sides, *way.inputs, _LENGTH), (*way.steps, *steps), cautions + way.conditions, "Size and steel")
        for way in steels
    ]


COLUMN = Solver(
    "column",
    "Safe stress and load on a reinforced column",
    q.A_PAPER_OF_THE_PERIOD,
    (q.f_c, _RATIO, q.n, _CONCRETE),
    (
        step(Quantity("f", "Safe stress on the area of concrete", STRESS), "f_c * (1 + n * p)", unsafe="high"),
        step(
            Quantity("P", "Safe load", FORCE),
            "f * A_c",
            unsafe="high",
            undefined=(when("A_c == 0", "The load depends on the size of the column, which is not given."),),
        ),
    ),
    ("The column is short and loaded on its axis, and steel and concrete shorten together.",),
    example={"f_c": "450", "p": "0.01 0.02 0.03 0.04", "n": "15"},
    starters={
        "us": {"b": "12, 14, 16, 18, 20", "h": "b", "bars": "4-#6,4-#8,8-#8", "f_c": "450", "n": "15"},
        "si": {"b": "300, 350, 400, 450, 500", "h": "b", "bars": "4T20,4T25,8T25", "f_c": "3", "n": "15"},
        "kgf": {"b": "30, 35, 40, 45, 50", "h": "b", "bars": "4T20,4T25,8T25", "f_c": "30", "n": "15"},
    },
    answers=("P", "f"),
    conditions=(q.COLUMN_STRENGTH_TYPED,),
    alternatives=(
        *_by_size((q.b, _SIDE), "b * h", "min(b, h)", "2 * (b + h - 6 * bar)"),
        *_by_size((_DIAMETER,), "pi * D**2 / 4", "D", "pi * (D - 3 * bar)"),
    ),
    unchecked=("Buckling, bending and the ties are not checked, and the cover is counted as carrying load.",),
    added=("A_c", "P", "b", "h", "D", "length", "A_s", "bar", "count", "shape", "A_b", *bars.ADDED),
    group="Columns",
    is_everyday=True,
)
