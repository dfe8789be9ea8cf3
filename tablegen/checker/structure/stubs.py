"""Reading a column as labels, by the conventions that printers use to save type."""

import re
from collections import Counter
from decimal import Decimal
from fractions import Fraction
from itertools import pairwise

from tablegen.basics.decimals import fraction_text
from tablegen.checker.structure.cells import Cell
from tablegen.checker.structure.notations.model import number_in

_RATIO = re.compile(r"([0-9]{1,3})(?: in | to | on | ?: ?)([1-9][0-9]{0,5}(?:\.[0-9]{1,3})?)")
_INCHES_IN_A_FOOT = 12
_LABELS_SAMPLED = 2_000  # A column shows its style long before this, and a long file is then no slower.
_LENGTHS_SAMPLED = 200  # Inches start again within twelve rows, so this is plenty.
_PLAIN_FIGURE = -1  # It stands for the count of numbers in a label that is simply a figure.


def filled(column: list[Cell]) -> list[Cell]:
    """The label that applies to each row. A blank or a ditto mark means 'as above'.

    | 12  | .004 | .266 |
    | do. | .008 | .353 |   <- 12
    |     | .012 | .412 |   <- 12
    """
    printed = [index for index, cell in enumerate(column) if cell.content.kind not in ("blank", "ditto")]
    if len(printed) == len(column) or not printed:
        return column
    rows_each = len(column) // len(printed)
    if _are_centred_in_groups(printed, rows_each, len(column)):
        return [column[printed[min(index // rows_each, len(printed) - 1)]] for index in range(len(column))]
    labels = [column[0]]
    for cell in column[1:]:
        labels.append(labels[-1] if cell.content.kind in ("blank", "ditto") and labels[-1].text else cell)
    return labels


def _are_centred_in_groups(printed: list[int], rows_each: int, row_count: int) -> bool:
    """Whether each label stands in the middle of its group of rows, and so applies to the rows above it too.

    | n  | p    | k    |
    |    | .004 | .266 |   <- 12
    | 12 | .008 | .353 |
    |    | .012 | .412 |
    """
    has_one_in_each_group = all(index // rows_each == group for group, index in enumerate(printed))
    return printed[0] > 0 and row_count % rows_each == 0 and has_one_in_each_group


def with_whole_numbers(column: list[Cell]) -> list[Cell]:
    """Put the last whole number before each bare fraction, if that puts the column in order.

    | 1   | .785 |
    | 1/4 | 1.23 |   <- 1 1/4
    | 1/2 | 1.77 |   <- 1 1/2
    """
    if not any(cell.content.denominator and not cell.notation for cell in column[:_LABELS_SAMPLED]):
        return column
    completed, whole = [], 0
    for cell in column:
        number = number_in(cell)
        if number >= 1:
            whole = int(number)
        elif number and whole and (denominator := cell.content.denominator):
            cell = cell.with_text(fraction_text(whole + Fraction(number).limit_denominator(denominator)))
        completed.append(cell)
    return completed if 2 * _falls(completed) < _falls(column) else column


def feet_and_inches(feet: list[Cell], inches: list[Cell], headers: str) -> list[Cell] | None:
    """Two columns as one length, if their headers say so or the second starts again at zero as inches do.

    | 1 | 6 | 1.77 |   <- 1 ft 6 in
    | 1 | 9 | 2.41 |
    | 2 | 0 | 3.14 |
    """
    numbers = zip(
        *([cell.content.number for cell in column[:_LENGTHS_SAMPLED]] for column in (feet, inches)), strict=True
    )
    lengths = [(whole, part) for whole, part in numbers if whole is not None and part is not None]
    if not lengths or not all(_could_be_a_length(*length) for length in lengths):
        return None
    is_headed = bool(re.search(r"(?is)\b(?:ft|feet)\b.*\bin(?:s|ches)?\b", headers))
    counts_like_inches = lengths == sorted(set(lengths)) and any(part == 0 for _, part in lengths[1:])
    return list(map(_as_a_length, feet, inches)) if is_headed or counts_like_inches else None


def _could_be_a_length(feet: Decimal, inches: Decimal) -> bool:
    return feet == feet.to_integral_value() and 0 <= inches < _INCHES_IN_A_FOOT


def _as_a_length(feet: Cell, inches: Cell) -> Cell:
    text = f"{feet.content.number} ft {inches.text if inches.is_numeric and not inches.notation else 0} in"
    return feet.with_text(text) if feet.is_figure else feet


def parts_of(column: list[Cell]) -> list[list[Cell]]:
    """A column for each number that the labels usually hold. A label with another count of them stays unreadable.

    | Size  | Area | Weight |
    | 2 x 4 | 8.00 | 27.2   |   <- two labels, 2 and 4
    """
    distinct = dict.fromkeys(cell for cell in column[:_LABELS_SAMPLED] if cell.text)
    counts = Counter(_PLAIN_FIGURE if cell.is_figure else len(cell.numbers) for cell in distinct)
    usual = max(counts, key=lambda count: (counts[count], count == _PLAIN_FIGURE), default=0)
    if usual == _PLAIN_FIGURE or (usual == 0 and counts[_PLAIN_FIGURE]):
        return [_with_bounds_as_numbers(column)]
    numbers = {cell: cell.numbers for cell in set(column)}
    shared = (
        set.intersection(*({number.symbol for number in cell.numbers} for cell in distinct)) - {""}
        if len(counts) > 1
        else set()
    )
    if shared:  # Some labels have a further number, as 'g = 0.1; n = 3' has beside 'g = 0.1'.
        usual = len(shared)
        numbers = {cell: tuple(number for number in own if number.symbol in shared) for cell, own in numbers.items()}
    parts = {cell: list(map(cell.part, own)) for cell, own in numbers.items() if len(own) == usual}
    return [[parts[cell][index] if cell in parts else cell for cell in column] for index in range(usual)]


def as_ratios(column: list[Cell]) -> list[Cell]:
    """The labels as fractions, if most are ratios in words. Their two numbers may also be labels by themselves.

    | Steel    | k    |
    | 1 in 250 | .292 |   <- 1/250
    | 1 in 125 | .384 |
    """
    ratios = {cell: found for cell in set(column[:_LABELS_SAMPLED]) if (found := _RATIO.fullmatch(cell.text))}
    if 2 * len(ratios) <= len(set(column)):
        return []
    quotients = {cell: cell.with_text(str(Fraction(found[1]) / Fraction(found[2]))) for cell, found in ratios.items()}
    return [quotients.get(cell, cell) for cell in column]


def _with_bounds_as_numbers(column: list[Cell]) -> list[Cell]:
    """Among plain numbers, a label such as '≥ 1.6' stands for its bound."""
    bounds = {
        cell: cell.part(cell.numbers[0])
        for cell in column
        if not cell.is_figure and cell.text.startswith(("≤", "≥", "<=", ">=")) and len(cell.numbers) == 1
    }
    return [bounds.get(cell, cell) for cell in column] if bounds else column


def _falls(cells: list[Cell]) -> int:
    """How often a number is no greater than the one before it."""
    numbers = [number_in(cell) for cell in dict.fromkeys(cells) if cell.is_figure]
    return sum(after <= before for before, after in pairwise(numbers))
