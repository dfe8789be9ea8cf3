"""Calculating many members, for a schedule and for `solve` alike. Those that give the same inputs go together."""

from collections.abc import Collection, Iterator, Mapping, Sequence
from dataclasses import dataclass, field
from fractions import Fraction
from functools import cached_property

import numpy as np

from tablegen.basics.richtext import roman
from tablegen.basics.units import Unit
from tablegen.compute.applicable import unused_inputs
from tablegen.compute.conditions import Notice, UnitOf, notices, only_refusals_where_refused
from tablegen.engine.calculation import Calculation
from tablegen.engine.points import Floats, Indices, Points, Series, combined, fixed
from tablegen.formula.tree import Name
from tablegen.inputs.cells import DEPTH_OF_SIZE
from tablegen.inputs.method import Method
from tablegen.inputs.unused import doubts_of_support
from tablegen.solvers.conditions import Condition, Kind
from tablegen.spec.model import Spec

_MISSING = Series(np.asarray(np.nan), lambda _: Fraction(0))


@dataclass(frozen=True)
class Members:
    """An input is NaN where it is blank. Only those that `may_be_blank` then give way to a default or to other inputs.

    `notes` has the cells of each column of words that gives no input, by the words that name the column.
    """

    given: Points
    may_be_blank: Collection[str]
    unit_of: UnitOf
    notes: Mapping[str, Sequence[str]] = field(default_factory=dict)


@dataclass(frozen=True)
class Batch:
    """Members that give the same inputs. `places` says which they are, and is None if they are all."""

    members: Members
    places: Indices | None
    given: Points
    spec: Spec

    def place_of(self, point: int) -> int:
        return point if self.places is None else int(self.places[point])

    @property
    def missing(self) -> list[str]:
        return [name for name in self.spec.input_names if name not in {*self.given.inputs, *self.spec.axes}]

    @property
    def unused(self) -> list[str]:
        """The inputs that were given, but can bear on no result."""
        return unused_inputs(self.spec) if self.spec.solver.answers and not self.missing else []

    @cached_property
    def calculation(self) -> Calculation:
        known = {name: fixed(axis[0]) for name, axis in self.spec.axes.items()} | self.given.inputs
        inputs = {name: known.get(name, _MISSING) for name in self.spec.input_names}
        return Calculation(self.spec.solver, Points(self.given.size, inputs))

    def notices(self, results: Mapping[str, Floats] | None = None, *, with_remarks: bool = True) -> list[Notice]:
        """The solver's conditions, and any doubts that the members' other cells raise."""

        def unit_of(name: str, point: int) -> Unit:
            is_own = name in self.given.inputs
            return self.members.unit_of(name, self.place_of(point)) if is_own else self.spec.shown_unit(name)

        own = notices(self.spec, self.calculation, unit_of, results, with_remarks=with_remarks)
        return only_refusals_where_refused([*self._doubts(), *own])

    def _doubts(self) -> Iterator[Notice]:
        inputs, size = self.calculation.points.inputs, self.given.size
        if DEPTH_OF_SIZE in self.given.inputs and "d" in inputs:
            too_shallow = np.flatnonzero(self.given.inputs[DEPTH_OF_SIZE].floats <= inputs["d"].floats).tolist()
            reason = "Its size is no deeper than its depth to steel. Give the breadth first."
            yield from _notice("refusal", "size", dict.fromkeys(too_shallow, reason))
        notes = {
            title: [cells[self.place_of(point) % len(cells)] for point in range(size)]
            for title, cells in self.members.notes.items()
        }
        is_open, doubts = doubts_of_support(self.spec, self.calculation.points, notes)
        yield from _notice("refusal" if is_open else "warning", "other-support", doubts)


def _notice(kind: Kind, code: str, texts: Mapping[int, str]) -> Iterator[Notice]:
    if texts:
        condition = Condition(Name(code), code, kind, code)
        yield Notice(condition, np.array(sorted(texts)), lambda points: [roman(texts[point]) for point in points])


def batches(members: Members, method: Method) -> Iterator[Batch]:
    given = members.given
    blanks = {name: np.isnan(series.floats) for name, series in given.inputs.items() if name in members.may_be_blank}
    blanks = {name: np.broadcast_to(is_blank, given.size) for name, is_blank in blanks.items() if is_blank.any()}
    if not blanks or not given.size:
        yield Batch(members, None, given, method.for_inputs(frozenset(given.inputs)))
        return
    combinations, codes = combined(blanks, given.size)
    for code, blank in enumerate(combinations):
        places = np.flatnonzero(codes == code)
        own = {name: series.taken(places) for name, series in given.inputs.items() if name not in blank}
        yield Batch(members, places, Points(len(places), own), method.for_inputs(frozenset(own)))
