"""One scanned page, from its picture to lines of pieces that remember where they were seen."""

import re
from functools import partial
from itertools import pairwise

import cv2
import numpy as np

from tablegen.basics import limits
from tablegen.reading.gridding import Line, Piece
from tablegen.reading.ocr_cells import Box, OcrCell, Picture, Readings, ScannedText
from tablegen.reading.rows import PROSE
from tablegen.reading.scan import measures as size
from tablegen.reading.scan.figures import figure_text
from tablegen.reading.scan.layout import PageLayout, is_small_type
from tablegen.reading.scan.page_cells import PageCell, read_figures, recognise_cells, without_specks
from tablegen.reading.scan.recogniser import SURE, recognise
from tablegen.reading.scan.ruled_columns import RuledColumns
from tablegen.reading.scan.second_reading import NO_READING, as_words, closest_reading
from tablegen.reading.scan.straighten import TYPE_HEIGHT, Grey, straightened
from tablegen.reading.scan.text_lines import TextLine, Word
from tablegen.reading.scan.typeface import Typeface

_PICTURE_WIDTH = 1700  # Pixels. It is enough to read the figures when the page fills a sheet of paper.
_PICTURE_QUALITY = 55  # A JPEG file of this quality is still sharp for print.
_AROUND_A_CUTTING = 14, 8  # Pixels across and down, so that a reader sees any point or rule beside a figure.
_WORDS_FOR_WAY_UP = 14  # This many show which way up a page is, and take little time.
_NARROWEST_TELLING_WORD = 1.5 * TYPE_HEIGHT  # A narrower one, such as 8 or 0, reads the same either way up.
_THOUSANDS_GAP = 0.65  # A gap inside a figure is less than this share of the usual gap between the line's cells.
_USUAL_GAP_PERCENTILE = 75  # Up to half of a line's gaps may be inside its figures.
_TWO_PARTS_OF_A_FIGURE = re.compile(r"-?[0-9]{1,3} (?:[0-9]{3}\D?|[.,][0-9]+)|[0-9]+[.,]? [0-9]{1,4}")


def upright_page(grey: Grey, number: int) -> "Page | None":
    """None if the page is blank."""
    ink = straightened(grey)
    if ink is None:
        return None
    page = Page(ink, number)
    return Page(np.ascontiguousarray(ink[::-1, ::-1]), number) if page.is_upside_down() else page


