"""Columns that fit nothing, yet are plainly part of the table. Leaving one out would pass its figures unseen."""

from dataclasses import replace

import numpy as np

from tablegen.audit.meaning.header import Head
from tablegen.audit.meaning.plan import BUDGET, Plan
from tablegen.audit.meaning.search import Output, Way, best_ways, polished
from tablegen.audit.meaning.sources import Choice, Scene, Source
from tablegen.audit.reading.cells import read_cell

_FEW_ROWS = 3


def claim_leftovers(plan: Plan, width: int) -> None:
    """Each is compared as its like is, if its inputs are known, and is otherwise lost."""
    scene, inputs = plan.scene, plan.inputs
    for position in range(width):
        head = scene.header.head(position)
        if position in plan.ways or position in inputs or head.is_left_out:
            continue
        if position not in scene.sample.columns or not scene.sample.columns[position].ways[0].count:
            is_value = head.name in plan.solver.results and head.name not in plan.scene.spec.derived
            if (is_value or (head.labels and _is_between(plan, position))) and (
                way := _unsampled(plan, position, head)
            ):
                plan.ways[position] = way
        elif scene.is_numbering(position) or _is_stray(plan, position):
            continue
        elif way := _as_its_like(plan, position) or _as_lost(plan, position):
            plan.ways[position] = way
            plan.twins.pop(position, None)
    plan.ways = dict(sorted(plan.ways.items()))


def _is_stray(plan: Plan, position: int) -> bool:
    """Whether it is no column at all, but a cell or two beyond the last head."""
    scene = plan.scene
    is_beyond = position > max(plan.ways, default=0) and not any(head.text for head in scene.header.heads[position:])
    return is_beyond and 2 * scene.sample.columns[position].ways[0].count < scene.sample.size


def _nearest(plan: Plan, position: int) -> list[Way]:
    return sorted(
        (way for way in plan.ways.values() if not way.lost), key=lambda way: abs(way.position - position + 0.1)
    )


def _is_between(plan: Plan, position: int) -> bool:
    return min(plan.ways, default=0) < position < max(plan.ways, default=0)


def _lost(like: Way, position: int, why: str) -> Way:
    return replace(like, position=position, by="fit", bits=0, cost=0, count=0, near=0, close=0, lost=why)


def _unsampled(plan: Plan, position: int, head: Head) -> Way | None:
    """A column whose few figures fell outside the sample, or that has none that can be read."""
    like = next(iter(_nearest(plan, position)), None)
    name = head.name if head.name and head.name in plan.solver.results else like.name if like else ""
    choices = plan.choices_for(position, [Output(name, 0, "head")])
    cheapest = {needed: min(options, key=lambda one: one.cost, default=None) for needed, options in choices.items()}
    sources = {needed: one.source for needed, one in cheapest.items() if one and one.cost < 1}
    if len(sources) < len(choices):
        return _lost(like, position, "The inputs of its column cannot be told.") if like else None
    unit = like.unit if like and like.name == name else plan.scene.spec.terms[name].unit
    return Way(position, name, unit, like.mark if like else ".", "head", sources)


def _as_its_like(plan: Plan, position: int) -> Way | None:
    """A column under the same words as a compared one, as in a second half, or under the next number across."""
    header = plan.scene.header
    head, slots = header.head(position), {label.slot for label in header.head(position).labels}
    for like in _nearest(plan, position)[:40]:
        across = {source.key for source in like.sources.values() if source.where == "head"}
        if head.words != header.head(like.position).words or not across <= slots or not (head.words or across):
            continue
        for way in plan.ways_for(position, [Output(like.name, 0, like.by)]):
            is_placed = all(s == like.sources[n] or s.where == "column" for n, s in way.sources.items())
            if is_placed and way.unit == like.unit and (across or way.sources != like.sources):
                return way
    return None


def _as_lost(plan: Plan, position: int) -> Way | None:
    """A column among the compared ones whose head does not say what it is."""
    scene, nearest = plan.scene, _nearest(plan, position)
    head = scene.header.head(position)
    if not nearest or position in plan.twins or (scene.is_sure(head) and head.name not in plan.solver.steps_by_name):
        return None
    own_words = head.words not in {scene.header.head(way.position).words for way in nearest[:40]}
    is_wordless = not own_words or read_cell(head.words).kind != "words"
    is_beside = position - 1 in plan.ways or position + 1 in plan.ways or _is_between(plan, position)
    likes = [way for way in nearest[:40] if _looks_like(scene, position, way.position)]
    wide = [way for way in likes if any(source.where == "head" for source in way.sources.values())]
    is_short = scene.sample.columns[position].ways[0].count <= _FEW_ROWS
    if wide and is_beside and (is_wordless or is_short or fits_if_freed(plan, scene, wide[0], position)):
        return _lost(wide[0], position, "The head of its column cannot be read, so its inputs are unknown.")
    is_unclaimed = head.name in scene.spec.values and all(way.name != head.name for way in nearest)
    if head.name in plan.solver.steps_by_name and (scene.is_sure(head) or is_unclaimed):
        return _lost(nearest[0], position, f"Its column is headed {head.name}, but the inputs for that are not given.")
    if _is_between(plan, position) and is_wordless and not any(map(str.isalpha, head.words)):
        return _lost(nearest[0], position, "Its column has no head that can be read, and fits no value.")
    return None


def _looks_like(scene: Scene, position: int, other: int) -> bool:
    if other not in scene.sample.columns:
        return False
    one, two = (scene.sample.columns[at].ways[0] for at in (position, other))
    if not one.count or not two.count:
        return False
    with np.errstate(all="ignore"):
        ratios = np.abs(np.log10(np.abs(one.printed / two.printed)))
        finenesses = np.abs(np.log10(one.last_place / two.last_place))
    both = np.isfinite(ratios)
    return not both.any() or bool(2 * ((ratios < 0.6) & (finenesses < 1.5)).sum() >= both.sum())


def fits_if_freed(plan: Plan, scene: Scene, like: Way, position: int) -> bool:
    """Whether a column would be the same value as `like`, for some value of an input that a head or title gave."""
    if position not in scene.sample.columns or not scene.sample.columns[position].ways[0].count:
        return False
    for freed in (name for name, source in like.sources.items() if source.where in ("head", "title", "fitted")):
        choices = {name: _held(scene, name, source, like, position) for name, source in like.sources.items()}
        choices[freed] = scene.round_numbers(freed)
        for way in best_ways(scene, plan.solver, position, [Output(like.name, 0, "fit")], choices, BUDGET)[:1]:
            way = polished(scene, plan.solver, way)
            if way.score > 0 and 2 * way.near > way.count:
                return True
    return False


def _held(scene: Scene, name: str, source: Source, like: Way, position: int) -> list[Choice]:
    same = [one._replace(cost=0) for one in scene.choices(name, position, {}, set()) if one.source == source]
    if same or source.where == "column" or name not in like.inputs:
        return same
    return [Choice(Source("given"), float(like.inputs[name][0]), 0)]
