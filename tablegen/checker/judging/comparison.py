"""Every figure of a transcript, set beside its recomputed value."""

from collections.abc import Callable, Collection
from dataclasses import dataclass, replace
from decimal import Decimal
from functools import cached_property

from tablegen.basics.decimals import places_of
from tablegen.checker.binding.inputs import calculation_for
from tablegen.checker.judging.findings import Batch, Finding
from tablegen.checker.judging.judge import judge
from tablegen.checker.judging.roughness import mark_rough
from tablegen.checker.options import Options
from tablegen.checker.transcribing.transcript import Transcript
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

    @cached_property
    def printed_values(self) -> dict[str, set[Decimal]]:
        """For each input, every number that its column gives."""
        return {
            bound.name: {cell.content.number for cell in bound.field.distinct if cell.content.number is not None}
            for bound in self.transcript.fields
            if bound.is_input
        }

    @cached_property
    def most_places(self) -> dict[str, int]:
        """For each input, the most decimal places that any of its labels is printed to."""
        return {name: max(map(places_of, numbers), default=0) for name, numbers in self.printed_values.items()}


def compare(transcript: Transcript, spec: Spec, set_by_user: Collection[str], options: Options) -> Comparison:
    """Only the figures that the spec gives are compared. Laws that were found in a table may leave some fields out."""
    given = replace(transcript, figures=[one for one in transcript.figures if one.name in spec.solver.steps_by_name])
    calculation, input_notes = calculation_for(given, spec, set_by_user)
    findings, batches = judge(given, calculation, spec, options)
    mark_rough(findings)
    return Comparison(spec, transcript, calculation, findings, batches, input_notes)
