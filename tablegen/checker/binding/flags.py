"""A binding as the flags that state it."""

import shlex
from collections.abc import Iterator

from tablegen.basics.decimals import plain_text
from tablegen.basics.units import Unit
from tablegen.checker.binding.model import Binding
from tablegen.checker.describing.description import runs_text
from tablegen.checker.describing.roles import numbers_of
from tablegen.spec.model import Spec


def flags_for(binding: Binding, spec: Spec) -> str:
    """The flags that state a binding, as they would be typed."""
    return " ".join(f"--{flag} {shlex.quote(f'{place}={target}')}" for flag, place, target in stated(binding, spec))


def stated(binding: Binding, spec: Spec) -> Iterator[tuple[str, str, str]]:
    """Each flag's name, and what stands on each side of its equals sign."""

    def target(name: str, unit: Unit) -> str:
        return name if unit.size == spec.terms[name].unit.size else f"{name} ({unit.label})"

    fields = [(source.field, target(name, source.unit)) for name, source in binding.sources.items() if source.field]
    fields += [(assignment.field, target(assignment.name, assignment.unit)) for assignment in binding.assignments]
    targets: dict[tuple[str, str], list[str]] = {}
    for field, text in fields:
        axis, numbers = numbers_of(field, binding.table)
        for run in runs_text(numbers):
            targets.setdefault((axis, run), []).append(text)
    for (kind, run), texts in sorted(targets.items(), key=lambda item: (item[0][0], int(item[0][1].partition("-")[0]))):
        yield kind, run, ",".join(texts)
    for name, number in binding.fitted.items():
        yield "set", name, plain_text(number)
