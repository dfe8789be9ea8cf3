"""Where much of a table disagrees, the value of a fixed input that would fit it."""

from dataclasses import dataclass
from decimal import Decimal
from fractions import Fraction

import numpy as np

from tablegen.audit.judging.findings import AGREES, Batch, Finding
from tablegen.basics.decimals import plain_text
from tablegen.engine.calculation import Calculation
from tablegen.engine.points import Floats, fixed, of_floats
from tablegen.spec.model import Spec
from tablegen.spec.term import Term

_MUCH = 0.3
_FEWEST_FIGURES = 3
_SAMPLE = 24


@dataclass(frozen=True)
class Fit:
    """`value` is in the unit that the spec shows. `mended` are the findings that it would bring to agree."""

    term: Term
    value: Decimal
    mended: list[Finding]
    total: int

    def __str__(self) -> str:
        value = f"{plain_text(self.value)} {self.term.unit.label}".strip()
        return f"{self.term.name} = {value} fits {len(self.mended)} of {self.total}"


def better_fits(batches: list[Batch], calculation: Calculation, spec: Spec) -> list[Fit]:
    readable = [batch.taken(np.flatnonzero(~np.isnan(batch.printed))) for batch in batches]
    readable = [batch for batch in readable if batch.findings]
    verdicts = [finding.verdict for batch in readable for finding in batch.findings]
    total, agreeing = len(verdicts), verdicts.count("agrees")
    # A few close figures are only slide-rule work, and some input could always be nudged to suit them.
    if total - agreeing < max(2 if "differs" in verdicts else 5, _MUCH * total):
        return []
    fits = []
    for name, series in calculation.points.inputs.items():
        known = np.unique(series.floats[~np.isnan(series.floats)])
        if len(known) != 1:
            continue
        term = spec.terms[name]
        value = best_value(term, known[0], readable, calculation)
        trial = Calculation(
            calculation.solver, calculation.points.with_input(name, fixed(Fraction(value) * term.unit.size))
        )
        mended = [
            batch.findings[index]
            for batch in readable
            for index in np.flatnonzero(batch.distances(trial.at(batch.points))[0] <= AGREES)
        ]
        # It must suit most of the table, and mend at least half of what was wrong.
        if len(mended) >= max(_FEWEST_FIGURES, (total + agreeing) / 2, agreeing + 2):
            fits.append(Fit(term, value, mended, total))
    return sorted(fits, key=lambda fit: (-len(fit.mended), len(fit.value.as_tuple().digits)))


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
