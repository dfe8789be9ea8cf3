"""Running a solver on arrays that broadcast together, with no spec and no grid."""

import logging
from collections.abc import Callable, Iterator, Mapping
from dataclasses import dataclass
from fractions import Fraction
from functools import cache
from math import prod
from typing import Any

import numpy as np
import pandas as pd

from tablegen.basics.units import RATIO, Unit, system_named
from tablegen.compute.cautions import and_others, cautions
from tablegen.engine.calculation import Calculation
from tablegen.engine.points import Indices, Points, Series, fixed
from tablegen.errors import InputError, listing, located, unknown
from tablegen.inputs.agreement import contradictions
from tablegen.inputs.arrays import Given, given_of, series_of, shape_of, typed_unit
from tablegen.inputs.from_pandas import FrameInputs, frame_inputs
from tablegen.inputs.method import Method
from tablegen.inputs.pandas_columns import aligned
from tablegen.inputs.unused import doubts_of_support
from tablegen.solvers import solver_named
from tablegen.spec.callouts import with_callouts_expanded
from tablegen.spec.model import Spec

log = logging.getLogger(__name__)


@cache
def _method(solver: str, units: str) -> Method:
    return Method(solver, units, {})


@dataclass(frozen=True)
class _Request:
    """The inputs, the shape to which they broadcast, and the index that the results take, if there is one."""

    method: Method
    given: dict[str, Given]
    from_frame: FrameInputs
    shape: tuple[int, ...]
    index: "pd.Index[Any] | None"

    def row_name(self, point: int) -> str:
        return _row_name(self.index, point) if self.shape else ""

    def warn(self, first_point: int, text: str, count: int) -> None:
        log.warning("%s: %s%s%s", self.method.base.name, self.row_name(first_point), text, and_others(count))


def _row_name(index: "pd.Index[Any] | None", point: int) -> str:
    return f"row {point if index is None else index[point : point + 1].tolist()[0]!r}: "


def solve_arrays(name: str, units: str, frame: object, keywords: Mapping[str, Any]) -> pd.DataFrame:
    method = _method(solver_named(name).name, system_named(units).name)
    with located(method.base.name):
        if frame is not None and not isinstance(frame, pd.DataFrame):
            raise InputError(f"a {type(frame).__name__} follows the solver. Give a DataFrame there, or use keywords.")
        request = _request(method, frame, keywords)
        quantities = {key: method.inputs.get(key) or method.inputs["d"] for key in request.given}
        inputs = {
            key: series_of(given, request.shape, quantities[key], method.base.system, request.row_name)
            for key, given in request.given.items()
        }
    points = Points(prod(request.shape), inputs)
    parts = [(places, _solved(request, some, places)) for places, some in _alike(request, points)]
    solved = parts[0][1]
    if len(parts) > 1:
        solved = pd.concat([part.set_axis(places) for places, part in parts]).sort_index()
    if request.index is not None:
        solved.index = request.index
    terms = {key: method.inputs.get(key) or method.base.solver.quantities[key] for key in map(str, solved)}
    solved.attrs["units"] = {
        key: method.base.system.base_unit(one.dimension or RATIO).label for key, one in terms.items()
    }
    solved.attrs |= {"basis": request.from_frame.basis} if frame is not None else {}
    return solved


def _request(method: Method, frame: pd.DataFrame | None, keywords: Mapping[str, Any]) -> _Request:
    index, keywords = aligned(keywords, None if frame is None else frame.index)
    as_lists = {name: np.asarray(keywords[name]).tolist() for name in method.callouts if name in keywords}
    keywords = with_callouts_expanded(keywords | as_lists, method.base.solver)
    from_frame = FrameInputs()
    if frame is not None:
        from_frame = frame_inputs(frame, method, keywords, lambda row: _row_name(index, row))
    for name in method.outranked_by(from_frame.given.keys() - keywords.keys(), keywords):
        log.warning(
            "%s: the keyword %s is not used, since each row says the same in another way.", method.base.name, name
        )
        del keywords[name]
    spec = method.for_inputs(frozenset([*keywords, *from_frame.given]))
    for name in (name for name in keywords if name not in spec.input_names):
        spec.solver.refuse_both_ways(name)
        raise unknown("input", name, spec.input_names)
    stated = {*from_frame.given, *(name for name, value in keywords.items() if value is not None)}
    if missing := [name for name in spec.input_names if name not in {*stated, *spec.axes}]:
        raise InputError(f"no value for {listing(missing)}. Give each as a keyword, as in {missing[0]}=1.")
    given = from_frame.given | {name: given_of(name, value) for name, value in keywords.items()}
    shape = shape_of(given, index)
    return _Request(method, given, from_frame, shape, index if len(shape) == 1 else None)


