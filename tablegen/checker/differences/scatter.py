"""Setting each figure against the scatter of its neighbours, in every direction in which it has a run."""

import numpy as np
from numpy.typing import NDArray

from tablegen.checker.differences.prediction import NEIGHBOURS, Predictions, curves_through, neighbours_of, predict
from tablegen.checker.differences.runs import SHORTEST_RUN, Run, last_place, roundness
from tablegen.checker.judging.findings import CLOSE
from tablegen.checker.transcribing.transcript import Figure
from tablegen.engine.points import Floats, Indices

Flags = NDArray[np.bool_]

_SET_ASIDE_ERRORS = 3.0  # Standard errors. This bar is low, since two misprints close together hide one another.
_TELLING_ERRORS = 3.0  # A run that puts two values more standard errors apart can tell which of them is right.
_FAR_BEYOND_ITS_RUN = 10  # The scatter in the steep part of a run may be this many times the usual.
_MOST_MISPRINTS_IN_A_ROW = 2  # A longer stretch is more likely a corner, where one formula takes over from another.
_MAX_ROUNDS = 8  # Each sets aside the worst of every neighbourhood, and later ones seldom find more.

_MIN_SHARE_MOVING = 0.25  # A table-maker would have given another place to figures that change less often.
_TURNS_OF_A_MISPRINT, _MAX_SHARE_TURNING = 2, 0.3  # Figures in no order turn at two steps in three.
_SHARPEST_TURN = 3  # The last step of a run may be this many times as large, or as small, as was foretold.

_ROUNDING_ERROR = 0.3  # Units of the last place. This is the standard deviation of rounding.
_DEVIATION_PER_MEDIAN = 1.5  # The standard deviation of normal errors, over their median size.
_DOUBT_AT_AN_END = 2.0  # Beyond its last neighbour a curve strays by more than its scatter would suggest.

_SMOOTH_UNITS, _SMOOTH_SHARE = 0.5, 0.01  # Rounding, or else a slide rule, makes the usual figure miss by this much.
_FINE_SHARE = 0.003  # A careful table of four or five digits misses by no more than this.
_SMOOTH_SHARE_OF_A_STEP = 0.1  # It must also miss by far less than the step to the next, as measurements do not.
_MIN_KEPT = 5  # Fewer figures lie on a cubic, whatever they are.
_LONG = 30  # So long a run is no catalogue, even if its steps are no larger than its rounding.
_PLENTY = 10  # Fewer figures may come near a curve by luck, so more is needed to accuse one of them.


