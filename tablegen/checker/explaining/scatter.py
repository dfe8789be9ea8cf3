"""Telling slide-rule work from misprints. Where a value scatters, a figure within the scatter needs no other cause."""

import math

import numpy as np

from tablegen.checker.judging.findings import Batch, Finding

_SLIDE_RULE = 0.02  # the greatest error that we put down to one
_USUAL = 0.8  # the share of the figures whose errors measure the scatter
_REACH = 4.5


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
        for index in np.flatnonzero((excess > 0) & (excess <= min(_REACH * max(_usual(excess), general), _SLIDE_RULE)))
    }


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
    slight = np.sort(excess[excess < _SLIDE_RULE])[:-1]
    return float(np.quantile(slight, _USUAL, method="lower" if len(slight) > 8 else "linear")) if len(slight) else 0
