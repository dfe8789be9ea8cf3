"""A whole check, from the sheets of a file to its findings."""

import gc
from collections.abc import Iterable, Iterator, Mapping
from contextlib import contextmanager

from tablegen.audit.explaining.causes import explain
from tablegen.audit.explaining.fit import better_fits
from tablegen.audit.judging.judge import judge
from tablegen.audit.meaning.inputs import calculation_for
from tablegen.audit.meaning.interpret import identify, interpret
from tablegen.audit.meaning.sources import Trust
from tablegen.audit.options import Options
from tablegen.audit.outcome import Outcome
from tablegen.audit.reading.rows import Sheet
from tablegen.basics import progress
from tablegen.errors import located
from tablegen.spec.model import Spec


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
    trust = Trust(frozenset(settings), options.value, fits_inputs=options.fits_inputs)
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
        calculation, input_notes = calculation_for(transcript, spec, settings)
    progress.announce(f"Checking {len(transcript.figures):,} figures")
    findings, batches = judge(transcript, calculation, spec, options)
    progress.announce("Looking for causes")
    fits = better_fits(batches, calculation, spec)
    patterns, limit_notes = explain(findings, batches, fits, transcript, calculation, spec)
    notes = input_notes + transcript.notes + limit_notes
    return Outcome(source, spec, options, transcript, calculation, findings, fits, patterns, notes)
