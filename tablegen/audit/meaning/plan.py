"""What every column of a block is: one column is explained first, and the rest in its light."""

import math
from collections import defaultdict
from collections.abc import Iterator
from dataclasses import dataclass, field, replace

import numpy as np

from tablegen.audit.meaning.search import Output, Way, best_ways, needs_of, polished
from tablegen.audit.meaning.sources import Choice, Scene, Source
from tablegen.audit.meaning.vocabulary import Match
from tablegen.errors import InputError, quoted
from tablegen.solvers.model import Solver

BUDGET = 6_000  # sets of sources tried for a column, when nothing is yet known

_ENOUGH = 4.0  # bits, beyond the freedom used
_ENOUGH_FOR_A_FURTHER_COLUMN = 2.0
_LEAST_SHARE = 0.3
_ALIKE = 0.5
_MOST_SEEDS = 8


@dataclass
class Plan:
    """`ways` has the columns of values by position. `twins` are columns that fit a value which another fits better."""

    scene: Scene
    solver: Solver
    ways: dict[int, Way] = field(default_factory=dict)
    twins: dict[int, Way] = field(default_factory=dict)

    @property
    def score(self) -> float:
        return sum(way.score for way in self.ways.values())

    def total(self, what: str) -> int:
        return sum(getattr(way, what) for way in self.ways.values())

    @property
    def fits(self) -> bool:
        """Whether the numbers alone bear the plan out. Chance could give any one figure."""
        gains = sum(max(way.bits, 0) - way.cost for way in self.ways.values())
        share = max((way.near / max(way.count, 1) for way in self.ways.values()), default=0)
        return gains >= _ENOUGH and self.total("near") > 1 and share >= _LEAST_SHARE

    @property
    def stands(self) -> bool:
        return self.fits or (bool(self.ways) and all(way.is_told for way in self.ways.values()))

    @property
    def inputs(self) -> dict[int, tuple[str, Source]]:
        """The columns that hold inputs, by position."""
        sources = (pair for way in self.ways.values() for pair in way.sources.items())
        return {source.position: (name, source) for name, source in sources if source.position is not None}

    def choices_for(self, target: int, outputs: list[Output]) -> dict[str, list[Choice]]:
        known: dict[str, set[Source]] = defaultdict(set)
        ways = sorted(self.ways.values(), key=lambda way: abs(way.position - target))[:20]
        for name, source in (pair for way in ways for pair in way.sources.items()):
            known[name].add(source)
        needs = dict.fromkeys(name for output in outputs for name in needs_of(self.solver, output.name))
        inputs = self.inputs
        return {
            name: self.scene.choices(name, target, known, {*self.ways, *(at for at in inputs if inputs[at][0] != name)})
            for name in needs
        }

    def ways_for(self, target: int, outputs: list[Output] | None = None, budget: int = BUDGET) -> list[Way]:
        outputs = outputs or _outputs(self.scene, self.solver, target)
        return best_ways(self.scene, self.solver, target, outputs, self.choices_for(target, outputs), budget)


def best_plan(scene: Scene) -> Plan | None:
    """The best plan that stands, if any does. Raises where two that would judge differently fit alike."""
    plans: list[Plan] = []
    for solver in solvers_for(scene):
        for target in seed_columns(scene):
            seeds = Plan(scene, solver).ways_for(target)
            rivals = [seed for seed in seeds if seed.is_told or (seed.near and seed.score > seeds[0].score - 6)]
            plans += [plan for seed in rivals if (plan := regrown(grown(scene, solver, seed))).stands]
            if any(plan.fits and len(plan.ways) + len(plan.inputs) + 1 >= len(scene.sample.columns) for plan in plans):
                break
        if any(plan.fits or plan.stands for plan in plans):
            break
    if not plans:
        return _obeyed(scene)
    best = max(plans, key=_merit)
    for rival in plans:
        if abs(_merit(rival) - _merit(best)) < _ALIKE:
            _refuse_if_at_odds(best, rival)
    return best


def _obeyed(scene: Scene) -> Plan | None:
    """Values that are named but do not fit, with the inputs that the best reading of the numbers finds."""
    sure = [at for at in seed_columns(scene) if scene.is_sure(scene.header.head(at))]
    free = best_plan(replace(scene, trust=replace(scene.trust, obeys_heads=False, obeys_flags=False))) if sure else None
    if not free or not free.fits:
        return None
    plan, found = Plan(scene, free.solver), [source for way in free.ways.values() for source in way.sources.values()]
    for position in (at for at in sure if at not in free.inputs):
        outputs = _outputs(scene, plan.solver, position)
        choices = plan.choices_for(position, outputs)
        choices = {
            name: [one for one in some if one.source in found or one.source.by != "fit"]
            for name, some in choices.items()
        }
        for way in best_ways(scene, plan.solver, position, outputs, choices, BUDGET)[:1]:
            plan.ways[position] = way
    return plan if plan.ways else None


def _merit(plan: Plan) -> float:
    """A column that a head names is compared whether or not it fits, so its misses count against no plan."""
    return sum(max(way.bits, 0) - way.cost + 2 * (way.by != "fit") for way in plan.ways.values())


