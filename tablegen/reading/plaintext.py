"""Columns of plain text, open or ruled with bars."""

import re
from collections.abc import Callable, Iterator
from itertools import pairwise

from tablegen.basics import limits
from tablegen.reading.cells import is_numeric
from tablegen.reading.gridding import Line, Piece, gridded
from tablegen.reading.rows import Row, tidy

BARS = "|¦│┃║"

_WIDELY_PARTED = re.compile(r"[^ ]+(?: [^ ]+)*")
# A word, with whatever cannot stand alone: "= 12", "(ft)", a fraction, a per cent sign or a footnote mark.
_WORD = re.compile(r"[^ =]+(?: ?= ?[^ =]+| \((?![0-9]+\))[^()]{1,30}\)| (?:[%*†‡§]|ft\.?|in\.)(?= |$))*(?: ?=)?|=[^ ]*")
_FRACTION = re.compile(r"[¼-¾⅐-⅞]|[0-9]{1,2}/[0-9]{1,2}|[0-9]?[13579]-(?:2|4|8|16|32|64)")
# Rules, whole or under a spanner, and the dots that lead the eye from a label to its figures.
_RULES = re.compile(r"[+┌-╿]?(?:[-=_~─━═]{3,}[-=_~+:─━═┌-╿]*)(?![0-9])|(?<=[^ .|])(?: ?\.){4,}(?![0-9])|(?: ?\.){9,}")
_BOLD_FIGURE = re.compile(r"(?<![^ |])=[0-9][0-9.,/-]*=(?![^ |])")  # as Project Gutenberg marks heavy type
_SPACED_DOTS = re.compile(r"(?<![^ |])\.(?: \.)+(?![^ |])")
# A line of a conversion list, such as "2 = 10.058" or "2 rods = 10.058 metres". A symbol is shorter than such a word.
_CONVERSION = re.compile(r"[0-9.][0-9.,/ ¼-¾⅐-⅞-]*(?: (?:[^\W\d_]{3,}|ft|in)\.?|\s[\"„″])?\s*=(?=\s+[0-9.])")
_LONGEST_CONVERSION = 60  # Characters before the sign, which also bounds the time that matching takes.

Cutter = Callable[[str], list[Piece]]


def ruled_rows(texts: list[str]) -> list[Row]:
    """Bars part the columns."""
    return gridded(_lines(texts, _between_bars))


def aligned_rows(texts: list[str]) -> list[Row]:
    """Columns stand two spaces or more apart, so a single space is inside a cell."""
    return gridded(_lines(texts, lambda text: _matches(_WIDELY_PARTED, text)))


def loose_rows(texts: list[str]) -> list[Row]:
    """A single space may part two columns, or the thousands of one figure."""
    return gridded(_with_figures_joined(_lines(texts, lambda text: _matches(_WORD, text))))


def _lines(texts: list[str], cut: Cutter) -> Iterator[Line]:
    count = 0
    for number, text in enumerate(texts, start=1):
        text = re.sub("[\u00a0\u2000-\u2008\u3000]", " ", text.expandtabs())
        text = _BOLD_FIGURE.sub(lambda figure: figure[0].replace("=", " "), text)
        text = _without_equals_signs(text)
        text = _SPACED_DOTS.sub(lambda dots: "." * len(dots[0]), _RULES.sub(_unruled(text), text))
        if text.strip(f" +{BARS}"):
            pieces = cut(text)
            limits.SHEET_CELLS.enforce(count := count + len(pieces))
            yield Line(number, pieces, cut is _between_bars)


def _without_equals_signs(line: str) -> str:
    """In a list of conversions, an equals sign only separates two columns.

    1 = 5.029
    2 = 10.058
    """
    if "=" not in line or not _CONVERSION.match(line.lstrip(f" {BARS}")[:_LONGEST_CONVERSION]):
        return line
    return line.replace("=", " ")


def _unruled(line: str) -> Callable[[re.Match[str]], str]:
    """A rule becomes white space, and bars where it has crossings. Among figures, a short one stands for no value."""
    has_figures = len(re.findall(r"[0-9][0-9.,]*", line)) > len(re.findall(r"[^\W\d_]+", line))

    def replacement(rule: re.Match[str]) -> str:
        if has_figures and len(rule[0]) <= 8 and set(rule[0]) == {"-"}:
            return rule[0]
        return re.sub("[^+]", " ", rule[0]).replace("+", "|")

    return replacement


def _matches(cell: re.Pattern[str], text: str) -> list[Piece]:
    """A bar always parts two cells."""
    stretches = re.finditer(f"[^{BARS}]+", text)
    return [Piece(*match.span(), tidy(match[0])) for one in stretches for match in cell.finditer(text, *one.span())]


def _between_bars(text: str) -> list[Piece]:
    cells = list(re.finditer(f"[^{BARS}]+", text.rstrip()))
    if len(cells) == 1:
        return [Piece(len(text) - len(text.lstrip()), cells[0].end(), tidy(cells[0][0]))]
    is_indent = not cells[0][0].strip() and len(cells[0][0]) < 5 and text.rstrip()[-1] in BARS
    return [Piece(*cell.span(), tidy(cell[0])) for cell in cells[is_indent:]]


def _with_figures_joined(lines: Iterator[Line]) -> Iterator[Line]:
    """Joins 1 1/8 and 16 000 always, and 12 100 where that leaves a figure for each head."""
    heads = 0
    for line in lines:
        pieces = line.pieces
        after_whole = [
            (index, after.text)
            for index, (before, after) in enumerate(pairwise(pieces), start=1)
            if after.start == before.end + 1 and re.fullmatch(r"[-−]?[0-9]{1,3}", before.text)
        ]
        thousands = [at for at, text in after_whole if re.fullmatch(r"[0-9]{3}(?:[.,][0-9]+)?[*†‡§]?", text)]
        joins = [at for at, text in after_whole if _FRACTION.fullmatch(text) or (at in thousands and text[0] == "0")]
        if sum(is_numeric(piece.text) for piece in pieces) < 2:
            heads = len(pieces)
        elif heads > 1 and len(pieces) - len({*joins, *thousands}) == heads and not pieces[0].is_words:
            joins += thousands
        joined: list[Piece] = []
        for index, piece in enumerate(pieces):
            if index in joins:
                before = joined.pop()
                piece = Piece(before.start, piece.end, f"{before.text} {piece.text}")
            joined.append(piece)
        yield Line(line.number, joined)
