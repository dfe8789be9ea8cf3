"""Making a table, from a ready one, a solver or an uploaded spec. Each has the same pages under its address."""

from collections.abc import Callable
from typing import Any

import numpy as np
from flask import Blueprint, Response, abort, current_app, redirect, render_template, request, url_for
from markupsafe import Markup
from werkzeug.wrappers import Response as Redirection

from tablegen.basics.units import SYSTEMS
from tablegen.compute.sweep import Sweep
from tablegen.compute.working import worked
from tablegen.errors import InputError, located
from tablegen.layout import notes
from tablegen.layout.sheet import sheet_of
from tablegen.layout.table import require_typesettable
from tablegen.render.formats import DOCUMENT_FORMATS, FORMATS, Subject, format_named, render_document
from tablegen.render.html import chart_html
from tablegen.render.style import style_of
from tablegen.solvers import solvers_by_group
from tablegen.spec.catalogue import FORMER_NAMES, built_in, keys_of, open_table, spec_of, treatise_names
from tablegen.web import drafts
from tablegen.web.drafts import Draft, Keys
from tablegen.web.forms import in_each_system, label_of
from tablegen.web.members import solver_asked_for
from tablegen.web.replies import as_fragment, download
from tablegen.web.uploads import HeldSpec, keys_in, uploaded

pages = Blueprint("tables", __name__)

_ADDRESSES = {"ready": "/tables/<name>", "solver": "/solvers/<name>/table", "own": "/specs/<name>"}


def _under_each_address(*endings: str) -> Callable[[Callable[..., Any]], Callable[..., Any]]:
    def register(view: Callable[..., Any]) -> Callable[..., Any]:
        for origin, address in _ADDRESSES.items():
            for ending in endings:
                pages.add_url_rule(address + ending, view_func=view, defaults={"origin": origin})
        return view

    return register


def _draft(origin: str, name: str) -> Draft:
    if origin == "solver":
        return drafts.draft_of_solver(solver_asked_for(name), request.args)
    if origin == "own":
        held = current_app.extensions["specs"].get(name) or abort(404, "That spec is no longer held. Give it again.")
        return drafts.draft_of_spec(held.name, held.keys, request.args)
    if name not in (*built_in(), *FORMER_NAMES):
        abort(404, "There is no such table. The home page lists them.")
    return drafts.draft_of_spec(name, keys_of(name), request.args)


def open_for_editing(name: str, keys: Keys) -> Redirection:
    with located(name):
        spec_of(name, keys)
    return redirect(
        url_for("tables.table", origin="own", name=current_app.extensions["specs"].hold(HeldSpec(name, keys))), 303
    )


@pages.get("/")
def home(error: str = "") -> str:
    ours = [name for name in built_in() if name not in treatise_names()]
    titles = {name: data["title"] for name, data in built_in().items()}
    headings = {name: notes.heading(open_table(name)) for name in treatise_names()}
    return render_template(
        "home.html", titles=titles, headings=headings, ours=ours, groups=solvers_by_group(), error=error
    )


@pages.post("/specs")
def upload() -> Redirection | tuple[str, int]:
    try:
        if (file := uploaded("spec")) is None:
            raise InputError("no spec was given. Choose its file.")
        with located(file.name):
            keys = keys_in(file)
        return open_for_editing(file.name.removesuffix(".toml"), keys)
    except InputError as error:
        return home(str(error)), 400


@_under_each_address("")
def table(origin: str, name: str) -> tuple[str, int]:
    """After bad input it still shows the table, with the changes that are valid."""
    draft, address, shown = _draft(origin, name), url_for(".table", origin=origin, name=name), None
    try:
        shown = _shown(Sweep(draft.spec).page, address, draft.query)
    except InputError as error:  # such as too large a grid
        draft.messages.errors = draft.messages.errors or {"": str(error)}
    names = {extension: extension.upper() for extension in FORMATS} | {"toml": "the spec"}
    files = [(label, f"{address}/download.{extension}{draft.query}") for extension, label in names.items()]
    changes = {key: text for key, text in (draft.inputs | draft.changes).items() if key != "units"}
    page = render_template(
        "table.html", origin=origin, name=name, path=address, address=address + draft.query, draft=draft, shown=shown,
        files=files, heading=notes.heading(draft.spec), title=notes.title_of(draft.spec),
        label_of=label_of, systems=SYSTEMS, places=drafts.PLACES,
        precisions=drafts.PRECISIONS, not_shown=drafts.NOT_SHOWN, queries=in_each_system(draft.asked, changes),
    )  # fmt: skip
    return page, 400 if draft.messages.errors else 200


def _shown(sweep: Sweep, address: str, query: str) -> str:
    rows, columns = sweep.count(sweep.rows), sweep.count(sweep.columns)

    def link(panel: int, row: int, column: int) -> str:
        return f"{address}/figures/{(panel * rows + row) * columns + sweep.body_columns[column][0]}{query}"

    return as_fragment(Subject(sweep).document, link)


@_under_each_address("/chart")
def chart(origin: str, name: str) -> Markup:
    """It takes longer to draw than the table does, so the page asks for it afterwards."""
    sweep = _draft(origin, name).sweep()
    require_typesettable(sweep)
    found = Subject(sweep).chart
    return chart_html(found, sweep.spec.title) if found else Markup()


@_under_each_address("/download.<extension>")
def saved(origin: str, name: str, extension: str) -> Response:
    draft = _draft(origin, name)
    if extension == "toml":
        return download(f"{draft.spec.name}.toml", [draft.as_toml().encode()])
    extension = format_named(extension)
    return download(f"{draft.spec.name}.{extension}", FORMATS[extension].render(Subject(draft.sweep()), style_of()))


@_under_each_address("/figures/<int:point>", "/figures/<int:point>.<extension>")
def figure(origin: str, name: str, point: int, extension: str | None = None) -> Response | str:
    draft = _draft(origin, name)
    sweep = draft.sweep().page
    if point >= sweep.size:
        abort(404, "The table has no such figure.")
    positions = {name: int(along[0]) for name, along in sweep.positions(np.array([point])).items()}
    spec = sweep.spec.at(positions)
    sheet = sheet_of(worked(spec))
    if extension:
        extension = format_named(extension, DOCUMENT_FORMATS)
        return download(f"{spec.name}-working.{extension}", render_document(sheet, extension, style_of()))
    address = url_for(".table", origin=origin, name=name)
    return render_template("figure.html", address=address, point=point, query=draft.query, shown=as_fragment(sheet))
