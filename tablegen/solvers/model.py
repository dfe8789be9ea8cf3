"""A solver is data: its inputs, and the ordered steps that lead from them to its results."""

import re
from collections.abc import Collection, Iterable, Mapping
from dataclasses import dataclass, field, replace
from fractions import Fraction
from functools import cached_property
from typing import Any, Literal, NamedTuple

from tablegen.basics.decimals import brief, plain_text
from tablegen.basics.units import DENSITY, LENGTH, LINE_LOAD, MOMENT, RATIO, Dimension, System, Unit
from tablegen.errors import InputError, listing, unknown
from tablegen.formula.parse import parse
from tablegen.formula.tree import Node, names_in
from tablegen.solvers.conditions import Condition, refusal

Side = Literal["low", "high"]
Member = Literal["beam", "parabola", "chimney", "flat-slab", "eccentric", "none"]
Group = Literal["Beams", "Slabs", "Columns", "Chimneys", "Other theories", "Materials"]


@dataclass(frozen=True)
class Range:
    """The values an input may take. Each end is a decimal, or None if there is none."""

    low: str | None = None
    high: str | None = None
    includes_low: bool = False
    includes_high: bool = False

    def admits(self, value: Any) -> Any:
        """Works on a Fraction or on an array of floats."""
        kind = Fraction if isinstance(value, Fraction) else float
        admitted = value == value  # not NaN
        if self.low is not None:
            admitted &= value >= kind(self.low) if self.includes_low else value > kind(self.low)
        if self.high is not None:
            admitted &= value <= kind(self.high) if self.includes_high else value < kind(self.high)
        return admitted

    def breaches(self, name: str) -> list[str]:
        """The formulas that are true of a value outside the range."""
        ends = [
            ("<" if self.includes_low else "<=", self.low),
            (">" if self.includes_high else ">=", self.high),
        ]
        return [f"{name} {sign} {end}" for sign, end in ends if end is not None]

    def __str__(self) -> str:
        ends = [
            ("at least" if self.includes_low else "greater than", self.low),
            ("at most" if self.includes_high else "less than", self.high),
        ]
        return " and ".join(f"{words} {end}" for words, end in ends if end is not None) or "any number"


POSITIVE = Range("0")
NOT_NEGATIVE = Range("0", includes_low=True)
YES_OR_NO = Range("0", "1", includes_low=True, includes_high=True)


class Usual(NamedTuple):
    """The values met in ordinary work, in pounds and inches. One outside them is probably in the wrong unit."""

    low: float
    high: float


_SHORTEST_SPAN = 24  # Inches. The usual range of a span or a height begins here or above, and that of a size below.

_FEET_DASH_INCHES = re.compile(r"([0-9]{1,3})-([0-9]|1[01])(?: ft)?")  # As drawings write a span, such as 18-6.

# American bar numbers, and their diameters in inches.
BAR_NUMBERS = {3: "3/8", 4: "1/2", 5: "5/8", 6: "3/4", 7: "7/8", 8: "1", 9: "1.128", 10: "1.270", 11: "1.410"}


