"""How strongly computed values are supported by a field's figures, in bits: the digits that agree, beyond chance."""

from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from tablegen.checker.binding.thresholds import FIRM_SHARE, ROUGH_SHARE
from tablegen.engine.points import Floats, Indices

# Bits for one figure
MAX_BITS = 14.0  # This is about four digits. More would let one long figure outweigh a whole column.
_MAX_BITS_IF_ONLY_NEAR, _MAX_BITS_IF_VERY_NEAR = 2.0, 3.5  # Agreeing must always outrank being near.
_MIN_BITS = 0.2  # Even a figure of one digit counts for something.
_MISS = -1.5  # Misprints do happen, so a miss takes away much less than an agreement gives.
_NO_VALUE = -0.75  # A figure with no value to compare, or one that a scan leaves in doubt, is half a miss.

_CLOSE = 1.5  # Units of the last place, as for the verdict.
_NEAR = 0.02  # This share of the figure allows for a slide rule or a rounded constant.
_NEAR_SHARE_OF_RANGE = 1 / 16  # In a field that hardly varies, a near value must also be this near.
_VERY_NEAR = 0.01  # Slide-rule work is nearly all within this.
_WEIGHT_OF_A_DOUBTFUL_MISS = 0.3  # Most such misses are our own misreadings.
_MAX_RANGE_IN_QUARTILE_RANGES = 3  # Evenly spread figures span 2, so a greater range comes from strays.

PROBES = 4  # So few figures are enough to discard nearly all wrong guesses, before the rest are weighed.


class FieldFit(NamedTuple):
    """The evidence in `bits`, and the shares of the figures that agree or are close, are near, and are very near."""

    bits: float
    passing: float
    near: float
    very_near: float
    is_negative_in_brackets: bool = False

    @property
    def is_firm(self) -> bool:
        return self.passing >= FIRM_SHARE

    @property
    def is_rough(self) -> bool:
        return not self.is_firm and self.near >= ROUGH_SHARE


class Evidence:
    """The sampled figures of one field. `places` says where they stand in the sample, and `count` is of all of them.

    A miss counts for little where a scan `is_doubtful` of the figure or its labels.
    """

    def __init__(
        self,
        places: Indices,
        printed: Floats,
        last_place: Floats,
        is_bracketed: NDArray[np.bool_],
        is_doubtful: NDArray[np.bool_],
        count: int,
    ) -> None:
        self.places, self.printed, self.last_place = places, printed, last_place
        self._is_bracketed, self._is_doubtful = is_bracketed, is_doubtful
        self._size = np.abs(printed)
        self.distinct_count = len(set(printed.tolist()))
        # A guess could have fallen anywhere in this range. If a field hardly varies, any plausible value is near it.
        range_ = np.minimum(2 * self._size, _spread(printed)) if self.distinct_count > 2 else self._size
        self._range = np.maximum(range_, 2 * last_place)
        near = np.minimum(_NEAR * self._size, _NEAR_SHARE_OF_RANGE * self._range)
        self._near = np.maximum(_CLOSE * last_place, near)
        # Figures on one smooth curve are not independent, so the weight of a field grows as the root of its size.
        distinct_in_field = count * self.distinct_count / len(printed)
        self._weight = min(distinct_in_field, 2 * distinct_in_field**0.5)
        self.probes = _probes(is_doubtful)

    @property
    def worst(self) -> float:
        """The bits of a guess that misses every figure."""
        return _MISS * self._weight

    def near_at_probes(self, computed: Floats) -> Indices:
        """How many probes each guess comes loosely near. `computed` has a row for each guess, at the probes alone."""
        loosely_near = np.maximum(self._near, 2 * _NEAR * self._size)[self.probes]
        is_near = self._errors(computed, self.probes) <= loosely_near
        return sum(is_near.T, np.zeros(is_near.shape[:-1], np.intp))  # numpy's own sum is slow along so short an axis.

    def bits(self, computed: Floats) -> Floats:
        """The evidence for each guess. `computed` has a row for each, over the whole sample."""
        return self._bits(self._errors(computed[..., self.places], slice(None)))

    def fits(self, computed: Floats) -> list[FieldFit]:
        """The fit of each guess. `computed` has a row for each, over the whole sample."""
        computed = computed[:, self.places]
        error = self._errors(computed, slice(None))
        limits = _CLOSE * self.last_place, self._near, np.minimum(_VERY_NEAR * self._size, self._near)
        is_doubtful_miss = self._is_doubtful & ~(error <= self._near)
        total = np.where(is_doubtful_miss, _WEIGHT_OF_A_DOUBTFUL_MISS, 1).sum(axis=1)
        shares = [((error <= limit).sum(axis=1) / total).tolist() for limit in limits]
        is_negative = 2 * (computed[:, self._is_bracketed] < 0).sum(axis=1) > self._is_bracketed.sum()
        return list(map(FieldFit, self._bits(error).tolist(), *shares, is_negative.tolist()))

    def _errors(self, computed: Floats, which: Indices | slice) -> Floats:
        """A figure in brackets may be negative, so its sign is not compared."""
        if self._is_bracketed.any():
            computed = np.where(self._is_bracketed[which], np.abs(computed), computed)
        return np.abs(computed - self.printed[which])

    def _bits(self, error: Floats) -> Floats:
        if_close = np.clip(np.log2(self._range / np.maximum(self.last_place, 2 * error)) - 1, _MIN_BITS, MAX_BITS)
        is_very_near = error <= _VERY_NEAR * self._size
        if_only_near = np.where(
            is_very_near,
            np.minimum(if_close * 3 / 4, _MAX_BITS_IF_VERY_NEAR),
            np.minimum(if_close / 2, _MAX_BITS_IF_ONLY_NEAR),
        )
        if_missed = np.where(np.isnan(error) | self._is_doubtful, _NO_VALUE, _MISS)
        gains = np.where(error <= _CLOSE * self.last_place, if_close, if_only_near)
        return np.where(error <= self._near, gains, if_missed).mean(axis=-1) * self._weight


def _spread(printed: Floats) -> float:
    """The range of the figures, but not widened by a few strays."""
    ordered = np.sort(printed)
    quarter = (len(ordered) - 1) // 4
    between_quartiles = ordered[-1 - quarter] - ordered[quarter]
    return float(min(ordered[-1] - ordered[0], _MAX_RANGE_IN_QUARTILE_RANGES * between_quartiles))


def _probes(is_doubtful: NDArray[np.bool_]) -> Indices:
    """A few evenly spread figures. In a scan with doubts, there are twice as many, because some will be misread."""
    count = 2 * PROBES if is_doubtful.any() else PROBES
    return np.unique(np.linspace(0, len(is_doubtful) - 1, 2 * count + 1)[1::2].round().astype(np.intp))
