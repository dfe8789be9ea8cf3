"""Checking: a file starts an edition, whose tables and findings the workbench shows, and whose results it gives out."""

import re
from collections.abc import Iterator, Mapping
from dataclasses import replace

from flask import Blueprint, Response, abort, current_app, redirect, render_template, request, url_for
from werkzeug.wrappers import Response as Redirection

from tablegen.basics.richtext import one_line
from tablegen.checker.reporting import report
from tablegen.checker.reporting.errata import errata_document
from tablegen.checker.reporting.grid import corrected_rows, grid_csv
from tablegen.checker.reporting.reprint import reprint
from tablegen.checker.structure.notations.choice import NOTATIONS
from tablegen.checker.survey import report as surveys
from tablegen.compute.solver_table import method_and_keys
from tablegen.compute.sweep import Sweep
from tablegen.edition import errata, setting
from tablegen.edition.checking import OWN_SPECS, Checked, own_spec_keys
from tablegen.edition.edition import Edition, decision_at
from tablegen.edition.schema import Decision
from tablegen.errors import InputError
from tablegen.reading.corrections import Place
from tablegen.render.formats import DOCUMENT_FORMATS, FORMATS, Subject, format_named, render_document
from tablegen.render.style import style_of
from tablegen.solvers import SOLVERS
from tablegen.spec.catalogue import built_in, spec_of
from tablegen.spec.starter import starter
from tablegen.spec.toml import parse_toml
from tablegen.web.jobs import OWN_SPEC, READING_FIELDS, Job
from tablegen.web.methods import BY_DIFFERENCES, LEFT_OUT, FieldError, method_in
from tablegen.web.replies import download
from tablegen.web.tables import open_for_editing
from tablegen.web.uploads import PASTED, Upload, uploaded
from tablegen.web.workbench import neighbours, view_of

pages = Blueprint("checks", __name__, url_prefix="/check")

_PATIENCE = 1.0  # Seconds before the page shows progress instead.
_PLACE = r"([0-9]{1,9})-([0-9]{1,3})"


def job_of(key: str) -> Job:
    return current_app.extensions["jobs"].get(key) or abort(404, "That check is no longer held. Give the file again.")


def edition_of(key: str) -> Edition:
    return job_of(key).edition or abort(404, "That check has no outcome yet.")


def table_asked(edition: Edition) -> Checked:
    """The table that the request names, or else the first."""
    name = request.args.get("table") or next(iter(edition.names), "")
    return edition.table(name) if name in edition.names else abort(404, "The edition has no such table.")


def place_asked(table: Checked) -> Place | None:
    found = re.fullmatch(_PLACE, request.args.get("cell", ""))
    return (int(found[1]), int(found[2])) if found and int(found[1]) < len(table.decided.corrected.rows) else None


@pages.context_processor
def _choices() -> dict[str, object]:
    words = {"own_spec": OWN_SPEC, "left_out": LEFT_OUT, "by_differences": BY_DIFFERENCES}
    modules = {"report": report, "surveys": surveys, "errata": errata}
    return {"built_in": built_in(), "solvers": SOLVERS, "notations": NOTATIONS, **words, **modules}


@pages.get("")
def blank() -> str:
    return render_template("check.html", job=Job(), key="")


@pages.get("/<key>")
def shown(key: str) -> str | tuple[str, int]:
    job = job_of(key)
    if not job.finished.wait(_PATIENCE):
        return render_template("progress.html", status=job.status, key=key)
    if job.edition is None:
        return render_template("check.html", job=job, key=key), 400
    if "table" in request.args or (len(job.edition.names) == 1 and "tables" not in request.args):
        return workbench(key)
    every = job.edition.tables(every=True)
    _, first = neighbours([table for table in every if table.file.is_kept], None, None)
    return render_template("edition.html", job=job, key=key, survey=job.edition.survey(), tables=every, first=first)


def workbench(key: str, error: FieldError | None = None, typed: Mapping[str, str] | None = None) -> tuple[str, int]:
    """One table. After a change that was refused, it shows the `error` and keeps what was `typed`."""
    job, edition = job_of(key), edition_of(key)
    table, tables = table_asked(edition), edition.tables()
    place = place_asked(table) or next((one.cells[0].place for one in table.open), None)
    view = view_of(table, place)
    try:
        spec = method_in(view.fields, edition.store)[1].spec
        view.symbols = [*spec.input_names, *spec.solver.results] if spec else []
    except InputError:
        pass  # The table's own failure says why.
    back, following = neighbours(tables, table, place)
    own_specs = [name for name in edition.store.names() if name.startswith(OWN_SPECS)]
    context = {"table": table, "view": view, "back": back, "following": following, "own_specs": own_specs}
    context |= {"still_open": sum(len(one.open) for one in tables), "last": _last_decision(edition)}
    page = render_template("workbench.html", job=job, key=key, error=error, typed=typed or {}, **context)
    has_no_outcome = "table" not in request.args and not (table.outcome and table.outcome.is_tested)
    return page, 400 if error or has_no_outcome else 200


