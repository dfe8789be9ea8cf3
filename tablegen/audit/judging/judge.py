"""A verdict on each printed figure, by its distance from the true value in units of its last place."""

from collections import defaultdict
from dataclasses import dataclass, field
from decimal import Decimal
from fractions import Fraction
from typing import Literal, get_args

import numpy as np

from tablegen.audit.judging.precision import UNROUNDED_PRECISION, precisions_of, shown_places, stated_precision
from tablegen.audit.meaning.inputs import entry_at
from tablegen.audit.meaning.transcript import Figure, Transcript
from tablegen.audit.options import Options, Tolerance
from tablegen.basics.decimals import plain_text
from tablegen.basics.richtext import plain, prose
from tablegen.engine.calculation import ACCURACY, Calculation
from tablegen.engine.points import Floats, Indices
from tablegen.engine.rounding import Precision, rounded
from tablegen.errors import quoted
from tablegen.formula.tree import Call, Name, Node, Number
from tablegen.spec.model import Spec

Verdict = Literal["agrees", "close", "differs", "unreadable", "undefined"]
VERDICTS: tuple[Verdict, ...] = get_args(Verdict)
FAILING: tuple[Verdict, ...] = ("differs", "unreadable", "undefined")

# The greatest of Batch.distances that agrees, with room for the error of floats.
AGREES = 0.5 + 1e-6


@dataclass(frozen=True)
class Cause:
    kind: str
    text: str
    likelihood: float


@dataclass(slots=True, eq=False)
class Finding:
    """`places` is where the figure is judged, and `correct` what should stand there, at its column's precision.

    `distance` is printed less computed, in units of that place. Each float is NaN where it has no meaning.
    """

    figure: Figure
    precision: Precision
    places: int
    verdict: Verdict = "unreadable"
    computed: float = float("nan")
    distance: float = float("nan")
    correct: Decimal | None = None
    is_unsafe: bool = False
    remark: str = ""
    causes: list[Cause] = field(default_factory=list)


@dataclass(frozen=True)
class Batch:
    """Findings of one value in one unit and to one precision, as arrays. `printed` is NaN where unreadable."""

    name: str
    formula: Node
    findings: list[Finding]
    points: Indices
    printed: Floats
    units: Floats

    def taken(self, indices: Indices) -> "Batch":
        findings = [self.findings[index] for index in indices.tolist()]
        return Batch(
            self.name,
            self.formula,
            findings,
            self.points[indices],
            self.printed[indices],
            self.units[indices],
        )

    def distances(self, calculation: Calculation) -> Floats:
        """In floats, for trying a hypothesis. The calculation's points are the batch's, once or several times over."""
        (ball,) = calculation.estimates([self.formula])
        with np.errstate(all="ignore"):
            return np.abs(ball.value.reshape(-1, len(self.points)) - self.printed) / self.units


def judge(
    transcript: Transcript, calculation: Calculation, spec: Spec, options: Options
) -> tuple[list[Finding], list[Batch]]:
    findings, groups = [], defaultdict(list)
    for figure, precision in zip(transcript.figures, precisions_of(transcript.figures, options), strict=True):
        findings.append(Finding(figure, precision, _places(figure, precision, options)))
        groups[figure.name, figure.entry.unit, precision].append(findings[-1])
    batches = [_batch(group, calculation) for group in groups.values()]
    for batch in batches:
        here = Calculation(calculation.solver.leading_to([batch.name]), calculation.points.taken(batch.points))
        _judge_batch(batch, here, options.tolerance, spec.unsafe[batch.name])
        _remark_on_failures(batch, here, transcript)
    return findings, batches


def _places(figure: Figure, precision: Precision, options: Options) -> int:
    """A figure printed more finely than its column is held to its own last place."""
    number = figure.entry.number
    places = precision.places_at(number.adjusted() if number else 0)
    if number is None or precision is UNROUNDED_PRECISION or stated_precision(figure.name, options):
        return places
    return max(places, shown_places(number))


