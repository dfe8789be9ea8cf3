"""Working through a solver's steps in any arithmetic."""

from collections.abc import Iterable, Mapping

from tablegen.basics import progress
from tablegen.formula.evaluate import Arithmetic, T, evaluate
from tablegen.solvers.model import Root, Step


def work(steps: Iterable[Step], inputs: Mapping[str, T], arithmetic: Arithmetic[T]) -> dict[str, T]:
    """The inputs, and the value of every step."""
    progress.stop_if_cancelled()
    values = dict(inputs)
    for step in steps:
        if step.root is None:
            value = evaluate(step.formula, values, arithmetic)
        else:
            value = _find_root(step, step.root, values, arithmetic)
        for condition in step.undefined:
            value = arithmetic.choose(evaluate(condition.holds, values, arithmetic), arithmetic.undefined, value)
        values[step.name] = value
    return values


def _find_root(step: Step, root: Root, values: Mapping[str, T], arithmetic: Arithmetic[T]) -> T:
    names = sorted(step.needs)

    def residual(*trial: T) -> T:
        known = dict(zip([step.name, *names], trial, strict=True))
        return evaluate(step.formula, work(root.steps, known, arithmetic), arithmetic)

    return arithmetic.root(residual, root.low, root.high, *(values[name] for name in names))
