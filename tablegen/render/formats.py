"""Every format that a table can be saved in. To add one, write its module and list it in FORMATS."""

from collections.abc import Callable, Iterable
from dataclasses import dataclass, replace
from functools import cached_property
from typing import TYPE_CHECKING

from tablegen.compute.sweep import Sweep
from tablegen.errors import InputError, unknown
from tablegen.layout.chart import chart_of
from tablegen.layout.document import Chart, Document, Drawing, Section
from tablegen.layout.drawings import drawing_for_table
from tablegen.layout.model import LaidOut
from tablegen.layout.notes import heading, title_of
from tablegen.layout.table import lay_out, require_typesettable
from tablegen.render.charts.sizes import best_height
from tablegen.render.style import Style
from tablegen.render.svg import SERIF, to_svg

if TYPE_CHECKING:
    from matplotlib.figure import Figure

    from tablegen.render.print.fonts import Font

_CHART_WIDTH, _CHART_TITLE = 540.0, 30.0  # points


@dataclass(frozen=True)
class Subject:
    """One sweep, laid out and charted at most once however many formats ask."""

    sweep: Sweep

    @cached_property
    def table(self) -> LaidOut:
        return lay_out(self.sweep)

    @cached_property
    def typeset(self) -> LaidOut:
        """The table for a page, which differs from that of plain text only if it has fractions."""
        spec = self.sweep.page.spec
        if not any(axis.as_fractions for axis in spec.axes.values()):
            return self.table
        return lay_out(Sweep(replace(spec, language=replace(spec.language, sets_fractions=True))))

    @cached_property
    def chart(self) -> Chart | None:
        return chart_of(self.sweep.page)

    @cached_property
    def drawing(self) -> Drawing | None:
        return drawing_for_table(self.sweep.page.spec)

    @property
    def section(self) -> Section:
        """With its chart, as a book has it."""
        return Section(self.typeset, self.chart, drawing=self.drawing)

    @property
    def document(self) -> Document:
        table = self.typeset
        return Document(table.full_title, [Section(table, drawing=self.drawing)], language=table.language)


def render_document(document: Document, kind: str, style: Style) -> list[bytes]:
    """`kind` is one of DOCUMENT_FORMATS."""
    if kind == "pdf":
        from tablegen.render.print.pdf import to_pdf

        return [to_pdf(document, style)]
    from tablegen.render.html import to_html

    return [to_html(document, style).encode()]


def _csv(subject: Subject, style: Style) -> Iterable[bytes]:
    from tablegen.render.tidy import to_csv

    return to_csv(subject.sweep)


def _json(subject: Subject, style: Style) -> Iterable[bytes]:
    from tablegen.render.tidy import to_json

    return to_json(subject.sweep)


def _xlsx(subject: Subject, style: Style) -> Iterable[bytes]:
    from tablegen.render.xlsx import to_xlsx

    return [to_xlsx(subject.table, subject.sweep.page)]


def _markdown(subject: Subject, style: Style) -> Iterable[bytes]:
    from tablegen.render.markdown import to_markdown

    return [to_markdown(subject.table).encode()]


def _latex(subject: Subject, style: Style) -> Iterable[bytes]:
    from tablegen.render.latex import to_latex

    return [to_latex(subject.typeset, style).encode()]


def _chart_alone(subject: Subject, style: Style) -> "tuple[Chart, float, float, Font, str]":
    """The chart with its width, height, font and title, as it is drawn without its table."""
    from tablegen.render.print.fonts import Font

    spec, chart = subject.sweep.spec, subject.chart
    if chart is None:
        raise InputError(f"{spec.name} has no chart, since no input is swept. Give one a list or a range.")
    subject.sweep.log_conditions()
    title = f"{heading(spec)}. {title_of(spec)}".removeprefix(". ")
    return chart, _CHART_WIDTH, best_height(chart, _CHART_WIDTH) + _CHART_TITLE, Font(style.font), title


def figure_of(subject: Subject, style: Style) -> "Figure":
    from tablegen.render.charts.design import design_chart
    from tablegen.render.charts.library import default_style

    with default_style():
        return design_chart(*_chart_alone(subject, style)).figure


def _svg(subject: Subject, style: Style) -> Iterable[bytes]:
    from tablegen.render.charts.files import picture_of
    from tablegen.render.print.faces import chosen

    own = "".join(f"'{face.name}', " for face in chosen(style.font)[:1]) if style.font else ""
    return [to_svg(picture_of(*_chart_alone(subject, style)), subject.sweep.spec.title, own + SERIF).encode()]


def _png(subject: Subject, style: Style) -> Iterable[bytes]:
    from tablegen.render.charts.files import to_png

    return [to_png(*_chart_alone(subject, style))]


@dataclass(frozen=True)
class Format:
    """A format that is not `typeset` needs no laid-out table, and so can take a far larger grid."""

    render: Callable[[Subject, Style], Iterable[bytes]]
    typeset: bool = True


FORMATS = {
    "pdf": Format(lambda subject, style: render_document(subject.document, "pdf", style)),
    "html": Format(lambda subject, style: render_document(subject.document, "html", style)),
    "csv": Format(_csv, typeset=False),
    "xlsx": Format(_xlsx),
    "json": Format(_json, typeset=False),
    "md": Format(_markdown),
    "tex": Format(_latex),
    "svg": Format(_svg, typeset=False),
    "png": Format(_png, typeset=False),
}
DOCUMENT_FORMATS = ("pdf", "html")
_OTHER_NAMES = {"markdown": "md", "latex": "tex", "htm": "html", "excel": "xlsx"}


def format_named(name: str, among: Iterable[str] = FORMATS) -> str:
    """The extension for a format as a user names it."""
    extension = name.strip().lower().removeprefix(".")
    extension = _OTHER_NAMES.get(extension, extension)
    if extension not in among:
        raise unknown("format", name, among)
    return extension


def require_within_limits(sweep: Sweep, extensions: Iterable[str]) -> None:
    if any(FORMATS[extension].typeset for extension in extensions):
        require_typesettable(sweep)
