"""Putting back the digits that a table-maker prints only now and then."""

import re
from decimal import Decimal
from itertools import compress, pairwise

from tablegen.checker.structure.notations.model import Column, Notation, changed_in, disorder_in, number_in, steps_in

# With fewer, the short figures could be misprints that have lost some digits. Those must be reported, not repaired.
_MIN_ABRIDGED = 3
_MIN_SHARE_ABRIDGED = 1 / 3
_MIN_SHARE_IN_ORDER = 3 / 4  # This allows for a misprint, which puts two steps out of order.
_GAIN_IN_ORDER = 4  # Many columns really do mix 1.2 with .8, so whole parts must remove nearly all the disorder.


def with_leading_digits(column: Column, heads: str) -> Column:
    """Give each short figure the first digits, and the point, of the last full one.

    | .20 | 0.246 |
    | 22  | 70    |   <- .22 and 0.270
    | 24  | 92    |
    | .26 | 0.311 |
    | 28  | 28    |
    """
    completed, full = [], ""
    for cell in column:
        full = cell.text if re.fullmatch(r"[0-9]*[.,·][0-9]+", cell.text) else full
        is_abridged = cell.text.isascii() and cell.text.isdigit() and len(cell.text) <= len(re.split("[.,·]", full)[-1])
        completed.append(cell.with_text(full[: -len(cell.text)] + cell.text) if is_abridged else cell)
    return completed


def _leading_digits_give_order(printed: Column, read: Column, heads: str) -> bool:
    """A column that is as orderly as it stands, such as 4.5, 6, 7.5, 9, is left alone."""
    if not _are_many(printed, read) or len({len(cell.text) for cell in changed_in(printed, read)}) > 1:
        return False
    are_short = [new is not old for old, new in zip(printed, read, strict=True) if new.is_figure]
    steps = steps_in(read)
    after_full_ones = list(compress(steps, (is_short and not was_short for was_short, is_short in pairwise(are_short))))
    for sign in (1, -1):
        is_better = sum(step * sign > 0 for step in steps) > sum(step * sign > 0 for step in steps_in(printed))
        if is_better and _are_in_order(steps, sign) and _are_in_order(after_full_ones, sign):
            return True
    return False


def _are_many(printed: Column, read: Column) -> bool:
    figures = sum(cell.is_figure for cell in read)
    return len(changed_in(printed, read)) >= max(_MIN_ABRIDGED, _MIN_SHARE_ABRIDGED * figures)


def _are_in_order(steps: list[Decimal], direction: int) -> bool:
    return sum(step * direction > 0 for step in steps) >= _MIN_SHARE_IN_ORDER * len(steps)


def with_whole_parts(column: Column, heads: str) -> Column:
    """Give each figure that begins with its point the whole part of the last figure that has one.

    | 6.0 | 2880 |
    | 5.9 | 2785 |
    | .8  | 2691 |   <- 5.8
    | .7  | 2599 |
    | 5.0 | 2000 |
    | 4.9 | 1921 |
    | .8  | 1843 |   <- 4.8
    | 4.0 | 1280 |
    """
    completed, whole = [], 0
    for cell in column:
        is_bare = cell.is_figure and cell.text.startswith((".", ",", "·"))
        whole = int(number_in(cell)) if cell.is_figure and not is_bare else whole
        completed.append(cell.with_text(f"{whole}{cell.text}") if is_bare and whole > 0 else cell)
    return completed


def _whole_parts_give_order(printed: Column, read: Column, heads: str) -> bool:
    steps = [abs(step) for step in steps_in(read)]
    are_small_steps = _are_in_order([1 - step for step in steps], 1)  # Or the whole part would change in every row.
    return (
        _are_many(printed, read)
        and are_small_steps
        and disorder_in(printed) > max(_GAIN_IN_ORDER * disorder_in(read) - 1, 1)
    )


LEADING_DIGITS = Notation(
    "first-digits-left-out", with_leading_digits, _leading_digits_give_order, r"[.,·][0-9]+\n[0-9]+\n"
)
WHOLE_PARTS = Notation("whole-part-left-out", with_whole_parts, _whole_parts_give_order, r"\n[1-9].*\n[.,·]")
