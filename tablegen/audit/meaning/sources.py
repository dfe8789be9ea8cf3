"""Where each input of a column of values may come from, and the bits of freedom that each choice costs."""

import math
from collections.abc import Iterator, Mapping
from dataclasses import dataclass, field, replace
from decimal import Decimal
from functools import lru_cache
from typing import Literal, NamedTuple

import numpy as np

from tablegen.audit.meaning.header import Head, Header, Label
from tablegen.audit.meaning.sample import DecimalMarks, Sample
from tablegen.audit.meaning.scales import units_for
from tablegen.audit.meaning.vocabulary import Match
from tablegen.audit.reading.cells import read_cell
from tablegen.audit.reading.sight import ABOUT_EQUAL, Seen
from tablegen.basics.decimals import plain_text
from tablegen.basics.units import RATIO, Dimension, Unit, system_named
from tablegen.engine.points import Floats
from tablegen.solvers.model import Quantity
from tablegen.spec.model import Spec

By = Literal["flag", "head", "fit"]

_A_COLUMN, _A_LABEL, _A_TITLE, _A_REACH = 2.0, 2.0, 4.0, 2.0
_UNSEEN = 10.0
_AGAINST_THE_USER, _AGAINST_A_HEAD, _ANOTHER_HALF = 5.0, 4.0, 3.0


@dataclass(frozen=True)
class Source:
    """`key` is a column's position, a label's slot or a fitted number. What is `given` comes from --set or the spec."""

    where: Literal["column", "head", "title", "fitted", "given"]
    key: object = None
    unit: Unit | None = None
    mark: str = "."
    by: By = field(default="head", compare=False)
    label: Label | None = field(default=None, compare=False)

    @property
    def position(self) -> int | None:
        return self.key if self.where == "column" and isinstance(self.key, int) else None


class Choice(NamedTuple):
    """`values` are in base units: one for each row of the sample, or one for all."""

    source: Source
    values: Floats | float
    cost: float

    @property
    def position(self) -> int:
        """Of a column."""
        return self.source.position or 0


@dataclass(frozen=True)
class Trust:
    """How far the search may go. `set_inputs` come from --set, and outrank a title."""

    set_inputs: frozenset[str] = frozenset()
    value: str | None = None
    obeys_heads: bool = True
    obeys_titles: bool = True
    obeys_flags: bool = True
    fits_inputs: bool = False

    def seeking(self) -> "Trust":
        """Where the method is not known, nor is what its symbols are."""
        return replace(self, obeys_heads=False, fits_inputs=True)


