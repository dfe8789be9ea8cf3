"""A formula as it stands at one point: only the case that applies, and no terms for what is absent."""

from collections.abc import Callable, Collection
from fractions import Fraction

from tablegen.formula.tree import Call, Name, Node, Number

ZERO = Number(Fraction(0))
_OPPOSITE = {"lt": "ge", "le": "gt", "gt": "le", "ge": "lt", "eq": "ne", "ne": "eq"}


def case_that_applies(node: Node, holds: Callable[[Node], bool | None]) -> tuple[Node, list[Node]]:
    """The formula with each choice made, and the comparisons that made them. `holds` gives None if it cannot tell."""
    if not isinstance(node, Call):
        return node, []
    if node.operation == "where" and (is_true := holds(node.operands[0])) is not None:
        condition, chosen, otherwise = node.operands
        case, reasons = case_that_applies(chosen if is_true else otherwise, holds)
        return case, [*_deciding(condition, is_true, holds), *reasons]
    parts = [case_that_applies(operand, holds) for operand in node.operands]
    cases, reasons = tuple(case for case, _ in parts), [reason for _, reasons in parts for reason in reasons]
    is_repeated = node.operation == "min" and cases[1] in _compared(cases[0])  # as in min(a, b, where(c, d, a))
    return cases[0] if is_repeated else Call(node.operation, cases), reasons


def _compared(node: Node) -> list[Node]:
    is_a_minimum = isinstance(node, Call) and node.operation == "min"
    return [*_compared(node.operands[0]), node.operands[1]] if isinstance(node, Call) and is_a_minimum else [node]


def _deciding(condition: Node, is_true: bool, holds: Callable[[Node], bool | None]) -> list[Node]:
    """The comparisons that settle a condition, each turned so that it is true."""
    if not isinstance(condition, Call):
        return []
    if condition.operation in ("and", "or"):
        agreeing = [operand for operand in condition.operands if holds(operand) == is_true]
        needs_all = is_true == (condition.operation == "and")
        return [
            reason
            for operand in (agreeing if needs_all else agreeing[:1])
            for reason in _deciding(operand, is_true, holds)
        ]
    if condition.operation not in _OPPOSITE:
        return []
    operands = tuple(case_that_applies(operand, holds)[0] for operand in condition.operands)
    return [Call(condition.operation if is_true else _OPPOSITE[condition.operation], operands)]


def without(node: Node, absent: Collection[str]) -> Node:
    """The formula with the terms left out that vanish where the `absent` symbols are zero."""
    if isinstance(node, Name) and node.name in absent:
        return ZERO
    if not isinstance(node, Call):
        return node
    operands = tuple(without(operand, absent) for operand in node.operands)
    match node.operation, operands:
        case "mul", _ if ZERO in operands:
            return ZERO
        case "div" | "pow", (first, _) if first == ZERO:
            return ZERO
        case "add" | "sub", (first, second) if second == ZERO:
            return first
        case "add", (first, second) if first == ZERO:
            return second
    return Call(node.operation, operands)
