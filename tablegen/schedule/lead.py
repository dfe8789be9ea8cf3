"""What the reader of a schedule wants first: each member's mark, its answer, and what governs it."""

from collections.abc import Mapping
from decimal import Decimal

from tablegen.basics.units import Unit
from tablegen.errors import listing
from tablegen.inputs.headers import is_a_mark
from tablegen.schedule.members import Schedule
from tablegen.schedule.outcomes import Outcome
from tablegen.spec.model import Spec

Cells = list[str | Decimal]


def header_of(name: str, unit: Unit) -> str:
    return f"{name} ({unit.label})" if unit.label else name


def lead_of(schedule: Schedule, spec: Spec, outcomes: list[Outcome], units: Mapping[str, Unit]) -> list[Cells]:
    """The headers, and then a row for each member. A column that would be empty is left out."""
    raised_to = spec.solver.raised_to
    answers = [name for name in spec.solver.answers or spec.values if name in units]
    safe_loads = [next((name for name in answers if name in raised_to and name in one.answers), "") for one in outcomes]
    columns: dict[str, Cells] = {
        header_of(spec.terms[name].meaning or name, units[name]): [
            outcome.answers.get(name, "") for outcome in outcomes
        ]
        for name in [name for name in answers if name in safe_loads] or answers
    }
    columns["What governs"] = [" ".join(one.limits) if one.figures else "No answer." for one in outcomes]
    columns["What would raise it"] = [
        f"{one.answers[raised_to[name]]:,f} with {listing(one.remedies)}" if name and one.remedies else ""
        for one, name in zip(outcomes, safe_loads, strict=True)
    ]
    columns["Warning"] = [" ".join(dict.fromkeys(one.reasons or one.warnings)) for one in outcomes]
    filled = ([header, *cells] for header, cells in columns.items() if any(cell != "" for cell in cells))
    return list(map(list, zip(_marks(schedule), *filled, strict=True)))


def _marks(schedule: Schedule) -> Cells:
    """A schedule with no column of marks has its members named by their lines."""
    for place in (place for place in schedule.unused if is_a_mark(schedule.headers[place])):
        return [schedule.headers[place], *(member.cells[place] for member in schedule.members)]
    return ["Line", *(str(member.line) for member in schedule.members)]
