"""The inputs that the cells of a schedule give: plain amounts, sizes such as 12x24, and callouts of bars."""

import re
from fractions import Fraction
from functools import cache
from typing import NamedTuple

from tablegen.basics.decimals import plain_text
from tablegen.basics.units import Unit
from tablegen.errors import InputError, located, quoted, unknown
from tablegen.inputs.headers import InputColumn
from tablegen.inputs.method import Method
from tablegen.reading.cells import Stored, read_cell
from tablegen.reading.ocr_cells import ScannedText
from tablegen.reading.rows import Row, Sheet
from tablegen.solvers.spans import support
from tablegen.spec.axis import read_axis
from tablegen.spec.callouts import CALLOUTS, callout_inputs

_MARKS = {"point": ".", "comma": ","}
_STRAIGHT_QUOTES = str.maketrans(
    "‘’“”", "''\"\""
)  # A spreadsheet curls the marks for feet and inches as they are typed.
_CANTILEVER = support.choices.index("cantilever")


class Value(NamedTuple):
    """An input in base units, and the unit in which it was typed."""

    amount: Fraction
    unit: Unit


class CellReader:
    """Reads the rows from the top down, so that a ditto mark can take the cell above it."""

    def __init__(self, method: Method, headers: list[str], columns: list[InputColumn], mark: str) -> None:
        self._method, self._columns, self._mark = method, columns, mark
        self._above: dict[int, str] = {}
        self._value = cache(self._value_of)
        for column in columns:
            with located(f"the column {quoted(headers[column.position])}"):
                for name in method.inputs.keys() & column.names:
                    method.term(name, column.unit)

    def values(self, column: InputColumn, cell: str) -> dict[str, Value]:
        if read_cell(cell).kind == "ditto":
            cell = self._above.get(column.position, "")
        self._above[column.position] = cell
        if read_cell(cell).kind in ("blank", "dash"):
            return {}
        if isinstance(cell, ScannedText) and cell.ocr.first.is_doubtful:
            raise InputError(
                f"{quoted(cell)} is not plain in the picture. Type it, or correct the file from `read -o`."
            )
        name, *others = column.names
        if name in CALLOUTS and name not in self._method.inputs:
            texts = callout_inputs(name, cell.translate(_STRAIGHT_QUOTES), self._method.base.solver)
            return {name: self._value(name, text, "") for name, text in texts.items()}
        parts = _sides(cell) if others else [cell]
        pairs = zip(column.names, parts, strict=True)
        return {name: self._value(name, _as_typed(part, self._mark), column.unit) for name, part in pairs if name}

    def contradiction(self, values: dict[str, Value]) -> str:
        """Why the member's values cannot all be taken as they stand, if they cannot."""
        is_cantilever = "support" in values and values["support"].amount == _CANTILEVER
        if is_cantilever and any(column.names_a_face for column in self._columns):
            return "A cantilever’s tension steel is its top steel. Calculate it apart, with that steel as its bars."
        for column in (column for column in self._columns if column.names[1:] == ("",) and "d" in values):
            cell = self._above[column.position]
            sides = _sides(cell) if read_cell(cell).kind not in ("blank", "dash") else []
            if sides and self._value("d", _as_typed(sides[1], self._mark), column.unit).amount <= values["d"].amount:
                return f"Its size, {cell}, is no deeper than its depth to steel. Give the breadth first."
        return ""

    def _value_of(self, name: str, text: str, unit: str) -> Value:
        base, term = self._method.base, self._method.term(name, unit)
        if name == support.name and term.quantity.choices and not re.search(r"[^\W\d]", text):
            raise unknown("support", text, support.choices)  # A number here is more likely a width or a count.
        axis = base.axes[name].chosen(text) if name in base.axes and not term.quantity.choices else None
        axis = axis or read_axis(text, term, base.system)
        return Value(axis[0], axis.typed_unit or term.unit)


def _sides(cell: str) -> list[str]:
    """The two sides of a size. In 300 x 600 mm, the unit belongs to both."""
    sides = re.split(r" ?[xX×*] ?| by ", cell)
    if len(sides) != 2:
        raise InputError(f"{quoted(cell)} is not a size. Write the breadth and then the depth, as in 12x24.")
    first_unit, second_unit = (read_cell(side).unit for side in sides)
    return [f"{sides[0]} {second_unit}" if second_unit and not first_unit else sides[0], sides[1]]


def decimal_mark(decimal: str | None, sheet: Sheet, rows: list[Row], columns: list[InputColumn]) -> str:
    """The mark that the user names, or else that the file's own figures show. It is empty if they leave it open."""
    if decimal is not None:
        if decimal not in _MARKS:
            raise unknown("decimal mark", decimal, _MARKS)
        return _MARKS[decimal]
    texts = {row.cell(column.position) for row in rows for column in columns}
    contents = [read_cell(text) for text in texts if not isinstance(text, Stored)]
    marks = {content.mark for content in contents if content.mark and content.if_thousands is None}
    if len(marks) == 1:
        return marks.pop()
    return "." if sheet.separator == "," else ""


def _as_typed(cell: str, mark: str) -> str:
    """A cell as it would be typed on the command line."""
    if isinstance(cell, Stored):
        return cell.in_full or cell
    cell = cell.translate(_STRAIGHT_QUOTES)
    content = read_cell(cell)
    if content.kind != "figure" or not content.mark or not ("," in cell or mark == ","):
        return cell
    if content.if_thousands is not None and not mark:
        raise InputError(
            f"{quoted(cell)} may be {content.number} or {content.if_thousands}. Give --decimal point or comma."
        )
    number = content.number_under(mark)
    assert number is not None
    return re.sub(r"[-−+]?[0-9.,][0-9.,' ]*", f"{plain_text(number)} ", cell, count=1)
