"""Corrections to the cells of a sheet."""

from collections.abc import Mapping
from dataclasses import replace

from tablegen.reading.ocr_cells import ScannedText
from tablegen.reading.rows import Sheet, tidy

Place = tuple[int, int]  # the index of a row, and a position in it


def with_corrections(sheet: Sheet, corrections: Mapping[Place, str]) -> Sheet:
    """A copy of the sheet with these cells replaced.

    A scanned cell that a person corrects is then judged as if it were typed. One that is only given another of its OCR
    readings keeps its doubts.
    """
    rows = list(sheet.rows)
    for (index, position), text in corrections.items():
        cells = rows[index].cells + [""] * (position + 1 - len(rows[index].cells))
        old = cells[position]
        if isinstance(text, ScannedText) or not isinstance(old, ScannedText):
            cells[position] = text if isinstance(text, ScannedText) else tidy(text)
        else:
            cells[position] = ScannedText(tidy(text), old.ocr, is_settled=True)
        rows[index] = rows[index]._replace(cells=cells)
    return replace(sheet, rows=rows)
