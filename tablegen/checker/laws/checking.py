"""Checking a table against its laws and totals, where differences have had their say first."""

from collections import Counter
from collections.abc import Sequence
from dataclasses import replace

from tablegen.checker.check import judged
from tablegen.checker.describing.proposals import proposals_by_look
from tablegen.checker.describing.roles import Described, DescribedTable, Role
from tablegen.checker.differences.suspects import confirmed, doubt_in_the_picture, findings_by_differences, untested
from tablegen.checker.explaining.slips import coarser_precision_remark
from tablegen.checker.grading import grade
from tablegen.checker.judging.findings import SMALL_MISS, Finding
from tablegen.checker.laws.model import Law
from tablegen.checker.laws.pairs import judge_by_other_fields
from tablegen.checker.laws.totals import judge_totals, sums_in
from tablegen.checker.outcome import Outcome
from tablegen.checker.trace import Trace
from tablegen.checker.transcribing.gathering import figures_of
from tablegen.checker.transcribing.transcript import Point
from tablegen.compute.formula_table import open_ended_keys
from tablegen.reading.rows import Sheet
from tablegen.spec.catalogue import spec_of

# Figures that share one of these causes were calculated in their own way. Only a given formula can fault that.
_HABITS = {"truncated", "rounded-constant", "rounded-step", "factor", "wrong-column", "wrong-table"}
_MIN_SMALL_MISSES, _MIN_SHARE_OF_SMALL_MISSES = 3, 0.08  # Misprints are fewer, and are as often large as small.
_SLIPS = {"transposed", "digit", "decimal-point", "neighbour", "slipped"}


def checked_by_laws(smoothness: Outcome, laws: Sequence[Law], trace: Trace) -> Outcome:
    """A law whose symbols the table no longer has is left out."""
    tables = smoothness.transcript.described.tables
    laws = [law for law in laws if _has_symbols_of(law, tables, from_labels=False)]
    from_labels = [law for law in laws if _has_symbols_of(law, tables, from_labels=True)]
    outcome = _against_laws(smoothness, from_labels, trace) if from_labels else smoothness
    grade(outcome.findings)
    transcript, findings = outcome.transcript, {finding.figure: finding for finding in outcome.findings}
    settled = {finding for finding in outcome.findings if finding.grade}
    for law in (law for law in laws if law not in from_labels):
        judge_by_other_fields(law, transcript, findings)
    judge_totals(sums_in(transcript), transcript, findings)
    for finding in (finding for finding in findings.values() if finding.grade and finding not in settled):
        figure = finding.figure
        if doubt := figure.doubt or (figure.is_scanned and doubt_in_the_picture(finding, [])):
            finding.verdict, finding.grade, finding.remark = "unreadable", None, doubt
    return replace(outcome, findings=list(findings.values()), laws=list(laws))


def _has_symbols_of(law: Law, tables: Sequence[DescribedTable], from_labels: bool) -> bool:
    """Whether one part of the table has the law's field, with all that the law takes it from."""
    for table in tables:
        labels, values = ({role.name for role in roles} for roles in (table.inputs, table.values))
        if law.name in values and set(law.variables) <= (labels if from_labels else labels | values):
            return True
    return False


