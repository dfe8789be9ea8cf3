"""One finding for a fault that runs through many figures."""

from collections import defaultdict
from collections.abc import Iterator
from dataclasses import dataclass

import numpy as np

from tablegen.checker.explaining.hypotheses import Hypothesis, hypotheses
from tablegen.checker.explaining.slipped import slipped_runs
from tablegen.checker.judging.findings import AGREES, CLOSE, Batch, Finding
from tablegen.engine.calculation import Calculation
from tablegen.spec.model import Spec

OF_A_PATTERN = 0.95  # the likelihood of the cause that a pattern gives to each of its figures

_FEWEST, _BY_CHANCE = 3, 3
_OF_MANY = 1  # the freedom that lies in trying one column after another
_LEAST_SHARE_WRONG = 0.1
_MOST_OF_THE_WRONG, _MOST_OF_ALL = 0.75, 0.8
_NEARLY_ALL, _FEWEST_TO_DESPAIR = 0.75, 4
_MOST_COLUMNS_TRIED = 40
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
        readable = whole.taken(
            np.flatnonzero([one.verdict in ("agrees", "close", "differs") for one in whole.findings])
        )
        if all(finding.verdict == "agrees" for finding in readable.findings):
            continue
        columns = _columns(readable)
        own = list(_habit(readable, calculation, spec, 0))
        if not own and len(columns) > 1:
            suspect = [column for column in columns if _is_much_wrong(column)][:_MOST_COLUMNS_TRIED]
            own = [pattern for column in suspect for pattern in _habit(column, calculation, spec, _OF_MANY)]
        explained = {finding for pattern in own for finding in pattern.findings}
        found += own + [Pattern("slipped", *run) for run in slipped_runs(readable.findings, explained)]
    return found


def _columns(batch: Batch) -> list[Batch]:
    indices = defaultdict(list)
    for index, finding in enumerate(batch.findings):
        indices[finding.figure.column].append(index)
    return [batch.taken(np.array(column)) for column in indices.values()]


def _is_much_wrong(batch: Batch) -> bool:
    wrong = sum(finding.verdict != "agrees" for finding in batch.findings)
    return wrong >= max(min(_FEWEST, len(batch.findings)), 2, _LEAST_SHARE_WRONG * len(batch.findings))


def _habit(batch: Batch, calculation: Calculation, spec: Spec, freedom: float) -> Iterator[Pattern]:
    """The hypothesis, if any, under which most wrong figures agree and few right ones stop agreeing."""
    if not _is_much_wrong(batch):
        return
    is_wrong = np.array([finding.verdict != "agrees" for finding in batch.findings])
    is_far = np.array([finding.verdict == "differs" for finding in batch.findings])
    best: tuple[float, Hypothesis, list[Finding]] | None = None
    for hypothesis in hypotheses(batch, calculation, spec):
        agree = hypothesis.distances <= AGREES
        fixed = is_wrong & (agree | (is_far & (hypothesis.distances <= CLOSE)))
        count, merit = fixed.sum(), agree.mean() - hypothesis.freedom / len(agree)
        fewest: float = _FEWEST - 1 if is_far.all() and hypothesis.freedom < 1 else _FEWEST
        if 2 * is_far.sum() < is_wrong.sum():  # chance easily mends a few figures that were close already
            fewest += _BY_CHANCE * (freedom + hypothesis.freedom)
        is_enough = count >= max(_MOST_OF_THE_WRONG * is_wrong.sum(), fewest)
        is_sound = (agree | fixed).mean() >= _MOST_OF_ALL and 2 * agree.sum() > len(agree)
        if is_enough and is_sound and (not best or merit > best[0]):
            best = merit, hypothesis, [batch.findings[index] for index in np.flatnonzero(fixed)]
    if best:
        is_one_column_of_many = freedom > 0
        is_conclusive = not (is_one_column_of_many and best[1].could_be_a_label)
        yield Pattern(best[1].kind, best[1].text, best[2], is_conclusive)


def wholesale_mismatches(findings: list[Finding], explained: set[Finding], spec: Spec) -> list[Pattern]:
    """One finding for a table or a column in which nearly everything differs, where single causes would be chance."""
    compared = [finding for finding in findings if finding.is_judged]

    def lost(group: list[Finding]) -> list[Finding]:
        wrong = [one for one in group if one.verdict in ("differs", "undefined") and one not in explained]
        return wrong if len(wrong) >= max(_NEARLY_ALL * len(group), _FEWEST_TO_DESPAIR) else []

    if wrong := lost(compared):
        text = (
            f"nearly every figure differs, so this is probably not a table of {spec.name}, or its columns, units or "
            "fixed inputs are not as they were taken"
        )
        return [Pattern("wrong-table", text, wrong)]
    columns = defaultdict(list)
    for finding in compared:
        columns[finding.figure.column].append(finding)
    return [
        Pattern("wrong-column", _WRONG_COLUMN.format(one.name), wrong)
        for one, group in columns.items()
        if (wrong := lost(group))
    ]
