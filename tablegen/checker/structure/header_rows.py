"""Telling the rows of numbers that are headers from those that are figures."""

from collections.abc import Collection
from itertools import takewhile

from tablegen.checker.structure.cells import Cell, Line, could_be_labels, lines_look_alike, wording
from tablegen.checker.structure.line_kinds import (
    ROWS_COMPARED,
    distinct_texts,
    has_a_stub,
    has_several_numbers,
    has_several_texts,
    is_title,
)
from tablegen.checker.structure.model import Block

_MAX_HEADER_LEVELS = 3  # No table that we have seen has more rows of bare numbers over it.


def header_count(
    figures: list[Line], above: list[Line], last_block: Block | None, extra: int, header_lines: Collection[int]
) -> int:
    """How many of the first rows in a run of numbers are header levels.

    `above` are the lines of words over the run, and `header_lines` are the lines that the user says give inputs.
    `extra` moves the answer from its likeliest value, so that other layouts can be tried.
    """
    candidates = figures[: min(_MAX_HEADER_LEVELS, len(figures) - 1)]
    if flagged := [count for count, line in enumerate(candidates, start=1) if line[0].row.line in header_lines]:
        return flagged[-1]
    continues_last_block = last_block is not None and not above
    if continues_last_block:
        return 0
    has_headers = any(map(has_several_texts, above))
    if last_block and last_block.headers and not has_headers:  # Under a subheading, headers are repeated or inherited.
        return len(list(takewhile(lambda line: repeats_a_level(line, last_block.headers, figures[-1]), candidates)))
    count = _likeliest_count(figures, len(candidates), has_headers) or int(_shares_a_corner(figures, above))
    last_could_be_figures = count and lines_look_alike(figures[count - 1], figures[count : count + ROWS_COMPARED])
    last_could_be_figures = last_could_be_figures or (count and not could_be_labels(figures[count - 1]))
    return count if extra < 0 and not last_could_be_figures else min(count + extra, len(candidates))


def _likeliest_count(figures: list[Line], most: int, has_headers: bool) -> int:
    for index, line in enumerate(figures[:most]):
        body = figures[index + 1 : index + 1 + ROWS_COMPARED + _MAX_HEADER_LEVELS]
        is_first = index == 0
        is_level = _is_a_level_without_a_stub(line, body, needs_a_header=is_first and not has_headers)
        may_have_a_corner = is_first and not (has_headers and _is_a_row_with_a_name(line, body))
        if not is_level and not (may_have_a_corner and _is_a_level_with_a_corner(line, body)):
            return index
    return most


def _shares_a_corner(figures: list[Line], above: list[Line]) -> bool:
    """Whether the first row begins with the words of the header over it, as it does where one cell spans both.

    | X | Value of N | Value of N |
    | X | 4          | 9          |   <- a header level, however like the figures it is
    | 2 | 5          | 8          |
    """
    first, has_a_header = figures[0][0], bool(above) and has_several_texts(above[-1])
    repeats_the_corner = has_a_header and first.is_words and first.text == above[-1][0].text
    return repeats_the_corner and len(figures) > 1 and figures[1][0].is_numeric


def _is_a_level_without_a_stub(line: Line, body: list[Line], needs_a_header: bool) -> bool:
    """Whether a row has no label where the rows below have theirs, and has numbers that are unlike those below.

    |      | 12   | 15   |   <- a header level
    | .005 | .292 | .319 |
    | .010 | .384 | .418 |

    If the table has no other header, several numbers with no label are enough, however like the figures they are.
    """
    stub = next((position for position in range(len(line)) if _has_numbers_at(position, body)), 0)
    first_number = next(position for position, cell in enumerate(line) if cell.is_numeric)
    lacks_a_stub = first_number > stub and not line[stub].numbers
    return lacks_a_stub and (_is_unlike(line, body) or (needs_a_header and has_several_numbers(line)))


def _has_numbers_at(position: int, rows: list[Line]) -> bool:
    return any(position < len(row) and row[position].numbers for row in rows)


def _is_a_level_with_a_corner(line: Line, body: list[Line]) -> bool:
    """Whether a row begins with words, which may hold a number, and goes on with numbers unlike those below.

    | Ratio at 60 degrees | 12   | 15   |   <- a header level
    | .005                | .292 | .319 |
    """
    return not line[0].is_numeric and len(line) > 2 and _is_unlike(line, body)


