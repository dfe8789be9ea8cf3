"""The errata sheet, for an editor: the verdict, the errors, the doubts, how the table was read, and the marked page."""

import re
from collections import defaultdict
from pathlib import PurePath

from tablegen.basics.richtext import Rich, Span, joined, one_line, roman
from tablegen.checker.judging.findings import Finding
from tablegen.checker.outcome import Outcome
from tablegen.checker.reporting import report
from tablegen.checker.reporting.marked_table import LONGEST_CELL, error_plot, marked_table, setting_text, symbol_text
from tablegen.checker.reporting.notes import lines_text, reading_notes
from tablegen.checker.reporting.pictures import MARKS_EXPLAINED, ROUGH_MARK_EXPLAINED, cutting, marked_pages, ocr_of
from tablegen.checker.reporting.printed_words import PrintedWords
from tablegen.checker.transcribing.transcript import BoundField, Entry
from tablegen.errors import counted
from tablegen.layout.document import Answer, Article, Document, Listing, Section
from tablegen.layout.model import Paragraph

Block = Paragraph | Listing

_MAX_LISTED = 500  # About twenty pages. The marked table shows the rest.
_LONGEST_NAME = 250  # Characters of a file's name, which must fit in a title.
_COMMAND_LINE_ADVICE = re.compile(r"`tablegen|(?<!\S)--[a-z]")


def errata_document(outcomes: dict[str, Outcome], *, lists_close: bool = False) -> Document:
    """A sheet for each outcome, by its name. Close figures are only counted and marked, unless it `lists_close`."""
    named = [(one_line(PurePath(name).name)[-_LONGEST_NAME:], outcome) for name, outcome in outcomes.items()]
    front = [_front(outcome, name, lists_close) for name, outcome in named]
    sections = [Section(marked_table(outcome, f"{name}, as printed"), error_plot(outcome)) for name, outcome in named]
    return Document(front[0].title if len(front) == 1 else "Errata", sections, front=front)


def findings_blocks(outcome: Outcome, lists_close: bool) -> list[Block]:
    """The errors that stand out, the faults that run through many figures, the rough arithmetic, and the doubts."""
    singles = report.single_findings(outcome, with_close=lists_close)
    errors = [finding for finding in singles if finding.is_judged or finding.grade]
    if _is_scan(outcome):  # An editor will want to see each of these in the scan.
        in_faults = (finding for fault in outcome.patterns for finding in fault.findings)
        errors += [finding for finding in in_faults if finding.is_mismatch and not finding.is_rough]
    faults = report.faults_in_order(outcome)[:_MAX_LISTED]
    remarks = [
        *(("", sentence) for sentence in report.law_sentences(outcome)),
        ("A better fit", report.fit_sentence(outcome)),
        *(("", sentence) for sentence in report.group_sentences(outcome)[:_MAX_LISTED]),
        *(("One fault", report.pattern_sentence(outcome, fault)) for fault in faults),
        ("Rough arithmetic", report.rough_sentence(outcome, offers_a_flag=False)),
    ]
    return [
        *_errors(outcome, errors),
        *(Paragraph(lead, roman(text)) for lead, text in remarks if text),
        *_doubts(outcome, [finding for finding in singles if not (finding.is_judged or finding.grade)]),
    ]


def _front(outcome: Outcome, name: str, lists_close: bool) -> Article:
    """A marked page needs a sheet almost to itself, so it comes after the findings."""
    marks = MARKS_EXPLAINED + (
        f" {ROUGH_MARK_EXPLAINED}" if any(finding.is_rough for finding in outcome.findings) else ""
    )
    blocks: list[Block | Answer] = [
        Answer(f"{name}, checked {report.method_text(outcome)}", roman(report.verdict_sentences(outcome))),
        *findings_blocks(outcome, lists_close),
        *_how_it_was_read(outcome),
        *(
            Paragraph("", (Span(url, "plate"), *roman(f"Page {number}. {marks}")))
            for number, url in marked_pages(outcome).items()
        ),
    ]
    title = PrintedWords(outcome.transcript).title() or (outcome.spec.title if outcome.against else name)
    return Article(f"Errata. {title}", blocks)


def _is_scan(outcome: Outcome) -> bool:
    return any(ocr_of(finding.figure.entry.cell) for finding in outcome.findings)


def _errors(outcome: Outcome, findings: list[Finding]) -> list[Block]:
    rows = [
        [
            _line_of(outcome, finding),
            _what(outcome, finding),
            cutting(finding.figure.entry.cell),
            roman(finding.figure.entry.text[:LONGEST_CELL]),
            roman(report.computed_text(finding)),
            roman(" ".join([f"{report.verdict_text(finding).capitalize()}.", *_own_explanations(outcome, finding)])),
        ]
        for finding in report.worst(findings, _MAX_LISTED)
    ]
    return _listing(outcome, "Errors" if outcome.against else "Findings", "Finding", rows, len(findings))


