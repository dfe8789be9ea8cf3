"""HTML set as PDF by PlutoPrint, which needs no system library.

It makes no page references, running heads or bookmarks. So a document with several headings is set once to learn their
pages, and again with those written into its stylesheet.
"""

import io
import re
from base64 import b64encode

import plutoprint
from pypdf import PdfReader, PdfWriter

from tablegen.render.print.engines import Job

# Links within a document are kept only if it has an address. Nothing is ever asked of this one.
_BASE = "https://tablegen.invalid/"
_LEADERS = """
nav a { display: flex; align-items: last baseline }
nav a::before { content: ""; order: 1; flex: 1 0 12pt; margin: 0 4pt 3.5pt; border-bottom: 0.9pt dotted }
nav a::after { order: 2; align-self: flex-end }
"""


class _OwnFontsOnly(plutoprint.ResourceFetcher):
    job: Job

    def fetch_url(self, url: str) -> plutoprint.ResourceData:
        """Bytes that Python owned would be let go after it had stopped, and crash it. So all go as data: URLs."""
        if not url.startswith("data:"):
            url = "data:;base64," + b64encode(self.job.font_at(url) or b" ").decode()
        return plutoprint.default_resource_fetcher.fetch_url(url)


def set_as_pdf(job: Job) -> bytes:
    starts = {heading.anchor: 0 for heading in job.headings}
    if len(starts) > 1:
        # Only a place that is linked to is recorded, and one at the very top of a page is put on the page before.
        links = "".join(f'<a href="#{anchor}" style="position:absolute; top:0">.</a>' for anchor in starts)
        links += "<style>h2[id], article[id] { position: relative; top: 2pt }</style>"
        trial = PdfReader(_set(job, links + _styles(job, starts)))
        pages = {name: trial.get_destination_page_number(place) for name, place in trial.named_destinations.items()}
        starts = {anchor: page for anchor in starts if (page := pages.get(anchor)) is not None}
    writer = PdfWriter(clone_from=_set(job, _styles(job, starts)))
    for heading in job.headings:
        if heading.anchor in starts:
            writer.add_outline_item(title=heading.title, page_number=starts[heading.anchor])
    writer.metadata = {key: value for key, value in (writer.metadata or {}).items() if not key.endswith("Date")}
    writer.write(stream := io.BytesIO())
    return stream.getvalue()


def _set(job: Job, appendix: str) -> io.BytesIO:
    book, fetcher = plutoprint.Book(), _OwnFontsOnly()
    fetcher.job, book.custom_resource_fetcher = job, fetcher
    book.load_html(job.html + appendix, base_url=_BASE)
    book.write_to_pdf_stream(stream := io.BytesIO())
    return stream


def _styles(job: Job, starts: dict[str, int]) -> str:
    """A running head stands on each page after its heading's, until the next heading takes over."""
    rules = [_LEADERS, f"@page {{ @top-left {{ content: {_string(job.book)} }} }}"]
    if job.book:
        rules.append("@page :first { @top-left { content: none } @bottom-center { content: none } }")
    if not re.search(r"\S{40}", re.sub(r"(?s)<style>.*?</style>|<[^>]*>", " ", job.html)):
        rules.append("body { overflow-wrap: normal }")  # or it would break even a short word that follows a symbol
    for heading in (heading for heading in job.headings if heading.anchor in starts):
        page = starts[heading.anchor] + 1
        rules += [
            f'nav a[href="#{heading.anchor}"]::after {{ content: "{page}" }}',
            f'@page :nth(n + {page}) {{ @top-right {{ content: "" }} }}',
            f"@page :nth(n + {page + 1}) {{ @top-right {{ content: {_string(heading.running)} }} }}",
        ]
    return f"<style>{' '.join(rules)}</style>"


def _string(text: str) -> str:
    return '"' + "".join(letter if letter.isalnum() else f"\\{ord(letter):06x} " for letter in text) + '"'
