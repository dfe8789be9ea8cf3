"""What a figure's neighbours say about it. A column is set in one style, so it shows up a lost point or a lost digit.

No formula is used here, so what is learnt is still evidence from the page.
"""

import re
from collections import Counter
from collections.abc import Iterator
from decimal import Decimal
from statistics import median
from typing import NamedTuple

from tablegen.reading.cells import LIKE_SIZE, read_cell
from tablegen.reading.ocr_cells import ABOUT_EQUAL, PLAIN, ScannedText
from tablegen.reading.rows import Row
from tablegen.reading.scan.measures import DIGIT_WIDTH
from tablegen.reading.scan.straighten import TYPE_HEIGHT

_NEAREST = 4  # On each side. Figures further away may have grown by a digit.
_ROWS_SEARCHED = 16  # On each side. This finds the nearest figures even in a sparse column.
_MIN_ALIKE = 2  # One neighbour in a style could itself be misread.
_MIN_SHORT_BY_DESIGN = 3  # Where so many figures are shorter than those beside them, the printer drops last zeros.
_SLIGHTLY_AHEAD = -ABOUT_EQUAL / 2  # Such a reading comes first, but the formula may still choose the original.
_PLAUSIBLE = (ABOUT_EQUAL + PLAIN) / 2  # Such a reading stops an accusation, but the formula may not choose it.
_PLAIN_FIGURE = re.compile(r"-?[0-9]*[.,]?[0-9]+")


class _Column(NamedTuple):
    """The plain figures above and below one cell, nearest first."""

    above: list[ScannedText]
    below: list[ScannedText]

    @property
    def nearest(self) -> list[ScannedText]:
        return self.above[:_NEAREST] + self.below[:_NEAREST]


def set_against_neighbours(rows: list[Row]) -> None:
    """Give figures the readings that their columns suggest, and mark those that may have lost a digit."""
    for row, position, cell, column in list(_figures_with_columns(rows)):
        if suggestion := _suggested_reading(cell, column):
            row.cells[position] = _also_read_as(cell, *suggestion)
    for _, _, cell, column in _figures_with_columns(rows):
        if _is_cut_short(cell, column) or _has_unread_ink(cell, column):
            cell.ocr.first = cell.ocr.first._replace(is_whole=False)


def _figures_with_columns(rows: list[Row]) -> Iterator[tuple[Row, int, ScannedText, _Column]]:
    for index, row in enumerate(rows):
        sides = rows[max(index - _ROWS_SEARCHED, 0) : index][::-1], rows[index + 1 : index + 1 + _ROWS_SEARCHED]
        for position in range(len(row.cells)):
            if cell := _figure_at(row, position):
                column = _Column(*(list(_figures_along(side, position, len(row.cells))) for side in sides))
                is_a_header = not column.above and not _figure_at(row, 0) and position > 0
                if not is_a_header:
                    yield row, position, cell, column


def _figure_at(row: Row, position: int) -> ScannedText | None:
    cell = row.cell(position)
    return cell if isinstance(cell, ScannedText) and _PLAIN_FIGURE.fullmatch(cell) else None


def _figures_along(rows: list[Row], position: int, width: int) -> Iterator[ScannedText]:
    """The figures at this position, as far as the first row that is not a row of figures."""
    for row in rows:
        if len(row.cells) != width or not any(_figure_at(row, other) for other in range(width)):
            return
        if cell := _figure_at(row, position):
            yield cell


def _suggested_reading(cell: ScannedText, column: _Column) -> tuple[str, float] | None:
    """Another reading of the figure, and how far it is behind the likeliest."""
    if _has_lost_a_leading_one(cell, column.nearest):
        return f"1{cell}", _PLAUSIBLE
    if _has_a_speck_before_it(cell, column.nearest):
        return cell[1:], _SLIGHTLY_AHEAD
    text = _with_the_columns_point(cell, column)
    return (text, _SLIGHTLY_AHEAD) if text else None


def _has_lost_a_leading_one(cell: ScannedText, near: list[ScannedText]) -> bool:
    """An old-style 1 is easily lost against a rule, so that .272 stands among figures such as 1.696."""
    alike = sum(_style(other) == _style(f"1{cell}") and other.startswith("1") for other in near)
    return cell.startswith(".") and alike > len(near) / 2


