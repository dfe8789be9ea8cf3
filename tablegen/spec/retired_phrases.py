"""Phrases that no page prints any longer. A released spec may still reword them, so they are accepted and ignored."""

RETIRED = (
    "Only bending is considered, not shear, bond or deflection.",
    "Bond and deflection are not considered.",
)
