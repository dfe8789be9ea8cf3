"""Calculating one member by any solver. The address holds its units and its inputs."""

from dataclasses import dataclass
from functools import partial
from urllib.parse import urlencode

from flask import Blueprint, Response, abort, render_template, request

from tablegen.basics.units import SYSTEMS
from tablegen.compute.working import warnings_at, worked
from tablegen.errors import InputError
from tablegen.layout.document import Document
from tablegen.layout.sheet import sheet_of
from tablegen.render.formats import DOCUMENT_FORMATS, format_named, render_document
from tablegen.render.style import style_of
from tablegen.solvers import SOLVERS
from tablegen.spec.callouts import CALLOUTS
from tablegen.spec.catalogue import open_solver, spec_of
from tablegen.spec.model import Spec
from tablegen.spec.starter import example_keys, setting_text
from tablegen.web.forms import InputField, Messages, chosen_ways_only, other_way_fields, queries_by_units
from tablegen.web.replies import as_fragment, download

pages = Blueprint("members", __name__, url_prefix="/solvers")


@dataclass
class _Member:
    spec: Spec
    given: dict[str, str]
    messages: Messages

    @property
    def query(self) -> str:
        return "?" + urlencode({"units": self.spec.system.name} | self.given)

    def sheet(self) -> Document:
        self.messages.raise_any()
        return sheet_of(worked(self.spec), warnings_at(self.spec))


def solver_asked_for(name: str) -> Spec:
    """In the units of the address, with no inputs yet but its defaults."""
    if name not in SOLVERS:
        abort(404, "There is no such solver. The home page lists them.")
    return open_solver(name, request.args.get("units") or None)


def _example(blank: Spec) -> dict[str, str]:
    """One likely member, which fills the form when it is first opened."""
    example = spec_of(blank.name, example_keys(blank))
    point = example.at(example.positions_near({}))
    return {name: setting_text(point, name) for name in blank.input_names if name not in blank.axes}


def _typed() -> dict[str, str]:
    return {name: text.strip() for name, text in chosen_ways_only(request.args).items() if name != "units"}


def _member(blank: Spec) -> _Member:
    given = {name: text for name, text in _typed().items() if text} if _typed() else _example(blank)
    messages = Messages()
    spec = messages.applied(partial(open_solver, blank.name, blank.system.name), given)
    has_faulty_callout = not messages.errors.keys().isdisjoint(CALLOUTS)
    for name in spec.input_names:
        if name not in spec.axes and not has_faulty_callout:
            messages.errors.setdefault(name, f"{name} has no value. Give one.")
        elif len(spec.axes.get(name, "")) > 1:
            messages.errors[name] = f"{name} has several values. Give one, or make a table."
    return _Member(spec, given, messages)


def _fields(blank: Spec, given: dict[str, str]) -> list[InputField]:
    defaults = {name: setting_text(blank, name) for name in blank.axes}
    names = [*blank.input_names, *blank.solver.optional]
    optional = {*defaults, *blank.solver.optional}
    own = [
        InputField(blank.terms[name], given.get(name, ""), defaults.get(name, ""), is_optional=name in optional)
        for name in names
    ]
    return own + other_way_fields(blank, given)


@pages.get("/<name>")
def member(name: str) -> tuple[str, int]:
    blank = solver_asked_for(name)
    asked, shown = _member(blank), None
    if not asked.messages.errors:
        try:
            shown = as_fragment(asked.sheet())
        except InputError as error:
            asked.messages.errors[""] = str(error)
    page = render_template(
        "member.html", name=name, asked=asked, fields=_fields(blank, asked.given), shown=shown, systems=SYSTEMS,
        queries=queries_by_units(asked.spec, asked.given if _typed() else {}),
    )  # fmt: skip
    return page, 400 if asked.messages.errors else 200


@pages.get("/<name>/sheet.<extension>")
def sheet(name: str, extension: str) -> Response:
    extension = format_named(extension, DOCUMENT_FORMATS)
    return download(
        f"{name}.{extension}", render_document(_member(solver_asked_for(name)).sheet(), extension, style_of())
    )
