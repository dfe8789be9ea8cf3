"""Markdown tables, and any others whose cells stand between bars but not under one another."""

import html
import re

from tablegen.basics import limits
from tablegen.reading.html import with_scripts_spelt
from tablegen.reading.latex import without_tex
from tablegen.reading.rows import Row, tidy

_EMPHASIS = re.compile(r"(?<![\\\w])(\*{1,3}|_{1,3}|`+)(?=\S)(.{1,200}?)(?<=[^\s\\])\1(?!\w)")
_MATH = re.compile(r"(?<!\\)\$+(.{1,200}?)(?<!\\)\$+|\\\((.{1,200}?)\\\)")
_LINK = re.compile(r"(?<!\\)\[([^\[\]]{1,200})\]\([^()]{0,500}\)")
_RULE = re.compile(r"[-:| ]*-[-:| ]*")


def is_markdown(lines: list[str]) -> bool:
    return any("|" in line and _RULE.fullmatch(line) for line in lines)


def markdown_rows(lines: list[str]) -> list[Row]:
    limits.SHEET_CELLS.enforce(sum(line.count("|") for line in lines))
    rows = []
    for number, line in enumerate(lines, start=1):
        if not _RULE.fullmatch(line):
            cells = re.split(r"(?<!\\)\|", re.sub(r"^\||^#+ |(?<!\\)\|$", "", line.strip()))
            rows.append(Row(number, [_unmarked(cell.strip()) for cell in cells]))
    return rows


def _unmarked(cell: str) -> str:
    if re.search(r"[*_`$\\<&\[]", cell):
        cell = _MATH.sub(lambda math: without_tex(math[1] or math[2]), _LINK.sub(r"\1", cell))
        cell = _EMPHASIS.sub(r"\2", _EMPHASIS.sub(r"\2", cell))
        cell = re.sub(r"</?[a-zA-Z][^<>]*>", "", with_scripts_spelt(re.sub(r"<br ?/?>", "\n", cell)))
        cell = html.unescape(re.sub(r"\\([^\w\s]|_)", r"\1", cell))
    return tidy(cell)
