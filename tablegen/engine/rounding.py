"""Correctly rounded figures: halves go away from zero unless a side is chosen, and there is no −0."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass
from decimal import ROUND_CEILING, ROUND_FLOOR, ROUND_HALF_UP, Context, Decimal
from typing import Any, Literal

import numpy as np
from numpy.typing import NDArray

from tablegen.basics import limits
from tablegen.basics.decimals import LONGEST_FIGURE
from tablegen.engine.calculation import Calculation
from tablegen.engine.points import Indices
from tablegen.errors import InputError
from tablegen.formula.bounded import EPSILON, Ball
from tablegen.formula.tree import Node

_CONTEXT = Context(prec=1000, rounding=ROUND_HALF_UP)
Rounding = Literal["nearest", "down", "up"]
_MODES = {"nearest": ROUND_HALF_UP, "down": ROUND_FLOOR, "up": ROUND_CEILING}
_MOST_PLACES = 290  # ten to this power is still a float
_PLACES_SPAN = 2 * _MOST_PLACES  # Places may be negative, so they are shifted to lie between 0 and this.


@dataclass(frozen=True)
class Precision:
    """So many decimal places, or so many significant figures. One that `keeps_units` never rounds to tens."""

    kind: Literal["places", "figures"]
    digits: int
    rounding: Rounding = "nearest"
    keeps_units: bool = False

    def require_sensible(self) -> None:
        least = 0 if self.kind == "places" else 1
        if self.digits < least:
            raise InputError(f"{self.kind} = {self.digits} is too few. Give {least} or more.")
        limits.DIGITS.enforce(self.digits)

    def places_at(self, magnitude: Any) -> Any:
        """The places shown of a number whose first digit stands for ten to the power `magnitude`."""
        places = self.digits if self.kind == "places" else self.digits - 1 - magnitude
        return places * (places > 0) if self.keeps_units else places

    def round(self, number: Decimal, rounding: str | None = None) -> Decimal:
        if (self.kind == "places" or self.keeps_units) and number.adjusted() > LONGEST_FIGURE and number:
            return Precision("figures", limits.DIGITS.most).round(number)
        # Twice, because 9.996 to three figures is 10.0 and not 10.00.
        for _ in range(2):
            places = self.places_at(number.adjusted() if number else 0)
            number = number.quantize(Decimal(1).scaleb(-places), rounding or _MODES[self.rounding], _CONTEXT)
        return number or number.copy_abs()

    def __str__(self) -> str:
        if self.kind == "places" and self.digits < 0:
            return f"to the nearest {10**-self.digits}"
        noun = "place" if self.kind == "places" else "significant figure"
        return f"{self.digits} {noun}{'' if self.digits == 1 else 's'}"


USUAL_PRECISION = Precision("figures", 4)


@dataclass(frozen=True)
class Figures:
    """A rounded figure at every point, None where undefined. Tables repeat figures, so each is held once."""

    distinct: list[Decimal | None]
    codes: Indices

    def map(self, function: Callable[[Decimal | None], object]) -> NDArray[np.object_]:
        return np.fromiter(map(function, self.distinct), dtype=object, count=len(self.distinct))[self.codes]


def rounded(calculation: Calculation, wanted: Sequence[tuple[Node, Precision]]) -> list[Figures]:
    balls = calculation.estimates([formula for formula, _ in wanted])
    settled = [_settled(precision, ball) for (_, precision), ball in zip(wanted, balls, strict=True)]
    doubtful = [
        np.flatnonzero((codes == 0) & (ball.doubt | ~np.isnan(ball.value)))
        for (_, codes), ball in zip(settled, balls, strict=True)
    ]
    exact = calculation.exactly([(formula, indices) for (formula, _), indices in zip(wanted, doubtful, strict=True)])
    figures = []
    for (_, precision), (numbers, codes), indices, (more, more_codes) in zip(
        wanted, settled, doubtful, exact, strict=True
    ):
        codes[indices] = 1 + len(numbers) + more_codes
        figures.append(Figures([None if x is None else precision.round(x) for x in (None, *numbers, *more)], codes))
    return figures


def _settled(precision: Precision, ball: Ball) -> tuple[list[Decimal], Indices]:
    """The figures that floats are sure of, and which falls to each point, counting from 1. The other points have 0."""
    with np.errstate(all="ignore"):
        size = np.abs(ball.value)
        magnitude = np.floor(np.log10(np.where(np.isfinite(size) & (size > 0), size, 1)))
        places = np.broadcast_to(precision.places_at(magnitude), size.shape).astype(np.int64)
        scaled, slack = size * 10.0**places, (ball.error + 4 * EPSILON * size) * 10.0**places
        # The size steps up at a half, or else at a whole number, which is half a unit further on.
        is_outward = (ball.value > 0) == (precision.rounding == "up")
        scaled = scaled if precision.rounding == "nearest" else scaled + np.where(is_outward, 0.5, -0.5)
        clear_of_ties = np.abs(scaled % 1 - 0.5) > slack
        sure = clear_of_ties & (slack < 0.01) & (np.abs(places) < _MOST_PLACES) & ~ball.doubt
        if precision.kind == "figures":
            sure &= (size > 0) | (ball.error == 0)
    units = (np.sign(ball.value[sure]) * np.floor(scaled[sure] + 0.5)).astype(np.int64)
    # np.unique is far quicker on single integers than on pairs, so each figure's units and places are packed into one.
    packed, sure_codes = np.unique(units * _PLACES_SPAN + places[sure] + _MOST_PLACES, return_inverse=True)
    unpacked = (divmod(key, _PLACES_SPAN) for key in packed.tolist())
    numbers = [Decimal(whole).scaleb(_MOST_PLACES - shifted_places, _CONTEXT) for whole, shifted_places in unpacked]
    codes = np.zeros(len(size), dtype=np.intp)
    codes[sure] = 1 + sure_codes
    return numbers, codes
