"""A whole check against a formula, from the sheets of a file to its findings.

cells → description → transcript → comparison → labels → confirmation → causes
"""

from collections.abc import Callable, Collection, Iterable, Mapping
from dataclasses import dataclass, field, replace

from tablegen.basics import progress
from tablegen.checker.binding.choices import Trust
from tablegen.checker.binding.decision import bound_again, interpret
from tablegen.checker.binding.identify import identify
from tablegen.checker.confirming.confirm import confirm
from tablegen.checker.confirming.doubts import doubts_about
from tablegen.checker.describing.roles import Described
from tablegen.checker.explaining.causes import give_causes
from tablegen.checker.explaining.shared_faults import shared_faults
from tablegen.checker.grading import grade
from tablegen.checker.judging.comparison import Comparison, compare
from tablegen.checker.judging.second_look import figures_reread
from tablegen.checker.labels.alternatives import Alternative
from tablegen.checker.labels.identify import LabelReview, adopt, corrected_cells, review_labels, settling_note
from tablegen.checker.options import Options
from tablegen.checker.outcome import Outcome
from tablegen.checker.trace import Trace
from tablegen.checker.transcribing.gathering import transcribe
from tablegen.checker.transcribing.transcript import Transcript
from tablegen.errors import located
from tablegen.reading.corrections import with_corrections
from tablegen.reading.rows import Sheet
from tablegen.spec.model import Spec

# Settling one label can let its figures be read, and those can settle another label. Later rounds seldom add any.
_MAX_ROUNDS = 3


def run_check(
    sheets: Iterable[Sheet],
    source: str,
    spec: Spec | None,
    settings: Mapping[str, object],
    options: Options,
    trace: Trace | None = None,
) -> Outcome:
    """With no `spec`, the solver or ready table is found from the figures. A `trace` records each stage's choices."""
    trace = trace or Trace()
    settings = spec.by_name(settings) if spec else settings
    trust = Trust(frozenset(settings), fits_inputs=options.fits_inputs or spec is None)
    progress.announce(f"Reading {source}")
    if spec:
        spec = spec.with_settings(settings)
        options = replace(options, description=options.description.with_symbols(spec.terms))
        options.require_suits(spec)
    with located(source):
        if spec:
            transcript = interpret(sheets, spec, options, trust, trace)
        else:
            progress.announce(f"Looking for the method of {source}")
            spec, transcript = identify(list(sheets), settings, options, trust, trace)

    def again(sheet: Sheet) -> Described | None:
        return bound_again(sheet, transcript.described, options, trust)

    return judged(transcript, spec, source, options, again, trace, trust.set_by_user)


def judged(
    transcript: Transcript,
    spec: Spec,
    source: str,
    options: Options,
    again: Callable[[Sheet], Described | None],
    trace: Trace,
    set_by_user: Collection[str] = (),
) -> Outcome:
    """The outcome for the figures that the spec gives. `again` describes a scan afresh once its doubts are settled."""
    comparer = _Comparer(spec, options, set_by_user, again)
    with located(source):
        comparison, review = comparer.settled(transcript)
    trace.compared.update(finding.verdict for finding in comparison.findings)
    progress.announce("Looking for causes")
    doubts = doubts_about(comparison.findings, review.labels, comparison.transcript.points)
    faults = shared_faults(comparison, doubts.keys())
    regions = confirm(comparison.findings, doubts, faults.confirmed, review)
    patterns, fits, cause_notes = give_causes(comparison, faults)
    grade(comparison.findings, set(fits[0].fixed) if fits else ())
    return Outcome(
        source=source,
        options=options,
        transcript=comparison.transcript,
        calculation=comparison.calculation,
        findings=comparison.findings,
        fits=fits,
        patterns=patterns,
        regions=regions,
        wrong_labels=comparer.wrong_labels,
        notes=comparison.input_notes + comparer.notes + comparison.transcript.notes + cause_notes,
    )


@dataclass
class _Comparer:
    """Compares a transcript's figures again and again, until its readings and labels stop changing."""

    spec: Spec
    options: Options
    set_by_user: Collection[str]
    again: Callable[[Sheet], Described | None]
    wrong_labels: list[Alternative] = field(default_factory=list)
    notes: list[str] = field(default_factory=list)

    def settled(self, transcript: Transcript) -> tuple[Comparison, LabelReview]:
        comparison, review = self._with_scan_reread(*self._reviewed(transcript))
        for _ in range(_MAX_ROUNDS):
            if not review.contradicted:
                break
            for choice in review.contradicted:
                adopt(choice, comparison.transcript)
            self.wrong_labels += review.contradicted
            comparison, review = self._reviewed(comparison.transcript)
        return comparison, review

    def _with_scan_reread(self, comparison: Comparison, review: LabelReview) -> tuple[Comparison, LabelReview]:
        """The cells of a scan are corrected and bound afresh, because one label can change those below it."""
        for _ in range(_MAX_ROUNDS):
            changes = figures_reread(comparison.findings)
            for choice in review.settled:
                changes |= corrected_cells(choice)
            if not changes:
                break
            sheet = with_corrections(comparison.transcript.sheet, changes)
            if not (again := self.again(sheet)):
                break
            transcript = transcribe(again, self.options)
            transcript.notes = list(dict.fromkeys([*comparison.transcript.notes, *transcript.notes]))
            self.notes += filter(None, map(settling_note, review.settled))
            comparison, review = self._reviewed(transcript)
        return comparison, review

    def _reviewed(self, transcript: Transcript) -> tuple[Comparison, LabelReview]:
        progress.announce(f"Checking {len(transcript.figures):,} figures")
        comparison = compare(transcript, self.spec, self.set_by_user, self.options)
        return comparison, review_labels(comparison)
