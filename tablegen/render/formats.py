"""Every format that a table can be saved in. To add one, write its module and list it in FORMATS."""

from collections.abc import Callable, Iterable
from dataclasses import dataclass
from functools import cached_property

from tablegen.compute.sweep import Sweep
from tablegen.errors import InputError, unknown
from tablegen.layout.chart import chart_of
from tablegen.layout.document import Chart, Document, Section
from tablegen.layout.model import LaidOut
from tablegen.layout.table import lay_out, require_typesettable
from tablegen.render.style import Style

_CHART_SIZE = (540.0, 420.0)


@dataclass(frozen=True)
class Subject:
    """One sweep, laid out and charted at most once however many formats ask."""

    sweep: Sweep

    @cached_property
    def table(self) -> LaidOut:
        return lay_out(self.sweep)

    @cached_property
    def chart(self) -> Chart | None:
        return chart_of(self.sweep)

    @property
    def document(self) -> Document:
        return Document(self.table.full_title, [Section(self.table)])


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

    return [to_xlsx(subject.table)]


def _markdown(subject: Subject, style: Style) -> Iterable[bytes]:
    from tablegen.render.markdown import to_markdown

    return [to_markdown(subject.table).encode()]


def _latex(subject: Subject, style: Style) -> Iterable[bytes]:
    from tablegen.render.latex import to_latex

    return [to_latex(subject.table, style).encode()]


def _chart(subject: Subject, kind: str) -> Iterable[bytes]:
    from tablegen.layout.notes import heading
    from tablegen.render.charts import draw

    spec = subject.sweep.spec
    if subject.chart is None:
        raise InputError(f"{spec.name} has no chart, since no input is swept. Give one a list or a range.")
    return [draw(subject.chart, kind, *_CHART_SIZE, title=f"{heading(spec)}. {spec.title}".removeprefix(". "))]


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
    "svg": Format(lambda subject, style: _chart(subject, "svg"), typeset=False),
    "png": Format(lambda subject, style: _chart(subject, "png"), typeset=False),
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
