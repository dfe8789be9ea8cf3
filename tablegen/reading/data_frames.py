"""A pandas frame as rows. Each is numbered as it would be in a CSV file."""

from numbers import Real
from typing import TYPE_CHECKING

from tablegen.basics import limits
from tablegen.reading.number_formats import shown
from tablegen.reading.rows import Row, Sheet, tidy

if TYPE_CHECKING:
    import pandas as pd


def frame_sheet(frame: "pd.DataFrame") -> Sheet:
    """An index is read as columns, unless it only numbers the rows. Labels 0, 1, 2 are no heads."""
    import pandas as pd

    limits.SHEET_CELLS.enforce(frame.size)

    def text(value: object) -> str:
        if pd.api.types.is_scalar(value) and pd.isna(value):
            return ""
        if isinstance(value, Real) and not isinstance(value, bool):
            return shown(float(str(value)) if hasattr(value, "dtype") else float(value))  # a float32 as it prints
        return tidy(str(value))

    index, columns = frame.index, frame.columns
    only_numbers_rows = index.nlevels == 1 and index.name is None and index.dtype.kind == "i"
    is_stub = not only_numbers_rows or (columns.dtype.kind in "if" and list(index) != list(range(len(index))))
    stubs = [index.get_level_values(level) for level in range(index.nlevels)] if is_stub else []
    heads = []
    if not columns.equals(pd.RangeIndex(len(columns))):
        for level, name in enumerate(columns.names):
            labels = [text(label) for label in columns.get_level_values(level)]
            heads.append([f"{name} = {label}" if name and label[:1].isdigit() else label for label in labels])
        corners = [[""] * len(stubs)] * (len(heads) - 1) + [[text(stub.name) for stub in stubs]]
        heads = [corner + labels for corner, labels in zip(corners, heads, strict=True)]
    series = [*stubs, *(frame.iloc[:, position] for position in range(len(columns)))]
    body = map(list, zip(*([text(value) for value in one.array] for one in series), strict=True))
    return Sheet([Row(line, cells) for line, cells in enumerate([*heads, *body], start=1)])
