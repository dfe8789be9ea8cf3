"""A spec, validated and ready to sweep."""

from collections.abc import Iterable, Mapping
from dataclasses import dataclass, field, replace

from tablegen.basics.richtext import Rich
from tablegen.basics.units import System
from tablegen.engine.rounding import Precision
from tablegen.errors import InputError, listing, located, unknown
from tablegen.formula.tree import Node, names_in
from tablegen.solvers.model import Side, Solver
from tablegen.spec import schema
from tablegen.spec.axis import Axis, read_setting
from tablegen.spec.term import Term


@dataclass(frozen=True)
class Mark:
    holds: Node
    note: Rich


@dataclass(frozen=True)
class Spec:
    """`solver` includes the spec's formulas; those that feed the solver proper are named in `derived`.

    `source` claims a table of the treatise, and `is_treatise` says whether the spec still is that table.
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

    @property
    def input_names(self) -> list[str]:
        return [quantity.name for quantity in self.solver.inputs]

    def with_settings(self, settings: Mapping[str, object]) -> "Spec":
        """This spec with some inputs replaced."""
        axes, changed = dict(self.axes), list(self.changed)
        for name, raw in settings.items():
            self._require_input(name)
            with located(f"{name}={raw:.60}" if isinstance(raw, str) else name):
                axis = axes[name].chosen(raw) if name in axes else None
                axis = axis or read_setting(raw, self.terms[name], self.system, len(self.group_of(name)) > 1)
            if name not in axes or not axis.same_as(axes[name]):
                axes[name] = axis
                changed.append(name)
        return replace(self, axes=axes, changed=tuple(changed), is_treatise=self.is_treatise and not changed)

    def group_of(self, name: str) -> list[str]:
        """The inputs that run side by side with this one, itself among them."""
        return next((group for group in self.layout.together if name in group), [name])

    def _require_input(self, name: str) -> None:
        if name in self.derived:
            sources = listing(sorted(names_in(self.solver.steps_by_name[name].formula)), "or")
            raise InputError(f"'{name}' comes from a formula in {self.name}. Set {sources} instead, or edit the spec.")
        if name not in self.input_names:
            raise InputError(f"{self.name}: {unknown('input', name, self.input_names)}")

    def require_values_for(self, names: Iterable[str], mend: str) -> None:
        """`mend` is a sentence with {} for the first missing name."""
        if missing := [name for name in names if name not in self.axes]:
            raise InputError(f"{self.name} has no value for {listing(missing)}. {mend.format(missing[0])}")
