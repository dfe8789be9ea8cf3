"""A formula rewritten to give the same quantity in other units: h − 1 in inches is h − 25.4 in millimetres."""

from collections.abc import Callable, Mapping
from fractions import Fraction

from tablegen.formula.tree import COMPARISONS, Call, Name, Node, Number, names_in

_SUMS = ("add", "sub", "min", "max", "neg", "abs")
_ONE = Fraction(1)
_SAME = 1e-12  # The size of a unit with a root in it is not exact, so factors that are this near count as equal.

Tidy = Callable[[Fraction], Fraction]


def rescaled(node: Node, factors: Mapping[str, Fraction], wanted: Fraction, tidy: Tidy) -> Node:
    """In the new units each symbol is its factor times as large, and the result must be `wanted` times as large.

    `tidy` shortens each constant that changes.
    """
    if isinstance(node, Name):
        return _times(node, wanted / factors.get(node.name, _ONE), tidy)
    if isinstance(node, Number) or not names_in(node):
        return _times(node, wanted, tidy)
    if node.operation in (*_SUMS, "where"):
        tests = [rescaled(test, factors, _ONE, tidy) for test in node.operands[: node.operation == "where"]]
        terms = [rescaled(term, factors, wanted, tidy) for term in node.operands[len(tests) :]]
        return Call(node.operation, (*tests, *terms))
    own = [factor_of(operand, factors) for operand in node.operands]
    if node.operation in COMPARISONS:
        own = [factor_of(Call("sub", node.operands), factors)] * 2
    elif node.operation not in ("mul", "div", "sqrt") and not _is_a_fixed_power(node):
        own = [_ONE] * len(own)  # Other functions take pure numbers, so they are given the very numbers that they were.
    operands = tuple(rescaled(operand, factors, one, tidy) for operand, one in zip(node.operands, own, strict=True))
    return _times(Call(node.operation, operands), wanted / factor_of(node, factors), tidy)


def factor_of(node: Node, factors: Mapping[str, Fraction]) -> Fraction:
    """How many times as large a formula's value becomes if its own multipliers are left as they are."""
    if not isinstance(node, Call):
        return factors.get(node.name, _ONE) if isinstance(node, Name) else _ONE
    own = [factor_of(operand, factors) for operand in node.operands]
    if node.operation in (*_SUMS, "where"):
        terms = list(zip(node.operands, own, strict=True))[node.operation == "where" :]
        return next((factor for term, factor in terms if names_in(term)), _ONE)
    if node.operation in ("mul", "div"):
        return own[0] * own[1] if node.operation == "mul" else own[0] / own[1]
    if node.operation == "sqrt":
        return Fraction(float(own[0]) ** 0.5)
    return Fraction(own[0] ** node.operands[1].value) if _is_a_fixed_power(node) else _ONE  # type: ignore[union-attr]


def _is_a_fixed_power(node: Call) -> bool:
    return node.operation == "pow" and isinstance(node.operands[1], Number)


def _times(node: Node, factor: Fraction, tidy: Tidy) -> Node:
    """The factor goes into the formula's leading constant, if it has one."""
    if abs(factor - 1) < _SAME:
        return node
    leading = node
    while isinstance(leading, Call) and leading.operation in ("mul", "div"):
        leading = leading.operands[0]
    if not isinstance(leading, Number):
        return Call("mul", (Number(tidy(factor)), node))
    if isinstance(node, Call):
        return Call(node.operation, (_times(node.operands[0], factor, tidy), node.operands[1]))
    return Number(tidy(leading.value * factor))
