"""Telling the printer's error from our own misreading.

A scanned figure differs only if the picture plainly shows it, and its labels too. In any file, a figure whose line has
the wrong number of cells may be in the wrong column.
"""

import re
from collections import defaultdict
from collections.abc import Iterator

from tablegen.basics.decimals import places_of, plain_text
from tablegen.checker.judging.findings import CLOSE, Finding
from tablegen.checker.judging.second_look import is_confirmed_by_a_person, look_at, readings_of, units_out
from tablegen.checker.labels.model import Label
from tablegen.checker.transcribing.transcript import Entry, Point
from tablegen.errors import listing, quoted
from tablegen.reading.cells import read_cell
from tablegen.reading.ocr_cells import Readings, ScannedText

_MIN_DIGITS_OF_EVIDENCE = 2  # A figure of one digit agrees with a misread label too often to vouch for it.
MAX_READINGS_SHOWN = 4  # Later readings are too unlikely to help a reader.
# Where this share of a page's figures could not be read, one that looks plain may be misread too.
_POORLY_READ_SHARE = 0.2
_MIN_UNREAD_FOR_A_POOR_PAGE = 20  # In a small table, one blot could reach that share.
# Where this share is lost, the columns may have been mistaken too, and a short figure may agree by chance.
_MOSTLY_LOST_SHARE = 2 / 3
_MIN_ROWS_UNDER_A_LOST_LABEL = 3  # One or two rows repeat others whenever their own labels are misprinted.


def doubts_about(findings: list[Finding], labels: list[Label], points: list[Point]) -> dict[Finding, str]:
    """A remark for each figure that should be unreadable. A scanned one that fails is also given its readings."""
    scanned = [finding for finding in findings if finding.figure.is_scanned]
    for finding in scanned:
        if not finding.passes:
            finding.readings = readings_of(finding).plausible[:MAX_READINGS_SHOWN]
    return dict(_misread(scanned, labels)) | dict(_misplaced(findings)) | dict(_under_a_lost_label(findings, points))


def _under_a_lost_label(findings: list[Finding], points: list[Point]) -> Iterator[tuple[Finding, str]]:
    """The mismatches in rows that only repeat earlier ones if their blank labels mean "as above".

    g     r      C
    0.1   1.4    1.773
          1.6    2.026
          1.4    1.854      <- another g was left out here
          1.6    2.118
    """
    if not any(finding.is_mismatch for finding in findings):
        return
    first_printings: dict[object, Finding] = {}
    repeats = []
    for finding in findings:
        entries = points[finding.figure.point].entries
        if any(entry.is_carried for entry in entries.values()):
            inputs = finding.figure.name, *((name, entry.number) for name, entry in entries.items())
            if first_printings.setdefault(inputs, finding).passes and finding.is_mismatch:
                repeats.append(finding)
    if len({finding.figure.line for finding in repeats}) >= _MIN_ROWS_UNDER_A_LOST_LABEL:
        yield from ((one, "Its labels repeat those of an earlier row, so a blank may hide one.") for one in repeats)


def _misplaced(findings: list[Finding]) -> Iterator[tuple[Finding, str]]:
    """The mismatches in a line whose columns are uncertain, unless most of the line agrees where it was put."""
    rows = defaultdict(list)
    for finding in findings:
        if finding.figure.doubt:
            rows[finding.figure.block, finding.figure.row].append(finding)
    for row in rows.values():
        if 2 * sum(finding.is_near for finding in row) <= len(row):
            yield from ((finding, finding.figure.doubt) for finding in row if finding.is_mismatch)


def _misread(scanned: list[Finding], labels: list[Label]) -> Iterator[tuple[Finding, str]]:
    unclear_labels = defaultdict(list)
    for label in labels:
        if label.is_scanned and not is_trusted(label):
            for finding in label.findings:
                if finding.verdict != "unreadable":
                    finding.doubtful_label = label.entry
                unclear_labels[finding].append(f"{label.name} = {quoted(label.entry.text)}")
    unread = sum(finding.verdict == "unreadable" for finding in scanned)
    is_poor_page = unread > _POORLY_READ_SHARE * len(scanned) and unread >= _MIN_UNREAD_FOR_A_POOR_PAGE
    remarks = {finding: _doubt_about(finding, unclear_labels.get(finding, []), is_poor_page) for finding in scanned}
    lost = sum(bool(remark) or finding.verdict == "unreadable" for finding, remark in remarks.items())
    is_mostly_lost = lost > _MOSTLY_LOST_SHARE * len(scanned) and lost >= _MIN_UNREAD_FOR_A_POOR_PAGE
    for finding, remark in remarks.items():
        may_pass_by_chance = finding.passes and _significant_digits(finding.figure.entry) <= _MIN_DIGITS_OF_EVIDENCE
        if remark:
            yield finding, remark
        elif is_mostly_lost and may_pass_by_chance and not is_confirmed_by_a_person(finding.figure.entry.cell):
            yield finding, "Too much of this page was misread to be sure of it."


