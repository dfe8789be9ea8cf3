"""Gathering the marks of ink on a straightened page into lines of text. Lengths are in pixels."""

import math
from bisect import bisect
from dataclasses import dataclass, field
from functools import cached_property
from itertools import pairwise

import cv2
import numpy as np

from tablegen.basics import limits
from tablegen.reading.ocr_cells import Box
from tablegen.reading.scan import measures as size
from tablegen.reading.scan.straighten import INKED, TYPE_HEIGHT, Grey

_FAINTEST_MARK = 0.8 * INKED  # Points and worn strokes print a little paler than the rest.
_MIN_MARK_AREA = 4  # Anything smaller is noise, even beside the smallest point.
_MIN_OVERLAP = 0.3  # The pieces of one worn letter overlap by this share of the narrower piece.
_HEIGHT_PERCENTILE = 80  # This passes over the small letters, and finds the height of figures and capitals.
_LETTERS_FOR_A_LEVEL = 7  # Enough to average out tall and short letters, and few enough to follow a curled line.
_LETTERS_COMPARED = 20  # Enough to tell whether two runs of letters are one line.
_MIN_LEADER_DOT = 2  # A narrower dot is a speck.
_TOUCHING = 2  # Boxes that overlap by no more than this only touch.


@dataclass
class Word:
    """The marks of one cell or phrase. A word that `is_dash` needs no reading.

    One that `has_lost_ink` was trimmed of specks that may be the remains of a digit.
    """

    marks: list[Box]
    is_dash: bool = False
    has_lost_ink: bool = False

    @property
    def box(self) -> Box:
        return Box.joined(*self.marks)


@dataclass(eq=False)
class TextLine:
    """`letters` are the marks of the size of type, and `small_marks` are its points, dashes and specks.

    `glyphs` are all of those from left to right, with the pieces of a worn letter joined, and without the `leaders`.
    A line `is_tabular` if it is a row of a table, and `is_wanted` if it is that or stands just above one.
    """

    letters: list[Box]
    small_marks: list[Box] = field(default_factory=list)
    glyphs: list[Box] = field(default_factory=list)
    leaders: list[Box] = field(default_factory=list)
    words: list[Word] = field(default_factory=list)
    is_tabular: bool = False
    is_wanted: bool = False

    @cached_property
    def letter_height(self) -> float:
        """The height of its figures and capitals."""
        return float(np.percentile([box.height for box in self.letters], _HEIGHT_PERCENTILE))

    @cached_property
    def height(self) -> float:
        """The height of its type, kept within the sizes that one page has. Gaps are measured by this."""
        return float(np.clip(self.letter_height, size.SMALLEST_TYPE * TYPE_HEIGHT, size.LARGEST_TYPE * TYPE_HEIGHT))

    @cached_property
    def middle(self) -> float:
        return float(np.median([box.middle for box in self.letters]))

    @cached_property
    def text_glyphs(self) -> list[Box]:
        """The glyphs less the dots that stand far from any letter, which are leaders or specks."""
        letters = [box for box in self.glyphs if not self.is_small(box)]
        before, after = size.BETWEEN_CELLS * self.height, size.BETWEEN_LETTERS * self.height

        def is_beside_a_letter(mark: Box) -> bool:
            return any(letter.left - before < mark.right and mark.left < letter.right + after for letter in letters)

        return [box for box in self.glyphs if not self.is_small(box) or is_beside_a_letter(box)]

    def gap_at(self, x: float) -> float:
        """The space between the nearest glyphs on each side of this x. It is infinite if one side has none."""
        index = bisect(self.text_glyphs, x, key=lambda box: box.centre)
        before, after = (
            next((box for box in side if not self.is_piece_of_rule(box, x)), None)
            for side in (reversed(self.text_glyphs[:index]), self.text_glyphs[index:])
        )
        return after.left - before.right if before and after else math.inf

    def is_piece_of_rule(self, box: Box, x: float) -> bool:
        """Whether a mark is a sliver that lies where a rule would run at this x."""
        return self.is_thin(box) and abs(box.centre - x) < size.TOUCHING_A_RULE * TYPE_HEIGHT

    def is_thin(self, box: Box) -> bool:
        """Whether a mark has the shape of a piece of an upright rule, which is thinner than a 1."""
        return _is_a_sliver(box, min(self.letter_height, TYPE_HEIGHT))

    def middle_at(self, x: float) -> float:
        """A line may curl, so its level at any point is taken from the nearest letters."""
        near = sorted(self.letters, key=lambda box: abs(box.left - x))[:_LETTERS_FOR_A_LEVEL]
        return sum(box.middle for box in near) / len(near)

    def is_small(self, box: Box) -> bool:
        """Whether a mark is a point or a dash, and not a letter."""
        is_narrow_or_thin = box.width < size.WIDEST_POINT * self.height or box.height < size.THICKEST_DASH * self.height
        return box.height < size.TALLEST_POINT * self.height and is_narrow_or_thin


def text_lines(ink: Grey) -> list[TextLine]:
    """The lines of a page whose rules have been removed, from the top down. They are not yet cut into words."""
    _, _, stats, _ = cv2.connectedComponentsWithStats((ink > _FAINTEST_MARK).astype(np.uint8))
    marks = [
        Box(x, y, x + width, y + height)
        for x, y, width, height, area in stats[1:].tolist()
        if area >= _MIN_MARK_AREA
        and width < size.WIDEST_MARK * TYPE_HEIGHT
        and height < size.TALLEST_MARK * TYPE_HEIGHT
    ]
    limits.MARKS.enforce(len(marks))
    lines = _merged(_chained(sorted(filter(_is_letter, marks))))
    lines = [line for line in lines if not all(_is_a_sliver(letter, TYPE_HEIGHT) for letter in line.letters)]
    _attach([mark for mark in marks if not _is_letter(mark)], lines)
    for line in lines:
        glyphs = _with_pieces_joined(sorted(line.letters + line.small_marks))
        leaders = _leaders(glyphs, line)
        line.glyphs, line.leaders = [box for box in glyphs if box not in leaders], sorted(leaders)
    return lines


