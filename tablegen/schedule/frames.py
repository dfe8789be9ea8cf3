"""Calculating a schedule that is held in a pandas frame, and giving the results as one."""

import logging
from collections.abc import Mapping
from decimal import Decimal

import numpy as np
import pandas as pd

from tablegen.errors import InputError, located
from tablegen.inputs.method import Method
from tablegen.reading.data_frames import frame_sheet
from tablegen.schedule.members import read_schedule
from tablegen.schedule.results import calculated_schedule

log = logging.getLogger(__name__)


def calculated_frame(frame: object, method: Method, mapping: Mapping[str, str], decimal: str | None) -> pd.DataFrame:
    """The frame's own columns and index, with the results and remarks added. Its `attrs` record the basis."""
    if not isinstance(frame, pd.DataFrame):
        raise InputError(f"a {type(frame).__name__} is not a schedule. Give a DataFrame with a row for each member.")
    sheet = frame_sheet(frame.reset_index(drop=True))
    with located("the frame"):
        schedule = read_schedule(iter([sheet]), method, mapping, decimal)
        calculated = calculated_schedule(schedule, method)
    first_line = len(sheet.rows) - len(frame) + 1
    rows = {line - first_line: row for line, row in zip(calculated.lines, calculated.rows, strict=True)}
    *result_positions, remarks_position = range(len(schedule.headers), len(calculated.headers))
    result = frame.copy()
    for position in result_positions:
        cells = (rows[index][position] if index in rows else "" for index in range(len(frame)))
        result[calculated.headers[position]] = [float(cell) if isinstance(cell, Decimal) else np.nan for cell in cells]
    result[calculated.headers[remarks_position]] = [str(rows.get(row, [""])[-1]) for row in range(len(frame))]
    result.attrs["basis"] = calculated.basis
    if calculated.warnings:
        log.warning("%s: some members have a warning or no answer. See their remarks.", method.base.name)
    return result
