"""Telling the printer's error from our own misreading of a scan.

The computed value may choose among readings that the picture supports about equally, and no others. A figure differs
only if the picture plainly shows it, and its inputs too. Otherwise it is unreadable.
"""

import math
import re
from collections import Counter, defaultdict
from collections.abc import Iterator
from dataclasses import dataclass, field
from decimal import Decimal
from fractions import Fraction
from statistics import median_high

import numpy as np

from tablegen.audit.binding.transcript import Entry, Transcript
from tablegen.audit.judging.findings import Finding
from tablegen.audit.reading.cells import read_cell
from tablegen.audit.reading.sight import ABOUT_EQUAL, PLAIN, Look, Seen, Sight
from tablegen.basics.decimals import brief, fraction_text, places_of, plain_text
from tablegen.engine.calculation import Calculation
from tablegen.engine.points import fixed
from tablegen.errors import listing, quoted
from tablegen.formula.tree import Name

_NEAR = 0.004  # a figure this near its value bears out its inputs, even if it is misprinted
_MOST_CLOSER_LOOKS = 50  # on a page
_REACH_OF_STEPS = 6


@dataclass
class _InputCell:
    """One cell of a stub, and the figures that depend on it."""

    name: str
    entry: Entry
    row: int
    findings: list[Finding] = field(default_factory=list)

    @property
    def is_borne_out(self) -> bool:
        return any(map(_is_near, self.findings))


def _is_near(finding: Finding) -> bool:
    return finding.verdict in ("agrees", "close") or finding.error < _NEAR


def _seen(entry: Entry) -> Seen | None:
    return entry.text if isinstance(entry.text, Seen) else None


class Examiner:
    """Looks again at what does not agree. `notes` say where something other than the picture settled an input."""

    def __init__(self) -> None:
        self.notes: list[str] = []
        self._looked: dict[int, set[Sight]] = defaultdict(set)

    def look(self, seen: Seen) -> Look:
        if seen.is_settled:
            return Look({str(seen): 0}, is_clear=True)
        looked = self._looked[seen.sight.picture.number]
        if len(looked) < _MOST_CLOSER_LOOKS:
            looked.add(seen.sight)
        return seen.sight.closer if seen.sight in looked else seen.sight.first

    def rereadings(
        self, findings: list[Finding], transcript: Transcript, calculation: Calculation
    ) -> dict[Sight, Seen]:
        """The cells that should be read otherwise."""
        changes: dict[Sight, Seen] = {}
        for column in _input_columns(findings, transcript):
            for cell in (one for one in column if not one.is_borne_out):
                if (seen := _seen(cell.entry)) and (text := self._input_reading(cell, seen, column, calculation)):
                    changes[seen.sight] = Seen(text, seen.sight, is_settled=True)
        for finding in findings:
            seen = _seen(finding.figure.entry)
            if seen and finding.verdict != "agrees" and math.isfinite(finding.computed):
                look = seen.sight.first if finding.verdict == "close" else self.look(seen)
                equals = [text for text, behind in look.readings.items() if behind < ABOUT_EQUAL]
                best = min(equals, key=lambda text: math.ceil(min(_units_out(text, finding) + 0.499, 3)), default=seen)
                if best != seen and not seen.is_settled:
                    changes[seen.sight] = Seen(best, seen.sight)
        return changes

    def _input_reading(self, cell: _InputCell, seen: Seen, column: list[_InputCell], calculation: Calculation) -> str:
        look = self.look(seen)
        supported = [
            text for text, behind in look.readings.items() if behind < (ABOUT_EQUAL if look.is_clear else PLAIN)
        ]
        unit = median_high(one.entry.unit.size for one in column)  # a small fraction can be misread as a per cent sign
        numbers = {text: Fraction(number) for text in supported if (number := read_cell(text).number) is not None}
        near = {text: _near_with(cell, number * unit, calculation) for text, number in numbers.items()}
        best = max(near, key=lambda text: near[text], default="")
        step = None if look.is_clear else _by_even_steps(cell, column)
        near_step = _near_with(cell, step * unit, calculation) if step is not None else 0
        is_step = bool(best) and numbers[best] == step and near_step > 0
        # A small fraction misread as a decimal can fit by chance, in a column that has slipped a row.
        is_odd = "/" not in best and any(one.entry.denominator for one in column)
        if is_step or (best and 2 * near[best] >= len(cell.findings) + is_odd and near[best] > near_step):
            return best
        if step is None or not near_step:
            return ""
        text = fraction_text(step) if any(one.entry.denominator for one in column) else plain_text(brief(step))
        place = cell.findings[0].figure.place
        self.notes.append(f"The stub's even steps vouch for {cell.name} = {text} in {place}, which is hard to read.")
        return text

    def hold_to_the_picture(self, findings: list[Finding], transcript: Transcript) -> None:
        """Makes unreadable whatever would be accused on less than plain evidence."""
        scanned = [finding for finding in findings if finding.figure.is_scanned]
        borne_out = {id(entry.text) for one in filter(_is_near, scanned) for _, entry in _inputs(one, transcript)}
        for finding in (one for one in scanned if one.verdict not in ("agrees", "close")):
            seen = _seen(finding.figure.entry)
            look = self.look(seen) if seen else Look({}, is_clear=False)
            finding.readings = [text for text, behind in look.readings.items() if behind < PLAIN][:4]
            unsure = [
                f"{name} = {quoted(entry.text)}"
                for name, entry in _inputs(finding, transcript)
                if id(entry.text) not in borne_out and not self._is_clear(entry) and name not in transcript.fitted
            ]
            if finding.verdict == "unreadable":
                finding.remark += _readings_sentence(finding) * (finding.figure.entry.number is None)
            elif unsure:
                _withdraw(
                    finding, f"The picture does not plainly show {listing(unsure)}, and no figure bears that out."
                )
            elif not (look.is_clear and seen and seen in look.readings) or _might_be_right(finding, seen):
                _withdraw(finding, f"The picture does not plainly show it.{_readings_sentence(finding)}")

    def _is_clear(self, entry: Entry) -> bool:
        seen = _seen(entry)
        return bool(seen and self.look(seen).is_clear and not self.look(seen).is_doubtful)


