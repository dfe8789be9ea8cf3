"""The grid of a printed table: which inputs make its panels, rows and columns, and the values that they take."""

from collections import defaultdict
from dataclasses import dataclass
from fractions import Fraction
from itertools import product
from typing import NamedTuple

from tablegen.checker.labels.model import Label
from tablegen.checker.outcome import Outcome
from tablegen.checker.structure.cells import Cell
from tablegen.checker.transcribing.transcript import Entry, Figure
from tablegen.errors import InputError, quoted

# The values of some inputs, in base units.
Values = tuple[Fraction, ...]


class Run(NamedTuple):
    """Inputs that change together, and their values at each step."""

    names: list[str]
    steps: list[Values]


@dataclass(frozen=True)
class PrintedGrid:
    """The runs of each side are crossed with one another. `lost` names the rows and columns that had to be left out."""

    panels: list[Run]
    rows: list[Run]
    columns: list[Run]
    lost: list[str]
    lists_panels_as_rows: bool


def base_value(entry: Entry) -> Fraction:
    return (entry.exact or Fraction(0)) * entry.unit.size


def printed_grid(outcome: Outcome, labels: list[Label]) -> PrintedGrid:
    """Panels that do not all have the same rows are listed as rows, since crossing them would invent some.

    d = 2        d = 3                  d    v
    v     h      v     h        ->      2   1.0
    1.0   .31    1.5   .42              3   1.5
    """
    page = _Page(outcome, _unsupported_labels(labels))
    stub, across, titles = page.stub_names, page.names_across, page.title_names
    over_halves = [name for name in across if page.stands_over_its_own_stub(name)]
    has_shared_rows = page.is_crossed(titles + over_halves, stub)
    if not has_shared_rows:
        titles, stub = [], titles + over_halves + stub
        across = [name for name in across if name not in over_halves]
    sides = [page.steps(titles), page.row_steps(stub), page.steps(across)]
    if not all(sides):
        raise InputError(f"{outcome.source}: none of its inputs can be read. `tablegen read` shows the cells as read.")
    panels, rows, columns = map(_runs, (titles, stub, across), sides)
    return PrintedGrid(panels, rows, columns, page.lost_places(), lists_panels_as_rows=not has_shared_rows)


class _Page:
    """The figures in reading order, in which halves that stand side by side follow one another."""

    def __init__(self, outcome: Outcome, unsupported: set[Cell]) -> None:
        self._outcome, self._unsupported = outcome, unsupported
        figures = [finding.figure for finding in outcome.findings]
        halves = {half: rank for rank, half in enumerate(dict.fromkeys(map(_half_of, figures)))}
        self._figures = sorted(figures, key=lambda figure: (figure.block, halves[_half_of(figure)], figure.row))
        fullest = max(outcome.transcript.points, key=lambda point: len(point.entries))
        stub = max((figure.column.inputs for figure in figures), key=len)
        self.title_names = list(fullest.in_titles)
        self.stub_names = sorted(stub, key=lambda name: stub[name].position)
        self.names_across = [name for name in outcome.transcript.words_across if name in fullest.in_headers]

    def stands_over_its_own_stub(self, name: str) -> bool:
        """Whether each half of the page has a single value of this input, as a panel would."""
        values: dict[object, set[Values]] = defaultdict(set)
        for figure, step in self._usable([name]):
            values[_half_of(figure)].add(step)
        return len(values) > 1 and all(len(found) == 1 for found in values.values())

    def is_crossed(self, outer: list[str], inner: list[str]) -> bool:
        """Whether every step of the inner inputs is printed under every step of the outer ones."""
        pairs = self.steps(outer + inner)
        outer_steps, inner_steps = {pair[: len(outer)] for pair in pairs}, {pair[len(outer) :] for pair in pairs}
        return len(pairs) == len(outer_steps) * len(inner_steps)

    def steps(self, names: list[str]) -> list[Values]:
        return list(dict.fromkeys(step for _, step in self._usable(names)))

    def row_steps(self, names: list[str]) -> list[Values]:
        """A row that is printed twice in one block is kept twice. In another block, it continues the first."""
        is_one_block = len({figure.block for figure in self._figures}) == 1
        if not (is_one_block and self.stub_names):
            return self.steps(names)
        printings: dict[tuple[str, Values], dict[object, int]] = defaultdict(dict)
        rows: dict[tuple[Values, int], Values] = {}
        for figure, step in self._usable(names):
            earlier = printings[figure.name, step]
            rows[step, earlier.setdefault((figure.row, _half_of(figure)), len(earlier))] = step
        return list(rows.values())

    def lost_places(self) -> list[str]:
        lost: dict[str, None] = {}
        for figure in self._figures:
            point = self._outcome.transcript.points[figure.point]
            for name, entry in point.entries.items():
                if not self._is_usable(name, entry):
                    place = f"column {figure.column.position + 1}" if name in point.in_headers else figure.place
                    lost[f"{place} ({name} = {quoted(entry.text)})"] = None
        return list(lost)

    def _usable(self, names: list[str]) -> list[tuple[Figure, Values]]:
        """The figures that have a usable label for each of these inputs, with the labels' values."""
        found = []
        for figure in self._figures:
            point = self._outcome.transcript.points[figure.point]
            entries = [entry for name in names if (entry := point.entry(name)) and self._is_usable(name, entry)]
            if len(entries) == len(names):
                found.append((figure, tuple(map(base_value, entries))))
        return found

    def _is_usable(self, name: str, entry: Entry) -> bool:
        is_read = entry.number is not None and entry.cell not in self._unsupported
        return is_read and self._outcome.spec.terms[name].quantity.admits(base_value(entry))


def _half_of(figure: Figure) -> tuple[int, ...]:
    """The positions of the stub columns that the figure is read against."""
    return tuple(column.position for column in figure.column.inputs.values())


def _unsupported_labels(labels: list[Label]) -> set[Cell]:
    """The labels that no figure supports. One that keeps its place among sound labels is trusted over its misprints."""
    doubted, sound = set[Cell](), set[Cell]()
    for label in labels:
        has_a_right_figure = any(finding.passes for finding in label.findings)
        is_in_place = label.is_in_order and (not label.is_scanned or bool(label.compared))
        is_all_we_have = not label.is_scanned and not any(other.is_supported for other in label.siblings.labels)
        (sound if has_a_right_figure or is_in_place or is_all_we_have else doubted).add(label.entry.cell)
    return doubted - sound


def _runs(names: list[str], steps: list[Values]) -> list[Run]:
    """Splits the inputs into as many runs as are crossed with one another."""
    for cut in range(1, len(names)):
        outer = list(dict.fromkeys(step[:cut] for step in steps))
        inner = list(dict.fromkeys(step[cut:] for step in steps))
        if steps == [first + second for first, second in product(outer, inner)]:
            return _runs(names[:cut], outer) + _runs(names[cut:], inner)
    varying = [index for index in range(len(names)) if len({step[index] for step in steps}) > 1]
    if len(varying) == len(names):
        return [Run(names, steps)] if names else []
    steady = [Run([name], [(steps[0][index],)]) for index, name in enumerate(names) if index not in varying]
    varying_steps = [tuple(step[index] for index in varying) for step in steps]
    return steady + _runs([names[index] for index in varying], varying_steps)