@dataclass
class Scene:
    """One block as one spec sees it."""

    spec: Spec
    sample: Sample
    header: Header
    marks: DecimalMarks
    trust: Trust
    _columns: dict[str, list[Choice]] = field(default_factory=dict, init=False)

    def is_sure(self, head: Head) -> bool:
        """Whether the head is to be obeyed, whatever the numbers say."""
        if head.match == Match.MAPPED:
            return self.trust.obeys_flags
        return bool(head.name) and head.match <= Match.RESPELT and self.trust.obeys_heads

    def is_numbering(self, position: int) -> bool:
        """Whether the column only counts the rows."""
        head = self.header.head(position)
        is_named = self.is_sure(head) or any(label.name and label.text in head.text for label in head.labels)
        return position == 0 and self.sample.numbers_its_rows and not is_named

    def by(self, head: Head, name: str) -> By:
        return "fit" if head.name != name else "flag" if head.match == Match.MAPPED else "head"

    def choices(self, name: str, target: int, known: Mapping[str, set[Source]], taken: set[int]) -> list[Choice]:
        """For the input `name` of the column `target`. What is `known` is free, and `taken` columns are barred."""
        columns = [
            one for one in self._column_choices(name) if one.source.key != target and one.source.key not in taken
        ]
        flagged = [one for one in columns if one.source.by == "flag" and self.trust.obeys_flags]
        columns = [one for one in columns if one.source.by != "head" or not flagged]
        sure = [one.position for one in columns if self.is_sure(self.header.head(one.position))]
        labels = list(self._label_choices(name, self.header.head(target).labels, "head"))
        found = [
            Choice(one.source, one.values, one.cost + self._cost_of_place(one, target, columns)) for one in columns
        ]
        if sure:  # another column can stand in only as the stub of a further half
            nearest = max((at for at in sure if at < target), default=-1)
            found = [one for one in found if one.source.key in sure or nearest < one.position < target]
        elif self.trust.obeys_heads and any(one.source.label and one.source.label.name for one in labels):
            found = [one for one in labels if one.source.key == name]
        else:
            found += labels
            found = self._with_fixed(name, found, is_open=name not in known)
        return _discounted(found, known.get(name, set()))

    def _with_fixed(self, name: str, varying: list[Choice], is_open: bool) -> list[Choice]:
        spec = self.spec
        titles = list(self._label_choices(name, self.header.titles, "title"))
        named = [one for one in titles if one.source.label and one.source.label.name]
        is_given = name in spec.axes and len(spec.axes[name]) == 1
        is_set = is_given and name in self.trust.set_inputs
        if is_set or (is_given and not named):
            hinted = any(one.source.by != "fit" for one in varying)
            fixed = [Choice(Source("given"), float(spec.axes[name][0]), 1.0 * hinted)]
        else:
            fixed = named or titles
        if self.trust.fits_inputs and is_open and not is_set and not (named and self.trust.obeys_titles):
            fixed = fixed + self.round_numbers(name)
        if is_set or named:
            varying = [one._replace(cost=one.cost + _AGAINST_THE_USER * (one.source.by == "fit")) for one in varying]
        return fixed + varying

    def least_cost(self, name: str) -> float:
        """Of taking any column for the input."""
        return min([_A_TITLE, *(one.cost for one in self._column_choices(name))])

    def _column_choices(self, name: str) -> list[Choice]:
        if name not in self._columns:
            self._columns[name] = [one for position in self.sample.columns for one in self._in_column(name, position)]
        return self._columns[name]

    def _in_column(self, name: str, position: int) -> Iterator[Choice]:
        head, column = self.header.head(position), self.sample.columns[position]
        is_named, is_sure = head.name == name, self.is_sure(head)
        if is_sure and not is_named:
            return
        stated = column.unit or head.unit
        for numbers in column.ways:
            # Inputs are round numbers, and seldom have numbers over them.
            doubt = _A_COLUMN + max(numbers.digits - 2.5, 0) * (not column.has_fractions) + bool(head.labels)
            doubt = 0 if is_named else doubt + _AGAINST_A_HEAD * bool(head.name) / 2
            for unit, cost in units_for(self.spec, name, stated, is_sure=is_sure, is_value=False).items():
                values = numbers.filled * float(unit.size)
                source = Source("column", position, unit, numbers.mark, self.by(head, name))
                if is_named and cost + numbers.cost < 1:
                    yield Choice(source, values, cost)
                elif (strangeness := self._strangeness(name, values)) < math.inf:
                    yield Choice(source, values, doubt + cost + numbers.cost + strangeness)

    def _cost_of_place(self, choice: Choice, target: int, rivals: list[Choice]) -> float:
        """An input stands to the left of its values, and the nearest of those that are named is the one meant."""
        position = choice.position
        if choice.source.by == "fit":
            return 2.0 * (position > target) + max(math.log2(position + 1) - 2, 0) + 0.01 * abs(position - target)
        named = {one.position for one in rivals if one.source.by != "fit"}
        return _ANOTHER_HALF * (position != max((at for at in named if at < target), default=min(named)))

    def _label_choices(self, name: str, labels: list[Label], where: Literal["head", "title"]) -> Iterator[Choice]:
        for label in labels:
            if label.name not in (None, name) and self.trust.obeys_heads:
                continue
            if isinstance(label.text, Seen) and not label.text.is_settled and where == "head":
                yield from self._other_readings(name, label, label.text)
            reading = read_cell(label.text)
            is_told = label.name == name or (where == "head" and self._is_implied(name, label))
            is_sure = label.name == name and self.trust.obeys_heads
            base = _A_REACH * label.is_reached * (where == "head" or not is_told)
            base += 0 if is_told else _A_TITLE if where == "title" else _A_LABEL
            for mark, mark_cost in self.marks.costs_for([reading]).items():
                number = reading.number_under(mark)
                if number is None and reading.number is not None:  # the figures may bear out its likely reading
                    likely = label._replace(text=plain_text(reading.number), name=None, garbled=label.text)
                    for one in self._label_choices(name, [likely], where):
                        yield one._replace(source=replace(one.source, by="fit"), cost=one.cost + _A_REACH)
                for unit, cost in units_for(self.spec, name, label.unit, is_sure=is_sure, is_value=False).items():
                    value = math.nan if number is None else float(number) * float(unit.size)
                    source = Source(where, label.slot, unit, mark, "head" if is_told else "fit", label)
                    if is_told and cost + mark_cost < 1:
                        yield Choice(source, value, base + cost)
                    elif (strangeness := self._strangeness(name, np.array([value]))) < math.inf:
                        yield Choice(source, value, base + cost + mark_cost + strangeness)

    def _other_readings(self, name: str, label: Label, seen: Seen) -> Iterator[Choice]:
        """Where a scan leaves a head in doubt, the figures under it may say which number it is."""
        look = seen.sight.first
        costs = {text: behind for text, behind in look.readings.items() if text != seen and behind < ABOUT_EQUAL}
        if not look.is_clear:
            numbers = [one.source.key for one in self.round_numbers(name) if isinstance(one.source.key, Decimal)]
            numbers += [number + Decimal(5).scaleb(number.adjusted() - 2) for number in numbers]
            costs = dict.fromkeys(map(plain_text, numbers), _UNSEEN) | costs
        term = self.spec.terms[name]
        for text, cost in costs.items():
            number = read_cell(text).number_under(".")
            if number is not None and label.name in (None, name):
                source = Source("head", label.slot, term.unit, by="fit", label=label._replace(text=text, garbled=seen))
                yield Choice(source, float(number) * float(term.unit.size), _A_LABEL + cost)

    def _is_implied(self, name: str, label: Label) -> bool:
        """Whether bare numbers across the top can only be this input: the one that nothing else supplies."""
        spec, header = self.spec, self.header
        if not self.trust.obeys_heads or not isinstance(label.slot, tuple) or not self._is_bare(label):
            return False
        named = {head.name for head in header.heads} | {one.name for one in header.titles}
        open_inputs = [one for one in spec.input_names if one not in named and len(spec.axes.get(one, "..")) > 1]
        return open_inputs == [name]

    def _is_bare(self, label: Label) -> bool:
        return sum(any(one.slot == label.slot for one in head.labels) for head in self.header.heads[:50]) > 1

    def _strangeness(self, name: str, values: Floats) -> float:
        """The bits by which values are far from those that the input usually has; infinite if it cannot have them."""
        known = np.sort(values[np.isfinite(values)])
        if 2 * np.count_nonzero(self.spec.terms[name].quantity.admits(known)) <= len(known):
            return math.inf
        middle, (low, high) = abs(known[len(known) // 2]), usual_range(self.spec, name)
        if not middle or not high:
            return 0 if middle or not low else 4
        return min(max(math.log2(low / middle) if low else 0, math.log2(middle / high), 1) - 1, 8)

    def round_numbers(self, name: str) -> list[Choice]:
        """Numbers of one or two figures that a fixed input might be."""
        term = self.spec.terms[name]
        return _round_numbers(term.quantity, term.unit, *usual_range(self.spec, name))


@lru_cache(maxsize=1024)
def _round_numbers(quantity: Quantity, unit: Unit, low: float, high: float) -> list[Choice]:
    size = float(unit.size)
    return [
        Choice(Source("fitted", number, unit, by="fit"), float(number) * size, cost)
        for number, cost in _roundness(low / size, high / size)
        if quantity.admits(float(number) * size)
    ]


@lru_cache(maxsize=256)
def _roundness(low: float, high: float) -> list[tuple[Decimal, float]]:
    low, high = low or high / 4 or 1, high or 1
    found = [(Decimal(0), 4.0)]
    for power in range(math.floor(math.log10(low)) - 2, math.ceil(math.log10(high)) + 1)[:8]:
        for digits in range(10, 100):
            number = Decimal(digits).scaleb(power).normalize()
            distance = max(math.log2(low / float(number)), math.log2(float(number) / high), 0)
            roundness = 3 if digits % 10 == 0 else 4 if digits % 5 == 0 or digits < 20 else 6
            if distance < 3:
                found.append((number, 2 if low == high and distance < 0.005 else roundness + 1.5 * distance))
    return found


def usual_range(spec: Spec, name: str) -> tuple[float, float]:
    """The sizes that the spec gives an input, or else that its solver's example does, in base units."""
    if name in spec.axes:
        ends = [abs(float(spec.axes[name][at])) for at in (0, len(spec.axes[name]) // 2, -1)]
        return min(ends), max(ends)
    quantity = spec.terms[name].quantity
    example = spec.solver.example.get(name) or quantity.default or "0"
    return _example_range(example, spec.system.name, quantity.dimension or RATIO)


@lru_cache(maxsize=256)
def _example_range(example: str, system: str, dimension: Dimension) -> tuple[float, float]:
    size = float(system_named(system).size_of_us(dimension))
    ends = [float(text) * size for text in example.split()]
    return min(ends), max(ends)


def _discounted(choices: list[Choice], known: set[Source]) -> list[Choice]:
    """A source that other columns use already is free, and any other then costs more."""
    if not known:
        return choices
    if fitted := [source for source in known if source.where == "fitted"]:
        choices = choices + [Choice(s, float(str(s.key)) * float(s.unit.size if s.unit else 1), 0) for s in fitted]

    def cost(one: Choice) -> float:
        if one.source in known and one.source.label and one.source.label.garbled:
            return one.cost
        if one.source in known:
            is_reached = one.source.where == "head" and one.source.label and one.source.label.is_reached
            return (
                _A_REACH
                if is_reached
                else min(one.cost, _ANOTHER_HALF) * (one.source.by != "fit") * (one.source.where == "column")
            )
        is_like = any((one.source.unit, one.source.mark) == (source.unit, source.mark) for source in known)
        return one.cost + (one.source.by == "fit") + _AGAINST_A_HEAD * (not is_like and one.source.by == "fit")

    return [Choice(one.source, one.values, cost(one)) for one in choices]
