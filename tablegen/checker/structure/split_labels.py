"""Joining a number that is set in two cells: a header on two lines, or a figure in two columns."""

import re
from dataclasses import replace
from decimal import Decimal
from functools import partial
from itertools import islice, pairwise, takewhile

from tablegen.checker.structure.cells import Cell, Line
from tablegen.checker.structure.line_kinds import has_several_texts

_WHOLE_NUMBER = re.compile(r"([0-9]+)-?")
_SPLIT_FIGURE = re.compile(r"-?[0-9,]*\|(?:[.,·][0-9]+|[0-9]+[/⁄][0-9]+|[¼-¾⅐-⅞]|)|-?[0-9]*[.,·]\|[0-9]+")
_MIN_SPLIT_FIGURES = 2  # One could be a stray comma.
_LINES_EXAMINED = 2_000  # A longer file was written by a program, and programs do not split their headers.


def with_split_labels_joined(lines: list[Line]) -> list[Line]:
    """Join each whole number to the fraction under it, where that makes a row of rising labels.

    | Size | 1    | 1    | 1    | 2    |
    |      |      | 1/4  | 1/2  |      |   <- the labels are 1, 1 1/4, 1 1/2 and 2
    | 3    | 30.6 | 38.3 | 45.9 | 61.2 |
    """
    lines = list(lines)
    for index in range(min(len(lines), _LINES_EXAMINED) - 1):
        upper, lower = lines[index : index + 2]
        if len(upper) == len(lower) > 1 and (joined := _joined(upper, lower)):
            lines[index : index + 2] = [[_with_text(cell, "") for cell in upper], joined]
    return lines


def with_split_figures_joined(lines: list[Line]) -> list[Line]:
    """Join two columns under one header, where the first has whole numbers and the second what follows them.

    | Bore | Bore | Root | Root |
    | 2    |      | 1    | .414 |   <- 2 and 1.414
    | 2    | 1/4  | 1    | .500 |
    | 2    | 1/2  | 1    | .581 |
    """
    lines = list(lines)
    for index, header in enumerate(lines[:_LINES_EXAMINED]):
        shared = [left for left, right in pairwise(header) if left.text == right.text and not left.is_figure]
        for position in (cell.position for cell in shared if cell.text and has_several_texts(header)):
            rows = list(takewhile(partial(_is_split_at, position), islice(lines, index + 1, None)))
            if sum(_has_a_part(row, position) for row in rows) >= max(_MIN_SPLIT_FIGURES, len(rows) / 3):
                lines[index] = [
                    _with_text(cell, "") if cell.position == position + 1 else cell for cell in lines[index]
                ]
                lines[index + 1 : index + 1 + len(rows)] = [_joined_at(position, row) for row in rows]
    return lines


def _is_split_at(position: int, row: Line) -> bool:
    whole, part = (row[place].text if place < len(row) else "" for place in (position, position + 1))
    spans_both = whole == part and (not whole or row[position].is_figure)
    return spans_both or bool(_SPLIT_FIGURE.fullmatch(f"{whole}|{part}"))


def _has_a_part(row: Line, position: int) -> bool:
    return position + 1 < len(row) and row[position + 1].text not in ("", row[position].text)


def _joined_at(position: int, row: Line) -> Line:
    if position + 1 >= len(row) or not row[position + 1].text:
        return row
    whole, part = row[position : position + 2]
    gap = " " if part.content.denominator else ""
    text = whole.text if whole.text == part.text else f"{whole.text}{gap}{part.text}".strip()
    return [*row[:position], _with_text(whole, text), _with_text(part, ""), *row[position + 2 :]]


def _joined(upper: Line, lower: Line) -> Line | None:
    if upper[0].is_numeric or not _are_split_labels(upper[1:], lower[1:]):
        return None
    line = [_with_text(bottom, _joined_text(top, bottom)) for top, bottom in zip(upper, lower, strict=True)]
    numbers = [cell.content.number or Decimal(0) for cell in line[1:] if cell.text]
    return line if all(first < second for first, second in pairwise(numbers)) else None


def _are_split_labels(upper: Line, lower: Line) -> bool:
    """Some labels must stand on one line alone. Otherwise these would be two levels, or two rows of figures."""
    pairs = [(top, bottom) for top, bottom in zip(upper, lower, strict=True) if top.text or bottom.text]
    split = [(top, bottom) for top, bottom in pairs if top.text and bottom.text]
    return 0 < len(split) < len(pairs) and all(_is_mixed_number(*pair) for pair in split)


def _is_mixed_number(top: Cell, bottom: Cell) -> bool:
    is_proper_fraction = bool(bottom.content.denominator) and 0 < (bottom.content.number or 0) < 1
    return is_proper_fraction and bool(_WHOLE_NUMBER.fullmatch(top.text))


def _joined_text(top: Cell, bottom: Cell) -> str:
    return f"{top.text.removesuffix('-')} {bottom.text}" if top.text and bottom.text else top.text or bottom.text


def _with_text(cell: Cell, text: str) -> Cell:
    return replace(cell.with_text(text), source=None)
