"""The points at which a solver is run: floats for speed, with the exact number behind each within reach."""

from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass
from fractions import Fraction
from typing import Any, TypeVar

import numpy as np
from numpy.typing import NDArray

Floats = NDArray[np.float64]
Indices = NDArray[np.intp]
Key = TypeVar("Key")


@dataclass(frozen=True)
class Series:
    """One input at every point. `floats` has no dimensions if the input is fixed, and NaN where it is unknown."""

    floats: Floats
    exact: Callable[[int], Fraction]

    def at(self, where: slice | Indices) -> Any:
        return self.floats[where] if self.floats.ndim else self.floats[()]

    def taken(self, indices: Indices) -> "Series":
        return Series(np.asarray(self.at(indices)), lambda index: self.exact(int(indices[index])))

    def scaled(self, size: Fraction) -> "Series":
        if size == 1:
            return self
        return Series(np.asarray(self.floats * float(size)), lambda index: self.exact(index) * size)


def fixed(value: Fraction) -> Series:
    return Series(np.asarray(float(value)), lambda _: value)


def listed(values: Sequence[Fraction | None]) -> Series:
    floats = np.array([np.nan if value is None else float(value) for value in values], dtype=float)
    return Series(floats, lambda index: values[index] or Fraction(0))


def of_floats(floats: Floats) -> Series:
    """Each float stands for the shortest decimal that names it: 0.1 is one tenth."""
    return Series(floats, lambda index: Fraction(repr(float(floats[index] if floats.ndim else floats))))


@dataclass(frozen=True)
class Points:
    size: int
    inputs: dict[str, Series]

    def taken(self, indices: Indices) -> "Points":
        return Points(len(indices), {name: series.taken(indices) for name, series in self.inputs.items()})

    def with_input(self, name: str, series: Series) -> "Points":
        return Points(self.size, {**self.inputs, name: series})


def combined(holds: Mapping[Key, NDArray[np.bool_]], size: int) -> tuple[list[list[Key]], Indices]:
    """Each distinct set of keys that hold together, and which of those sets falls to each point."""
    places = np.zeros(size, dtype=np.intp)
    combinations: list[list[Key]] = [[]]
    for key, truth in holds.items():
        found, places = np.unique(2 * places + truth, return_inverse=True)
        combinations = [combinations[code // 2] + [key] * (code % 2) for code in found.tolist()]
    return combinations, places
