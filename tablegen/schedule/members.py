"""Reading a schedule: its headers, and the inputs of each member."""

import logging
import re
import shlex
from dataclasses import dataclass

from tablegen.errors import InputError, listing, quoted
from tablegen.inputs.cells import CellReader, Value, decimal_mark
from tablegen.inputs.earlier import earlier_results
from tablegen.inputs.headers import HeaderMatcher, InputColumn, is_an_unspecified_depth
from tablegen.inputs.method import Method
from tablegen.inputs.unused import spoken_of, strengths_sentence, with_supports_found
from tablegen.reading.cells import is_numeric
from tablegen.reading.ocr_cells import ScannedText
from tablegen.reading.rows import Row
from tablegen.schedule.grid import Grid

log = logging.getLogger(__name__)

_TOTAL = re.compile(r"(?i)(?:sub-?|grand )?totals?:?|sum|summe|mean|average")


@dataclass
class Member:
    """A row of the schedule. One with a `fault` cannot be calculated, and one with no `values` is only a caption."""

    line: int
    cells: list[str]
    values: dict[str, Value]
    fault: str


@dataclass(frozen=True)
class Schedule:
    """`columns` give the inputs. The columns at the `unclaimed` positions give none, though nobody said to omit them.

    `replaced` are the headers of an earlier run's results, which are gone. `notes` say what else was not read.
    """

    headers: list[str]
    columns: list[InputColumn]
    unclaimed: list[int]
    members: list[Member]
    replaced: list[str]
    notes: list[str]

    @property
    def sources(self) -> dict[str, str]:
        """The header of the column that gives each input."""
        return {name: self.headers[column.position] for column in self.columns for name in column.names if name}

    @property
    def unused(self) -> list[int]:
        """The positions of the columns that give no input, unless they are wholly empty."""
        used = {column.position for column in self.columns}
        others = (position for position in range(len(self.headers)) if position not in used)
        return [place for place in others if self.headers[place] or any(member.cells[place] for member in self.members)]

    def title_of(self, position: int) -> str:
        return quoted(self.headers[position]) if self.headers[position] else f"column {position + 1}"


def read_schedule(grid: Grid, matcher: HeaderMatcher, decimal: str | None) -> Schedule:
    """`require_every_input` says whether it can be calculated."""
    method, earlier = matcher.method, earlier_results(grid.headers, matcher)
    headers = _without(grid.headers, earlier)
    rows = [row._replace(cells=_without(row.cells, earlier)) for row in grid.rows] if earlier else grid.rows
    columns = matcher.columns(headers)
    unclaimed = {
        position: [row.cell(position) for row in rows]
        for position, header in enumerate(headers)
        if not matcher.is_answered(header) and all(column.position != position for column in columns)
    }
    columns = with_supports_found(columns, unclaimed, method)
    mark = decimal_mark(decimal, (row.cell(column.position) for row in rows for column in columns), grid.separator)
    reader = CellReader(method, headers, columns, mark)
    members = [_member(row, headers, reader) for row in rows]
    if any(isinstance(cell, ScannedText) for row in rows for cell in row.cells):
        log.warning("the schedule was read from a picture. Proofread its inputs against the page.")
    still_unclaimed = sorted(unclaimed.keys() - {column.position for column in columns})
    return Schedule(
        headers, columns, still_unclaimed, members, [grid.headers[place] for place in earlier], list(grid.notes)
    )


def _without(cells: list[str], positions: list[int]) -> list[str]:
    return [cell for position, cell in enumerate(cells) if position not in positions]


def _member(row: Row, headers: list[str], reader: CellReader) -> Member:
    cells = [row.cell(position) for position in range(len(headers))]
    reading = reader.member(cells)
    return Member(row.line, cells, reading.values, _fault_of(row, headers) or reading.fault)


def require_every_input(schedule: Schedule, method: Method) -> None:
    sources, unused = schedule.sources, [schedule.headers[position] for position in schedule.unclaimed]
    given = method.given_by(sources)
    if any(column.names_a_face for column in schedule.columns):  # A cantilever's top steel is its tension steel.
        given = given.union(*(member.values for member in schedule.members))
    spec = method.for_inputs(given)
    missing = [name for name in spec.input_names if name not in {*given, *spec.axes}]
    for place in (
        place for place in schedule.unclaimed if any(is_numeric(one.cells[place]) for one in schedule.members)
    ):
        header = schedule.headers[place]
        if names := [name for name in spoken_of(header, method) if name not in given]:
            raise InputError(
                f"the column {quoted(header)} may give {listing(names, 'or')}, which you also gave for all members. "
                f"Say so with {_map_flag(header, names[0])}, or leave it out with {_map_flag(header, '')}."
            )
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
            f"or give one value for all, as in {missing[0]}=VALUE. {strengths_sentence(unused)}".rstrip()
        )


def _map_flag(header: str, name: str) -> str:
    return f"--map {shlex.quote(f'{header}={name}')}"


def _fault_of(row: Row, headers: list[str]) -> str:
    """Why the row cannot be calculated as a member, if that shows without reading its inputs."""
    if any(_TOTAL.fullmatch(cell) for cell in row.cells[:2]):
        return "It sums up other rows, and is not a member. If it is one, give it another mark."
    if extra := [cell for cell in row.cells[len(headers) :] if cell]:
        listed = quoted(", ".join(extra))
        return f"It has more cells than there are headers ({listed}). Put quotes around any with a comma."
    return f"Its cells may not be in their right columns. {row.doubt}" if row.doubt else ""
