"""How finely a column was printed, which its figures do not always show."""

import math
from collections import defaultdict
from decimal import Decimal

import numpy as np

from tablegen.basics.decimals import places_of
from tablegen.checker.judging.findings import AGREES
from tablegen.checker.options import EVERY_VALUE, Options
from tablegen.checker.transcribing.transcript import Figure
from tablegen.engine.points import Floats
from tablegen.engine.rounding import Precision
from tablegen.reading.cells import LEAST_FIGURES, shown_places

_MIN_FIGURES_TO_STAND_ALONE = 6  # A shorter column does not show its precision, and is pooled with the others.
_FIGURES_SAMPLED = 2_000  # A column shows its precision long before this.
_MIN_UNROUNDED_DIGITS = 14  # So long a figure is a program's raw output, whose last digits are binary noise.
_MIN_FILLED_FIGURES = 4  # So many different figures all end in zero by chance once in 10,000 tables.
_MIN_ZEROS_BEYOND_CHANCE = 5  # So many figures end in a false zero by chance once in 100,000 tables.

UNROUNDED_PRECISION = Precision("figures", 9)  # Another program's floats can be trusted this far.
FRACTION_PRECISION = Precision("places", 4)  # The correct value of a vulgar fraction is shown to this.


def stated_precision(name: str, options: Options) -> Precision | None:
    return options.precisions.get(name) or options.precisions.get(EVERY_VALUE)


def precisions_of(figures: list[Figure], computed: Floats, own: Precision | None) -> list[Precision]:
    """The precision at which to judge each figure of one value. `own` is the spec's. Short columns are pooled."""
    pools: dict[object, list[int]] = defaultdict(list)
    for index, figure in enumerate(figures):
        if figure.entry.number is not None:
            pools[figure.column].append(index)

    def inferred(indices: list[int]) -> Precision:
        indices = indices[:: len(indices) // _FIGURES_SAMPLED + 1]
        return infer([figures[index].entry.number or Decimal(0) for index in indices], computed[indices], own)

    pooled = inferred([index for indices in pools.values() for index in indices])
    alone = {
        key: inferred(pool)
        for key, pool in pools.items()
        if len(pool) >= _MIN_FIGURES_TO_STAND_ALONE and len(pools) > 1
    }
    return [alone.get(figure.column, pooled) for figure in figures]


def filled_with_zeros_from(figures: list[Figure], computed: Floats) -> float:
    """The size from which every figure of a value ends in a zero that is only filling. It is infinite if none do.

    57     430     1820      <- figures over 100 are given to tens
    25     190      810
    """
    pairs = zip(figures[:_FIGURES_SAMPLED], computed.tolist(), strict=False)
    printed = [(abs(number), true) for figure, true in pairs if (number := figure.entry.number) and math.isfinite(true)]
    unfilled = [number for number, _ in printed if number.as_tuple().digits[-1] != 0]
    if not unfilled:
        return math.inf
    threshold = 10.0 ** (max(unfilled).adjusted() + 1)
    last_digits = [round(true * 10.0 ** places_of(number)) % 10 for number, true in printed if number >= threshold]
    false_zeros = sum(digit != 0 for digit in last_digits)
    return threshold if false_zeros >= max(_MIN_ZEROS_BEYOND_CHANCE, len(last_digits) / 2) else math.inf


def infer(numbers: list[Decimal], computed: Floats, own: Precision | None) -> Precision:
    """So many places or so many significant figures, whichever lets more figures agree.

    Where as many agree either way, the way that needs fewer zeros put back is taken.
    """
    shown = [(shown_places(number), number.adjusted()) for number in numbers if number]
    if not shown:
        return own or Precision("figures", LEAST_FIGURES)
    by_places = Precision("places", _typical([places for places, _ in shown]))
    by_figures = Precision("figures", _typical([places + magnitude + 1 for places, magnitude in shown]))
    if by_figures.digits >= _MIN_UNROUNDED_DIGITS:
        return UNROUNDED_PRECISION
    choices = [by_figures, by_places] if by_places.digits < 0 else [by_places, by_figures]
    printed = np.array([float(number) for number in numbers])

    def shortcomings(precision: Precision) -> tuple[int, int]:
        units = 10.0 ** -np.array([places_under(precision, number) for number in numbers], dtype=float)
        disagreeing = int(np.count_nonzero(~(np.abs(printed - computed) <= units * AGREES)))
        return disagreeing, sum(abs(precision.places_at(magnitude) - places) for places, magnitude in shown)

    return min([*choices, *_without_filling(numbers, by_figures.digits, own)], key=shortcomings)


def _typical(counts: list[int]) -> int:
    """The greatest count that more than a third reach, so that neither dropped zeros nor one stray digit changes it."""
    return sorted(counts, reverse=True)[len(counts) // 3]


def _without_filling(numbers: list[Decimal], digits_shown: int, own: Precision | None) -> list[Precision]:
    """A coarser precision for whole numbers that all end in zeros, if the spec has it or chance cannot explain them."""
    needed = max(len(number.normalize().as_tuple().digits) for number in numbers)
    if needed >= digits_shown or any(places_of(number) > 0 for number in numbers):
        return []
    if own and own.kind == "figures" and needed <= own.digits < digits_shown:
        return [own]
    filled = {number for number in numbers if number.adjusted() >= needed}
    return [Precision("figures", needed)] if len(filled) >= _MIN_FILLED_FIGURES else []


def places_under(precision: Precision, number: Decimal) -> int:
    """A figure printed more finely than its column is held to its own last place."""
    places: int = precision.places_at(number.adjusted() if number else 0)
    if precision is UNROUNDED_PRECISION:
        return places
    if (own := places_of(number)) > 0:
        return max(places, own)
    return max(places, places_of(number.normalize())) if number else max(places, 0)
