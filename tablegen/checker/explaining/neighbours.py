"""Figures copied from the next row or column."""

from collections.abc import Iterator

import numpy as np

from tablegen.checker.explaining.slips import Guess
from tablegen.checker.judging.findings import Finding
from tablegen.engine.calculation import Calculation

# Weights on the scale of slips.py. An eye that skips one line is ten times as common as one that skips two.
_ONE_AWAY, _TWO_AWAY = 0.04, 0.004


class Neighbours:
    """Finds a figure's neighbours in the file, and in the grid that the file may have been copied from."""

    def __init__(self, findings: list[Finding], calculation: Calculation) -> None:
        self._on_page = {
            (finding.figure.block, finding.figure.row, finding.figure.column.position): finding for finding in findings
        }
        varied = [series.floats for series in calculation.points.inputs.values() if series.floats.ndim]
        ranks = [np.unique(floats, return_inverse=True)[1].tolist() for floats in varied]
        self._ranks = list(zip(*ranks, strict=True)) or [()] * calculation.points.size
        self._in_grid = {(finding.figure.name, self._ranks[finding.figure.point]): finding for finding in findings}

    def guesses(self, finding: Finding) -> Iterator[Guess]:
        printed = finding.figure.entry.number
        matches = [(weight, other) for weight, other in self._around(finding) if other and other.correct == printed]
        if matches and printed is not None:
            weight, other = max(matches, key=lambda match: match[0])
            place = f"line {other.figure.line}"
            if other.figure.line == finding.figure.line:
                place = f"the column '{other.figure.column.header}'"
            yield Guess("neighbour", f"a neighbour, which belongs in {place}", weight)

    def _around(self, finding: Finding) -> Iterator[tuple[float, Finding | None]]:
        figure = finding.figure
        block, row, position = figure.block, figure.row, figure.column.position
        for step, weight in [(-1, _ONE_AWAY), (1, _ONE_AWAY), (-2, _TWO_AWAY), (2, _TWO_AWAY)]:
            yield weight, self._on_page.get((block, row + step, position))
            yield weight, self._on_page.get((block, row, position + step))
        ranks = self._ranks[figure.point]
        for axis in range(len(ranks)):
            for step in (-1, 1):
                moved = (*ranks[:axis], ranks[axis] + step, *ranks[axis + 1 :])
                yield _ONE_AWAY / 2, self._in_grid.get((figure.name, moved))
