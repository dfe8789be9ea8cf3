"""A whole check by differences, from the sheets of a file to its findings."""

from collections import Counter
from collections.abc import Iterable
from dataclasses import dataclass
from functools import cached_property

from tablegen.basics import limits, progress
from tablegen.checker.binding.interpretation import structures_of
from tablegen.checker.binding.sample import decimal_marks
from tablegen.checker.differences.runs import Figure, grids
from tablegen.checker.differences.suspects import VERDICTS, Finding, confirmed, findings_of
from tablegen.checker.options import Options
from tablegen.checker.structure.cells import Cell
from tablegen.checker.structure.model import Structure, Table
from tablegen.errors import InputError, located
from tablegen.reading.files import first_reading
from tablegen.reading.rows import Sheet

_MAX_LAYOUTS = 6  # The plainest ones. Later layouts are too rare to be chosen without a formula.
_NEARLY_ALL = 0.85  # If this share of the figures is smooth, no rarer layout could do enough better.
_KEPT_PER_BIT = 0.85  # Of a layout's merit, for each bit of its penalty. An unusual one must do far better.
_DOUBT_OF_A_PROMOTED_ROW = 3  # Bits. No formula is there to show that a row of figures is really a row of labels.
_SIGN_OF_A_HEADER = 1.5  # Bits. A row with no label of its own is then likelier a header than a row of folded panels.
_COST_OF_A_SUSPECT = 2  # In smooth figures. A wrong layout makes suspects, so they count against it.


@dataclass(frozen=True)
class Smoothness:
    """The outcome of a check by differences."""

    source: str
    sheet: Sheet
    findings: list[Finding]

    @cached_property
    def summary(self) -> dict[str, int]:
        counts = Counter(finding.verdict for finding in self.findings)
        return {verdict: counts[verdict] for verdict in VERDICTS}

    @property
    def is_tested(self) -> bool:
        return bool(self.summary["smooth"] or self.summary["suspect"])

    @property
    def passed(self) -> bool:
        return self.is_tested and not self.summary["suspect"]

    def require_tested(self) -> None:
        if not self.is_tested:
            raise InputError(
                f"{self.source}: no figure in it could be tested by differences, which need "
                "a smooth run of five or more against a column or row of numbers. `tablegen read` shows the cells as "
                "they are read. If you know the formula, give it with --formula."
            )


def check_by_differences(sheets: Iterable[Sheet], source: str, options: Options) -> Smoothness:
    """Of the likely layouts, take the one in which most of the table runs smoothly."""
    with located(source):
        sheets = list(sheets)
        first = first_reading(iter(sheets))
        limits.DIFFERENCED_CELLS.enforce(sum(len(row.cells) for row in first.rows))
        layouts = structures_of([first] if first.name else sheets, None, options)
        tried = []
        for layout in sorted(layouts, key=_penalty)[:_MAX_LAYOUTS]:
            progress.announce(f"Taking the differences of {source}")
            findings = [finding for table in layout.tables for finding in _findings_of_table(table, options)]
            findings += _others(layout, findings)
            merit = _merit(findings) * _KEPT_PER_BIT ** _penalty(layout)
            tried.append(((merit, len(findings)), layout, findings))
            if sum(finding.verdict == "smooth" for finding in findings) > _NEARLY_ALL * len(findings):
                break
        _, layout, findings = max(tried, key=lambda one: one[0])
    in_order = sorted(
        confirmed(findings), key=lambda finding: (finding.figure.cell.index, finding.figure.cell.position)
    )
    return Smoothness(source, layout.sheet, in_order)


def _penalty(layout: Structure) -> float:
    """A row of numbers is believed to be a header if it has no label, as the first row here has none.

    Span     5    8   10   15
       6   3.0  3.1  3.3  3.5
    """
    if not layout.promoted_rows:
        return layout.penalty
    corners = (row[0] for block in layout.blocks for row in block.headers if row[0].index in layout.promoted_rows)
    has_a_label = any(corner.is_numeric for corner in corners)
    return layout.penalty + (_DOUBT_OF_A_PROMOTED_ROW if has_a_label else -_SIGN_OF_A_HEADER)


def _others(layout: Structure, findings: list[Finding]) -> list[Finding]:
    """The numbers in the rows that were taken neither for figures nor for labels. They are untested."""
    used = {cell.printed for cell in _labels(findings)} | {finding.figure.cell.printed for finding in findings}
    cells = (cell for block in layout.blocks for row in block.rows for cell in row if cell.is_figure)
    others = (cell for cell in cells if cell.printed not in used)
    return [
        Finding(Figure(cell, cell.content.number, name=f"column {cell.position + 1}"), "untested") for cell in others
    ]


def _findings_of_table(table: Table, options: Options) -> list[Finding]:
    marks = [options.decimal_mark] if options.decimal_mark else decimal_marks(table)
    return max((findings_of(grid) for mark in marks for grid in grids(table, mark)), key=_merit, default=[])


def _labels(findings: Iterable[Finding]) -> set[Cell]:
    return {cell for finding in findings for _, cell in finding.figure.labels}


def _merit(findings: list[Finding]) -> int:
    """The cells that are accounted for, as smooth figures or as their labels."""
    smooth = [finding for finding in findings if finding.verdict == "smooth"]
    suspects = sum(finding.verdict == "suspect" for finding in findings)
    return max(len(smooth) + len(_labels(smooth)) - _COST_OF_A_SUSPECT * suspects, 0)
