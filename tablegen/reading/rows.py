"""What every reader gives: rows of cells, whatever kind of file they came from."""

from collections.abc import Iterable, Sequence, Set
from dataclasses import dataclass, field, replace
from itertools import groupby
from typing import NamedTuple

from tablegen.basics.richtext import one_line
from tablegen.errors import quoted, some_of
from tablegen.reading.cells import is_numeric

PROSE = "(prose, not read)"  # It stands for a line of a scan that is plainly no part of a table.

_MIN_LINES_OF_AN_UPRIGHT_HEAD = 4  # Fewer lines of single letters may be symbols, with their units under them.


class Row(NamedTuple):
    """`line` is the line of the file or the row of the sheet, counted from 1. In a scan or PDF it counts on its `page`.

    `doubt` says why the cells may not be in their right columns, if they may not. `table` counts the tables that a
    file's markup declares, and `folio` is the page number that the book itself prints. If cells hold figures one under
    another, `cell_lines` has the line of each.
    """

    line: int
    cells: list[str]
    doubt: str = ""
    page: int = 0
    is_scanned: bool = False
    table: int = 0
    folio: str = ""
    cell_lines: tuple[tuple[int, ...], ...] = ()

    @property
    def place(self) -> str:
        return place_text(self.page, self.line)

    def line_of(self, position: int) -> int:
        """The line on which a reader of the file would find this cell."""
        return next(iter(self.cell_lines[position]), self.line) if position < len(self.cell_lines) else self.line

    def cell(self, position: int) -> str:
        return self.cells[position] if position < len(self.cells) else ""


@dataclass(frozen=True)
class Sheet:
    """Only a workbook's sheets have names. `cut` says how a text was cut into cells, and `notes` are for the report.

    A plain text keeps its `lines`, since one table of a book may need another cut than the book as a whole.
    """

    rows: list[Row]
    name: str = ""
    cut: str = ""
    notes: list[str] = field(default_factory=list)
    is_hidden: bool = False
    title: str = ""
    lines: Sequence[str] = field(default=(), compare=False, repr=False)


def place_text(page: int, first_line: int, last_line: int | None = None) -> str:
    """Such as 'line 7' or 'page 2, lines 7 to 9'. A file that has no pages has 0 for `page`."""
    lines = f"line {first_line}" if last_line in (None, first_line) else f"lines {first_line} to {last_line}"
    return f"page {page}, {lines}" if page else lines


def tidy(text: str) -> str:
    """A cell without stray white space or control codes. Line breaks stay, since they separate a header's pieces."""
    if text.isascii() and text.isprintable() and "  " not in text:
        return text.strip()
    return "\n".join(filter(None, map(one_line, text.replace("\u200b", "").replace("\u00ad", "").splitlines())))


def without_hidden(sheet: Sheet, rows: Set[int], columns: Set[int]) -> Sheet:
    """The sheet with these rows and columns emptied, which are counted from 0. The rest keep their numbers."""
    if not rows and not columns:
        return sheet
    shown = [
        row._replace(cells=["" if position in columns else cell for position, cell in enumerate(row.cells)])
        for row in sheet.rows
        if row.line - 1 not in rows
    ]
    count = _filled_cells(sheet.rows) - _filled_cells(shown)
    places = [
        f"row {row.line} ({quoted(first)})"
        for row in sheet.rows
        if row.line - 1 in rows and (first := _first(row.cells))
    ]
    width = max((len(row.cells) for row in sheet.rows), default=0)
    for position in sorted(columns & set(range(width))):
        if first := _first(row.cell(position) for row in sheet.rows):
            places.append(f"column {position + 1} ({quoted(first)})")
    note = f"Cells in hidden rows or columns, which were not read: {count:,}. They are in {some_of(places)}."
    return replace(sheet, rows=shown, notes=sheet.notes + ([note] if count else []))


def _first(cells: Iterable[str]) -> str:
    return one_line(next(filter(None, cells), ""))


def _filled_cells(rows: list[Row]) -> int:
    return sum(bool(cell) for row in rows for cell in row.cells)


def with_upright_heads_joined(rows: list[Row]) -> list[Row]:
    """A head that is spelt down its column, with a letter on each line, becomes a word on the first of those lines.

    |       | B |   |
    |       | e | R |
    |       | a | y |
    |       | n | e |   <- Bean and Rye, and not the symbols n and e
    | Maine | 6 | 5 |
    """

    def is_all_letters(row: Row) -> bool:
        return any(row.cells) and all(len(cell) <= 1 and not cell.isnumeric() for cell in row.cells)

    joined = []
    for are_letters, group in groupby(rows, is_all_letters):
        lines = list(group)
        if are_letters and len(lines) >= _MIN_LINES_OF_AN_UPRIGHT_HEAD:
            width = max(len(row.cells) for row in lines)
            words = [tidy("".join(row.cell(position) or " " for row in lines)) for position in range(width)]
            lines = [lines[0]._replace(cells=words)]
        joined += lines
    return joined


def unstacked(rows: list[Row]) -> list[Row]:
    """A row whose cells each hold several figures, one under another, is several rows."""
    separate = []
    for row in rows:
        if "\n" not in "".join(row.cells):
            separate.append(row)
            continue
        stacks = [cell.split("\n") for cell in row.cells]
        tall = [stack for stack in stacks if len(stack) > 1]
        depth = len(tall[0])
        if len(tall) > 1 and all(len(stack) == depth and all(map(is_numeric, stack)) for stack in tall):
            separate += [
                row._replace(
                    cells=["".join(stack[level : level + 1]) for stack in stacks],
                    cell_lines=tuple(lines[level : level + 1] for lines in row.cell_lines),
                )
                for level in range(depth)
            ]
        else:
            separate.append(row._replace(cell_lines=()))
    return separate
