"""Seeking a law for each field of a transcript: from its labels if there is one, and else from other fields."""

import re
from collections import defaultdict
from collections.abc import Collection, Iterator, Mapping, Sequence
from itertools import combinations

import numpy as np

from tablegen.basics import progress
from tablegen.checker.differences.runs import blur_of, last_place, roundness
from tablegen.checker.laws.belief import MIN_FIGURES, Belief, best_law
from tablegen.checker.laws.forms import MAX_VARIABLES, Factor, Form
from tablegen.checker.laws.model import Data, Law
from tablegen.checker.transcribing.transcript import Entry, Figure, Transcript
from tablegen.engine.points import Floats

_MAX_FIELDS = 60  # A wider table was written by a program, and each field takes a tenth of a second.
_MAX_FIELDS_PAIRED = 14  # The trials grow as the square of their count.
_MAX_VARIABLES_IN_TWOS = 5  # Among more, some two would give a field by chance, and the search would be slow.
_MIN_SHARE_ROUND = 0.9  # If so many large figures end in zeros, those zeros are only filling.
_MIN_DIGITS_KEPT = 3  # Nobody rounds a result to fewer.

_ANGLE = re.compile(r"(?i)°|\bdeg|angle|\barc\b|latitude|elevation|inclin|slope|bearing|winkel|\bgrad\b")
_LINEAR = {1: [[Form(((), (Factor(0),)))]], 2: [[Form(((Factor(0),), (Factor(1),)))]]}

Entries = list[Entry | None]


def figures_by_name(transcript: Transcript) -> dict[str, list[Figure]]:
    by_name = defaultdict(list)
    for figure in transcript.figures:
        by_name[figure.name].append(figure)
    return by_name


def laws_from_labels(transcript: Transcript) -> list[Law]:
    laws = []
    for name, figures in list(figures_by_name(transcript).items())[:_MAX_FIELDS]:
        progress.stop_if_cancelled()
        labels = _labels_of(figures, transcript)
        subsets = [list(labels)] if 0 < len(labels) <= MAX_VARIABLES else []
        subsets += [[label] for label in labels] if len(labels) > 1 else []
        beliefs = (
            (subset, _belief(transcript, figures, {label: labels[label] for label in subset})) for subset in subsets
        )
        if found := next(((subset, belief) for subset, belief in beliefs if belief), None):
            laws.append(Law(name, found[1].fitted.text(found[0]), found[1].well_confirmed))
    return laws


def laws_between_fields(transcript: Transcript, known: Sequence[Law]) -> list[Law]:
    """Each field with no law is tried against those before it, so a law that holds both ways is found only once."""
    by_name, laws = figures_by_name(transcript), []
    names = list(by_name)[:_MAX_FIELDS_PAIRED]
    with_laws = {law.name for law in known}
    for place, name in enumerate(names):
        others = {other: beside(by_name[name], by_name[other]) for other in names[:place]}
        trials = () if name in with_laws else _trials(others, _labels_of(by_name[name], transcript))
        beliefs = ((own, _belief(transcript, by_name[name], own, are_results=others.keys())) for own in trials)
        if found := next(((list(own), belief) for own, belief in beliefs if belief), None):
            law = Law(name, found[1].fitted.text(found[0]), well_confirmed=False)
            laws += [] if others.keys().isdisjoint(law.variables) else [law]
    return laws


def _trials(others: dict[str, Entries], labels: dict[str, Entries]) -> Iterator[dict[str, Entries]]:
    """The sets of variables that include another field, with the smallest first."""
    others = {name: entries for name, entries in others.items() if _varies(entries)}
    every = others | labels
    for count in (1, 2) if len(every) <= _MAX_VARIABLES_IN_TWOS else (1,):
        yield from ({name: every[name] for name in names} for names in combinations(every, count) if names[0] in others)


def beside(figures: list[Figure], others: list[Figure]) -> Entries:
    """For each figure, the entry of the other field that has the same labels."""
    by_point = {other.point: other.entry for other in others}
    return [by_point.get(figure.point) for figure in figures]


def _labels_of(figures: list[Figure], transcript: Transcript) -> dict[str, Entries]:
    labels = {name: [transcript.points[one.point].entry(name) for one in figures] for name in figures[0].column.needs}
    return {name: entries for name, entries in labels.items() if _varies(entries)}


def _varies(entries: Entries) -> bool:
    return len({entry.number for entry in entries if entry and entry.number is not None}) > 1


def numbers_in(entries: Entries) -> Floats:
    return np.array([np.nan if entry is None or entry.number is None else float(entry.number) for entry in entries])


def _belief(
    transcript: Transcript, figures: list[Figure], variables: Mapping[str, Entries], are_results: Collection[str] = ()
) -> Belief | None:
    x, y = np.column_stack(list(map(numbers_in, variables.values()))), numbers_in([one.entry for one in figures])
    usable = np.flatnonzero(np.isfinite(x).all(axis=1) & np.isfinite(y))
    if len(usable) < MIN_FIGURES:
        return None
    angles = frozenset(
        place for place, name in enumerate(variables) if _is_an_angle(variables[name], transcript.called(name))
    )
    data = Data(x, y, units_of(figures, variables, are_results), angles).taken(usable)
    return best_law(data, _LINEAR[len(variables)] if are_results else None)


def _is_an_angle(entries: Entries, words: str) -> bool:
    return bool(_ANGLE.search(words)) or any(entry and "°" in entry.text for entry in entries[:2])


def units_of(figures: list[Figure], variables: Mapping[str, Entries], are_results: Collection[str]) -> Floats:
    """How far rounding could move each figure, counting that of any variable that was itself rounded."""
    size = np.nan_to_num(np.abs(numbers_in([figure.entry for figure in figures])))
    units = _last_places(figures, size)
    for name, entries in variables.items():
        values = np.abs(numbers_in(entries))
        places = np.array([last_place(entry) if entry and not entry.denominator else 0 for entry in entries])
        are_rounded = name in are_results and np.nanmedian(values / np.maximum(places, 1e-300)) >= 10 ** (
            _MIN_DIGITS_KEPT - 1
        )
        blur = places if are_rounded else blur_of(entries)
        units = units + size * np.nan_to_num(blur / np.where(values > 0, values, np.inf))
    return units


def _last_places(figures: list[Figure], size: Floats) -> Floats:
    """A figure has its own last place, but for zeros that only fill, and for fractions, which have the finest."""
    units = np.array([last_place(figure.entry) for figure in figures])
    if finest := max(figure.entry.denominator for figure in figures):
        return np.minimum(units, 1 / finest)
    filled = 10 ** np.floor(np.log10(np.maximum(size, units)) + 1 - _MIN_DIGITS_KEPT)
    is_large, is_round = filled > units, np.array([roundness(figure.entry) for figure in figures]) >= filled
    has_filling = is_large.sum() >= MIN_FIGURES and is_round[is_large].mean() >= _MIN_SHARE_ROUND
    return np.maximum(units, filled) if has_filling else units
