"""Every figure of a transcript, set beside its recomputed value."""

from collections.abc import Callable, Collection
from dataclasses import dataclass
from decimal import Decimal

from tablegen.checker.binding.inputs import calculation_for
from tablegen.checker.binding.transcript import Transcript
from tablegen.checker.judging.findings import Batch, Finding
from tablegen.checker.judging.judge import judge
from tablegen.checker.options import Options
from tablegen.engine.calculation import Calculation
from tablegen.spec.model import Spec


@dataclass(frozen=True)
class Comparison:
    """`findings` are in the order of the file, and `batches` hold the same findings grouped by value."""

    spec: Spec
    transcript: Transcript
    calculation: Calculation
    findings: list[Finding]
    batches: list[Batch]
    input_notes: list[str]

    def those(self, is_wanted: Callable[[Finding], bool]) -> list[Batch]:
        """The batches with only the wanted findings. None of them is empty."""
        batches = (batch.those(is_wanted) for batch in self.batches)
        return [batch for batch in batches if batch.findings]

    def printed_values(self, name: str) -> set[Decimal]:
        """Every number that the file gives for this input."""
        entries = (point.entry(name) for point in self.transcript.points)
        return {entry.number for entry in entries if entry and entry.number is not None}


def compare(transcript: Transcript, spec: Spec, set_by_user: Collection[str], options: Options) -> Comparison:
    calculation, input_notes = calculation_for(transcript, spec, set_by_user)
    findings, batches = judge(transcript, calculation, spec, options)
    return Comparison(spec, transcript, calculation, findings, batches, input_notes)
