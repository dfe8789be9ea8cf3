"""The solver or table by which members are calculated, each with its own choice of inputs."""

from collections.abc import Callable, Collection, Iterable, Mapping
from dataclasses import replace
from functools import cache, lru_cache, partial

from tablegen.errors import InputError, unknown
from tablegen.solvers.model import Alternative
from tablegen.spec.callouts import callouts_of, with_callouts_expanded
from tablegen.spec.catalogue import Target, is_solver, open_either
from tablegen.spec.model import Spec
from tablegen.spec.term import Term

_solver_taking = lru_cache(maxsize=256)(open_either)

# Opens a spec that is ready to take the named inputs, which may choose among its solver's alternatives.
Opener = Callable[[Iterable[str]], Spec]


def open_member(target: Target, units: str | None, settings: Mapping[str, object]) -> Spec:
    """A table or a solver with these inputs. Its warnings are logged."""
    return with_settings(partial(open_either, target, units), settings)


def with_settings(opener: Opener, settings: Mapping[str, object]) -> Spec:
    return opener(with_callouts_expanded(settings, opener(()).solver)).with_settings(settings)


class Method:
    """`inputs` are all that a member could give, and `shared` are the settings that apply to every member.

    `in_alternatives` are the inputs that a member may leave out by giving others, as it may bars or their area.
    """

    def __init__(self, target: str, units: str | None, shared: Mapping[str, object]) -> None:
        opener = _solver_taking if is_solver(target) else cache(open_either)  # A file may change between calls.
        self._open = partial(opener, target, units)
        self.base: Spec = self._open(frozenset())
        solver = self.base.solver
        names = solver.possible_inputs if self.base.is_bare_solver else [*self.base.input_names, *solver.optional]
        self.ways = solver.alternatives if self.base.is_bare_solver else ()
        self.in_alternatives = {name for way in self.ways for name in way.required | _calculated_by(way)}
        self.for_inputs = cache(self._for_inputs)
        self.inputs = {name: self._having(name).terms[name].quantity for name in names}
        self.callouts = [name for name in callouts_of(solver) if name.replace("bars", "bar") in self.inputs]
        self.shared = self.base.by_name(with_callouts_expanded(shared, solver))
        for name, raw in self.shared.items():
            self.require_input(name)
            if (count := len(self._having(name).with_settings({name: raw}).axes.get(name, ""))) > 1:
                raise InputError(f"{name} has {count} values. Give one for all the members, or give it a column.")

    def require_input(self, name: str) -> None:
        if name not in self.inputs:
            raise InputError(f"{self.base.name}: {unknown('input', name, self.inputs)}")

    def _having(self, name: str) -> Spec:
        """A spec that has this input, which may belong to an alternative."""
        ways = (way for way in self.ways if name in {quantity.name for quantity in way.inputs})
        return self._open(frozenset(next((way.required for way in ways), [name])))

    def _for_inputs(self, names: frozenset[str]) -> Spec:
        """The spec for members that give these inputs, with a value for each other input that has one."""
        outranked = self.outranked_by(names, self.shared)
        shared = {name: raw for name, raw in self.shared.items() if name not in outranked}
        spec = self._open(names.union(shared))
        takes = {*spec.input_names, *spec.solver.optional}
        spec = spec.with_settings({name: raw for name, raw in shared.items() if name in takes - names}, warns=False)
        spec = replace(spec, solver=spec.solver.given(names.intersection(spec.solver.optional)))
        axes = {name: axis for name, axis in spec.axes.items() if len(axis) == 1 and name not in names}
        return replace(spec, axes=axes, defaulted=spec.defaulted - names)

    def outranked_by(self, own: Collection[str], others: Collection[str]) -> list[str]:
        """Those of the `others` that say in another way what `own` say, as an area does what bars do.

        A divisor says what a support does.
        """
        rivals = {name for name in self.base.solver.optional if not self.choices_behind(name).isdisjoint(own)}
        for way in self.complete_ways(own):
            rivals |= self._ways_to_say(way) - way.required
        for way in (way for way in self.ways if not _calculated_by(way).isdisjoint(own)):
            rivals |= way.required - self._still_needed(own, others)
        return [name for name in others if name in rivals and name not in own]

    def _ways_to_say(self, way: Alternative) -> set[str]:
        """Every input that takes part in giving what this alternative gives."""
        alike = (other for other in self.ways if other.replaces == way.replaces)
        return {name for other in alike for name in other.required | _calculated_by(other)}

    def _still_needed(self, own: Collection[str], others: Collection[str]) -> set[str]:
        """A column whose own row gives its area of steel has no use for shared bars, but still needs its size."""
        usable = (other for other in self.ways if _calculated_by(other).isdisjoint(own))
        return {name for other in usable if other.required <= {*own, *others} for name in other.required}

    def choices_behind(self, name: str) -> set[str]:
        """The inputs given in words from which an optional input follows, as the divisor does from the support."""
        step = self.base.solver.steps_by_name.get(name)
        return {other for other in step.needs if self.base.terms[other].quantity.choices} if step else set()

    def complete_ways(self, names: Collection[str]) -> list[Alternative]:
        """The alternatives that these inputs give in full, less any that is only a part of another."""
        complete = [way for way in self.ways if way.required.issubset(names)]
        return [
            way
            for way in complete
            if not any(way.required < other.required and way.replaces == other.replaces for other in complete)
        ]

    def given_by(self, names: Collection[str]) -> frozenset[str]:
        """The inputs that columns of these names give, with a callout taken to give bars and a count or a spacing."""
        counted = "count" if "count" in self.inputs else "spacing"
        parts = {"bars": ("bar", counted), "bars_prime": ("bar_prime", "count_prime")}
        return frozenset(part for name in names if name for part in (parts[name] if name in self.callouts else [name]))

    def follows_from(self, names: Collection[str]) -> set[str]:
        """The inputs that can be calculated from these others, as an area can from bars."""
        return {name for way in self.complete_ways(names) for name in _calculated_by(way)} & self.inputs.keys()

    def term(self, name: str, unit: str = "") -> Term:
        """An input's term, for a column whose header states this unit."""
        term = self._having(name).terms[name]
        return replace(term, unit=self.base.system.unit(unit, term.quantity.dimension)) if unit else term


def _calculated_by(way: Alternative) -> set[str]:
    return {step.name for step in way.steps}
