"""Floats that carry a bound on their own error, so that we know which digits need a second look."""

from collections.abc import Callable
from dataclasses import dataclass
from fractions import Fraction
from typing import Any

import numpy as np

from tablegen.formula.evaluate import Test

EPSILON = float(np.finfo(float).eps)

# Inside this range a product of two numbers can neither overflow nor vanish.
_SMALLEST, _LARGEST = 1e-150, 1e150


@dataclass(frozen=True)
class Ball:
    """The true number is within `error` of `value`, or undefined if `value` is NaN.

    Where `doubt` is set, not even that is known: an operand may have been on either side of a comparison or
    of the edge of a function's domain. Each field is an array, or a scalar that stands for one.
    """

    value: Any
    error: Any
    doubt: Any = np.False_
    is_given: bool = False


def given(value: Any) -> Ball:
    """Floats that stand for exact numbers, after at most one change of unit."""
    return Ball(value, 2 * EPSILON * np.abs(value), _out_of_range(value), is_given=True)


def _out_of_range(value: Any) -> Any:
    size = np.abs(value)
    return (size > _LARGEST) | ((size < _SMALLEST) & (size > 0))


def _touches(ball: Ball, edge: float) -> Any:
    return (np.abs(ball.value - edge) <= 2 * ball.error) & (ball.error > 0)


# Each rule gives the result, the error that the operands bring to it, and where it is in doubt.
_Outcome = tuple[Any, Any, Any]


def _multiply(a: Ball, b: Ball) -> _Outcome:
    value = a.value * b.value
    return value, np.abs(a.value) * b.error + (np.abs(b.value) + b.error) * a.error, _out_of_range(value)


def _divide(a: Ball, b: Ball) -> _Outcome:
    value = np.where(b.value == 0, np.nan, a.value / b.value)
    error = (a.error + np.abs(value) * b.error) / (np.abs(b.value) - b.error)
    return value, error, _touches(b, 0) | _out_of_range(value)


def _power(a: Ball, b: Ball) -> _Outcome:
    size = np.abs(a.value)
    if b.is_given and np.ndim(b.value) == 0 and b.value >= 1 and b.value % 1 == 0:  # smooth through zero
        value = a.value**b.value
        error = b.value * (size + a.error) ** (b.value - 1) * a.error
        return value, error, _out_of_range(value) | ((value == 0) & (size > 0))
    undefined = np.isnan(a.value + b.value) | ((size == 0) & (b.value < 0))
    value = np.where(undefined, np.nan, np.power(a.value, b.value))
    spread = np.abs(b.value) * a.error / (size - a.error) + np.abs(np.log(size)) * b.error
    error = np.where(size == 0, 0, np.abs(value) * np.expm1(spread))
    # A negative base needs a whole exponent, and only a given one is known to be whole.
    maybe_whole = (a.value < 0) & (not b.is_given) & (np.abs(b.value - np.round(b.value)) <= b.error)
    vanished = (value == 0) & (size > 0)
    return value, error, _touches(a, 0) | maybe_whole | vanished | _out_of_range(value) | _touches(b, 0)


def _square_root(a: Ball) -> _Outcome:
    value = np.sqrt(a.value)
    return value, np.where(value == 0, 0, a.error / value), _touches(a, 0)


def _logarithm(function: np.ufunc) -> Callable[[Ball], _Outcome]:
    return lambda a: (
        np.where(a.value == 0, np.nan, function(a.value)),
        a.error / (a.value - a.error),
        _touches(a, 0),
    )


def _exponential(a: Ball) -> _Outcome:
    value = np.exp(a.value)
    return value, value * np.expm1(a.error), (value == 0) | _out_of_range(value)


def _tangent(a: Ball) -> _Outcome:
    cosine = np.abs(np.cos(a.value))
    return np.tan(a.value), a.error / (cosine - a.error) ** 2, cosine <= 2 * a.error


def _inverse_circular(function: np.ufunc) -> Callable[[Ball], _Outcome]:
    return lambda a: (
        function(a.value),
        a.error / np.sqrt(1 - (np.abs(a.value) + a.error) ** 2),
        _touches(a, 1) | _touches(a, -1),
    )


