"""One walk over a formula's tree, for any arithmetic."""

import operator
from collections.abc import Callable, Mapping
from fractions import Fraction
from typing import Any, Protocol, TypeVar

from tablegen.formula.tree import COMPARISONS, Name, Node, Number

T = TypeVar("T")

Test = Callable[[Any, Any], Any]


class Arithmetic(Protocol[T]):
    """A kind of number. Every kind has a value for 'undefined', which spreads to whatever depends on it."""

    undefined: T

    def number(self, value: Fraction) -> T: ...

    def apply(self, operation: str, *operands: T) -> T:
        """An operator or function of the language, other than a comparison or a choice."""

    def compare(self, test: Test, left: T, right: T) -> T:
        """1 where the test holds and 0 where it does not."""

    def choose(self, condition: T, chosen: T, otherwise: T) -> T: ...

    def root(self, residual: Callable[..., T], low: Fraction, high: Fraction, *operands: T) -> T:
        """The x strictly between `low` and `high` at which residual(x, *operands) is zero."""


def evaluate(node: Node, values: Mapping[str, T], arithmetic: Arithmetic[T]) -> T:
    if isinstance(node, Name):
        return values[node.name]
    if isinstance(node, Number):
        return arithmetic.number(node.value)
    operands = [evaluate(operand, values, arithmetic) for operand in node.operands]
    match node.operation:
        case "where":
            return arithmetic.choose(*operands)
        case "and":
            return arithmetic.choose(operands[0], operands[1], arithmetic.number(Fraction(0)))
        case "or":
            return arithmetic.choose(operands[0], arithmetic.number(Fraction(1)), operands[1])
        case name if name in COMPARISONS:
            return arithmetic.compare(getattr(operator, name), *operands)
        case name:
            return arithmetic.apply(name, *operands)
