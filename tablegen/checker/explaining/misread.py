"""Mismatches that another value of their label would explain, where the label was believed as it is printed."""

from collections.abc import Iterator
from decimal import Decimal
from heapq import nlargest
from math import prod

from tablegen.basics.decimals import brief
from tablegen.checker.explaining.slips import Guess, digit_strings, look_alike
from tablegen.checker.judging.comparison import Comparison
from tablegen.checker.judging.findings import Finding
from tablegen.checker.labels.alternatives import Alternative, alternatives_for
from tablegen.checker.labels.candidates import Origin
from tablegen.checker.labels.identify import MIN_FIGURES_TO_IDENTIFY
from tablegen.checker.labels.model import labels_of

_WEIGHT_OF_A_WRONG_DIGIT = 0.002  # It is on the scale of the weights in slips.py.
_WEIGHT_OF_A_LOST_INPUT = 0.5  # A blank is much more often a lost input than a figure is a wrong one.
_WEIGHT_IF_OUT_OF_ORDER = 10.0  # The label and its figure are two witnesses, so no slip of the figure is as likely.
# A second wrong figure seldom comes right by chance, unless it was nearly right already.
_GAIN_PER_FURTHER_FIGURE = 200.0
_GAIN_PER_FURTHER_CLOSE_FIGURE = 8.0
_MAX_FURTHER_FIGURES = 4  # The cause is certain by then.
_GAIN_IF_ON_THE_GRID = 8  # A value that other rows have is much likelier than one that none has.
_GAIN_IF_DIGITS_LOOK_ALIKE = 2
# Only the failing rows are looked at here, so the steps between their labels mean nothing.
_ORIGINS = (Origin.ONE_DIGIT, Origin.ROUND_NUMBER)


def misread_guesses(suspects: list[Finding], comparison: Comparison) -> Iterator[tuple[Finding, Guess]]:
    """`suspects` are the figures that do not agree and have no cause yet."""
    rows = {(finding.figure.block, finding.figure.row) for finding in suspects if finding.is_mismatch}
    in_rows = [finding for finding in comparison.findings if (finding.figure.block, finding.figure.row) in rows]
    labels = [
        label
        for label in labels_of(in_rows, comparison.transcript)
        if label.mismatches and label.name in comparison.transcript.points[label.findings[0].figure.point].in_row
    ]
    unexplained = set(suspects)
    for label, alternatives in alternatives_for(labels, comparison, _ORIGINS).items():
        wrong = [finding for finding in label.findings if finding in unexplained]
        for choice in alternatives:
            if choice.fits_every_figure and (guess := _guess(choice, wrong, comparison.printed_values[label.name])):
                yield from ((finding, guess) for finding in wrong)
    if rows:
        yield from _labels_out_of_order(comparison, unexplained)


def _labels_out_of_order(comparison: Comparison, unexplained: set[Finding]) -> Iterator[tuple[Finding, Guess]]:
    """A label that breaks its order is at fault, if the value that it would have in even steps fits its figures.

    20   400
    12   441     <- 21, and not a misprint of 144
    22   484
    """
    labels = [
        label
        for label in labels_of(comparison.findings, comparison.transcript)
        if label.mismatches and label.value is not None and not label.keeps_order(label.value)
    ]
    for label, alternatives in alternatives_for(labels, comparison, (Origin.EVEN_STEPS,)).items():
        for choice in (choice for choice in alternatives if choice.fits_every_figure and not label.entry.is_carried):
            guess = Guess("input-misread", _explanation(choice), _WEIGHT_IF_OUT_OF_ORDER, (label.entry, choice.text))
            yield from ((finding, guess) for finding in label.findings if finding in unexplained)


def _explanation(choice: Alternative) -> str:
    return f"{choice.label.name} may be {choice.text}, misread as {choice.label.entry.text}; that explains the row"


def _guess(choice: Alternative, wrong: list[Finding], grid: set[Decimal]) -> Guess | None:
    label = choice.label
    fixed = len(wrong) - (len(choice.distances) - choice.agreeing)
    if label.entry.is_carried:
        text = f"the blank was taken as above, but {label.name} = {choice.text} would explain the row"
        weight = _WEIGHT_OF_A_LOST_INPUT / 10**choice.digits * len(wrong)
        return Guess("input-misread", text, weight if fixed > 0 else weight / 2) if choice.digits <= 2 else None
    if fixed < (MIN_FIGURES_TO_IDENTIFY if choice.origin == Origin.ROUND_NUMBER else 1):
        return None
    weight = _WEIGHT_OF_A_WRONG_DIGIT * _gain_from_further_figures(wrong, fixed)
    weight *= _GAIN_IF_DIGITS_LOOK_ALIKE if _differs_by_a_look_alike(choice) else 1
    weight *= _GAIN_IF_ON_THE_GRID if choice.value in grid else 1
    return Guess("input-misread", _explanation(choice), weight, (label.entry, choice.text) if fixed > 1 else None)


def _gain_from_further_figures(wrong: list[Finding], fixed: int) -> float:
    """Some label will put any one figure right. Each further figure that it puts right makes it likelier.

    We know only how many are `fixed`, so they are taken to be those that count for least.
    """
    gains = [_GAIN_PER_FURTHER_FIGURE if finding.is_mismatch else _GAIN_PER_FURTHER_CLOSE_FIGURE for finding in wrong]
    further = sorted(gains)[: fixed - 1]
    return prod(nlargest(_MAX_FURTHER_FIGURES, further))


def _differs_by_a_look_alike(choice: Alternative) -> bool:
    printed = choice.label.entry.number
    if printed is None or choice.origin != Origin.ONE_DIGIT:
        return False
    return any(map(look_alike, *digit_strings(printed, brief(choice.value))))
