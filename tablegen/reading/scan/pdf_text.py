"""The true text of a PDF page, as lines of pieces."""

import ctypes
import math
import sys
import unicodedata
from collections import Counter
from dataclasses import dataclass
from functools import cached_property
from typing import Any

import numpy as np
import pypdfium2.raw as pdfium

from tablegen.reading.gridding import Line, Piece
from tablegen.reading.rows import tidy

_BETWEEN_CELLS, _BETWEEN_WORDS = 0.42, 0.15  # Ems. A space between words is about a quarter of one.
_UNPAINTED = (pdfium.FPDF_TEXTRENDERMODE_INVISIBLE, pdfium.FPDF_TEXTRENDERMODE_CLIP)
_FAINTEST = 8  # Of 255. Ink that is nearer than this to transparent or to white cannot be seen.
_LIGHTEST_DARK_GROUND = 200  # Of 255. White letters can hardly be read on anything paler.
_HIGH_SURROGATES = range(0xD800, 0xDC00)
_LOW_SURROGATES = range(0xDC00, 0xE000)
_SMALL = 0.85  # A letter that is smaller than this, beside the first of its run, is a subscript or a superscript.
_DEEPEST_SUBSCRIPT = 4  # Points below its line, in the sizes of type that tables are set in.

# These are distances from the baseline, in ems.
_LOWERED = 0.05  # A small letter so far below the line is a subscript.
_RAISED = 0.15  # Any digit so far above the line is a note mark or a power.
_SAME_LINE = 0.3  # Runs whose baselines are nearer than this are in one line.
_MOST_ASKEW = 0.45  # A letter of full size stands no further than this from its run's baseline.
_HIGHEST_MARK = 0.7  # A raised note mark stands no higher than this.


@dataclass
class _Letter:
    """A letter, measured along and down the text, whichever way it runs on the page."""

    text: str
    start: float
    end: float
    baseline: float
    size: float


def text_lines(page: Any) -> list[Line]:
    runs: list[list[_Letter]] = []
    for letter in _letters(page):
        if not (runs and _continues(runs[-1], letter)):
            runs.append([])
        runs[-1].append(letter)
    runs = _rejoined(runs)
    rows: list[list[list[_Letter]]] = []
    for run in sorted(runs, key=lambda run: run[0].baseline):
        if not rows or run[0].baseline - rows[-1][0][0].baseline > _SAME_LINE * run[0].size:
            rows.append([])
        rows[-1].append(run)
    # The gridder takes a gap of 1 for a single space, so lengths are given in tenths of a point.
    pieces = (sorted(Piece(10 * run[0].start, 10 * run[-1].end, _text(run)) for run in row) for row in rows)
    return [Line(number, line, is_exact=True) for number, line in enumerate(pieces, start=1)]


def _continues(run: list[_Letter], letter: _Letter) -> bool:
    first, size = run[0], max(run[0].size, letter.size)
    is_next = -size / 2 < letter.start - run[-1].end < _BETWEEN_CELLS * size
    reach = _HIGHEST_MARK if letter.size < _SMALL * first.size else _MOST_ASKEW
    return is_next and abs(letter.baseline - first.baseline) <= reach * size


def _rejoined(runs: list[list[_Letter]]) -> list[list[_Letter]]:
    """Where lines of headers interlace, a subscript or the rest of a phrase may come later in the page's text."""
    joined: list[list[_Letter]] = []
    latest: dict[int, list[_Letter]] = {}  # The run that is furthest along, for each point down the page.
    for run in sorted(runs, key=lambda run: run[0].start):
        level = round(run[0].baseline)
        nearby = (latest[near] for near in range(level - _DEEPEST_SUBSCRIPT, level + 2) if near in latest)
        if before := next((other for other in nearby if _continues(other, run[0])), None):
            before += run
        else:
            joined.append(run)
            latest[level] = run
    return joined


