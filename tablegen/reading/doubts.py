"""How a scan's doubts are written in a CSV file and read back, so that checking the file is checking the scan.

.384                a plain figure, or one that a person has typed. It is judged as it stands
.384?               one that the picture does not plainly show
.384 or .334?       readings that are about equally likely
.384 (or .884)      and a less likely one
.38…?               one that may have lost a digit
"""

import re
from dataclasses import replace

from tablegen.reading.gridding import OUT_OF_STEP
from tablegen.reading.ocr_cells import ABOUT_EQUAL, PLAIN, Box, OcrCell, Picture, Readings, ScannedText
from tablegen.reading.rows import Row, Sheet

# A file is known by the first sentence alone, since earlier releases worded the second differently.
SCAN_NOTICE = "Read from a scan by tablegen."
FROM_A_SCAN = f"{SCAN_NOTICE} To correct a doubtful cell, type the figure alone."
COLUMNS_IN_DOUBT = "(unsure which column is which)"

_DOUBTFUL = re.compile(r"(?P<equal>.+?)(?: \(or (?P<fair>.+)\))?(?P<cut>…)?(?P<unclear>\?)?", re.S)
_NOWHERE = Box(0, 0, 0, 0)
_LONGEST_FIGURE = 14  # Characters. Longer cells are words, which have no other readings.


def with_doubts(cell: str) -> str:
    """The text of a cell, followed by its other readings and marks of doubt."""
    if not isinstance(cell, ScannedText) or cell.is_settled or not _may_be_a_figure(cell):
        return cell
    reread = cell.ocr.reread
    equal = [cell, *(text for text in reread.likeliest if text != cell)]
    fair = [text for text in reread.plausible if text not in equal]
    is_plain = reread.is_clear and cell in reread.likeliest
    marks = ("" if reread.is_whole else "…") + ("" if is_plain and reread.is_whole else "?")
    return " or ".join(equal) + (f" (or {' or '.join(fair)})" if fair else "") + marks


def _may_be_a_figure(text: str) -> bool:
    return len(text) <= _LONGEST_FIGURE and not re.search(r"[^\W\d]{3}", text) and text not in ("?", "—")


def with_doubts_restored(sheet: Sheet) -> Sheet:
    """The sheet as the scan was read, if it is a file that `tablegen read` wrote."""
    rows = [
        row._replace(cells=row.cells[:-1], doubt=OUT_OF_STEP) if row.cells[-1:] == [COLUMNS_IN_DOUBT] else row
        for row in sheet.rows
    ]
    if rows and rows[0].cell(0).startswith(SCAN_NOTICE):
        rows = [_as_scanned(row) for row in rows[1:]]
    return replace(sheet, rows=rows)


def _as_scanned(row: Row) -> Row:
    return row._replace(cells=[scanned_text(text) if text else text for text in row.cells], is_scanned=True)


def scanned_text(text: str, picture: Picture | None = None, box: Box = _NOWHERE) -> ScannedText:
    """The cell that `with_doubts` wrote."""
    parts = _DOUBTFUL.fullmatch(text)
    reread = Readings({text: 0}, is_clear=False)
    if parts and _may_be_a_figure(parts["equal"].partition(" or ")[0]):
        fair = dict.fromkeys(parts["fair"].split(" or ") if parts["fair"] else [], (ABOUT_EQUAL + PLAIN) / 2)
        readings = dict.fromkeys(parts["equal"].split(" or "), 0.0) | fair
        reread = Readings(readings, is_clear=not parts["unclear"], is_whole=not parts["cut"])
    stands_alone = reread.is_clear and reread.is_whole and len(reread.readings) == 1
    return ScannedText(next(iter(reread.readings)), OcrCell(picture, box, b"", reread), is_settled=stands_alone)
