"""Text files as rows: separated by tabs, semicolons or commas, in Markdown, or in columns of plain text."""

import csv
import html
import io
import re
from collections.abc import Callable, Iterator
from contextlib import suppress
from functools import partial

from tablegen.audit.reading.cells import DITTO, read_cell
from tablegen.audit.reading.plaintext import aligned_rows, loose_rows
from tablegen.audit.reading.rows import Row, tidy
from tablegen.basics import limits
from tablegen.errors import InputError

_SAMPLE_LINES = 200


def candidate_rows(text: str) -> Iterator[tuple[str, list[Row]]]:
    """The likely ways to cut the text, best first, each with its separator.

    The best leaves the most digits inside cells that read as figures.
    """
    lines = text.split("\n")
    limits.SHEET_CELLS.enforce(len(lines))
    sample = [line for line in lines if line.strip()][:_SAMPLE_LINES]
    worded = "".join(line for line in sample if re.search(r"[^\W\d]|^[\t;,|]", line))
    cutters: list[tuple[str, Callable[[list[str]], list[Row]]]] = [
        *(
            (mark, _markdown_rows if mark == "|" else partial(_separated_rows, mark))
            for mark in "\t|;,"
            if mark in worded
        ),
        (" ", aligned_rows),
        (" ", loose_rows),
    ]
    numeric = [line for line in sample if _digits(line) > len(re.findall(r"[^\W\d]", line))]
    scores = [_share_in_figures(cut, numeric) for _, cut in cutters]
    for score, (separator, cut) in sorted(zip(scores, cutters, strict=True), key=lambda pair: -pair[0]):
        if score >= 0.6 * max(scores):
            yield separator, cut(lines)


def _digits(text: str) -> int:
    return len(re.findall("[0-9]", text))


def _share_in_figures(cut: Callable[[list[str]], list[Row]], lines: list[str]) -> float:
    cells = [cell for row in cut(lines) for cell in row.cells]
    in_figures = sum(_digits(cell) for cell in cells if read_cell(cell).number is not None)
    return round(in_figures / max(sum(map(_digits, lines)), 1), 1)


def _separated_rows(separator: str, lines: list[str]) -> list[Row]:
    limits.SHEET_CELLS.enforce(sum(line.count(separator) for line in lines))
    lone_quote = re.compile(rf'(?<![^{separator}]) ?" ?(?![^{separator}])')

    def with_dittos(line: str) -> str:
        """A ditto mark typed bare would open a quoted field."""
        if '"' not in line:
            return line
        mended = lone_quote.sub(DITTO, line.replace('",,"', DITTO))
        return mended if mended.count('"') % 2 == 0 else line

    lines = [with_dittos(line) for line in lines]
    with suppress(csv.Error):
        reader = csv.reader(io.StringIO("\n".join(lines)), delimiter=separator, skipinitialspace=True, strict=True)
        rows, line = [], 1
        for cells in reader:
            rows.append(Row(line, [tidy(cell) for cell in cells]))
            line = reader.line_num + 1
        return rows
    try:  # a stray quote: take each line by itself, so that it cannot swallow those below
        return [
            Row(
                number,
                [tidy(cell) for cell in next(csv.reader([line], delimiter=separator, skipinitialspace=True), [])],
            )
            for number, line in enumerate(lines, start=1)
        ]
    except csv.Error:
        raise InputError(
            "a cell is far too long to be a figure or a head. Check that this is the right file."
        ) from None


def _markdown_rows(lines: list[str]) -> list[Row]:
    limits.SHEET_CELLS.enforce(sum(line.count("|") for line in lines))
    rows = []
    for number, line in enumerate(lines, start=1):
        cells = re.split(r"(?<!\\)\|", line.strip().removeprefix("|"))
        rows.append(Row(number, [_unmarked(cell.strip()) for cell in cells]))
    return rows


def _unmarked(cell: str) -> str:
    if emphasised := re.fullmatch(r"(\*{1,3}|_{1,3}|`)(.{1,200}?)\1", cell):
        cell = emphasised[2]
    cell = re.sub(r"</?(?:sub|i|b|em|strong)>", "", re.sub(r"<br ?/?>", "\n", cell.replace("<sub>", "_")))
    return tidy(html.unescape(re.sub(r"\\([^\w\s]|_)", r"\1", cell)))
