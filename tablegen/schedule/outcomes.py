"""Calculating the members of a schedule. Those that give the same inputs are calculated together."""

from collections import defaultdict
from dataclasses import dataclass, field
from decimal import Decimal

import numpy as np

from tablegen.basics.decimals import to_figures
from tablegen.basics.richtext import plain
from tablegen.basics.units import Unit
from tablegen.compute.applicable import applicable_lines, assumed_inputs, unused_inputs
from tablegen.compute.cautions import cautions
from tablegen.compute.remarks import in_unit, notes_of, shown_unit
from tablegen.compute.working import WORKING_FIGURES
from tablegen.engine.calculation import Calculation
from tablegen.engine.points import Points, fixed, listed
from tablegen.engine.rounding import rounded
from tablegen.errors import listing
from tablegen.formula.tree import Name
from tablegen.formula.typeset import as_text
from tablegen.inputs.agreement import contradictions
from tablegen.inputs.cells import DEPTH_OF_SIZE
from tablegen.inputs.method import Method
from tablegen.inputs.unused import doubts_of_support
from tablegen.layout.wording import amount_at
from tablegen.schedule.members import Member, Schedule
from tablegen.solvers.model import Step
from tablegen.spec.model import Spec


@dataclass
class Outcome:
    """`reasons` say why a member has no answer, and `defaults` has the text of each default that it took.

    `unused` are the inputs that it gave, or that were given for all, which bear on none of its results.
    """

    figures: dict[str, Decimal] = field(default_factory=dict)
    reasons: list[str] = field(default_factory=list)
    warnings: list[str] = field(default_factory=list)
    notes: list[str] = field(default_factory=list)
    defaults: dict[str, str] = field(default_factory=dict)
    unused: list[str] = field(default_factory=list)

    @property
    def remarks(self) -> str:
        notes = [note for note in self.notes if note not in self.warnings]
        warnings = (f"Warning: {warning}" for warning in self.warnings)
        return " ".join(dict.fromkeys([*warnings, *self.reasons, *notes]))


def outcomes_of(schedule: Schedule, method: Method) -> tuple[list[Outcome], dict[str, Unit]]:
    """The outcome for each member, and the unit of each result."""
    outcomes = [Outcome(reasons=[member.fault] if member.fault else []) for member in schedule.members]
    alike = defaultdict(list)
    for member, outcome in zip(schedule.members, outcomes, strict=True):
        if member.values and not member.fault:
            alike[frozenset(member.values)].append((member, outcome))
    units: dict[str, Unit] = {}
    for names, pairs in alike.items():
        spec = method.for_inputs(names)
        units |= result_units(spec)
        if pairs := _answerable(spec, schedule, method, pairs):
            members, own_outcomes = (list(side) for side in zip(*pairs, strict=True))
            _calculate(spec, members, own_outcomes)
            _add_assumptions(spec, schedule, method, members[0], own_outcomes)
    return outcomes, units


def result_units(spec: Spec) -> dict[str, Unit]:
    results = (name for name in spec.values if name in spec.solver.steps_by_name)
    return {name: shown_unit(spec, name) for name in results if not spec.terms[name].quantity.is_flag}


def _points(spec: Spec, members: list[Member], names: list[str]) -> Points:
    inputs = {name: fixed(axis[0]) for name, axis in spec.axes.items()}
    inputs |= {name: listed([member.values[name].amount for member in members]) for name in names}
    return Points(len(members), inputs)


def _answerable(
    spec: Spec, schedule: Schedule, method: Method, pairs: list[tuple[Member, Outcome]]
) -> list[tuple[Member, Outcome]]:
    """Those whose inputs are complete and consistent. The others are given their reasons."""
    members = [member for member, _ in pairs]
    if missing := [name for name in spec.input_names if name not in {*members[0].values, *spec.axes}]:
        for _, outcome in pairs:
            outcome.reasons.append(f"It has no value for {listing(missing)}.")
        return []
    given = _points(spec, members, list(members[0].values))
    for point, reason in contradictions(method, spec, given, schedule.columns).items():
        pairs[point][1].reasons.append(reason)
    unclaimed = {schedule.title_of(place): [member.cells[place] for member in members] for place in schedule.unclaimed}
    for point, doubt in doubts_of_support(spec, given, unclaimed).items():
        outcome = pairs[point][1]
        (outcome.reasons if doubt.is_open else outcome.warnings).append(doubt.text)
    return [(member, outcome) for member, outcome in pairs if not outcome.reasons]


