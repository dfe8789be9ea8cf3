"""What a notation is, and the measures by which one is judged likely."""

from collections.abc import Callable
from decimal import Decimal
from itertools import pairwise
from typing import NamedTuple

from tablegen.checker.structure.cells import Cell

Column = list[Cell]
NEVER = "(?!)"  # The sign of a notation that is used only where it is stated.


class Notation(NamedTuple):
    """`read` gives a column's cells as this notation means them, and is also given the words over them.

    `is_likely` is given the cells as printed, the cells as read, and those words. `sign` is a pattern that
    must be found in those words or the cells, each on a line. It saves reading a field in every notation.
    """

    name: str
    read: Callable[[Column, str], Column]
    is_likely: Callable[[Column, Column, str], bool]
    sign: str


def number_in(cell: Cell) -> Decimal:
    return (cell.content.number if cell.is_figure else None) or Decimal(0)


def steps_in(column: Column) -> list[Decimal]:
    return [number_in(after) - number_in(before) for before, after in pairwise(one for one in column if one.is_figure)]


def disorder_in(column: Column) -> int:
    """How many steps go against the way in which most of the column runs."""
    steps = steps_in(column)
    return min(sum(step < 0 for step in steps), sum(step > 0 for step in steps))


def changed_in(printed: Column, read: Column) -> list[Cell]:
    """The printed cells that the notation reads in its own way."""
    return [old for old, new in zip(printed, read, strict=True) if new is not old]
