"""Columns of plain text as rows. Where a line has too few cells, their positions say which they are."""

import re
from collections import Counter
from collections.abc import Callable, Iterator
from itertools import pairwise
from statistics import median
from typing import NamedTuple

from tablegen.audit.reading.cells import read_cell
from tablegen.audit.reading.rows import Row, tidy
from tablegen.basics import limits
from tablegen.errors import InputError, quoted

_WIDELY_PARTED = re.compile(r"[^ ]+(?: [^ ]+)*")
# A word, with whatever cannot stand alone: "= 12", "(ft)", a fraction, a per cent sign or a footnote mark.
_WORD = re.compile(r"[^ =]+(?: ?= ?[^ =]+| \((?![0-9]+\))[^()]{1,30}\)| (?:[¼-¾⅐-⅞%*†‡§]|[0-9]/[0-9]+)(?= |$))*")
_RULE = re.compile(r"[-=_+~:─═━ ]*[-=_─═━]{3}[-=_+~:─═━ ]*")
_MOST_COLUMNS = 2 * limits.COLUMNS.most


class _Piece(NamedTuple):
    start: int
    end: int
    text: str


class _Line(NamedTuple):
    number: int
    pieces: list[_Piece]

    @property
    def is_figures(self) -> bool:
        kinds = [read_cell(piece.text) for piece in self.pieces]
        return 2 * sum(cell.number is not None or cell.kind in ("ditto", "dash") for cell in kinds) > len(kinds)


def aligned_rows(lines: list[str]) -> list[Row]:
    """Columns stand two spaces or more apart, so a single space is inside a cell."""
    return _rows(lines, _WIDELY_PARTED, lambda line, heads: line)


def loose_rows(lines: list[str]) -> list[Row]:
    """A single space may part two columns, or the thousands of one figure."""
    return _rows(lines, _WORD, _with_thousands_joined)


def _rows(texts: list[str], cell: re.Pattern[str], mend: Callable[[_Line, int], _Line]) -> list[Row]:
    rows = []
    for words, figures in _runs(texts, cell):
        heads = len(words[-1].pieces) if words else 0
        figures = [mend(line, heads) for line in figures]
        centres = _centres(figures, words)
        rows += [_placed(line, centres, is_words=True) for line in words]
        rows += [_placed(line, centres, is_words=False) for line in figures]
    return rows


def _runs(texts: list[str], cell: re.Pattern[str]) -> Iterator[tuple[list[_Line], list[_Line]]]:
    """Each run of lines of figures, with the lines of words above it."""
    words: list[_Line] = []
    figures: list[_Line] = []
    count = 0
    for number, text in enumerate(texts, start=1):
        text = text.expandtabs().replace("│", " ")
        if not text.strip() or (len(text) < 10_000 and set(text) <= set("-=_+~:─═━ ") and _RULE.match(text)):
            continue
        line = _Line(number, [_Piece(*match.span(), tidy(match[0])) for match in cell.finditer(text)])
        limits.SHEET_CELLS.enforce(count := count + len(line.pieces))
        # A line as long as those above it belongs with them, even if half its cells are damaged.
        is_like_last = figures and len(line.pieces) == len(figures[-1].pieces) and re.search("[0-9]", text)
        if line.is_figures or (is_like_last and "=" not in text):
            figures.append(line)
            continue
        if figures:
            yield words, figures
            words, figures = [], []
        words.append(line)
    yield words, figures


def _with_thousands_joined(line: _Line, heads: int) -> _Line:
    pieces = line.pieces
    joins = [
        index
        for index, (before, after) in enumerate(pairwise(pieces), start=1)
        if after.start == before.end + 1
        and re.fullmatch(r"[-−]?[0-9]{1,3}", before.text)
        and re.fullmatch(r"[0-9]{3}(?:[.,][0-9]+)?[*†‡§]?", after.text)
    ]
    certain = [index for index in joins if pieces[index].text.startswith("0")]
    excess = len(pieces) - heads
    if heads < 2 or excess <= len(certain) or excess > len(joins):
        joins = certain
    elif excess < len(joins):
        raise InputError(
            f"line {line.number}: in {quoted(' '.join(piece.text for piece in pieces))} it is ambiguous which spaces "
            "part columns and which part thousands. Put two spaces between columns."
        )
    joined: list[_Piece] = []
    for index, piece in enumerate(pieces):
        if index in joins:
            before = joined.pop()
            piece = _Piece(before.start, piece.end, f"{before.text} {piece.text}")
        joined.append(piece)
    return _Line(line.number, joined)


def _centres(figures: list[_Line], words: list[_Line]) -> list[float]:
    """The middle of each column, from the fullest lines."""
    lengths = Counter(len(line.pieces) for line in figures)
    if words and figures and 0 < len(words[-1].pieces) - max(lengths) <= 2 and _are_over(words[-1], figures[0]):
        figures, lengths = words[-1:], Counter([len(words[-1].pieces)])
    count = max(lengths, default=0)
    if words and lengths[len(words[-1].pieces)] > lengths[count]:
        count = len(words[-1].pieces)
    full = [line.pieces for line in figures if len(line.pieces) == count][:50]
    return [median((piece.start + piece.end) / 2 for piece in column) for column in zip(*full, strict=True)]


def _are_over(heads: _Line, figures: _Line) -> bool:
    """Whether every figure stands under a head: if so, the heads left over are those of empty columns."""
    pieces = figures.pieces[:_MOST_COLUMNS]
    return all(any(head.start < piece.end and piece.start < head.end for head in heads.pieces) for piece in pieces)


def _placed(line: _Line, centres: list[float], is_words: bool) -> Row:
    texts = [piece.text for piece in line.pieces]
    if is_words and (len(texts) > len(centres) or (len(texts) == 1 and line.pieces[0].start <= centres[0])):
        return Row(line.number, [" ".join(texts)])
    if len(texts) >= len(centres) or len(centres) > _MOST_COLUMNS:
        return Row(line.number, texts)
    cells, free = [""] * len(centres), 0
    for index, piece in enumerate(line.pieces):
        choices = range(free, len(centres) - (len(texts) - index) + 1)
        column = min(choices, key=lambda column: abs(centres[column] - (piece.start + piece.end) / 2))
        cells[column], free = piece.text, column + 1
    return Row(line.number, cells)
