"""Bare floats for the common case, with a watch for the points at which they cannot be trusted."""

from collections.abc import Callable
from fractions import Fraction
from typing import Any

import numpy as np

from tablegen.formula.evaluate import Test
from tablegen.formula.tree import COMPARISONS

FUNCTIONS: dict[str, Callable[..., Any]] = {
    "add": np.add,
    "sub": np.subtract,
    "mul": np.multiply,
    "div": np.divide,
    "pow": np.power,
    "neg": np.negative,
    "sqrt": np.sqrt,
    "abs": np.abs,
    "min": np.minimum,
    "max": np.maximum,
}

# Of these, only a sum or difference can lose digits, and that is easy to see happening.
OPERATIONS = {*FUNCTIONS, *COMPARISONS, "where", "and", "or"}

_CANCELLATION = 1e-3


class Quick:
    """Marks in `suspect` each point at which a sum lost three digits or more."""

    undefined = np.float64(np.nan)

    def __init__(self, size: int) -> None:
        self.suspect = np.zeros(size, dtype=bool)

    def number(self, value: Fraction) -> Any:
        return np.float64(value)

    def apply(self, operation: str, *operands: Any) -> Any:
        if operation == "pow" and np.ndim(operands[1]) == 0 and operands[1] == 2:
            return np.square(operands[0])
        result = FUNCTIONS[operation](*operands)
        if operation in ("add", "sub"):
            self._watch(result, operands[0] if operands[1].ndim else operands[1])
        return result

    def _watch(self, result: Any, operand: Any) -> None:
        """Digits cancel only between operands of one size, so either will do as the measure."""
        least = result.min()
        if least > 0 and least > _CANCELLATION * max(operand.max(), -operand.min()):
            return
        self.suspect |= np.abs(result) < _CANCELLATION * np.abs(operand)

    def compare(self, test: Test, left: Any, right: Any) -> Any:
        difference = self.apply("sub", left, right)
        return test(difference, 0) + difference * 0  # NaN stays NaN

    def choose(self, condition: Any, chosen: Any, otherwise: Any) -> Any:
        return np.where(condition != 0, chosen, otherwise) + condition * 0

    def root(self, residual: Callable[..., Any], low: Fraction, high: Fraction, *operands: Any) -> Any:
        """Bare floats cannot vouch for a root, so every point is passed on."""
        self.suspect[:] = True
        return self.undefined
