"""Sorting a table's rows into heads, subheadings, rows and notes, to set them in the book's own arrangement."""

import re
from collections.abc import Iterator
from dataclasses import replace
from itertools import groupby, pairwise, takewhile
from textwrap import shorten

from tablegen.basics import fractions
from tablegen.basics.decimals import MINUS, THOUSANDS_SPACE
from tablegen.basics.richtext import Rich, one_line, roman
from tablegen.edition.checking import Checked
from tablegen.edition.decisions import spanned_by
from tablegen.layout.model import DASH, Cell, Column, Head, Panel, group_starts
from tablegen.reading.cells import is_numeric, read_cell
from tablegen.reading.rows import PROSE, Row

CORRECTED, OPEN = "*", "?"

_LONGEST_CELL = 50  # Letters. Longer words would leave no room for the figures, so they go into a note.
_LONGEST_REPEATED = 12  # Letters. "1 set" may be printed in each column, but longer words are printed across them.
_RULE = re.compile(r"[-=_+|─━═┌-╿ ]*[-=_─━═]{3}[-=_+|─━═┌-╿ ]*")


class Arrangement:
    def __init__(self, table: Checked, sets_fractions: bool) -> None:
        self._rows, self._sets_fractions = table.decided.corrected.rows, sets_fractions
        self._caption = one_line(table.file.caption).replace("_", "")
        self._marks = dict.fromkeys(table.decided.at("misprint"), CORRECTED)
        self._marks |= {cell.place: OPEN for one in table.open for cell in one.cells[:1]}
        self._decimal_mark = table.file.decimal_mark or "."
        filled = [index for index, row in enumerate(self._rows) if any(row.cells)]
        titles = set(takewhile(lambda index: not _has_figures(self._rows[index]), filled))
        titles = {index for index in titles if _words(self._rows[index]) in self._caption}  # A scan may cut one up.
        self._wide = {index for index in filled if _is_wide(self._rows[index]) and index not in titles} or set(filled)
        self._heads = _heads_of(table, self._wide)
        body = self._wide - self._heads
        self._body = range(min(body), max(body) + 1)
        self._long_cells: dict[str, str] = {}
        self._notes = [text for row in self._rows[self._body.stop :] if (text := _words(row))]

    @property
    def notes(self) -> list[str]:
        """The words of the cells that were too long to set, and the lines under the table."""
        return [*(f"{number} {text}" for text, number in self._long_cells.items()), *self._notes]

    def panels(self) -> Iterator[Panel]:
        heads: list[int] = []
        captions: list[str] = []
        are_heads_used = False
        filled = (index for index in range(self._body.stop) if any(self._rows[index].cells))
        for kind, indices in groupby(filled, self._kind):
            if kind == "heads":
                heads, are_heads_used = [*([] if are_heads_used else heads), *indices], False
            elif kind == "words":
                captions += filter(None, map(self._subheading, indices))
            else:
                yield self._panel(roman(" ".join(captions)), heads, list(indices))
                captions, are_heads_used = [], True

    def _kind(self, index: int) -> str:
        """A line of words between two rows is a row itself, unless it is a sentence or stands over new heads."""
        if index in self._wide:
            return "heads" if index in self._heads else "rows"
        before, after = (
            max((other for other in self._wide if other < index), default=None),
            min((other for other in self._wide if other > index), default=None),
        )
        is_between_rows = index in self._body and before not in self._heads and after not in self._heads
        return "rows" if is_between_rows and len(_words(self._rows[index])) <= _LONGEST_CELL else "words"

    def _subheading(self, index: int) -> str:
        """The lines over a table that are its caption, or the prose that leads up to it, are not printed again."""
        text = _words(self._rows[index])
        marked = text + self._marks.get((index, 0), "")
        if index > min(self._wide):
            return marked
        later = (_words(row) for row in self._rows[index + 1 : min(self._wide)])
        is_before_the_caption = any(one and (one in self._caption or _is_prose(one)) for one in later)
        is_the_caption = text in self._caption or (bool(self._caption) and self._caption in text)
        return "" if is_the_caption or is_before_the_caption or _is_prose(text) else marked

    def _panel(self, caption: Rich, heads: list[int], rows: list[int]) -> Panel:
        width = max(len(self._rows[index].cells) for index in rows + heads)
        used = [at for at in range(width) if any(self._rows[index].cell(at) for index in rows + heads[-1:])]
        columns = [
            Column(number, self._heads_over(position, heads, used), _aligned([self._cell(at, position) for at in rows]))
            for number, position in enumerate(used, start=1)
        ]
        are_words = [any(cell.align == "left" for cell in column.cells) for column in columns]
        size = len(rows) if any(are_words) else None  # Words may run on from one row to the next.
        groups = [range(*ends) for ends in pairwise([*group_starts(len(rows), size), len(rows)])]
        stub = min(2 if all(are_words[:2]) else 1, len(columns) - 1)  # It is repeated if the table is too wide.
        return Panel(caption, columns[:stub], columns[stub:], groups, has_column_numbers=False)

    def _heads_over(self, position: int, heads: list[int], used: list[int]) -> tuple[Head, ...]:
        """Lines that cover the same columns are one head. Whatever is under a column's own head belongs to it."""
        levels: list[tuple[object, list[str]]] = []
        for index in (index for index in heads if self._rows[index].cell(position)):
            row, text = self._rows[index], one_line(self._rows[index].cell(position))
            span = [other for other in used[1:] if other in spanned_by(row, position)] if position != used[0] else []
            is_own = len(span) < 2
            if not levels or (levels[-1][0] is not None and levels[-1][0] != span):
                levels.append((None if is_own else span, []))
            if (text := text.replace("_", "") + self._marks.get((index, position), "")) not in levels[-1][1]:
                levels[-1][1].append(text)
        texts = [re.sub(r"(?<=[a-z])- (?=[a-z])", "", " ".join(words)) for _, words in levels]
        has_its_own = bool(levels) and levels[-1][0] is None
        return tuple(map(Head, texts if has_its_own else [*texts, ""]))

    def _cell(self, index: int, position: int) -> Cell:
        """A figure keeps its digits, and takes the house's decimal point, thin space and fractions."""
        row, mark = self._rows[index], self._marks.get((index, position), "")
        text, content = one_line(row.cell(position)).strip("_"), read_cell(row.cell(position))
        spans_columns = index not in self._wide or len(text) > _LONGEST_REPEATED
        if spans_columns and position != spanned_by(row, position).start:
            return Cell("")
        if re.fullmatch("-+|–", text):
            return Cell(DASH, mark=mark)
        if len(text) > _LONGEST_CELL:
            number_of_note = self._long_cells.setdefault(text, f"[{len(self._long_cells) + 1}]")
            return Cell(f"{shorten(text, _LONGEST_CELL - 4, placeholder='…')} {number_of_note}", mark=mark)
        if content.denominator and not content.unit:
            typed = re.sub(r"(?<=[0-9])-(?=[0-9]+/)", " ", text)
            return (
                Cell(fractions.as_set(typed), content.number, mark) if self._sets_fractions else Cell(typed, mark=mark)
            )
        number = content.number_under(self._decimal_mark)
        if number is None or not re.fullmatch(r"[-−+]?[0-9.,· ]+", text):
            return Cell(text, mark=mark)
        thousands = "." if self._decimal_mark == "," else ","
        return Cell(
            re.sub(f"[ {thousands}]", THOUSANDS_SPACE, text).replace("·", ".").replace("-", MINUS), number, mark
        )


