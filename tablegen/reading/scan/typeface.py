"""The shapes of a page's own digits, learnt from its clearest figures: a second reader, which errs in other ways.

A general recogniser can be sure and wrong, as when a broken 4 is to it a 1. The page's other 4s know better.
"""

from collections import defaultdict
from collections.abc import Iterable
from typing import NamedTuple

import cv2
import numpy as np
from numpy.typing import NDArray

from tablegen.reading.scan.straighten import TYPE_HEIGHT, Grey

Floats = NDArray[np.float32]

SOUND = 0.55  # A digit is a fair likeness if it gets this share of a true one's score.
DIGIT_COST = 0.15  # This is taken from each digit's score, so that specks do not add digits.

_FRAME = 2 * TYPE_HEIGHT  # Each example is centred in a square of this side.
_MIN_EXAMPLES = 2  # One example could be a misreading.
_MAX_EXAMPLES = 40  # More do not change the mean.
_SHARE_OF_EXAMPLES_KEPT = 0.8  # The least typical are other sizes and misreadings.
_INK_LEVELS = (90, 140, 190, 230)  # Of 255. Digits that touch may come apart at a darker level.
_BLUR = 0.6  # Pixels. This allows for examples that are not centred exactly.
_EDGE_OF_A_SHAPE = 0.4  # As a share of its darkest ink.
_STRAY_INK, _LOST_INK = 0.04, 0.12  # The chances of ink on paper, and of paper in a stroke, on a worn page.
_COVERED = 0.25  # Where a digit's shape is at least this dark, it explains the ink.
_NEARLY_AS_GOOD = 0.22  # A runner-up may fall short of the best digit by this score.
_USUAL_PITCH = 0.7  # In heights of the type, for a page that has no two clear digits together.
_NARROWEST_BODY = 0.55  # As a share of the pitch. Even a 1 takes this much room.
_OVERLAP = 2  # Pixels by which neighbouring digits may overlap.
_SHIFT = 3  # Pixels by which another digit may stand to either side of the one that it would replace.
_NO_FIT = -9  # This is lower than any real score.


class Shape(NamedTuple):
    """`weights` and `bias` give the log odds that ink is this digit and not stray. `usual` is a true one's score."""

    weights: Floats
    bias: float
    usual: float
    ink: Floats


class Placed(NamedTuple):
    """A digit, and where its shape best fits a cutting."""

    digit: str
    left: int
    right: int
    top: int


class Typeface:
    """`pitch` is the usual distance between the middles of two digits with nothing between them."""

    def __init__(self, examples: Iterable[tuple[Grey, str]]) -> None:
        glyphs: dict[str, list[Floats]] = defaultdict(list)
        pitches = []
        for cutting, text in examples:
            spans = _spans(cutting, len(text))
            for index, (letter, (left, right)) in enumerate(zip(text, spans, strict=False)):
                if letter.isdigit() and len(glyphs[letter]) < _MAX_EXAMPLES:
                    glyphs[letter].append(_framed(cutting[:, left:right]))
                if index and text[index - 1 : index + 1].isdigit():
                    pitches.append((left + right - sum(spans[index - 1])) / 2)
        self.shapes = {digit: _shape(found) for digit, found in sorted(glyphs.items()) if len(found) >= _MIN_EXAMPLES}
        self.pitch = float(np.median(pitches)) if pitches else _USUAL_PITCH * TYPE_HEIGHT
        self.usual = float(np.median([shape.usual for shape in self.shapes.values()])) if self.shapes else 1


def _spans(cutting: Grey, count: int) -> list[tuple[int, int]]:
    """Where each letter lies, at the faintest level of ink that gives this many. It is empty if no level does."""
    for level in _INK_LEVELS:
        edges = np.flatnonzero(np.diff(cutting.max(axis=0) > level, prepend=False, append=False))
        if len(edges) == 2 * count:
            return [(max(left - 1, 0), right + 1) for left, right in edges.reshape(-1, 2).tolist()]
    return []


def _framed(glyph: Grey) -> Floats:
    """The glyph with its centre of ink in the middle of a square."""
    moments = cv2.moments(glyph)
    x, y = (moments[name] / max(moments["m00"], 1) for name in ("m10", "m01"))
    shift = np.array([[1, 0, _FRAME / 2 - x], [0, 1, _FRAME / 2 - y]])
    return cv2.warpAffine(glyph, shift, (_FRAME, _FRAME)).astype(np.float32) / 255


def _shape(glyphs: list[Floats]) -> Shape:
    """The mean of those glyphs that are most like the median one, so that other sizes and misreadings drop out."""
    stack = np.array(glyphs)
    unlikeness = np.abs(stack - np.median(stack, axis=0)).sum(axis=(1, 2))
    stack = stack[unlikeness <= np.quantile(unlikeness, _SHARE_OF_EXAMPLES_KEPT, method="higher")]
    mean = cv2.GaussianBlur(stack.mean(axis=0), (0, 0), _BLUR)
    rows, columns = (np.flatnonzero(mean.max(axis=axis) > _EDGE_OF_A_SHAPE * mean.max()) for axis in (1, 0))
    window = slice(max(rows[0] - 1, 0), rows[-1] + 2), slice(columns[0], columns[-1] + 1)
    chance = np.clip(mean[window], _STRAY_INK, 1 - _LOST_INK)
    paper = np.log((1 - chance) / (1 - _STRAY_INK))
    weights, bias = (np.log(chance / _STRAY_INK) - paper).astype(np.float32), float(paper.sum())
    usual = float(np.median([(glyph[window] * weights).sum() for glyph in stack])) + bias
    return Shape(weights, bias, usual, mean[window])


