"""Corrections to the cells of a sheet."""

from collections.abc import Mapping
from dataclasses import replace

from tablegen.audit.reading.ocr_cells import Seen
from tablegen.audit.reading.rows import Sheet, tidy

Place = tuple[int, int]  # the index of a row, and a position in it


def mended(sheet: Sheet, corrections: Mapping[Place, str]) -> Sheet:
    """A scanned cell that is corrected is settled, and is judged as if typed, unless the new text is a reading too."""
    rows = list(sheet.rows)
    for (index, position), text in corrections.items():
        cells = rows[index].cells + [""] * (position + 1 - len(rows[index].cells))
        old = cells[position]
        if isinstance(text, Seen) or not isinstance(old, Seen):
            cells[position] = text if isinstance(text, Seen) else tidy(text)
        else:
            cells[position] = Seen(tidy(text), old.sight, is_settled=True)
        rows[index] = rows[index]._replace(cells=cells)
    return replace(sheet, rows=rows)
