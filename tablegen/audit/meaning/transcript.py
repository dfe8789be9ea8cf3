"""The figures of a file, each with the inputs at which it was printed."""

from collections.abc import Mapping
from dataclasses import dataclass, field
from decimal import Decimal

from tablegen.audit.meaning.ledger import Omission
from tablegen.audit.meaning.sources import By
from tablegen.audit.reading.rows import Sheet
from tablegen.basics.units import Unit


@dataclass(frozen=True, slots=True)
class Entry:
    """A cell as read. `number` is None if it cannot be; then `likely` is our guess, and `why` a reason, if any.

    A vulgar fraction has a `denominator`. An input that `is_carried` was blank, and taken from another row.
    """

    text: str
    number: Decimal | None
    unit: Unit
    likely: Decimal | None = None
    why: str = ""
    denominator: int = 0
    is_carried: bool = False


@dataclass(eq=False)
class Column:
    """A column of one block, and what it was taken for. That of a value also knows the columns that hold its inputs.

    `words` are those of its head, less the symbol and the unit.
    """

    position: int
    head: str
    name: str
    unit: Unit
    by: By
    inputs: "dict[str, Column]" = field(default_factory=dict)
    in_heads: Mapping[str, Entry] = field(default_factory=dict)
    is_input: bool = False
    words: str = ""


@dataclass(frozen=True, slots=True)
class Point:
    """The inputs that the file gives for some figures of one row, by where they stand."""

    in_row: Mapping[str, Entry]
    in_heads: Mapping[str, Entry]
    in_titles: Mapping[str, Entry]

    @property
    def in_table(self) -> dict[str, Entry]:
        """Those that stand above or beside the figures."""
        return {**self.in_heads, **self.in_row}

    def entry(self, name: str) -> Entry | None:
        return self.in_row.get(name) or self.in_heads.get(name) or self.in_titles.get(name)


@dataclass(frozen=True, slots=True)
class Figure:
    """`row` counts the rows of its block, and `point` is an index into the transcript's points.

    `doubt` says why the figure may not belong where it was put, if it may not.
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

    @property
    def place(self) -> str:
        return f"page {self.page}, " * bool(self.page) + f"line {self.line}"


@dataclass
class Transcript:
    """`columns` are by block. `unused` are the heads of the other columns, and `fitted` the inputs found by trial.

    `words_across` has each input that runs across the top, outermost first, with the words that stand over it.
    `sheet` is the one that was used, as it was cut and turned, and with a scan's readings as they were settled.
    """

    figures: list[Figure] = field(default_factory=list)
    points: list[Point] = field(default_factory=list)
    columns: dict[int, list[Column]] = field(default_factory=dict)
    omissions: list[Omission] = field(default_factory=list)
    unused: list[tuple[int, int, str]] = field(default_factory=list)
    fitted: dict[str, Entry] = field(default_factory=dict)
    notes: list[str] = field(default_factory=list)
    is_turned: bool = False
    keeps_zeros: bool = False
    is_numbered: bool = False
    title: str = ""
    words_across: dict[str, str] = field(default_factory=dict)
    sheet: Sheet = field(default_factory=lambda: Sheet([]))