@dataclass(frozen=True)
class Quantity:
    """`shown_as` is the symbol on the page where that differs from the name; `aliases` are other books' names.

    The words in `choices` stand for 0, 1 and so on. A result `in_trade_units` is also given in the unit that engineers
    quote, such as lb/ft² for a floor load. A flag is 1 or 0, for programs; pages say the same thing in words.

    `headers` are those that a schedule usually gives it, and `synonyms` pair other words with one of its `choices`.
    `described` pairs a pattern with the choice that any such text means, as "#3 @ 8" means that there are stirrups.
    """

    name: str
    meaning: str
    dimension: Dimension | None = RATIO
    range: Range = POSITIVE
    default: str | None = None
    shown_as: str = ""
    aliases: tuple[str, ...] = ()
    is_whole: bool = False
    is_steel_ratio: bool = False
    is_bar_size: bool = False
    is_flag: bool = False
    in_trade_units: bool = False
    choices: tuple[str, ...] = ()
    usual: Usual | None = None
    headers: tuple[str, ...] = ()
    synonyms: tuple[tuple[str, str], ...] = ()
    described: tuple[tuple[str, str], ...] = ()

    @property
    def is_yes_or_no(self) -> bool:
        return self.is_whole and self.range == YES_OR_NO and not self.choices

    @property
    def is_a_long_length(self) -> bool:
        """Whether it runs along a member, as a span or a height does, and so is quoted in feet or metres."""
        return self.dimension == LENGTH and self.usual is not None and self.usual.low >= _SHORTEST_SPAN

    def usual_unit(self, system: System) -> Unit:
        """The unit in which the trade gives it as an input: as a span is in feet or metres."""
        if self.is_a_long_length or self.dimension == DENSITY:
            return system.unit(system.span if self.is_a_long_length else system.density)
        if self.dimension in (LINE_LOAD, MOMENT) and self.usual:
            return system.unit(system.trade_unit(self.dimension))
        return system.base_unit(self.dimension or RATIO)

    @property
    def may_be_absent(self) -> bool:
        """Whether it measures a part, such as a flange, that a member lacks if the input is left at zero."""
        return self.default == "0"

    @property
    def spelling(self) -> str:
        return self.shown_as or self.name

    def admits(self, value: Any) -> Any:
        return self.range.admits(value) & (value % 1 == 0) if self.is_whole else self.range.admits(value)

    def numbered(self, raw: object) -> object:
        """`raw`, with a number in place of each of the `choices` or bar numbers, such as #5, that it names."""
        if isinstance(raw, list | tuple) and (self.choices or self.is_bar_size):
            return [self.numbered(item) for item in raw]
        if isinstance(raw, str) and self.is_bar_size:
            return re.sub(r"(?i)(?:#|\bno\.?) ?([0-9]{1,3})", _bar_diameter, raw)
        if self.is_a_long_length and isinstance(raw, str) and (found := _FEET_DASH_INCHES.fullmatch(raw.strip())):
            return f"{found[1]} ft {found[2]} in" if int(found[2]) < int(found[1]) else raw  # 6-10 may be a range.
        if isinstance(raw, bool) and "yes" in self.choices:
            return self.choices.index("yes" if raw else "no")
        if not isinstance(raw, str) or not self.choices:
            return raw

        def number(word: re.Match[str]) -> str:
            if word[0].lower() not in self.choices:
                raise unknown(self.name, word[0], self.choices)
            return str(self.choices.index(word[0].lower()))

        texts = [raw] if self._choice_meant(raw) != raw.strip() else raw.split(",")
        return ", ".join(re.sub(r"[^\W\d]+", number, self._choice_meant(text)) for text in texts)

    def _choice_meant(self, text: str) -> str:
        words = text.lower().strip(" .")
        described = (choice for pattern, choice in self.described if re.fullmatch(pattern, words[:200]))
        return dict(self.synonyms).get(words) or next(described, text.strip())

    def require(self, value: Fraction) -> None:
        if self.admits(value):
            return
        text = plain_text(brief(value))
        kind = "a whole number " if self.is_whole else ""
        message = f"{self.name} = {text} is out of range: it must be {kind}{self.range}"
        if self.is_steel_ratio and self.admits(value / 100):
            message += f'; did you mean {text}%? Write "{text}%" or {plain_text(brief(value / 100))}'
        raise InputError(f"{message}.")


def _bar_diameter(number: re.Match[str]) -> str:
    if int(number[1]) not in BAR_NUMBERS:
        raise InputError(f"there is no bar {number[0]}. Give #3 to #11, or the size of the bar, as in 1/4 in.")
    return f"{BAR_NUMBERS[int(number[1])]} in"


@dataclass(frozen=True)
class Root:
    """Makes a step's formula a residual, to be brought to zero. `steps` are calculated afresh for each trial."""

    low: Fraction
    high: Fraction
    steps: "tuple[Step, ...]"


class SpecialCase(NamedTuple):
    """A more familiar formula that gives a step's value where a condition holds. It is only shown, never calculated."""

    holds: Node
    formula: Node
    equation: str


@dataclass(frozen=True, eq=False)
class Step:
    """One line of working. A `minor` step is not a result, and `unsafe` is the side on which error is dangerous."""

    quantity: Quantity
    formula: Node
    equation: str = ""
    undefined: tuple[Condition, ...] = ()
    unsafe: Side | None = None
    minor: bool = False
    root: Root | None = None
    special_case: SpecialCase | None = None

    @property
    def name(self) -> str:
        return self.quantity.name

    @cached_property
    def needs(self) -> frozenset[str]:
        """The symbols that must be known before this step."""
        formulas = [self.formula, *(condition.holds for condition in self.undefined)]
        names = frozenset().union(*map(names_in, formulas))
        if self.root is None:
            return names
        inner = self.root.steps
        return names.union(*(step.needs for step in inner)) - {self.name, *(step.name for step in inner)}


