"""Weighing the likely causes of each figure that does not agree."""

from collections import defaultdict

import numpy as np

from tablegen.audit.explaining.misread import misread_guesses
from tablegen.audit.explaining.neighbours import Neighbours
from tablegen.audit.explaining.rounded_steps import rounded_step_guesses
from tablegen.audit.explaining.slips import Guess, slips
from tablegen.audit.judging.judge import Batch, Cause, Finding
from tablegen.audit.meaning.transcript import Transcript
from tablegen.engine.calculation import Calculation

MOST_EXPLAINED = 5_000

_MOST_CAUSES = 3
_LEAST_LIKELIHOOD = 0.05
# The weight of "none of these": a slide rule is often a unit out for no reason that can be named.
_UNNAMED = {"close": 0.06, "differs": 0.0005, "undefined": 0.0005}
_UNNAMED_IF_ALL_WRONG = 0.015


def explain(
    suspects: list[Finding],
    findings: list[Finding],
    batches: list[Batch],
    transcript: Transcript,
    calculation: Calculation,
) -> None:
    """Give each suspect its causes."""
    if not suspects:
        return
    neighbours, wanted = Neighbours(findings, calculation), set(suspects)
    guesses = {finding: [*slips(finding), *neighbours.guesses(finding)] for finding in suspects}
    wrong = [batch.taken(np.flatnonzero([finding in wanted for finding in batch.findings])) for batch in batches]
    for finding, guess in (
        *rounded_step_guesses([batch for batch in wrong if batch.findings], calculation),
        *misread_guesses(suspects, batches, transcript, calculation),
    ):
        guesses[finding].append(guess)
    # Slips are rare. The more of a table is far out, the likelier that something else is at work.
    far_out = sum(finding.verdict != "close" for finding in suspects) / len(findings)
    for finding in suspects:
        finding.causes = _weighed(guesses[finding], _UNNAMED[finding.verdict] + _UNNAMED_IF_ALL_WRONG * far_out**2)


def _weighed(guesses: list[Guess], unnamed: float) -> list[Cause]:
    """Guesses of one kind add up, and the strongest speaks for them."""
    by_kind: dict[str, list[Guess]] = defaultdict(list)
    for guess in guesses:
        by_kind[guess.kind].append(guess)
    total = unnamed + sum(guess.weight for guess in guesses)
    causes = [
        Cause(
            kind,
            max(group, key=lambda guess: guess.weight).text,
            sum(guess.weight for guess in group) / total,
        )
        for kind, group in by_kind.items()
    ]
    causes.sort(key=lambda cause: -cause.likelihood)
    return [cause for cause in causes[:_MOST_CAUSES] if cause.likelihood >= _LEAST_LIKELIHOOD]
