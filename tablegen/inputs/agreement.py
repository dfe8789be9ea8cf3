"""Inputs of one member that contradict each other, as bars and an area may. Such a member gets no answer."""

from collections import defaultdict
from collections.abc import Iterable
from itertools import combinations

import numpy as np

from tablegen.basics.decimals import rounded_text
from tablegen.engine.calculation import Calculation
from tablegen.engine.points import Floats, Points, Series, fixed
from tablegen.errors import listing
from tablegen.formula.tree import Name
from tablegen.inputs.cells import DEPTH_OF_SIZE
from tablegen.inputs.headers import InputColumn
from tablegen.inputs.method import Method
from tablegen.solvers.spans import support
from tablegen.spec.axis import read_axis
from tablegen.spec.model import Spec

# Handbooks list the area of a bar to two places, which for a #4 is 2% out, and a schedule may round their sum again.
_ROUNDING = 0.03
_FIGURES_QUOTED = 4
_FACES_OF_A_CANTILEVER = (
    "A cantilever’s tension steel is its top steel. Calculate it apart, with that steel as its bars."
)


def contradictions(method: Method, spec: Spec, given: Points, columns: Iterable[InputColumn]) -> dict[int, str]:
    """The reason why there can be no answer, at each point where there is one."""

    def value_of(name: str) -> Floats:
        return np.broadcast_to(given.inputs[name].floats if name in given.inputs else np.nan, given.size)

    stated = {name: series for name, series in given.inputs.items() if name not in spec.defaulted}
    reasons = _disagreements(method, Points(given.size, stated))
    if DEPTH_OF_SIZE in given.inputs:
        too_shallow = np.flatnonzero(value_of(DEPTH_OF_SIZE) <= value_of("d")).tolist()
        reasons |= dict.fromkeys(too_shallow, "Its size is no deeper than its depth to steel. Give the breadth first.")
    if any(column.names_a_face for column in columns):
        is_cantilever = (value_of(support.name) == support.choices.index("cantilever")) | (value_of("divisor") <= 2)
        reasons |= dict.fromkeys(np.flatnonzero(is_cantilever).tolist(), _FACES_OF_A_CANTILEVER)
    return reasons


def _disagreements(method: Method, given: Points) -> dict[int, str]:
    reasons: dict[int, str] = {}
    for name, statements in _statements(method, given).items():
        unit = f" {method.term(name).unit.label}".rstrip()
        for (first_source, first), (second_source, second) in combinations(statements.items(), 2):
            for point in np.flatnonzero(np.abs(first - second) > _ROUNDING * np.fmax(first, second)).tolist():
                one, other = (rounded_text(values[point], _FIGURES_QUOTED) + unit for values in (first, second))
                reasons.setdefault(
                    point, f"Its {name} is {one} {first_source}, but {other} {second_source}. Correct or remove one."
                )
    return reasons


def _statements(method: Method, given: Points) -> dict[str, dict[str, Floats]]:
    """Each input that is given in more than one way, with its values by each way."""
    sources = defaultdict(list)
    for way in method.complete_ways(given.inputs):
        for step in (step for step in way.steps if step.name in method.inputs):
            sources[step.name].append(way)
    found: dict[str, dict[str, Floats]] = {}
    for name, ways in ((name, ways) for name, ways in sources.items() if len(ways) + (name in given.inputs) > 1):
        found[name] = (
            {"as given": np.broadcast_to(given.inputs[name].floats, given.size)} if name in given.inputs else {}
        )
        for way in ways:
            solver = method.base.solver.with_way(way).leading_to([name])
            needed = [quantity.name for quantity in solver.inputs]
            inputs = _defaults(method, needed) | given.inputs
            if inputs.keys() >= set(needed):
                source = "by " + listing(other for other in needed if other in given.inputs)
                found[name][source] = Calculation(solver, Points(given.size, inputs)).values([Name(name)])[0]
    return found


def _defaults(method: Method, names: list[str]) -> dict[str, Series]:
    defaults = {name: method.inputs[name].default for name in names if method.inputs[name].default is not None}
    return {name: fixed(read_axis(raw, method.term(name), method.base.system)[0]) for name, raw in defaults.items()}
