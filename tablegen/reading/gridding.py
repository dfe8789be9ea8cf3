"""From pieces of text that stand along lines to rows of cells. Plain text, PDF and scans all come this way."""

import math
from collections import Counter
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass
from itertools import groupby, pairwise
from typing import NamedTuple

from tablegen.basics import limits
from tablegen.reading.cells import is_numeric, read_cell
from tablegen.reading.rows import Row

_COST_OF_SKIPPING_A_COLUMN = 0.3  # It is set against the logarithm of the ratio of a figure to the one above it.
_MAX_COLUMNS = 2 * limits.COLUMNS.most  # A wider line is not aligned by anyone, and is taken in order.
_MAX_COLUMNS_BY_TRIAL = 60  # Trials take time that grows as the square of the width.
_MAX_HEADER_LINES = 8  # More lines of words than this separate two tables.
_MAX_NUMBERED_HEADERS = 2  # A longer run of numbers is figures.
_MAX_EMPTY_COLUMNS = 2  # More headers than this without figures are really words that were cut apart.
_LINES_SAMPLED = 400  # This is enough to find the columns.
_UNCLEAR = "Its line has {} cells than the others, so it is unclear which is which."
OUT_OF_STEP = "Its line is out of step with the columns, so it is unclear which cell is which."


class Piece(NamedTuple):
    """Some text, and where it starts and ends along its line."""

    start: float
    end: float
    text: str

    @property
    def is_words(self) -> bool:
        return not is_numeric(self.text) and read_cell(self.text).kind not in ("blank", "ditto", "dash")


class Line(NamedTuple):
    """The pieces of a ruled line reach from one upright rule to the next, and may be empty.

    Those of a line that `is_exact` stand where a printer put them, so their places can be trusted.
    A line of a scan that stands in a ruled frame knows where that frame's `columns` start and end.
    """

    number: int
    pieces: list[Piece]
    is_ruled: bool = False
    is_exact: bool = False
    columns: tuple[tuple[float, float], ...] = ()

    @property
    def is_figures(self) -> bool:
        """Whether this is a row of figures. It may begin with a label of several words, or end with a remark."""
        filled = [piece for piece in self.pieces if piece.text]
        figures = sum(not piece.is_words for piece in filled)
        phrases = sum(is_words for is_words, _ in groupby(filled, lambda piece: piece.is_words))
        is_errors = bool(filled) and filled[0].is_words and filled[-1].text.startswith("±")
        if is_errors or not any(is_numeric(piece.text) for piece in filled):
            return False
        return 2 * figures > len(filled) or (figures > phrases and 3 * figures > len(filled))


@dataclass
class _Columns:
    """Where each column stands. Where they are not `aligned`, only the order of a line's pieces tells."""

    spans: list[tuple[float, float]]
    aligned: bool = True
    of_words: frozenset[int] = frozenset()

    def under(self, piece: Piece) -> list[int]:
        return [index for index, (start, end) in enumerate(self.spans) if piece.start < end and start < piece.end]

    def nearest(self, piece: Piece) -> int:
        middle = piece.start + piece.end
        return min(self.under(piece) or range(len(self.spans)), key=lambda index: abs(sum(self.spans[index]) - middle))

    def holds(self, line: Line) -> bool:
        """Whether each piece stands in one column, and has it to itself."""
        places = [self.under(piece) for piece in line.pieces]
        return all(len(place) == 1 for place in places) and len({place[0] for place in places}) == len(places)

    def take_in(self, line: Line) -> bool:
        """Widen and add columns to suit the line, unless it would run two together."""
        places = [self.under(piece) for piece in line.pieces]
        taken = [index for place in places for index in place]
        if any(len(place) > 1 for place in places) or len(set(taken)) < len(taken):
            return False
        for piece, place in zip(line.pieces, places, strict=True):
            if place:
                start, end = self.spans[place[0]]
                self.spans[place[0]] = min(start, piece.start), max(end, piece.end)
            else:
                self.spans.append((piece.start, piece.end))
        self.spans.sort()
        return True

    def close_up(self, lines: list[Line]) -> None:
        """Merge two narrow neighbouring columns if no line has a piece in both, as one column that wanders."""
        if len(self.spans) > _MAX_COLUMNS_BY_TRIAL:
            return
        filled = [{self.nearest(piece) for piece in line.pieces} for line in lines]
        for index in reversed(range(1, len(self.spans))):
            (start, end), (next_start, next_end) = self.spans[index - 1 : index + 1]
            is_near = next_start - end < min(end - start, next_end - next_start) / 2
            if is_near and not any({index - 1, index} <= line for line in filled):
                self.spans[index - 1 : index + 1] = [(start, next_end)]
                filled = [line | {index - 1} if index in line else line for line in filled]


