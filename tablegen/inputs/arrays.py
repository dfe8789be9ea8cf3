"""Inputs as Python gives them: numbers, text, lists, arrays and pint quantities, which broadcast together."""

from collections.abc import Callable, Mapping
from dataclasses import dataclass
from fractions import Fraction
from math import prod
from typing import Any

import numpy as np
import pandas as pd

from tablegen.basics import limits
from tablegen.basics.units import RATIO, System, Unit
from tablegen.engine.points import Floats, Series, listed, of_floats
from tablegen.errors import InputError, listing, located
from tablegen.inputs.cells import Value
from tablegen.solvers.model import Quantity
from tablegen.solvers.spans import stirrups
from tablegen.spec.amounts import amount, pint_parts

# The words that name the row of a point, as in "row 'B2': ". They are empty if there is only one.
RowName = Callable[[int], str]


@dataclass(frozen=True)
class Given:
    """An input's bare values, and the unit that they came with. Cells that have been read already are `Value`s."""

    array: np.ndarray[Any, Any]
    unit: str = ""


def typed_unit(
    given: Given, place: tuple[Any, ...], shape: tuple[int, ...], quantity: Quantity, system: System
) -> Unit:
    item = np.broadcast_to(given.array, shape)[place]
    if isinstance(item, Value):
        return item.unit
    unit = amount(quantity.numbered(item)).unit or given.unit
    return system.unit(unit, quantity.dimension) if unit else system.base_unit(quantity.dimension or RATIO)


def shape_of(given: Mapping[str, Given], index: "pd.Index[Any] | None") -> tuple[int, ...]:
    try:
        shape = np.broadcast_shapes(
            *(values.array.shape for values in given.values()), () if index is None else index.shape
        )
        if index is not None and shape[-1:] != index.shape:
            raise ValueError
    except ValueError:
        shapes = listing(f"{key} {values.array.shape}" for key, values in given.items() if values.array.ndim)
        raise InputError(f"the shapes of {shapes} do not broadcast. Give lists of one length, or scalars.") from None
    limits.GRID_POINTS.enforce(prod(shape))
    return shape


def given_of(name: str, value: Any, unit: str = "") -> Given:
    with located(name):
        if isinstance(value, range):
            limits.GRID_POINTS.enforce((value.stop - value.start) // value.step)
        if isinstance(value, pd.DataFrame):
            raise InputError("it is a whole frame. Give one column.")
        if hasattr(getattr(value, "array", None), "quantity"):  # a Series of pint-pandas
            value = value.array.quantity
        if hasattr(value, "magnitude"):
            value, unit = pint_parts(value)
        if isinstance(value, list | tuple) and value and hasattr(value[0], "magnitude"):
            return Given(np.fromiter(value, object))
        if isinstance(value, np.ma.MaskedArray):
            value = np.ma.filled(value.astype(float if value.dtype.kind in "fiu" else object), np.nan)
        try:
            array = np.asarray(value)
        except (ValueError, TypeError):
            raise InputError("its lists are of unequal lengths. Give a number, a list or an array.") from None
        if array.dtype.kind == "b" and name == stirrups.name:
            array = array.astype(object)
        if array.dtype.kind not in "fiuOU":
            raise InputError(f"it holds values of the type {array.dtype}. Give numbers, or text such as '4.5 MPa'.")
        return Given(array, unit)


def series_of(given: Given, shape: tuple[int, ...], quantity: Quantity, system: System, row_name: RowName) -> Series:
    array = given.array
    with located(quantity.name):
        size = system.unit(given.unit, quantity.dimension).size if given.unit else Fraction(1)

    def places() -> np.ndarray[Any, Any]:
        """For each point, where its value stands in the array."""
        return np.broadcast_to(np.arange(array.size).reshape(array.shape), shape).ravel()

    def value_of(place: int, item: object) -> Fraction | None:
        try:
            return None if _is_missing(item) else _exact(item, size, quantity, system)
        except InputError as error:
            row = row_name(int(np.argmax(places() == place))) if array.ndim and prod(shape) else ""
            raise InputError(f"{row}{error}") from None

    if array.dtype.kind not in "fiu":
        return listed([value_of(place, item) for place, item in enumerate(array.ravel().tolist())]).taken(places())
    floats = array.astype(float, copy=False)
    for suspect in _suspects(floats, quantity):
        if not (np.isfinite(suspect) and quantity.admits(Fraction(repr(suspect)) * size)):
            value_of(int(np.argmax(floats.ravel() == suspect)), suspect)
    return of_floats(floats if floats.ndim == 0 else np.broadcast_to(floats, shape).reshape(-1)).scaled(size)


def _exact(item: object, size: Fraction, quantity: Quantity, system: System) -> Fraction:
    """One value in base units. `size` is that of the unit of a bare number."""
    if isinstance(item, Value):
        return item.amount
    if isinstance(item, float) and np.isinf(item):
        raise InputError(f"{quantity.name} holds an infinity. Give finite numbers, with NaN for any that is missing.")
    with located(quantity.name):
        typed = amount(quantity.numbered(item))
        value = typed.number * (system.unit(typed.unit, quantity.dimension).size if typed.unit else size)
    quantity.require(value)
    return value


def _is_missing(item: object) -> bool:
    """numpy turns a NaN among texts into the text 'nan'."""
    return item is None or item is pd.NA or (isinstance(item, float | str) and str(item) == "nan")


def _suspects(floats: Floats, quantity: Quantity) -> list[float]:
    """The values to test against the range. It has no holes, so the least and greatest speak for all."""
    if not floats.size:
        return []
    suspects = [np.fmin.reduce(floats, axis=None), np.fmax.reduce(floats, axis=None)]
    if quantity.is_whole and np.isfinite(suspects).all():
        suspects += list(floats[floats % 1 > 0][:1])
    return [float(value) for value in suspects if not np.isnan(value)]