def _withdraw(finding: Finding, remark: str) -> None:
    finding.verdict, finding.is_unsafe, finding.remark = "unreadable", False, remark


def _readings_sentence(finding: Finding) -> str:
    return f" It may read {listing(finding.readings, 'or')}." * bool(finding.readings)


def _units_out(text: str, finding: Finding) -> float:
    reading = read_cell(text)
    numbers = [reading.number_under(mark) for mark in (",." if reading.mark == "," else ".")]
    distances = (abs(float(one) - finding.computed) / _last_place(one, finding) for one in numbers if one is not None)
    return min(distances, default=math.inf)


def _last_place(number: Decimal, finding: Finding) -> float:
    """The finding's own may be that of a reading that has lost its point."""
    own = 10.0 ** -places_of(number)
    return min(float(finding.last_place), own) if own < 1 else max(float(finding.last_place), 1)


def _might_be_right(finding: Finding, seen: Seen) -> bool:
    """Whether a fair reading would pass, or the figure lacks a digit at one end, or has a rule's 1 there."""
    if seen.is_settled or finding.correct is None:
        return False
    if any(_units_out(text, finding) <= 1.5 for text in finding.readings):
        return True
    shown, right = (re.sub(r"\D", "", text) for text in (seen, plain_text(finding.correct).removeprefix("0.")))
    shown = shown[1:] if seen.startswith(("0.", "0,")) else shown
    is_cut = len(shown) < len(right) and (
        right.startswith(shown) or (right.lstrip("0") != shown and right.endswith(shown))
    )
    return is_cut or shown in (f"1{right}", f"{right}1")


def _inputs(finding: Finding, transcript: Transcript) -> Iterator[tuple[str, Entry]]:
    point = transcript.points[finding.figure.point]
    return iter({**point.in_titles, **point.in_table}.items())


def _input_columns(findings: list[Finding], transcript: Transcript) -> list[list[_InputCell]]:
    columns: dict[object, dict[int, _InputCell]] = defaultdict(dict)
    for finding in (one for one in findings if one.figure.is_scanned):
        figure = finding.figure
        for name, entry in transcript.points[figure.point].in_row.items():
            cells = columns[figure.column.inputs[name]]
            cells.setdefault(id(entry.text), _InputCell(name, entry, len(cells))).findings.append(finding)
    return [list(cells.values()) for cells in columns.values()]


def _near_with(cell: _InputCell, value: Fraction, calculation: Calculation) -> int:
    """How many of the cell's figures would be near, were this its value."""
    count = 0
    points = calculation.points.taken(np.array([finding.figure.point for finding in cell.findings]))
    trial = Calculation(calculation.solver, points.with_input(cell.name, fixed(value)))
    names = list({finding.figure.name: None for finding in cell.findings})
    values = dict(zip(names, trial.estimates([Name(name) for name in names]), strict=True))
    for at, finding in enumerate(cell.findings):
        entry = finding.figure.entry
        computed = values[finding.figure.name].value[at] / float(entry.unit.size)
        error = abs(float(entry.number) - computed) if entry.number is not None else math.inf
        count += bool(error <= max(1.5 * float(finding.last_place), _NEAR * abs(computed)))
    return count


def _by_even_steps(cell: _InputCell, column: list[_InputCell]) -> Fraction | None:
    """The value that the sure cells round it point to, if most pairs of them point to one."""
    near = column[max(cell.row - _REACH_OF_STEPS, 0) : cell.row + _REACH_OF_STEPS + 1]
    sure = [(one.row, Fraction(one.entry.number)) for one in near if one.is_borne_out and one.entry.number is not None]
    votes = Counter(
        first + (second - first) * (cell.row - row) / (other - row)
        for at, (row, first) in enumerate(sure)
        for other, second in sure[at + 1 : at + 3]
    )
    return next((value for value, count in votes.items() if count >= 3 and 2 * count > votes.total()), None)