def gridded(lines: Iterable[Line]) -> list[Row]:
    """Each run of figures either continues in the last run's columns or has its own. Words go by the figures below."""
    rows: list[Row] = []
    columns = _Columns([])
    waiting: list[Line] = []
    for (words, figures), (between, following) in pairwise([*_runs(lines), ([], [])]):
        words, waiting = waiting + words, []
        keeps_columns = _continues(words, figures, columns)
        may_start_a_table = not keeps_columns or (bool(words) and not _continues(between, following, columns))
        if figures and may_start_a_table and _are_headers(figures, between, following):
            waiting = words + figures
            continue
        if figures and not keeps_columns:
            columns = _columns_of(figures, words)
        elif not columns.spans:
            columns = _columns_of_a_list(words)
        rows += [_row_of_words(line, columns) for line in words]
        rows += _rows_of_figures(figures, columns)
    return rows


def _rows_of_figures(lines: list[Line], columns: _Columns) -> Iterator[Row]:
    above: list[str] = []  # The last text in each column.
    for line in lines:
        yield (row := _row_of_figures(line, columns, above))
        above = [row.cell(index) or "".join(above[index : index + 1]) for index in range(len(columns.spans))]


def _runs(lines: Iterable[Line]) -> Iterator[tuple[list[Line], list[Line]]]:
    """Each run of lines of figures, with the lines of words above it."""
    words: list[Line] = []
    figures: list[Line] = []
    for line in lines:
        if figures and line.columns != figures[-1].columns and line.columns:
            yield words, figures
            words, figures = [], []
        if line.is_figures and len(line.pieces) > 1:
            figures.append(line)
            continue
        if figures:
            yield words, figures
            words, figures = [], []
        words.append(line)
    yield words, figures


def _are_headers(figures: list[Line], between: list[Line], following: list[Line]) -> bool:
    """Whether a line or two of numbers stand over the columns of the figures that follow.

             12      15        <- these take their columns from the rows below
    p         k       k
    .004    .266    .292
    """
    is_smaller = sum(len(line.pieces) for line in figures) < sum(len(line.pieces) for line in following)
    is_shorter = len(figures) < len(following) or figures[0].pieces[0].is_words
    if len(figures) > _MAX_NUMBERED_HEADERS or len(between) > _MAX_HEADER_LINES or not (is_smaller and is_shorter):
        return False
    columns = _columns_of(following, between)
    if not columns.aligned or len(columns.spans) > _MAX_COLUMNS_BY_TRIAL:
        return False
    numbers = [[piece for piece in line.pieces if is_numeric(piece.text)] for line in figures]
    return all(len({columns.nearest(piece) for piece in line}) == len(line) for line in numbers)


def _continues(words: list[Line], figures: list[Line], columns: _Columns) -> bool:
    """Whether figures go on in the columns of the last run, though some of those may now be empty."""
    if figures and figures[0].columns:
        return list(figures[0].columns) == columns.spans
    if not columns.spans or len(columns.spans) > _MAX_COLUMNS_BY_TRIAL:
        return False
    if not columns.aligned:
        return len(words) == 1 and len(figures) == 1
    return all(map(columns.holds, figures[:_LINES_SAMPLED]))


