"""Rows that would be right if one digit of an input were another, or if a blank were not 'as above'."""

from collections import defaultdict
from collections.abc import Iterator
from dataclasses import dataclass
from decimal import Decimal
from math import prod

import numpy as np

from tablegen.basics.decimals import places_of, plain_text
from tablegen.checker.binding.transcript import Entry, Transcript
from tablegen.checker.explaining.slips import Guess, look_alike
from tablegen.checker.judging.findings import AGREES, CLOSE, Batch, Finding
from tablegen.engine.calculation import Calculation
from tablegen.engine.points import of_floats
from tablegen.solvers.model import Quantity

_WEIGHT = 0.002
# That a second wrong figure should come right too is a long shot by chance, unless it was nearly right before.
_FURTHER_FIGURE, _FURTHER_CLOSE_FIGURE = 200.0, 8.0
_FITS_THE_GRID = 8
_MOST_DIGITS = 8
_MOST_COUNTED = 4
_LOST_INPUT = 0.05

Line = tuple[int, int]


@dataclass(frozen=True)
class _Trial:
    line: Line
    entry: Entry
    number: Decimal
    is_look_alike: bool

    @property
    def value(self) -> float:
        return float(self.number) * float(self.entry.unit.size)


def _line_of(finding: Finding) -> Line:
    """A key for the figure's row. Halves side by side share lines of text, so the key includes the block."""
    return finding.figure.block, finding.figure.row


class _Rows:
    """The rows in which something is wrong: their `wrong` findings, and all their `readable` ones."""

    def __init__(self, suspects: list[Finding], batches: list[Batch], calculation: Calculation) -> None:
        self._batches, self._calculation = batches, calculation
        self.wrong: dict[Line, list[Finding]] = defaultdict(list)
        self.readable: dict[Line, list[Finding]] = defaultdict(list)
        self._places: dict[Finding, tuple[int, int]] = {}
        for finding in suspects:
            self.wrong[_line_of(finding)].append(finding)
        for number, batch in enumerate(batches):
            for index, finding in enumerate(batch.findings):
                if _line_of(finding) in self.wrong and not np.isnan(batch.printed[index]):
                    self.readable[_line_of(finding)].append(finding)
                    self._places[finding] = number, index

    def distances(self, name: str, pairs: list[tuple[_Trial, Finding]]) -> list[float]:
        """How far each finding would be out if its trial were the true value of the input `name`."""
        numbers, indices = np.array([self._places[finding] for _, finding in pairs], dtype=np.intp).reshape(-1, 2).T
        values, result = np.array([trial.value for trial, _ in pairs]), np.empty(len(pairs))
        for number in np.unique(numbers):
            here = numbers == number
            batch = self._batches[number].taken(indices[here])
            points = self._calculation.points.taken(batch.points).with_input(name, of_floats(values[here]))
            result[here] = batch.distances(Calculation(self._calculation.solver, points))[0]
        return result.tolist()


def misread_guesses(
    suspects: list[Finding], batches: list[Batch], transcript: Transcript, calculation: Calculation
) -> Iterator[tuple[Finding, Guess]]:
    rows = _Rows(suspects, batches, calculation)
    for quantity in calculation.solver.inputs:
        name = quantity.name
        entries = [point.in_row[name] for point in transcript.points if name in point.in_row]
        column = {entry.number for entry in entries if entry.number is not None}
        trials = _promising(quantity, max(map(places_of, column), default=0), rows, transcript)
        distances = iter(rows.distances(name, [(trial, one) for trial in trials for one in rows.readable[trial.line]]))
        for trial in trials:
            row, wrong = [next(distances) for _ in rows.readable[trial.line]], rows.wrong[trial.line]
            still_out = sum(not distance <= AGREES for distance in row)
            if all(distance <= CLOSE for distance in row) and trial.entry.is_carried:
                text = f"the blank was taken as above, but {name} = {plain_text(trial.number)} would explain the row"
                weight = _LOST_INPUT / 10 ** len(trial.number.as_tuple().digits) * (10 if still_out < len(wrong) else 5)
                yield from ((finding, Guess("input-misread", text, weight * len(wrong))) for finding in wrong)
            elif all(distance <= CLOSE for distance in row) and still_out < len(wrong):
                text = f"{name} may be {plain_text(trial.number)}, misread as {trial.entry.text}; that explains the row"
                guess = Guess("input-misread", text, _weight(trial, wrong, still_out, column))
                yield from ((finding, guess) for finding in wrong)


def _promising(quantity: Quantity, places: int, rows: _Rows, transcript: Transcript) -> list[_Trial]:
    """The trial inputs that would make the worst figure of their row agree. Rows that are only close are skipped."""
    pairs = []
    for line, findings in rows.wrong.items():
        worst = max(findings, key=lambda finding: np.nan_to_num(abs(finding.distance), nan=np.inf))
        entry = transcript.points[worst.figure.point].in_row.get(quantity.name)
        if entry and worst.verdict != "close":
            pairs += [(trial, worst) for trial in _trials(line, entry, places, quantity)]
    distances = rows.distances(quantity.name, pairs)
    return [trial for (trial, _), distance in zip(pairs, distances, strict=True) if distance <= CLOSE]


def _weight(trial: _Trial, wrong: list[Finding], still_out: int, column: set[Decimal]) -> float:
    gains = sorted(_FURTHER_CLOSE_FIGURE if finding.verdict == "close" else _FURTHER_FIGURE for finding in wrong)
    further_mended = gains[: len(wrong) - still_out - 1]
    weight = _WEIGHT * prod(further_mended[-_MOST_COUNTED:])
    return weight * (2 if trial.is_look_alike else 1) * (_FITS_THE_GRID if trial.number in column else 1)


def _trials(line: Line, entry: Entry, places: int, quantity: Quantity) -> Iterator[_Trial]:
    """Every admissible number that differs from the entry in one digit. For a blank, every round one near it."""
    if entry.number is None or entry.denominator:
        return
    if entry.is_carried:
        powers = range(entry.number.adjusted() - 2, entry.number.adjusted() + 1)
        near = (
            _Trial(line, entry, Decimal(n).scaleb(power).normalize(), False) for power in powers for n in range(10, 100)
        )
        yield from (trial for trial in near if quantity.admits(trial.value))
        return
    places = max(places_of(entry.number), places if places <= _MOST_DIGITS else 0, 0)
    sign, digits = ("-" if entry.number < 0 else ""), f"{abs(entry.number):.{places}f}"
    positions = [position for position, digit in enumerate(digits) if digit != "."]
    for position in positions[:_MOST_DIGITS]:
        for digit in "0123456789".replace(digits[position], ""):
            number = Decimal(sign + digits[:position] + digit + digits[position + 1 :])
            trial = _Trial(line, entry, number, look_alike(digit, digits[position]))
            if quantity.admits(trial.value):
                yield trial
