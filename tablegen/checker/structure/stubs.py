"""Reading a column as labels: blanks and dittos, fractions under a whole number, and feet and inches in two cells."""

import re
from collections import Counter
from fractions import Fraction
from itertools import pairwise

from tablegen.basics.decimals import fraction_text
from tablegen.checker.structure.cells import Cell

_INCHES_IN_A_FOOT = 12
_MIN_SIGNS_LEFT_OUT = 5  # Fewer could be misprints, which must be reported and not repaired.
_LABELS_SAMPLED = 2_000  # A column shows its style long before this, and a long file is then no slower.


def filled(column: list[Cell]) -> list[Cell]:
    """The label that holds for each row. A blank or a ditto mark means 'as above'."""
    printed = [at for at, cell in enumerate(column) if cell.reading.kind not in ("blank", "ditto")]
    if len(printed) == len(column) or not printed:
        return column
    run = len(column) // len(printed)
    if printed[0] > 0 and len(column) % run == 0 and all(at // run == group for group, at in enumerate(printed)):
        return [column[printed[min(at // run, len(printed) - 1)]] for at in range(len(column))]  # each is set midway
    labels = [column[0]]
    for cell in column[1:]:
        labels.append(labels[-1] if cell.reading.kind in ("blank", "ditto") and labels[-1].text else cell)
    return labels


def with_whole_numbers(column: list[Cell]) -> list[Cell]:
    """A stub that runs 1, ¼, ½, 2, ¼ means 1, 1¼, 1½, 2, 2¼, and one that runs 4.0, .2, .4 means 4.0, 4.2, 4.4."""
    if not any(map(_lacks_a_whole_number, column[:_LABELS_SAMPLED])):
        return column
    mended, whole = [], 0
    for cell in column:
        number = cell.reading.number if cell.is_figure else None
        if number is not None and number >= 1:
            whole = int(number)
        elif number and whole and cell.reading.denominator:
            cell = cell.saying(fraction_text(whole + Fraction(number).limit_denominator(cell.reading.denominator)))
        elif number and whole and _lacks_a_whole_number(cell):
            cell = cell.saying(f"{whole}{cell.text}")
        mended.append(cell)

    has_fractions = any(cell.reading.denominator for cell in column)
    is_more_orderly = (
        2 * _falls(mended) < _falls(column) if has_fractions else _falls(mended) == 0 and _falls(column) > 1
    )
    return mended if is_more_orderly else column


def _lacks_a_whole_number(cell: Cell) -> bool:
    return bool(cell.reading.denominator) or (cell.is_figure and cell.text.startswith((".", ",", "·")))


def feet_and_inches(feet: list[Cell], inches: list[Cell], heads: str) -> list[Cell] | None:
    """The two columns as one length, if their heads say that they are so, or the second wraps round as inches do."""
    pairs = [(one.reading.number, two.reading.number) for one, two in zip(feet[:200], inches, strict=False)]
    known = [(one, two) for one, two in pairs if one is not None and two is not None]
    if not known or any(one != one.to_integral_value() or not 0 <= two < _INCHES_IN_A_FOOT for one, two in known):
        return None
    is_headed = bool(re.search(r"(?is)\b(?:ft|feet)\b.*\bin(?:s|ches)?\b", heads))
    if not is_headed and not (known == sorted(set(known)) and any(two == 0 for _, two in known[1:])):
        return None
    return [
        one.saying(f"{one.reading.number} ft {two.text if two.is_numeric else 0} in") if one.is_figure else one
        for one, two in zip(feet, inches, strict=True)
    ]


def parts_of(column: list[Cell]) -> list[list[Cell]]:
    """A column for each number that the labels usually hold. A label with another count of them stays unreadable."""
    distinct = list(dict.fromkeys(cell for cell in column[:_LABELS_SAMPLED] if cell.text))
    counts = Counter(len(cell.numbers) if not cell.is_figure else -1 for cell in distinct)
    usual = max(counts, key=lambda count: (counts[count], count == -1), default=0)
    if usual == -1 or (usual == 0 and counts[-1]):
        bounds = {cell: _at_its_bound(cell) for cell in column if not cell.is_figure}
        return [[bounds.get(cell, cell) for cell in column] if bounds else column]
    parts = {cell: [cell.part(one) for one in cell.numbers] for cell in set(column) if len(cell.numbers) == usual}
    return [[parts[cell][at] if cell in parts else cell for cell in column] for at in range(usual)]


def _at_its_bound(cell: Cell) -> Cell:
    """Among plain numbers, a label such as '≥ 1.6' stands for its bound."""
    is_bounded = cell.text.startswith(("≤", "≥", "<=", ">=")) and len(cell.numbers) == 1
    return cell.part(cell.numbers[0]) if is_bounded else cell


def with_signs_carried(column: list[Cell]) -> list[Cell]:
    """A minus sign that is printed once holds until a plus sign, if that puts the column in order.

    −40   39   38   …   1   0   +1   2      means      −40   −39   −38   …   −1   0   1   2
    """
    if not any(cell.text.startswith(("-", "−", "–")) and cell.is_figure for cell in column[:_LABELS_SAMPLED]):
        return column
    signed, is_negative = [], False
    for cell in column:
        number = cell.reading.number if cell.is_figure else None
        if number is not None and (number <= 0 or cell.text.startswith("+")):
            is_negative = number < 0
        signed.append(cell.saying(f"-{cell.text}") if is_negative and number and number > 0 else cell)
    changed = sum(new is not old for new, old in zip(signed, column, strict=True))
    printed_signs = sum(cell.is_figure and (cell.reading.number or 0) < 0 for cell in column)
    is_a_convention = changed >= max(_MIN_SIGNS_LEFT_OUT, printed_signs)
    return signed if is_a_convention and 2 * _falls(signed) < _falls(column) else column


def _falls(cells: list[Cell]) -> int:
    """How often a number is no greater than the one before it."""
    numbers = [cell.reading.number or 0 for cell in dict.fromkeys(cells) if cell.is_figure]
    return sum(after <= before for before, after in pairwise(numbers))
