"""What the pages have in common: the warnings that a command would print, and downloads."""

import logging
import mimetypes
import re
from collections.abc import Iterable, Iterator
from contextlib import contextmanager
from contextvars import ContextVar
from itertools import chain
from urllib.parse import quote

from flask import Response
from markupsafe import Markup

from tablegen.layout.document import Document
from tablegen.render.html import Link, to_html
from tablegen.render.style import style_of

_heard: ContextVar[list[str] | None] = ContextVar("heard", default=None)


class _Listener(logging.Handler):
    def emit(self, record: logging.LogRecord) -> None:
        if (heard := _heard.get()) is not None and record.getMessage() not in heard:
            heard.append(record.getMessage())


_LISTENER = _Listener(logging.WARNING)


@contextmanager
def warnings_into(heard: list[str]) -> Iterator[None]:
    """Those of this thread alone."""
    logging.getLogger("tablegen").addHandler(_LISTENER)
    token = _heard.set(heard)
    try:
        yield
    finally:
        _heard.reset(token)


def as_fragment(document: Document, link: Link | None = None) -> Markup:
    return Markup(to_html(document, style_of(), "fragment.html", link))


def download(name: str, chunks: Iterable[bytes]) -> Response:
    """The first chunk is made at once, so that bad input is refused before anything is sent."""
    rest = iter(chunks)
    response = Response(chain([next(rest, b"")], rest), mimetype=mimetypes.guess_type(name)[0] or "text/plain")
    response.headers.set("Content-Disposition", "attachment", filename=re.sub(r"[^A-Za-z0-9._-]", "_", name))
    if not name.isascii():
        in_full = quote(re.sub(r'[\\/:*?"<>|]', "_", name), safe="")
        response.headers["Content-Disposition"] += f"; filename*=UTF-8''{in_full}"
    return response
