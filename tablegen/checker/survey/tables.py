"""Going through a book, and checking each of its tables alone."""

import logging
from collections.abc import Callable, Iterator
from dataclasses import dataclass, replace

from tablegen.basics import limits, progress
from tablegen.checker.describing.description import Description, Place
from tablegen.checker.outcome import Outcome
from tablegen.errors import InputError, located
from tablegen.reading.extents import Extent, extents_in
from tablegen.reading.files import cut_afresh, sheets_one_by_one
from tablegen.reading.page_numbers import Pages
from tablegen.reading.rows import Sheet

log = logging.getLogger(__name__)

_NO_EXTENT = Extent(0, 0, "", 0, 0)

Check = Callable[[list[Sheet], Description], Outcome]


@dataclass(frozen=True)
class Found:
    """A table of a book, with the `sheet` in which it stands. A `failure` says why it has no outcome.

    A page that could not be read is one of these too, with no rows.
    """

    description: Description
    sheet: Sheet
    extent: Extent = _NO_EXTENT
    outcome: Outcome | None = None
    failure: str = ""


def tables_in(
    data: bytes | str,
    source: str,
    check: Check,
    *,
    encoding: str | None = None,
    sheet: str | None = None,
    pages: Pages | None = None,
) -> Iterator[Found]:
    """Each page is read once, and can be forgotten when its tables have been given."""
    count = 0
    with located(source):
        for page, read in sheets_one_by_one(data, source, encoding=encoding, sheet=sheet, pages=pages):
            if isinstance(read, InputError):
                found = iter(
                    [Found(Description(Place(page=page)), Sheet([]), failure=str(read).removeprefix(f"page {page}: "))]
                )
            else:
                found = _tables_of(read, page, check)
            for table in found:
                count += 1
                yield table
        if not count:
            raise InputError("no table of figures was found in it. `tablegen read` shows the cells as they are read.")


def _tables_of(sheet: Sheet, page: int, check: Check) -> Iterator[Found]:
    extents = extents_in(sheet)
    limits.SURVEYED_TABLES.enforce(len(extents))
    for index, extent in enumerate(extents):
        if not page:
            progress.count(f"Table {index + 1} of {len(extents)}", index, len(extents))
        rows = sheet.rows[extent.rows.start : extent.rows.stop]
        place = Place(extent.first, extent.last, page, sheet.name, rows[len(rows) // 2].folio)
        found = Found(Description(place, caption=extent.caption), sheet, extent)
        try:
            outcome = check(list(cut_afresh(sheet, rows)), found.description)
            yield replace(found, description=outcome.description, outcome=outcome)
        except InputError as error:
            yield replace(found, failure=str(error).removeprefix(": "))
        except Exception:  # One strange table must not cost the reader the rest of the book.
            log.exception("The table at line %d could not be checked.", extent.first)
            yield replace(found, failure="tablegen failed on it.")
