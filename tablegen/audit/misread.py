"""Rows that would be right if one digit of an input were another."""

from collections import defaultdict
from collections.abc import Iterator
from dataclasses import dataclass
from decimal import Decimal
from math import prod

import numpy as np

from tablegen.audit.judge import Batch, Finding
from tablegen.audit.slips import Guess, look_alike
from tablegen.audit.transcript import Entry, Transcript
from tablegen.decimals import places_of, plain_text
from tablegen.engine.calculation import Calculation
from tablegen.engine.points import Floats, of_floats
from tablegen.solvers.model import Quantity

_WEIGHT = 0.002
# That a second wrong figure should come right too is a long shot by chance, unless it was nearly right before.
_FURTHER_FIGURE, _FURTHER_CLOSE_FIGURE = 200.0, 8.0
_FITS_THE_GRID = 8
_MOST_DIGITS = 8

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
    """Two tables side by side share their lines of text but not their inputs."""
    return finding.figure.line, id(finding.figure.column.inputs)


def misread_guesses(
    suspects: list[Finding], batches: list[Batch], transcript: Transcript, calculation: Calculation
) -> Iterator[tuple[Finding, Guess]]:
    wrong: dict[Line, list[Finding]] = defaultdict(list)
    for finding in suspects:
        wrong[_line_of(finding)].append(finding)
    places = {
        id(finding): (batch, index)
        for batch in batches
        for index, finding in enumerate(batch.findings)
        if _line_of(finding) in wrong and not np.isnan(batch.printed[index])
    }
    whole_rows: dict[Line, list[Finding]] = defaultdict(list)
    for batch, index in places.values():
        whole_rows[_line_of(batch.findings[index])].append(batch.findings[index])

    def distances(name: str, pairs: list[tuple[_Trial, Finding]]) -> Floats:
        """How far each finding would be out if its trial were the true input."""
        result, by_batch = np.empty(len(pairs)), defaultdict(list)
        for position, (_, finding) in enumerate(pairs):
            by_batch[id(places[id(finding)][0])].append(position)
        for positions in by_batch.values():
            located = [places[id(pairs[position][1])] for position in positions]
            batch = located[0][0].taken(np.array([index for _, index in located]))
            values = of_floats(np.array([pairs[position][0].value for position in positions]))
            points = calculation.points.taken(batch.points).with_input(name, values)
            result[positions] = batch.distances(Calculation(calculation.solver, points))[0]
        return result

    for quantity in calculation.solver.inputs:
        name = quantity.name
        entries = [point.in_row[name] for point in transcript.points if name in point.in_row]
        numbers = [entry.number for entry in entries if entry.number is not None]
        if not numbers:
            continue
        column_places, in_column = max(map(places_of, set(numbers))), set(numbers)
        # The worst figure of each row sifts the trials, and those that pass must then suit the whole row.
        sifting = []
        for line, findings in wrong.items():
            worst = max(findings, key=lambda finding: np.nan_to_num(abs(finding.distance), nan=np.inf))
            entry = transcript.points[worst.figure.point].in_row.get(name)
            if entry and (len(findings) > 1 or worst.verdict != "close"):
                sifting += [(trial, worst) for trial in _trials(line, entry, column_places, quantity)]
        passed = [trial for (trial, _), out in zip(sifting, distances(name, sifting), strict=True) if out <= 1.5]
        pairs = [(trial, finding) for trial in passed for finding in whole_rows[trial.line]]
        outs = iter(distances(name, pairs).tolist())
        for trial in passed:
            row = [next(outs) for _ in whole_rows[trial.line]]
            inexact = sum(not out <= 0.5 + 1e-6 for out in row)
            if all(out <= 1.5 for out in row) and inexact < len(wrong[trial.line]):
                gains = sorted(
                    _FURTHER_CLOSE_FIGURE if f.verdict == "close" else _FURTHER_FIGURE for f in wrong[trial.line]
                )
                weight = _WEIGHT * prod(gains[: len(gains) - 1 - inexact][-4:])
                weight *= (2 if trial.is_look_alike else 1) * (_FITS_THE_GRID if trial.number in in_column else 1)
                text = f"{name} may be {plain_text(trial.number)}, misread as {trial.entry.text}; that explains the row"
                yield from ((finding, Guess("input-misread", text, weight)) for finding in wrong[trial.line])


def _trials(line: Line, entry: Entry, places: int, quantity: Quantity) -> Iterator[_Trial]:
    """Every admissible number that differs from the entry in one digit."""
    if entry.number is None:
        return
    places = max(places_of(entry.number), places if places <= _MOST_DIGITS else 0, 0)
    sign, digits = "-" * (entry.number < 0), f"{abs(entry.number):.{places}f}"
    positions = [position for position, digit in enumerate(digits) if digit != "."]
    for position in positions[:_MOST_DIGITS]:
        for digit in "0123456789".replace(digits[position], ""):
            number = Decimal(sign + digits[:position] + digit + digits[position + 1 :])
            trial = _Trial(line, entry, number, look_alike(digit, digits[position]))
            if quantity.admits(trial.value):
                yield trial
