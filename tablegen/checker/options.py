"""The user's options for how a file is read and judged."""

import re
from collections.abc import Iterator, Mapping
from dataclasses import dataclass, field
from fractions import Fraction
from numbers import Integral
from typing import Any

from tablegen.basics.decimals import exact
from tablegen.checker.describing.description import HEADS, LABELS, LEFT_OUT, ROLES, Axis, Description, FieldDescription
from tablegen.checker.structure.notations.choice import NOTATIONS
from tablegen.engine.rounding import Precision
from tablegen.errors import InputError, located, quoted, unknown
from tablegen.reading.headers import symbol_and_unit
from tablegen.spec.model import Spec

Places = Mapping[Any, str] | None  # Each key is a number, a range, or text such as '3-9'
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
    """`description` has what is known of the table. `precisions` is by symbol, with EVERY_VALUE for the rest.

    `units` narrows the search for a method. With `fits_inputs`, a fixed input that nothing gives is found by trial.
    """

    mapping: Mapping[str, str] = field(default_factory=dict)
    description: Description = field(default_factory=Description)
    tolerance: Tolerance = field(default_factory=Tolerance)
    precisions: Mapping[str, Precision] = field(default_factory=dict)
    value: str | None = None
    decimal_mark: str | None = None
    units: str | None = None
    fits_inputs: bool = False

    @property
    def columns(self) -> Mapping[int, str]:
        """The symbols that the user has given to columns, which are counted from 1."""
        return self.description.stated("column", "name")

    @property
    def lines(self) -> Mapping[int, str]:
        return self.description.stated("line", "name")

    def require_suits(self, spec: Spec) -> None:
        for name in filter(None, [*self.precisions, self.value]):
            if name not in spec.solver.steps_by_name:
                raise unknown("value", name, spec.solver.results)
        flags: dict[str, Mapping[Any, str]] = {"--map": self.mapping, "--column": self.columns, "--line": self.lines}
        for flag, targets in flags.items():
            for place, target in targets.items():
                for name, _ in named_in(target, spec):
                    if name not in spec.terms:
                        raise InputError(f"{flag} {place}={target}: {unknown('symbol', name, spec.terms)}")


def options_for(
    *,
    mapping: Mapping[str, str] | None = None,
    columns: Places = None,
    lines: Places = None,
    tolerance: str | float | None = None,
    places: Digits = None,
    figures: Digits = None,
    value: str | None = None,
    decimal: str | None = None,
    units: str | None = None,
) -> Options:
    for name, given in {"map": mapping, "column": columns, "line": lines}.items():
        if not isinstance(given or {}, Mapping) or not all(
            isinstance(target, str) for target in (given or {}).values()
        ):
            raise InputError(f"{name}: {quoted(given)} is not valid. Give a dict whose values are symbols.")
    precisions = _precisions(places, figures)
    if decimal is not None and decimal not in _DECIMAL_MARKS:
        raise unknown("decimal mark", decimal, ["point", "comma"])
    with located("tolerance"):
        widened = Tolerance() if tolerance is None else _tolerance(str(tolerance))
    description = Description(fields=(*stated_fields(columns, "column"), *stated_fields(lines, "line")))
    return Options(mapping or {}, description, widened, precisions, value, _DECIMAL_MARKS.get(decimal or ""), units)


def _precisions(places: Digits, figures: Digits) -> dict[str, Precision]:
    precisions = {name: Precision("places", digits) for name, digits in _by_name(places).items()}
    for name, digits in _by_name(figures).items():
        if name in precisions:
            raise InputError(f"both places and figures are given for {name or 'every value'}. Keep one.")
        precisions[name] = Precision("figures", digits)
    for precision in precisions.values():
        precision.require_sensible()
    return precisions


def named_in(target: str, spec: Spec) -> list[tuple[str, str]]:
    """The symbols that a flag names, with their units. There are several for a label such as '2 × 4': 'b, d'."""

    def split(text: str) -> tuple[str, str]:
        """A name of the spec's own, such as per_inch, may look like a symbol with a unit."""
        return (text, "") if text in spec.terms else symbol_and_unit(text)

    if not target.strip():
        return []
    name, unit = split(target.strip())
    return [split(part.strip()) for part in target.split(",")] if "," in name else [(name, unit)]


def stated_fields(given: Places, axis: Axis) -> Iterator[FieldDescription]:
    """What flags such as --column 3-9=k say. Besides symbols, they may give a role and a notation."""
    for key, target in (given or {}).items():
        words = [word.strip() for word in target.split(",")]
        role = next((word for word in words if word in ROLES), "" if target.strip() else LEFT_OUT)
        notation = next((word for word in words if word in NOTATIONS), "")
        name = ",".join(word for word in target.split(",") if word.strip() not in (role, notation)).strip()
        if role == HEADS and axis == "column":
            role = LABELS
        yield FieldDescription(axis, places_in(key, axis), role, name, notation, is_confirmed=True)


def places_in(key: object, axis: Axis) -> tuple[int, ...]:
    """The numbers that 3, range(3, 10) or '3-9' stands for."""
    text = f"{key[0]}-{key[-1]}" if isinstance(key, range) and key and key.step == 1 else str(key)
    ends = re.fullmatch(r"([1-9][0-9]{0,5})(?: ?[-–] ?([1-9][0-9]{0,5}))?", text)
    if not ends or int(ends[2] or ends[1]) < int(ends[1]):
        raise InputError(
            f"--{axis}: {quoted(key)} is not a {axis}'s place. Count from 1, as in --{axis} 3=k or --{axis} 3-9=k."
        )
    return tuple(range(int(ends[1]), int(ends[2] or ends[1]) + 1))


def _by_name(digits: Digits) -> Mapping[str, int]:
    by_name = digits if isinstance(digits, Mapping) else {} if digits is None else {EVERY_VALUE: digits}
    if not all(isinstance(count, Integral) for count in by_name.values()):
        raise InputError(
            f"{quoted(digits)} is not a count of digits. Give a whole number, or a dict of them by symbol."
        )
    return {name: int(count) for name, count in by_name.items()}


def _tolerance(text: str) -> Tolerance:
    match = re.fullmatch(r"\s*([0-9.]+)\s*(%|units?|)\s*", text)
    if not match:
        raise InputError(f"{quoted(text)} is not valid. Give units of the last place, as in 3, or per cent, as in 1%.")
    if match[2] == "%":
        return Tolerance(fraction=exact(match[1]) / 100)
    return Tolerance(units=max(exact(match[1]), Fraction(1, 2)))
