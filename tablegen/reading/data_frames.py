"""A pandas frame as rows. Each is numbered as it would be in a CSV file."""

from numbers import Real
from typing import TYPE_CHECKING

from tablegen.basics import limits
from tablegen.reading.number_formats import shown
from tablegen.reading.rows import Row, Sheet, tidy

if TYPE_CHECKING:
    import pandas as pd


def frame_sheet(frame: "pd.DataFrame") -> Sheet:
    """The frame's labels and values as a sheet. Its index becomes the first columns, unless it only counts the rows."""
    limits.SHEET_CELLS.enforce(frame.size)
    stubs = [frame.index.get_level_values(level) for level in range(frame.index.nlevels)] if _has_a_stub(frame) else []
    columns = [*stubs, *(frame.iloc[:, position] for position in range(len(frame.columns)))]
    body = map(list, zip(*([cell_text(value) for value in column.array] for column in columns), strict=True))
    headers = _headers(frame, [cell_text(stub.name) for stub in stubs])
    return Sheet([Row(line, cells) for line, cells in enumerate([*headers, *body], start=1)])


def _has_a_stub(frame: "pd.DataFrame") -> bool:
    """An unnamed index of whole numbers is a stub only in a two-way table, and only if it does not count from 0."""
    index = frame.index
    could_count_rows = index.nlevels == 1 and index.name is None and index.dtype.kind == "i"
    return not could_count_rows or (frame.columns.dtype.kind in "if" and list(index) != list(range(len(index))))


def _headers(frame: "pd.DataFrame", stub_names: list[str]) -> list[list[str]]:
    """A row for each level of the column labels. The default labels 0, 1, 2 are not headers."""
    import pandas as pd

    if frame.columns.equals(pd.RangeIndex(len(frame.columns))):
        return []
    rows = []
    for level, name in enumerate(frame.columns.names):
        labels = map(cell_text, frame.columns.get_level_values(level))
        corner = stub_names if level == frame.columns.nlevels - 1 else [""] * len(stub_names)
        rows.append([*corner, *(f"{name} = {label}" if name and label[:1].isdigit() else label for label in labels)])
    return rows


def cell_text(value: object) -> str:
    """A value of a frame as the text of a cell. A missing one is blank."""
    import pandas as pd

    if pd.api.types.is_scalar(value) and pd.isna(value):
        return ""
    if isinstance(value, Real) and not isinstance(value, bool):
        return shown(float(str(value)) if hasattr(value, "dtype") else float(value))  # A float32 is read as it prints.
    return tidy(str(value))
