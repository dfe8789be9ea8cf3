"""A person's corrections to the cells of a sheet."""

from collections.abc import Mapping
from dataclasses import replace

from tablegen.audit.reading.rows import Sheet, tidy
from tablegen.audit.reading.sight import Seen

Place = tuple[int, int]  # the index of a row, and a position in it


class Finder:
    """Finds a cell from the line that a report gives for it. Halves side by side have several rows to a line."""

    def __init__(self, sheet: Sheet) -> None:
        self._rows = sheet.rows
        self._on_line: dict[tuple[int, int], list[int]] = {}
        for index, row in enumerate(sheet.rows):
            for line in dict.fromkeys(row.lines or [row.line]):
                self._on_line.setdefault((row.page, line), []).append(index)

    def place(self, page: int, line: int, position: int, text: str) -> Place | None:
        cells = {index: self._rows[index].cell(position) for index in self._on_line.get((page, line), [])}
        same = [index for index, cell in cells.items() if cell is text] or [
            i for i, cell in cells.items() if cell == text
        ]
        return (same[0], position) if same and (len(same) == 1 or isinstance(text, Seen)) and text else None


def mended(sheet: Sheet, corrections: Mapping[Place, str]) -> Sheet:
    """A scanned cell that a person has read is settled, and is judged as if it had been typed."""
    rows = list(sheet.rows)
    for (index, position), text in corrections.items():
        cells, old = list(rows[index].cells), rows[index].cells[position]
        cells[position] = Seen(tidy(text), old.sight, is_settled=True) if isinstance(old, Seen) else tidy(text)
        rows[index] = rows[index]._replace(cells=cells)
    return replace(sheet, rows=rows)
