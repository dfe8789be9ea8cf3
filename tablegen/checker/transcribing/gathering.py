"""Writing out a description: every figure with its inputs, and every other number with the reason it is unused."""

from collections.abc import Iterator
from functools import cached_property

from tablegen.basics import limits
from tablegen.basics.decimals import plain_text
from tablegen.checker.describing.roles import Described, DescribedTable, Role, runs_down, where
from tablegen.checker.options import Options
from tablegen.checker.structure.cells import Cell, wording
from tablegen.checker.structure.model import Field
from tablegen.checker.transcribing.entries import FieldReader
from tablegen.checker.transcribing.omissions import account_for_the_rest
from tablegen.checker.transcribing.transcript import BoundField, Column, Entry, Figure, Point, Transcript
from tablegen.errors import some_of


def transcribe(described: Described, options: Options) -> Transcript:
    transcript = figures_of(described)
    account_for_the_rest(transcript, options)
    return transcript


def figures_of(described: Described) -> Transcript:
    """A transcript that does not yet account for the numbers that it leaves out."""
    sheet = described.structure.sheet
    titles = [title for table in described.tables[:1] for title in table.table.titles]
    transcript = Transcript(described, notes=[*sheet.notes, *described.notes], titles=titles)
    limits.PRINTED_FIGURES.enforce(sum(len(role.field.distinct) for table in described.tables for role in table.values))
    for table in described.tables:
        _TableWriter(transcript, table).write()
    transcript.figures.sort(key=lambda figure: (figure.block, figure.entry.cell.index, figure.entry.cell.position))
    for columns in transcript.columns.values():
        columns.sort(key=lambda column: column.position)
    pages = sorted({figure.page for figure in transcript.figures})
    if len({row.page for row in sheet.rows}) > 1:
        transcript.notes.append(f"The table is on page{'s' if pages[1:] else ''} {some_of(list(map(str, pages)))}.")
    return transcript


