"""Calculating one member by any solver. The address holds its units and its inputs."""

from dataclasses import dataclass, replace
from functools import partial

from flask import Blueprint, Response, abort, render_template, request

from tablegen.basics.units import SYSTEMS
from tablegen.compute.working import require_an_answer, worked
from tablegen.errors import InputError
from tablegen.layout.document import Answer, Document, Drawing
from tablegen.layout.model import Paragraph
from tablegen.layout.sheet import sheet_of
from tablegen.render.formats import DOCUMENT_FORMATS, format_named, render_document
from tablegen.render.style import style_of
from tablegen.solvers import SOLVERS
from tablegen.spec.callouts import CALLOUTS
from tablegen.spec.catalogue import open_solver, spec_of
from tablegen.spec.model import Spec
from tablegen.spec.starter import example_keys
from tablegen.web.forms import (
    InputField,
    Messages,
    address_of,
    as_settings,
    chosen_ways_only,
    in_each_system,
    in_its_usual_unit,
    other_way_fields,
    usual_text,
    ways_left_empty,
)
from tablegen.web.replies import as_fragment, download

pages = Blueprint("members", __name__, url_prefix="/solvers")

_FIRST = ("span", "support", "b", "h", "d")  # The form opens with these, in the order of a drawing.


@dataclass
class _Member:
    spec: Spec
    given: dict[str, str]
    messages: Messages

    @property
    def query(self) -> dict[str, str]:
        return {"units": self.spec.system.name} | self.given

    def sheet(self) -> Document:
        self.messages.raise_any()
        require_an_answer(self.spec)
        return sheet_of(worked(self.spec))


def solver_asked_for(name: str) -> Spec:
    """In the units of the address, with no inputs yet but its defaults."""
    if name not in SOLVERS:
        abort(404, "There is no such solver. The home page lists them.")
    return open_solver(name, request.args.get("units") or None)


def _example(blank: Spec) -> dict[str, str]:
    """One likely member, which fills the form when it is first opened."""
    if starters := blank.solver.starters.get(blank.system.name):
        return {name: starters.get(text, text).split(",")[0] for name, text in starters.items()}
    example = spec_of(blank.name, example_keys(blank))
    point = example.at(example.positions_near({}))
    return {name: usual_text(point, name) for name in blank.input_names if name not in blank.axes}


def _member(blank: Spec) -> _Member:
    """An address with no inputs has the example. One with any has only those, so a blank is an error."""
    asked = as_settings({name: text for name, text in request.args.items() if name != "units"}, blank)
    typed = chosen_ways_only(asked, blank) if asked else _example(blank)
    defaults = {name: usual_text(blank, name) for name in blank.axes} | {
        field.term.name: field.usual for field in other_way_fields(blank, {})
    }
    given, messages = {name: text for name, text in typed.items() if text not in ("", defaults.get(name))}, Messages()
    spec = messages.applied(partial(open_solver, blank.name, blank.system.name), given, takes_one=True)
    empty_ways = ways_left_empty(asked, given, blank)
    has_faulty_callout = not messages.errors.keys().isdisjoint(CALLOUTS)
    for name in spec.input_names:
        if name not in spec.axes and not has_faulty_callout:
            messages.errors.setdefault(
                name, "Fill in these fields." if f"by.{name}" in empty_ways else "This needs a value."
            )
        elif len(spec.axes.get(name, "")) > 1:
            messages.errors[name] = "This has several values. Give one, or make a table."
    return _Member(spec, (given or {blank.input_names[0]: ""}) | empty_ways, messages)


def _fields(blank: Spec, given: dict[str, str]) -> list[InputField]:
    defaults = {name: usual_text(blank, name) for name in blank.axes}
    names = [*blank.input_names, *blank.solver.optional]
    optional = {*defaults, *blank.solver.optional}
    if "support" not in names:
        optional.discard("divisor")  # It is then all that says how the span is supported.
    names.sort(key=lambda name: _FIRST.index(name) if name in _FIRST else len(_FIRST))
    own = [
        InputField(blank.terms[name], given.get(name, ""), defaults.get(name, ""), is_optional=name in optional)
        for name in names
    ]
    fields = [*own, *other_way_fields(blank, given)]
    return [in_its_usual_unit(replace(field, takes_one=True), blank.system) for field in fields]


def _with_the_drawing_under_the_answer(sheet: Document) -> Document:
    """Both are then on the first screen, beside the form."""
    (article,) = sheet.front
    blocks = sorted(article.blocks, key=lambda block: not isinstance(block, Answer | Drawing))
    return replace(sheet, front=[replace(article, blocks=blocks)])


def _first_line_of_answer(sheet: Document) -> str:
    """A phone keeps this in sight. It must not seem to be the whole answer if there is a warning."""
    (answer,) = (block for block in sheet.front[0].blocks if isinstance(block, Answer))
    first, *others = Paragraph("", answer.text).lines
    return f"{first}, with a warning" if any(line.startswith("Warning") for line in others) else first


@pages.get("/<name>")
def member(name: str) -> tuple[str, int]:
    blank = solver_asked_for(name)
    asked, shown, glance = _member(blank), None, ""
    if not asked.messages.errors:
        try:
            sheet = _with_the_drawing_under_the_answer(asked.sheet())
            shown, glance = as_fragment(sheet), _first_line_of_answer(sheet)
        except InputError as error:
            asked.messages.errors[""] = str(error)
    page = render_template(
        "member.html", name=name, asked=asked, fields=_fields(blank, asked.given), shown=shown, glance=glance,
        systems=SYSTEMS, queries=in_each_system(asked.spec, asked.given), address=address_of(request.path, asked.query),
    )  # fmt: skip
    return page, 400 if asked.messages.errors else 200


@pages.get("/<name>/sheet.<extension>")
def sheet(name: str, extension: str) -> Response:
    extension = format_named(extension, DOCUMENT_FORMATS)
    return download(
        f"{name}.{extension}", render_document(_member(solver_asked_for(name)).sheet(), extension, style_of())
    )
