"""Figures that are right for an input which was itself rounded for printing."""

from collections.abc import Iterator
from decimal import Decimal
from itertools import pairwise

import numpy as np

from tablegen.basics.decimals import places_of
from tablegen.checker.judging.findings import Batch, Finding
from tablegen.checker.transcribing.transcript import Entry, Transcript
from tablegen.engine.calculation import Calculation
from tablegen.engine.points import of_floats

_MIN_DIGITS_IF_ROUNDED = 3  # An input with fewer was chosen, and not rounded.
_POINTS_SAMPLED = 2_000  # A column shows its style long before this.


def explained_by_rounding(
    batches: list[Batch], transcript: Transcript, calculation: Calculation
) -> Iterator[tuple[Finding, str]]:
    """Each figure that would agree if an input moved by under half a unit of its last place, with the words for it."""
    sample = transcript.points[:_POINTS_SAMPLED]
    for name in calculation.points.inputs:
        if _looks_rounded([point.in_row[name].number for point in sample if name in point.in_row]):
            for batch in batches:
                yield from _within_rounding(name, batch, transcript, calculation.at(batch.points))


def _within_rounding(
    name: str, batch: Batch, transcript: Transcript, here: Calculation
) -> Iterator[tuple[Finding, str]]:
    entries = [transcript.points[point].in_row.get(name) for point in batch.points.tolist()]
    slack, printed_input = np.array(list(map(_half_a_last_place, entries))), here.points.inputs[name].floats
    moved = (here.points.with_input(name, of_floats(printed_input + side * slack)) for side in (-1, 1))
    ends = [Calculation(here.solver, points).estimates([batch.formula])[0].value for points in moved]
    low, high = np.minimum(*ends) - batch.units, np.maximum(*ends) + batch.units
    for index in np.flatnonzero((low <= batch.printed) & (batch.printed <= high) & (slack > 0)).tolist():
        if entry := entries[index]:
            yield (
                batch.findings[index],
                f"its input {name} = {entry.text} is itself rounded, and that explains the figure",
            )


def _half_a_last_place(entry: Entry | None) -> float:
    """How far rounding may have moved an input, in base units. A vulgar fraction is exact."""
    if entry is None or not entry.number or entry.denominator:
        return 0
    return float(10.0 ** -places_of(entry.number) * float(entry.unit.size) / 2)


def _looks_rounded(column: list[Decimal | None]) -> bool:
    """Whether the inputs are long decimals in uneven steps, as results and measurements are."""
    numbers = sorted({number for number in column if number})
    decimals = [number for number in numbers if places_of(number) > 0]
    long = [number for number in decimals if len(number.normalize().as_tuple().digits) >= _MIN_DIGITS_IF_ROUNDED]
    steps = {after - before for before, after in pairwise(numbers)}
    return 2 * len(long) > len(numbers) and 2 * len(steps) >= len(numbers) - 1
