"""A spec, validated and ready to sweep."""

import logging
from collections.abc import Iterable, Mapping
from dataclasses import dataclass, field, replace
from fractions import Fraction

import numpy as np

from tablegen.basics.richtext import Rich
from tablegen.basics.units import System
from tablegen.engine.rounding import Precision
from tablegen.errors import InputError, listing, located, unknown
from tablegen.formula.tree import Node, names_in
from tablegen.solvers.model import Side, Solver
from tablegen.spec import schema
from tablegen.spec.axis import Axis, doubt_about, read_setting
from tablegen.spec.language import Language
from tablegen.spec.symbols import name_for
from tablegen.spec.term import Term
from tablegen.spec.usual import is_unusual, unusual_input

log = logging.getLogger(__name__)


@dataclass(frozen=True)
class Mark:
    holds: Node
    note: Rich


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
    """

    name: str
    title: str
    system: System
    solver: Solver
    terms: dict[str, Term]
    axes: dict[str, Axis]
    derived: tuple[str, ...]
    values: dict[str, Precision]
    marks: dict[str, list[Mark]]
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

    @property
    def input_names(self) -> list[str]:
        return [quantity.name for quantity in self.solver.inputs]

    def with_settings(self, settings: Mapping[str, object], warns: bool = True) -> "Spec":
        """This spec with some inputs replaced. If it `warns`, its warnings are logged."""
        axes, changed, doubts = dict(self.axes), list(self.changed), dict(self.doubts)
        for name, raw in self.by_name(settings).items():
            self._require_input(name)
            term = self.terms[name]
            with located(f"{term.typed}={raw:.60}" if isinstance(raw, str) else name):
                axis = axes[name].chosen(raw) if name in axes and not term.quantity.choices else None
                axis = axis or read_setting(raw, term, self.system, len(self.group_of(name)) > 1)
            if isinstance(raw, str) and (
                doubt := doubt_about(raw, axis, (self.likely_ends(name) or [None])[0], self.language.mark)
            ):
                doubts[name] = f"{term.typed}={raw[:60]} was read as {doubt}"
            if name not in axes or not axis.same_as(axes[name]):
                axes[name] = axis
                changed.append(name)
        is_treatise = self.is_treatise and not changed
        spec = replace(self, axes=axes, changed=tuple(changed), is_treatise=is_treatise, doubts=doubts)
        for warning in spec.warnings() if warns else ():
            log.warning("%s", warning)
        return spec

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
        return replace(self, axes={name: axis.only(positions[name]) for name, axis in self.axes.items()})

    def group_of(self, name: str) -> list[str]:
        """The inputs that run side by side with this one, itself among them."""
        return next((group for group in self.layout.together if name in group), [name])

    def _require_input(self, name: str) -> None:
        if name in self.derived:
            sources = listing(sorted(names_in(self.solver.steps_by_name[name].formula)), "or")
            raise InputError(f"'{name}' comes from a formula in {self.name}. Set {sources} instead, or edit the spec.")
        if name not in self.input_names:
            raise InputError(f"{self.name}: {unknown('input', name, self.input_names)}")

    def require_values_for(self, names: Iterable[str], remedy: str) -> None:
        """`remedy` is a sentence with {} for the first missing name."""
        if missing := [name for name in names if name not in self.axes]:
            raise InputError(f"{self.name} has no value for {listing(missing)}. {remedy.format(missing[0])}")
