"""Weighing the likely causes of each figure that does not agree."""

from collections import defaultdict

import numpy as np

from tablegen.checker.binding.transcript import Transcript
from tablegen.checker.explaining.fit import Fit
from tablegen.checker.explaining.misread import misread_guesses
from tablegen.checker.explaining.neighbours import Neighbours
from tablegen.checker.explaining.patterns import OF_A_PATTERN, Pattern, patterns_in, wholesale_mismatches
from tablegen.checker.explaining.rounded_inputs import explained_by_rounding
from tablegen.checker.explaining.rounded_steps import rounded_step_guesses
from tablegen.checker.explaining.scatter import scatter_note, within_scatter
from tablegen.checker.explaining.slips import Guess, slips
from tablegen.checker.judging.findings import Batch, Cause, Finding
from tablegen.engine.calculation import Calculation
from tablegen.spec.model import Spec

MOST_EXPLAINED = 5_000

_MOST_CAUSES = 3
_LEAST_LIKELIHOOD = 0.05
_UNNAMED = 0.0005  # the weight of "none of these"
_UNNAMED_IF_ALL_WRONG = 0.015


def explain(
    findings: list[Finding],
    batches: list[Batch],
    fits: list[Fit],
    transcript: Transcript,
    calculation: Calculation,
    spec: Spec,
) -> tuple[list[Pattern], list[str]]:
    """Give each wrong figure its likely causes.

    Returns the faults that run through many figures, and notes on any figures that were left unexplained.
    """
    far_out = [batch.taken(np.flatnonzero([one.verdict == "differs" for one in batch.findings])) for batch in batches]
    rounded = dict(explained_by_rounding([batch for batch in far_out if batch.findings], transcript, calculation))
    for finding, text in rounded.items():
        finding.causes = [Cause("rounded-input", text, OF_A_PATTERN)]
    if rounded:
        batches = [batch.taken(np.flatnonzero([one not in rounded for one in batch.findings])) for batch in batches]
    patterns = patterns_in(batches, calculation, spec)
    for pattern in patterns:
        for finding in pattern.findings:
            finding.causes = [Cause(pattern.kind, pattern.text, OF_A_PATTERN)]
    # Figures that a better fit mends need no cause of their own, and any that they had would be chance.
    explained = {finding for pattern in patterns for finding in pattern.findings} | set(fits[0].mended if fits else [])
    explained |= rounded.keys()
    suspects = [one for one in findings if one.verdict not in ("agrees", "unreadable") and one not in explained]
    scattered = within_scatter(batches, explained) if suspects else set()
    patterns += wholesale_mismatches(findings, explained | scattered, spec)
    explained |= scattered | {finding for pattern in patterns for finding in pattern.findings}
    suspects = [one for one in suspects if one not in explained]
    _explain_singly(suspects[:MOST_EXPLAINED], findings, batches, transcript, calculation)
    note = f"Causes were sought for the first {MOST_EXPLAINED:,} figures that do not agree."
    return patterns, scatter_note(scattered) + ([note] if len(suspects) > MOST_EXPLAINED else [])


def _explain_singly(
    suspects: list[Finding],
    findings: list[Finding],
    batches: list[Batch],
    transcript: Transcript,
    calculation: Calculation,
) -> None:
    """Find causes one figure at a time. A close figure gets none, but may support the cause of another in its row."""
    far_out = [finding for finding in suspects if finding.verdict != "close"]
    if not far_out:
        return
    neighbours, wanted = Neighbours(findings, calculation), set(suspects)
    guesses = {finding: [*slips(finding), *neighbours.guesses(finding)] for finding in far_out}
    wrong = [batch.taken(np.flatnonzero([finding in wanted for finding in batch.findings])) for batch in batches]
    for finding, guess in (
        *rounded_step_guesses([batch for batch in wrong if batch.findings], calculation),
        *misread_guesses(suspects, batches, transcript, calculation),
    ):
        guesses.get(finding, []).append(guess)
    # Slips are rare. The more of a table is far out, the likelier that something else is at work.
    unnamed = _UNNAMED + _UNNAMED_IF_ALL_WRONG * (len(far_out) / len(findings)) ** 2
    for finding in far_out:
        finding.causes = _weighed(guesses[finding], unnamed)


def _weighed(guesses: list[Guess], unnamed: float) -> list[Cause]:
    """Rank the guesses by kind. The weights of one kind are added, and its strongest guess supplies the wording."""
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
