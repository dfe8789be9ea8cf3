"""Reading a schedule: its heads, and each member's inputs."""

import logging
import re
from collections.abc import Iterator, Mapping
from dataclasses import dataclass, field, replace
from fractions import Fraction
from functools import cache
from itertools import chain
from typing import NamedTuple

from tablegen.basics.decimals import plain_text
from tablegen.basics.units import Unit
from tablegen.compute.heads import InputColumn, input_columns, named_by, warn_of_misspelling
from tablegen.errors import InputError, listing, located, quoted, unknown
from tablegen.reading.cells import Stored, is_unit, read_cell
from tablegen.reading.files import first_reading
from tablegen.reading.ocr_cells import ScannedText
from tablegen.reading.rows import Row, Sheet
from tablegen.spec.axis import read_axis
from tablegen.spec.catalogue import open_either
from tablegen.spec.model import Spec
from tablegen.spec.term import Term

log = logging.getLogger(__name__)

_ROWS_SEARCHED_FOR_HEADS = 50
_TOTAL = re.compile(r"(?i)(?:sub-?|grand )?totals?:?|sum|summe|mean|average")
_MARKS = {"point": ".", "comma": ","}


class Method:
    """The solver or table by which members are worked, with the inputs that they share."""

    def __init__(self, target: str, units: str | None, shared: Mapping[str, str]) -> None:
        self._open = cache(lambda names: open_either(target, units, names))
        self.base = self._open(frozenset())
        bare = self.base.name == self.base.solver.name
        self.inputs = (
            self.base.solver.possible_inputs
            if bare
            else {quantity.name: quantity for quantity in self.base.solver.inputs}
        )
        self.inputs = {name: self._having(name).terms[name].quantity for name in self.inputs}
        self.shared = {}
        for name, text in self.base.by_name(shared).items():
            if name not in self.inputs:
                raise InputError(f"{self.base.name}: {unknown('input', name, self.inputs)}")
            axis = self._having(name).with_settings({name: text}).axes[name]
            if len(axis) > 1:
                raise InputError(f"{name} has {len(axis)} values. Give one for all the members, or give it a column.")
            self.shared[name] = axis

    def _having(self, name: str) -> Spec:
        """A spec that has this input, which may be that of an alternative."""
        others = (
            other for other in self.base.solver.alternatives if name in {quantity.name for quantity in other.inputs}
        )
        return self._open(frozenset(next((other.required for other in others), [name])))

    def for_inputs(self, names: frozenset[str]) -> Spec:
        """The spec for members that give these inputs, with a value for each other input that has one."""
        spec = self._open(names.union(self.shared))
        axes = {name: axis for name, axis in (spec.axes | self.shared).items() if len(axis) == 1}
        return replace(spec, axes={name: axes[name] for name in spec.input_names if name in axes.keys() - names})

    def term(self, name: str, unit: str) -> Term:
        """An input's term, for a column whose head states this unit."""
        term = self._having(name).terms[name]
        return replace(term, unit=self.base.system.unit(unit, term.quantity.dimension)) if unit else term


class Value(NamedTuple):
    """An input in base units, and the unit in which it was typed."""

    amount: Fraction
    unit: Unit


@dataclass
class Member:
    """A row of the schedule. One with a `fault` cannot be worked, and one with no `values` is only a caption."""

    line: int
    cells: list[str]
    values: dict[str, Value] = field(default_factory=dict)
    fault: str = ""


@dataclass(frozen=True)
class Schedule:
    heads: list[str]
    inputs: list[str]
    members: list[Member]


def read_schedule(sheets: Iterator[Sheet], method: Method, decimal: str | None) -> Schedule:
    if decimal is not None and decimal not in _MARKS:
        raise unknown("decimal mark", decimal, _MARKS)
    sheet, heads, rows = _headed(sheets, method)
    columns = input_columns(heads, method.inputs, method.base.solver.results)
    _require_every_input(columns, heads, method)
    terms = {}
    for name, column in columns.items():
        with located(f"the column {quoted(heads[column.position])}"):
            terms[name] = method.term(name, column.unit)
    mark = _MARKS[decimal] if decimal else _decimal_mark(sheet, rows, columns)

    @cache
    def value_of(name: str, text: str) -> Value:
        axis = method.base.axes[name].chosen(text) if name in method.base.axes else None
        axis = axis or read_axis(text, terms[name], method.base.system)
        return Value(axis[0], axis.typed_unit or terms[name].unit)

    members, above = [], dict.fromkeys(columns, "")
    for row in rows:
        member = Member(row.line, [row.cell(position) for position in range(len(heads))], fault=_fault_of(row, heads))
        for name, column in columns.items():
            cell = row.cell(column.position)
            above[name] = cell = above[name] if read_cell(cell).kind == "ditto" else cell
            try:
                if read_cell(cell).kind not in ("blank", "dash"):
                    member.values[name] = value_of(name, _as_typed(cell, mark))
            except InputError as error:
                member.fault = member.fault or f"{heads[column.position]}: {error}"
        members.append(member)
    if any(isinstance(cell, ScannedText) for row in rows for cell in row.cells):
        log.warning("the schedule was read from a picture. Proofread its inputs against the page.")
    return Schedule(heads, list(columns), members)


