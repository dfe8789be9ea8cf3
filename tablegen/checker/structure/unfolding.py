"""Undoing the ways in which a printer fits a table to the page."""

import operator
from collections.abc import Callable, Collection
from dataclasses import replace
from difflib import SequenceMatcher
from itertools import groupby, islice, pairwise

from tablegen.checker.structure.cells import Cell, Line, look_alike, wording
from tablegen.checker.structure.model import Block

# The words over a column, from the top down. A header that is only a number is "#".
HeaderWords = tuple[str, ...]

_MAX_PANELS = 6  # More do not fit across a page.
_MAX_COUNTS_WITHOUT_HEADERS = 2  # With no headers to go by, only the two smallest counts of panels are tried.
_MAX_LINES_TURNED = 60  # A table is set on its side in order to be short.
_SIMILARITY_OF_SAME_WORDS = 0.75  # By difflib's measure. It allows for a scanner's slips.
_LONGEST_EXACT_WORD = 4  # Letters. In a word as short as this, one letter changes the meaning.
_MIN_ROWS_JOINED_SIDEWAYS = 3  # Two short blocks may have the same stub by chance.


def header_words(block: Block, position: int) -> HeaderWords:
    """The words over a column, less any numbers and any upper line that spans the whole table."""
    cells = (line[position] for line in block.headers if not _is_one_spanner(line) or line is block.headers[-1])
    return tuple(filter(None, dict.fromkeys("#" if cell.is_numeric else wording(cell.text) for cell in cells)))


def _all_header_words(block: Block) -> list[HeaderWords]:
    return [header_words(block, position) for position in range(block.width)]


def _is_one_spanner(line: Line) -> bool:
    runs = (text for text, _ in groupby(cell.text for cell in line) if text)
    return len(list(islice(runs, 2))) <= 1


def same_words(first: str, second: str) -> bool:
    """Whether two texts are the same, but for what a scanner or a line break could have changed."""
    if first == second or min(len(first), len(second)) <= _LONGEST_EXACT_WORD:
        return first == second
    return SequenceMatcher(None, first, second).ratio() > _SIMILARITY_OF_SAME_WORDS


def same_header(first: HeaderWords, second: HeaderWords) -> bool:
    """Headers are compared from the bottom up, so a spanner that was typed over only one of them is ignored."""
    return bool(first) == bool(second) and all(map(same_words, reversed(first), reversed(second)))


def panel_counts(block: Block) -> list[int]:
    """The numbers of equal panels into which the block may be cut, judged by its headers or else by its figures."""
    counts = [count for count in range(2, _MAX_PANELS + 1) if block.width % count == 0 and block.width > count]
    headers = _all_header_words(block)
    if not any(headers):
        return counts[:_MAX_COUNTS_WITHOUT_HEADERS]
    word_for_word = [count for count in counts if _headers_repeat(headers, count, operator.eq)]
    similar = [count for count in counts if _headers_repeat(headers, count, same_header)]
    return word_for_word[-1:] or similar or [count for count in counts if _figures_repeat(block, count)]


def is_surely_folded(block: Block) -> bool:
    """Whether the headers come again word for word, including that of the stub."""
    headers = _all_header_words(block)
    return "#" not in headers[0] and any(_headers_repeat(headers, count, operator.eq) for count in panel_counts(block))


def _headers_repeat(
    headers: list[HeaderWords], count: int, are_alike: Callable[[HeaderWords, HeaderWords], bool]
) -> bool:
    width = len(headers) // count
    return len(set(headers[:width])) > 1 and all(map(are_alike, headers, headers[width:]))


