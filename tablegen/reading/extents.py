"""Where each table of a book begins and ends. Its layout is found afterwards, as that of any file is."""

import re
from dataclasses import dataclass
from itertools import takewhile
from typing import NamedTuple

from tablegen.basics.richtext import one_line
from tablegen.reading.cells import is_numeric
from tablegen.reading.rows import PROSE, Row

TITLE = re.compile(r"(?i)(?:[0-9]+\. )?(?:table|tafel|tabelle|tableau|tabla)\b\.? ?([0-9]+|[IVXLC]+\b)?(, part \w+)?")

_MIN_ROWS, _MIN_NUMBERS = 3, 6  # Anything smaller is a sum in the text,
_MIN_NUMBERS_IN_TWO_ROWS = 10  # unless it is a table on its side.
_MIN_SHARE_OF_NUMBERS = 0.6  # Of the words in a line that was not cut into cells. A sentence has far fewer.
_WORDS_IN_PROSE = 8  # A header or a subheading seldom has so many in one cell.
_MAX_LINES_BETWEEN_ROWS = 8  # This allows for a page's number, a running head and repeated headers.
_MAX_LINES_OVER_A_TABLE = 14  # This allows for a title, a short paragraph and deep headers.


class Extent(NamedTuple):
    """The first and last lines of a table, with its headers. `size` counts its numbers, and `depth` its rows."""

    first: int
    last: int
    caption: str
    depth: int
    size: int


@dataclass
class _Line:
    row: Row
    text: str
    cells: list[str]
    numbers: int

    @classmethod
    def of(cls, row: Row) -> "_Line":
        cells = [cell for cell in row.cells if re.search(r"\w", cell)]
        pieces = cells if len(cells) != 1 else [word for word in re.split(r"[\s|│;]+|,(?=\D)", cells[0]) if word]
        return cls(row, one_line(" ".join(dict.fromkeys(cells))), cells, sum(map(is_numeric, pieces)))

    @property
    def holds_figures(self) -> bool:
        if len(self.cells) == 1:
            is_a_sum = bool(re.search("[=+]", self.text))
            return not is_a_sum and self.numbers >= max(2, _MIN_SHARE_OF_NUMBERS * len(self.text.split()))
        return self.numbers > 0 and (2 * self.numbers >= len(self.cells) or is_numeric(self.cells[-1]))

    @property
    def is_title(self) -> bool:
        return bool(TITLE.match(self.text)) and not self.text[0].islower() and not self.holds_figures

    @property
    def is_prose(self) -> bool:
        if self.text == PROSE:
            return True
        is_in_capitals = self.text.isupper()
        return not (self.holds_figures or is_in_capitals) and any(
            len(cell.split()) >= _WORDS_IN_PROSE for cell in self.cells
        )


def extents_in(rows: list[Row]) -> list[Extent]:
    lines = [line for line in map(_Line.of, rows) if line.cells]
    extents, taken = [], 0
    for body in _bodies(lines):
        size = sum(lines[index].numbers for index in body)
        if size >= (_MIN_NUMBERS if len(body) >= _MIN_ROWS else _MIN_NUMBERS_IN_TWO_ROWS) and len(body) > 1:
            over = _lines_over(lines[max(taken, body[0] - _MAX_LINES_OVER_A_TABLE) : body[0]])
            first, last = [*over, lines[body[0]]][0], lines[body[-1]]
            extents.append(Extent(first.row.line, last.row.line, _caption(over), len(body), size))
            taken = body[-1] + 1
    return extents


def _bodies(lines: list[_Line]) -> list[list[int]]:
    """The indices of the rows of figures, table by table."""
    bodies: list[list[int]] = []
    for index in (index for index, line in enumerate(lines) if line.holds_figures):
        if bodies and _carries_on(lines, bodies[-1], index):
            bodies[-1].append(index)
        else:
            bodies.append([index])
    return bodies


def _carries_on(lines: list[_Line], body: list[int], index: int) -> bool:
    """Between the rows of one table stand only subheadings, damaged rows, and its own headers again.

    p      k
    .004   .292
    n = 15          <- a subheading
    .004   .266
    d      Area     <- new headers, so another table begins
    2      3.14
    """
    if index - body[-1] > _MAX_LINES_BETWEEN_ROWS + 1:
        return False
    headers = {line.text for line in lines[max(body[0] - _MAX_LINES_OVER_A_TABLE, 0) : body[0]]}

    def belongs(line: _Line) -> bool:
        is_a_subheading = len(set(line.cells)) == 1 and not (line.is_title or line.is_prose)
        is_a_damaged_row = index - body[-1] == 2 and sum(bool(re.search("[0-9]", cell)) for cell in line.cells) > 1
        return line.text in headers or is_a_subheading or is_a_damaged_row

    return all(map(belongs, lines[body[-1] + 1 : index]))


def _lines_over(lines: list[_Line]) -> list[_Line]:
    """From the last title down, or else from the start of the last paragraph, which often introduces the table."""
    if titles := [index for index, line in enumerate(lines) if line.is_title]:
        return lines[titles[-1] :]
    start = max((index for index, line in enumerate(lines) if line.is_prose), default=0)
    while start and lines[start - 1].is_prose and lines[start - 1].row.line == lines[start].row.line - 1:
        start -= 1
    return lines[start:]


def _caption(over: list[_Line]) -> str:
    """A title or a line in capitals, with the next. Failing that, the last sentence over the table, or its headers."""
    words = [line for line in over if re.search(r"[^\W\d]{3}", line.text) and line.text != PROSE]
    leading = list(takewhile(lambda line: len(set(line.cells)) == 1 or line.is_prose or line.is_title, words))
    start = next((index for index, line in enumerate(leading) if line.is_title or line.text.isupper()), None)
    if start is not None:
        return " ".join(line.text for line in leading[start : start + 2])
    return re.split(r"(?<=[a-z]{3}\.) (?=[A-Z])", " ".join(line.text for line in leading or words[:1]))[-1]
