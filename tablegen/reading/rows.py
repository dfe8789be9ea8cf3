"""What every reader gives: rows of cells, whatever kind of file they came from."""

from dataclasses import dataclass, field
from typing import NamedTuple

from tablegen.basics.richtext import one_line
from tablegen.reading.cells import is_numeric


class Row(NamedTuple):
    """`line` is the line of the file or the row of the sheet, counted from 1. In a scan or PDF it counts on its `page`.

    `doubt` says why the cells may not be in their right columns, if they may not.
    """

    line: int
    cells: list[str]
    doubt: str = ""
    page: int = 0
    is_scanned: bool = False

    def cell(self, position: int) -> str:
        return self.cells[position] if position < len(self.cells) else ""


@dataclass(frozen=True)
class Sheet:
    """Only a workbook's sheets have names. `separator` is what a text was cut at, and `notes` are for the report."""

    rows: list[Row]
    name: str = ""
    separator: str = ""
    notes: list[str] = field(default_factory=list)


def tidy(text: str) -> str:
    """A cell without stray white space or control codes. Line breaks stay, since they part a head's pieces."""
    if text.isascii() and text.isprintable() and "  " not in text:
        return text.strip()
    return "\n".join(filter(None, map(one_line, text.replace("\u200b", "").replace("\u00ad", "").splitlines())))


def unstacked(rows: list[Row]) -> list[Row]:
    """A row whose cells each hold several figures, one under another, is several rows."""
    parted = []
    for row in rows:
        if "\n" not in "".join(row.cells):
            parted.append(row)
            continue
        stacks = [cell.split("\n") for cell in row.cells]
        tall = [stack for stack in stacks if len(stack) > 1]
        depth = len(tall[0])
        if len(tall) > 1 and all(len(stack) == depth and all(map(is_numeric, stack)) for stack in tall):
            parted += [Row(row.line, ["".join(stack[level : level + 1]) for stack in stacks]) for level in range(depth)]
        else:
            parted.append(row)
    return parted
