"""Calculating every member of a schedule. Members that give the same inputs are calculated together."""

from collections import defaultdict
from dataclasses import dataclass, field
from decimal import Decimal

import numpy as np

from tablegen.basics.decimals import to_figures
from tablegen.basics.richtext import plain
from tablegen.basics.units import Unit
from tablegen.compute.applicable import applicable_lines, assumed_inputs
from tablegen.compute.cautions import cautions
from tablegen.compute.remarks import in_unit, notes_of, shown_unit
from tablegen.compute.working import WORKING_FIGURES
from tablegen.engine.calculation import Calculation
from tablegen.engine.points import Points, fixed, listed
from tablegen.engine.rounding import rounded
from tablegen.errors import listing, some_of
from tablegen.formula.tree import Name
from tablegen.formula.typeset import as_text
from tablegen.inputs.method import Method
from tablegen.layout.wording import amount_at
from tablegen.schedule.members import Member, Schedule
from tablegen.solvers.model import Step
from tablegen.spec.model import Spec

_LINES_NAMED = 5  # A longer list would swamp the warning.


@dataclass(frozen=True)
class CalculatedSchedule:
    """The user's own columns, then the results, and then the remarks. `lines` says where each row was in the file.

    `basis` records which column gave each input, which went unused, each default taken, and what was not checked.
    `unanswered` counts the members that could not be calculated.
    """

    headers: list[str]
    rows: list[list[str | Decimal]]
    lines: list[int]
    basis: list[str]
    warnings: list[str]
    unanswered: int


@dataclass
class _Outcome:
    """`reasons` say why a member has no answer, and `defaults` has the text of each default that it took."""

    figures: dict[str, Decimal] = field(default_factory=dict)
    reasons: list[str] = field(default_factory=list)
    warnings: list[str] = field(default_factory=list)
    notes: list[str] = field(default_factory=list)
    defaults: dict[str, str] = field(default_factory=dict)

    @property
    def remarks(self) -> str:
        notes = [note for note in self.notes if f"Warning: {note}" not in self.warnings]
        return " ".join(dict.fromkeys([*self.warnings, *self.reasons, *notes]))


def calculated_schedule(schedule: Schedule, method: Method) -> CalculatedSchedule:
    outcomes = [_Outcome(reasons=[member.fault] if member.fault else []) for member in schedule.members]
    units: dict[str, Unit] = {}
    for names, indices in _alike(schedule.members).items():
        spec = method.for_inputs(names)
        units |= {name: shown_unit(spec, name) for name in _results(spec)}
        _calculate(
            spec, schedule, [schedule.members[index] for index in indices], [outcomes[index] for index in indices]
        )
    units = {name: unit for name, unit in units.items() if any(name in outcome.figures for outcome in outcomes)}
    rows: list[list[str | Decimal]] = [
        [*member.cells, *(outcome.figures.get(name, "") for name in units), outcome.remarks]
        for member, outcome in zip(schedule.members, outcomes, strict=True)
    ]
    lines = [member.line for member in schedule.members]
    basis, unanswered = _basis(schedule, method, outcomes), sum(bool(outcome.reasons) for outcome in outcomes)
    return CalculatedSchedule(_headers(schedule, units), rows, lines, basis, _warnings(lines, outcomes), unanswered)


def _alike(members: list[Member]) -> dict[frozenset[str], list[int]]:
    """The indices of the members that give each set of inputs."""
    alike = defaultdict(list)
    for index, member in enumerate(members):
        if member.values and not member.fault:
            alike[frozenset(member.values)].append(index)
    return alike


def _results(spec: Spec) -> list[str]:
    results = (name for name in spec.values if name in spec.solver.steps_by_name)
    return [name for name in results if not spec.terms[name].quantity.is_flag]


def _headers(schedule: Schedule, units: dict[str, Unit]) -> list[str]:
    added = [f"{name} ({unit.label})" if unit.label else name for name, unit in units.items()]
    return [
        *schedule.headers,
        *(f"{text}, worked" if text in schedule.headers else text for text in [*added, "remarks"]),
    ]


def _warnings(lines: list[int], outcomes: list[_Outcome]) -> list[str]:
    unanswered = [line for line, outcome in zip(lines, outcomes, strict=True) if outcome.reasons]
    warned = [line for line, outcome in zip(lines, outcomes, strict=True) if outcome.warnings]
    return [_summary(some, what) for some, what in [(unanswered, "no answer"), (warned, "a warning")] if some]


def _summary(lines: list[int], what: str) -> str:
    named = some_of(list(map(str, lines)), _LINES_NAMED)
    return f"lines {named} have {what}. See the remarks." if lines[1:] else f"line {named} has {what}. See its remarks."


