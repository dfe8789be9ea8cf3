"""A solver's steps as they apply to one member: only the cases that hold, and nothing for parts that it lacks."""

import math
from collections.abc import Callable
from dataclasses import replace
from typing import NamedTuple

from tablegen.engine.calculation import Calculation
from tablegen.engine.points import Points, fixed
from tablegen.formula.cases import ZERO, case_that_applies, without
from tablegen.formula.tree import Call, Name, Node, names_in, substituted
from tablegen.solvers.model import Step
from tablegen.spec.model import Spec

# Whether a condition holds, or None if that is not known.
Holds = Callable[[Node], bool | None]


class Line(NamedTuple):
    """A step as it applies. `since` has the comparisons that chose its case."""

    step: Step
    since: list[Node]


def absent_inputs(spec: Spec) -> set[str]:
    """The inputs that are left at a default of zero, each of which stands for a part that the member lacks."""
    fixed_at_zero = (name for name, axis in spec.axes.items() if len(axis) == 1 and axis[0] == 0)
    return {name for name in fixed_at_zero if spec.terms[name].quantity.may_be_absent}


def applicable_lines(spec: Spec) -> list[Line]:
    """The steps that are worth showing. In a table, a case is chosen only if the fixed inputs settle it."""
    holds, absent, lacking = _holds_everywhere(spec), absent_inputs(spec), set[str]()
    has_absent_parts = bool(absent)
    # A case that a choice settles needs no reason, and a divisor is only another way to choose a support.
    in_words = {"divisor", *(name for name in spec.input_names if spec.terms[name].quantity.choices)}
    lines: list[Line] = []
    written_out: dict[str, Node] = {}
    for step in (_familiar_form(step, holds) for step in spec.solver.steps if not step.quantity.is_flag):
        formula, since = case_that_applies(step.formula, holds)
        formula = substituted(without(formula, absent), written_out)
        lacks_its_part = any(names_in(reason.holds) <= absent and holds(reason.holds) for reason in step.undefined)
        if step.minor and formula == ZERO and absent:
            absent.add(step.name)
        elif lacks_its_part or names_in(formula) & lacking:
            lacking.add(step.name)
        elif _says_nothing(step, formula, spec):
            written_out[step.name] = formula
        else:
            reasons = [
                substituted(without(reason, absent), written_out) for reason in since if not names_in(reason) & in_words
            ]
            lines.append(Line(replace(step, formula=formula), list(filter(_compares_values, reasons))))
    return _without_idle_steps(lines, set(spec.values)) if has_absent_parts or spec.solver.added else lines


def _says_nothing(step: Step, formula: Node, spec: Spec) -> bool:
    """Whether a step has come down to one such as share = 0.5 or s = b, which is better written where it is used."""
    is_wanted = step.name in (*spec.values, *spec.solver.optional) or any(other.root for other in spec.solver.steps)
    return step.minor and not isinstance(formula, Call) and not is_wanted


def assumptions_that_apply(spec: Spec) -> list[str]:
    """The solver's assumptions, less those about a part that the member lacks."""
    absent = absent_inputs(spec)
    return [text for text in spec.solver.assumptions if spec.solver.parts_assumed.get(text) not in absent]


def _holds_everywhere(spec: Spec) -> Holds:
    """Decides the conditions that depend only on inputs with a single value."""
    inputs = {name: fixed(axis[0]) for name, axis in spec.axes.items() if len(axis) == 1}
    calculation = Calculation(spec.solver, Points(1, inputs))

    def holds(condition: Node) -> bool | None:
        if all(quantity.name in inputs for quantity in spec.solver.leading_to(names_in(condition)).inputs):
            value = calculation.values([condition])[0][0]
            if not math.isnan(value):
                return bool(value)
        if isinstance(condition, Call) and condition.operation in ("and", "or"):
            deciding = condition.operation == "or"
            return deciding if deciding in map(holds, condition.operands) else None
        return None

    return holds


def _familiar_form(step: Step, holds: Holds) -> Step:
    case = step.special_case
    return replace(step, formula=case.formula, equation=case.equation) if case and holds(case.holds) else step


def _compares_values(comparison: Node) -> bool:
    """A comparison with zero only asks whether the member has some part, which its inputs show already."""
    if not isinstance(comparison, Call):
        return False
    return ZERO not in comparison.operands or (
        isinstance(comparison.operands[0], Name) and comparison.operation in ("lt", "ge")
    )


def _without_idle_steps(lines: list[Line], wanted: set[str]) -> list[Line]:
    """The lines less any minor step that no later one needs."""
    kept = []
    for line in reversed(lines):
        if not line.step.minor or line.step.name in wanted:
            kept.append(line)
            wanted |= names_in(line.step.formula).union(*map(names_in, line.since))
            wanted |= line.step.needs if line.step.root else set()
    return kept[::-1]


def assumed_inputs(spec: Spec, lines: list[Line]) -> list[str]:
    """The inputs that the user left to their defaults, and that bear on the results."""
    steps = spec.solver.steps_by_name
    used = {name for line in lines for name in steps[line.step.name].needs}
    overruled = {"support"} if "divisor" in spec.input_names else set()  # A given divisor outranks the support's.
    defaults = spec.defaulted - absent_inputs(spec) - overruled
    return [name for name in spec.input_names if name in defaults and name in used]


def unused_inputs(spec: Spec) -> list[str]:
    """The inputs that were given but can bear on no result, as a depth to top steel cannot where there is none."""
    defaults = {name: axis for name, axis in spec.axes.items() if name in spec.defaulted}
    lines = applicable_lines(replace(spec, axes=defaults))
    used = {name for line in lines for name in (line.step.needs if line.step.root else names_in(line.step.formula))}
    used |= {name for line in lines for reason in line.since for name in names_in(reason)}
    # A column's length is in no step, and bars beside their area serve only to confirm it. Both are used all the same.
    in_steps = set().union(*(step.needs for step in spec.solver.steps))
    for condition in (condition for condition in spec.solver.conditions if condition.code):
        behind = {quantity.name for quantity in spec.solver.leading_to(condition.needs).inputs}
        used |= behind if condition.kind == "refusal" else behind - in_steps
    return [name for name in spec.input_names if name not in {*used, *spec.defaulted, *absent_inputs(spec)}]
