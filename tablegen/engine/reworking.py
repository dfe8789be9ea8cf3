"""Recalculating the points that are in doubt, in high precision."""

from collections.abc import Sequence
from decimal import Decimal
from fractions import Fraction

import numpy as np

from tablegen.basics import limits, progress
from tablegen.engine.points import Indices, Points, Series
from tablegen.engine.steps import work
from tablegen.formula.evaluate import evaluate
from tablegen.formula.tree import Node, names_in
from tablegen.solvers.model import Solver

# A formula's distinct results, and which of them falls to each point asked for.
Reworked = tuple[list[Decimal | None], Indices]

_AT_A_TIME = 2_000
_FAIR_SAMPLE = 10_000  # of points in doubt, from which to judge how many the whole request holds


def reworked(solver: Solver, points: Points, wanted: Sequence[tuple[Node, Indices]], share: float) -> list[Reworked]:
    """Each formula at its own points. These `points` are a `share` of all that were asked for.

    Formulas that are in doubt at the same points are calculated together, since they have steps in common.
    """
    found: list[Reworked] = [([], indices) for _, indices in wanted]
    together: dict[bytes, list[int]] = {}
    for place, (_, indices) in enumerate(wanted):
        if len(indices):
            together.setdefault(indices.tobytes(), []).append(place)
    for places in together.values():
        formulas = [wanted[place][0] for place in places]
        needed = solver.leading_to(name for formula in formulas for name in names_in(formula))
        doubtful = points.taken(wanted[places[0]][1])
        series = {quantity.name: doubtful.inputs[quantity.name] for quantity in needed.inputs}
        table = np.column_stack(
            [np.zeros(doubtful.size), *(column.floats for column in series.values() if column.floats.ndim)]
        )
        _, firsts, codes = np.unique(table, axis=0, return_index=True, return_inverse=True)
        if len(firsts) > _FAIR_SAMPLE:
            limits.DOUBTFUL_POINTS.enforce(round(len(firsts) / share))
        results: list[list[Decimal | None]] = [[] for _ in formulas]
        for start in range(0, len(firsts), _AT_A_TIME):
            if start:
                progress.announce(f"Reworking doubtful digits: {start:,} of {len(firsts):,}")
            some = firsts[start : start + _AT_A_TIME]
            worked = _worked(needed, {name: _exact(column, some) for name, column in series.items()}, formulas)
            for so_far, more in zip(results, worked, strict=True):
                so_far.extend(more * (len(some) // len(more)))
        for place, result in zip(places, results, strict=True):
            found[place] = result, codes.ravel()
    return found


def _exact(series: Series, indices: Indices) -> list[Fraction | None]:
    """One number, if it is the same at every point."""
    floats, firsts, codes = np.unique(series.at(indices), return_index=True, return_inverse=True)
    distinct = [
        None if np.isnan(x) else series.exact(int(index)) for x, index in zip(floats, indices[firsts], strict=True)
    ]
    return distinct if len(distinct) == 1 else [distinct[code] for code in codes.tolist()]


def _worked(
    solver: Solver, inputs: dict[str, list[Fraction | None]], formulas: list[Node]
) -> list[list[Decimal | None]]:
    from tablegen.formula.precise import Precise, digits_for

    precise = Precise(max(map(digits_for, [[], *inputs.values()])))
    values = work(solver.steps, {name: precise.numbers(exact) for name, exact in inputs.items()}, precise)
    return [precise.decimals(evaluate(formula, values, precise)) for formula in formulas]
