"""A printed table as records and fields, whatever its layout.

                  n = 12           n = 15         a field: the header level
    f_c          k       C        k       C
       Stress in steel, 16,000                    a field: the cut-in heads
    600        .310   .1095     .360   .1026      three fields: the stub, and the columns of k and of C

This row makes two records, one for each n. The second is {600; 16,000; n = 15; .360; .1026}. So the address of a figure
is the rest of its record.
"""

from dataclasses import dataclass, field
from functools import cached_property
from typing import Literal, NamedTuple

from tablegen.checker.structure.cells import Cell
from tablegen.reading.rows import Sheet

# Where a field stands: in a column beside the levels, in columns under them, in a level, or in titles and cut-in heads.
Place = Literal["beside", "under", "level", "caption"]


class Record(NamedTuple):
    """`row` counts the rows of its `block`."""

    block: int
    row: int


@dataclass(eq=False)
class Field:
    """All the cells that play one part. There is an entry in `cells` for each record, and None where it has no cell.

    `heads` are the words over it, nearest first, and `hints` are words nearby that may name it. A field that was made
    from others, as one number of '2 × 4' is, has them as its `parents`.
    """

    place: Place
    cells: list[Cell | None]
    heads: list[str] = field(default_factory=list)
    hints: list[str] = field(default_factory=list)
    parents: "tuple[Field, ...]" = ()

    @cached_property
    def distinct(self) -> list[Cell]:
        return [cell for cell in dict.fromkeys(self.cells) if cell and cell.text and cell.reading.kind != "dash"]

    @cached_property
    def positions(self) -> list[int]:
        """The columns of the sheet in which it stands, counted from 0."""
        return sorted({cell.position for cell in self.distinct})

    @cached_property
    def lines(self) -> list[int]:
        return sorted({cell.row.line for cell in self.distinct})

    @property
    def columns(self) -> "tuple[Field, ...]":
        """The printed fields that it takes its cells from."""
        return self.parents or (self,)


@dataclass(eq=False)
class Table:
    """`labels` are the fields that could give an input, and `figures` those that could hold a value.

    A column of numbers is both, and its label has blanks filled in.
    """

    records: list[Record]
    labels: list[Field]
    figures: list[Field]
    titles: list[str] = field(default_factory=list)
    number: str = ""
    is_turned: bool = False
    word_columns: list[Field] = field(default_factory=list)


@dataclass(eq=False)
class Structure:
    """One way to read a sheet. `furniture` has the rows that hold no figures, such as those that number the columns.

    `rarity` is how much less usual this layout is than the plainest, in bits. `raised` are rows that look like figures
    but were taken for header levels, which only a binding that uses them can justify.
    """

    sheet: Sheet
    lines: list[list[Cell]]
    tables: list[Table]
    furniture: set[int]
    rarity: float = 0
    raised: set[int] = field(default_factory=set)
