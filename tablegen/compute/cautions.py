"""The warnings that a calculation draws, at one point or at many."""

from collections.abc import Callable, Iterator, Mapping
from fractions import Fraction
from functools import partial
from typing import NamedTuple

import numpy as np

from tablegen.basics.richtext import Rich, plain, roman
from tablegen.basics.units import Unit
from tablegen.compute.remarks import figures_of, shown_unit
from tablegen.engine.calculation import Calculation
from tablegen.engine.points import Floats, Indices
from tablegen.formula.tree import Name, names_in
from tablegen.solvers.model import Condition, in_system
from tablegen.spec.model import Spec
from tablegen.spec.usual import is_unusual, unusual_input, unusual_result

# The unit in which an input was typed, at a point.
UnitOf = Callable[[str, int], Unit]


class Caution(NamedTuple):
    """The points at which a warning applies, its text at any of them, and the symbols that it is about.

    Its `key` tells it from the others. One that `is_of_an_input` is given as soon as the input is read.
    One that `stands_alone` is hidden by no other.
    """

    key: str
    points: Indices
    texts: Callable[[Indices], list[Rich]]
    symbols: frozenset[str]
    is_of_an_input: bool = False
    stands_alone: bool = False

    @property
    def first_text(self) -> str:
        return plain(self.texts(self.points[:1])[0])


def cautions(
    spec: Spec, calculation: Calculation, unit_of: UnitOf | None = None, results: Mapping[str, Floats] | None = None
) -> list[Caution]:
    """Each unusual input draws a warning. Its effects draw none, so that one slip is reported once.

    Without `unit_of`, the inputs are in the spec's own units. `results` saves calculating them again.
    """
    unusual = _unusual_inputs(spec, calculation, unit_of or (lambda name, _: shown_unit(spec, name)))
    of_inputs = [caution for caution in unusual if len(caution.points)]
    of_solver = _of_solver(spec, calculation)
    found = of_inputs + _elsewhere_than(of_inputs, [caution for caution in of_solver if not caution.stands_alone])
    for caution in _unusual_results(spec, calculation, results or {}):
        found += _elsewhere_than(found, [caution])
    return found + [caution for caution in of_solver if caution.stands_alone and len(caution.points)]


def and_others(count: int) -> str:
    """What follows the warning for the first of so many points."""
    return f" The same is true of {count - 1:,} more." if count > 1 else ""


def _elsewhere_than(given: list[Caution], more: list[Caution]) -> list[Caution]:
    """More cautions, at only those points that have none of the given ones."""
    if given:
        warned = np.concatenate([caution.points for caution in given])
        more = [caution._replace(points=np.setdiff1d(caution.points, warned)) for caution in more]
    return [caution for caution in more if len(caution.points)]


def _of_solver(spec: Spec, calculation: Calculation) -> list[Caution]:
    def texts(condition: Condition, points: Indices) -> list[Rich]:
        # A spec's wording may not take a warning away, so an empty one is looked up under another key.
        note = condition.note if spec.language.say(condition.note) else f"{condition.note} "
        if not condition.figures:
            return [spec.language.prose(note)] * len(points)
        figures = figures_of(condition, spec, calculation.at(points))
        each = zip(*figures.values(), strict=True)
        return [spec.language.prose(note, **dict(zip(figures, filling, strict=True))) for filling in each]

    conditions = spec.solver.cautions
    formulas = [in_system(condition, spec.system) for condition in conditions]
    truths = calculation.values(formulas) if formulas else []
    return [
        Caution(
            one.note, np.flatnonzero(np.abs(truth) > 0), partial(texts, one), names_in(formula), False, one.stands_alone
        )
        for one, formula, truth in zip(conditions, formulas, truths, strict=True)
    ]


def _unusual_points(spec: Spec, name: str, values: Floats, size: int) -> Indices:
    quantity = spec.terms[name].quantity
    if quantity.usual is None or not size:
        return np.arange(0)
    ends = np.array([np.fmin.reduce(values, axis=None), np.fmax.reduce(values, axis=None)])
    if ends.all() and not is_unusual(quantity, ends, spec.system).any():  # far quicker than testing every value
        return np.arange(0)
    return np.flatnonzero(np.broadcast_to(is_unusual(quantity, values, spec.system), size))


def _unusual_inputs(spec: Spec, calculation: Calculation, unit_of: UnitOf) -> Iterator[Caution]:
    def texts(name: str, points: Indices) -> list[Rich]:
        term, series = spec.terms[name], calculation.points.inputs[name]
        typed = [(Fraction(series.exact(point)), unit_of(name, point)) for point in points.tolist()]
        text_of = {pair: roman(unusual_input(term.typed, term.quantity, *pair, spec.system)) for pair in set(typed)}
        return [text_of[pair] for pair in typed]

    for name, series in calculation.points.inputs.items():
        points = _unusual_points(spec, name, series.floats, calculation.points.size)
        yield Caution(name, points, partial(texts, name), frozenset([name]), is_of_an_input=True)


def _unusual_results(spec: Spec, calculation: Calculation, results: Mapping[str, Floats]) -> Iterator[Caution]:
    def texts(name: str, values: Floats, points: Indices) -> list[Rich]:
        term = spec.terms[name]
        return [
            roman(unusual_result(term.typed, term.quantity, value, term.unit, spec.system)) for value in values[points]
        ]

    for name in (name for name in spec.solver.results if spec.terms[name].quantity.usual):
        values = results[name] if name in results else calculation.values([Name(name)])[0]
        yield Caution(
            name, _unusual_points(spec, name, values, len(values)), partial(texts, name, values), frozenset([name])
        )
