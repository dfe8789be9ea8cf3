"""A binding as the flags that state it, and as words."""

import shlex
from collections.abc import Iterator
from itertools import groupby

from tablegen.basics.decimals import plain_text
from tablegen.basics.units import Unit
from tablegen.checker.binding.model import Binding
from tablegen.checker.binding.naming import runs_down
from tablegen.checker.structure.model import Field, Table
from tablegen.errors import listing
from tablegen.spec.model import Spec

_MAX_RUNS_NAMED = 4  # A longer list would swamp the report.


def places_of(field: Field, table: Table) -> tuple[str, list[str]]:
    """Whether the field is known by its columns or by its lines, and which they are, with runs such as '3-9'."""
    printed = field.columns if field in table.labels else (field,)
    if runs_down(field, table):
        kind, numbers = "column", sorted({position + 1 for column in printed for position in column.positions})
    else:
        kind, numbers = "line", sorted({line for column in printed for line in column.lines})
    runs = [[number for _, number in run] for _, run in groupby(enumerate(numbers), lambda pair: pair[1] - pair[0])]
    return kind, [f"{run[0]}-{run[-1]}" if run[1:] else str(run[0]) for run in runs]


def where(field: Field, table: Table) -> str:
    """Such as 'columns 3-9' or 'lines 13, 22 and 31'."""
    kind, runs = places_of(field, table)
    shown = runs if len(runs) <= _MAX_RUNS_NAMED else [*runs[: _MAX_RUNS_NAMED - 1], f"so on to {runs[-1]}"]
    return f"{kind}{'s' if runs[1:] or '-' in runs[0] else ''} {listing(shown)}"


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
        kind, runs = places_of(field, binding.table)
        for run in runs:
            targets.setdefault((kind, run), []).append(text)
    for (kind, run), texts in sorted(targets.items(), key=lambda item: (item[0][0], int(item[0][1].partition("-")[0]))):
        yield kind, run, ",".join(texts)
    for name, number in binding.fitted.items():
        yield "set", name, plain_text(number)
