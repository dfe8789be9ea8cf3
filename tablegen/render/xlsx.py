"""An Excel workbook, laid out as the table. Figures are numbers; their marks live in the number format."""

import io
from functools import cache
from typing import Any

import xlsxwriter

from tablegen.basics.decimals import places_of
from tablegen.basics.richtext import plain
from tablegen.basics.spreadsheets import CREATED, workbook_text
from tablegen.compute.sweep import Sweep
from tablegen.layout.cells import with_codes
from tablegen.layout.model import Cell, LaidOut, Panel

_COLUMN_WIDTH = 12
_LINE_HEIGHT = 15
_LEAST_PROSE_COLUMNS = 7


def to_xlsx(table: LaidOut, sweep: Sweep | None = None) -> bytes:
    """The `sweep` of a calculated table gives the codes of its conditions."""
    table = with_codes(table, sweep) if sweep else table
    stream = io.BytesIO()
    with xlsxwriter.Workbook(stream, {"in_memory": True}) as book:
        # A fixed date, so that building twice gives the same bytes.
        book.set_properties({"title": table.full_title[:255], "created": CREATED})
        sheet = _Sheet(book, max(len(panel.columns) for panel in table.panels))
        sheet.prose(table.full_title, bold=True, font_size=13)
        sheet.prose(plain(table.conditions))
        for panel in table.panels:
            sheet.row += 1
            sheet.prose(plain(panel.caption), bold=True)
            sheet.panel(panel, freeze=len(table.panels) == 1)
        sheet.row += 1
        for note in table.footnotes:
            sheet.prose(f"{note.mark} {plain(note.text)}".strip())
        for formula in table.formulas:
            sheet.prose(f"{formula.text}   ({formula.equation})".removesuffix("   ()"))
        for paragraph in table.paragraphs:
            sheet.prose(" ".join(paragraph.lines))
    return stream.getvalue()


class _Sheet:
    """Writes downward from `row`. Text always goes through write_string, so none can become a formula."""

    def __init__(self, book: Any, columns: int) -> None:
        self.row = 0
        self._format = cache(lambda **properties: book.add_format(properties))
        self._prose_columns = max(min(columns, 14), _LEAST_PROSE_COLUMNS)
        self._sheet = book.add_worksheet("Table")
        self._sheet.set_column(0, max(columns, self._prose_columns) - 1, _COLUMN_WIDTH)
        self._sheet.hide_gridlines(2)
        self._sheet.fit_to_pages(1, 0)

    def _text(self, text: str, row: int, column: int, rows: int, columns: int, **look: object) -> None:
        style = self._format(text_wrap=True, **look)
        if rows * columns > 1:
            self._sheet.merge_range(row, column, row + rows - 1, column + columns - 1, "", style)
        self._sheet.write_string(row, column, workbook_text(text).replace("\u00a0", " "), style)

    def prose(self, text: str, **look: object) -> None:
        if text:
            self._text(text, self.row, 0, 1, self._prose_columns, valign="top", **look)
            letters_to_a_line = self._prose_columns * _COLUMN_WIDTH * (0.85 if look else 1.05)
            self._sheet.set_row(self.row, (len(text) // letters_to_a_line + 1) * _LINE_HEIGHT + 3)
            self.row += 1

    def panel(self, panel: Panel, freeze: bool) -> None:
        head: dict[str, object] = {"align": "center", "valign": "vcenter", "border": 1}
        for cells in panel.head_rows:
            lines = 1
            for cell in cells:
                self._text("\n".join(cell.head.lines), self.row, cell.column, cell.rows, cell.columns, **head)
                needed = sum(len(line) // (_COLUMN_WIDTH * cell.columns) + 1 for line in cell.head.lines)
                lines = max(lines, needed - cell.rows + 1)
            self._sheet.set_row(self.row, lines * _LINE_HEIGHT + 4)
            self.row += 1
        if panel.has_column_numbers:
            for position, column in enumerate(panel.columns):
                self._text(f"({column.number})", self.row, position, 1, 1, **head)
            self.row += 1
        if freeze:
            self._sheet.freeze_panes(self.row, len(panel.stub))
        group_ends = {group.stop - 1 for group in panel.groups}
        for position, column in enumerate(panel.columns):
            cells_down = column.printed(panel.rows)
            longest = max(len(cell.text + cell.mark) for cell in cells_down)
            if longest + 3 > _COLUMN_WIDTH:  # or Excel shows ####
                self._sheet.set_column(position, position, longest + 4)
            for row, figure in enumerate(cells_down):
                self._cell(figure, self.row + row, position, is_last=row in group_ends)
        self.row += len(panel.rows)
        for index, foot in enumerate(panel.feet):
            self._text(plain(foot), self.row, 0, 1, len(panel.stub), **head)
            for position, column in enumerate(panel.body, start=len(panel.stub)):
                self._cell(Cell(column.foot[index].text), self.row, position, is_last=True)
            self.row += 1

    def _cell(self, cell: Cell, row: int, column: int, is_last: bool) -> None:
        look = {"left": 1, "right": 1, "bottom": int(is_last), "align": cell.align or "right", "indent": 1}
        if cell.number is not None:
            self._sheet.write_number(
                row, column, float(cell.number), self._format(num_format=_number_format(cell), **look)
            )
        elif cell.text:
            self._sheet.write_string(row, column, cell.text + cell.mark, self._format(**look))
        else:
            self._sheet.write_blank(row, column, None, self._format(**look))


def _number_format(cell: Cell) -> str:
    assert cell.number is not None
    if "/" in cell.text:
        return "# ??/??" if len(cell.text.partition("/")[2]) < 3 else "# ?????/?????"
    if "e" in cell.text:
        digits = "0." + "0" * max(len(cell.number.as_tuple().digits) - 1, 1) + "E+00"
    else:
        digits = ("#,##0." if cell.number.adjusted() >= 4 else "0.") + "0" * places_of(cell.number)
    return digits.removesuffix(".") + (f'"{cell.mark}"' if cell.mark else "")
