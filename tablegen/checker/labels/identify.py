"""Deciding when the figures under a label identify another value for it.

    p       10      12      51      20       <- the header reads 51, and its figures fit 15
    .004   .246    .266    .292    .328
    .008   .328    .353    .384    .428
    .012   .384    .412    .446    .493

The figures are then judged at that value, so that a misprint among them is still found. If the label is plainly
printed, the contradiction is a finding. If a scan left it in doubt, the doubt is settled and a note says how.
"""

import re
from dataclasses import dataclass, replace
from difflib import SequenceMatcher
from fractions import Fraction

from tablegen.checker.confirming.doubts import with_faint_marks
from tablegen.checker.judging.comparison import Comparison
from tablegen.checker.judging.second_look import look_at
from tablegen.checker.labels.alternatives import Alternative, alternatives_for, figures_tried
from tablegen.checker.labels.candidates import Origin, is_plainly_printed
from tablegen.checker.labels.model import FAILING_SHARE, Label, labels_of
from tablegen.checker.transcribing.transcript import Transcript
from tablegen.reading.cells import read_cell
from tablegen.reading.corrections import Place

# One figure fits some value by chance, and two often do, because a table's columns are derived from each other.
MIN_FIGURES_TO_IDENTIFY = 3

# A table that was calculated loosely has many close figures, which a slightly wrong label could turn into agreements.
_WORTH_OF_AGREEING = 0.3
_MIN_SHARE_AGREEING = 1 / 3  # A third of close figures agree by chance.

# On real tables, the labels that were rightly replaced all moved by over 8%, and those wrongly replaced by under 6%.
_MIN_MOVE_OF_A_LABEL = Fraction(7, 100)

_EVIDENCE = {Origin.EVEN_STEPS: "the even steps of the labels around it"}


@dataclass(frozen=True)
class LabelReview:
    """What the figures say about a table's labels.

    The `settled` labels were unclear in a scan, and the `contradicted` ones are plainly printed. Each of the
    `rivalled` labels has another value that would explain its mismatches, on too little evidence to adopt it.
    """

    labels: list[Label]
    settled: list[Alternative]
    contradicted: list[Alternative]
    rivalled: list[Alternative]


def review_labels(comparison: Comparison) -> LabelReview:
    """Nothing in a tidy file was guessed, so its labels are believed. A better value is only offered as a cause."""
    guessed = [finding for finding in comparison.findings if not finding.figure.is_tidy]
    review = LabelReview(labels_of(guessed, comparison.transcript), [], [], [])
    suspects = sorted(filter(_is_suspect, review.labels), key=lambda label: -len(label.findings))
    claimed = set[object]()
    for label, alternatives in alternatives_for(suspects, comparison).items():
        if not claimed.isdisjoint(label.findings):  # Its figures must first be judged under the other new label.
            continue
        if choice := _another_reading(label, alternatives):
            review.settled.append(choice)
        elif choice := _identified_by_figures(label, alternatives):
            (
                review.contradicted if _is_legible(label) and not _may_be_our_misreading(choice) else review.settled
            ).append(choice)
        elif rival := _rival(label, alternatives):
            review.rivalled.append(rival)
        claimed.update(label.findings if choice else ())
    return review


def _is_suspect(label: Label) -> bool:
    """A label can be questioned only beside others that are supported. Otherwise the fault is the whole table's."""
    if not label.siblings.supported_values:
        return False
    is_out_of_step = label.is_scanned and label.expected_value not in (None, label.value)
    if label.value is None or label.far_out or is_out_of_step:
        return True
    agreeing = sum(finding.verdict == "agrees" for finding in label.findings)
    is_only_close = label.is_scanned and agreeing <= (1 - FAILING_SHARE) * len(label.compared)  # 7½ may be read as 7.
    has_small_misses = bool(label.mismatches) or is_only_close
    return has_small_misses and label.value != label.expected_value  # They say nothing against a label that is in step.


