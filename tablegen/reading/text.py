"""Text of any kind: which kind it is, and how it may be cut into cells."""

import re
from collections.abc import Callable, Iterator
from dataclasses import replace
from functools import partial
from itertools import islice
from operator import attrgetter

from tablegen.basics import limits
from tablegen.reading.cells import read_cell
from tablegen.reading.delimited import separated_rows
from tablegen.reading.extents import extents_in
from tablegen.reading.html import html_sheet, is_html, tables_apart
from tablegen.reading.latex import is_latex, latex_rows
from tablegen.reading.markdown import is_markdown, markdown_rows
from tablegen.reading.plaintext import BARS, aligned_rows, loose_rows, rough_rows, ruled_rows
from tablegen.reading.rows import Row, Sheet

COMMAS, BARS_CUT = "commas", "bars"
SEPARATORS = {"tabs": "\t", "semicolons": ";", COMMAS: ","}  # by the name of the cut

_SAMPLE_LINES = 200  # This is enough to show how a table is cut.
_MIN_LINES_SCORED = 3  # Fewer may be dates or references in the prose.
_MIN_SHARE_OF_BEST_CUT = 0.6  # A cut that leaves fewer digits in figures than this is not worth a search.
_MIN_SHARE_IN_A_TABLE = 0.5  # Lines with fewer of their digits in figures, however they are cut, are formulas or prose.
_MIN_SHARE_RULED = 0.9  # If so many lines have bars, the bars are the columns,
_WORTH_OF_RULES = 0.25  # even if they leave this share more of the digits among words, as in "2 boxes".
_MAX_LINES_OF_A_BOOK = 100_000  # A longer text was written by a program, which cuts all of it in one way.

_Cut = Callable[[list[str]], list[Row]]


def count_of_numbers(text: str) -> int:
    """A quick count, which is low if anything, since it takes 1,234 for one number. Markup is not counted."""
    return 0 if is_html(text) else len(re.findall(r"[0-9]+(?:,[0-9]{3}\b){0,3}(?:[./·][0-9]+)*", text))


def text_sheets(text: str) -> Iterator[Sheet]:
    """The likely ways to cut the text, best first."""
    limits.SHEET_CELLS.enforce(text.count("\n"))
    if marked_up := _marked_up_sheet(text):
        yield marked_up
        if text.lstrip()[:1] in "<\\%":
            return
    plain, tables = (text, []) if marked_up else _without_html_tables(text)
    for rank, sheet in enumerate(plain_sheets(plain.split("\n"))):
        yield _with_rows(sheet if rank else _with_each_table_cut_alone(sheet), tables)


def book_sheet(text: str) -> Sheet:
    """The text, cut only well enough to show where its tables are."""
    limits.SHEET_CELLS.enforce(text.count("\n"))
    title = re.search(r"(?m)^Title: (.+)", text)
    plain, tables = _without_html_tables(text)
    lines = plain.split("\n")
    sheet = _marked_up_sheet(text) or _with_rows(Sheet(rough_rows(lines), lines=lines), tables)
    return replace(sheet, title=title[1].strip()) if title else sheet


def _marked_up_sheet(text: str) -> Sheet | None:
    """A page of HTML or LaTeX. Markdown and plain text are neither, even if they have a table in HTML."""
    is_a_whole_page = re.match(r"(?i)\s*<(?:!doctype|html|\?xml)", text)
    if not is_a_whole_page and is_markdown(text.split("\n", _MAX_LINES_OF_A_BOOK)):
        return None
    if is_latex(text) and not (is_html(text) and text.lstrip()[0] == "<"):
        return Sheet(latex_rows(text))
    has_other_tags = is_html(text) and re.search(r"(?i)\A\s*<|<(?:html|body|p|h[1-6]|pre)[\s>]", text)
    return html_sheet(text) if has_other_tags else None


def _without_html_tables(text: str) -> tuple[str, list[Row]]:
    if not is_html(text):
        return text, []
    plain, tables = tables_apart(text)
    return plain, html_sheet(tables).rows


def _with_rows(sheet: Sheet, rows: list[Row]) -> Sheet:
    if not rows:
        return sheet
    return replace(sheet, rows=sorted([*(row for row in sheet.rows if any(row.cells)), *rows], key=attrgetter("line")))


