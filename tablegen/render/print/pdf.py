"""PDF, through the print template and WeasyPrint."""

import logging
import os
from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import dataclass, replace
from typing import Any

from tablegen.basics import progress
from tablegen.layout.document import Document, ErrorPlot, Section
from tablegen.render.equations import Equation, equation_rows
from tablegen.render.print.fonts import Font, font_named
from tablegen.render.print.pagination import Paginated, least_height, paginate
from tablegen.render.print.pango import load_weasyprint
from tablegen.render.style import Style
from tablegen.render.templating import fill, svg_url

log = logging.getLogger(__name__)

_POINTS_PER_PIXEL = 0.75
_CAPTION_ROOM = 42.0
_TALLEST_ERROR_PLOT = 260.0


@dataclass(frozen=True)
class _Setting:
    """A section as it is set for print."""

    section: Section
    paginated: Paginated
    equations: list[list[Equation]]
    chart_url: str = ""


def to_pdf(document: Document, style: Style) -> bytes:
    load_weasyprint()
    font, settings = font_named(style.font), []
    for section in document.sections:
        progress.announce(f"Paginating {section.table.name}")
        equations = equation_rows(section.table.formulas, style.paper.measure)
        paginated = paginate(section, equations, font, style.paper)
        settings.append(_Setting(section, paginated, equations))
    if any(section.chart for section in document.sections):
        settings = _with_charts(settings, document, font, style)
    progress.announce(f"Typesetting {document.title}")
    with _fixed_date():
        return _typeset(document, settings, font, style).write_pdf()


def _with_charts(settings: list[_Setting], document: Document, font: Font, style: Style) -> list[_Setting]:
    """Each chart fills what is left of its table's last page, or else a page of its own.

    To learn what is left, the last pages are first set without their charts.
    """
    from tablegen.render.charts import draw

    last_pages = [replace(one, paginated=replace(one.paginated, pages=one.paginated.pages[-1:])) for one in settings]
    trial = _typeset(Document(document.title, []), last_pages, font, style)
    ends = {name: place[1] for page in trial.pages for name, place in page.anchors.items()}
    paper, charted = style.paper, []
    for number, setting in enumerate(settings, start=1):
        if chart := setting.section.chart:
            progress.announce(f"Drawing the chart of {setting.section.table.name}")
            left = paper.height - paper.end_margin - ends.get(f"end-{number}", 0) * _POINTS_PER_PIXEL
            height = (left if left >= least_height(chart) else paper.depth) - _CAPTION_ROOM
            if isinstance(chart, ErrorPlot):
                height = min(height, _TALLEST_ERROR_PLOT)
            setting = replace(setting, chart_url=svg_url(draw(chart, "svg", paper.measure, height)))
        charted.append(setting)
    return charted


def _typeset(document: Document, settings: list[_Setting], font: Font, style: Style) -> Any:
    weasyprint = load_weasyprint()
    faces = [
        {"family": face.family, "url": face.path.as_uri(), "style": face.style, "weight": face.weight}
        for face in font.faces
    ]
    html = fill("print.html", style, document=document, settings=settings, faces=faces, paper=style.paper)
    fetcher = _fetcher(weasyprint, {face["url"] for face in faces})
    return weasyprint.HTML(string=html, url_fetcher=fetcher).render(
        font_config=weasyprint.text.fonts.FontConfiguration()
    )


def _fetcher(weasyprint: Any, font_urls: set[str]) -> Any:
    """By default WeasyPrint would read any file or address that a template named."""

    class OwnFilesOnly(weasyprint.urls.URLFetcher):  # type: ignore[misc]
        def fetch(self, url: str, headers: Any = None) -> Any:
            if not url.startswith("data:") and url not in font_urls:
                log.warning("A template asks for %s, which was left out. Embed it as a data: URL.", url)
                raise ValueError(url)
            return super().fetch(url, headers)

    return OwnFilesOnly()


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
