"""Binding tables into a book."""

from dataclasses import replace
from itertools import count

from tablegen.basics.richtext import Rich, joined, plain, prose, roman
from tablegen.compute.applicable import absent_inputs
from tablegen.layout import wording
from tablegen.layout.document import Article, Cover, Document, Listing, Section
from tablegen.layout.model import Paragraph
from tablegen.layout.notes import differences_of
from tablegen.solvers.errata import TREATISE_ERRATA
from tablegen.spec import phrases
from tablegen.spec.model import Spec

USUAL_TITLE = "Tables for Reinforced Concrete"


def own_book(title: str, specs: list[Spec], sections: list[Section]) -> Document:
    """Its own pages speak as its first table does."""
    language, numbers = specs[0].language, _numbers(specs)
    sections = [
        replace(
            section,
            table=replace(section.table, heading=section.table.heading or language.say(phrases.TABLE, table=number)),
        )
        for section, number in zip(sections, numbers, strict=True)
    ]
    return Document(
        title,
        sections,
        Cover("", language.say(phrases.COVER), differences_of(specs)),
        [_notation(specs)],
        language=language,
    )


def _numbers(specs: list[Spec]) -> list[int]:
    """A table of the treatise keeps its number, and the others take those that are free, in order."""
    free = (number for number in count(1) if all(not spec.source or spec.source.table != number for spec in specs))
    return [spec.source.table if spec.source else next(free) for spec in specs]


def treatise_book(specs: list[Spec], sections: list[Section], check_outcome: Article) -> Document:
    statement = (
        "Every figure here is recomputed from the treatise’s formulas, and none is copied from its printed "
        "tables. We have each table’s formulas and page but not its cells, so the grids are reconstructed. "
        "The constants of Table 9 are derived from the plate equation, and assume common logarithms."
    )
    if not all(spec.is_treatise for spec in specs):
        statement += " Tables marked “adapted” have other inputs or units, and are no longer the treatise’s."
    cover = Cover(f"regenerated from {phrases.TREATISE}", statement, differences_of(specs))
    return Document(USUAL_TITLE, sections, cover, [_notation(specs)], [_errata(), check_outcome])


def _notation(specs: list[Spec]) -> Article:
    """Each meaning once, with its symbols and the tables in which they have it."""
    say = specs[0].language.say
    tables: dict[tuple[Rich, str, str], dict[str, None]] = {}
    for spec, table in zip(specs, map(str, _numbers(specs)), strict=True):
        inputs = [
            name
            for name in spec.axes
            if name not in spec.defaulted & absent_inputs(spec) and not spec.axes[name].is_by_name
        ]
        for term in (spec.terms[name] for name in (*inputs, *spec.derived, *spec.values)):
            if term.meaning:
                tables.setdefault((wording.symbol_of(term), term.meaning, term.unit.label), {})[table] = None
    symbols: dict[tuple[str, str, str], list[Rich]] = {}
    for (symbol, meaning, unit), names in sorted(tables.items(), key=lambda item: plain(item[0][0]).lower()):
        symbols.setdefault((meaning, unit, ", ".join(names)), []).append(symbol)
    rows = [[joined(", ", group), *map(roman, texts)] for texts, group in symbols.items()]
    heads = [say(phrase) for phrase in (phrases.SYMBOL, phrases.MEANING, phrases.UNIT, phrases.TABLES)]
    preface = Paragraph("", roman(f"{say(phrases.CITATIONS)} {say(phrases.ROUNDING)}".strip()))
    return Article(say(phrases.NOTATION), [preface, Listing(heads, [19, 45, 12, 24], rows)])


def _errata() -> Article:
    preface = (
        "The tables were made from a scan of the treatise, in which these equations are wrong as transcribed. "
        "Whether each fault is the printer’s or the scanner’s is unknown. The corrected forms are the ones that "
        "agree with a numerical integration of the section, the ring or the plate."
    )
    rows = [[prose(text) for text in erratum] for erratum in TREATISE_ERRATA]
    return Article(
        "Appendix A. Corrected Equations",
        [
            Paragraph("", roman(preface)),
            Listing(["Equation", "As transcribed", "Corrected"], [20, 38, 42], rows),
        ],
    )
