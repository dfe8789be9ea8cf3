"""What slabs and beams share as spans: their supports, and the shear and bond at their ends.

Only the allowed shear of 40 psi is the treatise's, from Chapter XXI, Example 7. The other allowances are our defaults.
"""

from dataclasses import replace

from tablegen.basics.units import STRESS
from tablegen.solvers import common as q
from tablegen.solvers.model import Quantity, Range, minor, step, when

support = Quantity(
    "support",
    "Support",
    range=Range("0", "2", includes_low=True, includes_high=True),
    default="continuous",
    is_whole=True,
    choices=("simple", "continuous", "cantilever"),
    headers=("supports", "support type", "support condition", "end condition", "ends", "span type"),
    synonyms=(
        *((words, "simple") for words in ("ss", "s/s", "s.s", "simply supported", "simple span", "pinned")),
        ("cont", "continuous"),
        ("cant", "cantilever"),
    ),
)
allowed_shear = replace(q.v, default="40 psi", headers=("allowed shear stress", "allowable shear stress"))
v_actual = Quantity("v_actual", "Shear stress at the support", STRESS)
u_actual = Quantity("u_actual", "Bond stress at the support", STRESS)
shear_governs = Quantity("shear_governs", "1 if shear governs, 0 if bending does", is_flag=True)

DIVISOR = step(replace(q.divisor, default=None), "where(support == 0, 8, where(support == 1, 10, 2))")
SHEAR_CEILING = step(replace(q.v, name="v_max", meaning="Shear allowed with web steel"), "3 * v", minor=True)
ALLOWED_BOND = step(replace(q.v, name="u", meaning="Bond allowed on plain bars"), "2 * v", minor=True)

_SHARE = "share", "Share of the load that one support takes"
SHARE_BY_DIVISOR = minor(*_SHARE, "where(divisor <= 2, 1, 0.5)")
IS_CANTILEVER = "(support == 2 or divisor <= 2)"
SHARE_BY_SUPPORT = minor(*_SHARE, f"where({IS_CANTILEVER}, 1, 0.5)")

# A divisor that is given outranks the support's. Statics fixes that of a simple span and of a cantilever, though.
DIVISOR_TOO_LARGE = replace(
    when(
        "(support == 0 and divisor > 8) or (support == 2 and divisor > 2)",
        "The divisor is larger than this support allows, so the load is overstated. Give only one of the two.",
    ),
    stands_alone=True,
)

SHEAR_GOVERNS = when("shear_governs == 1", "Shear governs.")
# Bond does not limit the load, since hooks and deformed bars raise it. Example 10 itself reaches 83 psi.
HIGH_BOND = when(
    "u_actual > u",
    "The bond stress, {u_actual}, is over the {u} allowed on plain bars. Check that they are hooked or deformed.",
    minor("u_actual", "", "u_actual", dimension=STRESS),
    minor("u", "", "u", dimension=STRESS),
)
SUPPORTS = (
    when("divisor == 8", "The span is taken as simply supported."),
    when("divisor == 10", "The span is taken as continuous. If it is simply supported, bending allows a fifth less."),
    when("divisor <= 2", "The span is taken as a cantilever, with its steel at the top."),
)

MOMENT_BY_DIVISOR = "The bending moment is the total load × $span$² ÷ $divisor$."
UNCHECKED = "Deflection, anchorage and any steel over the supports are not checked."
