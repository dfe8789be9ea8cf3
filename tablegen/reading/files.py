"""Choosing the reader for a file, by what it holds and not by its name."""

import re
from bisect import bisect_left, bisect_right
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from dataclasses import replace
from importlib.util import find_spec
from operator import attrgetter
from typing import IO, AnyStr

from tablegen.basics import limits, progress
from tablegen.basics.textfile import decode, read_start, read_stream
from tablegen.errors import InputError, listing, quoted, unknown
from tablegen.reading.cells import UNSAVED, is_numeric
from tablegen.reading.delimited import separated_rows
from tablegen.reading.doubts import SCAN_NOTICE, with_doubts_restored
from tablegen.reading.epub import epub_sheet, is_epub
from tablegen.reading.html import declared_encoding
from tablegen.reading.page_numbers import PageNumbers, Pages
from tablegen.reading.rows import Row, Sheet, unstacked, with_upright_heads_joined
from tablegen.reading.text import COMMAS, book_sheet, count_of_numbers, plain_sheets, text_sheets
from tablegen.reading.unread_formats import refuse_known_bytes, refuse_known_text
from tablegen.reading.workbook import is_workbook, workbook_sheets

_PICTURES = (b"\x89PNG", b"\xff\xd8\xff", b"II*\0", b"MM\0*", b"II+\0")
_SIGNATURE_BYTES = 1024  # A PDF may have white space before its signature, for up to this many bytes.
_FOR_SCANS = ("rapidocr", "onnxruntime", "cv2", "pypdfium2")


def is_paged(data: bytes) -> bool:
    return data.startswith(_PICTURES) or _is_pdf(data)


def _is_pdf(data: bytes) -> bool:
    return data[:_SIGNATURE_BYTES].lstrip().startswith(b"%PDF-")


def read_printed(stream: IO[AnyStr]) -> AnyStr:
    """The whole of a file. A scan may be far larger than a text."""
    start = read_start(stream, _SIGNATURE_BYTES)
    limit = limits.SCAN_BYTES if isinstance(start, bytes) and is_paged(start) else limits.PRINTED_BYTES
    return read_stream(stream, limit, start)


def read_sheets(
    data: bytes | str,
    name: str,
    *,
    encoding: str | None = None,
    sheet: str | None = None,
    pages: Pages | None = None,
    rows: Pages | None = None,
    most_numbers: limits.Limit | None = None,
    is_a_book: bool = False,
) -> Iterator[Sheet]:
    """The sheets of a workbook. Of any other file, the ways in which it may be cut into cells, best first.

    A text that `is_a_book` is cut only well enough to find its tables, each of which `excerpt` then cuts properly.
    """
    if rows is not None:
        first, last = _ends_of(rows)
        whole = first_reading(read_sheets(data, name, encoding=encoding, sheet=sheet, pages=pages, is_a_book=True))
        if len({row.page for row in whole.rows}) > 1:
            raise InputError("--rows counts the lines of one page, and there are several. Choose one with --pages.")
        yield from excerpt(whole, first, last)
        return
    if isinstance(data, bytes) and is_paged(data):
        yield _paged_sheet(data, None if pages is None else PageNumbers.of(pages))
        return
    if pages is not None:
        raise InputError("--pages is for a PDF or a scan, and this is neither. Leave it out.")
    if isinstance(data, bytes):
        refuse_known_bytes(data)
    if isinstance(data, bytes) and is_epub(data):
        yield _in_full(epub_sheet(data))
        return
    if isinstance(data, bytes) and is_workbook(data):
        sheets = map(_noting_unsaved, _chosen(workbook_sheets(data), sheet))
        yield from (replace(page, rows=unstacked(page.rows)) for page in sheets)
        return
    text = (
        decode(data.encode(errors="replace"), name, "utf-8") if isinstance(data, str) else _text(data, name, encoding)
    )
    refuse_known_text(text)
    if text.lstrip('"').startswith(SCAN_NOTICE):
        yield with_doubts_restored(Sheet(separated_rows(",", text.split("\n")), cut=COMMAS))
        return
    if most_numbers:  # Cutting a text that is far too long would take many seconds, so its numbers are counted first.
        most_numbers.enforce(count_of_numbers(text))
    yield from map(_in_full, [book_sheet(text)] if is_a_book else text_sheets(text))


def _in_full(sheet: Sheet) -> Sheet:
    return with_doubts_restored(replace(sheet, rows=with_upright_heads_joined(unstacked(sheet.rows))))


def _ends_of(rows: Pages) -> tuple[int, int]:
    text = f"{rows[0]}-{rows[-1]}" if isinstance(rows, range) and rows else str(rows)
    ends = re.fullmatch(r"([1-9][0-9]{0,8}) ?(?:[-–]|to) ?([1-9][0-9]{0,8})", text.strip())
    if not ends or int(ends[1]) > int(ends[2]):
        raise InputError(f"--rows: {quoted(text)} is not valid. Give the first and last lines, as in --rows 120-145.")
    return int(ends[1]), int(ends[2])


def excerpt(sheet: Sheet, first: int, last: int) -> Iterator[Sheet]:
    """These lines of a sheet, which keep their numbers."""
    line = attrgetter("line")
    rows = sheet.rows[bisect_left(sheet.rows, first, key=line) : bisect_right(sheet.rows, last, key=line)]
    if not any(any(row.cells) for row in rows):
        raise InputError(f"--rows: lines {first} to {last} hold nothing. `tablegen read` shows the lines' numbers.")
    yield from cut_afresh(sheet, rows)


