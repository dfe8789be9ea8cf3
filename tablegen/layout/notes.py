"""What stands under a table: its worked example, notation, assumptions and standing."""

from collections.abc import Iterable

from tablegen.basics.richtext import Rich, joined, plain, roman
from tablegen.compute.applicable import assumptions_that_apply
from tablegen.compute.sweep import Sweep
from tablegen.errors import listing
from tablegen.layout import wording
from tablegen.layout.example import worked_example
from tablegen.layout.model import Paragraph
from tablegen.spec import phrases
from tablegen.spec.model import Spec

_MOST_LISTED = 4  # A title gives a longer list of values by its ends.


def heading(spec: Spec) -> str:
    if spec.source is None:
        return ""
    say, part = spec.language.say, spec.source.part
    words = [say(phrases.TABLE, table=spec.source.table), say(phrases.PART, part=part) if part else ""]
    adapted = "" if spec.is_treatise else say(phrases.ADAPTED)
    return (", ".join(filter(None, words)) + (f" ({adapted})" if adapted else "")).strip()


def title_of(spec: Spec) -> str:
    """A table of the treatise says how it differs from the treatise's, since its page may be copied alone."""
    differences = differences_of([spec]) if spec.source else ""
    return f"{spec.title}{':' if spec.changed else ','} {differences}" if differences else spec.title


def differences_of(specs: list[Spec]) -> str:
    """Such as 'n = 10, in SI units'."""
    changes = {name: _change(spec, name) for spec in specs for name in spec.changed}
    systems = {spec.language.say(phrases.IN_UNITS[spec.system.name]) for spec in specs if spec.system.name != "us"}
    return ", ".join(filter(None, ["; ".join(changes.values()), *sorted(systems)]))


def _change(spec: Spec, name: str) -> str:
    """A title is plain text, so an input whose symbol has a subscript is named in words."""
    term, symbol = spec.terms[name], plain(wording.symbol_of(spec.terms[name]))
    subject = f"{symbol} =" if "_" not in symbol or not term.meaning else term.meaning[0].lower() + term.meaning[1:]
    if name in spec.formulas_set:
        return f"{subject} {spec.formulas_set[name]}"
    texts, say = wording.axis_names(spec, name) or wording.axis_texts(spec, name), spec.language.say
    values = (
        listing(texts, say(phrases.AND))
        if len(texts) <= _MOST_LISTED
        else say(phrases.FROM_TO, first=texts[0], last=texts[-1])
    )
    return f"{subject} {wording.with_unit(values, wording.axis_unit(spec, name))}"


def paragraphs(sweep: Sweep, explained: set[str], has_feet: bool) -> list[Paragraph]:
    """The notation leaves out the quantities that are `explained` above."""
    spec = sweep.spec
    found = [
        (
            phrases.NOTATION,
            notation(spec, [name for name in (*sweep.swept, *spec.derived, *spec.values) if name not in explained]),
        ),
        (phrases.USE, sentences(spec, (use for name, use in spec.solver.uses.items() if name in spec.values))),
        (phrases.ASSUMPTIONS, sentences(spec, [*assumptions_that_apply(spec), *spec.solver.unchecked])),
        *((phrases.NOTE, roman(note)) for note in spec.notes),
        (phrases.BETWEEN_ROWS, sentences(spec, [phrases.ERRORS] if has_feet else [])),
        (phrases.SOURCE, standing(spec)),
    ]
    notes = [Paragraph(spec.language.say(lead), text) for lead, text in found if text]
    example = worked_example(spec)
    return [example, *notes] if example and example.text else notes


def sentences(spec: Spec, texts: Iterable[str]) -> Rich:
    return joined(" ", list(filter(None, map(spec.language.prose, dict.fromkeys(texts)))))


def notation(spec: Spec, names: Iterable[str]) -> Rich:
    """Symbols that share a meaning are listed together."""
    symbols: dict[str, list[Rich]] = {}
    for term in (spec.terms[name] for name in dict.fromkeys(names)):
        needs_no_entry = f" {term.meaning.casefold()}".endswith(
            f" {plain(wording.symbol_of(term)).casefold()}"
        )  # as span
        if term.meaning and not needs_no_entry:
            symbols.setdefault(term.meaning, []).append(wording.symbol_of(term))
    entries = [(*joined(", ", group), *roman(f":\u00a0{meaning.rstrip('.')}.")) for meaning, group in symbols.items()]
    return joined(" ", entries)


def method(spec: Spec) -> Rich:
    source = spec.language.prose(spec.solver.source)
    return spec.language.prose(phrases.METHOD, method=source) if source else ()


def standing(spec: Spec) -> Rich:
    prose = spec.language.prose
    changed = joined(", ", [wording.symbol_of(spec.terms[name]) for name in spec.changed])
    parts = [prose(phrases.OURS), prose(phrases.CHANGED, inputs=changed) if changed else (), method(spec)]
    if not spec.solver.name:  # The formulas are all the user's own.
        parts[0] = prose(phrases.OWN_FORMULAS)
    if spec.source:
        origin = phrases.THE_TREATISES if spec.is_treatise else phrases.ADAPTED_FROM
        parts[0] = prose(origin, table=spec.source.table, page=spec.source.page)
        if spec.is_treatise:
            parts.append(prose(phrases.RECONSTRUCTED))
    return joined(" ", list(filter(None, parts)))
