"""Going through every row under the plans, to list the figures and to account for all else."""

from collections.abc import Mapping
from dataclasses import replace
from decimal import Decimal

from tablegen.audit.meaning.blocks import is_decoration, title_of
from tablegen.audit.meaning.entries import ColumnReader
from tablegen.audit.meaning.ledger import COMPARED, HEAD, INPUT, Ledger
from tablegen.audit.meaning.plan import Plan
from tablegen.audit.meaning.sample import filled_from
from tablegen.audit.meaning.sources import Source
from tablegen.audit.meaning.strays import damaged_rows, is_summary
from tablegen.audit.meaning.survey import FEWEST_ROWS_OF_A_TABLE, Survey
from tablegen.audit.meaning.transcript import Column, Entry, Figure, Point, Transcript
from tablegen.audit.reading.cells import has_digit, is_numeric, read_cell
from tablegen.audit.reading.rows import Row
from tablegen.audit.reading.sight import Seen
from tablegen.basics.decimals import places_of, plain_text
from tablegen.basics.units import Unit
from tablegen.errors import quoted

_BROKEN_ROW = "Its line cannot be cut into the table's columns."
_LOST_CELL = "Its line has fewer cells than there are heads, so it is unsure which is which."
_EXTRA_CELL = "Its line has more cells than there are heads, so it is unsure which is which."


def transcribe(survey: Survey) -> Transcript:
    parts = survey.parts
    transcript, ledger = Transcript(is_turned=parts.is_turned, sheet=parts.sheet), Ledger(parts.sheet.rows)
    damaged, dashes = damaged_rows(survey), 0
    for number, (block, plan) in enumerate(zip(parts.blocks, survey.plans, strict=True)):
        if plan:
            ledger.entries |= {index: {None: HEAD} for index in block.above if index not in ledger.entries}
            dashes += _Scribe(transcript, ledger, survey, number, plan, damaged[number]).write()
        elif len(block.body) >= FEWEST_ROWS_OF_A_TABLE:
            other: Mapping[int | None, str] = {None: f"It is in another table, which does not fit {survey.spec.name}."}
            ledger.entries |= dict.fromkeys(block.body, other)
    ledger.entries |= {
        at: {None: HEAD} for at, row in enumerate(ledger.rows) if at not in ledger.entries and is_decoration(row)
    }
    transcript.omissions = list(ledger.omissions())
    transcript.notes += [f"Dashes, taken as no value: {dashes:,}."] * bool(dashes)
    return transcript