def _alike(request: _Request, points: Points) -> Iterator[tuple[Indices, Points]]:
    """The points that give their steel in the same way, with only the inputs that they give.

    Elsewhere a missing value leaves its row without results. But a row that has bars needs no area.
    """
    method = request.method
    takes = method.for_inputs(frozenset(points.inputs)).input_names
    has_two_ways = not set(takes).issuperset(points.inputs.keys() & method.inputs.keys())
    may_be_blank = request.from_frame.called_out | (method.in_alternatives if has_two_ways else set())
    names = [name for name in points.inputs if name in may_be_blank and points.size]
    if not names:
        yield np.arange(0), points
        return
    is_blank = np.column_stack([np.broadcast_to(np.isnan(points.inputs[name].floats), points.size) for name in names])
    patterns, codes = np.unique(is_blank, axis=0, return_inverse=True)
    for code, pattern in enumerate(patterns):
        places, blank = np.flatnonzero(codes.ravel() == code), set(np.compress(pattern, names).tolist())
        some = {name: series for name, series in points.inputs.items() if name not in blank}
        yield places, Points(points.size, some).taken(places)


def _solved(request: _Request, given: Points, places: Indices) -> pd.DataFrame:
    """The inputs and results of points that give the same inputs. `places` is empty if they are all the points."""
    spec = request.method.for_inputs(frozenset(given.inputs))
    defaults = {name: fixed(axis[0]) for name, axis in spec.axes.items()}
    missing = Series(np.asarray(np.nan), lambda _: Fraction(0))
    inputs = {name: (defaults | given.inputs).get(name, missing) for name in spec.input_names}
    calculation = Calculation(spec.solver, Points(given.size, inputs))
    shown = [name for name in spec.input_names if name not in spec.unstated]
    block = np.empty((len(shown) + len(spec.solver.results), given.size))
    calculation.fill(shown + spec.solver.results, block)
    for series in inputs.values():
        if series.floats.size and np.isnan(series.floats.min()):
            block[len(shown) :, np.broadcast_to(np.isnan(series.floats), given.size)] = np.nan

    def place_of(point: int) -> int:
        return int(places[point]) if len(places) else point

    def unit_of(name: str, point: int) -> Unit:
        place = np.unravel_index(place_of(point), request.shape)
        return typed_unit(request.given[name], place, request.shape, spec.terms[name].quantity, spec.system)

    block[len(shown) :, _doubtful(request, spec, Points(given.size, defaults | given.inputs), place_of)] = np.nan
    for caution in cautions(
        spec, calculation, unit_of, dict(zip(spec.solver.results, block[len(shown) :], strict=True))
    ):
        request.warn(place_of(caution.points[0]), caution.first_text, len(caution.points))
    return pd.DataFrame(block.T, columns=shown + spec.solver.results, copy=False)


def _doubtful(request: _Request, spec: Spec, given: Points, place_of: Callable[[int], int]) -> list[int]:
    """The points that get no answer, since their inputs contradict each other or their notes. Each kind is logged."""
    reasons = contradictions(request.method, spec, given, request.from_frame.columns)
    unclaimed = {
        title: [cells[place_of(point) % len(cells)] for point in range(given.size)]
        for title, cells in request.from_frame.unclaimed.items()
    }
    doubts = doubts_of_support(spec, given, unclaimed)
    reasons |= {point: doubt.text for point, doubt in doubts.items() if doubt.is_open}
    warnings = {point: doubt.text for point, doubt in doubts.items() if not doubt.is_open}
    for lead, texts in [("no answer. ", reasons), ("", warnings)]:
        if texts:
            request.warn(place_of(min(texts)), lead + texts[min(texts)], len(texts))
    return list(reasons)
