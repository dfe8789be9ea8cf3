"""A calculation sheet: one point worked in full, to be signed and filed."""

from collections.abc import Mapping

from tablegen.basics.richtext import Rich, as_lines, joined, one_line, roman
from tablegen.compute.working import Working
from tablegen.formula.typeset import as_rich
from tablegen.layout import notes, wording
from tablegen.layout.document import Article, Document, Drawing, Listing
from tablegen.layout.drawings import drawing_of
from tablegen.layout.formulas import written
from tablegen.layout.model import Paragraph
from tablegen.solvers.model import Step
from tablegen.spec import phrases


def sheet_of(
    working: Working, title: str | None = None, particulars: Mapping[str, str | None] | None = None
) -> Document:
    """`particulars` are by phrase: the job, the author and the date."""
    spec, say = working.spec, working.spec.language.say
    inputs = [
        [roman(spec.terms[name].meaning), wording.symbol_of(spec.terms[name]), roman(_given(working, name))]
        for name in spec.input_names
    ]
    steps = [
        [roman(spec.terms[step.name].meaning), _lines(working, step), roman(say(step.equation))]
        for step in spec.solver.steps
    ]
    uses = (use for name, use in spec.solver.uses.items() if name in spec.values and not spec.solver.governs)
    closing = [
        (phrases.RESULT, _result(working)),
        (phrases.USE, notes.sentences(spec, uses)),
        (phrases.ASSUMPTIONS, notes.sentences(spec, spec.solver.assumptions)),
        *((phrases.NOTE, roman(note)) for note in spec.notes),
        (phrases.SOURCE, notes.method(spec)),
    ]
    blocks: list[Paragraph | Listing | Drawing] = [
        *(Paragraph(say(lead), roman(one_line(text))) for lead, text in (particulars or {}).items() if text),
        Listing([say(phrases.MEANING), say(phrases.SYMBOL), say(phrases.VALUE)], [52, 14, 34], inputs),
        *filter(None, [drawing_of(spec)]),
        Listing([say(phrases.MEANING), say(phrases.WORKING), say(phrases.EQUATION)], [27, 62, 11], steps),
        *(Paragraph(say(lead), text) for lead, text in closing if text),
    ]
    title = one_line(title or spec.title)
    return Document(title, [], front=[Article(title, blocks)], language=spec.language)


def _amounts(working: Working, name: str) -> list[str]:
    return [wording.with_unit(working.spec.language.number(number), unit) for number, unit in working.amounts[name]]


def _given(working: Working, name: str) -> str:
    typed, base = wording.amount_at(working.spec, name, 0), _amounts(working, name)[0]
    return typed if typed == base or working.spec.terms[name].quantity.choices else f"{typed} ({base})"


def _lines(working: Working, step: Step) -> Rich:
    spec, language, amounts = working.spec, working.spec.language, _amounts(working, step.name)
    figures = {
        name: language.number(found[0][0]) if found else language.say(phrases.UNDEFINED) or "—"
        for name, found in working.amounts.items()
    }
    lines = [written(step, spec)]
    if amounts and not step.root:
        lines.append((*roman("= "), *as_rich(step.formula, language.idiom, figures)))
    lines.append(roman(" ".join(f"= {amount}" for amount in amounts) or language.say(phrases.UNDEFINED)))
    return as_lines([*lines, *working.notes[step.name]])


def _result(working: Working) -> Rich:
    spec, undefined = working.spec, working.spec.language.say(phrases.UNDEFINED)
    names = [name for name in spec.values if name != "steel_governs"]
    values = [wording.equal_to(spec.terms[name], (_amounts(working, name) or [undefined])[-1]) for name in names]
    remarks = dict.fromkeys([*working.governs, *(note for name in names for note in working.notes[name])])
    return joined(" ", [(*joined("; ", values), *roman(".")), *filter(None, remarks)])
