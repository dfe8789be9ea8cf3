"""Trying thousands of combinations of sources at once, as arrays, to find the few that are worth a closer look."""

from collections import defaultdict
from collections.abc import Mapping, Sequence
from itertools import product

import numpy as np
from numpy.typing import NDArray

from tablegen.checker.binding.assignment import Sources, computed, may_give_input_to
from tablegen.checker.binding.choices import Choices
from tablegen.checker.binding.evidence import MAX_BITS, PROBES
from tablegen.checker.binding.model import InputSource, ValueAssignment
from tablegen.checker.structure.model import Field
from tablegen.engine.points import Floats, Indices

# These limits keep the search fast. The right combination is nearly always among the first few.
MAX_PROMISING = 16
_MAX_WEIGHED = 150
_ROOT_IS_SLOWER_BY = 8  # A formula that is solved by trial takes about this many times as long.


def promising_sources(
    choices: Choices,
    sources: Sources,
    options: Mapping[str, Sequence[InputSource]],
    budget: int,
    taken: Sequence[Field] = (),
) -> list[Sources]:
    """The sources with more of the `options` added, so that a field that is not `taken` fits. The best come first.

    `budget` is the number of combinations to try for each set of missing inputs.
    """
    input_columns = {column for source in sources.values() if source.field for column in source.field.columns}
    free_fields = [
        field for field in choices.assignments if field not in taken and input_columns.isdisjoint(field.columns)
    ]
    assignments = [assignment for field in free_fields for assignment in choices.assignments[field]]
    found: list[tuple[float, Sources]] = []
    for missing in sorted({_missing_inputs(assignment, sources) for assignment in assignments}):
        if missing and all(map(options.get, missing)):
            calculable = [assignment for assignment in assignments if {*sources, *missing} >= set(assignment.needs)]
            combinations = _Combinations(choices, sources, {name: options[name] for name in missing})
            found += combinations.best(calculable, budget // _slowness(choices, calculable))
    return [sources for _, sources in sorted(found, key=lambda scored: -scored[0])]


def _missing_inputs(assignment: ValueAssignment, sources: Sources) -> tuple[str, ...]:
    return tuple(name for name in assignment.needs if name not in sources)


def _slowness(choices: Choices, assignments: list[ValueAssignment]) -> int:
    steps = choices.solver.leading_to(assignment.name for assignment in assignments).steps
    return _ROOT_IS_SLOWER_BY if any(step.root for step in steps) else 1


class _Combinations:
    """Combinations of sources for a few inputs. Each is a row of indices, with one into each list of `options`."""

    def __init__(self, choices: Choices, sources: Sources, options: dict[str, Sequence[InputSource]]) -> None:
        self._choices, self._sources, self._options = choices, sources, options
        self._sampled = [np.array([source.sampled for source in choice]) for choice in options.values()]
        self._is_allowed: dict[tuple[Field, str], NDArray[np.bool_]] = {}

    def best(self, assignments: list[ValueAssignment], budget: int) -> list[tuple[float, Sources]]:
        """The combinations under which some field gains evidence, each with its rough score."""
        combinations, costs = self._cheapest(budget)
        promising, assignments = self._sifted(combinations, costs, assignments)
        if not assignments:
            return []
        combinations, costs = combinations[promising], costs[promising]
        scores = self._gains(combinations, assignments) - costs
        ranked = [row for row in np.argsort(-scores, kind="stable")[:MAX_PROMISING] if scores[row] + costs[row] > 0]
        return [(float(scores[row]), self._sources | self._chosen(combinations[row])) for row in ranked]

    def _cheapest(self, budget: int) -> tuple[Indices, Floats]:
        """As many combinations as the budget allows, with their costs. In none of them does a field give two inputs."""
        taken = {source.field for source in self._sources.values()} - {None}
        combinations, costs, field_ids = np.zeros((1, 0), np.intp), np.zeros(1), np.zeros((1, 0), np.intp)
        for sources in self._options.values():
            own_costs = np.array([np.inf if source.field in taken else source.cost for source in sources])
            own_ids = np.array([id(source.field) if source.field else 0 for source in sources])
            totals = costs[:, None] + own_costs
            for field_id, earlier_ids in product(set(own_ids.tolist()) - {0}, field_ids.T):
                totals[np.ix_(earlier_ids == field_id, own_ids == field_id)] = np.inf
            totals = totals.ravel()
            kept = np.argpartition(totals, budget)[:budget] if len(totals) > budget else np.arange(len(totals))
            kept = kept[np.isfinite(totals[kept])]
            earlier, last = np.divmod(kept, len(sources))
            combinations, costs = np.column_stack([combinations[earlier], last]), totals[kept]
            field_ids = np.column_stack([field_ids[earlier], own_ids[last]])
        return combinations, costs

    def _sifted(
        self, combinations: Indices, costs: Floats, assignments: list[ValueAssignment]
    ) -> tuple[Indices, list[ValueAssignment]]:
        """The combinations that come nearest at a few probing figures, and the assignments for which any does."""
        by_probes = defaultdict(list)
        for assignment in assignments:
            evidence = self._choices.sample.evidence[assignment.field]
            by_probes[tuple(evidence.places[evidence.probes].tolist())].append(assignment)
        merit, hopeful = np.zeros(len(costs)), []
        for probes, group in by_probes.items() if len(costs) else ():
            values = self._computed(combinations, np.array(probes))
            for assignment in group:
                evidence = self._choices.sample.evidence[assignment.field]
                hits = evidence.near_at_probes(values[assignment.name] / assignment.unit_size)
                hits = np.where(2 * hits >= min(len(probes), PROBES), hits, 0)
                if hits.any() and (hits := hits * self._usable(combinations, assignment)).any():
                    merit += hits**2 / len(probes)
                    hopeful.append(assignment)
        order = np.argsort(costs - MAX_BITS * merit / PROBES, kind="stable")
        return order[merit[order] > 0][:_MAX_WEIGHED], hopeful

    def _gains(self, combinations: Indices, assignments: list[ValueAssignment]) -> Floats:
        """For each combination, the sum over the fields of what each field's best value gains."""
        values = self._computed(combinations, slice(None))
        gains: dict[Field, Floats] = defaultdict(lambda: np.zeros(len(combinations)))
        for assignment in assignments:
            evidence = self._choices.sample.evidence[assignment.field]
            bits = evidence.bits(values[assignment.name] / assignment.unit_size)
            gain = np.where(self._usable(combinations, assignment) & (bits > 0), bits - assignment.cost, 0)
            gains[assignment.field] = np.maximum(gains[assignment.field], gain)
        return sum(gains.values(), np.zeros(len(combinations)))

    def _chosen(self, combination: Indices) -> Sources:
        return {name: self._options[name][index] for name, index in zip(self._options, combination, strict=True)}

    def _computed(self, combinations: Indices, places: Indices | slice) -> dict[str, Floats]:
        inputs = {name: source.sampled[places] for name, source in self._sources.items()}
        for column, name in enumerate(self._options):
            inputs[name] = self._sampled[column][:, places][combinations[:, column]]
        return computed(self._choices, inputs)

    def _usable(self, combinations: Indices, assignment: ValueAssignment) -> NDArray[np.bool_]:
        """Which combinations give the assignment only inputs that its field may take."""
        usable = np.ones(len(combinations), dtype=bool)
        for column, (name, sources) in enumerate(self._options.items()):
            if name in assignment.needs:
                if (key := (assignment.field, name)) not in self._is_allowed:
                    self._is_allowed[key] = np.array(
                        [may_give_input_to(assignment.field, source) for source in sources]
                    )
                usable &= self._is_allowed[key][combinations[:, column]]
        return usable