def cut_afresh(sheet: Sheet, rows: list[Row]) -> Iterator[Sheet]:
    """The likely cuts of some rows of a sheet, best first. Only those of a plain text can be cut in another way."""
    if not sheet.lines or any(row.table for row in rows):
        yield replace(sheet, rows=rows, lines=())
        return
    first, last = rows[0].line, rows[-1].line
    first -= first > 1 and not re.search(r"[^\W_]", sheet.lines[first - 2])  # The rule over a table shows its columns.
    folios = {row.line: row.folio for row in rows}
    for cut in map(_in_full, plain_sheets(list(sheet.lines[first - 1 : last]))):
        renumbered = (row._replace(line=row.line + first - 1) for row in cut.rows)
        yield replace(cut, rows=[row._replace(folio=folios.get(row.line, "")) for row in renumbered], lines=())


def sheets_one_by_one(
    data: bytes | str, name: str, *, encoding: str | None, sheet: str | None, pages: Pages | None
) -> Iterator[tuple[int, Sheet | InputError]]:
    """Each page of a book with its number, or why it cannot be read. The number is 0 in a text or a workbook."""
    if not (isinstance(data, bytes) and is_paged(data)):
        sheets = read_sheets(data, name, encoding=encoding, sheet=sheet, pages=pages, is_a_book=True)
        yield from ((0, one) for one in sheets)
        return
    with _needing_the_scan_extra():
        from tablegen.reading.scan.documents import NoTableError, page_count
    numbers = (PageNumbers() if pages is None else PageNumbers.of(pages)).among(page_count(data, _is_pdf(data)))
    limits.SURVEYED_PAGES.enforce(len(numbers))
    for index, number in enumerate(numbers):
        progress.count(f"Page {index + 1} of {len(numbers)}", index, len(numbers))
        try:
            yield number, _paged_sheet(data, PageNumbers.of(number))
        except NoTableError:
            continue
        except InputError as error:
            yield number, error


def _paged_sheet(data: bytes, pages: PageNumbers | None) -> Sheet:
    with _needing_the_scan_extra():
        from tablegen.reading.scan.documents import paged_sheet

        return paged_sheet(data, _is_pdf(data), pages)


@contextmanager
def _needing_the_scan_extra() -> Iterator[None]:
    try:
        if missing := [name for name in _FOR_SCANS if not find_spec(name)]:
            raise ModuleNotFoundError(f"No module named '{missing[0]}'")
        yield
    except ImportError as error:
        raise InputError(
            f'reading a scan or PDF needs the scan extra ({error}). In tablegen\'s folder, run: pip install ".[scan]"'
        ) from None


def first_reading(sheets: Iterator[Sheet]) -> Sheet:
    """The likeliest cut of a text, or the one sheet of a workbook that holds figures."""
    found = [next(sheets)]
    if found[0].name:
        found += sheets
        found = list(filter(_holds_figures, found)) or found[:1]
    if len(found) > 1:
        names = listing(quoted(sheet.name) for sheet in found)
        raise InputError(f"the sheets {names} all hold figures. Choose one with --sheet.")
    if not any(any(row.cells) for row in found[0].rows):
        raise InputError("the file is empty. Give a table with headers and figures.")
    return found[0]


def _text(data: bytes, name: str, encoding: str | None) -> str:
    """Decode the file.

    UTF-8 is tried before a declared encoding, since a page that was saved again may keep the old one.
    """
    if not encoding and (declared := declared_encoding(data)):
        for likely in ("utf-8", declared):
            with suppress(InputError):
                return decode(data, name, likely)
    return decode(data, name, encoding)


def _chosen(sheets: list[Sheet], wanted: str | None) -> list[Sheet]:
    """The sheet that is asked for by name, or else those that are not hidden."""
    names = [sheet.name for sheet in sheets]
    if wanted is not None and wanted not in names:
        raise unknown("sheet", wanted, names)
    if wanted is not None:
        return [sheet for sheet in sheets if sheet.name == wanted]
    shown = [sheet for sheet in sheets if not sheet.is_hidden] or [Sheet([], "Sheet 1")]
    hidden = [quoted(sheet.name) for sheet in sheets if sheet.is_hidden and _holds_figures(sheet)]
    if hidden and not any(map(_holds_figures, shown)):
        raise InputError(f"only a hidden sheet holds figures: {listing(hidden)}. Unhide it, or choose it with --sheet.")
    notes = [f"Hidden sheets, which were not read: {listing(hidden)}."] if hidden else []
    return [replace(sheet, notes=sheet.notes + notes) for sheet in shown]


def _holds_figures(sheet: Sheet) -> bool:
    return any(is_numeric(cell) for row in sheet.rows for cell in row.cells)


def _noting_unsaved(sheet: Sheet) -> Sheet:
    count = sum(row.cells.count(UNSAVED) for row in sheet.rows)
    note = (
        f"{count:,} formula{'s have' if count > 1 else ' has'} no saved value. "
        "Open the workbook in a spreadsheet, and save it again."
    )
    return replace(sheet, notes=sheet.notes + ([note] if count else []))
