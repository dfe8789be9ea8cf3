"""Telling slide-rule work from misprints. Where a value scatters, a figure within the scatter needs no other cause."""

import math

import numpy as np

from tablegen.checker.judging.findings import Batch, Finding

_MAX_SLIDE_RULE_ERROR = 0.02  # A slide rule is good to about half of one per cent at each step.
_USUAL_QUANTILE = 0.8  # The scatter is measured here, so that a few misprints do not widen it.
_REACH_OF_SCATTER = 4.5  # Honest errors seldom exceed this many times the usual one.
_MAX_ERRORS_INTERPOLATED = 8  # With so few, the quantile would otherwise jump from one error to the next.


def within_scatter(batches: list[Batch], explained: set[Finding]) -> set[Finding]:
    """Which errors are no larger than the table's general scatter, such as a slide rule gives.

    An error is measured beyond what rounding allows, as a share of the value. A short column is pooled with the rest.
    """
    excesses = []
    for batch in batches:
        computed = np.array([np.nan if finding in explained else finding.computed for finding in batch.findings])
        with np.errstate(all="ignore"):
            excesses.append(np.maximum(np.abs(batch.printed - computed) - batch.units / 2, 0) / np.abs(computed))
    general = _usual(np.concatenate(excesses))
    return {
        batch.findings[index]
        for batch, excess in zip(batches, excesses, strict=True)
        for index in np.flatnonzero((excess > 0) & (excess <= _widest_scatter(excess, general)))
    }


def _widest_scatter(excess: np.ndarray, general: float) -> float:
    return min(_REACH_OF_SCATTER * max(_usual(excess), general), _MAX_SLIDE_RULE_ERROR)


def scatter_note(scattered: set[Finding]) -> list[str]:
    errors = [finding.error for finding in scattered if finding.verdict == "differs"]
    if len(errors) < 2:
        return []
    return [
        f"{len(errors):,} that differ lie within the scatter of their columns, as slide-rule work does, and are "
        f"given no cause. --tolerance {math.ceil(1000 * max(errors)) / 10:g}% would count them as close."
    ]


def _usual(excess: np.ndarray) -> float:
    """The usual size of these errors. The worst is left out, since one figure alone is not scatter."""
    slight = np.sort(excess[excess < _MAX_SLIDE_RULE_ERROR])[:-1]
    if len(slight) > _MAX_ERRORS_INTERPOLATED:
        return float(np.quantile(slight, _USUAL_QUANTILE, method="lower"))
    return float(np.quantile(slight, _USUAL_QUANTILE)) if len(slight) else 0
