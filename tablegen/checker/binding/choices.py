"""The choices that are open for one table and one spec, with their costs.

There are sources for each input, and values for each field of figures.
"""

import math
from collections.abc import Iterator
from dataclasses import dataclass, replace
from decimal import Decimal
from fractions import Fraction
from functools import cache
from itertools import combinations

import numpy as np

from tablegen.basics.decimals import to_figures
from tablegen.basics.units import Unit
from tablegen.checker.binding import costs
from tablegen.checker.binding.model import InputSource, ValueAssignment
from tablegen.checker.binding.naming import FieldNames
from tablegen.checker.binding.sample import Sample
from tablegen.checker.binding.scales import unit_among, units_for
from tablegen.checker.binding.vocabulary import Certainty, words_of
from tablegen.checker.describing.roles import KnownBy
from tablegen.checker.structure.marks import usual_unit
from tablegen.checker.structure.model import Field
from tablegen.engine.points import Floats
from tablegen.solvers import SOLVERS
from tablegen.solvers.model import Solver
from tablegen.spec.model import Spec
from tablegen.spec.usual import is_unusual

# The first two digits of the numbers that are tried for an input that nothing gives. The search refines the best.
_ROUND_NUMBERS = (*range(10, 20), *range(20, 50, 2), 25, 35, 45, *range(50, 100, 5))
_MAX_DERIVED_INPUTS_TRIED = 3  # Every subset of them is searched, so each one doubles the time.


@dataclass(frozen=True)
class Trust:
    """What the search may assume. `set_by_user` are the inputs that --set gives.

    If it `fits_inputs`, it may find a fixed input by trial. Unless it `obeys_headers`, even a symbol is only a hint.
    """

    set_by_user: frozenset[str] = frozenset()
    fits_inputs: bool = False
    obeys_headers: bool = True