def step(quantity: Quantity, formula: str, equation: str = "", **details: Any) -> Step:
    return Step(quantity, parse(formula), equation, **details)


def minor(name: str, meaning: str, formula: str, equation: str = "", dimension: Dimension = RATIO) -> Step:
    return step(Quantity(name, meaning, dimension), formula, equation, minor=True)


def with_special_case(general: Step, condition: str, special: Step) -> Step:
    """The general step, which is shown as the special one where the condition holds."""
    return replace(general, special_case=SpecialCase(parse(condition), special.formula, special.equation))


def unless(conditions: Iterable[Condition], *steps: Step) -> tuple[Step, ...]:
    """The steps, each undefined where any of the conditions holds."""
    conditions = tuple(conditions)
    return tuple(replace(step, undefined=conditions + step.undefined) for step in steps)


def unless_it_gives(condition: Condition, step: Step) -> Step:
    """The step, undefined where a condition on its own result holds."""
    return replace(step, undefined=(*step.undefined, condition.with_symbols({step.name: step.formula})))


def _disagreement(name: str, other: str, source: str, title: str) -> Condition:
    """Handbooks list the area of a bar to two places, which for a #4 is 2% out, and a schedule rounds the sum again."""
    return refusal(
        "contradiction",
        f"abs({name} - {other}) > 0.03 * max({name}, {other})",
        f"Its {name} is {{{name}}} as given, but {{{other}}} by {source}. "
        f"Correct one, or give either {name} or the {title.lower()}.",
        footnote=f"The inputs give two values of ${name}$, which disagree.",
    )


@dataclass(frozen=True)
class Alternative:
    """Other inputs, the steps from them to some of a solver's own, and the conditions that go with them."""

    inputs: tuple[Quantity, ...]
    steps: tuple[Step, ...]
    conditions: tuple[Condition, ...] = ()
    title: str = "Bars"

    @property
    def replaces(self) -> str:
        """The input that it mainly stands for."""
        return self.steps[-1].name

    @property
    def required(self) -> set[str]:
        return {quantity.name for quantity in self.inputs if quantity.default is None}


