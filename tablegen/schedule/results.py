"""Working every member of a schedule. Members that give the same inputs are calculated together."""

from dataclasses import dataclass, field
from decimal import Decimal

import numpy as np

from tablegen.basics.decimals import to_figures
from tablegen.basics.richtext import plain
from tablegen.basics.units import Unit
from tablegen.compute.cautions import cautions
from tablegen.compute.working import WORKING_FIGURES, in_unit, notes_of, shown_unit
from tablegen.engine.calculation import Calculation
from tablegen.engine.points import Points, fixed, listed
from tablegen.engine.rounding import rounded
from tablegen.errors import listing, some_of
from tablegen.formula.tree import Name
from tablegen.schedule.members import Member, Method, Schedule
from tablegen.spec.model import Spec

_LINES_NAMED = 5


@dataclass(frozen=True)
class WorkedSchedule:
    """The user's own columns, then the results, then the remarks. `unworked` counts the members with no answer."""

    heads: list[str]
    rows: list[list[str | Decimal]]
    warnings: list[str]
    unworked: int


@dataclass
class _Outcome:
    figures: dict[str, Decimal] = field(default_factory=dict)
    reasons: list[str] = field(default_factory=list)
    warnings: list[str] = field(default_factory=list)
    notes: list[str] = field(default_factory=list)


def worked_schedule(schedule: Schedule, method: Method) -> WorkedSchedule:
    outcomes = [_Outcome(reasons=[member.fault] if member.fault else []) for member in schedule.members]
    alike: dict[frozenset[str], list[int]] = {}
    for index, member in enumerate(schedule.members):
        if member.values and not member.fault:
            alike.setdefault(frozenset(member.values), []).append(index)
    units: dict[str, Unit] = {}
    for names, indices in alike.items():
        spec = method.for_inputs(names)
        units |= {name: shown_unit(spec, name) for name in _results(spec)}
        blank = [name for name in schedule.inputs if name not in {*names, *method.shared}]
        _work(spec, blank, [schedule.members[index] for index in indices], [outcomes[index] for index in indices])
    units = {name: unit for name, unit in units.items() if any(name in outcome.figures for outcome in outcomes)}
    added = [f"{name} ({unit.label})" if unit.label else name for name, unit in units.items()]
    rows: list[list[str | Decimal]] = [
        [
            *member.cells,
            *(outcome.figures.get(name, "") for name in units),
            " ".join(dict.fromkeys([*outcome.warnings, *outcome.reasons, *outcome.notes])),
        ]
        for member, outcome in zip(schedule.members, outcomes, strict=True)
    ]
    lines = [member.line for member in schedule.members]
    unworked = [line for line, outcome in zip(lines, outcomes, strict=True) if outcome.reasons]
    warned = [line for line, outcome in zip(lines, outcomes, strict=True) if outcome.warnings]
    warnings = [_summary(some, what) for some, what in [(unworked, "no answer"), (warned, "a warning")] if some]
    heads = [f"{head}, worked" if head in schedule.heads else head for head in [*added, "remarks"]]
    return WorkedSchedule([*schedule.heads, *heads], rows, warnings, len(unworked))


def _results(spec: Spec) -> list[str]:
    return [name for name in spec.values if not spec.terms[name].quantity.is_flag]


def _summary(lines: list[int], what: str) -> str:
    named = some_of(list(map(str, lines)), _LINES_NAMED)
    return f"lines {named} have {what}. See the remarks." if lines[1:] else f"line {named} has {what}. See its remarks."


def _work(spec: Spec, blank: list[str], members: list[Member], outcomes: list[_Outcome]) -> None:
    """Fill in the outcomes of members that all leave the same columns `blank`."""
    own = [name for name in spec.input_names if name in members[0].values]
    if missing := [name for name in spec.input_names if name not in {*own, *spec.axes}]:
        for outcome in outcomes:
            outcome.reasons.append(f"It has no value for {listing(missing)}.")
        return
    inputs = {name: fixed(axis[0]) for name, axis in spec.axes.items()}
    inputs |= {name: listed([member.values[name].amount for member in members]) for name in own}
    calculation = Calculation(spec.solver, Points(len(members), inputs))
    names = _results(spec)
    wanted = [(in_unit(Name(name), shown_unit(spec, name)), WORKING_FIGURES) for name in names]
    for name, figures in zip(names, rounded(calculation, wanted), strict=True):
        shown = figures.map(lambda figure: None if figure is None else to_figures(figure, WORKING_FIGURES.digits))
        for outcome, figure in zip(outcomes, shown, strict=True):
            if figure is not None:
                outcome.figures[name] = figure

    def unit_of(name: str, point: int) -> Unit:
        return members[point].values[name].unit if name in own else shown_unit(spec, name)

    for points, text in cautions(spec, calculation, unit_of):
        for point in points.tolist():
            outcomes[point].warnings.append(f"Warning: {text(point)}")
    _add_remarks(spec, calculation, outcomes)
    for name in (name for name in blank if name in spec.axes and spec.terms[name].quantity.default not in (None, "0")):
        for outcome in outcomes:
            outcome.notes.append(f"Its {name} is blank, and was taken as {spec.terms[name].quantity.default}.")


def _add_remarks(spec: Spec, calculation: Calculation, outcomes: list[_Outcome]) -> None:
    """What governs, the marks on the answers, and the reason for any answer that is undefined."""
    for condition in spec.solver.governs:
        for outcome, note in zip(outcomes, notes_of(condition, spec, calculation), strict=True):
            outcome.notes += [plain(note)] if note else []
    answers = [name for name in spec.solver.answers if name in spec.values] or _results(spec)
    for name in answers:
        for mark in spec.marks[name]:
            for point in np.flatnonzero(calculation.holds(mark.holds)).tolist():
                outcomes[point].notes.append(plain(mark.note))
        undefined = np.flatnonzero([name not in outcome.figures for outcome in outcomes])
        for point, reason in zip(undefined.tolist(), calculation.at(undefined).reasons(name), strict=True):
            outcome = outcomes[point]
            has_an_answer = any(other in outcome.figures for other in answers)
            (outcome.notes if has_an_answer else outcome.reasons).append(spec.language.say(reason))
