"""Telling the printer's error from our own misreading of a scan.

The computed value may choose among readings that the picture supports about equally, and no others. A figure differs
only if the picture plainly shows it, and its inputs too. Otherwise it is unreadable.
"""

import math
import re
from decimal import Decimal

from tablegen.basics.decimals import places_of, plain_text
from tablegen.checker.binding.transcript import Transcript
from tablegen.checker.judging.findings import CLOSE, Finding
from tablegen.checker.judging.support import Label, labels_of
from tablegen.checker.structure.cells import Cell
from tablegen.errors import listing, quoted
from tablegen.reading.cells import read_cell
from tablegen.reading.corrections import Place
from tablegen.reading.ocr_cells import Readings, ScannedText

_MOST_READINGS_SHOWN = 4
# Where this share of the figures, and this many, could not be read or placed, a plain-looking one may be wrong too.
_MOST_UNREAD = 0.2
_FEWEST_UNREAD = 20


def look_at(cell: Cell) -> Readings:
    """The closest look that can be had. A cell that a person has settled is as plain as a typed one."""
    text = cell.printed.text
    if not isinstance(text, ScannedText):  # pieces that were put together, or a label that is missing
        return Readings({text: 0}, is_clear=False)
    return Readings({str(text): 0}, is_clear=True) if text.is_settled else text.ocr.reread


def figures_reread(findings: list[Finding]) -> dict[Place, str]:
    """The figures that fit better under another reading, which the picture supports about as well."""
    changes: dict[Place, str] = {}
    for finding in findings:
        cell = finding.figure.entry.cell
        if finding.figure.is_scanned and finding.verdict != "agrees" and math.isfinite(finding.computed):
            # Readings that agree come first, then those that are close. Among the rest, the formula has no say.
            texts = [cell.text, *look_at(cell).likeliest]
            best = min(
                texts,
                key=lambda text: (
                    _units_out(text, finding) > 0.5,
                    _units_out(text, finding) > CLOSE,
                    read_cell(text).kind != "figure",
                ),
            )
            if best != cell.text and isinstance(cell.text, ScannedText):
                changes[cell.index, cell.position] = ScannedText(best, cell.text.ocr)
    return changes


def withdraw_doubtful_verdicts(findings: list[Finding], transcript: Transcript) -> None:
    """Makes unreadable whatever would be accused, or passed, on less than plain evidence."""
    scanned = [finding for finding in findings if finding.figure.is_scanned]
    unsure: dict[Finding, list[str]] = {}
    for label in (one for one in labels_of(scanned, transcript) if not _is_sure(one)):
        for finding in label.findings:
            unsure.setdefault(finding, []).append(f"{label.name} = {quoted(label.entry.text)}")
    unread = sum(finding.verdict == "unreadable" for finding in scanned)
    is_poorly_read = unread > _MOST_UNREAD * len(scanned) and unread >= _FEWEST_UNREAD
    for finding in scanned:
        text = finding.figure.entry.cell.text
        is_settled = isinstance(text, ScannedText) and text.is_settled
        if finding.verdict in ("agrees", "close") and finding not in unsure:
            if isinstance(text, ScannedText) and not is_settled and not text.ocr.first.is_whole:
                finding.withdraw("It may have a digit that is too worn to read.")
            continue
        look = look_at(finding.figure.entry.cell)
        finding.readings = look.plausible[:_MOST_READINGS_SHOWN]
        may_read = f" It may read {listing(finding.readings, 'or')}." if finding.readings else ""
        if finding.verdict == "unreadable":
            finding.remark += may_read if finding.figure.entry.number is None else ""
        elif finding in unsure:
            finding.withdraw(
                f"The picture does not plainly show {listing(unsure[finding])}, and no figure bears that out."
            )
        elif is_poorly_read and not is_settled:
            finding.withdraw(f"Too much of this page was misread to be sure of it.{may_read}")
        elif not is_settled and not (
            look.is_clear and look.is_whole and text in look.likeliest and not _might_be_right(finding, look)
        ):
            finding.withdraw(f"The picture does not plainly show it.{may_read}")


def _is_sure(label: Label) -> bool:
    """Whether a scanned label can be trusted: a figure under it agrees, or it is plainly read and in sequence."""
    close = sum(finding.verdict == "close" for finding in label.findings)
    if close > 1 or any(finding.verdict == "agrees" for finding in label.findings):
        return True
    look, text = look_at(label.entry.cell), label.entry.cell.text
    if isinstance(text, ScannedText) and text.is_settled:
        return True
    return (
        look.is_clear
        and look.is_whole
        and not look.is_doubtful
        and (label.is_in_sequence or not label.siblings[1:] or close > 0)
    )


def _units_out(text: str, finding: Finding) -> float:
    reading = read_cell(text)
    numbers = [reading.number_under(mark) for mark in (",." if reading.mark == "," else ".")]
    distances = (abs(float(one) - finding.computed) / _last_place(one, finding) for one in numbers if one is not None)
    return min(distances, default=math.inf)


def _last_place(number: Decimal, finding: Finding) -> float:
    """The size of the last place at which to judge this reading.

    The finding's own may come from one that lost its point.
    """
    own = 10.0 ** -places_of(number)
    return min(float(finding.last_place), own) if own < 1 else max(float(finding.last_place), 1)


def _might_be_right(finding: Finding, look: Readings) -> bool:
    """Whether a fair reading would pass, or the figure would but for a faint mark, a lost digit or a bit of rule."""
    if finding.correct is None:
        return False
    text = finding.figure.entry.text
    unsigned = text.lstrip("-")
    digits = re.sub(r"\D", "", text)
    variants = [
        *look.plausible,
        unsigned,
        f"-{unsigned}",
        f"1{unsigned}",
        unsigned.removeprefix("1"),
        unsigned.removesuffix("1"),
    ]
    if "." not in text:
        variants += [f"{digits[:at]}.{digits[at:]}" for at in range(len(digits))]
    variants += [text.replace(".", ","), text.replace(",", ".")]
    if any(_units_out(one, finding) <= CLOSE for one in variants):
        return True
    without_a_last_1 = read_cell(text.removesuffix("1")).number if text.endswith("1") else None
    if without_a_last_1 and abs(float(without_a_last_1) - finding.computed) <= 10.0 ** -places_of(without_a_last_1) / 2:
        return True  # even where most of its column has such a piece of a rule, and so seems a place longer
    shown = re.sub(r"\D", "", re.sub(r"^0[.,]", "", unsigned))
    right = re.sub(r"\D", "", plain_text(abs(finding.correct)).removeprefix("0."))
    is_misplaced_point = right.lstrip("0") == shown
    return len(shown) < len(right) and (right.startswith(shown) or (right.endswith(shown) and not is_misplaced_point))
