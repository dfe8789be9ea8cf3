"""The figures of a file, each with the inputs at which it was printed."""

from collections.abc import Mapping
from dataclasses import dataclass, field
from decimal import Decimal
from fractions import Fraction
from typing import NamedTuple

from tablegen.basics.units import Unit
from tablegen.checker.describing.roles import Described, KnownBy
from tablegen.checker.structure.cells import Cell
from tablegen.checker.structure.model import Field
from tablegen.reading.rows import Sheet, place_text


@dataclass(slots=True)
class Entry:
    """A cell as read. `number` is None if it cannot be; then `likely` is our guess, and `why` a reason, if any.

    `cell` is where it stands in the sheet, and `read` is that cell as its notation reads it.
    A vulgar fraction has a `denominator`. An input that `is_carried` was blank, and taken from another row.
    One that `is_replaced` has the value that its figures fit, not the printed one.
    """

    text: str
    number: Decimal | None
    unit: Unit
    cell: Cell
    likely: Decimal | None = None
    why: str = ""
    denominator: int = 0
    is_carried: bool = False
    is_replaced: bool = False
    read: Cell | None = None

    @property
    def exact(self) -> Fraction | None:
        """The number in its own unit, with a vulgar fraction such as 1/3 kept exact."""
        if self.number is None:
            return None
        number = Fraction(self.number)
        return number.limit_denominator(self.denominator) if self.denominator else number


@dataclass(eq=False)
class Column:
    """A column of one block, and what it was taken for. That of a value also knows the columns that hold its inputs.

    `words` are those of its head, less the symbol and the unit. `needs` are the inputs that its value depends on.
    """

    position: int
    header: str
    name: str
    unit: Unit
    known_by: KnownBy
    inputs: "dict[str, Column]" = field(default_factory=dict)
    in_headers: Mapping[str, Entry] = field(default_factory=dict)
    is_input: bool = False
    words: str = ""
    needs: tuple[str, ...] = ()


@dataclass(slots=True)
class Point:
    """The inputs that the file gives for some figures of one row, by where they stand."""

    in_row: dict[str, Entry]
    in_headers: dict[str, Entry]
    in_titles: dict[str, Entry]

    @property
    def entries(self) -> dict[str, Entry]:
        return {**self.in_titles, **self.in_headers, **self.in_row}

    @property
    def in_table(self) -> dict[str, Entry]:
        """Those that stand above or beside the figures."""
        return {**self.in_headers, **self.in_row}

    def entry(self, name: str) -> Entry | None:
        return self.in_row.get(name) or self.in_headers.get(name) or self.in_titles.get(name)

    def replace_entry(self, name: str, entry: Entry) -> None:
        for entries in (self.in_row, self.in_headers, self.in_titles):
            if name in entries:
                entries[name] = entry


@dataclass(slots=True, eq=False)
class Figure:
    """`row` counts the rows of its block, and `point` is an index into the transcript's points.

    `doubt` says why the figure may not belong where it was put, if it may not. One that `is_tidy` stands in
    a typed table whose plain columns are all named by flags or exact symbols, so nothing about it is guessed.
    One that `is_a_label` stands for a label that its figures have made suspect.
    """

    name: str
    entry: Entry
    line: int
    block: int
    row: int
    column: Column
    point: int
    doubt: str = ""
    page: int = 0
    is_scanned: bool = False
    is_tidy: bool = False
    is_a_label: bool = False

    @property
    def printed_line(self) -> int:
        """Markup may spread one row over several lines of the file. This is the figure's own."""
        return self.entry.cell.row.line_of(self.entry.cell.position)

    @property
    def place(self) -> str:
        return place_text(self.page, self.printed_line)


class BoundField(NamedTuple):
    """A line of the report's table of fields. One that is not used has no name and no unit."""

    where: str
    header: str
    name: str
    unit: Unit | None
    known_by: KnownBy
    is_input: bool
    field: Field


class Omission(NamedTuple):
    """A number that was not compared. One that `is_part_of_table` should have been, and so fails the check."""

    line: int
    text: str
    why: str
    page: int = 0
    is_part_of_table: bool = False


@dataclass
class Transcript:
    """`columns` are by block, and `fitted` are the inputs found by trial.

    `words_across` has each input that runs across the top, outermost first, with the words that stand over it.
    `words` has what the page calls each field, if no formula has named them.
    """

    described: Described
    figures: list[Figure] = field(default_factory=list)
    points: list[Point] = field(default_factory=list)
    columns: dict[int, list[Column]] = field(default_factory=dict)
    omissions: list[Omission] = field(default_factory=list)
    fields: list[BoundField] = field(default_factory=list)
    unused: list[BoundField] = field(default_factory=list)
    fitted: dict[str, Entry] = field(default_factory=dict)
    notes: list[str] = field(default_factory=list)
    is_turned: bool = False
    keeps_zeros: bool = False
    is_numbered: bool = False
    titles: list[str] = field(default_factory=list)
    words_across: dict[str, str] = field(default_factory=dict)
    words: dict[str, str] = field(default_factory=dict)

    @property
    def sheet(self) -> Sheet:
        """The sheet that was used, as it was cut, and with a scan's readings as they were settled."""
        return self.described.structure.sheet

    def called(self, name: str) -> str:
        return self.words.get(name, name)

    @property
    def fitted_settings(self) -> list[str]:
        """Such as 'f_c = 650 psi'."""
        return [f"{name} = {entry.text} {entry.unit.label}".strip() for name, entry in self.fitted.items()]
