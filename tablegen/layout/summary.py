"""The short answer for one member: its figures, what governs, what was assumed, and what was not checked."""

from tablegen.basics.richtext import Rich, joined, roman
from tablegen.compute.answers import answers_of, is_told, precision_of
from tablegen.compute.conditions import UNUSUAL_INPUT
from tablegen.compute.working import Working, figures_at
from tablegen.errors import listing
from tablegen.formula.tree import Name, Number
from tablegen.layout import notes, wording
from tablegen.layout.formulas import written
from tablegen.solvers.conditions import Kind
from tablegen.spec import phrases
from tablegen.spec.model import Spec
from tablegen.spec.term import in_unit


def summary_of(working: Working) -> list[Rich]:
    """The headline, what governs it and what would raise it. Then the other answers, the conditions and the remarks."""
    spec, names = working.spec, answers_of(working.spec, working.lines)
    higher = spec.solver.raised_to.get(names[0], "")
    higher = higher if higher in spec.values else ""
    if higher and working.amounts[higher] and not working.amounts[names[0]]:  # Only the load with conditions is known.
        names.insert(1, higher)

    def said(*kinds: Kind) -> list[Rich]:
        wanted = (one for one in working.said if one.condition.kind in kinds and one.condition.code != UNUSUAL_INPUT)
        return list(dict.fromkeys(text for condition, text in wanted if is_told(condition, names)))

    figures = [wording.described(spec.terms[name], _amount(spec, name), is_a_result=True) for name in names]
    limits, cut = joined(" ", said("limit")), 1 if higher else len(figures)
    warning = roman(f"{spec.language.say(phrases.WARNING)}: ")
    reasons = (note for name in names if not working.amounts[name] for note in working.notes[name])
    lines = [
        *figures[:cut],
        joined(" ", list(filter(None, [limits, _raised(working, higher)]))),
        *figures[cut:],
        *((*warning, *text) for text in (*map(roman, spec.warnings()), *said("warning", "refusal"))),
        *said("proviso"),
        joined(" ", list(dict.fromkeys([*reasons, *said("remark")]))),
        _assumed(working),
        _unused(working),
        notes.sentences(spec, spec.solver.unchecked),
    ]
    return list(filter(None, lines))


def _raised(working: Working, name: str) -> Rich:
    """Such as 'It would be 3012 lb/ft with stirrups and better bond (live).'"""
    spec, language = working.spec, working.spec.language
    remedies = [language.say(one.remedy) for one, _ in working.said if one.remedy and name in one.on]
    if not remedies or not working.amounts[name]:
        return ()
    needed = listing(remedies, language.say(phrases.AND))
    return language.prose(
        phrases.RAISED, amount=_amount(spec, name), remedies=needed, symbol=wording.symbol_of(spec.terms[name])
    )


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


def _amount(spec: Spec, name: str) -> str:
    unit = spec.shown_unit(name)
    (figure,) = figures_at(spec, [(in_unit(Name(name), unit), precision_of(spec, name))])
    return (
        spec.language.say(phrases.UNDEFINED)
        if figure is None
        else wording.with_unit(spec.language.number(figure), unit)
    )
