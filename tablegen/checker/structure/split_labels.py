"""Joining the headers that a narrow column has forced onto two lines."""

import re
from dataclasses import replace
from decimal import Decimal
from itertools import pairwise

from tablegen.checker.structure.cells import Cell, Line

_WHOLE_NUMBER = re.compile(r"([0-9]+)-?")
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
