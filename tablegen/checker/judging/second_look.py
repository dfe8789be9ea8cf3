"""A second look at the scanned figures that do not agree.

The computed value may choose among readings that the picture supports about equally, and among no others.
"""

import math
from decimal import Decimal
from functools import partial

from tablegen.basics.decimals import places_of
from tablegen.checker.judging.findings import AGREES, CLOSE, Finding
from tablegen.checker.structure.cells import Cell
from tablegen.reading.cells import read_cell
from tablegen.reading.corrections import Place
from tablegen.reading.ocr_cells import Readings, ScannedText


def is_confirmed_by_a_person(cell: Cell) -> bool:
    text = cell.printed.text
    return isinstance(text, ScannedText) and text.is_settled


def look_at(cell: Cell) -> Readings:
    """The best readings that we can get of a scanned cell. One that a person has settled is as plain as typing."""
    text = cell.printed.text
    if not isinstance(text, ScannedText):  # It was put together from pieces, or is a missing label.
        return Readings({text: 0}, is_clear=False)
    return Readings({str(text): 0}, is_clear=True) if text.is_settled else text.ocr.reread


def readings_of(finding: Finding) -> Readings:
    """The readings of a scanned figure. A second look is slow, so one that is close, or clear and rough, gets none."""
    text = finding.figure.entry.cell.printed.text
    if isinstance(text, ScannedText) and not text.is_settled:
        first = text.ocr.first.with_readings(text.ocr.suggested)
        is_clear = first.is_clear and first.likeliest == [text] and not text.ocr.suggested
        if finding.passes or (finding.is_rough and is_clear):
            return first
    return look_at(finding.figure.entry.cell)


def figures_reread(findings: list[Finding]) -> dict[Place, str]:
    """The figures that fit better under another reading, which the picture supports about as well."""
    changes: dict[Place, str] = {}
    for finding in findings:
        cell = finding.figure.entry.cell
        if isinstance(cell.text, ScannedText) and finding.verdict != "agrees" and math.isfinite(finding.computed):
            best = min([cell.text, *readings_of(finding).likeliest], key=partial(_shortcomings, finding=finding))
            if best != cell.text:
                changes[cell.index, cell.position] = ScannedText(best, cell.text.ocr)
    return changes


def _shortcomings(text: str, finding: Finding) -> tuple[bool, bool, bool]:
    """Readings that agree come first, then those that are close. Among the rest, the formula has no say."""
    distance = units_out(text, finding)
    return distance > AGREES, distance > CLOSE, read_cell(text).kind != "figure"


def units_out(text: str, finding: Finding) -> float:
    """How far the figure would be from its computed value if it read so. A comma is tried as either kind of mark."""
    content = read_cell(text)
    numbers = [content.number_under(mark) for mark in (",." if content.mark == "," else ".")]
    distances = (
        abs(float(number) - finding.computed) / _last_place(number, finding) for number in numbers if number is not None
    )
    return min(distances, default=math.inf)


def _last_place(number: Decimal, finding: Finding) -> float:
    """The size of the place at which to judge this reading. The finding's own may come from one that lost its point."""
    own = 10.0 ** -places_of(number)
    return min(float(finding.last_place), own) if own < 1 else max(float(finding.last_place), 1)