class _Paper:
    """The page as it is drawn, for telling whether white letters stand on a dark ground. It is drawn only if asked."""

    def __init__(self, page: Any) -> None:
        self._page = page

    @cached_property
    def _bitmap(self) -> Any:
        return self._page.render(grayscale=True)

    def is_dark_behind(self, box: tuple[float, float, float, float]) -> bool:
        to_bitmap = self._bitmap.get_posconv(self._page).to_bitmap
        (left, right), (top, bottom) = map(sorted, zip(to_bitmap(*box[:2]), to_bitmap(*box[2:]), strict=True))
        pixels = self._bitmap.to_numpy()[max(top, 0) : bottom + 1, max(left, 0) : right + 1]
        return bool(pixels.size and np.median(pixels) < _LIGHTEST_DARK_GROUND)


def _is_visible(text: Any, index: int, paper: _Paper) -> bool:
    """Invisible text is somebody else's reading of a picture, or is not meant to be read at all."""
    owner = pdfium.FPDFText_GetTextObject(text, index)
    if owner and pdfium.FPDFTextObj_GetTextRenderMode(owner) in _UNPAINTED:
        return False
    *colours, alpha = channels = [ctypes.c_uint() for _ in range(4)]
    if not pdfium.FPDFText_GetFillColor(text, index, *channels):
        return True
    is_white = min(colour.value for colour in colours) >= 255 - _FAINTEST
    return alpha.value > _FAINTEST and (not is_white or paper.is_dark_behind(text.get_charbox(index, loose=True)))


def _letter_at(text: Any, index: int) -> str:
    """PDFium counts in UTF-16 units, so a mathematical italic k comes as two. The first gives a plain k."""
    code = min(pdfium.FPDFText_GetUnicode(text, index), sys.maxunicode)
    if code in _HIGH_SURROGATES:
        pair = chr(code) + chr(pdfium.FPDFText_GetUnicode(text, index + 1) & 0xFFFF)
        return unicodedata.normalize("NFKC", pair.encode("utf-16", "surrogatepass").decode("utf-16", "ignore"))
    return "" if code == 0 or code in _LOW_SURROGATES else chr(code)


def _letters(page: Any) -> list[_Letter]:
    text, shown, paper = page.get_textpage(), page.get_bbox(), _Paper(page)
    found = []
    x, y, matrix = ctypes.c_double(), ctypes.c_double(), pdfium.FS_MATRIX()
    for index in range(text.count_chars()):
        letter = _letter_at(text, index)
        if not letter.strip() or not _is_visible(text, index, paper):
            continue
        pdfium.FPDFText_GetCharOrigin(text, index, x, y)
        pdfium.FPDFText_GetMatrix(text, index, matrix)
        turn = round(math.atan2(matrix.b, matrix.a) / (math.pi / 2)) % 4
        cosine, sine = [(1, 0), (0, 1), (-1, 0), (0, -1)][turn]
        left, bottom, right, top = text.get_charbox(index, loose=True)
        if not (shown[0] <= (left + right) / 2 <= shown[2] and shown[1] <= (bottom + top) / 2 <= shown[3]):
            continue  # It is cropped off.
        start = x.value * cosine + y.value * sine
        end = max(left * cosine + bottom * sine, right * cosine + top * sine)
        size = pdfium.FPDFText_GetFontSize(text, index) * math.hypot(matrix.c, matrix.d)
        found.append((turn, _Letter(letter.replace("\x02", "-"), start, end, x.value * sine - y.value * cosine, size)))
    usual = Counter(turn for turn, _ in found).most_common(1)
    return [letter for turn, letter in found if turn == usual[0][0]]


def _text(run: list[_Letter]) -> str:
    text, was_low = "", False
    for last, letter in zip([run[0], *run], run, strict=False):
        is_small = letter.size < _SMALL * run[0].size
        is_low = is_small and letter.baseline > run[0].baseline + _LOWERED * run[0].size
        text += " " if letter.start - last.end > _BETWEEN_WORDS * run[0].size else ""
        text += "_" if is_low and not was_low else ""
        is_raised = letter.baseline < run[0].baseline - _RAISED * run[0].size
        text += letter.text.translate(str.maketrans("0123456789", "⁰¹²³⁴⁵⁶⁷⁸⁹")) if is_raised else letter.text
        was_low = is_low
    return tidy(text)
