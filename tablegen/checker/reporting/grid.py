"""The cells of a file as they were read, to look at or to mend."""

import csv
import io
import re
from itertools import pairwise

from rich.cells import cell_len

from tablegen.basics.decimals import plain_text
from tablegen.checker.outcome import Outcome
from tablegen.reading.cells import read_cell
from tablegen.reading.corrections import with_corrections
from tablegen.reading.doubts import FROM_A_SCAN, UNSURE_OF_COLUMNS, with_doubts
from tablegen.reading.ocr_cells import ScannedText
from tablegen.reading.rows import Row

_WIDEST_CELL = 18


def grid_text(rows: list[Row]) -> str:
    """Lines and columns are numbered as reports and --column number them."""
    table = [
        (row, [_shortened(" ".join(_marked(cell).split())) for cell in row.cells]) for row in rows if any(row.cells)
    ]
    wide = [cells for _, cells in table if any(cells[1:])]
    count = max(map(len, wide), default=0)
    numbers = [f"({position + 1})" for position in range(count)]
    widths = [max(cell_len(cells[at]) for cells in [numbers, *wide] if at < len(cells)) for at in range(count)]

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
    """With a byte-order mark where Excel would need one. No cell can be taken there for a formula."""
    stream = io.StringIO()
    writer = csv.writer(stream, lineterminator="\n")
    if any(row.is_scanned for row in rows):
        writer.writerow([FROM_A_SCAN])
    rows = [row for row in rows if any(row.cells)]
    for before, row in pairwise(rows[:1] + rows):
        if row.line - before.line > 1:  # a blank line may part two tables
            writer.writerow([])
        writer.writerow(
            [*(_inert(with_doubts(cell)) for cell in row.cells), *([UNSURE_OF_COLUMNS] if row.doubt else [])]
        )
    text = stream.getvalue()
    return text.encode("utf-8" if text.isascii() else "utf-8-sig")


def corrected_rows(outcome: Outcome) -> list[Row]:
    """The cells with the right figure in place of each that differs or is only close. Unreadable ones are left."""
    changes = {}
    for finding in outcome.findings:
        entry = finding.figure.entry
        if finding.verdict in ("differs", "close") and finding.correct is not None:
            right = plain_text(finding.correct)
            if re.match(r"[-−]?[.,·]", entry.text):
                right = re.sub(r"^(-?)0\.", r"\1.", right)
            if "," in entry.text and read_cell(entry.text).if_thousands != entry.number and "." not in entry.text:
                right = right.replace(".", ",")
            unit = read_cell(entry.text).unit
            changes[entry.cell.index, entry.cell.position] = f"{right} {unit}".strip()
    return with_corrections(outcome.transcript.sheet, changes).rows


def _inert(cell: str) -> str:
    return (
        f"'{cell}"
        if cell.startswith(("=", "+", "-", "@")) and not re.fullmatch(r"[-+](?:[-0-9.,eE /?…%*]|or|\(or|\))*", cell)
        else cell
    )
