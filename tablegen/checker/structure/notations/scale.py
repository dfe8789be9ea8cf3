"""Columns that are given to the nearest half or quarter, or in a power of ten."""

from dataclasses import replace
from functools import partial

from tablegen.checker.structure.notations.model import Column, Notation, changed_in, number_in
from tablegen.reading.cells import power_of_ten_in

_MIN_DIFFERENT_FIGURES = 8  # So many tenths all end in 0 or 5 by chance once in 400,000 columns.
_MIN_SHARE_ON_THE_STEP = 0.9  # The rest may be misprints.


def to_the_nearest(denominator: int, column: Column, heads: str) -> Column:
    """Take each figure that is a multiple of the fraction to be rounded to it, and no more finely.

    | 1 | 26.5 |
    | 2 | 20.5 |
    | 3 | 17   |   <- anything from 16.75 to 17.25
    | 4 | 14   |
    | 5 | 12.5 |
    | 6 | 11   |
    | 7 | 9.5  |
    | 8 | 9    |
    """
    name = ROUNDINGS[denominator]
    return [
        cell.meaning(replace(cell.content, denominator=denominator), name)
        if cell.is_figure
        and not cell.content.denominator
        and (number_in(cell) * denominator).as_integer_ratio()[1] == 1
        else cell
        for cell in column
    ]


def _keep_to_the_step(denominator: int, printed: Column, read: Column, heads: str) -> bool:
    on_the_step = changed_in(printed, read)
    numbers = set(map(number_in, on_the_step))
    needs_the_step = sum(number.as_integer_ratio()[1] == denominator for number in numbers) > 1
    are_nearly_all = len(on_the_step) >= _MIN_SHARE_ON_THE_STEP * sum(cell.is_figure for cell in printed)
    return needs_the_step and are_nearly_all and len(numbers) >= _MIN_DIFFERENT_FIGURES


def in_the_power_of_its_head(column: Column, heads: str) -> Column:
    """Multiply each figure by the power of ten in the column's head.

    | p, × 10⁻³ | k    |
    | 4         | .292 |   <- 0.004
    | 8         | .384 |
    """
    power = power_of_ten_in(heads)
    return [
        cell.meaning(replace(cell.content, number=number_in(cell).scaleb(power), if_thousands=None), POWER_OF_TEN.name)
        if cell.is_figure and power
        else cell
        for cell in column
    ]


def _has_a_negative_power(printed: Column, read: Column, heads: str) -> bool:
    """Books use '× 10³' both for figures that have been multiplied and for those that are yet to be."""
    return power_of_ten_in(heads) < 0


ROUNDINGS = {2: "halves", 4: "quarters"}
_ENDINGS = {2: r"[.,·]50*\n", 4: r"[.,·][27]50*\n"}
ROUNDED_TO_FRACTIONS = [
    Notation(name, partial(to_the_nearest, denominator), partial(_keep_to_the_step, denominator), _ENDINGS[denominator])
    for denominator, name in ROUNDINGS.items()
]
POWER_OF_TEN = Notation("power-of-ten", in_the_power_of_its_head, _has_a_negative_power, "10[⁻^]")
