"""What a law may look like: a sum of a few terms, each a constant times powers or simple functions of the variables."""

import math
from collections.abc import Callable, Iterator, Sequence
from fractions import Fraction
from functools import cache
from itertools import combinations, product
from typing import NamedTuple

import numpy as np

from tablegen.basics.decimals import rounded_text
from tablegen.checker.laws.fitting import robust_fits
from tablegen.checker.laws.model import Data
from tablegen.engine.points import Floats

MAX_VARIABLES = 3  # A printed table has rows, columns and panels.
MAX_INEXACT_TERMS = 3  # A longer sum can follow any smooth run, so it is believed only if it is exact.

# The text and the values of each function. Angles are in degrees.
_FUNCTIONS: dict[str, tuple[str, Callable[[Floats], Floats]]] = {
    "": ("{}", lambda x: x),
    "sin": ("sin({}*pi/180)", lambda x: np.sin(np.radians(x))),
    "cos": ("cos({}*pi/180)", lambda x: np.cos(np.radians(x))),
    "tan": ("tan({}*pi/180)", lambda x: np.where(x % 180 == 90, np.nan, np.tan(np.radians(x)))),
    "half-sin": ("sin({}*pi/360)", lambda x: np.sin(np.radians(x / 2))),
    "half-tan": ("tan({}*pi/360)", lambda x: np.where(x % 360 == 180, np.nan, np.tan(np.radians(x / 2)))),
    "double-cos": ("cos({}*pi/90)", lambda x: np.cos(np.radians(2 * x))),
    "log": ("log10({})", np.log10),
    "log-sin": ("log10(sin({}*pi/180))", lambda x: np.log10(np.sin(np.radians(x)))),
    "log-cos": ("log10(cos({}*pi/180))", lambda x: np.log10(np.cos(np.radians(x)))),
    "log-tan": ("log10(tan({}*pi/180))", lambda x: np.log10(np.tan(np.radians(x)))),
}
_AS_FACTORS = ("sin", "cos", "tan", "half-sin", "half-tan", "log")  # The rest are only added to a constant.
_POWERS = {1: (-2, -1, 0, 0.5, 1, 1.5, 2, 3), 2: (-1, 0, 0.5, 1, 2, 3), 3: (0, 1, 2)}  # by the count of variables
_POWERS_OF_A_FUNCTION = (0.5, 1, 2, 3)  # With any other, such as log(x)**4.5, it would follow most smooth runs.
_LARGEST_POWER = 6  # No engineer's formula has a greater.
_FINEST_POWER = 4  # Hydraulics has thirds and quarters.
_MIN_RANGE_OF_ANGLES = 40  # Degrees. Over so many, a sine is plainly no power of its angle.
_BITS_OF_A_FUNCTION, _BITS_OF_A_FRACTION = 5, 2  # There are about a dozen functions, and few books use them.


class Factor(NamedTuple):
    """A function of a variable to a power. With a `rate`, it is e to the power of that times the variable."""

    variable: int
    power: Fraction = Fraction(1)
    function: str = ""
    rate: str = ""

    def values(self, x: Floats) -> Floats:
        own = x[:, self.variable]
        if self.rate:
            return np.exp(float(self.rate) * own)
        return np.asarray(_FUNCTIONS[self.function][1](own)) ** float(self.power)

    def text(self, names: Sequence[str]) -> str:
        """A negative power is left to the caller, who divides."""
        power, inner = abs(self.power), _FUNCTIONS[self.function][0].format(names[self.variable])
        if self.rate:
            return f"exp({self.rate} * {inner})"
        if power in (1, Fraction(1, 2)):
            return inner if power == 1 else f"sqrt({inner})"
        return f"{inner}**{float(power):g}" if 100 % power.denominator == 0 else f"{inner}**({power})"

    @property
    def bits(self) -> float:
        of_power = math.log2(1 + abs(self.power.numerator)) + _BITS_OF_A_FRACTION * math.log2(self.power.denominator)
        return of_power + _BITS_OF_A_FUNCTION * bool(self.function) + math.log2(10) * len(self.rate.strip("-0."))


Term = tuple[Factor, ...]


class Form(NamedTuple):
    """If it `is_inverted`, the law is one over the sum."""

    terms: tuple[Term, ...]
    is_inverted: bool = False

    @property
    def bits(self) -> float:
        return (
            sum(1 + sum(factor.bits for factor in term) for term in self.terms) + _BITS_OF_A_FUNCTION * self.is_inverted
        )

    def target(self, data: Data) -> Data:
        """What the sum itself must fit."""
        return data._replace(y=1 / data.y, unit=data.unit / data.y**2) if self.is_inverted else data


