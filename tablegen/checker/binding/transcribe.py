"""Writing out a reading: every figure with its inputs, and every other number with the reason it is unused."""

from tablegen.basics import limits
from tablegen.basics.decimals import plain_text
from tablegen.basics.units import Unit
from tablegen.checker.binding.entries import FieldReader
from tablegen.checker.binding.flags import where
from tablegen.checker.binding.interpretation import Reading
from tablegen.checker.binding.model import Binding, By, Holding
from tablegen.checker.binding.naming import runs_down
from tablegen.checker.binding.omissions import account_for_the_rest
from tablegen.checker.binding.transcript import BoundField, Column, Entry, Figure, Point, Transcript
from tablegen.checker.options import Options
from tablegen.checker.structure.cells import Cell, wording
from tablegen.checker.structure.model import Field
from tablegen.errors import listing, some_of


def transcribe(reading: Reading, options: Options) -> Transcript:
    sheet = reading.structure.sheet
    transcript = Transcript(sheet=sheet, notes=list(sheet.notes), titles=reading.bindings[0].table.titles)
    holdings = [holding for binding in reading.bindings for holding in binding.holdings]
    limits.PRINTED_FIGURES.enforce(sum(len(holding.field.distinct) for holding in holdings))
    for binding in reading.bindings:
        _TableWriter(transcript, reading, binding, options).write()
    transcript.figures.sort(key=lambda figure: (figure.block, figure.entry.cell.index, figure.entry.cell.position))
    account_for_the_rest(transcript, reading, options)
    pages = sorted({figure.page for figure in transcript.figures})
    if len({row.page for row in sheet.rows}) > 1:
        transcript.notes.append(f"The table is on page{'s' if pages[1:] else ''} {some_of(list(map(str, pages)))}.")
    return transcript


