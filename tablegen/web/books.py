"""Making a whole book. The address holds its tables, its inputs, its units and its paper."""

from dataclasses import dataclass

from flask import Blueprint, Response, render_template, request

from tablegen.basics.units import SYSTEMS, system_named
from tablegen.compute.design import Design
from tablegen.compute.several_tables import open_tables
from tablegen.compute.sweep import Sweep
from tablegen.errors import InputError, unknown
from tablegen.layout import notes
from tablegen.layout.book import USUAL_TITLE
from tablegen.publishing.book import bound, require_title
from tablegen.render.formats import DOCUMENT_FORMATS, Subject, format_named, render_document
from tablegen.render.style import Style, style_of
from tablegen.spec.catalogue import built_in, open_solver, treatise_names
from tablegen.spec.model import Spec
from tablegen.web.forms import InputField, Messages, address_of, in_each_system
from tablegen.web.replies import download, warnings_into
from tablegen.web.typed import setting_of

pages = Blueprint("books", __name__, url_prefix="/book")

_INPUTS = ("n", "f_c", "f_s")
_CHOICES = ("units", "paper", "title")


@dataclass
class _Asked:
    """`inputs` is a spec that holds only the ratio and the stresses. `specs` is empty if there is an error."""

    query: dict[str, str]
    tables: list[str]
    inputs: Spec
    specs: list[Spec]
    style: Style
    messages: Messages


def _asked() -> _Asked:
    """`tables` lists them with commas between. The form sends `ticked`, and `table` for each one that is."""
    arguments = request.args
    listed = [name for text in (*arguments.getlist("tables"), *arguments.getlist("table")) for name in text.split(",")]
    tables = list(dict.fromkeys(filter(None, listed))) if listed or "ticked" in arguments else treatise_names()
    query = {name: text for name in (*_CHOICES, *_INPUTS) if (text := arguments.get(name, "").strip())}
    query |= {} if tables == treatise_names() else {"tables": ",".join(tables) or ","}
    system, messages = system_named(query.get("units", "us")), Messages()
    blank, typed = open_solver("balanced", system.name), {name: query[name] for name in _INPUTS if name in query}
    asked = _Asked(
        query, tables, messages.applied(lambda _: blank, typed), [], style_of(query.get("paper", "letter")), messages
    )
    try:
        for name in (name for name in tables if name not in built_in()):  # A path would open a file on this machine.
            raise unknown("table", name, built_in())
        if not tables:
            raise InputError("no table is chosen. Tick at least one.")
        require_title(query.get("title"))
        if not messages.errors:
            settings = {
                name: setting_of(text, blank.terms[name], system, takes_one=False) for name, text in typed.items()
            }
            with warnings_into(messages.warnings):
                asked.specs = [Sweep(spec).spec for spec in open_tables(tables, system.name, settings, Design(), None)]
    except InputError as error:
        messages.errors[""] = str(error)
    return asked


@pages.get("")
def shown() -> tuple[str, int]:
    asked = _asked()
    fields = [InputField(asked.inputs.terms[name], asked.query.get(name, ""), "as in each table") for name in _INPUTS]
    queries = in_each_system(asked.inputs, {key: text for key, text in asked.query.items() if key != "units"})
    page = render_template(
        "book.html", asked=asked, fields=fields, address=address_of(request.path, asked.query), systems=SYSTEMS,
        queries=queries, tables=built_in(), treatise=treatise_names(), notes=notes, usual_title=USUAL_TITLE,
    )  # fmt: skip
    return page, 400 if asked.messages.errors else 200


@pages.get("/download.<extension>")
def saved(extension: str) -> Response:
    asked, extension = _asked(), format_named(extension, DOCUMENT_FORMATS)
    asked.messages.raise_any()
    title = asked.query.get("title") or (None if asked.tables == treatise_names() else USUAL_TITLE)
    document = bound([Subject(Sweep(spec)) for spec in asked.specs], title)
    return download(f"{'book' if title else 'treatise'}.{extension}", render_document(document, extension, asked.style))
