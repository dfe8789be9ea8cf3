"""A schedule with its results, and the record of what they were based on."""

import logging
from dataclasses import dataclass
from decimal import Decimal

from tablegen.errors import counted, quoted, some_of
from tablegen.inputs.earlier import REMARKS, TOLD_APART
from tablegen.inputs.headers import InputColumn
from tablegen.inputs.method import Method
from tablegen.inputs.unused import basis_of, warn_of_unused
from tablegen.schedule.lead import header_of, lead_of
from tablegen.schedule.members import Schedule, require_every_input
from tablegen.schedule.outcomes import CAPTION, Outcome, outcomes_of, result_units
from tablegen.solvers.conditions import CONDITIONS
from tablegen.solvers.spans import support

log = logging.getLogger(__name__)

_LINES_NAMED = 5  # A longer list would swamp the warning.


@dataclass(frozen=True)
class CalculatedSchedule:
    """The user's own columns, then the results, the remarks and the codes of the conditions.

    `lead` is what a reader wants first, with its headers as its first row: the mark, the answer and what governs it.
    `basis` records which column gave each input, which went unused, each default taken, and what was not checked.
    `carried` are the positions of the columns that gave no input. `unanswered` counts the members with no answer.
    `lines_without_answers` also has the lines that give no input, which are taken for captions.
    """

    headers: list[str]
    rows: list[list[str | Decimal]]
    carried: list[int]
    basis: list[str]
    warnings: list[str]
    unanswered: int
    lines_without_answers: list[int]
    lead: list[list[str | Decimal]]


def calculated_schedule(schedule: Schedule, method: Method) -> CalculatedSchedule:
    require_every_input(schedule, method)
    outcomes, units = outcomes_of(schedule, method)
    units = {name: unit for name, unit in units.items() if any(name in outcome.figures for outcome in outcomes)}
    if not schedule.members:
        units = result_units(method.for_inputs(method.given_by(schedule.sources)))
    rows: list[list[str | Decimal]] = [
        [
            *member.cells,
            *(outcome.figures.get(name, "") for name in units),
            outcome.remarks,
            outcome.codes,
        ]
        for member, outcome in zip(schedule.members, outcomes, strict=True)
    ]
    _log_what_concerns_all(schedule, method, outcomes)
    return CalculatedSchedule(
        _headers(schedule, [*map(header_of, units, units.values()), REMARKS, CONDITIONS]),
        rows,
        schedule.unused,
        _basis(schedule, method, outcomes),
        _warnings([member.line for member in schedule.members], outcomes),
        sum(bool(outcome.reasons) for outcome in outcomes),
        [member.line for member, outcome in zip(schedule.members, outcomes, strict=True) if not outcome.figures],
        lead_of(schedule, method.base, outcomes, units),
    )


def _headers(schedule: Schedule, added: list[str]) -> list[str]:
    return [*schedule.headers, *(text + TOLD_APART if text in schedule.headers else text for text in added)]


def _log_what_concerns_all(schedule: Schedule, method: Method, outcomes: list[Outcome]) -> None:
    given = method.given_by(schedule.sources)
    for name in sorted(given & method.shared.keys()):
        log.warning("%s has a column, so the value that is given for all members fills only its blank cells.", name)
    for name in method.outranked_by(given, method.shared):
        log.warning("%s is given for all members, but is not used where a row says the same in another way.", name)
    unclaimed = [place for place in schedule.unused if place in schedule.unclaimed]
    warn_of_unused(
        [schedule.headers[place] or f"column {place + 1}" for place in unclaimed], method, {*given, *method.shared}
    )
    if count := sum(support.name in outcome.defaults for outcome in outcomes):
        log.warning(
            "no support is given for %s, so the span is taken as %s. A simple span carries less, and a cantilever far "
            "less. Add a column headed Support, or give one for all, as in support=simple.",
            *(counted(count, "member"), support.default),
        )


def _warnings(lines: list[int], outcomes: list[Outcome]) -> list[str]:
    unanswered = [line for line, outcome in zip(lines, outcomes, strict=True) if outcome.reasons]
    warned = [line for line, outcome in zip(lines, outcomes, strict=True) if outcome.warnings]
    captions = [line for line, outcome in zip(lines, outcomes, strict=True) if outcome.notes == [CAPTION]]
    kinds = [(unanswered, "no answer"), (warned, "a warning"), (captions, "no inputs")]
    return [_summary(some, what) for some, what in kinds if some]


def _summary(lines: list[int], what: str) -> str:
    named = some_of(list(map(str, lines)), _LINES_NAMED)
    return f"lines {named} have {what}. See the remarks." if lines[1:] else f"line {named} has {what}. See its remarks."


def _basis(schedule: Schedule, method: Method, outcomes: list[Outcome]) -> list[str]:
    defaults = {name: text for outcome in outcomes for name, text in outcome.defaults.items()}
    unused_by_rows = {frozenset(outcome.unused) for outcome in outcomes if outcome.figures}
    idle = [words for column in schedule.columns if (words := _idle_part(column, schedule, method, unused_by_rows))]
    lists = {
        "Inputs from columns": [f"{name} from {quoted(header)}" for name, header in schedule.sources.items()],
        "Given for all members": [f"{name} = {raw}" for name, raw in method.shared.items()],
        "Assumed by default, where not given": [f"{name} = {text}" for name, text in defaults.items()],
        "Columns that were not used": [*map(schedule.title_of, schedule.unused), *idle],
        "Earlier results, which were replaced": list(map(quoted, schedule.replaced)),
    }
    return [*basis_of(lists), *schedule.notes, *map(method.base.language.say, method.base.solver.unchecked)]


def _idle_part(column: InputColumn, schedule: Schedule, method: Method, unused_by_rows: set[frozenset[str]]) -> str:
    """The words for a column that gives an input, if some of what it gives bears on no result."""
    title, names = schedule.title_of(column.position), method.given_by(column.names)
    is_idle = [not names.isdisjoint(unused) for unused in unused_by_rows]
    if any(is_idle):
        return title if all(is_idle) else f"{title} where a row's remarks say so"
    return f"the depth in {title}" if "" in column.names else ""
