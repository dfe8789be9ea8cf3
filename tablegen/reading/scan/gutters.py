"""Cutting the lines that stand in no ruled frame, at wide gaps and at the gutters that run down a table."""

from functools import partial
from itertools import pairwise, takewhile

import numpy as np

from tablegen.reading.ocr_cells import Box
from tablegen.reading.scan import measures as size
from tablegen.reading.scan.straighten import TYPE_HEIGHT
from tablegen.reading.scan.text_lines import TextLine
from tablegen.reading.scan.words import IsGap, words_of

_MAX_HEADER_LINES = 10  # This many lines above a table may hold its title and headers.
_MAX_PROSE_LINES = 2  # A title may be this long. Above more prose than that, nothing belongs to the table.
_NEIGHBOURS = 7  # On each side. Fewer could share a gap by chance, and more could reach another table.
_MIN_NEIGHBOURS_FOR_A_GUTTER = 3  # With fewer, the spaces between words line up by chance.
_LINES_COMPARED = 2  # On each side, in deciding whether a line is a row of a table.
_GAPS_SHARED = 0.7  # A row shares this many of its gaps with a neighbour, allowing for blank cells.
_MIN_OPEN_SHARE = 0.17  # This much of a row is gaps, which is more than prose has.


def cut_at_gutters(lines: list[TextLine]) -> None:
    """Give each line its words, and say whether it is a row of a table."""
    for line in lines:
        line.words = words_of(line, partial(_is_wide_gap, line))
    gaps = [[(before.box.right, after.box.left) for before, after in pairwise(line.words)] for line in lines]
    for index, line in enumerate(lines):
        near = gaps[max(index - _LINES_COMPARED, 0) : index] + gaps[index + 1 : index + 1 + _LINES_COMPARED]
        line.is_tabular = _is_a_row(line, gaps[index], near)
    for index, line in enumerate(lines):
        line.words = words_of(line, _gap_rule(lines, index))


def mark_wanted_lines(lines: list[TextLine]) -> None:
    """Only a table and the lines just above it are worth the time that reading takes."""
    for index, line in enumerate(lines):
        is_near_a_table = any(other.is_tabular for other in lines[max(index - 1, 0) : index + _MAX_HEADER_LINES])
        down_to_table = takewhile(lambda other: not other.is_tabular, lines[index : index + _MAX_HEADER_LINES])
        prose_lines = sum(map(_is_prose, down_to_table))
        line.is_wanted = (is_near_a_table and prose_lines <= _MAX_PROSE_LINES) or len(lines) < _MAX_HEADER_LINES


def _is_prose(line: TextLine) -> bool:
    return sum(word.box.width for word in line.words) > size.SHORTEST_PROSE * TYPE_HEIGHT


def _is_wide_gap(line: TextLine, before: Box, after: Box) -> bool:
    return after.left - before.right > size.BETWEEN_CELLS * line.height


def _is_a_row(line: TextLine, gaps: list[tuple[int, int]], neighbours: list[list[tuple[int, int]]]) -> bool:
    """Whether its gaps lie over those of two neighbours, or of one if any gap is too wide to be a space."""
    if not gaps:
        return False
    shared = [
        sum(any(start < to and index < end for index, to in other) for start, end in gaps) for other in neighbours
    ]
    has_a_wide_gap = any(end - start > size.WIDEST_GUTTER * TYPE_HEIGHT for start, end in gaps)
    is_aligned = sum(count >= _GAPS_SHARED * len(gaps) for count in shared) >= (1 if has_a_wide_gap else 2)
    extent = line.words[-1].box.right - line.words[0].box.left
    return is_aligned and sum(end - start for start, end in gaps) > _MIN_OPEN_SHARE * extent


def _gap_rule(lines: list[TextLine], index: int) -> IsGap:
    """A gap separates two cells of this line if it is wide, or if it lies in a gutter of the rows around it."""
    line = lines[index]
    sides = (lines[:index][::-1], lines[index + 1 :]) if line.is_tabular else ()
    near = [row for side in sides for row in takewhile(lambda other: other.is_tabular, side[:_NEIGHBOURS])]
    inked = np.zeros(max((box.right for other in [line, *near] for box in other.glyphs), default=0))
    for box in (box for other in near for box in other.glyphs):
        inked[box.left : box.right] += 1
    is_clear = inked <= size.MOST_CROSSING_A_GUTTER * len(near)
    has_gutters = len(near) >= _MIN_NEIGHBOURS_FOR_A_GUTTER
    wide_gap = size.BETWEEN_CELLS if near and not has_gutters else size.BETWEEN_PHRASES

    def is_gap(before: Box, after: Box) -> bool:
        gap = (after.left - before.right) / line.height
        is_in_a_gutter = has_gutters and is_clear[before.right : after.left].sum() > size.NARROWEST_GUTTER * TYPE_HEIGHT
        return bool(gap > wide_gap or (gap > size.BETWEEN_LETTERS and is_in_a_gutter))

    return is_gap
