"""Weighing the likely causes of each figure that does not agree."""

from collections import defaultdict
from dataclasses import replace

from tablegen.checker.explaining.better_fit import BetterFit
from tablegen.checker.explaining.misread import misread_guesses
from tablegen.checker.explaining.neighbours import Neighbours
from tablegen.checker.explaining.patterns import PATTERN_LIKELIHOOD, Pattern, wholesale_mismatches
from tablegen.checker.explaining.rounded_steps import rounded_step_guesses
from tablegen.checker.explaining.shared_faults import SharedFaults
from tablegen.checker.explaining.slips import Guess, coarser_precision_remark, slips
from tablegen.checker.judging.comparison import Comparison
from tablegen.checker.judging.findings import Cause, Finding

MAX_EXPLAINED = 5_000  # Nobody reads more single causes than this, and each takes time.

_MAX_CAUSES = 3  # More would only be a list of everything possible.
_MIN_LIKELIHOOD = 0.05  # A less likely cause is not worth the reader's time.
# The weight of "none of these", on the scale of slips.py. It rises as more of the table fails.
_WEIGHT_OF_NO_KNOWN_CAUSE = 0.0005
_FURTHER_WEIGHT_IF_ALL_FAIL = 0.015


def give_causes(comparison: Comparison, faults: SharedFaults) -> tuple[list[Pattern], list[BetterFit], list[str]]:
    """Give each confirmed mismatch its likely causes.

    Returns the patterns and better fits that still stand, and notes on any figures that were left unexplained.
    """
    patterns = [
        replace(pattern, findings=judged)
        for pattern in faults.patterns
        if (judged := [finding for finding in pattern.findings if finding.is_judged])
    ]
    for finding, text in faults.rounded_inputs.items():
        finding.causes = [Cause("rounded-input", text, PATTERN_LIKELIHOOD)]
    for pattern in patterns:
        for finding in pattern.findings:
            finding.causes = [Cause(pattern.kind, pattern.text, PATTERN_LIKELIHOOD)]
    # A figure that a better fit explains needs no cause of its own, and any that it had would be chance.
    explained = faults.confirmed | {finding for pattern in patterns for finding in pattern.findings}
    more_patterns, notes = _explain_the_rest(comparison, explained)
    return patterns + more_patterns, faults.fits, notes


def _explain_the_rest(comparison: Comparison, explained: set[Finding]) -> tuple[list[Pattern], list[str]]:
    suspects = [finding for finding in comparison.findings if finding.verdict != "agrees" and finding.is_judged]
    if explained.issuperset(suspects):
        return [], []
    explained = explained | {finding for finding in suspects if finding.is_rough}
    patterns = wholesale_mismatches(comparison.findings, explained, comparison.spec)
    explained |= {finding for pattern in patterns for finding in pattern.findings}
    suspects = [finding for finding in suspects if finding not in explained]
    _explain_singly(suspects[:MAX_EXPLAINED], comparison)
    note = f"Causes were sought for the first {MAX_EXPLAINED:,} figures that do not agree."
    return patterns, [note] if len(suspects) > MAX_EXPLAINED else []


def _explain_singly(suspects: list[Finding], comparison: Comparison) -> None:
    """Find causes one figure at a time. A close figure gets none, but may support the cause of another in its row."""
    mismatches = []
    for finding in (finding for finding in suspects if finding.is_mismatch):
        if remark := coarser_precision_remark(finding):
            finding.remark = remark
        else:
            mismatches.append(finding)
    if not mismatches:
        return
    neighbours = Neighbours(comparison.findings, comparison.calculation)
    guesses = {finding: [*slips(finding), *neighbours.guesses(finding)] for finding in mismatches}
    for finding, guess in (
        *rounded_step_guesses(comparison.those(set(suspects).__contains__), comparison.calculation),
        *misread_guesses(suspects, comparison),
    ):
        guesses.get(finding, []).append(guess)
    # Slips are rare. The more of a table fails, the likelier it is that something else is at work.
    failing_share = len(mismatches) / len(comparison.findings)
    unknown_weight = _WEIGHT_OF_NO_KNOWN_CAUSE + _FURTHER_WEIGHT_IF_ALL_FAIL * failing_share**2
    for finding in mismatches:
        finding.causes = _weighed(guesses[finding], unknown_weight)


def _weighed(guesses: list[Guess], unknown_weight: float) -> list[Cause]:
    """Rank the guesses by kind. The weights of one kind are added, and its strongest guess supplies the wording."""
    by_kind: dict[str, list[Guess]] = defaultdict(list)
    for guess in guesses:
        by_kind[guess.kind].append(guess)
    total = unknown_weight + sum(guess.weight for guess in guesses)
    causes = [
        Cause(kind, best.text, sum(guess.weight for guess in group) / total, best.label)
        for kind, group in by_kind.items()
        for best in [max(group, key=lambda guess: guess.weight)]
    ]
    causes.sort(key=lambda cause: -cause.likelihood)
    return [cause for cause in causes[:_MAX_CAUSES] if cause.likelihood >= _MIN_LIKELIHOOD]
