"""Trying other values of one input against some figures."""

import math
from decimal import Decimal
from fractions import Fraction

import numpy as np

from tablegen.checker.judging.findings import AGREES, Batch
from tablegen.engine.calculation import Calculation
from tablegen.engine.points import Floats, fixed, of_floats
from tablegen.spec.term import Term

_FIGURES_SAMPLED = 24  # Each is calculated at 2,700 trial values, and so few are enough to choose among them.
_COST_OF_A_DIGIT = 0.6  # In figures. A longer value must make at least one more figure agree.
_WORTH_OF_CLOSENESS = 0.1  # This only settles ties between values that make as many figures agree.
_FURTHEST_COUNTED = 2  # Units of the last place. Beyond this, a misprint would outweigh the right figures.


def distances_with(term: Term, value: Fraction, batches: list[Batch], calculation: Calculation) -> Floats:
    """How far out each figure would be, in units of its last place, if the input had this value in the term's unit."""
    trial = Calculation(calculation.solver, calculation.points.with_input(term.name, fixed(value * term.unit.size)))
    return np.concatenate([batch.distances(trial.at(batch.points))[0] for batch in batches])


def best_value(term: Term, present: float, batches: list[Batch], calculation: Calculation) -> Decimal:
    """Of the numbers of up to three figures near the present value, the roundest that best suits a sample."""
    size = float(term.unit.size)
    candidates = [number for number in _numbers_near(present / size) if term.quantity.admits(float(number) * size)]
    if not candidates:
        return Decimal(present / size)
    values: Floats = np.array([float(number) * size for number in candidates])
    agreeing, closeness = np.zeros(len(values)), np.zeros(len(values))
    total = sum(len(batch.findings) for batch in batches)
    for batch in batches:
        count = math.ceil(_FIGURES_SAMPLED * len(batch.findings) / total)
        sample = batch.taken(np.unique(np.linspace(0, len(batch.findings) - 1, count).astype(np.intp)))
        points = calculation.points.taken(np.tile(sample.points, len(values)))
        points = points.with_input(term.name, of_floats(np.repeat(values, len(sample.points))))
        distances = sample.distances(Calculation(calculation.solver, points))
        agreeing += (distances <= AGREES).sum(axis=1)
        closeness -= np.fmin(distances, _FURTHEST_COUNTED).mean(axis=1) / len(batches)
    digits = np.array([len(number.as_tuple().digits) for number in candidates])
    return candidates[int(np.argmax(agreeing - _COST_OF_A_DIGIT * digits + _WORTH_OF_CLOSENESS * closeness))]


def _numbers_near(value: float) -> list[Decimal]:
    """Zero, and every number of three figures in the value's own decade and in the two next to it."""
    power = Decimal(value).adjusted() if value else 0
    near = (Decimal(digits).scaleb(power + shift) for shift in (-3, -2, -1) for digits in range(100, 1000))
    return [Decimal(0), *(number.normalize() for number in near)]
