"""The ways in which one column might be a value of a solver, each tried on a sample of its rows."""

import math
from collections.abc import Collection, Iterator, Mapping
from dataclasses import dataclass, field, replace
from decimal import Decimal
from functools import lru_cache
from typing import Any, NamedTuple

import numpy as np

from tablegen.audit.meaning.evidence import Evidence, Weighed
from tablegen.audit.meaning.scales import units_for
from tablegen.audit.meaning.sources import By, Choice, Scene, Source
from tablegen.basics.units import Unit
from tablegen.engine.points import Floats, Indices
from tablegen.engine.steps import work
from tablegen.formula.rough import Rough
from tablegen.solvers.model import Solver

_WEIGHED_IN_FULL = 60
_KEPT = 3
_LATER = 2.5  # round numbers are many and cheap, and would crowd out the columns
_COST_OF_A_ROOT = 25
_A_FURTHER_DIGIT = 3.3


@dataclass(frozen=True)
class Way:
    """A column taken as the value `name`, with a source for each input that it needs.

    `bits` are the evidence for it and `cost` the freedom that it used. Of the `count` figures tried, `near` came near
    and `close` were no worse than close. A way that is `lost` names its neighbour's value, and says why it has none.
    """

    position: int
    name: str
    unit: Unit
    mark: str
    by: By
    sources: Mapping[str, Source]
    bits: float = 0
    cost: float = 0
    count: int = 0
    near: int = 0
    close: int = 0
    inputs: Mapping[str, Floats] = field(default_factory=dict, compare=False)
    computed: Any = field(default=None, compare=False)
    lost: str = ""

    @property
    def score(self) -> float:
        return self.bits - self.cost

    @property
    def is_told(self) -> bool:
        """Whether heads and flags say it all, so that no evidence is needed."""
        return self.by != "fit" and all(source.by != "fit" for source in self.sources.values())


class Output(NamedTuple):
    name: str
    cost: float
    by: By


class _Scaled(NamedTuple):
    output: Output
    unit: Unit
    mark: str
    evidence: Evidence
    cost: float


def best_ways(
    scene: Scene,
    solver: Solver,
    target: int,
    outputs: list[Output],
    choices: Mapping[str, list[Choice]],
    budget: int,
) -> list[Way]:
    """The likeliest few, best first. No more than `budget` sets of sources are tried, and the cheapest first."""
    column, head = scene.sample.columns[target], scene.header.head(target)
    evidences = [(one, Evidence(one, scene.sample.follows)) for one in column.ways if one.count]
    groups: dict[tuple[str, ...], list[_Scaled]] = {}
    for output in outputs:
        is_sure = scene.is_sure(head) and head.name == output.name
        units = units_for(scene.spec, output.name, column.unit or head.unit, is_sure=is_sure, is_value=True)
        groups.setdefault(needs_of(solver, output.name), []).extend(
            _Scaled(output, unit, numbers.mark, evidence, output.cost + cost + numbers.cost)
            for unit, cost in units.items()
            for numbers, evidence in evidences
        )
    ways: list[Way] = []
    with np.errstate(all="ignore"):
        for needs, scaled in groups.items():
            if scaled and all(choices[name] for name in needs):
                part = _leading_to(solver, tuple(dict.fromkeys(one.output.name for one in scaled)))
                share = budget // (_COST_OF_A_ROOT if any(step.root for step in part.steps) else 1)
                ways += _ways(scene, part, target, scaled, {name: choices[name] for name in needs}, max(share, 20))
    return sorted(ways, key=lambda way: -way.score)[:_KEPT]


@lru_cache(maxsize=1024)
def _leading_to(solver: Solver, names: tuple[str, ...]) -> Solver:
    return solver.leading_to(names)


def needs_of(solver: Solver, name: str) -> tuple[str, ...]:
    return tuple(quantity.name for quantity in _leading_to(solver, (name,)).inputs)


