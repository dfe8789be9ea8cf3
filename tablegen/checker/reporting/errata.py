"""The errata sheet: the findings and how the file was read, then the table with its wrong digits marked, and a plot."""

import math
from collections.abc import Iterable
from decimal import Decimal
from itertools import groupby
from pathlib import PurePath

from tablegen.basics import limits
from tablegen.basics.decimals import book_text
from tablegen.basics.richtext import Rich, Span, joined, one_line, roman
from tablegen.checker.binding.transcript import Column as FileColumn
from tablegen.checker.binding.transcript import Entry
from tablegen.checker.judging.findings import Finding
from tablegen.checker.outcome import Outcome
from tablegen.checker.reporting import report
from tablegen.checker.reporting.notes import BINDING_HEADS, binding_rows, reading_notes
from tablegen.checker.reporting.pictures import cutting, marked_pages, ocr_of
from tablegen.layout import wording
from tablegen.layout.document import Answer, Article, Curve, Document, ErrorPlot, Listing, Section
from tablegen.layout.footnotes import Footnotes
from tablegen.layout.model import BLANK, Cell, Column, Head, LaidOut, Panel, Paragraph, figure_cell

_MOST_LISTED = 500
_LONGEST_CELL = 24
_GROUP = 5
_ON_THE_PLATE = "A box marks a figure that differs, a ring one that is unreadable, and a line one that is close."
_LEGEND = {
    "close": "Close. The digits that differ are underlined.",
    "differs": "Differs. The digits that differ are in white on dark.",
    "unreadable": "Unreadable: the figure, or one of its inputs, is not a number.",
    "undefined": "Undefined: the formula has no value here.",
    "unconfirmed": "Unconfirmed: it is among figures that fail together, so the table may have been misread here.",
}


def errata_document(outcomes: dict[str, Outcome], *, lists_close: bool = False) -> Document:
    """A sheet for each outcome, under its title. Close figures are only counted and marked, unless it `lists_close`."""
    named = [(one_line(PurePath(title).name)[-250:], outcome) for title, outcome in outcomes.items()]
    front = [_findings(outcome, name, lists_close) for name, outcome in named]
    sections = [_section(outcome, name) for name, outcome in named]
    return Document(front[0].title if len(front) == 1 else "Errata", sections, front=front)


def _findings(outcome: Outcome, name: str, lists_close: bool) -> Article:
    fields = [list(map(roman, row)) for row in binding_rows(outcome)]
    blocks: list[Paragraph | Listing | Answer] = [
        Answer(f"Checked against {outcome.spec.name}", roman(report.verdict_sentences(outcome))),
        *findings_blocks(outcome, lists_close),
        Paragraph("Reading", roman("Each part of the table was taken to hold the following.")),
        Listing(BINDING_HEADS, [27, 46, 16, 11], fields),
        *(Paragraph("", roman(note)) for note in reading_notes(outcome)),
    ]
    return Article(f"Errata. {name}", blocks)


def _section(outcome: Outcome, name: str) -> Section:
    limits.TYPESET_FIGURES.enforce(len(outcome.findings))
    footnotes = Footnotes()
    panels = [
        _panel(outcome, list(findings), footnotes)
        for _, findings in groupby(outcome.findings, lambda finding: finding.figure.block)
    ]
    limits.PANELS.enforce(len(panels))
    table = LaidOut(outcome.source, "", f"{name}, as printed", (), panels, footnotes.listed())
    plates: list[Paragraph | Listing] = [
        Paragraph(f"Page {number}", (*roman(_ON_THE_PLATE), Span(url, "plate")))
        for number, url in marked_pages(outcome.findings).items()
    ]
    return Section(table, _plot(outcome), plates)


def findings_blocks(outcome: Outcome, lists_close: bool) -> list[Paragraph | Listing]:
    blocks: list[Paragraph | Listing] = []
    blocks += [Paragraph("", roman(sentence)) for sentence in report.group_sentences(outcome)[:_MOST_LISTED]]
    if outcome.fits:
        blocks.append(Paragraph("A better fit", roman(report.fit_sentence(outcome))))
    blocks += [Paragraph("One fault", roman(report.pattern_sentence(one))) for one in outcome.patterns[:_MOST_LISTED]]
    is_scan = any(map(ocr_of, outcome.findings))
    in_patterns = [
        one for pattern in outcome.patterns for one in pattern.findings if is_scan and one.verdict != "close"
    ]
    wrong = report.single_findings(outcome, with_close=lists_close) + in_patterns
    if len(wrong) > _MOST_LISTED:
        blocks.append(Paragraph("", roman(f"The worst {_MOST_LISTED} of {len(wrong):,} are listed; --json gives all.")))
    has_pages = len({finding.figure.page for finding in wrong}) > 1
    rows = [
        [
            roman((f"p.\u00a0{finding.figure.page}: " if has_pages else "") + str(finding.figure.line)),
            joined(
                " at ",
                [wording.symbol_of(outcome.spec.terms[finding.figure.name]), *_point(outcome, finding)],
            ),
            *([cutting(finding)] if is_scan else []),
            roman(finding.figure.entry.text[:_LONGEST_CELL]),
            roman(report.computed_text(finding)),
            roman(" ".join([f"{report.verdict_text(finding).capitalize()}.", *report.explanations(finding)])),
        ]
        for finding in report.worst(wrong, _MOST_LISTED)
    ]
    if rows and is_scan:
        blocks.append(
            Listing(["Line", "Figure", "In the scan", "Read as", "Computed", "Finding"], [7, 19, 14, 10, 11, 39], rows)
        )
    elif rows:
        blocks.append(Listing(["Line", "Figure", "Printed", "Computed", "Finding"], [6, 22, 9, 11, 52], rows))
    return blocks


