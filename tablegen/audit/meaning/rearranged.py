"""A table that is not set with one value to a column, rearranged so that it is."""

from dataclasses import replace
from itertools import groupby, zip_longest

from tablegen.audit.meaning.blocks import blocks_in
from tablegen.audit.reading.cells import is_numeric, read_cell
from tablegen.audit.reading.rows import Row, Sheet

_DEEPEST_FOLD = 4
_UNFOLDED = "Each entry has {} lines, which were set side by side. Columns are numbered so."


def turned(sheet: Sheet) -> Sheet:
    """The sheet with each of its tables transposed."""
    rows: list[Row] = []
    filled = (row for row in sheet.rows if any(row.cells))
    for is_table, group in groupby(filled, lambda row: len(row.cells) - row.cells.count("") > 1):
        run = list(group)
        if is_table:
            lines, doubt = tuple(row.line for row in run), max(row.doubt for row in run)
            columns = zip_longest(*(row.cells for row in run), fillvalue="")
            run = [Row(lines[0], list(cells), doubt, lines) for cells in columns]
        rows += run
    return replace(sheet, rows=rows)


def unfolded(sheet: Sheet) -> Sheet | None:
    """Where each entry of the stub has several lines, one for each value, the sheet with those lines side by side."""
    rows: list[Row | None] = list(sheet.rows)
    notes = []
    for block in blocks_in(sheet.rows):
        body = [sheet.rows[index] for index in block.body]
        depth = next((depth for depth in range(2, _DEEPEST_FOLD + 1) if _is_folded(body, depth)), None)
        if depth is None:
            continue
        notes.append(_UNFOLDED.format(depth))
        width, start = (
            block.width,
            min(next(at for at, cell in enumerate(row.cells) if is_numeric(cell)) for row in body[1::depth]),
        )
        for index in (index for index in block.above if any(sheet.rows[index].cells[1:])):
            rows[index] = _side_by_side([sheet.rows[index]] * depth, start, width)
        for index in block.body:
            rows[index] = None
        for at in range(0, len(body), depth):
            rows[block.body[at]] = _side_by_side(body[at : at + depth], start, width)
    return replace(sheet, rows=list(filter(None, rows)), notes=sheet.notes + notes[:1]) if notes else None


def _is_folded(body: list[Row], depth: int) -> bool:
    is_entry = [read_cell(row.cell(0)).kind not in ("blank", "ditto") for row in body]
    has_figures = all(any(map(is_numeric, row.cells)) for row in body)
    return (
        has_figures and len(body) >= 2 * depth and is_entry == ([True] + [False] * (depth - 1)) * (len(body) // depth)
    )


def _side_by_side(lines: list[Row], start: int, width: int) -> Row:
    places = [(row, at) for nth, row in enumerate(lines) for at in range(start if nth else 0, width)]
    return Row(
        lines[0].line, [row.cell(at) for row, at in places], lines[0].doubt, tuple(row.line for row, _ in places)
    )
