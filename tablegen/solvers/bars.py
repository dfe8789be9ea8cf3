"""Steel as a drawing gives it: bars of a size and shape, with a count or a spacing."""

from dataclasses import replace

from tablegen.basics.units import AREA, LENGTH
from tablegen.solvers import common as q
from tablegen.solvers.model import Alternative, Quantity, Range, minor, step, when

bar = Quantity("bar", "Size of bar", LENGTH)
shape = Quantity(
    "shape",
    "Shape of bar",
    range=Range("0", "1", True, True),
    default="round",
    is_whole=True,
    choices=("round", "square"),
)
spacing = Quantity("spacing", "Spacing of bars", LENGTH)
_count = Quantity("count", "Number of bars", range=Range("1", includes_low=True), is_whole=True)

ONE_BAR = minor("A_b", "Area of one bar", "where(shape == 1, bar**2, pi * bar**2 / 4)", dimension=AREA)
OVERLAP = when("spacing <= bar", "The bars would touch or overlap.")

COUNTED = Alternative((bar, _count, shape), (ONE_BAR, step(q.A_s, "count * A_b")))
SPACED = Alternative((bar, spacing, shape), (ONE_BAR, replace(step(q.A_s, "A_b * b / spacing"), undefined=(OVERLAP,))))
