"""Ways in which a whole column might have been worked otherwise than by the formula."""

import math
from collections.abc import Iterator
from dataclasses import replace
from decimal import Decimal
from fractions import Fraction
from typing import NamedTuple

import numpy as np

from tablegen.basics.decimals import plain_text, rounded_text, to_figures
from tablegen.checker.binding.scales import other_units
from tablegen.checker.explaining.rounded_steps import rounded_trials
from tablegen.checker.judging.findings import AGREES, Batch
from tablegen.engine.calculation import Calculation
from tablegen.engine.points import Floats, Points, fixed
from tablegen.formula.parse import parse
from tablegen.formula.tree import Call, Name, Node, Number, names_in
from tablegen.formula.typeset import as_text
from tablegen.solvers.errata import MISWORKINGS
from tablegen.solvers.model import Solver
from tablegen.spec.model import Spec

_NEAR_ONE = 0.03
_MOST_CONSTANTS = 12


class Hypothesis(NamedTuple):
    """A possible habit of the table's computer, such as truncating.

    `distances` are how far out the figures would be if it were true. `freedom` is how many of them it could bring to
    agree by chance alone. One that `could_be_a_label` scales the figures as a misread header might.
    """

    kind: str
    text: str
    distances: Floats
    freedom: float
    could_be_a_label: bool = False


def hypotheses(batch: Batch, calculation: Calculation, spec: Spec) -> Iterator[Hypothesis]:
    here = Calculation(calculation.solver.leading_to([batch.name]), calculation.points.taken(batch.points))
    computed = np.array([finding.computed for finding in batch.findings])
    with np.errstate(all="ignore"):
        cut = np.trunc(computed / batch.units * (1 + 1e-12)) * batch.units
        yield Hypothesis("truncated", "truncated instead of rounded", np.abs(cut - batch.printed) / batch.units, 0)
        yield from _misworkings(batch, here, calculation.solver)
        yield from _rounded_constants(batch, here)
        for name, precision, _, trial in rounded_trials(here):
            yield Hypothesis(
                "rounded-step", f"worked from {name} rounded to {precision}", batch.distances(trial)[0], 0.5
            )
        yield from _steady_steps(batch, here)
        yield from _factors(batch, computed, spec)


def _with_formula(solver: Solver, name: str, formula: Node) -> Solver:
    return replace(
        solver, steps=tuple(replace(one, formula=formula) if one.name == name else one for one in solver.steps)
    )


def _misworkings(batch: Batch, here: Calculation, whole: Solver) -> Iterator[Hypothesis]:
    for one in MISWORKINGS:
        formula = parse(one.formula)
        if (
            whole.name in one.solvers
            and one.step in here.solver.steps_by_name
            and names_in(formula) <= set(whole.quantities)
        ):
            trial = Calculation(_with_formula(whole, one.step, formula), here.points)
            yield Hypothesis(one.kind, one.text, batch.distances(trial)[0], 0)


def _constants_in(node: Node) -> Iterator[Node]:
    """The parts of a formula that hold no symbol, and the numbers that it divides by."""
    if not names_in(node):
        yield node
    if isinstance(node, Call):
        for operand in node.operands[: 1 if node.operation == "pow" else None]:
            yield from _constants_in(operand)


def _replaced(node: Node, old: Node, new: Node) -> Node:
    if node == old or not isinstance(node, Call):
        return new if node == old else node
    return Call(node.operation, tuple(_replaced(operand, old, new) for operand in node.operands))


def _rounded_constants(batch: Batch, here: Calculation) -> Iterator[Hypothesis]:
    found = {(step.name, node): step for step in here.solver.steps for node in _constants_in(step.formula)}
    for (name, node), step in list(found.items())[-_MOST_CONSTANTS:]:
        value = float(Calculation(here.solver, Points(1, {})).estimates([node])[0].value[0])
        if not math.isfinite(value) or not value:
            continue
        spelt = as_text(node)
        rounded = {Fraction(22, 7): "22/7 for pi"} if node == Call("pi") else {}
        for digits in (4, 3, 2, 1):
            near, inverse = (to_figures(Fraction(one), digits) for one in (value, 1 / value))
            rounded.setdefault(Fraction(near), f"{plain_text(near)} for {spelt}")
            if isinstance(node, Number):
                rounded.setdefault(1 / Fraction(inverse), f"{plain_text(inverse)} for 1/{spelt}")
        for number, text in rounded.items():
            if 1e-9 < abs(float(number) / value - 1) < 0.1:
                solver = _with_formula(here.solver, name, _replaced(step.formula, node, Number(number)))
                distances = batch.distances(Calculation(solver, here.points))[0]
                yield Hypothesis("rounded-constant", f"worked with {text}", distances, 0.5)


def _steady_steps(batch: Batch, here: Calculation) -> Iterator[Hypothesis]:
    """Hypotheses that a step which varies little was taken as a constant, as j often is at 7/8."""
    for step in (one for one in here.solver.steps[:-1] if not one.minor):
        values = here.estimates([Name(step.name)])[0].value
        middle = float(np.median(values))
        if math.isfinite(middle) and np.ptp(values) < 0.3 * abs(middle):
            tried = {
                Decimal(round(8 * middle)) / 8,
                *(to_figures(Fraction(middle * (1 + at / 200)), 2) for at in range(-8, 9)),
            }
            for number in sorted(tried):
                trial = Calculation(
                    here.solver.given([step.name]), here.points.with_input(step.name, fixed(Fraction(number)))
                )
                text = f"worked with {step.name} taken as {plain_text(number)} throughout"
                yield Hypothesis("rounded-constant", text, batch.distances(trial)[0], 1)


def _factors(batch: Batch, computed: Floats, spec: Spec) -> Iterator[Hypothesis]:
    ratios = batch.printed / computed
    finest = np.argsort(batch.units / np.abs(batch.printed))[: max(len(ratios) // 2, 3)]
    factor = float(np.median(ratios[finest]))
    if not math.isfinite(factor) or not factor:
        return

    def distances(times: float) -> Floats:
        return np.abs(computed * times - batch.printed) / batch.units

    unit = batch.findings[0].figure.entry.unit
    for other in other_units(spec, batch.name):
        times = float(unit.size / other.size)
        if times != 1 and abs(times / factor - 1) < _NEAR_ONE:
            text = f"each is {rounded_text(times, 4)} times the true value, as if its unit were {other.label}"
            yield Hypothesis("factor", text, distances(times), 0.5, could_be_a_label=not _is_power_of_ten(times))
    tried = [float(to_figures(Fraction(factor), digits)) for digits in (1, 2, 3, 4, 5)]
    times = max((one for one in tried if one != 1), key=lambda one: (distances(one) <= AGREES).sum(), default=factor)
    if abs(times - 1) < _NEAR_ONE:
        text = f"each is {rounded_text(times)} times the true value, as a rounded constant would make it"
        yield Hypothesis("rounded-constant", text, distances(times), 1.5, could_be_a_label=True)
    else:
        text = f"each is {rounded_text(times)} times the true value, so look for a constant factor or a wrong unit"
        yield Hypothesis("factor", text, distances(times), 1, could_be_a_label=not _is_power_of_ten(times))


def _is_power_of_ten(factor: float) -> bool:
    """Such a factor is a moved point. A header that had lost a zero would already have been found by its figures."""
    return factor > 0 and math.isclose(math.log10(factor), round(math.log10(factor)))
