"""What a pandas frame holds for `solve` and `calc`: its columns, the named levels of its index, and their units."""

from collections.abc import Mapping
from typing import Any, NamedTuple

import pandas as pd

from tablegen.basics.richtext import one_line
from tablegen.errors import InputError


class FrameColumn(NamedTuple):
    """`unit` is the one that the frame's `attrs["units"]` gives it, if any."""

    header: str
    values: "pd.Series[Any]"
    unit: str


def header_of(label: object) -> str:
    """The levels of a label such as ("Top steel", "count") make one header."""
    levels = map(str, label) if isinstance(label, tuple) else [str(label)]
    return one_line(" ".join(level for level in dict.fromkeys(levels) if not level.startswith("Unnamed: ")))


def columns_of(frame: pd.DataFrame) -> list[FrameColumn]:
    """A level of the index counts as a column if it has a name that no column has."""
    stated = frame.attrs.get("units")
    units = stated if isinstance(stated, Mapping) else {}
    labelled = [
        (name, frame.index.get_level_values(level).to_series(index=frame.index))
        for level, name in enumerate(frame.index.names)
        if name is not None and name not in frame.columns
    ]
    labelled += [(label, frame.iloc[:, position]) for position, label in enumerate(frame.columns)]
    return [FrameColumn(header_of(label), values, str(units.get(label) or "")) for label, values in labelled]


def aligned(raw: Mapping[str, Any], index: "pd.Index[Any] | None") -> "tuple[pd.Index[Any] | None, dict[str, Any]]":
    """The index that the results take, and the inputs with every Series in its order."""
    in_order, first = dict(raw), "the frame"
    for name, value in raw.items():
        if not isinstance(value, pd.Series):
            continue
        if index is None:
            index, first = value.index, name
        elif not index.equals(value.index):
            if not (index.is_unique and len(index) == len(value) and index.isin(value.index).all()):
                raise InputError(
                    f"{first} and {name} have different indexes, so it is unclear which rows go together. "
                    "Give them one index, or pass .to_numpy() to pair them by position."
                )
            in_order[name] = value.reindex(index)
    return index, in_order
