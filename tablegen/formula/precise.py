"""High precision in MPFR, for the digits that floats leave in doubt. Many points are calculated at a time."""

from collections.abc import Callable, Iterable, Iterator
from decimal import Decimal
from fractions import Fraction
from functools import lru_cache
from itertools import repeat
from typing import Any

import gmpy2

from tablegen.formula.evaluate import Test

# A number for each point, or one that stands for all. NaN is the undefined value.
Numbers = list[Any]

_BASE_DIGITS = 200
_MOST_BITS = 40_000  # beyond two to this power, a number has overflowed or vanished
_IN_MPFR = {"neg": "minus", "ln": "log"}
_BISECTIONS, _MOST_SECANTS = 20, 40
_NAN = gmpy2.nan()


def digits_for(inputs: Iterable[Fraction | None]) -> int:
    """Digits to spare for these inputs: the longer they are, the more can cancel."""
    bits = max((max(abs(x.numerator), x.denominator).bit_length() for x in inputs if x), default=0)
    return _BASE_DIGITS + 100 * (bits // 32)


def _zip_broadcast(*operands: Numbers) -> Iterator[tuple[Any, ...]]:
    size = max(map(len, operands))
    return zip(*(operand if len(operand) == size else repeat(operand[0], size) for operand in operands), strict=True)


class Precise:
    """Numbers that agree in the first half of their digits are equal.

    That makes a tie reached through a root or a third an exact tie, and a moment that should vanish exactly zero.
    """

    def __init__(self, digits: int) -> None:
        self.undefined: Numbers = [_NAN]
        self._digits, bits = digits, round(digits * 3.322)
        self._context = gmpy2.context(precision=bits, emax=_MOST_BITS + bits, emin=-_MOST_BITS - bits)
        self._noise_bits = bits // 2
        self._one = lru_cache(maxsize=None)(lambda above, below: gmpy2.mpfr(gmpy2.mpq(above, below), bits))

    def numbers(self, values: Iterable[Fraction | None]) -> Numbers:
        return [_NAN if value is None else self._one(value.numerator, value.denominator) for value in values]

    def number(self, value: Fraction) -> Numbers:
        return self.numbers([value])

    def decimals(self, values: Numbers) -> list[Decimal | None]:
        """Results cut to their trustworthy digits; None if undefined or beyond the range of floats."""

        def decimal(value: Any) -> Decimal:
            digits, power, _ = value.digits(10, self._digits // 2 - 10)
            digits = digits.rstrip("0")
            return Decimal(f"{digits}e{power - len(digits.lstrip('-'))}" if value else 0)

        return [decimal(value) if -1e305 <= value <= 1e305 else None for value in values]

    def apply(self, operation: str, *operands: Numbers) -> Numbers:
        if operation == "pi":
            return [self._context.const_pi()]
        if operation == "tan":
            return self.apply("div", self.apply("sin", *operands), self.apply("cos", *operands))
        function, is_finite, size = self._function(operation), gmpy2.is_finite, gmpy2.get_exp
        with self._context.copy():  # before gmpy2 2.3, a context's own division heeds only the one in force
            results = [x if is_finite(x := function(*point)) else _NAN for point in _zip_broadcast(*operands)]
        if operation not in ("add", "sub", "sin", "cos"):
            return results
        zero, noise = self._one(0, 1), self._noise_bits
        return [
            zero if x == x and y and size(x) + noise < size(y) else x for x, y in _zip_broadcast(results, operands[0])
        ]

    def _function(self, name: str) -> Callable[..., Any]:
        if name in ("min", "max"):
            return lambda x, y: (min if name == "min" else max)(x, y) if x == x and y == y else _NAN
        function = getattr(self._context, _IN_MPFR.get(name, name))
        if name in ("add", "sub", "mul", "div", "neg", "abs", "exp"):
            return function
        if name == "pow":
            return lambda x, y: function(x, self._whole_if_near(y)) if x == x and y == y else _NAN
        if name in ("sin", "cos"):  # in a vast angle, too few digits are left to place it
            return lambda x: function(x) if -1e40 <= x <= 1e40 else _NAN
        return lambda x: function(self._whole_if_near(x))

    def _whole_if_near(self, x: Any) -> Any:
        if x != x or gmpy2.is_integer(x):
            return x
        whole = self._context.rint(x)
        return whole if gmpy2.get_exp(self._context.sub(x, whole)) + self._noise_bits < gmpy2.get_exp(x) else x

    def compare(self, test: Test, left: Numbers, right: Numbers) -> Numbers:
        return [self._one(int(test(x, 0)), 1) if x == x else _NAN for x in self.apply("sub", left, right)]

    def choose(self, condition: Numbers, chosen: Numbers, otherwise: Numbers) -> Numbers:
        return [_NAN if x != x else y if x else z for x, y, z in _zip_broadcast(condition, chosen, otherwise)]

    def root(self, residual: Callable[..., Numbers], low: Fraction, high: Fraction, *operands: Numbers) -> Numbers:
        """Bisection and then secants, on a scale that stretches the ends of the bracket."""
        start, length = self.number(low)[0], self.number(high - low)[0]

        def unstretched(places: Numbers) -> Numbers:
            return [start + length / (1 + gmpy2.exp(-u)) for u in places]

        def at(places: Numbers) -> Numbers:
            return residual(unstretched(places), *operands)

        with self._context.copy():
            left, right = (self.number(Fraction(side * self._digits, 4)) for side in (-1, 1))
            at_left, at_right = at(left), at(right)
            left = [u if x * y < 0 else _NAN for u, x, y in _zip_broadcast(left, at_left, at_right)]
            for _ in range(_BISECTIONS):
                middle = [(u + v) / 2 for u, v in _zip_broadcast(left, right)]
                is_left = self.compare(lambda x, zero: x > zero, self.apply("mul", at_left, at(middle)), [0])
                left, right = self.choose(is_left, middle, left), self.choose(is_left, right, middle)
            at_left = at(left)
            for _ in range(_MOST_SECANTS):
                at_right = at(right)
                steps = [
                    y * (v - u) / (y - x) if y != x else 0
                    for u, v, x, y in _zip_broadcast(left, right, at_left, at_right)
                ]
                left, at_left, right = right, at_right, [v - step for v, step in _zip_broadcast(right, steps)]
                if not any(abs(step) * 2**self._noise_bits > 1 for step in steps):
                    break
            return unstretched(right)