class _Scribe:
    """Writes one block into the transcript."""

    def __init__(
        self, transcript: Transcript, ledger: Ledger, survey: Survey, number: int, plan: Plan, damaged: list[int]
    ) -> None:
        self._transcript, self._ledger, self._number, self._plan = transcript, ledger, number, plan
        block, self._vocabulary = survey.parts.blocks[number], survey.vocabulary
        self._spec, header = plan.scene.spec, plan.scene.header
        indices = sorted([*block.body, *damaged])
        for index in indices:
            if is_summary(block.rows[index]):
                ledger.entries[index] = {None: "Its row is a total, an average or a note."}
        self._indices = [index for index in indices if not is_summary(block.rows[index])]
        self._rows = [block.rows[index] for index in self._indices]
        self._entries: dict[Column, list[Entry | None]] = {}
        self._inputs: dict[tuple[str, Source], Column] = {}
        self._values: list[Column] = []
        self._titles: dict[Column, dict[str, Entry]] = {}
        shared: dict[object, dict[str, Column]] = {}
        for position, way in plan.ways.items():
            inputs = {name: self._input(name, one) for name, one in way.sources.items() if one.position is not None}
            column = Column(position, header.head(position).text, way.name, way.unit, way.by)
            column.inputs = shared.setdefault(tuple(inputs.values()), inputs)
            column.in_heads = self._settings(way.sources, ("head",))
            across = sorted(
                (one.label.row, name) for name, one in way.sources.items() if one.where == "head" and one.label
            )
            column.words = self._words(position, way.name, range(across[-1][0] if across else 0, len(block.rows)))
            for row, name in across:
                transcript.words_across.setdefault(name, self._words(position, name, range(row)))
            self._titles[column] = self._settings(way.sources, ("title", "fitted"))
            self._entries[column] = self._figures(column, way.mark, way.lost)
            self._values.append(column)
        transcript.is_numbered |= 0 in plan.scene.sample.columns and 0 not in plan.inputs and plan.scene.is_numbering(0)
        transcript.title = transcript.title or title_of(block)
        transcript.columns[number] = sorted([*self._inputs.values(), *self._values], key=lambda one: one.position)

    def _words(self, position: int, name: str, rows: range) -> str:
        parts = [
            part
            for row, text in self._plan.scene.header.head(position).levels
            if row in rows
            for part in text.split("\n")
        ]
        return self._vocabulary.words_besides(parts, name)

    def _reader(self, name: str, unit: Unit, mark: str, position: int) -> ColumnReader:
        column = self._plan.scene.sample.columns.get(position)
        some = (row.cell(position) for row in self._rows[:1000])
        reader = ColumnReader(self._spec, name, unit, mark, column.unit if column else "", some)
        self._transcript.keeps_zeros |= reader.keeps_zeros
        return reader

    def _input(self, name: str, source: Source) -> Column:
        if (name, source) not in self._inputs:
            assert source.position is not None and source.unit
            head = self._plan.scene.header.head(source.position).text
            column = self._inputs[name, source] = Column(
                source.position, head, name, source.unit, source.by, is_input=True
            )
            column.words = self._words(source.position, name, range(len(self._ledger.rows)))
            read = self._reader(name, source.unit, source.mark, source.position)
            texts = [row.cell(source.position) for row in self._rows]
            # A table that runs on under a caption or repeated heads may begin with a blank.
            earlier = self._last_entry(name) if read_cell(texts[0]).kind in ("blank", "ditto") else None
            entries: list[Entry | None] = []
            for at, origin in enumerate(filled_from(texts)):
                entry = (
                    earlier if earlier and read_cell(texts[origin]).kind in ("blank", "ditto") else read(texts[origin])
                )
                entries.append(replace(entry, is_carried=True) if not texts[at] and entry.text else entry)
            self._entries[column] = entries
        return self._inputs[name, source]

    def _last_entry(self, name: str) -> Entry | None:
        points = self._transcript.points
        return points[-1].in_row.get(name) if points else None

    def _figures(self, column: Column, mark: str, lost: str) -> list[Entry | None]:
        read = self._reader(column.name, column.unit, mark, column.position)
        entries: list[Entry | None] = []
        last = None
        for row in self._rows:
            text = row.cell(column.position)
            kind = read_cell(text).kind
            if kind in ("blank", "dash"):
                entries.append(None)
                continue
            if kind != "ditto" or last is None:
                last = Entry(text, None, column.unit, why=lost) if lost else read(text)
            entries.append(last)
        return entries

    def _settings(self, sources: Mapping[str, Source], places: tuple[str, ...]) -> dict[str, Entry]:
        found = {}
        for name, source in sources.items():
            if source.where in places and source.unit:
                if isinstance(source.key, Decimal):
                    found[name] = self._transcript.fitted[name] = Entry(plain_text(source.key), source.key, source.unit)
                elif source.label:
                    reader = ColumnReader(self._spec, name, source.unit, source.mark, source.label.unit)
                    found[name] = reader(source.label.text)
                    if source.label.garbled:
                        note = f"{quoted(source.label.garbled)} was taken as {name} = {source.label.text}, which fits."
                        self._transcript.notes += [note] * (note not in self._transcript.notes)
        return found

    def _roles(self) -> tuple[dict[int | None, str], list[int]]:
        """What each column is, and which of them are no column at all but cells that stray beyond the heads."""
        plan, header = self._plan, self._plan.scene.header
        roles: dict[int | None, str] = {one.position: INPUT for one in self._inputs.values()}
        roles |= dict.fromkeys(plan.ways, COMPARED)
        last = max([*plan.ways, *plan.inputs, *(at for at, head in enumerate(header.heads) if head.text)])
        strays = []
        for position in range(max(len(row.cells) for row in self._rows)):
            head = header.head(position)
            texts = [row.cell(position) for row in self._rows] if position not in roles else []
            filled = len(texts) - texts.count("")
            if position in roles or not (filled or head.text):
                continue
            if position > last and 2 * filled <= len(texts) and not head.is_left_out:
                strays.append(position)
            elif plan.scene.is_sure(head) and head.name in self._idle_inputs():
                roles[position] = INPUT
                continue
            name = f"The column {quoted(head.text)}" if head.text else f"Column {position + 1}"
            is_numbering = plan.scene.is_numbering(position)
            roles[position] = HEAD if is_numbering else f"{name} {_why_unused(plan, position)}."
            self._transcript.unused.append((self._number, position, head.text))
        return roles, strays

    def _idle_inputs(self) -> set[str]:
        """Those that no compared value depends on."""
        spec = self._spec
        return {*spec.input_names, *spec.derived} - {*spec.values, *(one.name for one in self._inputs.values())}

    def write(self) -> int:
        """Returns the count of dashes."""
        if not self._rows:
            return 0
        roles, strays = self._roles()
        width = max(self._plan.ways) + 1
        groups: dict[object, int] = {}
        values = [
            (column, self._entries[column], groups.setdefault(key, len(groups)))
            for column in self._values
            for key in [(id(column.inputs), *column.in_heads.items(), *self._titles[column].items())]
        ]
        for at, (index, row) in enumerate(zip(self._indices, self._rows, strict=True)):
            extra = [position for position in strays if is_numeric(row.cell(position))]
            doubt = row.doubt or _EXTRA_CELL * bool(extra) or _LOST_CELL * (len(row.cells) < width)
            points: dict[int, int] = {}
            for column, entries, group in values:
                if entry := entries[at]:
                    if group not in points:
                        points[group] = self._add_point(column, at)
                    self._add_figure(column, entry, row, at, points[group], doubt)
            self._ledger.entries[index] = roles
            if extra or self._hides_figures(row, at, width):
                self._add_unreadable(row, at, extra)
                self._ledger.entries[index] = {**roles, **dict.fromkeys(extra or range(len(row.cells)), COMPARED)}
        return sum(read_cell(row.cell(position)).kind == "dash" for position in self._plan.ways for row in self._rows)

    def _add_point(self, column: Column, at: int) -> int:
        in_row = {name: entry for name, one in column.inputs.items() if (entry := self._entries[one][at])}
        self._transcript.points.append(Point(in_row, column.in_heads, self._titles[column]))
        return len(self._transcript.points) - 1

    def _hides_figures(self, row: Row, at: int, width: int) -> bool:
        """Whether a value is missing from a row whose cells have run together, or that has lost one."""
        empty = [column for column in self._values if not row.cell(column.position)]
        if not empty:
            return False
        if len(empty) == len(self._values) and (len(row.cells) < width or row.doubt or self._ends_oddly(at)):
            return True
        inputs = {one for column in empty for one in column.inputs.values()}
        inputs -= {one for column in self._values if column not in empty for one in column.inputs.values()}
        return any(
            has_digit(row.cell(one.position)) and read_cell(row.cell(one.position)).kind != "figure" for one in inputs
        )

    def _ends_oddly(self, at: int) -> bool:
        """Whether a row's last figure is far finer or larger than those near it in its column, as a value would be."""
        position = max(position for position, text in enumerate(self._rows[at].cells) if text)
        near = [self._rows[at], *self._rows[max(at - 3, 0) : at], *self._rows[at + 1 : at + 4]]
        own, *others = (read_cell(row.cell(position)).number for row in near)
        places = [places_of(number) for number in others if number is not None]
        if own is None or not places or places_of(own) < 2:
            return False
        return places_of(own) > max(places) + 1 or all(abs(own) > 5 * abs(number) for number in others if number)

    def _add_unreadable(self, row: Row, at: int, extra: list[int]) -> None:
        column = self._values[-1]
        text = " ".join(filter(None, [row.cell(position) for position in extra] or row.cells))
        entry = Entry(text, None, column.unit, why=_EXTRA_CELL if extra else _BROKEN_ROW)
        self._add_figure(column, entry, row, at, self._add_point(column, at), "")

    def _add_figure(self, column: Column, entry: Entry, row: Row, at: int, point: int, doubt: str) -> None:
        is_scanned = bool(row.page) and any(isinstance(cell, Seen) for cell in row.cells)
        line = row.line_of(column.position)
        figure = Figure(column.name, entry, line, self._number, at, column, point, doubt, row.page, is_scanned)
        self._transcript.figures.append(figure)


def _why_unused(plan: Plan, position: int) -> str:
    if plan.scene.header.head(position).is_left_out:
        return "was left out by a flag"
    if twin := plan.twins.get(position):
        return f"is near {twin.name}, which another column gives"
    return f"fits no input or value of {plan.scene.spec.name}"
