"""A sign that is printed now and then, and holds down the column."""

from decimal import Decimal
from itertools import pairwise
from statistics import median

from tablegen.checker.structure.notations.model import Column, Notation, changed_in, disorder_in, number_in, steps_in

_MIN_SIGNS_LEFT_OUT = 5  # Fewer could be misprints, which must be reported and not repaired.
_WIDEST_STEP_THROUGH_ZERO = 3  # As a multiple of the usual step.
_MIN_STEPS_SAVED = 4  # Where a sign really is left out, the printed figures leap by several steps and more.
_MAX_SHARE_OUT_OF_ORDER = 0.1  # Corrections run steadily, but for a misprint or a single turn.


def with_signs_carried(column: Column, heads: str) -> Column:
    """Carry each minus sign down to the next zero or plus sign.

    | 1 | -.6 |
    | 2 | .5  |   <- -.5
    | 3 | .4  |
    | 4 | .3  |
    | 5 | .2  |
    | 6 | .1  |
    | 7 | 0   |
    | 8 | +.1 |
    """
    signed, is_negative = [], False
    for cell in column:
        if cell.is_figure and (number_in(cell) <= 0 or cell.text.startswith("+")):
            is_negative = number_in(cell) < 0
        signed.append(cell.with_text(f"-{cell.text}") if is_negative and number_in(cell) > 0 else cell)
    return signed


def _signs_make_it_smooth(printed: Column, read: Column, heads: str) -> bool:
    """A stray minus sign in a column of positive figures would make it leap through zero, or fall from its start.

    A column that really does pass through zero makes no leap as it is printed.
    """
    signs = sum(number_in(cell) < 0 for cell in printed)
    if len(changed_in(printed, read)) < max(_MIN_SIGNS_LEFT_OUT, signs):
        return False
    numbers = [number_in(cell) for cell in read if cell.is_figure]
    usual = median([abs(step) for step in steps_in(read) if step] or [Decimal(0)])
    through_zero = (abs(after - before) for before, after in pairwise(numbers) if before * after < 0)
    leaps = any(step > _WIDEST_STEP_THROUGH_ZERO * usual for step in through_zero)
    saved = sum(map(abs, steps_in(printed))) - sum(map(abs, steps_in(read)))
    is_smoother = saved > _MIN_STEPS_SAVED * usual and disorder_in(read) <= _MAX_SHARE_OUT_OF_ORDER * len(numbers)
    return is_smoother and not leaps and (signs > 1 or numbers[-1] > numbers[0])


SIGN_CARRIED = Notation("sign-carried", with_signs_carried, _signs_make_it_smooth, r"\n[-−–]")
