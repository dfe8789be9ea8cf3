"""Going through a book, and keeping of each table only what the reports need."""

import logging
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field
from typing import Any

from tablegen.basics import limits, progress
from tablegen.checker.differences import report as differences
from tablegen.checker.differences.outcome import Smoothness
from tablegen.checker.options import Options
from tablegen.checker.outcome import Outcome
from tablegen.checker.reporting import errata, records, report
from tablegen.checker.survey.any_method import check_by_what_fits
from tablegen.errors import InputError, located
from tablegen.layout.document import Listing
from tablegen.layout.model import Paragraph
from tablegen.reading.extents import Extent, extents_in
from tablegen.reading.files import excerpt, sheets_one_by_one
from tablegen.reading.page_numbers import Pages
from tablegen.reading.rows import Sheet
from tablegen.spec.model import Spec

log = logging.getLogger(__name__)

_FEW = 5  # So few tables can each be tried against every method of ours, in about a quarter of a minute.
_NO_EXTENT = Extent(0, 0, "", 0, 0)


@dataclass(frozen=True)
class Surveyed:
    """A table of a book, or a page that could not be read. `against` is None if no formula was used.

    `findings` pairs how far out each is, as a share, with its lines of text. A `failure` says why it was not checked.
    """

    extent: Extent
    page: int = 0
    sheet: str = ""
    against: str | None = None
    tally: str = ""
    record: dict[str, Any] = field(default_factory=lambda: {"passed": False, "summary": {}, "cells": []})
    findings: list[tuple[float, list[str]]] = field(default_factory=list)
    blocks: list[Paragraph | Listing] = field(default_factory=list)
    failure: str = ""

    @property
    def is_tested(self) -> bool:
        return self.against is not None or any(map(self.record["summary"].get, ["smooth", "suspect"]))


@dataclass(frozen=True)
class Survey:
    source: str
    tables: list[Surveyed]
    unused_specs: list[str]
    notes: list[str]


def survey(
    data: bytes | str,
    source: str,
    specs: Sequence[Spec],
    options: Options,
    *,
    encoding: str | None = None,
    sheet: str | None = None,
    pages: Pages | None = None,
) -> Survey:
    """Each page is read once, and is forgotten when its tables have been checked."""
    tables: list[Surveyed] = []
    notes: dict[str, None] = {}
    with located(source):
        for page, read in sheets_one_by_one(data, source, encoding=encoding, sheet=sheet, pages=pages):
            if isinstance(read, InputError):
                tables.append(Surveyed(_NO_EXTENT, page, failure=str(read).removeprefix(f"page {page}: ")))
            else:
                tables += _tables_of(read, page, specs, options)
                notes |= dict.fromkeys(read.notes)
        if not tables:
            raise InputError("no table of figures was found in it. `tablegen read` shows the cells as they are read.")
    used = {table.against for table in tables}
    return Survey(source, tables, [spec.name for spec in specs if spec.name not in used], list(notes))


def _tables_of(sheet: Sheet, page: int, specs: Sequence[Spec], options: Options) -> Iterator[Surveyed]:
    extents = extents_in(sheet.rows)
    limits.SURVEYED_TABLES.enforce(len(extents))
    for index, extent in enumerate(extents):
        if not page:
            progress.count(f"Table {index + 1} of {len(extents)}", index, len(extents))
        try:
            sheets = list(excerpt(sheet, extent.first, extent.last))
            outcome = check_by_what_fits(sheets, "", specs, options, is_one_of_many=bool(page) or len(extents) > _FEW)
            yield Surveyed(extent, page, sheet.name, *_kept_of(outcome))
        except InputError as error:
            yield Surveyed(extent, page, sheet.name, failure=str(error).removeprefix(": "))
        except Exception:  # One strange table must not cost the reader the rest of the book.
            log.exception("The table at line %d could not be checked.", extent.first)
            yield Surveyed(extent, page, sheet.name, failure="tablegen failed on it.")


def _kept_of(
    outcome: Outcome | Smoothness,
) -> tuple[str | None, str, dict[str, Any], list[tuple[float, list[str]]], list[Paragraph | Listing]]:
    if isinstance(outcome, Smoothness):
        suspects = [
            (one.share_missed, differences.finding_lines(one)) for one in differences.worst_first(outcome, "suspect")
        ]
        return (
            None,
            differences.tally(outcome),
            differences.to_record(outcome),
            suspects,
            differences.findings_blocks(outcome),
        )
    findings = report.ranked_findings(outcome)
    blocks = errata.findings_blocks(outcome, lists_close=False)
    return outcome.spec.name, report.verdict_sentences(outcome), records.to_record(outcome), findings, blocks
