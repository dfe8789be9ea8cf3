"""Letting an older spec keep its own symbols, where its solver has since gained some with the same names."""

from collections.abc import Collection, Mapping
from dataclasses import replace

from tablegen.formula.tree import Name, Node, substituted
from tablegen.solvers.model import Solver, Step


def making_room_for(solver: Solver, names: Collection[str], in_formulas: Collection[str]) -> Solver:
    """The solver with each newer step that has one of these names renamed, and no longer a result.

    So is the input `stirrups`, if the spec's formulas use that name: it was once free, and may be an area or a count.
    """
    own = {*solver.steps_by_name, *{"stirrups"}.intersection(in_formulas)}
    new_names = {name: f"{name}_solver" for name in solver.added if name in names and name in own}
    if not new_names:
        return solver
    symbols = {name: Name(new_name) for name, new_name in new_names.items()}
    conditions = (
        one.with_symbols(symbols).of(*(new_names.get(name, name) for name in one.on)) for one in solver.conditions
    )
    return replace(
        solver,
        inputs=tuple(replace(one, name=new_names.get(one.name, one.name)) for one in solver.inputs),
        steps=tuple(_step(step, symbols, new_names.get(step.name)) for step in solver.steps),
        conditions=tuple(replace(one, voids=tuple(set(one.voids) - new_names.keys())) for one in conditions),
        answers=tuple(name for name in solver.answers if name not in new_names),
        optional=tuple(name for name in solver.optional if name not in new_names),
        added=(*solver.added, *new_names.values()),
    )


def _step(step: Step, symbols: Mapping[str, Node], new_name: str | None = None) -> Step:
    undefined = tuple(condition.with_symbols(symbols) for condition in step.undefined)
    step = replace(step, formula=substituted(step.formula, symbols), undefined=undefined)
    if case := step.special_case:
        step = replace(step, special_case=case._replace(formula=substituted(case.formula, symbols)))
    return replace(step, quantity=replace(step.quantity, name=new_name), minor=True) if new_name else step
