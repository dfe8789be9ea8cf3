"""From a scan or a photograph to even ink on white, at one size of type, with rows level and columns upright."""

from typing import NamedTuple

import cv2
import numpy as np
from numpy.typing import NDArray

Grey = NDArray[np.uint8]

TYPE_HEIGHT = 24  # Pixels, for a figure on a straightened page. The recogniser reads this size best.
INKED = 110  # Of 255. Anything fainter is the blur around a stroke.

# These sizes bound the time and the memory that a page takes.
_SURVEY_SIZE = 2400
_MAX_PIXELS = 24_000_000
_MAX_LETTERS_COMPARED, _LETTERS_SAMPLED = 20_000, 200

# Finding the ink. Levels are of 255.
_SURVEY_REACH = 60  # Pixels. Before the size of the type is known, this is wider than any stroke.
_FAINTEST_INK = 40  # Anything fainter is the grain of the paper.
_MAX_LIGHT_SHARE_OF_A_NEGATIVE = 0.15  # Print covers no more of a page than this.
_DARKEST_PAPER = 0.3  # As a share of the lightest. A darker patch is a border, and not paper in shadow.
_FULL_INK_PERCENTILE = 70  # The darkest three tenths of the inked pixels are the middles of strokes.

# Finding the letters
_MIN_LETTERS = 8  # With fewer, the page is blank.
_SMALLEST_LETTER = 5  # Pixels. Anything smaller cannot be read.
_LARGEST_LETTER, _LARGEST_SHARE_OF_PAGE = 80, 1 / 12  # A mark must exceed both to be a picture or a rule.
_MAX_SLENDERNESS = 4  # A more slender mark is a rule or a dash.
_USUAL_SIZE_QUANTILE = 0.6  # This is a little above the middle, so that figures count for more than small letters.
_SMALLEST_SHARE, _LARGEST_SHARE = 0.55, 1.6  # Of the usual size, from a small letter to a bracket.
_WIDEST_UPRIGHT = 1.3  # A letter that is wider than this many times its height is lying on its side.
_HEIGHT_PERCENTILE = 80  # Figures and capitals are the tallest fifth of the letters.

# Levelling. A slope is a tangent, and a fan is how much the lines converge across half the page.
_MAX_SLOPE = 0.27  # This is 15 degrees.
_MAX_REMAINING_SLOPE, _MAX_LEAN = 0.01, 0.08  # Rows are nearly level once the page is turned, but columns may lean.
_MAX_FAN = 0.12  # A photograph taken by hand has no more.
_COLUMN_GRAIN = 0.7  # Figures are this much narrower than they are tall.
_COST_OF_FAN, _COST_OF_SLOPE = 0.5, 0.2  # Of two corrections that do as well, these prefer the smaller.
_MIN_GAIN_FOR_A_FAN = 1.03  # A smaller gain is chance.


class Letters(NamedTuple):
    """The centres of the marks that are the size of letters, and the height of the taller ones."""

    centres: NDArray[np.float64]
    height: float


def straightened(grey: Grey) -> Grey | None:
    """The ink, from 0 to 255, or None if the page is blank. It may yet be upside down."""
    shrink = min(_SURVEY_SIZE / max(grey.shape), 1)
    letters = _letters(_ink(_resized(grey, shrink)))
    if letters is None:
        return None
    height = letters.height / shrink
    scale = min(TYPE_HEIGHT / height, (_MAX_PIXELS / grey.size) ** 0.5)
    ink = _ink(_resized(grey, scale), 3 * TYPE_HEIGHT)
    if _is_sideways(letters):
        ink = np.ascontiguousarray(np.rot90(ink, -1))
    letters = _letters(ink)
    if letters is None:
        return None
    rescale = min(TYPE_HEIGHT / letters.height, (_MAX_PIXELS / ink.size) ** 0.5)
    warp = np.diag([rescale, rescale, 1]) @ _levelling(letters, ink.shape)
    corners = np.array([[(x, y) for x in (0, ink.shape[1]) for y in (0, ink.shape[0])]], dtype=float)
    corners = cv2.perspectiveTransform(corners, warp)[0]
    (left, top), size = corners.min(axis=0), np.ptp(corners, axis=0).astype(int)
    warp = np.array([[1, 0, -left], [0, 1, -top], [0, 0, 1]]) @ warp
    return cv2.warpPerspective(ink, warp, tuple(size), flags=cv2.INTER_CUBIC)


def _resized(grey: Grey, scale: float) -> Grey:
    size = max(round(grey.shape[1] * scale), 1), max(round(grey.shape[0] * scale), 1)
    return cv2.resize(grey, size, interpolation=cv2.INTER_AREA if scale < 1 else cv2.INTER_CUBIC)


