"""The cells of a file as they were read, for a person to correct and to label."""

from dataclasses import dataclass

from tablegen.checker.outcome import Outcome
from tablegen.reading.cells import is_numeric
from tablegen.reading.rows import Row, Sheet

_MOST_CELLS, _MOST_COLUMNS = 3_000, 60  # a browser is slow with more fields


@dataclass(frozen=True)
class GridCell:
    """`place` names its field. A head may `span` several columns."""

    place: str
    text: str
    span: int
    verdict: str


@dataclass(frozen=True)
class GridRow:
    """One that `may_be_labelled` is the first with its line number, which is what a label goes by."""

    line: int
    page: int
    cells: list[GridCell]
    taken_for: str
    may_be_labelled: bool


@dataclass(frozen=True)
class Grid:
    """`columns` says what each was taken for."""

    columns: list[str]
    rows: list[GridRow]
    rows_left_out: int


def grid_of(sheet: Sheet, outcome: Outcome | None) -> Grid:
    findings = outcome.findings if outcome else []
    pages = {finding.figure.page for finding in findings}
    rows = [
        (position, row)
        for position, row in enumerate(sheet.rows)
        if any(row.cells) and (not pages or row.page in pages)
    ]
    width = min(max((len(row.cells) for _, row in rows), default=1), _MOST_COLUMNS)
    verdicts: dict[tuple[int, int], str] = {
        (finding.figure.entry.cell.index, finding.figure.entry.cell.position): finding.verdict for finding in findings
    }
    columns, lines = _taken_for(outcome) if outcome else ({}, {})
    shown, seen = [], set()
    for index, row in rows[: _MOST_CELLS // width]:
        cells = [
            GridCell(
                f"{index}-{run[0]}", " ".join(row.cell(run[0]).split()), len(run), verdicts.get((index, run[0]), "")
            )
            for run in runs_in(row, width)
        ]
        shown.append(GridRow(row.line, row.page, cells, lines.get(row.line, ""), row.line not in seen))
        seen.add(row.line)
    return Grid([columns.get(position, "") for position in range(width)], shown, len(rows) - len(shown))


def runs_in(row: Row, width: int) -> list[list[int]]:
    """The positions that each cell of the row covers. A spanner has one text in several; a caption fills its row."""
    if len(row.cells) == 1:
        return [list(range(width))]
    runs: list[list[int]] = []
    for index in range(width):
        if index and row.cell(index) and row.cell(index) == row.cell(index - 1) and not is_numeric(row.cell(index)):
            runs[-1].append(index)
        else:
            runs.append([index])
    return runs


def _taken_for(outcome: Outcome) -> tuple[dict[int, str], dict[int, str]]:
    """The quantity in each column, by position, and in each line."""
    columns: dict[int, str] = {}
    lines: dict[int, str] = {}
    for bound in outcome.transcript.fields:
        if bound.where.startswith("column"):
            columns |= dict.fromkeys(bound.field.positions, bound.name)
        else:
            lines |= dict.fromkeys(bound.field.lines, bound.name)
    return columns, lines
