"""Running a solver on arrays that broadcast together, with no spec and no grid."""

from collections.abc import Mapping
from dataclasses import dataclass
from fractions import Fraction
from math import prod
from typing import Any

import numpy as np
import pandas as pd

from tablegen.basics import limits
from tablegen.basics.units import RATIO, System, system_named
from tablegen.engine.calculation import Calculation
from tablegen.engine.points import Floats, Points, Series, listed, of_floats
from tablegen.errors import InputError, listing, located, unknown
from tablegen.solvers import solver_named
from tablegen.solvers.model import Quantity
from tablegen.spec.amounts import amount, pint_parts


@dataclass(frozen=True)
class _Given:
    """An input's bare values, and the unit that they came with."""

    array: np.ndarray[Any, Any]
    unit: str = ""


def solve_arrays(name: str, units: str, frame: object, keywords: Mapping[str, Any]) -> pd.DataFrame:
    solver, system = solver_named(name), system_named(units)
    with located(solver.name):
        if frame is not None and not isinstance(frame, pd.DataFrame):
            raise InputError(f"a {type(frame).__name__} follows the solver. Give a DataFrame there, or use keywords.")
        solver = solver.taking([*keywords, *(() if frame is None else frame.columns)])
        names = [quantity.name for quantity in solver.inputs]
        for key in keywords:
            if key not in names:
                raise unknown("input", key, names)
        columns = {} if frame is None else {key: frame[key] for key in names if key in frame and key not in keywords}
        raw = {one.name: {**columns, **keywords}.get(one.name, one.default) for one in solver.inputs}
        if missing := [key for key, value in raw.items() if value is None]:
            raise InputError(f"no value for {listing(missing)}. Give each as a keyword, as in {missing[0]}=1.")
        index, raw = _aligned(raw, None if frame is None else frame.index)
        stated = {} if frame is None else frame.attrs.get("units")
        stated = {key: stated.get(key) for key in columns} if isinstance(stated, Mapping) else {}
        given = {key: _given(key, value, stated.get(key) or "") for key, value in raw.items()}
        shape = _shape(given, index)
        inputs = {one.name: _series(given[one.name], shape, one, system) for one in solver.inputs}
    heads = names + solver.results
    block = np.empty((len(heads), prod(shape)))
    Calculation(solver, Points(prod(shape), inputs)).fill(heads, block)
    for series in (one for one in inputs.values() if one.floats.size and np.isnan(one.floats.min())):
        block[len(names) :, np.broadcast_to(np.isnan(series.floats), prod(shape))] = np.nan
    solved = pd.DataFrame(block.T, index if len(shape) == 1 else None, heads, copy=False)
    solved.attrs["units"] = {head: system.base_unit(solver.quantities[head].dimension or RATIO).label for head in heads}
    return solved


def _aligned(raw: dict[str, Any], index: "pd.Index[Any] | None") -> "tuple[pd.Index[Any] | None, dict[str, Any]]":
    """The index that the results take, and the inputs with every Series in its order."""
    aligned, first = dict(raw), "the frame"
    for name, value in raw.items():
        if not isinstance(value, pd.Series):
            continue
        if index is None:
            index, first = value.index, name
        elif not index.equals(value.index):
            if not (index.is_unique and len(index) == len(value) and index.isin(value.index).all()):
                raise InputError(
                    f"{first} and {name} have different indexes, so it is unsure which rows go together. "
                    "Give them one index, or pass .to_numpy() to pair them by position."
                )
            aligned[name] = value.reindex(index)
    return index, aligned


def _shape(given: dict[str, _Given], index: "pd.Index[Any] | None") -> tuple[int, ...]:
    try:
        shape = np.broadcast_shapes(*(one.array.shape for one in given.values()), () if index is None else index.shape)
        if index is not None and shape[-1:] != index.shape:
            raise ValueError
    except ValueError:
        shapes = listing(f"{key} {one.array.shape}" for key, one in given.items() if one.array.ndim)
        raise InputError(f"the shapes of {shapes} do not broadcast. Give lists of one length, or scalars.") from None
    limits.GRID_POINTS.enforce(prod(shape))
    return shape


def _given(name: str, value: Any, unit: str) -> _Given:
    with located(name):
        if isinstance(value, range):
            limits.GRID_POINTS.enforce((value.stop - value.start) // value.step)
        if isinstance(value, pd.DataFrame):
            raise InputError("it is a whole frame, or several columns have this name. Give one column.")
        if hasattr(getattr(value, "array", None), "quantity"):  # a Series of pint-pandas
            value = value.array.quantity
        if hasattr(value, "magnitude"):
            value, unit = pint_parts(value)
        if isinstance(value, list | tuple) and value and hasattr(value[0], "magnitude"):
            return _Given(np.fromiter(value, object))
        if isinstance(value, np.ma.MaskedArray):
            value = np.ma.filled(value.astype(float if value.dtype.kind in "fiu" else object), np.nan)
        try:
            array = np.asarray(value)
        except (ValueError, TypeError):
            raise InputError("its lists are of unequal lengths. Give a number, a list or an array.") from None
        if array.dtype.kind not in "fiuOU":
            raise InputError(f"it holds values of the type {array.dtype}. Give numbers, or text such as '4.5 MPa'.")
        return _Given(array, unit)


def _series(given: _Given, shape: tuple[int, ...], quantity: Quantity, system: System) -> Series:
    array = given.array
    with located(quantity.name):
        size = system.unit(given.unit, quantity.dimension).size if given.unit else Fraction(1)
    if array.dtype.kind in "fiu":
        floats = array.astype(float, copy=False)
        _require_in_range(floats, size, quantity)
        return of_floats(floats if floats.ndim == 0 else np.broadcast_to(floats, shape).reshape(-1)).scaled(size)
    with located(quantity.name):
        items = array.ravel().tolist()
        amounts = [None if _is_missing(item) else amount(quantity.numbered(item)) for item in items]
        values = [
            one.number * (system.unit(one.unit, quantity.dimension).size if one.unit else size) if one else None
            for one in amounts
        ]
    for value in (value for value in values if value is not None):
        quantity.require(value)
    return listed(values).taken(np.broadcast_to(np.arange(array.size).reshape(array.shape), shape).ravel())


def _is_missing(item: object) -> bool:
    """numpy turns a NaN among texts into the text 'nan'."""
    return item is None or item is pd.NA or (isinstance(item, float | str) and str(item) == "nan")


def _require_in_range(floats: Floats, size: Fraction, quantity: Quantity) -> None:
    """A range has no holes, so the least and greatest values speak for all."""
    if not floats.size:
        return
    suspects = [np.fmin.reduce(floats, axis=None), np.fmax.reduce(floats, axis=None)]
    if np.isinf(suspects).any():
        raise InputError(f"{quantity.name} holds an infinity. Give finite numbers, with NaN for any that is missing.")
    for value in map(float, [*suspects, *(floats[floats % 1 > 0][:1] if quantity.is_whole else [])]):
        if not np.isnan(value):
            quantity.require(Fraction(repr(value)) * size)