def _columns_of(figures: list[Line], words: list[Line]) -> _Columns:
    """The columns of a run: by its printed rules, or else by where its pieces stand, or else only by their order."""
    if figures[0].columns:
        return _Columns(list(figures[0].columns))
    counts = Counter(len(line.pieces) for line in figures)
    usual, are_all_as_long = max(counts, key=lambda count: (counts[count], count)), len(counts) == 1
    sample = figures[:: math.ceil(len(figures) / _LINES_SAMPLED)]
    sample.sort(key=lambda line: (len(line.pieces) != usual, -len(line.pieces), line.pieces[0].is_words))
    if usual > (_MAX_COLUMNS_BY_TRIAL if are_all_as_long else _MAX_COLUMNS) or not _are_spaced(figures):
        return _in_order(sample)
    columns = _Columns([])
    misfits = sum(not columns.take_in(line) for line in sample)
    columns.close_up(sample)
    headers = words[-1] if words else Line(0, [])
    has_phantom_columns = are_all_as_long and usual < len(columns.spans) != len(headers.pieces)
    has_many_misfits = misfits > 1 and 3 * misfits > len(sample)
    if not figures[0].is_exact and (has_phantom_columns or has_many_misfits):
        return _in_order(sample)
    return _with_empty_columns(columns, headers)


def _columns_of_a_list(lines: list[Line]) -> _Columns:
    """The columns of a typed table in which no line is mostly figures.

    Litharge      412
    Boiled oil    873
    """
    typed = (line for line in lines if len(line.pieces) > 1 and not line.is_exact and not _is_prose(line, 1))
    entries = [line for line in typed if any(is_numeric(piece.text) for piece in line.pieces)]
    return _columns_of(entries, []) if len(entries) > 1 else _Columns([])


def _with_empty_columns(columns: _Columns, headers: Line) -> _Columns:
    """A header with nothing under it is that of an empty column.

    p       k      Remarks      <- three columns
    .004    .292
    """
    widened = _Columns(list(columns.spans))
    has_spare_headers = 0 < len(headers.pieces) - len(columns.spans) <= _MAX_EMPTY_COLUMNS
    return (
        widened
        if has_spare_headers and widened.take_in(headers) and len(widened.spans) == len(headers.pieces)
        else columns
    )


def _are_spaced(lines: list[Line]) -> bool:
    """Whether the typist added spaces to put the figures under one another."""
    gaps = (after.start - before.end for line in lines for before, after in pairwise(line.pieces))
    return len({line.pieces[0].start for line in lines}) > 1 or any(gap > 1 for gap in gaps) or lines[0].is_ruled


def _in_order(lines: list[Line]) -> _Columns:
    """A column for each figure of the usual line, and one wherever such lines have words between their figures."""
    shapes = [[piece.is_words for piece in _phrases(line.pieces)] for line in lines]
    counts = Counter(shape.count(False) for shape in shapes)
    figures = max(counts, key=lambda count: (counts[count] > 1 and count, counts[count], count))
    full = [shape for shape in shapes if shape.count(False) == figures]
    slots = sorted({shape[:index].count(False) for shape in full for index, is_words in enumerate(shape) if is_words})
    fullest = max(lines, key=lambda line: len(line.pieces) == figures + len(slots)).pieces
    spans = [(piece.start, piece.end) for piece in fullest] + [(math.inf, math.inf)] * len(slots)
    of_words = frozenset(slot + earlier for earlier, slot in enumerate(slots))
    return _Columns((spans + spans[-1:] * figures)[: figures + len(slots)], False, of_words)


def _phrases(pieces: Sequence[Piece]) -> list[Piece]:
    """The pieces, with each run of words made one."""
    runs = [(is_words, list(run)) for is_words, run in groupby(pieces, lambda piece: piece.is_words)]
    return [piece for is_words, run in runs for piece in ([_joined(run)] if is_words else run)]


