"""Where each table of a book begins and ends. Its layout is found afterwards, as that of any file is."""

import re
from collections.abc import Sequence
from dataclasses import dataclass
from itertools import pairwise, takewhile
from typing import NamedTuple

from tablegen.basics.richtext import one_line
from tablegen.reading.cells import is_numeric, read_cell
from tablegen.reading.plaintext import BARS
from tablegen.reading.rows import PROSE, Row, Sheet

TITLE = re.compile(r"(?i)(?:[0-9]+\. )?(?:table|tafel|tabelle|tableau|tabla)\b\.? ?([0-9]+|[IVXLC]+\b)?(, part \w+)?")

_MIN_ROWS, _MIN_NUMBERS = 3, 6  # Anything smaller is a sum in the text,
_MIN_NUMBERS_IN_TWO_ROWS = 10  # unless it is a table on its side.
_MIN_SHARE_OF_NUMBERS = 0.6  # Of the words in a line that was not cut into cells. A sentence has far fewer.
_WORDS_IN_PROSE = 8  # A header or a subheading seldom has so many in one cell.
_MAX_LINES_BETWEEN_ROWS = 8  # This allows for a page's number, a running head and repeated headers.
_MAX_LINES_OF_A_TITLE = 5
_MAX_LINES_OVER_A_TABLE = 14  # This allows for a title, a short paragraph and deep headers.
_MIN_ENTRIES_OF_CONTENTS = 15  # A shorter list of rising numbers may well be a table of speeds or weights.
_MIN_SHARE_RISING = 0.8  # The pages of a list of contents may start again with each part.

_INDEX_ENTRY = re.compile(r".*[^\W\d]{2}[.)]?(?:[,;] (?:[0-9]+(?:[-–][0-9]+)?|[ivxlc]+))+[.;]?")
_CONTENTS = re.compile(r"(?i)(?:(?:table of )?contents|(?:part|chapter|section)\W+page)\W*")
_LIST_OF_PAGES = re.compile(r"(?i)\bpages?\b|(?:\bcontents|\bindex|\billustrations)\W*$")


class Extent(NamedTuple):
    """The first and last lines of a table, with its headers. `size` counts its numbers, and `depth` its rows.

    `rows` are the same lines as indices into the sheet, since several rows may share a line.
    """

    first: int
    last: int
    caption: str
    depth: int
    size: int
    rows: range = range(0)


@dataclass
class _Line:
    """`frame` is the same for the lines that markup or rules join into one table. It is 0 for any other line."""

    row: Row
    index: int
    frame: int
    text: str
    cells: list[str]
    numbers: int

    @classmethod
    def of(cls, row: Row, index: int, frame: int) -> "_Line":
        cells = [cell for cell in row.cells if re.search(r"\w", cell)]
        text = one_line(" ".join(dict.fromkeys(cells)))
        pieces = cells if len(cells) != 1 else [word for word in re.split(r"[\s|│;]+|,(?=\D)", cells[0]) if word]
        may_have_figures = re.search("[0-9¼-¾⅐-⅞]", text) and not _INDEX_ENTRY.fullmatch(text)
        return cls(row, index, frame, text, cells, sum(map(is_numeric, pieces)) if may_have_figures else 0)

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
        if self.holds_figures or self.text.isupper() or self.frame:
            return False
        return any(len(cell.split()) >= _WORDS_IN_PROSE for cell in self.cells)


def extents_in(sheet: Sheet) -> list[Extent]:
    frames = _frames(sheet.lines)
    every_line = (_Line.of(row, index, row.table or frames.get(row.line, 0)) for index, row in enumerate(sheet.rows))
    lines = [line for line in every_line if line.cells]
    extents, taken = [], 0
    for body in _with_second_halves(lines, _bodies(lines)):
        size = sum(lines[index].numbers for index in body)
        start, stop = _widened(lines, body, taken)
        over = _lines_over(lines[max(taken, start - _MAX_LINES_OVER_A_TABLE) : start]) + lines[start : body[0]]
        is_large_enough = size >= (_MIN_NUMBERS if len(body) >= _MIN_ROWS else _MIN_NUMBERS_IN_TWO_ROWS)
        if is_large_enough and len(body) > 1 and not _is_a_list_of_pages(over, [lines[index] for index in body]):
            first, last = [*over, lines[body[0]]][0], lines[stop - 1]
            rows = range(first.index, last.index + 1)
            extents.append(Extent(first.row.line, last.row.line, _caption(over), len(body), size, rows))
            taken = stop
    return extents


