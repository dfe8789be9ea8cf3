"""The findings of a check as a list of corrections: where, what is printed, what should be, and why."""

import math
import re
from collections import defaultdict
from dataclasses import dataclass
from decimal import Decimal

from tablegen.basics.decimals import places_of
from tablegen.basics.richtext import one_line
from tablegen.checker.judging.findings import Finding, Grade
from tablegen.checker.outcome import Outcome
from tablegen.checker.reporting import report
from tablegen.checker.structure.cells import Cell
from tablegen.checker.transcribing.restyling import written_like
from tablegen.checker.transcribing.transcript import Entry
from tablegen.errors import counted


@dataclass(frozen=True)
class Correction:
    """`cells` are the printed ones, of which there are two if the figure is set in two columns.

    `right` has a text for each, or is empty if the right value is not known. `share` is how far out the figure is.
    A figure that is only in doubt has no `grade`, and `findings` are those of the figures that it would settle.
    """

    grade: Grade | None
    cells: list[Cell]
    right: list[str]
    what: str
    evidence: str
    share: float
    findings: tuple[Finding, ...] = ()

    @property
    def printed_text(self) -> str:
        return one_line(" ".join(cell.text for cell in self.cells))

    @property
    def right_text(self) -> str:
        return " ".join(self.right)


def corrections_of(outcome: Outcome) -> list[Correction]:
    """One for each graded figure and each wrong label, in the order of the page."""
    corrections, by_label = [], defaultdict(list)
    for finding in (finding for finding in outcome.findings if finding.grade):
        if label := finding.causes and finding.causes[0].label:
            by_label[label[0].cell.place].append((*label, finding))
        else:
            corrections.append(correction_for(finding, outcome))
    for group in by_label.values():
        (entry, text, _), findings = group[0], tuple(finding for _, _, finding in group)
        right, evidence = _relabelled(entry, text), f"Its figures do not fit it, and would all fit {text}."
        corrections.append(Correction("suspect", [entry.cell], right, "a label", evidence, math.inf, findings))
    for choice in outcome.wrong_labels:
        entry, what = choice.label.entry, f"the label for {outcome.transcript.called(choice.label.name)}"
        right = [] if entry.is_carried else _relabelled(entry, choice.text)
        evidence = f"The figures under it fit {choice.text}."
        corrections.append(Correction("error" if right else "suspect", [entry.cell], right, what, evidence, math.inf))
    return sorted(corrections, key=lambda correction: (correction.cells[0].index, correction.cells[0].position))


def doubts_of(outcome: Outcome) -> list[Correction]:
    """What a scan or a failing region puts in doubt. A label that is hard to read stands for all its figures."""
    doubts, under_labels = [], defaultdict(list)
    for finding in outcome.findings:
        if finding.verdict == "unreadable" and finding.figure.is_scanned and finding.doubtful_label:
            under_labels[finding.doubtful_label.cell].append(finding)
        elif finding.verdict == "unconfirmed" or (finding.verdict == "unreadable" and finding.figure.is_scanned):
            doubts.append(correction_for(finding, outcome))
    for cell, findings in under_labels.items():
        evidence = f"The picture does not plainly show it, so {counted(len(findings), 'figure')} could not be judged."
        doubts.append(Correction(None, [cell], [], "a label", evidence, math.inf, tuple(findings)))
    return doubts


def _relabelled(entry: Entry, text: str) -> list[str]:
    """The label's cell with another value, which keeps the label's places: .0060 for .0090."""
    if not entry.denominator and re.fullmatch(r"[0-9]*\.?[0-9]+", text) and entry.number is not None:
        places = max(places_of(entry.number), places_of(Decimal(text)))
        text = written_like(entry, Decimal(f"{Decimal(text):.{places}f}"))
    return [text.join(entry.cell.text.rsplit(entry.text, 1))] if entry.text in entry.cell.text else []


def correction_for(finding: Finding, outcome: Outcome) -> Correction:
    """No value is offered for a figure whose inputs are in doubt, since one key would accept it."""
    entry = finding.figure.entry
    cells = [entry.cell, *([entry.read.rest] if entry.read and entry.read.rest else [])]
    has_sure_inputs = finding.verdict != "unconfirmed" and not finding.doubtful_label
    value = finding.correct if has_sure_inputs and finding.correct != entry.number else None
    right = [] if value is None else written_like(entry, value).split(" ", len(cells) - 1)
    source = report.evidence_text(outcome, finding) if has_sure_inputs else ""
    evidence = " ".join([source, *report.explanations(finding)]).strip()
    what, share = report.what_text(outcome, finding), report.share_out(finding)
    return Correction(finding.grade, cells, right, what, evidence, share, (finding,))
