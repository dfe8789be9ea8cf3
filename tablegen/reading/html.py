"""The tables of an HTML page, with the words between them. Nothing that the page names is fetched or run."""

import html
import re
from collections.abc import Iterator
from itertools import count, groupby
from typing import TYPE_CHECKING
from xml.etree.ElementTree import Element

from tablegen.basics.richtext import one_line
from tablegen.errors import InputError
from tablegen.reading.plaintext import BARS, aligned_rows, ruled_rows
from tablegen.reading.rows import Row, Sheet, tidy
from tablegen.reading.spans import SpannedRows

if TYPE_CHECKING:
    from tablegen.reading.hidden import HiddenElements

_NEVER_SHOWN = {"script", "style", "title", "template", "svg", "head", "noscript"}
_LINE = "data-tablegen-line"
_TO_THE_END = 65_534  # This is the longest span that the standard allows.
_BLOCKS = {"p", "div", "br", "li", "caption", "figcaption", "hr", "h1", "h2", "h3", "h4", "h5", "h6"}
_SUPERSCRIPTS = str.maketrans("0123456789-−–", "⁰¹²³⁴⁵⁶⁷⁸⁹⁻⁻⁻")
# XHTML may close any element in its opening tag. HTML does not, so a <title/> would swallow the rest of the page.
_CLOSED_AT_ONCE = re.compile(r"<(title|script|style|textarea|a|span|div|p|td|th|tr|sup|sub)((?:\s[^<>]*)?)/>", re.I)
_TABLE = re.compile(r"(<table[\s>].*?(?:</table\s*>|\Z))", re.I | re.S)


def is_html(text: str) -> bool:
    return bool(re.search(r"(?<!\\)<(?:table|html)[\s>]", text, re.I))


def declared_encoding(data: bytes) -> str | None:
    """A page that says it is Latin-1 is read as browsers read it."""
    found = re.search(rb"<meta[^>]{0,200}charset=[\"']?([-\w]{1,20})", data[:4000], re.I)
    name = found[1].decode().lower() if found else None
    return "cp1252" if name in ("iso-8859-1", "us-ascii") else name


def with_scripts_spelt(text: str) -> str:
    """<sup>3</sup>/<sub>16</sub> is a fraction, f<sub>c</sub> is f_c, and any other superscript stays one."""
    text = re.sub(r"<(su[bp])>\s*</\1>", " ", text)
    text = re.sub(r"<sup>\s*([0-9]+)\s*</sup>\s*(?:/|⁄|&frasl;)\s*(?:<sub>)?\s*([0-9]+)\s*(?:</sub>)?", r" \1/\2", text)
    text = re.sub(r"<sup>\s*([-−–]?[0-9]+)\s*</sup>", lambda digits: digits[1].translate(_SUPERSCRIPTS), text)
    return re.sub("</su[bp]>", "", re.sub(r"<sup>(?=\w</sup>)", "^", text).replace("<sup>", "").replace("<sub>", "_"))


def tables_apart(text: str) -> tuple[str, str]:
    """A text with its HTML tables left out, and those tables alone. Every line keeps its number in both."""
    parts = _TABLE.split(text)

    def only(parity: int) -> str:
        return "".join(part if index % 2 == parity else "\n" * part.count("\n") for index, part in enumerate(parts))

    return only(0), only(1)


def html_sheet(text: str) -> Sheet:
    import tinyhtml5

    from tablegen.reading.hidden import HiddenElements

    text = _CLOSED_AT_ONCE.sub(r"<\1\2></\1>", text)
    # The tree does not say where an element began, so each tag is first given its line.
    opening = re.compile(rf"<(?:{'|'.join([*_BLOCKS, 'tr', 'td', 'th', 'pre'])})(?=[\s>/]|$)", re.I)
    numbered = (opening.sub(rf'\g<0> {_LINE}="{number}" ', line) for number, line in zip(count(1), text.split("\n")))
    root = tinyhtml5.parse("\n".join(numbered), namespace_html_elements=False)
    try:
        page = _Page(HiddenElements(root))
        page.add(root)
    except RecursionError:
        raise InputError("its elements are nested too deeply to read. Save the table alone, or as CSV.") from None
    page.end_words()
    return Sheet(page.grid.rows, title=one_line(root.findtext("head/title") or ""))


