"""Where the columns of a frame meet. Its rules are the boundaries, and gutters only divide what lies between them."""

from collections.abc import Iterator
from itertools import pairwise

import cv2
import numpy as np

from tablegen.reading.scan import measures as size
from tablegen.reading.scan.rules import Floats, true_runs
from tablegen.reading.scan.ruling import Frame
from tablegen.reading.scan.straighten import TYPE_HEIGHT
from tablegen.reading.scan.text_lines import TextLine

Span = tuple[float, float]

_HEADER_SHARE = 0.25  # So many of a frame's first rows may be headers, which can be wider than their columns.
_REACH_OF_A_COLUMN = 2 * TYPE_HEIGHT  # A gutter is judged against the ink this near to it.
_MOSTLY_RULED = 0.7  # Where this share of the boundaries are rules, a narrow gutter is a space inside a figure.
_MIN_ROWS_DIVIDED = 2  # A gutter has letters on both sides in this many rows. One could be a header or a speck.
_TIGHT_ROWS = 0.25  # A boundary's usual gap is taken at this quantile, since short figures and blanks widen the others.
_NARROWEST_USUAL_GAP = 0.6  # Where no rule is seen, a gap of this share of the usual one separates two cells.
_MIN_EQUAL_COLUMNS = 5  # So many columns of one width show that the table is evenly spaced.
_EQUAL_WIDTH = 0.2  # Widths that differ by less than this share are equal.
_NARROWEST_EVEN_GUTTER = 0.15 * TYPE_HEIGHT  # In an evenly spaced table, this is enough where a boundary is expected.


def boundaries_of(frame: Frame) -> list[float]:
    """The x of each boundary at the frame's middle row, from left to right."""
    rules, ink = frame.rule_xs.tolist(), ink_profile(frame, frame.rows)
    below_headers = ink_profile(frame, frame.rows[int(_HEADER_SHARE * len(frame.rows)) :])
    strips = [strip for strip in _gutters(ink, below_headers) if not any(_touches(strip, x) for x in rules)]
    strips = _dividing(strips, frame, size.NARROWEST_GUTTER * TYPE_HEIGHT)
    between_rules = [start for start, _ in strips if rules[0] < start < rules[-1]]
    if len(rules) >= _MOSTLY_RULED * (len(rules) + len(between_rules)):
        strips = _dividing(strips, frame, size.BETWEEN_THOUSANDS * TYPE_HEIGHT)
    boundaries = sorted(rules + [(start + end) / 2 for start, end in strips])
    return sorted([*boundaries, *_at_even_steps(ink, boundaries)])


def ink_profile(frame: Frame, rows: list[TextLine]) -> Floats:
    """How many of the rows have ink at each x. Thin marks are left out, because they may be pieces of faint rules."""
    counts = np.zeros(max(box.right for row in frame.rows for box in row.letters + row.glyphs) + _REACH_OF_A_COLUMN)
    for row in rows:
        ends = [(box.left, box.right) for box in row.text_glyphs if not row.is_thin(box)]
        for left, right in frame.to_middle(ends, row).reshape(-1, 2).clip(0).astype(int).tolist():
            counts[left:right] += 1
    return counts


def letters_by_column(frame: Frame, boundaries: list[float]) -> Floats:
    """A row for each of the frame's rows, saying which columns have a letter in them."""
    edges = [-np.inf, *boundaries, np.inf]
    centres = (
        frame.to_middle([box.centre for box in row.glyphs if not (row.is_small(box) or row.is_thin(box))], row)
        for row in frame.rows
    )
    return np.array([np.histogram(xs, edges)[0] > 0 for xs in centres], float)


def _gutters(ink: Floats, ink_below_headers: Floats) -> list[Span]:
    """The clear strips. A wide header may hide one, so the rows below the headers are also tried alone."""
    narrowest = size.NARROWEST_GUTTER * TYPE_HEIGHT
    strips = _clear_strips(ink, narrowest)
    hidden = [
        (start, end)
        for start, end in _clear_strips(ink_below_headers, narrowest)
        if not any(start < other_end and other_start < end for other_start, other_end in strips)
    ]
    return sorted(strips + hidden)


