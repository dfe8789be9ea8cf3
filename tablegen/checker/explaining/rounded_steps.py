"""Figures calculated from an intermediate value that had already been rounded, as is usual by hand."""

from collections import Counter
from collections.abc import Iterator

import numpy as np

from tablegen.basics.decimals import plain_text
from tablegen.checker.explaining.slips import Guess
from tablegen.checker.judging.findings import AGREES, Batch, Finding
from tablegen.engine.calculation import Calculation
from tablegen.engine.points import of_floats
from tablegen.engine.rounding import Figures, Precision, rounded
from tablegen.formula.tree import Name

# Each way of rounding, and how much likelier it is than the others.
_ROUNDINGS = {
    Precision("places", 2): 1.0,
    Precision("places", 3): 1.0,
    Precision("figures", 2): 0.5,
    Precision("figures", 3): 0.5,
}
_WEIGHT = 0.03  # It is on the scale of slips.py, and is shared among all the steps that might have been rounded.
_GAIN_IF_SHARED = 30  # One rounding seldom explains two figures of a row by chance.


def rounded_trials(here: Calculation) -> Iterator[tuple[str, Precision, Figures, Calculation]]:
    """For each earlier step and way of rounding it: the rounded figures, and the last step calculated from them."""
    solver = here.solver
    # Nobody works from a step of ours that the books do not tabulate, unless there is no other.
    for step in [step for step in solver.steps[:-1] if not step.minor] or solver.steps[:-1]:
        wanted = [(Name(step.name), precision) for precision in _ROUNDINGS]
        for precision, figures in zip(_ROUNDINGS, rounded(here, wanted), strict=True):
            floats = figures.map(lambda figure: figure or np.nan).astype(float)
            trial = Calculation(solver.given([step.name]), here.points.with_input(step.name, of_floats(floats)))
            yield step.name, precision, figures, trial


def rounded_step_guesses(batches: list[Batch], calculation: Calculation) -> Iterator[tuple[Finding, Guess]]:
    """A guess for each figure that a rounded step explains. `batches` hold the figures that do not agree."""
    found: list[tuple[Finding, object, Guess]] = []
    for batch in batches:
        here = Calculation(calculation.solver.leading_to([batch.name]), calculation.points.taken(batch.points))
        trials = list(rounded_trials(here))
        for name, precision, figures, trial in trials:
            weight = _WEIGHT * _ROUNDINGS[precision] * len(_ROUNDINGS) / len(trials)
            for index in np.flatnonzero(batch.distances(trial)[0] <= AGREES):
                number, finding = figures.distinct[figures.codes[index]], batch.findings[index]
                assert number is not None
                guess = Guess("rounded-step", f"calculated from {name} rounded to {plain_text(number)}", weight)
                found.append((finding, (finding.figure.point, name, precision), guess))
    explained_together = Counter(key for _, key, _ in found)
    for finding, key, guess in found:
        yield finding, guess._replace(weight=guess.weight * (_GAIN_IF_SHARED if explained_together[key] > 1 else 1))
