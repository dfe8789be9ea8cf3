"""What each member of a schedule comes to: its figures, and all that is to be said of it."""

from dataclasses import dataclass, field
from decimal import Decimal

import numpy as np

from tablegen.basics.decimals import to_figures
from tablegen.basics.richtext import plain
from tablegen.basics.units import Unit
from tablegen.compute.answers import answers_of, is_told, precision_of
from tablegen.compute.applicable import Line, applicable_lines, assumed_inputs
from tablegen.compute.conditions import codes_at
from tablegen.compute.members import Batch, Members, batches
from tablegen.compute.working import WORKING_FIGURES
from tablegen.engine.points import Points, listed
from tablegen.engine.rounding import rounded
from tablegen.errors import listing
from tablegen.formula.tree import Name
from tablegen.formula.typeset import as_text
from tablegen.inputs.method import Method
from tablegen.layout.wording import amount_at
from tablegen.schedule.members import Schedule
from tablegen.solvers.model import Step
from tablegen.spec.model import Spec
from tablegen.spec.term import in_unit

CAPTION = "It gives no input, and is taken for a title."


@dataclass
class Outcome:
    """`reasons` say why a member has no answer, and `defaults` has the text of each default that it took.

    `answers` are rounded as `calc` rounds them. `limits` say what governs the headline, and `remedies` what would raise
    it. `unused` are the inputs that it gave, or that were given for all, which bear on none of its results.
    """

    figures: dict[str, Decimal] = field(default_factory=dict)
    answers: dict[str, Decimal] = field(default_factory=dict)
    reasons: list[str] = field(default_factory=list)
    warnings: list[str] = field(default_factory=list)
    limits: list[str] = field(default_factory=list)
    remedies: list[str] = field(default_factory=list)
    notes: list[str] = field(default_factory=list)
    codes: str = ""
    defaults: dict[str, str] = field(default_factory=dict)
    unused: list[str] = field(default_factory=list)

    @property
    def remarks(self) -> str:
        warnings = (f"Warning: {warning}" for warning in self.warnings)
        return " ".join(dict.fromkeys([*warnings, *self.reasons, *self.limits, *self.notes]))


def outcomes_of(schedule: Schedule, method: Method) -> tuple[list[Outcome], dict[str, Unit]]:
    """The outcome for each member, and the unit of each result."""
    outcomes = [Outcome(reasons=[member.fault] if member.fault else []) for member in schedule.members]
    for outcome, member in zip(outcomes, schedule.members, strict=True):
        outcome.notes += [] if member.values or member.fault else [CAPTION]
    places = [place for place, member in enumerate(schedule.members) if member.values and not member.fault]
    rows = [schedule.members[place] for place in places]
    names = dict.fromkeys(name for row in rows for name in row.values)
    given = {name: listed([row.values[name].amount if name in row.values else None for row in rows]) for name in names}
    notes = {schedule.title_of(place): [row.cells[place] for row in rows] for place in schedule.unclaimed}
    members = Members(Points(len(rows), given), names, lambda name, point: rows[point].values[name].unit, notes)
    units: dict[str, Unit] = {}
    for batch in batches(members, method) if rows else ():
        own = [outcomes[places[batch.place_of(point)]] for point in range(batch.given.size)]
        units |= result_units(batch.spec)
        if batch.missing:
            for outcome in own:
                outcome.reasons.append(f"It has no value for {listing(batch.missing)}.")
            continue
        lines = applicable_lines(batch.spec)
        answers = answers_of(batch.spec, lines)
        _add_conditions(batch, answers, own)
        _add_figures(batch, answers, own)
        _add_assumptions(batch, lines, schedule, [outcome for outcome in own if outcome.figures])
    return outcomes, units


def result_units(spec: Spec) -> dict[str, Unit]:
    results = (name for name in spec.values if name in spec.solver.steps_by_name)
    return {name: spec.shown_unit(name) for name in results if not spec.terms[name].quantity.is_flag}


def _add_conditions(batch: Batch, answers: list[str], outcomes: list[Outcome]) -> None:
    found = [notice for notice in batch.notices() if is_told(notice.condition, answers)]
    for outcome, codes in zip(outcomes, codes_at(found, len(outcomes)), strict=True):
        outcome.codes = codes
    for condition, points, texts, _ in found:
        for point, text in zip(points.tolist(), texts(points), strict=True):
            outcome = outcomes[point]
            lists = {"refusal": outcome.reasons, "warning": outcome.warnings, "limit": outcome.limits}
            lists.get(condition.kind, outcome.notes).extend(filter(None, [plain(text)]))
            outcome.remedies += filter(None, [condition.remedy])


def _add_figures(batch: Batch, answers: list[str], outcomes: list[Outcome]) -> None:
    """The figures of each member that is not refused, and the reason for any answer that is undefined."""
    spec, calculation = batch.spec, batch.calculation
    formulas = {name: in_unit(Name(name), unit) for name, unit in result_units(spec).items()}
    headline = [name for name in (*answers, *spec.solver.raised_to.values()) if name in formulas]
    wanted = [(formula, WORKING_FIGURES) for formula in formulas.values()]
    columns = rounded(calculation, wanted + [(formulas[name], precision_of(spec, name)) for name in headline])
    for name, figures in zip(formulas, columns, strict=False):
        shown = figures.map(lambda figure: None if figure is None else to_figures(figure, WORKING_FIGURES.digits))
        for outcome, figure in zip(outcomes, shown, strict=True):
            if figure is not None and not outcome.reasons:
                outcome.figures[name] = figure
    for name, figures in zip(headline, columns[len(formulas) :], strict=True):
        for outcome, figure in zip(outcomes, figures.map(lambda figure: figure), strict=True):
            outcome.answers |= {name: figure} if name in outcome.figures else {}
    is_refused = [bool(outcome.reasons) for outcome in outcomes]
    for name in (name for name in answers if name in formulas):
        undefined = np.flatnonzero(
            [name not in one.figures and not refused for one, refused in zip(outcomes, is_refused, strict=True)]
        )
        for point, reason in zip(undefined.tolist(), calculation.at(undefined).reasons(name), strict=True):
            (outcomes[point].notes if outcomes[point].answers else outcomes[point].reasons).append(
                spec.language.say(reason)
            )


def _add_assumptions(batch: Batch, lines: list[Line], schedule: Schedule, outcomes: list[Outcome]) -> None:
    """Record each default. Remark on one that fills a blank cell, and on any input that went unused."""
    spec, unused = batch.spec, batch.unused
    defaults = {name: amount_at(spec, name, 0).replace("\u00a0", " ") for name in assumed_inputs(spec, lines)}
    steps = [line.step for line in lines if line.step.name in spec.solver.optional]
    defaults |= {step.name: _default_text(step, spec) for step in steps}
    notes = [
        f"Its {name} is blank, and was taken as {text}." for name, text in defaults.items() if name in schedule.sources
    ]
    notes += [f"Given, but not used in any result: {listing(unused)}."] if unused else []
    for outcome in outcomes:
        outcome.defaults, outcome.unused, outcome.notes = defaults, unused, outcome.notes + notes


def _default_text(step: Step, spec: Spec) -> str:
    """An optional input's formula, unless that depends on a choice that differs from one member to another."""
    depends_on_a_choice = any(spec.terms[name].quantity.choices for name in step.needs)
    return f"that of the {listing(sorted(step.needs))}" if depends_on_a_choice else as_text(step.formula)
