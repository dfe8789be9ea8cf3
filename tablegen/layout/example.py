"""A table's worked example. It goes on from the figures as they are printed, so that a reader can follow it."""

from dataclasses import replace
from decimal import Decimal
from fractions import Fraction

from tablegen.basics.decimals import brief
from tablegen.basics.richtext import Rich, as_lines, joined, roman
from tablegen.compute.working import Working, figures_at, worked
from tablegen.engine.rounding import USUAL_PRECISION
from tablegen.formula.typeset import as_rich
from tablegen.layout import wording
from tablegen.layout.formulas import written
from tablegen.spec import phrases
from tablegen.spec.axis import Axis
from tablegen.spec.model import Spec


def worked_example(table: Spec) -> Rich:
    """Empty if the spec asks for none, or a figure that it needs is a dash."""
    if table.example is None:
        return ()
    spec, sequel, language = table.at(table.positions_near(table.example.at)), table.example.sequel, table.language
    needed = {name for step in sequel.solver.steps for name in step.needs} if sequel else set()
    names = [name for name in spec.values if name in needed] or list(spec.values)
    figures = figures_at(spec, [(spec.terms[name].formula, spec.values[name]) for name in names])
    read = {name: figure for name, figure in zip(names, figures, strict=True) if figure is not None}
    if len(read) < len(names):
        return ()
    working = worked(spec)
    values = [_result(spec, name, figure) for name, figure in read.items()]
    entered = {name: 0 for name, axis in table.axes.items() if len(axis) > 1 or name in needed}
    inputs = wording.settings(spec, entered or dict.fromkeys(spec.axes, 0))
    sentences = [language.prose(phrases.ENTER, inputs=inputs, values=joined("; ", values))]
    sentences += dict.fromkeys(note for name in read for note in working.notes[name])
    reading = joined(" ", list(filter(None, sentences)))
    if not sequel:
        return reading
    own = dict.fromkeys((name for name in sequel.axes if name not in spec.terms), 0)
    given = language.prose(phrases.GIVEN, inputs=wording.conditions(sequel, own)) if own else ()
    steps = _steps(sequel, working, read)
    return as_lines(list(filter(None, [given, reading, *steps]))) if steps else ()


def _result(spec: Spec, name: str, figure: Decimal) -> Rich:
    return wording.equal_to(spec.terms[name], wording.with_unit(spec.language.number(figure), spec.terms[name].unit))


def _steps(sequel: Spec, entered: Working, read: dict[str, Decimal]) -> list[Rich]:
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
        working = (*written(step, sequel), *roman(" = "), *as_rich(step.formula, language.idiom, shown))
        amount = wording.with_unit(language.number(result), term.unit)
        steps.append((*roman(f"{term.meaning}: " if term.meaning else ""), *working, *roman(f" =\u00a0{amount}.")))
        learn(step.name, result)
    return steps
