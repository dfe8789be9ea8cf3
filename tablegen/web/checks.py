"""Checking a file or a scan, and settling its doubtful figures by eye."""

import re

from flask import Blueprint, Response, abort, current_app, redirect, render_template, request, url_for
from werkzeug.wrappers import Response as Redirection

from tablegen.audit.reading.mending import mended
from tablegen.audit.reporting.errata import errata_document
from tablegen.audit.reporting.grid import grid_csv
from tablegen.basics.richtext import one_line
from tablegen.compute.sweep import Sweep
from tablegen.render.formats import DOCUMENT_FORMATS, FORMATS, Subject, format_named, render_document
from tablegen.render.style import style_of
from tablegen.solvers import SOLVERS
from tablegen.spec.catalogue import built_in, spec_of
from tablegen.spec.toml import parse_toml
from tablegen.web.findings import view_of
from tablegen.web.jobs import LEFT_OUT, OWN_SPEC, READING_FIELDS, Job, Upload
from tablegen.web.replies import download

pages = Blueprint("checks", __name__, url_prefix="/check")

_PATIENCE = 1.0  # seconds, before the page shows progress instead
_PASTED = "pasted text"


def _job(key: str) -> Job:
    return current_app.extensions["jobs"].get(key) or abort(404, "That check is no longer held. Give the file again.")


def _page(job: Job, key: str) -> str:
    return render_template(
        "check.html", job=job, key=key, view=view_of(job), tables=built_in(), solvers=SOLVERS, own_spec=OWN_SPEC,
        left_out=LEFT_OUT,
    )  # fmt: skip


@pages.get("")
def blank() -> str:
    return _page(Job({}, None, None), "")


@pages.get("/<key>")
def shown(key: str) -> str | tuple[str, int]:
    job = _job(key)
    if not job.finished.wait(_PATIENCE):
        return render_template("progress.html", doing=job.status.doing)
    return _page(job, key), 400 if job.error else 200


@pages.post("")
@pages.post("/<key>")
def ask(key: str = "") -> Redirection:
    last = _job(key) if key else Job({}, None, None)
    form = {name: text for name, text in request.form.items() if not name.startswith(("cell-", "sure-"))}
    printed, own_spec = _upload("file"), _upload("spec")
    if printed:
        form["text"] = ""
    elif form.get("text", "").strip() and form["text"] != last.form.get("text"):
        printed = Upload(_PASTED, form["text"].encode())
    if own_spec:
        form["against"] = OWN_SPEC
    job = Job(form, printed or last.printed, own_spec or last.own_spec)
    if printed or any(form.get(name, "") != last.form.get(name, "") for name in READING_FIELDS):
        job.form = {name: text for name, text in form.items() if not name.startswith("column-")}
    else:
        job.sheets, job.corrections = last.sheets, list(last.corrections)
        _correct(job, last)
    return redirect(url_for(".shown", key=current_app.extensions["jobs"].start(job)), 303)


def _upload(name: str) -> Upload | None:
    file = request.files.get(name)
    return Upload(one_line(file.filename)[-200:], file.read()) if file and file.filename else None


def _correct(job: Job, last: Job) -> None:
    """A cell is corrected if its field was changed, or was ticked as rightly read."""
    if last.outcome is None:
        return
    sheet, changes = last.outcome.transcript.sheet, {}
    for name, text in request.form.items():
        found = re.fullmatch(r"cell-([0-9]{1,9})-([0-9]{1,9})", name)
        index, position = map(int, found.groups()) if found else (len(sheet.rows), 0)
        if index < len(sheet.rows) and position < len((row := sheet.rows[index]).cells):
            old, new = one_line(row.cells[position]), one_line(text)[:100]
            if new and (new != old or f"sure-{index}-{position}" in request.form):
                changes[index, position] = new
                job.corrections.append(f"line {row.line}, {new}" + f" for {old}" * (new != old))
    if changes:
        job.sheets = [mended(sheet, changes)]


@pages.get("/<key>/<any(errata, mended, reprint):what>.<extension>")
def saved(key: str, what: str, extension: str) -> Response:
    job = _job(key)
    outcome = job.outcome or abort(404, "That check has no outcome to download.")
    if what == "mended":
        return download("mended.csv", [grid_csv(outcome.transcript.sheet.rows)])
    if what == "errata":
        extension = format_named(extension, DOCUMENT_FORMATS)
        content = render_document(errata_document({outcome.source: outcome}), extension, style_of())
        return download(f"errata.{extension}", content)
    text = job.reprint_spec()
    if extension == "toml":
        return download("reprint.toml", [text.encode()])
    extension, subject = format_named(extension), Subject(Sweep(spec_of("reprint", parse_toml(text))))
    return download(f"reprint.{extension}", FORMATS[extension].render(subject, style_of()))
