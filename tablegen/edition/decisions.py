"""A table's cells with the editor's decisions applied, in the order in which they were made."""

from collections import defaultdict
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field
from itertools import count
from typing import NamedTuple

from tablegen.basics.richtext import one_line
from tablegen.edition.schema import Decision, Kind
from tablegen.reading.cells import is_numeric
from tablegen.reading.corrections import Place, with_corrections
from tablegen.reading.ocr_cells import ScannedText
from tablegen.reading.rows import Row, Sheet

BETWEEN_CELLS = " | "


class Applied(NamedTuple):
    """A decision, and the cells that it concerns."""

    decision: Decision
    places: list[Place]


@dataclass(frozen=True)
class Decided:
    """`as_printed` has our own misreadings put right, and `corrected` has the book's misprints put right too.

    A decision is `stale` if its cell no longer holds what was decided on.
    """

    as_printed: Sheet
    corrected: Sheet
    applied: list[Applied] = field(default_factory=list)
    stale: list[Decision] = field(default_factory=list)

    def at(self, *kinds: Kind) -> dict[Place, Decision]:
        """The last decision of these kinds on each cell."""
        return {place: one.decision for one in self.applied if one.decision.kind in kinds for place in one.places}


def addresses(rows: list[Row]) -> list[tuple[int, int]]:
    """Each row's line, and its rank among the rows that have that line."""
    ranks: dict[int, Iterator[int]] = defaultdict(lambda: count(1))
    return [(row.line, next(ranks[row.line])) for row in rows]


def text_at(sheet: Sheet, index: int, positions: Sequence[int]) -> str:
    return BETWEEN_CELLS.join(one_line(sheet.rows[index].cell(position)) for position in positions)


def decided(sheet: Sheet, decisions: Sequence[Decision]) -> Decided:
    indices = {address: index for index, address in enumerate(addresses(sheet.rows))}
    as_printed, corrected, applied, stale = sheet, sheet, [], []
    for decision in decisions:
        index, first = indices.get((decision.line, decision.nth)), decision.column - 1
        spans = () if index is None else (range(first, first + 1), range(first, first + 2))
        positions = next(
            (span for span in spans if text_at(corrected, index or 0, span) == one_line(decision.printed)), None
        )
        if index is None or positions is None:
            stale.append(decision)
            continue
        changes = _changes(corrected.rows[index], index, positions, decision)
        applied.append(Applied(decision, list(changes)))
        if decision.kind == "stands":  # The editor has read it, so a scan's doubt about it is over.
            cells = {place: corrected.rows[index].cell(place[1]) for place in changes}
            changes = {place: str(cell) for place, cell in cells.items() if isinstance(cell, ScannedText)}
        corrected = with_corrections(corrected, changes)
        if decision.kind == "misread":
            as_printed = with_corrections(as_printed, changes)
    return Decided(as_printed, corrected, applied, stale)


def _changes(row: Row, index: int, positions: range, decision: Decision) -> dict[Place, str]:
    """A head that spans several columns is written in each, so it is corrected in each."""
    if len(positions) > 1:
        first, _, second = decision.right.replace(BETWEEN_CELLS, " ").partition(" ")
        return {(index, positions[0]): first, (index, positions[1]): second}
    return {(index, position): decision.right for position in spanned_by(row, positions[0])}


def spanned_by(row: Row, position: int) -> range:
    """The columns that a cell covers. Like figures side by side are still cells of their own."""
    start, stop, text = position, position + 1, row.cell(position)
    while text and not is_numeric(text) and start > 0 and row.cell(start - 1) == text:
        start -= 1
    while text and not is_numeric(text) and row.cell(stop) == text:
        stop += 1
    return range(start, stop)
