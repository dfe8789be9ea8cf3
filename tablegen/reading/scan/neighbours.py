"""What a figure's neighbours say of it. A column is set in one style, so it shows up a lost point or a lost digit.

No formula is used here, so what is learnt is still evidence of the page.
"""

import re
from collections import Counter
from collections.abc import Iterator
from decimal import Decimal
from statistics import median

from tablegen.reading.cells import read_cell
from tablegen.reading.ocr_cells import ABOUT_EQUAL, PLAIN, ScannedText
from tablegen.reading.rows import Row
from tablegen.reading.scan.measures import DIGIT_WIDTH
from tablegen.reading.scan.straighten import TYPE_HEIGHT

_ROWS_CONSULTED = 4  # on each side
_FEWEST_ALIKE = 2
_LIKE_SIZE = 4  # the most by which a figure and a neighbour are likely to differ, as a factor
_PLAIN_FIGURE = re.compile(r"-?[0-9]*[.,]?[0-9]+")


def set_against_neighbours(rows: list[Row]) -> None:
    for mend in (_with_faint_marks, _doubted_if_partly_read):
        changes = [(row, at, mend(cell, above, below)) for row, at, cell, above, below in _with_columns(rows)]
        for row, at, cell in changes:
            row.cells[at] = cell


def _with_columns(rows: list[Row]) -> Iterator[tuple[Row, int, ScannedText, list[ScannedText], list[ScannedText]]]:
    """Each plain figure, with those over and under it in the same run of rows, nearest first."""

    def figure(row: Row, at: int) -> ScannedText | None:
        cell = row.cell(at)
        return cell if isinstance(cell, ScannedText) and _PLAIN_FIGURE.fullmatch(cell) else None

    def column(others: list[Row], at: int, width: int) -> Iterator[ScannedText]:
        for other in others:
            if len(other.cells) != width or not any(figure(other, place) for place in range(width)):
                return
            if cell := figure(other, at):
                yield cell

    for index, row in enumerate(rows):
        sides = (
            rows[max(index - 4 * _ROWS_CONSULTED, 0) : index][::-1],
            rows[index + 1 : index + 1 + 4 * _ROWS_CONSULTED],
        )
        for at in range(len(row.cells)):
            if cell := figure(row, at):
                above, below = (list(column(side, at, len(row.cells)))[:_ROWS_CONSULTED] for side in sides)
                is_a_header = not above and not figure(row, 0) and at > 0
                if not is_a_header:
                    yield row, at, cell, above, below


def _digits(text: str) -> str:
    return re.sub(r"\D", "", text)


def _style(text: str) -> str:
    return re.sub(r"[0-9]", "0", text)


def _size(text: str) -> Decimal:
    return abs(read_cell(text).number_under(".") or Decimal(0))


def _with_faint_marks(cell: ScannedText, above: list[ScannedText], below: list[ScannedText]) -> ScannedText:
    """A point is easily lost, or taken for a dash or a comma, and an old-style 1 is lost against a rule."""
    near, digits = above + below, _digits(cell)
    if (
        cell.startswith(".")
        and sum(_style(one) == _style(f"1{cell}") and one[0] == "1" for one in near) > len(near) / 2
    ):
        return _also_read_as(cell, f"1{cell}", (ABOUT_EQUAL + PLAIN) / 2)
    styles = Counter(
        _style(one) for one in near if len(_digits(one)) == len(digits) and re.search("[.,]", one) and one[0] != "-"
    )
    for style, count in styles.most_common(1):
        rest = iter(digits)
        text = "".join(next(rest) if letter == "0" else letter for letter in style)
        has_its_point = _style(cell).lstrip("-").replace(",", ".") != style.replace(",", ".") and re.search(
            "[.,]", cell
        )
        is_negative = cell.startswith("-") and re.search("[.,]", cell)
        if count < _FEWEST_ALIKE or text == cell or has_its_point or is_negative:
            break
        if style.startswith(".") and all(style in map(_style, side) for side in (above, below)):
            return _also_read_as(cell, text, -ABOUT_EQUAL / 2)
        if _suits(text, near) and not (_suits(cell, near) and not cell.startswith("-") and count <= len(near) / 2):
            return _also_read_as(cell, text, -ABOUT_EQUAL / 2)
    return cell


def _suits(text: str, near: list[ScannedText]) -> bool:
    size = _size(text)
    return 2 * sum(_size(one) / _LIKE_SIZE <= size <= _size(one) * _LIKE_SIZE for one in near) > len(near)


def _also_read_as(cell: ScannedText, text: str, behind: float) -> ScannedText:
    """With a further reading, so far behind its likeliest, or ahead of it if that is negative."""
    ocr = cell.ocr
    ocr.suggested[text] = behind
    ocr.first = ocr.first.with_readings({text: behind})
    if behind > 0:
        ocr.first = ocr.first._replace(is_clear=False)
    return ScannedText(next(iter(ocr.first.readings)), ocr)


def _doubted_if_partly_read(cell: ScannedText, above: list[ScannedText], below: list[ScannedText]) -> ScannedText:
    """A figure may have lost a digit if it is shorter than its neighbours, or has more ink than its length needs."""
    sides = [above[0], below[0]] if above and below else (above or below)[:_FEWEST_ALIKE]
    is_short = len(sides) == _FEWEST_ALIKE and _is_cut_short(cell, sides)
    like = [one.ocr.box.width for one in above + below if _style(one) == _style(cell)]
    is_wide = len(like) >= _FEWEST_ALIKE and cell.ocr.box.width > max(
        max(like), median(like) + DIGIT_WIDTH * TYPE_HEIGHT
    )
    if is_short or is_wide:
        cell.ocr.first = cell.ocr.first._replace(is_whole=False)
    return cell


def _is_cut_short(cell: ScannedText, sides: list[ScannedText]) -> bool:
    def places(text: str) -> int:
        return len(text.replace(",", ".").partition(".")[2])

    like = [one for one in sides if _suits(cell, [one])]
    has_fewer_places = places(cell) < places(sides[0]) == places(sides[1])
    return has_fewer_places and bool(like) and all(len(_digits(cell)) < len(_digits(one)) for one in like)
