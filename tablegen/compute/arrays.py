"""Running a solver on arrays that broadcast together, with no spec and no grid."""

import logging
from collections.abc import Mapping
from functools import cache, partial
from math import prod
from typing import Any

import numpy as np
import pandas as pd

from tablegen.basics.units import RATIO, Unit, system_named
from tablegen.compute.conditions import Tally, codes_at
from tablegen.compute.members import Batch, Members, batches
from tablegen.engine.points import Points
from tablegen.errors import InputError, listing, located, unknown
from tablegen.inputs.arrays import Given, RowName, given_of, series_of, shape_of, typed_unit
from tablegen.inputs.from_pandas import FrameInputs, frame_inputs
from tablegen.inputs.method import Method
from tablegen.inputs.pandas_columns import aligned
from tablegen.solvers import solver_named
from tablegen.solvers.conditions import CONDITIONS
from tablegen.solvers.spans import stirrups
from tablegen.spec.callouts import with_callouts_expanded

log = logging.getLogger(__name__)


@cache
def _method(solver: str, units: str) -> Method:
    return Method(solver, units, {})


def _row_name(index: "pd.Index[Any] | None", point: int) -> str:
    return f"row {point if index is None else index[point : point + 1].tolist()[0]!r}: "


def solve_arrays(name: str, units: str, frame: object, keywords: Mapping[str, Any], with_codes: bool) -> pd.DataFrame:
    method = _method(solver_named(name).name, system_named(units).name)
    system, tally = method.base.system, Tally()
    with located(method.base.name):
        if frame is not None and not isinstance(frame, pd.DataFrame):
            raise InputError(f"a {type(frame).__name__} follows the solver. Give a DataFrame there, or use keywords.")
        index, keywords = aligned(keywords, None if frame is None else frame.index)
        given, from_frame = _given(method, frame, keywords, partial(_row_name, index))
        shape = shape_of(given, index)
        index = index if len(shape) == 1 else None
        row_name = partial(_row_name, index) if shape else lambda point: ""
        quantities = {key: method.inputs.get(key) or method.inputs["d"] for key in given}
        inputs = {key: series_of(given[key], shape, quantities[key], system, row_name) for key in given}

    def unit_of(key: str, point: int) -> Unit:
        return typed_unit(given[key], np.unravel_index(point, shape), shape, quantities[key], system)

    # A blank leaves its row without results. But a row that has bars needs no area, and stirrups may be unknown.
    in_other_ways = {key for key in method.in_alternatives & quantities.keys() if quantities[key].default is None}
    may_be_blank = {*from_frame.called_out, *in_other_ways, *method.follows_from(given), stirrups.name}
    members = Members(Points(prod(shape), inputs), may_be_blank, unit_of, from_frame.notes)
    parts = [(batch.places, _solved(batch, tally, row_name, with_codes)) for batch in batches(members, method)]
    tally.log(method.base.name)
    solved = parts[0][1]
    if len(parts) > 1:
        solved = pd.concat([part.set_axis(np.asarray(places)) for places, part in parts]).sort_index()
        solved = solved[sorted(solved, key=lambda key: key == CONDITIONS)]
    if index is not None:
        solved.index = index
    terms = method.base.solver.quantities | method.inputs
    solved.attrs["units"] = {
        key: system.base_unit(terms[key].dimension or RATIO).label for key in map(str, solved) if key in terms
    }
    solved.attrs |= {"basis": from_frame.basis} if frame is not None else {}
    return solved


def _given(
    method: Method, frame: pd.DataFrame | None, keywords: Mapping[str, Any], row_name: RowName
) -> tuple[dict[str, Given], FrameInputs]:
    as_lists = {name: np.asarray(keywords[name]).tolist() for name in method.callouts if name in keywords}
    keywords = with_callouts_expanded({**keywords, **as_lists}, method.base.solver)
    from_frame = FrameInputs() if frame is None else frame_inputs(frame, method, keywords, row_name)
    for name in method.outranked_by(from_frame.given.keys() - keywords.keys(), keywords):
        log.warning(
            "%s: the keyword %s is not used, since each row says the same in another way.", method.base.name, name
        )
        del keywords[name]
    spec = method.for_inputs(frozenset([*keywords, *from_frame.given]))
    for name in (name for name in keywords if name not in spec.input_names):
        raise unknown("input", name, spec.input_names)
    stated = {*from_frame.given, *(name for name, value in keywords.items() if value is not None)}
    if missing := [name for name in spec.input_names if name not in {*stated, *spec.axes}]:
        raise InputError(f"no value for {listing(missing)}. Give each as a keyword, as in {missing[0]}=1.")
    return from_frame.given | {name: given_of(name, value) for name, value in keywords.items()}, from_frame


def _solved(batch: Batch, tally: Tally, row_name: RowName, with_codes: bool) -> pd.DataFrame:
    """The inputs and the results. A row with a missing input, or one that is refused, has no results."""
    spec, calculation, size = batch.spec, batch.calculation, batch.given.size
    shown = [name for name in spec.input_names if name not in spec.unstated]
    block = np.empty((len(shown) + len(spec.solver.results), size))
    calculation.fill(shown + spec.solver.results, block)
    results, unused = block[len(shown) :], batch.unused
    for name, series in calculation.points.inputs.items():
        if series.floats.size and np.isnan(series.floats.min()) and name not in unused:
            results[:, np.broadcast_to(np.isnan(series.floats), size)] = np.nan
    if idle := [name for name in unused if np.any(calculation.points.inputs[name].floats > 0)]:
        log.warning("%s: given, but not used in any result: %s.", spec.name, listing(idle))
    found = batch.notices(dict(zip(spec.solver.results, results, strict=True)), with_remarks=False)
    for notice in (notice for notice in found if notice.condition.kind == "refusal"):
        results[:, notice.points] = np.nan
    tally.add(found, lambda point: row_name(batch.place_of(point)))
    solved = pd.DataFrame(block.T, columns=shown + spec.solver.results, copy=False)
    if with_codes:
        solved[CONDITIONS] = codes_at(found, size)
    return solved
