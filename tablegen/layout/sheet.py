"""A calculation sheet: one point calculated in full, to be signed and filed."""

from collections.abc import Mapping

from tablegen.basics.richtext import Rich, as_lines, joined, one_line, roman
from tablegen.compute.applicable import Line, assumptions_that_apply
from tablegen.compute.working import Working
from tablegen.formula.tree import Name, Number, names_in
from tablegen.layout import notes, wording
from tablegen.layout.document import Answer, Article, Document, Drawing, Listing
from tablegen.layout.drawings import drawing_of
from tablegen.layout.formulas import displayed, drawn, drawn_result, formula_of, written
from tablegen.layout.model import Paragraph
from tablegen.layout.summary import summary_of
from tablegen.spec import phrases


def sheet_of(
    working: Working,
    title: str | None = None,
    particulars: Mapping[str, str | None] | None = None,
) -> Document:
    """`particulars` are by phrase: the job, the author and the date."""
    spec, say = working.spec, working.spec.language.say
    inputs = [
        [roman(spec.terms[name].meaning), wording.symbol_of(spec.terms[name]), roman(_given(working, name))]
        for name in working.inputs
    ]
    uses = (use for name, use in spec.solver.uses.items() if name in spec.values and not spec.solver.answers)
    closing = [
        (phrases.USE, notes.sentences(spec, uses)),
        (phrases.ASSUMPTIONS, notes.sentences(spec, assumptions_that_apply(spec))),
        *((phrases.NOTE, roman(note)) for note in spec.notes),
        (phrases.SOURCE, notes.method(spec)),
    ]
    blocks: list[Paragraph | Listing | Drawing | Answer] = [
        *(Paragraph(say(lead), roman(one_line(text))) for lead, text in (particulars or {}).items() if text),
        Answer(say(phrases.RESULT), as_lines(summary_of(working))),
        Listing([say(phrases.MEANING), say(phrases.SYMBOL), say(phrases.VALUE)], [52, 14, 34], inputs),
        *filter(None, [drawing_of(spec)]),
        _steps(working),
        *(Paragraph(say(lead), text) for lead, text in closing if text),
    ]
    title = one_line(title or spec.title)
    return Document(title, [], front=[Article(title, blocks)], language=spec.language)


def _amounts(working: Working, name: str) -> list[str]:
    return [wording.with_unit(working.spec.language.number(number), unit) for number, unit in working.amounts[name]]


def _given(working: Working, name: str) -> str:
    typed, base = wording.amount_at(working.spec, name, 0), _amounts(working, name)[0]
    return typed if typed == base or working.spec.terms[name].quantity.choices else f"{typed} ({base})"


def _steps(working: Working) -> Listing:
    spec, say = working.spec, working.spec.language.say
    heads = [say(phrases.MEANING), say(phrases.WORKING), say(phrases.EQUATION)]
    rows = [
        [roman(spec.terms[line.step.name].meaning), _working(working, line), roman(say(line.step.equation))]
        for line in working.lines
    ]
    if any(equation for *_, equation in rows):
        return Listing(heads, [23, 67, 10], rows)
    return Listing(heads[:2], [25, 75], [row[:2] for row in rows])


def _working(working: Working, line: Line) -> Rich:
    """The step in symbols, in figures and as a result, then the reason for its case and any notes."""
    spec, language, step = working.spec, working.spec.language, line.step
    figures = {name: language.number(found[0][0]) for name, found in working.amounts.items() if found}
    formula = formula_of(step, spec)
    parts, subject = (
        [drawn(formula.tex, written(step, spec))],
        drawn(formula.subject, wording.symbol_of(spec.terms[step.name])),
    )
    has_figures = not step.root and not isinstance(step.formula, Name) and names_in(step.formula) <= figures.keys()
    if step.name in figures and has_figures:
        tex, text = displayed(step.formula, spec, figures)
        parts.append(drawn(f"= {tex}", (*roman("= "), *text)))
    results = [drawn_result(language.number(number), unit) for number, unit in working.amounts[step.name]]
    if isinstance(step.formula, Number) and len(results) == 1:  # The formula is its own result, as in divisor = 10.
        parts = [subject]
    if step.root:
        results = [(*roman(": "), *subject, *roman("\u00a0"), *result) for result in results]
    reasons = [language.prose(phrases.SINCE, condition=drawn(*displayed(reason, spec))) for reason in line.since]
    worked = joined(" ", [*parts, *(results or [language.prose(phrases.UNDEFINED)])])
    return as_lines([worked, *reasons, *working.notes[step.name]])
