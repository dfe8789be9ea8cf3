"""One point calculated in full: the result of each step, and what is to be said of it."""

import logging
import math
from dataclasses import dataclass
from decimal import Decimal
from typing import NamedTuple

from tablegen.basics.decimals import brief, to_figures
from tablegen.basics.richtext import Rich, plain
from tablegen.basics.units import Unit
from tablegen.compute.applicable import Line, absent_inputs, applicable_lines, assumed_inputs, unused_inputs
from tablegen.compute.conditions import UNUSUAL_INPUT, notices
from tablegen.engine.calculation import Calculation
from tablegen.engine.points import Points, fixed
from tablegen.engine.rounding import Precision, rounded
from tablegen.errors import InputError
from tablegen.formula.tree import Name, Node
from tablegen.solvers.conditions import Condition
from tablegen.spec.model import Spec
from tablegen.spec.term import in_unit

log = logging.getLogger(__name__)

WORKING_FIGURES = Precision("figures", 6)


class Said(NamedTuple):
    """A condition that holds, with its sentence."""

    condition: Condition
    text: Rich


@dataclass(frozen=True)
class Working:
    """Figures are put into formulas in the base units of the spec's system, in which every formula holds.

    `amounts` has each symbol in its base unit and then, if the spec shows it in another, in that. It is empty where
    the symbol is undefined, and `notes` then say why. `inputs` and `lines` leave out parts that the member lacks.
    `assumed` are the inputs that were left to their defaults, and `unused` were given but bear on no result.
    """

    spec: Spec
    inputs: list[str]
    lines: list[Line]
    amounts: dict[str, list[tuple[Decimal, Unit]]]
    notes: dict[str, list[Rich]]
    said: list[Said]
    assumed: list[str]
    unused: list[str]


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


def said_at(spec: Spec) -> list[Said]:
    found = (Said(notice.condition, notice.first_text) for notice in notices(spec, calculation_at(spec)))
    return [one for one in found if one.text]


def require_an_answer(spec: Spec) -> list[Said]:
    """Raise an error if the member is refused, and log each warning that its inputs have not drawn already."""
    said = said_at(spec)
    for condition, text in said:
        if condition.kind == "refusal":
            raise InputError(f"{spec.name}: {plain(text)}")
    for text in dict.fromkeys(text for one, text in said if one.kind == "warning" and one.code != UNUSUAL_INPUT):
        log.warning("%s", plain(text))
    return said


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
    said, lines = said_at(spec), applicable_lines(spec)
    # A sentence stands under the first step that it bears on.
    notes: dict[str, list[Rich]] = {name: [] for name in spec.solver.steps_by_name}
    for condition, text in said:
        for name in [line.step.name for line in lines if line.step.name in condition.on][:1]:
            notes[name] += [text] * (text not in notes[name])
    notes |= {name: [language.prose(calculation.reasons(name)[0])] for name in notes if not amounts[name]}
    assumed = assumed_inputs(spec, lines)
    idle = absent_inputs(spec) | spec.unstated.difference(assumed)
    inputs = [name for name in spec.input_names if name not in idle]
    return Working(
        spec, inputs, lines, amounts, notes, said, assumed, unused_inputs(spec) if spec.is_bare_solver else []
    )


def _units(spec: Spec, name: str) -> list[Unit]:
    term, shown = spec.terms[name], spec.shown_unit(name)
    base = spec.system.base_unit(term.quantity.dimension) if term.quantity.dimension else term.unit
    return [base, shown] if shown.size != 1 else [shown]
