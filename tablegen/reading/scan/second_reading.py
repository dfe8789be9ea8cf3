"""Reading a doubtful cell again: alone, drawn wider, with its ink spread or thinned, and as a fraction."""

import re

import cv2
import numpy as np

from tablegen.basics.richtext import one_line
from tablegen.reading.ocr_cells import Readings
from tablegen.reading.scan import measures as size
from tablegen.reading.scan.figures import figure_readings
from tablegen.reading.scan.fractions import fraction_readings
from tablegen.reading.scan.recogniser import GUESSED, PLAINLY_READ, SURE, Recognised, recognise
from tablegen.reading.scan.straighten import INKED, TYPE_HEIGHT, Grey
from tablegen.reading.scan.typeface import Typeface, TypefaceMatch

NO_READING = Readings({}, is_clear=False)

# How far the less likely kind of reading, fraction or plain figure, is put behind the other, in log odds.
_BEHIND_A_SOUND_FIGURE = 3  # The formula may not choose it, but it stops an accusation.
_BEHIND_A_DOUBTFUL_READING = 1  # The formula may choose it.


def as_words(found: Recognised) -> Readings:
    """The model knows Chinese, and sees it in blots, so such letters become question marks."""
    text = one_line(re.sub("[\u2e80-\uffff]", "?", found.text))
    return Readings({text: 0}, found.sureness > PLAINLY_READ) if text.strip("?.,-_:;·…— ") else NO_READING


def closest_reading(packed_cutting: bytes, first: Recognised, typeface: Typeface) -> Readings:
    """The slowest and best reading, for a cell that the checker asks about. The cutting is a PNG file."""
    cutting = np.asarray(cv2.imdecode(np.frombuffer(packed_cutting, np.uint8), cv2.IMREAD_GRAYSCALE), np.uint8)
    return second_reading(cutting, first, typeface, is_thorough=True) or as_words(first)


def second_reading(cutting: Grey, first: Recognised, typeface: Typeface, is_thorough: bool = False) -> Readings | None:
    """None if the cell is no figure of any kind."""
    views = _other_views(cutting)[: None if is_thorough else 1]
    figure = figure_readings(
        cutting, [first, *(recognise([image], widening)[0] for image, widening in views)], typeface
    )
    is_sound = bool(figure and TypefaceMatch(typeface, cutting).reads(next(iter(figure.readings))))
    is_plain = bool(figure and figure.is_clear) and (is_sound or not is_tall(cutting))
    has_a_hyphen = first.sureness > SURE and "-" in first.text  # Such as 3-16, which is read well as it is.
    fraction = fraction_readings(cutting) if _may_be_a_fraction(cutting) and not (is_plain or has_a_hyphen) else None
    if not fraction or not figure:
        return fraction or figure
    if is_sound:
        return _merged(figure, fraction, _BEHIND_A_SOUND_FIGURE)
    is_likelier_a_fraction = is_tall(cutting) or first.sureness < GUESSED
    ahead, behind = (fraction, figure) if is_likelier_a_fraction else (figure, fraction)
    return _merged(ahead, behind, _BEHIND_A_DOUBTFUL_READING)


def is_tall(cutting: Grey) -> bool:
    """Whether it is as tall and narrow as a stacked fraction."""
    is_narrow = cutting.shape[1] < size.WIDEST_TALL_FIGURE * TYPE_HEIGHT
    return is_narrow and _inked_height(cutting) > size.TALL_FIGURE * TYPE_HEIGHT


def _may_be_a_fraction(cutting: Grey) -> bool:
    is_narrow = cutting.shape[1] < size.WIDEST_FRACTION * TYPE_HEIGHT
    return is_narrow and _inked_height(cutting) > size.SHORTEST_FRACTION * TYPE_HEIGHT


def _inked_height(cutting: Grey) -> int:
    rows = np.flatnonzero(cutting.max(axis=1) > INKED)
    return int(np.ptp(rows)) + 1 if len(rows) else 0


def _other_views(cutting: Grey) -> list[tuple[Grey, float]]:
    """The cutting as a person might see it on tilting the page, each time with how much wider to draw it."""
    spread = cv2.GaussianBlur(cv2.dilate(cutting, np.ones((2, 2), np.uint8)), (0, 0), 0.7)
    softened = cv2.GaussianBlur(cutting, (0, 0), 1)
    return [(np.pad(spread, [(3, 3), (2, 2)]), 1.0), (cutting, 1.15), (np.pad(softened, 6), 1.1)]


def _merged(ahead: Readings, behind: Readings, handicap: float) -> Readings:
    later = {text: odds + handicap for text, odds in behind.readings.items() if text not in ahead.readings}
    return Readings(dict(sorted((ahead.readings | later).items(), key=lambda pair: pair[1])), is_clear=False)
