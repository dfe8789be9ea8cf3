"""Reading a schedule: its headers, and the inputs of each member."""

import logging
import re
import shlex
from collections.abc import Iterator, Mapping
from dataclasses import dataclass, field
from itertools import chain, zip_longest

from tablegen.compute.heads import warn_of_misspelling
from tablegen.errors import InputError, listing, quoted
from tablegen.inputs.cells import CellReader, Value, decimal_mark
from tablegen.inputs.headers import FACE_OF_STEEL, HeaderMatcher, InputColumn, is_a_strength, is_an_unspecified_depth
from tablegen.inputs.method import Method
from tablegen.reading.cells import is_unit, read_cell
from tablegen.reading.files import first_reading
from tablegen.reading.ocr_cells import ScannedText
from tablegen.reading.rows import Row, Sheet

log = logging.getLogger(__name__)

_ROWS_SEARCHED_FOR_HEADERS = 50  # A title block is never longer.
_COLUMNS_SEARCHED = 200
_TOTAL = re.compile(r"(?i)(?:sub-?|grand )?totals?:?|sum|summe|mean|average")


@dataclass
class Member:
    """A row of the schedule. One with a `fault` cannot be calculated, and one with no `values` is only a caption."""

    line: int
    cells: list[str]
    values: dict[str, Value] = field(default_factory=dict)
    fault: str = ""


@dataclass(frozen=True)
class Schedule:
    """`sources` has the header of the column that gave each input. `unused` are the other columns of numbers."""

    headers: list[str]
    sources: dict[str, str]
    unused: list[str]
    members: list[Member]


def read_schedule(sheets: Iterator[Sheet], method: Method, mapping: Mapping[str, str], decimal: str | None) -> Schedule:
    matcher = HeaderMatcher(method, mapping)
    sheet, headers, rows = _headers_and_rows(sheets, matcher)
    columns = matcher.columns(headers)
    sources = {name: headers[column.position] for column in columns for name in column.names if name}
    others = [position for position in range(len(headers)) if all(column.position != position for column in columns)]
    unused = [headers[position] for position in others if any(_has_a_number(row, position) for row in rows)]
    _require_every_input(sources, unused, method)
    _warn_of_unused([headers[position] for position in others], sources, method)
    reader = CellReader(method, headers, columns, decimal_mark(decimal, sheet, rows, columns))
    members = [_member(row, headers, columns, reader) for row in rows]
    if any(isinstance(cell, ScannedText) for row in rows for cell in row.cells):
        log.warning("the schedule was read from a picture. Proofread its inputs against the page.")
    return Schedule(headers, sources, unused, members)


def _has_a_number(row: Row, position: int) -> bool:
    """Whether a cell begins with a number, as 24 in and 12x24 do, and a mark such as B1 does not."""
    return bool(re.match(r"[-+−]?[.,]?[0-9]", row.cell(position)))


def _member(row: Row, headers: list[str], columns: list[InputColumn], reader: CellReader) -> Member:
    member = Member(row.line, [row.cell(position) for position in range(len(headers))], fault=_fault_of(row, headers))
    for column in columns:
        try:
            values = reader.values(column, row.cell(column.position))
        except InputError as error:
            member.fault = member.fault or f"{headers[column.position]}: {error}"
            continue
        if clashes := [name for name, value in values.items() if member.values.get(name, value) != value]:
            member.fault = member.fault or f"Two of its cells give different values of {clashes[0]}."
        member.values |= values
    member.fault = member.fault or reader.contradiction(member.values)
    return member


def _headers_and_rows(sheets: Iterator[Sheet], matcher: HeaderMatcher) -> tuple[Sheet, list[str], list[Row]]:
    """The reading of the file and the row that name the most inputs, and the rows under that."""

    def inputs_named(sheet: Sheet, index: int) -> int:
        columns = map(matcher.column, _with_spanners(sheet.rows, index)[:_COLUMNS_SEARCHED])
        return len({column.names for column in columns if column})

    readings = chain([first_reading(sheets)], sheets)
    places = [(sheet, index) for sheet in readings for index in range(len(sheet.rows))[:_ROWS_SEARCHED_FOR_HEADERS]]
    sheet, index = max(places, key=lambda place: inputs_named(*place))
    if not inputs_named(sheet, index):
        names = listing(matcher.method.base.input_names, "or")
        raise InputError(
            f"no row names an input of {matcher.method.base.name}. Give its columns headers such as {names}."
        )
    headers = _with_spanners(sheet.rows, index)
    rows = [row for row in sheet.rows[index + 1 :] if any(row.cells) and row.cells != sheet.rows[index].cells]
    if rows and _is_a_row_of_units(rows[0], sheet.rows[index]):
        headers = [_with_unit(header, rows[0].cell(position)) for position, header in enumerate(headers)]
        rows = rows[1:]
    if not rows:
        raise InputError("there are no members under the headers. Give a row for each.")
    return sheet, headers, rows


