"""Cutting a straightened page into lines and words, with its rules, specks and leaders taken away."""

from collections.abc import Callable
from dataclasses import dataclass, field
from functools import cached_property
from itertools import pairwise, takewhile

import cv2
import numpy as np

from tablegen.basics import limits
from tablegen.reading.ocr_cells import Box
from tablegen.reading.scan import measures as size
from tablegen.reading.scan.straighten import INKED, TYPE_HEIGHT, Grey

_H = TYPE_HEIGHT
_HEAD_LINES = 10
_NEIGHBOURS = 7
_LEAST_OVERLAP = 0.3  # of the narrower of two pieces of one letter
_SLENDER = 1.8  # a sliver's height over its width
_MOST_CROSSING_A_GUTTER = 0.15  # of the lines round it, as a spanner does
_GAPS_SHARED = 0.7  # of a table's line, with a neighbour
_LEAST_OPEN = 0.17  # the share of a table's line that is gaps, which is more than prose has


@dataclass
class Word:
    """`marks` are the boxes of its separate blots of ink. One that `is_dash` needs no reading."""

    marks: list[Box]
    is_dash: bool = False

    @property
    def box(self) -> Box:
        return Box.joined(*self.marks)


@dataclass
class TextLine:
    """It `is_tabular` if its gaps lie over those of its neighbours, and `is_wanted` if it is in or above a table."""

    letters: list[Box]
    others: list[Box] = field(default_factory=list)
    glyphs: list[Box] = field(default_factory=list)
    leaders: list[Box] = field(default_factory=list)
    words: list[Word] = field(default_factory=list)
    is_tabular: bool = False
    is_wanted: bool = False

    @cached_property
    def height(self) -> float:
        return float(
            np.clip(
                np.percentile([box.height for box in self.letters], 80), size.SMALLEST_TYPE * _H, size.LARGEST_TYPE * _H
            )
        )

    def is_wide_gap(self, left: int, right: int) -> bool:
        return right - left > size.BETWEEN_CELLS * self.height

    def gather(self) -> None:
        """Makes one glyph of marks that lie over one another, as the pieces of a worn letter do."""
        glyphs: list[Box] = []
        for box in sorted(self.letters + self.others):
            last = glyphs[-1] if glyphs else box
            is_over = min(box.right, last.right) - box.left >= _LEAST_OVERLAP * min(box.width, last.width)
            if glyphs and is_over and max(box.top - last.bottom, last.top - box.bottom) < size.BREAK_IN_A_LETTER * _H:
                glyphs[-1] = last.joined(box)
            else:
                glyphs.append(box)
        leaders = _leaders(glyphs, self.height)
        self.glyphs, self.leaders = [box for box in glyphs if box not in leaders], sorted(leaders)

    def middle_at(self, x: float) -> float:
        """A line may curl, so its height is taken from the nearest letters."""
        near = sorted(self.letters, key=lambda box: abs(box.left - x))[:7]
        return sum(box.middle for box in near) / len(near)


def without_rules(ink: Grey) -> tuple[Grey, Grey]:
    """The ink less its rules, and where the upright ones were."""
    inked = (ink > INKED * 0.7).astype(np.uint8)

    def runs(image: Grey, rows: float, columns: float) -> Grey:
        return cv2.morphologyEx(image, cv2.MORPH_OPEN, np.ones((int(rows) | 1, int(columns) | 1), np.uint8))

    thin = inked & ~cv2.dilate(runs(inked, size.THICKEST_RULE * _H, size.THICKEST_RULE * _H), np.ones((5, 5), np.uint8))
    upright = runs(cv2.dilate(thin, np.ones((1, 2), np.uint8)), size.SHORTEST_UPRIGHT_RULE * _H, 1) & thin
    level = runs(cv2.dilate(thin, np.ones((2, 1), np.uint8)), 1, size.SHORTEST_LEVEL_RULE * _H) & thin
    upright |= _broken_rules(inked & ~upright & ~level, upright)
    gone = cv2.dilate(upright | level, np.ones((3, 3), np.uint8))
    return np.where(gone > 0, np.uint8(0), ink), upright


