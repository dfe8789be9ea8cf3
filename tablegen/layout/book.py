"""Binding tables into a book."""

from tablegen.basics.richtext import Rich, plain, prose, roman
from tablegen.layout import notes, wording
from tablegen.layout.document import Article, Cover, Document, Listing, Section
from tablegen.layout.model import Paragraph
from tablegen.solvers.errata import TREATISE_ERRATA
from tablegen.spec.model import Spec

_ROUNDING = (
    "A symbol with no unit is a ratio. Figures are correctly rounded, halves away from zero. "
    "A dash stands where a formula has no value."
)


def own_book(title: str, specs: list[Spec], sections: list[Section]) -> Document:
    cover = Cover("", "Computed by tablegen. The notes under each table give its formulas and their source.")
    return Document(title, sections, cover, [_notation(specs)])


def treatise_book(specs: list[Spec], sections: list[Section], check_outcome: Article) -> Document:
    statement = (
        "Every figure here is recomputed from the treatise’s formulas, and none is copied from its printed "
        "tables. We have each table’s formulas and page but not its cells, so the grids are reconstructed. "
        "The constants of Table 9 are derived from the plate equation, and assume common logarithms."
    )
    if not all(spec.is_treatise for spec in specs):
        statement += " Tables marked “adapted” have changed inputs, and are no longer the treatise’s."
    cover = Cover(f"regenerated from {notes.TREATISE}", statement)
    return Document("Tables for Reinforced Concrete", sections, cover, [_notation(specs)], [_errata(), check_outcome])


def _notation(specs: list[Spec]) -> Article:
    """Each symbol with each of its meanings and, if all are numbered, the tables in which it has that meaning."""
    tables: dict[tuple[Rich, str, str], list[str]] = {}
    for spec in specs:
        for term in (spec.terms[name] for name in (*spec.axes, *spec.derived, *spec.values)):
            if term.meaning:
                entry = (wording.symbol_of(term), term.meaning, term.unit.label)
                tables.setdefault(entry, []).extend([str(spec.source.table)] if spec.source else [])
    shown = 4 if all(spec.source for spec in specs) else 3
    rows = [
        [symbol, roman(meaning), roman(unit), roman(", ".join(dict.fromkeys(numbers)))][:shown]
        for (symbol, meaning, unit), numbers in sorted(tables.items(), key=lambda item: plain(item[0][0]).lower())
    ]
    listing = Listing(["Symbol", "Meaning", "Unit", "Tables"][:shown], [14, 50, 12, 24][:shown], rows)
    citations = "Equations are cited by appendix or chapter and number, so that II.6 is equation 6 of Appendix II."
    return Article("Notation", [Paragraph("", roman(f"{citations} {_ROUNDING}")), listing])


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
