"""The warnings that a calculation draws, at one point or at many."""

from collections.abc import Callable, Iterator, Mapping
from fractions import Fraction
from functools import partial
from typing import NamedTuple

import numpy as np

from tablegen.basics.units import Unit
from tablegen.compute.remarks import figures_of
from tablegen.engine.calculation import Calculation
from tablegen.engine.points import Floats, Indices
from tablegen.formula.tree import Name, Number, substituted
from tablegen.solvers.model import Condition
from tablegen.spec.model import Spec
from tablegen.spec.usual import is_unusual, unusual_input, unusual_result

_UNITS_IN_CAUTIONS = {"psi": "psi", "pcf": "lb/ft3"}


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
    effects = (condition for condition in spec.solver.cautions if not condition.stands_alone)
    found = of_inputs + _elsewhere_than(of_inputs, [_caution(effect, spec, calculation) for effect in effects])
    for caution in _unusual_results(spec, calculation, results or {}):
        found += _elsewhere_than(found, [caution])
    return found + standing_cautions(spec, calculation)


def standing_cautions(spec: Spec, calculation: Calculation) -> list[Caution]:
    """The solver's cautions that no other warning hides."""
    found = (_caution(condition, spec, calculation) for condition in spec.solver.cautions if condition.stands_alone)
    return [caution for caution in found if len(caution.points)]


def _elsewhere_than(given: list[Caution], more: list[Caution]) -> list[Caution]:
    """More cautions, at only those points that have none of the given ones."""
    if given:
        warned = np.concatenate([caution.points for caution in given])
        more = [caution._replace(points=np.setdiff1d(caution.points, warned)) for caution in more]
    return [caution for caution in more if len(caution.points)]


def _caution(condition: Condition, spec: Spec, calculation: Calculation) -> Caution:
    def text(point: int) -> str:
        figures = figures_of(condition, spec, calculation.at(np.array([point])))
        filling = {name: texts[0] for name, texts in figures.items()}
        # A spec's wording may not take a warning away, so an empty one is looked up under another key.
        return spec.language.say(condition.note, **filling) or spec.language.say(f"{condition.note} ", **filling)

    units = {name: Number(spec.system.unit(unit).size) for name, unit in _UNITS_IN_CAUTIONS.items()}
    return Caution(np.flatnonzero(calculation.holds(substituted(condition.holds, units))), text)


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


def _unusual_results(spec: Spec, calculation: Calculation, results: Mapping[str, Floats]) -> Iterator[Caution]:
    def text(name: str, values: Floats, point: int) -> str:
        term = spec.terms[name]
        return unusual_result(term.typed, term.quantity, values[point], term.unit, spec.system)

    for name in (name for name in spec.solver.results if spec.terms[name].quantity.usual):
        values = results[name] if name in results else calculation.values([Name(name)])[0]
        yield Caution(_unusual_points(spec, name, values, len(values)), partial(text, name, values))