def _broken_rules(inked: Grey, upright: Grey) -> Grey:
    """Slivers that are too tall for letters, and shorter ones in line with those or with a whole rule."""
    _, labels, stats, _ = cv2.connectedComponentsWithStats(inked)
    left, top, width, height, area = stats.T
    is_sliver = (
        (area <= size.SLIVER_STROKE * _H * height) & (width <= size.WIDEST_SLIVER * _H) & (height >= _SLENDER * width)
    )
    is_rule = is_sliver & (height > size.TALL_SLIVER * _H)
    ruled = upright | is_rule[labels]
    for index in np.flatnonzero(is_sliver & ~is_rule):
        rows = slice(max(top[index] - size.REACH_OF_A_RULE * _H, 0), top[index] + size.REACH_OF_A_RULE * _H)
        beside = inked[
            top[index] : top[index] + height[index], max(left[index] - 6, 0) : left[index] + width[index] + 6
        ]
        is_rule[index] = (
            beside.sum() < area[index] + 4
            and ruled[rows, max(left[index] - 2, 0) : left[index] + width[index] + 2].any()
        )
    is_rule[0] = False
    return is_rule[labels].astype(np.uint8)


def text_lines(ink: Grey, upright_rules: Grey) -> list[TextLine]:
    _, _, stats, _ = cv2.connectedComponentsWithStats((ink > INKED * 0.8).astype(np.uint8))
    boxes = [
        Box(x, y, x + w, y + h)
        for x, y, w, h, area in stats[1:].tolist()
        if area >= 4 and max(w, h) < size.WIDEST_MARK * _H
    ]
    boxes = [box for box in boxes if box.height < size.TALLEST_MARK * _H]
    limits.MARKS.enforce(len(boxes))
    is_letter = [size.SHORTEST_LETTER * _H <= box.height <= size.TALLEST_LETTER * _H for box in boxes]
    lines = _chained(sorted(box for box, letter in zip(boxes, is_letter, strict=True) if letter))
    _attach([box for box, letter in zip(boxes, is_letter, strict=True) if not letter], lines)
    for line in lines:
        line.gather()
        line.words = _words(line, line.is_wide_gap)
    _find_tables(lines)
    for index, line in enumerate(lines):
        line.words = _words(line, _parting(lines, index, upright_rules))
    return [line for line in lines if line.words]


def _parting(lines: list[TextLine], index: int, upright_rules: Grey) -> Callable[[int, int], bool]:
    """Whether a gap in this line parts two cells: it is wide, or it lies in a gutter that runs down the table."""
    line = lines[index]
    above, below = (
        list(takewhile(lambda other: other.is_tabular, side)) for side in (lines[:index][::-1], lines[index + 1 :])
    )
    near = [*above[:_NEIGHBOURS], *below[:_NEIGHBOURS]] if line.is_tabular else []
    filled = np.zeros(upright_rules.shape[1] + 1)
    for box in (box for other in near for box in other.glyphs):
        filled[box.left : box.right] += 1
    is_clear = np.asarray(filled <= _MOST_CROSSING_A_GUTTER * len(near))
    top, bottom = (int(pick(one.letters[0].middle for one in [line, *near])) for pick in (min, max))
    is_ruled = np.asarray(upright_rules[top : bottom + 1].any(axis=0))

    def parts(left: int, right: int) -> bool:
        gap = (right - left) / line.height
        if gap > (size.BETWEEN_CELLS if 0 < len(near) < 3 else size.BETWEEN_PHRASES):
            return True
        is_gutter = len(near) > 2 and is_clear[left:right].sum() > size.NARROWEST_GUTTER * _H
        return bool(gap > size.BETWEEN_LETTERS and (is_ruled[left:right].any() or is_gutter))

    return parts


