"""HTML set as PDF by WeasyPrint, which makes the contents, running heads and bookmarks from the stylesheet."""

import os
from collections.abc import Iterator
from contextlib import contextmanager
from typing import Any

import weasyprint

from tablegen.render.print.engines import Job


def set_as_pdf(job: Job) -> bytes:
    class OwnFontsOnly(weasyprint.urls.URLFetcher):  # type: ignore[misc]
        def fetch(self, url: str, headers: Any = None) -> Any:
            if url.startswith("data:"):
                return super().fetch(url, headers)
            if (font := job.font_at(url)) is None:
                raise ValueError(url)
            return weasyprint.urls.URLFetcherResponse(url, font)

    fonts = weasyprint.text.fonts.FontConfiguration()
    with _fixed_date():
        return weasyprint.HTML(string=job.html, url_fetcher=OwnFontsOnly()).render(font_config=fonts).write_pdf()


@contextmanager
def _fixed_date() -> Iterator[None]:
    """Embedded fonts are stamped with the time unless this variable says otherwise."""
    if "SOURCE_DATE_EPOCH" in os.environ:
        yield
        return
    os.environ["SOURCE_DATE_EPOCH"] = "0"
    try:
        yield
    finally:
        os.environ.pop("SOURCE_DATE_EPOCH", None)
