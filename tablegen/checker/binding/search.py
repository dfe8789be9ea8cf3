"""The search for a table's best binding.

It tries the cheapest combinations of sources for each value's inputs, and keeps those under which some field fits. The
best are then extended, by finding sources for the inputs that other values need, for as long as the score rises.
"""

import itertools
from collections.abc import Iterable
from dataclasses import replace
from decimal import Decimal
from operator import attrgetter

import numpy as np

from tablegen.checker.binding.assignment import TIE, Sources, binding_with
from tablegen.checker.binding.choices import Choices
from tablegen.checker.binding.combinations import MAX_PROMISING, promising_sources
from tablegen.checker.binding.model import Binding, InputSource

# These limits keep one search to a fraction of a second.
_MAX_COMBINATIONS = 8_000
_MAX_COMBINATIONS_IF_BRIEF = 1_500
_BINDINGS_EXTENDED = 3

_REFINING_ROUNDS = 2  # One fitted input may move when another does, so each is refined twice.
_REFINING_STEPS = 30  # In the third digit, each way. That spans the gap between two of the round numbers first tried.

_by_score = attrgetter("score")


@np.errstate(all="ignore")
def rough_binding(choices: Choices) -> Binding:
    """The result of a brief search, which extends nothing. It is for choosing among many methods."""
    return _first_bindings(choices, _MAX_COMBINATIONS_IF_BRIEF, count=1)[0]


@np.errstate(all="ignore")
def best_binding(choices: Choices) -> Binding:
    stated = choices.stated_sources()
    first = _first_bindings(choices, _MAX_COMBINATIONS, MAX_PROMISING)
    extended = [_extended(choices, binding, stated) for binding in _distinct(first)[:_BINDINGS_EXTENDED]]
    best, *others = _distinct(extended)
    best = _with_ties_settled_by_words(choices, best)
    named_but_unneeded = {name: source for name, source in stated.items() if source.field and name not in best.sources}
    return replace(best, sources=best.sources | named_but_unneeded, runners_up=tuple(others))


def _first_bindings(choices: Choices, budget: int, count: int) -> list[Binding]:
    """The binding with only the stated sources, and so many with promising guesses added. The best comes first."""
    stated = choices.stated_sources()
    guesses = promising_sources(choices, {}, choices.sources, budget)[:count]
    return sorted((binding_with(choices, stated | guess) for guess in [{}, *guesses]), key=_by_score, reverse=True)


def _distinct(bindings: Iterable[Binding]) -> list[Binding]:
    """The best binding for each set of sources, with the best of all first."""
    by_sources: dict[frozenset[InputSource], Binding] = {}
    for binding in sorted(bindings, key=_by_score, reverse=True):
        by_sources.setdefault(frozenset(binding.sources.values()), binding)
    return list(by_sources.values())


def _extended(choices: Choices, binding: Binding, stated: Sources) -> Binding:
    binding = _refined(choices, binding, stated)
    while binding.assignments:
        guesses = promising_sources(choices, binding.sources, choices.sources, _MAX_COMBINATIONS, binding.value_fields)
        best = _best_of(binding, choices, stated, guesses[:MAX_PROMISING])
        if best is binding:
            break
        binding = _refined(choices, best, stated)
    return binding


def _refined(choices: Choices, binding: Binding, stated: Sources) -> Binding:
    """Give each fitted input a third digit, where that raises the score."""
    for name in list(binding.fitted) * _REFINING_ROUNDS:
        if (number := binding.fitted.get(name)) is None:
            continue
        step = Decimal(1).scaleb(number.adjusted() - 2)
        nearby = [(number + step * count).normalize() for count in range(-_REFINING_STEPS, _REFINING_STEPS + 1)]
        others = {other: source for other, source in binding.sources.items() if other != name}
        guesses = promising_sources(choices, others, {name: choices.fitted_sources(name, nearby)}, _MAX_COMBINATIONS)
        binding = _best_of(binding, choices, stated, guesses[:_BINDINGS_EXTENDED])
    return binding


def _best_of(present: Binding, choices: Choices, stated: Sources, guesses: list[Sources]) -> Binding:
    return max([present, *(binding_with(choices, stated | guess) for guess in guesses)], key=_by_score)


def _with_ties_settled_by_words(choices: Choices, binding: Binding) -> Binding:
    """Where two inputs can change places and the figures fit just as well, as in b × t, the headers' words decide."""
    for first, second in itertools.combinations(list(binding.sources), 2):
        swapped = _swapped(choices, binding, first, second)
        if swapped and _cost_of_words(swapped.values()) < _cost_of_words(binding.sources[name] for name in swapped):
            rival = binding_with(choices, binding.sources | swapped)
            if _evidence(rival) >= _evidence(binding) - TIE:
                binding = replace(rival, score=max(rival.score, binding.score))
    return binding


def _swapped(choices: Choices, binding: Binding, first: str, second: str) -> Sources:
    """The sources by which two guessed inputs would exchange their fields. It is empty if they cannot."""
    swapped = {}
    for name, other in [(first, binding.sources.get(second)), (second, binding.sources.get(first))]:
        if other is None or other.field is None or other.is_stated:
            return {}
        in_its_field = (source for source in choices.sources[name] if source.field is other.field)
        if not (same_unit := [source for source in in_its_field if source.unit.size == other.unit.size]):
            return {}
        swapped[name] = same_unit[0]
    return swapped


def _cost_of_words(sources: Iterable[InputSource]) -> float:
    return sum(source.cost_of_words for source in sources)


def _evidence(binding: Binding) -> float:
    return sum(fit.bits for fit in binding.assignments.values())
