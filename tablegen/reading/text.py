"""Text of any kind: which kind it is, and how it may be cut into cells."""

import re
from collections.abc import Callable, Iterator
from functools import partial

from tablegen.basics import limits
from tablegen.reading.cells import read_cell
from tablegen.reading.delimited import separated_rows
from tablegen.reading.html import html_rows, is_html
from tablegen.reading.latex import is_latex, latex_rows
from tablegen.reading.markdown import is_markdown, markdown_rows
from tablegen.reading.plaintext import BARS, aligned_rows, loose_rows, ruled_rows
from tablegen.reading.rows import Row, Sheet

_SAMPLE_LINES = 200  # This is enough to show how a file is cut.
_LINES_SEARCHED = 4_000  # The figures may come after a long preface.
_MIN_SHARE_OF_BEST_CUT = 0.6  # A cut that leaves fewer digits in figures than this is not worth a search.

_Cut = Callable[[list[str]], list[Row]]


def text_sheets(text: str) -> Iterator[Sheet]:
    """The likely ways to cut the text, best first. The best leaves the most digits in cells that read as figures."""
    lines = text.split("\n")
    limits.SHEET_CELLS.enforce(len(lines))
    sample = [line for line in lines if line.strip()][:_SAMPLE_LINES]
    is_marked_up = not is_markdown(sample) and (is_html(text) or is_latex(text))
    if is_marked_up and text.lstrip()[:1] in "<\\%":
        yield Sheet(html_rows(text) if is_html(text) and text.lstrip()[0] == "<" else _marked_up_rows(text))
        return
    if is_marked_up:
        yield Sheet(_marked_up_rows(text))
    numeric = [line for line in lines[:_LINES_SEARCHED] if _is_mostly_digits(line)][:_SAMPLE_LINES]
    cuts = list(_cuts(sample, numeric))
    scores = [_share_in_figures(cut, numeric) for _, cut in cuts]
    for score, (separator, cut) in sorted(zip(scores, cuts, strict=True), key=lambda pair: -pair[0]):
        if score >= _MIN_SHARE_OF_BEST_CUT * max(scores):
            yield Sheet(cut(lines), separator=separator, lines=lines)


def _marked_up_rows(text: str) -> list[Row]:
    return latex_rows(text) if is_latex(text) else html_rows(text)


def _cuts(sample: list[str], numeric: list[str]) -> Iterator[tuple[str, _Cut]]:
    def is_used(marks: str) -> bool:
        return any(mark in line for line in numeric or sample for mark in marks)

    if is_used("\t"):
        yield "\t", partial(separated_rows, "\t")
    if is_used(BARS):
        is_drawn = any(re.search(r"[-=_]\+|\+[-=_]|___|[─━═]", line) for line in sample)
        yield "|", markdown_rows if is_used("|") and not is_drawn else ruled_rows
    if is_used("|") and is_markdown(sample):  # Any other cut would leave its escapes in the cells.
        return
    if is_used(";"):
        yield ";", partial(separated_rows, ";")
    # A comma that stands only between digits, where spaces separate the figures, is a decimal or thousands mark.
    if is_used(",") and any(re.search(r",(?![0-9])|(?<![0-9]),|^\S*,\S*$", line.strip()) for line in sample):
        yield ",", partial(separated_rows, ",")
    yield " ", aligned_rows
    yield " ", loose_rows


def _digits(text: str) -> int:
    return len(re.findall("[0-9]", text))


def _is_mostly_digits(line: str) -> bool:
    return _digits(line) > len(re.findall(r"[^\W\d_]", line))


def _share_in_figures(cut: _Cut, lines: list[str]) -> float:
    """The share of the digits that a cut leaves in figures. A line that is not cut at all counts for nothing."""
    cells = [part for row in cut(lines) if len(row.cells) > 1 for cell in row.cells for part in cell.split("\n")]
    in_figures = sum(_digits(cell) for cell in cells if read_cell(cell).number is not None)
    return round(in_figures / max(sum(map(_digits, lines)), 1), 1)
