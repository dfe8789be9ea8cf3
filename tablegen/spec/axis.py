"""The exact values that one input takes."""

import re
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, replace
from decimal import Decimal
from fractions import Fraction
from functools import cached_property
from math import isfinite, lcm

import numpy as np

from tablegen.basics import limits
from tablegen.basics.decimals import brief, to_figures
from tablegen.basics.units import System, Unit
from tablegen.engine.points import Floats, Indices, Series, fixed
from tablegen.errors import InputError, unknown
from tablegen.spec.amounts import Amount, amount, from_text, pint_parts, without_noise
from tablegen.spec.term import Term

_RANGE_KEYS = ("from", "to", "step")
_FINEST_FRACTION = 64
_LARGEST_VALUE = 1e302  # A float holds up to 1e308, and a value must still fit when its unit is changed.


@dataclass(frozen=True)
class Progression:
    """A range, held by its ends so that a long one costs nothing until it is used."""

    start: Fraction
    step: Fraction
    count: int

    def __len__(self) -> int:
        return self.count

    def __getitem__(self, index: int) -> Fraction:
        return self.start + self.step * range(self.count)[index]

    def floats(self, indices: Indices, size: Fraction) -> Floats:
        """Whole numbers over one denominator, so that each float is the nearest to its exact value."""
        start, step = self.start / size, self.step / size
        denominator = lcm(start.denominator, step.denominator)
        first, stride = int(start * denominator), int(step * denominator)
        fits = max(abs(first) + stride * self.count, denominator) < 2**53
        return ((first + stride * indices.astype(np.int64 if fits else object)) / denominator).astype(float)


@dataclass(frozen=True)
class Axis:
    """Values in the base units of the spec's system. `typed_unit` is the one that they were all given in.

    Values that were typed `as_fractions` are shown so. There are as many `names` as values, or none. An axis that
    `is_by_name` shows only those, as it does for supports and for bar numbers.
    """

    values: tuple[Fraction, ...] | Progression
    typed_unit: Unit | None = None
    as_fractions: bool = False
    names: tuple[str, ...] = ()
    is_by_name: bool = False

    def __len__(self) -> int:
        return len(self.values)

    def __getitem__(self, index: int) -> Fraction:
        return self.values[index]

    def floats(self, indices: Indices, size: Fraction = Fraction(1)) -> Floats:
        """The values at `indices`, measured in a unit of the given size."""
        if isinstance(self.values, Progression):
            return self.values.floats(indices, size)
        if size not in self._listed_floats:
            self._listed_floats[size] = np.array([float(value / size) for value in self.values])
        return self._listed_floats[size][indices]

    @cached_property
    def _listed_floats(self) -> dict[Fraction, Floats]:
        return {}

    def decimals(self, size: Fraction) -> list[Decimal]:
        """Every value as it is shown in a unit of the given size."""
        if isinstance(self.values, Progression):  # far quicker than in fractions, where it is exact
            ends = (self.values.start / size, self.values.step / size, self[-1] / size)
            start, step, _ = decimals = [to_figures(end, 12) for end in ends]
            if decimals == list(ends):
                return [(start + step * index).normalize() for index in range(len(self))]
        return [brief(self[index] / size) for index in range(len(self))]

    def series(self, indices: Indices) -> Series:
        if len(self) == 1:
            return fixed(self[0])
        return Series(self.floats(indices), lambda point: self[int(indices[point])])

    def named(self, names: Sequence[str]) -> "Axis":
        if names and len(names) != len(self):
            raise InputError(f"it has {len(self)} values but {len(names)} names. Give a name for each value.")
        return replace(self, names=tuple(names), is_by_name=False) if names else self

    def extremes(self) -> tuple[Fraction, ...]:
        """The least value that is not zero, and the greatest."""
        values = self.values if isinstance(self.values, tuple) else (self[0], self[min(1, len(self) - 1)], self[-1])
        return min(filter(None, values), default=Fraction(0)), max(values)

    def only(self, index: int) -> "Axis":
        return replace(self, values=(self[index],), names=self.names[index : index + 1])

    def chosen(self, raw: object) -> "Axis | None":
        """The values that a setting such as 'M15, M20' names, if it names any."""
        texts = raw.split(",") if isinstance(raw, str) else raw if isinstance(raw, list | tuple) else []
        folded, wanted = [name.casefold() for name in self.names], [str(text).strip().casefold() for text in texts]
        if self.is_by_name or not set(wanted) & set(folded):
            return None
        if strangers := [text for text in wanted if text not in folded]:
            raise unknown("name", strangers[0], self.names)
        places = [folded.index(text) for text in wanted]
        return replace(
            self, values=tuple(self[index] for index in places), names=tuple(self.names[index] for index in places)
        )

    def same_as(self, other: "Axis") -> bool:
        return len(self) == len(other) and all(self[index] == other[index] for index in range(len(self)))


