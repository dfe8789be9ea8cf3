"""A survey as text, as JSON and as one errata sheet."""

import shlex
from collections import Counter
from collections.abc import Mapping
from pathlib import PurePath
from textwrap import shorten
from typing import Any

from tablegen.basics.richtext import one_line, roman
from tablegen.checker.describing.description import Place
from tablegen.checker.reporting.notes import CAVEAT
from tablegen.checker.survey.summary import Listed, Survey, Surveyed
from tablegen.errors import counted, listing
from tablegen.layout.document import Answer, Article, Document, Listing
from tablegen.layout.model import Paragraph
from tablegen.reading.rows import place_text

_LONGEST_CAPTION = 44  # Characters. With the place and the outcome, a line then fits a wide terminal.
_MAX_FINDINGS_SHOWN = 100  # A few screens. The rest are in the JSON and the errata sheet.
_LAWS_CAVEAT = "A law that is taken from a table’s own figures cannot show the whole table to be wrong."
_ORDER = ("error", "suspect", "doubt")
_PLURALS = {"agrees": "agree", "differs": "differ"}  # The other verdicts are adjectives.


def headline(survey: Survey) -> str:
    tables = survey.tables
    counts = {
        "checked against a formula": sum(table.against is not None for table in tables),
        "checked against laws of their own": sum(bool(table.record["laws"]) for table in tables),
        "checked by differences or totals": sum(
            table.is_tested and not (table.against or table.record["laws"]) for table in tables
        ),
        "untested": sum(not (table.is_tested or table.failure) for table in tables),
        "unreadable": sum(bool(table.failure) for table in tables),
    }
    parts = [f"{count:,} {'is' if count == 1 else 'are'} {words}" for words, count in counts.items() if count]
    grades = Counter(found.finding for table in tables for found in table.findings)
    found = listing(counted(grades[grade], grade) for grade in dict.fromkeys(["error", "suspect", *grades]))
    lead = "Still open:" if survey.is_an_edition else "In all,"
    return f"Of {counted(len(tables), 'table')}, {'; '.join(parts)}. {lead} {found}."


def notes_on(survey: Survey) -> list[str]:
    unused = [f"No table fits {listing(survey.unused_specs, 'or')}."] if survey.unused_specs else []
    return [*unused, *survey.notes, *[_LAWS_CAVEAT] * any(table.record["laws"] for table in survey.tables), CAVEAT]


def place_of(place: Place) -> str:
    text = place_text(place.page, place.first_line, place.last_line) if place.last_line else f"page {place.page}"
    return ", ".join(filter(None, [place.sheet, place.folio and f"p. {place.folio}", text]))


def size_of(table: Surveyed) -> str:
    return "{} × {}".format(*table.size) if any(table.size) else ""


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
    method = "By its own laws" if table.record["laws"] else _capitalised(table.method.partition(",")[0])
    return f"{method}: {counts}" + "; incomplete" * is_incomplete


def _capitalised(text: str) -> str:
    return text[:1].upper() + text[1:]


def _command_for(table: Surveyed, source: str, targets: Mapping[str, str], flags: list[str]) -> str:
    """The check of this table alone. `targets` has what was typed for each spec, and `flags` say how to read."""
    method = [targets[table.against]] if table.against and table.against in targets else []
    place = table.description.place
    part = ["--pages", str(place.page)] if place.page else ["--sheet", place.sheet] if place.sheet else []
    rows = ["--rows", f"{place.first_line}-{place.last_line}"] if place.last_line else []
    return shlex.join(["tablegen", "check", *method, source, *part, *rows, *flags, *["--infer"] * (not table.against)])


def commands_for(survey: Survey, source: str, targets: Mapping[str, str], flags: list[str]) -> list[str]:
    if survey.is_an_edition:
        return [shlex.join(["tablegen", "check", survey.source])] * len(survey.tables)
    return [_command_for(table, source, targets, flags) for table in survey.tables]


