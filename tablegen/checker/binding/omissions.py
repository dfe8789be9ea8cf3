"""The rest is listed: every number that the binding does not use, with the reason."""

import re
from itertools import pairwise

from tablegen.checker.binding.flags import where
from tablegen.checker.binding.reading import Reading
from tablegen.checker.binding.transcript import BoundField, Omission, Transcript
from tablegen.checker.structure.cells import Cell
from tablegen.checker.structure.model import Field, Table
from tablegen.errors import quoted

_UNCLAIMED = "It is no part of the table."


def account_for_the_rest(transcript: Transcript, reading: Reading) -> None:
    used = {figure.entry.cell for figure in transcript.figures}
    in_heads: set[tuple[int, str]] = set()  # a spanner is written in every column that it covers
    reasons: dict[Cell, str] = {}
    for bound in (one for one in transcript.fields if one.is_input):
        cells = [cell.printed for column in bound.field.columns for cell in column.distinct]
        used.update(cells)
        if bound.field.place in ("level", "caption"):
            in_heads |= {(cell.index, cell.text) for cell in cells}
    bound_tables = [binding.table for binding in reading.bindings]
    for table in reading.structure.tables:
        if table in bound_tables:
            _unused_fields(transcript, table, reading, used, reasons)
        elif table.figures:
            reason = f"They belong to another table, {describe(table)}, which does not fit {reading.spec.name}."
            reasons |= {cell.printed: reason for field in table.figures for cell in field.distinct}
    for line in reading.structure.lines:
        for cell in line:
            if cell in used or cell.index in reading.structure.furniture or (cell.index, cell.text) in in_heads:
                continue
            if (
                cell.is_figure
                or (cell in reasons and (cell.is_numeric or re.match(r"\.?[0-9]", cell.text)))
                or _is_figures_run_together(cell)
            ):
                transcript.omissions.append(
                    Omission(cell.row.line, cell.text, reasons.get(cell, _UNCLAIMED), cell.row.page)
                )


def _is_figures_run_together(cell: Cell) -> bool:
    return bool(re.fullmatch(r"[-−0-9.,;:/ ?]+", cell.text) and re.search(r"[0-9][^0-9]+[0-9]", cell.text))


def describe(table: Table) -> str:
    """Such as "lines 3 to 5 ('Table 7. Prices')"."""
    cells = [cell for field in table.figures for cell in field.distinct[:1] + field.distinct[-1:]]
    first, last = (extreme(cells, key=lambda cell: cell.index).row for extreme in (min, max))
    page = f"page {first.page}, " if first.page else ""
    title = f" ({quoted(table.titles[0])})" if table.titles else ""
    lines = f"line {first.line}" if first.line == last.line else f"lines {first.line} to {last.line}"
    return f"{page}{lines}{title}"


def _unused_fields(
    transcript: Transcript, table: Table, reading: Reading, used: set[Cell], reasons: dict[Cell, str]
) -> None:
    levels = [label.columns[0] for label in table.labels if label.place == "level"]
    for field in [*table.figures, *table.word_columns, *levels]:
        if not field.distinct or any(cell.printed in used for cell in field.distinct):
            continue
        if _numbers_the_rows(field, table):
            transcript.is_numbered = True
            used.update(cell.printed for cell in field.distinct)
            continue
        head = " ".join(" ".join(reversed(field.heads)).split())
        place = where(field, table)
        called = f"The {place.split()[0].removesuffix('s')} {quoted(head)}" if head else place.capitalize()
        reasons |= dict.fromkeys(
            (cell.printed for cell in field.distinct), f"{called} fits no input or value of {reading.spec.name}."
        )
        if field.place != "level" and not (field in table.word_columns and any(one.parents for one in table.figures)):
            transcript.unused.append(BoundField(place, head, "", None, "fit", False, field))


def _numbers_the_rows(field: Field, table: Table) -> bool:
    """Whether a first column counts the rows, as items do. It may begin afresh in each block."""
    if field.columns != table.figures[0].columns or field.place != "beside":
        return False
    numbers = [
        cell.reading.number for cell in field.distinct if cell.reading.number is not None and not cell.reading.mark
    ]
    steps = [after - before == 1 or after == 1 for before, after in pairwise(numbers)]
    return bool(numbers) and numbers[0] == 1 and sum(steps) >= 0.8 * (len(field.distinct) - 1)
