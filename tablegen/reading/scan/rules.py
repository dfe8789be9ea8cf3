"""Finding the upright rules of a page, which may be broken, faint, touching the digits or not quite parallel.

A digit's stroke can look just like a piece of a rule, but only a rule has ink between the lines of text. So the thin
ink between the lines votes for straight tracks, and each track is then followed through the ink that lies along it.
"""

from collections.abc import Iterator
from dataclasses import dataclass

import cv2
import numpy as np
from numpy.typing import NDArray

from tablegen.reading.scan import measures as size
from tablegen.reading.scan.straighten import INKED, TYPE_HEIGHT, Grey

Floats = NDArray[np.float64]
Mask = NDArray[np.bool_]

# All lengths are in pixels of a straightened page.
_FAINTEST_INK = 0.6 * INKED  # Hairline rules print paler than type.
_WIDEST_STROKE = round(0.3 * TYPE_HEIGHT)  # Of a rule, with a little blur. A heavier one is found by its length.
_SHORTEST_PIECE = round(0.4 * TYPE_HEIGHT)  # Anything shorter could be a point, a comma or a speck.
_LETTER_WIDTH = 0.27 * TYPE_HEIGHT  # Even a 1 is wider than this, if it has its serifs.
_LETTER_HEIGHTS = 0.35 * TYPE_HEIGHT, 2.6 * TYPE_HEIGHT  # From the x of a small header to the capitals of a title.
_REACH_OF_TEXT = 3 * TYPE_HEIGHT  # Ink that is level with a letter, and this near to it, is on a line of text.
_SLOPES = np.linspace(-0.024, 0.024, 25)  # The page has been straightened, so a rule leans only a little.
_COST_OF_LEANING = 5  # Votes are discounted by this times the slope, so that an upright track wins a near tie.
_TRACK_WIDTH = 5  # The width of the strip in which votes are counted.
_WANDER = round(0.3 * TYPE_HEIGHT)  # How far a rule may stray from its straight track.
_MIN_EVIDENCE = TYPE_HEIGHT  # The ink that a rule must have between lines. One stray stroke has less.
_MIN_INKED_SHARE = 0.25  # Of a rule's length. Strokes of letters that happen to line up cover less.
_MIN_SEEN_BESIDE_A_LINE = 0.4 * TYPE_HEIGHT  # The end of a rule that stops above a spanner shows less.
_MIN_BEYOND_THE_LINE = 4  # A piece of a rule reaches this far above or below the letters, and a stem does not.
_LONGEST_BREAK = 6 * TYPE_HEIGHT  # A faint rule can vanish for three or four lines.
_LONGEST_BREAK_AT_AN_END = 1.5 * TYPE_HEIGHT  # A title stands further than this from its table.
_LONGEST_STEM = 1.3 * TYPE_HEIGHT  # The stem of a p or an f is no longer.
_SMOOTHING = 2 * TYPE_HEIGHT  # The length over which a rule's course is averaged.
_MAX_TRACKS = 120  # No page has more rules, so this bounds the time spent on a picture.
_OVERHANG = 3  # A letter crosses a track only if it reaches this far out on both sides of it.


@dataclass(frozen=True, eq=False)
class Rule:
    """One stretch of an upright rule that no letter crosses. It passes through the points `xs`, `ys`.

    `is_inked` says at which of those points it has surely printed.
    """

    xs: Floats
    ys: Floats
    is_inked: Mask
    thickness: float

    @property
    def top(self) -> float:
        return float(self.ys[0])

    @property
    def bottom(self) -> float:
        return float(self.ys[-1])

    def covers(self, y: float) -> bool:
        return self.top <= y <= self.bottom

    def is_seen_at(self, y: float) -> bool:
        """Whether it has printed beside the line of text at this height. A spanner stands where it has not."""
        start, stop = np.searchsorted(self.ys, [y - TYPE_HEIGHT / 2, y + TYPE_HEIGHT / 2])
        return bool(self.is_inked[start:stop].sum() >= _MIN_SEEN_BESIDE_A_LINE)

    def x_at(self, y: float | Floats) -> Floats:
        """Beyond its ends, the rule is taken to run straight up and down."""
        return np.asarray(np.interp(y, self.ys, self.xs))


@dataclass(frozen=True)
class _Ink:
    """A page's ink, sorted. `letters` is the inside of each letter's box, through which no rule can run."""

    strokes: Mask
    strokes_between_lines: Mask
    letters: Mask


