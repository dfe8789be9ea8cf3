"""Running a solver on arrays that broadcast together, with no spec and no grid."""

import logging
from collections.abc import Callable, Mapping
from dataclasses import dataclass
from fractions import Fraction
from functools import cache
from math import prod
from typing import Any

import numpy as np
import pandas as pd

from tablegen.basics import limits
from tablegen.basics.units import RATIO, System, Unit, system_named
from tablegen.compute.cautions import cautions
from tablegen.compute.heads import input_columns, warn_of_misspelling
from tablegen.engine.calculation import Calculation
from tablegen.engine.points import Floats, Points, Series, listed, of_floats
from tablegen.errors import InputError, listing, located, unknown
from tablegen.solvers import solver_named
from tablegen.solvers.model import Quantity, Solver
from tablegen.spec.amounts import amount, pint_parts
from tablegen.spec.callouts import with_callouts_expanded
from tablegen.spec.catalogue import open_solver
from tablegen.spec.model import Spec

log = logging.getLogger(__name__)

# The words that name the row of a point, as in "row 'B2': ". They are empty if there is only one.
RowName = Callable[[int], str]

_solver_spec = cache(open_solver)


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
        keywords = with_callouts_expanded(keywords, solver)
        columns, stated_units = _columns(solver, frame, keywords)
        named = frozenset([*keywords, *columns]).intersection(solver.possible_inputs)
        spec = _solver_spec(solver.name, system.name, named)
        index, raw = _aligned(_raw_inputs(spec.solver, columns, keywords), None if frame is None else frame.index)
        given = {key: _given(key, value, stated_units.get(key, "")) for key, value in raw.items()}
        rows = _Rows(shape := _shape(given, index), index if len(shape) == 1 else None)
        inputs = {key: _series(given[key], shape, spec.terms[key].quantity, system, rows.name_of) for key in given}
    calculation = Calculation(spec.solver, Points(prod(shape), inputs))
    input_names = [key for key in spec.input_names if key in named or key not in spec.unstated]
    solved = _solved(calculation, input_names, spec, rows)

    def unit_of(name: str, point: int) -> Unit:
        return _typed_unit(given[name], np.unravel_index(point, shape), shape, spec.terms[name].quantity, system)

    for points, text in cautions(
        spec, calculation, unit_of, {key: solved[key].to_numpy() for key in spec.solver.results}
    ):
        others = f" The same is true of {len(points) - 1:,} more." if len(points) > 1 else ""
        log.warning("%s: %s%s%s", solver.name, rows.name_of(points[0]), text(points[0]), others)
    return solved


@dataclass(frozen=True)
class _Rows:
    """The shape to which the inputs broadcast, and the index that the results take, if there is one."""

    shape: tuple[int, ...]
    index: "pd.Index[Any] | None"

    def name_of(self, point: int) -> str:
        if self.index is not None:
            return f"row {self.index[point : point + 1].tolist()[0]!r}: "
        return f"row {point}: " if self.shape else ""


def _raw_inputs(solver: Solver, columns: Mapping[str, Any], keywords: Mapping[str, Any]) -> dict[str, Any]:
    """Each input from a keyword, or else from a column, or else from its default."""
    raw = {quantity.name: {**columns, **keywords}.get(quantity.name, quantity.default) for quantity in solver.inputs}
    for key in (key for key in keywords if key not in raw):
        solver.refuse_both_ways(key)
        raise unknown("input", key, raw)
    if missing := [key for key, value in raw.items() if value is None]:
        raise InputError(f"no value for {listing(missing)}. Give each as a keyword, as in {missing[0]}=1.")
    return raw


def _solved(calculation: Calculation, input_names: list[str], spec: Spec, rows: _Rows) -> pd.DataFrame:
    """The inputs and results as a frame. A row that lacks an input has no results."""
    names, size = input_names + spec.solver.results, calculation.points.size
    block = np.empty((len(names), size))
    calculation.fill(names, block)
    for series in calculation.points.inputs.values():
        if series.floats.size and np.isnan(series.floats.min()):
            block[len(input_names) :, np.broadcast_to(np.isnan(series.floats), size)] = np.nan
    solved = pd.DataFrame(block.T, rows.index, names, copy=False)
    dimensions = {name: spec.terms[name].quantity.dimension or RATIO for name in names}
    solved.attrs["units"] = {name: spec.system.base_unit(dimension).label for name, dimension in dimensions.items()}
    return solved


def _columns(
    solver: Solver, frame: pd.DataFrame | None, keywords: Mapping[str, Any]
) -> "tuple[dict[str, pd.Series[Any]], dict[str, str]]":
    """The frame's column for each input that no keyword gives, and the unit that it states."""
    if frame is None:
        return {}, {}
    heads, wanted = (
        list(frame.columns),
        {key: quantity for key, quantity in solver.possible_inputs.items() if key not in keywords},
    )
    found = input_columns(heads, wanted, [*solver.results, *keywords], solver.added)
    unused = set(range(len(heads))) - {column.position for column in found.values()}
    has_default = {quantity.name for quantity in solver.inputs if quantity.default is not None} | set(solver.optional)
    defaulted = [quantity for key, quantity in wanted.items() if key in has_default - {*found, *solver.added}]
    warn_of_misspelling([heads[index] for index in sorted(unused) if heads[index] not in solver.quantities], defaulted)
    attached = frame.attrs.get("units")
    attached = attached if isinstance(attached, Mapping) else {}
    return (
        {name: frame.iloc[:, column.position] for name, column in found.items()},
        {name: column.unit or attached.get(heads[column.position]) or "" for name, column in found.items()},
    )


def _typed_unit(
    given: _Given, place: tuple[Any, ...], shape: tuple[int, ...], quantity: Quantity, system: System
) -> Unit:
    unit = amount(quantity.numbered(np.broadcast_to(given.array, shape)[place])).unit or given.unit
    return system.unit(unit, quantity.dimension) if unit else system.base_unit(quantity.dimension or RATIO)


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
                    f"{first} and {name} have different indexes, so it is unclear which rows go together. "
                    "Give them one index, or pass .to_numpy() to pair them by position."
                )
            aligned[name] = value.reindex(index)
    return index, aligned


def _shape(given: dict[str, _Given], index: "pd.Index[Any] | None") -> tuple[int, ...]:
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


def _given(name: str, value: Any, unit: str) -> _Given:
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


def _series(given: _Given, shape: tuple[int, ...], quantity: Quantity, system: System, row_name: RowName) -> Series:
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
