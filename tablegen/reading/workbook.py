"""Excel workbooks, xlsx and xls, as they are shown."""

import io
import re
import zipfile
from collections.abc import Iterable, Iterator
from contextlib import contextmanager
from typing import Any

from tablegen.basics import limits
from tablegen.basics.quiet import warnings_ignored
from tablegen.errors import InputError
from tablegen.reading.cells import UNSAVED
from tablegen.reading.number_formats import shown
from tablegen.reading.opendocument import ods_sheets
from tablegen.reading.rows import Row, Sheet, tidy, without_hidden
from tablegen.reading.spans import is_one_caption

_ZIP, _OLE = b"PK\x03\x04", b"\xd0\xcf\x11\xe0"
_DAMAGED = "is not a workbook that can be read. Save it again as xlsx or CSV, without a password."
_CELL_PLACE = re.compile(rb"""(?:\sr\s*=\s*["']|<mergeCell [^>:]*:)([A-Za-z]{0,9})([0-9]{1,12})["']""")

Merge = tuple[int, int, int, int]  # the first row, the row after the last, and the same of columns, counted from 0


def is_workbook(data: bytes) -> bool:
    return data.startswith((_ZIP, _OLE))


def workbook_sheets(data: bytes) -> list[Sheet]:
    with _refusing_damage():
        if data.startswith(_OLE):
            return _xls_sheets(data)
        archive = zipfile.ZipFile(io.BytesIO(data))
        limits.UNPACKED_BYTES.enforce(sum(member.file_size for member in archive.infolist()))
        if "content.xml" in archive.namelist():
            return ods_sheets(archive.read("content.xml"))
        return _xlsx_sheets(data, archive)


@contextmanager
def _refusing_damage() -> Iterator[None]:
    try:
        with warnings_ignored("openpyxl"):
            yield
    except (InputError, MemoryError):
        raise
    except Exception:  # The libraries raise all kinds of errors on a damaged file.
        raise InputError(_DAMAGED) from None


def _xlsx_sheets(data: bytes, archive: zipfile.ZipFile) -> list[Sheet]:
    import openpyxl

    has_formulas = _require_readable_size(archive)
    values = openpyxl.load_workbook(io.BytesIO(data), data_only=True, keep_links=False)
    formulas = openpyxl.load_workbook(io.BytesIO(data), keep_links=False) if has_formulas else None
    sheets = []
    for sheet in values.worksheets:
        grid = [[_text(cell.value, cell.number_format) for cell in row] for row in sheet.iter_rows()]
        if formulas:
            _mark_unsaved(grid, sheet, formulas[sheet.title])
        merges = [
            (area.min_row - 1, area.max_row, area.min_col - 1, area.max_col) for area in sheet.merged_cells.ranges
        ]
        hidden_rows = {number - 1 for number, row in sheet.row_dimensions.items() if row.hidden}
        hidden_groups = [range(group.min - 1, group.max) for group in sheet.column_dimensions.values() if group.hidden]
        whole = _sheet(sheet.title, grid, merges, sheet.sheet_state != "visible")
        sheets.append(without_hidden(whole, hidden_rows, set().union(*hidden_groups)))
    return sheets


def _require_readable_size(archive: zipfile.ZipFile) -> bool:
    """Refuse a sheet that is too large, as one far-off cell makes it, before loading it.

    Returns whether it has formulas.
    """
    cells, has_formulas = 0, False
    for member in archive.infolist():
        content = archive.read(member)
        if b"sheetData" in content:
            letters, last_row = b"A", 0
            for place in _CELL_PLACE.finditer(content):
                letters = max(letters, place[1].upper(), key=lambda column: (len(column), column))
                last_row = max(last_row, int(place[2]))
            cells += last_row * _column_number(letters)
            has_formulas |= bool(re.search(rb"<(?:\w+:)?f[ >]", content))
    limits.SHEET_CELLS.enforce(cells)
    return has_formulas


def _column_number(letters: bytes) -> int:
    """The number of a column such as A or BC, counted from 1."""
    return int(sum((letter - ord("A") + 1) * 26**power for power, letter in enumerate(reversed(letters))))


def _mark_unsaved(grid: list[list[str]], values: Any, formulas: Any) -> None:
    """Mark the formulas that have no saved result. A program that cannot calculate saves no value, or 0 for all."""
    saved = [
        values.cell(cell.row, cell.column) for row in formulas.iter_rows() for cell in row if cell.data_type == "f"
    ]
    all_zero = len(saved) > 1 and all(cell.value == 0 for cell in saved)
    for cell in saved:
        if all_zero or (cell.value is None and cell.data_type == "n"):
            grid[cell.row - 1][cell.column - 1] = UNSAVED


def _xls_sheets(data: bytes) -> list[Sheet]:
    import xlrd

    book = xlrd.open_workbook(file_contents=data, formatting_info=True, ragged_rows=True, logfile=io.StringIO())
    limits.SHEET_CELLS.enforce(sum(sheet.nrows * sheet.ncols for sheet in book.sheets()))

    def text(cell: Any) -> str:
        if cell.ctype == xlrd.XL_CELL_ERROR:
            return xlrd.error_text_from_code[cell.value]
        if cell.ctype == xlrd.XL_CELL_DATE:
            return str(xlrd.xldate_as_datetime(cell.value, book.datemode))
        number_format = book.format_map[book.xf_list[cell.xf_index].format_key].format_str or ""
        return _text(bool(cell.value) if cell.ctype == xlrd.XL_CELL_BOOLEAN else cell.value, number_format)

    return [
        without_hidden(
            _sheet(
                sheet.name,
                [list(map(text, row)) for row in sheet.get_rows()],
                sheet.merged_cells,
                bool(sheet.visibility),
            ),
            {index for index, row in sheet.rowinfo_map.items() if row.hidden},
            {index for index, column in sheet.colinfo_map.items() if column.hidden},
        )
        for sheet in book.sheets()
    ]


def _text(value: object, number_format: str) -> str:
    if isinstance(value, int | float) and not isinstance(value, bool):
        return shown(value, number_format)
    return "" if value is None else tidy(str(value))


def _sheet(name: str, grid: list[list[str]], merges: Iterable[Merge], is_hidden: bool) -> Sheet:
    """A merged cell is written in every place that it covers, unless it is a caption across the table."""
    for top, bottom, left, right in merges:
        text = grid[top][left] if top < len(grid) and left < len(grid[top]) else ""
        is_a_caption = bool(text) and left == 0 and right > 1 and is_one_caption([text]) and not any(grid[top][1:])
        if not text or is_a_caption:
            continue
        for row in grid[top:bottom]:
            row += [""] * (right - len(row))
            row[left:right] = [text] * (right - left)
    return Sheet([Row(line, cells) for line, cells in enumerate(grid, start=1)], name, is_hidden=is_hidden)
