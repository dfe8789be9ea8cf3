"""The choices that are open for one table and one spec, each with its cost: a source for each input, and a value for
each field of figures.
"""

import math
from collections.abc import Iterator
from dataclasses import dataclass, replace
from decimal import Decimal
from functools import cache
from itertools import combinations

import numpy as np

from tablegen.basics.decimals import to_figures
from tablegen.basics.units import Unit
from tablegen.checker import weights
from tablegen.checker.binding.model import By, Holding, Source
from tablegen.checker.binding.naming import Names
from tablegen.checker.binding.sample import Sample, usual_unit
from tablegen.checker.binding.scales import unit_among, units_for
from tablegen.checker.binding.vocabulary import Match, words_of
from tablegen.checker.structure.model import Field
from tablegen.engine.points import Floats
from tablegen.solvers import SOLVERS
from tablegen.solvers.model import Solver
from tablegen.spec.model import Spec
from tablegen.spec.usual import is_unusual

# The first digits of the numbers that are tried for an input that nothing gives.
_ROUND_NUMBERS = (*range(10, 20), *range(20, 50, 2), 25, 35, 45, *range(50, 100, 5))
_MOST_DERIVED_TRIED = 3


@dataclass(frozen=True)
class Trust:
    """What the search may assume. `set_by_user` are the inputs that --set gives."""

    set_by_user: frozenset[str] = frozenset()
    fits_inputs: bool = False
    obeys_heads: bool = True


