"""Cells that span several rows or columns, as markup and workbooks have them."""

from dataclasses import dataclass, field

from tablegen.basics import limits
from tablegen.reading.cells import is_numeric
from tablegen.reading.rows import Row


@dataclass
class SpannedRows:
    """Collects rows cell by cell, writing a spanning cell's text in every place that it covers."""

    rows: list[Row] = field(default_factory=list)
    _hanging: dict[int, tuple[str, int]] = field(default_factory=dict)  # by column: a text, and the rows still to fill
    _count: int = 0
    _table: int = 0
    folio: str = ""

    def begin_table(self) -> None:
        self._table += 1
        self.end_spans()

    def end_spans(self) -> None:
        """No cell spans past the end of its table, or of its group of rows."""
        self._hanging = {}

    def skip_rows(self, count: int) -> None:
        """Rows with no cells of their own still count towards a span."""
        self._hanging = {column: (text, left - count) for column, (text, left) in self._hanging.items() if left > count}

    def add_words(self, line: int, text: str) -> None:
        if text:
            self.rows.append(Row(line, [text], folio=self.folio))

    def add_row(self, line: int, cells: list[tuple[str, int, int]]) -> None:
        """Each cell is its text, and the rows and columns that it spans."""
        placed = {column: text for column, (text, _) in self._hanging.items()}
        self.skip_rows(1)
        column = 0
        for text, down, across in cells:
            limits.SHEET_CELLS.enforce(self._count + column + across)
            for _ in range(across):
                while column in placed:
                    column += 1
                placed[column] = text
                if down > 1:
                    self._hanging[column] = text, down - 1
        texts = [placed.get(position, "") for position in range(max(placed, default=-1) + 1)]
        self._count += len(texts) + 1
        limits.SHEET_CELLS.enforce(self._count)
        texts = texts[:1] if len(cells) == 1 and is_one_caption(texts) else texts
        self.rows.append(Row(line, texts, table=self._table, folio=self.folio))


def is_one_caption(cells: list[str]) -> bool:
    """Whether a row is one phrase that spans the table from its margin."""
    return len(set(cells)) == 1 and not is_numeric(cells[0])
