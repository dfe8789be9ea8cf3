"""The cells of a file as they were read, to look at or to correct."""

import csv
import io
from collections.abc import Collection
from itertools import pairwise

from rich.cells import cell_len

from tablegen.basics.spreadsheets import csv_bytes, csv_text
from tablegen.checker.outcome import Outcome
from tablegen.checker.reporting.corrections import correction_for, corrections_of
from tablegen.reading.cells import read_cell
from tablegen.reading.corrections import Place, with_corrections
from tablegen.reading.doubts import COLUMNS_IN_DOUBT, FROM_A_SCAN, with_doubts
from tablegen.reading.ocr_cells import ScannedText
from tablegen.reading.rows import Row

_WIDEST_CELL = 18  # Characters. Longer words are cut, so that the columns of figures stay close together.


def grid_text(rows: list[Row]) -> str:
    """The cells for the terminal. Lines and columns are numbered as reports and --column number them."""
    table = [
        (row, [_shortened(" ".join(_marked(cell).split())) for cell in row.cells]) for row in rows if any(row.cells)
    ]
    wide = [cells for _, cells in table if any(cells[1:])]
    count = max(map(len, wide), default=0)
    numbers = [f"({position + 1})" for position in range(count)]
    widths = [max(cell_len(cells[index]) for cells in [numbers, *wide] if index < len(cells)) for index in range(count)]

    def aligned(cells: list[str]) -> str:
        return "  ".join(" " * (width - cell_len(cell)) + cell for cell, width in zip(cells, widths, strict=False))

    lines = [f"line  {aligned(numbers)}"]
    page = 0
    for row, cells in table:
        if row.page != page:
            lines.append(f"page {row.page}")
        page = row.page
        text = aligned(cells) if any(cells[1:]) else " ".join(row.cells[0].split())
        lines.append(f"{row.line:>4}  {text}  {row.doubt}".rstrip())
    return "\n".join(lines)


def _marked(cell: str) -> str:
    """A figure that a scan leaves in doubt is followed by a question mark."""
    is_doubtful = (
        isinstance(cell, ScannedText)
        and not cell.is_settled
        and (cell.ocr.first.is_doubtful or not cell.ocr.first.is_whole)
    )
    return f"{cell}?" if is_doubtful and read_cell(cell).kind == "figure" else cell


def _shortened(text: str) -> str:
    return text if len(text) <= _WIDEST_CELL or read_cell(text).kind == "figure" else text[: _WIDEST_CELL - 1] + "…"


def grid_csv(rows: list[Row]) -> bytes:
    """The cells as a CSV file, with a scan's doubts written in."""
    stream = io.StringIO()
    writer = csv.writer(stream, lineterminator="\n")
    if any(row.is_scanned for row in rows):
        writer.writerow([FROM_A_SCAN])
    rows = [row for row in rows if any(row.cells)]
    for before, row in pairwise(rows[:1] + rows):
        if row.line - before.line > 1:  # A blank line may separate two tables.
            writer.writerow([])
        writer.writerow(
            [*(csv_text(with_doubts(cell)) for cell in row.cells), *([COLUMNS_IN_DOUBT] if row.doubt else [])]
        )
    return csv_bytes(stream.getvalue())


def corrected_rows(outcome: Outcome, settled: Collection[Place] = ()) -> list[Row]:
    """The cells with the right text for each error, wrong label, and figure that differs or is only close.

    Those that an editor has `settled` are left as they are.
    """
    errors = [correction for correction in corrections_of(outcome) if correction.grade == "error"]
    inexact = [correction_for(one, outcome) for one in outcome.findings if one.verdict in ("differs", "close")]
    changes = {
        (cell.index, cell.position): text
        for correction in errors + inexact
        if correction.cells[0].place not in settled
        for cell, text in zip(correction.cells, correction.right, strict=False)
    }
    return with_corrections(outcome.transcript.sheet, changes).rows
