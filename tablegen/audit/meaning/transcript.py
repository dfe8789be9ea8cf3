"""The figures of a file, each with the inputs at which it was printed."""

from collections.abc import Mapping
from dataclasses import dataclass, field
from decimal import Decimal

from tablegen.audit.meaning.blocks import Block
from tablegen.audit.meaning.header import Column
from tablegen.audit.meaning.vocabulary import Setting
from tablegen.audit.reading.cells import Reading, is_unit, read_cell
from tablegen.audit.reading.rows import Row
from tablegen.basics.decimals import places_of
from tablegen.basics.units import RATIO, Unit
from tablegen.errors import InputError, located, quoted
from tablegen.spec.model import Spec


@dataclass(frozen=True, slots=True)
class Entry:
    """A cell as read. `number` is None if it cannot be, and then `likely` is our guess if we have one."""

    text: str
    number: Decimal | None
    unit: Unit
    likely: Decimal | None = None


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


@dataclass(frozen=True, slots=True)
class Figure:
    """`row` counts the rows of its block, and `point` is an index into the transcript's points."""

    name: str
    entry: Entry
    line: int
    block: int
    row: int
    column: Column
    point: int


@dataclass
class Transcript:
    blocks: list[Block]
    figures: list[Figure] = field(default_factory=list)
    points: list[Point] = field(default_factory=list)
    dashes: int = 0
    unused: list[str] = field(default_factory=list)


def transcribe(blocks: list[Block], spec: Spec, separator: str, decimal_mark: str | None) -> Transcript:
    """`decimal_mark` is the user's word on what 12,100 and 1.509 mean."""
    transcript, reader = Transcript(blocks), _Reader(blocks, spec, separator, decimal_mark)
    above: dict[object, Entry] = {}
    for number, block in enumerate(blocks):
        header = block.header
        in_titles = reader.settings(block.settings)
        in_heads = {column: reader.settings(column.settings) for column in header.values}
        for index, row in enumerate(block.rows):
            with located(f"line {row.line}"):
                _refuse_split_figures(row, block, separator)
                in_row = {column: reader.input(row, column, above) for column in header.inputs}
                points: dict[object, int] = {}
                for column in header.values:
                    reading = read_cell(row.cell(column.position))
                    transcript.dashes += reading.kind == "dash"
                    if reading.kind in ("blank", "dash"):
                        continue
                    if reading.kind != "ditto" or column not in above:
                        above[column] = reader.entry(row.cell(column.position), column.name, column.unit, column)
                    key = (id(column.inputs), *in_heads[column].values())
                    if key not in points:
                        points[key] = len(transcript.points)
                        given = {name: in_row[source] for name, source in column.inputs.items()}
                        transcript.points.append(Point(given, in_heads[column], in_titles))
                    assert column.name
                    figure = Figure(column.name, above[column], row.line, number, index, column, points[key])
                    transcript.figures.append(figure)
    return transcript


def _refuse_split_figures(row: Row, block: Block, separator: str) -> None:
    """A cell beyond the last head means that a figure was cut in two, and that those after it have slipped."""
    extra = [text for text in row.cells[block.header.width :] if read_cell(text).kind == "figure"]
    if extra and separator in (",", " "):
        mend = "Put quotes round a figure with a comma in it" if separator == "," else "Put two spaces between columns"
        raise InputError(
            f"{quoted(separator.join(row.cells))} has more cells than there are heads, so it is ambiguous which is "
            f"which. {mend}, or give the extra column a head."
        )


def _are_whole(numbers: list[Decimal]) -> bool:
    """Programs write 12100 as 12100.0. The zero is taken as theirs where chance would hardly have put it there."""
    if not all(places_of(number) == 1 and number == number.to_integral_value() for number in numbers):
        return False
    return len(numbers) >= 3 or all(abs(number) >= 1000 for number in numbers)


class _Reader:
    """Reads cells in the light of the whole file, which tells what a comma means."""

    def __init__(self, blocks: list[Block], spec: Spec, separator: str, decimal_mark: str | None) -> None:
        self._spec, self._stated_mark = spec, decimal_mark
        self._entries: dict[object, Entry] = {}
        self._marks: dict[Column | None, set[str]] = {}
        self._whole: set[Column | None] = set()
        for block in blocks:
            for column in block.header.inputs + block.header.values:
                readings = [read_cell(text) for text in {row.cell(column.position) for row in block.rows}]
                if _are_whole([reading.number for reading in readings if reading.number is not None]):
                    self._whole.add(column)
                self._marks.setdefault(column, set()).update(r.mark for r in readings if r.mark and not r.if_thousands)
        self._marks[None] = set().union(*self._marks.values()) or ({"."} if separator == "," else set())

    def settings(self, settings: Mapping[str, Setting]) -> dict[str, Entry]:
        return {name: self.entry(setting.text, name, setting.unit, None) for name, setting in settings.items()}

    def input(self, row: Row, column: Column, above: dict[object, Entry]) -> Entry:
        """A blank or a ditto mark means 'as above', even across a repeated set of heads."""
        text, key = row.cell(column.position), (column.name, column.position)
        if read_cell(text).kind not in ("blank", "ditto") or key not in above:
            above[key] = self.entry(text, column.name, column.unit, column)
        return above[key]

    def entry(self, text: str, name: str | None, unit_text: str, column: Column | None) -> Entry:
        key = (text, type(text), name, unit_text, column)
        if key not in self._entries:
            reading = read_cell(text)
            unit = self._unit(str(name), reading.unit or unit_text)
            if reading.kind == "figure":
                self._entries[key] = Entry(text, self._number(text, reading, column), unit)
            else:
                self._entries[key] = Entry(text, None, unit, reading.number)
        return self._entries[key]

    def _unit(self, name: str, text: str) -> Unit:
        term = self._spec.terms[name]
        is_remark = term.quantity.dimension in (RATIO, None) and not is_unit(text)  # as in 'k (computed)'
        if not text or is_remark or text == term.unit.label:
            return term.unit
        with located(f"the unit of {name}"):
            return self._spec.system.unit(text, term.quantity.dimension)

    def _number(self, text: str, reading: Reading, column: Column | None) -> Decimal | None:
        if column in self._whole and reading.number is not None:
            return reading.number.to_integral_value()
        if reading.if_thousands is None:
            return reading.number
        marks = {self._stated_mark} if self._stated_mark else self._marks[column] or self._marks[None]
        if reading.mark == "." and marks != {","}:
            return reading.number
        if len(marks) != 1:
            raise InputError(
                f"{quoted(text)} is ambiguous: it could be {reading.if_thousands} or {reading.number}. "
                "Say which mark the file has for decimals, with --decimal point or --decimal comma."
            )
        return reading.number if marks == {reading.mark} else reading.if_thousands