def _doubt_about(finding: Finding, unclear_labels: list[str], is_poor_page: bool) -> str:
    cell = finding.figure.entry.cell
    may_read = f" It may read {listing(finding.readings, 'or')}." if finding.readings else ""
    if finding.verdict == "unreadable":
        return finding.remark + may_read if finding.figure.entry.number is None else ""
    if unclear_labels:
        return f"The picture does not plainly show {listing(unclear_labels)}, and no figure supports that reading."
    if is_confirmed_by_a_person(cell):
        return ""
    if finding.passes:
        may_be_cut_short = isinstance(cell.text, ScannedText) and not cell.text.ocr.first.is_whole
        return "It may have a digit that is too worn to read." if may_be_cut_short else ""
    if is_poor_page:
        return f"Too much of this page was misread to be sure of it.{may_read}"
    readings = readings_of(finding)
    is_plain = readings.is_clear and readings.is_whole and cell.text in readings.likeliest
    return (
        ""
        if is_plain and not _might_be_right(finding, readings)
        else f"The picture does not plainly show it.{may_read}"
    )


def is_trusted(label: Label) -> bool:
    """Whether a scanned label can be relied on, by its figures, by the picture or by its place among the others."""
    passing = [finding for finding in label.findings if finding.passes or finding.is_rough]
    if is_confirmed_by_a_person(label.entry.cell) or (passing and label.value == label.expected_value):
        return True
    may_be_cut_short = _may_be_cut_short(label)
    digits_needed = _significant_digits(label.entry) + 1 if may_be_cut_short else _MIN_DIGITS_OF_EVIDENCE
    if sum(map(_digits_of_evidence, passing)) >= digits_needed:
        return True
    readings = look_at(label.entry.cell)
    is_plain = readings.is_clear and readings.is_whole and not readings.is_doubtful
    is_in_place = bool(passing) or label.is_in_order or len(label.siblings.labels) == 1
    breaks_its_run = bool(passing) and label.expected_value not in (None, label.value)  # As -0.6 does among halves.
    return is_plain and is_in_place and not breaks_its_run and not label.has_a_stray_ending


def _may_be_cut_short(label: Label) -> bool:
    text = label.entry.cell.text
    return isinstance(text, ScannedText) and (not text.ocr.first.is_whole or label.has_a_stray_ending)


def _digits_of_evidence(finding: Finding) -> float:
    """A figure vouches for no more digits than it has, and for half as many if it is unclear or only close."""
    text = finding.figure.entry.cell.text
    is_clear = not isinstance(text, ScannedText) or text.is_settled or text.ocr.first.is_clear
    return _significant_digits(finding.figure.entry) * (1 if is_clear and finding.verdict == "agrees" else 1 / 2)


def _significant_digits(entry: Entry) -> int:
    if entry.number is None or entry.denominator:
        return 1
    return len(entry.number.as_tuple().digits)


def _might_be_right(finding: Finding, readings: Readings) -> bool:
    """Whether a plausible reading would pass, or the figure would but for a faint mark or a lost digit."""
    if finding.correct is None:
        return False
    text = finding.figure.entry.text
    if any(units_out(variant, finding) <= CLOSE for variant in [*readings.plausible, *with_faint_marks(text)]):
        return True
    return _ends_in_a_piece_of_rule(text, finding.computed) or _has_lost_digits(text, plain_text(abs(finding.correct)))


def with_faint_marks(text: str) -> list[str]:
    """The figure with one faint mark gained or lost: a sign, a point, a comma's tail, or a thin 1."""
    unsigned, digits = text.lstrip("-"), re.sub(r"\D", "", text)
    with_a_point = [] if "." in text else [f"{digits[:index]}.{digits[index:]}" for index in range(len(digits))]
    with_ones = [f"{unsigned[:index]}1{unsigned[index:]}" for index in range(len(unsigned))]
    trimmed = [unsigned.removeprefix("1"), unsigned.removesuffix("1")]
    trimmed += re.findall(r"^[.,]([1-9][0-9]+)$", unsigned)
    return [
        unsigned,
        f"-{unsigned}",
        *with_ones,
        *trimmed,
        *with_a_point,
        text.replace(".", ","),
        text.replace(",", "."),
    ]


def _ends_in_a_piece_of_rule(text: str, computed: float) -> bool:
    """Whether it agrees, to one place fewer, without its last 1. Most of its column may have such a false digit."""
    shorter = read_cell(text.removesuffix("1")).number if text.endswith("1") else None
    return bool(shorter and abs(float(shorter) - computed) <= 10.0 ** -places_of(shorter) / 2)


def _has_lost_digits(text: str, correct: str) -> bool:
    """Whether it has fewer digits than it should, as 1.78 has for 11.78. A point that has only moved loses none."""
    shown = re.sub(r"\D", "", re.sub(r"^0[.,]", "", text.lstrip("-")))
    right = re.sub(r"\D", "", correct.removeprefix("0."))
    is_misplaced_point = right.lstrip("0") == shown
    return len(shown) < len(right) and not is_misplaced_point
