"""Quantities, steps and assumptions that several members share."""

from dataclasses import replace

from tablegen.basics.units import AREA, DENSITY, DEPTH_CONSTANT, LENGTH, MOMENT, STRESS
from tablegen.solvers.conditions import Condition, limit, proviso, warning, when
from tablegen.solvers.model import NOT_NEGATIVE, Quantity, Range, Usual, step, unless_it_gives

# No member holds a fifth of its area in steel, so a larger ratio is a percentage typed without its sign.
MOST_STEEL = "0.2"

FOOT = 12
PER_SQUARE_FOOT = 1 / 144
PER_CUBIC_FOOT = 1 / 1728

n = Quantity("n", "Ratio of moduli of steel and concrete", usual=Usual(2, 100), headers=("modular ratio",))
p = Quantity("p", "Ratio of steel", range=Range("0", MOST_STEEL), is_steel_ratio=True, usual=Usual(0.0001, 0.1))
f_c = Quantity("f_c", "Stress in concrete", STRESS, usual=Usual(100, 8000))
f_s = Quantity("f_s", "Stress in steel", STRESS, usual=Usual(3000, 120_000))
allowed_f_c = replace(f_c, meaning="Allowed stress in concrete")
allowed_f_s = replace(f_s, meaning="Allowed stress in steel")
# A member under review may be lightly loaded.
found_f_c = replace(f_c, usual=Usual(10, 8000))
found_f_s = replace(f_s, usual=Usual(300, 120_000))
d = Quantity("d", "Depth to steel", LENGTH, usual=Usual(1, 150), headers=("effective depth", "eff depth", "d eff"))
h = Quantity("h", "Overall depth", LENGTH, usual=Usual(1.5, 160), headers=("D", "H", "total depth", "height"))
b_prime = Quantity(
    "b_prime",
    "Breadth of stem",
    LENGTH,
    usual=Usual(2, 100),
    headers=("bw", "web", "web width", "stem", "stem width", "rib width"),
)
b = Quantity(
    "b", "Breadth", LENGTH, usual=Usual(1, 200), headers=("B", "width", "beam width", "bf", "b eff", "flange width")
)
flange = Quantity(
    "t",
    "Thickness of flange",
    LENGTH,
    usual=Usual(1, 36),
    headers=("tf", "hf", "Df", "flange thickness", "flange depth", "slab thickness"),
)
span = Quantity(
    "span", "Span", LENGTH, aliases=("l",), usual=Usual(2.5 * FOOT, 100 * FOOT), headers=("L", "effective span")
)
beam_span = replace(span, usual=Usual(4 * FOOT, 150 * FOOT))
divisor = Quantity("divisor", "Divisor of the bending moment", default="10", usual=Usual(1, 48))
A_s = Quantity("A_s", "Area of steel", AREA, usual=Usual(0.005, 150), headers=("Ast", "steel area", "area of bars"))
M = Quantity("M", "Bending moment", MOMENT, NOT_NEGATIVE, usual=Usual(1000, 3e8), headers=("moment", "BM"))
density = Quantity(
    "density",
    "Weight of concrete",
    DENSITY,
    NOT_NEGATIVE,
    default="150 lb/ft3",
    usual=Usual(40 * PER_CUBIC_FOOT, 300 * PER_CUBIC_FOOT),
    headers=("unit weight",),
)
v = Quantity("v", "Shear allowed on concrete", STRESS, NOT_NEGATIVE, usual=Usual(10, 500))

k = Quantity("k", "Depth of neutral axis", range=Range("0", "1"))
j = Quantity("j", "Arm of resisting couple")
R = Quantity("R", "Coefficient of resistance", STRESS)
C = Quantity("C", "Constant for depth", DEPTH_CONSTANT)
C_c = Quantity("C_c", "Constant for concrete")
C_s = Quantity("C_s", "Constant for tension steel")

BALANCED_AXIS = step(k, "1 / (1 + f_s / (n * f_c))", "II.2")
CRACKED_AXIS = step(k, "sqrt(2 * n * p + (n * p)**2) - n * p", "II.6")
ARM = step(j, "1 - k / 3", unsafe="high")
DEPTH_CONSTANT_STEP = step(C, "1 / sqrt(R)", "II.11", unsafe="low")

