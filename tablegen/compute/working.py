"""One point worked in full: the result of each step, and what is to be said of it."""

import math
from dataclasses import dataclass
from decimal import Decimal

from tablegen.basics.decimals import brief, to_figures
from tablegen.basics.richtext import Rich
from tablegen.basics.units import Unit
from tablegen.engine.calculation import Calculation
from tablegen.engine.points import Points, fixed
from tablegen.engine.rounding import Precision, rounded
from tablegen.errors import InputError
from tablegen.formula.tree import Call, Name, Node, Number
from tablegen.spec.model import Spec

_SHOWN = Precision("figures", 6)


@dataclass(frozen=True)
class Working:
    """Figures are put into formulas in the base units of the spec's system, in which every formula holds.

    `amounts` has each symbol in its base unit and then, if the spec shows it in another, in that. It is empty where
    the symbol is undefined, and `notes` then say why.
    """

    spec: Spec
    amounts: dict[str, list[tuple[Decimal, Unit]]]
    notes: dict[str, list[Rich]]
    governs: list[Rich]


def calculation_at(spec: Spec) -> Calculation:
    spec.require_values_for(spec.input_names, "Give each as name=value, as in {}=1.")
    for name, axis in spec.axes.items():
        if len(axis) > 1:
            name = spec.terms[name].typed
            raise InputError(f"{name} has {len(axis)} values, but calc works one point. Give one, as in {name}=VALUE.")
    return Calculation(spec.solver, Points(1, {name: fixed(axis[0]) for name, axis in spec.axes.items()}))


def unrounded(spec: Spec, in_base_units: bool = False) -> dict[str, float | None]:
    names = list(spec.solver.quantities)
    values = calculation_at(spec).values([Name(name) if in_base_units else spec.terms[name].formula for name in names])
    return {name: None if math.isnan(value[0]) else float(value[0]) for name, value in zip(names, values, strict=True)}


def figures_at(spec: Spec, wanted: list[tuple[Node, Precision]]) -> list[Decimal | None]:
    return [figures.distinct[figures.codes[0]] for figures in rounded(calculation_at(spec), wanted)]


def worked(spec: Spec) -> Working:
    calculation, language = calculation_at(spec), spec.language
    amounts = {
        name: [(brief(axis[0] / unit.size), unit) for unit in _units(spec, name)] for name, axis in spec.axes.items()
    }
    wanted = [(step.name, unit) for step in spec.solver.steps for unit in _units(spec, step.name)]
    figures = figures_at(spec, [(Call("div", (Name(name), Number(unit.size))), _SHOWN) for name, unit in wanted])
    for (name, unit), figure in zip(wanted, figures, strict=True):
        amounts.setdefault(name, []).extend([] if figure is None else [(to_figures(figure, _SHOWN.digits), unit)])
    notes = {}
    for name in spec.solver.steps_by_name:
        holding = (mark.note for mark in spec.marks[name] if calculation.holds(mark.holds)[0])
        notes[name] = list(dict.fromkeys(holding)) if amounts[name] else [language.prose(calculation.reasons(name)[0])]
    governs = [language.prose(one.note) for one in spec.solver.governs if calculation.holds(one.holds)[0]]
    return Working(spec, amounts, notes, governs)


def _units(spec: Spec, name: str) -> list[Unit]:
    term = spec.terms[name]
    base = spec.system.base_unit(term.quantity.dimension) if term.quantity.dimension else term.unit
    shown = (spec.axes[name].typed_unit if name in spec.axes else None) or term.unit
    if shown.size == 1 and term.quantity.is_on_a_floor and spec.name == spec.solver.name:
        shown = spec.system.unit(spec.system.floor_load)
    return [base, shown] if shown.size != 1 else [shown]