def _gentle(function: np.ufunc) -> Callable[..., _Outcome]:
    """The rule for a function whose slope is never steeper than 1."""
    return lambda *balls: (
        function(*(ball.value for ball in balls)),
        sum(ball.error for ball in balls),
        False,
    )


_RULES: dict[str, Callable[..., _Outcome]] = {
    "pi": lambda: (np.float64(np.pi), 0.0, False),
    "add": _gentle(np.add),
    "sub": _gentle(np.subtract),
    "neg": _gentle(np.negative),
    "abs": _gentle(np.abs),
    "min": _gentle(np.minimum),
    "max": _gentle(np.maximum),
    "sin": _gentle(np.sin),
    "cos": _gentle(np.cos),
    "atan": _gentle(np.arctan),
    "mul": _multiply,
    "div": _divide,
    "pow": _power,
    "sqrt": _square_root,
    "ln": _logarithm(np.log),
    "log10": _logarithm(np.log10),
    "exp": _exponential,
    "tan": _tangent,
    "acos": _inverse_circular(np.arccos),
    "asin": _inverse_circular(np.arcsin),
}
# IEEE 754 rounds these to half a unit; numpy's other functions may be a few units out.
_CORRECTLY_ROUNDED = {"pi", "add", "sub", "neg", "abs", "min", "max", "mul", "div", "sqrt"}


class Bounded:
    """The arithmetic of Balls. Use it under np.errstate(all="ignore")."""

    undefined = Ball(np.float64(np.nan), np.float64(0))

    def number(self, value: Fraction) -> Ball:
        ball = given(np.float64(value))
        return Ball(ball.value, 0.0, is_given=True) if value.denominator == 1 and abs(value) < 2**53 else ball

    def apply(self, operation: str, *operands: Ball) -> Ball:
        value, error, doubt = _RULES[operation](*operands)
        for operand in operands:
            doubt = doubt | operand.doubt
        rounding = EPSILON if operation in _CORRECTLY_ROUNDED else 4 * EPSILON
        is_given = operation == "neg" and operands[0].is_given
        return Ball(value, error + rounding * np.abs(value), doubt, is_given)

    def compare(self, test: Test, left: Ball, right: Ball) -> Ball:
        difference = self.apply("sub", left, right)
        is_uncertain = _touches(difference, 0)
        if left.is_given and right.is_given:  # the same float from two decimals: the same decimal
            is_uncertain = is_uncertain & (difference.value != 0)
        truth = np.where(np.isnan(difference.value), np.nan, test(difference.value, 0))
        return Ball(truth, 0.0, difference.doubt | is_uncertain)

    def choose(self, condition: Ball, chosen: Ball, otherwise: Ball) -> Ball:
        holds = condition.value != 0
        return Ball(
            np.where(np.isnan(condition.value), np.nan, np.where(holds, chosen.value, otherwise.value)),
            np.where(holds, chosen.error, otherwise.error),
            np.where(holds, chosen.doubt, otherwise.doubt) | condition.doubt | _touches(condition, 0),
        )

    def root(self, residual: Callable[..., Ball], low: Fraction, high: Fraction, *operands: Ball) -> Ball:
        """A root is trusted only where the residual surely changes sign across its error bound."""
        from scipy.optimize.elementwise import find_root

        def plain_residual(*arrays: Any) -> Any:
            return residual(*(Ball(array, 0.0) for array in arrays)).value

        margin = float(high - low) * 1e-6  # the residual may be singular at the very ends
        bracket = (float(low) + margin, float(high) - margin)
        x = find_root(plain_residual, bracket, args=[operand.value for operand in operands]).x
        error = np.full(np.shape(x), np.inf)
        for width in (1e-9, 1e-11, 1e-13):
            below, above = (residual(Ball(x + side * width, 0.0), *operands) for side in (-1, 1))
            is_uncertain = below.doubt | above.doubt | _touches(below, 0) | _touches(above, 0)
            error = np.where((below.value * above.value < 0) & ~is_uncertain, width, error)
        hopeless = np.False_
        for operand in operands:
            hopeless = hopeless | (np.isnan(operand.value) & ~operand.doubt)
        return Ball(x, error, np.isinf(error) & ~hopeless)