def _chained(letters: list[Box]) -> list[TextLine]:
    """From left to right, each letter joins the line whose last few letters are level with it."""
    lines: list[TextLine] = []
    levels = np.empty(len(letters))
    for box in letters:
        distances = np.abs(levels[: len(lines)] - box.middle)
        if not lines or distances.min() > size.SAME_LINE * _H:
            levels[len(lines)] = box.middle
            lines.append(TextLine([box]))
            continue
        line = lines[nearest := int(distances.argmin())]
        line.letters.append(box)
        levels[nearest] += (box.middle - levels[nearest]) / min(len(line.letters), 6)
    lines.sort(key=lambda line: float(np.median([box.middle for box in line.letters])))
    merged: list[TextLine] = []
    for line in lines:  # a fraction or a stray mark may have begun a line between two
        pair = sorted([line, *merged[-1:]], key=lambda one: len(one.letters))
        lesser, greater = pair[0], pair[-1]
        gaps = [abs(greater.middle_at(box.left) - box.middle) for box in lesser.letters[:20]]
        if merged and np.median(gaps) < size.SAME_LINE_AT_MOST * _H:
            merged[-1] = TextLine(sorted(line.letters + merged[-1].letters))
        else:
            merged.append(line)
    return merged


def _attach(boxes: list[Box], lines: list[TextLine]) -> None:
    """A small mark goes to the nearest line. A large one is shared among the lines that it crosses."""
    levels = np.array([np.median([box.middle for box in line.letters]) for line in lines])
    for box in boxes if lines else []:
        near = [
            lines[at]
            for at in np.flatnonzero(
                (levels > box.top - size.REACH_OF_A_LINE * _H) & (levels < box.bottom + size.REACH_OF_A_LINE * _H)
            )
        ]
        middles = [line.middle_at(box.left) for line in near]
        if box.height < _H and near:
            distance, at = min((abs(middle - box.middle), at) for at, middle in enumerate(middles))
            if distance < (size.DASH_FROM_LINE if box.width > size.LONG_DASH * _H else size.MARK_FROM_LINE) * _H:
                near[at].others.append(box)
            continue
        for line, middle in zip(near, middles, strict=True):
            top, bottom = (
                max(box.top, int(middle - size.HALF_A_LINE * _H)),
                min(box.bottom, int(middle + size.HALF_A_LINE * _H)),
            )
            if bottom - top > size.SHORTEST_PIECE * _H:
                line.others.append(Box(box.left, top, box.right, bottom))


def _words(line: TextLine, parts: Callable[[int, int], bool]) -> list[Word]:
    words: list[Word] = []
    for box in line.glyphs:
        if not words or parts(words[-1].marks[-1].right, box.left):
            words.append(Word([]))
        words[-1].marks.append(box)
    runs: list[Word] = []
    for box in line.leaders:
        if not runs or box.left - runs[-1].marks[-1].right > size.WIDEST_LEADER_GAP * line.height:
            runs.append(Word([], is_dash=True))
        runs[-1].marks.append(box)
    # Dots that lead from a label say nothing. A short run of them in a cell says that there is no value.
    runs = [run for run in runs if run.box.width < size.LONGEST_DOTS_IN_A_CELL * line.height]
    return sorted([word for whole in words for word in _trimmed(whole, line)] + runs, key=lambda word: word.box.left)


def _is_small(box: Box, height: float) -> bool:
    return box.height < size.TALLEST_POINT * height and (
        box.width < size.WIDEST_POINT * height or box.height < size.THICKEST_DASH * height
    )


def _leaders(marks: list[Box], height: float) -> set[Box]:
    """Dots that follow one another, but for any that stand inside a figure or close before one."""
    found = set()
    for one, two in pairwise(marks):
        are_dots = all(_is_small(box, height) and 2 < box.width < size.WIDEST_LEADER_DOT * height for box in (one, two))
        if (
            are_dots
            and abs(one.middle - two.middle) < size.LEADERS_LEVEL * height
            and size.LEAST_LEADER_GAP * height < two.left - one.right < size.WIDEST_LEADER_GAP * height
        ):
            found |= {one, two}
    large = [box for box in marks if not _is_small(box, height)]
    inside = [
        (one.right, two.left) for one, two in pairwise(large) if two.left - one.right < size.BETWEEN_PHRASES * height
    ]
    found -= {dot for dot in found if any(start <= dot.left and dot.right <= end + 2 for start, end in inside)}
    after = pairwise(marks)
    return found - {
        dot
        for dot, next_ in after
        if not _is_small(next_, height) and next_.left - dot.right < size.POINT_BEFORE_FIGURE * height
    }


