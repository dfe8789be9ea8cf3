"""Making a block rectangular, and putting back what the printer left to be understood."""

from dataclasses import replace
from itertools import takewhile

from tablegen.checker.structure.cells import Line
from tablegen.checker.structure.damaged_rows import doubt_overfull_rows, unless_a_cell_is_lost
from tablegen.checker.structure.line_kinds import has_several_texts, is_closing_row
from tablegen.checker.structure.model import Block

_NEIGHBOURS_EACH_SIDE = 2  # With only one, two short rows together would vouch for each other.


def tidied(block: Block) -> Block:
    """The block with every line of one width, and without closing rows or columns that are empty throughout."""
    rows = _without_closing_rows(block.rows)
    width = max(map(len, [*rows, *block.headers]))
    rows = [
        row if len(row) == width and row[-1].text else unless_a_cell_is_lost(row, _neighbours(rows, index))
        for index, row in enumerate(rows)
    ]
    doubt_overfull_rows(rows, max(map(len, block.headers), default=0))
    headers = [_with_headers_completed(_padded(line, width)) for line in block.headers]
    block = replace(block, headers=headers, rows=[_padded(row, width) for row in rows])
    return _with_stub_rejoined(_without_differences(_without_empty_columns(block, width)))


def _without_closing_rows(rows: list[Line]) -> list[Line]:
    """Where the stubs are words, a last row such as 'Mean' is a row like the others, and is kept."""
    while len(rows) > 1 and is_closing_row(rows[-1]) and rows[-2][0].content.kind != "words":
        rows = rows[:-1]
    return rows


def _neighbours(rows: list[Line], index: int) -> list[Line]:
    return rows[max(index - _NEIGHBOURS_EACH_SIDE, 0) : index] + rows[index + 1 : index + 1 + _NEIGHBOURS_EACH_SIDE]


def _padded(line: Line, width: int) -> Line:
    if len(line) >= width:
        return line
    blank = line[0].with_text("")
    return line + [replace(blank, position=position, source=None) for position in range(len(line), width)]


def _without_empty_columns(block: Block, width: int) -> Block:
    """A column with no figures is kept if it has a header of its own, since a header level may count on it."""
    lines = [*block.rows, *filter(has_several_texts, block.headers[-1:])]
    used = [position for position in range(width) if any(line[position].text for line in lines)]
    return block if len(used) == width else block.columns(used)


def _without_differences(block: Block) -> Block:
    """Leave out columns whose figures stand between the rows, as differences do, and so belong to no label.

    | p    | n = 12 | Diff. | n = 15 |
    | .004 | .266   |       | .292   |
    |      |        | 48    |        |   <- not a row
    | .006 | .314   |       | .344   |
    """
    rows, between = block.rows[::2], block.rows[1::2]
    if len(rows) < 2 or not all(row[0].text for row in rows):
        return block
    used = [position for position in range(block.width) if any(row[position].text for row in rows)]
    are_apart = len(used) > 1 and not any(line[position].text for line in between for position in used)
    return block.columns(used) if are_apart else block


def _with_headers_completed(header: Line) -> Line:
    """Among headers, a ditto mark repeats what stands to its left, and 'n =' belongs with the number after it.

    | p    | n =  | 12   | Depth | do.  |   <- read as p, n = 12, n = 12, Depth, Depth
    | .004 | .266 | .911 | 4.25  | 5.50 |
    """
    completed = header[:1]
    for cell in header[1:]:
        if cell.content.kind == "ditto":
            cell = cell.with_text(completed[-1].text)
        elif completed[-1].text.endswith("=") and cell.is_numeric:
            cell = completed[-1] = cell.with_text(f"{completed[-1].text} {cell.text}")
        completed.append(cell)
    return completed


def _with_stub_rejoined(block: Block) -> Block:
    """Make one stub of a first label in words and the bare numbers that follow ditto marks below it.

    | Size                |     | Sand | Rock |
    | Cask of 3.2 cu. ft. |     | 1.57 | 2.20 |   <- the stub is 3.2, 3.5
    | do.                 | 3.5 | 1.44 | 2.01 |
    """
    if len(block.rows) < 2:
        return block
    first, *others = block.rows
    gap = len(list(takewhile(lambda cell: not cell.text, first[1:])))
    is_a_label_in_words = first[0].is_words and len(first[0].numbers) == 1
    if not (gap and is_a_label_in_words and all(row[0].content.kind == "ditto" for row in others)):
        return block
    first = [*first[:gap], first[0].part(first[0].numbers[0]), *first[gap + 1 :]]
    return replace(block, rows=[first, *others]).columns(range(gap, block.width))