def plain_sheets(lines: list[str]) -> Iterator[Sheet]:
    """The best cut leaves the most digits in cells that read as figures."""
    scored = _scored_cuts(lines)
    for score, name, cut in scored:
        if score >= _MIN_SHARE_OF_BEST_CUT * scored[0][0]:
            yield Sheet(cut(lines), cut=name, lines=lines)


def _with_each_table_cut_alone(sheet: Sheet) -> Sheet:
    """Where the cut that suits most of a text fails on one of its tables, give that table its own."""
    lines, rows = list(sheet.lines), sheet.rows
    has_several_parts = len(lines) <= _MAX_LINES_OF_A_BOOK and "" in lines[:-1]
    extents = extents_in(Sheet(rough_rows(lines), lines=lines)) if has_several_parts else []
    for extent in extents if len(extents) > 1 else ():
        own = lines[extent.first - 1 : extent.last]
        scored = _scored_cuts(own)
        best, _, cut = scored[0]
        present = next((score for score, name, _ in scored if name == sheet.cut), 0)
        if best >= _MIN_SHARE_IN_A_TABLE and present < _MIN_SHARE_OF_BEST_CUT * best:
            others = [row for row in rows if not extent.first <= row.line <= extent.last]
            recut = [row._replace(line=row.line + extent.first - 1) for row in cut(own)]
            rows = sorted(others + recut, key=attrgetter("line"))
    return replace(sheet, rows=rows)


def _scored_cuts(lines: list[str]) -> list[tuple[float, str, _Cut]]:
    sample = list(islice(filter(str.strip, lines), _SAMPLE_LINES))
    numeric = list(islice(filter(_is_mostly_digits, lines), _SAMPLE_LINES))
    if len(numeric) < _MIN_LINES_SCORED:  # Rows with long names, such as "Boiled oil  14.5 lbs.", are mostly letters.
        numeric = list(filter(_digits, sample))
    scored = [(_share_in_figures(cut, numeric), name, cut) for name, cut in _cuts(lines, sample, numeric)]
    is_ruled = sum(not set(BARS).isdisjoint(line) for line in numeric) > _MIN_SHARE_RULED * len(numeric)
    return sorted(scored, key=lambda one: -one[0] - _WORTH_OF_RULES * (is_ruled and one[1] == BARS_CUT))


def _cuts(lines: list[str], sample: list[str], numeric: list[str]) -> Iterator[tuple[str, _Cut]]:
    def is_used(marks: str) -> bool:
        return any(mark in line for line in numeric or sample for mark in marks)

    if is_used("\t"):
        yield "tabs", partial(separated_rows, "\t")
    if is_used(BARS):
        is_drawn = any(re.search(r"[-=_]\+|\+[-=_]|___|[─━═]", line) for line in lines[:_MAX_LINES_OF_A_BOOK])
        yield BARS_CUT, markdown_rows if is_used("|") and not is_drawn else ruled_rows
    if is_used("|") and is_markdown(sample):  # Any other cut would leave its escapes in the cells.
        return
    if is_used(";"):
        yield "semicolons", partial(separated_rows, ";")
    # A comma that stands only between digits, where spaces separate the figures, is a decimal or thousands mark.
    if is_used(",") and any(re.search(r",(?![0-9])|(?<![0-9]),|^\S*,\S*$", line.strip()) for line in sample):
        yield COMMAS, partial(separated_rows, ",")
    yield "wide gaps", aligned_rows
    yield "spaces", loose_rows


def _digits(text: str) -> int:
    return len(re.findall("[0-9]", text))


def _is_mostly_digits(line: str) -> bool:
    return _digits(line) > len(re.findall(r"[^\W\d_]", line))


def _share_in_figures(cut: _Cut, lines: list[str]) -> float:
    """The share of the digits that a cut leaves in figures. A line that is not cut at all counts for nothing."""
    cells = [part for row in cut(lines) if len(row.cells) > 1 for cell in row.cells for part in cell.split("\n")]
    in_figures = sum(_digits(cell) for cell in cells if read_cell(cell).number is not None)
    return round(in_figures / max(sum(map(_digits, lines)), 1), 1)
