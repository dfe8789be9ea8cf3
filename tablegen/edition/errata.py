"""What an edition says of each table: its number and title, how it was checked, and its errata."""

import re
from textwrap import shorten
from typing import NamedTuple

from tablegen.basics.richtext import one_line
from tablegen.checker.reporting import report
from tablegen.checker.survey.report import place_of
from tablegen.edition.checking import Checked
from tablegen.edition.decisions import BETWEEN_CELLS
from tablegen.errors import listing
from tablegen.reading.corrections import Place
from tablegen.reading.extents import TITLE

_LONGEST_TITLE = 130  # Letters, or two lines. A longer caption runs on beneath its title, in smaller type.
_LONGEST_NAME = 45  # Letters, for a table that has no number. It is repeated in each of its errata.
_MOST_LAWS_STATED = 3  # More would outweigh the table. Its file has them all.
_NUMBER_OF_A_TABLE = re.compile(rf"(?:[0-9]+(?=\. )|{TITLE.pattern.removeprefix('(?i)')})[-.—–: ]*", re.I)


class Erratum(NamedTuple):
    """A misprint that the editor has corrected or, if it `is_open`, a finding that awaits a decision.

    `row` and `column` count the table's own cells from 1, and `place` says the same in the book's terms.
    """

    row: int
    column: int
    page: str
    table: str
    place: str
    printed: str
    right: str
    evidence: str
    is_open: bool

    @property
    def reading(self) -> str:
        if self.is_open:
            return f"{self.printed} is in doubt" + (f"; perhaps {self.right}" if self.right else "")
        return f"for {self.printed or 'a blank'} read {self.right or 'a blank'}"


def caption_of(table: Checked) -> str:
    """With the corrections that were made to its lines."""
    caption, rows = one_line(table.file.caption), table.decided.corrected.rows
    for decision, places in table.decided.applied:
        is_on_a_line_of_words = len(rows[places[0][0]].cells) == 1 and bool(decision.printed)
        if decision.kind != "stands" and is_on_a_line_of_words:
            caption = caption.replace(decision.printed, decision.right)
    return caption.replace("_", "")


def heading_and_title(table: Checked) -> tuple[str, str]:
    """The book's own number for the table, if it gives one, and the rest of its caption."""
    caption = caption_of(table)
    number = _NUMBER_OF_A_TABLE.match(caption)
    heading = number[0].rstrip("-.—–: ") if number and re.search(r"[0-9]|\b[IVXLC]+\b", number[0]) else ""
    title = (caption[number.end() :] if number and heading else caption).rstrip("-—–:. ")
    title = shorten(title, _LONGEST_TITLE, placeholder="…")
    return (heading, title) if title else ("", heading or f"The table at {place_of(table.file.description.place)}")


def rest_of_caption(table: Checked) -> str:
    """What a title that had to be cut short leaves out."""
    title = heading_and_title(table)[1]
    rest = caption_of(table).partition(title.removesuffix("…"))[2].strip()
    return f"… {rest}" if title.endswith("…") and rest.strip("…") else ""


def page_of(table: Checked) -> str:
    return table.file.place.printed_page or str(table.file.place.page or "")


def errata_of(table: Checked) -> list[Erratum]:
    heading, title = heading_and_title(table)
    in_full = ". ".join(filter(None, [heading, title]))
    name = heading if re.search("[A-Za-z]", heading) else shorten(in_full, _LONGEST_NAME, placeholder="…")
    outcome, rows = table.outcome, table.decided.corrected.rows
    findings = {finding.figure.entry.cell.place: finding for finding in outcome.findings} if outcome else {}

    def erratum(at: Place, what: str, texts: tuple[str, str, str], is_open: bool) -> Erratum:
        index, position = at
        line = f"line {rows[index].line_of(position)}, column {position + 1}"
        printed, right, evidence = (text.replace(BETWEEN_CELLS, " ") for text in texts)
        place = f"{what} ({line})" if what else line
        return Erratum(index + 1, position + 1, page_of(table), name, place, printed, right, evidence, is_open)

    errata = [
        erratum(one.cells[0].place, one.what, (one.printed_text, one.right_text, one.evidence), True)
        for one in table.open
    ]
    for decision, (place, *_) in (one for one in table.decided.applied if one.decision.kind == "misprint"):
        what = report.what_text(outcome, findings[place]) if outcome and place in findings else ""
        evidence = f"{decision.evidence} {decision.note}".strip() or "The editor’s judgement."
        errata.append(erratum(place, what, (decision.printed, decision.right, evidence), False))
    return sorted(errata)


def how_checked(table: Checked) -> str:
    outcome = table.outcome
    if not (outcome and outcome.is_tested):
        source = "it was read from the scan" if table.is_scanned else "printed"
        return f"No formula or run of figures could test it, so it is set as {source}."
    check = table.file.check
    settings = [f"{name} = {text}" for name, text in check.set.items()]
    formulas = [f"It takes {listing([*check.formulas, *settings])}."] if check.formulas or settings else []
    corrected = "With its corrections made: " if table.decided.at("misprint") else ""
    tally = report.headline(outcome)
    laws = report.law_sentences(outcome) if outcome.laws else []
    if len(outcome.laws or ()) > _MOST_LAWS_STATED:
        laws = [laws[0], f"It has {len(outcome.laws or ()) - 1} more laws, for other columns."]
    sentences = [f"It was checked {report.method_text(outcome)}.", *formulas, *laws]
    return " ".join([*sentences, corrected + (tally[0].lower() + tally[1:] if corrected else tally)])