def _headed(sheets: Iterator[Sheet], method: Method) -> tuple[Sheet, list[str], list[Row]]:
    """The reading of the file and the row that name the most inputs, and the rows under that."""

    def named(row: Row) -> int:
        return len({name for cell in row.cells[:200] for name in named_by(cell, method.inputs)[0]})

    first = first_reading(sheets)
    found = [
        (sheet, index)
        for sheet in chain([first], sheets)
        for index in range(len(sheet.rows))[:_ROWS_SEARCHED_FOR_HEADS]
    ]
    sheet, index = max(found, key=lambda place: named(place[0].rows[place[1]]))
    if not named(sheet.rows[index]):
        raise InputError(
            f"no row names an input of {method.base.name}. Head its columns {listing(method.inputs, 'or')}."
        )
    heads = [" ".join(cell.split()) for cell in sheet.rows[index].cells]
    rows = [row for row in sheet.rows[index + 1 :] if any(row.cells) and row.cells != sheet.rows[index].cells]
    if rows and all(is_unit(cell) for cell in rows[0].cells if cell):
        units = rows.pop(0)
        heads = [
            f"{head} ({units.cell(index).strip('()[]')})" if units.cell(index) else head
            for index, head in enumerate(heads)
        ]
    if not rows:
        raise InputError("there are no members under the heads. Give a row for each.")
    return sheet, heads, rows


def _require_every_input(columns: Mapping[str, InputColumn], heads: list[str], method: Method) -> None:
    spec = method.for_inputs(frozenset(columns))
    if missing := [name for name in spec.input_names if name not in {*columns, *spec.axes}]:
        raise InputError(
            f"no column gives {listing(missing)}. Add one, or give one value for all, as in {missing[0]}=VALUE."
        )
    for name in columns.keys() & method.shared.keys():
        log.warning("%s has a column, so the value on the command line fills only its blank cells.", name)
    used = {column.position for column in columns.values()}
    defaulted = [
        quantity
        for quantity in spec.solver.inputs
        if quantity.default and quantity.name not in {*columns, *method.shared}
    ]
    warn_of_misspelling([head for position, head in enumerate(heads) if position not in used], defaulted)


def _fault_of(row: Row, heads: list[str]) -> str:
    """Why the row cannot be worked as a member, if that shows without reading its inputs."""
    if any(_TOTAL.fullmatch(cell) for cell in row.cells[:2]):
        return "It sums up other rows, and is not a member. If it is one, give it another mark."
    if extra := [cell for cell in row.cells[len(heads) :] if cell]:
        return (
            f"It has more cells than there are heads ({quoted(', '.join(extra))}). Put quotes around any with a comma."
        )
    return f"Its cells may not be in their right columns: {row.doubt}." if row.doubt else ""


def _decimal_mark(sheet: Sheet, rows: list[Row], columns: Mapping[str, InputColumn]) -> str:
    """The mark that the file's own figures show, or none if they leave it open."""
    texts = {row.cell(column.position) for row in rows for column in columns.values()}
    readings = [read_cell(text) for text in texts if not isinstance(text, Stored)]
    marks = {reading.mark for reading in readings if reading.mark and reading.if_thousands is None}
    if len(marks) == 1:
        return marks.pop()
    return "." if sheet.separator == "," else ""


def _as_typed(cell: str, mark: str) -> str:
    """A cell as it would be typed on the command line."""
    if isinstance(cell, Stored):
        return cell.in_full or cell
    if isinstance(cell, ScannedText) and cell.ocr.first.is_doubtful:
        raise InputError(
            f"{quoted(cell)} is not plain in the picture. Type the schedule, or correct it from `read -o`."
        )
    reading = read_cell(cell)
    if reading.kind != "figure" or not reading.mark or not ("," in cell or mark == ","):
        return cell
    if reading.if_thousands is not None and not mark:
        raise InputError(
            f"{quoted(cell)} may be {reading.number} or {reading.if_thousands}. Give --decimal point or comma."
        )
    number = reading.number_under(mark)
    assert number is not None
    return re.sub(r"[-−+]?[0-9.,][0-9.,' ]*", f"{plain_text(number)} ", cell, count=1)