def designs(forms: Sequence[Form], x: Floats) -> Floats:
    """The value of each term, by form, figure and term. The forms all have as many terms."""
    places = {term: place for place, term in enumerate(dict.fromkeys(term for form in forms for term in form.terms))}
    values = np.array([math.prod((factor.values(x) for factor in term), start=np.ones(len(x))) for term in places])
    return values[[[places[term] for term in form.terms] for form in forms]].transpose(0, 2, 1)


def _monomial(powers: Sequence[float | Fraction]) -> Term:
    return tuple(Factor(variable, Fraction(power)) for variable, power in enumerate(powers) if power)


@cache
def sums(count: int) -> list[list[Form]]:
    """The forms in so many variables that have several terms, grouped so that each group can be fitted at once."""
    monomials = [_monomial(powers) for powers in product(_POWERS[count], repeat=count)]
    cubic = tuple(_monomial(powers) for powers in product(range(4), repeat=count) if sum(powers) <= 3)
    pairs = [Form(pair) for pair in combinations(monomials, 2)]
    pairs += [Form(((), (Factor(0, function=name),))) for name in _FUNCTIONS if name and count == 1]
    linear = ((), *((Factor(variable),) for variable in range(count)))
    groups = [pairs, [Form(linear, is_inverted=True)]]
    if count < MAX_VARIABLES:
        return [*groups, [Form(triple) for triple in combinations(cubic, 3)], [Form(cubic)]]
    return groups


def is_plausible(form: Form, data: Data) -> bool:
    """Over a few degrees a sine is only a straight line, so what is not called an angle must range widely."""
    in_degrees = {factor.variable for term in form.terms for factor in term if factor.function not in ("", "log")}
    is_a_table_of_angles = data.x.shape[1] == 1 and np.ptp(data.x) >= _MIN_RANGE_OF_ANGLES and data.x.max() <= 360
    return in_degrees <= data.angles or bool(is_a_table_of_angles and len(form.terms) == 1)


def products(data: Data, with_functions: bool = True) -> Iterator[Form]:
    """The forms with one term whose powers the logarithms of the figures point to."""
    count = data.x.shape[1]
    yield from (Form((_monomial([power]),)) for power in _POWERS[1] if power and count == 1)
    choices = [[Factor(variable) for variable in range(count)]]
    for variable, name in product(range(count), _AS_FACTORS if with_functions else ()):
        choices.append([Factor(other, function=name * (other == variable)) for other in range(count)])
    for factors in choices:
        slopes = _slopes(np.column_stack([np.log(factor.values(data.x)) for factor in factors]), data)
        for powers in (
            product(*(_simple_powers(slope, with_functions and count == 1) for slope in slopes)) if len(slopes) else ()
        ):
            term = tuple(factor._replace(power=power) for factor, power in zip(factors, powers, strict=True) if power)
            if term and all(abs(factor.power) in _POWERS_OF_A_FUNCTION for factor in term if factor.function):
                yield Form((term,))
    for growth in _slopes(data.x, data).tolist() if count == 1 and with_functions else ():
        yield from (Form(((Factor(0, rate=rounded_text(growth, digits)),),)) for digits in range(2, 7))


def _slopes(columns: Floats, data: Data) -> Floats:
    """Those of the figures' logarithms against the columns. It is empty if too few figures have logarithms."""
    usable = np.isfinite(columns).all(axis=1) & (data.y != 0)
    if usable.sum() < columns.shape[1] + 2:
        return np.zeros(0)
    size, design = np.abs(data.y[usable]), np.column_stack([columns[usable], np.ones(usable.sum())])
    slopes: Floats = robust_fits(design[None], np.log(size), data.unit[usable] / size)[0, :-1]
    return slopes if (np.abs(slopes) <= _LARGEST_POWER).all() else np.zeros(0)


def _simple_powers(slope: float, may_be_measured: bool) -> set[Fraction]:
    """A power such as 1.47 comes from experiment. With several such powers, a law could follow almost any table."""
    simple = {Fraction(round(slope)), Fraction(round(2 * slope), 2), Fraction(slope).limit_denominator(_FINEST_POWER)}
    return simple | {Fraction(round(100 * slope), 100)} if may_be_measured else simple
