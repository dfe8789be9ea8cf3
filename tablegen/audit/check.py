"""A whole check, from the sheets of a file to its findings."""

import gc
from collections.abc import Iterable, Iterator, Mapping
from contextlib import contextmanager
from itertools import chain

from tablegen.audit.explaining.causes import explain
from tablegen.audit.explaining.fit import better_fits
from tablegen.audit.judging.judge import judge
from tablegen.audit.judging.second_look import Examiner
from tablegen.audit.meaning.inputs import calculation_for
from tablegen.audit.meaning.interpret import identify, interpret
from tablegen.audit.meaning.sources import Trust
from tablegen.audit.options import Options
from tablegen.audit.outcome import Outcome
from tablegen.audit.reading.rows import Sheet, reread
from tablegen.basics import progress
from tablegen.errors import located
from tablegen.spec.model import Spec

_LOOKS = 4  # at a scan: an input that is settled may let its figures be


@contextmanager
def _collector_paused() -> Iterator[None]:
    """A check keeps nearly every object that it makes, and searching them for garbage takes a third of a long one."""
    was_enabled = gc.isenabled()
    gc.disable()
    try:
        yield
    finally:
        if was_enabled:
            gc.enable()


@_collector_paused()
def run_check(
    sheets: Iterable[Sheet], source: str, spec: Spec | None, settings: Mapping[str, object], options: Options
) -> Outcome:
    """With no `spec`, the solver or ready table is found by the figures."""
    settings = spec.by_name(settings) if spec else settings
    trust = Trust(frozenset(settings), options.value, fits_inputs=options.fits_inputs)
    progress.announce(f"Reading {source}")
    if spec:
        spec = spec.with_settings(settings)
        options.require_suits(spec)
    with located(source):
        sheets = iter(sheets)
        first = next(sheets)
        sheets = chain([first], sheets)
        if spec:
            transcript = interpret(sheets, spec, options, trust)
        else:
            progress.announce(f"Seeking the method of {source}")
            spec, transcript = identify(list(sheets), settings, options, trust)
            trust = trust.seeking()
        examiner = Examiner()
        for looks_left in reversed(range(_LOOKS if first.rows and first.rows[0].page else 1)):
            calculation, input_notes = calculation_for(transcript, spec, settings)
            progress.announce(f"Checking {len(transcript.figures):,} figures")
            findings, batches = judge(transcript, calculation, spec, options)
            if not looks_left or not (changes := examiner.rereadings(findings, transcript, calculation)):
                break
            first = reread(first, changes)
            transcript = interpret([first], spec, options, trust)
    examiner.hold_to_the_picture(findings, transcript)
    batches = [batch.without_unreadable() for batch in batches]
    progress.announce("Looking for causes")
    fits = better_fits(batches, calculation, spec)
    patterns, limit_notes = explain(findings, batches, fits, transcript, calculation, spec)
    notes = input_notes + examiner.notes + transcript.notes + limit_notes
    return Outcome(source, spec, options, transcript, calculation, findings, fits, patterns, notes)