def _ways(
    scene: Scene, solver: Solver, target: int, scaled: list[_Scaled], choices: dict[str, list[Choice]], budget: int
) -> Iterator[Way]:
    picks, costs = _cheapest(list(choices.values()), budget)
    if not len(costs):
        return
    rows = scaled[0].evidence.rows
    tables = {name: _table(options, scene.sample.size)[:, rows] for name, options in choices.items()}

    def worked(kept: Indices | slice, at: Indices | slice) -> dict[str, Floats]:
        inputs: dict[str, Any] = {
            name: table[:, at][picks[kept, nth]] for nth, (name, table) in enumerate(tables.items())
        }
        shape = len(costs[kept]), len(rows[at])
        return {name: np.broadcast_to(value, shape) for name, value in work(solver.steps, inputs, Rough()).items()}

    kept = np.arange(len(costs))
    if len(costs) > _WEIGHED_IN_FULL:
        probes = scaled[0].evidence.probes()
        values = worked(slice(None), probes)
        near = np.max(
            [one.evidence.near_at(values[one.output.name] / float(one.unit.size), probes) for one in scaled], 0
        )
        promising = np.flatnonzero(2 * near >= len(probes))
        kept = np.union1d(promising[np.argsort(-near[promising], kind="stable")][: budget // 8 + 20], kept[:10])
    values = worked(kept, slice(None))
    found: list[tuple[float, int, _Scaled, Weighed, Floats]] = []
    for one in scaled:
        computed = values[one.output.name] / float(one.unit.size)
        if found and one.cost > 1 and not one.evidence.near_at(computed, slice(None)).any():
            continue
        weighed = one.evidence.weigh(computed)
        scores = weighed.bits - costs[kept] - one.cost
        found += [(scores[at], at, one, weighed, computed) for at in np.argsort(-scores, kind="stable")[:_KEPT]]
    for _, at, one, weighed, computed in sorted(found, key=lambda entry: -entry[0])[:_KEPT]:
        yield Way(
            position=target,
            name=one.output.name,
            unit=one.unit,
            mark=one.mark,
            by=one.output.by,
            sources={name: options[picks[kept[at], nth]].source for nth, (name, options) in enumerate(choices.items())},
            bits=float(weighed.bits[at]),
            cost=float(costs[kept[at]] + one.cost),
            count=len(rows),
            near=int(weighed.near[at]),
            close=int(weighed.close[at]),
            inputs={name: values[name][at] for name in choices},
            computed=computed[at],
        )


def _table(choices: list[Choice], size: int) -> Floats:
    table = np.empty((len(choices), size))
    for row, choice in zip(table, choices, strict=True):
        row[:] = choice.values
    return table


def _cheapest(choices: list[list[Choice]], budget: int) -> tuple[Indices, Floats]:
    """Rows of picks, one from each list, and their costs, cheapest first. No cell of the file serves two inputs."""
    picks, costs = np.zeros((1, 0), dtype=np.intp), np.zeros(1)
    cells: dict[object, int] = {}
    used: list[Indices] = []
    for options in choices:
        own = np.array([one.cost + _LATER * (one.source.where == "fitted") for one in options])
        used.append(np.array([cells.setdefault(_cell_of(one), len(cells)) for one in options]))
        # The n-th cheapest option can be wanted only with the cheapest 1/n of the picks so far.
        order = np.argsort(own, kind="stable")
        counts = np.minimum(-(-budget // np.arange(1, len(order) + 1)), len(costs))
        later = np.repeat(order, counts)
        earlier = np.arange(len(later)) - np.repeat(np.cumsum(counts) - counts, counts)
        totals = costs[earlier] + own[later]
        for nth, ids in enumerate(used[:-1]):
            totals[ids[picks[earlier, nth]] == used[-1][later]] = math.inf
        best = np.argpartition(totals, budget)[:budget] if len(totals) > budget else np.arange(len(totals))
        best = best[np.argsort(totals[best], kind="stable")]
        best = best[np.isfinite(totals[best])]
        picks, costs = np.column_stack([picks[earlier[best]], later[best]]), totals[best]
    true_costs = (np.array([one.cost for one in options])[picks[:, nth]] for nth, options in enumerate(choices))
    return picks, sum(true_costs, np.zeros(len(picks)))


def _cell_of(choice: Choice) -> object:
    source = choice.source
    return (
        (source.key, source.label and source.label.text) if source.where in ("column", "head", "title") else id(choice)
    )


def polished(scene: Scene, solver: Solver, way: Way, settled: Collection[str] = ()) -> Way:
    """The way with a further figure or two in its fitted inputs, but for the `settled`, where they earn their keep."""
    for name, source in way.sources.items():
        if name in settled or not isinstance(source.key, Decimal) or not source.key or way.close == way.count:
            continue
        assert source.unit
        held = {other: [Choice(way.sources[other], _spread(scene, way, other), 0)] for other in way.sources}
        step = Decimal(1).scaleb(source.key.adjusted() - 3)
        numbers = [(source.key + step * offset).normalize() for offset in range(-150, 151)]
        digits = max(len(source.key.as_tuple().digits), 2)
        held[name] = [
            Choice(
                replace(source, key=number),
                float(number) * float(source.unit.size),
                (number != source.key) + _A_FURTHER_DIGIT * max(len(number.as_tuple().digits) - digits, 0),
            )
            for number in numbers
        ]
        for better in best_ways(scene, solver, way.position, [Output(way.name, 0, way.by)], held, 10_000)[:1]:
            if better.unit == way.unit and better.sources[name] != source:
                way = max(way, replace(better, cost=way.cost + better.cost), key=lambda one: one.score)
    return way


def _spread(scene: Scene, way: Way, name: str) -> Floats:
    """An input of a way, which has it only where the column has figures, over all the rows of the sample."""
    values = np.full(scene.sample.size, np.nan)
    values[np.isfinite(scene.sample.columns[way.position].ways[0].printed)] = way.inputs[name]
    return values
