"""Cutting the lines of a frame into cells at its boundaries. Ink outside the frame is dropped."""

from bisect import bisect
from dataclasses import dataclass
from functools import cached_property
from itertools import pairwise, takewhile

import numpy as np

from tablegen.reading.ocr_cells import Box
from tablegen.reading.scan import measures as size
from tablegen.reading.scan.boundaries import Span, boundaries_of, ink_profile, least_gaps, letters_by_column
from tablegen.reading.scan.rules import Mask, Rule
from tablegen.reading.scan.ruling import Frame
from tablegen.reading.scan.straighten import TYPE_HEIGHT
from tablegen.reading.scan.text_lines import TextLine
from tablegen.reading.scan.words import words_of

_NARROWEST_DIGIT = 0.2 * TYPE_HEIGHT  # Anything narrower that is cut from a glyph is a piece of the rule.
_REACH_OF_LEVEL_RULES = 4 * TYPE_HEIGHT  # They stand within this of the first and the last row.
_MIN_SHARE_UNDERLINED = 0.6  # Level rules that run past this many of the cells show how wide the table is.
_FURTHEST_OUTER_COLUMN = 6 * TYPE_HEIGHT  # Ink beyond such a gap is in the margin.
_FULL_COLUMN = 0.6  # Specks, shadows and a running head set sideways are level with fewer of the rows than this.
_REACH_OF_A_CROSSING = 0.4 * TYPE_HEIGHT  # No letter has its middle so near to a rule.


@dataclass(frozen=True, eq=False)
class RuledColumns:
    """The columns of one frame. `spans` tile its width, and are measured at its middle row."""

    frame: Frame
    spans: tuple[Span, ...]

    def edges_at(self, line: TextLine) -> list[float]:
        """The x of the frame's two sides on this line, with each boundary between them."""
        return self.frame.from_middle([self.spans[0][0], *(end for _, end in self.spans)], line).tolist()

    def is_open_on(self, line: TextLine) -> list[bool]:
        """For each boundary, whether the line has a gap there as the rows do. A spanner has only spaces."""
        return [line.gap_at(x) > least for x, least in zip(self.edges_at(line)[1:-1], self._least_gaps, strict=True)]

    def rule_stops_between(self, left: float, right: float, line: TextLine) -> bool:
        """Whether the frame has a rule between these two places, which is not printed on this line."""
        reach = _REACH_OF_A_CROSSING
        rules = [rule for rule in self.frame.rules if left - reach < rule.x_at(line.middle) < right + reach]
        return bool(rules) and not any(rule.is_seen_at(line.middle) for rule in rules)

    @cached_property
    def _least_gaps(self) -> list[float]:
        return least_gaps(self.frame, [end for _, end in self.spans[:-1]]).tolist()


@dataclass(eq=False)
class _Column:
    """A possible column. `fullness` is the share of the rows that have a letter in it."""

    span: Span
    inked: Span
    fullness: float


def cut_frames(
    frames: list[Frame], lines: list[TextLine], rules: list[Rule], level_rules: Mask
) -> dict[TextLine, RuledColumns]:
    """Give words to each line that belongs to a frame, and return the columns of those lines."""
    found: dict[TextLine, RuledColumns] = {}
    for frame in frames:
        if columns := _columns_of(frame, level_rules):
            taken = {row for other in frames if other is not frame for row in other.rows}
            found |= dict.fromkeys(_lines_of(columns, lines, taken), columns)
    for line, columns in found.items():
        _cut_line(line, columns, rules)
    return found


def _columns_of(frame: Frame, level_rules: Mask) -> RuledColumns | None:
    kept = _within_the_frame(_possible_columns(frame), _underlined(frame, level_rules))
    if len(kept) < 2:
        return None
    inner = [(before.span[1] + after.span[0]) / 2 for before, after in pairwise(kept)]
    left = max(kept[0].span[0], kept[0].inked[0] - TYPE_HEIGHT)
    right = min(kept[-1].span[1], kept[-1].inked[1] + TYPE_HEIGHT)
    return RuledColumns(frame, tuple(pairwise([left, *inner, right])))


def _lines_of(columns: RuledColumns, lines: list[TextLine], taken: set[TextLine]) -> list[TextLine]:
    """The frame's rows and the lines among them, with the headers above and any rows where the rules have faded."""
    first, last = lines.index(columns.frame.rows[0]), lines.index(columns.frame.rows[-1])

    def belongs(line: TextLine) -> bool:
        is_between_rules = sum(rule.is_seen_at(line.middle) for rule in columns.frame.rules) > 1
        return line not in taken and (is_between_rules or _is_one_more_row(line, columns))

    above, below = (list(takewhile(belongs, side)) for side in (lines[:first][::-1], lines[last + 1 :]))
    return [*above, *lines[first : last + 1], *below]


def _possible_columns(frame: Frame) -> list[_Column]:
    boundaries, ink = boundaries_of(frame), ink_profile(frame, frame.rows)
    fullness = letters_by_column(frame, boundaries).mean(axis=0).tolist()
    columns = []
    for (start, end), share in zip(pairwise([0.0, *boundaries, float(len(ink))]), fullness, strict=True):
        xs = np.flatnonzero(ink[int(start) : int(end)]) + int(start)
        if share and len(xs):
            columns.append(_Column((start, end), (float(xs[0]), float(xs[-1])), share))
    return columns