class Page:
    def __init__(self, ink: Grey, number: int) -> None:
        self._ink, self._layout = ink, PageLayout(ink)
        scale = min(_PICTURE_WIDTH / ink.shape[1], 1)
        small = cv2.resize(255 - ink, None, fx=scale, fy=scale, interpolation=cv2.INTER_AREA)
        jpeg = cv2.imencode(".jpg", small, [cv2.IMWRITE_JPEG_QUALITY, _PICTURE_QUALITY])[1].tobytes()
        self.picture = Picture(number, (ink.shape[1], ink.shape[0]), jpeg)

    def is_upside_down(self) -> bool:
        """Whether a sample of its words is read more surely when they are turned over."""
        words = [word for line in self._layout.lines for word in line.words if _shows_the_way_up(word)]
        cuttings = [self._layout.cutting(word) for word in words[:: len(words) // _WORDS_FOR_WAY_UP + 1]]
        upright = sum(found.sureness for found in recognise(cuttings))
        if upright >= SURE * len(cuttings):
            return False
        return sum(found.sureness for found in recognise([cutting[::-1, ::-1] for cutting in cuttings])) > upright

    def lines(self) -> list[Line]:
        """Every line that has words. One that is too far from any table stands as a line of prose, unread."""
        text_lines = self._layout.lines
        rows = [[self._cell(word, line) for word in line.words] if line.is_wanted else [] for line in text_lines]
        limits.WORDS.enforce(sum(map(len, rows)))
        recognise_cells(rows)
        rows = [self._with_figures_joined(row, line) for row, line in zip(rows, text_lines, strict=True)]
        recognise_cells(rows)
        typeface = read_figures(rows)
        lines: list[Line] = []
        for row, line in zip(without_specks(rows), text_lines, strict=True):
            if row:
                lines.append(self._line(len(lines) + 1, row, line, typeface))
            elif not line.is_wanted:
                lines.append(Line(len(lines) + 1, [Piece(0, 1, PROSE)], is_exact=True))
        return lines

    def scanned_text(self, text: str, box: Box, readings: Readings = NO_READING) -> ScannedText:
        """The text, with a small picture of its place. The picture has eight greys, to keep the file small."""
        across, down = _AROUND_A_CUTTING
        around = self._ink[max(box.top - down, 0) : box.bottom + down, max(box.left - across, 0) : box.right + across]
        png = cv2.imencode(".png", 255 - (around & 0xE0 | around >> 5))[1].tobytes()
        return ScannedText(text, OcrCell(self.picture, box, png, readings))

    def _cell(self, word: Word, line: TextLine) -> PageCell:
        return PageCell(word, self._layout.cutting(word, line.letter_height), is_small_type(line.letter_height))

    def _with_figures_joined(self, row: list[PageCell], line: TextLine) -> list[PageCell]:
        """Where there are no rules, a gutter may have cut one figure in two, or a minus sign may have broken."""
        if columns := self._layout.columns.get(line):
            return self._with_phrases_joined(row, line, columns)
        gaps = [after.word.box.left - before.word.box.right for before, after in pairwise(row)]
        joined = row[:1]
        for gap, cell in zip(gaps, row[1:], strict=True):
            before = joined[-1]
            is_narrow = gap < min(
                size.BETWEEN_THOUSANDS * line.height, _THOUSANDS_GAP * float(np.percentile(gaps, _USUAL_GAP_PERCENTILE))
            )
            if before.word.is_dash and gap < size.BREAK_IN_A_MINUS * TYPE_HEIGHT and _as_figure(cell).startswith("-"):
                joined[-1] = cell
            elif is_narrow and _TWO_PARTS_OF_A_FIGURE.fullmatch(f"{_as_figure(before)} {_as_figure(cell)}"):
                joined[-1] = self._cell(Word(before.word.marks + cell.word.marks), line)
            else:
                joined.append(cell)
        return joined

    def _with_phrases_joined(self, row: list[PageCell], line: TextLine, columns: RuledColumns) -> list[PageCell]:
        """A subheading runs across the columns where their rules stop, so it is one cell although it was cut there."""
        joined, is_a_phrase = row[:1], bool(row and _has_a_word(row[0]))
        for cell in row[1:]:
            left, right = joined[-1].word.box.right, cell.word.box.left
            is_a_space = right - left < size.BETWEEN_PHRASES * line.height and columns.rule_stops_between(
                left, right, line
            )
            if is_a_space and (is_a_phrase or _has_a_word(cell)):
                joined[-1], is_a_phrase = self._cell(Word(joined[-1].word.marks + cell.word.marks), line), True
            else:
                joined.append(cell)
                is_a_phrase = _has_a_word(cell)
        return joined

    def _line(self, number: int, row: list[PageCell], line: TextLine, typeface: Typeface) -> Line:
        columns = self._layout.columns.get(line)
        ends = [(cell.word.box.left, cell.word.box.right) for cell in row]
        ends = columns.frame.to_middle(ends, line).tolist() if columns else ends
        pieces = [Piece(start, end, self._text(cell, typeface)) for (start, end), cell in zip(ends, row, strict=True)]
        return Line(number, pieces, is_exact=True, columns=columns.spans if columns else ())

    def _text(self, cell: PageCell, typeface: Typeface) -> ScannedText:
        if not cell.found:
            return self.scanned_text("—", cell.word.box, Readings({"—": 0}, True))
        readings = (cell.figure or as_words(cell.found))._replace(is_whole=not cell.word.has_lost_ink)
        text = self.scanned_text(next(iter(readings.readings), "?"), cell.word.box, readings)
        packed_cutting = cv2.imencode(".png", cell.cutting)[1].tobytes()
        text.ocr.look_again = partial(closest_reading, packed_cutting, cell.found, cell.typeface(typeface))
        return text


def _shows_the_way_up(word: Word) -> bool:
    is_of_telling_width = _NARROWEST_TELLING_WORD < word.box.width < size.WIDEST_FIGURE * TYPE_HEIGHT
    return is_of_telling_width and not word.is_dash and word.box.height > size.SHORTEST_PIECE * TYPE_HEIGHT


def _has_a_word(cell: PageCell) -> bool:
    return bool(re.search(r"[A-Za-z]{3}|=", cell.text)) and not (cell.found and figure_text(cell.found))


def _as_figure(cell: PageCell) -> str:
    return (cell.found and figure_text(cell.found)) or "?"
