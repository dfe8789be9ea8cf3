"""Figures that are right for an input which was itself rounded for printing."""

from collections.abc import Iterator
from decimal import Decimal
from itertools import pairwise

import numpy as np

from tablegen.basics.decimals import places_of
from tablegen.checker.binding.transcript import Transcript
from tablegen.checker.judging.findings import Batch, Finding
from tablegen.engine.calculation import Calculation
from tablegen.engine.points import of_floats

_LEAST_DIGITS = 3  # an input with fewer was chosen, and not rounded


def explained_by_rounding(
    batches: list[Batch], transcript: Transcript, calculation: Calculation
) -> Iterator[tuple[Finding, str]]:
    """Each figure that would agree if an input moved by under half a unit of its last place, with the words for it."""
    for name in calculation.points.inputs:
        if not _looks_rounded(
            [point.in_row[name].number for point in transcript.points[:2_000] if name in point.in_row]
        ):
            continue
        for batch in batches:
            entries = [transcript.points[point].in_row.get(name) for point in batch.points.tolist()]
            slack = np.array(
                [
                    10.0 ** -places_of(one.number) * float(one.unit.size) / 2
                    if one and one.number and not one.denominator
                    else 0
                    for one in entries
                ]
            )
            here = calculation.at(batch.points)
            ends = [
                Calculation(
                    here.solver, here.points.with_input(name, of_floats(here.points.inputs[name].floats + side * slack))
                )
                .estimates([batch.formula])[0]
                .value
                for side in (-1, 1)
            ]
            is_within = (np.minimum(*ends) - batch.units <= batch.printed) & (
                batch.printed <= np.maximum(*ends) + batch.units
            )
            for at in np.flatnonzero(is_within & (slack > 0)).tolist():
                if entry := entries[at]:
                    yield (
                        batch.findings[at],
                        f"its input {name} = {entry.text} is itself rounded, and that explains the figure",
                    )


def _looks_rounded(column: list[Decimal | None]) -> bool:
    """Whether the inputs are long decimals in uneven steps, as results and measurements are."""
    numbers = sorted({number for number in column if number})
    long = [one for one in numbers if places_of(one) > 0 and len(one.normalize().as_tuple().digits) >= _LEAST_DIGITS]
    steps = {after - before for before, after in pairwise(numbers)}
    return 2 * len(long) > len(numbers) and 2 * len(steps) >= len(numbers) - 1