class TypefaceMatch:
    """One cutting set against a typeface. Scores are in digits: a perfect one earns about 1."""

    def __init__(self, typeface: Typeface, cutting: Grey) -> None:
        self._typeface = typeface
        self._ink = np.pad(cutting, [(TYPE_HEIGHT // 3,) * 2, (0, TYPE_HEIGHT)]).astype(np.float32) / 255
        self._scores: dict[str, Floats] = {}
        self._tops: dict[str, NDArray[np.intp]] = {}
        self._fits: dict[str, tuple[float, list[Placed]]] = {}
        self._length = cutting.shape[1]
        for digit, shape in typeface.shapes.items():
            if all(np.less_equal(shape.weights.shape, self._ink.shape)):
                everywhere = cv2.matchTemplate(self._ink, shape.weights, cv2.TM_CCORR)[:, : self._length]
                self._scores[digit] = np.resize((everywhere.max(axis=0) + shape.bias) / typeface.usual, self._length)
                self._tops[digit] = np.resize(everywhere.argmax(axis=0), self._length)

    def _width(self, digit: str) -> int:
        return self._typeface.shapes[digit].weights.shape[1]

    def _advance(self, digit: str) -> int:
        """Figures are cast on bodies of one width, so even a 1 needs most of that."""
        return max(self._width(digit) - _OVERLAP, round(_NARROWEST_BODY * self._typeface.pitch), 1)

    def knows(self, digits: str) -> bool:
        return bool(digits) and set(digits) <= set(self._scores)

    def reads(self, text: str) -> bool:
        """Whether the digits of the text are those that explain the most ink, and are each a fair likeness."""
        digits = "".join(filter(str.isdigit, text))
        return self.knows(digits) and self.best() == digits and self.soundness(self.fit(digits)[1]) > SOUND

    def best(self) -> str:
        """The digits that explain the most ink."""
        totals, texts = [0.0] * (self._length + 3 * TYPE_HEIGHT), [""] * (self._length + 3 * TYPE_HEIGHT)
        options = [(digit, scores.tolist(), self._advance(digit)) for digit, scores in self._scores.items()]
        for x in reversed(range(self._length)):
            totals[x], texts[x] = totals[x + 1], texts[x + 1]
            for digit, scores, advance in options:
                if scores[x] > DIGIT_COST and (total := scores[x] - DIGIT_COST + totals[x + advance]) > totals[x]:
                    totals[x], texts[x] = total, digit + texts[x + advance]
        return texts[0]

    def runners_up(self, digits: str) -> set[str]:
        """The digits with one changed to another that fits its place nearly as well."""
        found = set()
        for index, placed in enumerate(self.fit(digits)[1]):
            score_needed = self._scores[placed.digit][placed.left] - _NEARLY_AS_GOOD
            for digit, scores in self._scores.items():
                left = (placed.left + placed.right - self._width(digit)) // 2
                if scores[max(left - _SHIFT, 0) : max(left, 0) + _SHIFT + 1].max(initial=_NO_FIT) > score_needed:
                    found.add(digits[:index] + digit + digits[index + 1 :])
        return found

    def fit(self, digits: str) -> tuple[float, list[Placed]]:
        """The score of these digits in their best places, and those places."""
        if digits not in self._fits:
            self._fits[digits] = self._fit(digits)
        return self._fits[digits]

    def _fit(self, digits: str) -> tuple[float, list[Placed]]:
        tables = []
        rest = np.zeros(self._length + 3 * TYPE_HEIGHT)
        for digit in reversed(digits):
            advance = self._advance(digit)
            tables.append(self._scores[digit] + rest[advance : advance + self._length])
            rest[: self._length], rest[self._length :] = np.maximum.accumulate(tables[-1][::-1])[::-1], _NO_FIT
        placed, x = [], 0
        for digit, table in zip(digits, reversed(tables), strict=True):
            x = min(x, self._length - 1)
            x += int(table[x:].argmax())
            placed.append(Placed(digit, x, x + self._width(digit), int(self._tops[digit][x])))
            x += self._advance(digit)
        return float(rest[0]), placed

    def soundness(self, placed: list[Placed]) -> float:
        """The score of the worst digit, as a share of what a true one gets."""
        shapes = self._typeface.shapes
        return min(
            float(self._scores[glyph.digit][glyph.left]) * self._typeface.usual / shapes[glyph.digit].usual
            for glyph in placed
        )

    def unexplained(self, placed: list[Placed]) -> Floats:
        """The ink that these digits leave over, measured as the places are."""
        covered = np.zeros_like(self._ink)
        for glyph in placed:
            shape = self._typeface.shapes[glyph.digit].ink
            window = covered[glyph.top : glyph.top + shape.shape[0], glyph.left : glyph.right]
            np.maximum(window, shape[: window.shape[0], : window.shape[1]], out=window)
        return self._ink * (cv2.dilate(covered, np.ones((3, 3), np.uint8)) < _COVERED)
