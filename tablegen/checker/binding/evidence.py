"""How far computed values bear out a field's figures, in bits: the digits that agree, less those that chance gives."""

from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from tablegen.checker import weights
from tablegen.engine.points import Floats, Indices


class Fit(NamedTuple):
    """The shares of the figures that agree or are close, that are near, and that are very near."""

    bits: float
    close: float
    near: float
    very_near: float
    is_negative_in_brackets: bool = False

    @property
    def is_firm(self) -> bool:
        return self.close >= weights.FIRM

    @property
    def is_rough(self) -> bool:
        return not self.is_firm and self.near >= weights.ROUGH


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
        self.places, self.printed, self.last_place, self._is_bracketed = places, printed, last_place, is_bracketed
        self._is_doubtful = is_doubtful
        self._size = size = np.abs(printed)
        self.distinct = len(set(printed.tolist()))
        # Where a field hardly varies, any value of the right size would come near it.
        room = np.minimum(2 * size, _spread(printed)) if self.distinct > 2 else size
        self._room = np.maximum(room, 2 * last_place)
        self._reach = np.maximum(1.5 * last_place, np.minimum(weights.NEAR * size, weights.NEAR_IN_RANGE * self._room))
        # Figures on one smooth curve are not independent, so the worth of a field grows as the root of its size.
        independent = count * self.distinct / len(printed)
        self._worth = min(independent, 2 * independent**0.5)
        self.probes = _probes(is_doubtful)

    def _errors(self, computed: Floats, which: Indices | slice) -> Floats:
        """A figure in brackets may be negative."""
        if self._is_bracketed.any():
            computed = np.where(self._is_bracketed[which], np.abs(computed), computed)
        return np.abs(computed - self.printed[which])

    def near_at_probes(self, computed: Floats) -> Indices:
        """For sifting guesses before they are weighed. `computed` has a row for each guess, at the probes alone."""
        reach = np.maximum(self._reach, 2 * weights.NEAR * self._size)[self.probes]
        return (self._errors(computed, self.probes) <= reach).sum(axis=-1)

    def bits(self, computed: Floats) -> Floats:
        """`computed` has a row for each guess, over the whole sample."""
        return self._bits(self._errors(computed[..., self.places], slice(None)))

    def _bits(self, error: Floats) -> Floats:
        gains = np.clip(np.log2(self._room / np.maximum(self.last_place, 2 * error)) - 1, 0.2, weights.MOST_BITS)
        gains = np.where(error <= 1.5 * self.last_place, gains, np.minimum(gains / 2, weights.MOST_BITS_IF_NEAR))
        losses = np.where(np.isnan(error) | self._is_doubtful, weights.NO_VALUE, weights.MISS)
        return np.where(error <= self._reach, gains, losses).mean(axis=-1) * self._worth

    def fits(self, computed: Floats) -> list[Fit]:
        """One for each row of `computed`."""
        computed = computed[:, self.places]
        error = self._errors(computed, slice(None))
        limits = 1.5 * self.last_place, self._reach, np.minimum(weights.VERY_NEAR * self._size, self._reach)
        counted = np.where(self._is_doubtful & ~(error <= self._reach), weights.DOUBTFUL_MISS, 1).sum(axis=1)
        shares = [((error <= limit).sum(axis=1) / counted).tolist() for limit in limits]
        is_negative = 2 * (computed[:, self._is_bracketed] < 0).sum(axis=1) > self._is_bracketed.sum()
        return list(map(Fit, self._bits(error).tolist(), *shares, is_negative.tolist()))

    @property
    def worst(self) -> float:
        """The bits of a guess that misses every figure."""
        return weights.MISS * self._worth


def _spread(printed: Floats) -> float:
    """The range of the figures, but not widened by a few strays."""
    ordered = np.sort(printed)
    quarter = (len(ordered) - 1) // 4
    return float(min(ordered[-1] - ordered[0], 3 * (ordered[-1 - quarter] - ordered[quarter])))


def _probes(is_doubtful: NDArray[np.bool_]) -> Indices:
    """A few evenly spread figures. In a scan with doubts, there are twice as many, because some will be misread."""
    count = 2 * weights.PROBES if is_doubtful.any() else weights.PROBES
    return np.unique(np.linspace(0, len(is_doubtful) - 1, 2 * count + 1)[1::2].round().astype(np.intp))
