"""A spec swept over its grid."""

from collections.abc import Iterator
from dataclasses import dataclass
from functools import cached_property, partial
from itertools import product
from math import prod
from typing import TYPE_CHECKING

import numpy as np
from numpy.typing import NDArray

from tablegen.basics import limits, progress
from tablegen.compute.conditions import UNUSUAL_INPUT, Notice, Tally, codes_at, notices
from tablegen.engine.calculation import Calculation
from tablegen.engine.points import Floats, Indices, Points
from tablegen.engine.rounding import Figures, rounded
from tablegen.errors import InputError, listing, located
from tablegen.solvers.conditions import CONDITIONS
from tablegen.spec.model import Spec

if TYPE_CHECKING:
    import pandas as pd

_PART = 250_000  # points held at a time while a frame or a CSV file is made
_TIDY_FIGURES = 12
_VALUE = "(value)"  # no input can have this name


@dataclass(frozen=True)
class Sweep:
    """The grid runs through the panels, then the rows, then the columns, as the eye does."""

    spec: Spec

    def __post_init__(self) -> None:
        object.__setattr__(self, "spec", spec := self.spec.without_unneeded_inputs())
        spec.require_values_for(spec.input_names, "Add it under [inputs], or give --set {}=VALUE.")
        with located(spec.name):
            for group in self.dimensions(self.swept):
                if len({len(spec.axes[name]) for name in group}) > 1:
                    counts = listing(f"{name} has {len(spec.axes[name])}" for name in group)
                    raise InputError(f"layout.together needs lists of one length, but {counts}. Give as many of each.")
            limits.GRID_POINTS.enforce(self.size)
            limits.FRAME_CELLS.enforce(self.size * len(self.names))

    @cached_property
    def page(self) -> "Sweep":
        """The sweep that is typeset and charted."""
        return Sweep(self.spec.page) if self.spec.page else self

    @cached_property
    def once_in_a_row(self) -> list[str]:
        """The values that do not change across the columns, and so are printed only once in each row."""
        inputs = {name: {one.name for one in self.spec.solver.leading_to([name]).inputs} for name in self.spec.values}
        constant = [name for name in self.spec.values if inputs[name].isdisjoint(self.columns)]
        return [] if self.spec.layout.repeat or len(constant) == len(inputs) else constant

    @cached_property
    def body_columns(self) -> list[tuple[int, str]]:
        """Each column of figures, as its place among the points of a row and its value."""
        across = [name for name in self.spec.values if name not in self.once_in_a_row]
        return [(0, name) for name in self.once_in_a_row] + list(product(range(self.count(self.columns)), across))

    @cached_property
    def swept(self) -> list[str]:
        return [name for name, axis in self.spec.axes.items() if len(axis) > 1]

    @cached_property
    def fixed(self) -> list[str]:
        return [name for name in self.spec.axes if name not in self.swept]

    @cached_property
    def columns(self) -> list[str]:
        return self._with_partners(self.spec.layout.columns)

    @cached_property
    def rows(self) -> list[str]:
        named = self._with_partners(self.spec.layout.rows)
        return named or self._with_partners([name for name in self.swept if name not in self.columns])

    @cached_property
    def panels(self) -> list[str]:
        return self._with_partners([name for name in self.swept if name not in self.rows + self.columns])

    def dimensions(self, names: list[str]) -> list[list[str]]:
        """The swept ones among these inputs, each with any that run side by side with it."""
        groups: dict[str, list[str]] = {}
        for name in (name for name in names if name in self.swept):
            partners = [other for other in self.spec.group_of(name) if other in self.swept]
            groups.setdefault(partners[0], sorted(partners, key=[*names, *partners].index))
        return list(groups.values())

    def _with_partners(self, names: list[str]) -> list[str]:
        return [name for group in self.dimensions(names) for name in group]

    def count(self, names: list[str]) -> int:
        return prod(len(self.spec.axes[group[0]]) for group in self.dimensions(names))

    @property
    def size(self) -> int:
        return self.count(self.swept)

    @property
    def input_names(self) -> list[str]:
        """Every input, derived ones too unless the spec shows them as values."""
        stated = [name for name in self.spec.axes if name not in self.spec.unstated]
        return [*stated, *(name for name in self.spec.derived if name not in self.spec.values)]

    @property
    def names(self) -> list[str]:
        return [*self.input_names, *self.spec.values]

    def positions(self, points: Indices) -> dict[str, Indices]:
        """Where each of the numbered points lies along every axis."""
        positions = {name: np.zeros_like(points) for name in self.fixed}
        for group in reversed(self.dimensions(self.panels + self.rows + self.columns)):
            points, along = np.divmod(points, len(self.spec.axes[group[0]]))
            positions |= dict.fromkeys(group, along)
        return positions

    def left_blank(self, value: str) -> NDArray[np.bool_]:
        """The points at which the layout leaves a value's figure off the page."""
        positions, is_blank = self.positions(np.arange(self.size)), np.zeros(self.size, bool)
        places = self.spec.layout.blank.get(value, [])
        typed = {}
        for name in {name for place in places for name in place} & positions.keys():
            axis = self.spec.axes[name]
            typed[name] = np.array([float(self.spec.as_typed(name, axis[index])) for index in range(len(axis))])[
                positions[name]
            ]
        for place in places:
            is_blank |= np.logical_and.reduce(
                [typed.get(name, np.nan) == float(number) for name, number in place.items()]
            )
        return is_blank

    def calculation(self, points: Indices) -> Calculation:
        inputs = {name: self.spec.axes[name].series(index) for name, index in self.positions(points).items()}
        return Calculation(self.spec.solver, Points(len(points), inputs), len(points) / self.size)

    def parts(self) -> Iterator[Indices]:
        for start in range(0, self.size, _PART):
            progress.announce(f"Sweeping {self.spec.name}: {start / self.size:.0%}")
            yield np.arange(start, min(start + _PART, self.size))

    def inputs(self, points: Indices) -> dict[str, Floats]:
        """The inputs at the points, each in the unit that the spec shows it in."""
        terms, positions = self.spec.terms, self.positions(points)
        axes = {name: self.spec.axes[name] for name in self.input_names if name in self.spec.axes}
        columns = {name: axis.floats(positions[name], terms[name].unit.size) for name, axis in axes.items()}
        derived = self.input_names[len(columns) :]
        if derived:
            values = self.calculation(points).values([terms[name].formula for name in derived])
            columns |= dict(zip(derived, map(_tidied, values), strict=True))
        return columns

    def figures(self, points: Indices) -> dict[str, Figures]:
        wanted = [(self.spec.terms[name].formula, precision) for name, precision in self.spec.values.items()]
        return dict(zip(self.spec.values, rounded(self.calculation(points), wanted), strict=True))

    def unrounded(self, points: Indices) -> dict[str, Floats]:
        values = self.calculation(points).values([self.spec.terms[name].formula for name in self.spec.values])
        return self.inputs(points) | dict(zip(self.spec.values, values, strict=True))

    def _notices(self, points: Indices) -> list[Notice]:
        """A table of constants has no conditions. An unusual input of one was reported when it was read."""
        solver = self.spec.solver
        has_any = solver.answers or any(condition.code for condition in solver.conditions)
        return notices(self.spec, self.calculation(points), with_remarks=False) if has_any else []

    @cached_property
    def conditions(self) -> Tally:
        tally = Tally()
        for points in self.parts():
            tally.add(self._notices(points), partial(self._place, points))
        return tally

    @property
    def conditions_header(self) -> str:
        """The name of the column of codes, if any row has one. The spec may have a symbol with the usual name."""
        return "" if not self.conditions.explained else f"{CONDITIONS}_" if CONDITIONS in self.names else CONDITIONS

    def codes(self, points: Indices) -> NDArray[np.object_]:
        return codes_at(self._notices(points), len(points))

    def log_conditions(self) -> None:
        """For a frame, a chart or a file of bare figures, which has no room for footnotes."""
        self.conditions.log(self.spec.name, but=UNUSUAL_INPUT)

    def _place(self, points: Indices, index: int) -> str:
        inputs = self.inputs(points[index : index + 1])
        units = {name: f" {self.spec.terms[name].unit.label}".rstrip() for name in self.swept if name in inputs}
        return f"at {listing(f'{name} = {inputs[name][0]:g}{unit}' for name, unit in units.items())}: " if units else ""

    def frame(self) -> "pd.DataFrame":
        import pandas as pd

        self.log_conditions()
        block = np.empty((len(self.names), self.size))
        for points in self.parts():
            block[:, points[0] : points[-1] + 1] = list(self.unrounded(points).values())
        frame = pd.DataFrame(block.T, columns=self.names, copy=False)
        frame.attrs["units"] = {name: self.spec.terms[name].unit.label for name in self.names}
        return frame

    def wide_frame(self) -> "pd.DataFrame":
        """The index is the inputs of the panels and stub. The columns are those across the top, then the value."""
        import pandas as pd

        tidy, down, values = self.frame(), self.panels + self.rows, list(self.spec.values)
        across = self.count(self.columns)
        heads = tidy[self.columns].head(across).merge(pd.DataFrame({_VALUE: values}), how="cross")
        if self.columns and len(values) == 1:
            heads = heads.drop(columns=_VALUE)

        def index_of(labels: pd.DataFrame) -> pd.Index:
            return pd.MultiIndex.from_frame(labels) if labels.shape[1] > 1 else pd.Index(labels.iloc[:, 0])

        index = index_of(tidy[down].iloc[::across]) if down else None
        wide = pd.DataFrame(tidy[values].to_numpy().reshape(-1, len(heads)), index, index_of(heads))
        wide.columns.names = [None if name == _VALUE else name for name in wide.columns.names]
        wide.attrs = tidy.attrs
        return wide


def _tidied(values: Floats) -> Floats:
    """Values within rounding error of a short decimal, as that decimal: 3 × 0.1 is 0.3."""
    distinct, codes = np.unique(values, return_inverse=True)
    short = np.array([float(f"{value:.{_TIDY_FIGURES}g}") for value in distinct.tolist()])
    return np.where(np.isclose(short, distinct, rtol=1e-14, atol=0), short, distinct)[codes]
