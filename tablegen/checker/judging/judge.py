"""A verdict on each printed figure, by its distance from the true value in units of its last place."""

import math
from collections import defaultdict
from decimal import Context, Decimal
from fractions import Fraction
from functools import cache

import numpy as np

from tablegen.basics.decimals import places_of, plain_text
from tablegen.basics.richtext import plain, prose
from tablegen.checker.judging.findings import Batch, Finding, Verdict
from tablegen.checker.judging.precision import (
    FRACTION_PRECISION,
    UNROUNDED_PRECISION,
    filled_with_zeros_from,
    places_under,
    precisions_of,
    stated_precision,
)
from tablegen.checker.options import Options, Tolerance
from tablegen.checker.transcribing.transcript import Entry, Figure, Transcript
from tablegen.engine.calculation import ACCURACY, Calculation
from tablegen.engine.points import Floats
from tablegen.engine.rounding import Precision, rounded
from tablegen.errors import quoted
from tablegen.formula.tree import Call, Name, Number
from tablegen.spec.model import Spec

_HALF_A_UNIT = 0.5  # A correctly rounded figure is within this of the true value.
_MIN_EXACT_FIGURES = 4  # Fewer values may all come out whole by chance.
_MIN_SHARE_EXACT = 0.75  # If more are out, they were worked on a slide rule, although they need not have been.
_FINEST_TRUSTED = 0.01  # Units of the last place. Floats that are vaguer than this cannot show a value to be whole.


def judge(
    transcript: Transcript, calculation: Calculation, spec: Spec, options: Options
) -> tuple[list[Finding], list[Batch]]:
    """A finding for each figure, in the order of the file, and the same findings grouped by value and unit."""
    groups = defaultdict(list)
    for index, figure in enumerate(transcript.figures):
        groups[figure.name, figure.entry.unit].append(index)
    findings: dict[int, Finding] = {}
    batches = []
    for (name, unit), indices in groups.items():
        figures = [transcript.figures[index] for index in indices]
        points = np.array([figure.point for figure in figures])
        formula = Name(name) if unit.size == 1 else Call("div", (Name(name), Number(unit.size)))
        here = Calculation(calculation.solver.leading_to([name]), calculation.points.taken(points))
        (computed,) = here.values([formula])
        group = _findings(figures, computed, spec, options, transcript.keeps_zeros)
        printed = np.array(
            [np.nan if figure.entry.number is None else float(figure.entry.number) for figure in figures]
        )
        batch = Batch(name, formula, group, points, printed, np.array([float(finding.last_place) for finding in group]))
        _judge_batch(batch, computed, here, options.tolerance, spec.unsafe[name])
        _remark_on_failures(batch, here, transcript)
        findings |= zip(indices, group, strict=True)
        batches.append(batch)
    return [findings[index] for index in range(len(findings))], batches


@cache
def _place(places: int) -> Decimal:
    return Decimal(f"1e{-places}")


def _findings(
    figures: list[Figure], computed: Floats, spec: Spec, options: Options, keeps_zeros: bool
) -> list[Finding]:
    """A finding for each figure of one value, with the place at which it is to be judged but no verdict yet."""
    name = figures[0].name
    if stated := stated_precision(name, options):
        return [Finding(figure, stated, _place(stated.places_at(_magnitude(figure)))) for figure in figures]
    denominators = _finest_denominators(figures)
    precisions = precisions_of(figures, computed, spec.values.get(name))
    findings = [
        Finding(figure, FRACTION_PRECISION, Context(prec=28).divide(1, denominators[figure.column]))
        if figure.column in denominators
        else _decimal_finding(figure, precision, value, keeps_zeros)
        for figure, precision, value in zip(figures, precisions, computed.tolist(), strict=True)
    ]
    if not denominators:
        _allow_for_filling(findings, computed)
    return findings


def _magnitude(figure: Figure) -> int:
    return figure.entry.number.adjusted() if figure.entry.number else 0


def _finest_denominators(figures: list[Figure]) -> dict[object, int]:
    """A column that has vulgar fractions is judged to the finest of them."""
    finest: dict[object, int] = {}
    for figure in figures:
        if figure.entry.denominator:
            finest[figure.column] = max(finest.get(figure.column, 0), figure.entry.denominator)
    return finest


def _decimal_finding(figure: Figure, precision: Precision, computed: float, keeps_zeros: bool) -> Finding:
    number = figure.entry.number or Decimal(0)
    places = places_under(precision, number)
    finding = Finding(figure, precision, _place(places))
    is_shorter_than_its_column = bool(number) and places > max(places_of(number), 0)
    if is_shorter_than_its_column and precision is not UNROUNDED_PRECISION:
        _allow_for_shortness(finding, number, computed, keeps_zeros)
    return finding


def _allow_for_filling(findings: list[Finding], computed: Floats) -> None:
    """Where all the larger figures end in a zero that is only filling, judge them one place more coarsely."""
    threshold = filled_with_zeros_from([finding.figure for finding in findings], computed)
    for finding in findings if math.isfinite(threshold) else ():
        if (number := finding.figure.entry.number) and abs(number) >= threshold:
            places = min(places_of(finding.last_place), places_of(number) - 1)
            finding.precision, finding.last_place = Precision("places", places), _place(places)


