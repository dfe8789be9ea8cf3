"""The tables of an HTML page, with the words between them. Nothing that the page names is fetched or run."""

import html
import re
from html.parser import HTMLParser

from tablegen.audit.reading.plaintext import BARS, aligned_rows, ruled_rows
from tablegen.audit.reading.rows import Row, tidy
from tablegen.audit.reading.spans import SpannedRows

_UNSEEN = {"script", "style", "title", "template", "svg"}
_BLOCKS = {"p", "div", "br", "li", "caption", "figcaption", "hr", "h1", "h2", "h3", "h4", "h5", "h6"}
_SUPERSCRIPTS = str.maketrans("0123456789", "⁰¹²³⁴⁵⁶⁷⁸⁹")


def is_html(text: str) -> bool:
    return bool(re.search(r"(?<!\\)<(?:table|html)[\s>]", text, re.I))


def declared_encoding(data: bytes) -> str | None:
    """A page that says it is Latin-1 is read as browsers read it."""
    found = re.search(rb"<meta[^>]{0,200}charset=[\"']?([-\w]{1,20})", data[:4000], re.I)
    name = found[1].decode().lower() if found else None
    return "cp1252" if name in ("iso-8859-1", "us-ascii") else name


def with_scripts_spelt(text: str) -> str:
    """<sup>3</sup>/<sub>16</sub> is a fraction, f<sub>c</sub> is f_c, and any other superscript stays one."""
    text = re.sub(r"<sup>\s*([0-9]+)\s*</sup>\s*(?:/|⁄|&frasl;)\s*(?:<sub>)?\s*([0-9]+)\s*(?:</sub>)?", r" \1/\2", text)
    text = re.sub(r"<sup>\s*([0-9]+)\s*</sup>", lambda digits: digits[1].translate(_SUPERSCRIPTS), text)
    return re.sub("</su[bp]>", "", re.sub(r"<sup>(?=\w</sup>)", "^", text).replace("<sup>", "").replace("<sub>", "_"))


def html_rows(text: str) -> list[Row]:
    page = _Page()
    page.feed(text)
    page.close()
    page.handle_endtag("table")
    return page.grid.rows


class _Page(HTMLParser):
    """End tags are optional in a table, so each start tag closes whatever it must."""

    def __init__(self) -> None:
        super().__init__()
        self.grid = SpannedRows()
        self._text: list[str] = []
        self._line = 1
        self._cells: list[tuple[str, int, int]] | None = None
        self._spans: tuple[int, int] | None = None
        self._unseen = 0
        self._preformatted = False
        self._after_span = False

    def handle_starttag(self, tag: str, attrs: list[tuple[str, str | None]]) -> None:
        details = dict(attrs)
        self._unseen += tag in _UNSEEN
        if tag in ("td", "th"):
            self._end_text()
            if self._cells is None:
                self._cells, self._line = [], self.getpos()[0]
            self._spans = _count(details.get("rowspan")), _count(details.get("colspan"))
        elif tag == "img":
            self._text.append(html.escape(details.get("alt") or "") if self._spans else "")
        elif tag == "span" and details.get("class") == "pagenum":
            self._text.append("\n")
        else:
            self._mark(tag, f"<{tag}>")
        self._preformatted |= tag == "pre"

    def handle_endtag(self, tag: str) -> None:
        self._unseen = max(self._unseen - (tag in _UNSEEN), 0)
        if tag in ("td", "th"):
            self._end_text()
        else:
            self._mark(tag, f"</{tag}>")
        self._after_span = tag == "span"

    def _mark(self, tag: str, spelt: str) -> None:
        if tag in ("sub", "sup"):
            self._text.append(spelt)
        elif tag in ("tr", "table", "thead", "tbody", "tfoot"):
            self._end_text()
            if self._cells:
                self.grid.add_row(self._line, self._cells)
            self._cells = None
            if tag == "table":
                self.grid.start_table()
        elif tag in _BLOCKS and (self._spans or self._preformatted):
            self._text.append("\n")
        elif tag in _BLOCKS or tag == "pre":
            self._end_text()

    def handle_data(self, data: str) -> None:
        if self._unseen:
            return
        if not self._text and self._cells is None:
            self._line = self.getpos()[0]
        parts_a_head = self._after_span and data == " " and not "".join(self._text).strip()[:1].isdigit()
        self._after_span = False
        spaced = data if self._preformatted else "\n" if parts_a_head else re.sub(r"[ \t\n]+", " ", data)
        self._text.append(html.escape(spaced))

    def _end_text(self) -> None:
        text = html.unescape(with_scripts_spelt("".join(self._text)))
        if self._spans and self._cells is not None:
            self._cells.append((tidy(text), *self._spans))
        elif self._preformatted:
            rows = (ruled_rows if set(BARS) & set(text) else aligned_rows)(text.split("\n"))
            self.grid.rows += [row._replace(line=row.line + self._line - 1) for row in rows]
        else:
            self.grid.add_words(self._line, tidy(text))
        self._text, self._spans, self._preformatted = [], None, False


def _count(span: str | None) -> int:
    return max(int(span), 1) if span and re.fullmatch(r"\s*[0-9]{1,4}\s*", span) else 1
