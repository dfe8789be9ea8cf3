"""Running a solver on arrays that broadcast together, with no spec and no grid."""

from collections.abc import Mapping
from fractions import Fraction
from math import prod
from typing import Any

import numpy as np
import pandas as pd

from tablegen.basics import limits
from tablegen.basics.units import System, system_named
from tablegen.engine.calculation import Calculation
from tablegen.engine.points import Floats, Points, Series, listed, of_floats
from tablegen.errors import InputError, listing, located, unknown
from tablegen.solvers import solver_named
from tablegen.solvers.model import Quantity
from tablegen.spec.amounts import amount


def solve_arrays(name: str, units: str, given: Mapping[str, Any]) -> pd.DataFrame:
    solver, system = solver_named(name), system_named(units)
    names = [quantity.name for quantity in solver.inputs]
    with located(name):
        for key in given:
            if key not in names:
                raise unknown("input", key, names)
        raw = {quantity.name: given.get(quantity.name, quantity.default) for quantity in solver.inputs}
        if missing := [key for key, value in raw.items() if value is None]:
            raise InputError(f"no value for {listing(missing)}. Give each as a keyword, as in {missing[0]}=1.")
        arrays = {key: _array(key, value) for key, value in raw.items()}
        try:
            shape = np.broadcast_shapes(*(array.shape for array in arrays.values()))
        except ValueError:
            shapes = listing(f"{key} {array.shape}" for key, array in arrays.items() if array.ndim)
            raise InputError(
                f"the shapes of {shapes} do not broadcast. Give lists of one length, or scalars."
            ) from None
        limits.GRID_POINTS.enforce(prod(shape))
        inputs = {quantity.name: _series(arrays[quantity.name], shape, quantity, system) for quantity in solver.inputs}
    columns = names + solver.results
    block = np.empty((len(columns), prod(shape)))
    Calculation(solver, Points(prod(shape), inputs)).fill(columns, block)
    return pd.DataFrame(block.T, columns=columns, copy=False)


def _array(name: str, value: Any) -> np.ndarray[Any, Any]:
    with located(name):
        if isinstance(value, range):
            limits.GRID_POINTS.enforce((value.stop - value.start) // value.step)
        try:
            return np.asarray(str(value) if hasattr(value, "magnitude") and np.ndim(value.magnitude) == 0 else value)
        except ValueError:
            raise InputError("its lists are of unequal lengths. Give a number, a list or an array.") from None


def _series(array: np.ndarray[Any, Any], shape: tuple[int, ...], quantity: Quantity, system: System) -> Series:
    if array.dtype.kind in "fiu":
        floats = array.astype(float, copy=False)
        _require_in_range(floats, quantity)
        return of_floats(floats if floats.ndim == 0 else np.broadcast_to(floats, shape).reshape(-1))
    with located(quantity.name):
        amounts = [amount(item) for item in array.ravel().tolist()]
        values = [one.number * (system.unit(one.unit, quantity.dimension).size if one.unit else 1) for one in amounts]
    for value in values:
        quantity.require(value)
    return listed(values).taken(np.broadcast_to(np.arange(array.size).reshape(array.shape), shape).ravel())


def _require_in_range(floats: Floats, quantity: Quantity) -> None:
    """A range has no holes, so the least and greatest values speak for all."""
    if not floats.size:
        return
    suspects = [
        floats.min(),
        floats.max(),
        *(floats[floats % 1 != 0][:1] if quantity.is_whole and np.isfinite(floats).all() else []),
    ]
    for value in map(float, suspects):
        if not np.isfinite(value):
            raise InputError(f"{quantity.name} holds {value}. Give finite numbers only.")
        quantity.require(Fraction(repr(value)))
