"""Phrases that no page prints any longer. A released spec may still reword them."""

from tablegen.solvers.common import A_PAPER_OF_THE_PERIOD

# These are accepted and ignored.
RETIRED = (
    "Only bending is considered, not shear, bond or deflection.",
    "Bond and deflection are not considered.",
)
# A spec's own text for one of these stands for the phrase that has replaced it.
REWORDED = {"A paper of the treatise's period, whose title and author our excerpt does not show": A_PAPER_OF_THE_PERIOD}