def _basis(schedule: Schedule, method: Method, outcomes: list[_Outcome]) -> list[str]:
    defaults = {name: text for outcome in outcomes for name, text in outcome.defaults.items()}
    lists = {
        "Inputs from columns": [f"{name} from '{header}'" for name, header in schedule.sources.items()],
        "Given for all members": [f"{name} = {raw}" for name, raw in method.shared.items()],
        "Assumed by default, where not given": [f"{name} = {text}" for name, text in defaults.items()],
        "Columns of numbers that were not used": [f"'{header}'" for header in schedule.unused],
    }
    sentences = [f"{lead}: {listing(items)}." for lead, items in lists.items() if items]
    return sentences + [method.base.language.say(text) for text in method.base.solver.unchecked]


def _calculate(spec: Spec, schedule: Schedule, members: list[Member], outcomes: list[_Outcome]) -> None:
    """Fill in the outcomes of members that all give the same inputs."""
    own = [name for name in spec.input_names if name in members[0].values]
    if missing := [name for name in spec.input_names if name not in {*own, *spec.axes}]:
        for outcome in outcomes:
            outcome.reasons.append(f"It has no value for {listing(missing)}.")
        return
    inputs = {name: fixed(axis[0]) for name, axis in spec.axes.items()}
    inputs |= {name: listed([member.values[name].amount for member in members]) for name in own}
    calculation = Calculation(spec.solver, Points(len(members), inputs))
    _add_figures(spec, calculation, outcomes)

    def unit_of(name: str, point: int) -> Unit:
        return members[point].values[name].unit if name in own else shown_unit(spec, name)

    for points, text in cautions(spec, calculation, unit_of):
        for point in points.tolist():
            outcomes[point].warnings.append(f"Warning: {text(point)}")
    _add_remarks(spec, calculation, outcomes)
    _add_assumptions(spec, schedule, [name for name in members[0].values if name not in own], outcomes)


def _add_figures(spec: Spec, calculation: Calculation, outcomes: list[_Outcome]) -> None:
    names = _results(spec)
    wanted = [(in_unit(Name(name), shown_unit(spec, name)), WORKING_FIGURES) for name in names]
    for name, figures in zip(names, rounded(calculation, wanted), strict=True):
        shown = figures.map(lambda figure: None if figure is None else to_figures(figure, WORKING_FIGURES.digits))
        for outcome, figure in zip(outcomes, shown, strict=True):
            if figure is not None:
                outcome.figures[name] = figure


def _add_remarks(spec: Spec, calculation: Calculation, outcomes: list[_Outcome]) -> None:
    """What governs, the marks on the answers, and the reason for any answer that is undefined."""
    for condition in spec.solver.governs:
        for outcome, note in zip(outcomes, notes_of(condition, spec, calculation), strict=True):
            outcome.notes += [plain(note)] if note else []
    applicable = {line.step.name for line in applicable_lines(spec)}
    answers = [name for name in spec.solver.answers if name in spec.values and name in applicable] or _results(spec)
    for name in answers:
        for mark in spec.marks[name]:
            for point in np.flatnonzero(calculation.holds(mark.holds)).tolist():
                outcomes[point].notes.append(plain(mark.note))
        undefined = np.flatnonzero([name not in outcome.figures for outcome in outcomes])
        for point, reason in zip(undefined.tolist(), calculation.at(undefined).reasons(name), strict=True):
            outcome = outcomes[point]
            has_an_answer = any(other in outcome.figures for other in answers)
            (outcome.notes if has_an_answer else outcome.reasons).append(spec.language.say(reason))


def _add_assumptions(spec: Spec, schedule: Schedule, idle: list[str], outcomes: list[_Outcome]) -> None:
    """Record each default. Remark on one that fills a blank cell, and on any `idle` input that went unused."""
    lines = applicable_lines(spec)
    defaults = {name: amount_at(spec, name, 0).replace("\u00a0", " ") for name in assumed_inputs(spec, lines)}
    steps = [line.step for line in lines if line.step.name in spec.solver.optional]
    defaults |= {step.name: _default_text(step, spec) for step in steps}
    notes = [
        f"Its {name} is blank, and was taken as {text}." for name, text in defaults.items() if name in schedule.sources
    ]
    notes += [f"It gives its steel in two ways, so {listing(idle)} went unused."] if set(idle) - {"shape"} else []
    for outcome in outcomes:
        outcome.defaults, outcome.notes = defaults, outcome.notes + notes


def _default_text(step: Step, spec: Spec) -> str:
    """An optional input's formula, unless that depends on a choice that differs from one member to another."""
    depends_on_a_choice = any(spec.terms[name].quantity.choices for name in step.needs)
    return f"that of the {listing(sorted(step.needs))}" if depends_on_a_choice else as_text(step.formula)
