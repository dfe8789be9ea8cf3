"""The one search for a table's best binding.

It tries the cheapest combinations of sources for each value's inputs, and keeps those under which some field fits. Each
is then grown, by finding sources for the inputs that other values need, for as long as the score rises.
"""

import itertools
import math
from collections import defaultdict
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import replace
from decimal import Decimal
from typing import Any

import numpy as np

from tablegen.checker import weights
from tablegen.checker.binding.choices import Choices
from tablegen.checker.binding.evidence import Fit
from tablegen.checker.binding.model import Binding, Holding, Source
from tablegen.checker.structure.model import Field
from tablegen.engine.points import Floats, Indices
from tablegen.engine.steps import work
from tablegen.formula.rough import Rough

Sources = dict[str, Source]

_REFINEMENTS = 2  # rounds, since one fitted input may move with another


@np.errstate(all="ignore")
def best_binding(choices: Choices, is_glance: bool = False) -> Binding:
    """A glance tries fewer combinations and grows none. It is for choosing among many methods."""
    budget = weights.COMBINATIONS_FOR_A_GLANCE if is_glance else weights.MOST_COMBINATIONS
    stated = choices.stated_sources()
    seeds = _extensions(choices, {}, choices.sources, budget)[: 1 if is_glance else weights.SEEDS]
    bindings = [bound(choices, sources) for sources in [stated, *({**stated, **seed} for seed in seeds)]]
    bindings.sort(key=lambda one: -one.score)
    if is_glance:
        return bindings[0]
    distinct = list({frozenset(one.sources.values()): one for one in reversed(bindings)}.values())[::-1]
    grown = [
        _grown(choices, binding, stated, budget)
        for binding in sorted(distinct, key=lambda one: -one.score)[: weights.GROWN]
    ]
    best = _with_ties_settled_by_words(choices, max(grown, key=lambda one: one.score))
    unneeded = {name: one for name, one in stated.items() if one.field and name not in best.sources}
    return replace(best, sources=best.sources | unneeded)


def _with_ties_settled_by_words(choices: Choices, binding: Binding) -> Binding:
    """Where two inputs can change places and the figures fit just as well, as in b × t, the headers' words decide."""
    for first, second in itertools.combinations(list(binding.sources), 2):
        present = {name: binding.sources.get(name) for name in (first, second)}
        swapped = {
            name: next(
                (
                    source
                    for source in choices.sources[name]
                    if source.field is other.field and source.unit.size == other.unit.size
                ),
                None,
            )
            for name, other in [(first, present[second]), (second, present[first])]
            if other and other.field and not other.is_stated
        }
        sources = {name: source for name, source in swapped.items() if source}
        if len(sources) == 2 and _cost_of_words(sources) < _cost_of_words(
            {name: binding.sources[name] for name in sources}
        ):
            rival = bound(choices, binding.sources | sources)
            if _evidence(rival) >= _evidence(binding) - weights.TIE:
                binding = replace(rival, score=max(rival.score, binding.score))
    return binding


def _cost_of_words(sources: Sources) -> float:
    return sum(source.cost_of_words for source in sources.values())


def _evidence(binding: Binding) -> float:
    return sum(fit.bits for fit in binding.holdings.values())


def _grown(choices: Choices, binding: Binding, stated: Sources, budget: int) -> Binding:
    binding = _refined(choices, binding, stated)
    while binding.holdings:
        seeds = _extensions(choices, binding.sources, choices.sources, budget, binding)[: weights.SEEDS]
        best = max((bound(choices, stated | seed) for seed in seeds), key=lambda one: one.score, default=binding)
        if best.score <= binding.score:
            break
        binding = _refined(choices, best, stated)
    return binding


def _refined(choices: Choices, binding: Binding, stated: Sources) -> Binding:
    """Give each fitted input a third digit, where that raises the score."""
    for name in list(binding.fitted) * _REFINEMENTS:
        if (number := binding.fitted.get(name)) is None:
            continue
        step = Decimal(1).scaleb(number.adjusted() - 2)
        near = choices.fitted(name, [(number + step * count).normalize() for count in range(-30, 31)])
        others = {key: source for key, source in binding.sources.items() if key != name}
        seeds = _extensions(choices, others, {name: near}, weights.MOST_COMBINATIONS)[: weights.GROWN]
        binding = max([binding, *(bound(choices, stated | seed) for seed in seeds)], key=lambda one: one.score)
    return binding


def computed(choices: Choices, inputs: Mapping[str, Floats]) -> dict[str, Floats]:
    """Each value that these inputs are enough for."""
    names = [name for name, needs in choices.needs.items() if inputs.keys() >= set(needs)]
    values: dict[str, Any] = work(choices.solver.leading_to(names).steps, dict[str, Any](inputs), Rough())
    shape = np.broadcast_shapes(*(one.shape for one in inputs.values())) if inputs else len(choices.sample.records)
    return {name: np.broadcast_to(values[name], shape) for name in names}


