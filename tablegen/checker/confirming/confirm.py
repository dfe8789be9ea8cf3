"""Deciding which mismatches are held against the page.

A mismatch stays `differs` if any of these is true:

1. It is in no region that fails as a whole. Only figures that are far out count against a region, so a column of
   small misses is rough arithmetic and no failing region.
2. A known pattern explains it, such as a slipped column or a rounded constant.
3. Nothing was guessed, because the file is tidy and its columns are named.

Otherwise its whole region is `unconfirmed`, chance agreements included. A figure that may have been misread or put in
the wrong column is `unreadable`.
"""

from collections.abc import Mapping
from dataclasses import replace

from tablegen.checker.confirming.regions import Region, failing_regions
from tablegen.checker.judging.findings import Finding, Verdict
from tablegen.checker.labels.identify import LabelReview


def confirm(
    findings: list[Finding], doubts: Mapping[Finding, str], explained: set[Finding], review: LabelReview
) -> list[Region]:
    """Give each finding its final verdict, and return the regions that are unconfirmed.

    `doubts` has a remark for each figure whose reading is in doubt. Those figures still count towards a region, so
    that a wrong binding of a poor scan cannot hide behind them.
    """
    guessed = [finding for finding in findings if not finding.figure.is_tidy]
    mismatches = {finding for finding in guessed if finding.is_far_out and finding not in explained}
    regions = failing_regions(guessed, mismatches, review)
    for finding, remark in doubts.items():
        _withhold_verdict(finding, "unreadable", remark)
    unconfirmed = []
    for region in regions:
        members = [finding for finding in region.findings if finding not in doubts and finding not in explained]
        for finding in members:
            _withhold_verdict(finding, "unconfirmed", f"It is among figures that cannot be confirmed: {region.why}.")
        if members:
            unconfirmed.append(replace(region, findings=members))
    return unconfirmed


def _withhold_verdict(finding: Finding, verdict: Verdict, remark: str) -> None:
    finding.verdict, finding.remark = verdict, remark
    finding.is_unsafe = finding.is_rough = False
