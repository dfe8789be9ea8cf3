"""Small vulgar fractions, which the recogniser cannot read whole. They are taken apart, and their parts read."""

from collections.abc import Iterator
from itertools import product
from math import gcd, inf
from typing import NamedTuple

import cv2
import numpy as np
from numpy.typing import NDArray

from tablegen.reading.ocr_cells import Readings
from tablegen.reading.scan.measures import SHORTEST_BAR, SHORTEST_FIGURE, SHORTEST_SOLIDUS
from tablegen.reading.scan.recogniser import Recognised, recognise
from tablegen.reading.scan.straighten import INKED, TYPE_HEIGHT, Grey

_FRACTIONS = [
    (above, below) for below in (2, 3, 4, 8, 16, 32, 64) for above in range(1, below) if gcd(above, below) == 1
]
_MAX_READINGS = 8  # Less likely fractions are never right.
_LEAST_INK = TYPE_HEIGHT  # Pixels. Even a small 1 has more.

# These are natural logarithms of odds.
_RARITY = {3: 2.0, 32: 1.0, 64: 2.0}  # Halves, quarters, eighths and sixteenths are the common fractions.
_MAX_AGAINST_A_PART = 12  # One part may be too small to read at all.
_LEAST_CHANCE = -14.0  # Below this, more than one part is unreadable.
_OVERCONFIDENCE = 3  # The recogniser is far too sure of such small type, so its odds are divided by this.

# Finding the bar or the solidus. Lengths are in pixels.
_BAR, _SOLIDUS = range(1), range(48, 73, 4)  # The angles at which each may lie, in degrees.
_LINES_TRIED = 4  # At each angle, the stroke is among the lines with the most ink.
_ROOM_FOR_A_DIGIT = 6  # There must be this much ink on each side of the stroke.
_HALF_WIDTH_OF_LINE = 0.8  # A line of this width has no gaps at any angle.
_WIDEST_BREAK = 2  # A worn stroke may have a break of this length.
_MAX_OFF_CENTRE = 0.2  # As a share of the height. A level stroke further from the middle is part of a digit.
_THICKEST_STROKE = 4  # On each side of its middle.
_FULL_LENGTH = 0.65  # A line beside the stroke is part of it if it has this share of its length.

Mask = NDArray[np.bool_]


def fraction_readings(cutting: Grey) -> Readings | None:
    """None if there is no stroke with ink on both sides. Such small type is never clear enough to accuse."""
    scores: dict[str, float] = {}
    for whole, numerator, denominator in _splits(cutting > INKED):
        if min(numerator.sum(), denominator.sum()) > _LEAST_INK:
            masks = [whole, numerator, denominator] if whole.sum() > _LEAST_INK else [numerator, denominator]
            for text, score in _scores(recognise([_enlarged(cutting, mask) for mask in masks])):
                scores[text] = max(score, scores.get(text, -inf))
    best = max(scores.values(), default=-inf)
    if best < _LEAST_CHANCE:
        return None
    order = sorted(scores, key=lambda text: -scores[text])[:_MAX_READINGS]
    return Readings({text: (best - scores[text]) / _OVERCONFIDENCE for text in order}, is_clear=False)


def _scores(parts: list[Recognised]) -> Iterator[tuple[str, float]]:
    """Every fraction, with the log of the chance that the parts show it."""
    *whole, above, below = parts
    wholes = _wholes(whole[0]) if whole else {"": 0.0}
    for (top, bottom), (number, chance) in product(_FRACTIONS, wholes.items()):
        score = chance + _chance(above, str(top)) + _chance(below, str(bottom)) - _RARITY.get(bottom, 0)
        yield f"{number} {top}/{bottom}".strip(), score


def _chance(found: Recognised, digits: str) -> float:
    return max(found.log_chance(digits), -_MAX_AGAINST_A_PART)


def _wholes(found: Recognised) -> dict[str, float]:
    return {digits: _chance(found, digits) for digits in {found.likeliest_digits or "1", "1"}}


