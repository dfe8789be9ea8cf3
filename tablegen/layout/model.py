"""The parts of a laid-out table. These plain objects are all that templates are given."""

import re
from collections.abc import Sequence
from dataclasses import dataclass, field, replace
from decimal import Decimal
from functools import cached_property
from itertools import groupby
from typing import Literal

from tablegen.basics import fractions
from tablegen.basics.decimals import book_text
from tablegen.basics.richtext import Rich, plain
from tablegen.spec.language import Language

DASH = "—"
_WHOLE_PART = re.compile(rf"[.,]|\s?[0-9]+/|{fractions.ANY.pattern}")
_LONGEST_SUBTITLE = 110  # letters, which fill a line
_ROWS_IN_A_GROUP = 5  # As in the treatise.
_MOST_ROWS_UNGROUPED = 8  # The eye can follow so few without spaces between them.


@dataclass(frozen=True, slots=True)
class Cell:
    """`mark` points to a footnote. In an errata sheet, `verdict` applies to the `flagged` positions in `text`.

    A cell is set on the decimal point of its column unless it has an `align`, as the words of a reprinted table do.
    """

    text: str
    number: Decimal | None = None
    mark: str = ""
    flagged: tuple[int, ...] = ()
    verdict: str = ""
    align: Literal["", "left", "center"] = ""

    @property
    def parts(self) -> tuple[str, str]:
        """What stands before the decimal mark or the fraction, and the rest. Words have no such mark."""
        whole = self.text if self.number is None else _WHOLE_PART.split(self.text, maxsplit=1)[0]
        return whole, self.text[len(whole) :]

    def lacking(self, length: int) -> str:
        """The point and zeros that would bring the figure, from its point on, to this length."""
        return ".".ljust(length, "0")[len(self.parts[1]) : length]


BLANK = Cell("")


def figure_cell(number: Decimal | None, decimal_mark: str = ".") -> Cell:
    return Cell(DASH) if number is None else Cell(book_text(number, decimal_mark), number)


@dataclass(frozen=True)
class Head:
    """One that `is_over_numbers` names an input, and the heads under it are that input's bare values."""

    label: str = ""
    symbol: Rich = ()
    unit: str = ""
    is_over_numbers: bool = False

    @property
    def lines(self) -> list[str]:
        return [line for line in (self.label, plain(self.symbol), (f"({self.unit})" if self.unit else "")) if line]


@dataclass(frozen=True)
class Column:
    """`heads` runs from the top spanner down. A stub's cell is in `repeats` if it need not be printed again."""

    number: int
    heads: tuple[Head, ...]
    cells: Sequence[Cell]
    repeats: Sequence[bool] = ()
    foot: Sequence[Cell] = ()

    def printed(self, rows: range) -> list[Cell]:
        """The cells of these rows, with repeats left blank except in the first."""
        cells = list(self.cells[rows.start : rows.stop])
        if self.repeats:
            cells[1:] = [BLANK if self.repeats[row] else self.cells[row] for row in rows[1:]]
        return cells


@dataclass(frozen=True)
class HeadCell:
    """A head placed in the grid of heads, counting columns from the first of the stub."""

    head: Head
    level: int
    column: int
    rows: int = 1
    columns: int = 1


@dataclass(frozen=True)
class Panel:
    """`groups` are runs of rows, which are set apart by a little space. `feet` name the rows at the body's foot."""

    caption: Rich
    stub: list[Column]
    body: list[Column]
    groups: list[range]
    feet: Sequence[Rich] = ()
    has_column_numbers: bool = True

    @property
    def columns(self) -> list[Column]:
        return self.stub + self.body

    @property
    def rows(self) -> range:
        return range(self.groups[0].start, self.groups[-1].stop)

    @cached_property
    def head_rows(self) -> list[list[HeadCell]]:
        """Neighbouring columns share a spanner for as long as their heads agree from the top down."""
        depth = max(len(column.heads) for column in self.body)
        rows: list[list[HeadCell]] = [[] for _ in range(depth)]
        for level, row in enumerate(rows):
            position = 0
            for _, run in groupby(self.columns, key=lambda column: _spanner_key(column, level)):
                first, *others = run
                if level < len(first.heads):
                    height = depth - level if level == len(first.heads) - 1 else 1
                    row.append(HeadCell(first.heads[level], level, position, height, 1 + len(others)))
                position += 1 + len(others)
        return rows

    @property
    def head_cells(self) -> list[HeadCell]:
        """From the top level down."""
        return [cell for row in self.head_rows for cell in row]

    def opens_a_group(self, position: int) -> bool:
        """Whether this column of the body is the first under a spanner that is not the first."""
        before, here = self.columns[position - 1].heads, self.columns[position].heads
        return position > len(self.stub) and len(here) > 1 and before[:-1] != here[:-1]

    def with_body(self, body: list[Column]) -> "Panel":
        return replace(self, body=body)


def group_starts(count: int, size: int | None = None) -> list[int]:
    """The rows that begin the groups of a run. A last row is not left alone, unless every group is of one."""
    size = size or (count if count <= _MOST_ROWS_UNGROUPED else _ROWS_IN_A_GROUP)
    return [start for start in range(0, count, size) if start == 0 or count - start > 1 or size == 1]


def _spanner_key(column: Column, level: int) -> object:
    return column.heads[: level + 1] if level < len(column.heads) - 1 else column.number


@dataclass(frozen=True)
class Footnote:
    mark: str
    text: Rich


@dataclass(frozen=True)
class Formula:
    """`subject` is the TeX of what stands before the equals sign."""

    tex: str
    text: str
    equation: str
    subject: str = ""


@dataclass(frozen=True)
class Paragraph:
    """A worked example also has its text in parts, for a page: its `opening`, and each step's meaning and working."""

    lead: str
    text: Rich
    is_example: bool = False
    opening: Rich = ()
    steps: tuple[tuple[Rich, Rich], ...] = ()

    @property
    def lines(self) -> list[str]:
        """As plain text."""
        text = "".join("\n" if span.style == "break" else plain((span,)) for span in self.text)
        return ((f"{self.lead}. " if self.lead else "") + text).split("\n")


@dataclass(frozen=True)
class LaidOut:
    """A table with all that stands above and below it. `heading` is its number, such as 'Table 11'.

    Its title ends with its `differences` from the treatise's table, which are best kept on one line.
    """

    name: str
    heading: str
    title: str
    conditions: Rich
    panels: list[Panel]
    footnotes: list[Footnote]
    formulas: list[Formula] = field(default_factory=list)
    paragraphs: list[Paragraph] = field(default_factory=list)
    language: Language = field(default_factory=Language)
    each_condition: list[Rich] = field(default_factory=list)
    differences: str = ""

    @property
    def condition_rows(self) -> list[list[Rich]]:
        """The conditions in two columns, to be read down each. Empty if they are short enough to run on in a line."""
        if len(self.each_condition) < 3 or len(plain(self.conditions)) <= _LONGEST_SUBTITLE:
            return []
        depth = -(-len(self.each_condition) // 2)
        return [self.each_condition[row::depth] for row in range(depth)]

    @property
    def full_title(self) -> str:
        return f"{self.heading}. {self.title}" if self.heading else self.title
