"""What the reports need of a book's tables. It holds no cells or pictures, so a long scan does not fill the memory."""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass, field, replace
from typing import Any, NamedTuple

from tablegen.checker.describing.description import Description
from tablegen.checker.outcome import Outcome
from tablegen.checker.reporting import errata, records, report
from tablegen.checker.reporting.corrections import Correction, corrections_of
from tablegen.checker.survey.tables import Found
from tablegen.layout.document import Article, Listing
from tablegen.layout.model import Paragraph


class Listed(NamedTuple):
    """A finding, as a line of a list. It is an error, a suspect or a doubt. `share` is how far out it is."""

    finding: str
    row: int
    column: int
    what: str
    printed: str
    right: str
    evidence: str
    share: float

    @classmethod
    def of(cls, correction: Correction) -> "Listed":
        cell, texts = correction.cells[0], (correction.printed_text, correction.right_text, correction.evidence)
        place = cell.row.line_of(cell.position), cell.position + 1
        return cls(correction.grade or "doubt", *place, correction.what, *texts, correction.share)


@dataclass(frozen=True)
class Surveyed:
    """A table of a book, or a page that could not be read. `size` is its rows and its usual count of numbers in one.

    `method` says how it was checked. A `failure` says why it was not. In an edition it has the `name` of its file.
    """

    description: Description
    size: tuple[int, int] = (0, 0)
    failure: str = ""
    method: str = ""
    is_tested: bool = False
    tally: str = ""
    record: dict[str, Any] = field(
        default_factory=lambda: {"against": None, "passed": False, "summary": {}, "cells": [], "laws": []}
    )
    findings: list[Listed] = field(default_factory=list)
    blocks: list[Paragraph | Listing] = field(default_factory=list)
    name: str = ""

    @classmethod
    def of(
        cls,
        outcome: Outcome,
        description: Description,
        size: tuple[int, int],
        still_open: list[Correction] | None = None,
    ) -> "Surveyed":
        """An edition says which findings are `still_open`."""
        corrections = corrections_of(outcome) if still_open is None else still_open
        open_findings = {finding for correction in corrections for finding in correction.findings}
        unsettled = replace(
            outcome, findings=[one for one in outcome.findings if not one.grade or one in open_findings]
        )
        return cls(
            description,
            size,
            method=report.method_text(outcome),
            is_tested=outcome.is_tested,
            tally=report.verdict_sentences(outcome),
            record=records.to_record(outcome),
            findings=list(map(Listed.of, corrections)),
            blocks=errata.findings_blocks(unsettled, lists_close=False),
        )

    @property
    def against(self) -> str | None:
        name: str | None = self.record["against"]
        return name


@dataclass(frozen=True)
class Survey:
    source: str
    tables: list[Surveyed]
    unused_specs: list[str]
    notes: list[str]
    is_an_edition: bool = False
    corrections: Article | None = None  # Those that an editor has made.

    @property
    def numbered(self) -> dict[str, Surveyed]:
        return {table.name or str(number): table for number, table in enumerate(self.tables, 1)}

    @property
    def has_failed(self) -> bool:
        """An edition fails only while something in it is open."""
        if self.is_an_edition:
            return any(table.findings or table.failure for table in self.tables)
        return any(table.failure or (table.is_tested and not table.record["passed"]) for table in self.tables)


def summarised(source: str, found: Iterable[Found], spec_names: Sequence[str]) -> Survey:
    tables = []
    notes: dict[str, None] = {}
    for table in found:
        size = size_of(table)
        tables.append(
            Surveyed.of(table.outcome, table.description, size)
            if table.outcome
            else Surveyed(table.description, size, table.failure)
        )
        notes |= dict.fromkeys(table.sheet.notes)
    used = {table.against for table in tables}
    return Survey(source, tables, [name for name in spec_names if name not in used], list(notes))


def size_of(table: Found) -> tuple[int, int]:
    return table.extent.depth, round(table.extent.size / max(table.extent.depth, 1))
