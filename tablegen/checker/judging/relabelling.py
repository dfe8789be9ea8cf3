"""A second look at each label of a scan that its own figures do not bear out.

A plain label may be read only in the ways that the picture supports. One that is hard to read may also be settled by
the even steps of its siblings, or by enough figures that suit one value and no other. The report then says so.
"""

import re
from collections import Counter
from collections.abc import Iterator
from fractions import Fraction
from functools import cache
from statistics import median_high

import numpy as np

from tablegen.basics.decimals import brief, fraction_text, plain_text
from tablegen.basics.units import Unit
from tablegen.checker.judging.findings import AGREES, CLOSE, Batch
from tablegen.checker.judging.fitting import best_value, distances_with
from tablegen.checker.judging.second_look import look_at
from tablegen.checker.judging.support import Label
from tablegen.checker.structure.cells import numbers_in
from tablegen.engine.calculation import Calculation
from tablegen.reading.cells import read_cell
from tablegen.reading.corrections import Place
from tablegen.spec.model import Spec
from tablegen.spec.term import Term

_REACH_OF_STEPS = 6  # labels on each side
_FEWEST_VOTES = 3  # for a step
# Figures vouch for a value only if this many agree with it, and most would not if it were moved by this share.
_FEWEST_TO_VOUCH = 3
_NUDGE = Fraction(1, 100)


def labels_reread(
    labels: list[Label], batches: list[Batch], calculation: Calculation, spec: Spec
) -> Iterator[tuple[dict[Place, str], str]]:
    """For each label that is settled, the cells to change, and a note if anything but the picture settled it."""
    for label in labels:
        if not label.findings[0].figure.is_scanned:
            continue
        if label.is_borne_out and _next_step(label) in (None, label.entry.number):
            continue
        under = set(label.findings)
        own = [
            batch.taken(np.flatnonzero([one in under for one in batch.findings] & ~np.isnan(batch.printed)))
            for batch in batches
        ]
        if own := [batch for batch in own if batch.findings]:
            term = Term(spec.terms[label.name].quantity, _usual_unit(label))
            if found := _better_reading(label, term, own, calculation):
                yield _changes(label, *found)


def _usual_unit(label: Label) -> Unit:
    """The unit of most labels of its field.

    Its own is not trusted, since a small fraction can be misread as a % sign.
    """
    return Counter(one.entry.unit for one in label.siblings).most_common(1)[0][0]


def _better_reading(
    label: Label, term: Term, batches: list[Batch], calculation: Calculation
) -> tuple[Fraction, str] | None:
    """The value, and what vouches for it besides the picture."""
    look, count = look_at(label.entry.cell), sum(len(batch.findings) for batch in batches)
    is_plain = look.is_clear and look.is_whole and label.entry.number is not None
    options = dict.fromkeys(_numbers_in(look.likeliest if is_plain else look.plausible, label), "")
    step = None if is_plain else _next_step(label)
    if not is_plain:
        options |= dict.fromkeys(_as_fractions(list(look.readings)), "")
    if step is not None:
        options = {step: "" if step in options else "the even steps of the labels round it"} | {
            value: voucher for value, voucher in options.items() if value != step
        }

    @cache
    def merit(value: Fraction) -> tuple[int, int]:
        distances = distances_with(term, value, batches, calculation)
        return int((distances <= CLOSE).sum()), int((distances <= AGREES).sum())

    sound = [one.entry.number for one in label.siblings if one.is_borne_out and one.entry.number]
    if not is_plain and sound and not label.is_borne_out:
        fitted = best_value(term, float(median_high(sound)) * float(term.unit.size), batches, calculation)
        # Printers choose round numbers, so a third digit is believed only among fractions, or if every figure agrees.
        value = Fraction(f"{fitted:.2g}")
        has_fractions = any(one.entry.denominator for one in label.siblings)
        if merit(value)[0] < merit(Fraction(fitted))[0] and (has_fractions or merit(Fraction(fitted))[1] == count):
            value = Fraction(fitted)
        close, agreeing = merit(value)
        is_pinned = all(2 * merit(value * (1 + side * _NUDGE))[1] < close for side in (-1, 1))
        if is_pinned and agreeing >= max(_FEWEST_TO_VOUCH, count / 2):
            options.setdefault(value, "the figures under it")
    merits = {value: merit(value) for value in options}
    present = merit(Fraction(label.entry.number)) if label.entry.number is not None else (0, 0)
    for value, voucher in options.items():  # in order of trust, so another must do clearly better to be preferred
        close, agreeing = merits[value]
        is_better = 2 * close >= count and merits[value] > present
        is_as_good_and_in_step = value == step != label.entry.number and close >= max(present[0], count / 4)
        is_among_the_best = agreeing >= max(one[1] for one in merits.values()) - count // 4
        if (is_better or is_as_good_and_in_step) and is_among_the_best:
            return value, voucher
    return None


