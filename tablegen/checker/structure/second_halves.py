"""A wide table that is printed in two halves, one under the other, with labels beside the first alone."""

from dataclasses import replace
from decimal import Decimal
from itertools import pairwise

from tablegen.checker.structure.cells import Line
from tablegen.checker.structure.line_kinds import is_row_of_figures

_MIN_LABELS, _MIN_ROWS = 3, 3  # With fewer, a row of figures could continue the headers by chance.
_LINES_EXAMINED = 2_000  # A longer file was written by a program, and programs repeat their labels.


def with_stub_repeated(lines: list[Line]) -> tuple[list[Line], set[int]]:
    """Where a line continues the evenly spaced headers of a table, and as many rows follow, give those its labels.

    The number of that line is returned too, since it is then known to be a header.

    | X | 0  | 1  | 2  |
    | 2 | 40 | 60 | 80 |
    | 3 | 90 | 120 | 150 |
    | 4 | 160 | 200 | 240 |
    | 3 | 4  | 5  |          <- more headers, so the rows below are for X = 2, 3 and 4
    | 100 | 120 | 140 |
    | 180 | 210 | 240 |
    | 280 | 320 | 360 |
    """
    numeric = [index for index, line in enumerate(lines[:_LINES_EXAMINED]) if is_row_of_figures(line)]
    for rank, start in enumerate(numeric):
        if lines[start][0].is_numeric or not (wanted := _next_labels(lines[start])):
            continue
        later = numeric[rank + 1 :]
        count = next((count for count, index in enumerate(later) if _numbers(lines[index])[:2] == wanted), 0)
        first, second = later[:count], later[count + 1 : 2 * count + 1]
        if len(first) == len(second) >= _MIN_ROWS and lines[later[count]][0].is_figure:
            stubs = dict(zip([later[count], *second], [start, *first], strict=True))
            return [
                _after_stub(line, lines[stubs[index]] if index in stubs else [])
                if first[-1] < index <= second[-1]
                else line
                for index, line in enumerate(lines)
            ], {lines[later[count]][0].row.line}
    return lines, set()


def _numbers(line: Line) -> list[Decimal]:
    return [cell.content.number for cell in line if cell.is_figure and cell.content.number is not None]


def _next_labels(line: Line) -> list[Decimal]:
    """The two numbers that would come next, if the line's rise by even steps."""
    numbers = _numbers(line)
    steps = {after - before for before, after in pairwise(numbers)}
    is_even = len(numbers) >= _MIN_LABELS and len(steps) == 1 and min(steps) > 0
    return [numbers[-1] + min(steps) * count for count in (1, 2)] if is_even else []


def _after_stub(line: Line, first_half: Line) -> Line:
    """A line of words between the halves has no line in the first, and is only moved along by one column."""
    if len(line) < 2:
        return line
    stub = first_half[0] if first_half else line[0].with_text("")
    return [replace(stub, row=line[0].row, index=line[0].index, source=stub.printed), *line]