def _figures_repeat(block: Block, count: int) -> bool:
    """Whether two thirds of each panel's first row is like the first or last row of the panel before it."""
    first, last = block.rows[0], block.rows[-1]
    alike = [
        look_alike(top, cell) or look_alike(bottom, cell) or (top.is_words and cell.is_words)
        for top, bottom, cell in zip(first, last, first[block.width // count :], strict=False)
        if cell.text
    ]
    return 3 * sum(alike) >= 2 * len(alike) > 0


def unfolded(blocks: list[Block], count: int) -> list[Block]:
    """Cut each block that has this many equal panels, and put the panels one under another.

    | d | Area | d | Area |
    | 1 | .785 | 3 | 7.07 |
    | 2 | 3.14 | 4 | 12.6 |
    """
    folded_shapes = {(block.number, block.width) for block in blocks if count in panel_counts(block)}
    panels = []
    for block in blocks:
        width = block.width // count if (block.number, block.width) in folded_shapes else block.width
        panels += _cut(block, list(range(0, block.width, width)))
    return panels


def _cut(block: Block, starts: list[int]) -> list[Block]:
    """The panels that begin at these columns. The later ones are taken to continue the first."""
    panels = (block.columns(range(*ends)) for ends in pairwise([*starts, block.width]))
    return [
        replace(panel, has_own_headers=block.has_own_headers and index == 0)
        for index, panel in enumerate(panels)
        if panel.rows
    ]


def cut_at_stubs(blocks: list[Block]) -> list[Block]:
    """Cut each block wherever the header of its stub comes again. The panels need not be of one width.

    | p    | k    | j    | p    | k    |
    | .004 | .292 | .903 | .008 | .384 |
    """
    panels = []
    for block in blocks:
        headers = _all_header_words(block)
        later_stubs = [position for position in range(1, block.width) if _repeats_the_stub(headers, position)]
        panels += [block.columns(range(*ends)) for ends in pairwise([0, *later_stubs, block.width])]
    return [panel for panel in panels if panel.rows]


def _repeats_the_stub(headers: list[HeaderWords], position: int) -> bool:
    stub, before, own = headers[0][-1:], headers[position - 1][-1:], headers[position]
    return bool(own) and "#" not in own and own[-1:] == stub != before


def without_headless_columns(block: Block) -> Block:
    """The block less any first columns that have no header, where the others have one. They hide its panels.

    |   | d | Area | d | Area |
    | 7 | 1 | .785 | 3 | 7.07 |   <- the 7 is a speck in the margin
    |   | 2 | 3.14 | 4 | 12.6 |
    """
    headed = [position for position, cell in enumerate(block.headers[-1] if block.headers else []) if cell.text]
    is_the_rest = bool(headed) and headed == list(range(headed[0], block.width))
    trimmed = block.columns(headed) if is_the_rest and headed[0] > 0 else block
    return trimmed if trimmed.rows else block


def with_stub_first(block: Block) -> Block:
    """The block with its stub moved to the left, if that is the one header without a number in a row of labels.

    | n = 10 | n = 12 | p    | n = 15 |
    | .246   | .266   | .004 | .292   |
    """
    line = block.headers[-1] if block.headers else []
    plain = [position for position, cell in enumerate(line) if not cell.numbers]
    if len(plain) != 1 or not 0 < plain[0] < block.width - 1:
        return block
    return block.columns([*plain, *(position for position in range(block.width) if position not in plain)])


def cut_at_columns(blocks: list[Block], stubs: Collection[int]) -> list[Block]:
    """Cut each block before each of these columns of the sheet, where the user's flags say that a panel begins."""
    panels = []
    for block in blocks:
        panels += _cut(
            block, [index for index, cell in enumerate(block.rows[0]) if not index or cell.position in stubs]
        )
    return panels


def turned(blocks: list[Block]) -> list[Block]:
    """Each block with its lines as columns. A block whose names start again becomes several.

    | p | .004 | .008 | .012 |
    | k | .292 | .384 | .446 |
    """
    found = []
    for block in blocks:
        lines = [*filter(_could_be_a_column, block.headers), *block.rows]
        for start, stop in pairwise([*_starts_of_strips(lines), len(lines)]):
            if 1 < stop - start <= _MAX_LINES_TURNED:
                found.append(_turned(block, lines[start:stop]))
    return [block for block in found if block.rows]


def _could_be_a_column(header: Line) -> bool:
    """Whether a line of headers is mostly different numbers, or has spanners that are worded alike, as n = 10 is."""
    numbered = {cell.text for cell in header[1:] if cell.numbers}
    are_like_spanners = len(numbered) > 1 and len(set(map(wording, numbered))) == 1
    return 2 * len(numbered) >= len(header) - 1 or are_like_spanners


def _starts_of_strips(lines: list[Line]) -> list[int]:
    """A long table on its side is printed in strips, each of which begins with the same name."""
    names = [line[0].text if line[0].is_words else "" for line in lines]
    opening = next((name for name in names if name and names.count(name) > 1), None)
    return [index for index, name in enumerate(names) if index == 0 or opening == name != names[index - 1]]


def _turned(block: Block, lines: list[Line]) -> Block:
    columns = [list(column) for column in zip(*lines, strict=True)]
    first = next((index for index, column in enumerate(columns) if _is_column_of_figures(column)), len(columns))
    return replace(block, headers=columns[:first], rows=columns[first:], has_own_headers=True, is_turned=True)


def _is_column_of_figures(column: list[Cell]) -> bool:
    is_mostly_figures = 2 * sum(cell.is_figure for cell in column) > sum(bool(cell.text) for cell in column)
    return is_mostly_figures and bool(column[0].numbers)


def joined_sideways(blocks: list[Block]) -> list[Block]:
    """Join a block to the one over it, if it repeats that block's stub under other headers.

    | p    | k    |
    | .004 | .292 |
    | .008 | .384 |
    | .012 | .446 |
    | p    | j    |   <- more columns of the same three rows
    | .004 | .903 |
    | .008 | .872 |
    | .012 | .851 |
    """
    joined: list[Block] = []
    for block in blocks:
        if joined and _continues_sideways(joined[-1], block):
            joined[-1] = _side_by_side(joined[-1], block)
        else:
            joined.append(block)
    return joined


def _continues_sideways(left: Block, right: Block) -> bool:
    has_same_stub = len(left.rows) == len(right.rows) >= _MIN_ROWS_JOINED_SIDEWAYS and all(
        left_row[0].text == right_row[0].text for left_row, right_row in zip(left.rows, right.rows, strict=True)
    )
    if right.captions or not right.has_own_headers or not has_same_stub:
        return False
    has_levels = any(sum(bool(cell.numbers) for cell in line) > 1 for line in [*left.headers, *right.headers])
    return not has_levels and _all_header_words(left) != _all_header_words(right)


def _side_by_side(left: Block, right: Block) -> Block:
    def blanks(line: Line, count: int) -> Line:
        return [line[0].with_text("")] * count

    headers = [line + blanks(line, right.width) for line in left.headers]
    headers += [blanks(line, left.width) + line for line in right.headers]
    return replace(left, headers=headers, rows=list(map(operator.add, left.rows, right.rows)))
