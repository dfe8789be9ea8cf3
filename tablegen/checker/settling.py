"""Clearing the doubts of a scan that a check has settled, so that a proofreader sees only the rest."""

from collections.abc import Iterator

from tablegen.checker.check import run_check
from tablegen.checker.describing.description import Description
from tablegen.checker.options import Options
from tablegen.checker.outcome import Outcome
from tablegen.checker.structure.cells import Cell
from tablegen.checker.survey.any_method import check_by_what_fits
from tablegen.reading.corrections import with_corrections
from tablegen.reading.ocr_cells import ScannedText
from tablegen.reading.rows import Sheet
from tablegen.spec.model import Spec


def with_doubts_settled(sheet: Sheet, source: str, spec: Spec | None) -> Sheet:
    """The scan as it is read once it has been checked: against the `spec`, or else by whatever fits."""
    if spec:
        return settled_sheet(run_check([sheet], source, spec, {}, Options()))
    return settled_sheet(check_by_what_fits([sheet], Description(), [], Options()))


def settled_sheet(outcome: Outcome) -> Sheet:
    """The cells as the check read them, where each figure that it bears out, with its labels, counts as typed."""
    sheet = outcome.transcript.sheet
    cells = {cell.printed for cell in _borne_out(outcome)}
    read_so = (cell for cell in cells if sheet.rows[cell.index].cell(cell.position) is cell.text)
    whole = (cell for cell in read_so if isinstance(cell.text, ScannedText) and cell.text.ocr.first.is_whole)
    return with_corrections(sheet, {(cell.index, cell.position): str(cell.text) for cell in whole})


def _borne_out(outcome: Outcome) -> Iterator[Cell]:
    """A figure that is only close, or only near its neighbours' curve, may still be misread in its last digit."""
    for finding in outcome.findings:
        is_on_its_curve = abs(finding.distance) + finding.standard_error / float(finding.last_place) < 1
        if finding.verdict == "agrees" or (finding.verdict == "smooth" and is_on_its_curve):
            labels = outcome.transcript.points[finding.figure.point].entries.items()
            used = (entry for name, entry in labels if name in finding.figure.column.needs and not entry.is_replaced)
            yield from (entry.cell for entry in (finding.figure.entry, *used))
