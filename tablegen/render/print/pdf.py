"""PDF: the pages are planned, the print template is filled, and an engine sets it."""

from dataclasses import dataclass

from tablegen.basics import progress
from tablegen.layout.document import Document, Section
from tablegen.render.equations import Equation, equation_rows
from tablegen.render.print.engines import ONE_AT_A_TIME, Heading, Job, engine_named
from tablegen.render.print.fonts import Font
from tablegen.render.print.heights import stay_with_the_drawing
from tablegen.render.print.pagination import Paginated, paginate
from tablegen.render.style import Style
from tablegen.render.templating import Charted, fill, picture_for
from tablegen.spec import phrases

_LONGEST_RUNNING_HEAD = 50


@dataclass(frozen=True)
class _Setting(Charted):
    """A section as it is set for print."""

    section: Section
    paginated: Paginated
    equations: list[list[Equation]]

    @property
    def keeps_formulas_with_drawing(self) -> bool:
        return stay_with_the_drawing(self.equations)


def to_pdf(document: Document, style: Style) -> bytes:
    set_as_pdf, font = engine_named(style.engine), Font(style.font)
    settings = [_set(section, font, style, document.runs_on) for section in document.sections]
    progress.announce(f"Typesetting {document.title}")

    def filled() -> str:
        context = {"document": document, "settings": settings, "faces": font.faces, "paper": style.paper}
        return fill("print.html", style, families=font.families, **context)

    html, known = filled(), len(font.faces)
    font.cover(html)
    job = Job(
        html if len(font.faces) == known else filled(),
        font.faces,
        _headings(document),
        document.title if document.cover else "",
    )
    with ONE_AT_A_TIME:
        return set_as_pdf(job)


def _set(section: Section, font: Font, style: Style, shares_pages: bool) -> _Setting:
    progress.announce(f"Paginating {section.table.name}")
    equations = equation_rows(section.table.formulas, style.paper.measure)
    paginated = paginate(section, equations, font, style.paper, shares_pages)
    chart = picture_for(section.chart, style.paper.measure, paginated.chart_height, font) if section.chart else None
    return _Setting(chart, section, paginated, equations)


def _headings(document: Document) -> list[Heading]:
    """As the templates name them."""

    def shortened(title: str) -> str:
        return (
            title
            if len(title) <= _LONGEST_RUNNING_HEAD
            else title[: _LONGEST_RUNNING_HEAD - 3].rsplit(" ", 1)[0] + "..."
        )

    front, back = (
        [
            Heading(f"{side}-{index}", article.title, article.title.partition(".")[0])
            for index, article in enumerate(articles, start=1)
        ]
        for side, articles in [("front", document.front), ("back", document.back)]
    )
    tables = [
        Heading(f"table-{index}", section.table.full_title, section.table.heading or shortened(section.table.title))
        for index, section in enumerate(document.sections, start=1)
    ]
    contents = [Heading("contents", document.language.say(phrases.CONTENTS), "")] if document.cover else []
    return [*contents, *front, *tables, *back]
