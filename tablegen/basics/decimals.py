"""Exact numbers to and from text."""

import re
from collections.abc import Callable
from decimal import (
    ROUND_HALF_EVEN,
    ROUND_HALF_UP,
    Context,
    Decimal,
    DivisionByZero,
    InvalidOperation,
    Overflow,
    localcontext,
)
from fractions import Fraction
from functools import wraps
from typing import ParamSpec, TypeVar

from tablegen.basics import limits
from tablegen.errors import InputError, quoted

P = ParamSpec("P")
R = TypeVar("R")

NUMBER = r"[-+]?(?:[0-9]+(?:\.[0-9]*)?|\.[0-9]+)(?:[eE][-+]?[0-9]+)?"
THOUSANDS_SPACE = "\u00a0"
MINUS = "−"

# A figure that would need more digits than this is written with a power of ten.
LONGEST_FIGURE = 30


def in_own_context(function: Callable[P, R]) -> Callable[P, R]:
    """The caller's decimal precision, rounding and traps neither reach the function nor are changed by it."""

    @wraps(function)
    def shielded(*arguments: P.args, **keywords: P.kwargs) -> R:
        with localcontext(Context(28, ROUND_HALF_EVEN, traps=[InvalidOperation, DivisionByZero, Overflow])):
            return function(*arguments, **keywords)

    return shielded


def exact(text: str) -> Fraction:
    """The number that `text` spells, refused before it is built if it is absurdly long or large."""
    limits.NUMBER_LENGTH.enforce(len(text))
    if not re.fullmatch(NUMBER, text):
        raise InputError(f"{quoted(text)} is not a finite number. Write digits, such as 0.008 or 16000.")
    digits, _, power = text.lower().partition("e")
    limits.NUMBER_EXPONENT.enforce(abs(int(power or 0) + Decimal(digits).adjusted()))
    return Fraction(text)


def to_figures(number: Fraction | Decimal, figures: int) -> Decimal:
    """`number` to at most so many significant figures, halves away from zero, without trailing zeros."""
    context = Context(prec=figures, rounding=ROUND_HALF_UP)
    numerator, denominator = number.as_integer_ratio()
    return context.divide(numerator, denominator).normalize(context)


def brief(number: Fraction) -> Decimal:
    """An input as it is shown: whole if it is a decimal of ordinary length, else to six figures."""
    whole = to_figures(number, 20)
    return whole if whole == number else to_figures(number, 6)


def places_of(number: Decimal) -> int:
    """The position of the last digit: 2 for 0.25, and -2 for 12 100 to three figures."""
    return -int(number.as_tuple().exponent)


def plain_text(number: Decimal) -> str:
    """A figure for programs to read: 12100, -0.192."""
    length = max(number.adjusted(), 0) + max(places_of(number), 0)
    return format(number, "e" if length > LONGEST_FIGURE else "f")


def book_text(number: Decimal, decimal_mark: str = ".") -> str:
    """A figure for people to read: 12 100, −0.192. Four digits stand unspaced, as in the treatise."""
    text = plain_text(number)
    if number.adjusted() >= 4 and "e" not in text:
        text = format(number, ",f").replace(",", THOUSANDS_SPACE)
    return text.replace("-", MINUS).replace(".", decimal_mark)


def fraction_text(number: Fraction) -> str:
    """Such as 1 1/8."""
    whole, part = divmod(abs(number), 1)
    return ("-" if number < 0 else "") + (f"{whole or ''} {part or ''}".strip() or "0")


def float_text(number: float) -> str:
    """The shortest text that reads back as `number`; empty for NaN."""
    text = repr(number + 0.0)
    if "e" in text:
        return plain_text(Decimal(text))
    return "" if text == "nan" else text.removesuffix(".0")


def rounded_text(number: float, figures: int = 6) -> str:
    """A finite float to so many significant figures, for messages and working."""
    return plain_text(to_figures(Decimal(repr(float(number))), figures))
