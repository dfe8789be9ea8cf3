"""Choosing the reader for a file, by what it holds and not by its name."""

from collections.abc import Iterator
from contextlib import suppress
from dataclasses import replace

from tablegen.audit.reading.cells import UNSAVED, is_numeric
from tablegen.audit.reading.html import declared_encoding
from tablegen.audit.reading.rows import Sheet, unstacked
from tablegen.audit.reading.text import text_sheets
from tablegen.audit.reading.workbook import is_workbook, workbook_sheets
from tablegen.basics.textfile import decode
from tablegen.errors import InputError, listing, quoted, unknown


def read_sheets(
    data: bytes | str, name: str, *, encoding: str | None = None, sheet: str | None = None
) -> Iterator[Sheet]:
    """The sheets of a workbook. Of any other file, the ways in which it may be cut into cells, best first."""
    if isinstance(data, bytes) and is_workbook(data):
        sheets = map(_noting_unsaved, _chosen(workbook_sheets(data), sheet))
        yield from (replace(one, rows=unstacked(one.rows)) for one in sheets)
        return
    text = (
        decode(data.encode(errors="replace"), name, "utf-8") if isinstance(data, str) else _text(data, name, encoding)
    )
    yield from (replace(one, rows=unstacked(one.rows)) for one in text_sheets(text))


def first_reading(sheets: Iterator[Sheet]) -> Sheet:
    """The likeliest cut of a text, or the one sheet of a workbook that holds figures."""
    found = [next(sheets)]
    if found[0].name:
        found += sheets
        found = [one for one in found if any(is_numeric(cell) for row in one.rows for cell in row.cells)] or found[:1]
    if len(found) > 1:
        names = listing(quoted(one.name) for one in found)
        raise InputError(f"the sheets {names} all hold figures. Choose one with --sheet.")
    if not any(any(row.cells) for row in found[0].rows):
        raise InputError("the file is empty. Give a table with heads and figures.")
    return found[0]


def _text(data: bytes, name: str, encoding: str | None) -> str:
    """A page that was saved again as UTF-8 may still declare its old encoding."""
    if not encoding and (declared := declared_encoding(data)):
        for likely in ("utf-8", declared):
            with suppress(InputError):
                return decode(data, name, likely)
    return decode(data, name, encoding)


def _chosen(sheets: list[Sheet], wanted: str | None) -> list[Sheet]:
    names = [sheet.name for sheet in sheets]
    if wanted is not None and wanted not in names:
        raise unknown("sheet", wanted, names)
    return [sheet for sheet in sheets if wanted in (None, sheet.name)] or [Sheet([], "Sheet 1")]


def _noting_unsaved(sheet: Sheet) -> Sheet:
    count = sum(row.cells.count(UNSAVED) for row in sheet.rows)
    note = (
        f"{count:,} formula{'s have' if count > 1 else ' has'} no saved value. "
        "Open the workbook in a spreadsheet, and save it again."
    )
    return replace(sheet, notes=[note] * bool(count))
