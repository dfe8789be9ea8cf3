"""Letting an older spec keep its own symbols, where its solver has since gained steps with the same names."""

from collections.abc import Collection, Mapping
from dataclasses import replace

from tablegen.formula.tree import Name, Node, substituted
from tablegen.solvers.model import Condition, Solver, Step


def making_room_for(solver: Solver, names: Collection[str]) -> Solver:
    """The solver with each newer step that has one of these names renamed, and no longer a result."""
    clashes = [name for name in solver.added if name in names and name in solver.steps_by_name]
    if not clashes:
        return solver
    new_names = {name: f"{name}_solver" for name in clashes}
    symbols = {name: Name(new_name) for name, new_name in new_names.items()}

    def renamed(conditions: tuple[Condition, ...]) -> tuple[Condition, ...]:
        return tuple(_condition(condition, symbols) for condition in conditions)

    return replace(
        solver,
        steps=tuple(_step(step, symbols, new_names.get(step.name)) for step in solver.steps),
        marks={new_names.get(name, name): renamed(marks) for name, marks in solver.marks.items()},
        governs=renamed(solver.governs),
        cautions=renamed(solver.cautions),
        answers=tuple(name for name in solver.answers if name not in clashes),
        optional=tuple(name for name in solver.optional if name not in clashes),
    )


def _step(step: Step, symbols: Mapping[str, Node], new_name: str | None = None) -> Step:
    undefined = tuple(_condition(condition, symbols) for condition in step.undefined)
    step = replace(step, formula=substituted(step.formula, symbols), undefined=undefined)
    if case := step.special_case:
        step = replace(step, special_case=case._replace(formula=substituted(case.formula, symbols)))
    return replace(step, quantity=replace(step.quantity, name=new_name), minor=True) if new_name else step


def _condition(condition: Condition, symbols: Mapping[str, Node]) -> Condition:
    figures = tuple(_step(figure, symbols) for figure in condition.figures)
    return replace(condition, holds=substituted(condition.holds, symbols), figures=figures)