def _own_explanations(outcome: Outcome, finding: Finding) -> list[str]:
    """A cause that many figures share has been stated once already."""
    shared = {fault.text for fault in outcome.patterns}
    return [] if any(cause.text in shared for cause in finding.causes) else report.explanations(finding)


def _doubts(outcome: Outcome, findings: list[Finding]) -> list[Block]:
    """A row for each figure that is in doubt, but only one for all the figures under a doubtful label."""
    under_labels: dict[object, list[Finding]] = defaultdict(list)
    for finding in findings:
        under_labels[finding.doubtful_label.cell if finding.doubtful_label else finding].append(finding)
    rows = [
        _label_row(outcome, label, group) if (label := group[0].doubtful_label) else _doubt_row(outcome, group[0])
        for group in list(under_labels.values())[:_MAX_LISTED]
    ]
    return _listing(outcome, "In doubt", "Doubt", rows, len(under_labels))


def _doubt_row(outcome: Outcome, finding: Finding) -> list[Rich]:
    entry = finding.figure.entry
    others = [text for text in finding.readings if text.replace(",", ".") != entry.text.replace(",", ".")]
    doubt = f"It may read {' or '.join(others)}." if others else finding.remark.partition(" It may read")[0]
    shown = roman(entry.text[:LONGEST_CELL]), roman(report.computed_text(finding)), roman(doubt)
    return [_line_of(outcome, finding), _what(outcome, finding), cutting(entry.cell), *shown]


def _label_row(outcome: Outcome, label: Entry, findings: list[Finding]) -> list[Rich]:
    entries = outcome.transcript.points[findings[0].figure.point].entries
    name = next(name for name, entry in entries.items() if entry.cell is label.cell)
    lines = lines_text([finding.figure.line for finding in findings])
    return [
        roman(str(label.cell.row.line)),
        (*roman("The label for "), *symbol_text(outcome, name)),
        cutting(label.cell),
        roman(" ".join(label.cell.text.split())[:LONGEST_CELL]),
        (),
        roman(f"It leaves {counted(len(findings), 'figure')} unchecked, in {lines}."),
    ]


def _listing(outcome: Outcome, title: str, last_head: str, rows: list[list[Rich]], count: int) -> list[Block]:
    """The rows under a title. Their third cell is the cutting, which a typed table lacks."""
    if not rows:
        return []
    lead = Paragraph(title, roman(f"The worst {len(rows)} of {count:,} are listed." if count > len(rows) else ""))
    computed = "Computed" if outcome.against else "Expected"
    if _is_scan(outcome):
        return [
            lead,
            Listing(["Line", "Figure", "In the scan", "Read as", computed, last_head], [7, 21, 14, 10, 11, 37], rows),
        ]
    without_cuttings = [[*row[:2], *row[3:]] for row in rows]
    listing = Listing(["Line", "Figure", "Printed", computed, last_head], [8, 24, 10, 11, 47], without_cuttings)
    has_one_kind = count == len(rows) and not outcome.summary["unreadable"]
    return [listing] if has_one_kind else [lead, listing]


def _line_of(outcome: Outcome, finding: Finding) -> Rich:
    has_pages = outcome.findings[0].figure.page != outcome.findings[-1].figure.page
    return roman((f"p.\u00a0{finding.figure.page}: " if has_pages else "") + str(finding.figure.printed_line))


def _what(outcome: Outcome, finding: Finding) -> Rich:
    """Such as 'k at n = 15, p = 0.010'."""
    if not outcome.against:
        return roman(report.what_text(outcome, finding))
    entries = outcome.transcript.points[finding.figure.point].in_table
    settings = [joined(", ", [setting_text(outcome, *setting) for setting in entries.items()])] if entries else []
    return joined(" at ", [symbol_text(outcome, finding.figure.name), *settings])


def _holds(outcome: Outcome, field: BoundField) -> Rich:
    if not outcome.against:
        return roman(f"{'Labels' if field.is_input else 'Figures'}: {outcome.transcript.called(field.name)}")
    parts = (roman(outcome.spec.terms[field.name].meaning), symbol_text(outcome, field.name))
    return joined(", ", [part for part in parts if part])


def _how_it_was_read(outcome: Outcome) -> list[Block]:
    """What each part of the table was taken for, and whatever was assumed. A scan's headers are not quoted."""
    rows = {
        (field.where, field.name): [
            roman(field.where.capitalize()),
            _holds(outcome, field),
            roman(field.unit.label if field.unit else ""),
        ]
        for field in outcome.transcript.fields
    }
    sentences = (
        sentence
        for note in reading_notes(outcome, quotes_headers=not _is_scan(outcome))
        for sentence in re.split(r"(?<=\.) (?=[A-Z-])", note)
    )
    notes = " ".join(dict.fromkeys(sentence for sentence in sentences if not _COMMAND_LINE_ADVICE.search(sentence)))
    return [
        Paragraph("How the table was read", roman("Each part was taken to hold the following.")),
        Listing(["Part", "Holds", "Unit"], [32, 54, 14], list(rows.values())),
        Paragraph("", roman(notes)),
    ]
