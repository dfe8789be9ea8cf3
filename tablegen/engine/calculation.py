"""A solver at a set of points: floats everywhere, and high precision wherever floats are not enough."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace

import numpy as np
from numpy.typing import NDArray

from tablegen.engine.points import Floats, Indices, Points
from tablegen.engine.reworking import Reworked, reworked
from tablegen.engine.steps import work
from tablegen.formula import quick
from tablegen.formula.bounded import Ball, Bounded, given
from tablegen.formula.evaluate import evaluate
from tablegen.formula.tree import Name, Node, names_in, operations_in
from tablegen.solvers.model import Solver

# The relative error allowed in an unrounded result.
ACCURACY = 1e-9

# Points calculated at a time: few enough that the temporary arrays stay in the processor's cache.
_BLOCK = 16_384

NO_REAL_VALUE = "The formula has no finite, real value here."


@dataclass(frozen=True)
class Calculation:
    """A large request is worked in parts, and `share` is how much of it this one is."""

    solver: Solver
    points: Points
    share: float = 1.0

    def at(self, indices: Indices) -> "Calculation":
        return Calculation(self.solver, self.points.taken(indices), self.share)

    def estimates(self, formulas: Sequence[Node]) -> list[Ball]:
        """Each formula at every point, in floats with error bounds."""
        solver, size = self._solver_for(formulas), self.points.size
        balls = [Ball(np.empty(size), np.empty(size), np.empty(size, dtype=bool)) for _ in formulas]
        for block in self._blocks():
            with np.errstate(all="ignore"):
                inputs = {q.name: given(self.points.inputs[q.name].at(block)) for q in solver.inputs}
                values = work(solver.steps, inputs, Bounded())
                for formula, ball in zip(formulas, balls, strict=True):
                    found = evaluate(formula, values, Bounded())
                    ball.value[block], ball.error[block] = found.value, found.error
                    ball.doubt[block] = found.doubt | (~np.isfinite(found.error) & ~np.isnan(found.value))
        return balls

    def exactly(self, wanted: Sequence[tuple[Node, Indices]]) -> list[Reworked]:
        return reworked(self.solver, self.points, wanted, self.share)

    def values(self, formulas: Sequence[Node]) -> list[Floats]:
        """Each formula at every point, good to ACCURACY, and NaN where it is undefined."""
        balls = self.estimates(formulas)
        doubtful = [np.flatnonzero(ball.doubt | (ball.error > ACCURACY * np.abs(ball.value))) for ball in balls]
        exact = self.exactly(list(zip(formulas, doubtful, strict=True)))
        for ball, indices, (results, codes) in zip(balls, doubtful, exact, strict=True):
            ball.value[indices] = np.array([np.nan if x is None else float(x) for x in results])[codes]
        return [ball.value + 0.0 for ball in balls]  # adding zero turns −0 into 0

    def fill(self, names: Sequence[str], out: Floats) -> None:
        """Write the named symbols' values into the rows of `out`, in bare floats wherever those are safe."""
        suspect = np.ones(self.points.size, dtype=bool)
        if all(operations_in(step.formula) <= quick.OPERATIONS for step in self.solver.steps):
            for block in self._blocks():
                suspect[block] = self._fill_quickly(names, out, block)
        for block in self._blocks(32 * _BLOCK):
            indices = np.flatnonzero(suspect[block]) + block.start
            part = replace(self.at(indices), share=(block.stop - block.start) / self.points.size)
            out[:, indices] = part.values([Name(name) for name in names])

    def _fill_quickly(self, names: Sequence[str], out: Floats, block: slice) -> NDArray[np.bool_] | bool:
        """Returns which points of the block need more care."""
        arithmetic = quick.Quick(block.stop - block.start)
        inputs = {name: series.at(block) for name, series in self.points.inputs.items()}
        try:
            with np.errstate(all="raise", invalid="ignore"):
                values = work(self.solver.steps, inputs, arithmetic)
        except FloatingPointError:
            return True
        for row, name in enumerate(names):
            out[row, block] = values[name]
        return arithmetic.suspect

    def holds(self, condition: Node) -> NDArray[np.bool_]:
        return np.abs(self.values([condition])[0]) > 0

    def reasons(self, name: str) -> NDArray[np.object_]:
        """Why the symbol is undefined at each point; empty where it is not."""
        undefined = {name: np.isnan(self.values([Name(name)])[0])}
        reasons = np.full(self.points.size, "", dtype=object)
        # Follow the undefined values back, step by step. The earliest condition that holds is the cause.
        for step in reversed(self.solver.leading_to([name]).steps):
            indices = np.flatnonzero(undefined.get(step.name, False))
            if not len(indices):
                continue
            here = self.at(indices)
            for condition in reversed(step.undefined):
                reasons[indices[here.holds(condition.holds)]] = condition.footnote or condition.note
            earlier = sorted(step.needs)
            for needed, values in zip(earlier, here.values([Name(n) for n in earlier]), strict=True):
                undefined.setdefault(needed, np.zeros(self.points.size, dtype=bool))[indices] |= np.isnan(values)
        reasons[undefined[name] & (reasons == "")] = NO_REAL_VALUE
        return reasons

    def _solver_for(self, formulas: Sequence[Node]) -> Solver:
        return self.solver.leading_to(name for formula in formulas for name in names_in(formula))

    def _blocks(self, length: int = _BLOCK) -> Iterator[slice]:
        for start in range(0, self.points.size, length):
            yield slice(start, min(start + length, self.points.size))
