"""Joining a spec's own inputs and formulas to its solver, to make one solver."""

import re
from collections.abc import Collection, Mapping
from dataclasses import replace

from tablegen.basics import limits
from tablegen.basics.decimals import plain_text, to_figures
from tablegen.basics.units import System
from tablegen.errors import InputError, listing, located, unknown
from tablegen.formula.parse import parse, require_symbol
from tablegen.formula.tree import Name, Node, names_in, substituted
from tablegen.solvers.conditions import Condition
from tablegen.solvers.model import Quantity, Range, Solver, Step
from tablegen.spec.amounts import amount
from tablegen.spec.symbols import name_for

NO_SOLVER = Solver(name="", title="", source="", inputs=(), steps=())

# A number, or a list or a range, that is followed at once by a letter or a unit sign, as in 12 ft or 1e3.
_AMOUNT_WITH_UNIT = re.compile(
    r"""[\s\["']*(?:from )?-?[0-9.][-0-9.,:/\s]*(?<![-/\s])\s*(?![eE][-+]?[0-9]+\s*[-+*/])[^\W\d]"""
)
_AMOUNT_IN_A_FORMULA = re.compile(
    r"""(?<![\w.])((?:[0-9]+ )?[0-9]+/[0-9]+|[0-9]*\.?[0-9]+) ?([A-Za-z]+(?:/[a-z]+[23²³])?|["'])(?![\w(])"""
)


def combine(base: Solver, input_names: list[str], formulas: dict[str, str], symbols: Mapping[str, str]) -> Solver:
    limits.SYMBOLS.enforce(len(input_names) + len(formulas))
    for section, names in [("inputs", input_names), ("formulas", list(formulas))]:
        for name in names:
            with located(section):
                _require_free(name, base)
    if twice := set(input_names) & set(formulas):
        raise InputError(f"'{min(twice)}' is in both [inputs] and [formulas]. Keep one.")

    known = list(dict.fromkeys([*base.quantities, *input_names, *formulas]))
    steps = []
    for name, text in formulas.items():
        with located(f"formulas.{name}"):
            steps.append(_step(name, formula_over(text, known, symbols), base))
    inputs = [quantity for quantity in base.inputs if quantity.name not in formulas]
    inputs += [_own_quantity(name) for name in input_names if name not in base.quantities]
    return replace(base, inputs=tuple(inputs), steps=_in_working_order([*base.steps, *steps]))


def is_formula(text: str, names: Collection[str]) -> bool:
    """Whether a setting is a formula. It is if it uses another symbol, or has a sign that no amount has.

    An amount may look like a formula, since 4.5 N/m has a stroke and may hold symbols too.
    """
    if _AMOUNT_WITH_UNIT.match(text):
        return False
    return bool(set(re.findall(r"[^\W\d]\w*", text)) & set(names)) or bool(re.search(r"\*|[a-z]\(", text))


def in_base_units(text: str, system: System) -> str:
    """A formula with each amount that has a unit, as in h - 1 in, written as a bare number."""

    def bare(found: re.Match[str]) -> str:
        try:
            return plain_text(to_figures(amount(found[1]).number * system.unit(found[2]).size, 12))
        except InputError:  # It is no unit, so the parser will say what is wrong.
            return found[0]

    return _AMOUNT_IN_A_FORMULA.sub(bare, text)


def with_formula(solver: Solver, name: str, text: str, symbols: Mapping[str, str]) -> Solver:
    """The solver with one of its inputs calculated from the others."""
    formula = formula_over(text, list(solver.quantities), symbols)
    inputs = tuple(quantity for quantity in solver.inputs if quantity.name != name)
    return replace(solver, inputs=inputs, steps=_in_working_order([*solver.steps, _step(name, formula, solver)]))


def formula_over(text: str, known: list[str], symbols: Mapping[str, str]) -> Node:
    formula = parse(text)
    formula = substituted(formula, {name: Name(name_for(name, known, symbols)) for name in names_in(formula)})
    if strangers := names_in(formula) - set(known):
        raise unknown("symbol", min(strangers), known)
    return formula


def _require_free(name: str, base: Solver) -> None:
    require_symbol(name)
    if name in base.steps_by_name:
        takes = listing(quantity.name for quantity in base.inputs)
        raise InputError(
            f"'{name}' is calculated by the solver {base.name}, whose inputs are {takes}. "
            "Leave it out, or use another name."
        )


def _own_quantity(name: str) -> Quantity:
    return Quantity(name, meaning="", dimension=None, range=Range())


def _step(name: str, formula: Node, base: Solver) -> Step:
    """A formula that feeds the solver is undefined wherever it leaves that input's range."""
    quantity = base.quantities.get(name) or _own_quantity(name)
    note = f"${name}$ must be {quantity.range}."
    breaches = [substituted(parse(breach), {name: formula}) for breach in quantity.range.breaches(name)]
    return Step(quantity, formula, undefined=tuple(Condition(breach, note) for breach in breaches))


def _in_working_order(steps: list[Step]) -> tuple[Step, ...]:
    """The order given, except that a step is drawn forward to stand before those that need it."""
    by_name = {step.name: step for step in steps}
    ordered: dict[str, Step] = {}

    def place(step: Step, waiting: list[str]) -> None:
        if step.name in waiting:
            circle = " needs ".join([*waiting[waiting.index(step.name) :], step.name])
            raise InputError(f"formulas: they run in a circle ({circle}). Make one of these an input.")
        if step.name not in ordered:
            for name, earlier in by_name.items():
                if name in step.needs:
                    place(earlier, [*waiting, step.name])
            ordered[step.name] = step

    for step in steps:
        place(step, [])
    return tuple(ordered.values())