def _is_sliver(box: Box, neighbour: Box | None) -> bool:
    """Whether it is a piece of an upright rule: thinner than a 1, and apart from any letter or of another height."""
    if box.width > size.WIDEST_END_SLIVER * _H or box.height < _SLENDER * box.width:
        return False
    if neighbour is None or max(neighbour.left - box.right, box.left - neighbour.right) > size.SLIVER_APART * _H:
        return True
    return (
        box.top < neighbour.top - size.SLIVER_OVERHANG * _H or box.bottom > neighbour.bottom + size.SLIVER_OVERHANG * _H
    )


def _trimmed(word: Word, line: TextLine) -> list[Word]:
    """The word without the specks at its ends. A point or a minus sign may stand before it, and a piece of it after."""
    height = line.height
    marks = list(word.marks)
    for end, step in [(0, 1), (-1, -1)]:
        while marks and _is_sliver(marks[end], marks[end + step] if len(marks) > 1 else None):
            marks.pop(end)
    word = Word(marks)
    large = [box for box in marks if not _is_small(box, height)]
    if not marks:
        return []
    if not large:
        box = word.box
        is_long = size.SHORTEST_DASH * height < box.width < size.LONGEST_DASH * height
        return [Word(word.marks, is_dash=True)] if is_long and box.height < size.THICKEST_BLANK * height else []
    left, right = large[0].left, max(box.right for box in large)
    top, bottom = min(box.top for box in large), max(box.bottom for box in large)

    def belongs(box: Box) -> bool:
        if box in large:
            return True
        is_level = top - size.HIGHEST_MARK * height < box.middle < bottom + size.OVERHANG * height
        is_mark = (
            box.width * box.height > (size.SMALLEST_NOTE_MARK * height) ** 2
            and box.middle < top + size.OVERHANG * height
        )
        is_after = box.left > right + (size.MARK_AFTER_FIGURE if is_mark else size.SPECK_AFTER_FIGURE) * height
        return (
            is_level
            and not is_after
            and (box.right > left - size.SPECK_BEFORE_FIGURE * height or box.middle > top + size.OVERHANG * height)
        )

    return [Word(list(filter(belongs, word.marks)))]


def _find_tables(lines: list[TextLine]) -> None:
    def gaps(line: TextLine) -> list[tuple[int, int]]:
        return [(one.box.right, two.box.left) for one, two in pairwise(line.words)]

    spaces = [gaps(line) for line in lines]
    for index, (line, own) in enumerate(zip(lines, spaces, strict=True)):
        near = spaces[max(index - 2, 0) : index] + spaces[index + 1 : index + 3]
        shared = [sum(any(start < to and at < end for at, to in other) for start, end in own) for other in near]
        is_open = any(end - start > size.WIDEST_GUTTER * _H for start, end in own)
        line.is_tabular = sum(count >= _GAPS_SHARED * len(own) > 0 for count in shared) >= (1 if is_open else 2)
        extent = line.words[-1].box.right - line.words[0].box.left if own else 0
        line.is_tabular &= sum(end - start for start, end in own) > _LEAST_OPEN * extent
    for index, line in enumerate(lines):
        below = lines[max(index - 1, 0) : index + _HEAD_LINES]
        to_table = list(takewhile(lambda one: not one.is_tabular, lines[index : index + _HEAD_LINES]))
        prose = sum(sum(word.box.width for word in one.words) > size.SHORTEST_PROSE * _H for one in to_table)
        line.is_wanted = (any(one.is_tabular for one in below) and prose < 3) or len(lines) < _HEAD_LINES
