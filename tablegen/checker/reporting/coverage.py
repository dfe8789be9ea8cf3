"""Comparing the grid that a reprint's spec makes with the page that it was taken from."""

from collections import defaultdict
from dataclasses import dataclass
from decimal import Decimal
from fractions import Fraction

import numpy as np

from tablegen.checker.outcome import Outcome
from tablegen.checker.reporting.notes import lines_text
from tablegen.checker.reporting.printed_grid import base_value
from tablegen.checker.structure.model import Field
from tablegen.checker.transcribing.transcript import Figure
from tablegen.compute.sweep import Sweep
from tablegen.errors import counted, some_of
from tablegen.spec.model import Spec

# A spec's values are written to about twelve figures, so values are matched to a few less.
_FIGURES_COMPARED = 9

# A value's name, and the inputs at which it stands.
_Place = tuple[str, tuple[str, ...]]


@dataclass(frozen=True)
class Coverage:
    """`blank` has, for each value, the points of the reprint's grid at which the page prints no figure."""

    covered: int
    printed: int
    blank: dict[str, list[dict[str, Decimal]]]
    missing: list[str]

    @property
    def is_whole(self) -> bool:
        return not self.missing

    @property
    def sentence(self) -> str:
        if self.is_whole:
            return f"The reprint covers all {counted(self.printed, 'figure')} of the printed table."
        share = f"{self.covered:,} of the {counted(self.printed, 'figure')} that were read in the printed table"
        return f"The reprint covers {share}. It leaves out {some_of(self.missing)}."


def coverage_of(spec: Spec, outcome: Outcome) -> Coverage:
    names = [name for name in outcome.input_names if name in spec.axes and len(spec.axes[name]) > 1]
    reprinted = _places_in(spec, names)
    places = {finding.figure: _place_of(finding.figure, spec, outcome, names) for finding in outcome.findings}
    lost = [figure for figure, place in places.items() if place not in reprinted]
    others = _other_figures(outcome)
    missing = [f"{counted(len(lost), 'figure')} in {lines_text([figure.line for figure in lost])}"] if lost else []
    beside_the_columns = Sweep(spec).once_in_a_row
    printed, blank = set(places.values()), defaultdict(list)
    for place, labels in reprinted.items():
        if place not in printed and place[0] not in beside_the_columns:
            blank[place[0]].append(labels)
    return Coverage(len(places) - len(lost), len(places) + sum(others.values()), dict(blank), [*missing, *others])


def _other_figures(outcome: Outcome) -> dict[str, int]:
    """A description of each part of the table that was not compared, with the count of its figures."""
    unused = outcome.transcript.unused
    parts = {f"{bound.where} (not matched to {outcome.spec.name})": _figures_in(bound.field) for bound in unused}
    counted_lines = {cell.row.line for bound in unused for cell in bound.field.distinct}
    if lines := [omission.line for omission in outcome.left_out if omission.line not in counted_lines]:
        parts[f"{counted(len(lines), 'number')} that could not be checked, in {lines_text(lines)}"] = len(lines)
    return {part: count for part, count in parts.items() if count}


def _figures_in(field: Field) -> int:
    return sum(cell.is_numeric for cell in field.distinct)


def _places_in(spec: Spec, names: list[str]) -> dict[_Place, dict[str, Decimal]]:
    """Each place, with its inputs as the spec would write them."""
    sweep = Sweep(spec)
    positions = sweep.positions(np.arange(sweep.size))
    points = ({name: spec.axes[name][int(positions[name][point])] for name in names} for point in range(sweep.size))
    labels = {
        tuple(map(_rounded, point.values())): {name: spec.as_typed(name, value) for name, value in point.items()}
        for point in points
    }
    return {(value, place): own for value in spec.values for place, own in labels.items()}


def _place_of(figure: Figure, spec: Spec, outcome: Outcome, names: list[str]) -> _Place | None:
    """None if a label is unreadable, or differs from an input that the reprint holds fixed."""
    entries = outcome.transcript.points[figure.point].entries
    values = {name: _rounded(base_value(entry)) for name, entry in entries.items() if entry.number is not None}
    fixed = {name: _rounded(axis[0]) for name, axis in spec.axes.items() if len(axis) == 1 and name in entries}
    if any(values.get(name) != value for name, value in fixed.items()):
        return None
    # A figure that does not depend on some input, such as a column beside a two-way table, has no label for it.
    inputs = (values.get(name, "") if name in entries else _rounded(spec.axes[name][0]) for name in names)
    return figure.name, tuple(inputs)


def _rounded(value: Fraction) -> str:
    return f"{float(value):.{_FIGURES_COMPARED}g}"