def _is_a_row_with_a_name(line: Line, body: list[Line]) -> bool:
    """Whether a line under the headers begins with a name, as the rows below do, and is filled as they are.

    | Measure | Pints | Gallons |
    | Dram    | 0.046 | 0.006   |   <- a row, although its figures are far smaller than the next
    | Gill    | 0.458 | 0.057   |
    """
    stubs_are_names = all(row[0].is_words and not row[0].numbers for row in [line, *body])
    return stubs_are_names and [cell.is_numeric for cell in line] == [cell.is_numeric for cell in body[0]]


def _is_unlike(line: Line, body: list[Line]) -> bool:
    """The nearest rows may be headers too, so a line is compared with those that surely are figures."""
    with_stubs = [row for row in body if row[0].is_numeric or (line[0].text and _is_sibling(row[0], line[0]))]
    return not lines_look_alike(line, with_stubs or body[-ROWS_COMPARED:])


def _is_sibling(stub: Cell, other: Cell) -> bool:
    """Whether two stubs differ only in their numbers, as R11 and R13 do."""
    return bool(stub.numbers) and wording(stub.text) == wording(other.text)


def repeats_a_level(line: Line, headers: list[Line], row: Line) -> bool:
    """Whether a row of numbers has the same words as an earlier header level, as when a table is continued below.

    | p    | 10   | 12   |
    | .005 | .270 | .292 |
    | p    | 15   | 20   |   <- a header level again
    | .005 | .319 | .358 |
    """

    def words_of(cells: Line) -> list[str]:
        return [cell.text for cell in cells if cell.is_words]

    if line[0].is_numeric:
        return False
    is_unlike_a_row = line[0].is_words or not (line[0].text or lines_look_alike(line, [row]))
    levels = filter(has_several_numbers, headers)
    return is_unlike_a_row and any(words_of(level) == words_of(line) for level in levels)


def start_of_next_headers(figures: list[Line]) -> int:
    """The index at which a run of numbers ends, if its last rows are the header levels of the next block.

    | .005 | .270 | .292 |
    |
    |      | 15   | 20   |   <- after a blank line, and with no stub
    | p    | k    | k    |
    | .005 | .319 | .358 |
    """
    for index in range(max(len(figures) - _MAX_HEADER_LEVELS, 1), len(figures)):
        follows_a_gap = figures[index][0].index - figures[index - 1][0].index > 1 or _skips_a_line(figures, index)
        has_no_stub = not any(line[0].numbers for line in figures[index:])
        if follows_a_gap and has_no_stub and _breaks_with(figures[index], figures[:index][-ROWS_COMPARED:]):
            return index
    return len(figures)


def _skips_a_line(figures: list[Line], index: int) -> bool:
    """A gap after a first line that begins with a name shows nothing, since Markdown has its rule there."""
    return (index > 1 or not figures[0][0].is_words) and figures[index][0].row.line - figures[index - 1][0].row.line > 1


def _breaks_with(line: Line, rows_before: list[Line]) -> bool:
    return all(map(has_a_stub, rows_before)) or not lines_look_alike(line, rows_before)


def stands_among_headers(figures: list[Line], between: list[Line], following: list[Line]) -> bool:
    """Whether a short run of numbers belongs with the headers of the `following` figures, which are `between` them.

    |      | 12   | 12   | 15   | 15   |   <- a header level, and not a table of one row
    | p    | k    | j    | k    | j    |
    | .005 | .292 | .903 | .319 | .894 |
    """
    if len(figures) > _MAX_HEADER_LEVELS or not following or any(map(is_title, between)):
        return False
    is_one_column = len(following[0]) == 1
    has_labels = any(has_a_stub(line) and (len(line) > 1 or is_one_column) for line in figures)
    later_stubs = {row[0].text for row in following[:ROWS_COMPARED]}
    begins_like_later_rows = any(line[0].is_words and line[0].text in later_stubs for line in figures)
    if has_labels or begins_like_later_rows:
        return False
    later_stubs_are_words = len(following) > 1 and following[1][0].is_words
    if any(map(has_several_texts, between)) and not later_stubs_are_words:
        return True
    return len(following) > len(figures) or not lines_look_alike(figures[-1], following[:ROWS_COMPARED])


def headers_start_again(headers: list[Line], between: list[Line], following: list[Line]) -> bool:
    """Whether the next lines repeat these headers. The numbers before them were then a block of their own.

    | Steel | k    | j    |
    | mild  | .292 | .903 |   <- a block of one row, and not a header level
    | Steel | k    | j    |
    | hard  | .319 | .894 |
    | cold  | .344 | .885 |
    """
    earlier = [distinct_texts(line) for line in headers if has_several_texts(line)]
    return any(distinct_texts(line) in earlier for line in [*between, following[0]])
