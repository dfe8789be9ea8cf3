"""The solver or table by which the members of a schedule are calculated."""

from collections.abc import Mapping
from dataclasses import replace
from functools import cache

from tablegen.errors import InputError, unknown
from tablegen.spec.callouts import callouts_of, with_callouts_expanded
from tablegen.spec.catalogue import open_either
from tablegen.spec.model import Spec
from tablegen.spec.term import Term


class Method:
    """`inputs` are all that a member could give, and `shared` are the settings that apply to every member."""

    def __init__(self, target: str, units: str | None, shared: Mapping[str, object]) -> None:
        self._open = cache(lambda names: open_either(target, units, names))
        self.base = self._open(frozenset())
        solver = self.base.solver
        names = solver.possible_inputs if self.base.is_bare_solver else [*self.base.input_names, *solver.optional]
        self.inputs = {name: self._having(name).terms[name].quantity for name in names}
        self.callouts = callouts_of(solver) if self.base.is_bare_solver else []
        self.shared = self.base.by_name(with_callouts_expanded(shared, solver))
        for name, raw in self.shared.items():
            if name not in self.inputs:
                raise InputError(f"{self.base.name}: {unknown('input', name, self.inputs)}")
            if (count := len(self._having(name).with_settings({name: raw}).axes.get(name, ""))) > 1:
                raise InputError(f"{name} has {count} values. Give one for all the members, or give it a column.")

    def _having(self, name: str) -> Spec:
        """A spec that has this input, which may belong to an alternative."""
        ways = (way for way in self.base.solver.alternatives if name in {quantity.name for quantity in way.inputs})
        return self._open(frozenset(next((way.required for way in ways), [name])))

    def for_inputs(self, names: frozenset[str]) -> Spec:
        """The spec for members that give these inputs, with a value for each other input that has one."""
        spec = self._open(names.union(self.shared))
        takes = {*spec.input_names, *spec.solver.optional}
        spec = spec.with_settings(
            {name: raw for name, raw in self.shared.items() if name in takes - names}, warns=False
        )
        spec = replace(spec, solver=spec.solver.given(names.intersection(spec.solver.optional)))
        axes = {name: axis for name, axis in spec.axes.items() if len(axis) == 1 and name not in names}
        return replace(spec, axes=axes, defaulted=spec.defaulted - names)

    def term(self, name: str, unit: str = "") -> Term:
        """An input's term, for a column whose header states this unit."""
        term = self._having(name).terms[name]
        return replace(term, unit=self.base.system.unit(unit, term.quantity.dimension)) if unit else term
