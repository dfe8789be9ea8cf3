"""A table's worked example. It goes on from the figures as they are printed, so that a reader can follow it."""

from dataclasses import replace
from decimal import Decimal
from fractions import Fraction
from typing import NamedTuple

from tablegen.basics.decimals import brief
from tablegen.basics.richtext import Rich, as_lines, joined, plain, roman
from tablegen.compute.working import Working, figures_at, worked
from tablegen.engine.rounding import USUAL_PRECISION
from tablegen.layout import wording
from tablegen.layout.formulas import displayed, drawn, drawn_result, formula_of, written
from tablegen.layout.model import Paragraph
from tablegen.solvers.model import Step
from tablegen.spec import phrases
from tablegen.spec.axis import Axis
from tablegen.spec.model import Spec


class _WorkedStep(NamedTuple):
    """One step, as a sentence for plain formats and as displayed formulas for pages."""

    meaning: Rich
    sentence: Rich
    working: Rich


def worked_example(table: Spec) -> Paragraph | None:
    """None if the spec asks for no example, or a figure that it needs is a dash."""
    if table.example is None:
        return None
    spec, sequel, language = table.at(table.positions_near(table.example.at)), table.example.sequel, table.language
    needed = {name for step in sequel.solver.steps for name in step.needs} if sequel else set()
    if not (read := _figures_read(spec, needed)):
        return None
    working, lead = worked(spec), language.say(phrases.EXAMPLE)
    entered = [name for name, axis in table.axes.items() if len(axis) > 1 or name in needed]
    reading = _reading(working, entered or list(spec.axes), read)
    if not sequel:
        return Paragraph(lead, reading, is_example=True)
    if not (steps := _steps(sequel, working, read)):
        return None
    opening = [*_given(sequel, spec), reading]
    text = as_lines([*opening, *(step.sentence for step in steps)])
    return Paragraph(lead, text, True, as_lines(opening), tuple((step.meaning, step.working) for step in steps))


def _figures_read(spec: Spec, needed: set[str]) -> dict[str, Decimal]:
    """The figures that the example reads from the table. There are none if one of them is a dash."""
    names = [name for name in spec.values if name in needed] or list(spec.values)
    figures = figures_at(spec, [(spec.terms[name].formula, spec.values[name]) for name in names])
    read = {name: figure for name, figure in zip(names, figures, strict=True) if figure is not None}
    return read if len(read) == len(names) else {}


def _reading(working: Working, entered: list[str], read: dict[str, Decimal]) -> Rich:
    """The sentence that enters the table, and the notes on the figures found there."""
    spec = working.spec
    values = joined("; ", [_result(spec, name, figure) for name, figure in read.items()])
    sentence = spec.language.prose(
        phrases.ENTER, inputs=wording.settings(spec, dict.fromkeys(entered, 0)), values=values
    )
    notes = dict.fromkeys(text for condition, text in working.said if not read.keys().isdisjoint(condition.on))
    return joined(" ", list(filter(None, [sentence, *notes])))


def _given(sequel: Spec, spec: Spec) -> list[Rich]:
    own = [wording.condition(sequel, name, 0, in_base_units=True) for name in sequel.axes if name not in spec.terms]
    sentence = spec.language.prose(phrases.GIVEN, inputs=joined("; ", own)) if own else ()
    return [sentence] if sentence else []


def _result(spec: Spec, name: str, figure: Decimal) -> Rich:
    return wording.equal_to(spec.terms[name], wording.with_unit(spec.language.number(figure), spec.terms[name].unit))


def _steps(sequel: Spec, entered: Working, read: dict[str, Decimal]) -> list[_WorkedStep]:
    """Each result is rounded as it is shown before the next step uses it."""
    spec, language, steps = entered.spec, entered.spec.language, []
    known = {name: axis[0] for name, axis in (sequel.axes | spec.axes).items()}
    known |= {
        name: Fraction(amounts[0][0]) for name, amounts in entered.amounts.items() if name in spec.derived and amounts
    }
    shown = {name: language.number(brief(value)) for name, value in known.items()}

    def learn(name: str, figure: Decimal) -> None:
        size = sequel.terms[name].unit.size
        known[name] = Fraction(figure) * size
        shown[name] = language.number(figure if size == 1 else brief(known[name]))

    for name, figure in read.items():
        learn(name, figure)
    for step in sequel.solver.steps:
        term, solver = sequel.terms[step.name], sequel.solver.given(known).leading_to([step.name])
        if not step.needs <= set(known):
            return []
        point = replace(sequel, solver=solver, axes={name: Axis((known[name],)) for name in step.needs})
        (result,) = figures_at(point, [(term.formula, sequel.values.get(step.name, USUAL_PRECISION))])
        if result is None:
            return []
        steps.append(_worked_step(step, sequel, shown, drawn_result(language.number(result), term.unit)))
        learn(step.name, result)
    return steps


def _worked_step(step: Step, sequel: Spec, figures: dict[str, str], result: Rich) -> _WorkedStep:
    meaning, in_symbols = sequel.terms[step.name].meaning, written(step, sequel)
    tex, in_figures = displayed(step.formula, sequel, figures)
    in_figures = (*roman("= "), *in_figures)
    sentence = (
        *roman(f"{meaning}: " if meaning else ""),
        *joined(" ", [in_symbols, in_figures]),
        *roman(f" {plain(result)}."),
    )
    working = [drawn(formula_of(step, sequel).tex, in_symbols), drawn(f"= {tex}", in_figures), result]
    return _WorkedStep(roman(meaning), sentence, joined(" ", working))
