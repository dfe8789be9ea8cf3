"""Figures worked from an intermediate that had already been rounded, as a hand computer's would be."""

from collections import Counter
from collections.abc import Iterator

import numpy as np

from tablegen.audit.explaining.slips import Guess
from tablegen.audit.judging.judge import AGREES, Batch, Finding
from tablegen.basics.decimals import plain_text
from tablegen.engine.calculation import Calculation
from tablegen.engine.points import of_floats
from tablegen.engine.rounding import Precision, rounded
from tablegen.formula.tree import Name

# Each way of rounding, and how much likelier it is than the others.
_ROUNDINGS = {
    Precision("places", 2): 1.0,
    Precision("places", 3): 1.0,
    Precision("figures", 2): 0.5,
    Precision("figures", 3): 0.5,
}
_WEIGHT = 0.03
_HABIT, _SAME_ROW = 20, 30


def rounded_step_guesses(batches: list[Batch], calculation: Calculation) -> Iterator[tuple[Finding, Guess]]:
    """`batches` hold the figures that do not agree."""
    found: list[tuple[Finding, object, Guess]] = []
    for batch in batches:
        solver = calculation.solver.leading_to([batch.name])
        here = Calculation(solver, calculation.points.taken(batch.points))
        # Nobody works from a step of ours that the books do not tabulate, unless there is no other.
        steps = [step for step in solver.steps[:-1] if not step.minor] or solver.steps[:-1]
        for step in steps:
            wanted = [(Name(step.name), precision) for precision in _ROUNDINGS]
            for precision, figures in zip(_ROUNDINGS, rounded(here, wanted), strict=True):
                floats = figures.map(lambda figure: np.nan if figure is None else figure).astype(float)
                trial = Calculation(solver.given([step.name]), here.points.with_input(step.name, of_floats(floats)))
                matches = np.flatnonzero((batch.distances(trial)[0] <= AGREES) & (floats != 0))
                # One rounding in a way that suits most of a column is a habit, not a coincidence.
                is_habit = len(matches) >= max(3, 0.8 * len(batch.findings))
                weight = _WEIGHT * _ROUNDINGS[precision] / len(steps) * (_HABIT if is_habit else 1)
                for index in matches:
                    number = figures.distinct[figures.codes[index]]
                    assert number is not None
                    guess = Guess("rounded-step", f"worked from {step.name} rounded to {plain_text(number)}", weight)
                    finding = batch.findings[index]
                    found.append((finding, (finding.figure.point, step.name, precision), guess))
    explained_together = Counter(key for _, key, _ in found)
    for finding, key, guess in found:
        yield finding, guess._replace(weight=guess.weight * (_SAME_ROW if explained_together[key] > 1 else 1))
