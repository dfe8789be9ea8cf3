"""Steel as a drawing gives it: bars of a size and shape, with a count or a spacing."""

from dataclasses import replace

from tablegen.basics.units import AREA, LENGTH
from tablegen.solvers import common as q
from tablegen.solvers.model import NOT_NEGATIVE, Alternative, Quantity, Range, Step, Usual, minor, step, when

bar = Quantity("bar", "Size of bar", LENGTH, is_bar_size=True, usual=Usual(0.1, 2.5))
shape = Quantity(
    "shape",
    "Shape of bar",
    range=Range("0", "1", True, True),
    default="round",
    is_whole=True,
    choices=("round", "square"),
)
spacing = Quantity("spacing", "Spacing of bars", LENGTH, usual=Usual(1, 48))
_count = Quantity("count", "Number of bars", range=Range("1", includes_low=True), is_whole=True)
top_steel = replace(q.A_s, name="A_s_prime", meaning="Area of top steel", range=NOT_NEGATIVE, default="0")


def _area(name: str, meaning: str, size: str) -> Step:
    return minor(name, meaning, f"where(shape == 1, {size}**2, pi * {size}**2 / 4)", dimension=AREA)


ONE_BAR = _area("A_b", "Area of one bar", "bar")
OVERLAP = when("spacing <= bar", "The bars would touch or overlap.")

# Concrete cannot be placed between bars, or beside them, in a gap narrower than a bar.
_ONE_LAYER = "There are more bars than one layer can hold, with a bar’s width of concrete beside each."
CROWDED = when("spacing > bar and spacing < 2 * bar", _ONE_LAYER)


def counted(room: str) -> Alternative:
    """So many bars. `room` is the formula for the length of the layer in which they lie."""
    crowded = when(f"(2 * count + 1) * bar > {room}", f"{_ONE_LAYER} In several layers, measure to their centroid.")
    return Alternative((bar, _count, shape), (ONE_BAR, step(q.A_s, "count * A_b")), (crowded,))


SPACED = Alternative(
    (bar, spacing, shape), (ONE_BAR, step(q.A_s, "A_b * b / spacing", undefined=(OVERLAP,))), (CROWDED,)
)
COUNTED_ON_TOP = Alternative(
    (
        replace(bar, name="bar_prime", meaning="Size of top bar"),
        replace(_count, name="count_prime", meaning="Number of top bars"),
        shape,
    ),
    (_area("A_b_prime", "Area of one top bar", "bar_prime"), step(top_steel, "count_prime * A_b_prime")),
    (when("(2 * count_prime + 1) * bar_prime > b", "There are more top bars than one layer can hold."),),
)
