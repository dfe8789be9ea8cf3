"""The cells of one page while they are being read, and what they can learn from one another."""

import re
from collections import Counter
from collections.abc import Iterator
from dataclasses import dataclass

from tablegen.reading.ocr_cells import Box, Readings
from tablegen.reading.scan import measures as size
from tablegen.reading.scan.figures import figure_readings, figure_text, is_sure
from tablegen.reading.scan.recogniser import FIT_TO_LEARN_FROM, NO_SPECK, SURE, Recognised, recognise
from tablegen.reading.scan.second_reading import is_tall, second_reading
from tablegen.reading.scan.small_decimals import with_decimals_enlarged
from tablegen.reading.scan.straighten import TYPE_HEIGHT, Grey
from tablegen.reading.scan.text_lines import Word
from tablegen.reading.scan.typeface import Typeface

_FIRST_WIDENING = 0.85  # Narrowed cuttings are read faster, and the doubtful ones are read again.
_LINES_CONSULTED = 16  # On each side. This finds a column's other figures even where it is sparse.
_MAX_SECOND_READINGS = 90  # Each takes about 20 ms. The checker asks for any others that it needs.
_OVERRULINGS_BY_CHANCE = 2  # A digit's shape is dropped only if it overrules this many more readings than it confirms.
_MIN_SHARE_OF_FIGURES = 1 / 3  # Of a line's cells, for it to be a row. The rest may be words or garble.
_MIN_WORDS_IN_A_COLUMN = 3  # Fewer could lie over one another by chance.
_MIN_LETTERS_IN_A_WORD = 3  # Anything shorter may be a misread figure or a speck.
_MAX_MARKS_IN_A_FRACTION = 2  # A tall word with more marks than this is a figure with a comma.
# Old-style figures are of several heights, so some look as if their decimals were small. Most of a page's do not.
_MIN_SMALL_DECIMALS, _MIN_SHARE_OF_SMALL_DECIMALS = 5, 0.6
# A mark that must be a decimal one, because it cannot be separating thousands.
_DECIMAL_MARK = r"(?<![1-9])(?<![0-9]{{2}}){0}|{0}(?![0-9]{{3}}(?![0-9]))"
_NO_TYPEFACE = Typeface([])


@dataclass(eq=False)
class PageCell:
    """`found` is what the recogniser made of it, and `figure` has its readings if it is a figure."""

    word: Word
    cutting: Grey
    is_small_type: bool = False
    found: Recognised | None = None
    figure: Readings | None = None

    @property
    def text(self) -> str:
        return self.found.text if self.found else ""

    def typeface(self, of_page: Typeface) -> Typeface:
        return _NO_TYPEFACE if self.is_small_type else of_page

    def is_over(self, box: Box) -> bool:
        return box.left < self.word.box.right and self.word.box.left < box.right


def recognise_cells(rows: list[list[PageCell]]) -> None:
    """Run the recogniser on each cell that it has not yet seen."""
    cells = [cell for row in rows for cell in row if not cell.word.is_dash and not cell.found]
    for cell, found in zip(cells, recognise([cell.cutting for cell in cells], _FIRST_WIDENING), strict=True):
        cell.found = found


def read_figures(rows: list[list[PageCell]]) -> Typeface:
    """Give each figure its readings, with the help of the page's own typeface, which is returned."""
    cells = [cell for row in rows for cell in row]
    _enlarge_small_decimals(cells)
    typeface = Typeface(_examples(cells))
    _read_with(typeface, cells)
    if mislearnt := _mislearnt_digits(cells):
        typeface.shapes = {digit: shape for digit, shape in typeface.shapes.items() if digit not in mislearnt}
        _read_with(typeface, cells)
    in_columns = _in_columns_of_figures(rows)
    for cell in [cell for cell in cells if _needs_a_second_reading(cell, cell in in_columns)][:_MAX_SECOND_READINGS]:
        if cell.found:
            cell.figure = second_reading(cell.cutting, cell.found, cell.typeface(typeface))
    _unify_decimal_marks(cells)
    return typeface


def without_specks(rows: list[list[PageCell]]) -> list[list[PageCell]]:
    """A slight or wordless mark is kept only in a column of figures, or as a symbol in a column of plainer words."""
    in_columns = _in_columns_of_figures(rows)
    words = [cell for row in rows if len(row) > 2 for cell in row if not cell.figure and not _may_be_a_speck(cell)]

    def is_a_symbol(cell: PageCell) -> bool:
        words_in_column = sum(cell.is_over(word.word.box) for word in words)
        return any(map(str.isalpha, cell.text)) and words_in_column >= _MIN_WORDS_IN_A_COLUMN

    return [
        [cell for cell in row if cell in in_columns or not _may_be_a_speck(cell) or is_a_symbol(cell)] for row in rows
    ]