def amounts_in(raw: object) -> list[Amount]:
    """Every amount that an input's entry mentions: the three of a range, or all of a list."""
    if isinstance(raw, Mapping):
        for key in raw:
            if key not in _RANGE_KEYS:
                raise unknown(
                    "key", key, [*_RANGE_KEYS, "value", "values", "unit", "label", "symbol", "names", "places"]
                )
        for key in _RANGE_KEYS:
            if key not in raw:
                raise InputError(f"the range has no '{key}'. Write it as {{ from = 500, to = 900, step = 50 }}.")
        return [amount(raw[key]) for key in _RANGE_KEYS]
    if hasattr(raw, "magnitude"):
        raw, unit = pint_parts(raw)
        return [replace(typed, unit=unit) for typed in amounts_in(raw)]
    if getattr(raw, "dtype", None) == np.float32:  # 0.01 widened as it stands would be 0.009999999776
        raw = np.asarray(raw).astype(str)
    items = raw.tolist() if hasattr(raw, "tolist") else raw
    if not isinstance(items, list | tuple | range):
        items = [items]
    if not items:
        raise InputError("the list is empty. Give at least one value.")
    largest = max((abs(item) for item in items if isinstance(item, float) and isfinite(item)), default=0)
    return [amount(without_noise(item, largest) if isinstance(item, float) else item) for item in items]


def bar_numbers_in(raw: object) -> list[str]:
    """Such as ['#4', '#5', '#6'], if that is all that a setting gives, in a list or a range such as #4 to #6."""
    text = ",".join(map(str, raw)) if isinstance(raw, list | tuple) else raw if isinstance(raw, str) else ""
    if ends := re.fullmatch(r"#([0-9]{1,2}) ?(?:to|:) ?#([0-9]{1,2})", text.strip()):
        return [f"#{number}" for number in range(int(ends[1]), int(ends[2]) + 1)]
    numbers = [re.fullmatch(r"(?i)(?:#|no\.?) ?([0-9]{1,3})", part.strip()) for part in text.split(",")]
    return [f"#{number[1]}" for number in numbers if number] if all(numbers) else []


def read_setting(raw: object, term: Term, system: System, may_repeat: bool = False) -> Axis:
    """Like `read_axis`, but text may hold a list or a range, as on the command line."""
    if term.quantity.is_bar_size and (numbers := bar_numbers_in(raw)):
        return read_axis(numbers, term, system, may_repeat)
    raw = term.quantity.numbered(raw)
    if isinstance(raw, range) and raw.step > 0 and raw:
        raw = {"from": raw.start, "to": raw[-1], "step": raw.step}
    return read_axis(from_text(raw) if isinstance(raw, str) else raw, term, system, may_repeat)


def read_axis(raw: object, term: Term, system: System, may_repeat: bool = False) -> Axis:
    """The values of a number, a list or a range. A number without a unit is in the unit that the term is shown in."""
    amounts = amounts_in(term.quantity.numbered(raw))
    units = _units_of(amounts, term, system)
    values = [typed.number * unit.size for typed, unit in zip(amounts, units, strict=True)]
    if any(value and not 1 / _LARGEST_VALUE <= abs(value) <= _LARGEST_VALUE for value in values):
        raise InputError("a value is too large or too small to work with. Give a number nearer to 1.")
    has_one_unit = len(set(units)) == 1
    typed_unit = units[0] if has_one_unit and units[0].size != term.unit.size else None
    as_fractions = has_one_unit and any(typed.is_fraction for typed in amounts)
    if isinstance(raw, Mapping):
        return Axis(_checked_range(values, amounts, term), typed_unit, as_fractions)
    _check_list(values, amounts, term, may_repeat)
    names = [term.quantity.choices[int(value)] for value in values if term.quantity.choices]
    if term.quantity.is_bar_size:  # A #9 bar is 1.128 in across, which is no fraction of a foot rule.
        names = bar_numbers_in(raw)
        as_fractions &= all(_FINEST_FRACTION % typed.number.denominator == 0 for typed in amounts)
    return Axis(tuple(values), typed_unit, as_fractions, tuple(names), is_by_name=bool(names))


