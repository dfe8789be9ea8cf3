"""One point's working as plain text: each formula, the figures put into it, and the result."""

import re

from tablegen.basics.decimals import plain_text
from tablegen.basics.richtext import plain
from tablegen.compute.applicable import Line
from tablegen.compute.working import Working
from tablegen.formula.tree import Number
from tablegen.formula.typeset import as_text
from tablegen.layout.formulas import typed, typed_formula
from tablegen.layout.summary import summary_of
from tablegen.render.terminal import wrapped
from tablegen.spec import phrases


def working_text(working: Working) -> str:
    """The inputs, each step, and then the short answer."""
    spec = working.spec
    inputs = {name: _given(working, name) for name in working.inputs}
    width = max([28, *map(len, inputs.values())])
    given = [f"{text.ljust(width)}  {spec.terms[name].meaning}" for name, text in inputs.items()]
    blocks = [spec.title, "\n".join(line.rstrip() for line in given)]
    blocks += [_step(working, line) for line in working.lines]
    return "\n\n".join(filter(None, [*blocks, _summary(working)]))


def _summary(working: Working) -> str:
    lines = (re.sub(r"(?<=[0-9])\u00a0(?=[0-9]{3})", "", plain(line)) for line in summary_of(working))
    indented = (wrapped(line.replace("\u00a0", " "), indent="  ") for line in lines)
    return "\n".join([working.spec.language.say(phrases.RESULT), *indented])


def _amounts(working: Working, name: str) -> list[str]:
    return [f"{plain_text(number)} {unit.label}".strip() for number, unit in working.amounts[name]]


def _given(working: Working, name: str) -> str:
    names = working.spec.axes[name].names
    is_a_word = names and working.spec.terms[name].quantity.choices
    *others, shown = names if is_a_word else [*_amounts(working, name), *names]
    return f"  {working.spec.terms[name].typed} = {shown}" + "".join(f" ({other})" for other in others[:1])


def _step(working: Working, line: Line) -> str:
    step = line.step
    term, amounts = working.spec.terms[step.name], _amounts(working, step.name)
    indent, notes = " " * (len(term.typed) + 3), list(map(plain, working.notes[step.name]))
    lines = [f"{term.meaning or term.typed}   ({step.equation})".removesuffix("   ()")]
    lines.append(f"  {typed(step, working.spec)}")
    if step.root:
        lines[-1] += ", found by trial"
    if line.since:
        lines[-1] += ", since " + " and ".join(typed_formula(reason, working.spec) for reason in line.since)
    if not amounts:
        return "\n".join([*lines, f"{indent}is undefined. {' '.join(notes)}"])
    if isinstance(step.formula, Number) and amounts == [plain_text(working.amounts[step.name][0][0])]:
        amounts = []  # The formula is its own result, as in divisor = 10.
    figures = {name: plain_text(found[0][0]) if found else "undefined" for name, found in working.amounts.items()}
    operands = {name: f"({text})" if text.startswith("-") else text for name, text in figures.items()}
    if not step.root and (filled := as_text(step.formula, operands)) != figures[step.name]:
        lines.append(f"{indent}= {filled}")
    return "\n".join([*lines, *(f"{indent}= {amount}" for amount in amounts), *(indent + note for note in notes)])
