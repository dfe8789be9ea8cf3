"""Phrases that no page prints any longer. A released spec may still reword them."""

from tablegen.solvers import rating, spans
from tablegen.solvers.common import A_PAPER_OF_THE_PERIOD

# These are accepted and ignored.
RETIRED = (
    "Only bending is considered, not shear, bond or deflection.",
    "Bond and deflection are not considered.",
    "At the first figure so marked: {warning}",
)
# A spec's own text for one of these stands for the phrase that has replaced it.
REWORDED = {
    "A paper of the treatise's period, whose title and author our excerpt does not show": A_PAPER_OF_THE_PERIOD,
    "The beam carries this load only if it has web steel, since $w$ exceeds $w_v$.": rating.NEEDS_WEB_STEEL,
    "The bond stress, {u_actual}, is over the {u} allowed on plain bars. Check that they are hooked or deformed.": (
        spans.HIGH_BOND.note
    ),
    "Total safe load": spans.TOTAL_LOAD,
    "Safe live load": spans.LIVE_LOAD,
}
