"""Trying other values of one input against some figures."""

from decimal import Decimal
from fractions import Fraction

import numpy as np

from tablegen.checker.judging.findings import AGREES, Batch
from tablegen.engine.calculation import Calculation
from tablegen.engine.points import Floats, fixed, of_floats
from tablegen.spec.term import Term

_SAMPLE = 24


def distances_with(term: Term, value: Fraction, batches: list[Batch], calculation: Calculation) -> Floats:
    """How far out each figure would be, in units of its last place, if the input had this value in the term's unit."""
    trial = Calculation(calculation.solver, calculation.points.with_input(term.name, fixed(value * term.unit.size)))
    return np.concatenate([batch.distances(trial.at(batch.points))[0] for batch in batches])


def best_value(term: Term, present: float, batches: list[Batch], calculation: Calculation) -> Decimal:
    """Of the numbers of up to three figures near the present value, the roundest that best suits a sample."""
    size = float(term.unit.size)
    power = Decimal(present / size).adjusted() if present else 0
    candidates = [
        Decimal(digits).scaleb(power + shift).normalize() for shift in (-3, -2, -1) for digits in range(100, 1000)
    ]
    candidates = [one for one in (Decimal(0), *candidates) if term.quantity.admits(float(one) * size)]
    if not candidates:
        return Decimal(present / size)
    values: Floats = np.array([float(one) * size for one in candidates])
    agreeing, closeness = np.zeros(len(values)), np.zeros(len(values))
    total = sum(len(batch.findings) for batch in batches)
    for batch in batches:
        count = -(-_SAMPLE * len(batch.findings) // total)
        sample = batch.taken(np.unique(np.linspace(0, len(batch.findings) - 1, count).astype(np.intp)))
        points = calculation.points.taken(np.tile(sample.points, len(values)))
        points = points.with_input(term.name, of_floats(np.repeat(values, len(sample.points))))
        distances = sample.distances(Calculation(calculation.solver, points))
        agreeing += (distances <= AGREES).sum(axis=1)
        closeness -= np.fmin(distances, 2).mean(axis=1) / len(batches)
    # A further digit must earn its keep by fitting more figures.
    digits = np.array([len(one.as_tuple().digits) for one in candidates])
    return candidates[int(np.argmax(agreeing - 0.6 * digits + 0.1 * closeness))]
