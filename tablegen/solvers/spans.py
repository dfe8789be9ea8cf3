"""What slabs and beams share as spans: their supports, and the shear and bond at their ends.

Only the allowed shear of 40 psi is the treatise's, from Chapter XXI, Example 7. The other allowances are our defaults.
"""

from dataclasses import replace
from typing import NamedTuple

from tablegen.basics.units import STRESS, Dimension
from tablegen.formula.parse import parse
from tablegen.formula.tree import Call
from tablegen.solvers import common as q
from tablegen.solvers.conditions import Condition, limit, proviso, warning, when
from tablegen.solvers.model import POSITIVE, Quantity, Range, Step, minor, step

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
stirrups = replace(
    support,
    name="stirrups",
    meaning="Stirrups",
    default="unknown",
    choices=("no", "yes", "unknown"),
    headers=("stirrup", "links", "web steel", "web reinforcement", "shear reinforcement", "shear steel"),
    synonyms=(
        *((words, "no") for words in ("none", "nil", "n", "false", "absent", "none found", "no stirrups", "-")),
        *((words, "yes") for words in ("y", "true", "present", "✓", "✔")),
        *((words, "unknown") for words in ("?", "not known", "unk", "n/a", "tbc", "tbd")),
    ),
    # Such as #3 @ 8, T8-150, 3/8 U at 6 in or 2L-8Ø @ 150 c/c. A size alone does not say that there are any.
    described=(
        (r"(?:yes\W*)?(?:[#tryhøφ⌀]|no\.)? ?[0-9¼-¾⅜].*(?:@|\bat\b).*[0-9].*|[#tryhøφ⌀][0-9]+[-/][0-9]+", "yes"),
    ),
)
allowed_shear = replace(q.v, default="40 psi")
v_actual = Quantity("v_actual", "Shear stress at the support", STRESS)
u_actual = Quantity("u_actual", "Bond stress at the support", STRESS)
shear_governs = Quantity("shear_governs", "1 if shear governs, 0 if bending does", is_flag=True)

DIVISOR = step(replace(q.divisor, default=None), "where(support == 0, 8, where(support == 1, 10, 2))")
SHEAR_CEILING = step(
    replace(q.v, name="v_max", meaning="Shear allowed with web steel", range=POSITIVE), "3 * v", minor=True
)
ALLOWED_BOND = step(replace(q.v, name="u", meaning="Bond allowed on plain bars"), "2 * v", minor=True)

_SHARE = "share", "Share of the load that one support takes"
SHARE_BY_DIVISOR = minor(*_SHARE, "where(divisor <= 2, 1, 0.5)")
IS_CANTILEVER = "(support == 2 or divisor <= 2)"
SHARE_BY_SUPPORT = minor(*_SHARE, f"where({IS_CANTILEVER}, 1, 0.5)")

# A divisor that is given outranks the support's. Statics fixes that of a simple span and of a cantilever, though.
DIVISOR_TOO_LARGE = warning(
    "divisor",
    "(support == 0 and divisor > 8) or (support == 2 and divisor > 2)",
    "The divisor is larger than this support allows, so the load is overstated. Give only one of the two.",
    footnote="The divisor is larger than this support allows, so the load is overstated.",
    stands_alone=True,
)

# The treatise's loads hold only if their provisos are met. The safe loads have none.
LOADS, SAFE_LOADS = ("w", "live"), ("w_safe", "live_safe")
RAISED_TO = dict(zip(SAFE_LOADS, LOADS, strict=True))
SHEAR_GOVERNS = limit("shear_governs == 1", "Shear governs.", *LOADS)
TOTAL_LOAD = "Total load, if its conditions are met"
LIVE_LOAD = "Live load, if its conditions are met"
BOND_GOVERNS = "Bond governs."
USE_OF_SAFE_LOADS = (
    "A safe load is the least that bending, shear and bond allow. Unless it is marked, the steel governs."
)


class Ceiling(NamedTuple):
    """A load that the safe load may not exceed, where it `applies`, and the sentence that says it governs."""

    load: str
    sentence: str
    applies: str = "1"


def load(name: str, meaning: str, dimension: Dimension) -> Quantity:
    return Quantity(name, meaning, dimension, in_trade_units=True)


def live_load(dimension: Dimension) -> Step:
    return step(load("live", LIVE_LOAD, dimension), "w - dead", unsafe="high")


def safe_loads(dimension: Dimension, *ceilings: Ceiling) -> tuple[Step, ...]:
    """The total and the live load that are safe, for a member that has `w_m` and `dead`."""
    loads = (one.load if one.applies == "1" else f"where({one.applies}, {one.load}, w_m)" for one in ceilings)
    return (
        step(load("w_safe", "Total safe load", dimension), f"min(w_m, {', '.join(loads)})", unsafe="high"),
        step(load("live_safe", "Safe live load", dimension), "w_safe - dead", unsafe="high"),
    )


def what_governs(in_bending: tuple[Condition, ...], *ceilings: Ceiling) -> tuple[Condition, ...]:
    """The one limit that sets the safe load. Of those `in_bending`, the first is too usual to be marked in a table."""

    def is_under_the_others(own: str) -> str:
        others = (one for one in ceilings if one.load != own)
        return " and ".join(f"(({one.applies}) == 0 or {own} <= {one.load})" for one in others)

    bending = parse(is_under_the_others("w_m"))
    return (
        *(
            limit(
                f"({one.applies}) and {one.load} < w_m and {is_under_the_others(one.load)}", one.sentence, *SAFE_LOADS
            )
            for one in ceilings
        ),
        *(
            replace(one, holds=Call("and", (one.holds, bending)), on=SAFE_LOADS if place else ())
            for place, one in enumerate(in_bending)
        ),
    )


def too_heavy(weight: str, note: str, footnote: str) -> tuple[Condition, ...]:
    """A page has a dash for a live load that is less than nothing."""
    return tuple(
        warning(
            "own-weight",
            f"{total} < {weight}",
            note,
            figures={"w": weight},
            footnote=footnote,
            on=(total, live),
            voids=(live,),
        )
        for total, live in (SAFE_LOADS, LOADS)
    )


# Bond does not limit w, since hooks and deformed bars raise it. Example 10 itself reaches 83 psi.
HIGH_BOND = proviso(
    "bond",
    "w > w_u",
    "Under $w$ the bond stress, {u_actual}, is over the {u} allowed on plain bars. They must be hooked or deformed.",
    footnote="Bond allows this load only on hooked or deformed bars.",
    on=(*LOADS, "u_actual"),
    remedy="better bond",
)
SUPPORTS = (
    when("divisor == 8", "The span is taken as simply supported."),
    when("divisor == 10", "The span is taken as continuous. If it is simply supported, bending allows a fifth less."),
    when("divisor <= 2", "The span is taken as a cantilever, with its steel at the top."),
)

MOMENT_BY_DIVISOR = "The bending moment is the total load × $span$² ÷ $divisor$."
UNCHECKED = "Deflection, anchorage and any steel over the supports are not checked."
