"""How finely a column was printed, which its figures do not always show."""

from collections import defaultdict
from decimal import Decimal

from tablegen.audit.meaning.transcript import Figure
from tablegen.audit.options import EVERY_VALUE, Options
from tablegen.basics.decimals import places_of
from tablegen.engine.rounding import Precision

_LEAST_FIGURES = 3  # 12 000 is not taken as two figures, nor 100 as one
_ENOUGH_TO_STAND_ALONE = 6
_UNROUNDED = 14
UNROUNDED_PRECISION = Precision("figures", 9)


def precisions_of(figures: list[Figure], options: Options) -> list[Precision]:
    """One for each figure. A short column is pooled with the others that hold the same value."""
    pools: dict[object, list[Decimal]] = defaultdict(list)
    for figure in figures:
        if figure.entry.number is not None:
            pools[figure.name, figure.entry.unit].append(figure.entry.number)
            pools[figure.column, figure.entry.unit].append(figure.entry.number)
    inferred = {key: infer(numbers) for key, numbers in pools.items()}

    def precision(figure: Figure) -> Precision:
        if stated := stated_precision(figure.name, options):
            return stated
        own = (figure.column, figure.entry.unit)
        key = own if len(pools.get(own, ())) >= _ENOUGH_TO_STAND_ALONE else (figure.name, figure.entry.unit)
        return inferred.get(key, Precision("figures", _LEAST_FIGURES))

    return [precision(figure) for figure in figures]


def stated_precision(name: str, options: Options) -> Precision | None:
    return options.precisions.get(name) or options.precisions.get(EVERY_VALUE)


def shown_places(number: Decimal) -> int:
    """The last place that is surely meant: zeros that end a whole number may only be filling."""
    places = places_of(number)
    if places != 0 or not number:
        return places
    digits = "".join(map(str, number.as_tuple().digits))
    return max(len(digits.rstrip("0")), min(_LEAST_FIGURES, len(digits))) - len(digits)


def infer(numbers: list[Decimal]) -> Precision:
    """So many places or so many significant figures, whichever needs fewer zeros restored or digits excused.

    The count is the greatest that more than a third of the figures reach, so that neither dropped zeros nor one
    stray digit can change it.
    """
    shown = [(shown_places(number), number.adjusted()) for number in numbers if number]
    if not shown:
        return Precision("places", max(map(places_of, numbers)))

    def typical(counts: list[int]) -> int:
        return sorted(counts, reverse=True)[len(counts) // 3]

    by_places = Precision("places", typical([places for places, _ in shown]))
    by_figures = Precision("figures", typical([places + magnitude + 1 for places, magnitude in shown]))
    if by_figures.digits >= _UNROUNDED:  # a program's raw output, whose last digits are binary noise
        return UNROUNDED_PRECISION

    def misfit(precision: Precision) -> int:
        return sum(abs(precision.places_at(magnitude) - places) for places, magnitude in shown)

    return min([by_figures, by_places] if by_places.digits < 0 else [by_places, by_figures], key=misfit)
