"""A spec, validated and ready to sweep."""

import logging
from collections.abc import Collection, Iterable, Mapping
from dataclasses import dataclass, field, replace
from decimal import Decimal
from fractions import Fraction

import numpy as np

from tablegen.basics.decimals import brief
from tablegen.basics.units import System, Unit
from tablegen.engine.rounding import Precision, Rounding
from tablegen.errors import InputError, listing, located, unknown
from tablegen.formula.tree import Number, names_in
from tablegen.solvers.model import Side, Solver
from tablegen.spec import schema
from tablegen.spec.arrangement import with_parts_together
from tablegen.spec.axis import Axis, doubt_about, read_setting
from tablegen.spec.callouts import Callout, callouts_among, with_callouts_expanded
from tablegen.spec.language import Language
from tablegen.spec.method import in_base_units, is_formula, with_formula
from tablegen.spec.symbols import name_for
from tablegen.spec.term import Term
from tablegen.spec.usual import is_unusual, unusual_input

log = logging.getLogger(__name__)


@dataclass(frozen=True)
class Example:
    """Where the table is entered, and a little spec whose inputs include the figures read there."""

    at: dict[str, Axis]
    sequel: "Spec | None"


@dataclass(frozen=True)
class Spec:
    """`solver` includes the spec's formulas; those that feed the solver proper are named in `derived`.

    `source` claims a table of the treatise, and `is_treatise` says whether the spec still is that table.
    `doubts` say how a setting was read, where it may have been meant otherwise.
    `defaulted` are the inputs that nobody has given, and `formulas_set` are those that a setting gave as formulas.
    `callouts` are the bars that were given as a drawing calls them out. Their parts are among the inputs.
    `page` is the table as it is typeset, if that shows less than its frame and its CSV file hold.
    One that `is_bare_solver` is a solver by itself, and not a table that uses one.
    """

    name: str
    title: str
    system: System
    solver: Solver
    terms: dict[str, Term]
    axes: dict[str, Axis]
    derived: tuple[str, ...]
    values: dict[str, Precision]
    unsafe: dict[str, Side | None]
    layout: schema.Layout
    chart: schema.Chart
    chart_at: dict[str, Axis] = field(default_factory=dict)
    notes: tuple[str, ...] = ()
    source: schema.Source | None = None
    is_treatise: bool = False
    changed: tuple[str, ...] = ()
    language: Language = field(default_factory=Language)
    example: Example | None = None
    doubts: dict[str, str] = field(default_factory=dict)
    defaulted: frozenset[str] = frozenset()
    formulas_set: dict[str, str] = field(default_factory=dict)
    callouts: dict[str, Callout] = field(default_factory=dict)
    page: "Spec | None" = None
    is_bare_solver: bool = False

    @property
    def is_of_any_size(self) -> bool:
        """Whether it is a table of pure numbers that are calculated for a member of unit size, as with b = "1"."""
        are_ones = (self.solver.steps_by_name[name].formula == Number(Fraction(1)) for name in self.derived)
        return any(are_ones) and not any(self.terms[name].unit.label for name in self.values)

    @property
    def unstated(self) -> set[str]:
        """The inputs left to defaults that the solver gained after its release. Frames have no columns for these."""
        return set(self.defaulted).intersection(self.solver.added)

    @property
    def input_names(self) -> list[str]:
        return [quantity.name for quantity in self.solver.inputs]

    def safe_rounding(self, name: str) -> Rounding:
        """A member's answers and loads are rounded away from danger: loads down, and stresses and steel up."""
        is_a_load = self.terms[name].quantity.in_trade_units
        if not (self.solver.answers and self.unsafe[name] and (is_a_load or name in self.solver.answers)):
            return "nearest"
        return "down" if self.unsafe[name] == "high" else "up"

    def as_typed(self, name: str, value: Fraction) -> Decimal:
        """The bare number that a spec would write for this value of an input."""
        return brief(value / self.terms[name].unit.size)

    def shown_unit(self, name: str) -> Unit:
        """The unit that the user typed, or that the spec asks for, or in which a bare solver's result is quoted."""
        term = self.terms[name]
        unit = (self.axes[name].typed_unit if name in self.axes else None) or term.unit
        if unit.size == 1 and term.quantity.in_trade_units and self.is_bare_solver:
            return self.system.unit(self.system.trade_unit(term.quantity.dimension))
        return unit

    def with_settings(self, settings: Mapping[str, object], warns: bool = True) -> "Spec":
        """This spec with some inputs replaced, by values or by formulas. If it `warns`, its warnings are logged."""
        expanded = self.by_name(with_callouts_expanded(settings, self.solver))
        spec = self._with_callouts(callouts_among(settings, self.solver), expanded)
        for name, raw in expanded.items():
            spec = spec._with_optional_input(name)
            spec._require_input(name)
            with located(f"{spec.terms[name].typed}={raw:.60}" if isinstance(raw, str) else name):
                spec = (
                    spec._with_formula(name, str(raw)) if spec._is_formula(name, raw) else spec._with_values(name, raw)
                )
        spec = replace(spec, is_treatise=spec.is_treatise and not spec.changed)
        for warning in spec.warnings() if warns else ():
            log.warning("%s", warning)
        return spec

    def _with_callouts(self, new: dict[str, Callout], changing: Collection[str]) -> "Spec":
        """The parts of a list of callouts run side by side. An old callout is forgotten if any part of it changes."""
        kept = {name: callout for name, callout in self.callouts.items() if set(callout.parts).isdisjoint(changing)}
        layout = with_parts_together(self.layout, new.values())
        return replace(self, layout=layout, callouts=kept | new)

    def _with_optional_input(self, name: str) -> "Spec":
        """A step that the solver lets a user give outright becomes an input."""
        if name not in self.solver.optional or name not in self.solver.steps_by_name:
            return self
        derived = tuple(other for other in self.derived if other != name)
        values = {other: precision for other, precision in self.values.items() if other != name}
        return replace(self, solver=self.solver.given([name]), derived=derived, values=values)

    def _with_values(self, name: str, raw: object) -> "Spec":
        term, old = self.terms[name], self.axes.get(name)
        axis = old.chosen(raw) if old else None
        axis = axis or read_setting(raw, term, self.system, len(self.group_of(name)) > 1)
        spec = replace(self, defaulted=self.defaulted - {name})
        usual = (self.likely_ends(name) or [None])[0]
        if isinstance(raw, str) and (doubt := doubt_about(raw, axis, usual, self.language.mark)):
            spec = replace(spec, doubts=self.doubts | {name: f"{term.typed}={raw[:60]} was read as {doubt}"})
        if old and axis.same_as(old):
            return replace(spec, axes=self.axes | {name: axis if axis.as_fractions else old})
        return replace(spec, axes=self.axes | {name: axis}, changed=(*self.changed, name))

    def _is_formula(self, name: str, raw: object) -> bool:
        """Whether a setting is a formula of other inputs, and not an amount such as 15 m or the name of a value."""
        is_named_value = name in self.axes and (self.terms[name].quantity.choices or str(raw) in self.axes[name].names)
        return isinstance(raw, str) and not is_named_value and is_formula(raw, self.terms.keys() - {name})

    def _with_formula(self, name: str, text: str) -> "Spec":
        symbols = {other: term.symbol for other, term in self.terms.items()}
        text = in_base_units(text, self.system)
        return replace(
            self,
            solver=with_formula(self.solver, name, text, symbols),
            axes={other: axis for other, axis in self.axes.items() if other != name},
            derived=(*self.derived, name),
            unsafe=self.unsafe | {name: None},
            changed=(*self.changed, name),
            defaulted=self.defaulted - {name},
            formulas_set=self.formulas_set | {name: text},
        )

    def warnings(self) -> list[str]:
        """One for each input that may have been misread, or that goes outside its usual range."""
        return list(filter(None, (self.doubts.get(name) or self._unusual(name) for name in self.axes)))

    def _unusual(self, name: str) -> str:
        axis, term = self.axes[name], self.terms[name]
        for value in axis.extremes() if term.quantity.usual else ():
            if is_unusual(term.quantity, float(value), self.system):
                return unusual_input(term.typed, term.quantity, value, axis.typed_unit or term.unit, self.system)
        return ""

    def by_name(self, settings: Mapping[str, object]) -> dict[str, object]:
        """Settings may call an input by the symbol that the page shows."""
        symbols = {name: self.terms[name].quantity.shown_as for name in (*self.input_names, *self.derived)}
        named: dict[str, object] = {}
        for key, raw in settings.items():
            if (name := name_for(key, self.input_names, symbols)) in named:
                raise InputError(f"{name} is given twice, once by its symbol. Give it once.")
            named[name] = raw
        return named

    def likely_ends(self, name: str) -> tuple[Fraction, ...] | None:
        """The least and the greatest value of an input, in the spec or else in its solver's example."""
        if name in self.axes:
            return self.axes[name].extremes()
        example, dimension = self.solver.example.get(name), self.terms[name].quantity.dimension
        if not example or not dimension:
            return None
        values = [Fraction(text) * self.system.size_of_us(dimension) for text in example.split()]
        return min(values), max(values)

    def positions_near(self, wanted: Mapping[str, Axis]) -> dict[str, int]:
        """Along each axis, the value that is nearest to the one wanted, or else the middle one."""
        positions = {}
        for name, axis in self.axes.items():
            positions[name] = len(axis) // 2
            for asked in (
                other for other in self.group_of(name) if other in wanted and len(self.axes[other]) == len(axis)
            ):
                values = self.axes[asked].floats(np.arange(len(axis)))
                positions[name] = int(np.argmin(np.abs(values - float(wanted[asked][0]))))
        return positions

    def at(self, positions: Mapping[str, int]) -> "Spec":
        """This spec at one point of its grid."""
        axes = {name: axis.only(positions[name]) for name, axis in self.axes.items()}
        callouts = {
            name: callout._replace(texts=(callout.texts[positions[callout.lead]],))
            for name, callout in self.callouts.items()
        }
        return replace(self, axes=axes, callouts=callouts)

    def group_of(self, name: str) -> list[str]:
        """The inputs that run side by side with this one, itself among them."""
        return next((group for group in self.layout.together if name in group), [name])

    def _require_input(self, name: str) -> None:
        if name in self.derived:
            sources = listing(sorted(names_in(self.solver.steps_by_name[name].formula)), "or")
            raise InputError(f"'{name}' comes from a formula in {self.name}. Set {sources} instead, or edit the spec.")
        if name not in self.input_names:
            self.solver.refuse_both_ways(name)
            raise InputError(f"{self.name}: {unknown('input', name, self.input_names)}")

    def without_unneeded_inputs(self) -> "Spec":
        """This spec less any input that has no value and that none of its values needs, and all that depends on one."""
        needed = {quantity.name for quantity in self.solver.leading_to(self.values).inputs}
        gone = set(self.input_names) - needed - self.axes.keys()
        if not gone:
            return self
        for step in self.solver.steps:
            gone |= {step.name} if step.needs & gone else set()
        solver = replace(
            self.solver,
            inputs=tuple(quantity for quantity in self.solver.inputs if quantity.name not in gone),
            steps=tuple(step for step in self.solver.steps if step.name not in gone),
            conditions=tuple(one for one in self.solver.conditions if gone.isdisjoint(one.needs)),
            assumptions=tuple(
                text for text in self.solver.assumptions if not any(f"${name}$" in text for name in gone)
            ),
        )
        return replace(self, solver=solver, derived=tuple(name for name in self.derived if name not in gone))

    def require_values_for(self, names: Iterable[str], remedy: str) -> None:
        """`remedy` is a sentence with {} for the first missing name."""
        if missing := [name for name in names if name not in self.axes]:
            raise InputError(f"{self.name} has no value for {listing(missing)}. {remedy.format(missing[0])}")
