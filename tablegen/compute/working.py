"""One point calculated in full: the result of each step, and what is to be said of it."""

import logging
import math
from dataclasses import dataclass, replace
from decimal import Decimal
from typing import NamedTuple

import numpy as np

from tablegen.basics.decimals import brief, to_figures
from tablegen.basics.richtext import Rich
from tablegen.basics.units import Unit
from tablegen.compute.cautions import cautions
from tablegen.engine.calculation import Calculation
from tablegen.engine.points import Points, fixed
from tablegen.engine.rounding import Figures, Precision, rounded
from tablegen.errors import InputError
from tablegen.formula.cases import ZERO, case_that_applies, without
from tablegen.formula.tree import Call, Name, Node, Number, names_in
from tablegen.solvers.model import Condition, Step
from tablegen.spec.model import Spec

log = logging.getLogger(__name__)

WORKING_FIGURES = Precision("figures", 6)
# The inputs of these methods are seldom known to more.
ANSWER_FIGURES = Precision("figures", 3)


class Line(NamedTuple):
    """A step as it applies at this point. `since` has the comparisons that chose its case."""

    step: Step
    since: list[Node]


@dataclass(frozen=True)
class Working:
    """Figures are put into formulas in the base units of the spec's system, in which every formula holds.

    `amounts` has each symbol in its base unit and then, if the spec shows it in another, in that. It is empty where
    the symbol is undefined, and `notes` then say why. `inputs` and `lines` leave out parts that the member lacks.
    """

    spec: Spec
    inputs: list[str]
    lines: list[Line]
    amounts: dict[str, list[tuple[Decimal, Unit]]]
    notes: dict[str, list[Rich]]
    governs: list[Rich]


def calculation_at(spec: Spec) -> Calculation:
    spec.require_values_for(spec.input_names, "Give each as name=value, as in {}=1.")
    for name, axis in spec.axes.items():
        if len(axis) > 1:
            name = spec.terms[name].typed
            raise InputError(
                f"{name} has {len(axis)} values, but calc takes one value of each input. Give one, as in {name}=VALUE."
            )
    return Calculation(spec.solver, Points(1, {name: fixed(axis[0]) for name, axis in spec.axes.items()}))


def unrounded(spec: Spec, in_base_units: bool = False) -> dict[str, float | None]:
    names = list(spec.solver.quantities)
    values = calculation_at(spec).values([Name(name) if in_base_units else spec.terms[name].formula for name in names])
    return {name: None if math.isnan(value[0]) else float(value[0]) for name, value in zip(names, values, strict=True)}


def figures_at(spec: Spec, wanted: list[tuple[Node, Precision]]) -> list[Decimal | None]:
    return [figures.distinct[figures.codes[0]] for figures in rounded(calculation_at(spec), wanted)]


def warnings_at(spec: Spec) -> list[str]:
    """All the warnings of a spec's one point. Those that its inputs have not drawn already are logged."""
    if of_inputs := spec.warnings():
        return of_inputs
    found = [
        caution.text(0) for caution in cautions(spec, calculation_at(spec), lambda name, _: shown_unit(spec, name))
    ]
    for warning in found:
        log.warning("%s", warning)
    return found


def worked(spec: Spec) -> Working:
    calculation, language = calculation_at(spec), spec.language
    amounts = {
        name: [(brief(axis[0] / unit.size), unit) for unit in _units(spec, name)] for name, axis in spec.axes.items()
    }
    wanted = [(step.name, unit) for step in spec.solver.steps for unit in _units(spec, step.name)]
    figures = figures_at(spec, [(in_unit(Name(name), unit), WORKING_FIGURES) for name, unit in wanted])
    for (name, unit), figure in zip(wanted, figures, strict=True):
        found = [] if figure is None else [(to_figures(figure, WORKING_FIGURES.digits), unit)]
        amounts.setdefault(name, []).extend(found)
    notes = {}
    for name in spec.solver.steps_by_name:
        holding = (mark.note for mark in spec.marks[name] if calculation.holds(mark.holds)[0])
        notes[name] = list(dict.fromkeys(holding)) if amounts[name] else [language.prose(calculation.reasons(name)[0])]
    governs = [text for condition in spec.solver.governs for text in notes_of(condition, spec, calculation) if text]
    inputs, lines = _as_it_applies(spec, calculation)
    return Working(spec, inputs, lines, amounts, notes, governs)