def _is_legible(label: Label) -> bool:
    """Whether a reader would take the label as we read it: it is clear, or is in order and has no rival reading."""
    return is_plainly_printed(label) or (label.is_in_order and not look_at(label.entry.cell).is_doubtful)


def _may_be_our_misreading(choice: Alternative) -> bool:
    """A scan loses a point, or reads it as a dash, however plain the digits are. So 52 may be .52, and -450 be .450."""
    text = choice.label.entry.text
    variants = (read_cell(one).number for one in [*with_faint_marks(text), text.replace("-", ".", 1)])
    return choice.label.is_scanned and choice.value in {Fraction(number) for number in variants if number is not None}


def _present_fit(label: Label) -> tuple[int, int]:
    """How many of the tried figures pass, and how many agree, under the label as it is printed."""
    verdicts = [finding.verdict for finding in figures_tried(label)]
    return verdicts.count("agrees") + verdicts.count("close"), verdicts.count("agrees")


def _another_reading(label: Label, alternatives: list[Alternative]) -> Alternative | None:
    """Another reading of the label, or for an unclear one the even step, if it fits the figures at least as well."""
    origins = (Origin.PRINT,) if is_plainly_printed(label) else (Origin.PRINT, Origin.EVEN_STEPS)
    most_agreeing = max((choice.agreeing for choice in alternatives), default=0)
    readings = [choice for choice in alternatives if choice.origin in origins]
    for choice in readings:
        if choice.value == label.expected_value and choice.passing >= max(
            _present_fit(label)[0], len(choice.distances) / 2
        ):
            return choice
    better = [choice for choice in readings if _is_a_better_reading(choice, most_agreeing)]
    return max(better, key=lambda choice: choice.agreeing, default=None)


def _is_a_better_reading(choice: Alternative, most_agreeing: int) -> bool:
    """Whether it fits more figures than the present reading, and about as many as any value does."""
    label, count = choice.label, len(choice.distances)
    is_enough = 2 * choice.passing > count or (2 * choice.passing == count and label.keeps_order(choice.value))
    is_among_the_best = choice.agreeing >= most_agreeing - max((1 - FAILING_SHARE) * count, 1)
    return is_enough and is_among_the_best and (choice.passing, choice.agreeing) > _present_fit(label)


def _identified_by_figures(label: Label, alternatives: list[Alternative]) -> Alternative | None:
    """The one round value that fits the figures, if there is exactly one."""
    fitting = [choice for choice in alternatives if _is_convincing(choice) and _could_have_been_meant(choice)]

    def merit(choice: Alternative) -> tuple[float, bool]:
        """A further digit must pay for itself, with a figure that now passes or several close ones that now agree."""
        is_expected = choice.value == label.expected_value or choice.value in label.siblings.supported_values
        return choice.passing + _WORTH_OF_AGREEING * choice.agreeing - (
            0 if is_expected else choice.digits
        ), is_expected

    fitting.sort(key=merit, reverse=True)
    is_ambiguous = len(fitting) > 1 and merit(fitting[0]) == merit(fitting[1])
    return fitting[0] if fitting and not is_ambiguous else None


def _is_convincing(choice: Alternative) -> bool:
    agreeing_now = _present_fit(choice.label)[1]
    count = len(choice.distances)
    is_explained_by_chance = choice.agreeing <= choice.digits and choice.value != choice.label.expected_value
    return (
        choice.agreeing - agreeing_now >= MIN_FIGURES_TO_IDENTIFY
        and 2 * agreeing_now < count
        and choice.agreeing >= _MIN_SHARE_AGREEING * count
        and choice.passing >= FAILING_SHARE * count
        and not is_explained_by_chance
    )


