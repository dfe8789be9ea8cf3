"""The user's say in how a file is read and judged."""

import re
from collections.abc import Mapping
from dataclasses import dataclass, field
from fractions import Fraction

from tablegen.basics.decimals import exact
from tablegen.engine.rounding import Precision
from tablegen.errors import InputError, located, quoted, unknown
from tablegen.spec.model import Spec

Digits = int | Mapping[str, int] | None

EVERY_VALUE = ""
_DECIMAL_MARKS = {"point": ".", ".": ".", "comma": ",", ",": ","}


@dataclass(frozen=True)
class Tolerance:
    """A figure is close within so many units of its last place, or within this fraction of the true value."""

    units: Fraction = Fraction(3, 2)
    fraction: Fraction = Fraction(0)


@dataclass(frozen=True)
class Options:
    """`precisions` is by symbol, with EVERY_VALUE for the rest."""

    mapping: Mapping[str, str] = field(default_factory=dict)
    tolerance: Tolerance = field(default_factory=Tolerance)
    precisions: Mapping[str, Precision] = field(default_factory=dict)
    value: str | None = None
    decimal_mark: str | None = None
    encoding: str | None = None
    sheet: str | None = None


def options_for(
    spec: Spec,
    *,
    mapping: Mapping[str, str] | None = None,
    tolerance: str | float | None = None,
    places: Digits = None,
    figures: Digits = None,
    value: str | None = None,
    decimal: str | None = None,
    encoding: str | None = None,
    sheet: str | None = None,
) -> Options:
    precisions = {name: Precision("places", digits) for name, digits in _by_name(places).items()}
    for name, digits in _by_name(figures).items():
        if name in precisions:
            raise InputError(f"both places and figures are given for {name or 'every value'}. Keep one.")
        precisions[name] = Precision("figures", digits)
    for name in filter(None, [*precisions, value]):
        if name not in spec.solver.steps_by_name:
            raise unknown("value", name, spec.solver.results)
    for precision in precisions.values():
        precision.require_sensible()
    if decimal is not None and decimal not in _DECIMAL_MARKS:
        raise unknown("decimal mark", decimal, ["point", "comma"])
    with located("tolerance"):
        widened = Tolerance() if tolerance is None else _tolerance(str(tolerance))
    return Options(mapping or {}, widened, precisions, value, _DECIMAL_MARKS.get(decimal or ""), encoding, sheet)


def _by_name(digits: Digits) -> Mapping[str, int]:
    return {EVERY_VALUE: digits} if isinstance(digits, int) else digits or {}


def _tolerance(text: str) -> Tolerance:
    match = re.fullmatch(r"\s*([0-9.]+)\s*(%|units?|)\s*", text)
    if not match:
        raise InputError(f"{quoted(text)} will not do. Give units of the last place, as in 3, or per cent, as in 1%.")
    if match[2] == "%":
        return Tolerance(fraction=exact(match[1]) / 100)
    return Tolerance(units=max(exact(match[1]), Tolerance.units))