def _joined(pieces: Sequence[Piece]) -> Piece:
    pieces = [piece for piece in pieces if piece.text != "—"] or pieces[:1]  # A dash beside a figure is a speck.
    if len(pieces) == 1:
        return pieces[0]
    return Piece(pieces[0].start, pieces[-1].end, " ".join(piece.text for piece in pieces if piece.text))


def _row_of_figures(line: Line, columns: _Columns, above: list[str]) -> Row:
    width = len(columns.spans)
    if line.columns:
        return _in_ruled_columns(line, columns)
    if line.is_exact and width <= _MAX_COLUMNS_BY_TRIAL and not columns.holds(line):
        return _by_position(line, columns)
    if len(line.pieces) == width and (not columns.of_words or not _are_shifted(line, columns)):
        return Row(line.number, [piece.text for piece in line.pieces])
    if columns.aligned and width <= _MAX_COLUMNS:
        return _by_position(line, columns)
    return _by_order(line, columns, above)


def _in_ruled_columns(line: Line, columns: _Columns) -> Row:
    """The line was cut at its frame's rules, so each piece belongs to the column that holds its middle."""
    placed: list[list[Piece]] = [[] for _ in columns.spans]
    for piece in line.pieces:
        middle = (piece.start + piece.end) / 2
        for index in _covered(piece, columns) if piece.is_words else [columns.nearest(Piece(middle, middle, ""))]:
            placed[index].append(piece)
    return Row(line.number, _texts(placed))


def _are_shifted(line: Line, columns: _Columns) -> bool:
    """Whether a row has the right number of pieces in the wrong places, as when a remark of two words fills a gap."""
    return len(_phrases(line.pieces)) < len(line.pieces) and not line.pieces[0].is_words


def _by_position(line: Line, columns: _Columns) -> Row:
    placed: list[list[Piece]] = [[] for _ in columns.spans]
    doubt = ""
    for whole in line.pieces:
        for piece in _words_of(whole) if len(columns.under(whole)) > 1 else [whole]:
            placed[columns.nearest(piece)].append(piece)
            if len(columns.under(piece)) != 1 and not piece.is_words:
                doubt = OUT_OF_STEP
    return Row(line.number, _texts(placed), doubt)


def _words_of(piece: Piece) -> list[Piece]:
    if " " not in piece.text:
        return [piece]
    letter, start, words = (piece.end - piece.start) / len(piece.text), piece.start, []
    for word in piece.text.split(" "):
        words.append(Piece(start, start + len(word) * letter, word))
        start += (len(word) + 1) * letter
    return words


def _by_order(line: Line, columns: _Columns, above: list[str]) -> Row:
    """Place the pieces of a line whose spacing means nothing. If that takes a guess, the row is marked as doubtful."""
    pieces, width = _phrases(line.pieces), len(columns.spans)
    texts = [piece.text for piece in pieces]
    for_figures = [index for index in range(width) if index not in columns.of_words]
    if len(pieces) == width or len(pieces) > max(width, _MAX_COLUMNS_BY_TRIAL):
        return Row(line.number, texts)
    has_every_figure = sum(not piece.is_words for piece in pieces) == len(for_figures)
    if has_every_figure and not pieces[0].is_words:
        return Row(line.number, _with_remarks_last(pieces, for_figures, max(columns.of_words, default=width)))
    if len(pieces) > width:
        return Row(line.number, texts, _UNCLEAR.format("more"))
    if len(pieces) == len(for_figures):
        return Row(line.number, _placed(texts, for_figures, width))
    if pieces[0].is_words:  # This is the stub's header, and then numbers over the last columns.
        return Row(line.number, _placed(texts, [0, *range(width - len(pieces) + 1, width)], width))
    return Row(line.number, _placed(texts, _likeliest_places(texts, above, width), width), _UNCLEAR.format("fewer"))


