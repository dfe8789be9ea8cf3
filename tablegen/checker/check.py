"""A whole check, from the sheets of a file to its findings."""

from collections.abc import Iterable, Mapping

from tablegen.basics import progress
from tablegen.checker.binding.choices import Trust
from tablegen.checker.binding.identify import identify
from tablegen.checker.binding.inputs import calculation_for
from tablegen.checker.binding.interpret import interpret
from tablegen.checker.explaining.causes import explain
from tablegen.checker.explaining.fit import better_fits
from tablegen.checker.explaining.patterns import label_pattern
from tablegen.checker.judging.judge import judge
from tablegen.checker.judging.relabelling import labels_reread
from tablegen.checker.judging.second_look import figures_reread, withdraw_doubtful_verdicts
from tablegen.checker.judging.support import foreign_figures, labels_of, unsupported_labels
from tablegen.checker.options import Options
from tablegen.checker.outcome import Outcome
from tablegen.errors import located
from tablegen.reading.corrections import with_corrections
from tablegen.reading.rows import Sheet
from tablegen.spec.model import Spec

_LOOKS = 4  # at a scan: an input that is settled may let its figures be


def run_check(
    sheets: Iterable[Sheet], source: str, spec: Spec | None, settings: Mapping[str, object], options: Options
) -> Outcome:
    """With no `spec`, the solver or ready table is found by the figures."""
    settings = spec.by_name(settings) if spec else settings
    trust = Trust(frozenset(settings), fits_inputs=options.fits_inputs or spec is None)
    progress.announce(f"Reading {source}")
    if spec:
        spec = spec.with_settings(settings)
        options.require_suits(spec)
    with located(source):
        if spec:
            transcript = interpret(sheets, spec, options, trust)
        else:
            progress.announce(f"Seeking the method of {source}")
            spec, transcript = identify(list(sheets), settings, options, trust)
        scan_notes: list[str] = []
        for looks_left in reversed(range(_LOOKS)):
            calculation, input_notes = calculation_for(transcript, spec, settings)
            progress.announce(f"Checking {len(transcript.figures):,} figures")
            findings, batches = judge(transcript, calculation, spec, options)
            if not looks_left or not any(finding.figure.is_scanned for finding in findings):
                break
            changes = figures_reread(findings)
            for cells, note in labels_reread(labels_of(findings, transcript), batches, calculation, spec):
                changes |= cells
                scan_notes += [note] if note else []
            if not changes:
                break
            transcript = interpret([with_corrections(transcript.sheet, changes)], spec, options, trust)
        strange = list(foreign_figures(findings))
        if 0 < len(strange) < len(findings):
            transcript.set_aside(strange, f"They stand apart from the rest, and do not fit {spec.name}.")
            calculation, input_notes = calculation_for(transcript, spec, settings)
            findings, batches = judge(transcript, calculation, spec, options)
    labels = unsupported_labels(findings, transcript)
    patterns = [label_pattern(label, batches, calculation, spec) for label in labels]
    withdraw_doubtful_verdicts(findings, transcript)
    batches = [batch.without_unreadable() for batch in batches]
    progress.announce("Looking for causes")
    fits = better_fits(batches, calculation, spec)
    habits, limit_notes = explain(findings, batches, fits, transcript, calculation, spec)
    notes = input_notes + scan_notes + transcript.notes + limit_notes
    return Outcome(source, spec, options, transcript, calculation, findings, fits, patterns + habits, notes)