steel_governs = Quantity("steel_governs", "1 if the steel governs, 0 if the concrete does", is_flag=True)
STEEL_GOVERNS = limit("steel_governs == 1", "The steel governs.")
CONCRETE_GOVERNS = limit("steel_governs == 0", "The concrete governs.")

ALL_STEEL = "There would be more steel than section."
MORE_STEEL_THAN_SECTION = when("p >= 1", ALL_STEEL)
STEEL_RATIO = unless_it_gives(MORE_STEEL_THAN_SECTION, step(p, "A_s / (b * d)"))


def short_span(depth: str) -> tuple[Condition, Condition]:
    """Under four depths the strain is no longer straight, and a span so short is most often one meant in feet."""
    return (
        warning(
            "short-span",
            "span < 2 * d",
            "The span is less than twice the depth, so this is no beam. Check the unit of each.",
            footnote="The span is less than twice the depth, so this is no beam.",
        ),
        warning(
            "short-span",
            f"span >= 2 * d and span < 4 * {depth}",
            "The span is less than four times the depth, so the straight-line theory is doubtful. "
            "If the span is in feet or metres, write its unit.",
            footnote="The span is less than four times the depth, so the straight-line theory is doubtful.",
        ),
    )


# Codes tie n to the concrete's strength, so that their product is near 30,000 psi. With an allowed stress, it is seldom
# over 22,500 psi. Since n may be small, the stress is also held to the most that those codes allow: 1,500 psi in
# bending and 1,200 psi under a central load. None allows 40,000 psi in steel, about the yield point of its bars.
_HIGH_IN_BENDING = "n * f_c >= 25000 * psi or f_c > 1500 * psi"
_HIGH_UNDER_A_CENTRAL_LOAD = "n * f_c >= 25000 * psi or f_c > 1200 * psi"
_HIGH_IN_STEEL = "f_s >= 40000 * psi"


def _strength_typed(test: str, symbol: str, material: str, share: str) -> Condition:
    seems = f"${symbol}$ looks like the {material}’s strength"
    note = f"{seems}. Give its allowed stress, which is about {share} of that."
    return warning("strength-given", test, note, footnote=f"{seems}, and not its allowed stress.", stands_alone=True)


STEEL_STRENGTH_TYPED = _strength_typed(_HIGH_IN_STEEL, "f_s", "steel", "half")
COLUMN_STRENGTH_TYPED = _strength_typed(_HIGH_UNDER_A_CENTRAL_LOAD, "f_c", "concrete", "a third")
STRENGTHS_TYPED = (_strength_typed(_HIGH_IN_BENDING, "f_c", "concrete", "a third"), STEEL_STRENGTH_TYPED)


def overstresses(*in_steel: str) -> tuple[Condition, ...]:
    """For the stresses that a review calculates. The period allowed at most 900 psi in concrete and 20,000 in steel."""
    too_high = "The stress in the {} is more than any rule of the period allows."
    yielding = "The stress in the steel is near or past the yield point of bars of the period."
    found = [("f_c", "f_c > 900 * psi", too_high.format("concrete"))]
    for name in in_steel:
        found.append((name, f"{name} > 20000 * psi and {name} < 40000 * psi", too_high.format("steel")))
        found.append((name, f"{name} >= 40000 * psi", yielding))
    return tuple(proviso("overstress", test, note, on=(name,)) for name, test, note in found)


def much_steel(test: str) -> Condition:
    fact = "The steel is over a tenth of the section."
    return warning("much-steel", test, f"{fact} Check the unit of each input.", footnote=fact)


A_PAPER_OF_THE_PERIOD = "As in a paper of the treatise’s period"
PLANE_SECTIONS = "Plane sections stay plane."
LINEAR_CONCRETE = "Stress in the concrete is proportional to strain."
NO_TENSION = "The concrete bears no tension."
STRAIGHT_LINE = (PLANE_SECTIONS, LINEAR_CONCRETE, NO_TENSION)
USE_OF_K = "With $d$ the depth to the steel, the neutral axis is $k$$d$ below the top."
USE_OF_C = "The moment of resistance is $M$ = $R$ $b$ $d$², so $d$ = $C$ √($M$/$b$)."
ONLY_BENDING = "Only bending is considered, not shear, bond or deflection."


def absent_unless_given(quantity: Quantity) -> Quantity:
    """The quantity as the measure of a part that a member may lack, in which case it is zero."""
    return replace(quantity, range=NOT_NEGATIVE, default="0")