def _frames(texts: Sequence[str]) -> dict[int, int]:
    """For each line of a text that has a bar or a rule, a negative number that it shares with those that it adjoins."""
    frames: dict[int, int] = {}
    for number, text in enumerate(texts, start=1):
        if re.search(f"[{BARS}]|[-=─━═]{{3}}", text):
            frames[number] = frames.get(number - 1, -number)
    return frames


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
    """Between the rows of a table with no frame stand only subheadings, damaged rows, and its own headers again.

    p      k
    .004   .292
    n = 15          <- a subheading
    .004   .266
    d      Area     <- new headers, so another table begins
    2      3.14
    """
    between = lines[body[-1] + 1 : index]
    if lines[index].frame == lines[body[-1]].frame != 0:
        return not any(line.is_title for line in between)
    if len(between) > _MAX_LINES_BETWEEN_ROWS or lines[index].row.table != lines[body[-1]].row.table:
        return False
    headers = {line.text for line in lines[max(body[0] - _MAX_LINES_OVER_A_TABLE, 0) : body[0]]}

    def belongs(line: _Line) -> bool:
        is_a_subheading = len(set(line.cells)) == 1 and not (line.is_title or line.is_prose)
        is_a_damaged_row = len(between) == 1 and sum(bool(re.search("[0-9]", cell)) for cell in line.cells) > 1
        return line.text in headers or is_a_subheading or is_a_damaged_row

    return all(map(belongs, between))


def _with_second_halves(lines: list[_Line], bodies: list[list[int]]) -> list[list[int]]:
    """A part with as many rows as the last, and only headers between them, may be more columns of the same rows."""
    joined: list[list[int]] = []
    for body in bodies:
        between = lines[joined[-1][-1] + 1 : body[0]] if joined else []
        has_only_headers = 0 < len(between) <= _MAX_LINES_BETWEEN_ROWS and all(line.frame for line in between)
        if has_only_headers and len(body) == len(joined[-1]) and not any(line.is_title for line in between):
            joined[-1] = joined[-1] + body
        else:
            joined.append(body)
    return joined


def _widened(lines: list[_Line], body: list[int], taken: int) -> tuple[int, int]:
    """Where a body's lines start and stop, with the rest of its frame, and a caption that stands below it."""
    start, stop = body[0], body[-1] + 1
    while start > taken and lines[start - 1].frame == lines[start].frame != 0 and not lines[start - 1].is_title:
        start -= 1
    while stop < len(lines) and lines[stop].frame == lines[stop - 1].frame != 0 and not lines[stop].is_title:
        stop += 1
    subheadings = {_without_digits(line) for line in lines[body[0] : body[-1]] if len(line.cells) == 1}
    return start, stop + (stop < len(lines) and _without_digits(lines[stop]) in subheadings)


def _without_digits(line: _Line) -> str:
    return re.sub("[0-9]", "", line.text)


def _is_a_list_of_pages(over: list[_Line], body: list[_Line]) -> bool:
    """Whether each line has words and then a page's number, under a heading that says so or in rising order."""
    entries = [line for line in body if re.search(r"[^\W\d]{3}", line.text) and line.numbers <= 2]
    if len(entries) >= _MIN_SHARE_RISING * len(body) and any(_CONTENTS.fullmatch(line.text) for line in over):
        return True
    pages = [read_cell(line.cells[-1]).number for line in entries if re.fullmatch(r"[0-9]+\.?", line.cells[-1])]
    if len(pages) < _MIN_SHARE_RISING * len(body):
        return False
    rising = sum(before <= after for before, after in pairwise(filter(None, pages)))
    is_in_order = rising >= _MIN_SHARE_RISING * len(pages)
    is_one_column = 2 * sum(line.numbers == 1 for line in entries) > len(entries)
    is_headed = any(_LIST_OF_PAGES.search(line.text) for line in over if not line.is_prose)
    return is_headed or (is_in_order and is_one_column and len(body) >= _MIN_ENTRIES_OF_CONTENTS)


def _lines_over(lines: list[_Line]) -> list[_Line]:
    """From the last title down, or else from the start of the last paragraph, which often introduces the table."""
    if titles := [index for index, line in enumerate(lines) if line.is_title]:
        return lines[titles[-1] :]
    start = max((index for index, line in enumerate(lines) if line.is_prose), default=0)
    while start and lines[start - 1].is_prose and lines[start - 1].row.line == lines[start].row.line - 1:
        start -= 1
    return lines[start:]


def _is_only_a_number(title: str) -> bool:
    """Such as 'TABLE 11.' or 'APPENDIX B.--No. VIII.', after which the words of the title are still to come."""
    return len(re.findall(r"[^\W\d]{4,}", re.sub(r"\b[IVXLC]+\b", "", title))) < 2


def _caption(over: list[_Line]) -> str:
    """A title or a line in capitals, as far as its full stop. Or else the last sentence, or the headers."""
    words = [line for line in over if re.search(r"[^\W\d]{3}", line.text) or line.text.isupper()]
    words = [line for line in words if line.text != PROSE]
    leading = list(takewhile(lambda line: len(set(line.cells)) == 1 or line.is_prose or line.is_title, words))
    start = next((index for index, line in enumerate(leading) if line.is_title or line.text.isupper()), None)
    if start is not None:
        title = [line.text for line in leading[start : start + _MAX_LINES_OF_A_TITLE]]
        ends = (
            index
            for index, text in enumerate(title)
            if text.rstrip("_").endswith(".") and not _is_only_a_number(" ".join(title[: index + 1]))
        )
        return " ".join(title[: next(ends, 1) + 1]).replace("_", "")
    return re.split(r"(?<=[a-z]{3}\.) (?=[A-Z])", " ".join(line.text for line in leading or words[:1]))[-1]
