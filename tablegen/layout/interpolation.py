"""How far wrong a reader goes who interpolates in a straight line between a table's rows."""

from decimal import Decimal
from typing import NamedTuple

import numpy as np

from tablegen.basics.decimals import rounded_text
from tablegen.basics.richtext import Rich, joined, roman
from tablegen.compute.sweep import Sweep
from tablegen.engine.calculation import ACCURACY, Calculation
from tablegen.engine.points import Floats, of_floats
from tablegen.layout import wording

_SMALL_GRID = 5_000


class Worst(NamedTuple):
    """The largest errors in one value. There is no relative one for a value that passes through zero."""

    absolute: float
    relative: float | None


def interpolation_note(sweep: Sweep) -> Rich:
    spec, clauses = sweep.spec, []
    for name in sweep.rows:
        is_continuous = not (spec.terms[name].quantity.is_whole or spec.axes[name].names) and sweep.dimensions(
            [name]
        ) == [[name]]
        if (
            is_continuous
            and not any(name in group for group in spec.layout.together)
            and (errors := worst_errors(sweep, name))
        ):
            phrases = [_phrase(sweep, value, worst) for value, worst in errors.items()]
            along = wording.symbol_of(spec.terms[name])
            clauses.append((*roman("along "), *along, *roman(", "), *joined(", ", phrases)))
    if not clauses:
        return ()
    opening = "The largest errors of linear interpolation found by sampling, outright and in per cent:"
    return (*roman(f"{opening} "), *joined("; ", clauses), *roman(". Do not read beyond the table."))


def worst_errors(sweep: Sweep, name: str) -> dict[str, Worst]:
    """For each value, between neighbouring values of the input `name`, wherever all concerned are defined."""
    spec, points = sweep.spec, np.arange(sweep.size)
    formulas = [spec.terms[value].formula for value in spec.values]

    def sure_values(calculation: Calculation) -> Floats:
        return np.array([np.where(ball.doubt, np.nan, ball.value) for ball in calculation.estimates(formulas)])

    # Sorted by all the other inputs and then by this one, each point's neighbour comes next.
    grid, positions = sweep.calculation(points), sweep.positions(points)
    x = grid.points.inputs[name].floats
    order = np.lexsort([x, *(positions[other] for other in sweep.swept if other != name)])
    lines = order.reshape(-1, len(spec.axes[name]))
    lower, upper = lines[:, :-1].ravel(), lines[:, 1:].ravel()
    tabulated, starts = sure_values(grid), grid.points.taken(lower)

    # fmax and fmin pass over NaN, which is what an undefined sample gives.
    absolute = relative = least = greatest = np.full(len(formulas), np.nan)
    parts = 16 if sweep.size <= _SMALL_GRID else 4
    for fraction in np.arange(1, parts) / parts:
        between = x[lower] * (1 - fraction) + x[upper] * fraction
        true = sure_values(Calculation(spec.solver, starts.with_input(name, of_floats(between))))
        with np.errstate(all="ignore"):
            errors = np.abs(tabulated[:, lower] * (1 - fraction) + tabulated[:, upper] * fraction - true)
            relative = np.fmax(relative, np.fmax.reduce(errors / np.abs(true), axis=1))
        absolute = np.fmax(absolute, np.fmax.reduce(errors, axis=1))
        reached = np.hstack([true, tabulated])
        least = np.fmin(least, np.fmin.reduce(reached, axis=1))
        greatest = np.fmax(greatest, np.fmax.reduce(reached, axis=1))
    noise = ACCURACY * np.fmax(-least, greatest)
    absolute = np.where(absolute <= noise, 0, absolute)
    reaches_zero = (least <= noise) & (greatest >= -noise)
    return {
        value: Worst(absolute[index], None if reaches_zero[index] else relative[index])
        for index, value in enumerate(spec.values)
        if np.isfinite(absolute[index])
    }


def _phrase(sweep: Sweep, value: str, worst: Worst) -> Rich:
    term = sweep.spec.terms[value]
    text = "none"
    if worst.absolute:
        text = wording.with_unit(Decimal(rounded_text(worst.absolute, 2)), term.unit)
        if worst.relative is not None:
            text += f" ({rounded_text(100 * worst.relative, 2)}%)"
    return (*roman(f"{text} in\u00a0"), *wording.symbol_of(term))