def _is_a_sliver(mark: Box, type_height: float) -> bool:
    return mark.width <= size.WIDEST_SLIVER * type_height and mark.height >= size.SLENDER * mark.width


def _is_letter(mark: Box) -> bool:
    return size.SHORTEST_LETTER * TYPE_HEIGHT <= mark.height <= size.TALLEST_LETTER * TYPE_HEIGHT


def _chained(letters: list[Box]) -> list[TextLine]:
    """From left to right, each letter joins the line whose last few letters are level with it."""
    chains: list[list[Box]] = []
    levels = np.empty(len(letters))
    for box in letters:
        distances = np.abs(levels[: len(chains)] - box.middle)
        if not chains or distances.min() > size.SAME_LINE * TYPE_HEIGHT:
            levels[len(chains)] = box.middle
            chains.append([box])
            continue
        nearest = int(distances.argmin())
        chains[nearest].append(box)
        levels[nearest] += (box.middle - levels[nearest]) / min(len(chains[nearest]), _LETTERS_FOR_A_LEVEL - 1)
    return sorted(map(TextLine, chains), key=lambda line: line.middle)


def _merged(lines: list[TextLine]) -> list[TextLine]:
    """A fraction or a stray mark may have begun a line between two others. It joins the one it is level with."""
    merged = lines[:1]
    for line in lines[1:]:
        shorter, longer = sorted([line, merged[-1]], key=lambda candidate: len(candidate.letters))
        offsets = [abs(longer.middle_at(box.left) - box.middle) for box in shorter.letters[:_LETTERS_COMPARED]]
        if np.median(offsets) < size.SAME_LINE_AT_MOST * TYPE_HEIGHT:
            merged[-1] = TextLine(sorted(line.letters + merged[-1].letters))
        else:
            merged.append(line)
    return merged


def _attach(marks: list[Box], lines: list[TextLine]) -> None:
    """Give each mark that is no letter to the lines near it."""
    levels, reach = np.array([line.middle for line in lines]), size.REACH_OF_A_LINE * TYPE_HEIGHT
    for mark in marks:
        near = [lines[index] for index in np.flatnonzero((levels > mark.top - reach) & (levels < mark.bottom + reach))]
        if mark.height >= TYPE_HEIGHT:
            _share_among(mark, near)
        elif near:
            _give_to_nearest(mark, near)


def _give_to_nearest(mark: Box, lines: list[TextLine]) -> None:
    """A long dash must be level with its line, because otherwise it is a piece of a level rule."""
    distance, index = min((abs(line.middle_at(mark.left) - mark.middle), index) for index, line in enumerate(lines))
    is_long = mark.width > size.LONG_DASH * TYPE_HEIGHT
    if distance < (size.DASH_FROM_LINE if is_long else size.MARK_FROM_LINE) * TYPE_HEIGHT:
        lines[index].small_marks.append(mark)


def _share_among(mark: Box, lines: list[TextLine]) -> None:
    """A blot that crosses several lines, as touching fractions do, is cut into a piece for each."""
    half = size.HALF_A_LINE * TYPE_HEIGHT
    for line in lines:
        middle = line.middle_at(mark.left)
        piece = Box(mark.left, max(mark.top, int(middle - half)), mark.right, min(mark.bottom, int(middle + half)))
        if piece.height > size.SHORTEST_PIECE * TYPE_HEIGHT:
            line.small_marks.append(piece)


def _with_pieces_joined(marks: list[Box]) -> list[Box]:
    """Marks that lie one over another, as the pieces of a worn letter do, become one glyph."""
    glyphs = marks[:1]
    for mark in marks[1:]:
        last = glyphs[-1]
        overlaps = min(mark.right, last.right) - mark.left >= _MIN_OVERLAP * min(mark.width, last.width)
        if overlaps and max(mark.top - last.bottom, last.top - mark.bottom) < size.BREAK_IN_A_LETTER * TYPE_HEIGHT:
            glyphs[-1] = last.joined(mark)
        else:
            glyphs.append(mark)
    return glyphs


def _leaders(glyphs: list[Box], line: TextLine) -> set[Box]:
    """The dots that follow one another, except any that stands inside a figure or just before one."""
    dots = {dot for pair in pairwise(glyphs) if _are_leader_dots(*pair, line) for dot in pair}
    letters = [box for box in glyphs if not line.is_small(box)]
    inner_gaps = [
        (before.right, after.left + _TOUCHING)
        for before, after in pairwise(letters)
        if after.left - before.right < size.BETWEEN_PHRASES * line.height
    ]
    inside_figures = {dot for dot in dots if any(start <= dot.left and dot.right <= end for start, end in inner_gaps)}
    before_figures = {
        dot
        for dot, after in pairwise(glyphs)
        if not line.is_small(after) and after.left - dot.right < size.POINT_BEFORE_FIGURE * line.height
    }
    return dots - inside_figures - before_figures


def _are_leader_dots(first: Box, second: Box, line: TextLine) -> bool:
    widest = size.WIDEST_LEADER_DOT * line.height
    are_dots = all(line.is_small(box) and _MIN_LEADER_DOT < box.width < widest for box in (first, second))
    are_level = abs(first.middle - second.middle) < size.LEADERS_LEVEL * line.height
    gap = (second.left - first.right) / line.height
    return are_dots and are_level and size.LEAST_LEADER_GAP < gap < size.WIDEST_LEADER_GAP
