"""High precision in mpmath, one point at a time, for the digits that floats leave in doubt."""

import operator
from collections.abc import Callable
from decimal import Decimal
from fractions import Fraction
from functools import lru_cache
from typing import Any

import mpmath

from tablegen.formula.evaluate import Test

_OPERATORS: dict[str, Callable[..., Any]] = {
    "add": operator.add,
    "sub": operator.sub,
    "mul": operator.mul,
    "div": operator.truediv,
    "neg": operator.neg,
    "abs": abs,
    "min": min,
    "max": max,
}
_BASE_DIGITS = 200
_GREATEST_LOGARITHM = 20_000  # beyond e to this power, a number has overflowed or vanished


def precise_for(inputs: list[Fraction]) -> "Precise":
    """An arithmetic with digits to spare for these inputs: the longer they are, the more can cancel."""
    bits = max((max(abs(x.numerator), x.denominator).bit_length() for x in inputs), default=0)
    return _precise(_BASE_DIGITS + 100 * (bits // 32))


class Precise:
    """Numbers that agree in the first half of their digits are equal.

    That makes a tie reached through a root or a third an exact tie, and a moment that should vanish exactly
    zero. None is the undefined value.
    """

    undefined: Any = None

    def __init__(self, digits: int) -> None:
        self._mp = mpmath.mp.clone()
        self._mp.dps = digits
        self._noise = self._mp.mpf(10) ** -(digits // 2)

    def decimal(self, value: Any) -> Decimal | None:
        """A result cut to its trustworthy digits; None if undefined or beyond the range of floats."""
        if value is None or abs(value) > 1e305:
            return None
        return Decimal(self._mp.nstr(value, self._mp.dps // 2 - 10))

    def number(self, value: Fraction) -> Any:
        return self._mp.mpf(value.numerator) / value.denominator

    def apply(self, operation: str, *operands: Any) -> Any:
        if any(operand is None for operand in operands):
            return None
        try:
            result = (
                _OPERATORS[operation](*operands) if operation in _OPERATORS else self._function(operation, *operands)
            )
        except ZeroDivisionError:
            return None
        if not isinstance(result, self._mp.mpf) or not self._mp.isfinite(result):
            return None
        if operation in ("add", "sub", "sin", "cos") and abs(result) < self._noise * abs(operands[0]):
            return self._mp.zero
        bits = self._mp.mag(result) if result else 0
        if abs(bits) > 2 * _GREATEST_LOGARITHM:
            return None if bits > 0 else self._mp.zero
        return result

    def _function(self, name: str, *operands: Any) -> Any:
        mp = self._mp
        if name == "pi":
            return +mp.pi
        x = operands[0]
        if name == "pow":
            exponent = self._whole_if_near(operands[1])
            return self._beyond_range(exponent * mp.ln(abs(x)) if x else 0, lambda: mp.power(x, exponent))
        if name == "exp":
            return self._beyond_range(x, lambda: mp.exp(x))
        if name == "tan":
            return self.apply("div", self.apply("sin", x), self.apply("cos", x))
        if name in ("sin", "cos") and abs(x) > 1e40:  # too few digits are left to place the angle
            return None
        return getattr(mp, name)(self._whole_if_near(x))

    def _beyond_range(self, logarithm: Any, compute: Callable[[], Any]) -> Any:
        if abs(logarithm) <= _GREATEST_LOGARITHM:
            return compute()
        return None if logarithm > 0 else self._mp.zero

    def _whole_if_near(self, x: Any) -> Any:
        whole = self._mp.nint(x)
        return whole if abs(x - whole) < self._noise * abs(whole) else x

    def compare(self, test: Test, left: Any, right: Any) -> Any:
        difference = self.apply("sub", left, right)
        return None if difference is None else self._mp.mpf(int(test(difference, 0)))

    def choose(self, condition: Any, chosen: Any, otherwise: Any) -> Any:
        return None if condition is None else chosen if condition else otherwise

    def root(self, residual: Callable[..., Any], low: Fraction, high: Fraction, *operands: Any) -> Any:
        """Bisection and then secants, on a scale that stretches the ends of the bracket."""
        mp = self._mp

        def unstretched(u: Any) -> Any:
            return self.number(low) + self.number(high - low) / (1 + mp.exp(-u))

        def at(u: Any) -> Any:
            value = residual(unstretched(u), *operands)
            if value is None:
                raise ArithmeticError
            return value

        left, right = mp.mpf(-mp.dps // 4), mp.mpf(mp.dps // 4)
        try:
            sign = mp.sign(at(left))
            if sign * at(right) >= 0:
                return None
            while right - left > 1e-3:
                middle = (left + right) / 2
                left, right = (middle, right) if sign * at(middle) > 0 else (left, middle)
            return unstretched(mp.findroot(at, (left, right), solver="secant", verify=False))
        except ArithmeticError:
            return None


_precise = lru_cache(maxsize=None)(Precise)
