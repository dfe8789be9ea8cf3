"""Telling titles, heads, figures and notes apart, to find the blocks of figures in a file."""

import re
from collections.abc import Mapping
from dataclasses import dataclass, field, replace

from tablegen.audit.meaning.header import Clues, Header, read_header
from tablegen.audit.meaning.vocabulary import Setting
from tablegen.audit.reading.cells import is_unit, read_cell
from tablegen.audit.reading.rows import Row
from tablegen.basics import limits
from tablegen.errors import located

_RULE = re.compile(r"[-=_:+─═━ ]*")
_COLUMN_NUMBER = re.compile(r"[(\[][0-9]{1,4}[)\]]")
_NOT_A_POINT = re.compile(r"(?:averages?|means?|totals?|sums?|page|notes?|source|table)\b", re.I)
_MOST_HEAD_ROWS = 24


@dataclass(frozen=True)
class Block:
    """Rows of figures under one set of heads. `settings` come from the titles and captions above them."""

    header: Header
    settings: Mapping[str, Setting]
    rows: list[Row] = field(default_factory=list)


@dataclass
class Scan:
    """Feed it the rows in order. `passed_over` are lines that hold figures but are no part of the table."""

    clues: Clues
    blocks: list[Block] = field(default_factory=list)
    passed_over: list[int] = field(default_factory=list)
    words_seen: list[Row] = field(default_factory=list)
    _waiting: list[Row] = field(default_factory=list)

    def feed(self, row: Row) -> None:
        texts = [text for text in row.cells if text]
        if not texts or self._is_decoration(texts):
            return
        if not self._holds_figures(row) or self._continues_heads(row):
            self._waiting.append(row)
            self.words_seen.append(row)
            return
        if self._waiting:
            self._open_block(row)
        if self.blocks and not any(_NOT_A_POINT.match(text) for text in texts[:1]):
            self.blocks[-1].rows.append(row)
        elif len(texts) > 1:
            self.passed_over.append(row.line)

    def _is_decoration(self, texts: list[str]) -> bool:
        """A rule, or a row that numbers the columns."""
        if all(_RULE.fullmatch(text) for text in texts) or all(map(_COLUMN_NUMBER.fullmatch, texts)):
            return True
        counts = [str(number) for number in range(1, len(texts) + 1)]
        return len(texts) > 2 and texts in (counts, [f"-{count}" for count in counts]) and bool(self._waiting)

    def _holds_figures(self, row: Row) -> bool:
        texts = row.cells
        if self.blocks and not self._waiting:  # remarks in unused columns are not heads, whatever they say
            header = self.blocks[-1].header
            used = [row.cell(column.position) for column in header.inputs + header.values]
            texts = used if any(used) else texts
        readings = [read_cell(text) for text in texts]
        if "?" not in texts and not any(one.number is not None or one.kind == "ditto" for one in readings):
            return False
        vocabulary = self.clues.vocabulary
        if any(text in vocabulary.mapping for text in texts) and not self.blocks and not self._head_rows():
            return False  # --map may name a head that is a bare number
        return not any(
            vocabulary.meaning(text) for text, one in zip(texts, readings, strict=True) if one.kind != "figure"
        )

    def _continues_heads(self, row: Row) -> bool:
        """Bare numbers across the top look like figures, but have an empty corner and no heads of their own."""
        if row.cell(0) or (self.blocks and not self._waiting) or sum(map(bool, row.cells)) < 2:
            return False
        heads = self._head_rows()
        if not heads:
            return not self.blocks
        is_headless = [
            text and not any(head.cell(position) for head in heads) for position, text in enumerate(row.cells)
        ]
        return any(is_headless) and not any(read_cell(text).kind == "figure" for text in heads[-1].cells)

    def _is_caption(self, row: Row) -> bool:
        """Words that begin at the margin, and name no column."""
        if not row.cell(0):
            return False
        vocabulary, texts = self.clues.vocabulary, [text for text in row.cells if text]
        meanings = [vocabulary.meaning(text) for text in texts]
        if len(texts) == 1:
            is_phrase_above_heads = " " in texts[0] and row is not self._waiting[-1]
            return not meanings[0].name or bool(meanings[0].settings) or is_phrase_above_heads
        if any(meaning.name for meaning in meanings) or all(map(is_unit, texts)):
            return False
        set_inputs = [name for meaning in meanings for name in meaning.settings]
        sets_one_twice = len(set(set_inputs)) < len(set_inputs)  # n = 10, n = 15
        runs_on_in_numbers = set_inputs and any(read_cell(text).kind == "figure" for text in texts)  # n = 10, 15
        return not sets_one_twice and not runs_on_in_numbers

    def _head_rows(self) -> list[Row]:
        return [row for row in self._waiting[-_MOST_HEAD_ROWS:] if not self._is_caption(row)]

    def _open_block(self, first: Row) -> None:
        vocabulary, heads = self.clues.vocabulary, self._head_rows()
        # Amid the figures, a lone phrase is a caption wherever on its line it stands.
        if self.blocks and all(sum(map(bool, row.cells)) == 1 for row in heads) and self.blocks[-1].header.width > 1:
            heads = []
        if self.blocks and not any(vocabulary.meaning(text) for row in heads for text in row.cells):
            heads = []
        settings = dict(self.blocks[-1].settings) if self.blocks else {}
        for row in self._waiting:
            if row not in heads:
                title = ", ".join(filter(None, row.cells))
                settings |= vocabulary.settings_in(title)
                self.clues = replace(self.clues, value=self.clues.value or vocabulary.value_in(title))
        if heads:
            with located(f"line {heads[-1].line}"):
                limits.COLUMNS.enforce(max(len(row.cells) for row in [*heads, first]) // 2)
                self.blocks.append(Block(read_header(heads, len(first.cells), self.clues), settings))
        elif self.blocks and settings != self.blocks[-1].settings:
            self.blocks.append(Block(self.blocks[-1].header, settings))
        elif not self.blocks:
            return  # a date or a page number among the titles
        self._waiting = []