def ranked_findings(survey: Survey) -> list[tuple[str, Listed]]:
    """Each with the number of its table. Errors come first, and the worst first among each."""
    numbered = ((number, found) for number, table in survey.numbered.items() for found in table.findings)
    return sorted(numbered, key=lambda one: (_ORDER.index(one[1].finding), -one[1].share))


def finding_lines(number: str, found: Listed) -> list[str]:
    right = f", {'read' if found.finding == 'error' else 'perhaps'} {found.right}" if found.right else ""
    line = f"  Table {number}, line {found.row}: {found.what}: printed {found.printed}{right}: {found.finding}"
    return [line, f"      {found.evidence}"] if found.evidence else [line]


def to_text(survey: Survey, commands: list[str], *, shows_all: bool = False) -> str:
    rows = [
        [
            f"{number}.",
            place_of(table.description.place),
            shorten(table.description.caption, _LONGEST_CAPTION, placeholder="…"),
            size_of(table),
            outcome_of(table),
        ]
        for number, table in survey.numbered.items()
    ]
    widths = [max(map(len, column)) for column in zip(*rows, strict=True)]
    lines = [
        f"{survey.source}: {headline(survey)}",
        "",
        *("  ".join(map(str.ljust, row, widths)).rstrip() for row in rows),
    ]
    findings = ranked_findings(survey)
    shown = findings if shows_all else findings[:_MAX_FINDINGS_SHOWN]
    lines += ["", "Findings, errors first:"] if findings else []
    lines += [line for number, found in shown for line in finding_lines(number, found)]
    if len(shown) < len(findings):
        lines.append(f"  There are {len(findings) - len(shown):,} more, which --all lists.")
    examples = {number for number, _ in shown} or {"1"}
    if not survey.is_an_edition:
        lines += ["", "To check any table alone, give its place:"]
        numbered = zip(survey.numbered, commands, strict=True)
        lines += [f"  {f'{number}.':{widths[0]}}  {command}" for number, command in numbered if number in examples]
    return "\n".join([*lines, *notes_on(survey)])


def to_record(survey: Survey, commands: list[str]) -> dict[str, Any]:
    tables = [
        {
            **({"name": table.name} if table.name else {}),
            "first_row": place.first_line or None,
            "last_row": place.last_line or None,
            "page": place.page or None,
            **({"sheet": place.sheet} if place.sheet else {}),
            **({"printed_page": place.folio} if place.folio else {}),
            "caption": table.description.caption,
            **table.record,
            "failure": table.failure or None,
            "command": command,
        }
        for table, command in zip(survey.tables, commands, strict=True)
        for place in [table.description.place]
    ]
    return {"tables": tables, "notes": notes_on(survey)}


def errata_document(survey: Survey) -> Document:
    """The findings table by table, as an editor goes through a book, and then the list of all its tables."""
    name = one_line(PurePath(survey.source).name)
    blocks: list[Paragraph | Listing | Answer] = [Answer(name, roman(f"{headline(survey)} {CAVEAT}"))]
    rows = []
    for number, table in survey.numbered.items():
        caption = shorten(table.description.caption, 2 * _LONGEST_CAPTION, placeholder="…")
        texts = [number, _capitalised(place_of(table.description.place)), caption, size_of(table), outcome_of(table)]
        rows.append(list(map(roman, texts)))
        if table.blocks:
            how = _capitalised(table.method)
            text = " ".join(filter(None, [caption and f"“{caption}”", f"{how}. {table.tally}"]))
            blocks += [Paragraph(f"No. {number}, {place_of(table.description.place)}", roman(text)), *table.blocks]
    notes = Paragraph("", roman(" ".join(notes_on(survey)[:-1])))
    contents = Listing(["No.", "Place", "Caption", "Size", "Outcome"], [6, 21, 36, 9, 28], rows)
    articles = [Article("Errata", blocks), survey.corrections, Article("The Tables", [contents, notes])]
    return Document(f"Errata. {name}", [], front=list(filter(None, articles)))
