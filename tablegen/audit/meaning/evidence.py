"""How far computed values bear out a printed column, in bits: the digits that agree, less those that chance gives."""

from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from tablegen.audit.meaning.sample import Numbers
from tablegen.engine.points import Floats, Indices

_NEAR = 0.02  # wide enough for a slide rule or a rounded constant
_MISS = 1.5
_MOST_BITS = 14
_SLIPPED = 0.7


class Weighed(NamedTuple):
    """For each guess: its bits, how many figures are near it, and how many of those agree or are close."""

    bits: Floats
    near: Indices
    close: Indices


class Evidence:
    """The figures of one sampled column. `rows` are those of the sample that have one."""

    def __init__(self, numbers: Numbers, follows: NDArray[np.bool_]) -> None:
        self.rows = np.flatnonzero(np.isfinite(numbers.printed))
        self.printed, self.last_place = numbers.printed[self.rows], numbers.last_place[self.rows]
        size = np.abs(self.printed)
        # Where a column hardly varies, any value of the right size would come near it.
        self._room = np.minimum(2 * size, np.ptp(self.printed)) if len(set(size)) > 2 else size
        self._room = np.maximum(self._room, 2 * self.last_place)
        self._reach = np.maximum(1.5 * self.last_place, np.minimum(_NEAR * size, self._room / 16))
        self._wide_reach = np.maximum(self._reach, 2 * _NEAR * size)
        self._is_fresh = np.zeros(len(size))
        self._is_fresh[np.unique(self.printed, return_index=True)[1]] = 1
        self._follows = (np.diff(self.rows) == 1) & follows[self.rows[:-1]]

    def probes(self) -> Indices:
        """A few figures, far apart, by which to sift guesses before weighing them."""
        return np.unique(np.linspace(0, len(self.rows) - 1, 7)[1:-1:2].round().astype(np.intp))

    def near_at(self, computed: Floats, probes: Indices | slice) -> Indices:
        return (np.abs(computed - self.printed[probes]) <= self._wide_reach[probes]).sum(axis=-1)

    def weigh(self, computed: Floats) -> Weighed:
        """`computed` has a row for each guess. Figures on one smooth curve are not independent, so count for less."""
        error = np.abs(computed - self.printed)
        is_near = error <= self._reach
        gains = np.clip(np.log2(self._room / np.maximum(self.last_place, 2 * error)) - 1, 0.2, _MOST_BITS)
        gains = np.where(is_near, gains, 0)
        close = (error <= 1.5 * self.last_place).sum(axis=1)
        if len(self.rows) > 4:
            slipped = np.zeros(error.shape, dtype=bool)
            slipped[:, 1:] = (np.abs(computed[:, :-1] - self.printed[1:]) <= self.last_place[1:]) & self._follows
            slipped[:, :-1] |= (np.abs(computed[:, 1:] - self.printed[:-1]) <= self.last_place[:-1]) & self._follows
            slipped &= ~is_near
            gains += slipped * _SLIPPED * np.clip(np.log2(self._room / self.last_place) - 3, 0, _MOST_BITS)
            is_near |= slipped
        near = is_near.sum(axis=1)
        bits = (gains @ self._is_fresh) * _discount(near) - _MISS * (len(self.rows) - near) * _discount(len(self.rows))
        return Weighed(bits, near, close)


def _discount(count: Indices | int) -> Floats:
    return 2 / np.sqrt(np.maximum(count, 4))
