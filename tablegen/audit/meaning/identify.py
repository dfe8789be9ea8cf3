"""Finding which solver or ready table a file is, when nobody has said."""

from collections.abc import Iterator, Mapping
from contextlib import suppress
from dataclasses import dataclass, replace

import numpy as np

from tablegen.audit.meaning.plan import Plan, grown, regrown, seed_columns
from tablegen.audit.meaning.search import Way
from tablegen.audit.meaning.sources import Scene, Trust
from tablegen.audit.meaning.survey import Parts, scenes_of
from tablegen.audit.meaning.vocabulary import vocabularies
from tablegen.audit.options import Options
from tablegen.basics.units import RATIO
from tablegen.errors import InputError
from tablegen.solvers import SOLVERS
from tablegen.spec.catalogue import built_in, open_solver, open_table
from tablegen.spec.model import Spec

# Each round: the columns tried as values, and the sets of sources tried for each.
_ROUNDS = ((2, 400), (3, 4_000))
_GROWN, _FAR_BEHIND = 4, 6.0
_MOST_BLOCKS = 3
_ENOUGH = 8.0
_LEAST_CLOSE = 0.6
_SPARE_VALUES = 3  # beyond the constants fitted: so many laws, however plain, do not share them by chance


@dataclass(frozen=True)
class Candidate:
    """`cost` is the bits by which it is less simple or less common than the first."""

    spec: Spec
    cost: float


@dataclass(frozen=True)
class Trial:
    candidate: Candidate
    plan: Plan

    @property
    def score(self) -> float:
        return self.plan.score - self.candidate.cost

    @property
    def is_convincing(self) -> bool:
        return self.score >= _ENOUGH and is_beyond_chance(self.plan)

    @property
    def is_whole(self) -> bool:
        """Whether a longer search could hardly do better."""
        plan = self.plan
        left = len(plan.scene.sample.columns) - len(plan.ways) - len(plan.inputs)
        return self.is_convincing and left < 2 and plan.total("close") >= 0.8 * plan.total("count")


def candidates(settings: Mapping[str, object], options: Options) -> list[Candidate]:
    """Every solver, and the ready tables that add something to theirs, so far as they have the names in the flags."""
    found, units = [], options.units
    for rank, (name, solver) in enumerate(SOLVERS.items()):
        has_units = any(quantity.dimension != RATIO for quantity in solver.inputs)
        for system in [units] if units else ["us", "si", "kgf"] if has_units else ["us"]:
            cost = 0.5 * len(solver.inputs) + min(0.3 * rank, 3) + 1.5 * (system != "us" and not units)
            found.append(Candidate(open_solver(name, system), cost))
    for name, data in built_in().items():
        if "formulas" in data or sum(not isinstance(entry, list | dict) for entry in data["inputs"].values()) > 2:
            found.append(Candidate(open_table(name), 7 + ("formulas" in data)))
    suited = []
    for one in found:
        with suppress(InputError):
            options.require_suits(one.spec)
            if not units or one.spec.system.name == units.lower():
                suited.append(replace(one, spec=one.spec.with_settings(settings)))
    if not suited:
        raise InputError("no solver or ready table takes all that the flags give. Name the one that you mean.")
    return suited


def trials(parts: Parts, among: list[Candidate], options: Options, trust: Trust, thorough: bool) -> list[Trial]:
    """The likeliest readings of the sheet's largest blocks, best first."""
    largest = sorted(range(len(parts.blocks)), key=lambda at: -len(parts.blocks[at].body) * parts.blocks[at].width)
    scenes = [
        (one, every[at])
        for one in among
        for every in [scenes_of(parts, one.spec, vocabularies(one.spec, options)[0], trust)]
        for at in largest[:_MOST_BLOCKS]
    ]
    columns, budget = _ROUNDS[thorough]
    scenes = _in_likeliest_units(scenes) if thorough else scenes
    seeds = sorted(_seeds(scenes, columns, budget), key=lambda seed: seed[0].cost - seed[2].score)
    found: list[Trial] = []
    for one, scene, seed in seeds:
        if (found and seed.score < 0) or len(found) >= (
            _GROWN if seed.score < seeds[0][2].score - _FAR_BEHIND else 3 * _GROWN
        ):
            break
        grown_already = (trial.plan.ways.get(seed.position) for trial in found if trial.plan.scene is scene)
        if not any(way and way.sources == seed.sources for way in grown_already):
            found.append(Trial(one, regrown(grown(scene, scene.spec.solver, seed))))
    return sorted(found, key=lambda trial: -trial.score)