def upright_rules(ink: Grey) -> list[Rule]:
    """`ink` has had its level rules removed."""
    sorted_ink = _sorted_ink(ink)
    return [rule for track in _tracks(sorted_ink.strokes_between_lines) for rule in _rules_along(track, sorted_ink)]


def without_rules(ink: Grey, rules: list[Rule]) -> Grey:
    """The ink less the rules, and less any sliver that lies beside one. A digit that touches a rule loses an edge."""
    on_rules, near_rules = np.zeros(ink.shape, np.uint8), np.zeros(ink.shape, np.uint8)
    for rule in rules:
        points = np.column_stack([rule.xs, rule.ys]).round().astype(np.int32)
        course = [points[start:stop] for start, stop in true_runs(rule.is_inked)]
        cv2.polylines(on_rules, course, False, 1, round(rule.thickness))
        cv2.polylines(near_rules, course, False, 1, round(rule.thickness) + _WANDER)
    left = np.where(on_rules > 0, np.uint8(0), ink)
    _, labels, stats, _ = cv2.connectedComponentsWithStats((left > _FAINTEST_INK).astype(np.uint8))
    _, _, width, height, area = stats.T
    lies_near = np.bincount(labels[near_rules > 0], minlength=len(area)) == area
    is_a_point = (np.minimum(width, height) >= size.POINT * TYPE_HEIGHT) & (height < 1.5 * width)
    slivers = (lies_near & ~is_a_point)[labels].astype(np.uint8)
    return np.where(cv2.dilate(slivers, np.ones((3, 3), np.uint8)) > 0, np.uint8(0), left)


def level_rules(ink: Grey) -> Mask:
    """Thin ink that runs level for longer than any dash."""
    inked = (ink > _FAINTEST_INK).astype(np.uint8)
    blot = size.THICKEST_RULE * TYPE_HEIGHT
    thin = inked & ~cv2.dilate(_solid(inked, blot, blot), np.ones((5, 5), np.uint8))
    level = _solid(cv2.dilate(thin, np.ones((2, 1), np.uint8)), 1, size.SHORTEST_LEVEL_RULE * TYPE_HEIGHT) & thin
    return np.asarray(cv2.dilate(level, np.ones((3, 3), np.uint8)) > 0)


def true_runs(mask: Mask) -> list[list[int]]:
    """The start and the stop of each run of true values."""
    return np.flatnonzero(np.diff(mask, prepend=False, append=False)).reshape(-1, 2).tolist()


def _solid(inked: Grey, rows: float, columns: float) -> Grey:
    """The ink that is part of a solid rectangle of this size."""
    return cv2.morphologyEx(inked, cv2.MORPH_OPEN, np.ones((int(rows) | 1, int(columns) | 1), np.uint8))


def _sorted_ink(ink: Grey) -> _Ink:
    inked = (ink > _FAINTEST_INK).astype(np.uint8)
    blots = cv2.dilate(_solid(inked, 2 * _WIDEST_STROKE, 2 * _WIDEST_STROKE), np.ones((5, 5), np.uint8))
    long_strokes = _solid(cv2.dilate(inked, np.ones((1, 2), np.uint8)), size.SHORTEST_UPRIGHT_RULE * TYPE_HEIGHT, 1)
    long_strokes &= inked & ~blots
    _, labels, stats, _ = cv2.connectedComponentsWithStats(inked & ~cv2.dilate(long_strokes, np.ones((1, 3), np.uint8)))
    _, _, width, height, _ = stats.T
    is_letter = (width > _LETTER_WIDTH) & (height > _LETTER_HEIGHTS[0]) & (height < _LETTER_HEIGHTS[1])
    is_piece = (width <= _LETTER_WIDTH) & (height >= np.maximum(_SHORTEST_PIECE, size.SLENDER * width))
    on_lines, letters = np.zeros(ink.shape, bool), np.zeros(ink.shape, bool)
    for x, y, letter_width, letter_height, _ in stats[1:][is_letter[1:]].tolist():
        letters[y : y + letter_height, x + _OVERHANG : x + letter_width - _OVERHANG] = True
        if letter_height < size.TALL_FIGURE * TYPE_HEIGHT:  # A taller one may be a digit with a piece of rule on it.
            on_lines[y : y + letter_height, max(x - _REACH_OF_TEXT, 0) : x + letter_width + _REACH_OF_TEXT] = True
    reaches_between_lines = np.bincount(labels[~on_lines], minlength=len(stats)) >= _MIN_BEYOND_THE_LINE
    strokes = (is_piece & reaches_between_lines)[labels] | (long_strokes > 0)
    return _Ink(strokes, strokes & ~on_lines, letters)