def _against_laws(smoothness: Outcome, laws: list[Law], trace: Trace) -> Outcome:
    """The laws make a spec, and are checked as any formula is. The other fields keep their differences."""
    by_name, options = {law.name: law for law in laws}, smoothness.options
    spec = spec_of("its laws", open_ended_keys([law.formula for law in laws], None, {}))

    def with_needs(described: Described) -> Described:
        def values(table: DescribedTable) -> list[Role]:
            return [
                replace(one, needs=tuple(by_name[one.name].variables)) if one.name in by_name else one
                for one in table.values
            ]

        return replace(described, tables=[replace(table, values=values(table)) for table in described.tables])

    def again(sheet: Sheet) -> Described | None:
        described, _ = next(proposals_by_look([sheet], replace(options, description=smoothness.description)))
        still_hold = all(_has_symbols_of(law, described.tables, from_labels=True) for law in laws)
        return with_needs(described) if still_hold else None

    transcript = figures_of(with_needs(smoothness.transcript.described))
    outcome = judged(transcript, spec, smoothness.source, options, again, trace)
    points, others = outcome.transcript.points, [one for one in outcome.transcript.figures if one.name not in by_name]
    by_runs = {one.figure.entry.cell.place: one for one in smoothness.findings if not one.figure.is_a_label}
    rough_limits = {
        name: _widest_rough_miss([one for one in outcome.findings if one.figure.name == name]) for name in by_name
    }
    findings = [
        _tempered(
            one, by_name[one.figure.name], by_runs.get(one.figure.entry.cell.place), rough_limits[one.figure.name]
        )
        for one in outcome.findings
    ]
    kept = set(findings)
    patterns = [pattern for pattern in outcome.patterns if kept.issuperset(pattern.findings)]
    findings = _without_lone_cases(findings, points)
    findings += findings_by_differences(others, points)
    findings = confirmed(findings, points)
    wrong_labels = [choice for choice in outcome.wrong_labels if choice.label.entry.cell.is_numeric]
    return replace(outcome, findings=findings, patterns=patterns, wrong_labels=wrong_labels)


def _without_lone_cases(findings: list[Finding], points: list[Point]) -> list[Finding]:
    """A figure is untested if it has a label that the law leaves out, and that no figure which fits has.

    Number   Price   Amount
      1      4.55     4.55
      2      5.29    10.58      <- Amount = Price fits every other row
    """

    def others(finding: Finding) -> tuple[object, ...]:
        entries = points[finding.figure.point].entries.items()
        return finding.figure.name, *(entry.text for name, entry in entries if name not in finding.figure.column.needs)

    cases = Counter(others(finding) for finding in findings if finding.passes)
    have_few_cases = {case[0] for case, count in cases.items() if count > 1}
    return [
        untested(one.figure)
        if one.is_mismatch and one.figure.name in have_few_cases and others(one) not in cases
        else one
        for one in findings
    ]


def _widest_rough_miss(findings: list[Finding]) -> float:
    """As a share of the figure. Where many figures are close and many just beyond, that is the table's arithmetic."""
    judged = [finding for finding in findings if finding.is_judged]
    small = sum(not finding.passes and finding.error <= SMALL_MISS for finding in judged)
    close = sum(finding.verdict == "close" for finding in judged)
    return SMALL_MISS if min(small, close) >= max(_MIN_SMALL_MISSES, _MIN_SHARE_OF_SMALL_MISSES * len(judged)) else 0


def _tempered(finding: Finding, law: Law, by_run: Finding | None, rough_limit: float) -> Finding:
    """A law is only our inference, so it says less than a given formula would. `by_run` is what differences said."""
    figure, kinds = finding.figure, {cause.kind for cause in finding.causes}
    has_a_word_for_a_label = (
        finding.verdict == "unreadable" and figure.entry.number is not None and not figure.is_scanned
    )
    if finding.verdict == "undefined" or has_a_word_for_a_label:
        return untested(figure)
    if finding.verdict != "differs":
        return finding
    run_verdict = by_run.verdict if by_run else "untested"
    has_no_other_witness = run_verdict == "smooth" or (run_verdict == "untested" and not kinds & _SLIPS)
    if has_no_other_witness and not law.well_confirmed and finding.is_far_out:  # The table may have left the law here.
        return replace(by_run, figure=figure) if by_run else untested(figure)
    is_its_own_arithmetic = kinds & _HABITS or coarser_precision_remark(finding) or finding.error <= rough_limit
    is_too_small_to_trust = not law.well_confirmed and finding.error <= SMALL_MISS
    if run_verdict == "suspect":
        is_doubtful = is_its_own_arithmetic or finding.is_rough or not law.well_confirmed
        finding.grade, finding.is_rough = "suspect" if is_doubtful and not kinds & _SLIPS else "error", False
    elif is_its_own_arithmetic or is_too_small_to_trust:
        finding.grade, finding.is_rough = None, True
    elif finding.grade == "error" and not law.well_confirmed:
        finding.grade = "suspect"
    return finding