def _in_likeliest_units(scenes: list[tuple[Candidate, Scene]]) -> list[tuple[Candidate, Scene]]:
    """Of each solver's systems of units, the one in which the columns are most like its inputs."""
    best: dict[object, tuple[float, Candidate, Scene]] = {}
    for one, scene in scenes:
        names = [quantity.name for quantity in one.spec.solver.inputs if quantity.dimension != RATIO]
        cost = one.cost / 10 + sum(scene.least_cost(name) for name in names)
        key = one.spec.name, id(scene.sample)
        if key not in best or cost < best[key][0]:
            best[key] = cost, one, scene
    return [(one, scene) for _, one, scene in best.values()]


def _seeds(scenes: list[tuple[Candidate, Scene]], columns: int, budget: int) -> Iterator[tuple[Candidate, Scene, Way]]:
    for one, scene in scenes:
        for target in seed_columns(scene, columns):
            for way in Plan(scene, scene.spec.solver).ways_for(target, budget=budget)[:1]:
                if way.near:
                    yield one, scene, way


def is_beyond_chance(plan: Plan) -> bool:
    """A stricter test than `fits`, for a plan that had its pick of methods or of fixed inputs."""
    if not plan.fits or _is_headed(plan):
        return plan.fits
    columns, close = plan.scene.sample.columns, plan.total("close") / plan.total("count")
    digits = max((columns[at].ways[0].digits for at in plan.inputs if not columns[at].has_fractions), default=0)
    has_halves = len(plan.inputs) > len({name for name, _ in plan.inputs.values()})
    # Neighbouring columns of any table are nearly in proportion, so inputs that look like values need a better fit.
    is_plain = digits < 2.8 and close >= _LEAST_CLOSE and (not has_halves or plan.scene.sample.size > 2)
    is_exact = digits < 3.5 and close >= 0.9 and not has_halves
    is_most = 2 * (len(plan.ways) + len(plan.inputs)) >= len(columns)
    return (is_plain or is_exact) and is_most and not _could_be_anything(plan)


def _is_headed(plan: Plan) -> bool:
    """Whether heads name a value that fits, and also another or one of its inputs."""
    named = [way for way in plan.ways.values() if way.by != "fit" and 2 * way.near > way.count]
    sources = [source for way in named for source in way.sources.values()]
    return len({way.name for way in named}) > 1 or any(one.by != "fit" and one.where != "given" for one in sources)


def _could_be_anything(plan: Plan) -> bool:
    """A straight line, a power or a logarithm, with a constant to choose, is the law of a thousand other things."""
    ways = [way for way in plan.ways.values() if way.count]
    fitted = {name for way in plan.ways.values() for name, one in way.sources.items() if one.where == "fitted"}
    if not fitted:
        return all(map(_is_a_square, ways))
    names = {way.name for way in ways}
    if len(names) >= len(fitted) + _SPARE_VALUES:
        return False
    return all(_is_plain_law(plan, [way for way in ways if way.name == name]) for name in names)


def _is_a_square(way: Way) -> bool:
    """A table of squares is no table of square bars."""
    return any(np.allclose(way.computed, np.square(one), equal_nan=True) for one in way.inputs.values())


def _is_plain_law(plan: Plan, ways: list[Way]) -> bool:
    inputs = np.hstack([np.array(list(way.inputs.values())) for way in ways]).T
    computed = np.hstack([way.computed for way in ways])
    numbers = [plan.scene.sample.columns[way.position].ways[0] for way in ways]
    last_place = np.hstack([one.last_place[np.isfinite(one.printed)] for one in numbers])
    known = np.isfinite(computed) & (computed > 0) & np.isfinite(inputs).all(axis=1)
    if known.sum() < 2:
        return True
    inputs, computed, last_place = inputs[known], computed[known], last_place[known]
    inputs = inputs[:, np.ptp(inputs, axis=0) > 0]
    if len(computed) < inputs.shape[1] + 2:
        return False

    def fitted(x: np.ndarray, y: np.ndarray) -> np.ndarray:
        terms = np.column_stack([x / np.abs(x).max(axis=0), np.ones(len(y))])
        return terms @ np.linalg.lstsq(terms, y)[0]

    laws = [fitted(inputs, computed)]
    if (inputs > 0).all():
        laws += [np.exp(fitted(np.log(inputs), np.log(computed))), fitted(np.log(inputs), computed)]
    return any((np.abs(law - computed) <= last_place / 2).mean() > 0.8 for law in laws)
