"""The warnings that a calculation draws, at one point or at many."""

from collections.abc import Callable, Iterator, Mapping
from fractions import Fraction
from functools import partial
from typing import NamedTuple

import numpy as np

from tablegen.basics.richtext import plain
from tablegen.basics.units import Unit
from tablegen.engine.calculation import Calculation
from tablegen.engine.points import Floats, Indices
from tablegen.formula.tree import Name
from tablegen.spec.model import Spec
from tablegen.spec.usual import is_unusual, unusual_input, unusual_result


class Caution(NamedTuple):
    """The points at which a warning applies, and its text at any one of them."""

    points: Indices
    text: Callable[[int], str]


def cautions(
    spec: Spec,
    calculation: Calculation,
    unit_of: Callable[[str, int], Unit],
    results: Mapping[str, Floats] | None = None,
) -> list[Caution]:
    """Each unusual input draws a warning. Its effects draw none, so that one slip is reported once.

    `unit_of` gives the unit in which an input was typed at a point. `results` saves calculating them again.
    """
    of_inputs = [caution for caution in _unusual_inputs(spec, calculation, unit_of) if len(caution.points)]
    found, warned = list(of_inputs), [caution.points for caution in of_inputs]
    for caution in _effects(spec, calculation, results or {}):
        points = np.setdiff1d(caution.points, np.concatenate(warned)) if warned else caution.points
        if len(points):
            found.append(caution._replace(points=points))
            warned.append(points)
    return found


def _unusual_points(spec: Spec, name: str, values: Floats, size: int) -> Indices:
    quantity = spec.terms[name].quantity
    if quantity.usual is None or not size:
        return np.arange(0)
    ends = np.array([np.fmin.reduce(values, axis=None), np.fmax.reduce(values, axis=None)])
    if ends.all() and not is_unusual(quantity, ends, spec.system).any():  # far quicker than testing every value
        return np.arange(0)
    return np.flatnonzero(np.broadcast_to(is_unusual(quantity, values, spec.system), size))


def _unusual_inputs(spec: Spec, calculation: Calculation, unit_of: Callable[[str, int], Unit]) -> Iterator[Caution]:
    def text(name: str, point: int) -> str:
        term, value = spec.terms[name], Fraction(calculation.points.inputs[name].exact(point))
        return unusual_input(term.typed, term.quantity, value, unit_of(name, point), spec.system)

    for name, series in calculation.points.inputs.items():
        yield Caution(_unusual_points(spec, name, series.floats, calculation.points.size), partial(text, name))


def _effects(spec: Spec, calculation: Calculation, results: Mapping[str, Floats]) -> Iterator[Caution]:
    """The solver's own cautions, then its unusual results."""

    def note(phrase: str, _: int) -> str:
        return plain(spec.language.prose(phrase) or spec.language.prose(f"{phrase} "))  # it cannot be worded away

    def text(name: str, values: Floats, point: int) -> str:
        term = spec.terms[name]
        return unusual_result(term.typed, term.quantity, values[point], term.unit, spec.system)

    for condition in spec.solver.cautions:
        yield Caution(np.flatnonzero(calculation.holds(condition.holds)), partial(note, condition.note))
    for name in (name for name in spec.solver.results if spec.terms[name].quantity.usual):
        values = results[name] if name in results else calculation.values([Name(name)])[0]
        yield Caution(_unusual_points(spec, name, values, len(values)), partial(text, name, values))