def _allow_for_shortness(finding: Finding, number: Decimal, computed: float, keeps_zeros: bool) -> None:
    """In a file that drops trailing zeros, let a short figure be close but never differ by the zeros we supply."""
    own = _place(max(places_of(number), 0))
    with_zeros = abs(float(number) - computed) / float(finding.last_place)
    if not with_zeros <= (_HALF_A_UNIT if keeps_zeros else Tolerance.units):
        finding.last_place, finding.is_short = own, True


def _judge_batch(
    batch: Batch, computed: Floats, calculation: Calculation, tolerance: Tolerance, unsafe: str | None
) -> None:
    """Floats decide nearly every verdict. A figure too near a boundary for them is decided in exact arithmetic."""
    if tolerance == Tolerance() and _is_exact(batch, computed):
        tolerance = Tolerance(units=Fraction(_HALF_A_UNIT))
    with np.errstate(all="ignore"):
        distance = (batch.printed - computed) / batch.units
        reach = np.maximum(float(tolerance.units), float(tolerance.fraction) * np.abs(computed) / batch.units)
        slack = 2 * ACCURACY * (np.abs(computed) + np.abs(batch.printed)) / batch.units
        size = np.abs(distance)
        on_the_line = np.flatnonzero((np.abs(size - _HALF_A_UNIT) <= slack) | (np.abs(size - reach) <= slack))
    verdicts = np.select(
        [np.isnan(batch.printed), np.isnan(computed), size <= _HALF_A_UNIT, size <= reach],
        ["unreadable", "undefined", "agrees", "close"],
        "differs",
    ).tolist()
    ((exact, codes),) = calculation.exactly([(batch.formula, on_the_line)])
    for index, code in zip(on_the_line.tolist(), codes, strict=True):
        verdicts[index] = _exact_verdict(batch.findings[index], exact[code], tolerance)
    for finding, verdict, value, units_out in zip(
        batch.findings, verdicts, computed.tolist(), distance.tolist(), strict=True
    ):
        finding.verdict, finding.computed, finding.distance = verdict, value, units_out
        if verdict in ("close", "differs"):
            finding.is_unsafe = unsafe == ("high" if units_out > 0 else "low")
    _add_correct_figures(batch, calculation)


def _is_exact(batch: Batch, computed: Floats) -> bool:
    """Whether the true values need no rounding, and most are printed so, as in a table of cubes. None is then close."""
    is_compared = np.isfinite(computed) & np.isfinite(batch.printed)
    true, printed = (values[is_compared] / batch.units[is_compared] for values in (computed, batch.printed))
    slack = 2 * ACCURACY * np.maximum(np.abs(true), 1)
    if len(set(true.tolist())) < _MIN_EXACT_FIGURES or (slack > _FINEST_TRUSTED).any():
        return False
    return bool(
        (np.abs(true - true.round()) <= slack).all() and (np.abs(true - printed) <= slack).mean() >= _MIN_SHARE_EXACT
    )


def _add_correct_figures(batch: Batch, calculation: Calculation) -> None:
    """A figure that is printed more finely than its column is corrected to its own last place."""
    by_precision = defaultdict(list)
    for index, finding in enumerate(batch.findings):
        places = places_of(finding.last_place)
        is_finer = (
            finding.is_mismatch
            and not finding.figure.entry.denominator
            and places > finding.precision.places_at(_magnitude(finding.figure))
        )
        by_precision[Precision("places", places) if is_finer else finding.precision].append(index)
    for precision, indices in by_precision.items():
        (correct,) = rounded(calculation.at(np.array(indices)), [(batch.formula, precision)])
        for index, code in zip(indices, correct.codes.tolist(), strict=True):
            batch.findings[index].correct = correct.distinct[code]


def _exact_verdict(finding: Finding, true: Decimal | None, tolerance: Tolerance) -> Verdict:
    if true is None or finding.figure.entry.number is None:
        return "undefined"
    error, unit = abs(Fraction(finding.figure.entry.number) - Fraction(true)), Fraction(finding.last_place)
    if error <= unit / 2:
        return "agrees"
    return "close" if error <= max(tolerance.units * unit, tolerance.fraction * abs(Fraction(true))) else "differs"


def _remark_on_failures(batch: Batch, calculation: Calculation, transcript: Transcript) -> None:
    """Say why each figure that could not be compared was not."""
    failed = np.flatnonzero([finding.verdict in ("unreadable", "undefined") for finding in batch.findings])
    for index, reason in zip(failed, calculation.at(failed).reasons(batch.name), strict=True):
        finding = batch.findings[index]
        if finding.verdict == "unreadable":
            finding.remark = finding.figure.entry.why or _not_a_number("It", finding.figure.entry)
            continue
        finding.remark = plain(prose(reason))
        for quantity in calculation.solver.inputs:
            entry = transcript.points[finding.figure.point].entry(quantity.name)
            has_no_value = np.isnan(calculation.points.inputs[quantity.name].at(np.array([index]))).all()
            if entry is None and has_no_value:
                finding.verdict, finding.remark = "unreadable", f"Nothing gives its input {quantity.name}."
            elif entry and entry.number is None:
                finding.verdict, finding.doubtful_label = "unreadable", entry
                finding.remark = _not_a_number(f"Its input {quantity.name}, {quoted(entry.text)},", entry)
                break
            elif entry and has_no_value:
                finding.remark = f"Its input {quantity.name} is {entry.text}, but must be {quantity.range}."


def _not_a_number(subject: str, entry: Entry) -> str:
    likely = "." if entry.likely is None else f"; it likely reads {plain_text(entry.likely)}."
    return f"{subject} is not a number{likely} {entry.why}".strip()