def _ink(grey: Grey, reach: int = _SURVEY_REACH) -> Grey:
    """Each pixel's darkness against the paper around it, so that shadows and stains go."""
    darkest, usual, lightest = np.percentile(grey[::3, ::3], [0.5, 50, 99.5])
    marks_are_light = lightest - usual > 3 * (usual - darkest) + _FAINTEST_INK
    if marks_are_light and np.mean(grey[::3, ::3] > (usual + lightest) / 2) < _MAX_LIGHT_SHARE_OF_A_NEGATIVE:
        grey, lightest = 255 - grey, 255 - darkest  # It is a negative, as from microfilm.
    coarse = cv2.morphologyEx(_resized(grey, 1 / 4), cv2.MORPH_CLOSE, np.ones((reach // 4 | 1,) * 2, np.uint8))
    paper = cv2.resize(cv2.blur(coarse, (5, 5)), grey.shape[::-1], interpolation=cv2.INTER_LINEAR)
    dark = 255 - cv2.divide(grey, np.maximum(paper, np.uint8(_DARKEST_PAPER * lightest + 1)), scale=255)
    sample = dark[::2, ::2]
    threshold = cv2.threshold(sample, 0, 255, cv2.THRESH_OTSU)[0]
    inked = sample[sample > max(threshold, _FAINTEST_INK)]
    if not inked.size:
        return np.zeros_like(grey)
    floor, full = float(np.median(sample)), float(np.percentile(inked, _FULL_INK_PERCENTILE))
    return cv2.LUT(dark, np.clip((np.arange(256) - floor) * 255 / max(full - floor, 1), 0, 255).astype(np.uint8))


def _letters(ink: Grey) -> Letters | None:
    _, _, stats, centres = cv2.connectedComponentsWithStats((ink > INKED).astype(np.uint8))
    width, height, area = stats[1:, 2:].T
    size = np.maximum(width, height)
    largest = max(max(ink.shape) * _LARGEST_SHARE_OF_PAGE, _LARGEST_LETTER)
    is_plausible = (
        (size >= _SMALLEST_LETTER) & (size < largest) & (_MAX_SLENDERNESS * np.minimum(width, height) >= size)
    )
    if is_plausible.sum() < _MIN_LETTERS:
        return None
    # Marks are weighted by their ink, so that a great many specks count for little.
    order = np.argsort(size[is_plausible])
    weights = np.cumsum(np.minimum(area, np.percentile(area[is_plausible], 95))[is_plausible][order])
    usual = size[is_plausible][order][np.searchsorted(weights, _USUAL_SIZE_QUANTILE * weights[-1])]
    is_letter = is_plausible & (size > _SMALLEST_SHARE * usual) & (size < _LARGEST_SHARE * usual)
    if is_letter.sum() < _MIN_LETTERS:
        return None
    upright = np.maximum(height, np.where(width < _WIDEST_UPRIGHT * height, 0, width))[is_letter]
    is_tall = np.median(height[is_letter] / width[is_letter]) >= 1
    return Letters(
        centres[1:][is_letter], float(np.percentile(upright if not is_tall else height[is_letter], _HEIGHT_PERCENTILE))
    )


def _is_sideways(letters: Letters) -> bool:
    """A letter's nearest neighbour is nearly always on its own line."""
    points = letters.centres[:: len(letters.centres) // _MAX_LETTERS_COMPARED + 1]
    sample = points[:: len(points) // _LETTERS_SAMPLED + 1]
    offsets = np.abs(sample[:, None] - points[None])
    steps = offsets[np.arange(len(sample)), np.argpartition((offsets**2).sum(axis=2), 1, axis=1)[:, 1]]
    return bool(np.mean(steps[:, 1] > steps[:, 0]) > 0.5)


def _levelling(letters: Letters, shape: tuple[int, ...]) -> NDArray[np.float64]:
    """The projection under which the letters best fall into rows, and then into columns."""
    middle, reach = letters.centres.mean(axis=0), float(max(shape)) / 2
    x, y = ((letters.centres - middle) / reach).T
    grain = letters.height / reach / 4
    slope = _sharpest(y, x, grain, _MAX_SLOPE, 0)[0]
    angle = np.arctan(slope)
    turn = np.array([[np.cos(angle), -np.sin(angle), 0], [np.sin(angle), np.cos(angle), 0], [0, 0, 1]])
    x, y = turn[:2, :2] @ [x, y]
    slope, fan = _sharpest(y, x, grain, _MAX_REMAINING_SLOPE, _MAX_FAN)
    lean, splay = _sharpest(x, y, grain * _COLUMN_GRAIN, _MAX_LEAN, _MAX_FAN)
    to_unit = np.array([[1 / reach, 0, -middle[0] / reach], [0, 1 / reach, -middle[1] / reach], [0, 0, 1]])
    return np.diag([reach, reach, 1]) @ np.array([[1, lean, 0], [slope, 1, 0], [fan, splay, 1]]) @ turn @ to_unit


def _sharpest(
    across: NDArray[np.float64], along: NDArray[np.float64], grain: float, most_slope: float, most_fan: float
) -> tuple[float, float]:
    """The slope and convergence that pile the points most sharply. No change is made for a slight gain."""

    def sharpness(slope: float, fan: float) -> float:
        places = (across + slope * along) / (1 + fan * along) / grain * 2
        counts = np.convolve(np.bincount((places - places.min()).astype(int)), [1, 2, 2, 1])
        return float(counts @ counts) / (1 + _COST_OF_FAN * abs(fan) + _COST_OF_SLOPE * abs(slope))

    step = max(grain / max(float(np.ptp(along)), 0.1), 0.001)

    def best_about(slope: float, fan: float, slopes: float, fans: float, step: float) -> tuple[float, float]:
        tried = [
            (slope + by_slope * step, fan + by_fan * 2 * step)
            for by_slope in range(-int(slopes / step), int(slopes / step) + 1)
            for by_fan in range(-int(fans / step / 2), int(fans / step / 2) + 1)
        ]
        return max(tried, key=lambda pair: sharpness(*pair))

    coarse = best_about(0, 0, most_slope, most_fan, step * (2 if most_fan else 1))
    best = best_about(*coarse, 2 * step, 4 * step if most_fan else 0, step / 3)
    return best if sharpness(*best) > (_MIN_GAIN_FOR_A_FAN if most_fan else 1) * sharpness(0, 0) else (0, 0)