def _with_spanners(rows: list[Row], index: int) -> list[str]:
    """A row's texts as headers, each with any spanner over it that says which steel it is about.

    Mark   Bottom steel   Top steel      Span
           bar   count    bar   count           <- Mark, Bottom steel bar, ..., Top steel count, Span
    """
    own = [" ".join(cell.split()) for cell in rows[index].cells]
    above = [" ".join(cell.split()) for cell in rows[index - 1].cells] if index else []
    if not any(map(FACE_OF_STEEL.fullmatch, above)) or any(read_cell(cell).kind == "figure" for cell in own):
        return own
    headers, spanner = [], ""
    for upper, lower in zip_longest(above, own, fillvalue=""):
        spanner = (upper if FACE_OF_STEEL.fullmatch(upper) else "") if upper else spanner
        headers.append(f"{spanner} {lower}" if spanner and lower not in ("", spanner) else lower or upper)
    return headers


def _is_a_row_of_units(row: Row, headers: Row) -> bool:
    """A header that is merged over two rows is repeated among the units."""
    cells = [cell for position, cell in enumerate(row.cells) if cell and cell != headers.cell(position)]
    return bool(cells) and all(map(is_unit, cells))


def _with_unit(header: str, unit: str) -> str:
    return f"{header} ({unit.strip('()[]')})" if is_unit(unit) else header


def _given_by(sources: Mapping[str, str], method: Method) -> frozenset[str]:
    """The inputs that the columns give, with a callout taken to give bars and a count or a spacing."""
    counted = "count" if "count" in method.inputs else "spacing"
    in_callouts = {"bars": ("bar", counted), "bars_prime": ("bar_prime", "count_prime")}
    return frozenset(name for source in sources for name in in_callouts.get(source, (source,)))


def _require_every_input(sources: Mapping[str, str], unused: list[str], method: Method) -> None:
    given = _given_by(sources, method)
    spec = method.for_inputs(given)
    missing = [name for name in spec.input_names if name not in {*given, *spec.axes}]
    depths = list(filter(is_an_unspecified_depth, unused))
    if "d" in missing and depths:
        overall = f", or {_map_flag(depths[0], 'h')} and give d too" if "h" in method.inputs else ""
        raise InputError(
            f"the column {quoted(depths[0])} may be the overall depth or the depth to steel. "
            f"Say which, with {_map_flag(depths[0], 'd')}{overall}."
        )
    if "d" in missing and (
        overall := sources.get("h") or next((header for header in unused if header in ("D", "H", "h")), "")
    ):
        raise InputError(
            f"no column gives d, the depth to steel. The column {quoted(overall)} is taken to give the overall depth. "
            f"Add a column for d, or if that is the depth to steel, give {_map_flag(overall, 'd')}."
        )
    if missing:
        raise InputError(
            f"no column gives {listing(missing)}. Add one, name one with --map HEADER={missing[0]}, "
            f"or give one value for all, as in {missing[0]}=VALUE.{_strengths_sentence(unused)}"
        )


def _map_flag(header: str, name: str) -> str:
    return f"--map {shlex.quote(f'{header}={name}')}"


def _strengths_sentence(headers: list[str]) -> str:
    strengths = [quoted(header) for header in headers if is_a_strength(header)]
    if len(strengths) > 1:
        return f" The columns {listing(strengths)} are strengths, not allowed stresses, and were not used."
    return f" The column {strengths[0]} is a strength, not an allowed stress, and was not used." if strengths else ""


def _warn_of_unused(headers: list[str], sources: Mapping[str, str], method: Method) -> None:
    for name in sources.keys() & method.shared.keys():
        log.warning("%s has a column, so the value that is given for all members fills only its blank cells.", name)
    if sentence := _strengths_sentence(headers):
        log.warning("%s", sentence.strip())
    given = {*_given_by(sources, method), *method.shared}
    has_default = {*method.base.defaulted, *method.base.solver.optional}
    defaulted = [quantity for name, quantity in method.inputs.items() if name in has_default - given]
    warn_of_misspelling([header for header in headers if not is_a_strength(header)], defaulted)


def _fault_of(row: Row, headers: list[str]) -> str:
    """Why the row cannot be calculated as a member, if that shows without reading its inputs."""
    if any(_TOTAL.fullmatch(cell) for cell in row.cells[:2]):
        return "It sums up other rows, and is not a member. If it is one, give it another mark."
    if extra := [cell for cell in row.cells[len(headers) :] if cell]:
        listed = quoted(", ".join(extra))
        return f"It has more cells than there are headers ({listed}). Put quotes around any with a comma."
    return f"Its cells may not be in their right columns. {row.doubt}" if row.doubt else ""
