"""How far wrong a reader goes who interpolates in a straight line between a table's rows."""

from collections.abc import Sequence
from decimal import ROUND_CEILING, Context, Decimal

import numpy as np

from tablegen.basics.decimals import places_of, plain_text
from tablegen.basics.units import LENGTH
from tablegen.compute.sweep import Sweep
from tablegen.engine.calculation import ACCURACY, Calculation
from tablegen.engine.points import Floats, of_floats
from tablegen.layout.model import BLANK, Cell
from tablegen.spec.model import Spec

_SMALL_GRID = 5_000


def interpolated(sweep: Sweep) -> list[str]:
    """The inputs of the stub between whose values a reader would interpolate. Members come in set sizes."""
    spec = sweep.spec
    return [
        name
        for name in (sweep.rows if spec.layout.interpolation else [])
        if not (spec.terms[name].quantity.is_whole or spec.axes[name].names or _is_a_size(spec, name))
        and not any(name in group for group in spec.layout.together)
    ]


def _is_a_size(spec: Spec, name: str) -> bool:
    """Whether an input is a length across a member, or is typed in fractions as sizes are."""
    quantity = spec.terms[name].quantity
    is_across = quantity.dimension == LENGTH and quantity.usual is not None and not quantity.is_a_long_length
    return is_across or spec.axes[name].as_fractions


def worst_errors(sweep: Sweep, name: str) -> Floats:
    """Between neighbouring values of the input `name`, for each panel and each column of its body.

    NaN where no two neighbours, with a point between them, are defined.
    """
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

    # fmax passes over NaN, which is what an undefined sample gives.
    worst = np.full(tabulated.shape, np.nan)
    parts = 16 if sweep.size <= _SMALL_GRID else 4
    for fraction in np.arange(1, parts) / parts:
        between = x[lower] * (1 - fraction) + x[upper] * fraction
        true = sure_values(Calculation(spec.solver, starts.with_input(name, of_floats(between))))
        with np.errstate(all="ignore"):
            errors = np.abs(tabulated[:, lower] * (1 - fraction) + tabulated[:, upper] * fraction - true)
        worst[:, lower] = np.fmax(worst[:, lower], errors)
    noise = ACCURACY * np.fmax.reduce(np.abs(tabulated), axis=1, keepdims=True)
    by_cell = np.where(worst <= noise, 0, worst).T.reshape(sweep.count(sweep.panels), sweep.count(sweep.rows), -1)
    return np.fmax.reduce(by_cell, axis=1)


def error_cell(error: float, column: Sequence[Cell], decimal_mark: str) -> Cell:
    """Rounded up to the finest place that the column shows, but to no more than four figures."""
    if not np.isfinite(error):
        return BLANK
    sample = column[:: len(column) // 100 + 1]
    places = max((places_of(cell.number) for cell in sample if cell.number), default=0)
    number = Context(9).create_decimal(float(error))
    if number:
        places = min(places, 3 - number.adjusted())
        number = number.quantize(Decimal(1).scaleb(-places), ROUND_CEILING, Context(400))
    return Cell(f"±{plain_text(number)}".replace(".", decimal_mark), number)