def _may_use(field: Field, source: Source) -> bool:
    """No figure is its own input, and one that stands beside the header levels has no address among them."""
    if source.field is None:
        return True
    is_across = source.field.place in ("level", "under")
    return not (field.place == "beside" and is_across) and set(field.columns).isdisjoint(source.field.columns)


def bound(choices: Choices, sources: Sources) -> Binding:
    """The binding in which each field takes the value that fits it best, given these sources."""
    values = computed(choices, {name: source.sampled for name, source in sources.items()})
    fits: dict[Holding, Fit] = {}
    for field, holdings in choices.holdings.items():
        barred = {name for name, source in sources.items() if not _may_use(field, source)}
        if possible := [one for one in holdings if one.name in values and barred.isdisjoint(one.needs)]:
            rows = np.array([values[one.name] / one.size for one in possible])
            fits |= zip(possible, choices.sample.evidence[field].fits(rows), strict=True)
    fits = {holding: fit for holding, fit in fits.items() if fit.near or holding.is_stated}
    ranked = sorted(fits, key=lambda one: (not fits[one].is_firm, one.cost - fits[one].bits))
    held: dict[Holding, Fit] = {}
    used: Sources = {}
    # A stated value that does not fit is still compared, but only by inputs that are stated or that others bear out.
    for holding in sorted(ranked, key=lambda one: not _fits(one, fits[one], is_alone=True)):
        needed = {name: sources[name] for name in holding.needs}
        is_vouched_for = holding.is_stated and all(one.is_stated or name in used for name, one in needed.items())
        is_wanted = is_vouched_for or _fits(holding, fits[holding], is_alone=not held)
        is_worth_it = (
            holding.is_stated
            or not held
            or fits[holding].bits - holding.cost > sum(one.cost for name, one in needed.items() if name not in used)
        )
        if is_wanted and is_worth_it and _is_consistent(holding, held, used | needed):
            held[holding] = fits[holding]
            used |= needed
    twins = next(_twins(held, fits, values), ())
    return Binding(choices.sample.table, choices.sample.decimal_mark, used, held, _score(choices, held, used), twins)


def _fits(holding: Holding, fit: Fit, is_alone: bool) -> bool:
    """Nearness alone is enough only for a field that is named, that is very near, or that has no rival."""
    may_be_rough = is_alone or holding.by != "fit" or fit.very_near >= weights.ROUGH
    return fit.bits > max(holding.cost, 0) and (fit.is_firm or (fit.is_rough and may_be_rough))


def _is_consistent(holding: Holding, held: Mapping[Holding, Fit], used: Sources) -> bool:
    """One reading for the table: a field holds one thing, and a quantity comes from one field, in one unit."""
    labels = [source.field for source in used.values() if source.field]
    columns = {column for label in labels for column in label.columns}
    if len(set(labels)) < len(labels) or any(columns & set(one.field.columns) for one in [*held, holding]):
        return False
    for other in held:
        is_same_column = bool(holding.field.parents) and holding.field.parents == other.field.parents
        may_share = (is_same_column or (holding.is_stated and other.is_stated)) and other.unit == holding.unit
        if other.field is holding.field or (other.name == holding.name and not may_share):
            return False
    return True


def _score(choices: Choices, held: Mapping[Holding, Fit], used: Sources) -> float:
    score = -sum(source.cost for source in used.values())
    for name in {holding.name for holding in held}:
        own = [holding for holding in held if holding.name == name]
        bits = [held[holding].bits for holding in own]
        # Evidence grows as the root of the figures' count, so that of two fields of one value adds as squares.
        score += math.hypot(*(one for one in bits if one > 0)) + sum(one for one in bits if one < 0) - own[0].cost
    stated = {field for field, holdings in choices.holdings.items() if holdings[0].is_stated}
    return score + sum(choices.sample.evidence[field].worst for field in stated - {one.field for one in held})


def _twins(
    held: Mapping[Holding, Fit], fits: Mapping[Holding, Fit], values: Mapping[str, Floats]
) -> Iterator[tuple[Holding, Holding]]:
    names = {holding.name for holding in held}
    for holding, fit in held.items():
        for other in (one for one in fits if one.field is holding.field and one.name not in names):
            is_tied = abs(fit.bits - holding.cost - fits[other].bits + other.cost) < weights.TIE
            if is_tied and not np.allclose(values[holding.name], values[other.name], 1e-10, 0, equal_nan=True):
                yield holding, other


