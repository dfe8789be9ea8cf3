"""Calculating a schedule that is held in a pandas frame, and giving the results as one."""

import logging
from collections.abc import Mapping
from decimal import Decimal
from typing import Any

import numpy as np
import pandas as pd

from tablegen.basics.keywords import with_keywords
from tablegen.errors import InputError, located
from tablegen.inputs.earlier import REMARKS, TOLD_APART
from tablegen.inputs.headers import HeaderMatcher
from tablegen.inputs.method import Method
from tablegen.inputs.pandas_columns import aligned, columns_of, header_of
from tablegen.reading.data_frames import cell_text, frame_sheet
from tablegen.reading.rows import Row
from tablegen.schedule.grid import Grid, grid_of, with_units_row_taken_up
from tablegen.schedule.members import read_schedule
from tablegen.schedule.results import calculated_schedule
from tablegen.solvers.conditions import CONDITIONS

log = logging.getLogger(__name__)


def calculated_frame(
    frame: object,
    solver: str,
    units: str | None,
    keywords: Mapping[str, Any],
    mapping: Mapping[str, str],
    decimal: str | None,
) -> pd.DataFrame:
    """The frame's own columns and index, with the results and remarks added. Its `attrs` record the basis."""
    if not isinstance(frame, pd.DataFrame):
        raise InputError(f"a {type(frame).__name__} is not a schedule. Give a DataFrame with a row for each member.")
    by_row = {name: value for name, value in keywords.items() if isinstance(value, pd.Series)}
    method = Method(solver, units, {name: value for name, value in keywords.items() if name not in by_row})
    for name in by_row.keys() - set(method.callouts):
        method.require_input(name)
    matcher = HeaderMatcher(method, mapping)
    with located("the frame"):
        grid = _grid(frame, aligned(by_row, frame.index)[1], matcher)
        schedule = read_schedule(grid, matcher, decimal)
        calculated = calculated_schedule(schedule, method)
    rows = dict(zip((member.line for member in schedule.members), calculated.rows, strict=True))
    in_order = [rows.get(line) or [""] * len(calculated.headers) for line in range(1, len(frame) + 1)]
    result = frame.loc[:, [header_of(label) not in schedule.replaced for label in frame.columns]].copy()
    for position, header in list(enumerate(calculated.headers))[len(schedule.headers) :]:
        cells = [row[position] for row in in_order]
        if header.removesuffix(TOLD_APART) in (REMARKS, CONDITIONS):
            result[header] = np.array([with_keywords(str(cell)) for cell in cells], object)
        else:
            result[header] = np.array([cell if isinstance(cell, Decimal) else np.nan for cell in cells], float)
    result.attrs["basis"] = calculated.basis
    if calculated.warnings:
        log.warning("%s: some members have a warning or no answer. See their remarks.", method.base.name)
    return result


def _grid(frame: pd.DataFrame, by_row: Mapping[str, "pd.Series[Any]"], matcher: HeaderMatcher) -> Grid:
    """The frame's named index, the keywords that are Series, and its columns. The rows are numbered from 1.

    A frame that was read without its headers is searched for them, as a file is.
    """
    columns = columns_of(frame)
    if len(frame) and not by_row and not any(matcher.column(column.header) for column in columns):
        sheet = frame_sheet(frame.reset_index(drop=True))
        grid, above = grid_of(iter([sheet]), matcher), len(sheet.rows) - len(frame)
        return grid._replace(rows=[row._replace(line=row.line - above) for row in grid.rows])
    headers = [*by_row, *(matcher.with_unit(column.header, column.unit) for column in columns)]
    series = [*by_row.values(), *(column.values for column in columns)]
    texts = zip(*([cell_text(value) for value in one.array] for one in series), strict=True)
    rows = [Row(line, list(cells)) for line, cells in enumerate(texts, start=1) if any(cells)]
    return with_units_row_taken_up(Grid(headers, rows))
