"""Choosing the shortest constants that fit, and naming those that are well known."""

import math
from collections.abc import Iterator, Sequence
from decimal import Decimal
from fractions import Fraction
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from tablegen.basics.decimals import plain_text, to_figures
from tablegen.checker.laws.fitting import EXACT, are_sound, bits_missed, robust_fits
from tablegen.checker.laws.forms import Form, designs
from tablegen.checker.laws.model import Data
from tablegen.engine.points import Floats

_BITS_PER_DIGIT = math.log2(10)
_MAX_DIGITS = 8  # No printed table needs more of a constant.
_MAX_DIGITS_OF_A_DIVISOR = 4  # A longer one is no likelier than the decimal that it stands for.
_LARGEST_DENOMINATOR = 36  # The sums of powers have sixths and thirtieths, and the foot has twelfths.
_FINEST_EXACT = 100_000  # The constants of an exact law are fractions, and this bounds their denominators.
_MIN_DIGITS_TO_NAME = 3  # A shorter number is near some known constant by chance.

_KNOWN = {
    "π": math.pi, "π/4": math.pi / 4, "π/6": math.pi / 6, "π/12": math.pi / 12, "π/180": math.pi / 180,
    "π/576": math.pi / 576, "180/π": 180 / math.pi, "1/π": 1 / math.pi, "√2": 2**0.5, "√3": 3**0.5,
    "the millimetres in an inch": 25.4, "the centimetres in an inch": 2.54, "the metres in a foot": 0.3048,
    "the feet in a metre": 1 / 0.3048, "the inches in a metre": 1 / 0.0254, "the kilometres in a mile": 1.609344,
    "the pounds in a kilogram": 2.2046226, "the kilograms in a pound": 0.45359237,
    "the US gallons in a cubic foot": 1728 / 231, "the pounds in a cubic foot of water, as it was usually taken": 62.5,
    "the pounds in a cubic foot of water": 62.4, "the natural logarithm of 10": math.log(10),
}  # fmt: skip


class Constant(NamedTuple):
    """A number as a formula would write it: one decimal over another."""

    above: Decimal
    below: Decimal = Decimal(1)

    @property
    def value(self) -> float:
        return float(self.above) / float(self.below)

    @property
    def bits(self) -> float:
        parts = [part for part in (abs(self.above), self.below) if part not in (0, 1)]
        return sum(1 + _BITS_PER_DIGIT * len(part.normalize().as_tuple().digits) for part in parts) + (self.below != 1)


class Fitted(NamedTuple):
    """A form with its constants. None of them is zero."""

    form: Form
    constants: list[Constant]

    @property
    def bits(self) -> float:
        return self.form.bits + sum(constant.bits for constant in self.constants)

    def least_share(self, x: Floats) -> float:
        """The greatest share of the sum that its least important term ever has."""
        terms = np.abs(designs([self.form], x)[0] * [constant.value for constant in self.constants])
        return float(np.nan_to_num(terms / terms.sum(axis=1, keepdims=True)).max(axis=0).min())

    def values(self, x: Floats) -> Floats:
        total: Floats = designs([self.form], x)[0] @ [constant.value for constant in self.constants]
        return 1 / total if self.form.is_inverted else total

    def text(self, names: Sequence[str]) -> str:
        text = ""
        for term, constant in sorted(
            zip(self.form.terms, self.constants, strict=True), key=lambda one: one[1].above < 0
        ):
            above = [plain_text(abs(constant.above))] * (abs(constant.above) != 1)
            above += [factor.text(names) for factor in term if factor.power > 0]
            below = [factor.text(names) for factor in term if factor.power < 0]
            below += [plain_text(constant.below)] * (constant.below != 1)
            text += (" - " if constant.above < 0 else " + ") + " / ".join([" * ".join(above) or "1", *below])
        text = text.removeprefix(" + ") if text.startswith(" + ") else f"-{text[3:]}"
        return f"1 / ({text})" if self.form.is_inverted else text