class _TableWriter:
    """Adds the figures of one described table to the transcript."""

    def __init__(self, transcript: Transcript, described: DescribedTable) -> None:
        self._transcript, self._described, self._table = transcript, described, described.table
        self._spec, self._vocabulary = transcript.described.spec, transcript.described.vocabulary
        self._first_block = len(transcript.columns)
        self._inputs = {role.name: role for role in described.inputs}
        self._labels = {role.name: role.field for role in described.inputs}
        self._readers = {role.name: FieldReader(self._spec, role, described.decimal_mark) for role in described.inputs}
        self._fitted = {
            name: Entry(plain_text(number), number, unit, self._table.figures[0].distinct[0].with_text(""))
            for name, (number, unit) in described.fitted.items()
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
        transcript, described = self._transcript, self._described
        transcript.fitted |= self._fitted
        transcript.keeps_zeros |= any(reader.keeps_zeros for reader in self._readers.values())
        transcript.is_turned |= self._table.is_turned
        transcript.columns |= {self._first_block + record.block: [] for record in self._table.records}
        transcript.words |= {role.name: role.words for role in (*described.inputs, *described.values) if role.words}
        transcript.fields += [self._bound(role, is_input=True) for role in described.inputs]
        for name, level in self._in_levels.items():
            transcript.words_across.setdefault(name, self._words_over_level(level, name))
        transcript.words_across = dict(sorted(transcript.words_across.items(), key=lambda pair: self._line_of(pair[0])))
        is_tidy = self._is_tidy()
        for role in described.values:
            transcript.fields.append(self._bound(role, is_input=False))
            self._write_figures(role, is_tidy and role.is_stated)

    def _words_over_level(self, level: Field, name: str) -> str:
        """An outer level such as 'n = 15' names itself, and the words under it are those of the next level.

        Words that name another quantity, as the C under 'n = 10' does, are the head of the figures.
        """
        if (
            self._spec
            and self._vocabulary
            and self._vocabulary.of_headers(level.headers[:1], self._spec.terms).name not in ("", name)
        ):
            return ""
        names_itself = any(number.symbol for cell in level.distinct for number in cell.numbers)
        is_outer = any(other.lines > level.lines for other in self._in_levels.values())
        return "" if names_itself and is_outer else self._words(level, name)

    def _line_of(self, name: str) -> int:
        return self._labels[name].lines[0] if name in self._labels else 0

    def _bound(self, role: Role, is_input: bool) -> BoundField:
        field = role.field
        names_itself = bool(field.distinct) and (field.place == "caption" or bool(field.distinct[0].symbol))
        header = " ".join(field.distinct[0].printed.text.split()) if names_itself else self._header_text(field)
        return BoundField(where(field, self._table), header, role.name, role.unit, role.known_by, is_input, field)

    def _header_text(self, field: Field, *labels: str) -> str:
        return " ".join(" ".join([*reversed(self._own_headers(field)), *labels]).split())

    @cached_property
    def _wordings_of_levels(self) -> set[str]:
        return {wording(cell.text) for level in self._table.levels for cell in level.columns[0].distinct}

    def _own_headers(self, field: Field) -> list[str]:
        """The field's headers, less those that belong to the header levels."""
        if field.place != "under":
            return field.headers or field.columns[0].headers
        levels, labels = [level.columns[0] for level in self._table.levels], self._wordings_of_levels
        spanners = {level.headers[0] for level in levels if level.headers and level.headers[0] not in field.headers[:1]}
        return [header for header in field.headers if wording(header) not in labels and header not in spanners]

    def _words(self, field: Field, name: str) -> str:
        headers = self._own_headers(field)[: 1 if field.place == "level" else None]
        return self._vocabulary.words_besides(headers, name) if self._vocabulary else ""

    def _write_figures(self, role: Role, is_tidy: bool) -> None:
        field, reader = role.field, FieldReader(self._spec, role, self._described.decimal_mark)
        self._transcript.keeps_zeros |= reader.keeps_zeros
        for record, cell in self._cells_to_compare(field):
            block, row = self._table.records[record]
            point = self._point(record, field.place == "under")
            figure = Figure(
                name=role.name,
                entry=reader(cell),
                line=cell.row.line,
                block=self._first_block + block,
                row=row,
                column=self._column(record, role, cell, point),
                point=point,
                doubt=cell.row.doubt,
                page=cell.row.page,
                is_scanned=cell.row.is_scanned,
                is_tidy=is_tidy and not cell.row.is_scanned,
            )
            self._transcript.figures.append(figure)

    def _cells_to_compare(self, field: Field) -> Iterator[tuple[int, Cell]]:
        """Each filled cell with its first record. A ditto takes the figure above it."""
        above: dict[int, Cell] = {}
        last = None
        for record, cell in enumerate(field.cells):
            if cell is None or cell is last or cell.content.kind in ("blank", "dash"):
                continue
            last = cell
            repeats_above = cell.content.kind == "ditto" and cell.position in above
            above[cell.position] = cell.with_text(above[cell.position].text) if repeats_above else cell
            yield record, above[cell.position]

    def _is_tidy(self) -> bool:
        """Whether every input is named, and stands in one plain column or is the same for the whole table."""
        values, captions = [role.field for role in self._described.values], self._in_captions.values()
        columns = [*self._in_rows.values(), *self._in_levels.values(), *values]
        are_plain_columns = all(field.place == "beside" and len(field.positions) <= 1 for field in columns)
        is_rearranged = self._table.is_turned or any(field.parents for field in values)
        has_repeated_value = len({role.name for role in self._described.values}) < len(values)
        # A caption over a value that is printed twice may apply to only one of its columns.
        captions_apply_to_all = all(len(field.distinct) == 1 and all(field.cells) for field in captions) and not (
            captions and has_repeated_value
        )
        are_inputs_stated = all(role.is_stated for role in self._described.inputs) and not self._described.fitted
        return are_inputs_stated and are_plain_columns and not is_rearranged and captions_apply_to_all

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
            in_headers = self._shared_entries(self._in_levels if is_under_levels else {}, record)
            in_titles = self._shared_entries(self._in_captions, record, self._fitted)
            points[record] = len(self._transcript.points)
            self._transcript.points.append(Point(in_row, in_headers, in_titles))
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

    def _column(self, record: int, role: Role, cell: Cell, point: int) -> Column:
        block = self._first_block + self._table.records[record].block
        key = block, role.field, self._position(cell)
        if key not in self._columns:
            field, in_headers = role.field, self._transcript.points[point].in_headers
            header = self._header_text(field, *(entry.cell.text for entry in in_headers.values()))
            words = self._words(field, role.name) if runs_down(field, self._table) or field.headers else ""
            column = Column(
                key[2],
                header,
                role.name,
                role.unit,
                role.known_by,
                self._stub(record),
                in_headers,
                words=words,
                needs=role.needs,
            )
            self._columns[key] = column
            self._transcript.columns[block].append(column)
        return self._columns[key]

    def _stub(self, record: int) -> dict[str, Column]:
        """The columns that give a block's inputs."""
        block = self._first_block + self._table.records[record].block
        if block not in self._stubs:
            self._stubs[block] = {}
            for name, field in self._labels.items():
                if field.place in ("beside", "under") and (cell := field.cells[record]):
                    source, header = self._inputs[name], self._header_text(field)
                    words = self._words(field, name) if field.headers else ""
                    self._stubs[block][name] = Column(
                        self._position(cell), header, name, source.unit, source.known_by, is_input=True, words=words
                    )
            self._transcript.columns[block] += self._stubs[block].values()
        return self._stubs[block]
