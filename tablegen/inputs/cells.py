"""The inputs that the cells of a schedule give: plain amounts, sizes such as 12x24, and callouts of bars."""

import logging
import re
from collections.abc import Iterable, Sequence
from dataclasses import dataclass, field
from fractions import Fraction
from functools import cache, lru_cache
from typing import NamedTuple

from tablegen.basics.decimals import plain_text
from tablegen.basics.units import RATIO, Unit
from tablegen.errors import InputError, located, quoted, unknown
from tablegen.inputs.headers import InputColumn
from tablegen.inputs.method import Method
from tablegen.reading.cells import Stored, read_cell
from tablegen.reading.ocr_cells import ScannedText
from tablegen.solvers.spans import stirrups, support
from tablegen.spec.axis import read_axis
from tablegen.spec.callouts import callout_inputs

log = logging.getLogger(__name__)

_MARKS = {"point": ".", "comma": ","}
_TURNED_OVER = " In a cantilever the top steel is in tension. Head the other steel Bottom."
# The name under which the second side of a size such as 12x24 is kept, if the solver has no input for it.
DEPTH_OF_SIZE = "(depth of size)"


class Value(NamedTuple):
    """An input in base units, and the unit in which it was typed."""

    amount: Fraction
    unit: Unit


@dataclass
class Reading:
    """The inputs of one member. If it has a `fault`, it cannot be calculated."""

    values: dict[str, Value] = field(default_factory=dict)
    fault: str = ""


class CellReader:
    """Reads the rows from the top down, so that a ditto mark can take the cell above it."""

    def __init__(self, method: Method, headers: list[str], columns: list[InputColumn], mark: str) -> None:
        self._method, self._headers, self._columns, self._mark = method, headers, columns, mark
        self._above: dict[int, str] = {}
        self._values = lru_cache(maxsize=None, typed=True)(self._values_of)
        self._value = cache(self._value_of)
        for column in columns:
            with located(f"the column {quoted(headers[column.position])}"):
                for name in method.inputs.keys() & column.names:
                    method.term(name, column.unit)

    def member(self, cells: Sequence[str]) -> Reading:
        """The inputs that one row gives. Steel that is headed Top or Bottom is read last, and goes by the support."""
        reading = Reading()
        for column in sorted(self._columns, key=lambda column: column.names_a_face):
            column = column.turned_over() if column.names_a_face and self._is_a_cantilever(reading) else column
            try:
                values = self._values(column, self._as_typed(column, cells[column.position]))
            except InputError as error:
                reading.fault = reading.fault or f"{self._headers[column.position]}: {error}"
                continue
            if clashes := [name for name in values.keys() & reading.values if values[name] != reading.values[name]]:
                reading.fault = reading.fault or f"Two of its cells give different values of {min(clashes)}."
                reading.fault += (
                    _TURNED_OVER if column not in self._columns and _TURNED_OVER not in reading.fault else ""
                )
            reading.values |= values
        return reading

    def _is_a_cantilever(self, reading: Reading) -> bool:
        given = {name: value.amount for name, value in reading.values.items() if name in (support.name, "divisor")}
        given = {name: axis[0] for name, axis in self._method.for_inputs(frozenset(given)).axes.items()} | given
        return given.get(support.name) == support.choices.index("cantilever") or 0 < given.get("divisor", 0) <= 2

    def _as_typed(self, column: InputColumn, cell: str) -> str:
        """The cell as it would be typed, or nothing if it is blank. A workbook's number may show its unit."""
        if read_cell(cell).kind == "ditto":
            cell = self._above.get(column.position, "")
        self._above[column.position] = cell
        if isinstance(cell, Stored) and cell.in_full:
            quantity = self._method.inputs.get(column.names[0])
            is_a_bare_number = quantity is not None and quantity.dimension == RATIO
            return Stored(cell.in_full if is_a_bare_number else cell.with_words)
        if isinstance(cell, ScannedText) and cell.ocr.first.is_doubtful:
            raise InputError(
                f"{quoted(cell)} is not plain in the picture. Type it, or correct the file from `read -o`."
            )
        if column.names == (stirrups.name,) and read_cell(cell).kind == "dash":
            return "no"
        return "" if read_cell(cell).kind in ("blank", "dash") else cell

    def _values_of(self, column: InputColumn, text: str) -> dict[str, Value]:
        name, *others = column.names
        if not text:
            return {}
        if name not in (*self._method.inputs, *self._method.callouts):
            raise InputError(
                f"{self._method.base.name} cannot take this as compression steel. Give a count and a size."
            )
        if name not in self._method.inputs:
            texts = callout_inputs(name, text, self._method.base.solver)
            return {name: self._value(name, text, "") for name, text in texts.items()}
        pairs = zip(column.names, _sides(text) if others else [text], strict=True)
        return {
            name or DEPTH_OF_SIZE: self._value(name or column.names[0], _with_a_point(part, self._mark), column.unit)
            for name, part in pairs
        }

    def _value_of(self, name: str, text: str, unit: str) -> Value:
        base, term = self._method.base, self._method.term(name, unit)
        if name == support.name and term.quantity.choices and text.isdigit():  # It may well be a count of supports.
            log.warning("a number for the support is read as 0 for simple, 1 for continuous and 2 for cantilever.")
        axis = base.axes[name].chosen(text) if name in base.axes else None
        axis = axis or read_axis(text, term, base.system)
        return Value(axis[0], axis.typed_unit or term.unit)


def _sides(cell: str) -> list[str]:
    """The two sides of a size. In 300 x 600 mm, the unit belongs to both."""
    sides = re.split(r" ?[xX×*] ?| by ", cell)
    if len(sides) != 2:
        raise InputError(f"{quoted(cell)} is not a size. Write the breadth and then the depth, as in 12x24.")
    first_unit, second_unit = (read_cell(side).unit for side in sides)
    return [f"{sides[0]} {second_unit}" if second_unit and not first_unit else sides[0], sides[1]]


def decimal_mark(decimal: str | None, texts: Iterable[str], separator: str) -> str:
    """The mark that the user names, or else that the cells' own figures show. It is empty if they leave it open."""
    if decimal is not None:
        if decimal not in _MARKS:
            raise unknown("decimal mark", decimal, _MARKS)
        return _MARKS[decimal]
    contents = map(read_cell, {text for text in texts if not isinstance(text, Stored)})
    marks = {content.mark for content in contents if content.mark and content.if_thousands is None}
    if len(marks) == 1:
        return marks.pop()
    return "." if separator == "," else ""


def _with_a_point(cell: str, mark: str) -> str:
    """A cell with a decimal point and no mark for thousands, as it would be typed on the command line."""
    if isinstance(cell, Stored):
        return cell
    content = read_cell(cell)
    if content.kind != "figure" or not content.mark or not ("," in cell or mark == ","):
        return cell
    if content.if_thousands is not None and not mark:
        raise InputError(
            f"{quoted(cell)} may be {content.number} or {content.if_thousands}. "
            "Give --decimal point or --decimal comma."
        )
    number = content.number_under(mark)
    assert number is not None
    return re.sub(r"[-−+]?[0-9.,][0-9.,' ]*", f"{plain_text(number)} ", cell, count=1)
