"""OpenDocument spreadsheets, which keep each cell's text as it is shown."""

from dataclasses import replace
from xml.etree import ElementTree
from xml.etree.ElementTree import Element

from tablegen.basics import limits
from tablegen.reading.cells import UNSAVED, read_cell
from tablegen.reading.number_formats import shown
from tablegen.reading.rows import Sheet, tidy, without_hidden
from tablegen.reading.spans import SpannedRows

_TABLE, _TEXT, _OFFICE, _STYLE = (
    f"{{urn:oasis:names:tc:opendocument:xmlns:{name}:1.0}}" for name in ("table", "text", "office", "style")
)


def ods_sheets(xml: bytes) -> list[Sheet]:
    if b"<!ENTITY" in xml:
        raise ValueError("entities can swell without bound, and no spreadsheet writes them")
    root = ElementTree.fromstring(xml)
    hiding = {
        style.get(f"{_STYLE}name")
        for style in root.iter(f"{_STYLE}style")
        if style.find(f"{_STYLE}table-properties[@{_TABLE}display='false']") is not None
    }
    return [
        replace(_sheet(table, number), is_hidden=table.get(f"{_TABLE}style-name") in hiding)
        for number, table in enumerate(root.iter(f"{_TABLE}table"), start=1)
    ]


def _sheet(table: Element, number: int) -> Sheet:
    grid, line = SpannedRows(), 1
    for row in table.iter(f"{_TABLE}table-row"):
        entries = [(_text(cell), cell) for cell in row.iterfind(f"{_TABLE}table-cell")]
        while entries and not entries[-1][0]:  # A sheet is padded to its full width and depth.
            entries.pop()
        limits.SHEET_CELLS.enforce(sum(_count(cell, "columns-repeated") for _, cell in entries))
        cells = [
            (text, _count(cell, "rows-spanned"), _count(cell, "columns-spanned"))
            for text, cell in entries
            for _ in range(_count(cell, "columns-repeated"))
        ]
        repeats = _count(row, "rows-repeated")
        for repeat in range(repeats if cells else 1):
            grid.add_row(line + repeat, cells)
        if not cells:
            grid.skip_rows(repeats - 1)
        line += repeats
    sheet = Sheet(grid.rows, table.get(f"{_TABLE}name") or f"Sheet {number}")
    width = max((len(row.cells) for row in grid.rows), default=0)
    return without_hidden(
        sheet, _hidden(table, "row", grid.rows[-1].line if grid.rows else 0), _hidden(table, "column", width)
    )


def _hidden(table: Element, kind: str, count: int) -> set[int]:
    """Which of the first `count` rows or columns are collapsed or filtered out."""
    hidden: set[int] = set()
    start = 0
    for element in table.iter(f"{_TABLE}table-{kind}"):
        stop = start + _count(element, f"{kind}s-repeated")
        if element.get(f"{_TABLE}visibility", "visible") != "visible":
            hidden.update(range(start, min(stop, count)))
        start = stop
    return hidden


def _count(element: Element, what: str) -> int:
    return max(int(element.get(f"{_TABLE}number-{what}", 1)), 1)


def _text(cell: Element) -> str:
    paragraphs = cell.findall(f"{_TEXT}p")
    text = tidy("\n".join("".join(paragraph.itertext()) for paragraph in paragraphs))
    value = cell.get(f"{_OFFICE}value")
    if value is None:
        return UNSAVED if cell.get(f"{_TABLE}formula") and not paragraphs else text
    if not text:
        return shown(float(value))
    content = read_cell(text)
    if content.if_thousands is None:
        return text
    # The shown text may be 16,000 in any language, but the value says which number that is.
    is_thousands = abs(float(content.if_thousands) - float(value)) < 1
    return shown(float(value), "0" if is_thousands else "0.000")
