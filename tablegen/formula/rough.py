"""Bare floats with no watch on their error, for sifting a great many guesses. No printed digit comes from them."""

from collections.abc import Callable
from fractions import Fraction
from typing import Any

import numpy as np

from tablegen.formula.evaluate import Test
from tablegen.formula.quick import FUNCTIONS

_FUNCTIONS: dict[str, Callable[..., Any]] = {
    **FUNCTIONS,
    **{name: getattr(np, name) for name in ("log10", "exp", "sin", "cos", "tan", "acos", "asin", "atan")},
    "ln": np.log,
    "pi": lambda: np.float64(np.pi),
}
_HALVINGS = 18


class Rough:
    """Use it under np.errstate(all="ignore")."""

    undefined = np.float64(np.nan)

    def number(self, value: Fraction) -> Any:
        return np.float64(value)

    def apply(self, operation: str, *operands: Any) -> Any:
        return _FUNCTIONS[operation](*operands)

    def compare(self, test: Test, left: Any, right: Any) -> Any:
        difference = left - right
        return test(difference, 0) + difference * 0  # NaN stays NaN

    def choose(self, condition: Any, chosen: Any, otherwise: Any) -> Any:
        return np.where(condition != 0, chosen, otherwise) + condition * 0

    def root(self, residual: Callable[..., Any], low: Fraction, high: Fraction, *operands: Any) -> Any:
        left, width = np.float64(low + (high - low) / 10**5), float(high - low)
        sign = np.sign(residual(left, *operands))
        for _ in range(_HALVINGS):
            width /= 2
            left = left + width * (sign * residual(left + width, *operands) > 0)
        return left + width / 2
