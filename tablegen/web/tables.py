"""The ready tables, for any inputs. The address holds whichever have been changed."""

from dataclasses import dataclass, field
from urllib.parse import urlencode

import numpy as np
from flask import Blueprint, Response, abort, render_template, request, url_for

from tablegen.compute.sweep import Sweep
from tablegen.compute.working import warnings_at, worked
from tablegen.errors import InputError
from tablegen.layout import notes
from tablegen.layout.document import Document
from tablegen.layout.sheet import sheet_of
from tablegen.layout.wording import symbol_of
from tablegen.render.formats import DOCUMENT_FORMATS, FORMATS, Subject, format_named, render_document
from tablegen.render.style import style_of
from tablegen.spec.catalogue import built_in, open_table, treatise_names
from tablegen.spec.model import Spec
from tablegen.spec.starter import setting_text, starter, with_inputs_of
from tablegen.web.replies import as_fragment, download, warnings_into

pages = Blueprint("tables", __name__)


@dataclass
class _Asked:
    """`texts` are what each input's field holds, and `errors` are by input, or else under ''."""

    spec: Spec
    texts: dict[str, str]
    changes: dict[str, str] = field(default_factory=dict)
    errors: dict[str, str] = field(default_factory=dict)
    warnings: list[str] = field(default_factory=list)

    @property
    def query(self) -> str:
        return f"?{urlencode(self.changes)}" * bool(self.changes)

    def sweep(self) -> Sweep:
        for message in self.errors.values():
            raise InputError(message)
        return Sweep(self.spec)


def _asked(name: str) -> _Asked:
    if name not in built_in():
        abort(404, "There is no such table. The home page lists them.")
    spec = open_table(name)
    asked = _Asked(spec, {one: setting_text(spec, one) for one in spec.axes})
    for key, text in request.args.items():
        if text.strip() and text != asked.texts.get(key):
            asked.changes[key] = text
            try:
                with warnings_into(asked.warnings):
                    asked.spec = asked.spec.with_settings({key: text})
            except InputError as error:
                asked.errors[key if key in asked.texts else ""] = str(error)
    return asked


@pages.get("/")
def home() -> str:
    ours = [name for name in built_in() if name not in treatise_names()]
    titles = {name: data["title"] for name, data in built_in().items()}
    headings = {name: notes.heading(open_table(name)) for name in treatise_names()}
    return render_template("home.html", titles=titles, headings=headings, ours=ours)


@pages.get("/tables/<name>")
def table(name: str) -> tuple[str, int]:
    asked, shown = _asked(name), None
    if not asked.errors:
        try:
            shown = _shown(asked)
        except InputError as error:  # such as too large a grid, which is the fault of the last change
            asked.errors[next(reversed(asked.changes), "")] = str(error)
    symbols = {one: symbol_of(asked.spec.terms[one]) for one in asked.texts}
    page = render_template("table.html", name=name, asked=asked, symbols=symbols, shown=shown, formats=[*FORMATS])
    return page, 400 if asked.errors else 200


def _shown(asked: _Asked) -> str:
    sweep = asked.sweep()
    subject, rows, columns = Subject(sweep), sweep.count(sweep.rows), sweep.count(sweep.columns)
    address, query = url_for(".table", name=sweep.spec.name), asked.query

    def link(panel: int, row: int, column: int) -> str:
        return f"{address}/figures/{(panel * rows + row) * columns + column // len(sweep.spec.values)}{query}"

    return as_fragment(Document(subject.table.full_title, [subject.section]), link)


@pages.get("/tables/<name>/download.<extension>")
def saved(name: str, extension: str) -> Response:
    sweep = _asked(name).sweep()
    if extension == "toml":
        return download(f"{name}.toml", [starter(sweep.spec, with_inputs_of(sweep.spec, built_in()[name])).encode()])
    extension = format_named(extension)
    return download(f"{name}.{extension}", FORMATS[extension].render(Subject(sweep), style_of()))


@pages.get("/tables/<name>/figures/<int:point>")
@pages.get("/tables/<name>/figures/<int:point>.<extension>")
def figure(name: str, point: int, extension: str | None = None) -> Response | str:
    asked = _asked(name)
    sweep = asked.sweep()
    if point >= sweep.size:
        abort(404, "The table has no such figure.")
    positions = {one: int(along[0]) for one, along in sweep.positions(np.array([point])).items()}
    spec = sweep.spec.at(positions)
    sheet = sheet_of(worked(spec), warnings_at(spec))
    if extension:
        extension = format_named(extension, DOCUMENT_FORMATS)
        return download(f"{name}-working.{extension}", render_document(sheet, extension, style_of()))
    return render_template("figure.html", name=name, point=point, asked=asked, shown=as_fragment(sheet))