def in_own_units(axis: Axis, term: Term, system: System) -> Axis:
    """The axis as a page shows it. Values that were typed in another system's unit are shown in this one's."""
    if axis.typed_unit is None or system.owns(axis.typed_unit):
        return axis
    usual = term.quantity.usual_unit(system)
    return replace(axis, typed_unit=usual if usual.size != 1 == term.unit.size else None, as_fractions=False)


def _units_of(amounts: list[Amount], term: Term, system: System) -> list[Unit]:
    stated = {typed.unit: system.unit(typed.unit, term.quantity.dimension) for typed in amounts if typed.unit}
    if len({unit.dimension for unit in stated.values()}) > 1:
        raise InputError("its values have units of different kinds. Give them all in one unit.")
    return [stated.get(typed.unit, term.unit) for typed in amounts]


def _checked_range(values: list[Fraction], amounts: list[Amount], term: Term) -> Progression:
    if len({bool(typed.unit) for typed in amounts}) > 1:
        raise InputError("only part of the range has a unit. Give one to from, to and step alike.")
    progression = _progression(values, amounts)
    for index in (0, -1, min(1, len(progression) - 1)):
        term.quantity.require(progression[index])
    return progression


def _check_list(values: list[Fraction], amounts: list[Amount], term: Term, may_repeat: bool) -> None:
    seen = set()
    for value, typed in zip(values, amounts, strict=True):
        term.quantity.require(value)
        if value in seen and not may_repeat:
            raise InputError(f"{brief(typed.number):f} is listed twice. List each value once.")
        seen.add(value)


def doubt_about(text: str, axis: Axis, usual: Fraction | None, mark: str) -> str:
    """How a setting such as 22,5 or 1.200 was read, if it may well have been meant otherwise."""
    text = text.strip()
    if re.fullmatch(r"[1-9][0-9]{2}(?: [1-9][0-9]{2}){2,}\D*", text):
        return "one number. For a list, write " + re.sub("(?<=[0-9]) (?=[0-9])", ", ", text)[:60] + "."
    if pair := re.fullmatch(r"(-?[0-9]+),([0-9]+)(\D*)", text):
        falls_away = len(pair[2]) <= 2 and (int(pair[2]) < int(pair[1]) / 1.9 or len(pair[2]) < len(pair[1]))
        if mark == "," or falls_away or (usual and not usual / 4 < axis[1] < usual * 4 and axis[1] > 4 * axis[0]):
            return (
                f"two values, {pair[1]} and {pair[2]}. For one number write {pair[1]}.{pair[2]}; "
                "for a list, put a space after the comma."
            )
    elif mark == "," and re.search("[0-9],[0-9]", text):
        return f"{len(axis)} values. Write decimals with a point, and put a space after each comma of a list."
    if found := re.search(r"(?<![0-9.])[1-9][0-9]{0,2}\.[0-9]{3}(?![0-9])", text):
        number, whole = found[0], found[0].replace(".", "")
        if mark == "," or (usual and 30 * abs(axis[0]) < abs(usual)):
            return f"{brief(Fraction(number)):f}, with a decimal point. For {whole}, leave out the point."
    return ""


def _progression(values: list[Fraction], typed: list[Amount]) -> Progression:
    start, end, step = values
    start_text, end_text, step_text = (f"{brief(part.number):f} {part.unit}".strip() for part in typed)
    if end < start:
        raise InputError(
            f"the range from {start_text} to {end_text} runs backward. Swap its ends and use a step above 0."
        )
    if step <= 0:
        raise InputError(f"a step of {step_text} never reaches {end_text}. Use a step greater than 0.")
    count = (end - start) // step + 1
    limits.GRID_POINTS.enforce(count)
    return Progression(start, step, count)
