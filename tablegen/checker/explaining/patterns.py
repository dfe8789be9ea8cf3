"""One finding for a fault that runs through many figures."""

from collections import defaultdict
from collections.abc import Iterator
from dataclasses import dataclass
from itertools import compress

import numpy as np
from numpy.typing import NDArray

from tablegen.checker.explaining.hypotheses import Hypothesis, hypotheses
from tablegen.checker.explaining.slipped import slipped_runs
from tablegen.checker.judging.findings import AGREES, CLOSE, Batch, Finding
from tablegen.engine.calculation import Calculation
from tablegen.spec.model import Spec

PATTERN_LIKELIHOOD = 0.95  # A pattern is nearly certain, but one of its figures may still fit it by chance.
MIN_MISMATCHES_FOR_WRONG_TABLE = 4  # Fewer could all be misprints.

_WRONG_TABLE_SHARE = 0.75  # No printer gets so much wrong, so we must be comparing with the wrong thing.
_MIN_FIGURES_IN_A_PATTERN = 3  # Two figures share a cause by chance too often.
_CLOSE_FIGURES_FIXED_BY_CHANCE = 3  # For each unit of freedom. A close figure needs only a nudge in order to agree.
_FREEDOM_OF_CHOOSING_A_COLUMN = 1  # Trying one column after another gives chance more to work with.
_MIN_SHARE_OUT = 0.1  # A habit affects many figures. Fewer than this are single slips.
_MIN_SHARE_FIXED = 0.75  # Of the figures that are out. The rest may be misprints as well.
_MIN_SHARE_PASSING = 0.8  # Of all the figures, so that a pattern cannot spoil many that were right.
_MAX_COLUMNS_TRIED = 40  # Each column costs dozens of calculations.
_WRONG_COLUMN = "nearly all of the column differs, so it is probably not {}, or has other inputs"


@dataclass(frozen=True)
class Pattern:
    """One fault in many figures. It `is_conclusive` unless a misread label could look just the same."""

    kind: str
    text: str
    findings: list[Finding]
    is_conclusive: bool = True


def patterns_in(batches: list[Batch], calculation: Calculation, spec: Spec) -> list[Pattern]:
    """The faults that run through many figures. Each is sought in a value as a whole, and in each of its columns."""
    found: list[Pattern] = []
    for whole in batches:
        readable = whole.those(lambda finding: finding.verdict in ("agrees", "close", "differs"))
        if all(finding.verdict == "agrees" for finding in readable.findings):
            continue
        columns = _columns(readable)
        own = list(_habit(readable, calculation, spec, 0))
        if not own and len(columns) > 1:
            suspect = [column for column in columns if _has_many_out(column)][:_MAX_COLUMNS_TRIED]
            own = [
                pattern
                for column in suspect
                for pattern in _habit(column, calculation, spec, _FREEDOM_OF_CHOOSING_A_COLUMN)
            ]
        explained = {finding for pattern in own for finding in pattern.findings}
        found += own + [Pattern("slipped", *run) for run in slipped_runs(readable.findings, explained)]
    return found


def _columns(batch: Batch) -> list[Batch]:
    indices = defaultdict(list)
    for index, finding in enumerate(batch.findings):
        indices[finding.figure.column].append(index)
    return [batch.taken(np.array(column)) for column in indices.values()]


def _has_many_out(batch: Batch) -> bool:
    """Whether enough figures fail to agree for a pattern to be sought. Two are enough only if there are no others."""
    count, out = len(batch.findings), sum(finding.verdict != "agrees" for finding in batch.findings)
    return out > 1 and out >= max(min(_MIN_FIGURES_IN_A_PATTERN, count), _MIN_SHARE_OUT * count)


def _habit(batch: Batch, calculation: Calculation, spec: Spec, freedom: float) -> Iterator[Pattern]:
    """The hypothesis, if any, under which most wrong figures agree and few right ones stop agreeing."""
    if not _has_many_out(batch):
        return
    verdicts = np.array([finding.verdict for finding in batch.findings])
    convincing = (guess for guess in hypotheses(batch, calculation, spec) if _is_convincing(guess, verdicts, freedom))
    if best := max(convincing, key=_merit, default=None):
        is_one_column_of_many = freedom > 0
        findings = list(compress(batch.findings, _fixed_by(best, verdicts)))
        yield Pattern(best.kind, best.text, findings, not (is_one_column_of_many and best.could_be_a_label))


def _merit(hypothesis: Hypothesis) -> float:
    agrees = hypothesis.distances <= AGREES
    return float(agrees.mean() - hypothesis.freedom / len(agrees))


def _fixed_by(hypothesis: Hypothesis, verdicts: NDArray[np.str_]) -> NDArray[np.bool_]:
    """Which figures would get a better verdict."""
    would_agree = (verdicts != "agrees") & (hypothesis.distances <= AGREES)
    fixed: NDArray[np.bool_] = would_agree | ((verdicts == "differs") & (hypothesis.distances <= CLOSE))
    return fixed


def _is_convincing(hypothesis: Hypothesis, verdicts: NDArray[np.str_], freedom: float) -> bool:
    out, differing = np.count_nonzero(verdicts != "agrees"), np.count_nonzero(verdicts == "differs")
    fewest: float = _MIN_FIGURES_IN_A_PATTERN
    if differing == len(verdicts) and hypothesis.freedom < 1:  # A column of two may still show a habit with no freedom.
        fewest -= 1
    if 2 * differing < out:
        fewest += _CLOSE_FIGURES_FIXED_BY_CHANCE * (freedom + hypothesis.freedom)
    fixed, agrees = _fixed_by(hypothesis, verdicts), hypothesis.distances <= AGREES
    fixes_enough = fixed.sum() >= max(_MIN_SHARE_FIXED * out, fewest)
    suits_the_rest = (agrees | fixed).mean() >= _MIN_SHARE_PASSING and 2 * agrees.sum() > len(agrees)
    return bool(fixes_enough and suits_the_rest)


def wholesale_mismatches(findings: list[Finding], explained: set[Finding], spec: Spec) -> list[Pattern]:
    """One finding for a table or a column in which nearly everything differs, where single causes would be chance."""
    compared = [finding for finding in findings if finding.is_judged]

    def if_nearly_all_wrong(group: list[Finding]) -> list[Finding]:
        wrong = [finding for finding in group if finding.is_far_out and finding not in explained]
        return wrong if len(wrong) >= max(_WRONG_TABLE_SHARE * len(group), MIN_MISMATCHES_FOR_WRONG_TABLE) else []

    if wrong := if_nearly_all_wrong(compared):
        text = (
            f"nearly every figure differs, so this is probably not a table of {spec.name}, or its columns, units or "
            "fixed inputs are not as they were taken"
        )
        return [Pattern("wrong-table", text, wrong)]
    columns = defaultdict(list)
    for finding in compared:
        columns[finding.figure.column].append(finding)
    return [
        Pattern("wrong-column", _WRONG_COLUMN.format(column.name), wrong)
        for column, group in columns.items()
        if (wrong := if_nearly_all_wrong(group))
    ]
