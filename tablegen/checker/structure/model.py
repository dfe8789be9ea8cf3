"""A printed table as blocks, and then as records and fields, whatever its layout.

                  n = 12           n = 15         one field: the header level
    f_c          k       C        k       C
       Stress in steel, 16,000                    one field: the subheadings
    600        .310   .1095     .360   .1026      three fields: the stub, the columns of k, and those of C

The last row makes two records, one for each n. The second is {600; 16,000; n = 15; .360; .1026}. The inputs of a figure
are always somewhere in the rest of its record.
"""

from collections.abc import Collection
from dataclasses import dataclass, field, replace
from functools import cached_property
from typing import Literal, NamedTuple

from tablegen.checker.structure.cells import Cell, Line
from tablegen.reading.rows import Sheet

# A field stands in a column beside the header levels, in columns under them, in a level, or in titles and subheadings.
Place = Literal["beside", "under", "level", "caption"]


@dataclass
class Block:
    """A run of rows of figures, with the captions and headers over it. Headers and rows all have the same width.

    `number` is the number of the table, if a title gives one. A block without its own headers has inherited them.
    """

    captions: list[Cell]
    headers: list[Line]
    rows: list[Line]
    number: str = ""
    has_own_headers: bool = True
    is_turned: bool = False

    @property
    def width(self) -> int:
        return len(self.rows[0])

    def columns(self, positions: Collection[int]) -> "Block":
        """The block with only these columns, and without any row that is then empty."""

        def cut(lines: list[Line]) -> list[Line]:
            return [[line[position] for position in positions] for line in lines]

        rows = [row for row in cut(self.rows) if any(cell.text for cell in row)]
        return replace(self, headers=cut(self.headers), rows=rows)


class Record(NamedTuple):
    """Where a record comes from: the index of its block in the table, and that of its row in the block."""

    block: int
    row: int


@dataclass(eq=False)
class Field:
    """All the cells that play one part in a table. `cells` has an entry for each record, or None if it has no cell.

    `headers` are the words over the field, nearest first, and `hints` are words nearby that may name it. A field that
    was made from others, as one number of '2 × 4' is, has them as its `parents`.
    """

    place: Place
    cells: list[Cell | None]
    headers: list[str] = field(default_factory=list)
    hints: list[str] = field(default_factory=list)
    parents: "tuple[Field, ...]" = ()

    @cached_property
    def distinct(self) -> list[Cell]:
        """Each cell once, although a label belongs to many records. Blanks and dashes are left out."""
        return [cell for cell in dict.fromkeys(self.cells) if cell and cell.text and cell.content.kind != "dash"]

    @cached_property
    def positions(self) -> list[int]:
        """The columns of the sheet in which the field stands, counted from 0."""
        return sorted({cell.position for cell in self.distinct})

    @cached_property
    def lines(self) -> list[int]:
        """The lines of the file in which the field stands."""
        return sorted({cell.row.line for cell in self.distinct})

    @cached_property
    def notation(self) -> str:
        return next((cell.notation for cell in self.distinct if cell.notation), "")

    @property
    def columns(self) -> "tuple[Field, ...]":
        """The printed fields that this one takes its cells from."""
        return self.parents or (self,)


@dataclass(eq=False)
class Table:
    """The records of one table. `labels` are the fields that could give an input, and `figures` could hold a value.

    A column of numbers is in both lists. As a label, it has its blanks filled in.
    """

    records: list[Record]
    labels: list[Field]
    figures: list[Field]
    titles: list[str] = field(default_factory=list)
    number: str = ""
    is_turned: bool = False
    word_columns: list[Field] = field(default_factory=list)

    @cached_property
    def levels(self) -> list[Field]:
        return [label for label in self.labels if label.place == "level"]


class Departure(NamedTuple):
    """A way in which a layout differs from the plainest one, and the bits of evidence that are needed to justify it."""

    code: str
    description: str
    penalty: float


@dataclass(eq=False)
class Structure:
    """One way to lay out a sheet.

    `non_data_rows` hold numbers that are not figures, such as those that number the columns. `promoted_rows` look like
    figures but were taken for header levels, which only a binding that uses them can justify.
    """

    sheet: Sheet
    lines: list[Line]
    blocks: list[Block]
    tables: list[Table]
    non_data_rows: set[int]
    departures: list[Departure] = field(default_factory=list)
    promoted_rows: set[int] = field(default_factory=set)

    @property
    def layout(self) -> tuple[str, ...]:
        return tuple(departure.code for departure in self.departures if departure.code)

    @property
    def penalty(self) -> float:
        return sum(departure.penalty for departure in self.departures)