def _underlined(frame: Frame, level_rules: Mask) -> Span:
    """From where to where the level rules run that stand above, below or among the frame's rows."""
    top = max(int(frame.rows[0].middle - _REACH_OF_LEVEL_RULES), 0)
    xs = np.flatnonzero(level_rules[top : int(frame.rows[-1].middle + _REACH_OF_LEVEL_RULES)].any(axis=0))
    return (float(xs[0]), float(xs[-1])) if len(xs) else (0, 0)


def _within_the_frame(columns: list[_Column], underlined: Span) -> list[_Column]:
    """The columns less those in the margins, working outwards from the middle one."""
    if not columns:
        return []
    inside = [column for column in columns if underlined[0] < sum(column.inked) / 2 < underlined[1]]
    weights = np.cumsum([column.fullness for column in columns])
    has_level_rules = sum(column.fullness for column in inside) >= _MIN_SHARE_UNDERLINED * weights[-1]

    def belongs(column: _Column, inner: _Column) -> bool:
        is_near = max(column.inked[0] - inner.inked[1], inner.inked[0] - column.inked[1]) < _FURTHEST_OUTER_COLUMN
        is_full = column.fullness >= _FULL_COLUMN
        return (column in inside or (is_near and is_full)) if has_level_rules else (is_near or is_full)

    first = last = int(np.searchsorted(weights, weights[-1] / 2))
    while first > 0 and belongs(columns[first - 1], columns[first]):
        first -= 1
    while last + 1 < len(columns) and belongs(columns[last + 1], columns[last]):
        last += 1
    return columns[first : last + 1]


def _is_one_more_row(line: TextLine, columns: RuledColumns) -> bool:
    return _has_many_cells(line, columns.edges_at(line)[1:-1]) and all(columns.is_open_on(line))


def _cut_line(line: TextLine, columns: RuledColumns, rules: list[Rule]) -> None:
    """A row is cut at every boundary. A spanner is cut only at wide gaps, and at the rules that pass it."""
    left, *boundaries, right = columns.edges_at(line)
    is_open = columns.is_open_on(line)
    ruled = [float(rule.x_at(line.middle)) for rule in rules if rule.is_seen_at(line.middle)]
    cuts = [
        x
        for x, has_gap in zip(boundaries, is_open, strict=True)
        if has_gap or any(abs(x - rule_x) < TYPE_HEIGHT / 2 for rule_x in ruled)
    ]
    if _is_a_row(line, boundaries, cuts):
        cuts = boundaries
    if _has_only_crumbs(line, [left, *boundaries, right]):
        line.glyphs, line.leaders = [], []
    glyphs = [part for glyph in line.glyphs for part in _clear_of(glyph, cuts, line)]
    line.glyphs, line.leaders = (
        [box for box in boxes if left < box.centre < right] for boxes in (glyphs, line.leaders)
    )

    def has_a_cut(before: Box, after: Box) -> bool:
        return bisect(cuts, before.centre) < bisect(cuts, after.centre)

    def is_gap(before: Box, after: Box) -> bool:
        return has_a_cut(before, after) or after.left - before.right > size.BETWEEN_PHRASES * line.height

    line.words, line.is_tabular = words_of(line, is_gap, cuts), True


def _has_only_crumbs(line: TextLine, edges: list[float]) -> bool:
    """Whether a line is only the crumbs that are left where a level rule crosses the upright ones."""
    return all(any(abs(letter.centre - x) < _REACH_OF_A_CROSSING for x in edges) for letter in line.letters)


def _is_a_row(line: TextLine, boundaries: list[float], cuts: list[float]) -> bool:
    """Whether most of the line's neighbouring cells are plainly apart. Any others have then only fused."""
    filled = {bisect(boundaries, letter.centre) for letter in line.letters}
    between_cells = [x for index, x in enumerate(boundaries) if {index, index + 1} <= filled]
    return _has_many_cells(line, boundaries) and 2 * len(set(between_cells) & set(cuts)) > len(between_cells)


def _has_many_cells(line: TextLine, cuts: list[float]) -> bool:
    """Whether most of the columns have something in them, which is not so of a short subheading."""
    return 2 * len({bisect(cuts, box.centre) for box in line.glyphs + line.leaders}) > len(cuts) + 1


def _clear_of(glyph: Box, cuts: list[float], line: TextLine) -> list[Box]:
    """What is left of a glyph beside the cuts. A sliver on one is dropped, and digits fused across one are parted."""
    x = min(cuts, key=lambda x: abs(x - glyph.centre), default=None)
    if x is None:
        return [glyph]
    if line.is_piece_of_rule(glyph, x):
        return []
    if not glyph.left < x < glyph.right or glyph.width < size.DIGIT_WIDTH * TYPE_HEIGHT + _NARROWEST_DIGIT:
        return [glyph]
    parts = glyph._replace(right=round(x) - 1), glyph._replace(left=round(x) + 2)
    return [part for part in parts if part.width > _NARROWEST_DIGIT]