class _TableWriter:
    def __init__(self, transcript: Transcript, reading: Reading, binding: Binding, options: Options) -> None:
        self._transcript, self._reading, self._binding, self._options = transcript, reading, binding, options
        self._spec, self._table = reading.spec, binding.table
        self._first_block = len(transcript.columns)
        self._labels = {name: one.field for name, one in binding.sources.items() if one.field}
        mark = binding.decimal_mark
        self._readers = {
            name: FieldReader(self._spec, name, field, binding.sources[name].unit, mark)
            for name, field in self._labels.items()
        }
        self._fitted = {
            name: Entry(
                plain_text(number), number, binding.sources[name].unit, binding.table.figures[0].distinct[0].saying("")
            )
            for name, number in binding.fitted.items()
        }
        self._columns: dict[tuple[int, Field, int], Column] = {}
        self._stubs: dict[int, dict[str, Column]] = {}
        self._points: dict[bool, dict[int, int]] = {False: {}, True: {}}
        self._shared: dict[object, dict[str, Entry]] = {}
        self._in_rows, self._in_levels, self._in_captions = (
            {name: field for name, field in self._labels.items() if field.place in places}
            for places in (("beside", "under"), ("level",), ("caption",))
        )

    def write(self) -> None:
        transcript, binding = self._transcript, self._binding
        transcript.fitted |= self._fitted
        transcript.keeps_zeros |= any(reader.keeps_zeros for reader in self._readers.values())
        transcript.is_turned |= self._table.is_turned
        transcript.columns |= {self._first_block + record.block: [] for record in self._table.records}
        for name, field in self._labels.items():
            source = binding.sources[name]
            transcript.fields.append(self._described(field, name, source.unit, source.by, is_input=True))
            if field.place == "level":
                names_itself = any(number.symbol for cell in field.distinct for number in cell.numbers)
                is_outer = any(other.place == "level" and other.lines > field.lines for other in self._labels.values())
                words = "" if names_itself and is_outer else self._words(field, name)  # those under it are another's
                transcript.words_across.setdefault(name, words)
        transcript.words_across = dict(sorted(transcript.words_across.items(), key=lambda pair: self._line_of(pair[0])))
        for holding in sorted(binding.holdings, key=lambda one: self._table.figures.index(one.field)):
            transcript.fields.append(
                self._described(holding.field, holding.name, holding.unit, holding.by, is_input=False)
            )
            self._write_figures(holding)
        if rough := [
            holding.name for holding, fit in binding.holdings.items() if fit.is_rough and not holding.is_stated
        ]:
            transcript.notes.append(f"The fit of {listing(rough)} is rough: the figures come near, but few agree.")

    def _line_of(self, name: str) -> int:
        return self._labels[name].lines[0] if name in self._labels else 0

    def _described(self, field: Field, name: str, unit: Unit, by: By, is_input: bool) -> BoundField:
        first = field.distinct[0].printed.text if field.distinct else ""
        head = (
            first
            if field.place == "caption" or (field.distinct and field.distinct[0].symbol)
            else " ".join(reversed(self._own_heads(field)))
        )
        return BoundField(where(field, self._table), " ".join(head.split()), name, unit, by, is_input, field)

    def _own_heads(self, field: Field) -> list[str]:
        """Its heads, less those that belong to the header levels."""
        levels = [one.columns[0] for one in self._table.labels if one.place == "level"]
        if field.place != "under":
            return field.heads or field.columns[0].heads
        labels = {wording(cell.text) for level in levels for cell in level.distinct}
        spanners = {level.heads[0] for level in levels if level.heads and level.heads[0] not in field.heads[:1]}
        return [head for head in field.heads if wording(head) not in labels and head not in spanners]

    def _words(self, field: Field, name: str) -> str:
        return self._reading.vocabulary.words_besides(
            self._own_heads(field)[: 1 if field.place == "level" else None], name
        )

    def _write_figures(self, holding: Holding) -> None:
        field, binding, figures = holding.field, self._binding, self._transcript.figures
        reader = FieldReader(
            self._spec,
            holding.name,
            field,
            holding.unit,
            binding.decimal_mark,
            binding.holdings[holding].is_negative_in_brackets,
        )
        self._transcript.keeps_zeros |= reader.keeps_zeros
        is_tidy = holding.is_stated and self._is_tidy()
        left_out = {place - 1 for place, target in self._options.columns.items() if not target}
        skipped_lines = {line for line, target in self._options.lines.items() if not target}
        above: dict[int, Cell] = {}
        last = None
        for record, cell in enumerate(field.cells):
            if cell is None or cell is last or cell.reading.kind in ("blank", "dash"):
                continue
            last = cell
            if cell.position in left_out or cell.row.line in skipped_lines:
                continue
            if cell.reading.kind == "ditto" and cell.position in above:
                cell = cell.saying(above[cell.position].text)
            above[cell.position] = cell
            block, row = self._table.records[record]
            point = self._point(record, field.place == "under")
            column = self._column(record, holding, cell, point)
            is_scanned = cell.row.is_scanned
            figures.append(
                Figure(
                    holding.name,
                    reader(cell),
                    cell.row.line,
                    self._first_block + block,
                    row,
                    column,
                    point,
                    cell.row.doubt,
                    cell.row.page,
                    is_scanned,
                    is_tidy and not is_scanned,
                )
            )

    def _is_tidy(self) -> bool:
        """Whether every input is named, and stands in one plain column or is the same for the whole table."""
        values = [holding.field for holding in self._binding.holdings]
        captions = [field for field in self._labels.values() if field.place == "caption"]
        columns = [field for field in [*self._labels.values(), *values] if field not in captions]
        has_repeated_value = len({holding.name for holding in self._binding.holdings}) < len(values)
        return (
            all(source.is_stated for source in self._binding.sources.values())
            and not self._table.is_turned
            and all(field.place == "beside" and len(field.positions) <= 1 for field in columns)
            and not any(field.parents for field in values)
            and all(len(field.distinct) == 1 for field in captions)
            and not (captions and has_repeated_value)  # The caption may then head only one of those columns.
        )

    def _point(self, record: int, is_under_levels: bool) -> int:
        """The index of the point that holds this record's inputs. A figure beside the levels has none from them."""
        points = self._points[is_under_levels]
        if record not in points:
            in_row: dict[str, Entry] = {}
            for name, field in self._in_rows.items():
                if (cell := field.cells[record]) and (is_under_levels or field.place == "beside"):
                    entry = in_row[name] = self._readers[name](cell)
                    own = field.columns[0].cells[record]
                    entry.is_carried = field.place == "beside" and own is not None and not own.text and bool(cell.text)
            in_heads = self._shared_entries(self._in_levels if is_under_levels else {}, record)
            in_titles = self._shared_entries(self._in_captions, record, self._fitted)
            points[record] = len(self._transcript.points)
            self._transcript.points.append(Point(in_row, in_heads, in_titles))
        return points[record]

    def _shared_entries(
        self, fields: dict[str, Field], record: int, more: dict[str, Entry] | None = None
    ) -> dict[str, Entry]:
        """The entries of a record's headers or captions. Records under the same ones share a dict, to save memory."""
        cells = tuple(field.cells[record] for field in fields.values())
        key = more is None, cells
        if key not in self._shared:
            entries = {name: self._readers[name](cell) for name, cell in zip(fields, cells, strict=True) if cell}
            self._shared[key] = (more or {}) | entries
        return self._shared[key]

    def _position(self, cell: Cell) -> int:
        """In a table on its side, the lines are counted as its columns."""
        return cell.row.line - 1 if self._table.is_turned else cell.position

    def _column(self, record: int, holding: Holding, cell: Cell, point: int) -> Column:
        block = self._first_block + self._table.records[record].block
        key = block, holding.field, self._position(cell)
        if key not in self._columns:
            field, in_heads = holding.field, self._transcript.points[point].in_heads
            head = " ".join(
                " ".join([*reversed(self._own_heads(field)), *(one.cell.text for one in in_heads.values())]).split()
            )
            words = self._words(field, holding.name) if runs_down(field, self._table) or field.heads else ""
            column = Column(
                key[2],
                head,
                holding.name,
                holding.unit,
                holding.by,
                self._stub(record),
                in_heads,
                words=words,
                needs=holding.needs,
            )
            self._columns[key] = column
            self._transcript.columns[block].append(column)
            self._transcript.columns[block].sort(key=lambda one: one.position)
        return self._columns[key]

    def _stub(self, record: int) -> dict[str, Column]:
        """The columns that give a block's inputs."""
        block = self._first_block + self._table.records[record].block
        if block not in self._stubs:
            self._stubs[block] = {}
            for name, field in self._labels.items():
                if field.place in ("beside", "under") and (cell := field.cells[record]):
                    source, head = (
                        self._binding.sources[name],
                        " ".join(" ".join(reversed(self._own_heads(field))).split()),
                    )
                    words = self._words(field, name) if field.heads else ""
                    self._stubs[block][name] = Column(
                        self._position(cell), head, name, source.unit, source.by, is_input=True, words=words
                    )
            self._transcript.columns[block] += self._stubs[block].values()
        return self._stubs[block]
