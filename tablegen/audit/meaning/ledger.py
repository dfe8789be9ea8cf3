"""The account of every cell that holds a digit. Whatever nothing has claimed is reported as not compared."""

from collections.abc import Iterator, Mapping
from dataclasses import dataclass, field
from typing import NamedTuple

from tablegen.audit.reading.cells import has_digit, is_numeric
from tablegen.audit.reading.rows import Row

INPUT, COMPARED, HEAD = "input", "compared", "head"
_UNCLAIMED = "It is no part of the table."


class Omission(NamedTuple):
    line: int
    text: str
    why: str
    page: int = 0


@dataclass
class Ledger:
    """For each row, by its index: what each cell is, by its position, or else why it is not compared.

    The rows of one block share one mapping, so a long table costs nothing. The key None speaks for a row's other cells.
    """

    rows: list[Row]
    entries: dict[int, Mapping[int | None, str]] = field(default_factory=dict)

    def omissions(self) -> Iterator[Omission]:
        """Words with a digit in them, outside the table's rows, are titles and notes."""
        for index, row in enumerate(self.rows):
            entry = self.entries.get(index, {})
            for position, text in enumerate(row.cells):
                role = entry.get(position) or entry.get(None)
                if role not in (INPUT, COMPARED, HEAD) and has_digit(text) and is_numeric(text):
                    yield Omission(row.line_of(position), text, role or _UNCLAIMED, row.page)
