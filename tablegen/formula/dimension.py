"""The dimension of a formula's result, worked out from those of its symbols."""

from collections.abc import Mapping
from fractions import Fraction

from tablegen.basics.units import RATIO, Dimension, named_dimension
from tablegen.formula.tree import Call, Name, Node, Number


def dimension_of(node: Node, known: Mapping[str, Dimension | None]) -> Dimension | None:
    """None if it cannot be told: a symbol has no stated dimension, or unlike things are added."""
    if isinstance(node, Name):
        return known.get(node.name)
    if isinstance(node, Number):
        return RATIO
    found = [dimension_of(operand, known) for operand in node.operands]
    match node:
        case Call("add" | "sub" | "min" | "max" | "neg" | "abs" | "where"):
            # A bare number takes the dimension of whatever it is added to.
            terms = list(zip(node.operands, found, strict=True))[node.operation == "where" :]
            kinds = {dimension for operand, dimension in terms if not isinstance(operand, Number)}
            return kinds.pop() if len(kinds) == 1 else None
        case Call("mul"):
            return _product(found, [1, 1])
        case Call("div"):
            return _product(found, [1, -1])
        case Call("sqrt"):
            return _product(found, [Fraction(1, 2)])
        case Call("pow", (_, Number(power))):
            return _product(found[:1], [power])
        case Call("pow"):
            return RATIO if found[0] == RATIO else None
    return RATIO


def _product(dimensions: list[Dimension | None], powers: list[Fraction | int]) -> Dimension | None:
    force = length = Fraction(0)
    for dimension, power in zip(dimensions, powers, strict=True):
        if dimension is None:
            return None
        force, length = force + dimension.force * power, length + dimension.length * power
    return named_dimension(force, length)