def _aligned(cells: list[Cell]) -> list[Cell]:
    """A column of words is set flush left. Words among figures are centred."""
    filled = [cell for cell in cells if cell.text and cell.text != DASH]
    if 2 * sum(cell.text.lstrip("{[(")[:1].strip().isalpha() or " " in cell.text for cell in filled) > len(filled):
        return [replace(cell, align="left") if cell.text != DASH else cell for cell in cells]
    return [replace(cell, align="center") if cell.number is None else cell for cell in cells]


def _heads_of(table: Checked, wide: set[int]) -> set[int]:
    """The rows that are heads. A row in doubt is set as a row, where it can do no harm to the figures.

    They are those over figures that were tested, those that the editor has named, those over the first figures,
    and any that repeat these. In a ruled table the heads end at a rule.
    """
    rows, outcome = table.decided.corrected.rows, table.outcome
    tested = (
        {one.figure.entry.cell.index for one in outcome.findings if one.verdict != "untested"} if outcome else set()
    )
    blocks = outcome.transcript.described.structure.blocks if outcome else []
    heads = {
        line[0].index
        for block in blocks
        if not block.is_turned and 2 * sum(row[0].index in tested for row in block.rows) > len(block.rows)
        for line in block.headers
        if not _has_figures(rows[line[0].index]) or (outcome and (outcome.against or outcome.laws))
    }
    named = [field for field in table.file.description.fields if field.is_confirmed and field.role == "heads"]
    heads |= {index for index, row in enumerate(rows) if any(row.line in field.numbers for field in named)}
    may_be_heads = heads | {index for index in wide if not _has_figures(rows[index])}
    rules = [line for line, text in table.cells.text.items() if _RULE.fullmatch(text)]
    for indices in _stretches(rows, wide):
        leading = list(takewhile(may_be_heads.__contains__, indices))
        if leading and leading != indices:
            ruled = [line for line in rules if rows[leading[0]].line < line < rows[indices[len(leading)]].line]
            is_the_first = leading[0] == min(wide)
            heads |= {index for index in leading if (rows[index].line < max(ruled) if ruled else is_the_first)}
    heads |= {index for index in wide if any(rows[index].cells == rows[head].cells for head in heads)}
    return heads & wide if wide - heads else set()


def _stretches(rows: list[Row], wide: set[int]) -> Iterator[list[int]]:
    """The runs of rows that may each have heads. One ends at a line of words, or where the first head comes again."""
    stretch: list[int] = []
    first_head = next((rows[index].cells[0] for index in sorted(wide) if rows[index].cells[0]), "")
    for index in (index for index, row in enumerate(rows) if any(row.cells)):
        begins_again = rows[index].cells[0] == first_head and any(_has_figures(rows[other]) for other in stretch)
        if index not in wide or begins_again:
            yield stretch
            stretch = []
        stretch += [index] if index in wide else []
    yield stretch


def _is_wide(row: Row) -> bool:
    """Whether it is more than a line of words, which may be written in each of the columns that it covers."""
    return len(row.cells) > 1 and (len(set(row.cells)) > 1 or is_numeric(row.cells[0]))


def _has_figures(row: Row) -> bool:
    """Whether half of its cells after the first are figures, or dashes in place of them."""
    filled = [cell for cell in row.cells[1:] if cell]
    return bool(filled) and 2 * sum(is_numeric(cell) or not cell.strip("-—–. ") for cell in filled) >= len(filled)


def _is_prose(text: str) -> bool:
    return len(text) > _LONGEST_CELL and not text.isupper() and "=" not in text


def _words(row: Row) -> str:
    return one_line(" ".join(dict.fromkeys(cell for cell in row.cells if cell != PROSE))).replace("_", "")
