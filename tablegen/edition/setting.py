"""The corrected edition, laid out: each table as it was printed with its corrections marked, and the errata."""

from tablegen.basics.richtext import one_line, roman
from tablegen.checker.survey.report import place_of
from tablegen.edition.arranging import CORRECTED, OPEN, Arrangement
from tablegen.edition.checking import Checked
from tablegen.edition.errata import Erratum, errata_of, heading_and_title, how_checked, page_of, rest_of_caption
from tablegen.edition.schema import Index
from tablegen.errors import counted, listing
from tablegen.layout.document import Article, Cover, Document, Listing, Section
from tablegen.layout.model import Footnote, LaidOut, Paragraph


def laid_out(table: Checked, sets_fractions: bool = True, with_errata: bool = False) -> LaidOut:
    """A table that stands alone, outside the bound edition, needs its own errata."""
    arranged, (heading, title) = Arrangement(table, sets_fractions), heading_and_title(table)
    panels, errata = list(arranged.panels()), errata_of(table)
    footnotes = []
    if corrections := "; ".join(one.reading for one in errata if not one.is_open):
        footnotes.append(Footnote(CORRECTED, roman(f"Corrected: {corrections}.")))
    if table.open:
        footnotes.append(Footnote(OPEN, roman("In doubt, and left as printed. The errata give the reason.")))
    paragraphs = [Paragraph("", roman(note)) for note in arranged.notes]
    for one in (one.decision for one in table.decided.applied if one.decision.kind == "stands" and one.decision.note):
        paragraphs.append(Paragraph("", roman(f"{one.printed} stands as printed. {one.note}")))
    is_tested = bool(table.outcome and table.outcome.is_tested)
    paragraphs.append(Paragraph("Checked" if is_tested else "Not checked", roman(how_checked(table))))
    for erratum in errata if with_errata else ():
        paragraphs.append(Paragraph("Erratum", roman(f"{erratum.place}: {erratum.reading}. {erratum.evidence}")))
    page = page_of(table) and f"(Page {page_of(table)} of the {'book' if table.file.place.printed_page else 'file'}.)"
    subtitle = " ".join(filter(None, [rest_of_caption(table), page]))
    return LaidOut(f"table-{table.name}", heading, title, roman(subtitle), panels, footnotes, paragraphs=paragraphs)


def errata_article(errata: list[Erratum], title: str = "Errata") -> Article:
    has_pages = any(erratum.page for erratum in errata)
    blocks: list[Paragraph | Listing] = []
    for is_open, lead, words in [
        (False, "Corrected", f"In the edition, each of these is marked {CORRECTED} in its table."),
        (True, "Still in doubt", f"Each of these is left as printed, and is marked {OPEN} in its table."),
    ]:
        rows = [[one.page, one.table, one.place, one.reading, one.evidence] for one in errata if one.is_open == is_open]
        heads, widths = ["Page", "Table", "Place", "Reading", "Evidence"], [7, 19, 25, 18, 31]
        if not has_pages:
            heads, widths, rows = heads[1:], [21, 27, 19, 33], [row[1:] for row in rows]
        if rows:
            blocks += [Paragraph(lead, roman(words)), Listing(heads, widths, [list(map(roman, row)) for row in rows])]
    return Article(
        title, blocks or [Paragraph("", roman("No misprint has been corrected, and no figure is in doubt."))]
    )


def bound_edition(index: Index, tables: list[Checked], title: str | None = None) -> Document:
    errata = [erratum for table in tables for erratum in errata_of(table)]
    waiting = sum(erratum.is_open for erratum in errata)
    tested = sum(bool(table.outcome and table.outcome.is_tested) for table in tables)
    unread = [place_of(table.file.description.place) for table in tables if not table.decided.corrected.rows]
    statement = (
        f"This edition has {counted(len(tables) - len(unread), 'table')}, of which {tested:,} could be checked. "
        f"It corrects {counted(len(errata) - waiting, 'misprint')}, and leaves {counted(waiting, 'figure')} in doubt. "
    )
    if any(table.is_scanned for table in tables):
        statement += "Every other figure is as it was read from a scan, so one that was not tested may be misread."
    else:
        statement += "Every other figure is as the book printed it."
    statement += f" These parts of the book could not be read: {listing(unread)}." if unread else ""
    sections = [Section(laid_out(table)) for table in tables if table.decided.corrected.rows]
    cover = Cover("The tables, checked and corrected", statement)
    title = one_line(title or index.title or index.source).removesuffix(".")
    return Document(title, sections, cover, back=[errata_article(errata)], runs_on=True)
