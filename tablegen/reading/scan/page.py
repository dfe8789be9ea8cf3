"""One scanned page, from its picture to lines of pieces that remember where they were seen."""

import re
from collections import Counter
from collections.abc import Iterator
from dataclasses import dataclass
from functools import partial
from itertools import pairwise

import cv2
import numpy as np

from tablegen.basics import limits
from tablegen.basics.richtext import one_line
from tablegen.reading.gridding import Line, Piece
from tablegen.reading.ocr_cells import Box, OcrCell, Picture, Readings, ScannedText
from tablegen.reading.scan import measures as size
from tablegen.reading.scan.figures import figure_text, is_sure, look_at
from tablegen.reading.scan.fractions import look_at_fraction
from tablegen.reading.scan.recogniser import Recognised, recognise
from tablegen.reading.scan.segment import TextLine, Word, text_lines, without_rules
from tablegen.reading.scan.straighten import TYPE_HEIGHT, Grey, straightened
from tablegen.reading.scan.typeface import Match, Typeface

PROSE = "(prose, not read)"

_H = TYPE_HEIGHT
_PICTURE_WIDTH = 1300
_WORDS_FOR_WAY_UP = 14
_LINES_CONSULTED = 16  # on each side, for where the columns stand
_MOST_SECOND_LOOKS = 90
_THOUSANDS_GAP = 0.65  # of the usual gap between the line's cells
# The recogniser's sureness of a word's least sure letter
_GUESSED, _FIT_TO_LEARN_FROM, _NO_SPECK, _SURE, _PLAINLY_READ = 0.5, 0.6, 0.8, 0.9, 0.98
_SURE_DECIMAL = r"(?<![1-9])(?<![0-9]{{2}}){0}|{0}(?![0-9]{{3}}(?![0-9]))"
_NO_READING = Readings({}, is_clear=False)


@dataclass
class _Cell:
    word: Word
    cutting: Grey
    found: Recognised | None = None
    look: Readings | None = None


