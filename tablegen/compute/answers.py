"""The results that a user came for, and the figures in which they are given."""

from dataclasses import replace

from tablegen.compute.applicable import Line
from tablegen.compute.conditions import ANSWER_FIGURES
from tablegen.engine.rounding import Precision
from tablegen.solvers.conditions import Condition
from tablegen.solvers.spans import LOADS, SAFE_LOADS
from tablegen.spec.model import Spec


def answers_of(spec: Spec, lines: list[Line]) -> list[str]:
    """Those that apply to the member, with the headline first."""
    names = spec.solver.answers if spec.is_bare_solver and spec.solver.answers else spec.values
    applicable = {line.step.name for line in lines}
    return [name for name in names if name in applicable] or [name for name in names if name in spec.values]


def precision_of(spec: Spec, name: str) -> Precision:
    """A table's working ends in the figure of its cell. A member's answer is rounded to the safe side."""
    if not spec.is_bare_solver:
        return spec.values[name]
    is_a_load = name in (*LOADS, *SAFE_LOADS) and bool(spec.solver.answers)  # Its table has it to the pound.
    return replace(ANSWER_FIGURES, rounding=spec.safe_rounding(name), keeps_units=is_a_load)


def is_told(condition: Condition, answers: list[str]) -> bool:
    """Whether a short answer mentions a condition. It names only the limit that governs its headline."""
    concerned = answers[:1] if condition.kind == "limit" else answers
    return bool(condition.code) or not condition.on or any(map(condition.bears_on, concerned))
