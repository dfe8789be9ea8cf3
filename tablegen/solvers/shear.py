"""Steel for diagonal tension (Chapter XXI, Example 7)."""

from dataclasses import replace

from tablegen.basics.units import AREA, FORCE, LENGTH, LINE_LOAD
from tablegen.solvers import common as q
from tablegen.solvers import spans
from tablegen.solvers.conditions import warning, when
from tablegen.solvers.model import Quantity, Range, Solver, Usual, step

_SOURCE = "Chapter XXI, Example 7, from p. 474"

WEB_STEEL = Solver(
    "web-steel",
    "Web steel of a uniformly loaded beam",
    _SOURCE,
    (
        Quantity("w", "Load per unit length", LINE_LOAD, usual=Usual(50 / q.FOOT, 25_000 / q.FOOT)),
        q.beam_span,
        q.b_prime,
        replace(q.d, name="jd", meaning="Arm of resisting couple"),
        q.v,
        Quantity("A_v", "Area of one stirrup, all legs", AREA, usual=Usual(0.02, 8)),
        q.f_s,
    ),
    (
        step(Quantity("V", "Shear at the support", FORCE), "w * span / 2", "p. 474", unsafe="low"),
        step(Quantity("shear", "Shear per unit length", LINE_LOAD), "V / jd", "p. 447", unsafe="low"),
        step(
            Quantity("x_1", "Length needing web steel", LENGTH),
            "span / 2 - v * b_prime * jd / w",
            "XXI.38",
            unsafe="low",
            undefined=(when("V < v * b_prime * jd", "The concrete takes all the shear, so no web steel is needed."),),
        ),
        step(
            Quantity("spacing", "Spacing at the support", LENGTH),
            "A_v * f_s / (2 * shear / 3)",
            "derived",  # Each stirrup takes one spacing of the two thirds that Example 7 gives to web steel.
            unsafe="high",
        ),
        spans.SHEAR_CEILING,  # This limit is ours. The treatise's example has none.
    ),
    ("The web steel takes two thirds of the shear, and the concrete the rest.",),
    example={
        "w": "200 300 350",
        "span": "216",
        "b_prime": "14",
        "jd": "24.6",
        "v": "40",
        "A_v": "0.392",
        "f_s": "16000",
    },
    answers=("spacing", "x_1"),
    conditions=(
        warning(
            "wide-spacing",
            "spacing > jd",
            "The spacing exceeds the lever arm, so a crack could pass between stirrups. Set them closer.",
        ),
        warning(
            "shear-limit",
            "v_max > 0 and V > v_max * b_prime * jd",
            "The shear stress, {v}, is over the {v_max} allowed with web steel. Make the stem larger.",
            figures={"v": "V / (b_prime * jd)"},
            footnote="The shear stress is more than is allowed even with web steel.",
        ),
        q.STEEL_STRENGTH_TYPED,
    ),
    optional=("v_max",),
    unchecked=("The span is taken as supported at both ends. The anchorage of the stirrups is not checked.",),
    added=("v_max",),
    is_everyday=True,
)

_COUNTING = Range("1", includes_low=True)

BENT_BARS = Solver(
    "bent-bars",
    "Places of bent bars that share the shear equally",
    _SOURCE,
    (
        Quantity("i", "Number of the bar", range=_COUNTING, is_whole=True),
        Quantity("count", "Bars bent up", range=_COUNTING, is_whole=True),
    ),
    (
        step(
            Quantity("position", "Distance from the apex, as a fraction of the triangle"),
            "2 * (i**1.5 - (i - 1)**1.5) / (3 * sqrt(count))",
            "derived",  # Example 7 finds these centroids by drawing, in Fig. 150, p. 474.
            undefined=(when("i > count", "There are not so many bars."),),
        ),
    ),
    ("The shear diagram is a triangle, cut into equal areas, with a bar through the centroid of each.",),
    example={"i": "1 2 3 4", "count": "4"},
)
