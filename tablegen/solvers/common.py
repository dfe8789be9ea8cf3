"""Quantities, steps and assumptions that several members share."""

from tablegen.basics.units import AREA, DEPTH_CONSTANT, LENGTH, MOMENT, STRESS
from tablegen.solvers.model import NOT_NEGATIVE, Quantity, Range, step, when

# No member holds a fifth of its area in steel, so a larger ratio is a percentage typed without its sign.
MOST_STEEL = "0.2"

n = Quantity("n", "Ratio of moduli of steel and concrete")
p = Quantity("p", "Ratio of steel", range=Range("0", MOST_STEEL), is_steel_ratio=True)
f_c = Quantity("f_c", "Stress in concrete", STRESS)
f_s = Quantity("f_s", "Stress in steel", STRESS)
allowed_f_c = Quantity("f_c", "Allowed stress in concrete", STRESS)
allowed_f_s = Quantity("f_s", "Allowed stress in steel", STRESS)
d = Quantity("d", "Depth to steel", LENGTH)
b_prime = Quantity("b_prime", "Breadth of stem", LENGTH)
b = Quantity("b", "Breadth", LENGTH)
span = Quantity("span", "Span", LENGTH, aliases=("l",))
A_s = Quantity("A_s", "Area of steel", AREA)
M = Quantity("M", "Bending moment", MOMENT, NOT_NEGATIVE)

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

steel_governs = Quantity("steel_governs", "1 if the steel governs, 0 if the concrete does")
CONCRETE_GOVERNS = when("steel_governs == 0", "The concrete governs.")
GOVERNS = (when("steel_governs == 1", "The steel governs."), CONCRETE_GOVERNS)

PLANE_SECTIONS = "Plane sections stay plane."
LINEAR_CONCRETE = "Stress in the concrete is proportional to strain."
NO_TENSION = "The concrete bears no tension."
STRAIGHT_LINE = (PLANE_SECTIONS, LINEAR_CONCRETE, NO_TENSION)
USE_OF_K = "With $d$ the depth to the steel, the neutral axis is $k$$d$ below the top."
USE_OF_C = "The moment of resistance is $M$ = $R$ $b$ $d$², so $d$ = $C$ √($M$/$b$)."
ONLY_BENDING = "Only bending is considered, not shear, bond or deflection."