def notes_of(condition: Condition, spec: Spec, calculation: Calculation) -> list[Rich]:
    """The condition's note at each point, with its figures filled in. It is empty where the condition does not hold."""
    points = np.flatnonzero(calculation.holds(condition.holds))
    fields: dict[str, list[str]] = {}
    for step in condition.figures:
        unit = shown_unit(spec, step.name)
        (figures,) = rounded(calculation.at(points), [(in_unit(step.formula, unit), ANSWER_FIGURES)])
        fields[step.name] = _with_unit(figures, unit, spec)
    notes: list[Rich] = [()] * calculation.points.size
    plain_note = spec.language.prose(condition.note)
    for index, point in enumerate(points.tolist()):
        filling = {name: texts[index] for name, texts in fields.items()}
        notes[point] = spec.language.prose(condition.note, **filling) if filling else plain_note
    return notes


def _with_unit(figures: Figures, unit: Unit, spec: Spec) -> list[str]:
    return figures.map(lambda figure: "" if figure is None else f"{spec.language.number(figure)} {unit.label}").tolist()


def in_unit(formula: Node, unit: Unit) -> Node:
    return Call("div", (formula, Number(unit.size)))


def shown_unit(spec: Spec, name: str) -> Unit:
    """The unit that the user typed, or that the spec asks for, or in which a bare solver's result is quoted."""
    term = spec.terms[name]
    unit = (spec.axes[name].typed_unit if name in spec.axes else None) or term.unit
    if unit.size == 1 and term.quantity.in_trade_units and spec.name == spec.solver.name:
        return spec.system.unit(spec.system.trade_unit(term.quantity.dimension))
    return unit


def _units(spec: Spec, name: str) -> list[Unit]:
    term, shown = spec.terms[name], shown_unit(spec, name)
    base = spec.system.base_unit(term.quantity.dimension) if term.quantity.dimension else term.unit
    return [base, shown] if shown.size != 1 else [shown]


def _as_it_applies(spec: Spec, calculation: Calculation) -> tuple[list[str], list[Line]]:
    """The inputs and steps worth showing. An input left at a default of zero stands for a part that is absent."""

    def holds(condition: Node) -> bool | None:
        value = calculation.values([condition])[0][0]
        return None if math.isnan(value) else bool(value)

    absent = {name for name, axis in spec.axes.items() if spec.terms[name].quantity.default == "0" and axis[0] == 0}
    inputs = [name for name in spec.input_names if name not in absent]
    chosen_in_words = {name for name in inputs if spec.terms[name].quantity.choices}
    lines = []
    for step in (step for step in spec.solver.steps if not step.quantity.is_flag):
        formula, since = case_that_applies(step.formula, holds)
        formula = without(formula, absent)
        lacks_its_part = any(
            names_in(condition.holds) <= absent and holds(condition.holds) for condition in step.undefined
        )
        if step.minor and formula == ZERO and absent:
            absent.add(step.name)
        elif not lacks_its_part:
            since = [without(reason, absent) for reason in since if not names_in(reason) & chosen_in_words]
            lines.append(Line(replace(step, formula=formula), [reason for reason in since if _compares_values(reason)]))
    if not absent:
        return inputs, lines
    needed, kept = set(spec.values), []
    for line in reversed(lines):
        if not line.step.minor or line.step.name in needed:
            kept.append(line)
            needed |= names_in(line.step.formula).union(*map(names_in, line.since))
    return inputs, kept[::-1]


def _compares_values(comparison: Node) -> bool:
    """One with zero only asks whether the member has some part, which its inputs show already."""
    return isinstance(comparison, Call) and ZERO not in comparison.operands
