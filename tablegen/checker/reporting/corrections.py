"""The findings of a check as a list of corrections: where, what is printed, what should be, and why."""

import math
from dataclasses import dataclass

from tablegen.basics.richtext import one_line
from tablegen.checker.judging.findings import Finding, Grade
from tablegen.checker.outcome import Outcome
from tablegen.checker.reporting import report
from tablegen.checker.structure.cells import Cell
from tablegen.checker.transcribing.restyling import written_like


@dataclass(frozen=True)
class Correction:
    """`cells` are the printed ones, of which there are two if the figure is set in two columns.

    `right` has a text for each, or is empty if the right value is not known. `share` is how far out the figure is.
    A figure that is only in doubt has no `grade`, and a wrong label has no `finding` of its own.
    """

    grade: Grade | None
    cells: list[Cell]
    right: list[str]
    what: str
    evidence: str
    share: float
    finding: Finding | None = None

    @property
    def printed_text(self) -> str:
        return one_line(" ".join(cell.text for cell in self.cells))

    @property
    def right_text(self) -> str:
        return " ".join(self.right)


def corrections_of(outcome: Outcome) -> list[Correction]:
    """One for each graded figure and each wrong label, in the order of the page."""
    corrections = [correction_for(finding, outcome) for finding in outcome.findings if finding.grade]
    for choice in outcome.wrong_labels:
        entry, what = choice.label.entry, f"the label for {outcome.transcript.called(choice.label.name)}"
        right = [choice.text.join(entry.cell.text.rsplit(entry.text, 1))] if entry.text in entry.cell.text else []
        is_sure = bool(right) and not entry.is_carried
        evidence = f"The figures under it fit {choice.text}."
        corrections.append(
            Correction("error" if is_sure else "suspect", [entry.cell], right * is_sure, what, evidence, math.inf)
        )
    return sorted(corrections, key=lambda correction: (correction.cells[0].index, correction.cells[0].position))


def correction_for(finding: Finding, outcome: Outcome) -> Correction:
    entry = finding.figure.entry
    cells = [entry.cell, *([entry.read.rest] if entry.read and entry.read.rest else [])]
    right = [] if finding.correct is None else written_like(entry, finding.correct).split(" ", len(cells) - 1)
    evidence = " ".join([report.evidence_text(outcome, finding), *report.explanations(finding)]).strip()
    what, share = report.what_text(outcome, finding), report.share_out(finding)
    return Correction(finding.grade, cells, right, what, evidence, share, finding)
