"""Telling slide-rule work from misprints. This orders the report, and never passes a figure.

computed   .246   .270   .292   .311   .328   .344   .358
printed    .248   .272   .293   .313   .382   .346   .360      <- .382 stands out, and the others are only rough
"""

import math
from collections import defaultdict
from statistics import median

from tablegen.checker.judging.findings import Finding

# On simulated slide-rule tables, these two limits parted every misprint from the rest.
_MAX_ROUGH_MISS = 0.02
_MAX_TIMES_THE_MEDIAN_MISS = 5
# In a column that was calculated exactly, only the misprints fail to agree. They are seldom so many.
_MIN_SHARE_NOT_AGREEING = 1 / 4
_MIN_OTHERS_NOT_AGREEING = 2
_MIN_FIGURES_IN_A_COLUMN = 5  # A shorter column does not show its habit, so it is pooled with the others of its value.


def mark_rough(findings: list[Finding]) -> None:
    """Mark each figure that differs only as much as the others of its column do."""
    by_column, by_value = defaultdict(list), defaultdict(list)
    for finding in (finding for finding in findings if finding.is_judged and math.isfinite(finding.error)):
        by_column[finding.figure.column].append(finding)
        by_value[finding.figure.name].append(finding)
    pooled = {name: _widest_rough_miss(group) for name, group in by_value.items()}
    for column, group in by_column.items():
        limit = _widest_rough_miss(group) if len(group) >= _MIN_FIGURES_IN_A_COLUMN else pooled[column.name]
        for finding in group:
            finding.is_rough = finding.verdict == "differs" and finding.error <= limit


def _widest_rough_miss(group: list[Finding]) -> float:
    """It is zero for figures that were not calculated roughly."""
    others_out = sum(finding.verdict != "agrees" and finding.error <= _MAX_ROUGH_MISS for finding in group) - 1
    if others_out < max(_MIN_OTHERS_NOT_AGREEING, _MIN_SHARE_NOT_AGREEING * len(group)):
        return 0
    return min(_MAX_TIMES_THE_MEDIAN_MISS * median(finding.error for finding in group), _MAX_ROUGH_MISS)