@dataclass(frozen=True, eq=False)
class Solver:
    """`conditions` are all that may have to be said of its results, and `uses` says how a result is applied.

    Each of `uses` is printed only beside its own result, whereas `assumptions` must be true whatever is shown.
    `answers` are the results that a user came for, with the headline first. `raised_to` pairs an answer with the
    higher one that holds if its provisos are met. `rewording` has words that are changed wherever it is shown.
    `unchecked` names the ways of failing that it does not look at.
    `member` says which drawing goes with it. The steps named in `optional` may be given as inputs instead.
    `example` gives likely inputs in US units; several numbers for one input are separated by spaces.
    Lists show solvers by `group`, with any that `is_everyday` first. `parts_assumed` has each assumption that is about
    a part which a member may lack, with the input that measures it. If its example is of no real member, `starters`
    has the settings that a new table and the browser's form begin with, for each system of units.

    `added` are the symbols that it gained after it was first released. An older spec may have used those names.
    """

    name: str
    title: str
    source: str
    inputs: tuple[Quantity, ...]
    steps: tuple[Step, ...]
    assumptions: tuple[str, ...] = ()
    conditions: tuple[Condition, ...] = ()
    uses: Mapping[str, str] = field(default_factory=dict)
    example: Mapping[str, str] = field(default_factory=dict)
    alternatives: tuple[Alternative, ...] = ()
    member: Member = "none"
    answers: tuple[str, ...] = ()
    raised_to: Mapping[str, str] = field(default_factory=dict)
    rewording: Mapping[str, str] = field(default_factory=dict)
    optional: tuple[str, ...] = ()
    unchecked: tuple[str, ...] = ()
    added: tuple[str, ...] = ()
    group: Group = "Beams"
    is_everyday: bool = False
    parts_assumed: Mapping[str, str] = field(default_factory=dict)
    starters: Mapping[str, Mapping[str, str]] = field(default_factory=dict)

    @cached_property
    def quantities(self) -> dict[str, Quantity]:
        return {quantity.name: quantity for quantity in (*self.inputs, *(step.quantity for step in self.steps))}

    @cached_property
    def steps_by_name(self) -> dict[str, Step]:
        return {step.name: step for step in self.steps}

    @cached_property
    def used(self) -> set[str]:
        """The symbols that any of its steps or conditions needs."""
        return set().union(*(step.needs for step in self.steps), *(one.needs for one in self.conditions))

    @property
    def statements(self) -> tuple[str, ...]:
        """All that a page of its results must state."""
        return self.assumptions + self.unchecked

    @property
    def results(self) -> list[str]:
        return [step.name for step in self.steps if not step.minor]

    def leading_to(self, names: Iterable[str]) -> "Solver":
        """This solver with only the inputs and steps that the named symbols depend on."""
        wanted = set(names)
        for step in reversed(self.steps):
            if step.name in wanted:
                wanted |= step.needs
        return replace(
            self,
            inputs=tuple(quantity for quantity in self.inputs if quantity.name in wanted),
            steps=tuple(step for step in self.steps if step.name in wanted),
        )

    @cached_property
    def possible_inputs(self) -> dict[str, Quantity]:
        """Its inputs, with those of its alternatives and its optional ones."""
        others = [quantity for other in self.alternatives for quantity in other.inputs]
        optional = [self.quantities[name] for name in self.optional]
        return {quantity.name: quantity for quantity in (*self.inputs, *others, *optional)}

    def taking(self, names: Iterable[str], beside: Collection[str] = ()) -> "Solver":
        """This solver with the alternatives and optional inputs that the named inputs call for.

        An alternative that is only partly given is taken too, so that the user is asked for the rest of it. Those
        named in `beside` may say again what other inputs say, as bars do beside their area. The two must then agree.
        """
        named = set(names)
        solver = self.given(named.intersection(self.optional))

        def preference(way: Alternative) -> tuple[bool, int, int]:
            return not way.required <= named, -len(way.required & named), len(way.required)

        for way in sorted(self.alternatives, key=preference):
            is_the_only_way = way in solver.alternatives and way.replaces not in named and way.required & named
            is_said_again = way.required <= named and not (way.required - solver.quantities.keys()).isdisjoint(beside)
            if is_the_only_way or is_said_again:
                solver = solver._with_way(way, named)
        return solver

    def _with_way(self, way: Alternative, named: set[str]) -> "Solver":
        """This solver with the inputs of an alternative. Where its refusals hold, nothing that uses it has a value."""
        source = [quantity.name for quantity in way.inputs if quantity.name in way.required - self.quantities.keys()]
        refusals = [(way.replaces, condition) for condition in way.conditions if condition.kind == "refusal"]
        inputs, steps = {quantity.name: quantity for quantity in (*self.inputs, *way.inputs)}, []
        for own in way.steps:
            is_known = own.name in self.steps_by_name
            if not is_known and not (own.name in named and (own.name in inputs or not own.minor)):
                inputs.pop(own.name, None)
                steps.append(own)
            elif own.name in inputs or not own.minor:
                other = f"{own.name}_by_{source[-1]}"
                inputs |= {} if is_known else {own.name: inputs.get(own.name, own.quantity)}
                steps.append(replace(own, quantity=replace(own.quantity, name=other), minor=True))
                refusals.append((own.name, _disagreement(own.name, other, listing(source), way.title)))
        guarded = (unless((one for name, one in refusals if name in own.needs), own) for own in (*steps, *self.steps))
        return replace(
            self,
            inputs=tuple(inputs.values()),
            steps=sum(guarded, ()),
            conditions=tuple(dict.fromkeys([*self.conditions, *way.conditions, *(one for _, one in refusals)])),
            alternatives=tuple(other for other in self.alternatives if other.replaces != way.replaces),
        )

    def refuse_both_ways(self, name: str) -> None:
        """Raise an error if `name` belongs to another way of giving an input that this solver already has."""
        for way in self.alternatives:
            if name in way.required:
                raise InputError(
                    f"{way.replaces} and {name} are two ways to give the same thing. "
                    f"Give either {way.replaces} or the {way.title.lower()}, not both."
                )

    def given(self, names: Iterable[str]) -> "Solver":
        """This solver with the named steps turned into inputs."""
        turned = set(names)
        return replace(
            self,
            inputs=self.inputs + tuple(step.quantity for step in self.steps if step.name in turned),
            steps=tuple(step for step in self.steps if step.name not in turned),
        )