class Choices:
    """`needs` has the inputs of each value that some field may hold."""

    def __init__(self, sample: Sample, spec: Spec, solver: Solver, names: Names, trust: Trust) -> None:
        self.sample, self.spec, self.solver, self._names, self._trust = sample, spec, solver, names, trust
        self._crowding = math.log2(max(len(sample.table.figures) / weights.USUAL_FIELDS, 1))
        self._needs = cache(lambda name: tuple(one.name for one in solver.leading_to([name]).inputs))
        self.holdings = {
            field: holdings
            for field in sample.evidence
            if field not in names.left_out and (holdings := list(self._holdings(field)))
        }
        self.needs = {holding.name: holding.needs for holdings in self.holdings.values() for holding in holdings}
        self.sources = {quantity.name: self._sources(quantity.name) for quantity in solver.inputs}

    def stated_sources(self) -> dict[str, Source]:
        """Those that need no support. Where a flag names a value, so does the only field that could be its input."""
        is_flagged = any(holding.by == "flag" for holdings in self.holdings.values() for holding in holdings)
        stated = {}
        for name, some in self.sources.items():
            if some and some[0].is_stated:
                stated[name] = some[0]
            elif is_flagged and len({source.field for source in some}) == 1 and some[0].field:
                stated[name] = replace(some[0], is_stated=True)
        return stated

    def _holdings(self, field: Field) -> Iterator[Holding]:
        stated = self._names.stated(field) or [one for parent in field.parents for one in self._names.stated(parent)]
        if any(
            self._names.stated(label)
            for label in self.sample.table.labels
            if label.columns == field.parents and not self._is_value(label)
        ):
            return
        for name in [naming.name for naming in stated] or self._values_for(field):
            if name not in self.solver.steps_by_name or not (stated or self._is_free(name)):
                continue
            by, cost = self._by_words(field, name)
            cost += weights.NAMED_VALUE if stated else weights.UNNAMED_VALUE + self._crowding
            if name not in self.spec.values and not stated:
                cost += weights.NOT_IN_THE_SPEC
            if by != "fit" or self.sample.evidence[field].distinct > 1:  # a lone figure could be anything
                for unit, more in self._units(field, name, is_value=True).items():
                    yield Holding(field, name, unit, cost + more, by, bool(stated), self._needs(name))

    def _values_for(self, field: Field) -> list[str]:
        """The spec's values, its solver's other results, and whatever the field's head names."""
        others = SOLVERS[self.solver.name].results if self.solver.name else []
        return list(dict.fromkeys([*self.spec.values, *others, *(one.name for one in self._names.of.get(field, []))]))

    def _is_value(self, field: Field) -> bool:
        return all(naming.name in self.solver.steps_by_name for naming in self._names.stated(field))

    def _is_free(self, name: str) -> bool:
        """Whether a value may be given to a field that does not name it."""
        is_taken = any(
            one.name == name
            for field in self.sample.table.figures
            for one in self._names.stated(field)
            if not field.parents
        )
        return not is_taken and not self.spec.terms[name].quantity.is_flag

    def _by_words(self, field: Field, name: str) -> tuple[By, float]:
        """How the field's heads speak for a symbol, and what that saves or costs."""
        namings = [one for one in self._names.of.get(field, []) if one.name]
        if own := [one for one in namings if one.name == name]:
            return "flag" if own[0].match == Match.FLAG else "head", weights.HEAD_HINTS
        heads, term = " ".join([*field.heads, *field.hints]), self.spec.terms[name]
        shared = len(words_of(heads) & words_of(f"{name} {term.meaning}"))
        return "fit", weights.SHARED_WORD * min(shared, 2) + (weights.HEAD_HINTS_OTHERWISE if namings else 0)

    def _units(self, field: Field, name: str, is_value: bool) -> dict[Unit, float]:
        in_head, is_sure = self._names.unit(field, name), bool(self._names.stated(field))
        in_cells = unit_among(usual_unit(field), self.spec, name)
        stated = in_cells or (in_head if is_sure else unit_among(in_head, self.spec, name))
        units = units_for(self.spec, name, stated, is_sure=is_sure, is_value=is_value)
        if stated and not is_sure:  # the words may have been another field's
            plain = units_for(self.spec, name, "", is_sure=False, is_value=is_value)
            units = {unit: cost + weights.OTHER_UNIT for unit, cost in plain.items()} | units
        by_size = {unit.size: (unit, cost) for unit, cost in sorted(units.items(), key=lambda pair: -pair[1])}
        return dict(reversed(by_size.values()))

    def _sources(self, name: str) -> list[Source]:
        """The cheapest first. A flag or an exact symbol leaves no other choice."""
        fields = [one for one in self.sample.table.labels if one not in self._names.left_out]
        stated = [one for one in fields if any(naming.name == name for naming in self._names.stated(one))]
        varying = [one for one in stated if one.place != "caption" or len({cell.text for cell in one.distinct}) > 1]
        is_set = name in self._trust.set_by_user and len(self.spec.axes[name]) == 1
        if varying or (stated and any(one.match == Match.FLAG for one in self._names.stated(stated[0]))):
            found = [source for field in varying or stated for source in self._from_field(field, name, 0)]
            return sorted(found, key=lambda source: source.cost)
        found = [source for field in stated if not is_set for source in self._from_field(field, name, 0)]
        if not found and len(self.spec.axes.get(name, "")) == 1:
            value = np.full(len(self.sample.records), float(self.spec.axes[name][0]))
            found = [Source(None, self.spec.terms[name].unit, 0, value, is_stated=True)]
        is_told = is_set or bool(stated)
        for field in fields:
            is_taken = any(map(self._names.stated, [field, *field.parents])) and len(field.parents) < 2
            if not is_taken and not (is_told and field.place == "caption"):
                found += self._from_field(field, name, self._unnamed_cost(field, is_told))
        if self._trust.fits_inputs and not is_told:
            found += self.fitted(name, self._round_numbers(name))
        return sorted(found, key=lambda source: source.cost)

    def _unnamed_cost(self, field: Field, is_told: bool) -> float:
        cost = (
            weights.UNNAMED_FIELD
            + self._crowding
            + weights.PER_DIGIT_OF_A_LABEL * max(self.sample.digits(field) - 2, 0)
        )
        if field.place == "caption" and len(field.distinct) == 1 and not field.distinct[0].symbol:
            cost += weights.UNNAMED_IN_A_TITLE
        elif field.place == "under":
            cost += weights.AMONG_THE_FIGURES
        elif field.place == "beside" and field.distinct:
            cost += weights.PER_COLUMN_FROM_THE_LEFT * field.distinct[0].position
        return cost + (weights.OVERRULES_A_SETTING if is_told else 0)

    def _from_field(self, field: Field, name: str, cost: float) -> Iterator[Source]:
        numbers, is_stated = self.sample.numbers(field), bool(self._names.stated(field)) and cost == 0
        quantity = self.spec.terms[name].quantity
        by, by_words = self._by_words(field, name)
        for unit, by_unit in self._units(field, name, is_value=False).items():
            values = numbers * float(unit.size)
            admitted = quantity.admits(values)
            if is_stated or 2 * np.count_nonzero(admitted) > np.count_nonzero(~np.isnan(values)):
                values = np.where(admitted, values, np.nan)
                total = (
                    weights.NAMED_INPUT + by_unit
                    if is_stated
                    else cost + by_words + by_unit + self._oddness(name, values[admitted])
                )
                yield Source(field, unit, total, values, by, is_stated, cost_of_words=by_words)

    def _oddness(self, name: str, values: Floats) -> float:
        middle, quantity = float(np.sort(values)[len(values) // 2]), self.spec.terms[name].quantity
        if quantity.usual and is_unusual(quantity, middle, self.spec.system):
            return weights.UNUSUAL
        low, high = (abs(float(end)) for end in self.spec.likely_ends(name) or (middle, middle))
        is_like = low / weights.UNLIKE_BY_A_FACTOR <= abs(middle) <= high * weights.UNLIKE_BY_A_FACTOR
        return 0 if is_like else weights.UNLIKE_THE_SPEC

    def _round_numbers(self, name: str) -> list[Decimal]:
        ends = self.spec.likely_ends(name)
        if not ends or min(ends) <= 0:
            return []
        low, high = (to_figures(end / self.spec.terms[name].unit.size, 3) for end in ends)
        powers = range(low.adjusted() - 2, high.adjusted() + 1)
        numbers = (Decimal(digits).scaleb(power).normalize() for power in powers for digits in _ROUND_NUMBERS)
        return [one for one in numbers if low / weights.UNLIKE_BY_A_FACTOR <= one <= high * weights.UNLIKE_BY_A_FACTOR]

    def fitted(self, name: str, numbers: list[Decimal]) -> list[Source]:
        """A source for each number, which costs more the longer it is, and the further from the likely value."""
        term, ends = self.spec.terms[name], self.spec.likely_ends(name) or (1, 1)
        size, low, high = float(term.unit.size), float(ends[0]), float(ends[1])
        return [
            Source(None, term.unit, cost, np.full(len(self.sample.records), value), fitted=number)
            for number in numbers
            if term.quantity.admits(value := float(number) * size)
            for distance in [max(math.log2(low / value), math.log2(value / high), 0)]
            for cost in [weights.FITTED + weights.PER_FITTED_DIGIT * len(number.as_tuple().digits) + distance]
        ]


def solvers_for(spec: Spec, sample: Sample, names: Names) -> list[Solver]:
    """The spec's solver, with each choice of its derived inputs given outright: a page may print p′ for p′/p."""
    stated = {one.name for field in sample.table.labels for one in names.stated(field)}
    surely = [name for name in spec.derived if name in stated and name not in spec.values]
    others = [name for name in spec.derived if name not in surely][:_MOST_DERIVED_TRIED]
    subsets = (subset for size in range(len(others) + 1) for subset in combinations(others, size))
    return [spec.solver.given([*surely, *subset]) for subset in subsets]
