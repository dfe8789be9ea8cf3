"""The runs of a table. A run is the figures of one value along which only one label changes."""

import re
from collections import Counter, defaultdict
from collections.abc import Hashable, Iterator, Sequence
from dataclasses import dataclass
from decimal import Decimal
from typing import NamedTuple

from tablegen.basics.decimals import places_of
from tablegen.basics.richtext import one_line
from tablegen.checker.structure.cells import Cell, numbers_in
from tablegen.checker.structure.model import Field, Table

SHORTEST_RUN = 4  # Three neighbours leave a curve some freedom to miss, which is what shows that it fits.
_DISTINCT_SHARE = 0.85  # The labels tell the records apart, although a few may be misprinted or missing.
_HEADER_LINES, _LONGEST_NAME = 3, 32  # More lines or characters than these are prose, or a spanner.
_MAX_STUB_COLUMNS = 4  # Printed tables seldom have more.


@dataclass(eq=False)
class Figure:
    """`value` counts the table's kinds of figure, and `labels` pairs the name of each input with its cell."""

    cell: Cell
    number: Decimal | None
    value: int = -1
    name: str = ""
    labels: tuple[tuple[str, Cell], ...] = ()

    @property
    def last_place(self) -> float:
        denominator = self.cell.content.denominator
        return 1 / denominator if denominator else 10.0 ** -places_of(self.number or Decimal(0))

    @property
    def roundness(self) -> float:
        """The largest power of ten, or five times one, that divides it. 12100, 12700, 13400 are rounded to hundreds."""
        if not self.number or self.cell.content.denominator:
            return self.last_place
        _, digits, exponent = self.number.normalize().as_tuple()
        return (5 if digits[-1] == 5 else 1) * 10.0 ** int(exponent)


class Run(NamedTuple):
    """`direction` counts the inputs. `figures` are indices into those of the grid, in the order of `x`."""

    direction: int
    x: list[float]
    figures: list[int]


class Grid(NamedTuple):
    """A table with one choice of the columns that are its inputs."""

    figures: list[Figure]
    runs: list[Run]


def grids(table: Table, mark: str) -> Iterator[Grid]:
    """The stub begins in the first column, or in the second if the first only numbers or names the rows."""
    in_headers = [label for label in table.labels if label.place in ("level", "caption") and _varies(label)]
    beside = [label for label in table.labels if label.place == "beside" and _varies(label)]
    stub_columns = list(dict.fromkeys(label.columns[0] for label in beside))
    for first in range(min(len(stub_columns), 2)) if stub_columns else [0]:
        for last in range(first + 1, first + _MAX_STUB_COLUMNS + 1):
            taken = set(stub_columns[first:last])
            inputs = in_headers + [label for label in beside if taken.issuperset(label.columns)]
            keys = [_keys(label) for label in inputs]
            blocks: list[Hashable] = [record.block for record in table.records]  # Subheadings in words part these.
            if enough := next((one for one in (keys, [*keys, blocks]) if _tell_records_apart(one)), None):
                values = [field for field in table.figures if set(stub_columns[:last]).isdisjoint(field.columns)]
                yield _grid(values, inputs, enough, mark)
                break


def _keys(label: Field) -> list[Hashable]:
    return [cell and (cell.content.number if cell.is_figure else cell.text) for cell in label.cells]


def _varies(label: Field) -> bool:
    return len(set(_keys(label))) > 1


def _tell_records_apart(keys: list[list[Hashable]]) -> bool:
    return bool(keys) and len(set(zip(*keys, strict=True))) >= _DISTINCT_SHARE * len(keys[0])


def _grid(values: list[Field], inputs: list[Field], keys: list[list[Hashable]], mark: str) -> Grid:
    grid, names = Grid([], []), _names(inputs)
    lines = [list(_lines(label, own, keys, mark)) for label, own in zip(inputs, keys, strict=False)]
    for value, (field, name) in enumerate(zip(values, _names(values), strict=True)):
        waiting, index_of = {cell for cell in field.distinct if cell.is_numeric or re.search("[0-9?]", cell.text)}, {}
        own_inputs = [
            one for one in zip(names, inputs, strict=True) if (field.place, one[1].place) != ("beside", "level")
        ]
        for record, cell in enumerate(field.cells):
            if cell and cell in waiting:
                waiting.remove(cell)  # A figure beside the header levels belongs to several records.
                labels = tuple((words, label) for words, source in own_inputs if (label := source.cells[record]))
                if (number := _number(cell, mark)) is not None:
                    index_of[record] = len(grid.figures)
                grid.figures.append(Figure(cell, number, value, name, labels))
        for direction, along in enumerate(lines):
            for line in along:
                points = [(x, index_of[record]) for x, record in line if record in index_of]
                if len(points) >= SHORTEST_RUN:
                    grid.runs.append(Run(direction, [x for x, _ in points], [index for _, index in points]))
    return grid


def _lines(
    label: Field, own: list[Hashable], keys: list[list[Hashable]], mark: str
) -> Iterator[list[tuple[float, int]]]:
    """The records that differ only in this label, each with the label's number.

    Another label that follows from this one, as millimetres do from inches, is not held fixed. A number that is
    printed twice in a line is left out, since one of the two is probably a misprint.
    """
    count = len(set(own))
    held = [other for other in keys if len(set(zip(own, other, strict=True))) > count]
    lines = defaultdict(list)
    for record, cell in enumerate(label.cells):
        if cell and (x := _number(cell, mark)) is not None:
            lines[tuple(other[record] for other in held)].append((float(x), record))
    for line in lines.values():
        printings = Counter(x for x, _ in line)
        yield sorted(point for point in line if printings[point[0]] == 1)


def _number(cell: Cell, mark: str) -> Decimal | None:
    return cell.content.number_under(mark) if cell.is_figure else None


def _names(fields: Sequence[Field]) -> list[str]:
    """The words over each field, or its place if they are long or do not tell it from the others."""
    words = list(map(_words_over, fields))
    return [
        text if 0 < len(text) <= _LONGEST_NAME and words.count(text) == 1 else _place(field)
        for text, field in zip(words, fields, strict=True)
    ]


def _words_over(field: Field) -> str:
    """Labels such as n = 15 name themselves. A field under the header levels does not take their numbers."""
    if field.distinct and field.distinct[0].symbol:
        return field.distinct[0].symbol
    pieces = [piece.strip() for header in reversed(field.headers[:_HEADER_LINES]) for piece in header.split(";")]
    return one_line(" ".join(piece for piece in pieces if field.place != "under" or not numbers_in(piece)))


def _place(field: Field) -> str:
    if field.place in ("beside", "under") and field.positions:
        return f"column {field.positions[0] + 1}" if len(field.positions) == 1 else "the figure"
    return "header" if field.place == "level" else "subheading"