def with_short_constants(form: Form, data: Data) -> Fitted | None:
    """Fix the constants one by one, each at the value whose digits and misses together cost the least."""
    _, y, unit, _ = form.target(data)
    design = designs([form], data.x)[0]
    present = robust_fits(design[None], y, unit)[0]
    columns, wanted = design / unit[:, None], y / unit
    misses = np.abs(columns @ present - wanted)
    is_sound = are_sound(misses)
    if is_sound.sum() <= len(form.terms):
        return None
    if np.median(misses[is_sound]) < EXACT:
        exact = _least_squares(columns, wanted[None], misses < EXACT)[0].tolist()
        fractions = [Fraction(value).limit_denominator(_FINEST_EXACT) for value in exact]
        if np.median(np.abs(columns @ np.array(fractions, dtype=float) - wanted)[is_sound]) < EXACT:
            return _without_zeros(form, list(map(_exactly, fractions)))
    free, fixed = list(np.argsort(np.abs(columns[is_sound] * present).max(axis=0))), {}
    while free:
        estimate = _least_squares(columns[:, free], wanted[None], is_sound)[0, 0]
        place, *free = free
        candidates = list(dict.fromkeys(_roundings(float(estimate))))
        rests = wanted - np.array([[candidate.value] for candidate in candidates]) * columns[:, place]
        misses = np.abs(rests - _least_squares(columns[:, free], rests, is_sound) @ columns[:, free].T)
        best = int(np.argmin(bits_missed(misses) + [candidate.bits for candidate in candidates]))
        fixed[place], wanted = candidates[best], rests[best]
    return _without_zeros(form, [fixed[place] for place in sorted(fixed)])


def _without_zeros(form: Form, constants: list[Constant]) -> Fitted | None:
    terms = tuple(term for term, constant in zip(form.terms, constants, strict=True) if constant.above)
    return Fitted(form._replace(terms=terms), [one for one in constants if one.above]) if any(terms) else None


def _exactly(fraction: Fraction) -> Constant:
    if _FINEST_EXACT % fraction.denominator == 0:
        return Constant((Decimal(fraction.numerator) / fraction.denominator).normalize())
    return Constant(Decimal(fraction.numerator), Decimal(fraction.denominator))


def _least_squares(columns: Floats, wanted: Floats, is_sound: NDArray[np.bool_]) -> Floats:
    """The constants that best give each row of what is `wanted`, over the sound figures."""
    scale = np.abs(columns[is_sound]).max(axis=0) + np.finfo(float).tiny
    constants: Floats = wanted[:, is_sound] @ np.linalg.pinv(columns[is_sound] / scale).T / scale
    return constants


def _roundings(value: float) -> Iterator[Constant]:
    yield Constant(Decimal(0))
    if not 1e-30 < abs(value) < 1e30:
        return
    fraction = Fraction(value).limit_denominator(_LARGEST_DENOMINATOR)
    for digits in range(1, _MAX_DIGITS + 1):
        near = to_figures(Fraction(value), digits)
        step = Decimal(1).scaleb(near.adjusted() - digits + 1)
        yield from (Constant((near + offset * step).normalize()) for offset in (0, -1, 1))
        if digits <= _MAX_DIGITS_OF_A_DIVISOR and abs(value) < 1:
            yield Constant(Decimal(1 if value > 0 else -1), to_figures(Fraction(1 / abs(value)), digits).normalize())
    if abs(fraction.numerator) <= _LARGEST_DENOMINATOR:
        yield Constant(Decimal(fraction.numerator), Decimal(fraction.denominator))


def known_as(number: Decimal) -> str:
    """The name of the well-known constant that rounds to this number, if there is one."""
    digits = len(number.normalize().as_tuple().digits)
    names = (name for name, value in _KNOWN.items() if to_figures(Fraction(value), digits) == number)
    return next(names, "") if digits >= _MIN_DIGITS_TO_NAME else ""