class _Page:
    """Collects the rows of each table, and a row for each run of words between tables."""

    def __init__(self, hidden: "HiddenElements") -> None:
        self.grid, self._removed, self._invisible = SpannedRows(), hidden.removed, hidden.invisible
        self._page_numbers = hidden.page_numbers
        self._words: list[str] = []
        self._line = 1

    def _is_shown(self, element: Element) -> bool:
        if not isinstance(element.tag, str) or element.tag.rpartition("}")[2] in _NEVER_SHOWN:
            return False
        return element not in self._removed and element not in self._invisible

    def _shown_in(self, element: Element, *tags: str) -> list[Element]:
        return [child for child in element if child.tag in tags and self._is_shown(child)]

    def _note_page_number(self, element: Element) -> None:
        if element in self._page_numbers:
            words = re.findall(r"\w+", "".join(element.itertext()).strip() or element.get("title", ""))
            self.grid.folio = words[-1] if words else self.grid.folio

    def add(self, element: Element) -> None:
        self._note_page_number(element)
        if not self._is_shown(element):
            return
        # A table that holds other tables only lays out the page.
        is_table = element.tag == "table" and element.find(".//table") is None
        if is_table or element.tag in (*_BLOCKS, "pre", "td", "th"):
            self.end_words()
            self._line = int(element.get(_LINE, self._line))
        if is_table:
            self._add_table(element)
        elif element.tag == "pre":
            text = _unescaped("".join(self._spelt(element, keeps_spaces=True)))
            rows = _preformatted_rows(text)
            self.grid.rows += [row._replace(line=row.line + self._line, folio=self.grid.folio) for row in rows]
        elif element.tag in ("sub", "sup"):
            self._words += self._spelt(element)
        else:
            self._words.append(_escaped(element.text))
            for child in element:
                self.add(child)
                self._words.append(_escaped(child.tail))
            if element.tag in _BLOCKS:
                self.end_words()

    def end_words(self) -> None:
        self.grid.add_words(self._line, tidy(_unescaped("".join(self._words))))
        self._words = []

    def _add_table(self, table: Element) -> None:
        for caption in self._shown_in(table, "caption"):
            self.add(caption)
        self.grid.begin_table()
        groups = [*self._shown_in(table, "thead", "tbody"), *self._shown_in(table, "tfoot")]
        for group in groups:
            for row in self._shown_in(group, "tr"):
                cells = [cell for cell in row if cell.tag in ("td", "th") and cell not in self._removed]
                if not cells:
                    self.grid.skip_rows(1)
                    continue
                self._line = int(row.get(_LINE) or cells[0].get(_LINE) or self._line)
                self._add_row(cells)
            self.grid.end_spans()

    def _add_row(self, cells: list[Element]) -> None:
        for element in (element for cell in cells for element in cell.iter()):
            self._note_page_number(element)
        self.grid.add_row(self._line, [self._cell(cell) for cell in cells])
        row = self.grid.rows[-1]
        if len(row.cells) == len(cells) and "\n" in "".join(row.cells):
            self.grid.rows[-1] = row._replace(cell_lines=tuple(_lines_in(cell, self._line) for cell in cells))

    def _cell(self, cell: Element) -> tuple[str, int, int]:
        down = _TO_THE_END if cell.get("rowspan") == "0" else _count(cell.get("rowspan"))
        return tidy(_unescaped("".join(self._spelt(cell)))), down, _count(cell.get("colspan"))

    def _spelt(self, element: Element, keeps_spaces: bool = False) -> Iterator[str]:
        """Its text, escaped, with a line break between blocks and the tags of subscripts and superscripts kept."""
        if not self._is_shown(element):
            return
        marks = _marks_around(element.tag)
        yield marks[0] + _escaped(element.get("alt") if element.tag == "img" else element.text, keeps_spaces)
        is_a_header = element.tag == "th" and element.get("scope") != "row"
        for child in element:
            is_a_numerator = (
                child.tag != "sup" and (child.text or "").isdigit() and (child.tail or "")[:1] in ("/", "⁄")
            )
            yield " " if is_a_numerator else ""  # So 2<span>1</span>/<span>4</span> is 2 1/4, and not 21/4.
            yield from self._spelt(child, keeps_spaces)
            ends_a_line = is_a_header and child.tag == "span" and child.tail == " "
            yield "\n" if ends_a_line else _escaped(child.tail, keeps_spaces)
        yield "" if element.tag == "br" else marks[1]


def _preformatted_rows(text: str) -> Iterator[Row]:
    """A whole book may stand in one <pre>, so paragraphs with bars and those without are cut apart."""
    offset = 0
    for is_ruled, paragraphs in groupby(text.split("\n\n"), lambda paragraph: not set(BARS).isdisjoint(paragraph)):
        lines = "\n\n".join(paragraphs).split("\n")
        yield from (row._replace(line=row.line + offset) for row in (ruled_rows if is_ruled else aligned_rows)(lines))
        offset += len(lines) + 1


def _lines_in(cell: Element, row_line: int) -> tuple[int, ...]:
    """The line of the file on which the cell's text begins, and that on which it goes on after each <br>."""
    starts = [(cell, cell.text or ""), *((mark, mark.tail or "") for mark in cell.iter("br"))]
    return tuple(
        int(element.get(_LINE, row_line)) + text[: len(text) - len(text.lstrip())].count("\n")
        for element, text in starts
    )


def _marks_around(tag: str) -> tuple[str, str]:
    if tag in ("sub", "sup"):
        return f"<{tag}>", f"</{tag}>"
    return ("\n", "\n") if tag in _BLOCKS else ("", "")


def _escaped(text: str | None, keeps_spaces: bool = False) -> str:
    return html.escape(text or "") if keeps_spaces else re.sub(r"[ \t\n]+", " ", html.escape(text or ""))


def _unescaped(spelt: str) -> str:
    return html.unescape(with_scripts_spelt(spelt))


def _count(span: str | None) -> int:
    """As browsers do, this reads the first digits, and ignores what follows them."""
    digits = re.match(r"\s*\+?([0-9]{1,4})(?![0-9])", span or "")
    return max(int(digits[1]), 1) if digits else 1
