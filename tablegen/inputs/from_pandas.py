"""The inputs that `solve` takes from a frame. Its columns are matched, and its text is read, as a schedule's are."""

import logging
from collections.abc import Callable, Collection, Mapping
from dataclasses import dataclass, field
from typing import Any

import numpy as np
import pandas as pd

from tablegen.errors import InputError, quoted
from tablegen.inputs.arrays import Given, given_of
from tablegen.inputs.cells import CellReader, decimal_mark
from tablegen.inputs.headers import HeaderMatcher, InputColumn
from tablegen.inputs.method import Method
from tablegen.inputs.pandas_columns import FrameColumn, columns_of
from tablegen.inputs.unused import basis_of, warn_of_unused, with_supports_found
from tablegen.reading.data_frames import cell_text
from tablegen.solvers.conditions import CONDITIONS
from tablegen.solvers.spans import support

log = logging.getLogger(__name__)


@dataclass(frozen=True)
class FrameInputs:
    """`called_out` are the inputs that came from callouts, where a blank means that there are no such bars.

    `notes` has the text of each column of words that gave no input.
    """

    given: dict[str, Given] = field(default_factory=dict)
    called_out: frozenset[str] = frozenset()
    notes: dict[str, list[str]] = field(default_factory=dict)
    basis: list[str] = field(default_factory=list)


def frame_inputs(
    frame: pd.DataFrame, method: Method, keywords: Mapping[str, Any], row_name: Callable[[int], str]
) -> FrameInputs:
    """A keyword outranks any column that gives the same thing."""
    found = columns_of(frame)
    headers = [column.header for column in found]
    matched = HeaderMatcher(method, is_lenient=True, elsewhere=keywords).columns(headers)
    others = sorted(set(range(len(found))) - {column.position for column in matched})
    texts = {place: list(map(cell_text, found[place].values.array)) for place in others if _has_words(found[place])}
    matched = matched if support.name in keywords else with_supports_found(matched, texts, method)
    columns = _not_outranked(matched, headers, method, keywords)
    columns = [column._replace(unit=column.unit or found[column.position].unit) for column in columns]
    # Steel at the top or the bottom goes by the support, which a keyword may give.
    has_faces = any(column.names_a_face for column in columns)
    to_read = [column for column in columns if has_faces or _needs_reading(column, found[column.position], method)]
    supports = {name: keywords[name] for name in (support.name, "divisor") if has_faces and name in keywords}
    given = {
        column.names[0]: given_of(column.names[0], found[column.position].values, column.unit)
        for column in columns
        if column not in to_read
    }
    read = _read(
        to_read, found, Method(method.base.name, method.base.system.name, supports) if supports else method, row_name
    )
    if twice := read.keys() & given.keys():
        raise InputError(f"two columns both give {min(twice)}. Leave one out.")
    claimed, used = ({column.position for column in some} for some in (matched, columns))
    results = {*method.base.solver.quantities, CONDITIONS} - method.inputs.keys()
    unclaimed = [place for place in others if place not in claimed and headers[place] not in results]
    warn_of_unused([headers[place] for place in unclaimed], method, {*given, *read, *keywords})
    lists = {
        "Inputs from columns": [
            f"{name} from {quoted(headers[column.position])}" for column in columns for name in column.names if name
        ],
        "Columns that were not used": [quoted(header) for place, header in enumerate(headers) if place not in used],
    }
    called_out = frozenset(read) - {name for column in columns if not column.names_a_face for name in column.names}
    words = {quoted(headers[place]): texts[place] for place in unclaimed if place in texts}
    return FrameInputs(given | read, called_out, words, basis_of(lists))


def _not_outranked(
    columns: list[InputColumn], headers: list[str], method: Method, keywords: Collection[str]
) -> list[InputColumn]:
    """The columns, less those that keywords outrank, and less the results of an earlier run such as an area of bars."""
    named = method.given_by([name for column in columns for name in column.names])
    is_our_output = set(method.base.solver.results) - set(method.base.solver.optional) <= set(headers)
    earlier = method.follows_from(named | set(keywords)) if is_our_output else set()
    outranked = {*keywords, *method.outranked_by(keywords, named)} - set(method.base.solver.optional).difference(
        keywords
    )
    kept = []
    for column in columns:
        names = method.given_by(column.names)
        if names <= outranked and not is_our_output:
            log.warning(
                "the column %s is not used, since a keyword gives the same thing.", quoted(headers[column.position])
            )
        if not (names <= outranked or names <= earlier):
            kept.append(column)
    return kept


def _has_words(column: FrameColumn) -> bool:
    return column.values.dtype.kind in "OU" and any(isinstance(value, str) for value in column.values.array)


def _needs_reading(column: InputColumn, found: FrameColumn, method: Method) -> bool:
    """Bare numbers are taken as they are. They stand for supports only under that input's very name, as we write it."""
    (name, *others), is_support = column.names, column.names == (support.name,)
    return bool(others) or name in method.callouts or _has_words(found) or (is_support and found.header != name)


def _read(
    columns: list[InputColumn], found: list[FrameColumn], method: Method, row_name: Callable[[int], str]
) -> dict[str, Given]:
    cells = [list(map(cell_text, found[column.position].values.array)) for column in columns]
    headers = [found[column.position].header for column in columns]
    renumbered = [column._replace(position=position) for position, column in enumerate(columns)]
    reader = CellReader(method, headers, renumbered, decimal_mark(None, (cell for some in cells for cell in some), ""))
    readings = list(map(reader.member, zip(*cells, strict=True)))
    for row, reading in enumerate(readings):
        if reading.fault:
            raise InputError(f"{row_name(row)}{reading.fault}")
    names = dict.fromkeys(name for reading in readings for name in reading.values)
    plain_columns = [name for column in columns if column.names[0] not in method.callouts for name in column.names]
    needed = method.given_by([column.names[0] for column in columns]) if not readings else filter(None, plain_columns)
    return {name: _given([reading.values.get(name) for reading in readings]) for name in [*names, *needed]}


def _given(values: list[Any]) -> Given:
    return Given(np.fromiter(values, object, len(values)))
