"""A solver's remarks at many points, with their figures filled in, in the units that the user would quote."""

import numpy as np

from tablegen.basics.richtext import Rich
from tablegen.basics.units import Unit
from tablegen.engine.calculation import Calculation
from tablegen.engine.rounding import Figures, Precision, rounded
from tablegen.formula.tree import Call, Node, Number
from tablegen.solvers.model import Condition
from tablegen.spec.model import Spec

ANSWER_FIGURES = Precision("figures", 3)  # The inputs of these methods are seldom known to more.


def notes_of(condition: Condition, spec: Spec, calculation: Calculation) -> list[Rich]:
    """The condition's note at each point. It is empty where the condition does not hold."""
    points = np.flatnonzero(calculation.holds(condition.holds))
    figures = figures_of(condition, spec, calculation.at(points))
    notes: list[Rich] = [()] * calculation.points.size
    plain_note = spec.language.prose(condition.note)
    for index, point in enumerate(points.tolist()):
        filling = {name: texts[index] for name, texts in figures.items()}
        notes[point] = spec.language.prose(condition.note, **filling) if filling else plain_note
    return notes


def figures_of(condition: Condition, spec: Spec, calculation: Calculation) -> dict[str, list[str]]:
    """Each figure that the condition's note quotes, with its unit, at every point."""
    texts = {}
    for step in condition.figures:
        unit = shown_unit(spec, step.name)
        (figures,) = rounded(calculation, [(in_unit(step.formula, unit), ANSWER_FIGURES)])
        texts[step.name] = _with_unit(figures, unit, spec)
    return texts


def _with_unit(figures: Figures, unit: Unit, spec: Spec) -> list[str]:
    return figures.map(lambda figure: "" if figure is None else f"{spec.language.number(figure)} {unit.label}").tolist()


def in_unit(formula: Node, unit: Unit) -> Node:
    return Call("div", (formula, Number(unit.size)))


def shown_unit(spec: Spec, name: str) -> Unit:
    """The unit that the user typed, or that the spec asks for, or in which a bare solver's result is quoted."""
    term = spec.terms[name]
    unit = (spec.axes[name].typed_unit if name in spec.axes else None) or term.unit
    if unit.size == 1 and term.quantity.in_trade_units and spec.is_bare_solver:
        return spec.system.unit(spec.system.trade_unit(term.quantity.dimension))
    return unit
