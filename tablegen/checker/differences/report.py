"""The outcome of a check by differences, as text, as JSON and as an errata sheet."""

import math
from pathlib import PurePath
from typing import Any

from tablegen.basics.decimals import plain_text
from tablegen.basics.richtext import Rich, one_line, roman
from tablegen.checker.differences.outcome import Smoothness
from tablegen.checker.differences.suspects import Finding
from tablegen.checker.reporting.pictures import cutting
from tablegen.checker.reporting.records import json_number
from tablegen.errors import counted, listing
from tablegen.layout.document import Answer, Article, Document, Listing
from tablegen.layout.model import Paragraph

NO_FORMULA = "by differences, with no formula"
CAVEAT = "A suspect figure is not proved wrong, and a smooth table is not proved right."
_UNTESTED = (
    "A figure is untested if its run is too short or too steep, or is irregular, as prices and measurements are."
)
_MAX_SHOWN = 30  # About a screenful.
_MAX_LISTED = 500  # About twenty pages.
_MAX_LABELS_SHOWN = 4  # Those nearest to the figure. The line's number has already placed it.
_LONGEST_NAME = 40  # Characters of a header or a label.


def tally(outcome: Smoothness) -> str:
    """Such as 'Of 18 figures, 17 are smooth and 1 is suspect.'"""
    counts = [
        f"{count:,} {'is' if count == 1 else 'are'} {verdict}" for verdict, count in outcome.summary.items() if count
    ]
    return f"Of {counted(len(outcome.findings), 'figure')}, {listing(counts)}." if counts else "It has no figures."


def worst_first(outcome: Smoothness, verdict: str) -> list[Finding]:
    return sorted((one for one in outcome.findings if one.verdict == verdict), key=lambda one: -one.share_missed)


def to_text(outcome: Smoothness, *, shows_all: bool = False) -> str:
    lines = [f"{outcome.source}, {NO_FORMULA}: {tally(outcome)}"]
    listed = worst_first(outcome, "suspect") + worst_first(outcome, "unreadable")
    for finding in listed if shows_all else listed[:_MAX_SHOWN]:
        lines += finding_lines(finding)
    if len(listed) > _MAX_SHOWN and not shows_all:
        lines.append(f"  There are {len(listed) - _MAX_SHOWN:,} more, which --all lists.")
    return "\n".join([*lines, *notes_on(outcome)])


def finding_lines(finding: Finding) -> list[str]:
    cell, suggested = finding.figure.cell, suggested_text(finding)
    line = f"  {cell.row.place}: {what(finding)}: printed {_short(cell.text)}"
    line += f"{f', its neighbours suggest {suggested}' if suggested else ''}: {finding.verdict}"
    return [line, *(f"      {sentence}" for sentence in filter(None, [explanation(finding)]))]


def notes_on(outcome: Smoothness) -> list[str]:
    tested = {finding.figure.name for finding in outcome.findings if finding.verdict in ("smooth", "suspect")}
    untested = [
        _short(name) for name in dict.fromkeys(one.figure.name for one in outcome.findings) if name not in tested
    ]
    notes = [
        f"Not tested at all: {listing(untested)}." if untested else "",
        _UNTESTED if outcome.summary["untested"] else "",
    ]
    return [*outcome.sheet.notes, *filter(None, notes), CAVEAT]


def what(finding: Finding) -> str:
    """Such as 'Area at Diameter = 7'."""
    printed = {cell.printed: f"{name} = {_short(cell.text)}" for name, cell in finding.figure.labels}
    labels = ", ".join(list(printed.values())[-_MAX_LABELS_SHOWN:])
    return _short(finding.figure.name) + (f" at {labels}" if labels else "")


def suggested_text(finding: Finding) -> str:
    if not math.isfinite(finding.suggested):
        return ""
    return plain_text(finding.slip[0] if finding.slip else finding.rounded_suggestion)


def explanation(finding: Finding) -> str:
    return f"Possibly ({finding.slip[1].kind}): {finding.slip[1].text}." if finding.slip else finding.remark


def _short(text: str) -> str:
    text = one_line(text)
    return text if len(text) <= _LONGEST_NAME else f"…{text[1 - _LONGEST_NAME :]}"


def to_record(outcome: Smoothness) -> dict[str, Any]:
    cells = list(map(_cell_record, outcome.findings))
    return {
        "against": None,
        "passed": outcome.passed,
        "summary": outcome.summary,
        "cells": cells,
        "notes": notes_on(outcome),
    }


def _cell_record(finding: Finding) -> dict[str, Any]:
    figure, slip = finding.figure, finding.slip and finding.slip[1]
    numbers = {name: cell.content.number for name, cell in figure.labels}
    return {
        "row": figure.cell.row.line,
        **({"page": figure.cell.row.page} if figure.cell.row.page else {}),
        "column": figure.cell.position + 1,
        "name": figure.name,
        "inputs": {name: None if number is None else json_number(float(number)) for name, number in numbers.items()},
        "printed": str(figure.cell.text),
        "computed": json_number(finding.suggested),
        "distance": json_number(round(finding.miss / finding.unit, 3)),
        "verdict": finding.verdict,
        "remark": finding.remark,
        "causes": [{"kind": slip.kind, "text": slip.text}] if slip else [],
    }


def errata_document(outcome: Smoothness) -> Document:
    name = one_line(PurePath(outcome.source).name)
    verdict = Answer(f"{name}, checked {NO_FORMULA}", roman(tally(outcome)))
    notes = Paragraph("", roman(" ".join(notes_on(outcome))))
    return Document("Errata", [], front=[Article("Errata", [verdict, *findings_blocks(outcome), notes])])


def findings_blocks(outcome: Smoothness) -> list[Paragraph | Listing]:
    """The suspects, and then the doubts. A scan's figures are shown as they stand in the picture."""
    listed = (worst_first(outcome, "suspect") + worst_first(outcome, "unreadable"))[:_MAX_LISTED]
    if not listed:
        return []
    rows = list(map(_errata_row, listed))
    if any(row[2] for row in rows):
        heads = ["Line", "Figure", "In the scan", "Read as", "Suggested", "Finding"]
        return [Listing(heads, [9, 25, 14, 10, 12, 30], rows)]
    without_cuttings = [[*row[:2], *row[3:]] for row in rows]
    return [Listing(["Line", "Figure", "Printed", "Suggested", "Finding"], [7, 36, 11, 12, 34], without_cuttings)]


def _errata_row(finding: Finding) -> list[Rich]:
    """Its third cell is the cutting, which a typed table lacks."""
    cell = finding.figure.cell
    place = (f"p.\u00a0{cell.row.page}: " if cell.row.page else "") + str(cell.row.line)
    remark = f"{finding.verdict.capitalize()}. {explanation(finding)}"
    shown = map(roman, [_short(cell.text), suggested_text(finding), remark])
    return [roman(place), roman(what(finding)), cutting(cell.printed), *shown]
