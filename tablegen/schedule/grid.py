"""Finding the headers of a schedule in its file, and the rows under them."""

import logging
from collections.abc import Iterator, Sequence
from itertools import chain, zip_longest
from typing import NamedTuple

from tablegen.errors import InputError, listing, quoted, some_of
from tablegen.inputs.headers import FACE_OF_STEEL, HeaderMatcher
from tablegen.reading.cells import is_unit, read_cell
from tablegen.reading.files import first_reading
from tablegen.reading.rows import Row, Sheet
from tablegen.reading.text import SEPARATORS

log = logging.getLogger(__name__)

_ROWS_SEARCHED_FOR_HEADERS = 50  # A title block is never longer.
_COLUMNS_SEARCHED = 200


class Grid(NamedTuple):
    """A schedule as it stands in its file. `notes` say what was not read."""

    headers: list[str]
    rows: list[Row]
    separator: str = ""
    notes: tuple[str, ...] = ()


def grid_of(sheets: Iterator[Sheet], matcher: HeaderMatcher) -> Grid:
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
    headers, rows, *_ = with_units_row_taken_up(Grid(headers, rows), sheet.rows[index].cells)
    if not rows:
        raise InputError("there are no members under the headers. Give a row for each.")
    for note in sheet.notes:
        log.warning("%s", note)
    has_spanners = _with_spanners(sheet.rows, index) != _with_spanners([sheet.rows[index]], 0)
    above = [quoted(" ".join(filter(None, row.cells))) for row in sheet.rows[: index - has_spanners] if any(row.cells)]
    titles = [f"Lines above the headers, which were not used: {some_of(above)}."] if above else []
    return Grid(headers, rows, SEPARATORS.get(sheet.cut, ""), (*sheet.notes, *titles))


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


def with_units_row_taken_up(grid: Grid, row_above: Sequence[str] = ()) -> Grid:
    """The grid with its first row joined to the headers, if that holds only units.

    A header that is merged over two rows is repeated among the units, so a cell like the one above it is passed over.
    """
    first = grid.rows[0] if grid.rows else Row(0, [])
    cells = [cell for cell, above in zip_longest(first.cells, row_above) if cell and cell != above]
    if not cells or not all(map(is_unit, cells)):
        return grid
    headers = [_with_unit(header, first.cell(position)) for position, header in enumerate(grid.headers)]
    return grid._replace(headers=headers, rows=grid.rows[1:])


def _with_unit(header: str, unit: str) -> str:
    return f"{header} ({unit.strip('()[]')})" if is_unit(unit) else header
