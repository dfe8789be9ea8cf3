"""The table as it was printed, set again with its wrong digits marked, and the plot of its errors."""

import math
from collections.abc import Iterable
from decimal import Decimal
from itertools import groupby

from tablegen.basics import limits
from tablegen.basics.decimals import book_text
from tablegen.basics.richtext import Rich, joined, roman
from tablegen.checker.judging.findings import Finding
from tablegen.checker.outcome import Outcome
from tablegen.checker.transcribing.transcript import Column as FileColumn
from tablegen.checker.transcribing.transcript import Entry
from tablegen.layout import wording
from tablegen.layout.document import Curve, ErrorPlot
from tablegen.layout.model import BLANK, Cell, Column, Footnote, Head, LaidOut, Panel, figure_cell

LONGEST_CELL = 24  # Characters. A longer cell is garble, and would crowd its column.

_ROWS_IN_A_GROUP = 5  # As in the treatise.
_FURTHEST_PLOTTED = 1e12  # Units of the last place. The plot's logarithmic scale needs a finite end.
# Each kind of figure has the same sign on every sheet.
_ERROR = "*", "An error. The digits that differ are in white on dark."
_DOUBT = "?", "In doubt: the figure or a label could not be read, or it is among figures that fail together."
_SIGNS = {
    "differs": _ERROR,
    "undefined": ("‡", "An error. The formula has no value here."),
    "suspect": ("¶", "Suspect. The digits that differ from what its neighbours suggest are in white on dark."),
    "rough": ("§", "Rough: out only as much as those round it. The digits that differ are underlined."),
    "close": ("†", "Close. The digits that differ are underlined."),
    "unreadable": _DOUBT,
    "unconfirmed": _DOUBT,
}


def marked_table(outcome: Outcome, title: str) -> LaidOut:
    limits.TYPESET_FIGURES.enforce(len(outcome.findings))
    blocks = groupby(
        (one for one in outcome.findings if not one.figure.is_a_label), lambda finding: finding.figure.block
    )
    panels = [_panel(outcome, list(findings)) for _, findings in blocks]
    limits.PANELS.enforce(len(panels))
    kinds = set(map(_kind, outcome.findings))
    used = dict.fromkeys(sign for kind, sign in _SIGNS.items() if kind in kinds)
    return LaidOut(outcome.source, "", title, (), panels, [Footnote(sign, roman(text)) for sign, text in used])


def error_plot(outcome: Outcome) -> ErrorPlot | None:
    if not outcome.against:
        return None
    series = []
    for verdict in ("agrees", "close", "differs"):
        findings = [
            finding for finding in outcome.findings if finding.verdict == verdict and math.isfinite(finding.distance)
        ]
        if findings:
            distances = [min(max(finding.distance, -_FURTHEST_PLOTTED), _FURTHEST_PLOTTED) for finding in findings]
            series.append(Curve(roman(verdict), [finding.figure.line for finding in findings], distances))
    return ErrorPlot(
        series, roman("Printed less computed. The grey band agrees; beyond one unit the scale is logarithmic.")
    )


def symbol_text(outcome: Outcome, name: str) -> Rich:
    """A formula's symbol, or else the page's own words."""
    return wording.symbol_of(outcome.spec.terms[name]) if outcome.against else roman(outcome.transcript.called(name))


def setting_text(outcome: Outcome, name: str, entry: Entry) -> Rich:
    """Such as 'f_c = 650 psi'."""
    is_plain = entry.number is not None and not entry.denominator
    amount = (
        wording.with_unit(book_text(entry.number or Decimal(0)), entry.unit) if is_plain else _entry_cell(entry).text
    )
    return (*symbol_text(outcome, name), *roman(f"\u00a0=\u00a0{amount}"))


def _head(outcome: Outcome, name: str, entry: Entry) -> Head:
    if outcome.against:
        return wording.head_of(outcome.spec.terms[name], entry.unit, with_meaning=False)
    return Head(outcome.transcript.called(name))


def _panel(outcome: Outcome, findings: list[Finding]) -> Panel:
    points = outcome.transcript.points
    line_of_row = {finding.figure.row: finding.figure.line for finding in findings}
    index_of_row = {row: index for index, row in enumerate(line_of_row)}
    cells: dict[FileColumn, list[Cell]] = {}
    heads: dict[FileColumn, tuple[Head, ...]] = {}

    def cells_of(column: FileColumn, entry: Entry, above: Iterable[tuple[str, Entry]] = ()) -> list[Cell]:
        if column not in cells:
            cells[column] = [BLANK] * len(index_of_row)
            spanners = (Head(symbol=setting_text(outcome, *setting)) for setting in above)
            heads[column] = (*spanners, _head(outcome, column.name, entry))
        return cells[column]

    for finding in findings:
        figure, point = finding.figure, points[finding.figure.point]
        index = index_of_row[figure.row]
        for name, column in figure.column.inputs.items():
            if entry := point.in_row.get(name):
                cells_of(column, entry)[index] = _entry_cell(entry)
        cells_of(figure.column, figure.entry, point.in_headers.items())[index] = _figure_cell(finding)

    order = sorted(cells, key=lambda column: column.position)
    columns = [Column(1, (Head("Line"),), [figure_cell(Decimal(line)) for line in line_of_row.values()])]
    columns += [Column(number, heads[column], cells[column]) for number, column in enumerate(order, start=2)]
    stub_width = 1 + next(position for position, column in enumerate(order) if not column.is_input)
    in_titles = points[findings[0].figure.point].in_titles
    caption = joined("; ", [setting_text(outcome, *setting) for setting in in_titles.items()])
    rows = range(len(index_of_row))
    groups = [rows[start : start + _ROWS_IN_A_GROUP] for start in rows[::_ROWS_IN_A_GROUP]]
    return Panel(caption, columns[:stub_width], columns[stub_width:], groups)


def _entry_cell(entry: Entry) -> Cell:
    """A fraction, or a cell that is no number, is set as it was typed."""
    if entry.number is None or entry.denominator:
        return Cell(" ".join(entry.text.split())[:LONGEST_CELL])
    return figure_cell(entry.number)


def _figure_cell(finding: Finding) -> Cell:
    cell = _entry_cell(finding.figure.entry)
    if not finding.needs_attention:
        return cell
    correct = finding.correct if finding.is_judged or finding.verdict == "suspect" else None
    shown_as = "close" if finding.is_rough else "differs" if finding.verdict == "suspect" else finding.verdict
    return Cell(cell.text, cell.number, _SIGNS[_kind(finding)][0], _differing(cell, correct), shown_as)


def _kind(finding: Finding) -> str:
    return "rough" if finding.is_rough else finding.verdict


def _differing(cell: Cell, correct: Decimal | None) -> tuple[int, ...]:
    """The positions at which the text differs from the correct figure's, when their points are in line."""
    everything = tuple(range(len(cell.text)))
    if cell.number is None or correct is None:
        return everything
    right = book_text(correct)
    offset = len(right.partition(".")[0]) - len(cell.text.partition(".")[0])
    right_at = dict(enumerate(right, start=-offset))
    differing = (index for index, letter in enumerate(cell.text) if letter not in (right_at.get(index, "0"), "."))
    return tuple(differing) or everything
