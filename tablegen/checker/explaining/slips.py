"""Slips of the pen or the type, seen by setting a printed figure beside the correct one.

Each guess has a weight: roughly, the chance that a fault is of this kind and gives just this figure. So a kind
that could have given many figures, as one wrong digit could, counts for less than one that could give few.
"""

from collections.abc import Iterator
from decimal import Context, Decimal
from typing import NamedTuple

from tablegen.basics.decimals import places_of
from tablegen.checker.judging.findings import Finding
from tablegen.checker.transcribing.transcript import Entry
from tablegen.engine.rounding import Precision
from tablegen.errors import counted

_LOOK_ALIKES = {frozenset(pair) for pair in ("09", "06", "08", "17", "14", "27", "35", "38", "49", "56", "68", "89")}
_CONTEXT = Context(prec=1000)  # No figure that is read is longer, so nothing is rounded.

# Roughly the share of all misprints that are of each kind.
_WRONG_DIGIT = 0.25
_TRANSPOSITION = 0.12
_MOVED_POINT = 0.05
_MOVED_POINT_AND_MORE_DIGITS = 0.01
_GAIN_IF_DIGITS_LOOK_ALIKE = 2
_FURTHEST_MOVED = 6  # Places. A figure that is out by more than a million is something else.


class Guess(NamedTuple):
    kind: str
    text: str
    weight: float
    label: tuple[Entry, str] | None = None


def look_alike(digit: str, other: str) -> bool:
    return frozenset(digit + other) in _LOOK_ALIKES


def digit_strings(number: Decimal, other: Decimal) -> tuple[str, str]:
    """The digits of two numbers, place for place."""
    places = max(places_of(number), places_of(other))
    first, second = (str(int(value.copy_abs().scaleb(places, _CONTEXT))) for value in (number, other))
    length = max(len(first), len(second))
    return first.zfill(length), second.zfill(length)


def coarser_precision_remark(finding: Finding) -> str:
    """A remark for a figure that is right but for zeros at its end, as 112.0 is for 112.3. That is no misprint."""
    printed = finding.figure.entry.number
    if not printed or finding.correct is None or finding.figure.entry.denominator:
        return ""
    digits = printed.normalize(_CONTEXT)
    is_right = abs(float(printed) - finding.computed) <= 10.0 ** -places_of(digits) / 2
    count = len(digits.as_tuple().digits)
    return f"It is right to {count} significant figures." if is_right and count > 1 else ""


def slips(finding: Finding) -> Iterator[Guess]:
    """Guesses that the point has moved, that one digit is wrong, or that two have changed places."""
    printed, correct = finding.figure.entry.number, finding.correct
    if printed is not None and correct is not None and not finding.figure.entry.denominator:
        yield from slips_between(printed, correct, finding.computed, finding.last_place)


def slips_between(printed: Decimal, correct: Decimal, computed: float, unit: Decimal) -> Iterator[Guess]:
    """`correct` is `computed` rounded to the last place, whose size is `unit`."""
    if printed * correct < 0:
        return
    yield from _moved_point(printed, correct, computed, unit)

    if places_of(printed) < places_of(correct) and places_of(correct) > 0:  # Dropped zeros are not wrong digits.
        correct = Precision("places", max(places_of(printed), 0)).round(correct)
    seen, right = digit_strings(printed, correct)
    wrong = [index for index, (a, b) in enumerate(zip(seen, right, strict=True)) if a != b]
    count = max(len(correct.as_tuple().digits), 2)
    if len(wrong) == 1:
        had, should = seen[wrong[0]], right[wrong[0]]
        alike = look_alike(had, should)
        text = f"one wrong digit, {had} for {should}" + ", which look alike" * alike
        yield Guess("digit", text, _WRONG_DIGIT / (9 * count) * (_GAIN_IF_DIGITS_LOOK_ALIKE if alike else 1))
    if len(wrong) == 2 and seen[wrong[0] : wrong[1] + 1] == right[wrong[1]] + right[wrong[0]]:
        pair = slice(wrong[0], wrong[1] + 1)
        yield Guess(
            "transposed", f"two digits transposed, {seen[pair]} for {right[pair]}", _TRANSPOSITION / (count - 1)
        )


def _moved_point(printed: Decimal, correct: Decimal, computed: float, unit: Decimal) -> Iterator[Guess]:
    if not printed or not correct:
        return
    shift = round(float((printed / correct).log10()))
    if 0 < abs(shift) <= _FURTHEST_MOVED:
        side = "right" if shift > 0 else "left"
        text = f"the decimal point is {counted(abs(shift), 'place')} too far {side}"
        if printed == correct.scaleb(shift, _CONTEXT):
            yield Guess("decimal-point", text, _MOVED_POINT)
        elif abs(printed - Decimal(computed).scaleb(shift)) <= unit / 2 and len(printed.as_tuple().digits) > 1:
            yield Guess("decimal-point", text, _MOVED_POINT_AND_MORE_DIGITS)
