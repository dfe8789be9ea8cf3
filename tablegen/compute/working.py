"""One point worked in full: each formula, the figures put into it, and the result."""

import math

from tablegen.basics.decimals import brief, plain_text, to_figures
from tablegen.basics.richtext import plain, prose
from tablegen.engine.calculation import Calculation
from tablegen.engine.points import Points, fixed
from tablegen.engine.rounding import Precision, rounded
from tablegen.errors import InputError
from tablegen.formula.tree import Name
from tablegen.formula.typeset import as_text
from tablegen.solvers.model import Step
from tablegen.spec.model import Spec

_SHOWN = Precision("figures", 6)


def calculation_at(spec: Spec) -> Calculation:
    spec.require_values_for(spec.input_names, "Give each as name=value, as in {}=1.")
    for name, axis in spec.axes.items():
        if len(axis) > 1:
            raise InputError(f"{name} has {len(axis)} values, but calc works one point. Give one, as in {name}=VALUE.")
    return Calculation(spec.solver, Points(1, {name: fixed(axis[0]) for name, axis in spec.axes.items()}))


def unrounded(spec: Spec) -> dict[str, float | None]:
    names = list(spec.solver.quantities)
    values = calculation_at(spec).values([spec.terms[name].formula for name in names])
    return {name: None if math.isnan(value[0]) else float(value[0]) for name, value in zip(names, values, strict=True)}


def working(spec: Spec) -> str:
    """Figures are put in in the base units of the spec's system, in which every formula holds."""
    calculation, steps = calculation_at(spec), spec.solver.steps
    shown = {name: plain_text(brief(axis[0])) for name, axis in spec.axes.items()}
    for step, figures in zip(steps, rounded(calculation, [(Name(step.name), _SHOWN) for step in steps]), strict=True):
        figure = figures.distinct[figures.codes[0]]
        shown[step.name] = "undefined" if figure is None else plain_text(to_figures(figure, _SHOWN.digits))
    given = [
        f"  {name} = {_amount(spec, name, shown)}".ljust(28) + f"  {spec.terms[name].meaning}" for name in spec.axes
    ]
    blocks = [spec.title, "\n".join(line.rstrip() for line in given)]
    blocks += [_step(step, spec, calculation, shown) for step in steps]
    return "\n\n".join(filter(None, blocks))


def _amount(spec: Spec, name: str, shown: dict[str, str]) -> str:
    dimension = spec.terms[name].quantity.dimension
    return f"{shown[name]} {spec.system.base_unit(dimension).label if dimension else ''}".strip()


def _step(step: Step, spec: Spec, calculation: Calculation, shown: dict[str, str]) -> str:
    name, indent = step.name, " " * (len(step.name) + 3)
    operands = {symbol: f"({text})" if text.startswith("-") else text for symbol, text in shown.items()}
    lines = [f"{spec.terms[name].meaning or name}   ({step.equation})".removesuffix("   ()")]
    if step.root:
        lines.append(f"  {name} such that {as_text(step.formula)} = 0, found by trial with the steps below")
    else:
        lines.append(f"  {name} = {as_text(step.formula)}")
    if shown[name] == "undefined":
        reason = calculation.reasons(name)[0]
        return "\n".join([*lines, f"{indent}is undefined. {plain(prose(reason))}"])
    if not step.root and (figures := as_text(step.formula, operands)) != shown[name]:
        lines.append(f"{indent}= {figures}")
    lines.append(f"{indent}= {_amount(spec, name, shown)}")
    lines += [f"{indent}{plain(mark.note)}" for mark in spec.marks.get(name, []) if calculation.holds(mark.holds)[0]]
    return "\n".join(lines)
