"""The short answer for one member: its figures, what governs, what was assumed, and what was not checked."""

from collections.abc import Sequence
from decimal import ROUND_CEILING, ROUND_FLOOR, ROUND_HALF_UP

from tablegen.basics.richtext import Rich, joined, plain, roman
from tablegen.compute.remarks import ANSWER_FIGURES, in_unit, shown_unit
from tablegen.compute.working import Working, figures_at
from tablegen.engine.rounding import Precision
from tablegen.formula.tree import Name, Number
from tablegen.layout import notes, wording
from tablegen.layout.formulas import written
from tablegen.spec import phrases
from tablegen.spec.model import Spec

# A member's answer is rounded away from its unsafe side: loads down, and stresses and required steel up.
_TO_THE_SAFE_SIDE = {"high": ROUND_FLOOR, "low": ROUND_CEILING, None: ROUND_HALF_UP}
_IN_FULL = Precision("figures", 15)


def summary_of(working: Working, warnings: Sequence[str]) -> list[Rich]:
    """A line for each value that the user came for, then each warning, and then the remarks."""
    spec, names = working.spec, _answers(working)
    notes_on_answers = (note for name in names for note in working.notes[name])
    said_already = set(warnings)
    remarks = [remark for remark in dict.fromkeys([*working.governs, *notes_on_answers]) if remark]
    lines = [
        *_figures(spec, names),
        *(roman(f"{spec.language.say(phrases.WARNING)}: {warning}") for warning in warnings),
        joined(" ", [remark for remark in remarks if plain(remark) not in said_already]),
        _assumed(working),
        _unused(working),
        notes.sentences(spec, spec.solver.unchecked),
    ]
    return list(filter(None, lines))


def _assumed(working: Working) -> Rich:
    """The inputs left to their defaults, and allowances such as u = 2 v that the user could have given outright.

    A step that has come down to a number, as the divisor has, only follows from an input.
    """
    spec = working.spec
    optional = (line.step for line in working.lines if line.step.name in spec.solver.optional)
    allowances = [written(step, spec) for step in optional if not isinstance(step.formula, Number)]
    settings = wording.settings(spec, dict.fromkeys(working.assumed, 0))
    listed = joined("; ", list(filter(None, [settings, *allowances])))
    return spec.language.prose(phrases.ASSUMED, inputs=listed) if listed else ()


def _unused(working: Working) -> Rich:
    symbols = joined(", ", [wording.symbol_of(working.spec.terms[name]) for name in working.unused])
    return working.spec.language.prose(phrases.UNUSED, inputs=symbols) if symbols else ()


def _answers(working: Working) -> list[str]:
    spec = working.spec
    names = spec.solver.answers if spec.is_bare_solver and spec.solver.answers else spec.values
    applicable = {line.step.name for line in working.lines}
    return [name for name in names if name in applicable] or [name for name in names if name in spec.values]


def _figures(spec: Spec, names: list[str]) -> list[Rich]:
    language, units = spec.language, {name: shown_unit(spec, name) for name in names}
    is_a_member = spec.is_bare_solver and spec.solver.answers
    precisions = (
        dict.fromkeys(names, _IN_FULL if is_a_member else ANSWER_FIGURES) if spec.is_bare_solver else spec.values
    )
    figures = figures_at(spec, [(in_unit(Name(name), units[name]), precisions[name]) for name in names])
    if is_a_member:
        figures = [
            None if figure is None else ANSWER_FIGURES.round(figure, _TO_THE_SAFE_SIDE[spec.unsafe[name]])
            for name, figure in zip(names, figures, strict=True)
        ]
    amounts = [
        language.say(phrases.UNDEFINED) if figure is None else wording.with_unit(language.number(figure), units[name])
        for name, figure in zip(names, figures, strict=True)
    ]
    return [wording.described(spec.terms[name], amount) for name, amount in zip(names, amounts, strict=True)]
