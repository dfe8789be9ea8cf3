"""A survey as text, as JSON and as one errata sheet."""

import shlex
from collections.abc import Mapping
from pathlib import PurePath
from textwrap import shorten
from typing import Any

from tablegen.basics.richtext import one_line, roman
from tablegen.checker.differences.report import CAVEAT
from tablegen.checker.survey.tables import Survey, Surveyed
from tablegen.errors import counted, listing
from tablegen.layout.document import Answer, Article, Document, Listing
from tablegen.layout.model import Paragraph
from tablegen.reading.rows import place_text

_LONGEST_CAPTION = 44  # Characters. With the place and the outcome, a line then fits a wide terminal.
_MAX_FINDINGS_SHOWN = 100  # A few screens. The rest are in the JSON and the errata sheet.
_PLURALS = {"agrees": "agree", "differs": "differ"}  # The other verdicts are adjectives.


def headline(survey: Survey) -> str:
    tables = survey.tables
    counts = {
        "checked against a formula": sum(table.against is not None for table in tables),
        "checked by differences, with no formula": sum(table.is_tested and table.against is None for table in tables),
        "untested": sum(not (table.is_tested or table.failure) for table in tables),
        "unreadable": sum(bool(table.failure) for table in tables),
    }
    parts = [f"{count:,} {'is' if count == 1 else 'are'} {words}" for words, count in counts.items() if count]
    findings = sum(len(table.findings) for table in tables)
    return (
        f"Of {counted(len(tables), 'table')}, {'; '.join(parts)}. {counted(findings, 'finding').capitalize()} in all."
    )


def notes_on(survey: Survey) -> list[str]:
    unused = [f"No table fits {listing(survey.unused_specs, 'or')}."] if survey.unused_specs else []
    return [*unused, *survey.notes, CAVEAT]


def place_of(table: Surveyed) -> str:
    place = place_text(table.page, table.extent.first, table.extent.last) if table.extent.last else f"page {table.page}"
    return f"{table.sheet}, {place}" if table.sheet else place


def size_of(table: Surveyed) -> str:
    """Its rows, and the usual count of numbers in one."""
    return f"{table.extent.depth} × {round(table.extent.size / table.extent.depth)}" if table.extent.depth else ""


def outcome_of(table: Surveyed) -> str:
    if table.failure:
        return f"Not read: {table.failure}"
    if not table.is_tested:
        return "Untested"
    summary = table.record["summary"]
    counts = ", ".join(
        f"{count:,} {_PLURALS.get(verdict, verdict) if count > 1 else verdict}"
        for verdict, count in summary.items()
        if count
    )
    is_incomplete = any(omission.get("part_of_table") for omission in table.record.get("not_compared", []))
    return (
        f"{f'Against {table.against}' if table.against else 'By differences'}: {counts}"
        + "; incomplete" * is_incomplete
    )


def command_for(table: Surveyed, source: str, targets: Mapping[str, str], flags: list[str]) -> str:
    """The check of this table alone. `targets` has what was typed for each spec, and `flags` say how to read."""
    method = [targets[table.against]] if table.against and table.against in targets else []
    place = ["--pages", str(table.page)] if table.page else ["--sheet", table.sheet] if table.sheet else []
    rows = ["--rows", f"{table.extent.first}-{table.extent.last}"] if table.extent.last else []
    return shlex.join(
        ["tablegen", "check", *method, source, *place, *rows, *flags, *["--differences"] * (not table.against)]
    )


def ranked_findings(survey: Survey) -> list[tuple[int, list[str]]]:
    """Each with the number of its table, worst first. What a formula shows comes before what is only suspect."""
    numbered = ((number, table, found) for number, table in enumerate(survey.tables, 1) for found in table.findings)
    ranked = sorted(numbered, key=lambda one: (one[1].against is None, -one[2][0]))
    return [(number, lines) for number, _, (_, lines) in ranked]


def to_text(survey: Survey, commands: list[str], *, shows_all: bool = False) -> str:
    rows = [
        [
            f"{number}.",
            place_of(table),
            shorten(table.extent.caption, _LONGEST_CAPTION, placeholder="…"),
            size_of(table),
            outcome_of(table),
        ]
        for number, table in enumerate(survey.tables, 1)
    ]
    widths = [max(map(len, column)) for column in zip(*rows, strict=True)]
    lines = [
        f"{survey.source}: {headline(survey)}",
        "",
        *("  ".join(map(str.ljust, row, widths)).rstrip() for row in rows),
    ]
    findings = ranked_findings(survey)
    shown = findings if shows_all else findings[:_MAX_FINDINGS_SHOWN]
    lines += ["", "Findings, worst first:"] if findings else []
    for number, (first, *rest) in shown:
        lines += [f"  Table {number}, {first.strip()}", *rest]
    if len(shown) < len(findings):
        lines.append(f"  There are {len(findings) - len(shown):,} more, which --all lists.")
    examples = sorted({number for number, _ in shown}) or [1]
    lines += ["", "To check any table alone, give its place:"]
    lines += [f"  {f'{number}.':{widths[0]}}  {commands[number - 1]}" for number in examples]
    return "\n".join([*lines, *notes_on(survey)])


def to_record(survey: Survey, commands: list[str]) -> dict[str, Any]:
    tables = [
        {
            "first_row": table.extent.first or None,
            "last_row": table.extent.last or None,
            "page": table.page or None,
            **({"sheet": table.sheet} if table.sheet else {}),
            "caption": table.extent.caption,
            **table.record,
            "against": table.against,
            "failure": table.failure or None,
            "command": command,
        }
        for table, command in zip(survey.tables, commands, strict=True)
    ]
    return {"tables": tables, "notes": notes_on(survey)}


def errata_document(survey: Survey) -> Document:
    """The findings table by table, as an editor goes through a book, and then the list of all its tables."""
    name = one_line(PurePath(survey.source).name)
    blocks: list[Paragraph | Listing | Answer] = [Answer(name, roman(f"{headline(survey)} {CAVEAT}"))]
    rows = []
    for number, table in enumerate(survey.tables, 1):
        caption = shorten(table.extent.caption, 2 * _LONGEST_CAPTION, placeholder="…")
        rows.append(
            list(map(roman, [str(number), place_of(table).capitalize(), caption, size_of(table), outcome_of(table)]))
        )
        if table.blocks:
            how = f"Against {table.against}" if table.against else "By differences, with no formula"
            text = " ".join(filter(None, [caption and f"“{caption}”", f"{how}. {table.tally}"]))
            blocks += [Paragraph(f"No. {number}, {place_of(table)}", roman(text)), *table.blocks]
    notes = Paragraph("", roman(" ".join(notes_on(survey)[:-1])))
    contents = Listing(["No.", "Place", "Caption", "Size", "Outcome"], [6, 21, 36, 9, 28], rows)
    return Document(f"Errata. {name}", [], front=[Article("Errata", blocks), Article("The Tables", [contents, notes])])
