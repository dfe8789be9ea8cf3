"""A calculated schedule as CSV, as a workbook, or for the terminal."""

import csv
import io
import re
from collections.abc import Sequence
from decimal import Decimal

from tablegen.basics.decimals import places_of, plain_text
from tablegen.basics.spreadsheets import CREATED, csv_bytes, csv_text, workbook_text
from tablegen.inputs.earlier import BASIS, TOLD_APART
from tablegen.reading.cells import Stored, read_cell
from tablegen.render.terminal import wrapped
from tablegen.schedule.results import CalculatedSchedule

_PLAIN_NUMBER = re.compile(r"-?(?:0|[1-9][0-9]{0,14})(?:\.[0-9]{1,14})?")
_ENDS_IN_A_ZERO = re.compile(r"[0-9]+\.[0-9]*0")
_WIDEST_COLUMN = 60


def cell_text(cell: str | Decimal) -> str:
    """A workbook's number keeps its words and any hidden digits. If it has neither, it stays as it was shown."""
    if isinstance(cell, Stored) and cell.in_full:
        is_whole = cell.with_words == cell.in_full and read_cell(cell).number == read_cell(cell.in_full).number
        return cell if is_whole else cell.with_words
    return plain_text(cell) if isinstance(cell, Decimal) else cell


def to_csv(schedule: CalculatedSchedule) -> bytes:
    """The basis is in a last column, on every row, so that it survives sorting and filtering."""
    stream, basis = io.StringIO(), " ".join(schedule.basis)
    basis_header = BASIS + TOLD_APART if BASIS in schedule.headers else BASIS
    rows: list[Sequence[str | Decimal]] = [[*schedule.headers, basis_header], *([*row, basis] for row in schedule.rows)]
    csv.writer(stream, lineterminator="\n").writerows([csv_text(cell_text(cell)) for cell in row] for row in rows)
    return csv_bytes(stream.getvalue())


def to_xlsx(schedule: CalculatedSchedule) -> bytes:
    """The basis is on a second sheet."""
    import xlsxwriter

    stream = io.BytesIO()
    with xlsxwriter.Workbook(stream, {"in_memory": True}) as book:
        book.set_properties({"created": CREATED})
        sheet, bold = book.add_worksheet("Schedule"), book.add_format({"bold": True, "bottom": 1})
        for position, cells in enumerate(zip(schedule.headers, *schedule.rows, strict=True)):
            texts = list(map(cell_text, cells))
            sheet.set_column(position, position, min(max(map(len, texts)) + 2, _WIDEST_COLUMN))
            # As numbers, the marks 1.10 and 1.1 would be one.
            is_text = position in schedule.carried and any(map(_ENDS_IN_A_ZERO.fullmatch, texts))
            for row, text in enumerate(texts):
                if row and not is_text and _PLAIN_NUMBER.fullmatch(text):
                    sheet.write_number(row, position, float(text))
                elif text:
                    sheet.write_string(row, position, workbook_text(text), None if row else bold)
        sheet.freeze_panes(1, 0)
        basis = book.add_worksheet("Basis")
        basis.set_column(0, 0, 2 * _WIDEST_COLUMN, book.add_format({"text_wrap": True}))
        for row, sentence in enumerate(schedule.basis):
            basis.write_string(row, 0, workbook_text(sentence))
    return stream.getvalue()


def to_text(schedule: CalculatedSchedule) -> str:
    """The short answers, then every column, and then the basis."""
    tables = _aligned(schedule.lead), _aligned([schedule.headers, *schedule.rows])
    return "\n\n".join([*tables, "\n".join(map(wrapped, schedule.basis))])


def _aligned(rows: Sequence[Sequence[str | Decimal]]) -> str:
    """Results stand with their points in line, and other cells to the left."""
    columns = []
    for header, *cells in zip(*rows, strict=True):
        places = [max(places_of(cell), 0) for cell in cells if isinstance(cell, Decimal)]
        texts = [" ".join(cell_text(cell).split()) for cell in cells]
        if places:
            from_the_point = max(places) + 1
            texts = [text + " " * (from_the_point - len(re.sub(r"^[^.]*", "", text))) for text in texts]
        width = max(map(len, [str(header), *texts]))
        columns.append([text.rjust(width) if places else text.ljust(width) for text in [str(header), *texts]])
    return "\n".join("  ".join(row).rstrip() for row in zip(*columns, strict=True))


WRITERS = {"csv": to_csv, "xlsx": to_xlsx}
