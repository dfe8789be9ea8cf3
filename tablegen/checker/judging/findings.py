"""The finding on each figure: its verdict, its distance from the true value, and any causes."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass
from decimal import Decimal
from typing import Literal

import numpy as np

from tablegen.checker.transcribing.transcript import Entry, Figure
from tablegen.engine.calculation import Calculation
from tablegen.engine.points import Floats, Indices
from tablegen.engine.rounding import Precision
from tablegen.formula.tree import Node

Verdict = Literal[
    "agrees", "close", "differs", "unreadable", "undefined", "unconfirmed", "smooth", "suspect", "untested"
]
# The verdicts that a formula can give, and those that differences can.
VERDICTS: tuple[Verdict, ...] = ("agrees", "close", "differs", "unreadable", "undefined", "unconfirmed")
RUN_VERDICTS: tuple[Verdict, ...] = ("smooth", "suspect", "untested", "unreadable")
Grade = Literal["error", "suspect"]
FAILING: tuple[Verdict, ...] = ("differs", "unreadable", "undefined", "unconfirmed")

# The greatest of Batch.distances that agree and that are close, with room for the error of floats.
AGREES, CLOSE = 0.5 + 1e-6, 1.5 + 1e-6
# Slide rules and rounded constants put figures out by less than this share, and a wrong label or layout by more.
# On 112 real tables the median miss was at most 0.65% for the first kind of fault, and at least 22% for the second.
SMALL_MISS = 0.01


@dataclass(frozen=True)
class Cause:
    """If the fault is plainly in the figure's `label`, that gives the label and the text that it should have."""

    kind: str
    text: str
    likelihood: float
    label: tuple[Entry, str] | None = None


@dataclass(slots=True, eq=False)
class Finding:
    """`last_place` is the size of the place at which the figure is judged, and `correct` what should stand there.

    `distance` is printed less computed, in units of that place. Each float is NaN where it has no meaning.
    A figure that `is_short` shows fewer digits than its column. From a scan, one that fails has its likely `readings`.
    One that is unreadable only because of a label has that `doubtful_label`. One that `is_rough` differs, but only as
    much as those round it. By differences, `computed` is what the neighbours suggest, with its `standard_error`.
    A figure has a `grade` only if it is held against the page.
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
    is_rough: bool = False
    remark: str = ""
    readings: Sequence[str] = ()
    causes: Sequence[Cause] = ()
    doubtful_label: Entry | None = None
    standard_error: float = 0
    grade: Grade | None = None

    @property
    def passes(self) -> bool:
        return self.verdict in ("agrees", "close")

    @property
    def needs_attention(self) -> bool:
        return self.verdict not in ("agrees", "smooth", "untested")

    @property
    def is_mismatch(self) -> bool:
        """Whether it was compared, and is further out than the tolerance allows."""
        return self.verdict in ("differs", "undefined")

    @property
    def is_far_out(self) -> bool:
        """Whether it misses by more than rough arithmetic would, even after its rounding is allowed for."""
        beyond_rounding = (abs(self.distance) - AGREES) * float(self.last_place)
        return self.is_mismatch and not beyond_rounding < SMALL_MISS * abs(self.computed)

    @property
    def is_near(self) -> bool:
        """Whether it passes or has only a small miss. Either way it shows that its labels were read correctly."""
        return self.is_judged and not self.is_far_out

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