def _clear_strips(ink: Floats, narrowest: float) -> list[Span]:
    """The strips that have hardly any ink, compared with the ink on each side of them."""
    window = np.ones((1, _REACH_OF_A_COLUMN), np.uint8)
    to_left, to_right = (cv2.dilate(ink[None], window, anchor=(end, 0))[0] for end in (window.size - 1, 0))
    is_clear = ink <= size.MOST_CROSSING_A_GUTTER * np.minimum(to_left, to_right)
    return [
        (start, end) for start, end in true_runs(is_clear) if end - start > narrowest and start > 0 and end < len(ink)
    ]


def _touches(strip: Span, x: float) -> bool:
    reach = size.TOUCHING_A_RULE * TYPE_HEIGHT
    return strip[0] - reach < x < strip[1] + reach


def _dividing(strips: list[Span], frame: Frame, least_gap: float) -> list[Span]:
    """The strips that divide two columns, and not a centred header from the figures beside it."""
    while True:
        boundaries = sorted([*frame.rule_xs, *(sum(strip) / 2 for strip in strips)])
        letters = letters_by_column(frame, boundaries)
        has_both_sides = dict(zip(boundaries, (letters[:, :-1] * letters[:, 1:]).T, strict=True))
        idle = [strip for strip in strips if not _divides(strip, frame, has_both_sides[sum(strip) / 2], least_gap)]
        if not idle:
            return strips
        narrowest = min(idle, key=lambda strip: strip[1] - strip[0])
        strips = [strip for strip in strips if strip != narrowest]


def _divides(strip: Span, frame: Frame, has_both_sides: Floats, least_gap: float) -> bool:
    """Whether the rows that have letters on both sides of a strip have a gap there. In the margin, none need have."""
    start, end = strip
    is_in_the_margin = not frame.rule_xs[0] < start < frame.rule_xs[-1] and end - start > _REACH_OF_A_COLUMN
    rows = [row for row, is_flanked in zip(frame.rows, has_both_sides, strict=True) if is_flanked]
    gaps = [row.gap_at(float(frame.from_middle((start + end) / 2, row))) for row in rows]
    is_flanked_enough = len(rows) >= _MIN_ROWS_DIVIDED or is_in_the_margin
    return is_flanked_enough and (not gaps or bool(np.median(gaps) > least_gap))


def least_gaps(frame: Frame, boundaries: list[float]) -> Floats:
    """At each boundary, the least gap that separates two cells. It is narrow only where the rows are tightly set."""
    gaps = [[row.gap_at(x) for x in frame.from_middle(boundaries, row).tolist()] for row in frame.rows]
    return np.minimum(
        _NARROWEST_USUAL_GAP * np.quantile(gaps, _TIGHT_ROWS, axis=0, method="lower"), size.BETWEEN_CELLS * TYPE_HEIGHT
    )


def _at_even_steps(ink: Floats, boundaries: list[float]) -> Iterator[float]:
    """Where a rule has vanished between two tight columns, the even spacing of the others shows where it was.

    | .56 | .60 | .62 .63 .65 | .64 |      <- the wide column is three columns
    """
    widths = np.diff(boundaries)
    if len(widths) < _MIN_EQUAL_COLUMNS:
        return
    pitch = float(np.median(widths))
    if np.count_nonzero(np.abs(widths / pitch - 1) < _EQUAL_WIDTH) < _MIN_EQUAL_COLUMNS:
        return
    middles = [(start + end) / 2 for start, end in _clear_strips(ink, _NARROWEST_EVEN_GUTTER)]
    for start, end in pairwise(boundaries):
        expected = np.linspace(start, end, max(round((end - start) / pitch), 1) + 1)[1:-1]
        found = [min(middles, key=lambda middle: abs(middle - x), default=np.inf) for x in expected]
        if np.all(np.abs(found - expected) < _EQUAL_WIDTH * pitch):
            yield from found