def _numbers_in(readings: list[str], label: Label) -> Iterator[Fraction]:
    """What each reading of the label's cell gives for this number, which may be one of several in it."""
    texts = [number.text for number in label.entry.cell.numbers]
    at = texts.index(label.entry.text) if label.entry.text in texts else 0
    for reading in readings:
        for number in (
            [reading] if read_cell(reading).kind == "figure" else [one.text for one in numbers_in(reading)[at:]][:1]
        ):
            figure = read_cell(number)
            for value in {figure.number, figure.if_thousands} - {None}:
                yield Fraction(value or 0).limit_denominator(figure.denominator or 10**12)


def _as_fractions(readings: list[str]) -> Iterator[Fraction]:
    """A small vulgar fraction is apt to be read as two more digits: 7½ as 712."""
    for reading in readings:
        if found := re.fullmatch(r"(\d+)(12|14|34|18|38|58|78)", reading):
            yield int(found[1]) + Fraction(int(found[2][0]), int(found[2][1]))


def _next_step(label: Label) -> Fraction | None:
    """The value that the labels round it point to, or else a fair reading that carries on the step before it."""
    if (value := _by_even_steps(label)) is not None or label not in label.siblings[2:]:
        return value
    here = label.siblings.index(label)
    first, second = (one.entry.number for one in label.siblings[here - 2 : here])
    if first is None or second is None or 2 * second - first == label.entry.number:
        return None
    value = Fraction(2 * second - first)
    return value if value in _numbers_in(look_at(label.entry.cell).plausible, label) else None


def _by_even_steps(label: Label) -> Fraction | None:
    """The value that the sure labels round it point to, if most pairs of them point to one."""
    if label not in label.siblings:
        return None
    here = label.siblings.index(label)
    near = list(enumerate(label.siblings))[max(here - _REACH_OF_STEPS, 0) : here + _REACH_OF_STEPS + 1]
    sure = [(at, Fraction(one.entry.number)) for at, one in near if one.is_borne_out and one.entry.number is not None]
    votes = Counter(
        first + (second - first) * (here - at) / (other - at)
        for rank, (at, first) in enumerate(sure)
        for other, second in sure[rank + 1 : rank + 3]
    )
    return next((value for value, count in votes.items() if count >= _FEWEST_VOTES and 2 * count > votes.total()), None)


def _changes(label: Label, value: Fraction, voucher: str) -> tuple[dict[Place, str], str]:
    cell = label.entry.cell
    has_fractions = any(one.entry.denominator for one in label.siblings) and value.denominator in (2, 4, 8, 16, 32, 64)
    number = fraction_text(value) if has_fractions else plain_text(brief(value))
    if read_cell(number).if_thousands is not None:
        number += "0"  # so that its point cannot be taken for a thousands mark
    text = (
        number.join(cell.text.rsplit(label.entry.text, 1))
        if label.entry.text and label.entry.text in cell.text
        else number
    )
    places = [at for at, other in enumerate(cell.row.cells) if at == cell.position or (other and other is cell.text)]
    page = f"page {cell.row.page}, " if cell.row.page else ""
    note = (
        f"{label.name} = {number} in {page}line {cell.row.line} is hard to read, and was taken from {voucher}."
        if voucher
        else ""
    )
    return {(cell.index, at): text for at in places}, note