def _could_have_been_meant(choice: Alternative) -> bool:
    """Whether the steps of its neighbours call for the value, or a slip could have turned it into the label.

    Some nearby value will always fit a column that was calculated roughly, as 20.6 may fit one headed 20.
    """
    label = choice.label
    if choice.value == label.expected_value or label.value is None:
        return _suits_its_place(choice)
    is_printed_elsewhere = choice.value in label.siblings.supported_values
    has_an_origin = (
        label.entry.is_carried or is_printed_elsewhere or not is_plainly_printed(label) or _is_a_slip(choice)
    )
    is_contradicted = bool(label.far_out) or not label.is_in_order
    return has_an_origin and is_contradicted and _is_a_large_move(choice) and _suits_its_place(choice)


def _is_a_large_move(choice: Alternative) -> bool:
    printed = choice.label.value
    return printed is None or abs(choice.value - printed) >= _MIN_MOVE_OF_A_LABEL * max(abs(printed), abs(choice.value))


def _is_a_slip(choice: Alternative) -> bool:
    """Whether the two differ by one digit that is wrong, lost or added, by their digits' order, or by the point."""
    seen, meant = (re.sub(r"\D", "", text).lstrip("0") for text in (choice.label.entry.text, choice.text))
    length = max(len(seen), len(meant))
    in_common = sum(block.size for block in SequenceMatcher(None, seen, meant).get_matching_blocks())
    has_one_wrong = sum(map(str.__ne__, seen.ljust(length, "0"), meant.ljust(length, "0"))) <= 1
    return has_one_wrong or in_common == length - 1 or sorted(seen) == sorted(meant)


def _suits_its_place(choice: Alternative) -> bool:
    """A label that is in order is not changed to a value that is out of order.

    4       5       6       7
    .352    .440    52.8    .616      <- the figures are 100 times too large, and the header is not 600
    """
    label = choice.label
    if label.keeps_order(choice.value) or label.siblings.supported_values[choice.value] > 1:
        return True
    if label.value is None:
        return choice.value in label.siblings.supported_values
    return not (label.keeps_order(label.value) and is_plainly_printed(label))


def _rival(label: Label, alternatives: list[Alternative]) -> Alternative | None:
    """A value that would explain every mismatch, and that suits the neighbouring labels better than the printed one."""
    for choice in alternatives:
        is_expected = choice.value == label.expected_value
        restores_order = label.keeps_order(choice.value) and not label.is_in_order
        fixes_several = len(label.far_out) > 1 and choice.agreeing >= MIN_FIGURES_TO_IDENTIFY
        if label.far_out and choice.fits_every_figure and (is_expected or restores_order or fixes_several):
            return choice
    return None


def adopt(choice: Alternative, transcript: Transcript) -> None:
    """Give the label's figures the new value as their input."""
    label, figure = choice.label, read_cell(choice.text)
    entry = replace(label.entry, text=choice.text, number=figure.number, denominator=figure.denominator)
    entry.unit, entry.is_replaced = label.siblings.unit, True
    for finding in label.findings:
        transcript.points[finding.figure.point].replace_entry(label.name, entry)


def corrected_cells(choice: Alternative) -> dict[Place, str]:
    """The label's cell with the new value in it, in every column that it spans."""
    entry, number = choice.label.entry, choice.text
    if read_cell(number).if_thousands is not None:
        number += "0"  # Otherwise the point of 1.125 could be taken for a thousands mark.
    cell = entry.cell
    text = number.join(cell.text.rsplit(entry.text, 1)) if entry.text and entry.text in cell.text else number
    spanned = [position for position, other in enumerate(cell.row.cells) if other and other is cell.text]
    return {(cell.index, position): text for position in {cell.position, *spanned}}


def settling_note(choice: Alternative) -> str:
    """Says how a label was settled, unless it is simply another reading of what is printed."""
    if choice.origin == Origin.PRINT:
        return ""
    evidence = _EVIDENCE.get(choice.origin, "the figures under it")
    place = choice.label.entry.cell.row.place
    return f"{choice.label.name} = {choice.text} in {place} is hard to read, and was taken from {evidence}."