class Page:
    def __init__(self, ink: Grey, number: int) -> None:
        self._whole = ink
        self._ink, rules = without_rules(ink)
        self._lines = text_lines(self._ink, rules)
        scale = min(_PICTURE_WIDTH / ink.shape[1], 1)
        small = cv2.resize(255 - ink, None, fx=scale, fy=scale, interpolation=cv2.INTER_AREA)
        jpeg = cv2.imencode(".jpg", small, [cv2.IMWRITE_JPEG_QUALITY, 55])[1].tobytes()
        self.picture = Picture(number, (ink.shape[1], ink.shape[0]), jpeg)

    def is_upside_down(self) -> bool:
        words = [word for line in self._lines for word in line.words if not word.is_dash]
        words = [
            word
            for word in words
            if 1.5 * _H < word.box.width < size.WIDEST_FIGURE * _H and word.box.height > size.SHORTEST_PIECE * _H
        ]
        cuttings = [self._cutting(word) for word in words[:: len(words) // _WORDS_FOR_WAY_UP + 1]]
        upright = sum(found.sureness for found in recognise(cuttings))
        if upright >= _SURE * len(cuttings):
            return False
        return sum(found.sureness for found in recognise([one[::-1, ::-1] for one in cuttings])) > upright

    def lines(self) -> list[Line]:
        rows = [[self._cell(word) for word in line.words] if line.is_wanted else [] for line in self._lines]
        limits.WORDS.enforce(sum(map(len, rows)))
        _recognise([cell for row in rows for cell in row])
        rows = self._with_fused_cells_parted(rows)
        rows = [self._with_thousands_joined(row, line) for row, line in zip(rows, self._lines, strict=True)]
        cells = [cell for row in rows for cell in row if not cell.word.is_dash]
        _recognise([cell for cell in cells if not cell.found])
        typeface = Typeface(_examples(cells))
        _read_figures(cells, typeface)
        if mislearnt := _mislearnt_digits(cells):
            typeface.shapes = {digit: shape for digit, shape in typeface.shapes.items() if digit not in mislearnt}
            _read_figures(cells, typeface)
        in_columns = _in_columns_of_figures(rows)
        unsure = [
            cell
            for cell in cells
            if (
                not is_sure(cell.look) or (_is_tall(cell.cutting) and len(cell.word.marks) < 3)
                if cell.look
                else id(cell) in in_columns and _is_garble(cell)
            )
        ]
        for cell in unsure[:_MOST_SECOND_LOOKS]:
            cell.look = _second_look(cell.cutting, cell.found, typeface, views=1)
        _unify_marks(cells)
        lines: list[Line] = []
        for row, line in zip(rows, self._lines, strict=True):
            kept = [cell for cell in row if id(cell) in in_columns or not _is_stray(cell) or _is_symbol(cell, rows)]
            pieces = [Piece(cell.word.box.left, cell.word.box.right, self._text(cell, typeface)) for cell in kept]
            if pieces or not line.is_wanted:
                lines.append(Line(len(lines) + 1, pieces or [Piece(0, 1, PROSE)], is_exact=True))
        return lines

    def _cell(self, word: Word) -> _Cell:
        return _Cell(word, self._cutting(word))

    def _cutting(self, word: Word) -> Grey:
        """The word's own marks alone, with margins as the recogniser likes them."""
        box = word.box
        own = np.zeros((box.height + 2, box.width + 2), np.uint8)
        for mark in word.marks:
            part = self._ink[max(mark.top - 1, 0) : mark.bottom + 1, max(mark.left - 1, 0) : mark.right + 1]
            top, left = mark.top - box.top, mark.left - box.left
            own[top : top + part.shape[0], left : left + part.shape[1]] = part
        spare = max(round(1.5 * _H) - own.shape[0], 6)
        return np.pad(own, [(spare // 2, spare - spare // 2), (4, 4)])

    def _with_fused_cells_parted(self, rows: list[list[_Cell]]) -> list[list[_Cell]]:
        """A run of figures is cut wherever other lines have a gap between two figures, as leader dots may hide one."""
        figures = [
            [cell.word.box for cell in row if cell.found and figure_text(cell.found) and _is_one_figure(cell)]
            for row in rows
        ]
        gaps = [
            [(one.right + two.left) / 2 for one, two in pairwise(row) if two.left - one.right < size.WIDEST_GUTTER * _H]
            for row in figures
        ]
        parted = []
        for index, row in enumerate(rows):
            near = [
                gap for other in gaps[max(index - _LINES_CONSULTED, 0) : index + _LINES_CONSULTED + 1] for gap in other
            ]
            parted.append([part for cell in row for part in self._parts(cell, near)])
        _recognise([cell for row in parted for cell in row if not cell.found])
        return parted

    def _parts(self, cell: _Cell, gutters: list[float]) -> list[_Cell]:
        box, marks, text = cell.word.box, cell.word.marks, cell.found.text if cell.found else ""
        inside = sorted(one for one in gutters if box.left + _H < one < box.right - _H)
        is_figures = sum(map(str.isdigit, text)) > max(3, 2 * sum(map(str.isalpha, text)))
        if not is_figures or len(marks) < 2 or (len(inside) < 2 and _is_one_figure(cell)):
            return [cell]
        spaces = {at: two.left - one.right for at, (one, two) in enumerate(pairwise(marks), start=1)}
        beside = [at for at in spaces if inside and abs(marks[at].left - inside[len(inside) // 2]) < _H]
        inner = [at for at in spaces if box.left + _H < marks[at].left < box.right - _H]
        if not (choices := beside or (inner if not _is_one_figure(cell) else [])):
            return [cell]
        # A point stands close before its figure, so a cut goes before a point and not after it.
        pull = [_H / 4 if mark.height < _H / 3 else 0 for mark in marks]
        cut = max(choices, key=lambda at: spaces[at] + pull[at] - pull[at - 1])
        parts = [self._cell(Word(some)) for some in (marks[:cut], marks[cut:])]
        _recognise(parts)
        return [piece for part in parts for piece in self._parts(part, gutters)]

    def _with_thousands_joined(self, row: list[_Cell], line: TextLine) -> list[_Cell]:
        """12 100 is one figure if its gap is much narrower than those between the line's cells.

        A minus sign that has broken in two is one sign.
        """
        gaps = [two.word.box.left - one.word.box.right for one, two in pairwise(row)]
        joined = row[:1]
        for gap, cell in zip(gaps, row[1:], strict=True):
            texts = " ".join((one.found and figure_text(one.found)) or "?" for one in (joined[-1], cell))
            is_narrow = gap < size.BETWEEN_THOUSANDS * line.height and gap < _THOUSANDS_GAP * np.percentile(gaps, 75)
            is_broken_minus = joined[-1].word.is_dash and gap < size.BREAK_IN_A_MINUS * _H and texts.startswith("? -")
            if is_broken_minus:
                joined[-1] = cell
            elif is_narrow and re.fullmatch(r"-?[0-9]{1,3} (?:[0-9]{3}\D?|[.,][0-9]+)|[0-9]+[.,]? [0-9]{1,4}", texts):
                joined[-1] = self._cell(Word(joined[-1].word.marks + cell.word.marks))
            else:
                joined.append(cell)
        return joined

    def _text(self, cell: _Cell, typeface: Typeface) -> ScannedText:
        if cell.word.is_dash or not cell.found:
            return self.seen("—", cell.word.box, Readings({"—": 0}, True))
        look = cell.look or _as_words(cell.found)
        seen = self.seen(next(iter(look.readings), "?"), cell.word.box, look)
        packed = cv2.imencode(".png", cell.cutting)[1].tobytes()
        seen.ocr.look_again = partial(_closer_look, packed, cell.found, typeface)
        return seen

    def seen(self, text: str, box: Box, look: Readings = _NO_READING) -> ScannedText:
        around = self._whole[max(box.top - 8, 0) : box.bottom + 8, max(box.left - 14, 0) : box.right + 14]
        return ScannedText(
            text,
            OcrCell(self.picture, box, cv2.imencode(".png", 255 - (around & 0xE0 | around >> 5))[1].tobytes(), look),
        )


def upright_page(grey: Grey, number: int) -> Page | None:
    """None if the page is blank."""
    ink = straightened(grey)
    if ink is None:
        return None
    page = Page(ink, number)
    return Page(np.ascontiguousarray(ink[::-1, ::-1]), number) if page.is_upside_down() else page


def _recognise(cells: list[_Cell]) -> None:
    cells = [cell for cell in cells if not cell.word.is_dash]
    for cell, found in zip(cells, recognise([cell.cutting for cell in cells], 0.85), strict=True):
        cell.found = found


def _is_one_figure(cell: _Cell) -> bool:
    """Two figures that have run together have two decimal points."""
    return not (cell.found and re.search(r"[.·-][0-9]{1,2} ?[.·-] ?[0-9]|[.·][0-9]+ [0-9]*[.·]", cell.found.text))


def _examples(cells: list[_Cell]) -> Iterator[tuple[Grey, str]]:
    """The figures that the recogniser is surest of. Those in the midst of the page come first, as heads are not."""
    texts = [
        (cell, text)
        for cell in cells
        if cell.found and cell.found.sureness > _FIT_TO_LEARN_FROM and (text := figure_text(cell.found))
    ]
    for cell, text in sorted(texts, key=lambda pair: -round(pair[0].found.sureness if pair[0].found else 0, 1)):
        if sum(map(str.isdigit, text)) > 1:
            yield cell.cutting, text.replace(" ", "")


def _read_figures(cells: list[_Cell], typeface: Typeface) -> None:
    for cell in cells:
        if cell.found and cell.word.box.width < size.WIDEST_FIGURE * _H:
            cell.look = look_at(cell.cutting, [cell.found], typeface)


def _mislearnt_digits(cells: list[_Cell]) -> set[str]:
    """Those that the typeface overrules more often than not. Their shapes must have been learnt from bad examples."""
    kept: Counter[str] = Counter()
    overruled: Counter[str] = Counter()
    for cell in cells:
        if cell.found and cell.look and cell.found.sureness > _SURE:
            told, chosen = (re.sub(r"\D", "", text) for text in (cell.found.text, next(iter(cell.look.readings))))
            for one, other in zip(told, chosen, strict=False) if len(told) == len(chosen) else ():
                (kept if one == other else overruled)[one] += 1
    return {digit for digit, count in overruled.items() if count > kept[digit] + 2}


def _unify_marks(cells: list[_Cell]) -> None:
    """A page has one decimal mark. Where it is points, a comma that can part no thousands is a blotted point."""
    firsts = [next(iter(cell.look.readings)) for cell in cells if cell.look]
    points, commas = (
        sum(bool(re.search(_SURE_DECIMAL.format(mark), text)) for text in firsts) for mark in ("[.]", ",")
    )
    if points > commas:
        for cell in cells:
            if cell.look:
                readings = [
                    (re.sub(_SURE_DECIMAL.format(","), ".", text), one) for text, one in cell.look.readings.items()
                ]
                cell.look = cell.look._replace(
                    readings=dict(sorted(dict(reversed(readings)).items(), key=lambda pair: pair[1]))
                )


def _in_columns_of_figures(rows: list[list[_Cell]]) -> set[int]:
    """The cells, by identity, that stand on a line of figures and have a figure a little above or below them."""
    found = set()
    for index, row in enumerate(rows):
        near = [
            cell.word.box
            for other in rows[max(index - _LINES_CONSULTED, 0) : index + _LINES_CONSULTED + 1]
            if other is not row
            for cell in other
            if cell.look
        ]
        if len(row) > 1 and 3 * sum(bool(cell.look) for cell in row) >= len(row):
            boxes = ((cell, cell.word.box) for cell in row)
            found |= {
                id(cell) for cell, box in boxes if any(one.left < box.right and box.left < one.right for one in near)
            }
    return found


def _is_garble(cell: _Cell) -> bool:
    return (
        bool(cell.found)
        and cell.word.box.width < size.WIDEST_GARBLE * _H
        and not re.search("[A-Za-z]{3}", cell.found.text if cell.found else "")
    )


def _is_stray(cell: _Cell) -> bool:
    """Such as the edge of the page, or a piece of a rule."""
    if cell.word.is_dash or not cell.found:
        return True
    is_slight = len(cell.found.text) < 3 and cell.found.sureness < _NO_SPECK and not (cell.look and cell.look.is_clear)
    return is_slight or not any(map(str.isalnum, cell.found.text.replace("=", "e")))


def _is_symbol(cell: _Cell, rows: list[list[_Cell]]) -> bool:
    """A lone italic letter is hard to read, but is no speck if it stands in a column of words that are plainer."""
    if cell.word.is_dash or not cell.found or not any(map(str.isalpha, cell.found.text)):
        return False
    box = cell.word.box
    words = [one for row in rows if len(row) > 2 for one in row if not one.look and not _is_stray(one)]
    return sum(one.word.box.left < box.right and box.left < one.word.box.right for one in words) > 2


def _as_words(found: Recognised) -> Readings:
    """The model knows Chinese, and sees it in blots."""
    text = one_line(re.sub("[\u2e80-\uffff]", "?", found.text))
    return Readings({text: 0}, found.sureness > _PLAINLY_READ) if text.strip("?.,-_:;·…— ") else _NO_READING


def _second_look(cutting: Grey, first: Recognised | None, typeface: Typeface, views: int) -> Readings | None:
    """Alone, drawn wider, and with its ink spread or thinned, as a person might tilt the page."""
    spread = cv2.GaussianBlur(cv2.dilate(cutting, np.ones((2, 2), np.uint8)), (0, 0), 0.7)
    variants = [
        (np.pad(spread, [(3, 3), (2, 2)]), 1.0),
        (cutting, 1.15),
        (np.pad(cv2.GaussianBlur(cutting, (0, 0), 1), 6), 1.1),
    ]
    found = [*filter(None, [first]), *(recognise([image], widening)[0] for image, widening in variants[:views])]
    look = look_at(cutting, found, typeface)
    is_sound = look and Match(typeface, cutting).reads(next(iter(look.readings)))
    is_plain = look and look.is_clear and (is_sound or not _is_tall(cutting))
    is_hyphened = first and first.sureness > _SURE and "-" in first.text
    fraction = look_at_fraction(cutting) if _may_be_fraction(cutting) and not is_plain and not is_hyphened else None
    if not fraction or not look:
        return fraction or look
    is_likelier = not is_sound and (_is_tall(cutting) or not first or first.sureness < _GUESSED)
    ahead, behind = (fraction, look) if is_likelier else (look, fraction)
    later = {
        text: further + (3 if is_sound else 1)
        for text, further in behind.readings.items()
        if text not in ahead.readings
    }
    return Readings(dict(sorted((ahead.readings | later).items(), key=lambda pair: pair[1])), is_clear=False)


def _inked_height(cutting: Grey) -> int:
    rows = np.flatnonzero(cutting.max(axis=1) > 128)
    return int(np.ptp(rows)) + 1 if len(rows) else 0


def _is_tall(cutting: Grey) -> bool:
    return _inked_height(cutting) > size.TALL_FIGURE * _H and cutting.shape[1] < size.WIDEST_TALL_FIGURE * _H


def _may_be_fraction(cutting: Grey) -> bool:
    return _inked_height(cutting) > size.SHORTEST_FRACTION * _H and cutting.shape[1] < size.WIDEST_FRACTION * _H


def _closer_look(packed: bytes, first: Recognised, typeface: Typeface) -> Readings:
    cutting = np.asarray(cv2.imdecode(np.frombuffer(packed, np.uint8), cv2.IMREAD_GRAYSCALE), np.uint8)
    return _second_look(cutting, first, typeface, views=3) or _as_words(first)