def solvers_for(scene: Scene) -> list[Solver]:
    """A file may give an input that the spec derives, in place of those that it is derived from."""
    spec, header = scene.spec, scene.header
    derived = [name for name in spec.derived if name not in spec.values]
    named = {head.name for head in header.heads} | {label.name for head in header.heads for label in head.labels}
    named |= {label.name for label in header.titles}
    told = [name for name in derived if name in named]
    varying = [name for name in derived if needs_of(spec.solver, name)]
    return [spec.solver.given(told) if told else spec.solver] + [spec.solver.given(varying)] * (
        set(varying) > set(told)
    )


def _is_candidate(scene: Scene, position: int) -> bool:
    head = scene.header.head(position)
    is_input = head.name not in scene.spec.solver.steps_by_name or (
        head.name in scene.spec.derived and head.name not in scene.spec.values
    )
    is_numbering = scene.is_numbering(position)
    return scene.sample.columns[position].ways[0].count > 0 and not (is_numbering or (scene.is_sure(head) and is_input))


def seed_columns(scene: Scene, most: int = _MOST_SEEDS) -> list[int]:
    """Columns likely to be values: those that heads say are, and those with many digits, from across the table."""

    def likelihood(position: int) -> float:
        numbers, head = scene.sample.columns[position].ways[0], scene.header.head(position)
        variety = len(set(numbers.printed[np.isfinite(numbers.printed)].tolist())) / scene.sample.size
        is_named = head.name in scene.spec.solver.steps_by_name
        return min(numbers.digits, 3) + 2 * variety + 5 * is_named + bool(head.labels) - (position == 0)

    order = sorted((at for at in scene.sample.columns if _is_candidate(scene, at)), key=lambda at: -likelihood(at))
    if len(order) <= most:
        return order
    return list(dict.fromkeys([*order[: (most + 1) // 2], *order[: len(order) * 2 // 3 : len(order) // most], *order]))[
        :most
    ]


def _outputs(scene: Scene, solver: Solver, target: int) -> list[Output]:
    """A formula that the spec does not show is working, and is compared only under its own name."""
    spec, head = scene.spec, scene.header.head(target)
    if scene.is_sure(head) and head.name:
        return [Output(head.name, 0, scene.by(head, head.name))]
    names = [name for name in solver.results if name in spec.values or solver.quantities[name].meaning]
    names = list(dict.fromkeys([*spec.values, *(name for name in names if name not in spec.derived)]))
    told = {head.name: scene.by(head, head.name)} if head.name and head.name in solver.steps_by_name else {}
    if not told and _is_wide(scene, target):
        if scene.trust.value and scene.trust.obeys_flags:
            return [Output(scene.trust.value, 0, "flag")]
        if value := scene.header.value or (names[0] if len(spec.values) == 1 and scene.trust.obeys_heads else None):
            told = {value: "head"}
    cost = 1 + math.log2(len(names))
    others = [Output(name, cost + bool(told) + (name not in spec.values), "fit") for name in names if name not in told]
    return [*(Output(name, 0, by) for name, by in told.items()), *others]


def _is_wide(scene: Scene, position: int) -> bool:
    """Whether the column is headed by a value of an input, and by no words of its own."""
    head = scene.header.head(position)
    beside = (scene.header.head(at).words for at in (position - 1, position + 1) if at >= 0)
    return bool(head.labels) and (not head.words or head.words in beside or any(one.name for one in head.labels))


def grown(scene: Scene, solver: Solver, seed: Way) -> Plan:
    plan = Plan(scene, solver, {seed.position: polished(scene, solver, seed)})
    others = [at for at in scene.sample.columns if at != seed.position and _is_candidate(scene, at)]
    # From the right, so that the stub of a second half is known for one before it is tried as a value.
    others.sort(key=lambda at: (at < seed.position, -at))
    unproven = []
    for position in others:
        if position in plan.inputs:
            continue
        ways = plan.ways_for(position, budget=BUDGET // 4 if len(others) < 50 else 20)
        if ways and _is_borne_out(ways[0]) and _is_in_keeping(plan, ways[0]):
            settled = {name for way in plan.ways.values() for name in way.sources}
            plan.ways[position] = polished(scene, solver, ways[0], settled)
        else:
            unproven.append(position)
    for position in unproven:
        named = [output for output in _outputs(scene, solver, position) if output.by != "fit"]
        if named and position not in plan.inputs:
            ways = plan.ways_for(position, named)
            if ways and _is_as_told(plan, ways[0]):
                plan.ways[position] = ways[0]
    _set_twins_aside(plan)
    if len(plan.ways) > 1 and _is_lone_guess(seed):
        plan.ways.pop(seed.position, None)
    plan.ways = dict(sorted(plan.ways.items()))
    return plan


def regrown(plan: Plan) -> Plan:
    """One column may fix fitted inputs only coarsely, or only their ratio. One that is left over may do better."""
    fitted = {name for way in plan.ways.values() for name, one in way.sources.items() if one.where == "fitted"}
    left = [at for at in seed_columns(plan.scene) if at not in plan.ways and at not in plan.inputs]
    for position in left[: 2 * bool(fitted)]:
        outputs = _outputs(plan.scene, plan.solver, position)
        choices = plan.choices_for(position, outputs)
        choices |= {name: plan.scene.round_numbers(name) for name in fitted}
        for seed in best_ways(plan.scene, plan.solver, position, outputs, choices, BUDGET):
            if _is_borne_out(seed) and seed.name not in {way.name for way in plan.ways.values()}:
                plan = max(plan, grown(plan.scene, plan.solver, seed), key=_merit)
    return plan


def _is_borne_out(way: Way) -> bool:
    is_enough = way.score >= _ENOUGH_FOR_A_FURTHER_COLUMN and way.near >= _LEAST_SHARE * way.count
    return is_enough and not _is_lone_guess(way)


def _is_in_keeping(plan: Plan, way: Way) -> bool:
    """A value has inputs from the same kinds of place wherever it stands. Among many methods, near is not enough."""

    def in_columns(one: Way) -> set[str]:
        return {name for name, source in one.sources.items() if source.where == "column"}

    if way.by == "fit" and plan.scene.trust.fits_inputs and 3 * way.close < way.count:
        return False
    return way.is_told or all(in_columns(one) == in_columns(way) for one in plan.ways.values() if one.name == way.name)


def _is_lone_guess(way: Way) -> bool:
    """Whether one figure is all that speaks for a column."""
    return way.count < 2 and way.by == "fit" and not any(source.where == "head" for source in way.sources.values())


def _is_as_told(plan: Plan, way: Way) -> bool:
    """Whether each input comes from where heads say, or from where it does for another column."""
    return all(
        source.by != "fit" or any(other.sources.get(name) == source for other in plan.ways.values())
        for name, source in way.sources.items()
    )


def _set_twins_aside(plan: Plan) -> None:
    """Of columns that would be one value at one set of inputs, such as k and 'k measured', the surest is kept."""

    def sureness(way: Way) -> tuple[int, float]:
        head = plan.scene.header.head(way.position)
        return -head.match if head.name == way.name else -len(Match), way.bits

    claims: dict[object, Way] = {}
    for way in sorted(plan.ways.values(), key=sureness, reverse=True):
        places = [(name, source, source.label and source.label.text) for name, source in way.sources.items()]
        head = plan.scene.header.head(way.position)
        places += [(str(label.name), Source("head"), label.text) for label in head.labels if label.name]
        first = claims.setdefault((way.name, way.unit, *places), way)
        is_wide = any(source.where == "head" for _, source, _ in places) and way.by == first.by
        if first is not way and not is_wide and not (plan.scene.is_sure(head) and way.by == first.by):
            plan.twins[way.position] = plan.ways.pop(way.position)


def _refuse_if_at_odds(best: Plan, rival: Plan) -> None:
    for way, other in _differences(best, rival):
        if way.mark != other.mark or any(s.mark != other.sources.get(n, s).mark for n, s in way.sources.items()):
            raise InputError(
                "figures such as 16,000 are ambiguous: the mark may part thousands or decimals. "
                "Say which mark the file has for decimals, with --decimal point or --decimal comma."
            )
        moved = [(name, one.position) for name, one in way.sources.items() if other.sources.get(name) != one]
        name, position = moved[0] if moved and way.name == other.name else (way.name, way.position)
        if position is not None and not (way.is_told and other.is_told):
            head = best.scene.header.head(position).text
            raise InputError(
                f"it is ambiguous whether column {position + 1}{f' ({quoted(head)})' * bool(head)} holds {name}, for "
                f"another reading fits as well. Say what it holds, as in --column {position + 1}={name}."
            )


def _differences(best: Plan, rival: Plan) -> Iterator[tuple[Way, Way]]:
    """Columns for which two plans compute different values."""
    for position, way in best.ways.items():
        other = rival.ways.get(position)
        if other and not (way.mark == other.mark and np.allclose(way.computed, other.computed, 1e-9, 0, True)):
            yield way, other


def carried_over(plan: Plan, scene: Scene) -> Plan:
    """The plan of one block, for another under the same heads. Only what titles give is sought afresh."""
    scene = replace(scene, header=replace(plan.scene.header, titles=scene.header.titles))
    carried = Plan(scene, plan.solver)
    for position, way in plan.ways.items():
        found = []
        if position in scene.sample.columns and not way.lost:
            outputs = [Output(way.name, 0, way.by)]
            choices = carried.choices_for(position, outputs)
            for name, source in way.sources.items():
                placed = source.where in ("column", "head")
                choices[name] = [
                    one._replace(
                        cost=one.cost
                        * (one.source != source or one.source.where == "title" or one.source.label != source.label)
                    )
                    for one in choices[name]
                    if (one.source == source if placed else one.source.where not in ("column", "head"))
                ]
            found = [
                one for one in best_ways(scene, plan.solver, position, outputs, choices, BUDGET) if one.unit == way.unit
            ]
        carried.ways[position] = found[0] if found else replace(way, bits=0, cost=0, count=0, near=0, close=0)
    return carried
