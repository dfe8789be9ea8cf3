"""Removing words that are set on their sides, as narrow headers and running heads are. They cannot be read, and their
letters would be taken for short lines of text.
"""

import cv2
import numpy as np

from tablegen.reading.scan.straighten import INKED, TYPE_HEIGHT, Grey

# Letters are joined into words across these gaps. Lines of ordinary text are further apart than the first.
_GAP_DOWN = round(0.45 * TYPE_HEIGHT)
_GAP_ACROSS = round(0.15 * TYPE_HEIGHT)
_SMALLEST_LETTER = 0.2 * TYPE_HEIGHT  # In both directions. Anything less is a point, a dash or a piece of a rule.
_MIN_LETTERS = 4  # Fewer marks one over another could be a fraction, or the pieces of two worn digits.
_SHORTEST_WORD = 2 * TYPE_HEIGHT  # One worn digit, however many pieces it is in, is shorter.
_MIN_SHAPE = 1.6  # A word on its side is at least this many times as tall as it is wide.
_MIN_SHARE_LYING = 0.6  # Of its letters. Digits are always taller than they are wide, so a column of them has none.


def without_sideways_words(ink: Grey) -> Grey:
    inked = (ink > INKED).astype(np.uint8)
    _, words, word_stats, _ = cv2.connectedComponentsWithStats(
        cv2.dilate(inked, np.ones((_GAP_DOWN, _GAP_ACROSS), np.uint8))
    )
    _, marks, mark_stats, _ = cv2.connectedComponentsWithStats(inked)
    word_of_mark = np.zeros(len(mark_stats), np.intp)
    word_of_mark[marks[inked > 0]] = words[inked > 0]
    _, _, width, height, _ = mark_stats.T
    is_letter = np.minimum(width, height) >= _SMALLEST_LETTER
    letters, lying = (
        np.bincount(word_of_mark[which], minlength=len(word_stats))
        for which in (is_letter, is_letter & (width >= height))
    )
    word_height = word_stats[:, cv2.CC_STAT_HEIGHT] - _GAP_DOWN
    is_tall = word_height >= np.maximum(_MIN_SHAPE * word_stats[:, cv2.CC_STAT_WIDTH], _SHORTEST_WORD)
    is_sideways = is_tall & (letters >= _MIN_LETTERS) & (lying >= _MIN_SHARE_LYING * letters)
    is_sideways[0] = False
    upright_letters = (is_letter & ~is_sideways[word_of_mark] & (height > width))[marks] & (inked > 0)
    beside_upright = cv2.dilate(upright_letters.astype(np.uint8), np.ones((1, 2 * _GAP_DOWN), np.uint8)) > 0
    is_sideways[words[beside_upright & (inked > 0)]] = (
        False  # These are worn digits, at the ends of figures in a column.
    )
    return np.where(is_sideways[words], np.uint8(0), ink)
