"""Cutting a straightened page into lines and words, by its rules where it has them and by its gutters elsewhere."""

import numpy as np

from tablegen.reading.scan import measures as size
from tablegen.reading.scan.gutters import cut_at_gutters, mark_wanted_lines
from tablegen.reading.scan.ruled_columns import cut_frames
from tablegen.reading.scan.ruled_tables import frames_of
from tablegen.reading.scan.rules import level_rules, upright_rules, without_rules
from tablegen.reading.scan.sideways import without_sideways_words
from tablegen.reading.scan.straighten import TYPE_HEIGHT, Grey
from tablegen.reading.scan.text_lines import Word, text_lines

_CUTTING_HEIGHT = 1.5  # In heights of the type. The recogniser was trained on lines with such margins.
_MIN_MARGINS = 6  # Pixels above and below together, for a word that is taller than that.
_SIDE_MARGIN = 4  # Pixels. Without any, the recogniser misses a leading point.


class PageLayout:
    """`ink` has lost its rules. `columns` has the columns of each of the `lines` that stands in a ruled frame."""

    def __init__(self, ink: Grey) -> None:
        level = level_rules(ink)
        ink = np.where(level, np.uint8(0), ink)
        rules = upright_rules(ink)
        self.ink = without_sideways_words(without_rules(ink, rules))
        lines = text_lines(self.ink)
        cut_at_gutters(lines)
        self.columns = cut_frames(frames_of(lines, rules), lines, rules, level)
        self.lines = [line for line in lines if line.words]
        mark_wanted_lines(self.lines)

    def cutting(self, word: Word, type_height: float = TYPE_HEIGHT) -> Grey:
        """The word's own marks alone, with margins. Small type gets small margins, so that it is enlarged more."""
        box = word.box
        own = np.zeros((box.height + 2, box.width + 2), np.uint8)
        for mark in word.marks:
            part = self.ink[max(mark.top - 1, 0) : mark.bottom + 1, max(mark.left - 1, 0) : mark.right + 1]
            top, left = mark.top - box.top, mark.left - box.left
            own[top : top + part.shape[0], left : left + part.shape[1]] = part
        height = type_height if is_small_type(type_height) else TYPE_HEIGHT
        margins = max(round(_CUTTING_HEIGHT * height) - own.shape[0], _MIN_MARGINS)
        return np.pad(own, [(margins // 2, margins - margins // 2), (_SIDE_MARGIN, _SIDE_MARGIN)])


def is_small_type(height: float) -> bool:
    """Whether type is smaller than the figures, as headers often are. The figures' shapes then say nothing of it."""
    return height < size.SMALLEST_TYPE * TYPE_HEIGHT