class Choices:
    """`assignments` has the values that each field may hold, and `sources` the sources of each input, cheapest first.

    `needs` has the inputs of each value that some field may hold.
    """

    def __init__(self, sample: Sample, spec: Spec, solver: Solver, names: FieldNames, trust: Trust) -> None:
        self.sample, self.spec, self.solver, self._names, self._trust = sample, spec, solver, names, trust
        self._cost_of_crowding = math.log2(max(len(sample.table.figures) / costs.USUAL_FIELDS, 1))
        self._inputs_of = cache(lambda name: tuple(quantity.name for quantity in solver.leading_to([name]).inputs))
        fields = (field for field in sample.evidence if field not in names.left_out)
        self.assignments = {field: found for field in fields if (found := list(self._assignments(field)))}
        self.needs = {assignment.name: assignment.needs for found in self.assignments.values() for assignment in found}
        self.sources = {
            quantity.name: sorted(self._sources(quantity.name), key=lambda source: source.cost)
            for quantity in solver.inputs
        }

    def stated_sources(self) -> dict[str, InputSource]:
        """The sources that need no evidence. If a flag names a value, that includes an input's only possible field."""
        has_flagged_value = any(found[0].known_by == "flag" for found in self.assignments.values())
        stated = {}
        for name, sources in self.sources.items():
            has_one_field = len({source.field for source in sources}) == 1 and sources[0].field is not None
            if sources and sources[0].is_stated:
                stated[name] = sources[0]
            elif has_flagged_value and has_one_field:
                stated[name] = replace(sources[0], is_stated=True)
        return stated

    def fitted_sources(self, name: str, numbers: list[Decimal]) -> list[InputSource]:
        """A source for each number, which costs more the longer it is, and the further it is from the likely values."""
        term = self.spec.terms[name]
        low, high = map(float, self.spec.likely_ends(name) or (1, 1))
        sources = []
        for number in numbers:
            value = float(number) * float(term.unit.size)
            if term.quantity.admits(value):
                doublings_away = max(math.log2(low / value), math.log2(value / high), 0)
                cost = costs.FITTED_INPUT + costs.PER_FITTED_DIGIT * len(number.as_tuple().digits) + doublings_away
                sources.append(InputSource(None, term.unit, cost, self._constant(value), fitted=number))
        return sources

    def _assignments(self, field: Field) -> Iterator[ValueAssignment]:
        if self._is_part_of_a_stated_input(field):
            return
        stated = self._names.stated(field) or [name for parent in field.parents for name in self._names.stated(parent)]
        for name in stated or filter(self._is_free, self._possible_values(field)):
            if name not in self.solver.steps_by_name:
                continue
            known_by, cost = self._by_header(field, name)
            is_a_lone_guess = known_by == "fit" and self.sample.evidence[field].distinct_count <= 1
            if is_a_lone_guess:  # A single figure with no name could be anything.
                continue
            cost += costs.NAMED_VALUE if stated else costs.UNNAMED_VALUE + self._cost_of_crowding
            cost += 0 if stated or name in self.spec.values else costs.NOT_IN_THE_SPEC
            for unit, unit_cost in self._units(field, name, is_value=True).items():
                yield ValueAssignment(
                    field, name, unit, cost + unit_cost, known_by, bool(stated), self._inputs_of(name)
                )

    def _is_part_of_a_stated_input(self, field: Field) -> bool:
        """Whether the field is some lines of a column that is named as an input."""
        labels = (label for label in self.sample.table.labels if label.columns == field.parents)
        return any(name not in self.solver.steps_by_name for label in labels for name in self._names.stated(label))

    def _possible_values(self, field: Field) -> list[str]:
        """The spec's values, its solver's other results, and whatever the field's header hints at."""
        other_results = SOLVERS[self.solver.name].results if self.solver.name else []
        names = dict.fromkeys([*self.spec.values, *other_results, *self._names.mentioned(field)])
        return [name for name in names if name in self.solver.steps_by_name]

    def _is_free(self, name: str) -> bool:
        """Whether a value may be given to a field that does not name it. It may not if a whole column does."""
        columns = (field for field in self.sample.table.figures if not field.parents)
        is_taken = any(name in self._names.stated(column) for column in columns)
        return not is_taken and not self.spec.terms[name].quantity.is_flag

    def _by_header(self, field: Field, name: str) -> tuple[KnownBy, float]:
        """How the words over a field speak for a symbol, and what that saves or costs."""
        if certainty := [naming.certainty for naming in self._names.of.get(field, []) if naming.name == name]:
            return "flag" if certainty[0] == Certainty.FLAG else "head", costs.HEADER_HINT
        namings = self._names.of.get(field, [])
        if any(naming.certainty == Certainty.BY_MEANING and self.spec.terms[naming.name].label for naming in namings):
            return "fit", costs.HEADER_IS_ANOTHERS_LABEL
        header, meaning = " ".join([*field.headers, *field.hints]), f"{name} {self.spec.terms[name].meaning}"
        shared = min(len(words_of(header) & words_of(meaning)), costs.MAX_SHARED_WORDS)
        return "fit", costs.SHARED_WORD * shared + (
            costs.HEADER_HINTS_AT_ANOTHER if self._names.mentioned(field) else 0
        )

    def _units(self, field: Field, name: str, is_value: bool) -> dict[Unit, float]:
        """The units that the field may be in, with their costs. Of two with the same size, the cheaper is kept."""
        is_named, in_header = bool(self._names.stated(field)), self._names.unit(field, name)
        in_cells = unit_among(usual_unit(field), self.spec, name)
        printed = in_cells or (in_header if is_named else unit_among(in_header, self.spec, name))
        units = units_for(self.spec, name, printed, is_named=is_named, is_value=is_value)
        if printed and not is_named:  # The unit may have been that of another field.
            others = units_for(self.spec, name, "", is_named=False, is_value=is_value)
            units = {unit: cost + costs.OTHER_UNIT for unit, cost in others.items()} | units
        cheapest: dict[Fraction, tuple[Unit, float]] = {}
        for unit, cost in sorted(units.items(), key=lambda item: item[1]):
            cheapest.setdefault(unit.size, (unit, cost))
        return dict(cheapest.values())

    def _sources(self, name: str) -> list[InputSource]:
        """A column that is named for the input leaves no other choice. A title or a setting may be overruled."""
        labels = [field for field in self.sample.table.labels if field not in self._names.left_out]
        named = [field for field in labels if name in self._names.stated(field)]
        if varying := list(filter(_is_more_than_a_title, named)):
            return self._stated_in(varying, name)
        if named and self._names.is_flagged(named[0]):
            return self._stated_in(named, name)
        is_set = name in self._trust.set_by_user and len(self.spec.axes[name]) == 1
        given = ([] if is_set else self._stated_in(named, name)) or self._from_the_spec(name)
        return given + self._guessed_sources(name, labels, is_given=is_set or bool(named))

    def _stated_in(self, fields: list[Field], name: str) -> list[InputSource]:
        sources = []
        for field in fields:
            known_by, cost_of_words = self._by_header(field, name)
            for unit, unit_cost, values in self._in_each_unit(field, name):
                cost = costs.NAMED_INPUT + unit_cost
                sources.append(InputSource(field, unit, cost, values, known_by, True, cost_of_words=cost_of_words))
        return sources

    def _from_the_spec(self, name: str) -> list[InputSource]:
        if len(self.spec.axes.get(name, "")) != 1:
            return []
        value = self._constant(float(self.spec.axes[name][0]))
        return [InputSource(None, self.spec.terms[name].unit, 0, value, is_stated=True)]

    def _guessed_sources(self, name: str, labels: list[Field], is_given: bool) -> list[InputSource]:
        sources: list[InputSource] = []
        for field in labels:
            is_a_rival_title = is_given and field.place == "caption"
            if not self._is_named_as_something(field) and not is_a_rival_title:
                cost = self._cost_of_guessing(field) + (costs.OVERRULING_A_SETTING if is_given else 0)
                sources += self._guessed_in(field, name, cost)
        if self._trust.fits_inputs and not is_given:
            sources += self.fitted_sources(name, self._round_numbers(name))
        return sources

    def _is_named_as_something(self, field: Field) -> bool:
        """Feet and inches together are still free to be guessed, whatever each of the two columns is called."""
        return len(field.parents) < 2 and any(map(self._names.stated, [field, *field.parents]))

    def _cost_of_guessing(self, field: Field) -> float:
        extra_digits = max(self.sample.digits(field) - costs.ROUND_DIGITS, 0)
        cost = costs.UNNAMED_INPUT + self._cost_of_crowding + costs.PER_DIGIT_OF_A_LABEL * extra_digits
        if field.place == "caption" and len(field.distinct) == 1 and not field.distinct[0].symbol:
            return cost + costs.UNNAMED_IN_A_TITLE
        if field.place == "under":
            return cost + costs.UNDER_THE_LEVELS
        if field.place == "beside" and field.distinct:
            return cost + costs.PER_COLUMN_FROM_THE_LEFT * field.distinct[0].position
        return cost

    def _guessed_in(self, field: Field, name: str, cost: float) -> Iterator[InputSource]:
        """A source for each unit in which most of the field's numbers are possible values of the input."""
        known_by, cost_of_words = self._by_header(field, name)
        readable = np.count_nonzero(~np.isnan(self.sample.numbers(field)))
        for unit, unit_cost, values in self._in_each_unit(field, name):
            possible = values[~np.isnan(values)]
            if 2 * len(possible) > readable:
                total = cost + cost_of_words + unit_cost + self._cost_of_odd_values(name, possible)
                yield InputSource(field, unit, total, values, known_by, cost_of_words=cost_of_words)

    def _in_each_unit(self, field: Field, name: str) -> Iterator[tuple[Unit, float, Floats]]:
        """Each unit, its cost, and the field's values in base units. They are NaN where the input cannot take them."""
        for unit, cost in self._units(field, name, is_value=False).items():
            values = self.sample.numbers(field) * float(unit.size)
            yield unit, cost, np.where(self.spec.terms[name].quantity.admits(values), values, np.nan)

    def _cost_of_odd_values(self, name: str, values: Floats) -> float:
        middle, quantity = float(np.sort(values)[len(values) // 2]), self.spec.terms[name].quantity
        if quantity.usual and is_unusual(quantity, middle, self.spec.system):
            return costs.UNUSUAL_VALUES
        low, high = (abs(float(end)) for end in self.spec.likely_ends(name) or (middle, middle))
        is_like_the_spec = low / costs.LIKE_THE_SPEC_FACTOR <= abs(middle) <= high * costs.LIKE_THE_SPEC_FACTOR
        return 0 if is_like_the_spec else costs.UNLIKE_THE_SPEC

    def _round_numbers(self, name: str) -> list[Decimal]:
        """The round numbers that are like the spec's own values of the input."""
        ends = self.spec.likely_ends(name)
        if not ends or min(ends) <= 0:
            return []
        low, high = (to_figures(end / self.spec.terms[name].unit.size, 3) for end in ends)
        powers = range(low.adjusted() - 2, high.adjusted() + 1)
        numbers = (Decimal(digits).scaleb(power).normalize() for power in powers for digits in _ROUND_NUMBERS)
        least, greatest = low / costs.LIKE_THE_SPEC_FACTOR, high * costs.LIKE_THE_SPEC_FACTOR
        return [number for number in numbers if least <= number <= greatest]

    def _constant(self, value: float) -> Floats:
        return np.full(len(self.sample.records), value)


def _is_more_than_a_title(field: Field) -> bool:
    """Whether a field is a column, a header level, or subheadings that differ from one another."""
    return field.place != "caption" or len({cell.text for cell in field.distinct}) > 1


def solvers_for(spec: Spec, sample: Sample, names: FieldNames) -> list[Solver]:
    """The spec's solver, with each choice of its derived inputs given outright. A page may print p′ for p′/p."""
    stated = {name for field in sample.table.labels for name in names.stated(field)}
    surely_given = [name for name in spec.derived if name in stated and name not in spec.values]
    others = [name for name in spec.derived if name not in surely_given][:_MAX_DERIVED_INPUTS_TRIED]
    subsets = (subset for size in range(len(others) + 1) for subset in combinations(others, size))
    return [spec.solver.given([*surely_given, *subset]) for subset in subsets]
