"""Which figures are held against the page, and how firmly. Every kind of check is graded here.

An error breaks a formula, a law or a total, and has its right value. A suspect is likely to be wrong, but either has
no sure right value or may owe its miss to another figure.
"""

from collections import Counter
from collections.abc import Collection

from tablegen.checker.explaining.slips import coarser_precision_remark
from tablegen.checker.judging.findings import Finding, Grade
from tablegen.checker.transcribing.transcript import Entry

# These causes say that a figure is right in its own terms, or that we compared it with the wrong thing.
_EXCUSES = {"rounded-input"}
_SIGNS_OF_ANOTHER_FORMULA = {"wrong-table", "wrong-column", "factor", "rounded-constant", "as-transcribed"}
_MIN_SHARE_READABLE = 0.8  # A column with more cells that are not numbers is not simply a column of figures.


def grade(findings: list[Finding], fit_other_inputs: Collection[Finding] = ()) -> None:
    """Grade each finding that its own check has not. Some would agree if a fixed input had another value."""
    totals = Counter(finding.figure.name for finding in findings)
    readable = Counter(finding.figure.name for finding in findings if finding.figure.entry.number is not None)
    for finding in findings:
        name = finding.figure.name
        if finding.verdict == "unreadable" and readable[name] >= _MIN_SHARE_READABLE * totals[name]:
            finding.grade = _grade_of_a_garbled_figure(finding)
        elif finding.verdict in ("suspect", "undefined"):
            finding.grade = "suspect"
        elif finding.verdict == "differs" and not finding.grade:
            finding.grade = _grade_of_a_mismatch(finding, finding in fit_other_inputs)


def _grade_of_a_mismatch(finding: Finding, fits_other_inputs: bool) -> Grade | None:
    kinds = {cause.kind for cause in finding.causes}
    if finding.is_rough or kinds & _EXCUSES:
        return None
    is_in_doubt = fits_other_inputs or finding.correct is None or kinds & _SIGNS_OF_ANOTHER_FORMULA
    may_be_its_label = bool(finding.causes) and finding.causes[0].kind == "input-misread"
    return "suspect" if is_in_doubt or may_be_its_label or coarser_precision_remark(finding) else "error"


def _grade_of_a_garbled_figure(finding: Finding) -> Grade | None:
    """A typed figure such as 8 92 or o.397 is a fault of the page. In a scan it may be our own misreading."""
    if not _is_garbled(finding.figure.entry) or finding.figure.is_scanned or finding.figure.doubt:
        return None
    if finding.correct is None:
        finding.correct = finding.figure.entry.likely
        return "suspect"
    return "error"


def _is_garbled(entry: Entry) -> bool:
    return entry.number is None and entry.likely is not None