def _tracks(votes: Mask) -> Iterator[Floats]:
    """Straight lines down the page, strongest first, each as its x in every row of pixels."""
    ys, xs = np.nonzero(votes & ~np.roll(votes, 1, axis=1))  # A stroke votes once in each row, however thick it is.
    middle, margin = votes.shape[0] / 2, votes.shape[0] * _SLOPES.max()
    for _ in range(_MAX_TRACKS):
        if len(xs) < _MIN_EVIDENCE:
            return
        best_votes, best_slope, best_x = 0.0, 0.0, 0.0
        for slope in _SLOPES:
            counts = np.convolve(
                np.bincount((xs - slope * (ys - middle) + margin).astype(int)), np.ones(_TRACK_WIDTH), "same"
            )
            if (discounted := counts.max() * (1 - _COST_OF_LEANING * abs(slope))) > best_votes:
                best_votes, best_slope, best_x = discounted, slope, counts.argmax() - margin
        if best_votes < _MIN_EVIDENCE:
            return
        track = best_x + 1 + best_slope * (np.arange(votes.shape[0]) - middle)
        yield track
        unclaimed = np.abs(xs - track[ys]) > _WANDER
        ys, xs = ys[unclaimed], xs[unclaimed]


def _rules_along(track: Floats, ink: _Ink) -> Iterator[Rule]:
    """The stretches of a track that have enough ink. It is cut where a letter crosses it, as a spanner does."""
    rows, last_column = np.arange(len(track)), ink.strokes.shape[1] - 1
    strip = np.clip(track.round().astype(int)[:, None] + np.arange(-_WANDER, _WANDER + 1), 0, last_column)
    evidence = ink.strokes_between_lines[rows[:, None], strip]
    widths = evidence.sum(axis=1)
    sure_rows = np.flatnonzero(widths)
    offsets = (evidence * strip).sum(axis=1)[sure_rows] / widths[sure_rows] - track[sure_rows]
    course = track + np.interp(rows, sure_rows, _smoothed(sure_rows, offsets))
    on_course = np.clip(course.round().astype(int)[:, None] + np.arange(-2, 3), 0, last_column)
    is_inked = ink.strokes[rows[:, None], on_course].any(axis=1)
    inked_rows = np.flatnonzero(is_inked)
    rows_crossed = np.cumsum(ink.letters[rows[:, None], on_course].all(axis=1) & ~is_inked)[inked_rows]
    is_break = (np.diff(rows_crossed) > _LETTER_HEIGHTS[0]) | (np.diff(inked_rows) > _LONGEST_BREAK)
    for stretch in map(_without_stray_ends, np.split(inked_rows, np.flatnonzero(is_break) + 1)):
        if not len(stretch):
            continue
        ys = np.arange(stretch[0], stretch[-1] + 1)
        sure_widths = widths[stretch][widths[stretch] > 0]
        is_long = len(ys) >= size.SHORTEST_UPRIGHT_RULE * TYPE_HEIGHT
        if is_long and len(sure_widths) >= _MIN_EVIDENCE and len(stretch) >= _MIN_INKED_SHARE * len(ys):
            yield Rule(course[ys], ys.astype(float), is_inked[ys], float(np.median(sure_widths)) + 1)


def _without_stray_ends(rows: NDArray[np.intp]) -> NDArray[np.intp]:
    """A lone short piece beyond the end of a rule is the stem of a letter in the title or the notes."""
    pieces = np.split(rows, np.flatnonzero(np.diff(rows) > _LONGEST_BREAK_AT_AN_END) + 1)
    is_long = [len(piece) > _LONGEST_STEM for piece in pieces]
    return np.concatenate([rows[:0], *pieces[0 if is_long[0] else 1 : None if is_long[-1] else -1]])


def _smoothed(rows: NDArray[np.intp], offsets: Floats) -> Floats:
    """A running median, so that a speck beside the rule does not bend it."""
    knots = rows[:: TYPE_HEIGHT // 3]
    starts, stops = np.searchsorted(rows, knots - _SMOOTHING), np.searchsorted(rows, knots + _SMOOTHING)
    return np.interp(rows, knots, [np.median(offsets[start:stop]) for start, stop in zip(starts, stops, strict=True)])