class RunPoints:
    """Every figure of every run, as arrays. A figure has a point in each direction in which it has a run.

    Points are of one `kind` if they have the same value and direction. `place` is the last place of a point's
    neighbours, and `step` the usual difference between them. `unit` is that place, or more where uneven labels
    were rounded, and `own_unit` is the same for the point itself.
    """

    def __init__(self, figures: list[Figure], runs: list[Run]) -> None:
        lengths = [len(run.x) for run in runs]
        self.figure_count = len(figures)
        self.run: Indices = np.repeat(np.arange(len(runs)), lengths)
        self.kind: Indices = np.repeat(np.unique([run.kind for run in runs], return_inverse=True)[1], lengths)
        self.figure: Indices = np.concatenate([run.figures for run in runs])
        self.x: Floats = np.concatenate([run.x for run in runs])
        facts = [(figure.entry.number or 0, last_place(figure.entry), roundness(figure.entry)) for figure in figures]
        self.y, own_place, divisor = np.array(facts, dtype=float)[self.figure].T
        near = neighbours_of(self.run, np.ones(len(self.run), bool))
        self.near = np.where(near < 0, near[:, :1], near)
        self.is_inside = (self.near[:, 0] < np.arange(len(self.run))) & (
            np.arange(len(self.run)) < self.near.max(axis=1)
        )
        self.place = np.maximum(np.sort(own_place[self.near])[:, NEIGHBOURS // 2], divisor[self.near].min(axis=1))
        rises, advances = (np.abs(np.diff(values[near[:, : SHORTEST_RUN - 1]])) for values in (self.y, self.x))
        self.step = np.median(rises, axis=1)
        blur = np.repeat([run.blur for run in runs], lengths)
        is_uneven = np.abs(np.diff(self.x, 2, prepend=self.x[0], append=self.x[-1])) > blur / 2
        is_uneven[np.diff(self.run, prepend=-1) + np.diff(self.run, append=len(runs)) > 0] = False
        blur = blur * (is_uneven | is_uneven[self.near].any(axis=1)) * np.median(rises / advances, axis=1)
        self.unit = np.maximum(self.place, blur)
        self.own_unit = np.maximum(
            np.where(self.place > own_place, np.minimum(divisor, 10 * self.place), own_place), blur
        )

    def predictions(self) -> Predictions:
        """Each point, as predicted from the figures that do not stand out. There is none where they are not smooth."""
        is_set_aside = self._outliers()
        return self._tested(is_set_aside & self._any(self._tested(is_set_aside).errors_out > _SET_ASIDE_ERRORS))

    def out_of_line(self, test: Predictions, errors: float) -> Flags:
        """The figures that are so many standard errors out in one direction, unless another shows them to be right."""
        miss = np.abs(self.y - test.value)
        is_out = np.isfinite(test.error) & (test.errors_out > errors) & (miss > CLOSE * self.own_unit)
        accusing, suggested = self.sharpest(test, is_out), np.full(self.figure_count, np.nan)
        suggested[self.figure[accusing]] = test.value[accusing]
        rival_miss = np.abs(suggested[self.figure] - test.value)
        clears = ~is_out & (rival_miss > _TELLING_ERRORS * test.error) & (miss < rival_miss)
        return self._any(is_out) & ~self._any(clears)

    def follow_curves(self) -> Flags:
        """The points of runs that move, and seldom turn. A column of pence, which is mostly 0 or 6, does neither."""
        steps = np.diff(self.y) * (np.diff(self.run) == 0)
        runs, signs = self.run[1:][steps != 0], np.sign(steps[steps != 0])
        lengths = np.bincount(self.run)
        moves = np.bincount(runs, minlength=len(lengths))
        turns = np.bincount(runs[1:][(np.diff(signs) != 0) & (np.diff(runs) == 0)], minlength=len(lengths))
        follows: Flags = (moves >= _MIN_SHARE_MOVING * lengths) & (
            turns <= _TURNS_OF_A_MISPRINT + _MAX_SHARE_TURNING * moves
        )
        return follows[self.run]

    def may_be_turning(self, test: Predictions) -> Flags:
        """The points at the end of a run that go on in its direction, and only by a larger or a smaller step.

        8.00   8.94   10.01   11.32   14.14      <- a curve may steepen so as it nears its limit
        """
        own = np.arange(len(self.run))
        is_first, is_last = self.near[:, 0] > own, self.near.max(axis=1) < own
        inner = np.clip(own + is_first - is_last, 0, len(own) - 1)
        with np.errstate(all="ignore"):
            growth = (self.y - self.y[inner]) / (test.value - self.y[inner])
        return (is_first | is_last) & (growth > 1 / _SHARPEST_TURN) & (growth < _SHARPEST_TURN)

    def sharpest(self, test: Predictions, among: Flags) -> Indices:
        """Of the points of each figure that are `among` these and have a prediction, the one with the least error."""
        points = np.flatnonzero(among & np.isfinite(test.error))
        points = points[np.argsort(test.error[points], kind="stable")]
        return points[np.unique(self.figure[points], return_index=True)[1]]

    def _any(self, flags: Flags) -> Flags:
        """For each figure, whether any of its points is flagged."""
        return np.bincount(self.figure[flags], minlength=self.figure_count) > 0

    def _outliers(self) -> Flags:
        """In each round, the figures that stand out more than any neighbour are set aside."""
        is_set_aside = np.zeros(self.figure_count, bool)
        for _ in range(_MAX_ROUNDS):
            curves = curves_through(self.x, self.y, neighbours_of(self.run, ~is_set_aside[self.figure]))
            test, furthest = predict(self.y, curves, _ROUNDING_ERROR * self.unit), np.zeros(self.figure_count)
            test = test._replace(errors_out=np.maximum(test.errors_out, self._against_the_run(test, is_set_aside)))
            is_out = self.out_of_line(test, _SET_ASIDE_ERRORS) & ~is_set_aside
            if not is_out.any():
                break
            np.maximum.at(furthest, self.figure, test.errors_out * is_out[self.figure])
            is_set_aside |= is_out & ~self._any(furthest[self.figure] < furthest[self.figure[self.near]].max(axis=1))
        return is_set_aside

    def _against_the_run(self, test: Predictions, is_set_aside: Flags) -> Floats:
        """Two misprints close together swell each other's scatter, so a miss is also set against that of a long run."""
        is_counted = np.isfinite(test.error) & ~is_set_aside[self.figure]
        usual = _medians(test.error / test.gain / self.unit, self.run, is_counted) * self.unit
        return np.where(
            is_counted & self.is_inside, np.abs(self.y - test.value) / (_FAR_BEYOND_ITS_RUN * usual * test.gain), 0
        )

    def _tested(self, is_set_aside: Flags) -> Predictions:
        is_kept = ~is_set_aside[self.figure]
        near, own = neighbours_of(self.run, is_kept), np.arange(len(self.run))
        curves = curves_through(self.x, self.y, near)
        first = predict(self.y, curves, _ROUNDING_ERROR * self.unit)
        is_smooth, is_plenty, scatter = self._scatter(first, is_kept)

        scatter = np.maximum(scatter, _ROUNDING_ERROR * self.unit)
        plain = predict(self.y, curves, scatter)

        # More is needed to accuse a figure at an end. A short list of prices may keep one step, and then change it.
        beyond_the_end = np.maximum(near[:, 0] - own, own - near.max(axis=1))
        is_in_doubt = (beyond_the_end > 0) & (plain.errors_out > _SET_ASIDE_ERRORS)
        scatter = np.maximum(scatter, _SMOOTH_SHARE_OF_A_STEP * self.step * (is_in_doubt & ~is_plenty))
        test = predict(
            self.y, curves._replace(gains=curves.gains * np.where(is_in_doubt, _DOUBT_AT_AN_END, 1)), scatter
        )
        is_a_bend = is_in_doubt & (beyond_the_end > 1)  # Several stand out at one end, where the curve may be turning.
        stretch = np.cumsum(is_kept | (np.diff(self.run, prepend=0) > 0))  # Neighbours that are set aside share one.
        is_a_bend |= ~is_kept & (np.bincount(stretch, ~is_kept)[stretch] > _MOST_MISPRINTS_IN_A_ROW)
        return test._replace(error=np.where(is_smooth & ~is_a_bend, test.error, np.inf))

    def _bend_one_way(self) -> Flags:
        """The points of runs whose slope only grows, or only falls. Scattered figures seldom do either."""
        with np.errstate(all="ignore"):
            bends = np.sign(np.diff(np.diff(self.y) / np.diff(self.x))) * (self.run[2:] == self.run[:-2])
        lengths = np.bincount(self.run)
        return (np.abs(np.bincount(self.run[2:], np.nan_to_num(bends), len(lengths))) == lengths - 2)[self.run]

    def _scatter(self, test: Predictions, is_kept: Flags) -> tuple[Flags, Flags, Floats]:
        """Whether each point's kind is smooth, whether there are plenty of it, and the usual scatter round it."""
        miss, size = np.abs(self.y - test.value) / test.gain, np.maximum(np.abs(test.value), self.unit)
        is_counted = np.isfinite(test.error)
        kept, set_aside = (np.bincount(self.kind, flags)[self.kind] for flags in (is_kept, ~is_kept))
        is_plenty = kept >= _PLENTY
        rounding = np.where(kept >= _LONG, _SMOOTH_UNITS, _ROUNDING_ERROR)
        allowed = np.maximum(_SMOOTH_UNITS * self.unit, _SMOOTH_SHARE * size)
        allowed = np.minimum(allowed, np.maximum(_SMOOTH_SHARE_OF_A_STEP * self.step, rounding * self.unit))
        is_smooth = _medians(miss / allowed, self.kind, is_counted) <= 1
        # A few measurements may come near a curve by luck, so they must lie on it to their last place, or bend one way.
        is_on_it = (
            _medians(miss / np.maximum(_SMOOTH_UNITS * self.unit, _FINE_SHARE * size), self.kind, is_counted) <= 1
        )
        is_smooth &= is_plenty | is_on_it | self._bend_one_way()
        is_long = np.bincount(self.run, is_counted)[self.run] > SHORTEST_RUN

        def usual_miss(scale: Floats) -> Floats:
            """The median in the run, or in all runs of its kind if it is too short to have one."""
            in_run, in_kind = (_medians(miss / scale, groups, is_counted) for groups in (self.run, self.kind))
            return scale * np.where(is_long, in_run, in_kind)

        scatter = _DEVIATION_PER_MEDIAN * np.minimum(usual_miss(size), usual_miss(self.unit))
        return is_smooth & (is_plenty | ((kept >= _MIN_KEPT) & (set_aside <= 1))), is_plenty, scatter


def _medians(values: Floats, groups: Indices, is_counted: Flags) -> Floats:
    """For each value, the median of the counted ones in its group."""
    values = np.where(is_counted, values, np.inf)
    sizes, counts = np.bincount(groups), np.bincount(groups, is_counted).astype(int)
    medians: Floats = values[np.lexsort((values, groups))][np.cumsum(sizes) - sizes + counts // 2]
    return medians[groups]
