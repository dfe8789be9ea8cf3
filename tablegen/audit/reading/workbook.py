"""The sheets of an xlsx workbook as rows of text."""

import io
import re
import zipfile
import zlib

from tablegen.audit.reading.cells import Stored
from tablegen.audit.reading.rows import Row, tidy
from tablegen.basics import limits
from tablegen.basics.decimals import rounded_text
from tablegen.errors import InputError

_DAMAGED = "is not a workbook that can be read. Save it again as xlsx or CSV, without a password."
_CELL_PLACE = re.compile(rb"""\sr\s*=\s*["']([A-Za-z]{0,9})([0-9]{1,12})["']""")


def is_workbook(data: bytes) -> bool:
    return data.startswith((b"PK\x03\x04", b"\xd0\xcf\x11\xe0"))


def read_sheets(data: bytes) -> dict[str, list[Row]]:
    from python_calamine import CalamineError, CalamineWorkbook

    try:
        _require_modest(zipfile.ZipFile(io.BytesIO(data)))
        book = CalamineWorkbook.from_filelike(io.BytesIO(data))
        sheets = {name: book.get_sheet_by_name(name).to_python(skip_empty_area=False) for name in book.sheet_names}
    except InputError:
        raise
    except (CalamineError, zipfile.BadZipFile, zlib.error, OSError, EOFError, ValueError, RuntimeError):
        raise InputError(_DAMAGED) from None
    return {
        name: [Row(line, [_text(value) for value in values]) for line, values in enumerate(rows, start=1)]
        for name, rows in sheets.items()
    }


def _require_modest(archive: zipfile.ZipFile) -> None:
    """A small file can unpack to a huge one, and one far-off cell makes a huge sheet. Look before loading."""
    limits.UNPACKED_BYTES.enforce(sum(member.file_size for member in archive.infolist()))
    if "xl/workbook.xml" not in archive.namelist():
        raise InputError(_DAMAGED)
    cells = 0
    for member in archive.infolist():
        with archive.open(member) as stream:
            content = stream.read(member.file_size)
        if b"sheetData" in content:
            letters, last_row = b"A", 0
            for place in _CELL_PLACE.finditer(content):
                letters = max(letters, place[1].upper(), key=lambda column: (len(column), column))
                last_row = max(last_row, int(place[2]))
            cells += last_row * sum((letter - 64) * 26**power for power, letter in enumerate(reversed(letters)))
    limits.SHEET_CELLS.enforce(cells)


def _text(value: object) -> str:
    if isinstance(value, int | float) and not isinstance(value, bool) and abs(value) < 1e300:
        return Stored(rounded_text(value, 15))  # a spreadsheet keeps 15 figures; the rest is binary noise
    return tidy(str(value))
