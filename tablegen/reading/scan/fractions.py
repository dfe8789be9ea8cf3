"""Small vulgar fractions, which the recogniser cannot read whole. They are taken apart, and their parts read."""

from collections.abc import Iterator
from math import gcd
from typing import Any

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
_RARER = {3: 2.0, 32: 1.0, 64: 2.0}
_LEAST_CHANCE = -14.0

Mask = NDArray[np.bool_]


def fraction_readings(cutting: Grey) -> Readings | None:
    """None if it has no bar or stroke with ink on both sides. Such small type is never clear enough to accuse."""
    scores: dict[str, float] = {}
    for masks in _partings(cutting > INKED):
        parts = [_enlarged(cutting, mask) for mask in masks if mask.sum() > TYPE_HEIGHT]
        if len(parts) < 2 or min(mask.sum() for mask in masks[1:]) <= TYPE_HEIGHT:
            continue
        *whole, above, below = recognise(parts)
        wholes = _wholes(whole[0]) if whole else {"": 0.0}
        for (top, bottom), (number, chance) in ((one, other) for one in _FRACTIONS for other in wholes.items()):
            score = chance + _chance(above, str(top)) + _chance(below, str(bottom)) - _RARER.get(bottom, 0)
            text = f"{number} {top}/{bottom}".strip()
            scores[text] = max(score, scores.get(text, -99))
    best = max(scores.values(), default=-99)
    if best < _LEAST_CHANCE:
        return None
    order = sorted(scores, key=lambda text: -scores[text])[:8]
    return Readings({text: (best - scores[text]) / 3 for text in order}, is_clear=False)


def _chance(found: Recognised, digits: str) -> float:
    return max(found.log_chance(digits), -12)


def _wholes(found: Recognised) -> dict[str, float]:
    return {digits: _chance(found, digits) for digits in {found.likeliest_digits or "1", "1"}}


def _enlarged(cutting: Grey, mask: Mask) -> Grey:
    rows, columns = (np.flatnonzero(mask.any(axis=axis)) for axis in (1, 0))
    near = cv2.dilate(mask.astype(np.uint8), np.ones((2, 2), np.uint8))
    part = (cutting * near)[rows[0] : rows[-1] + 2, columns[0] : columns[-1] + 2]
    return np.pad(part, max(part.shape[0] // 4, 2))


def _partings(inked: Mask) -> Iterator[tuple[Mask, Mask, Mask]]:
    """Ways to part the ink into a whole number, a numerator and a denominator."""
    for angle in (0, 1):
        if found := _stroke(inked, range(48, 73, 4) if angle else range(1)):
            side, thickness, start = found
            whole = _whole_number(inked, start, is_bar=not angle)
            yield whole, inked & ~whole & (side < -thickness), inked & ~whole & (side > thickness)


def _stroke(inked: Mask, angles: range) -> tuple[NDArray[np.float64], float, int] | None:
    """The longest straight line of ink at one of these angles that has ink on both sides.

    Gives each pixel's distance below it, its half thickness, and where it begins.
    """
    y, x = (np.asarray(grid) for grid in np.indices(inked.shape))
    rows = np.flatnonzero(inked.any(axis=1))
    if len(rows) < SHORTEST_FIGURE * TYPE_HEIGHT:
        return None
    best: Any = None
    for angle in np.radians(angles):
        side = y * np.cos(angle) + x * np.sin(angle)
        along = np.round(x * np.cos(angle) - y * np.sin(angle)).astype(int)
        counts = np.bincount(np.round(side[inked]).astype(int))
        for level in (int(one) for one in np.argsort(-counts)[:4] if side[inked].min() + 6 <= one <= len(counts) - 7):
            on_line = inked & (np.abs(side - level) <= 0.8)
            places = np.unique(along[on_line])
            run = max(np.split(places, np.flatnonzero(np.diff(places) > 2) + 1), key=len)
            is_central = angle or abs(level - (rows[0] + rows[-1]) / 2) < 0.2 * len(rows)
            if is_central and len(run) > (
                best[0] if best else (SHORTEST_SOLIDUS if angle else SHORTEST_BAR) * TYPE_HEIGHT
            ):
                best = len(run), side - level, on_line & (along >= run[0]) & (along <= run[-1]), along, run
    if best is None:
        return None
    _, side, on_line, along, longest = best
    beside = inked & (along >= longest[0]) & (along <= longest[-1])
    lengths = {at: len(np.unique(along[beside & (np.abs(side - at) <= 0.6)])) for at in range(-4, 5)}
    full = [at for at, length in lengths.items() if length > 0.65 * len(longest)] or [0]
    return side - (full[0] + full[-1]) / 2, (full[-1] - full[0]) / 2 + 1, int(x[on_line].min())


def _whole_number(inked: Mask, start: int, is_bar: bool) -> Mask:
    """The ink to the left of the fraction, if it is as tall as a figure."""
    filled = inked.sum(axis=0)
    near = range(max(start - (1 if is_bar else 6), 1), start + (1 if is_bar else 4))
    cut = min(near, key=lambda column: (filled[column], abs(column - start)))
    whole = inked & (np.arange(inked.shape[1]) < cut)
    return whole & (whole.any(axis=1).sum() > SHORTEST_FIGURE * TYPE_HEIGHT)
