"""The other values that a label might have, and where each idea comes from."""

import math
import re
from collections.abc import Iterable, Iterator
from enum import IntEnum
from fractions import Fraction

import numpy as np

from tablegen.basics.decimals import places_of
from tablegen.checker.judging.second_look import look_at
from tablegen.checker.labels.model import Label
from tablegen.checker.structure.cells import numbers_in
from tablegen.engine.points import Floats
from tablegen.reading.cells import read_cell

_MAX_DIGITS_CHANGED = 8  # A longer label is a program's output, which nobody mistypes.
_FINEST_FRACTION = 32  # Labels in inches seldom go further than thirty-seconds.
_MAX_FRACTIONS_TRIED = 4_000  # This reaches 125 inches, beyond which tables use whole numbers.
_MAX_DECADES = 6  # It bounds the search where a field's labels are wildly different in size.


class Origin(IntEnum):
    """Where a candidate comes from, in order of trust."""

    PRINT = 0
    EVEN_STEPS = 1
    ONE_DIGIT = 2
    ROUND_NUMBER = 3


def candidates_for(label: Label, origin: Origin, places: int) -> Floats:
    """Values in the unit of the label's field. `places` is the most that any label of that field is printed to."""
    match origin:
        case Origin.PRINT:
            return np.array([float(value) for value in _other_readings(label)])
        case Origin.EVEN_STEPS:
            return np.array([] if label.expected_value is None else [float(label.expected_value)])
        case Origin.ONE_DIGIT:
            return np.array(list(_with_one_digit_changed(label, places)))
        case Origin.ROUND_NUMBER:
            return _round_numbers(label)


def is_plainly_printed(label: Label) -> bool:
    """Whether there is no doubt about what the label says. That is so of every typed label."""
    if not label.is_scanned:
        return True
    readings = look_at(label.entry.cell)
    return readings.is_clear and readings.is_whole and label.value is not None


def _other_readings(label: Label) -> list[Fraction]:
    """A label that is clear, or that is in order as it was read, may change only to an equally likely reading."""
    if not label.is_scanned:  # A typed cell such as '57 3' or '3 (new)' may hold its number among other things.
        numbers = label.entry.cell.numbers if label.value is None else ()
        return list(_values_in([number.text for number in numbers], label))
    readings = look_at(label.entry.cell)
    if is_plainly_printed(label):
        return list(_values_in(readings.likeliest, label))
    texts = readings.likeliest if label.is_in_order else readings.plausible
    return [*_values_in(texts, label), *_as_fractions(readings.readings)]


def _values_in(texts: Iterable[str], label: Label) -> Iterator[Fraction]:
    """What each reading of the label's cell gives for this input. The cell may hold several, as in '1:2:4'."""
    printed = [number.text for number in label.entry.cell.numbers]
    position = printed.index(label.entry.text) if label.entry.text in printed else 0
    for text in texts:
        is_one_figure = read_cell(text).kind == "figure"
        numbers = [text] if is_one_figure else [number.text for number in numbers_in(text)[position : position + 1]]
        for figure in map(read_cell, numbers):
            for value in (figure.number, figure.if_thousands):
                if value is not None:
                    yield (
                        Fraction(value).limit_denominator(figure.denominator) if figure.denominator else Fraction(value)
                    )


def _as_fractions(texts: Iterable[str]) -> Iterator[Fraction]:
    """A small fraction is often read as two more digits, so that 7½ becomes 712."""
    for text in texts:
        if parts := re.fullmatch(r"(\d+)(12|14|34|18|38|58|78)", text):
            yield int(parts[1]) + Fraction(int(parts[2][0]), int(parts[2][1]))


def _with_one_digit_changed(label: Label, places: int) -> Iterator[float]:
    entry = label.entry
    if entry.number is None or entry.denominator or entry.is_carried:
        return
    places = max(places_of(entry.number), places if places <= _MAX_DIGITS_CHANGED else 0, 0)
    text = f"{entry.number:.{places}f}"
    to_field_unit = float(entry.unit.size / label.siblings.unit.size)
    for position in [position for position, letter in enumerate(text) if letter.isdigit()][:_MAX_DIGITS_CHANGED]:
        for digit in "0123456789".replace(text[position], ""):
            yield float(text[:position] + digit + text[position + 1 :]) * to_field_unit


def _round_numbers(label: Label) -> Floats:
    """Zero, and every number of three digits from a tenth of the field's least label to ten times its greatest."""
    sizes = [abs(float(value)) for value in [*label.siblings.supported_values, label.value] if value]
    if not sizes:
        return np.array([])
    highest = math.floor(math.log10(max(sizes))) + 1
    lowest = max(math.floor(math.log10(min(sizes))) - 1, highest - _MAX_DECADES)
    parts = [np.zeros(1), *(np.arange(100, 1000) * 10.0 ** (power - 2) for power in range(lowest, highest + 1))]
    if label.siblings.has_fractions:
        parts.append(np.arange(1, min(2 * max(sizes) * _FINEST_FRACTION, _MAX_FRACTIONS_TRIED)) / _FINEST_FRACTION)
    numbers: Floats = np.concatenate(parts)
    has_negatives = any(value < 0 for value in label.siblings.supported_values)
    return np.concatenate([numbers, -numbers]) if has_negatives else numbers
