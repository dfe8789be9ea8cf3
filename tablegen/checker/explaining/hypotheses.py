"""Ways in which a whole column might have been calculated in some other way than by the formula."""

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

_NEAR_ONE = 0.03  # A constant rounded to two figures changes a result by less than this.
_MAX_CONSTANTS = 12  # Only those nearest to the result are tried, since each costs several calculations.
_MAX_ROUNDING_OF_A_CONSTANT = 0.1  # Nobody rounds a constant by more than a tenth.
_FLOAT_ERROR = 1e-9  # A smaller change to a constant is no rounding at all.
_MAX_RANGE_OF_A_STEADY_STEP = 0.3  # As a share of its middle value. j varies by about 0.15.
_NEARBY_SHARES = [1 + step / 200 for step in range(-8, 9)]  # A steady step was taken within 4% of its middle value.
_MIN_FIGURES_FOR_A_FACTOR = 3  # The median of three survives one misprint.

# The freedom of a hypothesis, which is how many figures it could bring to agree by chance.
_NO_CHOICE, _ONE_OF_A_FEW, _ANY_NUMBER, _ANY_NUMBER_NEAR_ONE = 0, 0.5, 1, 1.5


class Hypothesis(NamedTuple):
    """A possible habit of whoever calculated the table, such as truncating.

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
        yield Hypothesis(
            "truncated", "truncated instead of rounded", np.abs(cut - batch.printed) / batch.units, _NO_CHOICE
        )
        yield from _known_mistakes(batch, here, calculation.solver)
        yield from _rounded_constants(batch, here)
        for name, precision, _, trial in rounded_trials(here):
            yield Hypothesis(
                "rounded-step",
                f"calculated from {name} rounded to {precision}",
                batch.distances(trial)[0],
                _ONE_OF_A_FEW,
            )
        yield from _steady_steps(batch, here)
        yield from _factors(batch, computed, spec)


def _with_formula(solver: Solver, name: str, formula: Node) -> Solver:
    steps = (replace(step, formula=formula) if step.name == name else step for step in solver.steps)
    return replace(solver, steps=tuple(steps))


def _known_mistakes(batch: Batch, here: Calculation, whole: Solver) -> Iterator[Hypothesis]:
    """Hypotheses that the table was calculated from a formula as it was misprinted, or with a well-known slip."""
    for mistake in MISWORKINGS:
        formula = parse(mistake.formula)
        is_about_this_value = whole.name in mistake.solvers and mistake.step in here.solver.steps_by_name
        if is_about_this_value and names_in(formula) <= set(whole.quantities):
            trial = Calculation(_with_formula(whole, mistake.step, formula), here.points)
            yield Hypothesis(mistake.kind, mistake.text, batch.distances(trial)[0], _NO_CHOICE)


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
    """Hypotheses that one constant of a formula was rounded."""
    found = {(step.name, node): step for step in here.solver.steps for node in _constants_in(step.formula)}
    for (name, node), step in list(found.items())[-_MAX_CONSTANTS:]:
        value = float(Calculation(here.solver, Points(1, {})).estimates([node])[0].value[0])
        for number, text in _roundings(node, value).items() if math.isfinite(value) and value else ():
            if _FLOAT_ERROR < abs(float(number) / value - 1) < _MAX_ROUNDING_OF_A_CONSTANT:
                solver = _with_formula(here.solver, name, _replaced(step.formula, node, Number(number)))
                distances = batch.distances(Calculation(solver, here.points))[0]
                yield Hypothesis("rounded-constant", f"calculated with {text}", distances, _ONE_OF_A_FEW)


def _roundings(constant: Node, value: float) -> dict[Fraction, str]:
    """The numbers that might have been used for a constant, each with its description. It may be a divisor."""
    spelt = as_text(constant)
    roundings = {Fraction(22, 7): "22/7 for pi"} if constant == Call("pi") else {}
    for digits in (4, 3, 2, 1):
        near, inverse = to_figures(Fraction(value), digits), to_figures(Fraction(1 / value), digits)
        roundings.setdefault(Fraction(near), f"{plain_text(near)} for {spelt}")
        if isinstance(constant, Number):
            roundings.setdefault(1 / Fraction(inverse), f"{plain_text(inverse)} for 1/{spelt}")
    return roundings


def _steady_steps(batch: Batch, here: Calculation) -> Iterator[Hypothesis]:
    """Hypotheses that a step which varies little was taken as a constant, as j often is at 7/8."""
    for step in (step for step in here.solver.steps[:-1] if not step.minor):
        values = here.estimates([Name(step.name)])[0].value
        middle = float(np.median(values))
        if math.isfinite(middle) and np.ptp(values) < _MAX_RANGE_OF_A_STEADY_STEP * abs(middle):
            nearest_eighth = Decimal(round(8 * middle)) / 8
            of_two_figures = (to_figures(Fraction(middle * share), 2) for share in _NEARBY_SHARES)
            for number in sorted({nearest_eighth, *of_two_figures}):
                trial = Calculation(
                    here.solver.given([step.name]), here.points.with_input(step.name, fixed(Fraction(number)))
                )
                text = f"calculated with {step.name} taken as {plain_text(number)} throughout"
                yield Hypothesis("rounded-constant", text, batch.distances(trial)[0], _ANY_NUMBER)


def _factors(batch: Batch, computed: Floats, spec: Spec) -> Iterator[Hypothesis]:
    """Hypotheses that every figure is out by one factor, which is measured on the half that have the most digits."""
    ratios = batch.printed / computed
    finest = np.argsort(batch.units / np.abs(batch.printed))[: max(len(ratios) // 2, _MIN_FIGURES_FOR_A_FACTOR)]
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
            yield Hypothesis(
                "factor", text, distances(times), _ONE_OF_A_FEW, could_be_a_label=not _is_power_of_ten(times)
            )
    tried = [float(to_figures(Fraction(factor), digits)) for digits in (1, 2, 3, 4, 5)]
    tried = [times for times in tried if times != 1]
    times = max(tried, key=lambda times: (distances(times) <= AGREES).sum(), default=factor)
    if abs(times - 1) < _NEAR_ONE:
        text = f"each is {rounded_text(times)} times the true value, as a rounded constant would make it"
        yield Hypothesis("rounded-constant", text, distances(times), _ANY_NUMBER_NEAR_ONE, could_be_a_label=True)
    else:
        text = f"each is {rounded_text(times)} times the true value, so look for a constant factor or a wrong unit"
        yield Hypothesis("factor", text, distances(times), _ANY_NUMBER, could_be_a_label=not _is_power_of_ten(times))


def _is_power_of_ten(factor: float) -> bool:
    """Such a factor is a moved point. A header that had lost a zero would already have been found by its figures."""
    return factor > 0 and math.isclose(math.log10(factor), round(math.log10(factor)))