def _last_decision(edition: Edition) -> tuple[str, Decision] | None:
    """The one that led to this page, with the name of its table, if it still stands."""
    name, _, digest = request.args.get("decided", "").rpartition(":")
    decisions = edition.table(name).file.decisions if name in edition.names else []
    return next(((name, decision) for decision in decisions if decision.digest == digest), None)


@pages.post("/<key>/cancel")
def cancel(key: str) -> Redirection:
    job_of(key).cancelled.set()
    return redirect(url_for(".shown", key=key), 303)


@pages.post("")
@pages.post("/<key>")
def ask(key: str = "") -> Redirection:
    """Start an edition. With a key, start another from the same file, and leave the first as it is."""
    last = job_of(key) if key else Job()
    form = {name: text for name, text in request.form.items() if not name.startswith(("cell-", "sure-", "grid-"))}
    if last.edition and (number := form.get("table", "")).isdecimal():
        return redirect(url_for(".shown", key=key, table=number[:9].zfill(3)), 303)
    printed, own_spec = uploaded("file"), uploaded("spec")
    if printed:
        form["text"] = ""
    elif form.get("text", "").strip() and form["text"] != last.form.get("text"):
        printed = Upload(PASTED, form["text"].encode())
    if own_spec:
        form["against"] = OWN_SPEC
    job = Job(form, printed or last.printed, own_spec or last.own_spec)
    if printed or any(form.get(name, "") != last.form.get(name, "") for name in READING_FIELDS):
        job.form = {name: text for name, text in form.items() if not (key and name.startswith(("column-", "line-")))}
    elif last.edition and last.sheets:
        table = table_asked(last.edition)
        job.sheets, job.decisions = last.sheets, [*table.file.decisions, *_misreadings(table)]
    return redirect(url_for(".shown", key=current_app.extensions["jobs"].start(job)), 303)


def _misreadings(table: Checked) -> Iterator[Decision]:
    """A program may post cells as cell-ROW-COLUMN or grid-ROW-COLUMN, and say that one is right with sure-."""
    rows, changes = table.decided.corrected.rows, dict[Place, str]()
    for name, text in request.form.items():
        if (found := re.fullmatch(f"(cell|grid)-{_PLACE}", name)) and int(found[2]) < len(rows):
            index, position, new = int(found[2]), int(found[3]), one_line(text)
            is_meant = new != one_line(rows[index].cell(position)) or f"sure-{index}-{position}" in request.form
            if is_meant and (new or found[1] == "grid"):
                changes.setdefault((index, position), new)
    return (decision_at(table, index, [position], "misread", new) for (index, position), new in changes.items())


def _reprint_spec(edition: Edition) -> str:
    """As `tablegen new --like` writes it."""
    table = table_asked(edition)
    check, outcome = table.file.check, table.outcome
    if not (outcome and outcome.against):
        abort(404, "Only a table that was checked against a method or a formula can be reprinted from it.")
    if is_users_own := check.against.startswith(OWN_SPECS):
        keys = own_spec_keys(check, edition.store)
    else:
        keys = method_and_keys(check.against or None, outcome.spec.system.name, check.formulas or None)[1]
    return starter(outcome.spec, reprint(replace(outcome, source=edition.index.source), keys, is_users_own).keys)


@pages.post("/<key>/edit")
def edit(key: str) -> Redirection:
    """Opens the reprint as a table whose inputs, layout and values can be changed."""
    return open_for_editing("reprint", parse_toml(_reprint_spec(edition_of(key))))


@pages.get("/<key>/<any(edition, errata):what>.<extension>")
def saved_whole(key: str, what: str, extension: str) -> Response:
    edition = edition_of(key)
    if (what, extension) == ("edition", "zip"):
        return download("edition.zip", [edition.store.zipped()])
    index, tables, extension = edition.index, edition.tables(), format_named(extension, DOCUMENT_FORMATS)
    if what == "edition":
        document = setting.bound_edition(index, tables)
    elif len(tables) == 1 and (outcome := tables[0].outcome) and not tables[0].decided.at("misprint", "stands"):
        document = errata_document({index.source: replace(outcome, source=index.source)})
    else:
        document = surveys.errata_document(edition.survey())
    return download(f"{what}.{extension}", render_document(document, extension, style_of()))


@pages.get("/<key>/<any(mended, corrected, reprint):what>.<extension>")
def saved(key: str, what: str, extension: str) -> Response:
    table = table_asked(edition := edition_of(key))
    if what == "mended":
        return download("as-read.csv", [grid_csv(table.decided.as_printed.rows)])
    if what == "corrected":
        settled = table.decided.at("misprint", "stands")
        rows = corrected_rows(table.outcome, settled) if table.outcome else table.decided.corrected.rows
        return download("corrected.csv", [grid_csv(rows)])
    text = _reprint_spec(edition)
    if extension == "toml":
        return download("reprint.toml", [text.encode()])
    extension, subject = format_named(extension), Subject(Sweep(spec_of("reprint", parse_toml(text))))
    return download(f"reprint.{extension}", FORMATS[extension].render(subject, style_of()))
