"""The grading of sand and stone (Appendix IV)."""

from tablegen.basics.units import LENGTH
from tablegen.solvers.conditions import when
from tablegen.solvers.model import NOT_NEGATIVE, Quantity, Solver, Usual, step

GRADING = Solver(
    "grading",
    "Parabolic grading of an aggregate",
    "Appendix IV",
    (
        Quantity("d", "Size of sieve", LENGTH, NOT_NEGATIVE, usual=Usual(0.0001, 12)),
        Quantity("D", "Largest size of stone", LENGTH, usual=Usual(0.05, 12)),
    ),
    (
        step(
            Quantity("P", "Per cent passing"),
            "100 * sqrt(d / D)",
            undefined=(when("d > D", "The sieve is coarser than the largest stone."),),
        ),
    ),
    ("The ideal curve is taken as a parabola, which the treatise uses for illustration.",),
    example={"d": "0.25 0.5 1 2", "D": "2"},
    group="Materials",
)
