"""Decimals that are set in smaller type than the whole number before them, as some old tables have them."""

import cv2
import numpy as np

from tablegen.reading.ocr_cells import Box
from tablegen.reading.scan.straighten import INKED, Grey

# Each of these is a share of the height of the digit before the point.
_TALLEST_POINT = 0.4
_HEIGHTS_OF_SMALL_TYPE = 0.5, 0.87
_OFF_THE_LINE = 0.15  # Small decimals stand on the same line. An old-style 3 or 9 hangs further below it.


def with_decimals_enlarged(cutting: Grey) -> Grey | None:
    """The cutting with all that follows its point drawn to full size. It is None unless that is in smaller type."""
    stats = cv2.connectedComponentsWithStats((cutting > INKED).astype(np.uint8))[2][1:, :4].tolist()
    marks = sorted(Box(left, top, left + width, top + height) for left, top, width, height in stats)
    for index in range(1, len(marks) - 1):
        whole, point, decimals = marks[index - 1], marks[index], Box.joined(*marks[index + 1 :])
        share = decimals.height / whole.height
        is_a_point = point.height < _TALLEST_POINT * whole.height
        is_on_the_line = abs(decimals.bottom - whole.bottom) < _OFF_THE_LINE * whole.height
        if is_a_point and is_on_the_line and _HEIGHTS_OF_SMALL_TYPE[0] < share < _HEIGHTS_OF_SMALL_TYPE[1]:
            return _enlarged(cutting, point.right, decimals.bottom, 1 / share)
    return None


def _enlarged(cutting: Grey, start: int, baseline: int, scale: float) -> Grey:
    """Everything from `start` on is scaled about the baseline."""
    small = cutting[:, start:]
    about_baseline = np.array([[scale, 0, 0], [0, scale, baseline * (1 - scale)]])
    size = round(small.shape[1] * scale), cutting.shape[0]
    return np.hstack([cutting[:, :start], cv2.warpAffine(small, about_baseline, size, flags=cv2.INTER_CUBIC)])
