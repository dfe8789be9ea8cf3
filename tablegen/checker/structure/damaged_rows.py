"""Rows that look like words or have lost their columns, but are still rows. Their figures must not be skipped."""

import re
from dataclasses import replace

from tablegen.checker.structure.cells import Line, lines_look_alike
from tablegen.checker.structure.line_kinds import distinct_texts, has_several_texts

_LONGEST_SYMBOL = 2  # Letters. A line that holds words as short as k or fc is a row of headers.


def could_be_a_row(line: Line, rows: list[Line]) -> bool:
    """Whether a line of words that touches these rows is one of them, with remarks in its cells or no columns.

    | .004 | .292          | .903          |
    | .008 | .384 see note | .872 see note |   <- a row
    """
    touches = bool(rows) and min(abs(line[0].index - row[0].index) for row in (rows[0], rows[-1])) == 1
    names_an_input = any(number.symbol for cell in line for number in cell.numbers)
    if not touches or names_an_input:
        return False
    if not has_several_texts(line):
        text = distinct_texts(line)[0]
        return len(re.findall("[0-9]+", text)) > 1 and not re.search(r"[^\W\d]", text)
    return bool(line[0].numbers and rows[0][0].is_numeric) and lines_look_alike(line, rows)


def is_damaged_row(between: list[Line], before: Line, after: Line) -> bool:
    """Whether a lone line of words between two like rows is a row too, and not a subheading or a row of headers.

    | .004  | .292  | .903   |
    | blot  | torn  | faded  |   <- a row whose figures are unreadable
    | .008  | .384  | .872   |
    """
    has_room_for_more = after[0].row.line - before[0].row.line > 2
    if len(between) != 1 or has_room_for_more:
        return False
    (line,) = between
    if could_be_a_row(line, [before]):
        return True
    fills_every_column = sum(bool(cell.text) for cell in line) == len(before)
    is_a_heading = _could_be_a_heading(line, len(before)) or _stub_starts_again(before, after)
    return fills_every_column and not is_a_heading and lines_look_alike(before, [after])


def _could_be_a_heading(line: Line, width: int) -> bool:
    is_one_phrase = not has_several_texts(line) and (len(line) != width or " " in line[0].text)
    has_symbols = any(len(cell.text) <= _LONGEST_SYMBOL and cell.text.isalpha() for cell in line)
    return is_one_phrase or has_symbols or any(cell.numbers for cell in line)


def _stub_starts_again(before: Line, after: Line) -> bool:
    last, following = (row[0].content.number if row[0].is_figure else None for row in (before, after))
    return last is not None and following is not None and following < last


def as_a_row(line: Line, width: int) -> Line:
    """A line that was never cut into cells is written in every column, with a question mark to make it unreadable."""
    if has_several_texts(line):
        return line
    unreadable = line[0].with_text(f"{distinct_texts(line)[0]}?")
    return [replace(unreadable, position=position, source=None) for position in range(width)]


def unless_a_cell_is_lost(row: Line, neighbours: list[Line]) -> Line:
    """A short row whose figures are unlike those around them has lost a cell, so none of its columns is trusted.

    | .004 | .292 | 85.3 | 1320 |
    | .008 | 109  | 1480 |          <- unreadable in every column
    | .012 | .446 | 123  | 1590 |
    """
    width = min(map(len, neighbours), default=0)
    is_short = len(row) < width or not row[-1].text
    neighbours_are_full = bool(neighbours) and all(other[-1].text for other in neighbours)
    may_be_shifted = is_short and neighbours_are_full and row[0].is_figure and has_several_texts(row)
    if not may_be_shifted or lines_look_alike(row, neighbours):
        return row
    return as_a_row([row[0].with_text(" ".join(distinct_texts(row)))], width)


def doubt_overfull_rows(rows: list[Line], header_width: int) -> None:
    """Mark the columns as uncertain in the few rows that have more figures than there are headers.

    | p    | k    |
    | .004 | .292 |
    | .008 | 0    | 384 |   <- a stray comma
    | .012 | .446 |
    """
    overfull = [row for row in rows if header_width and any(cell.is_numeric for cell in row[header_width:])]
    if 2 * len(overfull) >= len(rows):  # Then it is a header that is missing.
        return
    for row in overfull:
        doubt = "Its line has more cells than there are headers, so it is unclear which is which."
        doubted = row[0].row._replace(doubt=doubt)
        for cell in row:
            cell.row = doubted