def _enlarge_small_decimals(cells: list[PageCell]) -> None:
    """On a page that sets its decimals in smaller type, bring them to the size of the other digits, and read again."""
    decimals = [cell for cell in cells if re.search(r"[0-9][.,·][0-9]", cell.text)]
    enlarged = {cell: cutting for cell in decimals if (cutting := with_decimals_enlarged(cell.cutting)) is not None}
    if len(enlarged) >= max(_MIN_SMALL_DECIMALS, _MIN_SHARE_OF_SMALL_DECIMALS * len(decimals)):
        for cell, cutting in enlarged.items():
            cell.cutting, cell.found = cutting, None
        recognise_cells([list(enlarged)])


def _examples(cells: list[PageCell]) -> Iterator[tuple[Grey, str]]:
    """The figures of two digits or more that the recogniser is surest of, the surest first."""
    examples = [
        (round(cell.found.sureness, 1), cell.cutting, text.replace(" ", ""))
        for cell in cells
        if cell.found and cell.found.sureness > FIT_TO_LEARN_FROM and not cell.is_small_type
        if not cell.text.startswith("+")  # A plus sign must not be learnt as a 4.
        if (text := figure_text(cell.found)) and sum(map(str.isdigit, text)) > 1
    ]
    return ((cutting, text) for _, cutting, text in sorted(examples, key=lambda example: -example[0]))


def _read_with(typeface: Typeface, cells: list[PageCell]) -> None:
    for cell in cells:
        if cell.found and cell.word.box.width < size.WIDEST_FIGURE * TYPE_HEIGHT:
            cell.figure = figure_readings(cell.cutting, [cell.found], cell.typeface(typeface))


def _mislearnt_digits(cells: list[PageCell]) -> set[str]:
    """The digits that the typeface overrules more often than not. Their shapes were learnt from bad examples."""
    confirmed: Counter[str] = Counter()
    overruled: Counter[str] = Counter()
    for cell in cells:
        if cell.found and cell.figure and cell.found.sureness > SURE:
            seen, chosen = (re.sub(r"\D", "", text) for text in (cell.text, next(iter(cell.figure.readings))))
            for seen_digit, chosen_digit in zip(seen, chosen, strict=True) if len(seen) == len(chosen) else ():
                (confirmed if seen_digit == chosen_digit else overruled)[seen_digit] += 1
    return {digit for digit, count in overruled.items() if count > confirmed[digit] + _OVERRULINGS_BY_CHANCE}


def _needs_a_second_reading(cell: PageCell, is_in_a_column: bool) -> bool:
    if cell.figure:
        may_be_a_fraction = is_tall(cell.cutting) and len(cell.word.marks) <= _MAX_MARKS_IN_A_FRACTION
        return may_be_a_fraction or not is_sure(cell.figure)
    is_a_word = bool(re.search("[A-Za-z]" * _MIN_LETTERS_IN_A_WORD, cell.text))
    is_garble = bool(cell.found) and not is_a_word and cell.word.box.width < size.WIDEST_GARBLE * TYPE_HEIGHT
    return is_in_a_column and is_garble


def _unify_decimal_marks(cells: list[PageCell]) -> None:
    """A page has one decimal mark. Where that is the point, a comma that separates no thousands is a blotted point."""
    texts = [next(iter(cell.figure.readings)) for cell in cells if cell.figure]
    point, comma = (re.compile(_DECIMAL_MARK.format(mark)) for mark in ("[.]", ","))
    if sum(bool(point.search(text)) for text in texts) <= sum(bool(comma.search(text)) for text in texts):
        return
    for cell in cells:
        if cell.figure:
            readings: dict[str, float] = {}
            for text, behind in cell.figure.readings.items():
                readings.setdefault(comma.sub(".", text), behind)
            cell.figure = cell.figure._replace(readings=readings)


def _in_columns_of_figures(rows: list[list[PageCell]]) -> set[PageCell]:
    """The cells that stand in a row of figures, and have a figure a little above or below them."""
    found = set()
    for index, row in enumerate(rows):
        if len(row) > 1 and sum(bool(cell.figure) for cell in row) >= _MIN_SHARE_OF_FIGURES * len(row):
            nearby = rows[max(index - _LINES_CONSULTED, 0) : index + _LINES_CONSULTED + 1]
            figures = [cell.word.box for other in nearby if other is not row for cell in other if cell.figure]
            found |= {cell for cell in row if any(map(cell.is_over, figures))}
    return found


def _may_be_a_speck(cell: PageCell) -> bool:
    """Such as the edge of the page, or a piece of a rule."""
    if not cell.found:
        return True
    is_clear_figure = bool(cell.figure and cell.figure.is_clear)
    is_slight = len(cell.text) < _MIN_LETTERS_IN_A_WORD and cell.found.sureness < NO_SPECK and not is_clear_figure
    return is_slight or not any(letter.isalnum() or letter == "=" for letter in cell.text)