def _point(outcome: Outcome, finding: Finding) -> list[Rich]:
    entries = outcome.transcript.points[finding.figure.point].in_table
    return [joined(", ", [_setting(outcome, name, entry) for name, entry in entries.items()])] if entries else []


def _setting(outcome: Outcome, name: str, entry: Entry) -> Rich:
    amount = (
        _entry_cell(entry).text
        if entry.number is None or entry.denominator
        else wording.with_unit(book_text(entry.number), entry.unit)
    )
    return wording.equal_to(outcome.spec.terms[name], amount)


def _panel(outcome: Outcome, findings: list[Finding], footnotes: Footnotes) -> Panel:
    points, terms = outcome.transcript.points, outcome.spec.terms
    numbered = {finding.figure.row: finding.figure.line for finding in findings}
    lines = {row: place for place, row in enumerate(numbered)}
    cells: dict[FileColumn, list[Cell]] = {}
    heads: dict[FileColumn, tuple[Head, ...]] = {}

    def cells_of(column: FileColumn, entry: Entry, above: Iterable[tuple[str, Entry]] = ()) -> list[Cell]:
        if column not in cells:
            cells[column] = [BLANK] * len(lines)
            heads[column] = (
                *(Head(symbol=_setting(outcome, *pair)) for pair in above),
                wording.head_of(terms[str(column.name)], entry.unit, with_meaning=False),
            )
        return cells[column]

    for finding in findings:
        figure, point = finding.figure, points[finding.figure.point]
        for name, column in figure.column.inputs.items():
            cells_of(column, point.in_row[name])[lines[figure.row]] = _entry_cell(point.in_row[name])
        cells_of(figure.column, figure.entry, point.in_heads.items())[lines[figure.row]] = _figure_cell(
            finding, footnotes
        )

    order = sorted(cells, key=lambda column: column.position)
    columns = [Column(1, (Head("Line"),), [figure_cell(Decimal(line)) for line in numbered.values()])]
    columns += [Column(number, heads[column], cells[column]) for number, column in enumerate(order, start=2)]
    values = {finding.figure.column for finding in findings}
    stub = 1 + next(position for position, column in enumerate(order) if column in values)
    caption = joined("; ", [_setting(outcome, *pair) for pair in points[findings[0].figure.point].in_titles.items()])
    rows = range(len(lines))
    return Panel(caption, columns[:stub], columns[stub:], [rows[start : start + _GROUP] for start in rows[::_GROUP]])


def _is_as_typed(entry: Entry) -> bool:
    return entry.number is None or bool(entry.denominator)


def _entry_cell(entry: Entry) -> Cell:
    return Cell(" ".join(entry.text.split())[:_LONGEST_CELL]) if _is_as_typed(entry) else figure_cell(entry.number)


def _figure_cell(finding: Finding, footnotes: Footnotes) -> Cell:
    cell = _entry_cell(finding.figure.entry)
    if finding.verdict == "agrees":
        return cell
    mark = footnotes.mark(roman(_LEGEND[finding.verdict]))
    correct = finding.correct if finding.is_judged else None
    return Cell(cell.text, cell.number, mark, _differing(cell, correct), finding.verdict)


def _differing(cell: Cell, correct: Decimal | None) -> tuple[int, ...]:
    """The positions at which the text differs from the correct figure's, when their points are in line."""
    everything = tuple(range(len(cell.text)))
    if cell.number is None or correct is None:
        return everything
    right = book_text(correct)
    offset = len(right.partition(".")[0]) - len(cell.text.partition(".")[0])
    right_at = dict(enumerate(right, start=-offset))
    return (
        tuple(index for index, letter in enumerate(cell.text) if letter != right_at.get(index, "0") and letter != ".")
        or everything
    )


def _plot(outcome: Outcome) -> ErrorPlot:
    series = []
    for verdict in ("agrees", "close", "differs"):
        findings = [f for f in outcome.findings if f.verdict == verdict and math.isfinite(f.distance)]
        if findings:
            distances = [min(max(finding.distance, -1e12), 1e12) for finding in findings]
            series.append(Curve(roman(verdict), [finding.figure.line for finding in findings], distances))
    return ErrorPlot(
        series, roman("Printed less computed. The grey band agrees; beyond one unit the scale is logarithmic.")
    )
