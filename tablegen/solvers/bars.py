"""Steel as a drawing gives it: bars of a size and shape, with a count or a spacing."""

from dataclasses import replace

from tablegen.basics.units import AREA, LENGTH
from tablegen.solvers import common as q
from tablegen.solvers.conditions import Condition, refusal, warning, when
from tablegen.solvers.model import NOT_NEGATIVE, YES_OR_NO, Alternative, Quantity, Range, Step, Usual, minor, step

bar = Quantity(
    "bar",
    "Size of bar",
    LENGTH,
    is_bar_size=True,
    usual=Usual(0.1, 2.5),
    headers=("bar size", "bar dia", "bar diameter", "db", "Ø", "φ"),
)
shape = Quantity(
    "shape",
    "Shape of bar",
    range=YES_OR_NO,
    default="round",
    is_whole=True,
    choices=("round", "square"),
    headers=("bar shape",),
    synonyms=(("rd", "round"), ("sq", "square")),
)
spacing = Quantity(
    "spacing", "Spacing of bars", LENGTH, usual=Usual(1, 48), headers=("bar spacing", "centres", "centers", "c/c")
)
count = Quantity(
    "count",
    "Number of bars",
    range=Range("1", includes_low=True),
    is_whole=True,
    headers=("no of bars", "# of bars", "# bars", "no bars", "bar count", "bar qty"),
)
_COUNT_OR_NONE = replace(count, range=NOT_NEGATIVE)  # In a list of callouts, some may have no second size.
top_steel = q.absent_unless_given(replace(q.A_s, name="A_s_prime", meaning="Area of top steel", headers=("Asc",)))
perimeter = q.absent_unless_given(
    Quantity("perimeter", "Perimeter of all the bars", LENGTH, shown_as="Σo", usual=Usual(0.5, 300))
)

# The inputs for bars of a second size, which only a callout such as 2-#7 + 1-#6 usually gives.
SECOND_SIZE = ("bar_2", "count_2", "bar_2_prime", "count_2_prime")
# The symbols that a solver gains along with those inputs.
ADDED = (*SECOND_SIZE, "A_b_2", "A_b_2_prime")


def _area(name: str, meaning: str, size: str) -> Step:
    return minor(name, meaning, f"where(shape == 1, {size}**2, pi * {size}**2 / 4)", dimension=AREA)


def _renamed(quantity: Quantity, suffix: str, meaning: str) -> Quantity:
    return replace(quantity, name=quantity.name + suffix, meaning=meaning, headers=())


ONE_BAR = _area("A_b", "Area of one bar", "bar")
GIRTH = "where(shape == 1, 4, pi)"  # The perimeter of a bar, over its size.
OVERLAP = when("spacing <= bar", "The bars would touch or overlap.")

# Concrete cannot be placed between bars, or beside them, in a gap narrower than a bar.
_ONE_LAYER = "There are more bars than one layer can hold, with a bar’s width of concrete beside each."
_CROWDED_LAYER = f"{_ONE_LAYER} In several layers, measure to their centroid."
CROWDED = warning("crowded", "spacing > bar and spacing < 2 * bar", _ONE_LAYER)


def _crowded(test: str, note: str) -> tuple[Condition]:
    return (warning("crowded", test, note, footnote=_ONE_LAYER if note == _CROWDED_LAYER else ""),)


def counted(room: str, crowded: str = _CROWDED_LAYER) -> tuple[Alternative, Alternative]:
    """So many bars of one size, or of two. `room` is the formula for the length of the layer in which they lie."""
    second = _renamed(bar, "_2", "Size of other bars"), _renamed(_COUNT_OR_NONE, "_2", "Number of other bars")
    return (
        Alternative(
            (bar, count, shape),
            (ONE_BAR, step(q.A_s, "count * A_b")),
            _crowded(f"(2 * count + 1) * bar > {room}", crowded),
        ),
        Alternative(
            (bar, count, *second, shape),
            (ONE_BAR, _area("A_b_2", "Area of one other bar", "bar_2"), step(q.A_s, "count * A_b + count_2 * A_b_2")),
            _crowded(f"(2 * count + 1) * bar + 2 * count_2 * bar_2 > {room}", crowded),
        ),
    )


def spaced(room: str, *undefined: Condition) -> Alternative:
    """Bars at a spacing, across a layer whose length is the formula `room`."""
    area = step(q.A_s, f"A_b * {room} / spacing", undefined=(OVERLAP, *undefined))
    return Alternative((bar, spacing, shape), (ONE_BAR, area), (CROWDED,))


_ON_TOP = _renamed(bar, "_prime", "Size of top bar"), _renamed(count, "_prime", "Number of top bars")
_ONE_TOP_BAR = _area("A_b_prime", "Area of one top bar", "bar_prime")
_CROWDED_ON_TOP = "There are more top bars than one layer can hold."
_OUTSIDE_ON_TOP = refusal(
    "bars-outside",
    "d_prime > 0 and d_prime < bar_prime / 2",
    "The top bars would stand out of the concrete, since $d_prime$ = {d_prime} is less than half a bar. Measure it to "
    "their centres.",
    footnote="The top bars would stand out of the concrete.",
)
COUNTED_ON_TOP = (
    Alternative(
        (*_ON_TOP, shape),
        (_ONE_TOP_BAR, step(top_steel, "count_prime * A_b_prime")),
        (*_crowded("(2 * count_prime + 1) * bar_prime > b", _CROWDED_ON_TOP), _OUTSIDE_ON_TOP),
        "Top bars",
    ),
    Alternative(
        (
            *_ON_TOP,
            _renamed(bar, "_2_prime", "Size of other top bars"),
            _renamed(_COUNT_OR_NONE, "_2_prime", "Number of other top bars"),
            shape,
        ),
        (
            _ONE_TOP_BAR,
            _area("A_b_2_prime", "Area of one other top bar", "bar_2_prime"),
            step(top_steel, "count_prime * A_b_prime + count_2_prime * A_b_2_prime"),
        ),
        (
            *_crowded("(2 * count_prime + 1) * bar_prime + 2 * count_2_prime * bar_2_prime > b", _CROWDED_ON_TOP),
            _OUTSIDE_ON_TOP,
        ),
        "Top bars",
    ),
)


def with_perimeter(way: Alternative) -> Alternative:
    """The same way of giving the tension bars, which now also gives their perimeter, for checking bond."""
    if way.replaces != "A_s":
        return way
    if "spacing" in way.required:
        sizes = "bar * where(t > 0, b_prime, b) / spacing"
    else:
        sizes = "(count * bar + count_2 * bar_2)" if "bar_2" in way.required else "count * bar"
    return replace(way, steps=(step(perimeter, f"{GIRTH} * {sizes}", minor=True), *way.steps))


def inside_the_depth(way: Alternative) -> Alternative:
    """The same way of giving the tension bars, for a member whose overall depth is `h`, or 0 if that is not known."""
    if way.replaces != "A_s":
        return way
    outside = refusal(
        "bars-outside",
        f"h > 0 and d + {'max(bar, bar_2)' if 'bar_2' in way.required else 'bar'} / 2 > h",
        "The bars would stand out of the concrete, since $d$ = {d} and half a bar exceed $h$ = {h}. Correct one.",
        footnote="The bars would stand out of the concrete.",
    )
    return replace(way, conditions=(*way.conditions, outside))