def _has_a_speck_before_it(cell: ScannedText, near: list[ScannedText]) -> bool:
    """A crumb of a rule is easily read as a point, so that .283 stands among figures such as 240."""
    has_no_like = not any(other.startswith((".", ",")) for other in near)
    return cell.startswith((".", ",")) and len(near) >= _MIN_ALIKE and has_no_like and _is_of_like_size(cell[1:], near)


def _with_the_columns_point(cell: ScannedText, column: _Column) -> str:
    """The figure with its point where its neighbours have theirs, if its own was lost or misread."""
    near, digits = column.nearest, _digits(cell)
    styles = Counter(
        _style(other)
        for other in near
        if len(_digits(other)) == len(digits) and _has_a_point(other) and other[0] != "-"
    )
    style, count = styles.most_common(1)[0] if styles else ("", 0)
    has_another_point = _has_a_point(cell) and (
        cell.startswith("-") or _style(cell).replace(",", ".") != style.replace(",", ".")
    )
    if count < _MIN_ALIKE or has_another_point or style == _style(cell):
        return ""
    text = style.replace("0", "{}").format(*digits)
    is_between_like_decimals = style.startswith(".") and all(style in map(_style, side[:_NEAREST]) for side in column)
    is_fine_as_it_is = _is_of_like_size(cell, near) and not cell.startswith(("-", "0")) and count <= len(near) / 2
    return text if is_between_like_decimals or (_is_of_like_size(text, near) and not is_fine_as_it_is) else ""


def _also_read_as(cell: ScannedText, text: str, behind: float) -> ScannedText:
    """The cell with a further reading, so far behind its likeliest, or ahead of it if that is negative."""
    ocr = cell.ocr
    ocr.suggested[text] = behind
    ocr.first = ocr.first.with_readings({text: behind})
    if behind > 0:
        ocr.first = ocr.first._replace(is_clear=False)
    return ScannedText(next(iter(ocr.first.readings)), ocr)


def _is_cut_short(cell: ScannedText, column: _Column) -> bool:
    """Whether it has fewer places and fewer digits than the figures next to it, in a column where that is rare."""
    above, below = column
    sides = [above[0], below[0]] if above and below else (above or below)[:2]
    if len(sides) < 2 or not _places(cell) < _places(sides[0]) == _places(sides[1]):
        return False
    like = [other for other in sides if _is_of_like_size(cell, [other])]
    is_shorter = bool(like) and all(len(_digits(cell)) < len(_digits(other)) for other in like)
    places = [_places(other) for other in [*reversed(above), cell, *below]]
    as_short = sum(own < min(before, after) for before, own, after in zip(places, places[1:], places[2:], strict=False))
    return is_shorter and as_short < _MIN_SHORT_BY_DESIGN


def _has_unread_ink(cell: ScannedText, column: _Column) -> bool:
    """Whether it is wider, by a whole digit, than the figures of its length near it."""
    if any(text[1:] == cell for text in cell.ocr.first.likeliest):  # The extra ink is a speck that was read as a point.
        return False
    widths = [other.ocr.box.width for other in column.nearest if _style(other) == _style(cell)]
    return len(widths) >= _MIN_ALIKE and cell.ocr.box.width > max(*widths, median(widths) + DIGIT_WIDTH * TYPE_HEIGHT)


def _is_of_like_size(text: str, near: list[ScannedText]) -> bool:
    size = _size(text)
    return 2 * sum(_size(other) / LIKE_SIZE <= size <= _size(other) * LIKE_SIZE for other in near) > len(near)


def _size(text: str) -> Decimal:
    return abs(read_cell(text).number_under(".") or Decimal(0))


def _digits(text: str) -> str:
    return re.sub(r"\D", "", text)


def _style(text: str) -> str:
    """The figure with every digit as 0, such as 00.0 for 31.5."""
    return re.sub(r"[0-9]", "0", text)


def _has_a_point(text: str) -> bool:
    return "." in text or "," in text


def _places(text: str) -> int:
    return len(text.replace(",", ".").partition(".")[2])
