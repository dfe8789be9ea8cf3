"""The runs of a table. A run is the figures of one value along which only one label changes."""

from collections import Counter, defaultdict
from collections.abc import Hashable, Iterator
from decimal import Decimal
from itertools import pairwise
from typing import NamedTuple

from tablegen.basics.decimals import places_of
from tablegen.checker.describing.labels_by_look import DISTINCT_SHARE
from tablegen.checker.transcribing.transcript import Entry, Figure, Point

SHORTEST_RUN = 4  # Three neighbours leave a curve some freedom to miss, which is what shows that it fits.
_MIN_SHARE_UNEVEN = 0.25  # Chosen labels change their step only now and then.
_MIN_DIGITS_IF_ROUNDED = 3  # A label with fewer was chosen, and not rounded.


class Run(NamedTuple):
    """Runs of one `kind` have the same value and direction. `figures` are indices, in the order of their labels `x`.

    If those labels may themselves have been rounded, `blur` is the size of their last place.
    """

    kind: int
    x: list[float]
    figures: list[int]
    blur: float


def last_place(entry: Entry) -> float:
    return 1 / entry.denominator if entry.denominator else 10.0 ** -places_of(entry.number or Decimal(0))


def roundness(entry: Entry) -> float:
    """The largest power of ten, or five times one, that divides it. 12100, 12700, 13400 are rounded to hundreds."""
    if not entry.number or entry.denominator:
        return last_place(entry)
    _, digits, exponent = entry.number.normalize().as_tuple()
    return (5 if digits[-1] == 5 else 1) * 10.0 ** int(exponent)


def blur_of(labels: list[Entry | None], even_if_evenly_spaced: bool = False) -> float:
    """The last place of labels that are long decimals in uneven steps, as results are. Any others are exact."""
    numbers = sorted({entry.number for entry in labels if entry and entry.number and not entry.denominator})
    long = [one for one in numbers if places_of(one) > 0 and len(one.as_tuple().digits) >= _MIN_DIGITS_IF_ROUNDED]
    steps = [after - before for before, after in pairwise(numbers)]
    are_uneven = sum(before != after for before, after in pairwise(steps)) > _MIN_SHARE_UNEVEN * len(steps)
    return (
        10.0 ** -max(map(places_of, long))
        if 2 * len(long) > len(numbers) and (are_uneven or even_if_evenly_spaced)
        else 0
    )


def runs_of(figures: list[Figure], points: list[Point]) -> list[Run]:
    by_value = defaultdict(list)
    for index, figure in enumerate(figures):
        if figure.entry.number is not None and not _is_an_origin(figure, points):
            by_value[figure.name].append(index)
    runs: list[Run] = []
    for own in by_value.values():
        labels = [[points[figures[index].point].entry(name) for index in own] for name in figures[own[0]].column.needs]
        keys: list[list[Hashable]] = [
            [entry and (entry.text if entry.number is None else entry.number) for entry in label] for label in labels
        ]
        if len(set(zip(*keys, strict=True))) < DISTINCT_SHARE * len(own):  # Subheadings in words part these.
            keys.append([figures[index].block for index in own])
        for label, key in zip(labels, keys, strict=False):
            kind, blur = len(runs), blur_of(label, even_if_evenly_spaced=True)
            for line in _lines(label, key, keys):
                runs.append(Run(kind, [x for x, _ in line], [own[place] for _, place in line], blur))
    return runs


def _is_an_origin(figure: Figure, points: list[Point]) -> bool:
    """Many tables begin with a row of zeros by custom, whether or not their curve passes through it."""
    return not figure.entry.number and any(label.number == 0 for label in points[figure.point].in_table.values())


def _lines(
    label: list[Entry | None], own: list[Hashable], keys: list[list[Hashable]]
) -> Iterator[list[tuple[float, int]]]:
    """The figures that differ only in this label, each with the label's number.

    Another label that follows from this one, as millimetres do from inches, is not held fixed. A number that is
    printed twice in a line is left out, since one of the two is probably a misprint.
    """
    count = len(set(own))
    held = [other for other in keys if len(set(zip(own, other, strict=True))) > count or 2 * len(set(other)) <= count]
    lines = defaultdict(list)
    for place, entry in enumerate(label):
        if entry and entry.number is not None:
            lines[tuple(other[place] for other in held)].append((float(entry.number), place))
    for line in lines.values():
        printings = Counter(x for x, _ in line)
        if len(once := sorted(point for point in line if printings[point[0]] == 1)) >= SHORTEST_RUN:
            yield once