def _extensions(
    choices: Choices,
    sources: Sources,
    options: Mapping[str, Sequence[Source]],
    budget: int,
    so_far: Binding | None = None,
) -> list[Sources]:
    """The sources with more of the `options` added, so that a further field fits. The most promising come first."""
    taken = {holding.field for holding in so_far.holdings} if so_far else set()
    holdings = [
        holding
        for field, some in choices.holdings.items()
        if field not in taken
        and all(not set(field.columns) & set(one.field.columns) for one in sources.values() if one.field)
        for holding in some
    ]
    missing_sets = {tuple(name for name in choices.needs[one.name] if name not in sources) for one in holdings}
    found: list[tuple[float, Sources]] = []
    for missing in sorted(one for one in missing_sets if one and all(options.get(name) for name in one)):
        known = {*sources, *missing}
        within = [one for one in holdings if known >= set(choices.needs[one.name])]
        has_root = any(step.root for step in choices.solver.leading_to(one.name for one in within).steps)
        trial = _Trial(choices, sources, {name: options[name] for name in missing})
        found += trial.best(within, budget // weights.ROOT_IS_SLOWER_BY if has_root else budget)
    return [sources for _, sources in sorted(found, key=lambda pair: -pair[0])]


class _Trial:
    """Many combinations of sources for a few inputs, tried at once. Each is a row of indices into `options`."""

    def __init__(self, choices: Choices, sources: Sources, options: dict[str, Sequence[Source]]) -> None:
        self._choices, self._sources, self._options = choices, sources, options
        self._sampled = [np.array([source.sampled for source in some]) for some in options.values()]
        self._may_use: dict[tuple[Field, str], np.ndarray] = {}

    def best(self, holdings: list[Holding], budget: int) -> list[tuple[float, Sources]]:
        combinations, costs = self._cheapest(budget)
        promising, holdings = self._sifted(combinations, costs, holdings)
        if not holdings:
            return []
        combinations, costs = combinations[promising], costs[promising]
        values = self._computed(combinations, slice(None))
        gains: dict[object, Floats] = defaultdict(lambda: np.zeros(len(costs)))
        for holding in holdings:
            bits = self._choices.sample.evidence[holding.field].bits(values[holding.name] / holding.size)
            gain = np.where(self._usable(combinations, holding) & (bits > 0), bits - holding.cost, 0)
            gains[holding.field] = np.maximum(gains[holding.field], gain)
        totals = sum(gains.values()) - costs
        ranked = [at for at in np.argsort(-totals, kind="stable")[: weights.SEEDS] if totals[at] + costs[at] > 0]
        return [(float(totals[at]), self._sources | self._chosen(combinations[at])) for at in ranked]

    def _chosen(self, combination: Indices) -> Sources:
        return {name: some[at] for (name, some), at in zip(self._options.items(), combination, strict=True)}

    def _cheapest(self, budget: int) -> tuple[Indices, Floats]:
        """As many combinations as the budget allows, in none of which a field gives two inputs."""
        taken = {source.field for source in self._sources.values()} - {None}
        combinations, costs, fields = np.zeros((1, 0), np.intp), np.zeros(1), np.zeros((1, 0), np.intp)
        for some in self._options.values():
            own_costs = np.array([np.inf if source.field in taken else source.cost for source in some])
            own_fields = np.array([id(source.field) if source.field else 0 for source in some])
            is_repeat = ((fields[:, :, None] == own_fields) & (own_fields != 0)).any(axis=1)
            totals = np.where(is_repeat, np.inf, costs[:, None] + own_costs).ravel()
            kept = np.argpartition(totals, budget)[:budget] if len(totals) > budget else np.arange(len(totals))
            kept = kept[np.isfinite(totals[kept])]
            earlier, last = np.divmod(kept, len(some))
            combinations, costs = np.column_stack([combinations[earlier], last]), totals[kept]
            fields = np.column_stack([fields[earlier], own_fields[last]])
        return combinations, costs

    def _computed(self, combinations: Indices, places: Indices | slice) -> dict[str, Floats]:
        inputs = {name: source.sampled[places] for name, source in self._sources.items()}
        for at, name in enumerate(self._options):
            inputs[name] = self._sampled[at][:, places][combinations[:, at]]
        return computed(self._choices, inputs)

    def _usable(self, combinations: Indices, holding: Holding) -> "np.ndarray":
        usable = np.ones(len(combinations), dtype=bool)
        for at, (name, some) in enumerate(self._options.items()):
            if name in holding.needs:
                if (key := (holding.field, name)) not in self._may_use:
                    self._may_use[key] = np.array([_may_use(holding.field, source) for source in some])
                usable &= self._may_use[key][combinations[:, at]]
        return usable

    def _sifted(self, combinations: Indices, costs: Floats, holdings: list[Holding]) -> tuple[Indices, list[Holding]]:
        """The combinations that come nearest at a few probing figures, and the holdings for which any does."""
        by_probes = defaultdict(list)
        for holding in holdings:
            evidence = self._choices.sample.evidence[holding.field]
            by_probes[tuple(evidence.places[evidence.probes].tolist())].append(holding)
        merit, hopeful = np.zeros(len(costs)), []
        for probes, some in by_probes.items() if len(costs) else ():
            values = self._computed(combinations, np.array(probes))
            for holding in some:
                evidence = self._choices.sample.evidence[holding.field]
                near = evidence.near_at_probes(values[holding.name] / holding.size)
                near = np.where(2 * near >= min(len(probes), weights.PROBES), near, 0)
                if near.any() and (near := near * self._usable(combinations, holding)).any():
                    merit += near**2 / len(probes)
                    hopeful.append(holding)
        order = np.argsort(costs - weights.MOST_BITS * merit / weights.PROBES, kind="stable")
        return order[merit[order] > 0][: weights.WEIGHED_COMBINATIONS], hopeful
