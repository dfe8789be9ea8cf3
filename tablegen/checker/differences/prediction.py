"""Predicting each figure of some runs from its nearest neighbours, all at once.

Polynomials of several degrees are fitted by least squares, on plain and on logarithmic axes. The one with the least
standard error gives the prediction. Every other that fits the neighbours about as well has a say in whether the figure
is out of line, because at the end of a run such curves may part widely.
"""

from collections.abc import Iterator
from itertools import chain, product
from typing import NamedTuple

import numpy as np

from tablegen.engine.points import Floats, Indices

NEIGHBOURS = 6  # Enough to fit a cubic with two to spare. More would reach beyond where a cubic holds.
_HIGHEST_DEGREE = 3
_ABOUT_AS_WELL = 2.0  # A curve fits about as well as the best if its scatter is within this factor.


class Curves(NamedTuple):
    """The curves through each figure's neighbours, with a row for each kind of curve and a column for each figure.

    `scatters` are those of the neighbours about them, and `gains` turn a scatter into a prediction's standard error.
    """

    values: Floats
    scatters: Floats
    gains: Floats


class Predictions(NamedTuple):
    """For each figure, its predicted value and that value's standard error, which is infinite if there is none.

    `gain` is that error over the scatter. `errors_out` is the least number of standard errors by
    which the figure misses any curve that fits.
    """

    value: Floats
    error: Floats
    gain: Floats
    errors_out: Floats


def neighbours_of(run: Indices, is_usable: np.ndarray) -> Indices:
    """For each point, the nearest usable others of its run, with -1 where there are too few. `run` is sorted."""
    usable = np.flatnonzero(is_usable)
    runs = run[usable]
    start, stop = np.searchsorted(runs, run, "left"), np.searchsorted(runs, run, "right")
    rank = np.searchsorted(usable, np.arange(len(run)))
    first = np.maximum(np.minimum(rank - NEIGHBOURS // 2, stop - NEIGHBOURS - is_usable), start)
    ranks = first[:, None] + np.arange(NEIGHBOURS)
    ranks += is_usable[:, None] & (ranks >= rank[:, None])
    return np.where(ranks < stop[:, None], np.append(usable, -1)[np.minimum(ranks, len(usable))], -1)


def curves_through(x: Floats, y: Floats, neighbours: Indices) -> Curves:
    points = np.column_stack([neighbours, np.arange(len(x))])  # The last is the one to predict.
    with np.errstate(all="ignore"):
        fits = (_fits(x[points], y[points], neighbours >= 0, *axes) for axes in product([False, True], repeat=2))
        values, scatters, gains = map(np.array, zip(*chain(*fits), strict=True))
        has_failed = ~np.isfinite(values + scatters + gains)
    return Curves(
        np.where(has_failed, 0, values), np.where(has_failed, np.inf, scatters), np.where(has_failed, 1, gains)
    )


def predict(y: Floats, curves: Curves, least_scatter: Floats) -> Predictions:
    """A few neighbours may lie on a curve by luck, so no scatter is taken to be less than `least_scatter`."""
    scatters = np.maximum(curves.scatters, least_scatter)
    errors = scatters * curves.gains
    does_fit = scatters <= _ABOUT_AS_WELL * scatters.min(axis=0)
    errors_out = np.where(does_fit, np.abs(y - curves.values) / errors, np.inf).min(axis=0)
    best = errors.argmin(axis=0), np.arange(len(y))
    return Predictions(curves.values[best], errors[best], curves.gains[best], errors_out)


def _fits(
    x: Floats, y: Floats, is_there: np.ndarray, log_x: bool, log_y: bool
) -> Iterator[tuple[Floats, Floats, Floats]]:
    """For each degree: the prediction, the neighbours' scatter about the curve, and its standard error over that.

    The polynomials are made orthogonal over the neighbours, so that each degree adds one term to the last.
    """
    across = np.log(x) if log_x else x
    across = np.where(np.column_stack([is_there, np.ones(len(x), bool)]), across - across[:, -1:], 0)
    across /= np.abs(across).max(axis=1, keepdims=True)
    near, sign = y[:, :-1], np.sign(y[:, :1])
    residuals = np.where(is_there, np.log(near * sign) if log_y else near, 0)
    weights = is_there * (near**2 if log_y else 1)  # An error in the logarithm counts as it would in the figure.
    value, leverage = np.zeros(len(x)), np.zeros(len(x))
    basis: list[Floats] = []
    for degree in range(_HIGHEST_DEGREE + 1):
        term = across * basis[-1] if basis else np.ones_like(across)
        for earlier in basis:
            term = term - (weights * term[:, :-1] * earlier[:, :-1]).sum(axis=1, keepdims=True) * earlier
        basis.append(term := term / np.sqrt((weights * term[:, :-1] ** 2).sum(axis=1, keepdims=True)))
        coefficient = (weights * residuals * term[:, :-1]).sum(axis=1)
        residuals = residuals - coefficient[:, None] * term[:, :-1]
        value, leverage = value + coefficient * term[:, -1], leverage + term[:, -1] ** 2
        freedom = is_there.sum(axis=1) - degree - 1
        scatter = np.where(freedom > 0, np.sqrt((weights * residuals**2).sum(axis=1) / freedom), np.inf)
        if degree:
            predicted = sign[:, 0] * np.exp(value) if log_y else value
            yield predicted, scatter, np.sqrt(1 + leverage * (predicted**2 if log_y else 1))
