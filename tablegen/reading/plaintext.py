"""Columns of plain text, open or ruled with bars."""

import re
from collections.abc import Callable, Iterator
from itertools import pairwise

from tablegen.basics import limits
from tablegen.reading.cells import is_numeric
from tablegen.reading.gridding import Line, Piece, gridded
from tablegen.reading.rows import Row, tidy

BARS = "|¦│┃║"

_WIDELY_SPACED = re.compile(r"[^ ]+(?: [^ ]+)*")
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
_THOUSANDS = re.compile(r"[0-9]{3}(?:[.,][0-9]+)?[*†‡§]?")
_LONGEST_DASH = 8  # Hyphens. A longer run is a rule, and not a cell with no value.
_WIDEST_INDENT = 4  # Spaces. A wider gap before the first bar is an empty cell.

_PAGE_NUMBER = re.compile(r"(?i)\[(?:pg|page|p)\.? ?(\w{1,6})\]")  # as transcribers mark a new page
# What may separate the cells of a line, with the surest first. In a sentence, a space follows a comma.
_SEPARATORS = [re.compile(mark) for mark in (f"[{BARS}]", r"\t", r"(?<![.:])  +|   +", r";(?! )", r",(?! |$)")]

Cutter = Callable[[str], list[Piece]]


def rough_rows(texts: list[str]) -> list[Row]:
    """Each line cut by itself, at whatever seems to separate its cells. This only shows where the tables are."""
    rows, folio = [], ""
    for number, text in enumerate(texts, start=1):
        if page := _PAGE_NUMBER.fullmatch(text.strip()):
            folio = page[1]
        elif re.search(r"[^\W_]", text):
            text = _RULES.sub("  ", _without_equals_signs(text)).strip()
            separator = next((mark for mark in _SEPARATORS if mark.search(text)), _SEPARATORS[0])
            rows.append(Row(number, [tidy(cell).strip('"') for cell in separator.split(text)], folio=folio))
    return rows


def ruled_rows(texts: list[str]) -> list[Row]:
    """Rows whose columns are separated by bars."""
    return gridded(_lines(texts, _between_bars))


def aligned_rows(texts: list[str]) -> list[Row]:
    """Rows whose columns stand two spaces or more apart, so that a single space is inside a cell."""
    return gridded(_lines(texts, lambda text: _matches(_WIDELY_SPACED, text)))


def loose_rows(texts: list[str]) -> list[Row]:
    """Rows in which a single space may separate two columns, or the thousands of one figure."""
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
        if has_figures and len(rule[0]) <= _LONGEST_DASH and set(rule[0]) == {"-"}:
            return rule[0]
        return re.sub("[^+]", " ", rule[0]).replace("+", "|")

    return replacement


def _matches(cell: re.Pattern[str], text: str) -> list[Piece]:
    """The pieces of a line that match a pattern. A bar always separates two cells."""
    stretches = re.finditer(f"[^{BARS}]+", text)
    return [
        Piece(*match.span(), tidy(match[0])) for stretch in stretches for match in cell.finditer(text, *stretch.span())
    ]


def _between_bars(text: str) -> list[Piece]:
    cells = list(re.finditer(f"[^{BARS}]+", text.rstrip()))
    if len(cells) == 1:
        return [Piece(len(text) - len(text.lstrip()), cells[0].end(), tidy(cells[0][0]))]
    is_indent = not cells[0][0].strip() and len(cells[0][0]) <= _WIDEST_INDENT and text.rstrip()[-1] in BARS
    return [Piece(*cell.span(), tidy(cell[0])) for cell in cells[is_indent:]]


def _with_figures_joined(lines: Iterator[Line]) -> Iterator[Line]:
    """Join the figures that a single space has split, such as 1 1/8 and 16 000."""
    header_count = 0
    for line in lines:
        joins = _joins(line.pieces, header_count)
        if sum(is_numeric(piece.text) for piece in line.pieces) < 2:
            header_count = len(line.pieces)
        joined: list[Piece] = []
        for index, piece in enumerate(line.pieces):
            if index in joins:
                before = joined.pop()
                piece = Piece(before.start, piece.end, f"{before.text} {piece.text}")
            joined.append(piece)
        yield Line(line.number, joined)


def _joins(pieces: list[Piece], header_count: int) -> set[int]:
    """The pieces that belong with the one before. 12 100 is joined only if that leaves one figure for each header."""
    after_a_whole_number = {
        index: after.text
        for index, (before, after) in enumerate(pairwise(pieces), start=1)
        if after.start == before.end + 1 and re.fullmatch(r"[-−]?[0-9]{1,3}", before.text)
    }
    thousands = {index for index, text in after_a_whole_number.items() if _THOUSANDS.fullmatch(text)}
    sure = {index for index in thousands if pieces[index].text.startswith("0")}
    sure |= {index for index, text in after_a_whole_number.items() if _FRACTION.fullmatch(text)}
    matches_the_headers = header_count > 1 and len(pieces) - len(sure | thousands) == header_count
    return sure | thousands if matches_the_headers and not pieces[0].is_words else sure