def _batch(findings: list[Finding], calculation: Calculation) -> Batch:
    figures = [finding.figure for finding in findings]
    name, unit = figures[0].name, figures[0].entry.unit
    points = np.array([figure.point for figure in figures])
    printed = np.array([np.nan if figure.entry.number is None else float(figure.entry.number) for figure in figures])
    size = unit.size
    if size == Fraction(1, 100):  # a value that is a percentage already gains nothing by its per cent sign
        (ball,) = calculation.at(points).estimates([Name(name)])
        with np.errstate(all="ignore"):
            size = Fraction(1) if np.mean(np.abs(ball.value / printed) > 0.1) > 0.5 else size
    formula = Name(name) if size == 1 else Call("div", (Name(name), Number(size)))
    return Batch(name, formula, findings, points, printed, 10.0 ** -np.array([finding.places for finding in findings]))


def _judge_batch(batch: Batch, calculation: Calculation, tolerance: Tolerance, unsafe: str | None) -> None:
    (computed,) = calculation.values([batch.formula])
    (correct,) = rounded(calculation, [(batch.formula, batch.findings[0].precision)])
    with np.errstate(all="ignore"):
        distance = (batch.printed - computed) / batch.units
        reach = np.maximum(float(tolerance.units), float(tolerance.fraction) * np.abs(computed) / batch.units)
        slack = 2 * ACCURACY * (np.abs(computed) + np.abs(batch.printed)) / batch.units
        size = np.abs(distance)
        on_the_line = np.flatnonzero((np.abs(size - 0.5) <= slack) | (np.abs(size - reach) <= slack))
    verdicts = np.select(
        [np.isnan(batch.printed), np.isnan(computed), size <= 0.5, size <= reach],
        ["unreadable", "undefined", "agrees", "close"],
        "differs",
    ).tolist()
    exact, codes = calculation.exactly(batch.formula, on_the_line)
    for index, code in zip(on_the_line, codes, strict=True):
        verdicts[index] = _exact_verdict(batch.findings[index], exact[code], tolerance)
    columns = zip(batch.findings, verdicts, computed.tolist(), distance.tolist(), correct.codes.tolist(), strict=True)
    for finding, verdict, value, units_out, code in columns:
        finding.verdict, finding.computed, finding.distance = verdict, value, units_out
        finding.correct = correct.distinct[code]
        side = "high" if finding.distance > 0 else "low"
        finding.is_unsafe = finding.verdict in ("close", "differs") and side == unsafe


def _exact_verdict(finding: Finding, true: Decimal | None, tolerance: Tolerance) -> Verdict:
    if true is None or finding.figure.entry.number is None:
        return "undefined"
    error, unit = abs(Fraction(finding.figure.entry.number) - Fraction(true)), Fraction(10) ** -finding.places
    if error <= unit / 2:
        return "agrees"
    return "close" if error <= max(tolerance.units * unit, tolerance.fraction * abs(Fraction(true))) else "differs"


def _remark_on_failures(batch: Batch, calculation: Calculation, transcript: Transcript) -> None:
    """Says why each figure that has no distance has none."""
    failed = np.flatnonzero([finding.verdict in ("unreadable", "undefined") for finding in batch.findings])
    for index, reason in zip(failed, calculation.at(failed).reasons(batch.name), strict=True):
        finding = batch.findings[index]
        if finding.verdict == "unreadable":
            finding.remark = _likely_reading("It", finding.figure.entry.likely)
            continue
        finding.remark = plain(prose(reason))
        for quantity in calculation.solver.inputs:
            entry = entry_at(transcript.points[finding.figure.point], quantity.name)
            if entry and entry.number is None:
                finding.verdict = "unreadable"
                finding.remark = _likely_reading(f"Its input {quantity.name}, {quoted(entry.text)},", entry.likely)
                break
            if entry and np.isnan(calculation.points.inputs[quantity.name].at(np.array([index]))).all():
                finding.remark = f"Its input {quantity.name} is {entry.text}, but must be {quantity.range}."


def _likely_reading(subject: str, likely: Decimal | None) -> str:
    return f"{subject} is not a number" + ("." if likely is None else f"; it likely reads {plain_text(likely)}.")
