"""A whole check, from the bytes of a file to its findings."""

import gc
from collections import Counter
from collections.abc import Iterator, Mapping
from contextlib import contextmanager
from dataclasses import dataclass
from functools import cached_property

import numpy as np

from tablegen.audit.explaining.causes import MOST_EXPLAINED, explain
from tablegen.audit.explaining.fit import Fit, better_fits
from tablegen.audit.judging.judge import FAILING, VERDICTS, Finding, judge
from tablegen.audit.judging.precision import stated_precision
from tablegen.audit.meaning.inputs import calculation_for
from tablegen.audit.meaning.interpret import read_figures
from tablegen.audit.meaning.transcript import Transcript
from tablegen.audit.options import Options
from tablegen.basics import progress
from tablegen.engine.calculation import Calculation
from tablegen.errors import listing, located
from tablegen.spec.model import Spec


@dataclass(frozen=True)
class Outcome:
    """`notes` say how the file was read, and `precisions` how finely each value was taken to be printed."""

    source: str
    spec: Spec
    options: Options
    transcript: Transcript
    calculation: Calculation
    findings: list[Finding]
    fits: list[Fit]
    notes: list[str]

    @cached_property
    def summary(self) -> dict[str, int]:
        counts = Counter(finding.verdict for finding in self.findings)
        return {verdict: counts[verdict] for verdict in VERDICTS}

    @property
    def passed(self) -> bool:
        return not any(self.summary[verdict] for verdict in FAILING)

    @property
    def disagreements(self) -> list[Finding]:
        return [finding for finding in self.findings if finding.verdict != "agrees"]

    @cached_property
    def precisions(self) -> dict[str, str]:
        found: dict[str, dict[str, None]] = {}
        for name, precision in dict.fromkeys((f.figure.name, f.precision) for f in self.findings):
            how = "as given" if stated_precision(name, self.options) else "inferred"
            found.setdefault(name, {})[f"{precision} ({how})"] = None
        return {name: listing(texts, "or, in other columns,") for name, texts in found.items()}

    @cached_property
    def inputs(self) -> dict[str, list[float]]:
        """Each input at every point, in the unit that the spec shows it in; NaN where it could not be read."""
        size = self.calculation.points.size
        columns = {}
        for name, series in self.calculation.points.inputs.items():
            floats = np.broadcast_to(series.floats, size) / float(self.spec.terms[name].unit.size)
            distinct, codes = np.unique(floats, return_inverse=True)
            columns[name] = np.array([float(f"{value:.15g}") for value in distinct])[codes].tolist()
        return columns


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
def run_check(data: bytes, source: str, spec: Spec, settings: Mapping[str, object], options: Options) -> Outcome:
    spec = spec.with_settings(settings)
    with located(source):
        progress.announce(f"Reading {source}")
        transcript, notes = read_figures(data, source, spec, options)
        calculation, input_notes = calculation_for(transcript, spec, settings)
    progress.announce(f"Checking {len(transcript.figures):,} figures")
    findings, batches = judge(transcript, calculation, spec, options)
    fits = better_fits(batches, calculation, spec)
    # Figures that a better fit mends need no cause of their own, and any that they had would be chance.
    mended = set(fits[0].mended) if fits else set()
    suspects = [f for f in findings if f.verdict not in ("agrees", "unreadable") and f not in mended]
    if len(suspects) > MOST_EXPLAINED:
        notes.append(f"Causes were sought for the first {MOST_EXPLAINED:,} figures that do not agree.")
    progress.announce("Looking for causes")
    explain(suspects[:MOST_EXPLAINED], findings, batches, transcript, calculation)
    return Outcome(source, spec, options, transcript, calculation, findings, fits, input_notes + notes)