def _enlarged(cutting: Grey, mask: Mask) -> Grey:
    rows, columns = (np.flatnonzero(mask.any(axis=axis)) for axis in (1, 0))
    near = cv2.dilate(mask.astype(np.uint8), np.ones((2, 2), np.uint8))
    part = (cutting * near)[rows[0] : rows[-1] + 2, columns[0] : columns[-1] + 2]
    return np.pad(part, max(part.shape[0] // 4, 2))


def _splits(inked: Mask) -> Iterator[tuple[Mask, Mask, Mask]]:
    """Ways to split the ink into a whole number, a numerator and a denominator."""
    if np.count_nonzero(inked.any(axis=1)) < SHORTEST_FIGURE * TYPE_HEIGHT:
        return
    for angles, shortest in [(_BAR, SHORTEST_BAR), (_SOLIDUS, SHORTEST_SOLIDUS)]:
        stroke = max(_strokes(inked, angles), key=lambda stroke: len(stroke.run), default=None)
        if stroke and len(stroke.run) > shortest * TYPE_HEIGHT:
            below, half_thickness = _distances_below(stroke, inked)
            whole = _whole_number(inked, stroke.start, is_bar=angles is _BAR)
            yield whole, inked & ~whole & (below < -half_thickness), inked & ~whole & (below > half_thickness)


class _Stroke(NamedTuple):
    """A straight line of ink, which begins in the column `start` and covers the places in `run`.

    `across` and `along` give each pixel's distance below the line, and its place in the line's direction.
    """

    start: int
    run: NDArray[np.int_]
    across: NDArray[np.float64]
    along: NDArray[np.int_]


def _strokes(inked: Mask, angles: range) -> Iterator[_Stroke]:
    """The longest straight lines of ink at these angles that have ink on both sides."""
    y, x = (np.asarray(grid) for grid in np.indices(inked.shape))
    rows = np.flatnonzero(inked.any(axis=1))
    for angle in np.radians(angles):
        across = y * np.cos(angle) + x * np.sin(angle)
        along = np.round(x * np.cos(angle) - y * np.sin(angle)).astype(int)
        counts = np.bincount(np.round(across[inked]).astype(int))
        for level in np.argsort(-counts)[:_LINES_TRIED].tolist():
            has_room = across[inked].min() + _ROOM_FOR_A_DIGIT <= level < len(counts) - _ROOM_FOR_A_DIGIT
            is_central = angle or abs(level - (rows[0] + rows[-1]) / 2) < _MAX_OFF_CENTRE * len(rows)
            on_line = inked & (np.abs(across - level) <= _HALF_WIDTH_OF_LINE)
            if has_room and is_central and on_line.any():
                places = np.unique(along[on_line])
                run = max(np.split(places, np.flatnonzero(np.diff(places) > _WIDEST_BREAK) + 1), key=len)
                start = x[on_line & (along >= run[0]) & (along <= run[-1])].min()
                yield _Stroke(int(start), run, across - level, along)


def _distances_below(stroke: _Stroke, inked: Mask) -> tuple[NDArray[np.float64], float]:
    """Each pixel's distance below the true middle of the stroke, and half the stroke's thickness."""
    beside = inked & (stroke.along >= stroke.run[0]) & (stroke.along <= stroke.run[-1])

    def is_part_of_stroke(offset: int) -> bool:
        on_line = beside & (np.abs(stroke.across - offset) <= 0.6)  # Neighbouring lines just overlap.
        return len(np.unique(stroke.along[on_line])) > _FULL_LENGTH * len(stroke.run)

    offsets = list(filter(is_part_of_stroke, range(-_THICKEST_STROKE, _THICKEST_STROKE + 1))) or [0]
    return stroke.across - (offsets[0] + offsets[-1]) / 2, (offsets[-1] - offsets[0]) / 2 + 1


def _whole_number(inked: Mask, start: int, is_bar: bool) -> Mask:
    """The ink to the left of the fraction, if it is as tall as a figure."""
    filled = inked.sum(axis=0)
    # A solidus begins under its numerator, so the gap after the whole number is sought further from it.
    near = range(max(start - (1 if is_bar else 6), 1), start + (1 if is_bar else 4))
    cut = min(near, key=lambda column: (filled[column], abs(column - start)))
    whole = inked & (np.arange(inked.shape[1]) < cut)
    return whole & (whole.any(axis=1).sum() > SHORTEST_FIGURE * TYPE_HEIGHT)
