"""A solver at a set of points: floats everywhere, and high precision wherever floats are not enough."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from decimal import Decimal

import numpy as np
from numpy.typing import NDArray

from tablegen.basics import progress
from tablegen.engine.points import Floats, Indices, Points
from tablegen.engine.steps import work
from tablegen.formula import quick
from tablegen.formula.bounded import Ball, Bounded, given
from tablegen.formula.evaluate import evaluate
from tablegen.formula.tree import Name, Node, names_in, operations_in
from tablegen.solvers.model import Solver

# The relative error allowed in an unrounded result.
ACCURACY = 1e-9

# Points worked at a time: few enough that the temporary arrays stay in the processor's cache.
_BLOCK = 16_384

NO_REAL_VALUE = "The formula has no finite, real value here."


@dataclass(frozen=True)
class Calculation:
    solver: Solver
    points: Points

    def at(self, indices: Indices) -> "Calculation":
        return Calculation(self.solver, self.points.taken(indices))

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

    def exactly(self, formula: Node, indices: Indices) -> tuple[list[Decimal | None], Indices]:
        """A formula in high precision: its distinct results, and which of them falls to each of `indices`."""
        if not len(indices):
            return [], indices
        from tablegen.formula.precise import precise_for

        solver = self._solver_for([formula])
        series = {quantity.name: self.points.inputs[quantity.name] for quantity in solver.inputs}
        table = np.zeros((len(indices), len(series) + 1))
        for position, one in enumerate(series.values()):
            table[:, position] = one.at(indices)
        _, firsts, codes = np.unique(table, axis=0, return_index=True, return_inverse=True)
        results = []
        for done, first in enumerate(firsts):
            if done % 1000 == 999:
                progress.announce(f"Reworking doubtful digits: {done + 1:,} of {len(firsts):,}")
            known = zip(series.items(), ~np.isnan(table[first]), strict=False)
            exact = {name: one.exact(int(indices[first])) for (name, one), is_known in known if is_known}
            precise = precise_for(list(exact.values()))
            inputs = {name: precise.number(exact[name]) if name in exact else None for name in series}
            results.append(precise.decimal(evaluate(formula, work(solver.steps, inputs, precise), precise)))
        return results, codes.ravel()

    def values(self, formulas: Sequence[Node]) -> list[Floats]:
        """Each formula at every point, good to ACCURACY, and NaN where it is undefined."""
        columns = []
        for formula, ball in zip(formulas, self.estimates(formulas), strict=True):
            doubtful = np.flatnonzero(ball.doubt | (ball.error > ACCURACY * np.abs(ball.value)))
            results, codes = self.exactly(formula, doubtful)
            ball.value[doubtful] = np.array([np.nan if x is None else float(x) for x in results])[codes]
            columns.append(ball.value + 0.0)  # adding zero turns −0 into 0
        return columns

    def fill(self, names: Sequence[str], out: Floats) -> None:
        """Write the named symbols' values into the rows of `out`, in bare floats wherever those are safe."""
        suspect = np.ones(self.points.size, dtype=bool)
        if all(operations_in(step.formula) <= quick.OPERATIONS for step in self.solver.steps):
            for block in self._blocks():
                suspect[block] = self._fill_quickly(names, out, block)
        for block in self._blocks(32 * _BLOCK):
            indices = np.flatnonzero(suspect[block]) + block.start
            out[:, indices] = self.at(indices).values([Name(name) for name in names])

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
                reasons[indices[here.holds(condition.holds)]] = condition.note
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
