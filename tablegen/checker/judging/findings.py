"""The finding on each figure: its verdict, its distance from the true value, and any causes."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass
from decimal import Decimal
from typing import Literal, get_args

import numpy as np

from tablegen.checker.binding.transcript import Entry, Figure
from tablegen.engine.calculation import Calculation
from tablegen.engine.points import Floats, Indices
from tablegen.engine.rounding import Precision
from tablegen.formula.tree import Node

Verdict = Literal["agrees", "close", "differs", "unreadable", "undefined", "unconfirmed"]
VERDICTS: tuple[Verdict, ...] = get_args(Verdict)
FAILING: tuple[Verdict, ...] = ("differs", "unreadable", "undefined", "unconfirmed")

# The greatest of Batch.distances that agree and that are close, with room for the error of floats.
AGREES, CLOSE = 0.5 + 1e-6, 1.5 + 1e-6


@dataclass(frozen=True)
class Cause:
    kind: str
    text: str
    likelihood: float


@dataclass(slots=True, eq=False)
class Finding:
    """`last_place` is the size of the place at which the figure is judged, and `correct` what should stand there.

    `distance` is printed less computed, in units of that place. Each float is NaN where it has no meaning.
    A figure that `is_short` shows fewer digits than its column. From a scan, one that fails has its likely `readings`.
    One that is unreadable only because of a label has that `doubtful_label`.
    """

    figure: Figure
    precision: Precision
    last_place: Decimal
    is_short: bool = False
    verdict: Verdict = "unreadable"
    computed: float = float("nan")
    distance: float = float("nan")
    correct: Decimal | None = None
    is_unsafe: bool = False
    remark: str = ""
    readings: Sequence[str] = ()
    causes: Sequence[Cause] = ()
    doubtful_label: Entry | None = None

    @property
    def passes(self) -> bool:
        return self.verdict in ("agrees", "close")

    @property
    def is_mismatch(self) -> bool:
        """Whether it was compared, and is further out than the tolerance allows."""
        return self.verdict in ("differs", "undefined")

    @property
    def is_judged(self) -> bool:
        return self.passes or self.is_mismatch

    @property
    def error(self) -> float:
        """How far out the figure is, as a share of the true value."""
        return abs(self.distance * float(self.last_place) / self.computed) if self.computed else float("inf")


@dataclass(frozen=True)
class Batch:
    """Findings of one value in one unit, as arrays. `printed` is NaN where unreadable."""

    name: str
    formula: Node
    findings: list[Finding]
    points: Indices
    printed: Floats
    units: Floats

    def taken(self, indices: Indices) -> "Batch":
        findings = [self.findings[index] for index in indices.tolist()]
        return Batch(
            self.name, self.formula, findings, self.points[indices], self.printed[indices], self.units[indices]
        )

    def those(self, is_wanted: Callable[[Finding], bool]) -> "Batch":
        return self.taken(np.flatnonzero(list(map(is_wanted, self.findings))))

    def distances(self, calculation: Calculation) -> Floats:
        """How far out each figure would be under a hypothesis. Its points are the batch's, once or several times."""
        (ball,) = calculation.estimates([self.formula])
        with np.errstate(all="ignore"):
            return np.abs(ball.value.reshape(-1, len(self.points)) - self.printed) / self.units
