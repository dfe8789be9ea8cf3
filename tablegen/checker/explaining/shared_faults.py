"""The faults that run through many figures. They are sought before confirmation, because they can explain a region."""

from collections.abc import Collection
from dataclasses import dataclass

from tablegen.checker.explaining.better_fit import BetterFit, better_fits
from tablegen.checker.explaining.patterns import Pattern, patterns_in
from tablegen.checker.explaining.rounded_inputs import explained_by_rounding
from tablegen.checker.judging.comparison import Comparison
from tablegen.checker.judging.findings import Finding


@dataclass(frozen=True)
class SharedFaults:
    """`rounded_inputs` has the wording for each figure that is right for an input which was rounded for printing."""

    patterns: list[Pattern]
    fits: list[BetterFit]
    rounded_inputs: dict[Finding, str]

    @property
    def confirmed(self) -> set[Finding]:
        """The mismatches whose explanation shows that the table was read correctly."""
        in_patterns = {finding for pattern in self.patterns if pattern.is_conclusive for finding in pattern.findings}
        return in_patterns | set(self.fits[0].fixed if self.fits else []) | self.rounded_inputs.keys()


def shared_faults(comparison: Comparison, doubted: Collection[Finding]) -> SharedFaults:
    """The `doubted` figures may have been misread, so they are no evidence for or against any fault."""
    calculation, spec = comparison.calculation, comparison.spec
    batches = comparison.those(lambda finding: finding.verdict != "unreadable" and finding not in doubted)
    differing = comparison.those(lambda finding: finding.verdict == "differs" and finding not in doubted)
    rounded_inputs = dict(explained_by_rounding(differing, comparison.transcript, calculation))
    fits = better_fits(batches, calculation, spec)
    if rounded_inputs:
        batches = [batch.those(lambda finding: finding not in rounded_inputs) for batch in batches]
    return SharedFaults(patterns_in(batches, calculation, spec), fits, rounded_inputs)
