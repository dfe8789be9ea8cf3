"""How a scan's doubts are written in a CSV file and read back, so that checking the file is checking the scan.

.384                a plain figure, or one that a person has typed. It is judged as it stands
.384?               one that the picture does not plainly show
.384 or .334?       readings that are about equally likely
.384 (or .884)      and a less likely one
.38…?               one that may have lost a digit
"""

import re
from dataclasses import replace

from tablegen.reading.ocr_cells import ABOUT_EQUAL, PLAIN, Box, OcrCell, Readings, ScannedText
from tablegen.reading.rows import Row, Sheet

FROM_A_SCAN = "Read from a scan by tablegen. To mend a doubtful cell, type the figure alone."
UNSURE_OF_COLUMNS = "(unsure which column is which)"

_DOUBTFUL = re.compile(r"(?P<equal>.+?)(?: \(or (?P<fair>.+)\))?(?P<cut>…)?(?P<unclear>\?)?", re.S)
_LONGEST_FIGURE = 14  # characters; longer cells are words, which have no other readings


def with_doubts(cell: str) -> str:
    if not isinstance(cell, ScannedText) or cell.is_settled or not _may_be_a_figure(cell):
        return cell
    look = cell.ocr.reread
    equal = [cell, *(text for text in look.likeliest if text != cell)]
    fair = [text for text in look.plausible if text not in equal]
    is_plain = look.is_clear and cell in look.likeliest
    marks = ("" if look.is_whole else "…") + ("" if is_plain and look.is_whole else "?")
    return " or ".join(equal) + (f" (or {' or '.join(fair)})" if fair else "") + marks


def _may_be_a_figure(text: str) -> bool:
    return len(text) <= _LONGEST_FIGURE and not re.search(r"[^\W\d]{3}", text) and text not in ("?", "—")


def with_doubts_restored(sheet: Sheet) -> Sheet:
    """The sheet as the scan was read, if it is a file that `tablegen read` wrote."""
    rows = [
        row._replace(
            cells=row.cells[:-1], doubt="Its line is out of step with the columns, so it is unsure which cell is which."
        )
        if row.cells[-1:] == [UNSURE_OF_COLUMNS]
        else row
        for row in sheet.rows
    ]
    if rows and rows[0].cells[:1] == [FROM_A_SCAN]:
        rows = [_as_scanned(row) for row in rows[1:]]
    return replace(sheet, rows=rows)


def _as_scanned(row: Row) -> Row:
    return row._replace(cells=[_seen(text) if text else text for text in row.cells], is_scanned=True)


def _seen(text: str) -> ScannedText:
    parts = _DOUBTFUL.fullmatch(text)
    look = Readings({text: 0}, is_clear=False)
    if parts and _may_be_a_figure(parts["equal"].partition(" or ")[0]):
        fair = dict.fromkeys(parts["fair"].split(" or ") if parts["fair"] else [], (ABOUT_EQUAL + PLAIN) / 2)
        readings = dict.fromkeys(parts["equal"].split(" or "), 0.0) | fair
        look = Readings(readings, is_clear=not parts["unclear"], is_whole=not parts["cut"])
    stands_alone = look.is_clear and look.is_whole and len(look.readings) == 1
    return ScannedText(next(iter(look.readings)), OcrCell(None, Box(0, 0, 0, 0), b"", look), is_settled=stands_alone)
