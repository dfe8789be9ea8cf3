"""Least squares that misprints cannot move, for many forms at once."""

import numpy as np
from numpy.typing import NDArray

from tablegen.checker.judging.findings import AGREES, CLOSE
from tablegen.engine.points import Floats

EXACT = 0.01  # Units of the last place. This allows only for the error of floats.

_SUBSETS_PER_TERM = 6  # With a fifth of the figures wrong, one of these is then almost surely free of them.
_SHARE_FITTED, _MIN_FITTED = 0.4, 4  # The rest may all be wrong, as when a part of a column has slipped.
_REFITS = 3  # The figures that are left out seldom change after this.
_FAR_OFF = 5  # As a multiple of the usual miss. Rounding and slide rules do not scatter so widely.
_MAX_BITS_MISSED = 10  # A misprint costs no more than three new digits, however far out it is.
_BITS_TO_POINT = 4  # About one figure in sixteen may be a misprint.
_RIDGE = 1e-13  # It keeps a subset that cannot fix every constant from failing the whole batch.


def robust_fits(designs: Floats, y: Floats, unit: Floats) -> Floats:
    """The constants of each design, which is indexed by form, figure and term.

    Small subsets of the figures are fitted, and the one whose usual miss is least is kept. It is then fitted again
    to every figure that it does not miss by far.
    """
    weighted, wanted = designs / unit[:, None], y / unit
    is_defined = np.asarray(np.isfinite(weighted).all(axis=2))
    weighted = np.where(is_defined[..., None], weighted, 0)
    scale = np.abs(weighted).max(axis=1, keepdims=True) + np.finfo(float).tiny
    weighted /= scale
    forms, figures, terms = designs.shape
    subsets = (
        np.random.default_rng(0)
        .random((_SUBSETS_PER_TERM * (terms + 1), figures))
        .argsort(axis=1)[:, : terms + 1 + terms // 4]
    )
    trials = _solved(weighted[:, subsets], wanted[subsets])
    errors = wanted - trials @ weighted.transpose(0, 2, 1)
    best = np.arange(forms), _usual_misses(np.abs(errors)).argmin(axis=1)
    constants, errors = trials[best], errors[best]
    for _ in range(_REFITS):
        is_kept = is_defined & are_sound(np.abs(errors))
        constants += _solved(weighted * is_kept[..., None], errors * is_kept)
        errors = wanted - (weighted @ constants[..., None])[..., 0]
    fitted: Floats = constants / scale[:, 0]
    return fitted


def are_sound(misses: Floats) -> NDArray[np.bool_]:
    """Which figures, along the last axis, are not missed by far more than most are."""
    usual = _usual_misses(misses)
    reach = np.where(usual <= EXACT, AGREES, np.maximum(CLOSE, _FAR_OFF * usual))
    return np.isfinite(misses) & (misses <= reach[..., None])


def _usual_misses(misses: Floats) -> Floats:
    """The miss that nearly half the figures are within, or more if they are so few that a subset would fit them."""
    count = misses.shape[-1]
    rank = min(max(int(_SHARE_FITTED * count), _MIN_FITTED), count - 1)
    return np.partition(misses, rank, axis=-1)[..., rank]


def _solved(designs: Floats, wanted: Floats) -> Floats:
    across = designs.swapaxes(-1, -2)
    normal = across @ designs
    ridge = _RIDGE * np.einsum("...ii->...i", normal)[..., None] + 1e-300
    constants: Floats = np.linalg.solve(normal + ridge * np.eye(designs.shape[-1]), across @ wanted[..., None])[..., 0]
    return np.nan_to_num(constants)


def bits_missed(misses: Floats) -> Floats:
    """What it costs to correct figures that are out by so many units, summed over the last axis.

    A figure that agrees costs nothing. One that is beyond close must be pointed to as well as corrected.
    """
    misses = np.nan_to_num(misses, nan=np.inf)
    bits = np.minimum(np.log2(np.maximum(2 * misses, 1)), _MAX_BITS_MISSED)
    total: Floats = (bits + (misses > AGREES) + _BITS_TO_POINT * (misses > CLOSE)).sum(axis=-1)
    return total