def _calculate(spec: Spec, members: list[Member], outcomes: list[Outcome]) -> None:
    own = [name for name in spec.input_names if name in members[0].values]
    calculation = Calculation(spec.solver, _points(spec, members, own))
    _add_figures(spec, calculation, outcomes)

    def unit_of(name: str, point: int) -> Unit:
        return members[point].values[name].unit if name in own else shown_unit(spec, name)

    for caution in cautions(spec, calculation, unit_of):
        for point, text in zip(caution.points.tolist(), caution.texts(caution.points), strict=True):
            outcomes[point].warnings.append(plain(text))
    _add_remarks(spec, calculation, outcomes)


def _add_figures(spec: Spec, calculation: Calculation, outcomes: list[Outcome]) -> None:
    names = list(result_units(spec))
    wanted = [(in_unit(Name(name), shown_unit(spec, name)), WORKING_FIGURES) for name in names]
    for name, figures in zip(names, rounded(calculation, wanted), strict=True):
        shown = figures.map(lambda figure: None if figure is None else to_figures(figure, WORKING_FIGURES.digits))
        for outcome, figure in zip(outcomes, shown, strict=True):
            if figure is not None:
                outcome.figures[name] = figure


def _add_remarks(spec: Spec, calculation: Calculation, outcomes: list[Outcome]) -> None:
    """What governs, the marks on the answers, and the reason for any answer that is undefined."""
    for condition in spec.solver.governs:
        for outcome, note in zip(outcomes, notes_of(condition, spec, calculation), strict=True):
            outcome.notes += [plain(note)] if note else []
    applicable = {line.step.name for line in applicable_lines(spec)}
    answers = [name for name in spec.solver.answers if name in spec.values and name in applicable] or list(
        result_units(spec)
    )
    for name in answers:
        for mark in spec.marks[name]:
            for point in np.flatnonzero(calculation.holds(mark.holds)).tolist():
                outcomes[point].notes.append(plain(mark.note))
        undefined = np.flatnonzero([name not in outcome.figures for outcome in outcomes])
        for point, reason in zip(undefined.tolist(), calculation.at(undefined).reasons(name), strict=True):
            outcome = outcomes[point]
            has_an_answer = any(other in outcome.figures for other in answers)
            (outcome.notes if has_an_answer else outcome.reasons).append(spec.language.say(reason))


def _add_assumptions(spec: Spec, schedule: Schedule, method: Method, member: Member, outcomes: list[Outcome]) -> None:
    """Record each default. Remark on one that fills a blank cell, and on any input that went unused."""
    lines = applicable_lines(spec)
    defaults = {name: amount_at(spec, name, 0).replace("\u00a0", " ") for name in assumed_inputs(spec, lines)}
    steps = [line.step for line in lines if line.step.name in spec.solver.optional]
    defaults |= {step.name: _default_text(step, spec) for step in steps}
    notes = [
        f"Its {name} is blank, and was taken as {text}." for name, text in defaults.items() if name in schedule.sources
    ]
    idle = {*(member.values.keys() | method.shared.keys()) - {*spec.input_names, DEPTH_OF_SIZE}, *unused_inputs(spec)}
    unused = [name for name in method.inputs if name in idle and name in {*member.values, *method.shared}]
    notes += [f"Given, but not used in any result: {listing(unused)}."] if unused else []
    for outcome in outcomes:
        outcome.defaults, outcome.unused, outcome.notes = defaults, unused, outcome.notes + notes


def _default_text(step: Step, spec: Spec) -> str:
    """An optional input's formula, unless that depends on a choice that differs from one member to another."""
    depends_on_a_choice = any(spec.terms[name].quantity.choices for name in step.needs)
    return f"that of the {listing(sorted(step.needs))}" if depends_on_a_choice else as_text(step.formula)