def _with_remarks_last(pieces: list[Piece], for_figures: list[int], for_remarks: int) -> list[str]:
    figures = [piece.text for piece in pieces if not piece.is_words]
    if remarks := " ".join(piece.text for piece in pieces if piece.is_words):
        return _placed([*figures, remarks], [*for_figures, for_remarks], max(*for_figures, for_remarks) + 1)
    return _placed(figures, for_figures, max(for_figures) + 1)


def _placed(texts: list[str], positions: list[int], width: int) -> list[str]:
    cells = dict(zip(positions, texts, strict=True))
    return [cells.get(position, "") for position in range(width)]


def _likeliest_places(texts: list[str], above: list[str], width: int) -> list[int]:
    """The columns, in order, in which the figures are most like those above them."""
    if not above or width > _MAX_COLUMNS_BY_TRIAL:
        return list(range(len(texts)))

    def unlikeness(text: str, other: str) -> float:
        first, second = read_cell(text).number, read_cell(other).number
        return abs(math.log(abs(first / second))) if first and second else 1

    best: dict[int, tuple[float, list[int]]] = {-1: (0, [])}
    for index, text in enumerate(texts):
        best = {
            column: min(
                (
                    cost + unlikeness(text, above[column]) + (_COST_OF_SKIPPING_A_COLUMN if column > last + 1 else 0),
                    [*places, column],
                )
                for last, (cost, places) in best.items()
                if last < column
            )
            for column in range(index, width - len(texts) + index + 1)
        }
    return min(best.values())[1]


def _row_of_words(line: Line, columns: _Columns) -> Row:
    """A header is written in every column that it covers. A caption or a line of prose is one cell."""
    width, filled = len(columns.spans), [piece for piece in line.pieces if piece.text]
    if line.columns and len(line.columns) == width and len(line.pieces) > 1:
        return _in_ruled_columns(line, columns)
    if len(line.pieces) == width:
        return Row(line.number, [piece.text for piece in line.pieces])
    if not columns.aligned and len(filled) > 1 and width <= _MAX_COLUMNS:
        return _headers_in_order(line, columns)
    if _is_one_cell(line, columns):
        return Row(line.number, [_joined(line.pieces).text])
    placed: list[list[Piece]] = [[] for _ in columns.spans]
    for piece in filled:
        for index in _covered(piece, columns):
            placed[index].append(piece)
    return Row(line.number, _texts(placed))


def _is_one_cell(line: Line, columns: _Columns) -> bool:
    width = len(columns.spans)
    if not columns.aligned or not 0 < width <= _MAX_COLUMNS:
        return True
    is_alone_at_the_margin = len(line.pieces) == 1 and 2 * line.pieces[0].start <= sum(columns.spans[0])
    return is_alone_at_the_margin or _is_prose(line, width)


def _texts(placed: list[list[Piece]]) -> list[str]:
    return [_joined(cell).text if cell else "" for cell in placed]


def _is_prose(line: Line, width: int) -> bool:
    gaps = (after.start - before.end for before, after in pairwise(line.pieces))
    return not line.is_ruled and len(line.pieces) > width and all(gap <= 1 for gap in gaps)


def _covered(piece: Piece, columns: _Columns) -> list[int]:
    under = [index for index in columns.under(piece) if 2 * piece.start <= sum(columns.spans[index]) <= 2 * piece.end]
    return under if under and piece.is_words else [columns.nearest(piece)]


def _headers_in_order(line: Line, columns: _Columns) -> Row:
    """Such as 'Steel ratio n=10 n=12': the heads that hold numbers stand over the last columns."""
    texts, width = [piece.text for piece in line.pieces], len(columns.spans)
    numbered = len(list(next(groupby(reversed(texts), lambda text: any(map(str.isdigit, text))))[1]))
    if not any(map(str.isdigit, texts[-1])) or not 1 < numbered < width:
        return Row(line.number, [" ".join(texts)])
    return Row(line.number, [" ".join(texts[:-numbered]), *[""] * (width - numbered - 1), *texts[-numbered:]])
